//! Electrodes that a recording can name without giving their positions. All lie on the template's scalp.

use super::{ArrayName, Channel, asset_rows};
use crate::core::math::Vec3;
use crate::core::units::MM;

fn listed(cap: &str) -> Vec<Channel> {
    let electrode = |(name, row): (&str, Vec<f64>)| {
        Some(Channel::electrode(name.strip_prefix(cap)?.strip_prefix('/')?, Vec3::from_row_slice(&row) * MM))
    };
    asset_rows(include_str!("../../../assets/caps.csv")).filter_map(electrode).collect()
}

/// The 10-05 system, with the ears and the mastoids.
pub fn standard() -> Vec<Channel> {
    [ArrayName::Eeg1005.on_template().channels, listed("ears")].concat()
}

/// The makers' caps whose electrodes are numbered, each with its name; of one maker, the smallest first.
pub fn numbered() -> Vec<(String, Vec<Channel>)> {
    let biosemi =
        [32, 64, 128, 160, 256].map(|size| format!("BioSemi {size}")).map(|name| (name.clone(), listed(&name)));
    let vertex = standard()
        .into_iter()
        .find(|electrode| electrode.name == "Cz")
        .map_or(Vec3::zeros(), |electrode| electrode.position);
    let nets = [32, 64, 128, 256].map(|size| {
        let name = format!("EGI HydroCel {size}");
        let mut net = if size == 256 { ArrayName::Eeg256.on_template().channels } else { listed(&name) };
        // The reference is at the vertex, and goes by several names.
        let names = [&format!("E{}", size + 1), "Cz", "VREF", "Vertex Reference"];
        net.extend(names.map(|name| Channel::electrode(name, vertex)));
        (name, net)
    });
    biosemi.into_iter().chain(nets).collect()
}
