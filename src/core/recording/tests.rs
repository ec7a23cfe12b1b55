use std::sync::Arc;

use pollster::block_on;

use super::*;
use crate::core::math::{Matrix, Random, Stream, Vector, gram};
use crate::core::progress::Unwatched;
use crate::core::sensors::{ArrayName, Kind};
use crate::core::signal::{Clock, Projector, SensorNoise};

fn recording(noise: impl Fn(&Vector) -> Matrix) -> Prepared {
    let sensors = Arc::new(ArrayName::Neuromag306.centered());
    let noise = Arc::new(noise(&SensorNoise::default().levels(&sensors)));
    Prepared::new(sensors, Clock { sfreq_hz: 1.0, start: 0.0, n_samples: 1 }, Matrix::zeros(306, 1), noise)
}

fn mixed(levels: &Vector, rank: usize) -> Matrix {
    gram(&(Matrix::from_diagonal(levels) * Random::new(1, Stream::Trial).normal_matrix(306, rank)))
}

#[test]
fn projectors_and_bad_channels_each_cost_a_rank_and_the_rest_is_white() {
    let mut recording = recording(|levels| mixed(levels, 900));
    let magnetometers = recording.sensors.of_kind(Kind::Magnetometer);
    let names: Vec<String> = magnetometers.iter().map(|&at| recording.sensors.channels[at].name.clone()).collect();
    let projector = Projector { pattern: vec![1.0; names.len()], names, ..Projector::default() };
    recording.mixing.projectors = vec![projector.clone(), projector];
    recording.mixing.good.drain(..3);
    let recording = recording.projected(None).unwrap();

    let whitener = recording.unscaled_whitener().unwrap().matrix;
    assert_eq!(whitener.nrows(), 306 - 3 - 1);
    assert!(
        (&whitener * &*recording.noise.covariance * whitener.transpose() - Matrix::identity(302, 302)).amax() < 1e-9
    );
    let uniform = Vector::from_fn(306, |at, _| if magnetometers.contains(&at) { 1e-12 } else { 0.0 });
    assert!((&whitener * uniform).amax() < 1e-9);
    assert_eq!(whitener.columns(0, 3).amax(), 0.0);
}

#[test]
fn a_low_rank_covariance_stored_as_f32_keeps_its_rank() {
    let recording = recording(|levels| mixed(levels, 70).map(|value| f64::from(value as f32)));
    assert_eq!(recording.unscaled_whitener().unwrap().rank(), 70);
}

const CLOCK: Clock = Clock { sfreq_hz: 1000.0, start: 0.0, n_samples: 400 };

/// 21 electrodes with offsets, in volts.
fn samples() -> Matrix {
    let mut random = Random::new(5, Stream::Trial);
    (random.normal_matrix(21, 400) + random.normal_matrix(21, 1) * Matrix::repeat(1, 400, 9.0)) * 1e-6
}

fn load(condition: Condition, selection: &Selection) -> crate::core::error::Result<Prepared> {
    let channels = ArrayName::Eeg1020.on_template().channels.iter().map(StoredChannel::from_built_in).collect();
    let mut events = condition.known_annotations().to_vec();
    events.extend([0, 100, 200, 300].map(|sample| Event::new(sample, 0, "go")));
    block_on(selection.load(
        &Recording::new(Info { channels, ..Info::default() }, vec![condition]),
        &events,
        None,
        &Unwatched,
    ))
}

fn around_events() -> Selection {
    Selection { epochs: Some(Epochs { event: "go".into(), span_ms: [0.0, 99.0] }), ..Selection::default() }
}

fn stored_trials(whole: &Matrix) -> Condition {
    let trial = |at: usize| Arc::new(whole.columns(100 * at, 100).into_owned()) as Arc<dyn Samples>;
    Condition::trials("go".into(), Clock { n_samples: 100, ..CLOCK }, (0..4).map(trial).collect())
}

#[test]
fn the_covariance_of_trials_is_that_of_all_their_samples_each_without_its_own_baseline() {
    let whole = samples();
    let mut joined = Matrix::zeros(21, 4 * 60);
    for trial in 0..4 {
        let baseline = whole.columns(100 * trial, 20).column_mean() * Matrix::repeat(1, 60, 1.0);
        joined.columns_mut(60 * trial, 60).copy_from(&(whole.columns(100 * trial + 40, 60) - baseline));
    }
    let expected = &joined * joined.transpose() / 240.0;
    let cut = load(Condition::continuous(CLOCK, whole.clone(), vec![]), &around_events());
    for data in [cut, load(stored_trials(&whole), &Selection::default())] {
        let data = data.unwrap().without_baseline([0.0, 19.0]).unwrap();
        let found = block_on(data.products("", &(40..100), &Unwatched)).unwrap();
        assert_eq!((found.n_samples, data.averaging.count), (240, 4));
        assert!((found.mean - &expected).amax() < 1e-12 * expected.amax());
    }
    let averaged = load(stored_trials(&whole), &Selection { average_first: true, ..Selection::default() }).unwrap();
    assert_eq!(block_on(averaged.products("", &(40..100), &Unwatched)).unwrap().n_samples, 60);
}

