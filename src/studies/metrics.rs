//! What each study's metrics are called, and what they mean.

use crate::lab::metrics::Metric;

const FIRST_SOURCE_ERROR: &str = "From source 1 to the strongest point in its hemisphere, with the sources in phase.";
const HEMISPHERE_ERROR: &str = "From the true source to the strongest point off the medial wall in the true source's hemisphere; the median of 40 sources.";
const WEIGHTED_SPREAD: &str = "The rms distance from the true source, weighted by power, over the true source's hemisphere; the median of 40 sources.";

#[rustfmt::skip]
const COHERENT: &[Metric] = &[
    Metric::new("error_none_mm", "Miss without suppression", "mm", 1).defined(FIRST_SOURCE_ERROR),
    Metric::new("error_point_mm", "Miss with point suppression", "mm", 1).defined(FIRST_SOURCE_ERROR),
    Metric::new("error_cluster_mm", "Miss with cluster suppression", "mm", 1).defined(FIRST_SOURCE_ERROR),
    Metric::new("error_auto_mm", "Miss with the automatic search (worse source)", "mm", 1)
        .defined("From each true source to the strongest point in its hemisphere, with the sources in phase."),
    Metric::new("cluster_vectors", "Null vectors for the cluster", "", 0),
    Metric::new("phase_error_none_deg", "Worst phase error without suppression", "°", 1),
    Metric::new("phase_error_cluster_deg", "Worst phase error, cluster", "°", 1),
    Metric::new("phase_error_point_deg", "Worst phase error, point", "°", 1),
    Metric::new("amplitude_none", "Amplitude kept in phase, without suppression", "", 2),
    Metric::new("amplitude_cluster", "Amplitude kept in phase, cluster", "", 2),
    Metric::new("amplitude_point", "Amplitude kept in phase, point", "", 2),
];

#[rustfmt::skip]
const EIGENSPACE: &[Metric] = &[
    Metric::new("signal_dimension", "Estimated signal dimension", "", 0)
        .defined("The estimate from the eigenvalues, whichever dimension is chosen."),
    Metric::new("error_mv_mm", "Minimum variance: miss of the worst source", "mm", 1),
    Metric::new("correlation_mv", "Match with the true waveform, without projection (mean)", "", 3),
    Metric::new("correlation_eigenspace", "Match with projection (worst source)", "", 3),
    Metric::new("snr_gain_db", "Gain in output signal to noise", "dB", 1),
];

#[rustfmt::skip]
const DEEP_SSS: &[Metric] = &[
    Metric::new("inner_terms", "Inner terms", "", 0),
    Metric::new("condition_number", "Condition number of the basis", "", 0),
    Metric::new("deep_gain_db", "Deep part: gain of deep over superficial", "dB", 1),
    Metric::new("superficial_gain_db", "Superficial part: gain of superficial over deep", "dB", 1),
    Metric::new("inverse_noise_gain_db", "Noise added by the paper’s 1/g", "dB", 0),
    Metric::new("superficial_residual_percent", "Superficial field that the expansion misses", "%", 0),
    Metric::new("adaptive_deep_gain_db", "Adaptive deep part: gain", "dB", 1),
    Metric::new("adaptive_deep_correlation", "Adaptive deep part: match with the pulse", "", 3),
];

#[rustfmt::skip]
const WIENER: &[Metric] = &[
    Metric::new("granger_y_to_x", "Granger causality, y → x", "", 3),
    Metric::new("granger_x_to_y", "Granger causality, x → y", "", 3),
    Metric::new("spread_identity_mm", "Weighted spread, identity prior", "mm", 1).defined(WEIGHTED_SPREAD),
    Metric::new("spread_weighted_mm", "Weighted spread, lead-field weighted", "mm", 1).defined(WEIGHTED_SPREAD),
    Metric::new("spread_similarity_mm", "Weighted spread, similarity prior", "mm", 1).defined(WEIGHTED_SPREAD),
    Metric::new("spread_sloreta_mm", "Weighted spread, sLORETA", "mm", 1).defined(WEIGHTED_SPREAD),
    Metric::new("error_identity_mm", "Peak error, identity prior", "mm", 1).defined(HEMISPHERE_ERROR),
    Metric::new("error_weighted_mm", "Peak error, lead-field weighted", "mm", 1).defined(HEMISPHERE_ERROR),
    Metric::new("error_similarity_mm", "Peak error, similarity prior", "mm", 1).defined(HEMISPHERE_ERROR),
    Metric::new("error_sloreta_mm", "Peak error, sLORETA", "mm", 1).defined(HEMISPHERE_ERROR),
];

#[rustfmt::skip]
const EEG_CONTRAST: &[Metric] = &[
    Metric::new("vep_error_mm", "Evoked potential: miss of the worst peak", "mm", 1),
    Metric::new("vep_dipole_error_mm", "The same for a dipole fit", "mm", 1),
    Metric::new("phantom_error_overlapping_mm", "Phantom: median error, overlapping spheres", "mm", 1),
    Metric::new("phantom_error_single_sphere_mm", "Phantom: median error, one sphere", "mm", 1),
    Metric::new("search_cost", "Points searched, as a share of a full 2 mm scan", "", 3),
    Metric::new("search_agreement", "Share of searches that end on the full scan’s peak", "", 2),
];

/// In the order of the studies' ids.
pub const ALL: [&[Metric]; 5] = [COHERENT, EIGENSPACE, DEEP_SSS, WIENER, EEG_CONTRAST];
