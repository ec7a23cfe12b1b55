//! The filters' outputs at the sources, and what model error does to them.

use super::Settings;
use crate::core::error::Result;
use crate::core::inverse::estimated_dimension;
use crate::core::math::{Vec3, stats};
use crate::core::signal::TrueSource;
use crate::core::units::NAM;
use crate::fronts::figures::{Figure, traces};
use crate::fronts::plot::{Axis, Chart, Ink, Layer, Shape};
use crate::lab::scores::{found_waveform, matched_peaks, positions, visible_waveform, waveform_correlation};
use crate::lab::{Lab, Problem, Stage};

const GAIN_ERRORS_PERCENT: [f64; 9] = [0.0, 0.25, 0.5, 1.0, 1.5, 2.0, 3.0, 4.0, 5.0];
const INKS: [Ink; 2] = [Ink::Series(1), Ink::Series(0)];

/// One entry for each of the named sources.
pub struct Reconstruction {
    projected: bool,
    /// In A·m.
    series: Vec<Vec<f64>>,
    pub correlations: Vec<f64>,
}

impl Reconstruction {
    /// The mean over sources of `ρ² / (1 − ρ²)`, in dB.
    pub fn snr_db(&self) -> f64 {
        stats::mean(
            &self.correlations.iter().map(|rho| stats::decibels(rho * rho, 1.0 - rho * rho)).collect::<Vec<_>>(),
        )
    }
}

/// Without projection, and with it.
pub async fn reconstruct(lab: &Lab, problem: &Problem<'_>, settings: &Settings) -> Result<[Reconstruction; 2]> {
    let one = async |projected: bool| -> Result<Reconstruction> {
        let filters = problem.beamformer(&settings.lcmv(projected)).await?;
        let truth = &problem.recording.origin.truth[..settings.sources.len()];
        let at = |position: &Vec3| filters.at(&problem.scanner.model.site(position), settings.orientation);
        let series: Vec<Vec<f64>> = if settings.realistic {
            // Projection does not move a source, so both are read at the peaks of the sharper map.
            let map = lab.beamform(problem, &settings.lcmv(false)).await?;
            let read = |(peak, source): (Option<usize>, &TrueSource)| {
                found_waveform(problem, &at(&map.space.points[peak.unwrap_or(map.strongest())]), source)
            };
            matched_peaks(&map, &positions(truth)).into_iter().zip(truth).map(read).collect()
        } else {
            truth.iter().map(|source| visible_waveform(problem, &at(&source.position), source)).collect()
        };
        let correlations =
            series.iter().zip(truth).map(|(series, source)| waveform_correlation(series, source)).collect();
        Ok(Reconstruction { projected, series, correlations })
    };
    Ok([one(false).await?, one(true).await?])
}

/// The sources one above another, each scaled to its own peak: model error also shrinks the output.
pub fn waveforms(problem: &Problem<'_>, found: &Reconstruction) -> Figure {
    let clock = &problem.recording.clock;
    let pairs = problem.recording.origin.truth.iter().zip(&found.series);
    let sources: Vec<_> =
        pairs.zip(1..).map(|((source, series), number)| (format!("{number}"), [&source.moment[..], series])).collect();
    let mut chart = traces::lanes(clock, &sources, INKS[usize::from(found.projected)]);
    chart.layers.push(traces::rule(&chart, problem.time_ms(), Ink::Text));
    let listed: Vec<String> = found.correlations.iter().map(|rho| format!("{rho:.3}")).collect();
    let peaks: Vec<String> = found.series.iter().map(|series| format!("{:.1}", stats::peak(series) / NAM)).collect();
    let (id, title) = if found.projected {
        ("courses-projected", "With projection")
    } else {
        ("courses-plain", "Without projection")
    };
    Figure::new(
        id,
        format!("{title}: time courses"),
        format!("Correlations {}; peaks {} nA·m.", listed.join(", "), peaks.join(", ")),
        chart,
    )
}

