//! For the benchmark: how near the scan comes to a bare matrix product.

use std::hint::black_box;

use nalgebra::DMatrix;

use crate::core::anatomy::SourceSpace;
use crate::core::error::Result;
use crate::core::forward::{Formula, Model, Sarvas};
use crate::core::math::{Matrix, Vec3};
use crate::core::sensors::{ArrayName, Modality};
use crate::core::units::MM;
use crate::lab::scan::{BLOCK, Forms, Geometry};

/// The best of five runs, in GFLOP/s.
fn rate(multiply_adds: usize, job: impl Fn()) -> f64 {
    let elapsed_ms = |_| {
        let start = js_sys::Date::now();
        job();
        js_sys::Date::now() - start
    };
    2e-6 * multiply_adds as f64 / (0..5).map(elapsed_ms).fold(f64::INFINITY, f64::min)
}

/// GFLOP/s on one thread: of a whole-head scan with its lead fields kept, then of an f32 product of the same size.
/// Only the product's operations are counted in either.
pub fn kernel_rates() -> Result<Vec<f64>> {
    let center = Vec3::zeros();
    let corner = Vec3::repeat(80.0 * MM);
    let formula = Formula::Sarvas(Sarvas::new(&ArrayName::Neuromag306.centered(), center));
    let model = Model::in_ball(formula, Modality::Meg, center, 90.0 * MM);
    let space = SourceSpace::grid(-corner, corner, 5.0 * MM, center, |point| point.norm() <= corner.x)?;
    let geometry = Geometry::new(&model, &space);
    let channels = model.n_channels();
    let forms = Forms::new(Matrix::repeat(channels, channels, 1.0), |_| [1.0; 3]);
    let kernel = forms.kernel(model.typical_gain());
    let blocks: Vec<u32> = (0..space.len().div_ceil(BLOCK) as u32).collect();
    let rows = blocks.len() * BLOCK * geometry.n_directions();
    let (left, right) = (DMatrix::repeat(rows, channels, 1f32), DMatrix::repeat(channels, channels, 1f32));
    let work = rows * channels * channels;
    Ok(vec![
        rate(work, || drop(black_box(geometry.scan(&kernel, &blocks)))),
        rate(work, || drop(black_box(&left * &right))),
    ])
}
