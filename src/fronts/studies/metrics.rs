//! What each study's metrics are called, and what they mean.

use crate::lab::metrics::Metric;

const FIRST_SOURCE_ERROR: &str = "From source 1 to the strongest point in its hemisphere, with the sources in phase.";
const HEMISPHERE_ERROR: &str = "From the true source to the strongest point off the medial wall in the true source's hemisphere; the median of 40 sources.";
const WEIGHTED_SPREAD: &str = "The rms distance from the true source, weighted by power, over the true source's hemisphere; the median of 40 sources.";
const CONTROL: &str = "From each peak to the source of another pair; the median of 40.";
const MATCHED: &str =
    "Of the worse source, in phase, where each has a peak of its own. One without a peak counts as 100 mm.";
const WIDTH: &str = "The diameter of the area above half of the strongest peak. One point of the grid is 2.3 mm.";
const FIELD_ERROR: &str =
    "The median over cortical dipoles, against boundary elements extrapolated to an infinitely fine mesh.";

const HEMISPHERE: &str = "the source's hemisphere";
const TRUE_PLACE: &str = "the place and direction to read";
const COUNT: &str = "the number of peaks that are scored";

#[rustfmt::skip]
const COHERENT: &[Metric] = &[
    Metric::new("error_none_mm", "Miss without suppression", "mm", 1).given(HEMISPHERE).defined(FIRST_SOURCE_ERROR),
    Metric::new("error_point_mm", "Miss with point suppression", "mm", 1).given("the null is on source 2, unless you place it; and the hemisphere").defined(FIRST_SOURCE_ERROR),
    Metric::new("error_cluster_mm", "Miss with cluster suppression", "mm", 1).given(HEMISPHERE).defined(FIRST_SOURCE_ERROR),
    Metric::new("error_auto_mm", "Miss with the automatic search (worse source)", "mm", 1).given(HEMISPHERE)
        .defined("From each true source to the strongest point in its hemisphere, with the sources in phase."),
    Metric::new("cluster_vectors", "Null vectors for the cluster", "", 0),
    Metric::new("phase_error_none_deg", "Worst phase error without suppression", "°", 1).given(TRUE_PLACE).but_realistically(HEMISPHERE),
    Metric::new("phase_error_cluster_deg", "Worst phase error, cluster", "°", 1).given(TRUE_PLACE).but_realistically(HEMISPHERE),
    Metric::new("phase_error_point_deg", "Worst phase error, point", "°", 1).given("the null, and the place and direction to read").but_realistically("the null"),
    Metric::new("amplitude_none", "Amplitude kept in phase, without suppression", "", 2).given(TRUE_PLACE).but_realistically(HEMISPHERE),
    Metric::new("amplitude_cluster", "Amplitude kept in phase, cluster", "", 2).given(TRUE_PLACE).but_realistically(HEMISPHERE),
    Metric::new("amplitude_point", "Amplitude kept in phase, point", "", 2).given("the null, and the place and direction to read").but_realistically("the null"),
    Metric::new("amplitude_auto", "Amplitude kept in phase, automatic", "", 2).given(TRUE_PLACE).but_realistically(""),
    Metric::new("phase_error_auto_deg", "Worst phase error, automatic", "°", 1).given(TRUE_PLACE).but_realistically(""),
    Metric::new("phase_error_null_off_deg", "Worst phase error, null 2.5 mm off", "°", 1).given("the null, and the place and direction to read").but_realistically("the null"),
    Metric::new("error_grid_nulls_mm", "Off the grid, nulls on it: miss", "mm", 1).given(COUNT),
    Metric::new("amplitude_grid_nulls", "Off the grid, nulls on it: amplitude kept", "", 2),
    Metric::new("phase_error_grid_nulls_deg", "Off the grid, nulls on it: worst phase error", "°", 1),
    Metric::new("error_refined_nulls_mm", "Off the grid, nulls refined: miss", "mm", 1).given(COUNT),
    Metric::new("amplitude_refined_nulls", "Off the grid, nulls refined: amplitude kept", "", 2),
    Metric::new("phase_error_refined_nulls_deg", "Off the grid, nulls refined: worst phase error", "°", 1),
    Metric::new("error_champagne_mm", "Off the grid, Champagne: miss", "mm", 1).given(COUNT),
    Metric::new("amplitude_champagne", "Off the grid, Champagne: amplitude kept", "", 2),
    Metric::new("phase_error_champagne_deg", "Off the grid, Champagne: worst phase error", "°", 1),
    Metric::new("error_pca_mm", "Miss of PCA", "mm", 1).given(COUNT).defined(MATCHED),
    Metric::new("error_ica_mm", "Miss of ICA", "mm", 1).given(COUNT).defined(MATCHED),
    Metric::new("error_music_mm", "Miss of MUSIC", "mm", 1).given(COUNT).defined(MATCHED),
];

