//! The points that a scan visits, and which are neighbours.

use std::sync::Arc;

use super::Cortex;
use crate::core::error::{Error, Result};
use crate::core::limits;
use crate::core::math::{Vec3, stats};
use crate::core::units::MM;

/// A box of cells, some of which hold a point of the space.
pub struct Lattice {
    pub corner: Vec3,
    pub step: f64,
    pub shape: [usize; 3],
    /// Each cell's point, or `EMPTY`; z runs fastest.
    cells: Vec<u32>,
}

const EMPTY: u32 = u32::MAX;

impl Lattice {
    pub fn cell_of(&self, point: &Vec3) -> [i64; 3] {
        ((point - self.corner) / self.step).map(|value| value.round() as i64).into()
    }

    pub fn point_at(&self, cell: [i64; 3]) -> Option<usize> {
        Some(self.cells[flat_index(cell, self.shape)?]).filter(|&point| point != EMPTY).map(|point| point as usize)
    }

    /// A map's value anywhere, trilinear in those of the eight points around that exist.
    pub fn between(&self, values: &[f64], position: &Vec3) -> Option<f64> {
        let place = (position - self.corner) / self.step;
        let (mut sum, mut weights) = (0.0, 0.0);
        for corner in 0..8 {
            let cell = Vec3::from_fn(|axis, _| place[axis].floor() + f64::from(corner >> axis & 1));
            if let Some(point) = self.point_at(cell.map(|index| index as i64).into()) {
                let weight = (place - cell).map(|gap| 1.0 - gap.abs()).product();
                (sum, weights) = (sum + weight * values[point], weights + weight);
            }
        }
        (weights > 0.1).then(|| sum / weights)
    }
}

/// A cell's place in a box of this shape with z running fastest; `None` outside.
pub(super) fn flat_index(cell: [i64; 3], shape: [usize; 3]) -> Option<usize> {
    cell.into_iter().zip(shape).try_fold(0, |flat, (index, size)| {
        Some(flat * size + usize::try_from(index).ok().filter(|&index| index < size)?)
    })
}

pub enum Layout {
    Grid(Lattice),
    /// Each point's vertex.
    Cortex(Arc<Cortex>, Vec<usize>),
    /// Points with no neighbours.
    Scattered,
}

pub struct SourceSpace {
    pub points: Vec<Vec3>,
    /// The centre of the head, which divides left from right.
    pub center: Vec3,
    /// The one direction of current at each point, if it is fixed.
    pub normals: Option<Vec<Vec3>>,
    pub layout: Layout,
}

impl SourceSpace {
    /// The points `corner + step · (i, j, k)` up to `far_corner` that pass `keep`.
    pub fn grid(corner: Vec3, far_corner: Vec3, step: f64, center: Vec3, keep: impl Fn(&Vec3) -> bool) -> Result<Self> {
        let counts = ((far_corner - corner) / step).map(|steps| (steps + 1e-6).floor() + 1.0);
        let too_many = || {
            let message = format!(
                "A {} mm grid has more than {} points here. Use a larger step or a smaller volume.",
                step / MM,
                limits::VOXELS
            );
            Error::setting("space.step_mm", message)
        };
        // A ball fills just over half of its box.
        if counts.product() > 2.0 * limits::VOXELS as f64 {
            return Err(too_many());
        }
        let shape: [usize; 3] = counts.map(|count| count as usize).into();
        let mut points = vec![];
        let mut cells = vec![];
        for flat in 0..shape.iter().product() {
            let cell = [flat / (shape[1] * shape[2]), flat / shape[2] % shape[1], flat % shape[2]];
            let point = corner + Vec3::from(cell.map(|index| index as f64)) * step;
            if keep(&point) {
                cells.push(points.len() as u32);
                points.push(point);
            } else {
                cells.push(EMPTY);
            }
        }
        match points.len() {
            0 => Err(Error::setting(
                "space",
                "No grid point lies inside the conductor. Use a smaller step, or move the grid or the sphere's centre.",
            )),
            count if count > limits::VOXELS => Err(too_many()),
            _ => {
                Ok(Self { points, center, normals: None, layout: Layout::Grid(Lattice { corner, step, shape, cells }) })
            }
        }
    }

    /// 20,484 vertices if `fine`, else 5124; currents run along the normals.
    pub fn on_cortex(cortex: Arc<Cortex>, fine: bool, center: Vec3) -> Self {
        let vertices: Vec<usize> =
            (0..cortex.normals.len()).filter(|&vertex| fine || Cortex::is_coarse(vertex)).collect();
        let (points, normals) =
            vertices.iter().map(|&vertex| (cortex.white.vertices[vertex], cortex.normals[vertex])).unzip();
        Self { points, center, normals: Some(normals), layout: Layout::Cortex(cortex, vertices) }
    }

    pub fn subset(&self, indices: &[usize]) -> Self {
        let pick = |all: &Vec<Vec3>| indices.iter().map(|&index| all[index]).collect();
        Self {
            points: pick(&self.points),
            center: self.center,
            normals: self.normals.as_ref().map(pick),
            layout: Layout::Scattered,
        }
    }

    pub fn lattice(&self) -> Option<&Lattice> {
        if let Layout::Grid(lattice) = &self.layout { Some(lattice) } else { None }
    }

