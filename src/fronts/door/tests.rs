use pollster::block_on;

use super::*;
use crate::core::forward::magnetic_field;
use crate::lab::host::Inline;

const PLACE_MM: [f64; 3] = [-48.0, 5.0, 88.0];

fn answer(lab: &Lab, position_mm: [f64; 3], direction: Vec3, step: Step, seed: u32) -> Report {
    let current = Current { position_mm, direction: direction.into(), step, seed, fine: false };
    block_on(Asked::Current(current).answer(lab)).unwrap()
}

fn setup(lab: &Lab) -> Setup {
    Setup::new(&block_on(lab.template()).unwrap()).unwrap()
}

#[test]
fn a_current_that_points_outwards_has_an_eeg_and_no_meg() {
    let lab = Lab::new(Inline);
    let outward = from_mm(PLACE_MM) - setup(&lab).model.center();
    let [radial, along] =
        [outward, outward.cross(&Vec3::z())].map(|direction| answer(&lab, PLACE_MM, direction, Step::Shown, 1));
    assert!(radial.metrics["meg_peak_ft"] < 1e-6 && radial.fields.as_ref().unwrap().lines.is_empty());
    // The sizes of evoked responses.
    assert!((100.0..1000.0).contains(&along.metrics["meg_peak_ft"]), "{:?}", along.metrics);
    assert!([&radial, &along].iter().all(|report| (1.0..10.0).contains(&report.metrics["eeg_peak_uv"])));
    let potentials = radial.fields.unwrap().potentials;
    let top = stats::best(0..potentials.len(), |vertex| potentials[vertex].into()).unwrap();
    assert!((block_on(lab.template()).unwrap().skin.vertices[top] - from_mm(PLACE_MM)).norm() < 30.0 * MM);
}

#[test]
fn the_field_is_what_the_coils_read_and_its_lines_circle_the_current_by_the_right_hand() {
    let lab = Lab::new(Inline);
    let Setup { sensors, model, scalp, .. } = setup(&lab);
    let (position, moment, center) = (from_mm(PLACE_MM), Vec3::new(0.2, 1.0, 0.1), model.center());
    let readings = model.fields(&[(position, moment)]);
    for (channel, reading) in sensors.channels[..102].iter().zip(&readings) {
        let field = |at: Vec3| magnetic_field(&(position - center), &moment, &(at - center));
        let flux: f64 = channel.points.iter().map(|point| field(point.position).dot(&point.weighted_normal)).sum();
        assert!((flux - reading).abs() < 1e-9 * reading.abs());
    }
    let lines = field_lines::around(&scalp, &center, &position, &moment);
    assert_eq!(lines.len(), 11);
    for line in lines {
        let [start, end] = [line[0], line[line.len() - 1]].map(from_mm);
        assert!(scalp.contains(&start) && scalp.contains(&end));
        assert!((end - start).dot(&moment.cross(&(position - center))) > 0.0);
    }
}

#[test]
fn the_scan_finds_a_current_anywhere_on_the_cortex_but_never_exactly() {
    let lab = Lab::new(Inline);
    let (pial, center) = (block_on(lab.pial(false)).unwrap(), setup(&lab).model.center());
    let mut random = Random::new(1, Stream::Trial);
    let mut miss = |seed: u32| {
        let vertex = pial.mesh.vertices[random.seed() as usize % pial.depth.len()];
        let place = vertex - (vertex - center).normalize() * 4.0 * MM;
        answer(&lab, to_mm(&place), random.direction(), Step::Found, seed).metrics["error_mm"]
    };
    let misses: Vec<f64> = (0..40).map(&mut miss).collect();
    assert!(misses.iter().all(|miss| (0.01..15.0).contains(miss)) && stats::median(&misses) < 3.0, "{misses:?}");
}

#[test]
fn the_coarse_cortex_has_the_shape_of_the_fine_one() {
    let lab = Lab::new(Inline);
    let [coarse, fine] = [false, true].map(|fine| block_on(lab.pial(fine)).unwrap().mesh.clone());
    assert_eq!(4 * coarse.triangles.len(), fine.triangles.len());
    // Longer edges cut the folds' corners.
    assert!(fine.volume() > 0.0 && (0.95..1.0).contains(&(coarse.volume() / fine.volume())));
    let area = |mesh: &crate::core::anatomy::Mesh| mesh.vector_areas().iter().map(Vec3::norm).sum::<f64>();
    assert!((0.85..1.0).contains(&(area(&coarse) / area(&fine))));
}

#[test]
fn nothing_of_a_hidden_current_is_drawn() {
    let report = answer(&Lab::new(Inline), PLACE_MM, Vec3::y(), Step::Hidden, 1);
    let is_pin = |layer: &Layer| matches!(layer.mark, crate::fronts::plot::Mark::Pin { .. });
    assert!(!report.figures.iter().any(|figure| figure.chart.layers.iter().any(is_pin)));
    assert!(report.positions_mm.is_empty() && report.fields.unwrap().lines.is_empty());
}
