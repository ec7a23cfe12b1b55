//! `dipolab script`.

use super::{arguments, files, terminal};
use crate::core::error::Result;
use crate::core::io::Roles;
use crate::fronts::script::{Opened, Place, Script};
use crate::lab::Lab;
use crate::lab::Subject;

pub async fn run(lab: &Lab, arguments: &arguments::Script) -> Result<String> {
    let scenario = files::scenario(&arguments.scenario)?;
    let contents = files::contents_of(&arguments.data)?;
    let mut opened = None;
    if !contents.is_empty() {
        let roles = Roles::of(&contents.iter().collect::<Vec<_>>())?;
        opened = Some(Opened { roles, subject: Subject::new(&arguments.data, &roles.assemble()?) });
    }
    let script = Script::write(lab, &scenario, opened.as_ref(), Place::CommandLine).await?;
    terminal::warn(&script.notes);
    Ok(script.text)
}
