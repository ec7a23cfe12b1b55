//! Coordinate frames. A bare `Vec3` is always in the head frame (x right, y nose, z up, metres); anything else is
//! wrapped in [`In`], and only a [`Transform`] from its frame unwraps it.

use std::marker::PhantomData;

use serde::Serialize;

use crate::core::math::{Mat3, Vec3};

/// The frame of the positions in a result. Both run right, forwards and up.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Frame {
    /// Set by the nasion and the points before the ears.
    Head,
    /// The helmet's own. It stands in for the head frame where a file has no head position.
    Device,
}

#[derive(Debug, Clone, Copy)]
pub struct Device;

#[derive(Debug, Clone, Copy)]
pub struct Mri;

/// Whatever frame a file of positions is in.
#[derive(Debug, Clone, Copy)]
pub struct Stored;

/// A point or direction in the frame `F`.
#[derive(Debug, Clone, Copy)]
pub struct In<F>(Vec3, PhantomData<F>);

impl<F> In<F> {
    pub fn new(coordinates: Vec3) -> Self {
        Self(coordinates, PhantomData)
    }

    /// For writing to a file that expects this frame.
    pub fn coordinates(self) -> Vec3 {
        self.0
    }
}

/// The rigid motion from the frame `F` to the head frame.
#[derive(Debug, Clone, Copy)]
pub struct Transform<F> {
    pub rotation: Mat3,
    pub shift: Vec3,
    frame: PhantomData<F>,
}

impl<F> Transform<F> {
    pub fn new(rotation: Mat3, shift: Vec3) -> Self {
        Self { rotation, shift, frame: PhantomData }
    }

    /// From the nasion and the points before the left and the right ear, given in `F`. `None` if they lie on one line.
    pub fn of_fiducials([nasion, left, right]: [Vec3; 3]) -> Option<Self> {
        let x = (right - left).try_normalize(0.01)?;
        let origin = left + x * x.dot(&(nasion - left));
        let y = (nasion - origin).try_normalize(0.01)?;
        let rotation = Mat3::from_rows(&[x, y, x.cross(&y)].map(|axis| axis.transpose()));
        Some(Self::new(rotation, -rotation * origin))
    }

    pub fn identity() -> Self {
        Self::new(Mat3::identity(), Vec3::zeros())
    }

    pub fn point(&self, point: In<F>) -> Vec3 {
        self.rotation * point.0 + self.shift
    }

    /// The other way, for display and for files: a head-frame point's coordinates in `F`.
    pub fn coordinates_of(&self, point: &Vec3) -> [f64; 3] {
        self.rotation.tr_mul(&(point - self.shift)).into()
    }

    pub fn direction(&self, direction: In<F>) -> Vec3 {
        self.rotation * direction.0
    }
}
