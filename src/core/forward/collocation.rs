//! The boundary-element equations by linear collocation. At each vertex of surface k, between `σ⁻` inside and `σ⁺` out,
//!
//! `(σₖ⁻ + σₖ⁺)/2 · V = g + Σₗ (σₗ⁻ − σₗ⁺)/(4π) ∮ V dΩ`,
//!
//! where `g` is the potential in an unbounded medium of conductivity 1, and V is linear on each triangle.
//! J. C. de Munck, IEEE TBME 39 (1992) 986.

use std::f64::consts::{PI, TAU};
use std::ops::Range;

use fearless_simd::prelude::*;
use fearless_simd::{Level, dispatch, f64x4};

use crate::core::anatomy::Mesh;
use crate::core::error::Result;
use crate::core::math::{Matrix, Triple, Vec3, on_all_cores};
use crate::core::progress::Progress;

/// Equations that are made side by side.
const LANES: usize = 4;
/// Equations between two reports of progress.
const BATCH: usize = 64;

/// What does not depend on the point of view.
struct Triangle {
    vertices: [usize; 3],
    normal: Vec3,
    twice_the_area: f64,
    /// Of each corner's linear function, which is 1 there and 0 at the others.
    gradients: [Vec3; 3],
    /// The length of the edge opposite each corner, and its outward normal in the triangle's plane.
    edges: [(f64, Vec3); 3],
}

impl Triangle {
    fn new(mesh: &Mesh, vertices: [usize; 3]) -> Self {
        let corners = mesh.corners(&vertices);
        let area_vector = (corners[1] - corners[0]).cross(&(corners[2] - corners[0]));
        let normal = area_vector.normalize();
        let opposite = [0, 1, 2].map(|corner| corners[(corner + 2) % 3] - corners[(corner + 1) % 3]);
        let gradients = opposite.map(|edge| normal.cross(&edge) / area_vector.norm());
        Self {
            vertices,
            normal,
            twice_the_area: area_vector.norm(),
            gradients,
            edges: opposite.map(|edge| (edge.norm(), edge.cross(&normal).normalize())),
        }
    }

    /// `∫ φ dΩ` for each corner's function `φ`, seen from the origin; `y` are the corners and `r` their distances.
    /// It is `φ(foot) Ω − h ∇φ · Σ m ∫ dl/r` over the edges, with `h` the height above the plane.
    #[inline(always)]
    fn weights<S: Simd>(&self, simd: S, y: [Triple<f64x4<S>>; 3], r: [f64x4<S>; 3]) -> [f64x4<S>; 3] {
        let spread = r[0] * r[1] * r[2] + y[0].dot(y[1]) * r[2] + y[1].dot(y[2]) * r[0] + y[2].dot(y[0]) * r[1];
        let height = splat(simd, &self.normal).dot(y[0]);
        let solid_angle = twice_the_angle(height * self.twice_the_area, spread, false);
        let mut around = splat(simd, &Vec3::zeros());
        for (&(length, outward), ends) in self.edges.iter().zip([r[1] + r[2], r[2] + r[0], r[0] + r[1]]) {
            around = around + splat(simd, &outward) * twice_the_angle(f64x4::splat(simd, length), ends, true);
        }
        let mut weights = [solid_angle; 3];
        for ((weight, gradient), y) in weights.iter_mut().zip(&self.gradients).zip(y) {
            *weight -= splat(simd, gradient).dot(y * solid_angle + around * height);
        }
        weights
    }
}

#[inline(always)]
fn splat<S: Simd>(simd: S, vector: &Vec3) -> Triple<f64x4<S>> {
    Triple([f64x4::splat(simd, vector.x), f64x4::splat(simd, vector.y), f64x4::splat(simd, vector.z)])
}

/// `2 atan2(y, x)`, or if `hyperbolic`, `2 atanh(y/x)`. Nearly all triangles are far away, where a few terms of the
/// series give it to 10⁻¹⁴, and much sooner.
#[inline(always)]
fn twice_the_angle<S: Simd>(y: f64x4<S>, x: f64x4<S>, hyperbolic: bool) -> f64x4<S> {
    const NEAR: f64 = 0.2;
    let ratio = y / x;
    let square = if hyperbolic { ratio * ratio } else { -ratio * ratio };
    // The odd and the even terms apart, so that neither waits for the other.
    let (fourth, zero) = (square * square, f64x4::splat(y.simd, 0.0));
    let (mut even, mut odd) = (zero + 2.0 / 17.0, zero);
    for power in [13.0, 9.0, 5.0, 1.0] {
        (even, odd) = (even * fourth + 2.0 / power, odd * fourth + 2.0 / (power + 2.0));
    }
    let angles = (even + odd * square) * ratio;
    if y.abs().simd_lt(x * NEAR).all_true() {
        return angles;
    }
    let mut angles: [f64; LANES] = angles.into();
    for ((angle, y), x) in angles.iter_mut().zip(*y).zip(*x).filter(|((_, y), x)| y.abs() >= NEAR * x) {
        *angle = if hyperbolic { ((x + y) / (x - y)).ln() } else { 2.0 * y.atan2(x) };
    }
    f64x4::load_array(y.simd, angles)
}

