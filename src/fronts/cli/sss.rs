//! `dipolab sss`.

use std::ops::Range;

use super::arguments::{FrameName, SssOptions};
use super::{files, outputs, results, terminal};
use crate::core::error::{Error, Result};
use crate::core::frames::In;
use crate::core::io::{self, FifCopy};
use crate::core::math::{Matrix, Rows, product};
use crate::core::notes::Topic;
use crate::core::recording::{Content, Form, Info, Selection, SssRecord};
use crate::core::sensors::Modality;
use crate::core::sss::{self, Basis, Sss};
use crate::core::units::{MM, describe_mm, from_mm, to_mm};
use crate::lab::Lab;

/// Flat and broken channels are looked for in this much of the start, in ms.
const INSPECTED_MS: f64 = 10_000.0;

pub async fn run(lab: &Lab, arguments: &SssOptions) -> Result<String> {
    let form = results::form_named(&arguments.out)?;
    let opened = files::recording(&arguments.file)?.recording;
    let info = &opened.info;
    let chosen = opened.condition(arguments.condition.as_deref())?;
    if info.device.is_none() && arguments.frame == Some(FrameName::Head) {
        return Err(Error::setting(
            "frame",
            "The file has no head position, so it has no head frame. Use --frame device.",
        ));
    }
    let start = chosen.clock.time_ms(0);
    let condition = chosen.name.clone();
    let span_ms = Some([start, start + INSPECTED_MS]);
    let bads = arguments.bads.clone();
    let recording = lab
        .load(&opened, &Selection { condition, channels: Some(Modality::Meg), span_ms, bads, ..Selection::default() })
        .await?;
    let (rows, _) = info.sensors(Some(Modality::Meg))?;

    let given = from_mm(arguments.origin);
    let in_device_frame = arguments.frame == Some(FrameName::Device) || info.device.is_none();
    let origin = if in_device_frame { recording.sensors.device.point(In::new(given)) } else { given };
    let [inner_order, outer_order] = arguments.orders;
    Sss { origin_mm: Some(to_mm(&origin)), inner_order, outer_order, depth: None }.validate()?;
    let orders = arguments.orders.map(|order| order as usize);
    // The same separation again changes nothing but the channels that are newly bad. Another would mix two subspaces.
    let is_same = |earlier: &SssRecord| {
        let center = if earlier.in_head_frame {
            earlier.origin
        } else {
            recording.sensors.device.point(In::new(earlier.origin))
        };
        earlier.orders == orders && (center - origin).norm() < 0.1 * MM
    };
    if let Some(earlier) = info.sss.as_ref().filter(|earlier| !is_same(earlier)) {
        return Err(Error::data(format!(
            "These data have already been through SSS of orders {} and {} about {}, which leaves nothing outside to remove. Use them as they are, or start from the recording before it.",
            earlier.orders[0],
            earlier.orders[1],
            describe_mm(&earlier.origin)
        )));
    }
    let lost = Some(recording.mixing.patterns(&recording.sensors, |projector| projector.applied))
        .filter(|lost| lost.iter().any(|&value| value != 0.0));
    let basis = Basis::new(&recording.sensors, &recording.mixing.good, lost.as_ref(), &origin, orders)?;
    let mut of_result = recording.notes.clone();
    of_result.remove(Topic::Shielding);
    if arguments.frame.is_some() {
        of_result.remove(Topic::NoHeadPosition);
    }
    let remarks = [
        lost.map(|_| {
            "Projectors had been applied. The fit leaves their patterns free, and the result is without projectors."
                .into()
        }),
        info.sss.as_ref().map(|_| "These data have already been through this SSS, so only bad channels change.".into()),
        Some(sss::UNCALIBRATED.into()),
    ];
    terminal::warn(of_result.iter().chain(&basis.notes).chain(remarks.iter().flatten()));

    let good_rows = recording.mixing.good.iter().map(|&at| rows[at]).collect::<Vec<_>>();
    let analysis = basis.analysis.select_columns(&recording.mixing.good);
    let name_of: Vec<&str> = info.channels.iter().map(|channel| channel.name.as_str()).collect();
    let inner_part = |good: Matrix| {
        let moments = product(&analysis, &good);
        // One such sample spoils its moments, which are fewer to look through.
        let is_spoilt = moments.as_slice().iter().any(|value| !value.is_finite());
        if let Some(at) = is_spoilt.then(|| good.iter().position(|value| !value.is_finite())).flatten() {
            let name = name_of[good_rows[at % good.nrows()]];
            return Err(Error::data(format!(
                "Channel {name} has samples that are not numbers. Leave it out with --bads."
            )));
        }
        Ok(product(&basis.inner, &moments))
    };
    let _timed = lab.cache.stopwatch.stage("streaming");
    if form.is_none() {
        let names: Vec<&str> = rows.iter().map(|&row| name_of[row]).collect();
        let samples = |range: Range<usize>| inner_part(chosen.samples.read(&good_rows, range)?);
        outputs::write_in_parts(&arguments.out, |put| io::series::write(&names, &chosen.clock, &samples, put))?;
        return Ok(String::new());
    }

    let (good, meg) = (Rows::new(&good_rows), Rows::new(&rows));
    let change = &|mut data: Matrix| {
        let inner = inner_part(good.of(&data))?;
        meg.replace_in(&mut data, &inner);
        Ok(data)
    };
    let info = &separated(info, info.sss.clone().unwrap_or(SssRecord::new(given, !in_device_frame, orders)));
    let marks = &lab.annotations(&opened).await?;
    let conditions = &opened.named_or_all(arguments.condition.as_deref())?;
    let has_trials = matches!(chosen.content, Content::Trials(_));
    results::warn_of_losses(form, false, has_trials);
    let copy = FifCopy { info, conditions, marks, as_trials: has_trials && form == Some(Form::Trials), change };
    outputs::write_in_parts(&arguments.out, |put| copy.write(put))?;
    Ok(String::new())
}

/// Bad MEG channels are rebuilt, and MEG projectors no longer describe the data.
fn separated(info: &Info, record: SssRecord) -> Info {
    let is_meg = |name: &String| info.find(name).is_some_and(|at| info.channels[at].modality() == Some(Modality::Meg));
    let mut info = Info { sss: Some(record), is_shielded: false, ..info.clone() };
    info.bads.retain(|name| !is_meg(name));
    info.projectors.retain(|projector| !projector.names.iter().any(is_meg));
    info
}
