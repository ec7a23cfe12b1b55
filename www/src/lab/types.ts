// Generated from the Rust types by `npm run generate`. Do not edit.

export type Analysis = {
/**
 * The head to invert with; if not given, the one that made the data.
 */
head: Head | null, space: Space,
/**
 * Each channel's mean over these times is subtracted.
 */
baseline_ms: [number, number] | null,
/**
 * The samples behind covariances and mean maps; all if not given.
 */
window_ms: [number, number] | null,
/**
 * The time cursor; if not given, where the data are strongest.
 */
time_ms: number | null,
/**
 * Whether the map shows the time cursor instead of the mean over the window.
 */
instant: boolean, method: Method, };

export type ArrayName = "kriss152" | "neuromag306" | "ctf151" | "ctf275";

export type ChannelCounts = { meg: number, eeg: number, };

export type CoherentDipole = { position_mm: [number, number, number], orientation: [number, number, number], amplitude_nam: number, };

export type CoherentSettings = { seed: number,
/**
 * How far source 2 leads source 1.
 */
phase_deg: number, sources: [CoherentDipole, CoherentDipole], frequency_hz: number, noise_ft: number, n_samples: number, reg: number,
/**
 * Whether maps show the paper's equation 3. Peaks always come from the unit-noise-gain map.
 */
paper_map: boolean,
/**
 * Where the point null is; on source 2 if not given.
 */
point_mm: [number, number, number] | null,
/**
 * Two corners (x, y) of the suppressed cluster; source 2's hemisphere if not given.
 */
region_mm: [[number, number], [number, number]] | null, share: number, };

export type Failure = { message: string,
/**
 * The end of the path of the setting at fault, if one is.
 */
field: string | null, cancelled: boolean, };

export type Figure = { id: string, title: string,
/**
 * What the figure shows in this run, in words.
 */
summary: string,
/**
 * Opaque to the page, which hands it back to be drawn or exported.
 */
chart: Uint8Array, targets: Array<Target>, };

/**
 * Files are named by keys, which the worker's host turns into bytes.
 */
export type FileRequest = { recording: string, covariance: string | null, selection: Selection, };

export type Head = { "kind": "sphere", origin_mm: [number, number, number], };

/**
 * What a file turned out to hold.
 */
export type Inspection = { recording: Summary | null,
/**
 * Sensible settings to start from, if there is a recording.
 */
start: [Selection, Analysis] | null, has_covariance: boolean, };

export type Lcmv = {
/**
 * Diagonal loading as a share of the mean eigenvalue, 0 to 100.
 */
reg: number, normalization: Normalization, orientation: Orientation, suppression: Suppression, };

export type MapFormat = "csv";

export type Method = { "kind": "lcmv" } & Lcmv | { "kind": "dipole", };

export type Modality = "meg" | "eeg";

export type Normalization = "unit_gain" | "array_gain" | "unit_noise_gain";

export type Orientation = "scalar" | "vector";

export type Region = { "kind": "point", position_mm: [number, number, number], } | { "kind": "ball", position_mm: [number, number, number], radius_mm: number, } | { "kind": "box", min_mm: [number, number, number], max_mm: [number, number, number], } | { "kind": "half", side: Side, };

export type Report = {
/**
 * The results proper, which the command line prints.
 */
metrics: { [key in string]: number },
/**
 * Other numbers that the page shows or needs.
 */
readings: { [key in string]: number },
/**
 * Places in the head frame that the page needs, such as the crosshair.
 */
positions_mm: { [key in string]: [number, number, number] }, figures: Array<Figure>, notes: Array<string>,
/**
 * What a study ran, to carry on with in the workbench.
 */
scenario: Scenario | null,
/**
 * The answer to an export.
 */
file: Uint8Array, };

/**
 * Tagged from outside, so that an error keeps the whole path to its setting.
 */
export type Request = { "study": { id: string, settings: object, } } | { "workbench": { scenario: Scenario, files: FileRequest | null, view: View, } } | { "export": { scenario: Scenario, files: FileRequest | null, format: MapFormat, } };

export type Sampling = { sfreq_hz: number, n_samples: number, start_ms: number, };

/**
 * A simulation and its analysis. With its seed, it decides every number of a run.
 *
 * It is written as JSON, by hand or by the workbench; whatever is left out has a default.
 */
export type Scenario = {
/**
 * The version of this format.
 */
version: number, seed: number, simulation: Simulation, analysis: Analysis, };

