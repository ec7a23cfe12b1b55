//! A map with all that is needed to read it, as plain data.

use std::collections::BTreeMap;
use std::f64::consts::PI;

use serde::Serialize;

use super::explore::dipoles::Fit;
use super::explore::{Explored, Table};
use super::trust::{Answer, Sources, Uncertainty};
use super::{Lab, Problem, Solution, Subject};
use crate::core::anatomy::Registration;
use crate::core::error::Result;
use crate::core::frames::Frame;
use crate::core::inverse::{Axis, FittedDipole, Peak, Quantity};
use crate::core::math::Vec3;
use crate::core::notes::Notes;
use crate::core::significance::CLEAR;
use crate::core::units::{MM, NAM, to_mm};
use crate::lab::cache::Shared;
use crate::lab::plan::{Choice, Plan};
use crate::lab::scenario::{Analysis, Scenario};

const MOST_PEAKS: usize = 20;

/// A fitted dipole, to three decimals.
#[derive(Debug, Clone, Copy, PartialEq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(rename = "FittedDipole"))]
#[non_exhaustive]
pub struct Dipole {
    /// It need not be on the grid.
    pub position_mm: [f64; 3],
    /// Along x, y and z.
    pub moment_nam: [f64; 3],
    /// The moment's length.
    pub amplitude_nam: f64,
    /// How much of the whitened field's power is explained.
    pub gof_percent: f64,
    /// 95 times in 100, the true source is this near, also if the head and its position are a little wrong.
    pub radius_mm: f64,
    /// In fsaverage's MNI space, where the head is registered to the template.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(test, ts(optional))]
    pub mni_mm: Option<[f64; 3]>,
    /// The Desikan-Killiany region there, or the nearest within 14 mm, such as "postcentral-lh".
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(test, ts(optional))]
    pub region: Option<&'static str>,
    /// The time of its moment, where `explore` asked for it. Over a window, that is when it is strongest.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(test, ts(optional))]
    pub time_ms: Option<f64>,
    /// The volume that holds the true place 95 times in 100, if the noise is all that is wrong.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(test, ts(optional))]
    pub confidence_mm3: Option<f64>,
    /// The three half-axes of that ellipsoid, the longest first.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(test, ts(optional))]
    pub confidence_axes_mm: Option<[[f64; 3]; 3]>,
}

fn thousandths(value: f64) -> f64 {
    (value * 1000.0).round() / 1000.0 + 0.0
}

impl Dipole {
    fn of(fitted: &FittedDipole, uncertainty: &Uncertainty, atlas: Option<&Registration>) -> Self {
        let address = atlas.map(|atlas| atlas.address(&fitted.position));
        Self {
            position_mm: to_mm(&fitted.position).map(thousandths),
            moment_nam: (fitted.moment / NAM).map(thousandths).into(),
            amplitude_nam: thousandths(fitted.moment.norm() / NAM),
            gof_percent: thousandths(fitted.gof_percent),
            radius_mm: uncertainty.radius_mm(),
            mni_mm: address.map(|address| address.mni_mm),
            region: address.and_then(|address| address.parcel).map(|parcel| parcel.name),
            time_ms: None,
            confidence_mm3: None,
            confidence_axes_mm: None,
        }
    }

    pub(crate) fn of_fit(fit: &Fit, atlas: Option<&Registration>) -> Self {
        let volume = |axes: [Vec3; 3]| 4.0 / 3.0 * PI * axes.iter().map(|axis| axis.norm() / MM).product::<f64>();
        Self {
            time_ms: Some(thousandths(fit.time_ms)),
            confidence_mm3: fit.ellipsoid.map(volume).map(thousandths),
            confidence_axes_mm: fit.ellipsoid.map(|axes| axes.map(|axis| to_mm(&axis).map(thousandths))),
            ..Self::of(&fit.dipole, &fit.uncertainty, atlas)
        }
    }
}

