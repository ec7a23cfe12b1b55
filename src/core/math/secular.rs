//! The eigenvectors of a tridiagonal matrix, by divide and conquer. Its two halves are solved alone, which leaves
//! `D + ρzzᵀ`, whose values are the roots of the secular equation `1/ρ + Σ zᵢ²/(dᵢ − λ) = 0`.
//!
//! Cuppen, Numer. Math. 36 (1981) 177; Gu and Eisenstat, SIAM J. Matrix Anal. Appl. 16 (1995) 172.

use super::{Matrix, product, stats};

/// In a matrix whose largest entry is about 1, anything smaller counts as zero, so that its powers cannot underflow.
pub const NOTHING: f64 = 1e-50;
/// Three to five are usual.
const MOST_STEPS: usize = 300;

/// Turns `diagonal` into the values, unsorted, and gives their vectors. `beside[i]` ties row `i` to the next.
pub fn solve(diagonal: &mut [f64], beside: &[f64]) -> Matrix {
    let (size, half) = (diagonal.len(), diagonal.len() / 2);
    let mut vectors = Matrix::identity(size, size);
    if size < 2 {
        return vectors;
    }
    let tie = beside[half - 1];
    diagonal[half - 1..=half].iter_mut().for_each(|value| *value -= tie.abs());
    vectors.view_range_mut(..half, ..half).copy_from(&solve(&mut diagonal[..half], beside));
    vectors.view_range_mut(half.., half..).copy_from(&solve(&mut diagonal[half..], &beside[half..]));

    let rho = 2.0 * tie.abs();
    let at_the_tie = |at: usize| vectors[(half - 1, at)] + tie.signum() * vectors[(half, at)];
    let mut z: Vec<f64> = (0..size).map(|at| at_the_tie(at) / 2f64.sqrt()).collect();
    let coupled = deflate(diagonal, &mut z, rho, &mut vectors);
    let [poles, z] = [&*diagonal, &z].map(|all| coupled.iter().map(|&at| all[at]).collect::<Vec<_>>());
    let (roots, mixes) = updated(&poles, &z, rho);

    // In the order of the columns, the product skips the zeros of each half.
    let order = stats::ranked(0..coupled.len(), |slot| -(coupled[slot] as f64));
    let columns: Vec<usize> = order.iter().map(|&slot| coupled[slot]).collect();
    let mixed = product(&vectors.select_columns(&columns), &mixes.select_rows(&order));
    for (slot, &at) in coupled.iter().enumerate() {
        diagonal[at] = roots[slot];
        vectors.column_mut(at).as_mut_slice().copy_from_slice(mixed.column(slot).as_slice());
    }
    vectors
}

/// The columns that the tie changes by more than rounding, by rising value. Of two with nearly one value, a rotation
/// gives all of `z` to one.
fn deflate(values: &mut [f64], z: &mut [f64], rho: f64, vectors: &mut Matrix) -> Vec<usize> {
    let tolerance = NOTHING + 4.0 * f64::EPSILON * stats::peak(values).max(rho);
    let mut coupled: Vec<usize> = vec![];
    for at in stats::ranked((0..z.len()).filter(|&at| rho * z[at].abs() > tolerance), |at| -values[at]) {
        if let Some(&before) = coupled.last() {
            let length = (z[before].powi(2) + z[at].powi(2)).sqrt();
            let (cos, sin, gap) = (z[at] / length, z[before] / length, values[at] - values[before]);
            if (gap * cos * sin).abs() <= tolerance {
                z[at] = length;
                (values[before], values[at]) = (values[before] + gap * sin * sin, values[at] - gap * sin * sin);
                for mut row in vectors.row_iter_mut() {
                    (row[before], row[at]) = (cos * row[before] - sin * row[at], sin * row[before] + cos * row[at]);
                }
                coupled.pop();
            }
        }
        coupled.push(at);
    }
    coupled
}

