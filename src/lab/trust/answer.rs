//! Where, how sure and how far off: what a map comes to.

use super::{Sources, Uncertainty};
use crate::core::anatomy::{Parcel, Registration};
use crate::core::error::Result;
use crate::core::inverse::Method;
use crate::core::math::{Vec3, stats};
use crate::core::significance::CLEAR;
use crate::core::units::describe_mm;
use crate::lab::{Lab, Problem, Solution};

/// A wider radius holds most of the brain.
const LOST_MM: f64 = 70.0;

/// What to say of a map that is not clear.
pub fn note_on_noise(problem: &Problem<'_>, method: &Method) -> String {
    match method.rhythm() {
        Some(_) => "Nothing stands out in this band, so the peak's place may be chance. Look for the rhythm in a sensor's spectrum, or use more trials or a longer window.",
        None if problem.recording.noise.is_assumed => "Nothing stands out from the rest of the signal, so the peak's place may be chance. The noise is only assumed: give a baseline, a covariance or an empty room.",
        None => "Nothing stands out from the noise, so the peak's place may be chance. Average more trials, or choose the times of the response.",
    }
    .into()
}

/// What to say of one dipole that was asked for, if the data hold more.
pub fn note_on_count(sources: Sources) -> Option<String> {
    let remedy = match sources {
        Sources::Pair => "two do. Fit two",
        Sources::Spread => "nor do two. Compare with sLORETA",
        Sources::None | Sources::One => return None,
    };
    Some(format!("One dipole does not explain these data, and may lie between the sources; {remedy}."))
}

/// Those within the radius: first the ones that hold most of the likely places, then the nearest.
fn regions_touched(atlas: &Registration, uncertainty: &Uncertainty) -> Vec<Parcel> {
    let touched = atlas.within(&uncertainty.center, uncertainty.radius);
    let likely: Vec<_> = uncertainty.places.iter().map(|place| atlas.address(place).parcel).collect();
    let count = |at: usize| likely.iter().filter(|&&parcel| parcel == Some(touched[at])).count() as f64;
    stats::ranked(0..touched.len(), count).into_iter().map(|at| touched[at]).collect()
}

/// For each of the first `peaks`, which lie in these `parcels`: the regions that it touches, and its place in words.
fn named(
    atlas: Option<&Registration>,
    peaks: &[Uncertainty],
    parcels: &[Option<Parcel>],
) -> (Vec<Vec<Parcel>>, Vec<String>) {
    let both = |(peak, parcel): (&Uncertainty, &Option<Parcel>)| {
        let place = match parcel {
            Some(parcel) if parcel.words.contains(" of the ") => format!("in the {}", parcel.words),
            Some(parcel) => format!("in the {} region", parcel.words),
            None => format!("at {}", describe_mm(&peak.center)),
        };
        (atlas.map_or(vec![], |atlas| regions_touched(atlas, peak)), place)
    };
    peaks.iter().zip(parcels).map(both).unzip()
}

async fn counted(problem: &Problem<'_>, p_value: f64, is_of_moment: bool) -> Result<Option<Sources>> {
    Ok(match () {
        () if p_value >= CLEAR => Some(Sources::None),
        () if is_of_moment => Some(problem.sources().await?.0),
        () => None,
    })
}

fn at_time(problem: &Problem<'_>) -> String {
    format!(" at {} ms", problem.time_ms().round() + 0.0)
}

pub struct Answer {
    pub p_value: f64,
    pub sources: Option<Sources>,
    /// Of the map's peaks, in their order.
    pub peaks: Vec<Uncertainty>,
    /// For each peak that is a source: the regions that its radius touches, and its place in words.
    pub regions: Vec<Vec<Parcel>>,
    pub places: Vec<String>,
    /// Such as "at 94 ms".
    when: String,
    pub notes: Vec<String>,
}

