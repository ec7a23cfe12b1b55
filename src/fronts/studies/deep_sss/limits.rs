//! Where the method is tested: outside interference, sources near the sensors, and correlated sources.

use super::Settings;
use super::channels::INKS;
use super::experiment::{DEEP, Experiment, SUPERFICIAL};
use crate::core::error::Result;
use crate::core::math::{Vec3, stats};
use crate::core::sss::{Basis, Part};
use crate::core::units::FT;
use crate::fronts::figures::{Figure, traces};
use crate::fronts::plot::{Axis, Chart, Ink, Layer, Shape};
use crate::lab::cache::Shelf;
use crate::lab::{Lab, Stage};

const CORRELATIONS: [f64; 7] = [0.0, 0.1, 0.2, 0.4, 0.6, 0.8, 0.95];

/// With the settings' interferer, or the usual one if they have none.
pub async fn interference(lab: &Lab, settings: &Settings) -> Result<Figure> {
    let interference = settings.interference.unwrap_or_default();
    let experiment = Experiment::new(lab, &Settings { interference: Some(interference), ..settings.clone() }).await?;
    let recording = &experiment.recording;
    let basis = &experiment.basis;
    let channel = experiment.best_magnetometer(DEEP);
    let after = basis.inner.rows(channel, 1) * &*experiment.coefficients;
    let layers = vec![
        traces::line(&recording.clock, &traces::row(&recording.data, channel), FT, Ink::Trace)
            .sized(1.0)
            .named("Before"),
        traces::line(&recording.clock, after.as_slice(), FT, Ink::Series(2)).sized(1.2).named("After SSS"),
    ];
    let removed = lab.cache.get(
        Shelf("shielding", 1),
        (basis, recording, interference),
        |(basis, recording, interference)| {
            let outside = interference.readings(&recording.sensors, &recording.clock);
            Ok(stats::decibels(basis.power(&outside), basis.power(&(&basis.inner * (&basis.analysis * &outside)))))
        },
    )?;
    let summary = format!("Outer order {} takes {:.0} dB off the interference.", settings.sss.outer_order, *removed);
    let chart = Chart::around(traces::time_axis(&recording.clock), "Field (fT)", layers);
    Ok(Figure::new(
        "interference",
        format!("Outside interference at {}", recording.sensors.channels[channel].name),
        summary,
        chart,
    ))
}

pub async fn residual(lab: &Lab, experiment: &Experiment, settings: &Settings) -> Result<Figure> {
    let recording = &experiment.recording;
    let origin = settings.sss.origin(&Vec3::zeros());
    let outer = settings.sss.outer_order as usize;
    let (inputs, orders) = ((&recording.sensors, &recording.mixing.good, origin, outer), Vec::from_iter(1..=12));
    let tried = lab.sweep(
        Stage::new("Trying each order", 1),
        inputs,
        &orders,
        |_, (sensors, good, origin, outer), &inner| async move {
            Ok(Basis::new(sensors, good, None, &origin, [inner, outer]).ok())
        },
    );
    let tried = tried.await?;
    let bases: Vec<&Basis> = tried.iter().map_while(Option::as_ref).collect();
    let mut layers = vec![];
    for (source, name) in [(DEEP, "Deep source"), (SUPERFICIAL, "Superficial source")] {
        let points =
            bases.iter().zip(1..).map(|(basis, order)| [f64::from(order), 100.0 * experiment.residual(basis, source)]);
        layers.extend([
            Layer::line(points.clone(), INKS[source]).named(name),
            Layer::points(points, Shape::Dot, INKS[source]),
        ]);
    }
    let mut chart = Chart::around(
        Axis::new("Inner order", [0.5, bases.len() as f64 + 0.5]).every(1.0),
        "Field left unexplained (%)",
        layers,
    );
    chart.layers.push(traces::rule(&chart, settings.sss.inner_order.into(), Ink::Text));
    let missed = 100.0 * experiment.residual(&experiment.basis, SUPERFICIAL);
    let summary = format!("Order {} misses {missed:.0} % of the superficial source's field.", settings.sss.inner_order);
    Ok(Figure::new("residual", "What the expansion misses", summary, chart))
}

pub async fn correlated_sources(lab: &Lab, settings: &Settings) -> Result<Figure> {
    let at = |correlation: f64| {
        let mut changed = settings.clone();
        changed.sources[SUPERFICIAL].correlation = correlation;
        changed
    };
    let all = CORRELATIONS.map(at);
    let rows = lab.sweep(Stage::new("Correlating the sources", 2), (), &all, |lab, (), settings| async move {
        let matched = Experiment::new(lab, settings).await?.deep_correlation(&settings.filter(Part::AdaptiveDeep))?;
        Ok([settings.sources[SUPERFICIAL].correlation, matched])
    });
    let rows = rows.await?;
    let y = Axis::new("Match with the deep source", [0.0, 1.05]);
    let mut chart = Chart::new(Axis::new("Correlation between the sources", [0.0, 1.0]), y).with([
        Layer::line(rows.iter().copied(), INKS[DEEP]).named("Adaptive deep part"),
        Layer::points(rows.iter().copied(), Shape::Dot, INKS[DEEP]),
    ]);
    chart.layers.push(traces::rule(&chart, settings.sources[SUPERFICIAL].correlation, Ink::Text));
    let summary = format!(
        "The match falls from {:.2} to {:.2}: the regression takes the deep source along.",
        rows[0][1],
        rows[rows.len() - 1][1]
    );
    Ok(Figure::new("correlated", "Where the adaptive method fails", summary, chart))
}
