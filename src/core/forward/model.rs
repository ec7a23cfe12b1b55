//! Sensors and conductor together: the lead field of any place inside.

use std::ops::Range;

use serde::{Deserialize, Serialize};

use super::{Bem, Sarvas, Shells};
use crate::core::anatomy::{Interior, SourceSpace, Surfaces};
use crate::core::error::{Error, Result};
use crate::core::math::{Lane, Matrix, Triple, Vec3, tangents};
use crate::core::sensors::{Modality, Sensors};
use crate::core::units::{MM, describe_mm};

/// A dipole nearer than this to the centre of a sphere has no magnetic field to speak of, in metres.
const SILENT_RADIUS: f64 = 1e-6;

type Emit<'a, T> = dyn FnMut(usize, &[Triple<T>]) + 'a;

#[derive(Clone, Serialize, Deserialize)]
pub enum Formula {
    Sarvas(Sarvas),
    Shells(Shells),
    Bem(Bem),
}

/// A place for a source, and the directions of current that count there.
#[derive(Debug, Clone, Copy)]
pub struct Site {
    pub position: Vec3,
    /// Orthonormal up to `n_directions`, and zero after.
    directions: [Vec3; 3],
    n_directions: usize,
}

impl Site {
    pub fn directions(&self) -> &[Vec3] {
        &self.directions[..self.n_directions]
    }
}

/// Sensors and conductor together, in a form that can be sent to a worker.
#[derive(Clone, Serialize, Deserialize)]
pub struct Model {
    formula: Formula,
    modality: Modality,
    center: Vec3,
    /// Sources are within this of the centre, and within `brain` if there is one.
    radius: f64,
    #[serde(skip)]
    brain: Option<Interior>,
    /// The formula's first rows are reference electrodes, and no channels.
    n_references: usize,
    /// Which of those is subtracted from each channel; empty if all have one reference.
    against: Vec<Option<usize>>,
    /// For the rows of electrodes that follow those of coils.
    electrodes: Option<Box<Self>>,
}

impl Model {
    pub fn in_ball(formula: Formula, modality: Modality, center: Vec3, radius: f64) -> Self {
        Self { formula, modality, center, radius, brain: None, n_references: 0, against: vec![], electrodes: None }
    }

    pub fn in_head(formula: Formula, modality: Modality, surfaces: &Surfaces) -> Self {
        let radius =
            surfaces.inner_skull().vertices.iter().map(|vertex| (vertex - surfaces.center).norm()).fold(0.0, f64::max);
        Self::in_ball(formula, modality, surfaces.center, radius).within(surfaces)
    }

    /// With its sources kept inside the skull too.
    pub fn within(self, surfaces: &Surfaces) -> Self {
        Self { brain: Some(surfaces.brain.clone()), ..self }
    }

    /// From the model of [`Sensors::with_references`] to that of the sensors themselves.
    pub fn derived(self, sensors: &Sensors) -> Self {
        let Some(derivation) = &sensors.derivation else { return self };
        Self { n_references: derivation.references.len(), against: derivation.against.clone(), ..self }
    }

    /// This model of coils, followed by one of `electrodes` in the same head.
    pub fn joined(self, electrodes: Self) -> Self {
        Self { radius: self.radius.min(electrodes.radius), electrodes: Some(Box::new(electrodes)), ..self }
    }

    /// Each model of one modality, with its rows.
    fn parts(&self) -> impl Iterator<Item = (&Self, Range<usize>)> {
        let count = self.n_own_channels();
        let electrodes = self.electrodes.as_deref().map(|of_eeg| (of_eeg, count..count + of_eeg.n_own_channels()));
        [(self, 0..count)].into_iter().chain(electrodes)
    }

    pub fn n_channels(&self) -> usize {
        self.parts().map(|(_, rows)| rows.len()).sum()
    }

    fn n_own_channels(&self) -> usize {
        let rows = match &self.formula {
            Formula::Sarvas(formula) => formula.n_channels(),
            Formula::Shells(formula) => formula.n_channels(),
            Formula::Bem(formula) => formula.n_channels(),
        };
        rows - self.n_references
    }

