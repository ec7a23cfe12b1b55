//! The commands and their options. The comments here are the help text.

use std::path::PathBuf;

use clap::{Args, Parser, Subcommand, ValueEnum};

use crate::error::Error;
use crate::forward::Layers;
use crate::scenario::{Head, Tissues};
use crate::sensors::Modality;

/// MEG and EEG source imaging. Positions are in mm in the head frame (x right, y nose, z up); times are in ms.
#[derive(Parser)]
#[command(name = "dipolab", version)]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Command,
}

#[derive(Subcommand)]
pub enum Command {
    /// Reproduce a paper and print its metrics
    Study {
        #[arg(value_parser = crate::studies::IDS)]
        id: String,
        /// Decides every random number
        #[arg(long, default_value_t = 1, allow_hyphen_values = true)]
        seed: u32,
        /// Also write the figures (SVG) and their data (CSV) here
        #[arg(long, value_name = "DIR")]
        out: Option<PathBuf>,
    },
    /// Run a scenario saved from the page and print its metrics
    Run {
        #[arg(value_name = "SCENARIO.json")]
        scenario: PathBuf,
        /// Also write the figures (SVG) and their data (CSV) here
        #[arg(long, value_name = "DIR")]
        out: Option<PathBuf>,
    },
    /// Print each channel's reading of each dipole, as CSV in SI units
    Forward(Forward),
    /// Describe a recording
    Info { file: PathBuf },
    /// Map a recording and print the map's peaks
    Scan(Scan),
    /// Fit one dipole at one time
    Fit(Fit),
    /// Remove outside interference by signal space separation, and rebuild bad channels
    Sss(SssOptions),
    /// Write a recording as FIF or CSV
    Export(Export),
}

#[derive(Args)]
pub struct Export {
    pub file: PathBuf,
    /// Which channels a CSV file gets [default: MEG, if the file has any]
    #[arg(long, ignore_case = true)]
    pub channels: Option<Channels>,
    /// Which average to use [default: all for FIF, the first for CSV]
    #[arg(long, value_name = "NAME")]
    pub condition: Option<String>,
    /// A .fif or a .csv file
    #[arg(long, value_name = "FILE")]
    pub out: PathBuf,
}

