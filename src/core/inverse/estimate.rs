//! What every inverse method gives back.

use std::sync::Arc;

use serde::Serialize;

use crate::core::anatomy::{Address, SourceSpace};
use crate::core::error::{Error, Result};
use crate::core::frames::Frame;
use crate::core::math::{Vec3, stats};
use crate::core::units::{describe_mm, to_mm};

/// What the values of an estimate are.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[non_exhaustive]
pub struct Quantity {
    /// Such as "Power".
    pub name: &'static str,
    /// Such as "(nA·m)²", or "noise = 1". Empty where the values have no scale of their own.
    pub unit: &'static str,
}

impl Quantity {
    pub(crate) const POWER: Self = Self::new("Power", "(nA·m)²");

    /// A quantity of your own.
    pub const fn new(name: &'static str, unit: &'static str) -> Self {
        Self { name, unit }
    }

    pub(crate) fn label(&self) -> String {
        if self.unit.is_empty() { self.name.into() } else { format!("{} ({})", self.name, self.unit) }
    }
}

/// What each map of an estimate covers. A map of one moment, or of one frequency, has equal ends.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Axis {
    /// From one time to another, in ms.
    TimesMs(Vec<[f64; 2]>),
    /// From one frequency to another, in Hz.
    FrequenciesHz(Vec<[f64; 2]>),
}

impl Axis {
    pub(crate) fn n_maps(&self) -> usize {
        let (Self::TimesMs(spans) | Self::FrequenciesHz(spans)) = self;
        spans.len()
    }
}

/// A local maximum of a map.
#[derive(Debug, Clone, Copy, PartialEq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[non_exhaustive]
pub struct Peak {
    /// In the estimate's frame.
    pub position_mm: [f64; 3],
    /// In the estimate's unit.
    pub value: f64,
    /// 95 times in 100, the true source is this near. Only an analysis gives it, and not an estimate alone.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(test, ts(optional))]
    pub radius_mm: Option<f64>,
    /// In fsaverage's MNI space, where the head is registered to the template.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(test, ts(optional))]
    pub mni_mm: Option<[f64; 3]>,
    /// The Desikan-Killiany region there, or the nearest within 14 mm, such as "postcentral-lh".
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(test, ts(optional))]
    pub region: Option<&'static str>,
}

impl Peak {
    pub(crate) fn new(position: &Vec3, value: f64, address: Option<Address>) -> Self {
        let region = address.and_then(|address| address.parcel).map(|parcel| parcel.name);
        Self {
            position_mm: to_mm(position),
            value,
            radius_mm: None,
            mni_mm: address.map(|address| address.mni_mm),
            region,
        }
    }
}

/// Values over the points of a source space, and over time or frequency.
#[derive(Clone)]
pub struct Estimate {
    pub(crate) space: Arc<SourceSpace>,
    /// One map after another. Finite, of either sign; zero where the method is blind.
    pub(crate) values: Vec<f64>,
    pub(crate) quantity: Quantity,
    pub(crate) axis: Axis,
    pub(crate) frame: Frame,
}

impl Estimate {
    pub(crate) fn of(
        space: Arc<SourceSpace>,
        values: Vec<f64>,
        quantity: Quantity,
        axis: Axis,
        frame: Frame,
    ) -> Result<Self> {
        if let Some(at) = values.iter().position(|value| !value.is_finite()) {
            return Err(Error::data(format!(
                "The map is {} at {}, so there is none. Check the data and the noise for extreme values, or regularise more.",
                values[at],
                describe_mm(&space.points[at % space.len()])
            )));
        }
        Ok(Self { space, values, quantity, axis, frame })
    }

    /// The map for each step of the axis, with a value for each point.
    pub fn maps(&self) -> impl ExactSizeIterator<Item = &[f64]> {
        self.values.chunks_exact(self.space.len())
    }

    /// Where the points are.
    pub fn positions_mm(&self) -> Vec<[f64; 3]> {
        self.space.points.iter().map(to_mm).collect()
    }

    /// What the values are, with their unit.
    pub fn quantity(&self) -> Quantity {
        self.quantity
    }

    /// The times or frequencies of the maps.
    pub fn axis(&self) -> &Axis {
        &self.axis
    }

    /// The frame of the positions.
    pub fn frame(&self) -> Frame {
        self.frame
    }

    /// The local maxima of the magnitude, strongest first, each with its sign. Of several maps, those of their mean.
    pub fn peaks(&self) -> Vec<Peak> {
        let mean_at = |point: usize| self.maps().map(|map| map[point]).sum::<f64>() / self.axis.n_maps() as f64;
        let mean: Vec<f64> = (0..self.space.len()).map(mean_at).collect();
        let peak = |point: usize| Peak::new(&self.space.points[point], mean[point], None);
        let magnitudes: Vec<f64> = mean.iter().map(|value| value.abs()).collect();
        self.space.peaks_among(&magnitudes, 0..mean.len()).into_iter().map(peak).collect()
    }

    /// Where each map starts on the axis.
    pub(crate) fn starts(&self) -> Vec<f64> {
        let (Axis::TimesMs(spans) | Axis::FrequenciesHz(spans)) = &self.axis;
        spans.iter().map(|[start, _]| *start).collect()
    }

    /// The strongest point of the first map, among those that pass `keep`.
    pub(crate) fn strongest_where(&self, keep: impl Fn(&Vec3) -> bool) -> Option<usize> {
        stats::best((0..self.space.len()).filter(|&at| keep(&self.space.points[at])), |at| self.values[at].abs())
    }

    pub(crate) fn strongest(&self) -> usize {
        self.strongest_where(|_| true).unwrap_or(0)
    }
}
