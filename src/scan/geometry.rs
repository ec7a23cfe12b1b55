//! Lead fields in f32 blocks, and the product with them. A block's result depends on nothing but its index, so the
//! number of workers cannot change a map.

use std::borrow::Cow;
use std::sync::OnceLock;

use nalgebra::DMatrix;
use serde::{Deserialize, Serialize};

use super::Kernel;
use super::forms::{BLOCK, PAIRS, n_pairs};
use crate::forward::{Model, Site};
use crate::head::SourceSpace;
use crate::math::{Triple, Vec3, product};

const LANES: usize = 8;
/// Lead fields past this many bytes, counted over all workers, are computed again for each scan.
const KEPT_BYTES: usize = 128 << 20;

#[derive(Serialize, Deserialize)]
pub struct Geometry {
    model: Model,
    points: Vec<Vec3>,
    normals: Option<Vec<Vec3>>,
    #[serde(skip)]
    kept: OnceLock<Vec<OnceLock<DMatrix<f32>>>>,
}

impl Geometry {
    pub fn new(model: &Model, space: &SourceSpace) -> Self {
        Self {
            model: model.clone(),
            points: space.points.clone(),
            normals: space.normals.clone(),
            kept: OnceLock::new(),
        }
    }

    pub fn n_directions(&self) -> usize {
        self.site(0).directions().len()
    }

    fn site(&self, point: usize) -> Site {
        self.model.site_along(&self.points[point], self.normals.as_ref().map(|normals| &normals[point]))
    }

    /// The forms of these blocks, indexed by block, form, pair, voxel.
    pub fn scan(&self, kernel: &Kernel, blocks: &[u32]) -> Vec<f64> {
        #[cfg(not(target_arch = "wasm32"))]
        let blocks = rayon::iter::IntoParallelRefIterator::par_iter(blocks);
        #[cfg(not(target_arch = "wasm32"))]
        use rayon::iter::ParallelIterator;
        #[cfg(target_arch = "wasm32")]
        let blocks = blocks.iter();
        blocks.map(|&block| self.scan_block(kernel, block as usize)).collect::<Vec<_>>().concat()
    }

    fn scan_block(&self, kernel: &Kernel, block: usize) -> Vec<f64> {
        let product = product(&*self.leads(block), &kernel.columns);
        let pairs = &PAIRS[..n_pairs(self.n_directions())];
        // Summed in f64: at a strong source, one direction of a form is 1e-8 of the other.
        let mut sums = vec![0.0; kernel.n_forms() * pairs.len() * BLOCK];
        for (row, weights) in product.as_slice().chunks_exact(product.nrows()).zip(kernel.weights.column_iter()) {
            let (along, _) = row.as_chunks::<BLOCK>();
            for (pair, &(a, b)) in pairs.iter().enumerate() {
                let term: [f64; BLOCK] =
                    std::array::from_fn(|voxel| f64::from(along[a][voxel]) * f64::from(along[b][voxel]));
                for (form, &weight) in weights.iter().enumerate().filter(|(_, weight)| **weight != 0.0) {
                    let start = (form * pairs.len() + pair) * BLOCK;
                    sums[start..start + BLOCK].iter_mut().zip(&term).for_each(|(sum, term)| *sum += weight * term);
                }
            }
        }
        sums
    }

    /// As [`Self::compute_leads`], but kept for the next call if there is room.
    pub fn leads(&self, block: usize) -> Cow<'_, DMatrix<f32>> {
        let kept = self.kept.get_or_init(|| {
            let block_bytes = 4 * BLOCK * self.n_directions() * self.model.n_channels();
            vec![OnceLock::new(); self.points.len().div_ceil(BLOCK).min(KEPT_BYTES / block_bytes)]
        });
        match kept.get(block) {
            Some(slot) => Cow::Borrowed(slot.get_or_init(|| self.compute_leads(block))),
            None => Cow::Owned(self.compute_leads(block)),
        }
    }

    /// (Direction, voxel) x channels. The last block repeats the last point.
    pub fn compute_leads(&self, block: usize) -> DMatrix<f32> {
        let sites: Vec<Site> =
            (0..BLOCK).map(|voxel| self.site((block * BLOCK + voxel).min(self.points.len() - 1))).collect();
        let gather = |vector: &dyn Fn(usize) -> Vec3| -> Vec<_> {
            (0..BLOCK).step_by(LANES).map(|first| Triple::gather(|lane| vector(first + lane))).collect()
        };

        let directions: Vec<_> =
            (0..self.n_directions()).flat_map(|axis| gather(&|voxel| sites[voxel].directions()[axis])).collect();
        let mut values = Vec::with_capacity(directions.len() * LANES * self.model.n_channels());
        self.model.for_each_channel(&gather(&|voxel| sites[voxel].position), |_, leads| {
            for (lead, &direction) in leads.iter().cycle().zip(&directions) {
                values.extend(lead.dot(direction).to_array());
            }
        });
        DMatrix::from_vec(directions.len() * LANES, self.model.n_channels(), values)
    }
}
