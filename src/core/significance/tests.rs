//! On noise, each test must cry wolf about 5 times in 100; on a planted source, it must not miss.

use std::sync::Arc;

use super::*;
use crate::core::forward::Model;
use crate::core::inverse::Probes;
use crate::core::math::{Random, Stream, Vec3, gram, on_all_cores, product};
use crate::core::progress::unwatched;
use crate::core::recording::Prepared;
use crate::core::sensors::{ArrayName, Sensors};
use crate::core::signal::{BrainNoise, Products};
use crate::core::units::{NAM, UV};

const LENGTH: usize = 48;
const QUIET: std::ops::Range<usize> = 0..16;
const WINDOW: std::ops::Range<usize> = 16..LENGTH;

/// A cap over a brain whose background the analysis does not know, unless it is told the `covariance`.
struct Head {
    sensors: Sensors,
    mixing: Matrix,
    field: Matrix,
    plain: BrainPatterns,
    informed: BrainPatterns,
}

impl Head {
    fn new() -> Self {
        let sensors = ArrayName::Eeg1020.centered();
        let model = Arc::new(Model::sphere(&sensors, Vec3::zeros(), None).unwrap());
        let size = sensors.len();
        let mixing = BrainNoise::mixing(&model).unwrap() * NAM + Matrix::identity(size, size) * 0.2 * UV;
        let field = model.readings(&[(Vec3::new(-0.04, 0.0, 0.04), Vec3::new(0.0, 1.0, 0.5) * NAM)]);
        let data = Prepared::from_trials(&sensors, 100.0, 0.0, vec![mixing.clone()]).unwrap();
        let probes = Probes::new(model).unwrap();
        let patterns = |data: &Prepared| {
            BrainPatterns::new(Arc::new(probes.whitened(Arc::new(data.unscaled_whitener().unwrap()))), false).unwrap()
        };
        let (plain, informed) = (patterns(&data), patterns(&data.with_noise(gram(&mixing)).unwrap()));
        Self { sensors, mixing, field, plain, informed }
    }

    /// Noise that remembers `memory` of its last sample, and a source with this course, in nA·m.
    fn record(&self, random: &mut Random, length: usize, memory: f64, course: impl Fn(usize) -> f64) -> Matrix {
        let mut draws = random.normal_matrix(self.sensors.len(), length);
        for at in 1..length {
            draws.set_column(at, &(draws.column(at - 1) * memory + draws.column(at) * (1.0 - memory * memory).sqrt()));
        }
        product(&self.mixing, &draws) + &self.field * Matrix::from_fn(1, length, |_, at| course(at))
    }

    fn prepared(&self, trials: Vec<Matrix>) -> Prepared {
        Prepared::from_trials(&self.sensors, 100.0, 0.0, trials).unwrap()
    }
}

fn pulse(height: f64) -> impl Fn(usize) -> f64 {
    move |at| height * (-((at as f64 - 30.0) / 2.0).powi(2)).exp()
}

/// The share of `runs` with p < 0.05.
fn alarms(runs: u32, p_value: impl Fn(&mut Random) -> f64 + Sync) -> f64 {
    let all = on_all_cores(0..runs, |seed| p_value(&mut Random::new(seed, Stream::Trial)));
    all.iter().filter(|&&p_value| p_value < 0.05).count() as f64 / f64::from(runs)
}

/// `p_value` takes the source's strength. Of 600 runs, a true rate of 5 % leaves these bounds under once in 500 tries.
#[track_caller]
fn assert_calibrated(strength: f64, p_value: impl Fn(&mut Random, f64) -> f64 + Sync) {
    let rate = alarms(600, |random| p_value(random, 0.0));
    assert!((0.022..0.08).contains(&rate), "{rate} false alarms");
    let found = alarms(20, |random| p_value(random, strength));
    assert!(found >= 0.9, "{found} found");
}

#[test]
fn trials() {
    let head = Head::new();
    assert_calibrated(25.0, |random, strength| {
        // Some trials are far louder than others, as real ones are.
        let trial = |_| head.record(random, LENGTH, 0.7, pulse(strength)) * (0.5 * random.normal()).exp();
        let data = head.prepared((0..20).map(trial).collect());
        let bins = Bins::coarse(&data, &WINDOW, None);
        unwatched(async |progress| Response::of_trials(&data, &head.plain, bins, progress).await).unwrap().p_value()
    });
}

#[test]
fn an_average_with_or_without_a_baseline_and_of_any_colour() {
    let head = Head::new();
    for (quiet, memory) in [(Some(&QUIET), 0.0), (Some(&QUIET), 0.7), (Some(&QUIET), 0.98), (None, 0.7)] {
        assert_calibrated(200.0, |random, strength| {
            let data = head.prepared(vec![head.record(random, LENGTH, memory, pulse(strength))]);
            let bins = Bins::coarse(&data, &WINDOW, quiet);
            unwatched(async |progress| Response::of_average(&data, &head.plain, bins, progress).await)
                .unwrap()
                .p_value()
        });
    }
}

#[test]
fn known_noise() {
    let head = Head::new();
    for memory in [0.0, 0.9] {
        assert_calibrated(80.0, |random, strength| {
            let data = head.prepared(vec![head.record(random, LENGTH, memory, pulse(strength))]);
            Response::of_known_noise(&data, &head.informed, Bins::fine(&data, &WINDOW), false).unwrap().p_value()
        });
    }
}

#[test]
fn a_change_of_power() {
    let head = Head::new();
    assert_calibrated(30.0, |random, strength| {
        let mut changes = PowerChanges::new(&head.plain);
        for _ in 0..20 {
            let phase = 10.0 * random.uniform();
            let [active, control] = [strength, 0.0].map(|strength| {
                [product(&head.plain.rows, &head.record(random, 16, 0.7, |at| strength * (at as f64 + phase).sin()))]
            });
            changes.add([&active, &control]);
        }
        unwatched(async |progress| changes.p_value(0.0, progress).await).unwrap()
    });
}

#[test]
fn ongoing_activity() {
    let head = Head::new();
    let p_value = |random: &mut Random, strength: f64, patterns, background| {
        let samples = head.record(random, 600, 0.7, |at| strength * (at as f64).sin());
        dominance(patterns, &Products { mean: gram(&samples) / 600.0, n_samples: 600 }, None, background).unwrap()
    };
    assert_calibrated(20.0, |random, strength| p_value(random, strength, &head.informed, Background::White));
    // No test can be exact for every background, so this one only has to stay under the rate.
    assert!(alarms(100, |random| p_value(random, 0.0, &head.plain, Background::Unknown)) <= 0.05);
    assert!(alarms(10, |random| p_value(random, 300.0, &head.plain, Background::Unknown)) == 1.0);
}
