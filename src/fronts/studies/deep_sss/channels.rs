//! The paper's Figs. 2 to 4: every channel in its place, and one channel's three signals.

use super::Settings;
use super::experiment::{DEEP, Experiment, SUPERFICIAL};
use crate::core::error::{Error, Result, within};
use crate::core::math::Matrix;
use crate::core::sensors::{Channel, Kind};
use crate::core::sss::{DepthFilter, Part};
use crate::fronts::figures::{Figure, Report, layout, traces};
use crate::fronts::plot::{Chart, Ink};
use crate::lab::Lab;
use crate::lab::scores::waveform_correlation;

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
    let parts = parts(experiment, settings.shown_filters())?;
    let [total, deep, _] = &parts;
    let center = experiment.model.center();
    let deep_title = if settings.adaptive { "Deep part, adaptive" } else { "Deep part, equation 17" };
    let layouts = [
        layout::figure("layout-total", "Inner signal, all channels", recording, total, &center, chosen, Ink::Muted),
        layout::figure("layout-deep", deep_title, recording, deep, &center, chosen, INKS[DEEP]),
    ];
    Ok(layouts.into_iter().chain(panels(experiment, &parts, "channel", chosen)).collect())
}

/// The inner signal, and what the deep and the superficial filter leave of it.
fn parts(experiment: &Experiment, [deep, superficial]: [DepthFilter; 2]) -> Result<[Matrix; 3]> {
    Ok([experiment.inner(), experiment.filtered(&deep)?, experiment.filtered(&superficial)?])
}

fn correlation(experiment: &Experiment, data: &Matrix, channel: usize, source: usize) -> f64 {
    waveform_correlation(&traces::row(data, channel), &experiment.recording.origin.truth[source])
}

fn panels(experiment: &Experiment, parts: &[Matrix; 3], id: &str, channel: usize) -> [Figure; 3] {
    let clock = &experiment.recording.clock;
    let Channel { name, kind, .. } = &experiment.recording.sensors.channels[channel];
    let unit = kind.unit();
    let panel = |(part, key, title, ink): (usize, &str, &str, Ink)| {
        let line =
            traces::line(clock, &traces::row(&parts[part], channel), unit.in_si(), ink).sized(1.1).unlisted(name);
        let [with_deep, with_superficial] =
            [DEEP, SUPERFICIAL].map(|source| correlation(experiment, &parts[part], channel, source));
        Figure::new(
            format!("{id}-{key}"),
            format!("{name}: {title}"),
            format!(
                "Correlation {with_deep:.2} with the deep source and {with_superficial:.2} with the superficial one."
            ),
            Chart::around(traces::time_axis(clock), format!("Field ({unit})"), vec![line]),
        )
    };
    [
        (0, "total", "inner signal", Ink::Muted),
        (1, "deep", "deep part", INKS[DEEP]),
        (2, "superficial", "superficial part", INKS[SUPERFICIAL]),
    ]
    .map(panel)
}

/// The paper's Figs. 3 and 4, always by its own filters. They need a rhythm too weak to be seen near the deep source.
pub async fn papers_two(lab: &Lab, settings: &Settings) -> Result<Report> {
    within("weak_rhythm_nam", "The weak rhythm's strength", settings.weak_rhythm_nam, 0.0..=1000.0, "nA·m")?;
    let mut weak = settings.clone();
    weak.sources[SUPERFICIAL].amplitude_nam = settings.weak_rhythm_nam;
    let experiment = Experiment::new(lab, &weak).await?;
    let parts = parts(&experiment, [Part::Deep, Part::SuperficialInverse].map(|part| settings.filter(part)))?;
    let near_deep = experiment.best_magnetometer(DEEP);
    let near_superficial = experiment.best_of(Kind::PlanarGradiometer, SUPERFICIAL);
    let mut report = Report::of(
        [("fig3", near_deep), ("fig4", near_superficial)]
            .into_iter()
            .flat_map(|(id, channel)| panels(&experiment, &parts, id, channel)),
    );
    report.metric("weak_rhythm_before", correlation(&experiment, &parts[0], near_deep, SUPERFICIAL));
    report.metric("weak_rhythm_after", correlation(&experiment, &parts[2], near_deep, SUPERFICIAL));
    Ok(report)
}
