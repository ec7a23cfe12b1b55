export type StudyId = 'coherent' | 'eigenspace' | 'deep-sss' | 'wiener' | 'eeg-contrast';

/** What `dipolab study` and `dipolab run` print. */
export interface Outcome {
  study: StudyId | 'scenario';
  seed: number;
  /** Each key ends in its unit, if it has one. */
  metrics: Record<string, number>;
}

/** A scenario as the workbench saves it. `dipolab/scenario.schema.json` describes every key. */
export interface Scenario {
  version: number;
  seed?: number;
  simulation?: object;
  analysis?: object;
}

/** Runs one of the papers with its own settings. The seed is 1 if not given. */
export function runStudy(id: StudyId, options?: { seed?: number }): Promise<Outcome>;

/** Simulates a scenario (or its JSON text), maps it and scores the map. Rejects if the settings do not go together. */
export function runScenario(scenario: Scenario | string): Promise<Outcome>;
