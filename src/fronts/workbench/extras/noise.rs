//! The shape of the noise, the data after whitening, and the eigenvalues of their covariance.

use super::response::Swell;
use crate::core::error::Result;
use crate::core::inverse::Method;
use crate::core::math::{Eigen, Matrix, product, stats};
use crate::core::sensors::Sensors;
use crate::core::signal::{Covariance, SensorNoise};
use crate::fronts::figures::{Figure, Report, rounded, traces};
use crate::fronts::plot::{Axis, Chart, ColorScale, Image, Ink, Layer, Shape, Values};
use crate::lab::Problem;

const MOST_TRACES: usize = 64;
const MOST_EIGENVALUES: usize = 20;

/// From the largest down, on a logarithmic axis. `count` are given room.
fn spectrum(values: &[f64], count: usize, label: &str) -> Chart {
    let dots = (1u32..).zip(values).map(|(number, &value)| [f64::from(number), value]);
    let lowest = values.iter().copied().fold(values[0], f64::min).max(1e-12 * values[0]);
    let up = Axis::logarithmic(label, [(lowest / 2.0).min(0.5), (2.0 * values[0]).max(20.0)]);
    Chart::new(Axis::new("Pattern, from the strongest", [0.0, count as f64 + 1.0]), up).with([Layer::points(
        dots,
        Shape::Dot,
        Ink::Series(0),
    )
    .unlisted("Eigenvalue")])
}

fn correlations(covariance: &Matrix, sensors: &Sensors, channels: &[usize]) -> Figure {
    let count = channels.len();
    let between = |a: usize, b: usize| {
        let [a, b] = [channels[a], channels[b]];
        stats::ratio(covariance[(a, b)], (covariance[(a, a)] * covariance[(b, b)]).sqrt())
    };
    let (span, scale) = ([0.5, count as f64 + 0.5], ColorScale::diverging("Correlation", 1.0));
    let cell = |[x, y]: [f64; 2]| Some(between(x.round() as usize - 1, y.round() as usize - 1));
    let images = vec![Image::sample(span, span, [count; 2], scale.clone(), cell)];
    let pairs: Vec<f64> = (0..count).flat_map(|a| (0..a).map(move |b| between(a, b).abs())).collect();
    let summary = format!("Two channels have a correlation of up to {:.2}, without its sign.", stats::peak(&pairs));
    let axis = || Axis::new("Channel", span);
    let chart = Chart { images, color_bar: Some(scale), ..Chart::map(axis(), axis()) };
    let names = || channels.iter().map(|&at| &*sensors.channels[at].name);
    let mut values = Values::new(["Correlation with"].into_iter().chain(names()));
    names().enumerate().for_each(|(a, name)| values.add(&[name], [(0..count).map(|b| between(a, b))]));
    Figure::new("noise-matrix", "The noise, channel against channel", summary, chart.showing(values))
}

fn whitened(problem: &Problem<'_>) -> Report {
    let clock = &problem.recording.clock;
    let data = problem.whitener.apply(&*problem.recording.data);
    let swell = Swell::of(&data, clock);
    let strongest = stats::ranked(0..data.nrows(), |row| data.row(row).norm_squared());
    let trace = |&row: &usize| {
        traces::line(clock, &traces::row(&data, row), 1.0, Ink::Trace)
            .sized(0.4)
            .unlisted(format!("Mixture {}", row + 1))
    };
    let mut layers: Vec<Layer> = strongest.iter().take(MOST_TRACES).map(trace).collect();
    layers.push(traces::line(clock, &swell.sizes, 1.0, Ink::Series(0)).named("Root mean square"));
    let chart = Chart::around(traces::time_axis(clock), "Reading (noise = 1)", layers);
    let levels = swell.levels.map_or(String::new(), |[before, after]| {
        format!(" Their size is {} before the event, and up to {} after it.", rounded(before), rounded(after))
    });
    let summary = format!("Each grey line is a mixture of channels.{levels}");
    let mut report = Report::of([Figure::new("whitened", "After whitening", summary, chart)]);
    if let Some([before, after]) = swell.levels {
        report.reading("whitened_before", before);
        report.reading("whitened_ratio", stats::ratio(after, before));
    }
    report
}

/// Of the noise as the analysis takes it to be, after the cleaning.
pub fn report(problem: &Problem<'_>) -> Result<Report> {
    let data = &problem.recording;
    let usual = SensorNoise::default().levels(&data.sensors);
    let mut mixing =
        data.mixing.operator.as_deref().cloned().unwrap_or_else(|| Matrix::identity(usual.len(), usual.len()));
    mixing.column_iter_mut().for_each(|mut column| column.component_div_assign(&usual));
    let covariance = product(&product(&mixing, &*data.noise.covariance), &mixing.transpose());

    let mut report = whitened(problem);
    report.figures.push(correlations(&covariance, &data.sensors, &data.good_of_kind(data.sensors.kinds()[0])));
    let (rank, eigen) = (problem.whitener.rank(), Eigen::of(covariance)?);
    let values: Vec<f64> = eigen.values.iter().take(rank).map(|value| value / eigen.values[rank - 1]).collect();
    let summary = format!(
        "{} channels hold {rank} patterns. The strongest has {} times the power of the weakest.",
        data.sensors.len(),
        rounded(values[0])
    );
    let chart = spectrum(&values, data.sensors.len(), "Power (weakest = 1)");
    report.figures.push(Figure::new("noise-spectrum", "The noise’s patterns", summary, chart));
    report.reading("noise_spread", values[0]);
    Ok(report)
}

/// Those that `method` takes as the signal's have rings.
pub fn eigenvalues(covariance: &Covariance, method: &Method) -> Result<Report> {
    let values = &covariance.eigen.values.as_slice()[..covariance.eigen.rank(1e-12)];
    let floor = stats::median(values);
    let shown: Vec<f64> = values.iter().take(MOST_EIGENVALUES).map(|value| value / floor).collect();
    let kept = method.subspace().map(|subspace| subspace.dimension(covariance)).transpose()?;
    let rings = kept.map(|count| {
        let dots = (1u32..).zip(&shown).take(count).map(|(number, &value)| [f64::from(number), value]);
        Layer::points(dots, Shape::Ring, Ink::Series(1)).named("Taken as signal")
    });
    let summary = format!("The {} largest eigenvalues of the whitened data’s covariance in the window.", shown.len());
    let chart = spectrum(&shown, MOST_EIGENVALUES, "Power (median = 1)").with(rings);
    let mut report = Report::of([Figure::new("eigenvalues", "The data’s patterns", summary, chart)]);
    if let Some(last) = kept.and_then(|count| values.get(count - 1)) {
        report.reading("last_pattern", last / floor);
    }
    Ok(report)
}
