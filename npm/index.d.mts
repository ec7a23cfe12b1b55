import type * as Whole from './types.d.mts';

export type {
  ArrayName,
  Axis,
  Choice,
  Findings,
  FittedDipole,
  Frame,
  Labels,
  LeadField,
  Peak,
  Quantity,
  Step,
  Summary,
  Table,
} from './types.d.mts';

/** Two choices can share a `kind`, as a ball of points and a ball to suppress do. Their keys tell them apart. */
type NeededByKind<T, Variant> = Variant extends Whole.NeededKeys
  ? T extends { kind: Variant['kind'] } & Record<Variant['keys'], unknown>
    ? Variant['keys']
    : never
  : never;

type Needed<T> = T extends Whole.Epochs | Whole.Layers ? keyof T : NeededByKind<T, Whole.NeededKeys>;

/** Settings with any key left out that has a default. */
type Sparse<T> = T extends readonly unknown[]
  ? { readonly [K in keyof T]: Sparse<T[K]> }
  : T extends object
    ? { [K in keyof T & Needed<T>]: Sparse<T[K]> } & { [K in keyof T]?: Sparse<T[K]> }
    : T;

/** A head, a space or a method whose `kind` is left to the plan. */
type OfAnyKind<T> = T extends object ? Partial<Omit<T, 'kind'>> & { kind?: undefined } : never;

/** Any keys of a scenario's `analysis`. What is left out is chosen to suit the recording. */
export type Analysis = Sparse<Omit<Whole.Analysis, 'head' | 'space' | 'method'>> & {
  head?: Head | null;
  space?: Space | OfAnyKind<Whole.Space>;
  method?: Method | OfAnyKind<Whole.Method>;
};

/** Any keys of a scenario's `data`. A step whose key is left out is chosen to suit the recording; `null` is off. */
export type Selection = Sparse<Omit<Whole.Selection, 'epochs'>> & {
  epochs?: Sparse<Partial<Whole.Epochs>> | null;
  /** Nothing is done that is not asked for. */
  as_is?: boolean;
  /** Steps to leave out. */
  without?: readonly Whole.Step[];
};

/** A sphere without `origin_mm` is centred as the plan would centre it. */
export type Head =
  Sparse<Whole.Head> | Partial<Sparse<Extract<Whole.Head, { kind: 'sphere' }>>> | OfAnyKind<Whole.Head>;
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
  data?: Sparse<Whole.Selection>;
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
 * Prepares and maps a recording, as `dipolab scan` and the workbench do. The findings' `plan` lists every choice.
 * Rejects if the settings do not go with the recording; the error's `field` then names the one at fault.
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
