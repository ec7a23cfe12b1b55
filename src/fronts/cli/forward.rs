//! `dipolab forward`.

use serde_json::json;

use super::arguments::{Forward, Preparing};
use super::options::{DataOptions, HeadOptions};
use super::request::given;
use super::{files, terminal};
use crate::core::anatomy::Coregistration;
use crate::core::error::{Error, Result};
use crate::core::forward::Model;
use crate::core::io::table;
use crate::core::limits;
use crate::core::recording::{Info, require_placed_well};
use crate::core::sensors::{ArrayName, Sensors};
use crate::lab::cache::Shared;
use crate::lab::plan::{AnalysisRequest, Request};
use crate::lab::{Lab, no_anatomy};

/// A built-in array sits around the template or the origin, as its head does.
async fn of_array(lab: &Lab, name: ArrayName, options: &HeadOptions) -> Result<(Shared<Sensors>, Shared<Model>)> {
    if options.bem.is_some() {
        return Err(Error::data("A subject's surfaces go with that subject's sensors. Give --sensors a recording."));
    }
    let head =
        AnalysisRequest { keys: given(json!({ "head": options.request(&Info::default())? })) }.head_of_array()?;
    let sensors = lab.sensors(name, &head)?;
    Ok((sensors.clone(), lab.model(&sensors, &head, None).await?))
}

/// Those of a recording, or of a table, with the head that an analysis would give them.
async fn of_file(lab: &Lab, arguments: &Forward) -> Result<(Shared<Sensors>, Shared<Model>)> {
    let Forward { sensors: path, head: options, channels, .. } = arguments;
    let contents = files::contents(path)?;
    let (info, anatomy) = match contents.sensors {
        Some(channels) => (Info { channels, notes: contents.notes, ..Info::default() }, no_anatomy()),
        None => {
            let subject = files::with_companions(path, &DataOptions::default(), options)?;
            (subject.recording.info.clone(), subject.anatomy)
        }
    };
    let request = Request {
        data: DataOptions { channels: *channels, ..DataOptions::default() }.request(&Preparing::default()),
        analysis: AnalysisRequest { keys: given(json!({ "head": options.request(&info)? })) },
    };
    let (selection, _, head) = request.settings(&info, info.modality(None), &anatomy)?;
    let sensors = Shared::new(path, info.sensors(selection.channels)?.1);
    let used: Vec<usize> = (0..sensors.len()).filter(|&at| !info.bads.contains(&sensors.channels[at].name)).collect();
    // Given shells, the electrodes only give directions.
    if options.shells.is_none() {
        require_placed_well(&sensors, &used)?;
    }
    terminal::warn(info.notes_for(&sensors).iter());
    let placed = if head.needs_anatomy() { lab.anatomy_for(&sensors, &anatomy).await? } else { None };
    terminal::warn(&placed.as_ref().and_then(|anatomy| anatomy.fit()).map(Coregistration::describe));
    Ok((sensors.clone(), lab.model(&sensors, &head, placed.as_ref()).await?))
}

async fn sensors_and_model(lab: &Lab, arguments: &Forward) -> Result<(Shared<Sensors>, Shared<Model>)> {
    match serde_json::from_value(json!(arguments.sensors.to_string_lossy().to_lowercase())) {
        Ok(name) => of_array(lab, name, &arguments.head).await,
        Err(_) if arguments.sensors.exists() => of_file(lab, arguments).await,
        Err(unknown) => Err(Error::data(format!("The sensors are neither a file nor a built-in array: {unknown}."))),
    }
}

pub async fn run(lab: &Lab, arguments: &Forward) -> Result<String> {
    let (sensors, model) = sensors_and_model(lab, arguments).await?;
    let table = files::contents(&arguments.dipoles)?;
    let stored = table.require("table of dipoles", |contents| &contents.dipoles)?;
    terminal::warn(table.notes.iter());
    let most = limits::VALUES_IN_MEMORY / 4 / sensors.len();
    if stored.len() > most {
        let message = format!("The table has {} dipoles. Split it into tables of at most {most}.", stored.len());
        return Err(Error::data(message).in_file(&table.name));
    }
    for dipole in stored {
        let what = format!("The dipole on line {}", dipole.line);
        model.require_inside("dipoles", &what, &dipole.position).map_err(|error| error.in_file(&table.name))?;
    }
    let dipoles: Vec<_> = stored.iter().map(|dipole| (dipole.position, dipole.moment)).collect();
    let fields = model.readings(&dipoles);
    let header = ["channel".into()].into_iter().chain((1..=dipoles.len()).map(|number| format!("dipole_{number}")));
    let rows = sensors.channels.iter().zip(fields.row_iter()).map(|(channel, row)| {
        [table::inert(&channel.name)]
            .into_iter()
            .chain(row.iter().map(|value| format!("{:.9e}", value + 0.0)))
            .collect::<Vec<_>>()
    });
    Ok(table::write(header, rows))
}
