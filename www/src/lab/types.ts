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
 * Signal space separation, in place of the recording's projectors.
 */
sss: Sss | null, beamspace: Beamspace | null,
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

export type ArrayName = "kriss152" | "magnes37" | "neuromag306" | "ctf151" | "ctf275";

export type Beamspace = { region: Region,
/**
 * Whether to favour the region over the rest (equation 12), or only to hold most of its power (equation 7).
 */
contrast: boolean,
/**
 * How many patterns to keep. If not given: those that the region dominates, or that hold 99 % of its power.
 */
dimension: number | null, };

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

export type DeepSssSettings = { seed: number,
/**
 * The deep one, then the superficial one.
 */
sources: [Source, Source], sensor_noise: SensorNoise, interference: Interference | null, sss: Sss,
/**
 * The study shows every part, whatever `keep` says.
 */
depth: DepthFilter,
/**
 * Whether the superficial part uses the paper's `1/g_l`.
 */
paper_superficial: boolean,
/**
 * Whether the layout and the channel show the adaptive parts instead of equation 17's.
 */
adaptive: boolean,
/**
 * A channel's name, or "deep" or "superficial" for the magnetometer that sees that source best.
 */
channel: string,
/**
 * The basis function on show.
 */
term: Term, beamspace: Beamspace, };

export type DepthFilter = { keep: Part,
/**
 * `r̂`, below the head's radius.
 */
radius_mm: number, head_radius_mm: number,
/**
 * Adaptive parts: degrees from this one up are taken as superficial.
 */
from_degree: number,
/**
 * Adaptive parts: how many time courses to regress out, 1 to 10.
 */
components: number, };

export type EigenspaceSettings = { seed: number, sensors: ArrayName, sampling: Sampling, sources: Array<Source>,
/**
 * The maps show the plane through source 1, between these (y, z) corners.
 */
plane_mm: [[number, number], [number, number]], snr: number, gain_error_percent: number,
/**
 * How far the analysis's sphere is from the true one.
 */
center_shift_mm: [number, number, number],
/**
 * Between source 1 and each of the others.
 */
correlation: number,
/**
 * Weaker sources with noise for waveforms, strewn under the array.
 */
extra_sources: number, reg: number, normalization: Normalization, orientation: Orientation, subspace: Subspace, time_ms: number,
/**
 * The (y, z) whose filter's sensitivity is shown; source 1's if not given.
 */
probe_mm: [number, number] | null, };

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

/**
 * A uniform field (the mains) and a distant magnetic dipole (a machine), each a sine. Electrodes see neither.
 */
export type Interference = { uniform_ft: number, uniform_hz: number,
/**
 * The dipole's field at the origin.
 */
dipole_ft: number, dipole_hz: number, dipole_distance_mm: number, };

export type Lcmv = {
/**
 * Diagonal loading as a share of the mean eigenvalue, 0 to 100.
 */
reg: number, normalization: Normalization, orientation: Orientation, suppression: Suppression,
/**
 * Projects the weights onto the signal subspace.
 */
eigenspace: Subspace | null, };

export type MapFormat = "csv";

export type Method = { "kind": "lcmv" } & Lcmv | { "kind": "dipole", } | { "kind": "music" } & Subspace | { "kind": "minimum_norm" } & MinimumNorm;

export type MinimumNorm = { prior: Prior,
/**
 * `λ` over the mean eigenvalue, 0.0001 to 100.
 */
reg: number,
/**
 * Whether the map is the mean magnitude over time instead of the mean square.
 */
magnitude: boolean, };

export type Modality = "meg" | "eeg";

export type Normalization = "unit_gain" | "array_gain" | "unit_noise_gain";

export type Orientation = "scalar" | "vector";

export type Part = "deep" | "superficial" | "superficial_inverse" | "adaptive_deep" | "adaptive_superficial";

export type Prior = { "kind": "identity", } | { "kind": "weighted", };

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

export type Simulation = { sensors: ArrayName, head: Head, sampling: Sampling, sources: Array<Source>, sensor_noise: SensorNoise,
/**
 * If given, the sensor noise is scaled to make this the ratio of the signal's norm to the noise's.
 */
snr: number | null,
/**
 * Model error: the standard deviation of each channel's gain, which the analysis does not know of.
 */
gain_error_percent: number, interference: Interference | null, };

/**
 * A current dipole.
 */
export type Source = { position_mm: [number, number, number],
/**
 * Any length but zero.
 */
orientation: [number, number, number], amplitude_nam: number, waveform: Waveform,
/**
 * Mixes in the first source's waveform: `ρ · first + √(1 − ρ²) · own`, from -1 to 1.
 */
correlation: number, };

