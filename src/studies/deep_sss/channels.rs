//! The paper's Figs. 2 to 4: every channel in its place, and one channel's three signals.

use super::Settings;
use super::experiment::{DEEP, Experiment, SUPERFICIAL};
use crate::error::{Error, Result};
use crate::figures::{Figure, layout, traces};
use crate::math::{Matrix, stats};
use crate::plot::{Chart, Ink};

pub const INKS: [Ink; 2] = [Ink::Series(0), Ink::Series(1)];

pub fn figures(experiment: &Experiment, settings: &Settings) -> Result<Vec<Figure>> {
    let (recording, sensors) = (&experiment.recording, &experiment.recording.sensors);
    let chosen = match settings.channel.as_str() {
        "deep" => experiment.best_magnetometer(DEEP),
        "superficial" => experiment.best_magnetometer(SUPERFICIAL),
        name => sensors.find(name).ok_or_else(|| {
            Error::setting("channel", format!("There is no channel \"{name}\". Click one in the layout."))
        })?,
    };
    let filters = settings.shown_filters();
    let (total, deep, superficial) = (
        &experiment.basis.inner * &*experiment.coefficients,
        experiment.filtered(&filters[0])?,
        experiment.filtered(&filters[1])?,
    );
    let (name, (unit_name, unit)) = (&sensors.channels[chosen].name, sensors.channels[chosen].kind.unit());

    let single = |id: &str, title: &str, data: &Matrix, ink: Ink| {
        let trace = traces::row(data, chosen);
        let line = traces::line(&recording.clock, &trace, unit, ink).sized(1.1).unlisted(name);
        let [with_deep, with_superficial] =
            [DEEP, SUPERFICIAL].map(|source| stats::correlation(&trace, &recording.truth[source].moment).abs());
        let summary = format!(
            "Correlation {with_deep:.2} with the deep source and {with_superficial:.2} with the superficial one."
        );
        Figure::new(
            id,
            format!("{name}: {title}"),
            summary,
            Chart::around(traces::time_axis(&recording.clock), format!("Field ({unit_name})"), vec![line]),
        )
    };
    let center = experiment.model.center();
    let deep_title = if settings.adaptive { "Deep part, adaptive" } else { "Deep part, equation 17" };
    Ok(vec![
        layout::figure("layout-total", "Inner signal, all channels", recording, &total, &center, chosen, Ink::Muted),
        layout::figure("layout-deep", deep_title, recording, &deep, &center, chosen, INKS[DEEP]),
        single("channel-total", "inner signal", &total, Ink::Muted),
        single("channel-deep", "deep part", &deep, INKS[DEEP]),
        single("channel-superficial", "superficial part", &superficial, INKS[SUPERFICIAL]),
    ])
}
