//! Three slices through the map, and the cortex.

use super::{View, subtitle, waveform};
use crate::core::error::Result;
use crate::core::inverse::Method;
use crate::core::math::Vec3;
use crate::core::units::{MM, describe_mm, from_mm, to_mm};
use crate::fronts::figures::backdrop::Backdrop;
use crate::fronts::figures::cortex::CortexView;
use crate::fronts::figures::slice::{Plane, power_scale};
use crate::fronts::figures::{Doubt, Figure, Report, Scene, head_fit, rounded};
use crate::fronts::plot::{Chart, ColorScale, Ink, Layer, Shape};
use crate::lab::scores::miss_mm;
use crate::lab::trust::Uncertainty;
use crate::lab::{Lab, Problem, Solution};

/// A peak farther than this from the cortex leaves little trace on it, in metres.
const OFF_CORTEX: f64 = 0.006;
/// About three square centimetres, which a fold can hide.
const FEW_VERTICES: usize = 50;

pub const PLANES: [(Plane, &str, &str); 3] = [
    (Plane::AXIAL, "axial", "From above, z"),
    (Plane::CORONAL, "coronal", "From behind, y"),
    (Plane::SAGITTAL, "sagittal", "From the right, x"),
];

pub fn crosshair_voxel(estimate: &Solution, view: &View) -> usize {
    view.crosshair_mm.map_or_else(|| estimate.strongest(), |position| estimate.space.nearest(&from_mm(position)))
}

pub fn crosshair(plane: &Plane, through: &Vec3) -> Layer {
    Layer::points([plane.project(through)], Shape::Cross, Ink::OverMap).sized(15.0).named("Crosshair")
}

/// A map, and how to show it.
#[derive(Clone, Copy)]
pub struct MapView<'a> {
    pub problem: &'a Problem<'a>,
    pub estimate: &'a Solution,
    pub backdrop: Option<&'a Backdrop>,
    pub view: &'a View,
    /// Of each source, once they are known.
    pub doubts: &'a [Uncertainty],
}

