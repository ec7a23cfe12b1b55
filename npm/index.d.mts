import type * as Whole from './types.d.mts';

export type {
  ArrayName,
  Axis,
  Findings,
  FittedDipole,
  Frame,
  Labels,
  LeadField,
  Peak,
  Quantity,
  Summary,
  Table,
} from './types.d.mts';

/** Two choices can share a `kind`, as a ball of points and a ball to suppress do. Their keys tell them apart. */
type NeededByKind<T, Choice> = Choice extends Whole.NeededKeys
  ? T extends { kind: Choice['kind'] } & Record<Choice['keys'], unknown>
    ? Choice['keys']
    : never
  : never;

type Needed<T> = T extends Whole.Epochs | Whole.Layers ? keyof T : NeededByKind<T, Whole.NeededKeys>;

/** Settings with any key left out that has a default. */
type Sparse<T> = T extends readonly unknown[]
  ? { readonly [K in keyof T]: Sparse<T[K]> }
  : T extends object
    ? { [K in keyof T & Needed<T>]: Sparse<T[K]> } & { [K in keyof T]?: Sparse<T[K]> }
    : T;

/** A scenario's `analysis`: the head, the points, the times, the cleaning and the method. */
export type Analysis = Sparse<Whole.Analysis>;
/** A scenario's `data`: which part of a recording to use, and how to prepare it. */
export type Selection = Sparse<Whole.Selection>;
export type Head = Sparse<Whole.Head>;
export type Space = Sparse<Whole.Space>;
export type Method = Sparse<Whole.Method>;

export type StudyId = 'coherent' | 'eigenspace' | 'deep-sss' | 'wiener' | 'eeg-contrast' | 'arena';

/** What `dipolab study` and `dipolab run` print. */
export interface Outcome {
  study: StudyId | 'scenario';
  seed: number;
  /** Each key ends in its unit, if it has one. */
  metrics: Record<string, number>;
  /** The map, and the answer to `explore`, of a scenario whose analysis has that. */
  findings?: Whole.Findings;
}

/** A scenario as the workbench saves it. `dipolab/scenario.schema.json` describes every key. */
export interface Scenario {
  version: number;
  seed?: number;
  simulation?: object;
  data?: Selection;
  analysis?: object;
}

/** Runs one of the papers with its own settings. The seed is 1 if not given. */
export function runStudy(
  id: StudyId,
  options?: { seed?: number; realistic?: boolean; channels?: Whole.Modality; runs?: number },
): Promise<Outcome>;

/** Simulates a scenario (or its JSON text), maps it and scores the map. Rejects if the settings do not go together. */
export function runScenario(scenario: Scenario | string): Promise<Outcome>;

/** The name is for messages: the format is told from the content. */
export interface NamedFile {
  name: string;
  bytes: Uint8Array | ArrayBuffer;
}

/** A file for `openRecording`: simulated, continuous EEG with events, blinks, a heartbeat, mains and a bad channel. */
export function exampleRecording(seed?: number): Promise<NamedFile & { bytes: Uint8Array }>;

/** An open recording, and what it holds. */
export interface Recording extends Readonly<Whole.Summary> {
  /** The times of each kind of event. Only a continuous recording has any. */
  readonly events_ms: Record<string, number[]>;
}

/**
 * Opens a recording from its file and any that go with it: a noise covariance, a table of sensors, surfaces and their
 * transform. Their order does not matter. Rejects with a message that names the file at fault.
 */
export function openRecording(files: readonly NamedFile[]): Promise<Recording>;

/**
 * Maps a recording, as `dipolab scan` and the workbench do. Without `data`, it takes the first condition, and MEG if
 * there is any. Rejects if the settings do not go with the recording; the error's `field` then names the one at fault.
 */
export function analyse(recording: Recording, analysis?: Analysis, data?: Selection): Promise<Whole.Findings>;

export interface LeadFieldOptions {
  /** If not given: a sphere around the origin for an array, and for a recording the one that `analyse` takes. */
  head?: Head;
  /** If not given: a 5 mm grid within 80 mm of the head's centre. */
  space?: Space;
  /** Which of a recording's channels; MEG if not given, where it has any. */
  channels?: Whole.Modality;
}

/** The lead field of a built-in array, or of a recording's sensors. */
export function leadField(sensors: Whole.ArrayName | Recording, options?: LeadFieldOptions): Promise<Whole.LeadField>;
