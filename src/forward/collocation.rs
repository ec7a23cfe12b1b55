//! The boundary-element equations by linear collocation. At each vertex of surface k, between `σ⁻` inside and `σ⁺` out,
//!
//! `(σₖ⁻ + σₖ⁺)/2 · V = g + Σₗ (σₗ⁻ − σₗ⁺)/(4π) ∮ V dΩ`,
//!
//! where `g` is the potential in an unbounded medium of conductivity 1, and V is linear on each triangle.
//! J. C. de Munck, IEEE TBME 39 (1992) 986.

use std::f64::consts::{PI, TAU};

use crate::error::Result;
use crate::head::Mesh;
use crate::math::{Matrix, Vec3};
use crate::progress::Progress;

/// What does not depend on the point of view.
struct Triangle {
    vertices: [usize; 3],
    normal: Vec3,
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
        Self { vertices, normal, gradients, edges: opposite.map(|edge| (edge.norm(), edge.cross(&normal).normalize())) }
    }

    /// `∫ φ dΩ` for each corner's function `φ`, seen from the origin; `y` are the corners and `r` their distances.
    /// It is `φ(foot) Ω − h ∇φ · Σ m ∫ dl/r` over the edges, with `h` the height above the plane.
    fn weights(&self, y: [Vec3; 3], r: [f64; 3]) -> [f64; 3] {
        let spread = r[0] * r[1] * r[2] + y[0].dot(&y[1]) * r[2] + y[1].dot(&y[2]) * r[0] + y[2].dot(&y[0]) * r[1];
        let solid_angle = 2.0 * y[0].dot(&y[1].cross(&y[2])).atan2(spread);
        let mut around = Vec3::zeros();
        for (corner, (length, outward)) in self.edges.iter().enumerate() {
            let ends = r[(corner + 1) % 3] + r[(corner + 2) % 3];
            around += outward * ((ends + length) / (ends - length)).ln();
        }
        around *= self.normal.dot(&y[0]);
        [0, 1, 2].map(|corner| {
            (1.0 - self.gradients[corner].dot(&y[corner])) * solid_angle - self.gradients[corner].dot(&around)
        })
    }
}

/// The weight of each vertex of `mesh` in `∮ V dΩ`, seen from `point`. `own` is the point's index if it is a vertex.
fn solid_angles(mesh: &Mesh, triangles: &[Triangle], point: &Vec3, own: Option<usize>, weights: &mut [f64]) {
    let offsets: Vec<Vec3> = mesh.vertices.iter().map(|vertex| vertex - point).collect();
    let distances: Vec<f64> = offsets.iter().map(Vec3::norm).collect();
    let mut touching = vec![];
    for triangle in triangles {
        if own.is_some_and(|own| triangle.vertices.contains(&own)) {
            touching.extend(triangle.vertices.iter().filter(|&&vertex| Some(vertex) != own));
            continue;
        }
        let shares = triangle.weights(
            triangle.vertices.map(|vertex| offsets[vertex]),
            triangle.vertices.map(|vertex| distances[vertex]),
        );
        triangle.vertices.iter().zip(shares).for_each(|(&vertex, share)| weights[vertex] += share);
    }
    // Flat triangles around the vertex subtend nothing, but the smooth surface that they stand for makes up 2π.
    // Half of the rest goes to the vertex, and half to its neighbours.
    if let Some(own) = own {
        let missing = TAU - weights.iter().sum::<f64>();
        weights[own] += missing / 2.0;
        touching.iter().for_each(|&neighbour: &usize| weights[neighbour] += missing / 2.0 / touching.len() as f64);
    }
}

/// The transpose of `A` in `A V = g`, for `meshes` from the inside out and the conductivity within each.
/// A constant potential solves `A V = 0`, so the mean is added to each equation to pin it.
pub async fn transposed_system(meshes: &[Mesh], conductivities: &[f64], progress: &dyn Progress) -> Result<Matrix> {
    let triangles: Vec<Vec<Triangle>> =
        meshes.iter().map(|mesh| mesh.triangles.iter().map(|&own| Triangle::new(mesh, own)).collect()).collect();
    let outside = |surface: usize| conductivities.get(surface + 1).copied().unwrap_or(0.0);
    let size: usize = meshes.iter().map(|mesh| mesh.vertices.len()).sum();
    let points = meshes
        .iter()
        .enumerate()
        .flat_map(|(surface, mesh)| (0..mesh.vertices.len()).map(move |vertex| (surface, vertex)));
    let mut system = Matrix::zeros(size, size);
    for (index, ((surface, vertex), equation)) in points.zip(system.as_mut_slice().chunks_exact_mut(size)).enumerate() {
        progress.reached("Boundary elements: integrals", index as f64 / size as f64).await?;
        let mut start = 0;
        for (other, mesh) in meshes.iter().enumerate() {
            let weights = &mut equation[start..start + mesh.vertices.len()];
            solid_angles(
                mesh,
                &triangles[other],
                &meshes[surface].vertices[vertex],
                (other == surface).then_some(vertex),
                weights,
            );
            let factor = -(conductivities[other] - outside(other)) / (4.0 * PI);
            weights.iter_mut().for_each(|weight| *weight = factor * *weight + conductivities[0] / size as f64);
            start += mesh.vertices.len();
        }
        equation[index] += (conductivities[surface] + outside(surface)) / 2.0;
    }
    Ok(system)
}