    /// The lowest and highest corner of the box that the points stand for.
    pub fn bounds(&self) -> [Vec3; 2] {
        let margin = self.lattice().map_or(2.0 * MM, |lattice| lattice.step / 2.0);
        let [low, high] =
            self.points.iter().fold([self.points[0]; 2], |[low, high], point| [low.inf(point), high.sup(point)]);
        [low.add_scalar(-margin), high.add_scalar(margin)]
    }

    /// A map's values at every vertex of `cortex`; `None` where the space has no point there. A grid gives its
    /// largest a little way in and out, so that a sharp peak just under the surface still shows.
    pub fn on_vertices(&self, values: &[f64], cortex: &Cortex) -> Vec<Option<f64>> {
        let coarse = |vertex: usize| values[Cortex::coarse_index(vertex)];
        let value = |(vertex, position): (usize, &Vec3)| match &self.layout {
            Layout::Grid(lattice) => [-0.7, 0.0, 0.7]
                .into_iter()
                .filter_map(|steps| {
                    lattice.between(values, &(position + cortex.normals[vertex] * steps * lattice.step))
                })
                .reduce(f64::max),
            Layout::Cortex(..) if values.len() == cortex.normals.len() => Some(values[vertex]),
            Layout::Cortex(..) if Cortex::is_coarse(vertex) => Some(coarse(vertex)),
            Layout::Cortex(..) => Some(cortex.parents(vertex).map(coarse).sum::<f64>() / 2.0),
            Layout::Scattered => None,
        };
        cortex.white.vertices.iter().enumerate().map(value).collect()
    }

    /// Whether a point is on the cut between the hemispheres, which is not cortex.
    pub fn on_medial_wall(&self, point: usize) -> bool {
        matches!(&self.layout, Layout::Cortex(cortex, vertices) if cortex.medial_wall[vertices[point]])
    }

    pub fn len(&self) -> usize {
        self.points.len()
    }

    pub fn nearest(&self, position: &Vec3) -> usize {
        stats::best(0..self.len(), |index| -(self.points[index] - position).norm_squared()).unwrap_or(0)
    }

    /// On a grid, the points whose cells differ from this one's along at most `axes` axes.
    fn neighbours(&self, index: usize, axes: usize) -> Vec<usize> {
        match &self.layout {
            Layout::Grid(lattice) => {
                let [x, y, z] = lattice.cell_of(&self.points[index]);
                let steps = (0..27).map(|step| [step / 9 - 1, step / 3 % 3 - 1, step % 3 - 1]);
                let near = steps.filter(|step| (1..=axes).contains(&step.iter().filter(|&&along| along != 0).count()));
                near.filter_map(|[dx, dy, dz]| lattice.point_at([x + dx, y + dy, z + dz])).collect()
            }
            Layout::Cortex(cortex, vertices) if vertices.len() == cortex.normals.len() => {
                cortex.neighbours(index).to_vec()
            }
            Layout::Cortex(cortex, vertices) => {
                let beyond = cortex.neighbours(vertices[index]).iter().flat_map(|&between| cortex.parents(between));
                beyond.filter(|&other| other != vertices[index]).map(Cortex::coarse_index).collect()
            }
            Layout::Scattered => vec![],
        }
    }

    /// The up to six points that share a face or an edge of the mesh.
    pub fn closest_neighbours(&self, index: usize) -> Vec<usize> {
        self.neighbours(index, 1)
    }

    /// The `candidates` that are positive local maxima of a map, strongest first. Of equal neighbours the first counts.
    pub fn peaks_among(&self, values: &[f64], candidates: impl Iterator<Item = usize>) -> Vec<usize> {
        let beats = |a: usize, b: usize| values[a] > values[b] || (values[a] == values[b] && a < b);
        // Most points already lose to the one before or after them, which is next to them on a grid.
        let loses_quickly = |index: usize, other: usize| {
            let adjacent = |lattice: &Lattice| {
                self.points.get(other).is_some_and(|point| (point - self.points[index]).amax() < 1.5 * lattice.step)
            };
            self.lattice().is_some_and(adjacent) && beats(other, index)
        };
        let is_peak = |&index: &usize| {
            let hopeless =
                values[index] <= 0.0 || loses_quickly(index, index + 1) || loses_quickly(index, index.wrapping_sub(1));
            !hopeless && self.neighbours(index, 3).into_iter().all(|other| beats(index, other))
        };
        stats::ranked(candidates.filter(is_peak), |peak| values[peak])
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::test;

    fn cube(step: f64) -> Result<SourceSpace> {
        SourceSpace::grid(Vec3::repeat(-0.05), Vec3::repeat(0.05), step, Vec3::zeros(), |_| true)
    }

    #[test]
    fn peaks_come_strongest_first() {
        let space = cube(0.01).unwrap();
        let (weak, strong) = (Vec3::new(-0.03, 0.0, 0.01), Vec3::new(0.05, 0.02, 0.0));
        let bump = |point: &Vec3, at: &Vec3| (-(point - at).norm_squared() / 2e-4).exp();
        let values: Vec<f64> =
            space.points.iter().map(|point| bump(point, &weak) + 2.0 * bump(point, &strong)).collect();
        assert_eq!(space.peaks_among(&values, 0..space.len()), [space.nearest(&strong), space.nearest(&weak)]);
    }

    #[test]
    fn too_fine_a_grid_is_refused() {
        assert!(cube(1e-7).err().unwrap().to_string().contains("larger step"));
    }
}
