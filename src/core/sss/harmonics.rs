//! Gradients of the real solid harmonics `rˡ Yₗₘ` (outside sources) and `Yₗₘ / rˡ⁺¹` (inside sources). They are built
//! as polynomials in x, y and z, so the poles need no special case. Each has an arbitrary constant factor.

use nalgebra::Vector4;

use crate::core::math::Vec3;

/// A gradient (x, y, z) and, last, the value.
type Dual = Vector4<f64>;

fn times(a: Dual, b: Dual) -> Dual {
    (a.xyz() * b.w + b.xyz() * a.w).push(a.w * b.w)
}

/// Degrees 1 to `order`; degree 0 would be a magnetic monopole.
pub fn n_terms(order: usize) -> usize {
    order * (order + 2)
}

/// Terms run through m = −l to l for each degree l in turn.
pub fn degree_of(term: usize) -> usize {
    (term + 1).isqrt()
}

fn regular(point: &Vec3, order: usize) -> Vec<Dual> {
    let [x, y, z] = [0, 1, 2].map(|axis| Vec3::ith(axis, 1.0).push(point[axis]));
    let (r_squared, one) = ((point * 2.0).push(point.norm_squared()), Dual::w());
    let mut terms = vec![Dual::zeros(); n_terms(order) + 1];
    // cos + i sin = (x + iy)ᵐ
    let (mut cos, mut sin) = (one, Dual::zeros());
    for m in 0..=order {
        // Legendre's recurrence in l, from l = m.
        let (mut before, mut current) = (Dual::zeros(), one);
        for l in m..=order {
            terms[l * (l + 1) - m] = times(current, sin);
            terms[l * (l + 1) + m] = times(current, cos);
            let next = (times(z, current) * (2 * l + 1) as f64 - times(r_squared, before) * (l + m) as f64)
                / (l + 1 - m) as f64;
            (before, current) = (current, next);
        }
        (cos, sin) = (times(cos, x) - times(sin, y), times(sin, x) + times(cos, y));
    }
    terms.split_off(1)
}

/// The field of each inner term at `point`, then of each outer term.
pub fn fields(point: &Vec3, inner_order: usize, outer_order: usize) -> Vec<Vec3> {
    let (terms, r_squared) = (regular(point, inner_order.max(outer_order)), point.norm_squared());
    let inner = terms[..n_terms(inner_order)].iter().enumerate().map(|(term, harmonic)| {
        // Yₗₘ / rˡ⁺¹ = (rˡ Yₗₘ) / r²ˡ⁺¹
        let power = 2 * degree_of(term) as i32 + 1;
        (harmonic.xyz() - point * (f64::from(power) * harmonic.w / r_squared)) / r_squared.sqrt().powi(power)
    });
    inner.chain(terms[..n_terms(outer_order)].iter().map(Dual::xyz)).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::test;

    #[test]
    fn every_term_is_free_of_divergence_on_and_off_the_axis() {
        for at in [Vec3::new(0.3, -0.7, 0.6), Vec3::z()] {
            let step = 1e-6;
            let slopes =
                [0, 1, 2].map(|axis| [1.0, -1.0].map(|sign| fields(&(at + Vec3::ith(axis, sign * step)), 9, 4)));
            let parts_of = |term: usize| {
                [0, 1, 2].map(|axis| (slopes[axis][0][term][axis] - slopes[axis][1][term][axis]) / (2.0 * step))
            };
            for term in 0..n_terms(9) + n_terms(4) {
                let parts = parts_of(term);
                assert!(parts.iter().sum::<f64>().abs() < 1e-6 * (1.0 + Vec3::from(parts).amax()), "term {term}");
            }
        }
    }

    #[test]
    fn order_nine_has_99_terms() {
        assert_eq!((n_terms(9), degree_of(0), degree_of(2), degree_of(3), degree_of(98)), (99, 1, 1, 2, 9));
    }
}
