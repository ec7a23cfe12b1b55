//! A closed surface of triangles, wound anticlockwise seen from outside.

use std::collections::HashMap;

use crate::core::math::{Mat3, Vec3, stats};

#[derive(Debug, Clone)]
pub struct Mesh {
    pub vertices: Vec<Vec3>,
    pub triangles: Vec<[usize; 3]>,
}

impl Mesh {
    /// The unit sphere: an icosahedron with each triangle split in four, `level` times. Level 3 has 642 vertices.
    pub fn sphere(level: usize) -> Self {
        let ring = |index: usize| {
            let (sin, cos) = (36.0 * index as f64).to_radians().sin_cos();
            Vec3::new(2.0 * cos, 2.0 * sin, if index.is_multiple_of(2) { 1.0 } else { -1.0 }).normalize()
        };
        let mut vertices: Vec<Vec3> = (0..10).map(ring).chain([Vec3::z(), -Vec3::z()]).collect();
        let band = |at: usize| {
            let [a, b, c] = [0, 1, 2].map(|step| (at + step) % 10);
            if at.is_multiple_of(2) { [[a, b, c], [a, c, 10]] } else { [[a, c, b], [c, a, 11]] }
        };
        let mut triangles: Vec<[usize; 3]> = (0..10).flat_map(band).collect();
        for _ in 0..level {
            let mut middles = HashMap::new();
            let mut middle = |a: usize, b: usize| {
                *middles.entry((a.min(b), a.max(b))).or_insert_with(|| {
                    vertices.push((vertices[a] + vertices[b]).normalize());
                    vertices.len() - 1
                })
            };
            let split = |&[a, b, c]: &[usize; 3]| {
                let [ab, bc, ca] = [middle(a, b), middle(b, c), middle(c, a)];
                [[a, ab, ca], [b, bc, ab], [c, ca, bc], [ab, bc, ca]]
            };
            triangles = triangles.iter().flat_map(split).collect();
        }
        Self { vertices, triangles }
    }

    /// With each edge cut in `parts`, and so each triangle in `parts²`.
    pub fn divided(&self, parts: usize) -> Self {
        let mut known = HashMap::new();
        let mut divided = Self { vertices: vec![], triangles: vec![] };
        for &[a, b, c] in &self.triangles {
            let mut vertex = |(i, j): (usize, usize)| {
                // The same for both triangles at an edge.
                let mut shares =
                    [(a, parts - i - j), (b, i), (c, j)].map(|share| if share.1 > 0 { share } else { (0, 0) });
                shares.sort_unstable();
                *known.entry(shares).or_insert_with(|| {
                    let sum: Vec3 = shares.iter().map(|&(corner, share)| self.vertices[corner] * share as f64).sum();
                    divided.vertices.push(sum / parts as f64);
                    divided.vertices.len() - 1
                })
            };
            for (i, j) in (0..parts).flat_map(|i| (0..parts - i).map(move |j| (i, j))) {
                divided.triangles.push([(i, j), (i + 1, j), (i, j + 1)].map(&mut vertex));
                if i + j + 1 < parts {
                    divided.triangles.push([(i + 1, j), (i + 1, j + 1), (i, j + 1)].map(&mut vertex));
                }
            }
        }
        divided
    }

    pub fn moved(&self, to: impl Fn(&Vec3) -> Vec3) -> Self {
        Self { vertices: self.vertices.iter().map(to).collect(), triangles: self.triangles.clone() }
    }

    pub fn corners(&self, triangle: &[usize; 3]) -> [Vec3; 3] {
        triangle.map(|vertex| self.vertices[vertex])
    }

    /// For each vertex, its outward normal times a third of the area around it.
    pub fn vector_areas(&self) -> Vec<Vec3> {
        let mut areas = vec![Vec3::zeros(); self.vertices.len()];
        for triangle in &self.triangles {
            let [a, b, c] = self.corners(triangle);
            triangle.iter().for_each(|&vertex| areas[vertex] += (b - a).cross(&(c - a)) / 6.0);
        }
        areas
    }

    pub fn normals(&self) -> Vec<Vec3> {
        self.vector_areas().iter().map(|area| area.try_normalize(0.0).unwrap_or(Vec3::z())).collect()
    }

    /// Negative if the triangles are wound the other way.
    pub fn volume(&self) -> f64 {
        self.vertices.iter().zip(self.vector_areas()).map(|(vertex, area)| vertex.dot(&area)).sum::<f64>() / 3.0
    }

    /// Each vertex moved inwards by `depth`.
    pub fn shrunk(&self, depth: f64) -> Self {
        let vertices =
            self.vertices.iter().zip(self.normals()).map(|(vertex, normal)| vertex - normal * depth).collect();
        Self { vertices, triangles: self.triangles.clone() }
    }