#[test]
fn stored_trials_give_the_same_noise_as_trials_cut_from_a_recording() {
    let noise_window_ms = Some([0.0, 49.0]);
    let cut = load(Condition::continuous(CLOCK, samples(), vec![]), &Selection { noise_window_ms, ..around_events() });
    let stored = load(stored_trials(&samples()), &Selection { noise_window_ms, ..Selection::default() });
    let (cut, stored) = (cut.unwrap(), stored.unwrap());
    assert_eq!((&cut.noise.covariance, cut.noise.scale), (&stored.noise.covariance, 0.5));
    let first = Selection { noise_window_ms, average_first: true, ..Selection::default() };
    let of_average = load(stored_trials(&samples()), &first).unwrap();
    assert_eq!(
        (&of_average.noise.covariance, of_average.noise.scale, of_average.n_trials()),
        (&stored.noise.covariance, 0.5, 4)
    );
    assert!((stored.noise.covariance.diagonal().mean() / 1e-12 - 1.0).abs() < 0.1);
}

#[test]
fn a_channel_with_nan_in_one_trial_is_left_out_and_spoils_no_covariance() {
    let mut whole = samples();
    whole[(3, 250)] = f64::NAN;
    let data = load(stored_trials(&whole), &Selection::default()).unwrap();
    assert!(!data.mixing.good.contains(&3));
    assert!(block_on(data.products("", &(0..100), &Unwatched)).unwrap().mean.iter().all(|value| value.is_finite()));
}

#[test]
fn what_is_in_a_bad_span_changes_no_mean_and_no_covariance() {
    let mut spoilt = samples();
    spoilt.columns_mut(120, 30).add_scalar_mut(1e-3);
    spoilt.columns_mut(399, 1).add_scalar_mut(1e-3);
    spoilt[(4, 130)] = f64::NAN;
    let span = Selection { span_ms: Some([50.0, 399.0]), ..Selection::default() };
    let filtered = |plain: &Selection| Selection { band_hz: Some([5.0, 100.0]), ..plain.clone() };
    for selection in [filtered(&span), filtered(&around_events()), span, around_events()] {
        let selection =
            Selection { bad_spans_ms: vec![[399.0, 399.0]], noise_window_ms: Some([0.0, 130.0]), ..selection };
        let [clean, spoilt] = [samples(), spoilt.clone()].map(|whole| {
            let data =
                load(Condition::continuous(CLOCK, whole, vec![Event::new(120, 30, "BAD_move")]), &selection).unwrap();
            let data = data.without_baseline([0.0, 399.0]).unwrap();
            (
                block_on(data.products("", &(0..data.clock.n_samples), &Unwatched)).unwrap().mean,
                data.noise.covariance,
                data.notes.to_vec(),
            )
        });
        assert_eq!(clean, spoilt);
        assert!(clean.2[0].to_lowercase().contains("bad span"));
    }
    let all_bad = Selection { bad_spans_ms: vec![[0.0, 399.0]], ..around_events() };
    let refusal = load(Condition::continuous(CLOCK, samples(), vec![]), &all_bad).err().unwrap();
    assert!(refusal.to_string().contains("touches a bad span"));
}

#[test]
fn own_arrays_take_their_own_noise_and_must_be_in_teslas() {
    let sensors = ArrayName::Neuromag306.centered();
    let of_size = |size: f64| Prepared::from_trials(&sensors, 1000.0, 0.0, vec![Matrix::repeat(306, 9, size)]);
    assert!(of_size(-50.0).err().unwrap().to_string().contains("teslas"));
    let data = of_size(5e-14).unwrap();
    let noise = mixed(&SensorNoise::default().levels(&sensors), 900);
    let whitener = data.clone().with_noise(noise.clone()).unwrap().whitener().unwrap();
    assert!((&whitener * &noise * whitener.transpose() - Matrix::identity(306, 306)).amax() < 1e-9);
    for wrong in [noise.upper_triangle(), -&noise, &noise * f64::NAN, Matrix::identity(3, 3)] {
        assert!(data.clone().with_noise(wrong).is_err());
    }
}

#[test]
fn one_good_channels_offset_is_noticed_in_either_kind_of_sensor() {
    let sensors = ArrayName::Neuromag306.centered();
    let levels = SensorNoise::default().levels(&sensors);
    let noise = Matrix::from_diagonal(&levels) * Random::new(1, Stream::Trial).normal_matrix(306, 200);
    let all = Vec::from_iter(0..306);
    assert!(!screening::has_offsets(&sensors, &noise, &all));
    for channel in sensors.kinds().into_iter().map(|kind| sensors.of_kind(kind)[0]) {
        let mut data = noise.clone();
        data.row_mut(channel).add_scalar_mut(-50.0 * levels[channel]);
        assert!(screening::has_offsets(&sensors, &data, &all));
        assert!(!screening::has_offsets(&sensors, &data, &all[channel + 1..]));
    }
}
