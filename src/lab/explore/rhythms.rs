//! The spectrum at one place, and its power and phase locking over time and frequency.

use std::ops::Range;

use super::virtual_sensors::VirtualSensors;
use super::{Explored, Explorer, Labels, Table};
use crate::core::error::{Error, Result};
use crate::core::math::{Matrix, stats};
use crate::core::signal::multitaper::{FREQUENCIES, Multitaper};
use crate::core::signal::wavelet::{self, Wavelets};
use crate::core::signal::{Complex, Rhythm};
use crate::core::units::Unit;
use crate::lab::scenario::Place;

const N_FREQUENCIES: usize = 37;
const MOST_TIMES: usize = 240;

/// The sum of the spectra of some segments.
struct Spectrum {
    name: &'static str,
    multitaper: Multitaper,
    segments: Vec<Range<usize>>,
    sums: Vec<f64>,
    count: usize,
}

impl Spectrum {
    fn add(&mut self, series: &[f64], bins: &Range<usize>) {
        self.sums.resize(bins.len(), 0.0);
        for segment in &self.segments {
            let coefficients = self.multitaper.coefficients(&series[segment.clone()], bins);
            self.sums
                .iter_mut()
                .zip(self.multitaper.cross(&coefficients, &coefficients))
                .for_each(|(sum, power)| *sum += power.re);
            self.count += 1;
        }
    }
}

