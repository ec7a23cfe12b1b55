//! The library's single steps that rest on the lab: reading data, and lead fields.

use std::collections::BTreeMap;
use std::sync::Arc;

use pollster::block_on;

use crate::core::anatomy::Anatomy;
use crate::core::error::{Error, Result};
use crate::core::forward::{Head, LeadField, Space};
use crate::core::io::{self, Dataset, NamedFile};
use crate::core::recording::{Info, Prepared, Summary};
use crate::core::sensors::Sensors;
use crate::lab::cache::Shared;
use crate::lab::host::Inline;
use crate::lab::plan::{DataRequest, Request};
use crate::lab::{Lab, Subject};

impl Dataset {
    /// Describes the recording without reading its samples.
    pub fn summary(&self) -> Summary {
        self.recording.summary()
    }

    /// The times of each kind of event, in ms from the start. Only a continuous recording has any.
    ///
    /// # Errors
    /// If the samples cannot be read. All of them are.
    pub fn events(&self) -> Result<BTreeMap<String, Vec<f64>>> {
        self.recording.events()
    }

    /// Reads a part of the recording, and applies its projectors. Bad channels keep their rows, as zeros. EEG is
    /// referred to the average. As a single step, it does nothing else that `selection` does not ask for.
    ///
    /// # Errors
    /// If the recording has no such part, or no usable channel in it.
    pub fn select(&self, selection: &DataRequest) -> Result<Prepared> {
        let (lab, subject) = (Lab::new(Inline), Subject::new((), self));
        let request = Request { data: DataRequest { as_is: true, ..selection.clone() }, ..Request::default() };
        let plan = block_on(lab.plan(&subject, &request))?;
        let loaded = block_on(lab.load(&subject.recording, &plan.selection))?;
        let mut data = loaded.prepared.clone().projected(None)?;
        data.notes.prepend(plan.notes.into_iter().collect());
        data.origin.anatomy = self.anatomy.clone();
        Ok(data)
    }
}

impl Sensors {
    /// Sensors of your own, from a table in any format that `dipolab forward --sensors` takes.
    ///
    /// # Errors
    /// If the file is not such a table.
    pub fn from_table(file: &NamedFile) -> Result<Self> {
        let Some(channels) = io::read_one(file, &[])?.sensors else {
            return Err(Error::data("This is no table of sensors. Give one with the columns name, x, y and z.")
                .in_file(&file.name));
        };
        Ok(Info { channels, ..Info::default() }.sensors(None)?.1)
    }
}

fn lead_field_in(sensors: Arc<Sensors>, subject: Arc<Anatomy>, head: &Head, space: &Space) -> Result<LeadField> {
    let (sensors, subject) = (Shared::adopt((), sensors), Shared::adopt("subject", subject));
    Ok(block_on(Lab::new(Inline).forward(&sensors, &subject, head, space))?.lead_field(&sensors))
}

impl Prepared {
    /// The lead field of these sensors. What needs anatomy takes the subject's own surfaces if they were opened with
    /// the recording, and otherwise the template's, fitted to any digitised points.
    ///
    /// # Errors
    /// If the head or the space does not go with the sensors.
    pub fn lead_field(&self, head: &Head, space: &Space) -> Result<LeadField> {
        lead_field_in(self.sensors.clone(), self.origin.anatomy.clone(), head, space)
    }

    /// The head that [`analyse`](crate::analyse) takes if none is named.
    pub fn usual_head(&self) -> Head {
        Head::usual(&self.origin.anatomy)
    }
}

/// The lead field of `sensors` around `head`, at the points of `space`. What needs anatomy takes the template's.
///
/// ```
/// use dipolab::{Head, Sensors, Space, lead_field};
///
/// let head = Head::sphere([0.0; 3]);
/// let leads = lead_field(&Sensors::built_in("ctf151", &head)?, &head, &Space::ball(20.0, 60.0))?;
/// assert_eq!(leads.matrix()?.shape(), (151, 3 * leads.positions_mm().len()));
/// # Ok::<(), dipolab::Error>(())
/// ```
///
/// # Errors
/// If the three do not go together, such as sensors inside the head.
pub fn lead_field(sensors: &Sensors, head: &Head, space: &Space) -> Result<LeadField> {
    lead_field_in(Arc::new(sensors.clone()), Arc::default(), head, space)
}
