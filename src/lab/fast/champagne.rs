//! Champagne, with its scans of the whole space in the pool. Only the few points at work have lead fields in f64.

use std::cell::Cell;

use crate::core::anatomy::SourceSpace;
use crate::core::error::Result;
use crate::core::inverse::Weights;
use crate::core::inverse::methods::champagne::{Belief, Champagne, QUANTITY};
use crate::core::inverse::working_set::{self, Survey};
use crate::core::math::{Mat3, Matrix};
use crate::core::signal::{Covariance, Whitener};
use crate::core::units::NAM;
use crate::lab::cache::{Shared, Shelf};
use crate::lab::key::{Listener, fingerprint};
use crate::lab::scan::{Forms, Scanner};
use crate::lab::{Problem, Solution};

struct Scans<'a> {
    scanner: &'a Scanner<'a>,
    whitener: &'a Shared<Whitener>,
    /// With the number of scans so far, it decides the next one.
    key: u64,
    count: Cell<usize>,
    show: &'a dyn Fn(&Belief) -> Result<()>,
}

impl Survey for Scans<'_> {
    fn space(&self) -> &SourceSpace {
        &self.scanner.space
    }

    fn leads(&self, points: &[usize]) -> Matrix {
        let model = &self.scanner.model;
        let sites: Vec<_> = points.iter().map(|&point| model.site_in(self.space(), point)).collect();
        self.whitener.apply(&model.site_leads(&sites)) * NAM
    }

    async fn grams(&self, [first, second]: [Matrix; 2]) -> Result<Vec<[Mat3; 2]>> {
        let split = first.nrows();
        let mut both = first.insert_rows(split, second.nrows(), 0.0);
        both.rows_range_mut(split..).copy_from(&second);
        let rows = self.whitener.rows_for(&both.transpose()) * NAM;
        let forms = Forms::new(rows, |row| if row < split { [1.0, 0.0] } else { [0.0, 1.0] });
        self.count.set(self.count.get() + 1);
        let values = self.scanner.scan(&Shared::new((self.key, self.count.get()), forms)).await?;
        Ok((0..self.space().len()).map(|point| values.at(point)).collect())
    }

    fn show(&self, belief: &Belief) -> Result<()> {
        (self.show)(belief)
    }
}

fn solution(problem: &Problem<'_>, belief: &Belief) -> Result<Solution> {
    let posterior = belief.posterior()?;
    // Rows whose squares add up to the mean power.
    let samples = if problem.times.instant {
        problem.whitener.apply(problem.recording.window("time_ms", &problem.times.shown())?.view()).transpose()
    } else {
        let eigen = &problem.average_covariance()?.eigen;
        eigen.scaled_rows(eigen.values.len(), f64::sqrt)
    };
    let (model, space) = (problem.scanner.model.clone(), problem.scanner.space.clone());
    let mut values = vec![0.0; space.len()];
    for (slot, &point) in belief.points.iter().enumerate() {
        values[point] = (&samples * posterior.output(slot)).norm_squared();
    }
    let whitener = problem.whitener.clone();
    let weights = move |point| Weights::new(whitener.rows_for(&posterior.moment(&model, &space, point)) * NAM);
    Solution::new(problem, QUANTITY, values, weights)
}

pub fn covariance_to_learn_from(problem: &Problem<'_>) -> Result<Shared<Covariance>> {
    let mut around = problem.clone();
    around.times.window = Champagne::learnt_from(&problem.times, &problem.recording.clock);
    around.average_covariance()
}

/// `show` is given the map as it sharpens.
pub async fn scan(problem: &Problem<'_>, settings: &Champagne, show: Option<&dyn Fn(Solution)>) -> Result<Solution> {
    let scanner = &problem.scanner;
    scanner.anticipate()?;
    let covariance = covariance_to_learn_from(problem)?;
    let show: &dyn Fn(&Belief) -> Result<()> =
        &|belief| show.map_or(Ok(()), |show| solution(problem, belief).map(show));
    let inputs = (scanner, &problem.whitener, &covariance, settings, Listener(show));
    let belief = scanner.cache.get_async(Shelf("belief", 4), inputs, |inputs| async move {
        let (scanner, whitener, covariance, settings, Listener(show)) = inputs;
        let scans = Scans { scanner, whitener, key: fingerprint(&inputs), count: Cell::new(0), show };
        working_set::learn(&scans, &settings.signal(covariance)?, scanner.host).await
    });
    solution(problem, &*belief.await?)
}
