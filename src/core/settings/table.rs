//! Every number in a scenario, except those of a method, which are in its own file.

use super::Setting;
use crate::core::limits;

macro_rules! settings {
    ($($name:ident = $setting:expr;)*) => {
        $(pub const $name: Setting = $setting;)*
        pub const ALL: &[Setting] = &[$($name),*];
    };
}

settings! {
    SEED = Setting::count("seed", "Seed", [0.0, u32::MAX as f64]);

    SAMPLING_RATE = Setting::new("sampling.sfreq_hz", "Sampling rate", "Hz", [1.0, 1e5]).step(50.0);
    SAMPLES = Setting::count("sampling.n_samples", "Samples", [2.0, limits::SIMULATED_SAMPLES as f64])
        .noun("number of samples").step(100.0);
    START = Setting::new("sampling.start_ms", "Start", "ms", [-1e6, 1e6]).step(50.0);
    TRIALS = Setting::count("trials", "Trials averaged", [1.0, 1e5]).noun("number of trials");

    OPM_COUNT = Setting::count("opm.count", "Sensors", [8.0, 256.0]).noun("number of magnetometers").slider([8.0, 256.0]);
    OPM_DISTANCE = Setting::new("opm.distance_mm", "Distance from the scalp", "mm", [2.0, 60.0])
        .step(0.5).slider([2.0, 40.0]).hint("The coils of a helmet are 20 to 40 mm away.");

    SOURCE_POSITION = Setting::position("sources.position_mm", "Position");
    SOURCE_ORIENTATION = Setting::unbounded("sources.orientation", "Orientation", "").step(0.1);
    STRENGTH = Setting::new("sources.amplitude_nam", "Strength", "nA·m", [0.0, 1e5]).slider([0.0, 200.0]);
    CORRELATION = Setting::new("sources.correlation", "Correlation with the first", "", [-1.0, 1.0])
        .step(0.01).slider([-1.0, 1.0]);
    PATCH_RADIUS = Setting::new("sources.patch_mm", "Patch radius", "mm", [0.0, 40.0])
        .slider([0.0, 30.0]).hint("0 is one vertex, along its normal.");
    CELL_COUNT = Setting::count("cells.count", "Cells", [1.0, 1000.0]).noun("number of cells").slider([1.0, 400.0]);
    CELL_SCATTER = Setting::new("cells.scatter_deg", "Scatter", "°", [0.0, 180.0])
        .noun("cells' scatter").slider([0.0, 180.0]);
    FREQUENCY = Setting::new("waveform.frequency_hz", "Frequency", "Hz", [0.0, 5e4]);
    PHASE = Setting::new("waveform.phase_deg", "Phase", "°", [-360.0, 360.0]).slider([-180.0, 180.0]);
    LAG = Setting::new("waveform.lag_deg", "Lag", "°", [-360.0, 360.0])
        .slider([-180.0, 180.0]).hint("Sources with a lag share one phase in each trial.");
    CENTER = Setting::new("waveform.center_ms", "Centre", "ms", [-1e6, 1e6]).step(10.0);
    WIDTH = Setting::new("waveform.width_ms", "Width", "ms", [0.1, 1e6]).step(10.0);
    DURATION = Setting::new("waveform.duration_ms", "Duration", "ms", [0.1, 1e6]).step(10.0);
    COUPLING = Setting::new("waveform.coupling", "How strongly y drives x", "", [-5.0, 5.0])
        .noun("coupling").step(0.05);

    FIELD_NOISE = Setting::new("sensor_noise.field_ft", "Sensor noise", "fT", [0.0, 1e5]).slider([0.0, 200.0]);
    GRADIENT_NOISE = Setting::new("sensor_noise.gradient_ft_cm", "Gradiometer noise", "fT/cm", [0.0, 1e5])
        .slider([0.0, 50.0]);
    POTENTIAL_NOISE = Setting::new("sensor_noise.potential_uv", "Electrode noise", "µV", [0.0, 1e4])
        .step(0.1).slider([0.0, 5.0]);
    BRAIN_NOISE = Setting::new("brain_noise.amplitude_nam", "Its strength", "nA·m", [0.0, 1000.0])
        .noun("brain noise").step(0.1).slider([0.0, 10.0]);
    BRAIN_MEMORY = Setting::new("brain_noise.memory_ms", "Its memory", "ms", [0.0, 1000.0])
        .noun("brain noise's memory");
    SNR = Setting::new("snr", "Signal to noise", "", [0.01, 1e4])
        .noun("signal-to-noise ratio").step(0.1).slider([0.1, 20.0]);
    GAIN_ERROR = Setting::new("gain_error_percent", "Gain error", "%", [0.0, 50.0]).step(0.1).slider([0.0, 5.0]);
    HEAD_SHIFT = Setting::new("head_shift_mm", "Error of the head's position", "mm", [-15.0, 15.0]);
    UNIFORM_FIELD = Setting::new("uniform_ft", "Uniform field", "fT", [0.0, 1e7]).step(100.0);
    UNIFORM_FREQUENCY = Setting::new("uniform_hz", "Its frequency", "Hz", [0.0, 1e4])
        .noun("uniform field's frequency");
    DISTANT_FIELD = Setting::new("dipole_ft", "Distant dipole", "fT", [0.0, 1e7])
        .noun("distant dipole's field").step(100.0);
    DISTANT_FREQUENCY = Setting::new("dipole_hz", "Dipole’s frequency", "Hz", [0.0, 1e4])
        .noun("distant dipole's frequency");
    DISTANCE = Setting::new("dipole_distance_mm", "Dipole’s distance", "mm", [400.0, 1e5])
        .noun("dipole's distance").step(100.0);

    SPHERE_CENTER = Setting::position("head.origin_mm", "Sphere’s centre");
    SHELL_RADIUS = Setting::new("radii_mm", "Radius", "mm", [10.0, 200.0]).noun("radius of a shell");
    CONDUCTIVITY = Setting::new("conductivities_s_m", "Conductivity", "S/m", [1e-4, 10.0]).step(0.001);

    GRID_STEP = Setting::new("space.step_mm", "Grid step", "mm", [0.1, 50.0]);
    GRID_RADIUS = Setting::new("space.radius_mm", "Grid radius", "mm", [1.0, 200.0]).noun("grid's radius").step(5.0);
    GRID_LOW = Setting::position("space.min_mm", "Lower corner").noun("grid's lower corner").step(5.0);
    GRID_HIGH = Setting::position("space.max_mm", "Upper corner").noun("grid's upper corner").step(5.0);
    REGION_PLACE = Setting::position("position_mm", "Place").noun("region's place");
    REGION_RADIUS = Setting::new("radius_mm", "Radius", "mm", [0.0, 200.0]).noun("region's radius").slider([5.0, 80.0]);
    REGION_LOW = Setting::position("min_mm", "Lower corner").noun("region's lower corner");
    REGION_HIGH = Setting::position("max_mm", "Upper corner").noun("region's upper corner");
    LEVELS = Setting::count("search.levels", "Levels", [1.0, 5.0]).noun("number of levels").slider([1.0, 5.0]);
    POINTS_KEPT = Setting::count("search.keep", "Points kept", [1.0, 10_000.0])
        .noun("number of points kept").slider([1.0, 200.0]);

    BASELINE = Setting::time("baseline_ms", "Baseline");
    WINDOW = Setting::time("window_ms", "Window");
    TIME = Setting::time("time_ms", "Time").step(1.0);

    TIME_STEP = Setting::new("explore.step_ms", "Step", "ms", [0.01, 1e5]).noun("step in time");
    TRACK_TIMES = Setting::time("explore.times_ms", "Times").noun("run of times");
    FREQUENCIES = Setting::new("explore.frequencies_hz", "Band", "Hz", [0.1, 5e4]).noun("band to explore");
    ORDER = Setting::count("explore.order", "Past samples", [1.0, 30.0])
        .noun("number of past samples").hint("Granger causality must look back as far as the delay.");
    DIPOLES = Setting::count("explore.count", "Dipoles", [1.0, 6.0]).noun("number of dipoles").slider([1.0, 6.0]);
    PEAK_NUMBER = Setting::count("number", "Peak", [1.0, 20.0]).noun("number of the peak");
    PLACE = Setting::position("place.position_mm", "Position").noun("place's coordinate");

    SSS_ORIGIN = Setting::position("sss.origin_mm", "Origin").noun("expansion's origin");
    INNER_ORDER = Setting::count("sss.inner_order", "Inner order", [1.0, 15.0]).slider([2.0, 12.0]);
    OUTER_ORDER = Setting::count("sss.outer_order", "Outer order", [0.0, 8.0]).slider([0.0, 4.0]);
    HEAD_RADIUS = Setting::new("head_radius_mm", "Head’s radius", "mm", [20.0, 200.0]).noun("head's radius");
    SEPARATING_RADIUS = Setting::new("depth.radius_mm", "Separating radius", "mm", [5.0, 199.0]).slider([10.0, 105.0]);
    FIRST_SUPERFICIAL = Setting::count("from_degree", "Superficial from degree", [2.0, 15.0])
        .noun("first superficial degree");
    TIME_COURSES = Setting::count("components", "Time courses to remove", [1.0, 10.0]).noun("number of time courses");
    PATTERNS = Setting::count("beamspace.dimension", "Patterns", [4.0, limits::CHANNELS as f64])
        .noun("number of patterns").slider([4.0, 100.0]);

    PART_TO_READ = Setting::time("data.span_ms", "Part to read").step(1000.0);
    BAD_SPANS = Setting::time("bad_spans_ms", "Bad span");
    BAND = Setting::unbounded("band_hz", "Band", "Hz");
    PULSE = Setting::time("pulse_ms", "Pulse");
    JOINS = Setting::time("joins_ms", "Join");
    NOTCH = Setting::unbounded("notch_hz", "Mains", "Hz").step(10.0);
    ICA_COMPONENTS = Setting::count("ica.components", "Components", [2.0, 64.0]).noun("number of components");
    ICA_REMOVED = Setting::count("ica.remove", "Component to remove", [1.0, 64.0]);
    REJECTED_FIELD = Setting::new("reject.field_ft", "Field over", "fT", [0.01, 1e7]).noun("limit of the field").step(100.0);
    REJECTED_GRADIENT = Setting::new("reject.gradient_ft_cm", "Gradient over", "fT/cm", [0.01, 1e7])
        .noun("limit of the gradient").step(100.0);
    REJECTED_POTENTIAL = Setting::new("reject.potential_uv", "Potential over", "µV", [0.01, 1e7])
        .noun("limit of the potential").step(10.0);
    EPOCH = Setting::new("epochs.span_ms", "Epoch", "ms", [-1e5, 1e5]).step(50.0);
    NOISE_WINDOW = Setting::time("noise_window_ms", "Noise window").step(50.0);
}
