//! The commands and their options. The comments here are the help text.

use std::path::PathBuf;

use clap::{Args, Parser, Subcommand, ValueEnum};

use crate::scenario::Head;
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
    /// Regularisation, as a share of the mean eigenvalue [default: 0.05 for beamformers, 0.1 for distributed methods]
    #[arg(long, value_name = "R", allow_hyphen_values = true)]
    pub reg: Option<f64>,
    /// The dimension of the signal subspace, for eigenspace and music [default: estimated]
    #[arg(long, value_name = "N", allow_hyphen_values = true)]
    pub dimension: Option<u32>,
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
    /// The sphere's centre [default: 0,0,40 with a head position from a file, else 0,0,0]
    #[arg(long, value_name = "X,Y,Z", value_parser = numbers::<3>, allow_hyphen_values = true)]
    pub origin: Option<[f64; 3]>,
}

impl HeadOptions {
    /// `usual` fills in what the options leave open.
    pub fn head(&self, usual: Head) -> Head {
        self.origin.map_or(usual, Head::sphere)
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