/**
 * Where to look for sources. Points outside the conductor, and those that no sensor can see, are left out.
 */
export type Space = { "kind": "ball", step_mm: number, radius_mm: number, } | { "kind": "box", step_mm: number, min_mm: [number, number, number], max_mm: [number, number, number], };

export type Sss = {
/**
 * The origin of the expansion; the head's centre if not given.
 */
origin_mm: [number, number, number] | null,
/**
 * The highest degree for sources inside the array, 1 to 15.
 */
inner_order: number,
/**
 * The highest degree for sources outside it, 0 to 8.
 */
outer_order: number, depth: DepthFilter | null, };

export type Subspace = {
/**
 * Estimated from the eigenvalues if not given.
 */
dimension: number | null, };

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

export type Term = { outer: boolean, degree: number,
/**
 * `m`, from `-degree` to `degree`.
 */
order: number, };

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

export const defaultScenario: Scenario = {"analysis":{"baseline_ms":null,"beamspace":null,"head":null,"instant":false,"method":{"eigenspace":null,"kind":"lcmv","normalization":"unit_noise_gain","orientation":"scalar","reg":0.05,"suppression":{"kind":"none"}},"space":{"kind":"ball","radius_mm":80.0,"step_mm":5.0},"sss":null,"time_ms":null,"window_ms":null},"seed":1,"simulation":{"gain_error_percent":0.0,"head":{"kind":"sphere","origin_mm":[0.0,0.0,0.0]},"interference":null,"sampling":{"n_samples":1000,"sfreq_hz":1000.0,"start_ms":0.0},"sensor_noise":{"field_ft":20.0,"gradient_ft_cm":5.0,"potential_uv":0.2},"sensors":"neuromag306","snr":null,"sources":[{"amplitude_nam":20.0,"correlation":0.0,"orientation":[0.0,1.0,0.0],"position_mm":[-45.0,10.0,35.0],"waveform":{"center_ms":400.0,"frequency_hz":10.0,"kind":"burst","phase_deg":0.0,"width_ms":150.0}}]},"version":1};

export const defaultLcmv: Lcmv = {"eigenspace":null,"normalization":"unit_noise_gain","orientation":"scalar","reg":0.05,"suppression":{"kind":"none"}};

export const defaultSelection: Selection = {"bads":[],"channels":null,"condition":null,"span_ms":null};

export const defaultView: View = {"channel":null,"crosshair_mm":null};

export const defaultCoherent: CoherentSettings = {"frequency_hz":10.0,"n_samples":1000,"noise_ft":40.0,"paper_map":false,"phase_deg":0.0,"point_mm":null,"reg":0.2,"region_mm":null,"seed":1,"share":0.95,"sources":[{"amplitude_nam":100.0,"orientation":[0.0,1.0,1.0],"position_mm":[-10.0,30.0,50.0]},{"amplitude_nam":100.0,"orientation":[0.0,-1.0,1.0],"position_mm":[10.0,-30.0,50.0]}]};

export const defaultMinimumNorm: MinimumNorm = {"magnitude":false,"prior":{"kind":"identity"},"reg":0.1};

export const defaultInterference: Interference = {"dipole_distance_mm":3000.0,"dipole_ft":1000.0,"dipole_hz":7.0,"uniform_ft":2000.0,"uniform_hz":50.0};

export const defaultSss: Sss = {"depth":null,"inner_order":8,"origin_mm":null,"outer_order":3};

export const defaultDepthFilter: DepthFilter = {"components":1,"from_degree":6,"head_radius_mm":110.0,"keep":"deep","radius_mm":60.0};

export const defaultBeamspace: Beamspace = {"contrast":true,"dimension":null,"region":{"kind":"half","side":"left"}};

export const defaultDeepSss: DeepSssSettings = {"adaptive":false,"beamspace":{"contrast":true,"dimension":null,"region":{"kind":"half","side":"left"}},"channel":"deep","depth":{"components":1,"from_degree":6,"head_radius_mm":110.0,"keep":"deep","radius_mm":60.0},"interference":null,"paper_superficial":false,"seed":1,"sensor_noise":{"field_ft":20.0,"gradient_ft_cm":5.0,"potential_uv":0.2},"sources":[{"amplitude_nam":100.0,"correlation":0.0,"orientation":[0.0,1.0,-3.0],"position_mm":[20.0,30.0,10.0],"waveform":{"center_ms":250.0,"duration_ms":100.0,"kind":"pulse"}},{"amplitude_nam":20.0,"correlation":0.0,"orientation":[0.0,6.0,-5.0],"position_mm":[60.0,50.0,60.0],"waveform":{"frequency_hz":80.0,"kind":"sine","phase_deg":0.0}}],"sss":{"depth":null,"inner_order":9,"origin_mm":[0.0,0.0,0.0],"outer_order":1},"term":{"degree":3,"order":2.0,"outer":false}};

