//! The slides' second problem, vector detection: a current that turns cannot be read along one direction.

use super::Settings;
use crate::core::error::Result;
use crate::core::inverse::Orientation;
use crate::core::math::{Vec3, stats, tangents};
use crate::core::signal::Waveform;
use crate::fronts::figures::{Figure, Report};
use crate::fronts::plot::{Axis, Chart, Ink, Layer};
use crate::lab::Lab;
use crate::lab::scenario::{Scenario, Source};

/// Source 1 alone, as two dipoles at right angles and a quarter of a cycle apart; and their directions.
fn scenario(settings: &Settings) -> (Scenario, [Vec3; 2]) {
    let mut scenario = settings.scenario();
    let first = scenario.simulation.sources[0].clone();
    let axes = tangents(&Vec3::from(first.position_mm).try_normalize(0.0).unwrap_or(Vec3::z()));
    let [from, to] = settings.sampling.clock().span_ms();
    let length_ms = to - from;
    let part = |(axis, phase_deg): (Vec3, f64)| {
        let waveform = Waveform::Burst {
            frequency_hz: 5000.0 / length_ms,
            phase_deg,
            center_ms: from + length_ms / 2.0,
            width_ms: length_ms / 5.0,
        };
        Source::new(first.position_mm, axis.into(), first.amplitude_nam, waveform)
    };
    scenario.simulation.sources = [(axes[0], 0.0), (axes[1], 90.0)].map(part).to_vec();
    (scenario, axes)
}

pub async fn report(lab: &Lab, settings: &Settings) -> Result<Report> {
    let (scenario, axes) = scenario(settings);
    let problem = lab.simulated_problem(&scenario).await?;
    let truth = &problem.recording.origin.truth;
    let mut place = truth[0].position;
    if settings.realistic {
        let map = lab.beamform(&problem, &settings.lcmv(false)).await?;
        place = map.space.points[map.strongest()];
    }
    let projected = Settings { subspace: Default::default(), ..settings.clone() }.lcmv(true);
    let filters = problem.beamformer(&projected).await?;

    let path = |both: &[Vec<f64>; 2], ink: Ink| {
        let scale = stats::ratio(1.0, stats::peak(&both.concat()));
        Layer::line(both[0].iter().zip(&both[1]).map(|(a, b)| [a * scale, b * scale]), ink)
    };
    let true_course = [0, 1].map(|axis| truth[axis].moment.clone());
    let mut layers = vec![path(&true_course, Ink::Faint).sized(6.0).named("True")];
    let mut report = Report::default();
    let mut shares = vec![];
    for (orientation, name, ink) in
        [(Orientation::Scalar, "Scalar", Ink::Series(1)), (Orientation::Vector, "Vector", Ink::Series(0))]
    {
        let weights = filters.at(&problem.scanner.model.site(&place), orientation);
        let course = axes.map(|axis| weights.series_along(&axis, &problem.recording));
        let share = 100.0 * stats::correlation(&course.concat(), &true_course.concat()).powi(2);
        report.metric(format!("turning_{}_percent", name.to_lowercase()), share);
        layers.push(path(&course, ink).sized(1.4).named(name));
        shares.push(share);
    }
    let axis = |label: &str| Axis::new(label, [-1.1, 1.1]).every(0.5);
    let chart = Chart::map(axis("Moment one way (peak = 1)"), axis("At right angles (peak = 1)")).with(layers);
    let summary =
        format!("A scalar filter follows {:.0} % of its course, and a vector filter {:.0} %.", shares[0], shares[1]);
    report.figures.push(Figure::new("turning", "A current that turns", summary, chart));
    Ok(report)
}