pub fn spectrum(problem: &Problem<'_>, settings: &Settings) -> Result<Figure> {
    let covariance = problem.average_covariance()?;
    let values = &covariance.eigen.values;
    let dimension = settings.subspace.dimension(&covariance)?;
    let shown = values.len().min(60);
    let floor = values[0] * 1e-12;
    let dots = |range: std::ops::Range<usize>, ink| {
        Layer::points(range.map(|at| [at as f64 + 1.0, values[at].max(floor)]), Shape::Dot, ink).sized(2.2)
    };
    let y = Axis::logarithmic("Eigenvalue (noise = 1)", [values[shown - 1].max(floor) / 3.0, values[0] * 3.0]);
    let mut chart = Chart::new(Axis::new("Number", [0.0, shown as f64 + 1.0]), y).with([
        dots(0..dimension.min(shown), Ink::Series(0)).named("Signal"),
        dots(dimension.min(shown)..shown, Ink::Muted).named("Noise"),
    ]);
    chart.layers.push(traces::rule(&chart, dimension as f64, Ink::Text));
    let summary = format!("Keeping {dimension}; the estimate is {}. Drag the line.", estimated_dimension(&covariance));
    Ok(Figure::new("spectrum", "Eigenvalues of the covariance", summary, chart))
}

/// The slides' `s² (lᵀΓ_s⁻¹l)² / (lᵀΓ_s⁻²l + εᵀΓ_n⁻²ε)` in dB, without and with projection, which drops the `ε` term.
fn predicted_snr_db(problem: &Problem<'_>, settings: &Settings) -> Result<[f64; 2]> {
    let covariance = problem.average_covariance()?;
    let dimension = settings.subspace.dimension(&covariance)?;
    let count = settings.sources.len();
    let loaded = covariance.eigen.values.add_scalar(settings.reg * covariance.eigen.values.mean());
    let mut mean = [0.0; 2];
    for source in &problem.recording.origin.truth[..count] {
        let lead = (&covariance.basis * problem.scanner.model.fields(&source.dipoles)).column(0).into_owned();
        let weights = lead.component_div(&loaded);
        let signal = (stats::rms(&source.moment) * weights.rows(0, dimension).dot(&lead.rows(0, dimension))).powi(2);
        mean[0] += stats::decibels(signal, weights.norm_squared()) / count as f64;
        mean[1] += stats::decibels(signal, weights.rows(0, dimension).norm_squared()) / count as f64;
    }
    Ok(mean)
}

pub async fn against_model_error(lab: &Lab, settings: &Settings) -> Result<Figure> {
    let fixed =
        Settings { gain_error_percent: 0.0, time_ms: settings.sampling.start_ms, probe_mm: None, ..settings.clone() };
    let stage = Stage::new("Sweeping the model error", 4);
    let rows = lab.sweep(stage, &fixed, &GAIN_ERRORS_PERCENT, |lab, fixed, &gain_error_percent| async move {
        let settings = Settings { gain_error_percent, ..fixed.clone() };
        let problem = lab.simulated_problem(&settings.scenario()).await?;
        let measured = reconstruct(lab, &problem, &settings).await?.map(|found| found.snr_db());
        Ok([measured, predicted_snr_db(&problem, &settings)?])
    });
    let rows = rows.await?;
    let mut layers = vec![];
    for (which, name) in ["Plain", "Projected"].into_iter().enumerate() {
        let curve = |kind: usize| {
            GAIN_ERRORS_PERCENT.into_iter().zip(rows.iter()).map(move |(error, row)| [error, row[kind][which]])
        };
        layers.push(Layer::line(curve(0), INKS[which]).named(format!("{name}, measured")));
        layers.push(Layer::dashed(curve(1), INKS[which]).named(format!("{name}, formula")));
    }
    let mut chart = Chart::around(Axis::new("Gain error (%)", [0.0, 5.0]), "Output signal to noise (dB)", layers);
    chart.layers.push(traces::rule(&chart, settings.gain_error_percent, Ink::Muted));
    let [plain, projected] = rows[rows.len() - 1][0];
    Ok(Figure::new(
        "model-error",
        "The cost of model error",
        format!(
            "At 5 %: {plain:.0} dB plain, {projected:.0} dB projected. The formula leaves out leakage between sources."
        ),
        chart,
    ))
}
