//! Tells the eyes and the heart from the brain, by a component's time course and by where its pattern peaks.

use super::Role;
use super::excerpt::Excerpt;
use crate::core::math::{Vec3, stats};
use crate::core::sensors::{Channel, Kind};

/// A component that follows an EOG or ECG channel this closely is what that channel measures.
const WITNESSED: f64 = 0.6;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Verdict {
    Eyes,
    Heart,
    /// It looks like one of those, but comes with the events, so it may be the response itself.
    Doubtful,
    Other,
}

fn kurtosis(course: &[f64]) -> f64 {
    stats::mean(&course.iter().map(|value| value.powi(4)).collect::<Vec<_>>())
}

/// How much of the course is left after 20 ms.
fn slowness(course: &[f64], sfreq_hz: f64) -> f64 {
    let lag = ((0.02 * sfreq_hz).round() as usize).clamp(1, course.len() - 1);
    stats::correlation(&course[lag..], &course[..course.len() - lag])
}

/// Whether the channel is in the front fifth of the array, or for MEG, whose eyes show at the temples, in its front third.
fn is_frontal(channel: usize, excerpt: &Excerpt) -> bool {
    let channels = &excerpt.sensors.channels;
    let is_electrode = |sensor: &Channel| sensor.kind == Kind::Electrode;
    let alike = channels.iter().filter(|sensor| is_electrode(sensor) == is_electrode(&channels[channel]));
    let (low, high) = alike.fold((Vec3::repeat(f64::MAX), Vec3::repeat(f64::MIN)), |(low, high), sensor| {
        (low.inf(&sensor.position), high.sup(&sensor.position))
    });
    let place = (channels[channel].position - low).component_div(&(high - low));
    place.y > if is_electrode(&channels[channel]) { 0.8 } else { 0.67 } && place.z < 0.6
}

/// Whether its peaks come at an even pace of 40 to 150 a minute.
fn beats(course: &[f64], excerpt: &Excerpt) -> bool {
    let sizes: Vec<f64> = course.iter().map(|value| value.abs()).collect();
    // Noise passes a low threshold as soon as it may again, which would look like an even pace.
    let threshold = (0.6 * stats::quantile(&sizes, 0.995)).max(3.0 * stats::robust_deviation(course));
    let mut intervals = vec![];
    // The filter rings at both ends of each epoch, which would look like an even pace too.
    let margin = (0.08 * excerpt.sfreq_hz) as usize;
    for stretch in &excerpt.stretches {
        let mut last = None;
        for sample in
            (stretch.start + margin..stretch.end.saturating_sub(margin)).filter(|&sample| sizes[sample] > threshold)
        {
            let since = last.map(|last: usize| (sample - last) as f64 / excerpt.sfreq_hz);
            if since.is_none_or(|seconds| seconds > 0.33) {
                intervals.extend(since);
                last = Some(sample);
            }
        }
    }
    let usual = stats::median(&intervals);
    let even = intervals.iter().filter(|&&interval| (interval / usual - 1.0).abs() < 0.2).count();
    (0.4..1.5).contains(&usual) && even >= 8 && even as f64 > 0.7 * intervals.len() as f64
}

/// The course's size, less its usual size.
fn swings(course: &[f64]) -> Vec<f64> {
    let sizes: Vec<f64> = course.iter().map(|value| value.abs()).collect();
    let usual = stats::mean(&sizes);
    sizes.iter().map(|size| size - usual).collect()
}

/// Whether, after some kind of event, more than this `share` of its power survives averaging.
fn is_locked(course: &[f64], excerpt: &Excerpt, share: f64) -> bool {
    let length = (0.6 * excerpt.sfreq_hz) as usize;
    excerpt.onsets.values().filter(|onsets| onsets.len() >= 5).any(|onsets| {
        let mut sums = vec![0.0; length];
        let mut power = 0.0;
        for &onset in onsets {
            let end =
                excerpt.stretches.iter().find(|stretch| stretch.contains(&onset)).map_or(onset, |stretch| stretch.end);
            for (sum, value) in sums.iter_mut().zip(&course[onset..end]) {
                *sum += value;
                power += value * value;
            }
        }
        let count = onsets.len() as f64;
        sums.iter().map(|sum| sum * sum).sum::<f64>() / count > power * (share + 1.5 / count)
    })
}

impl Verdict {
    /// `course` has a power of 1, and the pattern is strongest at the channel `peak`.
    pub fn on(course: &[f64], peak: usize, excerpt: &Excerpt) -> Self {
        let follows = |is_witness: fn(&Role) -> bool| {
            let witnesses = excerpt.witnesses.iter().filter(|(role, _)| is_witness(role));
            witnesses.map(|(_, samples)| stats::correlation(course, samples).abs()).any(|alike| alike > WITNESSED)
        };
        let is_spiky = kurtosis(course) > 6.0;
        let is_slow = slowness(course, excerpt.sfreq_hz) > 0.7;
        let is_frontal = is_frontal(peak, excerpt);
        // An EOG electrode also picks up the brain, so its word counts only for a pattern near the eyes.
        let guess = match () {
            () if follows(|role| matches!(role, Role::Ecg)) => return Self::Heart,
            () if is_frontal && follows(|role| matches!(role, Role::Eog)) => return Self::Eyes,
            () if is_frontal && is_spiky && is_slow => Self::Eyes,
            () if is_spiky && !is_slow && beats(course, excerpt) => Self::Heart,
            () => return Self::Other,
        };
        // People do tend to blink after a stimulus, but their hearts keep their own time.
        let is_doubtful = match guess {
            Self::Eyes => is_locked(course, excerpt, 0.25),
            // Bursts of a rhythm come at the events' own even pace, each with another phase.
            _ => is_locked(course, excerpt, 0.05) || is_locked(&swings(course), excerpt, 0.05),
        };
        if is_doubtful { Self::Doubtful } else { guess }
    }

    pub fn is_unwanted(self) -> bool {
        matches!(self, Self::Eyes | Self::Heart)
    }

    pub fn label(self) -> Option<&'static str> {
        match self {
            Self::Eyes => Some("eyes"),
            Self::Heart => Some("heart"),
            Self::Doubtful => Some("follows the events"),
            Self::Other => None,
        }
    }
}
