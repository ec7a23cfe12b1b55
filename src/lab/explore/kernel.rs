//! A filter's weights at every point, side by side, so that other data pass through all of them in one product.

use nalgebra::DMatrix;

use super::Explorer;
use crate::core::error::Result;
use crate::core::inverse::priors::Columns;
use crate::core::inverse::{Lcmv, Method, Orientation};
use crate::core::limits;
use crate::core::math::{Matrix, Vec3, Vector, small};
use crate::core::progress::Progress;
use crate::core::signal::SensorNoise;
use crate::lab::cache::{Shared, Shelf};

pub struct InverseKernel {
    /// From the channels, each over its usual noise, to what the map measures the size of.
    outputs: Columns,
    levels: Vector,
}

impl InverseKernel {
    /// Calls `visit` with each point's output power for each column of `data` (channels x any).
    pub async fn powers(
        &self,
        data: &Matrix,
        progress: &dyn Progress,
        mut visit: impl FnMut(usize, &[f32]),
    ) -> Result<()> {
        if data.is_empty() {
            return Ok(());
        }
        let rows = Matrix::from_fn(data.ncols(), data.nrows(), |column, channel| {
            data[(channel, column)] / self.levels[channel]
        });
        let mut powers = vec![0.0; data.ncols()];
        let mut points = 0..;
        let each = |outputs: &[f32]| {
            powers.fill(0.0);
            for direction in outputs.chunks_exact(data.ncols()) {
                powers.iter_mut().zip(direction).for_each(|(power, output)| *power += output * output);
            }
            visit(points.next().unwrap_or(0), &powers);
        };
        self.outputs.visit_product(&rows, progress, "Applying the filter", each).await
    }
}

impl Explorer<'_> {
    pub(super) async fn kernel(&self) -> Result<Shared<InverseKernel>> {
        let is_scalar = matches!(
            self.method,
            Method::Lcmv(Lcmv { orientation: Orientation::Scalar, .. })
                | Method::Dics(_)
                | Method::MaxContrast(_)
                | Method::Ica(_)
        );
        let inputs = (&self.problem.scanner, self.solution, &self.problem.recording.sensors, is_scalar);
        let kernel = self.lab.cache.get_async(
            Shelf("kernel", 1),
            inputs,
            |(scanner, solution, sensors, is_scalar)| async move {
                let (model, space) = (&scanner.model, &solution.space);
                let n_directions = if is_scalar { 1 } else { model.site_in(space, 0).directions().len() };
                let levels = SensorNoise::default().levels(sensors);
                limits::require_room(space.len(), n_directions * levels.len())?;
                let mut values = Vec::with_capacity(space.len() * n_directions * levels.len());
                for point in 0..space.len() {
                    if point % 256 == 0 {
                        scanner.host.reached("Gathering the filter", point as f64 / space.len() as f64).await?;
                    }
                    let weights = (solution.weights)(point);
                    let outputs = small::corner(&weights.to_output, 3) * weights.matrix;
                    let directions: Vec<Vec3> = match is_scalar {
                        true => vec![small::main_direction(&outputs)],
                        false => model.site_in(space, point).directions().to_vec(),
                    };
                    for direction in &directions {
                        values.extend(
                            outputs.tr_mul(direction).component_mul(&levels).iter().map(|&weight| weight as f32),
                        );
                    }
                }
                let matrix = DMatrix::from_vec(levels.len(), space.len() * n_directions, values);
                Ok(InverseKernel { outputs: Columns { matrix, n_directions }, levels })
            },
        );
        kernel.await
    }
}
