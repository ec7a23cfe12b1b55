//! The boundaries between a head's tissues.

use super::{Interior, Mesh};
use crate::core::error::{Error, Result};
use crate::core::math::{Vec3, fit::fit_sphere, stats};
use crate::core::units::MM;

/// A finer surface is resampled to 642 vertices: the boundary-element solve grows with the cube of their number.
const MOST_VERTICES: usize = 1000;

/// A good coregistration leaves the median point under half as far from a coarse scalp.
const OFF_SCALP: f64 = 6.0 * MM;
const MOST_POINTS: usize = 100;

#[derive(Clone)]
pub struct Surfaces {
    /// Of brain, skull and scalp, if their file has them.
    pub conductivities: Option<[f64; 3]>,
    /// The inner skull alone, or with the outer skull and the scalp.
    shells: Vec<Mesh>,
    /// Of the sphere that fits the inner skull best.
    pub center: Vec3,
    pub brain: Interior,
}

impl Surfaces {
    /// `shells` run from the inside out, in the head frame.
    pub fn new(shells: Vec<Mesh>, conductivities: Option<[f64; 3]>) -> Result<Self> {
        let unusable = |fault: &str| {
            Error::data(format!("The head's surfaces {fault}. Make them again, for example with mne.make_bem_model."))
        };
        let fit =
            |mesh: &Mesh| fit_sphere(&mesh.vertices, &mesh.vector_areas().iter().map(Vec3::norm).collect::<Vec<_>>());
        let (center, _) = shells
            .first()
            .and_then(fit)
            .filter(|(_, radius)| (0.02..0.2).contains(radius))
            .ok_or_else(|| unusable("are not the size of a head"))?;
        let prepare = |mut mesh: Mesh| {
            if mesh.vector_areas().iter().sum::<Vec3>().norm() > 1e-7 {
                return Err(unusable("are not closed"));
            }
            if mesh.volume() < 0.0 {
                mesh.triangles.iter_mut().for_each(|triangle| triangle.swap(0, 1));
            }
            if mesh.vertices.len() <= MOST_VERTICES {
                Ok(mesh)
            } else {
                mesh.resampled(&center, Mesh::sphere(3)).ok_or_else(|| unusable("do not surround their centre"))
            }
        };
        let shells = shells.into_iter().map(prepare).collect::<Result<Vec<_>>>()?;
        for pair in shells.windows(2) {
            let outer = Interior::new(pair[1].clone());
            if !pair[0].vertices.iter().all(|vertex| outer.contains(vertex)) {
                return Err(unusable("cross each other"));
            }
        }
        Ok(Self { conductivities, center, brain: Interior::new(shells[0].clone()), shells })
    }

    pub fn inner_skull(&self) -> &Mesh {
        &self.shells[0]
    }

    pub fn shells(&self) -> &[Mesh] {
        &self.shells
    }

    /// A warning if these digitised points do not lie on the head. Without a scalp, they must be outside the skull.
    pub fn note_on_coregistration(&self, points: &[Vec3]) -> Option<String> {
        let outermost = self.shells.last().filter(|_| points.len() >= 8)?;
        let distance = |point: &Vec3| {
            let nearest: Vec3 =
                outermost.nearest(point).iter().map(|&(vertex, weight)| outermost.vertices[vertex] * weight).sum();
            (point - nearest).norm()
        };
        // The face is often missing from a BEM's scalp.
        let cranium = points.iter().filter(|point| point.z > 0.0 || point.y < 0.0);
        let cranium: Vec<&Vec3> = cranium.step_by(points.len().div_ceil(MOST_POINTS)).collect();
        let fault = if self.shells.len() == 3 {
            let usual = stats::median(&cranium.iter().map(|point| distance(point)).collect::<Vec<_>>());
            (usual > OFF_SCALP)
                .then(|| format!("half of the digitised points are {:.0} mm or more off the scalp", usual / MM))
        } else {
            let inside = cranium.iter().filter(|point| self.brain.contains(point)).count();
            (20 * inside > cranium.len()).then(|| format!("{inside} digitised points are inside the skull"))
        }?;
        Some(format!(
            "The coregistration looks wrong: {fault}. Sources will be off by as much. Check that the transform is this subject's, from this recording."
        ))
    }

    /// EEG needs all three.
    pub fn three(&self) -> Result<&[Mesh; 3]> {
        let message = "EEG needs the inner skull, the outer skull and the scalp. Open a three-layer surface file, or use a sphere.";
        self.shells[..].try_into().map_err(|_| Error::setting("head", message))
    }
}
