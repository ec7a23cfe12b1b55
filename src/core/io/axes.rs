//! From the frame of a file's positions to the head frame.

use crate::core::anatomy::MNI_FIDUCIALS;
use crate::core::error::Result;
use crate::core::frames::{In, Stored, Transform};
use crate::core::math::{Mat3, Vec3};
use crate::core::notes::Notes;
use crate::core::recording::montage::{self, MontageMatch};
use crate::core::recording::names::canonical;
use crate::core::units::from_mm;

const FIDUCIALS: [&[&str]; 3] =
    [&["nz", "nas", "nasion", "fidnz"], &["lpa", "fidt9", "left"], &["rpa", "fidt10", "right"]];

/// What a file, its name or a sidecar says of its frame.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub enum Axes {
    #[default]
    Unknown,
    /// Right, nose, up: those of the head frame.
    RightFirst,
    /// Nose, left, up.
    NoseFirst,
    Mni,
}

impl Axes {
    /// By the name of a coordinate system in BIDS.
    pub fn named(name: &str) -> Self {
        let name = name.to_lowercase();
        let starts = |names: &[&str]| names.iter().any(|start| name.starts_with(start));
        match () {
            () if starts(&["ctf", "4dbti", "kit", "eeglab"]) => Self::NoseFirst,
            () if starts(&["captrak", "elekta", "neuromag", "chieti", "besa"]) => Self::RightFirst,
            () if starts(&["fsaverage", "mni", "icbm", "fslr", "talairach", "ixi"]) => Self::Mni,
            () => Self::Unknown,
        }
    }
}

pub fn is_fiducial(name: &str) -> bool {
    FIDUCIALS.concat().contains(&canonical(name).as_str())
}

/// The nasion and the left and right ear points, if all are among `points`.
pub fn fiducials_among(points: &[(&str, Vec3)]) -> Option<[Vec3; 3]> {
    let find =
        |names: &[&str]| points.iter().find(|(name, _)| names.contains(&canonical(name).as_str())).map(|point| point.1);
    Some([find(FIDUCIALS[0])?, find(FIDUCIALS[1])?, find(FIDUCIALS[2])?])
}

/// The quarter turns that bring standard names to their side of the head, if any are needed.
fn turns_by_names(matched: &MontageMatch<'_>) -> Option<Mat3> {
    let turns = matched.rotation().map(|value| if value.abs() > 0.72 { value.signum() } else { 0.0 });
    (turns.determinant() == 1.0 && turns != Mat3::identity()).then_some(turns)
}

/// Fiducials define the head frame. Without them the stated `axes` do, and without those the standard names. `points` are
/// in metres.
pub fn to_head(points: &[(&str, Vec3)], axes: Axes, notes: &mut Notes) -> Result<Transform<Stored>> {
    if let Some(found) = fiducials_among(points).and_then(Transform::of_fiducials) {
        // A mirror image has the same fiducials, with the cap below them.
        if points.iter().map(|(_, point)| found.point(In::new(*point)).z).sum::<f64>() < -0.01 * points.len() as f64 {
            return Err(montage::mirrored());
        }
        notes.remark(["The positions are put in the head frame by their nasion and ear points.".into()]);
        return Ok(found);
    }
    let turned = |rotation: Mat3| Transform::new(rotation, Vec3::zeros());
    let stated = match axes {
        Axes::NoseFirst => turned(Mat3::new(0.0, -1.0, 0.0, 1.0, 0.0, 0.0, 0.0, 0.0, 1.0)),
        Axes::Mni => {
            notes.remark(["The positions are in MNI space, and are put in the head frame by the template's nasion and ear points.".into()]);
            Transform::of_fiducials(MNI_FIDUCIALS.map(from_mm)).unwrap_or(Transform::identity())
        }
        Axes::RightFirst | Axes::Unknown => Transform::identity(),
    };
    let moved: Vec<_> = points.iter().map(|&(name, point)| (name, stated.point(In::new(point)))).collect();
    let Some(matched) = MontageMatch::of(&moved) else {
        notes.extend((axes == Axes::Unknown).then(|| {
            "Nothing tells the frame of the positions, so x is taken to run to the right, y to the nose and z up. If the axes are others, the map is turned: add rows for the nasion, LPA and RPA.".into()
        }));
        return Ok(stated);
    };
    let Some(turns) = turns_by_names(&matched) else { return Ok(stated) };
    notes.push("By their names the positions do not have y to the nose and z up, so they are turned.".into());
    Ok(Transform::new(turns * stated.rotation, turns * stated.shift))
}
