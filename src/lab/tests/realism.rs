//! The flaws that a simulation can have, and the score that a miss cannot hide from.

use pollster::block_on;

use super::methods::{burst, on_template};
use crate::core::forward::{Head, Space};
use crate::core::inverse::Quantity;
use crate::core::math::{Matrix, stats};
use crate::core::sensors::ArrayName;
use crate::core::signal::BrainNoise;
use crate::core::units::from_mm;
use crate::lab::host::Inline;
use crate::lab::scenario::Simulation;
use crate::lab::scores::{LOST_MM, Scores};
use crate::lab::{Lab, Solution};
use crate::testing::test;

#[test]
fn a_head_that_is_shifted_reads_as_a_sphere_and_a_source_that_are_moved() {
    let lab = Lab::new(Inline);
    let shifted = Simulation { head_shift_mm: [3.0, -4.0, 2.0], ..Simulation::default() };
    let mut moved = Simulation { head: Head::sphere([3.0, -4.0, 2.0]), ..Simulation::default() };
    moved.sources[0].position_mm = [-42.0, 6.0, 37.0];
    let [shifted, moved, plain] = [shifted, moved, Simulation::default()]
        .map(|simulation| Matrix::clone(&block_on(lab.simulate(&simulation, 1)).unwrap().data));
    assert!((&shifted - &moved).norm() < 1e-9 * (shifted - plain).norm());
}

#[test]
fn kept_trials_have_the_same_average_and_measured_noise_is_white_in_both() {
    let lab = Lab::new(Inline);
    let mut scenario =
        on_template(ArrayName::Eeg1020, Space::FIT_GUESSES, vec![burst([-40.0, 0.0, 80.0], 10.0, 300.0)]);
    scenario.simulation.brain_noise = Some(BrainNoise { measured: true, memory_ms: 0.0, ..BrainNoise::default() });
    scenario.simulation.trials = 9;
    scenario.simulation.snr = Some(2.0);
    scenario.analysis.window_ms = Some([-400.0, 0.0]);
    let averaged = block_on(lab.simulated_problem(&scenario)).unwrap();
    scenario.simulation.keep_trials = true;
    let kept = block_on(lab.simulated_problem(&scenario)).unwrap();
    assert!((&*kept.recording.data - &*averaged.recording.data).norm() < 1e-12 * kept.recording.data.norm());

    let of_trials = block_on(kept.covariance()).unwrap();
    assert_eq!(of_trials.n_samples, 9 * 401);
    for covariance in [of_trials, kept.average_covariance().unwrap(), averaged.average_covariance().unwrap()] {
        let values = covariance.eigen.values.as_slice();
        assert!((stats::mean(values) - 1.0).abs() < 0.06 && values[0] < 1.7, "{values:?}");
    }
}

#[test]
fn one_peak_cannot_stand_for_two_sources() {
    let lab = Lab::new(Inline);
    let sources = vec![burst([-40.0, 0.0, 70.0], 10.0, 300.0), burst([-20.0, 0.0, 70.0], 17.0, 300.0)];
    let problem =
        block_on(lab.simulated_problem(&on_template(ArrayName::Eeg1020, Space::Brain { step_mm: 10.0 }, sources)))
            .unwrap();
    let space = &problem.scanner.space;
    let scores = |peaks_mm: &[[f64; 3]]| {
        let mut values = vec![0.0; space.len()];
        peaks_mm.iter().for_each(|&peak| values[space.nearest(&from_mm(peak))] = 1.0);
        let weights = |_| crate::core::inverse::Weights::new(Matrix::zeros(3, 21));
        let scores = Scores::of(
            &problem,
            &Solution::new(&problem, Quantity::POWER, values, weights).unwrap(),
            &problem.recording.origin.truth,
        )
        .unwrap();
        [scores.error_mm, scores.matched_error_mm]
    };
    assert_eq!(scores(&[[-30.0, 0.0, 70.0]]), [10.0, LOST_MM]);
    assert_eq!(scores(&[[-30.0, 0.0, 70.0], [40.0, 0.0, 70.0]])[0], 10.0);
    assert!(scores(&[[-30.0, 0.0, 70.0], [40.0, 0.0, 70.0]])[1] >= 60.0);
    assert_eq!(scores(&[[-20.0, 0.0, 70.0], [-40.0, 0.0, 70.0]]), [0.0; 2]);
}
