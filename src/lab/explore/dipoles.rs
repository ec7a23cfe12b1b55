//! Dipoles with their confidence volumes: several together, or one at each of a run of times.

use super::{Explored, Labels, Table};
use crate::core::error::{Error, Result};
use crate::core::forward::Space;
use crate::core::inverse::methods::dipole::Dipole;
use crate::core::inverse::{FittedDipole, JointFit, Method, SetFitter};
use crate::core::math::{Matrix, Vec3, small, stats};
use crate::core::notes::Notes;
use crate::core::recording::spread;
use crate::core::significance::CLEAR;
use crate::core::units::{MM, NAM};
use crate::lab::fast::dipoles;
use crate::lab::scenario::Explore;
use crate::lab::trust::{Uncertainty, note_on_count};
use crate::lab::{Lab, Problem};

const MOST_SAMPLES: usize = 500;
const MOST_TIMES: usize = 1000;

pub struct Fit {
    pub dipole: FittedDipole,
    pub time_ms: f64,
    /// The half-axes of its 95 % confidence volume, in metres.
    pub ellipsoid: Option<[Vec3; 3]>,
    pub uncertainty: Uncertainty,
    /// Of the data at its time.
    pub p_value: f64,
}

impl Fit {
    pub fn is_clear(&self) -> bool {
        self.p_value < CLEAR
    }
}

fn one_column(problem: &Problem<'_>) -> Result<Matrix> {
    let pattern = problem.pattern()?;
    Ok(Matrix::from_column_slice(pattern.len(), 1, pattern.as_slice()))
}

/// The dipoles of a fit to these `samples`, each at the one where it is strongest.
async fn fits_of(
    problem: &Problem<'_>,
    joint: &JointFit<'_>,
    samples: &[usize],
    mirrored: bool,
    is_quick: bool,
) -> Result<Vec<Fit>> {
    let ellipsoids = joint.ellipsoids(mirrored, problem.recording.noise.is_assumed);
    let mut fits = vec![];
    for (index, moments) in joint.moments.iter().enumerate() {
        let strongest = stats::best(0..samples.len(), |at| moments.column(at).norm_squared()).unwrap_or(0);
        let (dipole, problem) = (joint.dipoles_at(strongest)[index], &problem.at_sample(samples[strongest]));
        let positions: Vec<Vec3> = joint.dipoles_at(strongest).iter().map(|dipole| dipole.position).collect();
        fits.push(Fit {
            dipole,
            time_ms: problem.time_ms(),
            ellipsoid: ellipsoids.as_ref().map(|all| all[index]),
            uncertainty: problem.uncertainties_at_cursor(&positions, &[dipole.position], is_quick).await?.remove(0),
            p_value: problem.p_value(&Method::Dipole(Dipole {})).await?,
        });
    }
    Ok(fits)
}

/// One dipole at the cursor. The problem's space gives the first guesses.
async fn single(problem: &Problem<'_>) -> Result<Fit> {
    let dipole = dipoles::fit(problem, &problem.pattern()?).await?;
    let fitter = problem.fitter();
    let joint = JointFit::new(&fitter, &[dipole.position], &one_column(problem)?)?;
    Ok(Fit { dipole, ..fits_of(problem, &joint, &[problem.times.cursor], false, true).await?.remove(0) })
}

async fn single_with_notes(problem: &Problem<'_>) -> Result<Explored> {
    let mut fits = vec![single(problem).await?];
    let places = [fits[0].dipole.position];
    let excess = JointFit::new(&problem.fitter(), &places, &one_column(problem)?)?.excess();
    let (count, sources) = &*problem.sources().await?;
    fits[0].uncertainty = problem.uncertainties_at_cursor(sources, &places, false).await?.remove(0);
    let mut notes = Notes::from_iter(note_on_count(*count).filter(|_| fits[0].is_clear()));
    notes.merge(&warnings(&fits, true, excess.filter(|_| !problem.recording.noise.is_assumed)));
    Ok(Explored { tables: [("waveforms", waveforms(problem, &places)?)].into(), notes, fits, ..Explored::default() })
}

/// Each dipole's moment along its main direction, over all of the data.
fn waveforms(problem: &Problem<'_>, positions: &[Vec3]) -> Result<Table> {
    let data = &problem.recording;
    let samples: Vec<usize> = spread(data.clock.n_samples, 4000).collect();
    let fitter = problem.fitter();
    let moments =
        JointFit::new(&fitter, positions, &problem.whitener.apply(&data.data.select_columns(&samples)))?.moments;
    let along_main = |moments: &Matrix| {
        let series = moments.tr_mul(&small::main_direction(moments)) / NAM;
        &series * series[series.iamax()].signum()
    };
    let series: Vec<_> = moments.iter().map(along_main).collect();
    let names = Labels::Names((1..=positions.len()).map(|number| format!("Dipole {number}")).collect());
    let times = Labels::TimesMs(samples.iter().map(|&sample| data.clock.time_ms(sample)).collect());
    Ok(Table::new("Moment (nA·m)", names, times, |dipole, sample| series[dipole][sample]))
}

