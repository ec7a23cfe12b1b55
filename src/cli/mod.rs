//! The command line: the only module that knows files and terminals. Not part of the library's interface.

mod arguments;
mod export;
mod files;
mod forward;
mod method;
mod options;
mod scan;
mod sss;
mod sweep;
mod terminal;
mod values;

use std::path::Path;
use std::process::ExitCode;

use clap::Parser;

use self::arguments::{Arguments, Command, ReportOptions};
use crate::api::Outcome;
use crate::error::Result;
use crate::figures::Figure;
use crate::io::{NamedFile, table};
use crate::lab::Lab;
use crate::limits;
use crate::recording::Event;
use crate::scenario::Scenario;

/// Bad input exits with 2, as clap does for bad arguments.
pub fn main() -> ExitCode {
    let command = Arguments::parse().command;
    let lab = Lab::new(terminal::ProgressLine::default());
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
        Command::Study { id, seed, report } => {
            finish(&Outcome::of_study(lab, &id, seed, report.out.is_some()).await?, &report)
        }
        Command::Run { scenario, report } => {
            finish(&Outcome::of_scenario(lab, &read_scenario(&scenario)?, report.out.is_some()).await?, &report)
        }
        Command::Forward(arguments) => forward::run(lab, &arguments).await,
        Command::Info { file, events } => info(lab, &file, events).await,
        Command::Sweep(arguments) => sweep::run(lab, &arguments).await,
        Command::Scan(arguments) => scan::run(lab, &arguments).await,
        Command::Fit(arguments) => scan::fit(lab, &arguments).await,
        Command::Sss(arguments) => sss::run(lab, &arguments).await,
        Command::Export(arguments) => export::run(lab, &arguments).await,
    }
}

fn read_scenario(path: &Path) -> Result<Scenario> {
    let file = NamedFile::at(path)?;
    let read = || Scenario::from_json(&table::decode(&file.bytes.read_all(2 * limits::SCENARIO_BYTES as u64)?)?);
    read().map_err(|error| error.in_file(&file.name))
}

fn write_figures(figures: &[Figure], out: Option<&Path>) -> Result<()> {
    let Some(folder) = out else { return Ok(()) };
    files::make_folder(folder)?;
    figures.iter().try_for_each(|figure| {
        files::write(&folder.join(format!("{}.svg", figure.id)), figure.chart.to_svg(&figure.title).as_bytes())?;
        files::write(&folder.join(format!("{}.csv", figure.id)), Figure::csv(&figure.chart).as_bytes())
    })
}

async fn info(lab: &Lab, path: &Path, with_events: bool) -> Result<String> {
    let opened = files::recording(path)?;
    let summary = opened.summary();
    terminal::warn(&summary.notes);
    let mut described = serde_json::json!(summary);
    if with_events {
        described["events"] = serde_json::json!(Event::counts(&lab.events(&opened).await?));
    }
    Ok(format!("{described:#}"))
}

fn finish(outcome: &Outcome, report: &ReportOptions) -> Result<String> {
    terminal::warn(outcome.notes());
    write_figures(outcome.figures(), report.out.as_deref())?;
    Ok(if report.explain { outcome.explained() } else { outcome.to_json() })
}