#[rustfmt::skip]
const EIGENSPACE: &[Metric] = &[
    Metric::new("signal_dimension", "Estimated signal dimension", "", 0)
        .defined("The estimate from the eigenvalues, whichever dimension is chosen."),
    Metric::new("error_mv_mm", "Minimum variance: miss of the worst source", "mm", 1).given("the number of sources, and their plane"),
    Metric::new("correlation_mv", "Match with the true waveform, without projection (mean)", "", 3).given(TRUE_PLACE).but_realistically(COUNT),
    Metric::new("correlation_eigenspace", "Match with projection (worst source)", "", 3).given(TRUE_PLACE).but_realistically(COUNT),
    Metric::new("snr_gain_db", "Gain in output signal to noise", "dB", 1).given(TRUE_PLACE).but_realistically(COUNT),
    Metric::new("width_mv_mm", "Width of the peak, minimum variance", "mm", 1).defined(WIDTH),
    Metric::new("width_minimum_norm_mm", "Width of the peak, minimum norm", "mm", 1).defined(WIDTH),
    Metric::new("turning_scalar_percent", "A turning current: share that a scalar filter follows", "%", 0).given("the place to read").but_realistically(""),
    Metric::new("turning_vector_percent", "The same for a vector filter", "%", 0).given("where it is read").but_realistically(""),
];

#[rustfmt::skip]
const DEEP_SSS: &[Metric] = &[
    Metric::new("inner_terms", "Inner terms", "", 0),
    Metric::new("condition_number", "Condition number of the basis", "", 0),
    Metric::new("deep_gain_db", "Deep part: gain of deep over superficial", "dB", 1).given("each source is passed alone"),
    Metric::new("superficial_gain_db", "Superficial part: gain of superficial over deep", "dB", 1).given("each source is passed alone"),
    Metric::new("inverse_noise_gain_db", "Noise cost of the paper’s 1/g", "dB", 1)
        .defined("How much more it raises the noise than the superficial source."),
    Metric::new("superficial_residual_percent", "Superficial field that the expansion misses", "%", 0),
    Metric::new("adaptive_deep_gain_db", "Adaptive deep part: gain, without noise", "dB", 1).given("each source is passed alone")
        .defined("Noiseless fields through the filter, which flatters it."),
    Metric::new("adaptive_deep_correlation", "Adaptive deep part: match with the pulse", "", 3).given("the channel").but_realistically(""),
    Metric::new("adaptive_error_reduction_db", "Adaptive deep part: fall of the error", "dB", 1)
        .defined("Against the true deep signal, over all channels, with the noise."),
    Metric::new("weak_rhythm_before", "Weak rhythm: match before separation", "", 2).given("the channel"),
    Metric::new("weak_rhythm_after", "Weak rhythm: match in the superficial part", "", 2).given("the channel"),
];

