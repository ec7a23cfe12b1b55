//! How many sources make the field at one moment.

use serde::Serialize;

use crate::core::error::Result;
use crate::core::forward::HeadErrors;
use crate::core::inverse::Planting;
use crate::core::math::{Matrix, Vec3};
use crate::core::significance::CLEAR;
use crate::core::units::MM;
use crate::lab::Problem;
use crate::lab::cache::{Shared, Shelf};

const DRAWS: usize = 200;
/// Two dipoles that are nearer than this are how a fit mimics one wider source.
const APART: f64 = 25.0 * MM;
/// What a pair leaves is no sign of more sources if it is under this share: a head that is far off leaves as much.
const WRONG_HEAD: f64 = 0.05;
/// Under this rank, two dipoles fit anything.
const LEAST_RANK: usize = 15;

/// What explains the data at the moment that is mapped.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Sources {
    /// Noise does.
    None,
    /// One dipole does.
    One,
    /// It takes two.
    Pair,
    /// Two are not enough, or they lie so close that they mimic one wider source.
    Spread,
}

impl Problem<'_> {
    pub(super) fn head_errors(&self) -> Result<Shared<HeadErrors>> {
        let inputs = (&self.recording.sensors, self.scanner.model.center(), self.has_own_shape());
        self.cached(Shelf("head errors", 2), inputs, |(sensors, center, has_own_shape)| {
            Ok(HeadErrors::new(sensors, center, has_own_shape))
        })
    }

    /// A channel that makes the data at the cursor look like more than one source: one with a wrong gain or polarity.
    pub async fn miswired_channel(&self) -> Result<Option<usize>> {
        let (count, places) = &*self.sources().await?;
        if *count == Sources::One {
            return Ok(None);
        }
        let (probes, observed) = (self.probes(&self.unscaled_whitener)?, self.observed().await?);
        let planting = Planting { probes: &probes, errors: &*self.head_errors()?, observed: &observed };
        // Either dipole of a pair may be the true one.
        let both = (*count == Sources::Spread && places.len() > 1).then_some(&places[..]);
        places.chunks(1).chain(both).find_map(|dipoles| planting.lone_channel(dipoles).transpose()).transpose()
    }

    /// If the data at the cursor are more than noise: the fewest dipoles that leave no more than noise and a wrong head
    /// would, with their places. A spread-out source has those of the best pair, or of one dipole if the pair only mimics that.
    pub async fn sources(&self) -> Result<Shared<(Sources, Vec<Vec3>)>> {
        let counted =
            self.scanner.cache.get_async(Shelf("sources", 8), self.mapping_instant(true), |problem| async move {
                let (probes, observed) = (problem.probes(&problem.unscaled_whitener)?, problem.observed().await?);
                let planting = Planting { probes: &probes, errors: &*problem.head_errors()?, observed: &observed };
                let field = Matrix::from_column_slice(observed.field.len(), 1, observed.field.as_slice());
                let scan = probes.gains(&observed.others, &field);
                let one = vec![problem.fitter().anywhere(&problem.pattern()?, &probes.space, scan.as_slice()).position];
                if problem.whitener.rank() < LEAST_RANK || planting.chance_of_one_more(&one, DRAWS)? >= CLEAR {
                    return Ok((Sources::One, one));
                }
                let two: Vec<Vec3> = problem.best_pair().await?.dipoles.iter().map(|dipole| dipole.position).collect();
                if (two[0] - two[1]).norm() <= APART {
                    return Ok((Sources::Spread, one));
                }
                let is_pair = planting.misfit(&two)? < WRONG_HEAD || planting.chance_of_one_more(&two, DRAWS)? >= CLEAR;
                Ok((if is_pair { Sources::Pair } else { Sources::Spread }, two))
            });
        counted.await
    }
}
