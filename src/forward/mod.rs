//! Forward models: what each channel reads for a unit dipole.

mod sarvas;

use serde::{Deserialize, Serialize};

pub use sarvas::Sarvas;

use crate::error::{Error, Result};
use crate::math::{Lane, Matrix, Triple, Vec3, tangents};
use crate::units::{MM, describe_mm};

/// A dipole nearer than this to the centre of a sphere has no magnetic field to speak of, in metres.
const SILENT_RADIUS: f64 = 1e-6;

/// Sensors and conductor together, in a form that can be sent to a worker.
#[derive(Clone, Serialize, Deserialize)]
pub enum Model {
    Sarvas(Sarvas),
}

impl Model {
    pub fn n_channels(&self) -> usize {
        match self {
            Self::Sarvas(model) => model.n_channels(),
        }
    }

    /// Calls `emit(channel, leads)` for each channel in turn. `leads[i] · q` is its reading of the moment `q` at
    /// `sources[i]`, in SI.
    pub fn for_each_channel<T: Lane>(&self, sources: &[Triple<T>], emit: impl FnMut(usize, &[Triple<T>])) {
        match self {
            Self::Sarvas(model) => model.for_each_channel(sources, emit),
        }
    }

    /// The size of an ordinary lead field in SI, to keep f32 numbers near 1.
    pub fn typical_gain(&self) -> f64 {
        1e-5
    }

    /// The centre of the head.
    pub fn center(&self) -> Vec3 {
        match self {
            Self::Sarvas(model) => model.center,
        }
    }

    /// The radius of the ball about the centre that holds the conductor.
    pub fn radius(&self) -> f64 {
        match self {
            Self::Sarvas(model) => model.radius,
        }
    }

    pub fn contains(&self, position: &Vec3) -> bool {
        (position - self.center()).norm() < self.radius()
    }

    /// Refuses a position outside the conductor. `what` starts the sentence.
    pub fn require_inside(&self, field: &str, what: &str, position: &Vec3) -> Result<()> {
        if self.contains(position) {
            return Ok(());
        }
        let message = format!(
            "{what} is outside the conductor: {:.1} mm from its centre at {}. Move it to within {:.0} mm.",
            (position - self.center()).norm() / MM,
            describe_mm(&self.center()),
            (self.radius() / MM).floor(),
        );
        Err(Error::setting(field, message))
    }

    pub fn is_silent(&self, position: &Vec3) -> bool {
        (position - self.center()).norm() < SILENT_RADIUS
    }

    /// How many directions of current the sensors can see at a point.
    pub fn n_directions(&self) -> usize {
        2
    }

    /// Those directions, orthonormal; the ones past [`Self::n_directions`] are zero.
    pub fn directions(&self, position: &Vec3) -> [Vec3; 3] {
        let outward = if self.is_silent(position) { Vec3::z() } else { position - self.center() };
        let [first, second] = tangents(&outward);
        [first, second, Vec3::zeros()]
    }

    /// Channels x dipoles: the reading of each `(position, moment)`.
    pub fn fields(&self, dipoles: &[(Vec3, Vec3)]) -> Matrix {
        let sources: Vec<Triple<f64>> = dipoles.iter().map(|(position, _)| Triple::splat(position)).collect();
        let mut matrix = Matrix::zeros(self.n_channels(), dipoles.len());
        self.for_each_channel(&sources, |channel, leads| {
            for (column, (lead, (_, moment))) in leads.iter().zip(dipoles).enumerate() {
                matrix[(channel, column)] = lead.dot(Triple::splat(moment));
            }
        });
        matrix
    }

    /// Channels x ([`Self::n_directions`] for each position): the readings of unit moments along [`Self::directions`].
    pub fn leads(&self, positions: &[Vec3]) -> Matrix {
        let (sources, width) = (positions.iter().map(Triple::splat).collect::<Vec<Triple<f64>>>(), self.n_directions());
        let directions: Vec<Vec3> =
            positions.iter().flat_map(|position| self.directions(position).into_iter().take(width)).collect();
        let mut matrix = Matrix::zeros(self.n_channels(), directions.len());
        self.for_each_channel(&sources, |channel, leads| {
            for (column, direction) in directions.iter().enumerate() {
                matrix[(channel, column)] = leads[column / width].dot(Triple::splat(direction));
            }
        });
        matrix
    }

    pub fn lead(&self, position: &Vec3) -> Matrix {
        self.leads(&[*position])
    }
}
