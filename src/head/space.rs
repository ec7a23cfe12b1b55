//! The points that a scan visits, and which are neighbours.

use crate::error::{Error, Result};
use crate::limits;
use crate::math::{Vec3, stats};
use crate::units::MM;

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
        let mut flat = 0;
        for (index, size) in cell.into_iter().zip(self.shape) {
            flat = flat * size + usize::try_from(index).ok().filter(|&index| index < size)?;
        }
        Some(self.cells[flat]).filter(|&point| point != EMPTY).map(|point| point as usize)
    }
}

pub struct SourceSpace {
    pub points: Vec<Vec3>,
    /// The centre of the head, which divides left from right.
    pub center: Vec3,
    pub lattice: Lattice,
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
        let (mut points, mut cells) = (vec![], vec![]);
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
            _ => Ok(Self { points, center, lattice: Lattice { corner, step, shape, cells } }),
        }
    }

    pub fn len(&self) -> usize {
        self.points.len()
    }

    pub fn nearest(&self, position: &Vec3) -> usize {
        stats::best(0..self.len(), |index| -(self.points[index] - position).norm_squared()).unwrap_or(0)
    }

    /// The up to 26 points around a point.
    fn neighbours(&self, index: usize) -> impl Iterator<Item = usize> {
        let [x, y, z] = self.lattice.cell_of(&self.points[index]);
        let around = (0..27).map(move |step| [x + step / 9 - 1, y + step / 3 % 3 - 1, z + step % 3 - 1]);
        around.filter_map(|cell| self.lattice.point_at(cell)).filter(move |&other| other != index)
    }

    /// The positive local maxima of a map, strongest first. Of equal neighbours the first counts.
    pub fn peaks(&self, values: &[f64]) -> Vec<usize> {
        let beats = |a: usize, b: usize| values[a] > values[b] || (values[a] == values[b] && a < b);
        let is_peak = |&index: &usize| values[index] > 0.0 && self.neighbours(index).all(|other| beats(index, other));
        let mut peaks: Vec<usize> = (0..self.len()).filter(is_peak).collect();
        peaks.sort_by(|&a, &b| values[b].total_cmp(&values[a]));
        peaks
    }
}

#[cfg(test)]
mod tests {
    use super::*;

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
        assert_eq!(space.peaks(&values), [space.nearest(&strong), space.nearest(&weak)]);
    }

    #[test]
    fn too_fine_a_grid_is_refused() {
        assert!(cube(1e-7).err().unwrap().to_string().contains("larger step"));
    }
}
