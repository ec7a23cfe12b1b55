//! The maps: three methods over the window, the cursor's moment with and without projection, and a filter's sensitivity.

use std::collections::BTreeSet;
use std::f64::consts::PI;

use super::Settings;
use super::settings::STEP_MM;
use crate::core::error::Result;
use crate::core::inverse::methods::music::Music;
use crate::core::inverse::{Estimate, Method, Orientation};
use crate::core::math::{Vec3, stats};
use crate::core::signal::TrueSource;
use crate::core::units::{from_mm, to_mm};
use crate::fronts::figures::slice::{Plane, power_scale};
use crate::fronts::figures::{Figure, Report, rounded};
use crate::fronts::plot::{Chart, ColorScale, Ink, Layer, Mark, Shape, contours};
use crate::lab::scores::Scores;
use crate::lab::{Lab, Problem, Solution};

const PLANE: Plane = Plane::SAGITTAL;

/// The diameter of a disc as large as the patch around the strongest peak that is above half of its height.
pub fn width_mm(map: &Estimate) -> f64 {
    let mut open = vec![map.strongest()];
    let half = map.values[open[0]] / 2.0;
    let mut patch = BTreeSet::new();
    while let Some(point) = open.pop() {
        if map.values[point] >= half && patch.insert(point) {
            open.extend(map.space.closest_neighbours(point));
        }
    }
    2.0 * STEP_MM * (patch.len() as f64 / PI).sqrt()
}

pub async fn report(lab: &Lab, problem: &Problem<'_>, settings: &Settings) -> Result<Report> {
    let truth = &problem.recording.origin.truth[..settings.sources.len()];
    let chart = |estimate: &Solution, scale| {
        PLANE.map(&estimate.space, &estimate.values, &truth[0].position, scale).with(PLANE.sources(truth))
    };
    let mut report = Report::default();
    for (id, title, method) in [
        ("minimum-norm", "Minimum norm, standardised", settings.minimum_norm()),
        ("minimum-variance", "Minimum variance", Method::Lcmv(settings.lcmv(false))),
        ("music", "MUSIC", Method::Music(Music { dimension: settings.subspace.dimension })),
    ] {
        let estimate = lab.estimate(problem, &method).await?;
        let miss = Scores::of(problem, &estimate, truth).map_or(0.0, |scores| scores.error_mm);
        let summary = format!(
            "The strongest peak is {:.0} mm wide. The strongest peaks leave the worst source {miss:.0} mm away.",
            width_mm(&estimate)
        );
        report.figures.push(Figure::new(
            id,
            title,
            summary,
            chart(&estimate, power_scale(&estimate.quantity.label(), &estimate.values)),
        ));
    }

    // One scale for all times, so that a quiet moment looks quiet.
    let at = |cursor| {
        Problem::new(problem.scanner.clone(), problem.recording.clone(), problem.times.window.clone(), cursor)
            .map(|moved| moved.mapping_instant(true))
    };
    let loudest = lab.estimate(&at(None)?, &Method::Lcmv(settings.lcmv(true))).await?;
    let now = at(Some(problem.times.cursor))?;
    for (id, title, projected) in
        [("instant-plain", "Without projection", false), ("instant-projected", "With projection", true)]
    {
        let estimate = lab.estimate(&now, &Method::Lcmv(settings.lcmv(projected))).await?;
        let peak = stats::peak(&estimate.values);
        let scale =
            ColorScale::sequential(estimate.quantity.label(), [0.0, peak.max(0.3 * stats::peak(&loudest.values))])
                .by_root();
        let [_, y, z] = to_mm(&estimate.space.points[estimate.strongest()]);
        let title = format!("{title}, at {:.0} ms", problem.time_ms());
        report.figures.push(Figure::new(
            id,
            title,
            format!("The peak is {} at y = {y}, z = {z} mm.", rounded(peak)),
            chart(&estimate, scale),
        ));
    }

    let probe = settings.probe_mm.map_or(truth[0].position, |[y, z]| from_mm([settings.plane_x_mm(), y, z]));
    let probe = problem.scanner.space.points[problem.scanner.space.nearest(&probe)];
    report.figures.push(sensitivity(problem, settings, truth, &probe).await?);
    report.positions_mm.insert("probe".into(), to_mm(&probe));
    Ok(report)
}