#[derive(Args)]
pub struct SssOptions {
    pub file: PathBuf,
    /// The origin of the expansion
    #[arg(long, value_name = "X,Y,Z", value_parser = numbers::<3>, allow_hyphen_values = true)]
    pub origin: [f64; 3],
    /// The frame that the origin is in [default: head, if the file has a head position]
    #[arg(long)]
    pub frame: Option<FrameName>,
    /// The highest inner and outer degrees
    #[arg(long, value_name = "IN,OUT", default_value = "8,3", value_parser = orders, allow_hyphen_values = true)]
    pub orders: [u32; 2],
    /// Which average to use [default: all for FIF, the first for CSV]
    #[arg(long, value_name = "NAME")]
    pub condition: Option<String>,
    /// More channels to leave out of the fit
    #[arg(long, value_name = "NAME,..", value_delimiter = ',')]
    pub bads: Vec<String>,
    /// Where to write the inner part: a .csv or a .fif file
    #[arg(long, value_name = "FILE")]
    pub out: PathBuf,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub enum FrameName {
    Head,
    Device,
}

#[derive(Args)]
pub struct Forward {
    /// A built-in array, or a file whose sensors to use
    #[arg(long, value_name = "NAME_OR_FILE")]
    pub sensors: PathBuf,
    /// A table with the columns x_mm,y_mm,z_mm,qx_nam,qy_nam,qz_nam
    #[arg(long, value_name = "FILE.csv")]
    pub dipoles: PathBuf,
    /// Which of a file's channels to use [default: MEG, if it has any]
    #[arg(long)]
    pub channels: Option<Channels>,
    #[command(flatten)]
    pub head: HeadOptions,
}

#[derive(Args)]
pub struct Fit {
    pub file: PathBuf,
    #[command(flatten)]
    pub data: DataOptions,
    #[command(flatten)]
    pub head: HeadOptions,
}

#[derive(Args)]
pub struct Scan {
    pub file: PathBuf,
    #[arg(long)]
    pub method: MethodName,
    #[command(flatten)]
    pub data: DataOptions,
    #[command(flatten)]
    pub head: HeadOptions,
    /// The grid's step
    #[arg(long, value_name = "MM", default_value_t = 5.0, allow_hyphen_values = true)]
    pub grid: f64,
    /// How far the grid reaches from the origin
    #[arg(long, value_name = "MM", default_value_t = 80.0, allow_hyphen_values = true)]
    pub radius: f64,
    /// Regularisation, as a share of the mean eigenvalue [default: 0.05; distributed methods 0.1; contrast 0.003 of the largest]
    #[arg(long, value_name = "R", allow_hyphen_values = true)]
    pub reg: Option<f64>,
    /// The dimension of the signal subspace, for eigenspace, music and ica [default: estimated]
    #[arg(long, value_name = "N", allow_hyphen_values = true)]
    pub dimension: Option<u32>,
    /// The control state, for contrast [default: --baseline]
    #[arg(long, value_name = "A,B", value_parser = numbers::<2>, allow_hyphen_values = true)]
    pub control: Option<[f64; 2]>,
    /// Where to look
    #[arg(long, default_value = "ball")]
    pub space: SpaceName,
    /// Search coarse to fine over this many grids, the last being --grid
    #[arg(long, value_name = "N", allow_hyphen_values = true)]
    pub levels: Option<u32>,
    /// Also write the whole map, as x_mm,y_mm,z_mm,value
    #[arg(long, value_name = "FILE")]
    pub map: Option<PathBuf>,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub enum MethodName {
    /// Minimum-variance beamformer: output power with unit noise gain
    Lcmv,
    /// Goodness of fit of one dipole at --time, in per cent
    Dipole,
    /// lcmv with its weights projected onto the signal subspace
    Eigenspace,
    /// How nearly each lead field lies in the signal subspace
    Music,
    /// Minimum norm
    #[value(alias = "minimum-norm")]
    Mne,
    /// Minimum norm, weighted by the lead fields' norms
    Weighted,
    /// Minimum norm with a prior from the similarity of neighbouring lead fields
    #[value(alias = "similarity")]
    Wiener,
    /// Minimum norm over its own noise
    Dspm,
    /// Minimum norm, standardised by its resolution
    Sloreta,
    /// Minimum norm with exact localisation
    Eloreta,
    /// The smoothest current
    Loreta,
    /// The greatest ratio of power in --window to power in --control
    #[value(alias = "max-contrast")]
    Contrast,
    /// The best fit of any independent component, in per cent
    Ica,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum SpaceName {
    /// The grid within --radius of the origin
    Ball,
    /// The grid inside the inner skull
    Brain,
    /// 5124 points of the template's cortex
    Cortex,
    /// 20,484 points of it
    FineCortex,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum Channels {
    Meg,
    Eeg,
}

impl From<Channels> for Modality {
    fn from(channels: Channels) -> Self {
        match channels {
            Channels::Meg => Self::Meg,
            Channels::Eeg => Self::Eeg,
        }
    }
}

#[derive(Args)]
#[command(next_help_heading = "Data")]
pub struct DataOptions {
    /// [default: MEG, if the file has any]
    #[arg(long, ignore_case = true)]
    pub channels: Option<Channels>,
    /// Which average to use [default: the first]
    #[arg(long, value_name = "NAME")]
    pub condition: Option<String>,
    /// A noise covariance [default: 20 fT, 5 fT/cm and 0.2 µV, uncorrelated]
    #[arg(long, value_name = "FILE")]
    pub cov: Option<PathBuf>,
    /// Subtract each channel's mean over these times
    #[arg(long, value_name = "A,B", value_parser = numbers::<2>, allow_hyphen_values = true)]
    pub baseline: Option<[f64; 2]>,
    /// The times to analyse [default: all]
    #[arg(long, value_name = "A,B", value_parser = numbers::<2>, allow_hyphen_values = true)]
    pub window: Option<[f64; 2]>,
    /// The time of a dipole scan or fit
    #[arg(long, value_name = "MS", allow_hyphen_values = true)]
    pub time: Option<f64>,
    /// Apply SSS of these inner and outer orders first, about the head's centre
    #[arg(long, value_name = "IN,OUT", value_parser = orders, allow_hyphen_values = true)]
    pub sss: Option<[u32; 2]>,
    /// More channels to leave out
    #[arg(long, value_name = "NAME,..", value_delimiter = ',')]
    pub bads: Vec<String>,
}

#[derive(Args)]
#[command(next_help_heading = "Head")]
pub struct HeadOptions {
    /// The model of the head. All but the sphere use --bem, or else the template [default: bem with --bem, else sphere]
    #[arg(long, value_name = "MODEL")]
    pub head: Option<HeadName>,
    /// The sphere's centre [default: for a file's MEG 0,0,40; for its EEG the electrodes' centre; else 0,0,0]
    #[arg(long, value_name = "X,Y,Z", value_parser = numbers::<3>, allow_hyphen_values = true)]
    pub origin: Option<[f64; 3]>,
    /// EEG: the radii of 1 to 4 shells, from the inside out [default: four, out to the electrodes]
    #[arg(long, value_name = "R1,R2,..", value_delimiter = ',', allow_hyphen_values = true)]
    pub shells: Option<Vec<f64>>,
    /// EEG: one for each shell or surface, in S/m [default: 0.33,1,0.004,0.33 for shells; 0.3,0.006,0.3 for surfaces]
    #[arg(long, value_name = "S1,S2,..", value_delimiter = ',', allow_hyphen_values = true)]
    pub conductivities: Option<Vec<f64>>,
    /// The subject's surfaces
    #[arg(long, value_name = "FILE")]
    pub bem: Option<PathBuf>,
    /// The transform between the head frame and those surfaces
    #[arg(long, value_name = "FILE", requires = "bem")]
    pub trans: Option<PathBuf>,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub enum HeadName {
    Sphere,
    /// One sphere, fitted to the inner skull
    Fitted,
    /// A sphere for each sensor
    Overlapping,
    /// Boundary elements
    Bem,
}

impl HeadOptions {
    /// `usual` gives the sphere's centre if the options do not.
    pub fn head(&self, usual: Head) -> crate::error::Result<Head> {
        let misuse = |message: &str| Error::setting("head", message);
        let shaped = match self.head.unwrap_or(if self.bem.is_some() { HeadName::Bem } else { HeadName::Sphere }) {
            HeadName::Sphere => {
                let Head::Sphere { origin_mm, .. } = self.origin.map_or(usual, Head::sphere) else {
                    return Err(misuse("Give --origin."));
                };
                return Ok(Head::Sphere { origin_mm, shells: self.layers()? });
            }
            HeadName::Fitted => Head::FittedSphere,
            HeadName::Overlapping => Head::OverlappingSpheres,
            HeadName::Bem => Head::BoundaryElements,
        };
        if self.origin.is_some() || self.shells.is_some() {
            return Err(misuse(
                "This head takes its shape from surfaces. Leave out --origin and --shells, or use --head sphere.",
            ));
        }
        let Some(given) = &self.conductivities else { return Ok(shaped(Tissues::default())) };
        let conductivities_s_m =
            given[..].try_into().map_err(|_| misuse("Give three conductivities: brain, skull and scalp."))?;
        Ok(shaped(Tissues { conductivities_s_m }))
    }

    fn layers(&self) -> crate::error::Result<Option<Layers>> {
        let Some(radii_mm) = self.shells.clone() else {
            let message = "Conductivities go with shells. Add --shells with a radius for each.";
            return if self.conductivities.is_some() { Err(Error::setting("head", message)) } else { Ok(None) };
        };
        let usual = match radii_mm.len() {
            1 => vec![0.33],
            2 => vec![0.33, 0.004],
            3 => vec![0.33, 0.004, 0.33],
            _ => Layers::usual(1.0).conductivities_s_m,
        };
        Ok(Some(Layers { radii_mm, conductivities_s_m: self.conductivities.clone().unwrap_or(usual) }))
    }
}

fn orders(text: &str) -> Result<[u32; 2], String> {
    let whole =
        numbers::<2>(text).ok().filter(|orders| orders.iter().all(|order| order.fract() == 0.0 && *order >= 0.0));
    whole.map(|orders| orders.map(|order| order as u32)).ok_or_else(|| "give two whole numbers, such as 8,3".into())
}

pub fn numbers<const N: usize>(text: &str) -> Result<[f64; N], String> {
    let values: Option<Vec<f64>> =
        text.split(',').map(|part| part.trim().parse().ok().filter(|value: &f64| value.is_finite())).collect();
    values.and_then(|values| values.try_into().ok()).ok_or_else(|| format!("give {N} numbers, separated by commas"))
}
