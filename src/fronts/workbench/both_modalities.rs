//! The same sources as MEG and EEG see them, without noise.

use crate::core::error::Result;
use crate::core::math::{Matrix, Vec3, Vector, stats};
use crate::core::sensors::{ArrayName, Modality};
use crate::core::signal::TrueSource;
use crate::fronts::figures::field::{FieldMapper, source_pins};
use crate::fronts::figures::{Figure, Report, rounded};
use crate::lab::scenario::Simulation;
use crate::lab::{Lab, Problem};

/// Each map's colours span what the sources would give if best oriented, so a blind spot looks blank.
pub async fn report(lab: &Lab, problem: &Problem<'_>, simulation: &Simulation) -> Result<Report> {
    let truth = &problem.recording.origin.truth;
    let alone = lab.supposed_sensors(&Simulation { electrodes: None, ..simulation.clone() })?;
    let moments = Vector::from_iterator(truth.len(), truth.iter().map(|source| source.moment[problem.times.cursor]));
    let mut report = Report::default();
    for (modality, stand_in, key, title) in
        [(Modality::Meg, ArrayName::Neuromag306, "meg", "MEG"), (Modality::Eeg, ArrayName::Eeg1010, "eeg", "EEG")]
    {
        let stand_in = simulation.electrodes.filter(|_| modality == Modality::Eeg).unwrap_or(stand_in);
        let sensors =
            if alone.modality() == modality { alone.clone() } else { lab.sensors(stand_in, &simulation.head)? };
        let model = lab.model(&sensors, &simulation.head, None).await?;
        let mapper =
            FieldMapper::cached(&lab.cache, &sensors, &(0..sensors.len()).collect::<Vec<_>>(), &model.center())?;
        let shown = |fields: Matrix| {
            fields.column_sum().add_scalar(if modality == Modality::Eeg {
                -fields.sum() / sensors.len() as f64
            } else {
                0.0
            })
        };
        // A channel reads most of the dipole that lies along its row of the lead field.
        let mut best = vec![0.0; sensors.len()];
        for source in truth {
            let along = |axis| shown(model.fields(&[(source.position, Vec3::ith(axis, stats::peak(&source.moment)))]));
            let leads = Matrix::from_columns(&[0, 1, 2].map(along));
            best.iter_mut().zip(leads.row_iter()).for_each(|(sum, row)| *sum += row.norm());
        }
        let full = mapper.peak(&best);
        let readings = shown(TrueSource::fields(truth, &model) * Matrix::from_diagonal(&moments));
        let peak = mapper.peak(readings.as_slice());
        let unit = mapper.kind.unit();
        let share = 100.0 * stats::ratio(peak, full);
        let summary = format!(
            "It reaches {} {unit}: {share:.0} % of what the best orientation could.",
            rounded((peak * 1e4).round() / 1e4)
        );
        report.figures.push(
            Figure::new(
                format!("both-{key}"),
                format!("{title}, without noise"),
                summary,
                mapper.chart(readings.as_slice(), full).with(source_pins(truth, problem.times.cursor, &model.center())),
            )
            .about(format!("Simulated · at {:.0} ms", problem.time_ms())),
        );
        report.reading(format!("{key}_reading"), peak);
        report.metric(format!("{key}_share_percent"), share);
    }
    Ok(report)
}
