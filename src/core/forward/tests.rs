use std::f64::consts::PI;

use pollster::block_on;

use super::*;
use crate::core::anatomy::Mesh;
use crate::core::frames::{Frame, Transform};
use crate::core::math::{Matrix, Random, Stream, Vec3, spiral_cap};
use crate::core::sensors::{ArrayName, Channel, CoilPoint, Kind, Modality, Sensors};
use crate::core::units::{MAGNETIC, MM};
use crate::lab::host::Inline;
use crate::testing::test;

fn array(channels: Vec<Channel>) -> Sensors {
    Sensors {
        channels,
        compensation: None,
        derivation: None,
        digitised: Default::default(),
        device: Transform::identity(),
        frame: Frame::Head,
    }
}

fn about_origin(formula: Formula) -> Model {
    Model::in_ball(formula, Modality::Meg, Vec3::zeros(), 0.1)
}

/// Point magnetometers at `(position, normal)`, about a sphere at the origin.
fn probes(poses: &[(Vec3, Vec3)]) -> Model {
    let channel = |&(position, normal): &(Vec3, Vec3)| {
        let points = vec![CoilPoint { position, weighted_normal: normal }];
        Channel { name: String::new(), kind: Kind::Magnetometer, position, normal, points, coil: None }
    };
    about_origin(Formula::Sarvas(Sarvas::new(&array(poses.iter().map(channel).collect()), Vec3::zeros())))
}

fn electrodes() -> Sensors {
    array(spiral_cap(80, 2.2).map(|unit| Channel::electrode("", unit * 0.09)).collect())
}

fn shells(layers: Layers) -> Model {
    about_origin(Formula::Shells(
        Shells::new(&electrodes().channels, &[ShellSet { center: Vec3::zeros(), layers }]).unwrap(),
    ))
}

fn dipoles(count: usize, farthest: f64) -> Vec<(Vec3, Vec3)> {
    let mut random = Random::new(7, Stream::Trial);
    (0..count)
        .map(|index| (random.direction() * farthest * index as f64 / (count - 1) as f64, random.direction()))
        .collect()
}

/// The largest relative error of a column, after taking out each column's mean if `referenced`.
fn worst_error(ours: &Matrix, truth: &Matrix, referenced: bool) -> f64 {
    let clean = |matrix: &Matrix, at: usize| {
        matrix.column(at).add_scalar(if referenced { -matrix.column(at).mean() } else { 0.0 })
    };
    (0..ours.ncols())
        .map(|at| (clean(ours, at) - clean(truth, at)).norm() / clean(truth, at).norm())
        .fold(0.0, f64::max)
}

/// The exact Legendre series: `V = Σ (2n + 1)/n · f_n/(4πσR²) · q·∇₀ (r₀ⁿ Pₙ(cos γ)) / Rⁿ⁻¹`.
fn exact_series(layers: &Layers, dipoles: &[(Vec3, Vec3)]) -> Matrix {
    let (sensors, radius) = (electrodes(), layers.outer_radius_mm() * MM);
    let gains: Vec<f64> = (1..=300).map(|degree| layers.series_gain(degree)).collect();
    Matrix::from_fn(sensors.len(), dipoles.len(), |channel, dipole| {
        let ((position, moment), outward) = (dipoles[dipole], sensors.channels[channel].position.normalize());
        let radial = position.try_normalize(0.0).unwrap_or(Vec3::z());
        let (cos, across) = (radial.dot(&outward), moment.dot(&(outward - radial * radial.dot(&outward))));
        let (mut before, mut legendre, mut slope, mut sum) = (1.0, cos, 1.0, 0.0);
        for (n, gain) in (1..).map(f64::from).zip(&gains) {
            sum += (2.0 * n + 1.0) / n
                * gain
                * (position.norm() / radius).powf(n - 1.0)
                * (n * legendre * moment.dot(&radial) + slope * across);
            slope = cos * slope + (n + 1.0) * legendre;
            (before, legendre) = (legendre, ((2.0 * n + 1.0) * cos * legendre - n * before) / (n + 1.0));
        }
        sum / (4.0 * PI * radius * radius)
    })
}

fn three_layers() -> Layers {
    Layers { radii_mm: vec![78.0, 84.0, 90.0], conductivities_s_m: vec![0.3, 0.006, 0.3] }
}

#[test]
fn the_radial_field_is_that_of_the_primary_current_alone() {
    let mut random = Random::new(1, Stream::Trial);
    for _ in 0..50 {
        let (normal, source, moment) = (random.direction(), random.direction() * 0.07, random.direction());
        let a = normal * 0.11 - source;
        let biot_savart = MAGNETIC * moment.cross(&a).dot(&normal) / a.norm().powi(3);
        let sarvas = probes(&[(normal * 0.11, normal)]).fields(&[(source, moment)])[0];
        assert!((sarvas - biot_savart).abs() < 1e-9 * biot_savart.abs());
    }
}

