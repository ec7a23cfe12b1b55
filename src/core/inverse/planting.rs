//! Plants dipoles that were found, in the data's own noise and in heads that are plausibly wrong, to see what a fit
//! makes of them: where it finds them again, and how much it leaves for a dipole that is not there.
//!
//! Near its place a dipole's field is linear in the position, so one product refits all the draws. A scan of the whole
//! head then catches those that jump elsewhere.

use super::{Fitter, WhitenedLeadField};
use crate::core::error::Result;
use crate::core::forward::HeadErrors;
use crate::core::math::fit::least_squares;
use crate::core::math::{Eigen, Matrix, Random, Stream, Vec3, Vector, orthonormal_span, product, stats};
use crate::core::units::MM;

/// For differences, in metres.
const STEP: f64 = 1e-5;
/// Beyond this, the field is not linear in the position.
const LINEAR: f64 = 25.0 * MM;

/// A fit where the sensors hardly see has a huge moment, whose errors could excuse any misfit. They may excuse this share
/// of the field.
const MOST_ERROR: f64 = 0.3;

/// A real head departs from a sphere in more ways than another sphere does. A further dipole must beat errors this much
/// greater.
const DOUBT: f64 = 1.25;
/// A share of the flaws' power that changes no radius by a millimetre in twenty.
const SLIGHT: f64 = 0.1;
/// Flaws with under this share of a field's power cannot make a distant dipole fit it better.
const HARMLESS: f64 = 0.2;
/// No channel alone explains so many times more of a source's field than a dipole does.
const LONE: f64 = 1.5;
/// What a fit leaves unexplained is taken to come from so many sources elsewhere.
const UNKNOWN_SOURCES: usize = 3;

/// A whitened field that sources have been found in.
pub struct Observed {
    pub field: Vector,
    /// Orthonormal fields of other sources, whose strengths are free and whose places do not matter.
    pub others: Matrix,
    /// Rank x any: times white noise, it is the noise in `field`.
    pub noise: Matrix,
}

pub struct Planting<'a> {
    pub probes: &'a WhitenedLeadField,
    pub errors: &'a HeadErrors,
    pub observed: &'a Observed,
}

/// Dipoles at given places, fitted to the observed field.
struct Linearised {
    /// Positions and moments.
    dipoles: Vec<(Vec3, Vec3)>,
    /// Each one's lead field, and how its field changes along x, y and z.
    leads: Vec<Matrix>,
    slopes: Vec<Matrix>,
}

fn side_by_side<'a>(parts: impl IntoIterator<Item = &'a Matrix>, rows: usize) -> Matrix {
    let values: Vec<f64> = parts.into_iter().flatten().copied().collect();
    Matrix::from_vec(rows, values.len() / rows, values)
}

fn without(span: &Matrix, columns: &Matrix) -> Matrix {
    columns - product(span, &product(&span.transpose(), columns))
}

fn powers(columns: &Matrix) -> Vec<f64> {
    columns.column_iter().map(|column| column.norm_squared()).collect()
}

/// The least-squares weights of `columns` for each of the `targets`.
fn solved(columns: &Matrix, targets: &Matrix) -> Result<Matrix> {
    let eigen = Eigen::of(columns.tr_mul(columns))?;
    let half = eigen.scaled_rows(eigen.rank(1e-12), |value| value.sqrt().recip());
    Ok(half.tr_mul(&half) * product(&columns.transpose(), targets))
}

