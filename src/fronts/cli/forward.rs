//! `dipolab forward`.

use serde_json::json;

use super::arguments::Forward;
use super::options::DataOptions;
use super::{files, terminal};
use crate::core::anatomy::TemplateFit;
use crate::core::error::{Error, Result};
use crate::core::forward::{Head, Model};
use crate::core::io::table;
use crate::core::limits;
use crate::core::recording::{Info, require_placed_well};
use crate::core::sensors::{ArrayName, Modality, Sensors};
use crate::lab::cache::Shared;
use crate::lab::{Lab, no_anatomy};

async fn sensors_and_model(lab: &Lab, arguments: &Forward) -> Result<(Shared<Sensors>, Shared<Model>)> {
    let path = &arguments.sensors;
    let options = &arguments.head;
    let (sensors, head, anatomy) =
        match serde_json::from_value::<ArrayName>(json!(path.to_string_lossy().to_lowercase())) {
            Ok(_) if options.bem.is_some() => {
                return Err(Error::data(
                    "A subject's surfaces go with that subject's sensors. Give --sensors a recording.",
                ));
            }
            Ok(name) => {
                let head = options.head(Head::sphere([0.0; 3]), &no_anatomy())?;
                (lab.sensors(name, &head)?, head, None)
            }
            Err(unknown) if !path.exists() => {
                return Err(Error::data(format!("The sensors are neither a file nor a built-in array: {unknown}.")));
            }
            Err(_) => {
                let contents = files::contents(path)?;
                let (info, subject) = match contents.sensors {
                    Some(channels) => (Info { channels, notes: contents.notes, ..Info::default() }, no_anatomy()),
                    None => {
                        let opened = files::with_companions(path, &DataOptions::default(), options)?;
                        (opened.recording.info.clone(), opened.anatomy)
                    }
                };
                // Shells only mean something for electrodes.
                let modality = arguments.channels.map(Into::into).or(options.shells.is_some().then_some(Modality::Eeg));
                let sensors = Shared::new(path, info.sensors(modality)?.1);
                let used: Vec<usize> =
                    (0..sensors.len()).filter(|&at| !info.bads.contains(&sensors.channels[at].name)).collect();
                // Given shells, the electrodes only give directions.
                if options.shells.is_none() {
                    require_placed_well(&sensors, &used)?;
                }
                terminal::warn(&info.notes_for(&sensors));
                let head = options.head_for(&info, &sensors, &subject)?.unwrap_or(Head::usual(&subject));
                let anatomy = if head.needs_anatomy() { lab.anatomy_for(&sensors, &subject).await? } else { None };
                terminal::warn(&anatomy.as_ref().and_then(|own| own.fit()).map(TemplateFit::describe));
                (sensors, head, anatomy)
            }
        };
    let model = lab.model(&sensors, &head, anatomy.as_ref()).await?;
    Ok((sensors, model))
}

pub async fn run(lab: &Lab, arguments: &Forward) -> Result<String> {
    let (sensors, model) = sensors_and_model(lab, arguments).await?;
    let table = files::contents(&arguments.dipoles)?;
    let stored = table.require("table of dipoles", |contents| &contents.dipoles)?;
    terminal::warn(&table.notes);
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
