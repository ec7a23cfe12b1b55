//! A part of the head, to suppress or to search.

use serde::{Deserialize, Serialize};

use crate::core::error::{Error, Result, near_head};
use crate::core::math::Vec3;
use crate::core::settings;
use crate::core::units::{MM, from_mm};

/// Forgives rounding at the edge of a region, in metres.
const SLACK: f64 = 1e-9;

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS, schemars::JsonSchema))]
#[serde(rename_all = "snake_case")]
pub enum Side {
    Left,
    Right,
    Front,
    Back,
    Top,
    Bottom,
}

impl Side {
    pub fn direction(self) -> Vec3 {
        match self {
            Self::Left => -Vec3::x(),
            Self::Right => Vec3::x(),
            Self::Front => Vec3::y(),
            Self::Back => -Vec3::y(),
            Self::Top => Vec3::z(),
            Self::Bottom => -Vec3::z(),
        }
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS, schemars::JsonSchema))]
#[serde(tag = "kind", rename_all = "snake_case", deny_unknown_fields)]
pub enum Region {
    Point {
        position_mm: [f64; 3],
    },
    Ball {
        position_mm: [f64; 3],
        radius_mm: f64,
    },
    Box {
        min_mm: [f64; 3],
        max_mm: [f64; 3],
    },
    /// One side of a plane through the head's centre, without the plane itself.
    Half {
        side: Side,
    },
}

impl Region {
    pub fn validate(&self, field: &str) -> Result<()> {
        match *self {
            Self::Point { position_mm } => near_head(field, "the point", position_mm),
            Self::Ball { position_mm, radius_mm } => {
                near_head(field, "the region", position_mm)?;
                settings::REGION_RADIUS.check_as(field, "The region's radius", radius_mm)
            }
            Self::Box { min_mm, max_mm } => {
                near_head(field, "the box", min_mm)?;
                near_head(field, "the box", max_mm)?;
                if min_mm.iter().zip(max_mm).any(|(&min, max)| min > max) {
                    return Err(Error::setting(field, "The box ends before it starts. Swap its corners."));
                }
                Ok(())
            }
            Self::Half { .. } => Ok(()),
        }
    }

    /// Metres from the region's surface to `point`, negative inside. `center` is the head's.
    pub fn distance(&self, point: &Vec3, center: &Vec3) -> f64 {
        match *self {
            Self::Point { position_mm } => (point - from_mm(position_mm)).norm(),
            Self::Ball { position_mm, radius_mm } => (point - from_mm(position_mm)).norm() - radius_mm * MM,
            Self::Box { min_mm, max_mm } => {
                let beyond = (from_mm(min_mm) - point).sup(&(point - from_mm(max_mm)));
                beyond.sup(&Vec3::zeros()).norm() + beyond.max().min(0.0)
            }
            Self::Half { side } => 2.0 * SLACK - side.direction().dot(&(point - center)),
        }
    }

    pub fn contains(&self, point: &Vec3, center: &Vec3) -> bool {
        self.distance(point, center) <= SLACK
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::test;

    #[test]
    fn a_box_holds_its_faces_and_a_half_does_not_hold_its_plane() {
        let holds = |region: Region, point| region.contains(&from_mm(point), &Vec3::zeros());
        let cube = Region::Box { min_mm: [0.0; 3], max_mm: [10.0; 3] };
        assert!(holds(cube, [10.0, 0.0, 5.0]) && !holds(cube, [10.1, 0.0, 5.0]));
        let left = Region::Half { side: Side::Left };
        assert!(holds(left, [-0.1, 0.0, 0.0]) && !holds(left, [0.0, 9.0, 9.0]));
    }
}
