//! What happens to a recording before it is whitened: baseline, projectors, SSS, depth filter and beamspace.

use super::Lab;
use crate::cache::{Shared, Shelf};
use crate::error::{Error, Result, beyond_landing};
use crate::forward::{Model, Space};
use crate::math::{Matrix, Vec3};
use crate::scenario::Analysis;
use crate::sensors::Modality;
use crate::signal::{Recording, SensorNoise};
use crate::sss::{self, Basis, Beamspace, Sss};

/// The grid that beamspace integrates over. Its radius is clipped to the conductor.
const GRAM_GRID: Space = Space::Ball { step_mm: 10.0, radius_mm: 90.0 };

/// `later · earlier`, where `None` is the identity.
fn after(later: Matrix, earlier: Option<&Matrix>) -> Matrix {
    match earlier {
        Some(earlier) => later * earlier,
        None => later,
    }
}

/// `operator`, with the reference electrode's row taken from every good channel's.
fn referred(mut operator: Matrix, recording: &Recording, reference: Option<&str>) -> Result<Matrix> {
    let Some(name) = reference.filter(|_| recording.sensors.modality() == Modality::Eeg) else { return Ok(operator) };
    let channel = recording.sensors.find(name).filter(|channel| recording.good.contains(channel));
    let message =
        || format!("There is no good electrode \"{name}\" to use as the reference. Choose another, or the average.");
    let row = operator.row(channel.ok_or_else(|| Error::setting("reference", message()))?).into_owned();
    recording
        .good
        .iter()
        .for_each(|&channel| operator.row_mut(channel).zip_apply(&row, |own, reference| *own -= reference));
    Ok(operator)
}

impl Lab {
    pub async fn prepare(
        &self,
        recording: &Shared<Recording>,
        analysis: &Analysis,
        model: &Shared<Model>,
    ) -> Result<Shared<Recording>> {
        let spatial = (
            &analysis.reference,
            &analysis.sss,
            &analysis.beamspace,
            (analysis.sss.is_some() || analysis.beamspace.is_some()).then_some(model),
        );
        let make = async {
            let mut prepared = Recording::clone(recording);
            if analysis.baseline_ms.is_some() {
                prepared = prepared.without_baseline(recording.clock.samples_in(
                    "baseline_ms",
                    "baseline",
                    analysis.baseline_ms,
                )?);
            }
            prepared = match &analysis.sss {
                Some(sss) => self.separate(prepared, sss, &model.center(), (recording, analysis.baseline_ms))?,
                None => {
                    let key = (
                        &recording.sensors,
                        &recording.good,
                        &recording.projectors,
                        &recording.subspace,
                        &analysis.reference,
                    );
                    let operator = recording
                        .projection(|_| true)?
                        .map(|operator| referred(operator, recording, analysis.reference.as_deref()))
                        .transpose()?;
                    prepared.with_operator(operator.map(|operator| Shared::new(key, operator)))
                }
            };
            match &analysis.beamspace {
                Some(beamspace) => {
                    let operator = self.beamspace(&prepared, beamspace, model).await?;
                    Ok(prepared.with_operator(Some(operator)))
                }
                None => Ok(prepared),
            }
        };
        self.cache.get_async(Shelf("prepared", 2), (recording, analysis.baseline_ms, spatial), make).await
    }

    pub fn sss_basis(&self, recording: &Recording, sss: &Sss, head_center: &Vec3) -> Result<Shared<Basis>> {
        sss.validate()?;
        let (origin, orders) = (sss.origin(head_center), [sss.inner_order as usize, sss.outer_order as usize]);
        let key = (&recording.sensors, &recording.good, origin, orders);
        let basis = self
            .cache
            .get(Shelf("sss basis", 3), key, || Basis::new(&recording.sensors, &recording.good, &origin, orders))?;
        sss::require_sources_inside(recording, &origin)?;
        Ok(basis)
    }

    /// SSS takes the place of the projectors, but lead fields must still follow those that the data have been through.
    fn separate(
        &self,
        recording: Recording,
        sss: &Sss,
        head_center: &Vec3,
        data_key: impl std::fmt::Debug,
    ) -> Result<Recording> {
        beyond_landing!();
        let basis = self.sss_basis(&recording, sss, head_center)?;
        let analysis =
            self.cache.get(Shelf("sss analysis", 2), (&basis, &recording.projectors, &recording.subspace), || {
                Ok(after(basis.analysis.clone(), recording.projection(|projector| projector.applied)?.as_ref()))
            })?;
        let inner = self.cache.get(Shelf("sss operator", 2), &analysis, || Ok(&basis.inner * &*analysis))?;
        let mut separated = match sss.depth {
            None => recording.with_operator(Some(inner)),
            Some(depth) => {
                let recorded = if depth.is_adaptive() { &*analysis * &*recording.data } else { Matrix::zeros(0, 0) };
                let key = (&analysis, depth, depth.is_adaptive().then_some(data_key));
                let mut filtered =
                    recording.with_operator(Some(Shared::new(key, depth.apply(&basis, &recorded, &analysis)?)));
                filtered.noise_operator = Some(inner);
                filtered
            }
        };
        separated.good = (0..separated.sensors.len()).collect();
        separated.notes.extend(basis.notes.iter().cloned());
        Ok(separated)
    }

    /// The recording's operator, followed by the beamspace projection.
    pub async fn beamspace(
        &self,
        recording: &Recording,
        beamspace: &Beamspace,
        model: &Shared<Model>,
    ) -> Result<Shared<Matrix>> {
        beyond_landing!();
        beamspace.validate()?;
        let (grid, earlier) = (self.space(&GRAM_GRID, model, None).await?, recording.operator.as_deref());
        self.cache.get(Shelf("beamspace", 2), (beamspace, model, &recording.operator), || {
            let levels = SensorNoise::default().levels(&recording.sensors);
            Ok(after(beamspace.operator(model, &grid.points, &levels, earlier)?, earlier))
        })
    }
}
