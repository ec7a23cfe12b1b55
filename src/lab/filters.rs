//! What studies ask of a method besides its map. Which form of the method answers is the lab's concern.

use super::fast::lcmv::LcmvFilters;
use super::fast::{contrast, dics, dipoles, lcmv, minimum_norm};
use super::{Problem, Solution};
use crate::core::anatomy::Region;
use crate::core::error::Result;
use crate::core::inverse::methods::dics::Dics;
use crate::core::inverse::{FittedDipole, Lcmv, MaxContrast, MinimumNorm, Prior};
use crate::core::math::{Mat3, Vec3, Vector};
use crate::core::signal::Covariance;
use crate::lab::cache::Shared;

impl Problem<'_> {
    /// Its weights at any position. Nothing is scanned, unless the suppression is automatic.
    pub async fn beamformer(&self, settings: &Lcmv) -> Result<LcmvFilters> {
        lcmv::filters(self, settings).await
    }

    /// The same with one region suppressed, for a `covariance` that is at hand.
    pub fn beamformer_without(
        &self,
        region: Region,
        covariance: &Shared<Covariance>,
        reg: f64,
        share: f64,
    ) -> Result<LcmvFilters> {
        LcmvFilters::new(self, covariance, reg, &[region], share)
    }

    /// The one that best explains the data at the cursor. The source space gives the first guesses.
    pub async fn best_dipole(&self) -> Result<FittedDipole> {
        dipoles::fit(self, &self.pattern()?).await
    }

    /// The dipole scan of any whitened `pattern`.
    pub async fn scan_for(&self, pattern: &Vector) -> Result<Solution> {
        dipoles::scan_for(self, pattern).await
    }

    /// The active and the control power at a position, as forms of the orientation.
    pub async fn contrast_at(&self, settings: &MaxContrast, position: &Vec3) -> Result<[Mat3; 2]> {
        Ok(contrast::filters(self, settings).await?.forms.of(&self.scanner.model.lead(position)))
    }

    /// Whether DICS holds its band against a control window, or against the frequencies beside it.
    pub async fn has_band_control(&self, settings: &Dics) -> Result<bool> {
        Ok(dics::cross_spectra(self, settings).await?.control.is_some())
    }

    /// How the prior ties each point to this one.
    pub async fn prior_row(&self, prior: Prior, point: usize) -> Result<Vec<f64>> {
        let leads = minimum_norm::whitened_leads(&self.scanner, &self.unscaled_whitener).await?;
        Ok(prior.row(&leads, &self.scanner.space, point))
    }

    /// The magnitude at each point for a source at this one, whose whitened field has a length of 1.
    pub async fn point_spread(&self, settings: &MinimumNorm, point: usize) -> Result<Vec<f64>> {
        let (model, space) = (&self.scanner.model, &self.scanner.space);
        let field = self.unscaled_whitener.apply(&model.site_leads(&[model.site_in(space, point)]));
        minimum_norm::operator(self, settings)
            .await?
            .map_of(&field.normalize().transpose(), true, self.scanner.host)
            .await
    }
}
