//! Linear algebra, statistics and random numbers that know nothing of brains.

mod cores;
mod dense;
pub mod fit;
mod lane;
pub mod lanewise;
pub mod local;
mod pack;
mod product;
mod random;
mod rows;
mod secular;
pub mod small;
pub mod stats;
mod tridiagonal;

pub use cores::{AT_ONCE, on_all_cores, streamed};
pub use dense::{Eigen, inverse_factor, orthonormal_span};
pub use lane::{Lane, Triple};
pub use pack::{NARROW_LANES, Narrow, Pack, WIDE_LANES, Wide, one_by_one, widest};
pub use product::{add_product, gram, product, spans, symmetric_product, transposed};
pub use random::{Random, Stream};
pub use rows::Rows;

/// A plain array of numbers, stored column by column.
pub type Matrix = nalgebra::DMatrix<f64>;
pub type Vector = nalgebra::DVector<f64>;
pub type Vec3 = nalgebra::Vector3<f64>;
pub type Mat3 = nalgebra::Matrix3<f64>;

/// Two unit vectors that make a right-handed frame with `normal`, which must not be zero.
pub fn tangents(normal: &Vec3) -> [Vec3; 2] {
    let normal = normal.normalize();
    let helper = if normal.z.abs() < 0.9 { Vec3::z() } else { Vec3::x() };
    let first = helper.cross(&normal).normalize();
    [first, normal.cross(&first)]
}

/// `count` unit vectors spread evenly within `half_angle` (radians) of +z, on a golden-angle spiral.
pub fn spiral_cap(count: usize, half_angle: f64) -> impl Iterator<Item = Vec3> {
    let golden_angle = std::f64::consts::PI * (3.0 - 5f64.sqrt());
    (0..count).map(move |index| {
        let z = 1.0 - (1.0 - half_angle.cos()) * (index as f64 + 0.5) / count as f64;
        let (sin, cos) = (golden_angle * index as f64).sin_cos();
        let ring = (1.0 - z * z).sqrt();
        Vec3::new(ring * cos, ring * sin, z)
    })
}