fn warnings(fits: &[Fit], is_needed: bool, misfit: Option<f64>) -> Notes {
    let count = fits.len();
    let is_cancelling = |(a, b): (&Fit, &Fit)| {
        let (a, b) = (&a.dipole, &b.dipole);
        (a.position - b.position).norm() < 20.0 * MM && (a.moment + b.moment).norm() < 0.5 * a.moment.norm()
    };
    let mut pairs = (1..count).flat_map(|at| fits[..at].iter().map(move |other| (&fits[at], other)));
    let is_loose = fits.iter().any(|fit| fit.ellipsoid.is_none_or(|[longest, ..]| longest.norm() > 30.0 * MM));
    let all = [
        (!is_needed).then(|| format!("These data do not hold {count} dipoles: one fewer explains them as well, but for noise. Fit fewer.")),
        pairs.any(is_cancelling).then(|| "Two dipoles lie close together and all but cancel, which is how a fit mimics something else. Fit fewer, or check the head model.".into()),
        is_loose.then(|| "A dipole's place is uncertain by more than 30 mm, and its confidence volume is then only a rough guide. Fit fewer dipoles, or fit them over a window.".into()),
    ];
    let mut notes: Notes = all.into_iter().flatten().collect();
    notes.remark(misfit.map(|misfit| format!("What the dipoles leave has {misfit:.1} times the power of the noise, so the confidence volumes are widened to match. Unlike the radius, they do not cover a wrong head model or a missing source.")));
    notes
}

impl Lab {
    /// The answer to a question about dipoles, which needs no map. To any other question it is empty.
    pub async fn fit(&self, problem: &Problem<'_>, explore: &Explore) -> Result<Explored> {
        match *explore {
            Explore::Dipoles { count, symmetric, over_window } => {
                self.fit_together(problem, count as usize, symmetric, over_window).await
            }
            Explore::Track { times_ms, step_ms } => self.fit_in_turn(problem, times_ms, step_ms).await,
            _ => Ok(Explored::default()),
        }
    }

    async fn with_guesses<'a>(&self, problem: &Problem<'a>) -> Result<Problem<'a>> {
        Ok(problem.restricted(self.space(&Space::FIT_GUESSES, &problem.scanner.model, None).await?))
    }

    /// At the cursor; or over the window, and then each with its greatest moment.
    async fn fit_together(
        &self,
        problem: &Problem<'_>,
        count: usize,
        symmetric: bool,
        over_window: bool,
    ) -> Result<Explored> {
        let problem = &self.with_guesses(problem).await?;
        let (data, scanner, whitener) = (&problem.recording, &problem.scanner, &problem.whitener);
        let unknowns = 3 + scanner.model.site_in(&scanner.space, 0).directions().len();
        if count * unknowns >= whitener.rank() {
            let message = format!(
                "{count} dipoles have {} unknowns, and the data only {} independent channels. Fit at most {}.",
                count * unknowns,
                whitener.rank(),
                (whitener.rank() - 1) / unknowns
            );
            return Err(Error::setting("count", message));
        }
        if count == 1 && !over_window {
            return single_with_notes(problem).await;
        }
        let usable: Vec<usize> = data.usable(&problem.times.window).collect();
        let (chosen, samples) = if over_window && !usable.is_empty() {
            let chosen: Vec<usize> = spread(usable.len(), MOST_SAMPLES).map(|at| usable[at]).collect();
            let samples = whitener.apply(&data.data.select_columns(&chosen));
            (chosen, samples)
        } else {
            (vec![problem.times.cursor], one_column(problem)?)
        };

        let guesses = problem.leads(whitener).await?;
        let search = SetFitter::new(&guesses, &samples, data.sensors.frame)?;
        let mut sets = search.up_to(if symmetric { 1 } else { count }, scanner.host).await?;
        sets.extend(symmetric.then(|| search.symmetric()).transpose()?);
        let found = &sets[count - 1].positions;
        let positions: Vec<Vec3> = stats::ranked(0..count, |at| -found[at].x).into_iter().map(|at| found[at]).collect();

        let fitter = problem.fitter();
        let joint = JointFit::new(&fitter, &positions, &samples)?;
        let fewer = (count > 1).then(|| JointFit::new(&fitter, &sets[count - 2].positions, &samples)).transpose()?;
        let is_needed = fewer.is_none_or(|fewer| joint.improves_on(&fewer, data.noise.is_assumed));
        let fits = fits_of(problem, &joint, &chosen, symmetric, false).await?;
        Ok(Explored {
            tables: [("waveforms", waveforms(problem, &positions)?)].into(),
            notes: warnings(&fits, is_needed, joint.excess().filter(|_| !data.noise.is_assumed)),
            fits,
            ..Explored::default()
        })
    }

    async fn fit_in_turn(&self, problem: &Problem<'_>, [first, last]: [f64; 2], step_ms: f64) -> Result<Explored> {
        let problem = self.with_guesses(problem).await?;
        let clock = &problem.recording.clock;
        let steps = ((last - first) / step_ms + 1e-9).floor();
        if !(0.0..MOST_TIMES as f64).contains(&steps) {
            let message = format!(
                "From {first} to {last} ms by {step_ms} is not a run of 1 to {MOST_TIMES} times. Give the earlier time first, and a step that is long enough."
            );
            return Err(Error::setting("times_ms", message));
        }
        let times = (0..=steps as usize).map(|index| clock.sample_at("times_ms", first + index as f64 * step_ms));
        let mut samples = times.collect::<Result<Vec<_>>>()?;
        samples.dedup();
        let mut fits = vec![];
        for &sample in &samples {
            self.host.reached("Fitting dipoles", fits.len() as f64 / samples.len() as f64).await?;
            fits.push(single(&problem.at_sample(sample)).await?);
        }
        let unclear = fits.iter().filter(|fit| !fit.is_clear()).count();
        let is_fine = samples.len() <= steps as usize;
        let mut notes =
            Notes::remarks(is_fine.then(|| "The step is shorter than a sample, so each sample is fitted once.".into()));
        notes.extend((unclear > 0).then(|| {
            format!(
                "At {unclear} of the {} times nothing stands out from the noise, so those places may be chance.",
                fits.len()
            )
        }));
        Ok(Explored { fits, notes, ..Explored::default() })
    }
}
