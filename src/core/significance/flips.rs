//! The sign-flip test. If data are a sum of independent parts of noise, any of them might as well have had the other
//! sign, so sums with random signs are what noise gives. Nichols and Holmes, Hum. Brain Mapp. 15 (2002) 1.

use crate::core::error::Result;
use crate::core::math::{Matrix, Random, Stream, on_all_cores, product};
use crate::core::progress::Progress;

/// With the data themselves they are 1000, so the least p-value is 0.001.
const DRAWS: usize = 999;
const AT_ONCE: usize = 37;
/// Once so many draws have matched the data, more would not change the verdict. Besag and Clifford, Biometrika 78
/// (1991) 301.
const ENOUGH: usize = 30;

/// A statistic of each sum with random signs.
pub struct Flips(Vec<f64>);

impl Flips {
    /// `parts` has a column for each. `observed` is the `statistic` of their plain sum.
    pub async fn draw(
        parts: &Matrix,
        observed: f64,
        statistic: impl Fn(&[f64]) -> f64 + Sync,
        progress: &dyn Progress,
    ) -> Result<Self> {
        let mut random = Random::new(1, Stream::Signs);
        let mut flips = Self(vec![]);
        while flips.0.len() < DRAWS && flips.matching(observed) < ENOUGH {
            progress.reached("Testing against the noise", flips.0.len() as f64 / DRAWS as f64).await?;
            let sums = product(parts, &random.signs(parts.ncols(), AT_ONCE));
            flips.0.extend(on_all_cores(sums.as_slice().chunks_exact(parts.nrows()), &statistic));
        }
        Ok(flips)
    }

    fn matching(&self, value: f64) -> usize {
        // A draw that equals the data counts, whatever rounding does to it.
        self.0.iter().filter(|&&drawn| drawn >= value - 1e-9 * value.abs()).count()
    }

    pub fn p_value(&self, value: f64) -> f64 {
        (1 + self.matching(value)) as f64 / (1 + self.0.len()) as f64
    }
}
