//! A film's frame, point spread, cross-talk and sensitivity.

use super::{Playhead, Stage};
use crate::core::error::Result;
use crate::core::math::stats;
use crate::core::units::{MM, describe_mm};
use crate::fronts::figures::cortex::CortexView;
use crate::fronts::figures::slice::Plane;
use crate::fronts::figures::{Figure, Report, rounded, traces};
use crate::fronts::plot::{Axis, Chart, ColorScale, Ink, Layer};
use crate::fronts::workbench::source_views::{PLANES, crosshair};
use crate::lab::cache::{Shared, Shelf};
use crate::lab::explore::Explored;

impl Stage<'_> {
    /// `title` is put before each plane's own.
    fn slices(&self, id: &str, title: &str, summary: &str, values: &[f64], scale: &ColorScale) -> [Figure; 3] {
        let slice = |plane: &Plane| {
            let map = plane
                .map(&self.problem.scanner.space, values, &self.through, scale.clone())
                .smoothed(!self.view.voxels);
            match &self.backdrop {
                Some(backdrop) => backdrop.behind(map, plane, &self.through),
                None => map,
            }
        };
        PLANES.map(|(plane, side, view)| {
            let title =
                format!("{title}, {} = {} mm", view.to_lowercase(), rounded(plane.normal().dot(&self.through) / MM));
            Figure::new(format!("{id}-{side}"), title, summary, slice(&plane).with([crosshair(&plane, &self.through)]))
        })
    }

    /// Only the template has one.
    async fn cortex(
        &self,
        id: &str,
        title: &str,
        summary: &str,
        values: &[f64],
        scale: &ColorScale,
    ) -> Result<Option<Figure>> {
        if self.backdrop.as_ref().is_none_or(|backdrop| backdrop.t1.is_none()) {
            return Ok(None);
        }
        let view = CortexView::inside(self.lab, self.problem.anatomy.as_ref(), self.view.inflated).await?;
        let chart = view.chart(&self.problem.scanner.space, values, scale, &[]);
        Ok(Some(Figure::new(format!("{id}-cortex"), format!("{title}, on the cortex"), summary, chart)))
    }

    pub async fn film(&self, explored: &Shared<Explored>, playhead: Playhead) -> Result<Report> {
        let Some(film) = &explored.film else { return Ok(Report::default()) };
        let (space, times) = (&film.space, film.starts());
        let maps: Vec<&[f64]> = film.maps().collect();

        let peaks = self.lab.cache.get(Shelf("film peaks", 1), explored, |explored| {
            Ok(Vec::from_iter(explored.film.iter().flat_map(|film| film.maps()).map(stats::peak)))
        })?;
        let strongest = stats::best(0..peaks.len(), |frame| peaks[frame]).unwrap_or(0);
        let frame = playhead.frame.map_or(strongest, |asked| (asked as usize).min(maps.len() - 1));
        let (map, label) = (maps[frame], film.quantity.label());
        let scale = ColorScale::sequential(&label, [0.0, peaks[strongest]]).above(playhead.threshold_percent / 100.0);

        let top = stats::best(0..map.len(), |point| map[point]).unwrap_or(0);
        let title = format!("At {:.0} ms", times[frame]);
        let summary = format!("This frame peaks at {}, with {}.", describe_mm(&space.points[top]), rounded(map[top]));
        let mut report = Report::of(self.slices("film", &title, &summary, map, &scale));
        report.figures.extend(self.cortex("film", &title, &summary, map, &scale).await?);

        let point = space.nearest(&self.through);
        let course =
            |value: &dyn Fn(usize) -> f64, ink| Layer::line((0..times.len()).map(|at| [times[at], value(at)]), ink);
        let least = playhead.threshold_percent / 100.0 * peaks[strongest];
        let span = [times[0], times[times.len() - 1]];
        let layers = vec![
            course(&|at| peaks[at], Ink::Trace).named("Strongest point"),
            course(&|at| maps[at][point], Ink::Series(0)).named("At the crosshair"),
            Layer::dashed(span.map(|time| [time, least]), Ink::Series(1)).named("Threshold"),
        ];
        let mut chart = Chart::around(Axis::new("Time (ms)", span), label, layers);
        chart.layers.push(traces::rule(&chart, times[frame], Ink::Text));
        report.figures.push(Figure::new(
            "film-course",
            "Over time",
            format!("The film is strongest at {:.0} ms.", times[strongest]),
            chart,
        ));

        if let Some(atlas) = self.lab.registration(self.problem).await?.filter(|_| map[top] >= least && map[top] > 0.0)
        {
            report.addresses.insert("frame".into(), atlas.address_in(space, top).describe());
        }
        let step_ms = times.get(1).map_or(1.0, |second| second - times[0]);
        let counts = [("frames", times.len() as f64), ("frame", frame as f64)];
        for (key, value) in
            counts.into_iter().chain([("time_ms", times[frame]), ("first_ms", times[0]), ("step_ms", step_ms)])
        {
            report.reading(key, value);
        }
        Ok(report)
    }

    pub fn resolution(&self, explored: &Explored) -> Report {
        let points = &self.problem.scanner.space.points;
        let mut report = Report::default();
        for (key, title, meaning) in [
            ("point_spread", "Point spread", "Where a source here would show"),
            ("cross_talk", "Cross-talk", "The sources that would be read here"),
        ] {
            let table = &explored.tables[key];
            let values = &table.values[0];
            let distance = |point: usize| (points[point] - self.through).norm() / MM;
            let weighted = |weight: &dyn Fn(usize) -> f64| {
                (0..points.len()).map(|at| values[at].powi(2) * weight(at)).sum::<f64>()
            };
            let width_mm = stats::ratio(weighted(&|at| distance(at).powi(2)), weighted(&|_| 1.0)).sqrt();
            report.reading(format!("{key}_mm"), width_mm);
            let summary = format!(
                "{meaning}: the peak is {:.0} mm away, and the rms distance {width_mm:.0} mm.",
                distance(stats::best(0..points.len(), |at| values[at]).unwrap_or(0)),
            );
            let scale = ColorScale::sequential(&table.quantity, [0.0, 1.0]);
            report.figures.extend(self.slices(&key.replace('_', "-"), title, &summary, values, &scale));
        }
        report
    }

    pub async fn sensitivity(&self, explored: &Explored) -> Result<Report> {
        let table = &explored.tables["sensitivity"];
        let values = &table.values[0];
        let here = values[self.problem.scanner.space.nearest(&self.through)];
        let summary = format!(
            "At the crosshair it is {} times the noise; the median is {}.",
            rounded(here),
            rounded(stats::median(values))
        );
        // The few points next to a sensor would take the whole scale.
        let scale = ColorScale::sequential(&table.quantity, [0.0, stats::quantile(values, 0.98)]).above(0.0);
        let mut report = Report::of(self.slices("sensitivity", "Sensitivity", &summary, values, &scale));
        report.figures.extend(self.cortex("sensitivity", "Sensitivity", &summary, values, &scale).await?);
        Ok(report)
    }
}
