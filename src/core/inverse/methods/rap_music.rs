//! RAP-MUSIC: MUSIC finds one source, its field is projected out, and MUSIC looks again. With `A` the fields found so
//! far, `Π = I − A (AᵀA)⁻¹ Aᵀ` and `E` the signal subspace, the next source is at the point with the greatest
//!
//! `cos² = max_η ‖Eᵀ Π L η‖² / ‖Π L η‖²`.
//!
//! Mosher and Leahy, IEEE Trans. Signal Process. 47 (1999) 332. As in MNE-Python, `ΠE` is not made orthonormal again:
//! that would magnify what is left of the sources found. The map is MUSIC's, at its highest over the rounds.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::music::{QUANTITY, best_match, sharpened};
use crate::core::error::Result;
use crate::core::inverse::{
    Abilities, DIMENSION, Filter, FittedDipole, Inputs, PointFilter, Preset, Solver, Subspace, Times, WhitenedLeadField,
};
use crate::core::math::{Eigen, Matrix, Vec3, local, orthonormal_span, stats};
use crate::core::settings::Setting;
use crate::core::units::NAM;

const MOST_SOURCES: usize = 20;
const THRESHOLD: Setting = Setting::new("threshold", "Least match", "", [0.0, 1.0])
    .step(0.01)
    .slider([0.5, 1.0])
    .hint("The search stops at the first source whose cosine with the signal subspace is lower.");

/// MUSIC, again and again, each time without the sources found before.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS, schemars::JsonSchema))]
#[serde(default, deny_unknown_fields)]
pub struct RapMusic {
    /// Of the signal subspace, which is also the most sources to look for; estimated if not given.
    pub dimension: Option<u32>,
    /// The least cosine that a source after the first must have.
    pub threshold: f64,
}

impl Default for RapMusic {
    fn default() -> Self {
        Self { dimension: None, threshold: 0.95 }
    }
}

#[derive(Clone)]
struct Source {
    point: usize,
    /// Directions x 1: `η`.
    direction: Matrix,
    cosine: f64,
}

/// `A`: rank x sources.
fn fields(leads: &WhitenedLeadField, sources: &[Source]) -> Matrix {
    let columns = sources.iter().flat_map(|source| Vec::from((leads.at(source.point) * &source.direction).data));
    Matrix::from_iterator(leads.matrix.nrows(), sources.len(), columns)
}

/// `Π L`, where the orthonormal `found` span `A`.
fn without(found: &Matrix, lead: Matrix) -> Matrix {
    let inside = found * found.tr_mul(&lead);
    lead - inside
}

impl RapMusic {
    /// The sources in the order found, the map, and the cosine of the one that was refused.
    fn search(&self, leads: &WhitenedLeadField, signal: &Matrix) -> Result<(Vec<Source>, Vec<f64>, Option<f64>)> {
        let mut sources: Vec<Source> = vec![];
        let mut map = vec![0.0f64; leads.n_points()];
        while sources.len() < signal.ncols().min(MOST_SOURCES).min(leads.n_points()) {
            let found = orthonormal_span(&fields(leads, &sources), 1e-7)?;
            let matches: Vec<(f64, Matrix)> =
                (0..leads.n_points()).map(|point| best_match(&without(&found, leads.at(point)), signal)).collect();
            // At a point with one direction, nothing but rounding is left once its field is projected out.
            let is_open =
                |&point: &usize| sources.iter().filter(|source| source.point == point).count() < leads.n_directions;
            let open: Vec<usize> = (0..leads.n_points()).filter(is_open).collect();
            let Some(point) = stats::best(open.iter().copied(), |point| matches[point].0) else { break };
            let cosine = matches[point].0.sqrt();
            if cosine < self.threshold && !sources.is_empty() {
                return Ok((sources, map, Some(cosine)));
            }
            open.iter().for_each(|&point| map[point] = map[point].max(sharpened(matches[point].0)));
            sources.push(Source { point, direction: matches[point].1.clone(), cosine });
        }
        Ok((sources, map, None))
    }
}

/// The moments that fit best together at one sample, and how much of the data they explain there.
fn dipoles(inputs: &Inputs, sources: &[Source], cursor: usize) -> Result<Vec<FittedDipole>> {
    let leads = &inputs.leads;
    let pattern = inputs.samples(&(cursor..cursor + 1))?;
    let fields = fields(leads, sources);
    let gram = Eigen::of(fields.tr_mul(&fields))?;
    let sizes_nam = gram.loaded_inverse(1e-12 * gram.values[0]) * fields.tr_mul(&pattern);
    let gof_percent = 100.0 * stats::ratio((fields * &sizes_nam).norm_squared(), pattern.norm_squared());
    let dipole = |(source, size_nam): (&Source, &f64)| {
        let site = leads.site(source.point);
        let direction: Vec3 = site.directions().iter().zip(&source.direction).map(|(axis, &part)| axis * part).sum();
        FittedDipole { position: site.position, moment: direction * (size_nam * NAM), gof_percent }
    };
    Ok(sources.iter().zip(&sizes_nam).map(dipole).collect())
}

