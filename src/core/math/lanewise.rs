//! Long sums, kept in eight parts so that SIMD can add them.

use super::product::Real;
use super::{Pack, one_by_one};

#[inline(always)]
pub fn dot<T: Real>(a: &[T], b: &[T]) -> T {
    let ((a_packs, a_rest), (b_packs, b_rest)) = (a.as_chunks::<8>(), b.as_chunks());
    let terms = one_by_one(a_packs.iter().zip(b_packs)).map(|(&a, &b)| Pack(a) * Pack(b));
    sum_of(terms, a_rest.iter().zip(b_rest).map(|(&a, &b)| a * b))
}

#[inline(always)]
pub fn total<T: Real>(values: &[T]) -> T {
    let (packs, rest) = values.as_chunks::<8>();
    sum_of(one_by_one(packs).map(|&values| Pack(values)), rest.iter().copied())
}

#[inline(always)]
fn sum_of<T: Real>(packs: impl Iterator<Item = Pack<T, 8>>, rest: impl Iterator<Item = T>) -> T {
    let mut sums = Pack([T::zero(); 8]);
    for pack in packs {
        sums = sums + pack;
    }
    let add = |sum: T, value: T| sum + value;
    sums.0.into_iter().fold(T::zero(), add) + rest.fold(T::zero(), add)
}