export const defaultEigenspace: EigenspaceSettings = {"center_shift_mm":[0.0,0.0,0.0],"correlation":0.0,"extra_sources":0,"gain_error_percent":1.0,"normalization":"array_gain","orientation":"scalar","plane_mm":[[-36.0,24.0],[36.0,84.0]],"probe_mm":null,"reg":0.0,"sampling":{"n_samples":400,"sfreq_hz":1000.0,"start_ms":0.0},"seed":1,"sensors":"magnes37","snr":18.0,"sources":[{"amplitude_nam":20.0,"correlation":0.0,"orientation":[1.0,0.0,0.0],"position_mm":[0.0,-10.0,60.0],"waveform":{"center_ms":220.0,"frequency_hz":7.0,"kind":"burst","phase_deg":0.0,"width_ms":35.0}},{"amplitude_nam":20.0,"correlation":0.0,"orientation":[1.0,1.0,0.0],"position_mm":[0.0,10.0,60.0],"waveform":{"center_ms":270.0,"frequency_hz":17.0,"kind":"burst","phase_deg":0.0,"width_ms":50.0}},{"amplitude_nam":20.0,"correlation":0.0,"orientation":[1.0,0.0,0.0],"position_mm":[0.0,16.0,48.0],"waveform":{"center_ms":300.0,"frequency_hz":29.0,"kind":"burst","phase_deg":0.0,"width_ms":50.0}}],"subspace":{"dimension":null},"time_ms":220.0};

export const auditoryEigenspace: EigenspaceSettings = {"center_shift_mm":[0.0,0.0,0.0],"correlation":0.0,"extra_sources":0,"gain_error_percent":1.0,"normalization":"array_gain","orientation":"scalar","plane_mm":[[-36.0,24.0],[36.0,84.0]],"probe_mm":null,"reg":0.0,"sampling":{"n_samples":400,"sfreq_hz":1000.0,"start_ms":-100.0},"seed":1,"sensors":"magnes37","snr":8.0,"sources":[{"amplitude_nam":20.0,"correlation":0.0,"orientation":[1.0,0.4,0.0],"position_mm":[0.0,16.0,66.0],"waveform":{"center_ms":50.0,"frequency_hz":14.0,"kind":"burst","phase_deg":0.0,"width_ms":22.0}},{"amplitude_nam":20.0,"correlation":0.0,"orientation":[1.0,-0.5,0.0],"position_mm":[0.0,-14.0,54.0],"waveform":{"center_ms":105.0,"frequency_hz":6.0,"kind":"burst","phase_deg":0.0,"width_ms":35.0}}],"subspace":{"dimension":null},"time_ms":105.0};

export const medianNerveEigenspace: EigenspaceSettings = {"center_shift_mm":[0.0,0.0,0.0],"correlation":0.0,"extra_sources":0,"gain_error_percent":1.0,"normalization":"array_gain","orientation":"scalar","plane_mm":[[-40.0,14.0],[36.0,70.0]],"probe_mm":null,"reg":0.0,"sampling":{"n_samples":1000,"sfreq_hz":5000.0,"start_ms":-50.0},"seed":1,"sensors":"ctf151","snr":5.0,"sources":[{"amplitude_nam":20.0,"correlation":0.0,"orientation":[0.0,1.0,0.0],"position_mm":[-40.0,0.0,52.0],"waveform":{"center_ms":20.0,"frequency_hz":45.0,"kind":"burst","phase_deg":0.0,"width_ms":5.0}},{"amplitude_nam":20.0,"correlation":0.0,"orientation":[0.5,-1.0,0.6],"position_mm":[-40.0,14.0,46.0],"waveform":{"center_ms":54.0,"frequency_hz":20.0,"kind":"burst","phase_deg":0.0,"width_ms":10.0}},{"amplitude_nam":20.0,"correlation":0.0,"orientation":[0.4,0.5,1.0],"position_mm":[-40.0,-22.0,36.0],"waveform":{"center_ms":80.0,"frequency_hz":10.0,"kind":"burst","phase_deg":0.0,"width_ms":14.0}}],"subspace":{"dimension":null},"time_ms":20.0};