impl Explorer<'_> {
    async fn spectra(&self, virtual_sensors: &VirtualSensors, band: Rhythm) -> Result<Table> {
        let data = &self.problem.recording;
        let (sfreq_hz, window) = (data.clock.sfreq_hz, &self.problem.times.window);
        let longest = data.band_meter(&band, window, None)?.multitaper.length();
        let size = longest.max((2.0 * sfreq_hz).round() as usize);
        let spectrum = |name, samples: &Range<usize>| {
            let length = longest.min(data.longest_run(samples));
            let multitaper = Multitaper::new(length, size, (2.0 * sfreq_hz / length as f64).max(2.0), sfreq_hz);
            Spectrum { name, multitaper, segments: data.segments(samples, length), sums: vec![], count: 0 }
        };
        let quiet = self.quiet()?.filter(|samples| data.longest_run(samples) >= 8);
        let mut all = vec![spectrum("Window", window)];
        all.extend(quiet.map(|samples| {
            spectrum(if self.method.control_ms(data).is_some() { "Control window" } else { "Baseline" }, &samples)
        }));
        let bins = all[0].multitaper.bins(band.frequencies_hz);
        let add = |trial: &Matrix| {
            let series = virtual_sensors.read(trial);
            all.iter_mut().for_each(|spectrum| spectrum.add(series.as_slice(), &bins));
        };
        data.each_trial_or_all("Spectra", &*self.lab.host, add).await?;
        if data.has_trials() {
            let mut of_average = spectrum("Window, of the average", window);
            of_average.add(virtual_sensors.read(&data.data).as_slice(), &bins);
            all.push(of_average);
        }
        Ok(Table::new(
            format!("Power density ({}/Hz)", virtual_sensors.each[0].unit.squared()),
            Labels::Names(all.iter().map(|spectrum| spectrum.name.into()).collect()),
            Labels::FrequenciesHz(bins.map(|bin| bin as f64 * all[0].multitaper.step_hz).collect()),
            |row, bin| 2.0 * all[row].sums[bin] / all[row].count as f64 / sfreq_hz,
        ))
    }

    async fn over_time(
        &self,
        virtual_sensors: &VirtualSensors,
        [low, high]: [f64; 2],
    ) -> Result<Vec<(&'static str, Table)>> {
        let data = &self.problem.recording;
        let (clock, span) = (&data.clock, self.span());
        let hz: Vec<f64> =
            (0..N_FREQUENCIES).map(|at| low + (high - low) * at as f64 / (N_FREQUENCIES - 1) as f64).collect();
        let wavelets = Wavelets::new(hz.iter().map(|frequency| frequency / clock.sfreq_hz).collect(), span.len());
        // A column has the mean power of a run of samples, and the phase of its middle one.
        let run = span.len().div_ceil(MOST_TIMES) | 1;
        let middles: Vec<usize> = (0..span.len() / run).map(|column| column * run + run / 2).collect();
        let mut powers = Matrix::zeros(hz.len(), middles.len());
        let mut phases = vec![vec![Complex::ZERO; middles.len()]; hz.len()];
        let add = |trial: &Matrix| {
            let series = virtual_sensors.read(trial);
            for (row, coefficients) in wavelets.transform(&series.as_slice()[span.clone()]).enumerate() {
                for (column, part) in coefficients.chunks_exact(run).enumerate() {
                    powers[(row, column)] +=
                        part.iter().map(Complex::norm_sqr).sum::<f64>() / (2 * run * data.n_trials()) as f64;
                    phases[row][column] += part[run / 2] * stats::ratio(1.0, part[run / 2].norm());
                }
            }
        };
        data.each_trial_or_all("Wavelets", &*self.lab.host, add).await?;

        let is_measured = |row: usize, column: usize| {
            let reach = (2.0 * wavelet::deviation(hz[row] / clock.sfreq_hz)) as usize + run / 2;
            let at = span.start + middles[column];
            let is_clear_of = |bad: &Range<usize>| at + reach < bad.start || at >= bad.end + reach;
            middles[column] >= reach && at + reach < span.end && data.temporal.bad_spans.iter().all(is_clear_of)
        };
        if !(0..middles.len()).any(|column| is_measured(N_FREQUENCIES - 1, column)) {
            let message = format!(
                "The data are too short for a wavelet of five cycles at {high} Hz. Use a longer epoch, or a higher band."
            );
            return Err(Error::setting(FREQUENCIES, message));
        }
        let table = |quantity: String, value: &dyn Fn(usize, usize) -> f64| {
            let times = Labels::TimesMs(middles.iter().map(|middle| clock.time_ms(span.start + middle)).collect());
            let measured = |row, column| if is_measured(row, column) { value(row, column) } else { f64::NAN };
            Table::new(quantity, Labels::FrequenciesHz(hz.clone()), times, measured)
        };
        let mut tables = vec![(
            "power",
            table(format!("Power ({})", virtual_sensors.each[0].unit.squared()), &|row, column| powers[(row, column)])
                .in_unit(virtual_sensors.each[0].unit),
        )];
        if let Some(quiet) = self.quiet()? {
            let level = |row: usize| {
                let columns = (0..middles.len())
                    .filter(|&column| quiet.contains(&(span.start + middles[column])) && is_measured(row, column));
                stats::mean(&columns.map(|column| powers[(row, column)]).collect::<Vec<_>>())
            };
            let levels: Vec<f64> = (0..hz.len()).map(level).collect();
            let change = |row: usize, column| {
                if levels[row] > 0.0 { stats::decibels(powers[(row, column)], levels[row]) } else { f64::NAN }
            };
            tables.extend(
                (stats::peak(&levels) > 0.0)
                    .then(|| ("power_change", table("Change in power (dB)".into(), &change).in_unit(Unit::Decibel))),
            );
        }
        let locking = |row: usize, column: usize| phases[row][column].norm() / data.n_trials() as f64;
        tables.extend(data.has_trials().then(|| ("phase_locking", table("Phase locking".into(), &locking))));
        Ok(tables)
    }

    pub(super) async fn rhythms(&self, place: &Place, frequencies_hz: [f64; 2]) -> Result<Explored> {
        let band = Rhythm::of(frequencies_hz);
        let virtual_sensors = self.virtual_sensors(std::slice::from_ref(place), Some(band)).await?;
        let spectra = ("spectrum", self.spectra(&virtual_sensors, band).await?);
        let mut explored = virtual_sensors
            .explored(self.over_time(&virtual_sensors, frequencies_hz).await?.into_iter().chain([spectra]));
        let data = &self.problem.recording;
        explored.notes.extend(data.note_on_filter(&band));
        explored.notes.remark([match data.has_trials() {
            true => format!(
                "With {} trials, phases that are not locked at all give about {:.2}.",
                data.n_trials(),
                stats::chance_locking(data.n_trials() as f64)
            ),
            false => "Phase locking is measured between single trials, and there are none.".into(),
        }]);
        Ok(explored)
    }
}