/**
 * Which part of a file to use.
 */
export type Selection = {
/**
 * The first if not given.
 */
condition: string | null,
/**
 * MEG if not given, where the file has it.
 */
channels: Modality | null,
/**
 * The times to read; all if not given.
 */
span_ms: [number, number] | null,
/**
 * Bad channels besides the file's own.
 */
bads: Array<string>, };

/**
 * White noise, rms in each channel.
 */
export type SensorNoise = {
/**
 * Magnetometers and axial gradiometers.
 */
field_ft: number,
/**
 * Planar gradiometers.
 */
gradient_ft_cm: number,
/**
 * Electrodes.
 */
potential_uv: number, };

export type Side = "left" | "right" | "front" | "back" | "top" | "bottom";

export type Simulation = { sensors: ArrayName, head: Head, sampling: Sampling, sources: Array<Source>, sensor_noise: SensorNoise, };

/**
 * A current dipole.
 */
export type Source = { position_mm: [number, number, number],
/**
 * Any length but zero.
 */
orientation: [number, number, number], amplitude_nam: number, waveform: Waveform, };

/**
 * Where to look for sources. Points outside the conductor, and those that no sensor can see, are left out.
 */
export type Space = { "kind": "ball", step_mm: number, radius_mm: number, } | { "kind": "box", step_mm: number, min_mm: [number, number, number], max_mm: [number, number, number], };

/**
 * What `dipolab info` prints.
 */
export type Summary = { sfreq_hz: number, n_samples: number, span_ms: [number, number], channels: ChannelCounts, bads: Array<string>, conditions: Array<string>, has_head_position: boolean, };

export type Suppression = { "kind": "none", } | { "kind": "regions", regions: Array<Region>,
/**
 * The share of a region's squared singular values that its null vectors hold, 0.1 to 0.9999.
 */
share: number, } | { "kind": "auto", share: number, };

/**
 * Something in a chart that can be clicked.
 */
export type Target = { name: string, at: [number, number], };

/**
 * What is being looked at. It changes figures, never results.
 */
export type View = {
/**
 * Where the slices cross; the strongest point if not given.
 */
crosshair_mm: [number, number, number] | null,
/**
 * The highlighted channel; the strongest if not given.
 */
channel: string | null, };

export type Waveform = { "kind": "sine", frequency_hz: number, phase_deg: number, } | { "kind": "burst", frequency_hz: number, phase_deg: number, center_ms: number, width_ms: number, } | { "kind": "pulse", center_ms: number, duration_ms: number, } | { "kind": "noise", };

export const defaultScenario: Scenario = {"analysis":{"baseline_ms":null,"head":null,"instant":false,"method":{"kind":"lcmv","normalization":"unit_noise_gain","orientation":"scalar","reg":0.05,"suppression":{"kind":"none"}},"space":{"kind":"ball","radius_mm":80.0,"step_mm":5.0},"time_ms":null,"window_ms":null},"seed":1,"simulation":{"head":{"kind":"sphere","origin_mm":[0.0,0.0,0.0]},"sampling":{"n_samples":1000,"sfreq_hz":1000.0,"start_ms":0.0},"sensor_noise":{"field_ft":20.0,"gradient_ft_cm":5.0,"potential_uv":0.2},"sensors":"neuromag306","sources":[{"amplitude_nam":20.0,"orientation":[0.0,1.0,0.0],"position_mm":[-45.0,10.0,35.0],"waveform":{"center_ms":400.0,"frequency_hz":10.0,"kind":"burst","phase_deg":0.0,"width_ms":150.0}}]},"version":1};

export const defaultLcmv: Lcmv = {"normalization":"unit_noise_gain","orientation":"scalar","reg":0.05,"suppression":{"kind":"none"}};

export const defaultSelection: Selection = {"bads":[],"channels":null,"condition":null,"span_ms":null};

export const defaultView: View = {"channel":null,"crosshair_mm":null};

export const defaultCoherent: CoherentSettings = {"frequency_hz":10.0,"n_samples":1000,"noise_ft":40.0,"paper_map":false,"phase_deg":0.0,"point_mm":null,"reg":0.2,"region_mm":null,"seed":1,"share":0.95,"sources":[{"amplitude_nam":100.0,"orientation":[0.0,1.0,1.0],"position_mm":[-10.0,30.0,50.0]},{"amplitude_nam":100.0,"orientation":[0.0,-1.0,1.0],"position_mm":[10.0,-30.0,50.0]}]};
