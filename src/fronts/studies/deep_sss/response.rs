//! What the filters do, whatever the data: by degree, by depth and by place.

use super::Settings;
use super::channels::INKS;
use super::experiment::{DEEP, Experiment, SUPERFICIAL};
use crate::core::anatomy::Region;
use crate::core::error::Result;
use crate::core::forward::Space;
use crate::core::math::{Matrix, Vec3, stats, tangents};
use crate::core::sss::Part;
use crate::core::units::MM;
use crate::fronts::figures::field::FieldMapper;
use crate::fronts::figures::slice::Plane;
use crate::fronts::figures::{Figure, rounded, traces};
use crate::fronts::plot::{Axis, Chart, ColorScale, Ink, Layer, Shape};
use crate::lab::Lab;
use crate::lab::cache::Shelf;

pub fn by_degree(settings: &Settings) -> Figure {
    let order = settings.sss.inner_order as usize;
    let superficial_name =
        if settings.paper_superficial { "Superficial, 1/g scaled" } else { "Superficial, 1 − g/g₁" };
    let mut layers = vec![];
    for (part, name, ink) in
        [(Part::Deep, "Deep, g", INKS[DEEP]), (settings.superficial_part(), superficial_name, INKS[SUPERFICIAL])]
    {
        let filter = settings.filter(part);
        let gains = (1..=order)
            .map(|degree| [degree as f64, filter.gain(degree) * settings.scale(&filter)])
            .filter(|[_, gain]| *gain > 0.0);
        layers.extend([Layer::line(gains.clone(), ink).named(name), Layer::points(gains, Shape::Dot, ink)]);
    }
    let first = settings.filter(Part::Deep).gain(1);
    let last = settings.filter(Part::Deep).gain(order);
    let y = Axis::logarithmic("Gain", [last / 2.0, 2.0]);
    let chart = Chart::new(Axis::new("Degree l", [0.5, order as f64 + 0.5]).every(1.0), y).with(layers);
    let summary = format!("Even degree 1 keeps only {}: a soft weighting, not a cut.", rounded(first));
    Figure::new("gain-by-degree", "Gain by degree", summary, chart)
}

pub fn by_depth(experiment: &Experiment, settings: &Settings) -> Result<Figure> {
    let outward = experiment.recording.origin.truth[SUPERFICIAL].position.try_normalize(1e-9).unwrap_or(Vec3::z());
    let radii_mm: Vec<f64> = (1..=20).map(|step| 5.0 * f64::from(step)).collect();
    let fields = experiment
        .model
        .fields(&radii_mm.iter().map(|radius| (outward * *radius * MM, tangents(&outward)[0])).collect::<Vec<_>>());
    let power = |fields: &Matrix, at: usize| experiment.basis.power(&fields.columns(at, 1).into_owned());
    let mut layers = vec![];
    let mut fall = 0.0;
    for (part, name, ink) in
        [(settings.superficial_part(), "Superficial", INKS[SUPERFICIAL]), (Part::Deep, "Deep", INKS[DEEP])]
    {
        let passed = experiment.pass(&settings.filter(part), &fields)?;
        let curve: Vec<[f64; 2]> = radii_mm
            .iter()
            .enumerate()
            .map(|(at, &radius)| [radius, stats::decibels(power(&passed, at), power(&fields, at))])
            .collect();
        fall = curve[0][1] - curve[curve.len() - 1][1];
        layers.push(Layer::line(curve, ink).named(name));
    }
    let mut chart =
        Chart::around(Axis::new("Distance of a dipole from the origin (mm)", [0.0, 110.0]), "Response (dB)", layers);
    chart.layers.push(traces::rule(&chart, settings.depth.radius_mm, Ink::Text).named("r̂"));
    Ok(Figure::new(
        "response-by-depth",
        "Response by depth",
        format!("The deep filter falls by {fall:.0} dB from 5 to 100 mm, with no step at r̂."),
        chart,
    ))
}

pub fn basis_function(lab: &Lab, experiment: &Experiment, settings: &Settings) -> Result<Figure> {
    let recording = &experiment.recording;
    let outer = settings.term.outer && settings.sss.outer_order > 0;
    let (terms, order) = if outer {
        (&experiment.basis.outer, settings.sss.outer_order)
    } else {
        (&experiment.basis.inner, settings.sss.inner_order)
    };
    let degree = f64::from(settings.term.degree.clamp(1, order));
    let m = settings.term.order.round().clamp(-degree, degree) + 0.0;
    let mapper =
        FieldMapper::cached(&lab.cache, &recording.sensors, &recording.mixing.good, &experiment.model.center())?;
    let pattern = terms.column((degree * (degree + 1.0) + m) as usize - 1).into_owned();
    let pattern = &pattern * stats::ratio(100.0, mapper.peak(pattern.as_slice()));
    let title = format!("{} basis function l = {degree}, m = {m}", if outer { "Outer" } else { "Inner" });
    let summary = "At the magnetometers, at an arbitrary strength. Higher degrees have finer patterns.";
    Ok(Figure::new("basis-function", title, summary, mapper.chart(pattern.as_slice(), 0.0)))
}

pub async fn beamspace(lab: &Lab, experiment: &Experiment, settings: &Settings) -> Result<Figure> {
    let model = &experiment.model;
    let region = settings.beamspace.region;
    let operator = lab.beamspace(&experiment.recording, &settings.beamspace, model).await?;
    let sagittal = matches!(region, Region::Half { side } if side.direction().y != 0.0);
    let (plane, [x, y]) = if sagittal { (Plane::SAGITTAL, [0.0, 90.0]) } else { (Plane::CORONAL, [90.0, 0.0]) };
    let space =
        lab.space(&Space::Box { step_mm: 7.5, min_mm: [-x, -y, -60.0], max_mm: [x, y, 90.0] }, model, None).await?;
    let inputs = (&operator, model, &space, &experiment.basis);
    let kept = lab.cache.get(Shelf("beamspace response", 2), inputs, |(operator, model, space, basis)| {
        let leads = model.leads(&space.points);
        let passed = &**operator * &leads;
        let power = |fields: &Matrix, point: usize| basis.power(&fields.columns(2 * point, 2).into_owned());
        Ok((0..space.len())
            .map(|point| stats::decibels(power(&passed, point), power(&leads, point)))
            .collect::<Vec<_>>())
    })?;
    let median = |inside: bool| {
        let gains =
            space.points.iter().zip(kept.iter()).filter(|(point, _)| region.contains(point, &space.center) == inside);
        stats::median(&gains.map(|(_, &gain)| gain).collect::<Vec<_>>())
    };
    let chart = plane.map(&space, &kept, &Vec3::zeros(), ColorScale::sequential("Power kept (dB)", [-30.0, 0.0]));
    let chart = chart.with([plane.region(&region, &space).named("Region")]);
    let summary = format!(
        "With {:.0} patterns, the median is {:.0} dB in the region and {:.0} dB outside.",
        operator.trace(),
        median(true).round() + 0.0,
        median(false).round() + 0.0
    );
    Ok(Figure::new("beamspace", "Beamspace for a region", summary, chart))
}
