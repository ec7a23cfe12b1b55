//! The command line: the only module that knows files and terminals. Not part of the library's interface.

mod arguments;
mod export;
mod files;
mod forward;
mod scan;
mod sss;
mod terminal;

use std::path::Path;
use std::process::ExitCode;

use clap::Parser;

use self::arguments::{Arguments, Command};
use crate::api::Outcome;
use crate::error::Result;
use crate::figures::Figure;
use crate::io::table;
use crate::lab::Lab;
use crate::limits;
use crate::scenario::Scenario;

/// Bad input exits with 2, as clap does for bad arguments.
pub fn main() -> ExitCode {
    let command = Arguments::parse().command;
    let lab = Lab::new(terminal::Progress::default());
    let result = pollster::block_on(execute(&lab, command));
    drop(lab);
    match result.and_then(|text| terminal::print(&text)) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {error}");
            ExitCode::from(2)
        }
    }
}

/// Gives what belongs on standard output.
async fn execute(lab: &Lab, command: Command) -> Result<String> {
    match command {
        Command::Study { id, seed, out } => {
            finish(&Outcome::of_study(lab, &id, seed, out.is_some()).await?, out.as_deref())
        }
        Command::Run { scenario, out } => {
            finish(&Outcome::of_scenario(lab, &read_scenario(&scenario)?, out.is_some()).await?, out.as_deref())
        }
        Command::Forward(arguments) => forward::run(lab, &arguments).await,
        Command::Info { file } => {
            Ok(format!("{:#}", serde_json::json!(files::recording(&file)?.recording.dataset()?.summary())))
        }
        Command::Scan(arguments) => scan::run(lab, &arguments).await,
        Command::Fit(arguments) => scan::fit(lab, &arguments).await,
        Command::Sss(arguments) => sss::run(lab, &arguments),
        Command::Export(arguments) => export::run(&arguments),
    }
}

fn read_scenario(path: &Path) -> Result<Scenario> {
    files::read(path, |bytes| Scenario::from_json(&table::decode(&bytes.read_all(2 * limits::SCENARIO_BYTES as u64)?)?))
}

fn finish(outcome: &Outcome, out: Option<&Path>) -> Result<String> {
    terminal::warn(outcome.notes());
    if let Some(folder) = out {
        files::make_folder(folder)?;
        for figure in outcome.figures() {
            files::write(&folder.join(format!("{}.svg", figure.id)), figure.chart.to_svg(&figure.title).as_bytes())?;
            files::write(&folder.join(format!("{}.csv", figure.id)), Figure::csv(&figure.chart).as_bytes())?;
        }
    }
    Ok(outcome.to_json())
}
