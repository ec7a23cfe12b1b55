//! The coupling between some places, beside how much of each the filter reads at the others.

use super::virtual_sensors::VirtualSensors;
use super::{Explored, Explorer, Labels, Table};
use crate::core::error::{Error, Result};
use crate::core::math::{Matrix, Vector, stats};
use crate::core::signal::Rhythm;
use crate::core::signal::coupling::Coupling;
use crate::core::signal::granger::Pasts;
use crate::lab::scenario::Place;

/// One segment is coherent with anything.
const LEAST_SEGMENTS: usize = 4;
/// Data without trials are cut into this many, if each can still hold three cycles.
const USUAL_SEGMENTS: usize = 12;
const LEAKY: f64 = 0.3;

impl Explorer<'_> {
    /// What a source at the row's place adds at the column's, over what the same source at that place itself would.
    /// `None` if one of the places is a sensor.
    fn leakage(&self, virtual_sensors: &VirtualSensors) -> Option<Matrix> {
        let field =
            |dipoles: &[_]| (!dipoles.is_empty()).then(|| self.problem.scanner.model.fields(dipoles).column_sum());
        let fields: Vec<Vector> =
            virtual_sensors.each.iter().map(|sensor| field(&sensor.dipoles)).collect::<Option<_>>()?;
        let passed = |from: usize, to: usize| virtual_sensors.each[to].weights.dot(&fields[from]).abs();
        Some(Matrix::from_fn(fields.len(), fields.len(), |from, to| stats::ratio(passed(from, to), passed(to, to))))
    }

    pub(super) async fn network(&self, places: &[Place], frequencies_hz: [f64; 2], order: usize) -> Result<Explored> {
        let data = &self.problem.recording;
        let (sfreq_hz, window) = (data.clock.sfreq_hz, &self.problem.times.window);
        let band = Rhythm::of(frequencies_hz);
        let run = data.band_meter(&band, window, None)?.multitaper.length();
        let cycles = |count: f64| (count * sfreq_hz / frequencies_hz[0]).ceil() as usize;
        let usable = data.usable(window).count();
        let part = (usable / LEAST_SEGMENTS).clamp(cycles(2.0), cycles(3.0)).max(usable / USUAL_SEGMENTS);
        let meter = band.meter(sfreq_hz, if data.has_trials() { run } else { run.min(part) }, "window_ms", "window")?;
        let length = meter.multitaper.length();
        let segments = data.segments(window, length);
        let count = segments.len() * data.n_trials();
        if count < LEAST_SEGMENTS {
            let message = format!(
                "Coupling is what stays the same over trials or segments, and these data give only {count}. Use single trials, a longer window or a higher band."
            );
            return Err(Error::setting("window_ms", message));
        }
        if 3 * order > length {
            return Err(Error::setting(
                "order",
                format!("A segment has {length} samples. Look back at most {}, or lengthen the window.", length / 3),
            ));
        }

        let virtual_sensors = self.virtual_sensors(places, Some(band)).await?;
        if let Some(twice) = (1..places.len())
            .find(|&at| virtual_sensors.each[..at].iter().any(|earlier| earlier.key == virtual_sensors.each[at].key))
        {
            return Err(Error::setting(
                "places",
                format!("Two of the places are {}. Move or remove one.", virtual_sensors.each[twice].key),
            ));
        }
        let mut coupling = Coupling::new(&meter, frequencies_hz, sfreq_hz, places.len());
        let mut pasts = Pasts::new(places.len(), order);
        let add = |trial: &Matrix| {
            let series = virtual_sensors.read(trial);
            for segment in segments.iter().map(|samples| series.rows_range(samples.clone()).into_owned()) {
                coupling.add(&segment);
                pasts.add(&segment);
            }
        };
        data.each_trial_or_all("Coupling", &*self.lab.host, add).await?;

        let names = Labels::Names(virtual_sensors.each.iter().map(|sensor| sensor.key.clone()).collect());
        let table = |quantity: &str, value: &dyn Fn(usize, usize) -> f64| {
            Table::new(quantity, names.clone(), names.clone(), |row, column| {
                if row == column { f64::NAN } else { value(row, column) }
            })
        };
        let mut explored = virtual_sensors.explored([
            ("coherence", table("Coherence", &|a, b| coupling.coherence(a, b))),
            ("imaginary_coherence", table("Imaginary coherence", &|a, b| coupling.imaginary_coherence(a, b))),
            ("phase_locking", table("Phase locking", &|a, b| coupling.phase_locking(a, b))),
            ("envelope_correlation", table("Envelope correlation", &|a, b| coupling.envelope_correlation(a, b))),
            (
                "orthogonal_correlation",
                table("Envelope correlation, orthogonalised", &|a, b| coupling.orthogonal_correlation(a, b)),
            ),
            ("granger", table("Granger causality", &|from, to| pasts.causality(from, to))),
        ]);
        let leakage = self.leakage(&virtual_sensors);
        explored
            .tables
            .extend(leakage.iter().map(|leakage| ("leakage", table("Leakage", &|from, to| leakage[(from, to)]))));

        let worst = leakage.map(|leakage| (leakage - Matrix::identity(places.len(), places.len())).max());
        let is_adaptive = self.method.abilities().uses_trials && worst.is_some();
        let [coherence, locking] = coupling.by_chance();
        explored.notes.extend(data.note_on_filter(&band));
        explored.notes.remark([
                Some(format!("From {count} segments, smoothed by {:.1} Hz to each side, chance alone gives a coherence of about {coherence:.2} and phase locking of {locking:.2}.", meter.bandwidth_hz / 2.0)),
                worst.filter(|&worst| worst > LEAKY).map(|worst| format!("Up to {:.0} % of one place leaks into another. That alone gives coherence, phase locking and envelope correlation; the imaginary and orthogonalised measures ignore it.", 100.0 * worst)),
                worst.is_none().then(|| "Sensors all see the same sources, so they are coherent without any coupling in the brain.".into()),
                is_adaptive.then(|| "This filter is made from the data. It cancels sources that are strongly coherent with each other, so compare with sLORETA.".into()),
                data.temporal.band_hz.map(|_| "Granger causality is of all frequencies, and a band-pass can mislead it. Compare without the filter.".into()),
            ]
            .into_iter()
            .flatten(),
        );
        Ok(explored)
    }
}
