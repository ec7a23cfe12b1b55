//! Groups of values as rows of dots, each with its median.

use crate::core::math::stats;
use crate::fronts::plot::{Anchor, Axis, Chart, Ink, Layer, Shape, Values};

/// The first group is on top.
pub fn chart(quantity: &str, groups: &[(String, Ink, Vec<f64>)]) -> Chart {
    labelled(quantity, groups, 1.18, |values| format!("{:.1}", stats::median(values)))
}

/// The same with the share of values over `limit` beside each median.
pub fn with_misses(quantity: &str, groups: &[(String, Ink, Vec<f64>)], limit: f64) -> Chart {
    labelled(quantity, groups, 1.5, |values| {
        format!("{:.1} ({:.0} %)", stats::median(values), percent_over(values, limit))
    })
}

pub fn percent_over(values: &[f64], limit: f64) -> f64 {
    100.0 * values.iter().filter(|&&value| value > limit).count() as f64 / values.len() as f64
}

/// The axis ends at `room` times the largest value.
fn labelled(quantity: &str, groups: &[(String, Ink, Vec<f64>)], room: f64, label: impl Fn(&[f64]) -> String) -> Chart {
    let reach =
        stats::quantile(&groups.iter().flat_map(|(.., values)| values.clone()).collect::<Vec<_>>(), 1.0).max(1.0);
    let names = Axis::named("", groups.iter().rev().map(|(name, ..)| name.as_str()));
    let mut chart = Chart::new(Axis::new(quantity, [-0.02 * reach, room * reach]), names);
    let mut table = Values::new(["Method", "Mark", quantity]);
    for (row, (name, ink, values)) in groups.iter().rev().enumerate().rev() {
        let (row, median) = (row as f64, stats::median(values));
        table.add(&[name, "Dot"], values.iter().map(|&value| [value]));
        table.add(&[name, "Median"], [[median]]);
        // Golden-ratio steps spread the dots evenly without random numbers.
        let dots =
            values.iter().enumerate().map(|(at, &value)| [value, row + 0.5 * ((at as f64 * 0.618).fract() - 0.5)]);
        chart.layers.extend([
            Layer::points(dots, Shape::Dot, *ink).sized(1.4),
            Layer::line([[median, row - 0.38], [median, row + 0.38]], Ink::Text).sized(2.2).named("Median"),
            Layer::label([room * reach, row], label(values), Anchor::Right, Ink::Text),
        ]);
    }
    chart.showing(table)
}
