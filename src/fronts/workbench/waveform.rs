//! The waveform where the slices cross, beside the truth if there is one.

use crate::core::inverse::Method;
use crate::core::math::{Mat3, stats};
use crate::core::units::{NAM, describe_mm};
use crate::fronts::figures::{Figure, rounded, traces};
use crate::fronts::plot::{Chart, Ink};
use crate::lab::scores::visible_direction;
use crate::lab::{Problem, Solution};

/// A true source within this distance of the crosshair is drawn with its waveform, in metres.
const NEARBY: f64 = 0.015;

pub fn figure(problem: &Problem<'_>, method: &Method, estimate: &Solution, voxel: usize) -> Figure {
    let recording = &problem.recording;
    let position = estimate.space.points[voxel];
    let clock = &recording.clock;
    let filter = problem.moment_weights(method, estimate, voxel);
    let distance = |index: usize| (recording.origin.truth[index].position - position).norm();
    let nearby = stats::best(0..recording.origin.truth.len(), |index| -distance(index))
        .filter(|&index| distance(index) < NEARBY);
    let is_distributed = method.abilities().distributed;
    let seen = if is_distributed || estimate.space.normals.is_some() {
        Mat3::identity()
    } else {
        problem.fitter().visible(&position)
    };
    let visible = nearby.map(|index| seen * visible_direction(&problem.scanner.model, &recording.origin.truth[index]));

    let direction = filter.principal_direction(recording);
    let is_opposed = visible.is_some_and(|visible| direction.dot(&visible) < 0.0);
    let series = filter.series_along(&if is_opposed { -direction } else { direction }, recording);
    let peak = stats::peak(&series);
    let mut layers = vec![traces::line(clock, &series, NAM, Ink::Series(0)).sized(1.2).named(method.label())];
    let mut summary = format!("The estimate peaks at {} nA·m.", rounded(peak / NAM));

    if is_distributed {
        summary += " This method spreads a source over many points, so each holds little of it.";
    }
    if let Some((index, visible)) = nearby.zip(visible) {
        let moment = &recording.origin.truth[index].moment;
        let true_peak = stats::peak(moment) * visible.norm();
        let (scale, words) =
            if is_distributed { (stats::ratio(peak, true_peak), "scaled to match") } else { (1.0, "visible part") };
        let shown: Vec<f64> = moment.iter().map(|value| value * visible.norm() * scale).collect();
        layers.push(
            traces::line(clock, &shown, NAM, Ink::Text).sized(1.1).named(format!("Source {}, {words}", index + 1)),
        );
        if is_distributed {
            summary += &format!(" Source {} has {} nA·m.", index + 1, rounded(true_peak / NAM));
        }
    }
    let mut chart = Chart::around(traces::time_axis(clock), "Moment (nA·m)", layers);
    chart.layers.push(traces::rule(&chart, problem.time_ms(), Ink::Text));
    Figure::new("waveform", format!("Waveform at {}", describe_mm(&position)), summary, chart)
}

#[cfg(test)]
mod tests {
    use pollster::block_on;

    use super::*;
    use crate::core::forward::Space;
    use crate::lab::Lab;
    use crate::lab::host::Inline;
    use crate::lab::scenario::Scenario;

    #[test]
    fn a_distributed_estimate_fills_its_chart_and_a_beamformers_truth_keeps_its_size() {
        let lab = Lab::new(Inline);
        let mut scenario = Scenario::default();
        scenario.analysis.space = Space::ball(10.0, 80.0);
        let problem = block_on(lab.simulated_problem(&scenario)).unwrap();
        for (name, is_scaled) in [("eloreta", true), ("dspm", true), ("lcmv", false)] {
            let method = Method::named(name).unwrap();
            let estimate = block_on(lab.estimate(&problem, &method)).unwrap();
            let voxel = estimate.space.nearest(&problem.recording.origin.truth[0].position);
            let Figure { chart, summary, .. } = figure(&problem, &method, &estimate, voxel);
            let [found, truth] =
                [0, 1].map(|at| chart.layers[at].data().iter().map(|point| point[1].abs()).fold(0.0, f32::max));
            assert_eq!(summary.contains("spreads"), is_scaled);
            let expected = if is_scaled { found } else { 19.7 };
            assert!((truth / expected - 1.0).abs() < 0.01, "{name}: {found} and {truth}");
        }
    }
}
