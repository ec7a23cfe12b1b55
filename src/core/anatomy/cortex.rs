//! The white-matter surface of both hemispheres, the left first. In each, the first 2562 of 10,242 vertices are a
//! coarser mesh of their own, and every other vertex halves one of its edges.

use super::{Coregistration, Mesh};
use crate::core::math::{Vec3, stats};

const FINE: usize = 10_242;
const COARSE: usize = 2562;

pub struct Cortex {
    pub white: Mesh,
    pub inflated: Mesh,
    pub normals: Vec<Vec3>,
    /// Positive in sulci.
    pub depth: Vec<f64>,
    /// Whether a vertex is on the cut between the hemispheres, which closes the surface but is not cortex.
    pub medial_wall: Vec<bool>,
    neighbours: Vec<Vec<usize>>,
}

impl Cortex {
    pub fn new(white: Mesh, inflated: Vec<Vec3>, depth: Vec<f64>, medial_wall: Vec<bool>) -> Self {
        let mut neighbours = vec![vec![]; white.vertices.len()];
        for &[a, b, c] in &white.triangles {
            [(a, b), (b, c), (c, a)].into_iter().for_each(|(from, to)| neighbours[from].push(to));
        }
        let inflated = Mesh { vertices: inflated, triangles: white.triangles.clone() };
        Self { normals: white.normals(), white, inflated, depth, medial_wall, neighbours }
    }

    /// In the head that the template was fitted to.
    pub fn fitted(&self, fit: &Coregistration) -> Self {
        let [white, inflated] = [&self.white, &self.inflated].map(|mesh| mesh.moved(|vertex| fit.in_head(vertex)));
        Self::new(white, inflated.vertices, self.depth.clone(), self.medial_wall.clone())
    }

    pub fn is_left(vertex: usize) -> bool {
        vertex < FINE
    }

    /// fsaverage's own number for a vertex.
    pub fn within_hemisphere(vertex: usize) -> usize {
        vertex % FINE
    }

    pub fn is_coarse(vertex: usize) -> bool {
        vertex % FINE < COARSE
    }

    /// A coarse vertex's place among the coarse ones.
    pub fn coarse_index(vertex: usize) -> usize {
        vertex / FINE * COARSE + vertex % FINE
    }

    pub fn neighbours(&self, vertex: usize) -> &[usize] {
        &self.neighbours[vertex]
    }

    /// The two coarse vertices that a fine one lies between.
    pub fn parents(&self, vertex: usize) -> impl Iterator<Item = usize> {
        self.neighbours[vertex].iter().copied().filter(|&other| Self::is_coarse(other))
    }

    pub fn nearest(&self, position: &Vec3) -> usize {
        stats::best(0..self.white.vertices.len(), |vertex| -(self.white.vertices[vertex] - position).norm_squared())
            .unwrap_or(0)
    }

    /// The vertices within `radius` of `center`, measured along the mesh's edges.
    pub fn patch(&self, center: usize, radius: f64) -> Vec<usize> {
        let (mut distances, mut open) =
            (std::collections::BTreeMap::from([(center, 0.0)]), std::collections::VecDeque::from([center]));
        while let Some(vertex) = open.pop_front() {
            for &next in &self.neighbours[vertex] {
                let distance = distances[&vertex] + (self.white.vertices[next] - self.white.vertices[vertex]).norm();
                if distance <= radius && distances.get(&next).is_none_or(|&known| distance < known) {
                    distances.insert(next, distance);
                    open.push_back(next);
                }
            }
        }
        distances.into_keys().collect()
    }
}
