//! Whether electrodes can be where a file puts them.

use std::collections::HashMap;

use super::names::canonical;
use crate::core::error::{Error, Result};
use crate::core::math::fit::{best_rotation, fit_sphere};
use crate::core::math::{Mat3, Vec3, stats};
use crate::core::sensors::montages;
use crate::core::units::MM;

/// Fewer electrodes say little of a head's shape.
const FEWEST: usize = 8;
/// From a premature baby's head to a large adult's, with room to spare.
const RADII: std::ops::Range<f64> = 0.035..0.135;
/// On the template's head, no electrode of a real cap is this far from its standard place.
const FARTHEST_FROM_NAMESAKE: f64 = 0.06;

fn centered(points: &[Vec3]) -> Vec<Vec3> {
    let middle = points.iter().sum::<Vec3>() / points.len() as f64;
    let size = stats::rms(&points.iter().map(|point| (point - middle).norm()).collect::<Vec<_>>());
    // About the spread of a whole cap on the template.
    points.iter().map(|point| (point - middle) * stats::ratio(0.09, size)).collect()
}

/// Those with a standard name, each with its own position and the template's. None unless most have such a name: a
/// maker's sockets share a few by chance.
pub fn with_standard_places<'a>(electrodes: &[(&'a str, Vec3)]) -> Vec<(&'a str, (Vec3, Vec3))> {
    let standard: HashMap<_, _> =
        montages::standard().into_iter().map(|electrode| (canonical(&electrode.name), electrode.position)).collect();
    let with_namesake = |&(name, given): &(&'a str, Vec3)| Some((name, (given, *standard.get(&canonical(name))?)));
    let found: Vec<_> = electrodes.iter().filter_map(with_namesake).collect();
    if found.len() >= FEWEST && 2 * found.len() > electrodes.len() { found } else { vec![] }
}

/// The electrodes with standard names, and the template's of the same names, each about their own middle.
pub struct MontageMatch<'a> {
    names: Vec<&'a str>,
    given: Vec<Vec3>,
    standard: Vec<Vec3>,
}

impl<'a> MontageMatch<'a> {
    pub fn of(electrodes: &[(&'a str, Vec3)]) -> Option<Self> {
        let (names, (given, standard)): (Vec<_>, (Vec<_>, Vec<_>)) =
            with_standard_places(electrodes).into_iter().unzip();
        (!names.is_empty()).then(|| Self { names, given: centered(&given), standard: centered(&standard) })
    }

    /// The rotation that brings them nearest to the template's.
    pub fn rotation(&self) -> Mat3 {
        best_rotation(&self.given, &self.standard)
    }

    /// How far each is from its namesake after that, and after scaling x by `handedness`.
    fn misses(&self, handedness: f64) -> Vec<f64> {
        let given: Vec<Vec3> =
            self.given.iter().map(|position| Vec3::new(handedness * position.x, position.y, position.z)).collect();
        let rotation = best_rotation(&given, &self.standard);
        given.iter().zip(&self.standard).map(|(position, theirs)| (rotation * position - theirs).norm()).collect()
    }

    fn require_agreement(&self) -> Result<()> {
        let misses = self.misses(1.0);
        if stats::median(&self.misses(-1.0)) < 0.5 * stats::median(&misses) {
            return Err(mirrored());
        }
        if stats::median(&misses) > FARTHEST_FROM_NAMESAKE / 2.0 {
            return Err(Error::data(
                "The electrodes are not where their names belong. Check that names and positions are in the same order.",
            ));
        }
        let worst = stats::best(0..misses.len(), |at| misses[at]).unwrap_or(0);
        if misses[worst] > FARTHEST_FROM_NAMESAKE {
            return Err(stray(self.names[worst], &format!("{:.0} mm from where its name belongs", misses[worst] / MM)));
        }
        // The trace of a rotation by 60° is 2.
        if self.rotation().trace() < 2.0 {
            return Err(Error::data(
                "By their names, the electrodes do not have x to the right and y to the nose. Give a table of positions with the nasion and ear points, which set the frame.",
            ));
        }
        Ok(())
    }
}

/// Where an electrode of a standard name would be among these: its place on the template, after the template's namesakes
/// of the others have been moved, turned and scaled onto them.
pub fn usual_place(name: &str, electrodes: &[(&str, Vec3)]) -> Option<Vec3> {
    let wanted = montages::standard().into_iter().find(|electrode| canonical(&electrode.name) == name)?.position;
    let (given, standard): (Vec<Vec3>, Vec<Vec3>) =
        with_standard_places(electrodes).into_iter().map(|pair| pair.1).unzip();
    let middle = |points: &[Vec3]| points.iter().sum::<Vec3>() / points.len() as f64;
    let size = |points: &[Vec3]| points.iter().map(|point| (point - middle(points)).norm()).sum::<f64>();
    (!given.is_empty()).then(|| {
        let rotation = best_rotation(&centered(&standard), &centered(&given));
        middle(&given) + rotation * (wanted - middle(&standard)) * stats::ratio(size(&given), size(&standard))
    })
}

pub fn mirrored() -> Error {
    Error::data(
        "The positions are mirrored: left and right are swapped. Change the sign of one axis, so that x runs to the right, y to the nose and z up.",
    )
}

fn stray(name: &str, place: &str) -> Error {
    Error::data(format!("Electrode {name} is {place}. Correct its position, or leave that row or channel out."))
}

/// Refuses a head of impossible size, a stray electrode and a mirrored cap.
pub fn require_plausible(electrodes: &[(&str, Vec3)]) -> Result<()> {
    if electrodes.len() < FEWEST {
        return Ok(());
    }
    // One stray electrode would pull a sphere towards itself, so the sphere is that of the others.
    let points: Vec<Vec3> = electrodes.iter().map(|(_, position)| *position).collect();
    let middle = Vec3::from_fn(|axis, _| stats::median(&points.iter().map(|point| point[axis]).collect::<Vec<_>>()));
    let distances: Vec<f64> = points.iter().map(|point| (point - middle).norm()).collect();
    let [nearest, farthest] = [-1.0, 1.0].map(|sign| stats::best(0..points.len(), |at| sign * distances[at]));
    let weights: Vec<f64> = (0..points.len()).map(|at| f64::from(![nearest, farthest].contains(&Some(at)))).collect();
    let Some((center, radius)) = fit_sphere(&points, &weights) else {
        return Err(Error::data(
            "The electrodes do not lie on anything of a head's shape and size. Give their positions in three dimensions, and check the unit.",
        ));
    };
    let height = |at: usize| (points[at] - center).norm() - radius;
    let worst = stats::best(0..points.len(), |at| height(at).abs()).unwrap_or(0);
    if !(-0.35 * radius..0.55 * radius).contains(&height(worst)) {
        let side = if height(worst) > 0.0 { "outside" } else { "inside" };
        return Err(stray(
            electrodes[worst].0,
            &format!("{:.0} mm {side} the head that the others lie on", height(worst).abs() / MM),
        ));
    }
    if !RADII.contains(&radius) {
        return Err(Error::data(format!(
            "The electrodes lie on a sphere of radius {:.0} mm, which is not the size of a head. Check their unit: m, cm or mm.",
            radius / MM
        )));
    }
    MontageMatch::of(electrodes).map_or(Ok(()), |matched| matched.require_agreement())
}