    /// Calls `emit(channel, leads)` for each channel in turn. `leads[i] · q` is its reading of the moment `q` at
    /// `sources[i]`, in SI. Potentials have no particular reference, unless the sensors name one.
    pub fn for_each_channel<T: Lane>(&self, sources: &[Triple<T>], emit: impl FnMut(usize, &[Triple<T>])) {
        let run = |formula: &Formula, emit: &mut Emit<'_, T>| match formula {
            Formula::Sarvas(formula) => formula.for_each_channel(sources, emit),
            Formula::Shells(formula) => formula.for_each_channel(sources, emit),
            Formula::Bem(formula) => formula.for_each_channel(sources, emit),
        };
        self.referenced(run, emit);
    }

    /// The same in f64.
    fn for_each_channel_at(&self, positions: &[Vec3], emit: impl FnMut(usize, &[Triple<f64>])) {
        let sources: Vec<Triple<f64>> = positions.iter().map(Triple::splat).collect();
        let run = |formula: &Formula, emit: &mut Emit<'_, f64>| match formula {
            Formula::Sarvas(formula) => formula.for_each_channel_at(positions, emit),
            Formula::Shells(formula) => formula.for_each_channel(&sources, emit),
            Formula::Bem(formula) => formula.for_each_channel(&sources, emit),
        };
        self.referenced(run, emit);
    }

    /// From the rows that `run` gives of each part's formula, to channels.
    fn referenced<T: Lane>(&self, run: impl Fn(&Formula, &mut Emit<'_, T>), mut emit: impl FnMut(usize, &[Triple<T>])) {
        for (part, rows) in self.parts() {
            let mut references: Vec<Vec<Triple<T>>> = vec![];
            let mut difference = vec![];
            run(&part.formula, &mut |row, leads| {
                let Some(channel) = row.checked_sub(part.n_references) else { return references.push(leads.to_vec()) };
                let reference = part.against.get(channel).copied().flatten();
                if let Some(reference) = reference {
                    difference.clear();
                    difference.extend(leads.iter().zip(&references[reference]).map(|(&lead, &theirs)| lead - theirs));
                }
                emit(rows.start + channel, if reference.is_some() { &difference } else { leads });
            });
        }
    }

    /// The size of an ordinary lead field in SI, to keep f32 numbers near 1.
    pub fn typical_gain(&self) -> f64 {
        if self.modality == Modality::Meg { 1e-5 } else { 100.0 }
    }

    pub fn center(&self) -> Vec3 {
        self.center
    }

    pub fn radius(&self) -> f64 {
        self.radius
    }

    /// Whether its fields come from surfaces, and not from one sphere in them.
    pub fn follows_surfaces(&self) -> bool {
        matches!(self.formula, Formula::Bem(_)) || self.has_faint_direction()
    }

    /// Whether the conductor has the shape of a real head.
    pub fn has_anatomy(&self) -> bool {
        self.brain.is_some()
    }

    pub fn contains(&self, position: &Vec3) -> bool {
        (position - self.center).norm() < self.radius
            && self.brain.as_ref().is_none_or(|brain| brain.contains(position))
    }

    /// Refuses a position outside the conductor. `what` starts the sentence.
    pub fn require_inside(&self, field: &str, what: &str, position: &Vec3) -> Result<()> {
        if self.contains(position) {
            return Ok(());
        }
        let distance = (position - self.center).norm() / MM;
        let center = describe_mm(&self.center);
        let remedy = match self.brain {
            Some(_) => "Move it inside the skull.".into(),
            None => format!("Move it to within {:.0} mm.", (self.radius / MM).floor()),
        };
        Err(Error::setting(
            field,
            format!("{what} is outside the conductor: {distance:.1} mm from its centre at {center}. {remedy}"),
        ))
    }

    /// The centre of the one sphere that hides radial currents from MEG, if that is what this is.
    fn blind_center(&self) -> Option<Vec3> {
        if let (Formula::Sarvas(formula), None) = (&self.formula, &self.electrodes) {
            formula.common_origin
        } else {
            None
        }
    }

    /// Whether it is of MEG alone, in a head that is not one sphere, where radial currents are faint but not silent.
    pub fn has_faint_direction(&self) -> bool {
        self.modality == Modality::Meg && self.electrodes.is_none() && self.blind_center().is_none()
    }

    pub fn is_silent(&self, position: &Vec3) -> bool {
        self.blind_center().is_some_and(|center| (position - center).norm() < SILENT_RADIUS)
    }

    /// Along `normal` if there is one, and otherwise in every direction that the sensors can see.
    pub fn site_along(&self, position: &Vec3, normal: Option<&Vec3>) -> Site {
        let (directions, n_directions) = match (normal, self.blind_center()) {
            (Some(normal), _) => ([*normal, Vec3::zeros(), Vec3::zeros()], 1),
            (None, Some(center)) => {
                let [first, second] = tangents(&if self.is_silent(position) { Vec3::z() } else { position - center });
                ([first, second, Vec3::zeros()], 2)
            }
            (None, None) => ([Vec3::x(), Vec3::y(), Vec3::z()], 3),
        };
        Site { position: *position, directions, n_directions }
    }

    pub fn site(&self, position: &Vec3) -> Site {
        self.site_along(position, None)
    }

    pub fn site_in(&self, space: &SourceSpace, point: usize) -> Site {
        self.site_along(&space.points[point], space.normals.as_ref().map(|normals| &normals[point]))
    }

    /// Channels x all the sites' directions: the readings of unit moments.
    pub fn site_leads(&self, sites: &[Site]) -> Matrix {
        let positions: Vec<Vec3> = sites.iter().map(|site| site.position).collect();
        let columns: Vec<(usize, Triple<f64>)> = sites
            .iter()
            .enumerate()
            .flat_map(|(at, site)| site.directions().iter().map(move |along| (at, Triple::splat(along))))
            .collect();
        let mut matrix = Matrix::zeros(self.n_channels(), columns.len());
        self.for_each_channel_at(&positions, |channel, leads| {
            columns
                .iter()
                .enumerate()
                .for_each(|(column, &(site, along))| matrix[(channel, column)] = leads[site].dot(along));
        });
        matrix
    }

    /// Channels x dipoles: the reading of each `(position, moment)`.
    pub fn fields(&self, dipoles: &[(Vec3, Vec3)]) -> Matrix {
        self.site_leads(
            &dipoles.iter().map(|(position, moment)| self.site_along(position, Some(moment))).collect::<Vec<_>>(),
        )
    }

    /// The same with potentials referred to their average, unless they have references of their own.
    pub fn readings(&self, dipoles: &[(Vec3, Vec3)]) -> Matrix {
        let mut fields = self.fields(dipoles);
        for (_, rows) in self.parts().filter(|(part, _)| part.modality == Modality::Eeg && part.against.is_empty()) {
            fields
                .rows_range_mut(rows)
                .column_iter_mut()
                .for_each(|mut potentials| potentials.add_scalar_mut(-potentials.mean()));
        }
        fields
    }

    pub fn leads(&self, positions: &[Vec3]) -> Matrix {
        self.site_leads(&positions.iter().map(|position| self.site(position)).collect::<Vec<_>>())
    }

    pub fn lead(&self, position: &Vec3) -> Matrix {
        self.leads(&[*position])
    }
}
