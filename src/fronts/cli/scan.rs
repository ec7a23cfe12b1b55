//! `dipolab scan`.

use serde_json::json;

use super::arguments::{Mapping, Scan};
use super::{request, results, terminal};
use crate::core::error::Result;
use crate::core::settings::parse_text;
use crate::lab::findings::Findings;
use crate::lab::plan::Plan;
use crate::lab::scenario::Explore;
use crate::lab::{Lab, Subject};

pub async fn map(lab: &Lab, arguments: &Mapping, explore: Option<Explore>) -> Result<(Subject, Plan, Findings)> {
    let Mapping { file, data, head, preparing, .. } = arguments;
    let mut keys = arguments.request()?;
    keys["explore"] = json!(explore);
    let (subject, plan) = request::plan(lab, file, data, head, preparing, keys).await?;
    let findings = lab.findings(&subject, &plan, request::option_for).await?;
    terminal::tell(&findings.notes, &findings.warnings);
    terminal::say(format_args!("answer: {}", findings.answer));
    Ok((subject, plan, findings))
}

pub async fn run(lab: &Lab, arguments: &Scan) -> Result<String> {
    let film = results::film_asked(&arguments.film)?;
    let explore = arguments.explore.as_deref().map(parse_text).transpose()?;
    let (subject, plan, findings) = map(lab, &arguments.mapping, explore.or(film)).await?;
    let _timed = lab.cache.stopwatch.stage("writing");
    let problem = lab.planned_problem(&subject, &plan).await?;
    results::write_maps(lab, &problem, &plan.analysis.method, arguments.map.as_deref(), &arguments.film).await?;
    Ok(format!("{:#}", results::to_print(findings)))
}
