//! A few seconds of a continuous recording, as a person scrolls through it.

use std::ops::Range;
use std::sync::Arc;

use super::trials::{Reader, inside, zero_if_broken};
use super::{Components, Event, Prepared, Recording, Role, Selection};
use crate::core::error::{Error, Result};
use crate::core::math::{Matrix, product};
use crate::core::sensors::Kind;
use crate::core::signal::{Band, Clock};

pub struct Lane {
    pub name: String,
    /// `None` for EOG and ECG.
    pub kind: Option<Kind>,
    pub is_bad: bool,
    /// In SI, after the filters, the projectors and ICA. A bad channel has been through the filters only.
    pub values: Vec<f64>,
    /// The same before ICA, if that changed anything.
    pub before: Option<Vec<f64>>,
}

pub struct Stretch {
    pub clock: Clock,
    /// The selected channels, then any EOG and ECG.
    pub lanes: Vec<Lane>,
    /// These and the bad spans count samples from the stretch's start.
    pub events: Vec<Event>,
    pub bad_spans: Vec<Range<usize>>,
}

impl Stretch {
    pub fn read(
        recording: &Recording,
        selection: &Selection,
        events: &[Event],
        components: Option<&Components>,
        span_ms: [f64; 2],
    ) -> Result<Self> {
        let channels = &recording.info.channels;
        let raw =
            recording.continuous().ok_or_else(|| Error::data("This recording is not continuous. Open a raw file."))?;
        let span = raw.clock.samples_in("start_ms", "view", Some(span_ms))?;
        let (mut rows, sensors) = recording.info.sensors(selection.channels)?;
        let count = rows.len();
        rows.extend((0..channels.len()).filter(|&at| matches!(channels[at].role, Role::Eog | Role::Ecg)));
        let band = Band::of(selection.band_hz, selection.notch_hz, raw.clock.sfreq_hz)?;
        let reader = Reader::new(rows, band, raw.clock, selection.bad_spans(raw, events)?);
        let mut filtered = reader.read("length_ms", &*raw.samples, span.clone())?;
        filtered.apply(zero_if_broken);

        let clock = raw.clock.part(&span);
        let marked = selection.marked_bad(recording, &sensors);
        let mut data = Prepared::new(
            Arc::new(sensors),
            clock,
            filtered.rows(0, count).into_owned(),
            Arc::new(Matrix::zeros(0, 0)),
        );
        data.mixing.good.retain(|&at| !marked.contains(&&channels[reader.rows[at]].name));
        data.mixing.projectors = recording.projectors(&data.sensors);
        let projection =
            data.mixing.projection(&data.sensors, |_| true)?.unwrap_or_else(|| Matrix::identity(count, count));
        let projected = product(&projection, &*data.data);
        let mut unmixed = None;
        if let Some((components, ica)) = components.zip(selection.ica.as_ref()) {
            let unwanted = components.unwanted(ica)?;
            unmixed =
                (!unwanted.is_empty()).then(|| product(&(projection * components.without(&unwanted)), &*data.data));
        }

        let lane = |at: usize| {
            let row = |of: &Matrix| of.row(at).iter().copied().collect::<Vec<_>>();
            let is_good = data.mixing.good.contains(&at);
            Lane {
                name: channels[reader.rows[at]].name.clone(),
                kind: data.sensors.channels.get(at).map(|channel| channel.kind),
                is_bad: at < count && !is_good,
                values: row(if is_good { unmixed.as_ref().unwrap_or(&projected) } else { &filtered }),
                before: (is_good && unmixed.is_some()).then(|| row(&projected)),
            }
        };
        let shown = events.iter().filter(|event| event.bad_span().is_none() && span.contains(&event.sample));
        Ok(Self {
            clock,
            lanes: (0..reader.rows.len()).map(lane).collect(),
            events: shown.map(|event| Event { sample: event.sample - span.start, ..event.clone() }).collect(),
            bad_spans: inside(&reader.bad_spans, &span),
        })
    }
}
