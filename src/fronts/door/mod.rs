//! The front door: one current in the template head, what EEG and MEG make of it, and a dipole scan that finds it again.
//! It calls the core directly, and no scenario, which keeps its download small.

mod field_lines;
mod setup;
#[cfg(test)]
mod tests;

use serde::Deserialize;

use self::setup::Setup;
use crate::core::error::{Error, Result, near_head};
use crate::core::inverse::methods::dipole::{QUANTITY, goodness_of_fit};
use crate::core::inverse::{FittedDipole, Fitter};
use crate::core::math::{Matrix, Random, Stream, Vec3, Vector, stats};
use crate::core::progress::Pending;
use crate::core::units::{MM, NAM, from_mm, to_mm};
use crate::fronts::figures::cortex::base_grey;
use crate::fronts::figures::field::{fitted_pin, pin};
use crate::fronts::figures::{ColorBar, Fields, Figure, Meshes, Report, rounded};
use crate::fronts::plot::{ColorScale, Ink, Layer};
use crate::lab::Lab;
use crate::lab::cache::{Shared, Shelf};

/// About a square centimetre of cortex, active at once.
const STRENGTH_NAM: f64 = 20.0;

#[derive(Debug, Clone, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(rename = "DoorRequest"))]
#[serde(rename_all = "snake_case")]
pub enum Asked {
    /// Gives a report with `meshes`, and the head's `center`.
    Meshes { fine: bool },
    /// Gives a report with `fields`, and the figures `eeg` and `meg`.
    Current(Current),
}

#[derive(Debug, Clone, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Current {
    pub position_mm: [f64; 3],
    pub direction: [f64; 3],
    pub step: Step,
    /// Of the noise.
    pub seed: u32,
    /// Which cortex the map is for.
    pub fine: bool,
}

#[derive(Debug, Clone, Copy, PartialEq, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(rename = "DoorStep"))]
#[serde(rename_all = "snake_case")]
pub enum Step {
    /// The current and its fields, without noise.
    Shown,
    /// Only the sensors' readings, with noise.
    Hidden,
    /// Those, and what the scan makes of them.
    Found,
}

impl Asked {
    /// Boxed here, so that it is compiled once. Each caller of an `async fn` gets a copy.
    #[inline(never)]
    pub fn answer<'a>(&'a self, lab: &'a Lab) -> Pending<'a, Report> {
        Box::pin(self.report(lab))
    }

    async fn report(&self, lab: &Lab) -> Result<Report> {
        let template = lab.template().await?;
        match self {
            Self::Meshes { fine } => {
                let pial = lab.pial(*fine).await?;
                let meshes = Some(Meshes::new(&template.skin, &pial.mesh, None, &pial.depth));
                let positions_mm = [("center".into(), to_mm(&template.surfaces.center))].into();
                Ok(Report { meshes, positions_mm, ..Report::default() })
            }
            Self::Current(current) => {
                let setup = lab.cache.get(Shelf("door", 1), &template, |template| Setup::new(template))?;
                current.report(lab, &setup).await
            }
        }
    }
}

impl Current {
    async fn report(&self, lab: &Lab, setup: &Shared<Setup>) -> Result<Report> {
        near_head("position_mm", "the current", self.position_mm)?;
        let position = from_mm(self.position_mm);
        let direction = Vec3::from(self.direction)
            .try_normalize(0.0)
            .ok_or_else(|| Error::setting("direction", "The current has no direction. Give it one."))?;
        let moment = direction * STRENGTH_NAM * NAM;
        let center = setup.model.center();
        let mut report = Report::default();
        let mut readings = setup.model.readings(&[(position, moment)]);
        // In a sphere MEG sees only the part along the scalp.
        let meg_share = (position - center).try_normalize(0.0).map_or(0.0, |outward| outward.cross(&direction).norm());
        let mut pins = vec![];
        let mut fields = Fields::default();
        if self.step == Step::Shown {
            fields.potentials = setup.on_skin(position, moment);
            fields.lines = field_lines::around(&setup.scalp, &center, &position, &moment);
        } else {
            let mut random = Random::new(self.seed, Stream::SensorNoise);
            readings += setup.referenced(setup.noise.map(|level| level * random.normal()));
        }
        if self.step != Step::Hidden {
            pins.push(pin(&position, &direction, &center, Ink::Current));
        }
        if self.step == Step::Found {
            let fitted = self.find(lab, setup, &readings, &mut fields).await?;
            pins.push(Layer { in_legend: false, ..fitted_pin(&fitted, &center) });
            report.metric("error_mm", (fitted.position - position).norm() / MM);
            report.metric("fit_gof_percent", fitted.gof_percent);
            report.positions_mm.insert("fit".into(), to_mm(&fitted.position));
            report.positions_mm.insert("fit_moment".into(), (fitted.moment / NAM).into());
        }

        // The magnetic map keeps the colours of a current along the scalp, so that it pales as the current tilts.
        let least_peaks = [0.0, setup.strongest_field(position, STRENGTH_NAM * NAM)];
        let names = [("eeg", "EEG: voltage on the scalp", "uv"), ("meg", "MEG: magnetic field", "ft")];
        for (((id, title, key), mapper), least_peak) in names.into_iter().zip(&setup.mappers).zip(least_peaks) {
            let (peak, count) = (mapper.peak(readings.as_slice()), setup.sensors.of_kind(mapper.kind).len());
            let (size, unit) = (rounded((peak * 10.0).round() / 10.0), mapper.kind.unit());
            let summary = format!("Up to {size} {unit} at {count} {}, seen from above.", mapper.kind.plural());
            let chart = mapper.chart(readings.as_slice(), least_peak).with(pins.clone());
            report.figures.push(Figure::new(id, title, summary, chart));
            report.metric(format!("{id}_peak_{key}"), peak);
        }
        report.reading("meg_share", meg_share);
        Ok(Report { fields: Some(fields), ..report })
    }

    /// Knows nothing of the current but its `readings`. Paints the scan on the cortex of `fields`.
    async fn find(
        &self,
        lab: &Lab,
        setup: &Shared<Setup>,
        readings: &Matrix,
        fields: &mut Fields,
    ) -> Result<FittedDipole> {
        let leads =
            lab.cache.get_async(Shelf("door leads", 1), (&*lab.host, setup), |(host, setup)| setup.leads(host)).await?;
        let pattern: Vector = leads.whitener.apply(readings).column(0).into_owned();
        let scan = goodness_of_fit(&leads, &pattern);
        let scale = ColorScale::sequential(QUANTITY.label(), [0.4, 1.0].map(|share| share * stats::peak(&scan)));
        let pial = lab.pial(self.fine).await?;
        let color = |(vertex, &depth): (&Vec3, &f64)| {
            scale.over(base_grey(depth), leads.space.lattice().and_then(|lattice| lattice.between(&scan, vertex)))
        };
        fields.colors = pial.mesh.vertices.iter().zip(&pial.depth).flat_map(color).collect();
        fields.color_bar = Some(ColorBar::of(&scale));
        Ok(Fitter { model: &leads.model, whitener: &leads.whitener }.anywhere(&pattern, &leads.space, &scan))
    }
}
