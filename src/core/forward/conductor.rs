//! Which model of the head to use.

use serde::{Deserialize, Serialize};

use super::{Layers, validate_conductivities};
use crate::core::anatomy::{Anatomy, cranium_center};
use crate::core::error::{Result, near_head};
use crate::core::frames::{Frame, Stored, Transform};
use crate::core::math::Vec3;
use crate::core::math::fit::fit_sphere;
use crate::core::sensors::Sensors;
use crate::core::settings::parse_text;
use crate::core::units::{from_mm, to_mm};

#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS, schemars::JsonSchema))]
#[serde(default, deny_unknown_fields)]
pub struct Tissues {
    /// Brain, skull and scalp. Only EEG depends on them.
    pub conductivities_s_m: [f64; 3],
}

impl Tissues {
    /// Those in the file of its surfaces, or else the usual ones.
    pub fn of(anatomy: &Anatomy) -> Self {
        anatomy.conductivities().map_or(Self::default(), |conductivities_s_m| Self { conductivities_s_m })
    }
}

impl Default for Tissues {
    fn default() -> Self {
        Self { conductivities_s_m: [0.3, 0.006, 0.3] }
    }
}

/// A model of the head as a conductor.
///
/// The last three take their shape from the subject's surfaces, or else from the template's.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS, schemars::JsonSchema))]
#[serde(tag = "kind", rename_all = "snake_case", deny_unknown_fields)]
#[non_exhaustive]
pub enum Head {
    /// A spherically symmetric conductor.
    #[non_exhaustive]
    Sphere {
        /// Its centre.
        origin_mm: [f64; 3],
        /// For EEG. If not given: brain, fluid, skull and scalp, out to the electrodes' mean distance.
        #[serde(default)]
        shells: Option<Layers>,
    },
    /// A sphere in the digitised head, or in the electrodes. Sources stay inside the template's skull, if that can be
    /// fitted to the same points.
    #[non_exhaustive]
    DigitisedSphere {},
    /// One sphere, fitted to the inner skull.
    #[non_exhaustive]
    FittedSphere(Tissues),
    /// A sphere for each sensor.
    #[non_exhaustive]
    OverlappingSpheres(Tissues),
    /// One shell for MEG, three for EEG.
    #[non_exhaustive]
    BoundaryElements(Tissues),
}

impl Head {
    /// Reads an analysis's `head`, such as `{ "kind": "overlapping_spheres" }`.
    ///
    /// # Errors
    /// If a key is unknown, or a value is not one that it can have.
    pub fn from_json(text: &str) -> Result<Self> {
        let head: Self = parse_text(text)?;
        head.validate()?;
        Ok(head)
    }

    /// A sphere around this centre. For EEG it has four shells, out to the electrodes.
    pub fn sphere(origin_mm: [f64; 3]) -> Self {
        Self::Sphere { origin_mm, shells: None }
    }

    /// The head of a recording for which none is named: BEM on the subject's surfaces, or without those a sphere.
    pub(crate) fn usual(subject: &Anatomy) -> Self {
        match subject.surfaces {
            Some(_) => Self::BoundaryElements(Tissues::of(subject)),
            None => Self::DigitisedSphere {},
        }
    }

    /// The plain sphere that suits a recording's sensors. For MEG it has the centre of the digitised head, or else the
    /// usual one over the fiducials, or the helmet's where the file has no head position. For EEG it has the centre of the electrodes.
    pub fn usual_for(sensors: &Sensors) -> Self {
        Self::sphere(Self::usual_origin_mm(sensors))
    }

    pub(crate) fn usual_origin_mm(sensors: &Sensors) -> [f64; 3] {
        let usual = [0.0, 0.0, if sensors.frame == Frame::Head { 40.0 } else { 0.0 }];
        let electrodes: Vec<_> = sensors
            .channels
            .iter()
            .filter(|channel| channel.points.is_empty())
            .map(|channel| channel.position)
            .collect();
        let fitted =
            fit_sphere(&electrodes, &vec![1.0; electrodes.len()]).filter(|(_, radius)| (0.04..0.13).contains(radius));
        let center = fitted.map(|(center, _)| center).or_else(|| cranium_center(&sensors.digitised.points));
        // A file's head frame may be an MRI's. Its fiducials tell where the usual centre is in that.
        let by_fiducials = || {
            let [(nasion, _), (left, _), (right, _)] = sensors.digitised.anchors[..] else { return None };
            let to_head = Transform::<Stored>::of_fiducials([nasion, left, right]).filter(|_| electrodes.is_empty())?;
            Some(Vec3::from(to_head.coordinates_of(&from_mm(usual))))
        };
        let center = center.or_else(by_fiducials);
        center.map_or(usual, |center| to_mm(&center).map(|value| (10.0 * value).round() / 10.0 + 0.0))
    }

    pub(crate) fn needs_anatomy(&self) -> bool {
        !matches!(self, Self::Sphere { .. } | Self::DigitisedSphere {})
    }

    /// Of brain, skull and scalp.
    pub(crate) fn conductivities(&self) -> [f64; 3] {
        match self {
            Self::Sphere { .. } | Self::DigitisedSphere {} => Tissues::default(),
            Self::FittedSphere(tissues) | Self::OverlappingSpheres(tissues) | Self::BoundaryElements(tissues) => {
                *tissues
            }
        }
        .conductivities_s_m
    }

    pub(crate) fn validate(&self) -> Result<()> {
        if let Self::Sphere { origin_mm, shells } = self {
            near_head("head.origin_mm", "the sphere's centre", *origin_mm)?;
            shells.iter().try_for_each(Layers::validate)?;
        }
        validate_conductivities(&self.conductivities())
    }
}