impl Answer {
    /// With the radii of the peaks that are sources, and of lesser ones up to `most` in all.
    pub async fn new(
        lab: &Lab,
        problem: &Problem<'_>,
        solution: &Solution,
        method: &Method,
        most: usize,
    ) -> Result<Self> {
        let p_value = problem.p_value(method).await?;
        let is_of_moment = method.abilities().follows_cursor(problem.times.instant);
        let sources = counted(problem, p_value, is_of_moment).await?;
        let count = match (sources, method) {
            (Some(Sources::None), _) => 0,
            (Some(Sources::Pair), _) if !matches!(method, Method::Dipole(_)) => 2,
            _ => 1,
        };
        let points: Vec<usize> = solution.peak_points().into_iter().take(most.max(count)).collect();
        let positions: Vec<Vec3> = points.iter().map(|&point| solution.space.points[point]).collect();
        let peaks = if points.is_empty() { vec![] } else { problem.uncertainties(method, &positions).await? };

        let atlas = lab.registration(problem).await?;
        let parcel = |&point: &usize| atlas.as_ref().and_then(|atlas| atlas.address_in(&solution.space, point).parcel);
        let parcels: Vec<_> = points.iter().take(count).map(parcel).collect();
        let when = match (method.rhythm(), is_of_moment) {
            (Some(band), _) => format!(" from {} to {} Hz", band.frequencies_hz[0], band.frequencies_hz[1]),
            (None, true) => at_time(problem),
            (None, false) => String::new(),
        };
        let notes = match sources {
            Some(Sources::None) => Some(note_on_noise(problem, method)),
            Some(sources) if matches!(method, Method::Dipole(_)) => note_on_count(sources),
            _ => None,
        };
        let (regions, places) = named(atlas.as_deref(), &peaks, &parcels);
        Ok(Self { p_value, sources, peaks, regions, places, when, notes: notes.into_iter().collect() })
    }

    /// Of dipoles that were fitted together, at the cursor or else over the window.
    pub async fn of_dipoles(
        lab: &Lab,
        problem: &Problem<'_>,
        peaks: Vec<Uncertainty>,
        p_value: f64,
        is_of_moment: bool,
    ) -> Result<Self> {
        let sources = counted(problem, p_value, is_of_moment).await?;
        let atlas = lab.registration(problem).await?;
        let parcel = |peak: &Uncertainty| atlas.as_ref().and_then(|atlas| atlas.address(&peak.center).parcel);
        let parcels: Vec<_> = peaks.iter().filter(|_| p_value < CLEAR).map(parcel).collect();
        let (regions, places) = named(atlas.as_deref(), &peaks, &parcels);
        let when = if is_of_moment { at_time(problem) } else { String::new() };
        Ok(Self { p_value, sources, peaks, regions, places, when, notes: vec![] })
    }

    /// For each source, the atlas's names of its regions.
    pub fn region_names(&self) -> Vec<Vec<&'static str>> {
        self.regions.iter().map(|regions| regions.iter().map(|parcel| parcel.name).collect()).collect()
    }

    /// What was found, where, and how far off that may be.
    pub fn finding(&self) -> String {
        let place = |(place, peak): (&String, &Uncertainty)| match peak.radius_mm() {
            radius if radius > LOST_MM => format!("at an unknown place (the peak {place} may be {radius} mm off)"),
            radius => format!("{place}, to within {radius} mm"),
        };
        let (places, when) = (self.places.iter().zip(&self.peaks).map(place).collect::<Vec<_>>(), &self.when);
        match (self.sources, &places[..]) {
            (_, []) => format!("No source stands out{when}."),
            (Some(Sources::Pair), [first, second]) => format!("Two sources{when}: one {first}, and one {second}."),
            (_, [first @ .., _, last]) => format!(
                "{} fitted dipoles{when}: one {}; and one {last}.",
                first.len() + 2,
                places[..=first.len()].join("; one ")
            ),
            (Some(Sources::One), [only]) => format!("One source{when}, {only}."),
            (Some(Sources::Pair), [only]) => {
                format!("Two sources{when}, which one dipole cannot show. The nearer is {only}.")
            }
            (Some(_), [only]) => format!("Spread-out activity{when}, strongest {only}."),
            (None, [only]) => format!("The strongest source{when} is {only}."),
        }
    }

    /// How sure that is.
    pub fn certainty(&self) -> String {
        let chance = match self.p_value {
            ..=0.001_001 => "at most once in 1000 tries (p ≤ 0.001)".into(),
            p_value @ ..0.1 => format!("about once in {:.0} tries (p = {p_value:.3})", p_value.recip()),
            p_value @ 0.5.. => format!("more often than not (p = {p_value:.2})"),
            p_value => format!("{:.0} times in 100 (p = {p_value:.2})", 100.0 * p_value),
        };
        format!("Noise alone looks this strong {chance}.")
    }

    pub fn in_words(&self) -> String {
        format!("{} {}", self.finding(), self.certainty())
    }
}