impl MapView<'_> {
    fn scale(&self) -> ColorScale {
        let scale = power_scale(&self.estimate.quantity.label(), &self.estimate.values);
        match self.view.threshold_percent {
            Some(percent) => scale.above(percent.clamp(0.0, 99.0) / 100.0),
            None => scale,
        }
    }

    /// With its anatomy, suppressed regions, fitted dipoles and true sources.
    pub fn slice(&self, plane: &Plane, through: &Vec3) -> Chart {
        let Self { problem, estimate, backdrop, view, doubts } = *self;
        let map = plane.map(&estimate.space, &estimate.values, through, self.scale()).smoothed(!view.voxels);
        match backdrop {
            Some(backdrop) => backdrop.behind(map, plane, through),
            None => map,
        }
        .with(estimate.suppressed.iter().map(|region| plane.region(region, &estimate.space)))
        .with(doubts.iter().flat_map(|doubt| plane.uncertainty(doubt, view.other_places)))
        .with(estimate.dipoles.iter().map(|dipole| plane.fitted(dipole)))
        .with(plane.sources(&problem.recording.origin.truth))
    }

    pub fn slices(&self, method: &Method, voxel: usize) -> Report {
        let estimate = self.estimate;
        let through = &estimate.space.points[voxel];
        let value = rounded(estimate.values[voxel]);
        let summary = format!("{} is {value} at {}.", estimate.quantity.label(), describe_mm(through));
        let figures = PLANES.map(|(plane, id, title)| {
            let chart = self.slice(&plane, through).with([crosshair(&plane, through)]);
            Figure::new(id, format!("{title} = {} mm", rounded(plane.normal().dot(through) / MM)), &summary, chart)
        });
        Report::of(figures).about(&subtitle::map(self.problem, method, method.label(), estimate))
    }

    /// The flat views, with the 3-D scene for pages that can show it.
    pub fn cortex(&self, id: &str, title: &str, summary: String, cortex: &CortexView) -> Figure {
        let (Solution { map, .. }, recording, scale) = (self.estimate, &self.problem.recording, self.scale());
        let marks: Vec<_> =
            recording.origin.truth.iter().take(20).map(|source| (source.position, "True source", Ink::Truth)).collect();
        let (values, peak) = (cortex.on_vertices(&map.space, &map.values), &map.space.points[map.strongest()]);
        let distance = cortex.distance_to(peak);
        let lit = values.iter().flatten().filter(|&&value| scale.opacity(value) > 0.5).count();
        let advice = if distance > OFF_CORTEX {
            format!(" That is {:.0} mm from the cortex: see the slices.", distance / MM)
        } else if lit < FEW_VERTICES && map.space.lattice().is_some() {
            " It is too sharp to show well here: see the slices.".into()
        } else {
            String::new()
        };
        let chart = cortex
            .flat(&values, &scale, &marks)
            .with(self.doubts.iter().flat_map(|doubt| cortex.uncertainty(doubt, self.view.other_places)));
        let doubt = |doubt: &Uncertainty| Doubt {
            center_mm: to_mm(&doubt.center),
            radius_mm: doubt.radius_mm(),
            places_mm: doubt.places.iter().filter(|_| self.view.other_places).map(to_mm).collect(),
        };
        let scene =
            Scene { doubts: self.doubts.iter().map(doubt).collect(), ..cortex.scene(&values, peak, &scale, recording) };
        Figure { scene: Some(scene), ..cortex.clickable(Figure::new(id, title, summary + &advice, chart)) }
    }

    /// `None` in a head that has no cortex.
    pub async fn on_cortex(&self, lab: &Lab, method: &Method) -> Result<Option<Figure>> {
        let Self { problem, estimate, backdrop, view, .. } = *self;
        if backdrop.is_none_or(|backdrop| backdrop.t1.is_none()) {
            return Ok(None);
        }
        let cortex = CortexView::inside(lab, problem.anatomy.as_ref(), view.inflated).await?;
        let summary = format!("The map peaks at {}.", describe_mm(&estimate.space.points[estimate.strongest()]));
        let summary = match (self.doubts.is_empty(), view.other_places) {
            (true, _) => summary,
            (false, false) => summary + " A ring is a source's 95 % radius.",
            (false, true) => summary + " A ring is a source's 95 % radius, and a dot a place where it could be.",
        };
        let figure = self.cortex("cortex", "On the cortex", summary, &cortex);
        Ok(Some(figure.about(subtitle::map(problem, method, method.label(), estimate))))
    }

    pub async fn report(&self, lab: &Lab, method: &Method) -> Result<Report> {
        let Self { problem, estimate, backdrop, view, .. } = *self;
        let (voxel, peak) = (crosshair_voxel(estimate, view), estimate.strongest());
        let points = &estimate.space.points;
        let mut report = self.slices(method, voxel);
        let course = waveform::figure(problem, method, estimate, voxel);
        report.figures.push(course.about(subtitle::method(problem, method, method.label())));
        report.figures.extend(self.on_cortex(lab, method).await?);
        if let Some((anatomy, fit)) = problem.anatomy.as_ref().and_then(|anatomy| Some((anatomy, anatomy.fit()?))) {
            report.figures.push(head_fit::figure(&lab.template().await?.skin, anatomy.require_surfaces()?, fit));
        }
        if let Some(atlas) = lab.registration(problem).await? {
            let address =
                |(key, point): (&str, usize)| (key.into(), atlas.address_in(&estimate.space, point).describe());
            report.addresses.extend([("peak", peak), ("crosshair", voxel)].map(address));
            if let [dipole] = estimate.dipoles[..] {
                report.addresses.insert("fit".into(), atlas.address(&dipole.position).describe());
            }
        }
        report.reading("threshold_percent", 100.0 * self.scale().hidden_share(backdrop.is_some()));
        let truth = &problem.recording.origin.truth;
        if let Some(first) = truth.first() {
            report.reading("peak_miss_mm", miss_mm(&points[peak], &first.position));
            if let [dipole] = estimate.dipoles[..] {
                let misses = truth.iter().map(|source| miss_mm(&dipole.position, &source.position));
                report.reading("fit_miss_mm", misses.fold(f64::INFINITY, f64::min));
            }
        }
        report.positions_mm.insert("crosshair".into(), to_mm(&points[voxel]));
        report.positions_mm.insert("peak".into(), to_mm(&points[peak]));
        Ok(report)
    }
}
