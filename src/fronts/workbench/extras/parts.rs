//! The small dipoles that a source is made of, and how much of them is left in their sum.

use crate::core::error::Result;
use crate::core::math::{Vec3, stats};
use crate::core::signal::TrueSource;
use crate::core::units::{MM, NAM};
use crate::fronts::figures::slice::Plane;
use crate::fronts::figures::{Figure, Report, arrow, rounded};
use crate::fronts::plot::{Axis, Chart, Ink, Layer, Mark, Values};
use crate::lab::Lab;

const MOST_CELLS_SHOWN: usize = 100;
/// Half the width of the cortex on show, and half the thickness of its cut, in metres.
const AROUND: f64 = 0.026;
const THICKNESS: f64 = 0.002;

/// Up is the source's direction.
fn seen(source: &TrueSource, vector: &Vec3) -> [f64; 2] {
    let across = source.direction.cross(&Vec3::ith(source.direction.iamin(), 1.0)).normalize();
    [across.dot(vector), source.direction.dot(vector)]
}

fn cells(source: &TrueSource) -> Figure {
    let shown = source.dipoles.len().min(MOST_CELLS_SHOWN);
    let side = (shown as f64).sqrt().ceil();
    let one = |(index, (_, moment)): (usize, &(Vec3, Vec3))| {
        let [u, v] = seen(source, &(moment.normalize() * 0.42));
        let [x, y] = [index as f64 % side, (index as f64 / side).floor()];
        arrow([[x - u, y - v], [x + u, y + v]], 0.22, Ink::Series(0)).sized(1.3)
    };
    let axis = || Axis::new("", [-0.6, side - 0.4]);
    let chart = Chart { show_axes: false, ..Chart::map(axis(), axis()) };
    let summary =
        format!("{shown} of the {} cells are drawn. An arrow that points at you looks short.", source.dipoles.len());
    let cells = || source.dipoles.iter().take(shown);
    let mut values = Values::new(["Across (length = 1)", "Along (length = 1)"]);
    values.add(&[], cells().map(|(_, moment)| seen(source, &moment.normalize())));
    Figure::new("parts", "The cells", summary, chart.with(cells().enumerate().map(one)).showing(values))
}

async fn patch(lab: &Lab, source: &TrueSource) -> Result<Figure> {
    let (plane, center) = (Plane::CORONAL, source.position);
    let chart = plane.chart(&center.add_scalar(-AROUND), &center.add_scalar(AROUND));
    let cut = lab.cortex().await?.white.cut(&center, &plane.normal());
    let edges = cut.into_iter().map(|ends| ends.map(|end| plane.project(&end).map(|value| value as f32)));
    let outline = Mark::Segments(edges.filter(|ends| ends.iter().all(|&end| chart.shows(end))).collect());
    let near = source.dipoles.iter().filter(|(place, _)| plane.normal().dot(&(place - center)).abs() < THICKNESS);
    let mut values = Values::new(["x (mm)", "z (mm)", "Along x (length = 1)", "Along z (length = 1)"]);
    let row =
        |(place, moment): &(Vec3, Vec3)| [plane.project(place), plane.project(&(moment.normalize() * MM))].concat();
    values.add(&[], near.clone().map(row));
    let arrows = near.map(|(place, moment)| {
        let ends = [*place, place + moment.normalize() * (4.0 * MM)].map(|end| plane.project(&end));
        arrow(ends, 1.2, Ink::Series(0)).sized(1.5)
    });
    let summary = format!("The patch has {} points. The arrows are those in this cut.", source.dipoles.len());
    let chart = chart.with([Layer::new(outline, Ink::Muted, 2.0)]).with(arrows).showing(values);
    Ok(Figure::new("parts", "A cut through the cortex, from behind", summary, chart))
}

pub async fn report(lab: &Lab, source: &TrueSource, is_patch: bool) -> Result<Report> {
    let strength = stats::peak(&source.moment) / NAM;
    let mut sum = Vec3::zeros();
    let tips = source.dipoles.iter().map(|(_, moment)| {
        sum += moment;
        seen(source, &(sum * strength))
    });
    let path = Layer::line(std::iter::once([0.0; 2]).chain(tips), Ink::Series(0)).sized(1.2);
    let net = arrow([[0.0; 2], seen(source, &(sum * strength))], 0.04 * strength, Ink::Series(1)).sized(2.5);
    let [across, up] = [[-0.45, 0.45], [-0.15, 1.05]].map(|span| span.map(|end| end * strength.max(1e-3)));
    let chart = Chart::map(Axis::new("Across (nA·m)", across), Axis::new("Along (nA·m)", up))
        .with([net.named("Their sum"), path.named("Head to tail")]);
    let summary = format!("Of {} nA·m in all, {} are left.", rounded(strength), rounded(sum.norm() * strength));

    let parts = if is_patch { patch(lab, source).await? } else { cells(source) };
    let mut report = Report::of([parts, Figure::new("sum", "Added up", summary, chart)]);
    report.reading("net_percent", 100.0 * sum.norm());
    report.reading("net_nam", sum.norm() * strength);
    Ok(report)
}
