//! One formula, two precisions: a forward model is written once over `Lane`, and runs on one f64 or on a pack of
//! numbers.

use std::ops::{Add, Div, Mul, Sub};

use super::{Pack, Vec3};

pub trait Ring: Copy + Add<Output = Self> + Sub<Output = Self> + Mul<Output = Self> {}
impl<T: Copy + Add<Output = T> + Sub<Output = T> + Mul<Output = T>> Ring for T {}

pub trait Lane: Ring + Div<Output = Self> {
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

macro_rules! lanes_of {
    ($number:ty) => {
        impl<const N: usize> Lane for Pack<$number, N> {
            #[inline(always)]
            fn splat(value: f64) -> Self {
                Self([value as $number; N])
            }

            #[inline(always)]
            fn sqrt(self) -> Self {
                self.zip(self, |value, _| value.sqrt())
            }

            #[inline(always)]
            fn max(self, other: Self) -> Self {
                // Unlike `max`, which minds NaN, this is one instruction.
                self.zip(other, |value, other| if value < other { other } else { value })
            }
        }

        impl<const N: usize> Triple<Pack<$number, N>> {
            /// Lane `i` holds `vector(i)`.
            pub fn gather(vector: impl Fn(usize) -> Vec3) -> Self {
                let vectors: [Vec3; N] = std::array::from_fn(vector);
                Self([0, 1, 2].map(|axis| Pack(vectors.map(|vector| vector[axis] as $number))))
            }
        }
    };
}
lanes_of!(f32);
lanes_of!(f64);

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
}

impl<T: Ring> Triple<T> {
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

impl<T: Ring> Add for Triple<T> {
    type Output = Self;

    #[inline(always)]
    fn add(self, Self(b): Self) -> Self {
        Self([self.0[0] + b[0], self.0[1] + b[1], self.0[2] + b[2]])
    }
}

impl<T: Ring> Sub for Triple<T> {
    type Output = Self;

    #[inline(always)]
    fn sub(self, Self(b): Self) -> Self {
        Self([self.0[0] - b[0], self.0[1] - b[1], self.0[2] - b[2]])
    }
}

impl<T: Ring> Mul<T> for Triple<T> {
    type Output = Self;

    #[inline(always)]
    fn mul(self, factor: T) -> Self {
        Self([self.0[0] * factor, self.0[1] * factor, self.0[2] * factor])
    }
}
