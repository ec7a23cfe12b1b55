//! The maximum-contrast scan. Both of its powers are weighted sums over the rows of one product with the lead field.

use crate::core::error::Result;
use crate::core::inverse::methods::max_contrast::{FLOOR, QUANTITY, mean_of};
use crate::core::inverse::{MaxContrast, Weights};
use crate::core::math::{Eigen, Mat3, Matrix, Vector, gram, product, small, stats};
use crate::lab::cache::{Shared, Shelf};
use crate::lab::scan::Forms;
use crate::lab::{Problem, Solution};

pub struct ContrastFilters {
    /// `AᵀC_aA` and `AᵀC_cA`.
    pub forms: Shared<Forms>,
    /// `Wᵀ (C + αI)⁻¹ W` for the whitener `W` (channels x channels).
    inverse: Matrix,
}

pub async fn filters(problem: &Problem<'_>, settings: &MaxContrast) -> Result<Shared<ContrastFilters>> {
    let window = &problem.times.window;
    let control = problem.times.control(&problem.recording.clock, settings.control_in(&problem.recording))?;
    let inputs = (problem.samples(), problem.whitener_for(true), window, &control, settings.reg);
    let filters = problem.scanner.cache.get_async(Shelf("contrast filters", 4), inputs, |inputs| async move {
        let (samples, whitener, window, control, reg) = inputs;
        let active = whitener.covariance(&*samples.products("window_ms", window).await?);
        let both = mean_of(&active, &whitener.covariance(&*samples.products("control_ms", control).await?))?;
        let rank = both.rank(1e-12);
        let alpha = reg * both.values[0];

        // In coordinates where C = I, the eigenvectors of C_a are those of C_c = 2C − C_a too, so both are diagonal.
        let to_unit = both.scaled_rows(rank, |value| value.sqrt().recip());
        let shares = Eigen::of(product(&product(&to_unit, &active), &to_unit.transpose()))?;
        let from_channels = product(&both.scaled_rows(rank, |value| value.sqrt() / (value + alpha)), &whitener.matrix);
        let rows = product(&shares.vectors.transpose(), &from_channels);
        let forms = Forms::new(rows, |row| [shares.values[row].max(0.0), (2.0 - shares.values[row]).max(FLOOR)]);

        let half = both.scaled_rows(both.values.len(), |value| (value.max(0.0) + alpha).sqrt().recip());
        let inverse = gram(&product(&half, &whitener.matrix).transpose());
        Ok(ContrastFilters { forms: Shared::new(inputs, forms), inverse })
    });
    filters.await
}

pub async fn scan(problem: &Problem<'_>, settings: &MaxContrast) -> Result<Solution> {
    problem.scanner.anticipate()?;
    let filters = filters(problem, settings).await?;
    let model = problem.scanner.model.clone();
    let space = problem.scanner.space.clone();
    let forms = problem.scanner.scan(&filters.forms).await?;
    let contrast = |voxel: usize| {
        let [active, control]: [Mat3; 2] = forms.at(voxel);
        small::greatest_ratio(&active, &control)
    };
    let values = (0..space.len()).map(contrast).collect();
    let weights = move |voxel: usize| {
        let site = model.site_in(&space, voxel);
        let lead = model.site_leads(&[site]);
        let [active, control] = filters.forms.of(&lead);
        let best = small::top_ratio(&active, &control).1.try_normalize(0.0).unwrap_or_default();
        let direction = Vector::from_row_slice(&best.as_slice()[..lead.ncols()]);
        let field = &lead * &direction;
        let passed = &filters.inverse * &field;
        Weights::from_local(&site, &(direction * passed.transpose() * stats::ratio(1.0, field.dot(&passed))))
    };
    Solution::new(problem, QUANTITY, values, weights)
}
