//! Why connectivity is measured between sources: every sensor hears both of them.

use super::measures::{PHASES_DEG, Reader, phase_axis};
use super::settings::{Settings, Variant};
use crate::core::error::Result;
use crate::core::signal::Waveform;
use crate::core::signal::connectivity::{coherence, phase_lead_deg};
use crate::fronts::figures::Figure;
use crate::fronts::plot::{Anchor, Axis, Chart, Ink, Layer, Values};
use crate::lab::scores::loudest_channel;
use crate::lab::{Lab, Problem};

const SENSORS: Ink = Ink::Series(4);

fn sensor_pair(problem: &Problem<'_>) -> [Vec<f64>; 2] {
    [0, 1].map(|source| loudest_channel(problem, &problem.recording.origin.truth[source]))
}

fn source_pair(problem: &Problem<'_>, reader: &Reader, settings: &Settings) -> [Vec<f64>; 2] {
    [0, 1].map(|source| reader.read(problem, settings, source).series)
}

/// The phase between the two signals of a pair, in degrees from 0 to 180.
pub struct Lags {
    sensors: f64,
    /// For each of the fixed variants.
    sources: Vec<f64>,
}

impl Lags {
    pub fn measure(problem: &Problem<'_>, readers: &[Reader], settings: &Settings) -> Self {
        let lag = |[first, second]: [Vec<f64>; 2]| phase_lead_deg(&second, &first, settings.frequency()).abs();
        Self {
            sensors: lag(sensor_pair(problem)),
            sources: readers.iter().map(|reader| lag(source_pair(problem, reader, settings))).collect(),
        }
    }
}

pub fn lag_figure(lags: &[&Lags]) -> Figure {
    let curve = |value: &dyn Fn(&Lags) -> f64| -> Vec<[f64; 2]> {
        PHASES_DEG.into_iter().zip(lags).map(|(phase, lags)| [phase, value(lags)]).collect()
    };
    let worst = |curve: &[[f64; 2]]| curve.iter().map(|[phase, lag]| (phase - lag).abs()).fold(0.0, f64::max);
    let (sensors, point) = (curve(&|lags| lags.sensors), curve(&|lags| lags.sources[Variant::Point as usize]));
    let summary =
        format!("Sensors are up to {:.0}° off; point-suppressed sources {:.0}°.", worst(&sensors), worst(&point));
    let chart = Chart::new(phase_axis(), Axis::new("Measured lag (°)", [0.0, 180.0]).every(30.0)).with([
        Layer::line([[0.0; 2], [180.0; 2]], Ink::Faint).sized(7.0).named("True"),
        Layer::line(sensors, SENSORS).named("Sensors"),
        Layer::line(curve(&|lags| lags.sources[Variant::None as usize]), Variant::None.ink()).named("Sources, none"),
        Layer::line(point, Variant::Point.ink()).named("Sources, point"),
    ]);
    Figure::new("lag", "Phase lag: sensors or sources", summary, chart)
}

/// Locked sources are coherent everywhere, so the telling case is a second source at another frequency.
pub async fn coherence_figure(lab: &Lab, settings: &Settings) -> Result<Figure> {
    let frequency = settings.frequency();
    let segment = settings.n_samples as usize / 10;
    let mut layers = vec![];
    let mut values = vec![];
    let (cases, quantity) = (["Locked", "Independent"], format!("Coherence at {} Hz", settings.frequency_hz));
    let mut table = Values::new(["Source 2", "Between", &quantity]);
    for (case, (group, multiple)) in cases.into_iter().zip([(0.0, 1.0), (1.0, 2.3)]) {
        let mut scenario = settings.scenario();
        scenario.simulation.sources[1].waveform =
            Waveform::Sine { frequency_hz: multiple * settings.frequency_hz, phase_deg: settings.phase_deg };
        let problem = lab.simulated_problem(&scenario).await?;
        let reader = Reader::new(lab, &problem, settings, &settings.lcmv(Variant::Point)).await?;
        let sources = source_pair(&problem, &reader, settings);
        for (offset, name, ink, [a, b]) in [
            (-0.19, "Sensors", SENSORS, sensor_pair(&problem)),
            (0.19, "Sources, point", Variant::Point.ink(), sources),
        ] {
            let at = group + offset;
            let value = coherence(&a, &b, frequency, segment);
            layers.push(Layer::rectangle([at - 0.17, at + 0.17], [0.0, value], ink, 0.9).named(name));
            layers.push(Layer::label([at, value + 0.06], format!("{value:.2}"), Anchor::Center, Ink::Text));
            values.push(value);
            table.add(&[case, name], [[value]]);
        }
    }
    let groups = Axis::named(
        format!("Source 2 at {:.0} Hz or at {:.0} Hz", settings.frequency_hz, 2.3 * settings.frequency_hz),
        cases,
    );
    let chart = Chart::new(groups, Axis::new(quantity, [0.0, 1.14])).with(layers).showing(table);
    let summary = format!(
        "Independent sources show a coherence of {:.2} between sensors, and {:.2} between estimates.",
        values[2], values[3]
    );
    Ok(Figure::new("coherence", "Coherence: sensors or sources", summary, chart))
}