impl Solver for RapMusic {
    const SETTINGS: &'static [Setting] = &[DIMENSION, THRESHOLD];

    fn presets() -> Vec<Preset<Self>> {
        let help = "music, one source at a time, each without those found before";
        vec![Preset { name: "rap-music", label: "RAP-MUSIC", help, settings: Self::default() }]
    }

    fn abilities(&self) -> Abilities {
        Abilities { maps_window: true, uses_trials: true, unbiased: true, ..Abilities::default() }
    }

    fn validate(&self) -> Result<()> {
        THRESHOLD.check(self.threshold)
    }

    fn subspace(&self) -> Option<Subspace> {
        Some(Subspace { dimension: self.dimension })
    }

    fn make(&self, inputs: &Arc<Inputs>) -> Result<Filter> {
        let leads = &inputs.leads;
        let covariance = inputs.spectrum()?;
        let signal = covariance.eigen.leading(Subspace { dimension: self.dimension }.dimension(&covariance)?);
        let (sources, map, refused) = self.search(leads, &signal)?;

        // A point's waveform is its least-squares moment, without the fields of all sources but the nearest.
        let span_without = |left_out: usize| {
            let mut others = sources.clone();
            others.remove(left_out);
            orthonormal_span(&fields(leads, &others), 1e-7)
        };
        let spans = (0..sources.len()).map(span_without).collect::<Result<Vec<_>>>()?;
        let places: Vec<Vec3> = sources.iter().map(|source| leads.space.points[source.point]).collect();
        let at = move |leads: &WhitenedLeadField, point: usize| {
            let site = leads.site(point);
            let nearest = stats::best(0..places.len(), |place| -(places[place] - site.position).norm()).unwrap_or(0);
            let lead = without(&spans[nearest], leads.at(point));
            PointFilter::new(&site, &lead * local::inverse(&lead.tr_mul(&lead)))
        };

        let cursor = Times::strongest(&inputs.data, &leads.whitener, &inputs.times.window)?;
        let mut filter =
            Filter::new(inputs, QUANTITY, at).mapping_scores(map).with_dipoles(dipoles(inputs, &sources, cursor)?);
        let of_trials = if inputs.data.pools_trials() {
            " in the trials' average, which lacks what is not locked to the event"
        } else {
            ""
        };
        let time_ms = inputs.data.clock.time_ms(cursor);
        filter.notes.push(format!("The dipoles' moments and fit are those at {time_ms:.1} ms{of_trials}."));
        filter.notes.extend(refused.map(|cosine| {
            format!("The next source matches the signal subspace by {cosine:.2}. To keep it, lower the least match (`threshold`).")
        }));
        if sources[0].cosine < self.threshold {
            filter.notes.push(format!(
                "Even the best point matches the signal subspace by only {:.2}, under the least match of {}. No single dipole explains these data well.",
                sources[0].cosine, self.threshold
            ));
        }
        Ok(filter)
    }
}

#[cfg(test)]
mod tests {
    use crate::testing::test;
    use serde_json::json;

    use crate::{Head, Matrix, Method, Prepared, Sensors, Space, lead_field, make_filter};

    #[test]
    fn each_of_three_correlated_sources_is_found_with_its_own_waveform() {
        let head = Head::sphere([0.0; 3]);
        let leads = lead_field(&Sensors::built_in("ctf151", &head).unwrap(), &head, &Space::ball(10.0, 70.0)).unwrap();
        let places = [[-40.0, 0.0, 40.0], [-30.0, 0.0, 50.0], [20.0, 0.0, 30.0]];
        let points = places.map(|place| leads.positions_mm().iter().position(|&position| position == place).unwrap());
        // Each is along y, which is tangential there. They share most of their waveform.
        let moments = Matrix::from_fn(3, 300, |source, sample| {
            1e-8 * ((sample as f64 / 9.0).sin() + 0.4 * (sample as f64 / (2.0 + source as f64)).sin())
        });
        let samples = leads.matrix().unwrap().select_columns(&points.map(|point| 3 * point + 1)) * &moments;
        let data = Prepared::from_trials(leads.sensors(), 1000.0, 0.0, vec![samples]).unwrap();

        // Of a fourth dimension, which is rounding, no source is made.
        let method = Method::named("rap-music").unwrap().with("dimension", json!(4)).unwrap();
        let filter = make_filter(&method, &leads, &data, None).unwrap();
        assert_eq!(filter.dipoles.len(), 3);
        assert!(filter.notes.iter().any(|note| note.contains("lower the least match")));
        for (source, point) in points.into_iter().enumerate() {
            assert!(filter.dipoles.iter().any(|dipole| dipole.position == leads.space.points[point]));
            let found = filter.weights(point).unwrap() * data.samples();
            assert!((found.row(1) - moments.row(source)).amax() < 1e-12);
        }
        assert!((filter.dipoles[0].gof_percent - 100.0).abs() < 1e-6);
    }
}
