//! Champagne against its own cost, a closed form, and known sources.

use std::cell::RefCell;

use pollster::block_on;

use super::methods::{burst, on_template};
use crate::core::forward::Space;
use crate::core::inverse::Method;
use crate::core::inverse::methods::champagne::Belief;
use crate::core::math::{Mat3, Matrix, Random, Stream, Vec3, stats};
use crate::core::sensors::ArrayName;
use crate::core::units::{from_mm, to_mm};
use crate::lab::host::Inline;
use crate::lab::scenario::Source;
use crate::lab::scores::Scores;
use crate::lab::{Lab, Solution};
use crate::testing::test;

fn belief(leads: Matrix, n_directions: usize) -> Belief {
    let count = leads.ncols() / n_directions;
    let start = Mat3::from_diagonal(&Vec3::from_fn(|axis, _| f64::from(axis < n_directions)));
    Belief { points: (0..count).collect(), variances: vec![start; count], leads }
}

#[test]
fn no_step_raises_the_cost() {
    for seed in 0..12 {
        let mut random = Random::new(seed, Stream::Trial);
        let signal = random.normal_matrix(10, 2) * 4.0;
        let mut belief = belief(random.normal_matrix(10, 18), 1 + seed as usize % 3);
        let cost = |belief: &Belief| {
            let covariance = belief.covariance();
            covariance.determinant().ln() + signal.dot(&(covariance.try_inverse().unwrap() * &signal))
        };
        let first = cost(&belief);
        for _ in 0..40 {
            let before = cost(&belief);
            belief.step(&signal).unwrap();
            assert!(cost(&belief) < before + 1e-7, "seed {seed}");
        }
        assert!(cost(&belief) < first - 1.0);
    }
}

#[test]
fn a_source_with_a_sensor_of_its_own_gets_the_power_that_is_not_noise() {
    let mut belief = belief(Matrix::identity(3, 3) * 2.0, 1);
    (0..200).for_each(|_| belief.step(&Matrix::from_column_slice(3, 1, &[5.0, 2.0, 0.5])).unwrap());
    for (variance, expected) in belief.variances.iter().zip([24.0 / 4.0, 3.0 / 4.0, 0.0]) {
        assert!((variance.trace() - expected).abs() < 1e-6);
    }
}

#[test]
fn it_parts_a_coherent_pair_with_meg_and_eeg_on_a_grid_and_on_the_cortex() {
    for sensors in [ArrayName::Ctf151, ArrayName::Eeg1010] {
        let lab = Lab::new(Inline);
        let cortex = block_on(lab.cortex()).unwrap();
        let source = |near_mm| {
            let vertex = cortex.nearest(&from_mm(near_mm));
            Source {
                orientation: cortex.normals[vertex].into(),
                ..burst(to_mm(&cortex.white.vertices[vertex]), 10.0, 300.0)
            }
        };
        for space in [Space::Brain { step_mm: 7.0 }, Space::Cortex { fine: false }] {
            let mut scenario =
                on_template(sensors, space, vec![source([-42.0, 3.0, 78.0]), source([38.0, -22.0, 72.0])]);
            scenario.simulation.snr = Some(3.0);
            let problem = block_on(lab.simulated_problem(&scenario)).unwrap();
            let map = block_on(lab.estimate(&problem, &Method::named("champagne").unwrap())).unwrap();
            let scores = Scores::of(&problem, &map, &problem.recording.origin.truth).unwrap();
            assert!(
                scores.matched_error_mm < 10.0 && scores.correlation > 0.95,
                "{sensors:?} {space:?}: {:?}",
                scores.named()
            );
        }
    }
}

#[test]
fn its_drafts_sharpen_and_noise_alone_gives_a_finite_map() {
    let lab = Lab::new(Inline);
    let method = Method::named("champagne").unwrap();
    let lit = |map: &Solution| map.values.iter().filter(|&&value| value > 0.0).count();
    let mut scenario =
        on_template(ArrayName::Ctf151, Space::Brain { step_mm: 8.0 }, vec![burst([-41.0, 2.0, 77.0], 10.0, 300.0)]);
    let drafts = RefCell::new(vec![]);
    let problem = block_on(lab.simulated_problem(&scenario)).unwrap();
    block_on(lab.draft(&problem, &method, &|draft| drafts.borrow_mut().push(lit(&draft)))).unwrap();
    let last = lit(&block_on(lab.estimate(&problem, &method)).unwrap());
    assert!(drafts.borrow().len() > 3 && drafts.borrow()[0] > 5 * last, "{drafts:?}, then {last}");

    scenario.simulation.sources.clear();
    let map = block_on(lab.estimate(&block_on(lab.simulated_problem(&scenario)).unwrap(), &method)).unwrap();
    assert!(map.values.iter().all(|value| value.is_finite()) && stats::peak(&map.values) < 1.0);
}