#[test]
fn the_field_outside_has_no_divergence_and_no_curl() {
    let (at, step) = (Vec3::new(0.03, -0.06, 0.09), 1e-5);
    let dipole = [(Vec3::new(0.02, -0.01, 0.05), Vec3::new(1.0, 2.0, -0.5))];
    let gradient = crate::core::math::Mat3::from_fn(|component, along| {
        let (normal, shift) = (Vec3::ith(component, 1.0), Vec3::ith(along, step));
        let field = probes(&[(at + shift, normal), (at - shift, normal)]).fields(&dipole);
        (field[0] - field[1]) / (2.0 * step)
    });
    assert!(gradient.trace().abs() < 1e-6 * gradient.amax());
    assert!((gradient - gradient.transpose()).amax() < 1e-6 * gradient.amax());
}

#[test]
fn radial_and_central_dipoles_are_silent() {
    let model = about_origin(Formula::Sarvas(Sarvas::new(&ArrayName::Neuromag306.centered(), Vec3::zeros())));
    let position = Vec3::new(0.01, 0.03, 0.05);
    let fields = model.fields(&[(position, position), (Vec3::zeros(), Vec3::x()), (position, Vec3::x())]);
    assert!(fields.columns(0, 2).amax() < 1e-14 * fields.amax());
}

#[test]
fn the_fast_form_is_within_half_a_per_cent_of_the_series_for_one_to_four_shells() {
    let two = Layers { radii_mm: vec![80.0, 90.0], conductivities_s_m: vec![0.33, 0.02] };
    for layers in
        [Layers { radii_mm: vec![90.0], conductivities_s_m: vec![0.33] }, two, three_layers(), Layers::usual(90.0)]
    {
        let dipoles = dipoles(40, layers.radii_mm[0].min(82.0) * 0.97 * MM);
        let error = worst_error(&shells(layers.clone()).fields(&dipoles), &exact_series(&layers, &dipoles), false);
        println!("{} shells: {:.2} %", layers.radii_mm.len(), 100.0 * error);
        assert!(error < 0.005);
    }
}

#[test]
fn shells_of_one_conductivity_are_one_sphere() {
    let layers = Layers { conductivities_s_m: vec![0.25; 3], ..three_layers() };
    assert!((1..50).all(|degree| (layers.series_gain(degree) - 4.0).abs() < 1e-12));
}

#[test]
fn the_potential_is_finite_and_continuous_across_every_shell() {
    let (model, outward) = (shells(three_layers()), Vec3::new(0.6, 0.0, 0.8));
    for radius in [0.078, 0.084, 0.09, 0.12] {
        let fields = model.fields(&[-1e-8, 1e-8].map(|step| (outward * (radius + step), Vec3::new(1.0, 2.0, 3.0))));
        assert!((fields.column(0) - fields.column(1)).norm() < 1e-4 * fields.norm());
    }
}

#[test]
fn boundary_elements_on_spheres_match_the_closed_forms() {
    let meshes = |level| [0.078, 0.084, 0.09].map(|radius| Mesh::sphere(level).moved(|unit| unit * radius));
    let dipoles = &dipoles(21, 0.065)[1..];
    let [coarse, fine] = [2, 3].map(|level| {
        let eeg = block_on(Bem::eeg(&meshes(level), [0.3, 0.006, 0.3], &electrodes(), &Inline)).unwrap();
        worst_error(&about_origin(Formula::Bem(eeg)).fields(dipoles), &exact_series(&three_layers(), dipoles), true)
    });
    println!("EEG, worst of 20: {:.1} % with 162 vertices a shell, {:.1} % with 642", 100.0 * coarse, 100.0 * fine);
    // Triangles of 12 mm across a 6 mm skull are coarse; what matters is that the error falls with their size.
    assert!(fine < 0.1 && fine < coarse / 2.5);

    // Near the centre the field itself vanishes, so a relative error means nothing there.
    let (sensors, tangential) = (
        ArrayName::Neuromag306.centered(),
        dipoles[5..].iter().map(|(at, any)| (*at, at.cross(any))).collect::<Vec<_>>(),
    );
    let meg = about_origin(Formula::Bem(block_on(Bem::meg(&meshes(3)[0], &sensors, &Inline)).unwrap()));
    let error = worst_error(
        &meg.fields(&tangential),
        &about_origin(Formula::Sarvas(Sarvas::new(&sensors, Vec3::zeros()))).fields(&tangential),
        false,
    );
    println!("MEG, worst of 15: {:.2} %", 100.0 * error);
    assert!(error < 0.02);
}

#[test]
fn two_meshes_extrapolated_come_near_the_exact_series() {
    use crate::core::anatomy::Surfaces;
    let shells = [0.078, 0.084, 0.09].map(|radius| Mesh::sphere(3).moved(|unit| unit * radius));
    let (conductivities, dipoles) = ([0.3, 0.006, 0.3], &dipoles(21, 0.065)[1..]);
    let boundary = block_on(Bem::eeg(&shells, conductivities, &electrodes(), &Inline)).unwrap();
    let surfaces = Surfaces::new(shells.to_vec(), None).unwrap();
    let coarse = Model::in_head(Formula::Bem(boundary), Modality::Eeg, &surfaces).readings(dipoles);
    let limit =
        block_on(super::reference::readings(&surfaces, conductivities, &electrodes(), dipoles, &coarse, &Inline))
            .unwrap();
    let error = worst_error(&limit, &exact_series(&three_layers(), dipoles), true);
    println!("EEG, worst of 20: {:.1} %", 100.0 * error);
    assert!(error < 0.02);
}
