//! The paper's Fig. 1, and the prior and point spread of one vertex.

use super::Settings;
use super::settings::Variant;
use crate::core::error::Result;
use crate::core::inverse::Method;
use crate::core::math::stats;
use crate::core::units::{MM, describe_mm, from_mm, to_mm};
use crate::fronts::figures::cortex::CortexView;
use crate::fronts::figures::slice::power_scale;
use crate::fronts::figures::{Figure, Report};
use crate::fronts::plot::{ColorScale, Ink};
use crate::fronts::workbench::View;
use crate::fronts::workbench::source_views::MapView;
use crate::lab::scores::HemisphereScore;
use crate::lab::{Lab, Problem};

pub async fn papers_priors(lab: &Lab, problem: &Problem<'_>, settings: &Settings) -> Result<Report> {
    let view = CortexView::cached(lab, settings.inflated).await?;
    let space = &problem.scanner.space;
    let truth = &problem.recording.origin.truth;
    let titles = ["Identity prior", "Lead-field weighted", "Similarity, with a kernel", "Similarity, the plain cosine"];
    let mut report = Report::default();
    for (variant, title) in Variant::ALL.into_iter().zip(titles) {
        let estimate = lab.estimate(problem, &Method::MinimumNorm(settings.method(variant))).await?;
        let [first, second] =
            [0, 1].map(|source| HemisphereScore::of(space, &estimate.values, &truth[source].position));
        let peaks = [&first, &second].map(|score| (score.peak, "Peak", Ink::OverMap));
        let marks: Vec<_> =
            truth.iter().map(|source| (source.position, "True source", Ink::Truth)).chain(peaks).collect();
        let chart =
            view.chart(space, &estimate.values, &power_scale(&estimate.quantity.label(), &estimate.values), &marks);
        let summary = format!(
            "Peaks miss by {:.0} and {:.0} mm; spreads are {:.0} and {:.0} mm.",
            first.error_mm, second.error_mm, first.weighted_spread_mm, second.weighted_spread_mm
        );
        report.figures.push(view.clickable(Figure::new(format!("map-{}", variant.key()), title, summary, chart)));
    }
    let mni = lab.template().await?.mni;
    for (number, source) in (1..).zip(truth) {
        report.positions_mm.insert(format!("source {number}"), to_mm(&source.position));
        report
            .positions_mm
            .insert(format!("source {number}, MNI"), mni.coordinates_of(&source.position).map(|value| value / MM));
    }
    Ok(report)
}

pub async fn explorer(lab: &Lab, problem: &Problem<'_>, settings: &Settings) -> Result<Report> {
    let view = CortexView::cached(lab, settings.inflated).await?;
    let space = &problem.scanner.space;
    let method = settings.method(settings.shown);
    let estimate = lab.estimate(problem, &Method::MinimumNorm(method)).await?;
    let [first, second] = [0, 1].map(|source| {
        describe_mm(
            &HemisphereScore::of(space, &estimate.values, &problem.recording.origin.truth[source].position).peak,
        )
    });
    let title = format!("{} map in the head", settings.shown.name());
    let summary = format!("Off the medial wall, it peaks at {first} and {second}.");
    let head = MapView { problem, estimate: &estimate, backdrop: None, view: &View::default(), doubts: &[] }
        .cortex("head", &title, summary, &view);

    let probe = space.nearest(&settings.probe_mm.map_or(problem.recording.origin.truth[0].position, from_mm));
    let position = space.points[probe];
    let mark = [(position, "Chosen vertex", Ink::Truth)];
    let tied = match settings.shown {
        tied @ (Variant::Distance | Variant::Cosine | Variant::Geodesic) => tied,
        _ => Variant::Similarity,
    };
    let row = problem.prior_row(settings.method(tied).prior, probe).await?;
    let summary = format!(
        "{} vertices are tied to it by more than a tenth. Negative ones face the other way.",
        row.iter().filter(|tie| tie.abs() > 0.1).count().saturating_sub(1)
    );
    let title = format!("Its row of the {} prior", tied.key());
    let prior = Figure::new(
        "prior",
        title,
        summary,
        view.chart(space, &row, &ColorScale::diverging("R over the vertex's own", stats::peak(&row)), &mark),
    );

    let spread = problem.point_spread(&method, probe).await?;
    let score = HemisphereScore::of(space, &spread, &position);
    let peak = stats::peak(&spread);
    let relative: Vec<f64> = spread.iter().map(|value| stats::ratio(*value, peak)).collect();
    let chart = view.chart(
        space,
        &relative,
        &ColorScale::sequential("Magnitude over its peak", [0.0, 1.0]),
        &[mark[0], (score.peak, "Peak", Ink::OverMap)],
    );
    let summary = format!(
        "Without noise, the peak is {:.0} mm away and the spread is {:.0} mm.",
        score.error_mm, score.weighted_spread_mm
    );
    let point_spread =
        Figure::new("point-spread", format!("Its point spread: {}", settings.shown.name()), summary, chart);

    let mut report = Report::of([head, view.clickable(prior), view.clickable(point_spread)]);
    report.positions_mm.insert("probe".into(), to_mm(&position));
    Ok(report)
}
