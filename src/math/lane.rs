//! One formula, two precisions: a forward model is written once over `Lane`, and runs on one f64 or on eight f32.

use std::ops::{Add, Div, Mul, Sub};

use wide::f32x8;

use super::Vec3;

pub trait Lane: Copy + Add<Output = Self> + Sub<Output = Self> + Mul<Output = Self> + Div<Output = Self> {
    fn splat(value: f64) -> Self;
    fn sqrt(self) -> Self;
    fn max(self, other: Self) -> Self;
}

impl Lane for f64 {
    #[inline(always)]
    fn splat(value: f64) -> Self {
        value
    }

    #[inline(always)]
    fn sqrt(self) -> Self {
        f64::sqrt(self)
    }

    #[inline(always)]
    fn max(self, other: Self) -> Self {
        f64::max(self, other)
    }
}

impl Lane for f32x8 {
    #[inline(always)]
    fn splat(value: f64) -> Self {
        f32x8::splat(value as f32)
    }

    #[inline(always)]
    fn sqrt(self) -> Self {
        f32x8::sqrt(self)
    }

    #[inline(always)]
    fn max(self, other: Self) -> Self {
        self.fast_max(other)
    }
}

/// A 3-vector in each lane.
#[derive(Clone, Copy)]
pub struct Triple<T>(pub [T; 3]);

impl<T: Lane> Triple<T> {
    #[inline(always)]
    pub fn splat(vector: &Vec3) -> Self {
        Self([T::splat(vector.x), T::splat(vector.y), T::splat(vector.z)])
    }

    #[inline(always)]
    pub fn zero() -> Self {
        Self([T::splat(0.0); 3])
    }

    #[inline(always)]
    pub fn dot(self, Self(b): Self) -> T {
        let a = self.0;
        a[0] * b[0] + a[1] * b[1] + a[2] * b[2]
    }

    #[inline(always)]
    pub fn cross(self, Self(b): Self) -> Self {
        let a = self.0;
        Self([a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]])
    }
}

impl Triple<f32x8> {
    /// Lane `i` holds `vector(i)`.
    pub fn gather(vector: impl Fn(usize) -> Vec3) -> Self {
        let vectors: [Vec3; 8] = std::array::from_fn(vector);
        Self([0, 1, 2].map(|axis| f32x8::from(vectors.map(|vector| vector[axis] as f32))))
    }
}

impl<T: Lane> Add for Triple<T> {
    type Output = Self;

    #[inline(always)]
    fn add(self, Self(b): Self) -> Self {
        Self([self.0[0] + b[0], self.0[1] + b[1], self.0[2] + b[2]])
    }
}

impl<T: Lane> Sub for Triple<T> {
    type Output = Self;

    #[inline(always)]
    fn sub(self, Self(b): Self) -> Self {
        Self([self.0[0] - b[0], self.0[1] - b[1], self.0[2] - b[2]])
    }
}

impl<T: Lane> Mul<T> for Triple<T> {
    type Output = Self;

    #[inline(always)]
    fn mul(self, factor: T) -> Self {
        Self([self.0[0] * factor, self.0[1] * factor, self.0[2] * factor])
    }
}