/// What an analysis of a recording finds.
#[derive(Debug, Clone, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[non_exhaustive]
pub struct Findings {
    /// Up to 20: one for each source that was found, strongest first, then the map's lesser maxima.
    pub peaks: Vec<Peak>,
    /// How often noise alone would give as much as the data hold at the times that are mapped.
    pub p_value: f64,
    /// Whether that is under 0.01. It does not say that a peak's place is right: its `radius_mm` does.
    pub clear: bool,
    /// How many sources the data hold; `None` for a clear map of a window, where they are not counted.
    pub sources: Option<Sources>,
    /// For each source, the regions of the atlas that its radius touches, the likeliest first.
    pub regions: Vec<Vec<&'static str>>,
    /// Where, how sure and how far off, in a few sentences.
    pub answer: String,
    /// The map: one value for each position.
    pub values: Vec<f64>,
    /// The points of the source space.
    pub positions_mm: Vec<[f64; 3]>,
    /// What the values are, with their unit.
    pub quantity: Quantity,
    /// The times that the map covers.
    pub axis: Axis,
    /// The frame of every position.
    pub frame: Frame,
    /// Those that `explore` asks for; or else those that the method fits, if any.
    pub dipoles: Vec<Dipole>,
    /// What else `explore` asks for, by name, such as "film", "series", "spectrum" or "coherence".
    pub tables: BTreeMap<String, Table>,
    /// What was done to the samples, in order.
    pub history: Vec<String>,
    /// Repairs and assumptions. Read them before you trust the map.
    pub notes: Vec<String>,
    /// Those of the notes that only you can answer.
    pub warnings: Vec<String>,
    /// Each step that was taken on a recording, with who chose it and why.
    pub plan: Vec<Choice>,
    /// For a recording: the settings that repeat this run, with nothing left open.
    pub scenario: Option<Scenario>,
}

impl Findings {
    pub(crate) async fn new(
        lab: &Lab,
        problem: &Problem<'_>,
        solution: &Shared<Solution>,
        analysis: &Analysis,
    ) -> Result<Self> {
        let method = &analysis.method;
        let atlas = lab.registration(problem).await?;
        let points: Vec<usize> = solution.peak_points().into_iter().take(MOST_PEAKS).collect();
        let answer = Answer::new(lab, problem, solution, method, MOST_PEAKS).await?;
        let peak = |(point, uncertainty): (usize, &Uncertainty)| {
            let address = atlas.as_ref().map(|atlas| atlas.address_in(&solution.space, point));
            let peak = Peak::new(&solution.space.points[point], solution.values[point], address);
            Peak { radius_mm: Some(uncertainty.radius_mm()), ..peak }
        };
        let positions: Vec<Vec3> = solution.dipoles.iter().map(|dipole| dipole.position).collect();
        let of_dipoles = if positions.is_empty() { vec![] } else { problem.uncertainties(method, &positions).await? };
        let dipole = |(dipole, uncertainty)| Dipole::of(dipole, uncertainty, atlas.as_deref());
        let mut notes = problem.notes();
        notes.merge(&solution.notes);
        notes.extend(answer.notes.iter().cloned());
        let mut findings = Self {
            p_value: answer.p_value,
            clear: answer.p_value < CLEAR,
            sources: answer.sources,
            regions: answer.region_names(),
            answer: answer.in_words(),
            tables: BTreeMap::new(),
            plan: vec![],
            scenario: None,
            peaks: points.into_iter().zip(&answer.peaks).map(peak).collect(),
            values: solution.values.clone(),
            positions_mm: solution.positions_mm(),
            quantity: solution.quantity,
            axis: solution.axis.clone(),
            frame: solution.frame,
            dipoles: solution.dipoles.iter().zip(&of_dipoles).map(dipole).collect(),
            history: problem.recording.history.clone(),
            notes: notes.to_vec(),
            warnings: notes.warnings(),
        };
        if let Some(explore) = &analysis.explore {
            findings.add(&*lab.explore(problem, solution, method, explore).await?, atlas.as_deref());
        }
        Ok(findings)
    }

    fn add(&mut self, explored: &Explored, atlas: Option<&Registration>) {
        self.tables.extend(explored.tables.iter().map(|(key, table)| (key.to_string(), table.clone())));
        self.tables.extend(explored.film.iter().map(|film| ("film".into(), Table::of_film(film))));
        if !explored.fits.is_empty() {
            self.dipoles = explored.fits.iter().map(|fit| Dipole::of_fit(fit, atlas)).collect();
        }
        self.note(&explored.notes);
    }

    fn note(&mut self, notes: &Notes) {
        self.notes.extend(notes.iter().cloned());
        self.warnings.extend(notes.warnings());
    }
}

impl Lab {
    /// Runs a plan. `name_of` gives a key of the request as the user wrote it.
    pub async fn findings(&self, subject: &Subject, plan: &Plan, name_of: fn(&str) -> String) -> Result<Findings> {
        let problem = self.planned_problem(subject, plan).await?;
        let solution = self.estimate(&problem, &plan.analysis.method).await?;
        let mut findings = Findings::new(self, &problem, &solution, &plan.analysis).await?;
        findings.note(&plan.notes_on_unused(name_of).collect());
        Ok(Findings { plan: plan.choices.clone(), scenario: Some(plan.scenario()), ..findings })
    }
}