impl Planting<'_> {
    fn fitter(&self) -> Fitter<'_> {
        Fitter { model: &self.probes.model, whitener: &self.probes.whitener }
    }

    fn field(&self) -> Matrix {
        Matrix::from_column_slice(self.observed.field.len(), 1, self.observed.field.as_slice())
    }

    fn lead(&self, position: &Vec3) -> Matrix {
        self.probes.whitener.apply(&self.probes.model.lead(position))
    }

    /// Orthonormal columns that span these `parts` and the other sources.
    fn span<'a>(&'a self, parts: impl IntoIterator<Item = &'a Matrix>) -> Result<Matrix> {
        let scaled = |part: &Matrix| part * stats::ratio(1.0, part.norm());
        let all: Vec<Matrix> = parts.into_iter().chain([&self.observed.others]).map(scaled).collect();
        orthonormal_span(&side_by_side(&all, self.observed.field.len()), 1e-5)
    }

    fn linearised(&self, positions: &[Vec3]) -> Result<Linearised> {
        let (model, fitter) = (&self.probes.model, self.fitter());
        let leads: Vec<Matrix> = positions.iter().map(|position| self.lead(position)).collect();
        let apart = without(&self.observed.others, &side_by_side(&leads, self.observed.field.len()));
        let sizes = solved(&apart, &self.field())?;
        let dipole = |(position, sizes): (&Vec3, &[f64])| {
            let moment: Vec3 =
                model.site(position).directions().iter().zip(sizes).map(|(along, &size)| along * size).sum();
            (*position, fitter.visible(position) * moment)
        };
        let dipoles: Vec<_> = positions.iter().zip(sizes.as_slice().chunks(leads[0].ncols())).map(dipole).collect();
        let slope = |&(position, moment): &(Vec3, Vec3)| {
            let moved =
                |sign: f64| model.fields(&[0, 1, 2].map(|axis| (position + Vec3::ith(axis, sign * STEP), moment)));
            fitter.whitener.apply(&((moved(1.0) - moved(-1.0)) / (2.0 * STEP)))
        };
        Ok(Linearised { slopes: dipoles.iter().map(slope).collect(), dipoles, leads })
    }

    /// Rank x `count`: what the wrong heads add to the field of the `dipoles`, and what the noise adds.
    fn flaws(&self, dipoles: &[(Vec3, Vec3)], count: usize) -> [Matrix; 2] {
        let of_heads = self.probes.whitener.apply(&self.errors.of(dipoles, self.probes.model.n_channels()));
        let white = Random::new(1, Stream::Planting).normal_matrix(self.observed.noise.ncols(), count);
        let heads: Vec<usize> = (0..of_heads.ncols()).cycle().take(count).collect();
        [of_heads.select_columns(&heads), product(&self.observed.noise, &white)]
    }

    /// Rank x `count`: fields of a few dipoles of one strength, anywhere in the head.
    fn unknown_sources(&self, count: usize) -> Matrix {
        let (leads, mut random) = (&self.probes.matrix, Random::new(2, Stream::Planting));
        let mut fields = Matrix::zeros(leads.nrows(), count);
        for draw in (0..count).cycle().take(UNKNOWN_SOURCES * count) {
            let lead = leads.column(((random.uniform() * leads.ncols() as f64) as usize).min(leads.ncols() - 1));
            fields.column_mut(draw).axpy(stats::ratio(random.normal().signum(), lead.norm()), &lead, 1.0);
        }
        fields
    }

    /// Rank x `count`: flaws that leave as much outside the `span` of a `fit` as the data do. What one more dipole could
    /// explain of any excess is put down to unknown sources, and the rest to the channels' own noise.
    fn flaws_that_match(&self, fit: &Linearised, span: &Matrix, count: usize) -> Matrix {
        let [of_heads, of_noise] = self.flaws(&fit.dipoles, count);
        let flaws = of_heads + of_noise;
        let usually_left = |columns: &Matrix| stats::median(&powers(&without(span, columns)));
        let excess = usually_left(&self.field()) - usually_left(&flaws);
        if excess <= SLIGHT * usually_left(&flaws) {
            return flaws;
        }
        let gains = self.further_gains(span, &flaws.columns(0, count.min(15)).into_owned());
        let louder = 1.0 + stats::ratio(excess, usually_left(&flaws));
        let of_sources = (gains[0] - louder * stats::median(&gains[1..])).clamp(0.0, excess);
        let with_power = |power: f64, more: Matrix| &more * stats::ratio(power, usually_left(&more)).sqrt();
        let mut channels = self.probes.whitener.matrix.clone();
        channels.column_iter_mut().for_each(|mut channel| _ = channel.try_normalize_mut(0.0));
        let white = product(&channels, &Random::new(3, Stream::Planting).normal_matrix(channels.ncols(), count));
        flaws + with_power(of_sources, self.unknown_sources(count)) + with_power(excess - of_sources, white)
    }

    /// The most that one more dipole explains outside the `span`: of the observed field, and then of each of the `draws`.
    fn further_gains(&self, span: &Matrix, draws: &Matrix) -> Vec<f64> {
        let all = side_by_side([&self.field(), draws], span.nrows());
        self.probes.gains(span, &without(span, &all)).column_iter().map(|gains| gains.max()).collect()
    }

    /// The best place for one dipole near `start`, beside the other sources.
    pub fn refined(&self, start: &Vec3) -> Vec3 {
        let residual = |place: &Vector| {
            let place =
                Some(Vec3::from_row_slice(place.as_slice())).filter(|place| self.probes.model.contains(place))?;
            Some(without(&self.span([&self.lead(&place)]).ok()?, &self.field()).column(0).into_owned())
        };
        let best =
            least_squares(Vector::from_row_slice(start.as_slice()), STEP, |all| all.iter().map(residual).collect());
        Vec3::from_row_slice(best.as_slice())
    }

    /// If the dipoles at `positions` were all that there is: how often one more would explain as much of what they
    /// leave as it does here.
    pub fn chance_of_one_more(&self, positions: &[Vec3], count: usize) -> Result<f64> {
        let fit = self.linearised(positions)?;
        let span = self.span(fit.leads.iter().chain(&fit.slopes))?;
        let [mut of_heads, of_noise] = self.flaws(&fit.dipoles, count);
        of_heads *= DOUBT;
        let most = MOST_ERROR * self.observed.field.norm();
        of_heads.column_iter_mut().for_each(|mut error| error *= stats::ratio(most, error.norm()).min(1.0));
        let best = self.further_gains(&span, &(of_heads + of_noise));
        Ok(best.iter().filter(|&&gain| gain >= best[0]).count() as f64 / best.len() as f64)
    }

    /// The channel whose own error explains what the dipoles at `positions` leave far better than one more dipole does.
    pub fn lone_channel(&self, positions: &[Vec3]) -> Result<Option<usize>> {
        let fit = self.linearised(positions)?;
        let span = self.span(fit.leads.iter().chain(&fit.slopes))?;
        let (left, channels) = (without(&span, &self.field()), without(&span, &self.probes.whitener.matrix));
        let gain = |at: usize| stats::ratio(channels.column(at).dot(&left).powi(2), channels.column(at).norm_squared());
        let of_dipole = self.probes.gains(&span, &left).max();
        // Among few electrodes, a shallow dipole explains nearly as much as a fault, but leaves far more.
        let is_lone =
            |gain: f64| gain > LONE * of_dipole || 2.0 * (left.norm_squared() - gain) < left.norm_squared() - of_dipole;
        Ok(stats::best(0..channels.ncols(), gain).filter(|&at| is_lone(gain(at))))
    }

    /// The share of the field's power that the dipoles at `positions` leave.
    pub fn misfit(&self, positions: &[Vec3]) -> Result<f64> {
        let leads: Vec<Matrix> = positions.iter().map(|position| self.lead(position)).collect();
        Ok(stats::ratio(without(&self.span(&leads)?, &self.field()).norm_squared(), self.observed.field.norm_squared()))
    }

    /// `count` places where the dipole with this `index` among the `positions` may truly be, all equally likely.
    pub fn places(&self, positions: &[Vec3], index: usize, count: usize) -> Result<Vec<Vec3>> {
        let fit = self.linearised(positions)?;
        let all = self.span(fit.leads.iter().chain(&fit.slopes))?;
        let flaws = self.flaws_that_match(&fit, &all, count);

        let others = || (0..positions.len()).filter(|&at| at != index).flat_map(|at| [&fit.leads[at], &fit.slopes[at]]);
        let steps = solved(&without(&self.span(others().chain([&fit.leads[index]]))?, &fit.slopes[index]), &flaws)?;
        let held = self.span(others())?;
        let field = self.probes.whitener.apply(&self.probes.model.fields(&fit.dipoles[index..=index]));
        let planted = without(&held, &(field.select_columns(&vec![0; count]) + &flaws));
        // A fit that is off by a step has the truth that far the other way.
        let step = |draw: usize| Vec3::from_fn(|axis, _| steps[(axis, draw)]);
        let mut places: Vec<Vec3> = (0..count).map(|draw| positions[index] - step(draw)).collect();

        let (harmless, left_nearby) =
            (HARMLESS * without(&held, &field).norm_squared(), powers(&without(&all, &flaws)));
        let is_far = |draw: usize| step(draw).norm() > LINEAR;
        let doubtful: Vec<usize> =
            (0..count).filter(|&draw| is_far(draw) || flaws.column(draw).norm_squared() > harmless).collect();
        if !doubtful.is_empty() {
            let gains = self.probes.gains(&held, &planted.select_columns(&doubtful));
            for (&draw, gains) in doubtful.iter().zip(gains.column_iter()) {
                let (elsewhere, gain) = gains.argmax();
                if is_far(draw) || planted.column(draw).norm_squared() - gain < left_nearby[draw] {
                    places[draw] = self.probes.space.points[elsewhere];
                }
            }
        }
        Ok(places.into_iter().enumerate().map(|(draw, place)| place + self.errors.shift(draw)).collect())
    }
}
