//! Where to look for sources, and the points that this gives inside a conductor.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::Model;
use crate::core::anatomy::{Anatomy, Cortex, Interior, Region, SourceSpace, Surfaces};
use crate::core::error::{Error, Result};
use crate::core::math::Vec3;
use crate::core::settings;
use crate::core::settings::parse_text;
use crate::core::units::{MM, from_mm};

/// Grid points stay this far inside the inner skull, in metres: boundary elements fail close to a surface.
const SKULL_MARGIN: f64 = 0.005;

/// Where to look for sources. Points outside the conductor, and those that no sensor can see, are left out.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS, schemars::JsonSchema))]
#[serde(tag = "kind", rename_all = "snake_case", deny_unknown_fields)]
#[non_exhaustive]
pub enum Space {
    /// The head's centre plus multiples of the step, within the radius.
    #[doc(hidden)]
    #[non_exhaustive]
    Ball {
        #[serde(default = "usual_step")]
        step_mm: f64,
        #[serde(default = "usual_radius")]
        radius_mm: f64,
    },
    /// The lower corner plus multiples of the step.
    #[doc(hidden)]
    #[non_exhaustive]
    Box { step_mm: f64, min_mm: [f64; 3], max_mm: [f64; 3] },
    /// Multiples of the step, at least 5 mm inside the inner skull.
    #[doc(hidden)]
    #[non_exhaustive]
    Brain {
        #[serde(default = "usual_step")]
        step_mm: f64,
    },
    /// The template's white-matter surface, along its normals: 20,484 points if `fine`, else 5124.
    #[doc(hidden)]
    #[non_exhaustive]
    Cortex {
        #[serde(default)]
        fine: bool,
    },
}

fn usual_step() -> f64 {
    5.0
}

fn usual_radius() -> f64 {
    80.0
}

impl Default for Space {
    fn default() -> Self {
        Self::ball(usual_step(), usual_radius())
    }
}

impl Space {
    /// Reads an analysis's `space`, such as `{ "kind": "cortex", "fine": false }`.
    ///
    /// # Errors
    /// If a key is unknown, or a value is not one that it can have.
    pub fn from_json(text: &str) -> Result<Self> {
        let space: Self = parse_text(text)?;
        space.validate()?;
        Ok(space)
    }

    /// The head's centre plus multiples of the step, within the radius.
    pub fn ball(step_mm: f64, radius_mm: f64) -> Self {
        Self::Ball { step_mm, radius_mm }
    }

    /// Where a dipole fit looks first.
    pub(crate) const FIT_GUESSES: Self = Self::Ball { step_mm: 10.0, radius_mm: 95.0 };

    pub(crate) fn needs_anatomy(&self) -> bool {
        matches!(self, Self::Brain { .. } | Self::Cortex { .. })
    }

    pub(crate) fn validate(&self) -> Result<()> {
        let step = |step_mm| settings::GRID_STEP.check(step_mm);
        match *self {
            Self::Ball { step_mm, radius_mm } => step(step_mm).and(settings::GRID_RADIUS.check(radius_mm)),
            Self::Brain { step_mm } => step(step_mm),
            Self::Cortex { .. } => Ok(()),
            Self::Box { step_mm, min_mm, max_mm } => {
                step(step_mm).and(Region::Box { min_mm, max_mm }.validate("space"))
            }
        }
    }
}

impl Model {
    fn grid(&self, [low, high]: [Vec3; 2], step: f64, keep: impl Fn(&Vec3) -> bool) -> Result<SourceSpace> {
        let usable = |point: &Vec3| keep(point) && self.contains(point) && !self.is_silent(point);
        SourceSpace::grid(low, high, step, self.center(), usable)
    }

    pub fn ball_grid(&self, step_mm: f64, radius_mm: f64) -> Result<SourceSpace> {
        let center = self.center();
        let step = step_mm * MM;
        let radius = (radius_mm * MM).min(self.radius()) + 1e-9;
        let reach = Vec3::repeat((radius / step).floor() * step);
        self.grid([center - reach, center + reach], step, |point| (point - center).norm() <= radius)
    }

    pub fn box_grid(&self, step_mm: f64, corners_mm: [[f64; 3]; 2]) -> Result<SourceSpace> {
        self.grid(corners_mm.map(from_mm), step_mm * MM, |_| true)
    }

    pub fn brain_grid(&self, step_mm: f64, surfaces: &Surfaces) -> Result<SourceSpace> {
        let step = step_mm * MM;
        let brain = Interior::new(surfaces.inner_skull().shrunk(SKULL_MARGIN));
        let corner = (brain.bounds[0] / step).map(f64::ceil) * step;
        self.grid([corner, brain.bounds[1]], step, |point| brain.contains(point))
    }

    /// `cortex` is the anatomy's, if that has one. It follows the anatomy's fit.
    pub fn cortex_points(&self, cortex: Option<Arc<Cortex>>, fine: bool, anatomy: &Anatomy) -> Result<SourceSpace> {
        let placed = cortex.map(|cortex| anatomy.fit().map_or(cortex.clone(), |fit| Arc::new(cortex.fitted(fit))));
        let space = placed.map(|cortex| SourceSpace::on_cortex(cortex, fine, self.center()));
        space.filter(|space| space.points.iter().all(|point| self.contains(point))).ok_or_else(|| {
            let message = "The template's cortex does not fit inside this conductor. Choose a head with the template's shape (on the command line, --head fitted or bem), or a grid.";
            Error::setting("space", message)
        })
    }
}