/// The weight of each vertex of `mesh` in `∮ V dΩ`, seen from each of the `points`. `own` are the points' indices if they
/// are its vertices.
#[inline(always)]
fn solid_angles<S: Simd>(
    simd: S,
    mesh: &Mesh,
    triangles: &[Triangle],
    points: &[Vec3; LANES],
    own_triangles: Range<usize>,
) -> Vec<[f64; LANES]> {
    let points = Triple([0, 1, 2].map(|axis| f64x4::load_array(simd, points.map(|point| point[axis]))));
    let mut seen = Vec::with_capacity(mesh.vertices.len());
    for vertex in &mesh.vertices {
        let offset = splat(simd, vertex) - points;
        seen.push((offset, offset.dot(offset).sqrt()));
    }
    let mut weights = vec![[0.0; LANES]; seen.len()];
    let mut touching = vec![vec![]; own_triangles.len()];
    for triangle in triangles {
        let [a, b, c] = triangle.vertices;
        let mut shares = triangle.weights(simd, [seen[a].0, seen[b].0, seen[c].0], [seen[a].1, seen[b].1, seen[c].1]);
        for corner in triangle.vertices.into_iter().filter(|corner| own_triangles.contains(corner)) {
            shares.iter_mut().for_each(|share| share[corner - own_triangles.start] = 0.0);
            touching[corner - own_triangles.start]
                .extend(triangle.vertices.into_iter().filter(|&vertex| vertex != corner));
        }
        for (vertex, share) in triangle.vertices.into_iter().zip(shares) {
            weights[vertex] = (share + f64x4::load_array(simd, weights[vertex])).into();
        }
    }
    // Flat triangles around the vertex subtend nothing, but the smooth surface that they stand for makes up 2π.
    // Half of the rest goes to the vertex, and half to its neighbours.
    for (lane, (vertex, touching)) in own_triangles.zip(touching).enumerate() {
        let missing = TAU - weights.iter().map(|weight| weight[lane]).sum::<f64>();
        weights[vertex][lane] += missing / 2.0;
        touching.iter().for_each(|&neighbour| weights[neighbour][lane] += missing / 2.0 / touching.len() as f64);
    }
    weights
}

/// The transpose of `A` in `A V = g`, for `meshes` from the inside out and the conductivity within each.
/// A constant potential solves `A V = 0`, so the mean is added to each equation to pin it.
pub async fn transposed_system(meshes: &[Mesh], conductivities: &[f64], progress: &dyn Progress) -> Result<Matrix> {
    let triangles: Vec<Vec<Triangle>> = meshes
        .iter()
        .map(|mesh| mesh.triangles.iter().map(|&corners| Triangle::new(mesh, corners)).collect())
        .collect();
    let outside = |surface: usize| conductivities.get(surface + 1).copied().unwrap_or(0.0);
    let size: usize = meshes.iter().map(|mesh| mesh.vertices.len()).sum();
    // The equations of a few vertices of one surface, one after another.
    let fill = |surface: usize, first: usize, equations: &mut [f64]| {
        let vertices = first..first + equations.len() / size;
        let points = std::array::from_fn(|lane| meshes[surface].vertices[(first + lane).min(vertices.end - 1)]);
        let mut start = 0;
        for (other, mesh) in meshes.iter().enumerate() {
            let on_surface = if other == surface { vertices.clone() } else { 0..0 };
            let weights =
                dispatch!(Level::new(), simd => solid_angles(simd, mesh, &triangles[other], &points, on_surface));
            let factor = -(conductivities[other] - outside(other)) / (4.0 * PI);
            for (lane, equation) in equations.chunks_exact_mut(size).enumerate() {
                for (entry, weight) in equation[start..].iter_mut().zip(&weights) {
                    *entry = factor * weight[lane] + conductivities[0] / size as f64;
                }
                if other == surface {
                    equation[start + first + lane] += (conductivities[surface] + outside(surface)) / 2.0;
                }
            }
            start += mesh.vertices.len();
        }
    };

    let mut system = Matrix::zeros(size, size);
    let mut done = 0;
    for (surface, mesh) in meshes.iter().enumerate() {
        for first in (0..mesh.vertices.len()).step_by(BATCH) {
            progress.reached("Boundary elements: integrals", done as f64 / size as f64).await?;
            let count = BATCH.min(mesh.vertices.len() - first);
            let parts = system.as_mut_slice()[done * size..][..count * size].chunks_mut(LANES * size);
            on_all_cores(parts.enumerate(), |(part, equations)| fill(surface, first + part * LANES, equations));
            done += count;
        }
    }
    Ok(system)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::test;

    #[test]
    fn the_series_and_the_functions_agree_on_both_sides_of_their_border() {
        for step in -300..300 {
            let y: [f64; LANES] = std::array::from_fn(|lane| f64::from(step) / 400.0 + 0.01 * lane as f64);
            let angles = |x: f64, hyperbolic: bool| -> [f64; LANES] {
                dispatch!(Level::new(), simd => twice_the_angle(f64x4::load_array(simd, y), f64x4::splat(simd, x), hyperbolic).into())
            };
            let [plain, behind, hyperbolic] = [angles(1.0, false), angles(-1.0, false), angles(1.0, true)];
            for (lane, y) in y.into_iter().enumerate() {
                assert!((plain[lane] - 2.0 * y.atan()).abs() < 1e-14);
                assert!((behind[lane] - 2.0 * y.atan2(-1.0)).abs() < 1e-14);
                assert!((hyperbolic[lane] - 2.0 * y.atanh()).abs() < 1e-14);
            }
        }
    }
}