/// The values and vectors of `diag(poles) + ρzzᵀ`. The poles rise strictly.
fn updated(poles: &[f64], z: &[f64], rho: f64) -> (Vec<f64>, Matrix) {
    let size = poles.len();
    let weights: Vec<f64> = z.iter().map(|z| rho * z * z).collect();
    let mut gaps = Matrix::zeros(size, size);
    let mut roots = vec![];
    // The vectors are made from the z for which the roots as found are exact. Only so are they orthogonal.
    let mut squares = vec![-1.0; size];
    for (index, gaps) in gaps.as_mut_slice().chunks_exact_mut(size.max(1)).enumerate() {
        roots.push(root(poles, &weights, index, gaps));
        let term = squares[index] * gaps[index];
        for ((square, gap), pole) in squares.iter_mut().zip(&*gaps).zip(poles) {
            *square *= gap / (pole - poles[index]);
        }
        squares[index] = term;
    }
    let exact: Vec<f64> = squares.iter().zip(z).map(|(square, &z)| square.abs().sqrt().copysign(z)).collect();
    for mut vector in gaps.column_iter_mut() {
        vector.as_mut_slice().iter_mut().zip(&exact).for_each(|(entry, z)| *entry = z / *entry);
        vector *= vector.norm().recip();
    }
    (roots, gaps)
}

/// `Σ w/(gap − offset)`, and its slope.
fn side(gaps: &[f64], weights: &[f64], offset: f64) -> [f64; 2] {
    gaps.iter().zip(weights).fold([0.0; 2], |[sum, slope], (gap, weight)| {
        let inverse = (gap - offset).recip();
        [sum + weight * inverse, slope + weight * inverse * inverse]
    })
}

/// The root above the pole `index`. `gaps` gets each pole less the root. The root is sought as an offset from the nearer
/// pole, so that its gap keeps every digit.
fn root(poles: &[f64], weights: &[f64], index: usize, gaps: &mut [f64]) -> f64 {
    let next = index + 1;
    let measure_from = |origin: f64, gaps: &mut [f64]| {
        gaps.iter_mut().zip(poles).for_each(|(gap, pole)| *gap = pole - origin);
        origin
    };
    let mut origin = measure_from(poles[index], gaps);
    let is_last = next == poles.len();
    let mut offset = if is_last { weights.iter().sum() } else { gaps[next] / 2.0 };
    let (mut low, mut high) = (0.0, 2.0 * offset);
    for count in 0..MOST_STEPS {
        let [below, below_slope] = side(&gaps[..next], weights, offset);
        let [above, above_slope] = side(&gaps[next..], &weights[next..], offset);
        let (value, slope) = (1.0 + below + above, below_slope + above_slope);
        if count == 0 && value < 0.0 && !is_last {
            origin = measure_from(poles[next], gaps);
            (offset, high) = (-offset, 0.0);
        }
        if value.abs() <= f64::EPSILON * (4.0 * (1.0 + above - below) + offset.abs() * slope) {
            break;
        }
        *if value < 0.0 { &mut low } else { &mut high } = offset;

        // Each side is taken as a constant and one pole, which leaves a quadratic (Li's middle way).
        let left = gaps[index] - offset;
        let step = if is_last {
            left * value / (value - left * below_slope)
        } else {
            let right = gaps[next] - offset;
            let (a, b) = ((left + right) * value - left * right * slope, left * right * value);
            let c = value - left * below_slope - right * above_slope;
            let root = (a * a - 4.0 * b * c).abs().sqrt();
            if a > 0.0 { 2.0 * b / (a + root) } else { (a - root) / (2.0 * c) }
        };
        let is_inside = |root: &f64| low < *root && *root < high;
        let Some(better) = [offset + step, (low + high) / 2.0].into_iter().find(is_inside) else { break };
        offset = better;
    }
    gaps.iter_mut().for_each(|gap| *gap -= offset);
    origin + offset
}