#[rustfmt::skip]
const WIENER: &[Metric] = &[
    Metric::new("granger_y_to_x", "Granger causality, y → x, median of the pairs", "", 3).given("these are the true series"),
    Metric::new("granger_x_to_y", "Granger causality, x → y, median of the pairs", "", 3).given("these are the true series"),
    Metric::new("spread_identity_mm", "Weighted spread, identity prior", "mm", 1).given(HEMISPHERE).defined(WEIGHTED_SPREAD),
    Metric::new("spread_weighted_mm", "Weighted spread, lead-field weighted", "mm", 1).given(HEMISPHERE).defined(WEIGHTED_SPREAD),
    Metric::new("spread_similarity_mm", "Weighted spread, similarity with a kernel", "mm", 1).given(HEMISPHERE).defined(WEIGHTED_SPREAD),
    Metric::new("spread_cosine_mm", "Weighted spread, plain cosine", "mm", 1).given(HEMISPHERE).defined(WEIGHTED_SPREAD),
    Metric::new("spread_geodesic_mm", "Weighted spread, geodesic prior", "mm", 1).given(HEMISPHERE).defined(WEIGHTED_SPREAD),
    Metric::new("spread_sloreta_mm", "Weighted spread, sLORETA", "mm", 1).given(HEMISPHERE).defined(WEIGHTED_SPREAD),
    Metric::new("error_identity_mm", "Peak error, identity prior", "mm", 1).given(HEMISPHERE).defined(HEMISPHERE_ERROR),
    Metric::new("error_weighted_mm", "Peak error, lead-field weighted", "mm", 1).given(HEMISPHERE).defined(HEMISPHERE_ERROR),
    Metric::new("error_similarity_mm", "Peak error, similarity with a kernel", "mm", 1).given(HEMISPHERE).defined(HEMISPHERE_ERROR),
    Metric::new("error_cosine_mm", "Peak error, plain cosine", "mm", 1).given(HEMISPHERE).defined(HEMISPHERE_ERROR),
    Metric::new("error_geodesic_mm", "Peak error, geodesic prior", "mm", 1).given(HEMISPHERE).defined(HEMISPHERE_ERROR),
    Metric::new("error_sloreta_mm", "Peak error, sLORETA", "mm", 1).given(HEMISPHERE).defined(HEMISPHERE_ERROR),
    Metric::new("misses_identity_percent", "Misses over 10 mm, identity prior", "%", 0),
    Metric::new("misses_weighted_percent", "Misses over 10 mm, lead-field weighted", "%", 0),
    Metric::new("misses_similarity_percent", "Misses over 10 mm, similarity with a kernel", "%", 0),
    Metric::new("misses_cosine_percent", "Misses over 10 mm, plain cosine", "%", 0),
    Metric::new("misses_geodesic_percent", "Misses over 10 mm, geodesic prior", "%", 0),
    Metric::new("misses_sloreta_percent", "Misses over 10 mm, sLORETA", "%", 0),
    Metric::new("error_wrong_identity_mm", "Against the wrong sources, identity prior", "mm", 1).defined(CONTROL),
    Metric::new("error_wrong_weighted_mm", "Against the wrong sources, lead-field weighted", "mm", 1).defined(CONTROL),
    Metric::new("error_wrong_similarity_mm", "Against the wrong sources, similarity with a kernel", "mm", 1).defined(CONTROL),
    Metric::new("error_wrong_cosine_mm", "Against the wrong sources, plain cosine", "mm", 1).defined(CONTROL),
    Metric::new("error_wrong_geodesic_mm", "Against the wrong sources, geodesic prior", "mm", 1).defined(CONTROL),
    Metric::new("error_wrong_sloreta_mm", "Against the wrong sources, sLORETA", "mm", 1).defined(CONTROL),
];

#[rustfmt::skip]
const EEG_CONTRAST: &[Metric] = &[
    Metric::new("vep_error_mm", "Evoked potential: miss of the worst peak", "mm", 1).given("the conductivities, and when the source is on").but_realistically("when the source is on"),
    Metric::new("vep_dipole_error_mm", "The same for a dipole fit", "mm", 1).given("the conductivities, and when the source is on").but_realistically("when the source is on"),
    Metric::new("phantom_error_overlapping_mm", "Phantom: median error, overlapping spheres", "mm", 1).given("the conductivities, and when the source is on").but_realistically("when the source is on"),
    Metric::new("phantom_error_single_sphere_mm", "Phantom: median error, one sphere", "mm", 1).given("the conductivities, and when the source is on").but_realistically("when the source is on"),
    Metric::new("search_cost", "Points searched, as a share of a full 2 mm scan", "", 3),
    Metric::new("search_agreement", "Share of searches that end on the full scan’s peak", "", 2),
    Metric::new("field_error_overlapping_percent", "Field error, overlapping spheres", "%", 1).defined(FIELD_ERROR),
    Metric::new("field_error_single_sphere_percent", "Field error, one sphere", "%", 1).defined(FIELD_ERROR),
    Metric::new("field_error_mesh_percent", "Field error, boundary elements", "%", 1).defined(FIELD_ERROR),
    Metric::new("coarse_error_overlapping_percent", "Field error against the coarse mesh, overlapping spheres", "%", 1),
    Metric::new("coarse_error_single_sphere_percent", "Field error against the coarse mesh, one sphere", "%", 1),
    Metric::new("pattern_error_overlapping_percent", "Error of its pattern, overlapping spheres", "%", 1).defined(FIELD_ERROR),
    Metric::new("pattern_error_single_sphere_percent", "Error of its pattern, one sphere", "%", 1).defined(FIELD_ERROR),
    Metric::new("pattern_error_mesh_percent", "Error of its pattern, boundary elements", "%", 1).defined(FIELD_ERROR),
    Metric::new("size_error_overlapping_percent", "Error of its size, overlapping spheres", "%", 1).defined(FIELD_ERROR),
    Metric::new("size_error_single_sphere_percent", "Error of its size, one sphere", "%", 1).defined(FIELD_ERROR),
    Metric::new("size_error_mesh_percent", "Error of its size, boundary elements", "%", 1).defined(FIELD_ERROR),
];

/// In the order of the studies' ids.
pub const OF_PAPERS: [&[Metric]; 5] = [COHERENT, EIGENSPACE, DEEP_SSS, WIENER, EEG_CONTRAST];
