//! The template head, and sphere models against boundary elements. `-- --nocapture` prints the figures in the docs.

use pollster::block_on;

use crate::core::anatomy::Interior;
use crate::core::forward::{Formula, Head, MEG_FALLOFF, Model, Sarvas, Space, Tissues, meg_origins};
use crate::core::math::{Matrix, Random, Stream, Vec3, stats};
use crate::core::recording::Selection;
use crate::core::sensors::{ArrayName, Modality, Sensors};
use crate::lab::Lab;
use crate::lab::fast::dipoles::fit;
use crate::lab::host::Inline;
use crate::lab::scenario::Analysis;
use crate::testing::real_recording;
use crate::testing::test;

const HELMETS: [ArrayName; 4] = [ArrayName::Neuromag306, ArrayName::Ctf151, ArrayName::Ctf275, ArrayName::Kriss152];

fn boundary() -> Head {
    Head::BoundaryElements(Tissues::default())
}

/// Every tenth point of the coarse cortex, along its normal.
fn cortical_dipoles(lab: &Lab, model: &crate::lab::cache::Shared<Model>) -> Vec<(Vec3, Vec3)> {
    let space = block_on(lab.space(&Space::Cortex { fine: false }, model, None)).unwrap();
    space.points.iter().copied().zip(space.normals.clone().unwrap()).step_by(10).collect()
}

/// In per cent, with channels in units of their usual noise.
fn median_error(sensors: &Sensors, ours: &Matrix, truth: &Matrix) -> f64 {
    let levels = crate::core::signal::SensorNoise::default().levels(sensors);
    let clean = |matrix: &Matrix, at: usize| matrix.column(at).component_div(&levels);
    stats::median(
        &(0..ours.ncols())
            .map(|at| 100.0 * (clean(ours, at) - clean(truth, at)).norm() / clean(truth, at).norm())
            .collect::<Vec<_>>(),
    )
}

#[test]
fn no_coil_is_inside_the_scalp_and_electrodes_are_on_it() {
    let skin = block_on(Lab::new(Inline).template()).unwrap().skin.clone();
    let grown = Interior::new(skin.shrunk(-0.005));
    for name in HELMETS.into_iter().chain([ArrayName::Magnes37]) {
        assert!(
            name.on_template()
                .channels
                .iter()
                .flat_map(|coil| &coil.points)
                .all(|point| !grown.contains(&point.position)),
            "{name:?}"
        );
    }
    for (name, count) in
        [(ArrayName::Eeg1020, 21), (ArrayName::Eeg1010, 64), (ArrayName::Eeg1005, 335), (ArrayName::Eeg256, 256)]
    {
        let cap = name.on_template().channels;
        let on_skin =
            |at: &Vec3| skin.nearest(at).iter().map(|&(vertex, weight)| skin.vertices[vertex] * weight).sum::<Vec3>();
        assert!(
            cap.len() == count
                && cap.iter().all(|electrode| (on_skin(&electrode.position) - electrode.position).norm() < 2e-4),
            "{name:?}"
        );
    }
}

#[test]
fn the_cortex_has_its_two_sizes_and_outward_normals() {
    let lab = Lab::new(Inline);
    let head = Head::FittedSphere(Tissues::default());
    let model = block_on(lab.model(&lab.sensors(ArrayName::Ctf151, &head).unwrap(), &head, None)).unwrap();
    for (fine, count) in [(false, 5124), (true, 20_484)] {
        let space = block_on(lab.space(&Space::Cortex { fine }, &model, None)).unwrap();
        assert_eq!(space.len(), count);
        assert!((0..count).all(|point| (5..=6).contains(&space.closest_neighbours(point).len())));
    }
    assert!(block_on(lab.cortex()).unwrap().white.volume() > 5e-4);
}

#[test]
fn for_meg_overlapping_spheres_have_at_most_four_fifths_of_one_spheres_error() {
    let lab = Lab::new(Inline);
    for name in HELMETS {
        let sensors = lab.sensors(name, &boundary()).unwrap();
        let model = |head: Head| block_on(lab.model(&sensors, &head, None)).unwrap();
        let dipoles = cortical_dipoles(&lab, &model(boundary()));
        let truth = model(boundary()).fields(&dipoles);
        let error = |model: &Model| median_error(&sensors, &model.fields(&dipoles), &truth);
        let [single, overlapping] =
            [Head::FittedSphere, Head::OverlappingSpheres].map(|kind| error(&model(kind(Tissues::default()))));
        println!(
            "{name:?}: one sphere {single:.1} %, overlapping {overlapping:.1} %, ratio {:.2}",
            overlapping / single
        );
        assert!(overlapping <= 0.8 * single);

        if name == ArrayName::Ctf151 {
            let surfaces = block_on(lab.template()).unwrap().surfaces.clone();
            let with_falloff = |falloff| {
                let formula =
                    Sarvas::overlapping(&sensors, surfaces.center, &meg_origins(&surfaces, &sensors.channels, falloff));
                error(&Model::in_head(Formula::Sarvas(formula), Modality::Meg, &surfaces))
            };
            let others = [-1, -2, -3, -4].map(with_falloff);
            println!("  residuals weighted by 1/d to 1/d⁴: {others:.1?}");
            assert!(others.iter().all(|&other| with_falloff(MEG_FALLOFF) <= other));
        }
    }
}

#[test]
fn on_a_real_head_overlapping_spheres_at_least_halve_the_localisation_error() {
    let Some(files) = real_recording(&["audvis-ave.fif.gz", "audvis-bem.fif", "audvis-trans.fif"]) else { return };
    let lab = Lab::new(Inline);
    let recording =
        block_on(lab.load(&files.recording, &Selection { channels: Some(Modality::Eeg), ..Selection::default() }))
            .unwrap();
    let surfaces = files.anatomy.surfaces.as_ref().unwrap();
    let (deep_enough, mut random) = (Interior::new(surfaces.inner_skull().shrunk(0.01)), Random::new(1, Stream::Trial));
    // The upper head, which the cap covers.
    let places = std::iter::repeat_with(|| {
        (
            surfaces.center + random.direction() * (0.02 + 0.05 * f64::from(random.seed()) / f64::from(u32::MAX)),
            random.direction(),
        )
    });
    let dipoles: Vec<_> =
        places.filter(|(place, _)| place.z > surfaces.center.z && deep_enough.contains(place)).take(100).collect();
    let fields = block_on(lab.model(&recording.sensors, &boundary(), Some(&files.anatomy))).unwrap().fields(&dipoles);

    let [single, overlapping] = [Head::FittedSphere, Head::OverlappingSpheres].map(|kind| {
        let analysis = Analysis { space: Space::FIT_GUESSES, ..Analysis::default() };
        let problem = block_on(lab.problem(&recording, &files.anatomy, &analysis, &kind(Tissues::default()))).unwrap();
        let whitened = problem.whitener.apply(&fields);
        let miss = |at: usize| {
            (block_on(fit(&problem, &whitened.column(at).into_owned())).unwrap().position - dipoles[at].0).norm() * 1e3
        };
        stats::mean(&(0..dipoles.len()).map(miss).collect::<Vec<_>>())
    });
    println!("mean localisation error: one sphere {single:.1} mm, overlapping {overlapping:.1} mm");
    assert!(overlapping <= single / 2.0);
}
