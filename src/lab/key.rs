//! What a cached stage may take as input. Its inputs are its key, so none can be left out of that.

use std::fmt::{self, Debug, Write};
use std::hash::{DefaultHasher, Hash, Hasher};
use std::ops::Range;

use crate::core::anatomy::{Asset, Region};
use crate::core::forward::{Head, Layers, Space};
use crate::core::inverse::methods::champagne::Champagne;
use crate::core::inverse::methods::dics::Dics;
use crate::core::inverse::{Lcmv, Method, MinimumNorm, Prior, Search};
use crate::core::math::{Matrix, Stream, Vec3};
use crate::core::recording::Selection;
use crate::core::sensors::{ArrayName, Modality, Opm};
use crate::core::signal::{Interference, Rhythm, SensorNoise};
use crate::core::sss::{Beamspace, Sss};

#[derive(Default)]
pub struct Digest(DefaultHasher);

impl Digest {
    /// For settings, whose derived `Debug` has every field.
    pub fn add_settings(&mut self, settings: &dyn Debug) {
        // Writing to a hasher cannot fail.
        _ = write!(self, "{settings:?};");
    }
}

impl Write for Digest {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        self.0.write(text.as_bytes());
        Ok(())
    }
}

pub trait Key {
    /// Adds all that tells this value from another of its type.
    fn add_to(&self, digest: &mut Digest);
}

pub fn fingerprint(key: &dyn Key) -> u64 {
    let mut digest = Digest::default();
    key.add_to(&mut digest);
    digest.0.finish()
}

/// An input that has no say in the result: it hears how the stage gets on, or words its errors.
#[derive(Clone, Copy)]
pub struct Listener<T>(pub T);

impl<T> Key for Listener<T> {
    fn add_to(&self, _: &mut Digest) {}
}

macro_rules! settings_are_keys {
    ($($settings:ty),+) => {$(
        impl $crate::lab::key::Key for $settings {
            fn add_to(&self, digest: &mut $crate::lab::key::Digest) {
                digest.add_settings(self);
            }
        }
    )+};
}
pub(crate) use settings_are_keys;

settings_are_keys!(
    ArrayName,
    Asset,
    Beamspace,
    Champagne,
    Dics,
    Head,
    Interference,
    Lcmv,
    Method,
    MinimumNorm,
    Modality
);
settings_are_keys!(Layers, Opm, Prior, Region, Rhythm, Search, Selection, SensorNoise, Space, Sss, Stream);

macro_rules! hashes_are_keys {
    ($($plain:ty),+) => {$(
        impl Key for $plain {
            fn add_to(&self, digest: &mut Digest) {
                self.hash(&mut digest.0);
            }
        }
    )+};
}

hashes_are_keys!((), bool, u32, u64, usize, str, String, Range<usize>, std::path::Path, std::path::PathBuf);

macro_rules! tuples_are_keys {
    () => {};
    ($first:ident $($rest:ident)*) => {
        impl<$first: Key, $($rest: Key),*> Key for ($first, $($rest),*) {
            #[allow(non_snake_case, reason = "each part is named after its type")]
            fn add_to(&self, digest: &mut Digest) {
                let ($first, $($rest),*) = self;
                $first.add_to(digest);
                $($rest.add_to(digest);)*
            }
        }
        tuples_are_keys!($($rest)*);
    };
}

tuples_are_keys!(A B C D E F G H);

impl Key for f64 {
    fn add_to(&self, digest: &mut Digest) {
        self.to_bits().add_to(digest);
    }
}

impl<T: Key + ?Sized> Key for &T {
    fn add_to(&self, digest: &mut Digest) {
        T::add_to(self, digest);
    }
}

impl<T: Key> Key for [T] {
    fn add_to(&self, digest: &mut Digest) {
        self.len().add_to(digest);
        self.iter().for_each(|item| item.add_to(digest));
    }
}

impl<T: Key, const N: usize> Key for [T; N] {
    fn add_to(&self, digest: &mut Digest) {
        self.as_slice().add_to(digest);
    }
}

impl<T: Key> Key for Vec<T> {
    fn add_to(&self, digest: &mut Digest) {
        self.as_slice().add_to(digest);
    }
}

impl<T: Key> Key for Option<T> {
    fn add_to(&self, digest: &mut Digest) {
        self.as_slice().add_to(digest);
    }
}

impl Key for Vec3 {
    fn add_to(&self, digest: &mut Digest) {
        self.as_slice().add_to(digest);
    }
}

/// For small ones; a large one is `Shared`.
impl Key for Matrix {
    fn add_to(&self, digest: &mut Digest) {
        (self.nrows(), self.as_slice()).add_to(digest);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_same_numbers_in_other_places_are_another_key() {
        let none = None::<usize>;
        assert_ne!(fingerprint(&(Some(1usize), none)), fingerprint(&(none, Some(1usize))));
        assert_ne!(fingerprint(&(vec![1u32, 2], vec![3u32])), fingerprint(&(vec![1u32], vec![2u32, 3])));
        assert_ne!(fingerprint(&Matrix::zeros(2, 3)), fingerprint(&Matrix::zeros(3, 2)));
    }
}