    /// The lowest and highest corner of the box around it.
    pub fn bounds(&self) -> [Vec3; 2] {
        self.vertices.iter().fold([Vec3::repeat(f64::MAX), Vec3::repeat(f64::MIN)], |[low, high], vertex| {
            [low.inf(vertex), high.sup(vertex)]
        })
    }

    /// The nearest point of the surface, as weights of three vertices.
    pub fn nearest(&self, point: &Vec3) -> [(usize, f64); 3] {
        let weights = |triangle: usize| nearest_in_triangle(self.corners(&self.triangles[triangle]), point);
        let miss = |triangle: usize| {
            (Mat3::from_columns(&self.corners(&self.triangles[triangle])) * weights(triangle) - point).norm_squared()
        };
        let triangle = stats::best(0..self.triangles.len(), |triangle| -miss(triangle)).unwrap_or(0);
        [0, 1, 2].map(|corner| (self.triangles[triangle][corner], weights(triangle)[corner]))
    }

    /// The same surface on the vertices of a unit `sphere`, found along rays from `center`. `None` if a ray misses.
    pub fn resampled(&self, center: &Vec3, sphere: Self) -> Option<Self> {
        let to_weights =
            |triangle| Mat3::from_columns(&self.corners(triangle).map(|corner| corner - center)).try_inverse();
        let inverses: Vec<Mat3> = self.triangles.iter().filter_map(to_weights).collect();
        let first_hit = |ray: &Vec3| {
            let hits = inverses.iter().map(|inverse| inverse * ray).filter(|weights| weights.min() >= -1e-9);
            hits.map(|weights| weights.sum()).reduce(f64::max).map(|nearness| center + ray / nearness)
        };
        Some(Self {
            vertices: sphere.vertices.iter().map(first_hit).collect::<Option<_>>()?,
            triangles: sphere.triangles,
        })
    }

    /// Where the surface crosses the plane through `through` with this `normal`.
    pub fn cut(&self, through: &Vec3, normal: &Vec3) -> Vec<[Vec3; 2]> {
        let segment = |triangle| {
            let corners = self.corners(triangle);
            let mut crossings = (0..3).filter_map(|edge| {
                let (from, to) = (corners[edge], corners[(edge + 1) % 3]);
                let (a, b) = (normal.dot(&(from - through)), normal.dot(&(to - through)));
                ((a < 0.0) != (b < 0.0)).then(|| from.lerp(&to, a / (a - b)))
            });
            Some([crossings.next()?, crossings.next()?])
        };
        self.triangles.iter().filter_map(segment).collect()
    }
}

/// Barycentric weights.
fn nearest_in_triangle(corners: [Vec3; 3], point: &Vec3) -> Vec3 {
    let normal = (corners[1] - corners[0]).cross(&(corners[2] - corners[0]));
    let opposite = |corner: usize| (corners[(corner + 1) % 3], corners[(corner + 2) % 3]);
    let inside =
        Vec3::from_fn(|corner, _| normal.dot(&(opposite(corner).0 - point).cross(&(opposite(corner).1 - point))));
    if inside.min() >= 0.0 && inside.sum() > 0.0 {
        return inside / inside.sum();
    }
    let on_edge = |corner: usize| {
        let (from, to) = opposite(corner);
        let along = stats::ratio((point - from).dot(&(to - from)), (to - from).norm_squared()).clamp(0.0, 1.0);
        Vec3::ith((corner + 1) % 3, 1.0 - along) + Vec3::ith((corner + 2) % 3, along)
    };
    on_edge(
        stats::best(0..3, |corner| -(Mat3::from_columns(&corners) * on_edge(corner) - point).norm_squared())
            .unwrap_or(0),
    )
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::test;

    #[test]
    fn the_sphere_is_closed_outward_and_round() {
        let sphere = Mesh::sphere(3);
        assert_eq!((sphere.vertices.len(), sphere.triangles.len()), (642, 1280));
        assert!(sphere.vector_areas().iter().sum::<Vec3>().norm() < 1e-12);
        assert!((sphere.volume() / (4.0 / 3.0 * std::f64::consts::PI) - 1.0).abs() < 0.01);
    }

    #[test]
    fn nearest_points_and_resampled_vertices_lie_on_the_surface() {
        let (sphere, outside) = (Mesh::sphere(4), Vec3::new(0.3, -1.2, 0.9));
        let nearest: Vec3 =
            sphere.nearest(&outside).iter().map(|&(vertex, weight)| sphere.vertices[vertex] * weight).sum();
        assert!((nearest - outside.normalize()).norm() < 0.02);
        let coarse = sphere.resampled(&Vec3::new(0.1, 0.0, 0.2), Mesh::sphere(1)).unwrap();
        assert!(coarse.vertices.iter().all(|vertex| (vertex.norm() - 1.0).abs() < 2e-3));
    }
}