/// A null holds only for the source's own orientation, so `l(r)` turns smoothly to match each source as it nears it.
fn blended_direction(truth: &[TrueSource], position: &Vec3) -> Vec3 {
    let blend: Vec3 = truth
        .iter()
        .map(|source| source.direction / ((source.position - position).norm_squared() + 1e-12).powi(2))
        .sum();
    blend.try_normalize(0.0).unwrap_or(Vec3::x())
}

async fn sensitivity(problem: &Problem<'_>, settings: &Settings, truth: &[TrueSource], probe: &Vec3) -> Result<Figure> {
    let model = &problem.scanner.model;
    let space = &problem.scanner.space;
    let filter = problem.beamformer(&settings.lcmv(false)).await?.at(&model.site(probe), Orientation::Scalar);
    let along = filter.principal_direction(&problem.recording);
    let weights = filter.matrix.tr_mul(&(along * along.dot(&blended_direction(truth, probe)).signum()));
    let gains = |positions: &[Vec3]| {
        let dipoles: Vec<_> =
            positions.iter().map(|position| (*position, blended_direction(truth, position))).collect();
        model.fields(&dipoles).tr_mul(&weights)
    };
    let chart =
        PLANE.map(space, gains(&space.points).as_slice(), probe, ColorScale::diverging("Gain wᵀ(r₀) l(r)", 2.0));
    let zero = Layer::new(Mark::Segments(contours(&chart.images[0], &[0.0])), Ink::OverField, 1.0).named("Zero");
    let chart = Chart { layers: PLANE.side_labels(&chart, Ink::OverField).to_vec(), ..chart }
        .with([zero, Layer::points([PLANE.project(probe)], Shape::Cross, Ink::OverMap).sized(13.0).named("r₀")])
        .with(PLANE.sources(truth));
    let at_sources = gains(&truth.iter().map(|source| source.position).collect::<Vec<_>>());
    let listed: Vec<String> = at_sources.iter().map(|gain| format!("{:.2}", gain.abs())).collect();
    Ok(Figure::new(
        "sensitivity",
        "What the filter at r₀ hears",
        format!("Gain at the sources: {}. Click to move r₀.", listed.join(", ")),
        chart,
    ))
}

#[cfg(test)]
mod tests {
    use pollster::block_on;

    use super::*;
    use crate::core::inverse::Quantity;
    use crate::core::math::Matrix;
    use crate::core::units::MM;
    use crate::lab::host::Inline;

    #[test]
    fn in_every_set_up_both_methods_peak_near_a_source() {
        let lab = Lab::new(Inline);
        for settings in
            [Settings::default(), Settings::auditory_and_touch(), Settings::median_nerve(), Settings::tibial_nerve()]
        {
            let problem = block_on(lab.simulated_problem(&settings.scenario())).unwrap();
            for method in [settings.minimum_norm(), Method::Lcmv(settings.lcmv(false))] {
                let map = block_on(lab.estimate(&problem, &method)).unwrap();
                let peak = map.space.points[map.strongest()];
                assert_eq!(map.space.closest_neighbours(map.strongest()).len(), 4, "{method:?} peaks on the edge");
                assert!(
                    problem.recording.origin.truth.iter().any(|source| (source.position - peak).norm() < 15.0 * MM),
                    "{peak}"
                );
            }
        }
    }

    #[test]
    fn a_gaussian_has_its_full_width_at_half_maximum() {
        let lab = Lab::new(Inline);
        let problem = block_on(lab.simulated_problem(&Settings::default().scenario())).unwrap();
        let bump = |point: &Vec3| 0.5f64.powf(((point - from_mm([0.0, 0.0, 54.0])).norm() / (11.0 * MM)).powi(2));
        let values = problem.scanner.space.points.iter().map(bump).collect();
        let map = Solution::new(&problem, Quantity::POWER, values, |_| {
            crate::core::inverse::Weights::new(Matrix::zeros(3, 37))
        })
        .unwrap();
        assert!((width_mm(&map) - 22.0).abs() < 0.5);
    }
}
