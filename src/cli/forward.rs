//! `dipolab forward`.

use serde_json::json;

use super::arguments::Forward;
use super::files;
use crate::cache::Shared;
use crate::error::{Error, Result};
use crate::io::{dipoles, table};
use crate::lab::Lab;
use crate::limits;
use crate::scenario::Head;
use crate::sensors::{ArrayName, Sensors};

async fn sensors_and_head(lab: &Lab, arguments: &Forward) -> Result<(Shared<Sensors>, Head)> {
    let path = &arguments.sensors;
    match serde_json::from_value::<ArrayName>(json!(path.to_string_lossy().to_lowercase())) {
        Ok(name) => {
            let head = arguments.head.head(Head::sphere([0.0; 3]));
            Ok((lab.sensors(name, &head).await?, head))
        }
        Err(unknown) if !path.exists() => {
            Err(Error::data(format!("The sensors are neither a file nor a built-in array: {unknown}.")))
        }
        Err(_) => {
            let dataset = files::dataset(path)?;
            let (_, sensors) = dataset.info.sensors(arguments.channels.map(Into::into))?;
            Ok((Shared::new(path, sensors), arguments.head.head(Head::usual_for(&dataset))))
        }
    }
}

pub async fn run(lab: &Lab, arguments: &Forward) -> Result<String> {
    let (sensors, head) = sensors_and_head(lab, arguments).await?;
    let model = lab.model(&sensors, &head).await?;
    let dipoles = files::read(&arguments.dipoles, |bytes| {
        let stored = dipoles::read(&bytes.read_all(limits::TEXT_BYTES)?)?;
        let most = limits::VALUES_IN_MEMORY / 4 / sensors.len();
        if stored.len() > most {
            return Err(Error::data(format!(
                "The table has {} dipoles. Split it into tables of at most {most}.",
                stored.len()
            )));
        }
        for dipole in &stored {
            model.require_inside("dipoles", &format!("The dipole on line {}", dipole.line), &dipole.position)?;
        }
        Ok(stored.iter().map(|dipole| (dipole.position, dipole.moment)).collect::<Vec<_>>())
    })?;
    let fields = model.fields(&dipoles);
    let header = ["channel".into()].into_iter().chain((1..=dipoles.len()).map(|number| format!("dipole_{number}")));
    let rows = sensors.channels.iter().zip(fields.row_iter()).map(|(channel, row)| {
        [table::inert(&channel.name)]
            .into_iter()
            .chain(row.iter().map(|value| format!("{:.9e}", value + 0.0)))
            .collect::<Vec<_>>()
    });
    Ok(table::write(header, rows))
}
