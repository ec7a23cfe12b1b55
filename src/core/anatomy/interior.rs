//! Whether a point is inside a closed mesh: a ray straight up crosses the surface an odd number of times.

use super::Mesh;
use crate::core::math::Vec3;

/// Triangles are sorted into this many columns along x and along y, so that a ray meets only a few.
const COLUMNS: usize = 32;

#[derive(Clone)]
pub struct Interior {
    mesh: Mesh,
    pub bounds: [Vec3; 2],
    columns: Vec<Vec<u32>>,
}

impl Interior {
    pub fn new(mesh: Mesh) -> Self {
        let mut interior = Self { bounds: mesh.bounds(), mesh, columns: vec![vec![]; COLUMNS * COLUMNS] };
        for (index, triangle) in interior.mesh.triangles.iter().enumerate() {
            let [a, b, c] = interior.mesh.corners(triangle);
            let ([x0, y0], [x1, y1]) = (interior.column_of(&a.inf(&b).inf(&c)), interior.column_of(&a.sup(&b).sup(&c)));
            for column in (x0..=x1).flat_map(|x| (y0..=y1).map(move |y| x * COLUMNS + y)) {
                interior.columns[column].push(index as u32);
            }
        }
        interior
    }

    fn column_of(&self, point: &Vec3) -> [usize; 2] {
        let [low, high] = self.bounds;
        [0, 1].map(|axis| {
            (((point[axis] - low[axis]) / (high[axis] - low[axis]) * COLUMNS as f64) as usize).min(COLUMNS - 1)
        })
    }

    pub fn contains(&self, point: &Vec3) -> bool {
        // Off any round number, so that the ray does not run through an edge or a vertex.
        let point = point + Vec3::new(1.234e-10, 2.345e-10, 0.0);
        let is_above = |&&triangle: &&u32| {
            let [a, b, c] = self.mesh.corners(&self.mesh.triangles[triangle as usize]).map(|corner| corner - point);
            let weights = Vec3::new(b.xy().perp(&c.xy()), c.xy().perp(&a.xy()), a.xy().perp(&b.xy()));
            (weights.min() > 0.0 || weights.max() < 0.0) && weights.dot(&Vec3::new(a.z, b.z, c.z)) / weights.sum() > 0.0
        };
        let [x, y] = self.column_of(&point);
        self.columns[x * COLUMNS + y].iter().filter(is_above).count() % 2 == 1
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::core::math::{Random, Stream};
    use crate::testing::test;

    #[test]
    fn a_sphere_holds_what_is_within_its_radius() {
        let (interior, mut random) = (Interior::new(Mesh::sphere(3)), Random::new(1, Stream::Trial));
        for direction in (0..500).map(|_| random.direction()).chain([Vec3::z(), -Vec3::z(), Vec3::x()]) {
            assert!(interior.contains(&(direction * 0.98)) && !interior.contains(&(direction * 1.01)));
        }
    }
}
