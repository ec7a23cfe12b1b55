//! Fitted dipoles in the head, with their confidence volumes.

use super::Stage;
use crate::core::error::Result;
use crate::core::math::{Vec3, stats};
use crate::core::signal::TrueSource;
use crate::core::units::{MM, NAM, describe_mm};
use crate::fronts::figures::slice::{Plane, circle};
use crate::fronts::figures::{Figure, Report, rounded, tables};
use crate::fronts::plot::{Axis, Chart, Ink, Layer, Shape};
use crate::fronts::workbench::source_views::PLANES;
use crate::lab::explore::dipoles::Fit;
use crate::lab::explore::{Explored, Labels};
use crate::lab::findings::Dipole;
use crate::lab::scores::miss_mm;

/// The outline of a confidence volume as it is seen through a plane.
fn shadow(fit: &Fit, plane: &Plane, ink: Ink) -> Option<Layer> {
    let axes = fit.ellipsoid?.map(|axis| plane.project(&axis));
    let [x, y] = plane.project(&fit.dipole.position);
    // In each direction, the ellipsoid's point that is farthest out.
    let outermost = |[u, v]: [f64; 2]| {
        let along = Vec3::from(axes.map(|[a, b]| a * u + b * v)).try_normalize(0.0).unwrap_or_default();
        let reach = |side: usize| along.dot(&Vec3::from(axes.map(|axis| axis[side])));
        [x + reach(0), y + reach(1)]
    };
    Some(Layer::area(circle([0.0; 2], 1.0).map(outermost), ink, 0.35).unlisted("95 % volume"))
}

impl Stage<'_> {
    /// The head from three sides, with the anatomy at the middle of the `fits`.
    fn views(&self, fits: &[&Fit], summary: &str, marks: impl Fn(&Plane) -> Vec<Layer>) -> [Figure; 3] {
        let through = fits.iter().map(|fit| fit.dipole.position).sum::<Vec3>() / fits.len() as f64;
        let model = &self.problem.scanner.model;
        let (center, radius) = (model.center(), model.radius());
        PLANES.map(|(plane, side, title)| {
            let head = self
                .backdrop
                .as_ref()
                .map(|backdrop| backdrop.chart(&plane, &through, 8.0 * MM))
                .unwrap_or_else(|| {
                    let chart = plane.chart(&center.add_scalar(-1.05 * radius), &center.add_scalar(1.05 * radius));
                    let sides = plane.side_labels(&chart, Ink::Muted);
                    chart.with([Layer::area(circle(plane.project(&center), radius / MM), Ink::Muted, 0.16)]).with(sides)
                });
            let chart = head.with(plane.sources(&self.problem.recording.origin.truth)).with(marks(&plane));
            Figure::new(format!("dipoles-{side}"), title.split(',').next().unwrap_or(title), summary, chart)
        })
    }

    async fn listed(&self, explored: &Explored, figures: impl IntoIterator<Item = Figure>) -> Result<Report> {
        let atlas = self.lab.registration(self.problem).await?;
        let mut report = Report::of(figures);
        report.dipoles = explored.fits.iter().map(|fit| Dipole::of_fit(fit, atlas.as_deref())).collect();
        Ok(report)
    }

    pub async fn together(&self, explored: &Explored) -> Result<Report> {
        let fits: Vec<&Fit> = explored.fits.iter().collect();
        let summary = format!(
            "They explain {:.1} % of the whitened field. Shaded: the 95 % volumes.",
            fits[0].dipole.gof_percent
        );
        let marks = |plane: &Plane| {
            let pin = |(at, fit): (usize, &&Fit)| {
                Layer { ink: Ink::Series(at), ..plane.fitted(&fit.dipole) }.named(format!("Dipole {}", at + 1))
            };
            fits.iter()
                .enumerate()
                .filter_map(|(at, fit)| shadow(fit, plane, Ink::Series(at)))
                .chain(fits.iter().enumerate().map(pin))
                .collect()
        };
        let table = &explored.tables["waveforms"];
        let names = if let Labels::Names(names) = &table.rows { &names[..] } else { &[] };
        let waveforms = Figure::new(
            "dipoles-waveforms",
            "Their waveforms",
            "Each along its main direction, with the places held.",
            tables::lines(table, names),
        );
        let mut report =
            self.listed(explored, self.views(&fits, &summary, marks).into_iter().chain([waveforms])).await?;
        report.reading("dipoles_gof_percent", fits[0].dipole.gof_percent);
        let miss = |source: &TrueSource| {
            fits.iter().map(|fit| miss_mm(&fit.dipole.position, &source.position)).fold(f64::INFINITY, f64::min)
        };
        if let Some(worst) = self.problem.recording.origin.truth.iter().map(miss).reduce(f64::max) {
            report.reading("dipoles_miss_mm", worst);
        }
        if let Some([longest, ..]) = fits[0].ellipsoid {
            report.reading("confidence_mm", longest.norm() / MM);
        }
        Ok(report)
    }

    pub async fn track(&self, explored: &Explored) -> Result<Report> {
        let all = &explored.fits;
        let best = &all[stats::best(0..all.len(), |at| all[at].dipole.gof_percent).unwrap_or(0)];
        let summary = format!(
            "The best fit is at {:.0} ms: {} % at {}. Shaded: its 95 % volume.",
            best.time_ms,
            rounded(best.dipole.gof_percent),
            describe_mm(&best.dipole.position)
        );
        let marks = |plane: &Plane| {
            let places = |is_clear: bool| {
                all.iter().filter(move |fit| fit.is_clear() == is_clear).map(|fit| plane.project(&fit.dipole.position))
            };
            let dots = [(false, Ink::Anatomy, "In the noise"), (true, Ink::Series(0), "Stands out")]
                .map(|(is_clear, ink, name)| Layer::points(places(is_clear), Shape::Dot, ink).sized(2.0).named(name));
            let pin = Layer { ink: Ink::Series(1), ..plane.fitted(&best.dipole) }.named("Best fit");
            shadow(best, plane, Ink::Series(1)).into_iter().chain(dots).chain([pin]).collect()
        };
        let over_time = |id: &str, title: &str, unit: &str, value: fn(&Fit) -> f64| {
            let line = Layer::line(all.iter().map(|fit| [fit.time_ms, value(fit)]), Ink::Series(0)).unlisted(title);
            let times = Axis::new("Time (ms)", [all[0].time_ms, all[all.len() - 1].time_ms]);
            let summary = format!("At the best fit it is {} {unit}.", rounded(value(best)));
            Figure::new(id, title, summary, Chart::around(times, format!("{title} ({unit})"), vec![line]))
        };
        let courses = [
            over_time("track-fit", "Goodness of fit", "%", |fit| fit.dipole.gof_percent),
            over_time("track-strength", "Strength", "nA·m", |fit| fit.dipole.moment.norm() / NAM),
        ];
        self.listed(explored, self.views(&[best], &summary, marks).into_iter().chain(courses)).await
    }
}
