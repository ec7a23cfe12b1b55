//! The boundary-element model. The equations are solved once for the sensors, which leaves a transfer matrix from the
//! unbounded potential `g = q·(r − r₀) / (4π|r − r₀|³)` at the vertices to the channels.

use std::f64::consts::PI;

use nalgebra::DMatrix;
use serde::{Deserialize, Serialize};

use super::collocation::transposed_system;
use crate::core::anatomy::Mesh;
use crate::core::error::Result;
use crate::core::math::fit::solve_in_blocks;
use crate::core::math::{Lane, Matrix, Triple, Vec3, one_by_one};
use crate::core::progress::Progress;
use crate::core::sensors::{CoilPoint, Sensors};
use crate::core::units::MAGNETIC;

#[derive(Clone, Serialize, Deserialize)]
pub struct Bem {
    vertices: Vec<Vec3>,
    /// Vertices x channels, with the 1/4π.
    transfer: DMatrix<f64>,
    /// For MEG, each channel's points, which also see the source directly.
    coils: Vec<Vec<CoilPoint>>,
}

async fn solve(meshes: &[Mesh], conductivities: &[f64], readings: &Matrix, progress: &dyn Progress) -> Result<Matrix> {
    let system = transposed_system(meshes, conductivities, progress).await?;
    solve_in_blocks(system, readings, async |fraction| progress.reached("Boundary elements: solving", fraction).await)
        .await
}

impl Bem {
    /// One shell: almost no current passes the skull, and the field does not depend on the brain's conductivity.
    /// The volume currents add `−μ₀/4π ∮ σV n × (r − r′)/|r − r′|³ dS` (Geselowitz), summed over the vertices.
    pub async fn meg(inner_skull: &Mesh, sensors: &Sensors, progress: &dyn Progress) -> Result<Self> {
        let vertices = &inner_skull.vertices;
        let areas = inner_skull.vector_areas();
        let field = |at: &Vec3, vertex: &Vec3, area: &Vec3| {
            (at - vertex).cross(area) * (MAGNETIC / (at - vertex).norm().powi(3))
        };
        let readings = sensors.respond(vertices.len(), |at| {
            vertices.iter().zip(&areas).map(|(vertex, area)| field(at, vertex, area)).collect()
        });
        let transfer = solve(std::slice::from_ref(inner_skull), &[1.0], &readings.transpose(), progress).await?;
        Ok(Self {
            vertices: vertices.clone(),
            transfer: transfer / (4.0 * PI),
            coils: sensors.points_with_references(),
        })
    }

    /// Three shells. Electrodes are moved to the nearest point of the scalp.
    ///
    /// Behind a poorly conducting skull, the potential is the small difference of large terms. So the solution `V₀`
    /// for an isolated brain is split off, which leaves `A W = σ₂/σ₁ · (g − σ₁V₀)` with `V₀` on the inner skull only.
    /// Hämäläinen and Sarvas, IEEE TBME 36 (1989) 165.
    pub async fn eeg(
        meshes: &[Mesh; 3],
        conductivities: [f64; 3],
        sensors: &Sensors,
        progress: &dyn Progress,
    ) -> Result<Self> {
        let vertices: Vec<Vec3> = meshes.iter().flat_map(|mesh| mesh.vertices.clone()).collect();
        let n_inner = meshes[0].vertices.len();
        let scalp_start = vertices.len() - meshes[2].vertices.len();
        let mut readings = Matrix::zeros(vertices.len(), sensors.len());
        for (channel, electrode) in sensors.channels.iter().enumerate() {
            meshes[2]
                .nearest(&electrode.position)
                .into_iter()
                .for_each(|(vertex, weight)| readings[(scalp_start + vertex, channel)] = weight);
        }
        let mut transfer = solve(meshes, &conductivities, &readings, progress).await?;
        let isolated = solve(&meshes[..1], &[1.0], &transfer.rows(0, n_inner).into_owned(), progress).await?;
        transfer.rows_mut(0, n_inner).zip_apply(&isolated, |whole, isolated| *whole -= isolated);
        Ok(Self { vertices, transfer: transfer * (conductivities[1] / conductivities[0] / (4.0 * PI)), coils: vec![] })
    }

    pub fn n_channels(&self) -> usize {
        self.transfer.ncols()
    }

    pub fn for_each_channel<T: Lane>(&self, sources: &[Triple<T>], mut emit: impl FnMut(usize, &[Triple<T>])) {
        let falloff = |from: Triple<T>, to: &Vec3| {
            let away = Triple::splat(to) - from;
            away * (T::splat(1.0) / (away.dot(away) * away.dot(away).sqrt()))
        };
        let mut leads = vec![Triple::zero(); self.n_channels() * sources.len()];
        for (index, &source) in sources.iter().enumerate() {
            let unbounded: Vec<Triple<T>> = self.vertices.iter().map(|vertex| falloff(source, vertex)).collect();
            for (channel, weights) in self.transfer.as_slice().chunks_exact(self.vertices.len()).enumerate() {
                let volume = one_by_one(unbounded.iter().zip(weights))
                    .fold(Triple::zero(), |sum, (&term, &weight)| sum + term * T::splat(weight));
                // Biot and Savart: (q × a) · n = q · (a × n).
                let points = self.coils.get(channel).into_iter().flatten();
                let direct = points.fold(Triple::zero(), |sum, point| {
                    sum + falloff(source, &point.position).cross(Triple::splat(&point.weighted_normal))
                });
                leads[channel * sources.len() + index] = volume + direct * T::splat(MAGNETIC);
            }
        }
        (0..self.n_channels()).for_each(|channel| emit(channel, &leads[channel * sources.len()..][..sources.len()]));
    }
}
