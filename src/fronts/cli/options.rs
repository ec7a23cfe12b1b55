//! The options that several commands share: which data, and which head. The comments here are the help text.

use std::path::PathBuf;

use clap::{Args, ValueEnum};

use super::values::{Channels, limits, number, numbers, orders};
use crate::core::recording::Rejection;

#[derive(Args, Default)]
#[command(next_help_heading = "Data")]
pub struct DataOptions {
    /// [default: MEG, if the file has any]
    #[arg(long, ignore_case = true)]
    pub channels: Option<Channels>,
    /// Which average to use [default: the first]
    #[arg(long, value_name = "NAME")]
    pub condition: Option<String>,
    /// Subtract the average of this condition, or with --event of this event
    #[arg(long, value_name = "NAME")]
    pub minus: Option<String>,
    /// The noise covariance of one trial [default: from the baseline; else 20 fT, 5 fT/cm and 0.2 µV, uncorrelated]
    #[arg(long, value_name = "FILE")]
    pub cov: Option<PathBuf>,
    /// A recording of the empty room, to estimate the noise of MEG from
    #[arg(long, value_name = "FILE", conflicts_with_all = ["cov", "noise_window"])]
    pub empty_room: Option<PathBuf>,
    /// Subtract each channel's mean over these times
    #[arg(long, value_name = "A,B", value_parser = numbers::<2>, allow_hyphen_values = true)]
    pub baseline: Option<[f64; 2]>,
    /// The part of a continuous recording to read [default: without epochs, up to a minute]
    #[arg(long, value_name = "A,B", value_parser = numbers::<2>, allow_hyphen_values = true, conflicts_with_all = ["event", "epoch"])]
    pub span: Option<[f64; 2]>,
    /// The times to analyse [default: those after the event, or all]
    #[arg(long, value_name = "A,B", value_parser = numbers::<2>, allow_hyphen_values = true)]
    pub window: Option<[f64; 2]>,
    /// The moment to map [default: that of the response; with --window or --as-is, the window's mean if the method has one]
    #[arg(long, value_name = "MS", value_parser = number, allow_hyphen_values = true)]
    pub time: Option<f64>,
    /// The sensors' positions, by name: CSV or TSV, .elc or .sfp [default: the file's own, or standard ones]
    #[arg(long, value_name = "FILE")]
    pub sensors: Option<PathBuf>,
    /// Keep this band, in Hz; a lower edge of 0 keeps the slow end
    #[arg(long, value_name = "LOW,HIGH", value_parser = numbers::<2>, allow_hyphen_values = true)]
    pub band: Option<[f64; 2]>,
    /// Take out the mains at this frequency, and its harmonics
    #[arg(long, value_name = "HZ", value_parser = number, allow_hyphen_values = true)]
    pub notch: Option<f64>,
    /// Replace these times around each event by a straight line, to take out a stimulator's pulse
    #[arg(long, value_name = "A,B", value_parser = numbers::<2>, allow_hyphen_values = true)]
    pub pulse: Option<[f64; 2]>,
    /// Remove the independent components that look like the eyes or the heart
    #[arg(long)]
    pub ica: bool,
    /// Remove these independent components instead, counted from 1 as the page shows them
    #[arg(long, value_name = "N,..", value_delimiter = ',', allow_hyphen_values = true)]
    pub ica_remove: Option<Vec<u32>>,
    /// How many independent components to find [default: 20]
    #[arg(long, value_name = "N", allow_hyphen_values = true)]
    pub ica_components: Option<u32>,
    /// Leave out trials in which a channel spans more than this: 150uV, 4000fT or 4000fT/cm, which are the defaults
    #[arg(long, value_name = "LIMIT,..", value_parser = limits, allow_hyphen_values = true)]
    pub reject: Option<Rejection>,
    /// Average around each of these events (see `info --events`)
    #[arg(long, value_name = "NAME")]
    pub event: Option<String>,
    /// The times around each event [default: -200,500]
    #[arg(long, value_name = "A,B", value_parser = numbers::<2>, allow_hyphen_values = true)]
    pub epoch: Option<[f64; 2]>,
    /// Take the data's covariance from the average of the trials, not from the single trials
    #[arg(long)]
    pub average_first: bool,
    /// Estimate the noise from these times
    #[arg(long, value_name = "A,B", value_parser = numbers::<2>, allow_hyphen_values = true, conflicts_with = "cov")]
    pub noise_window: Option<[f64; 2]>,
    /// Apply SSS of these inner and outer orders first, about the head's centre
    #[arg(long, value_name = "IN,OUT", value_parser = orders, allow_hyphen_values = true)]
    pub sss: Option<[u32; 2]>,
    /// More channels to leave out
    #[arg(long, value_name = "NAME,..", value_delimiter = ',')]
    pub bads: Vec<String>,
    /// Times of a continuous recording to leave out, with the trials that touch them; may be repeated
    #[arg(long, value_name = "A,B", value_parser = numbers::<2>, allow_hyphen_values = true)]
    pub bad_span: Vec<[f64; 2]>,
}

impl DataOptions {
    /// Whether an export is of the prepared data, and no plain copy.
    pub fn changes_samples(&self) -> bool {
        self.band.or(self.pulse).or(self.span).or(self.baseline).or(self.window).is_some()
            || self.event.is_some()
            || self.minus.is_some()
            || self.epoch.is_some()
            || self.sss.is_some()
            || self.notch.is_some()
            || self.unmixing().is_some()
            || self.reject.is_some()
            || !self.bads.is_empty()
    }
}

#[derive(Args)]
#[command(next_help_heading = "Head")]
pub struct HeadOptions {
    /// The model of the head. All but the sphere use --bem, or else the template, fitted to any digitised points
    /// [default: bem with --bem, else a sphere whose sources stay inside that template]
    #[arg(long, value_name = "MODEL")]
    pub head: Option<HeadName>,
    /// The sphere's centre [default: that of a file's digitised head or electrodes; for other files 0,0,40; else 0,0,0]
    #[arg(long, value_name = "X,Y,Z", value_parser = numbers::<3>, allow_hyphen_values = true)]
    pub origin: Option<[f64; 3]>,
    /// Take the centre of the sphere that fits the digitised head shape
    #[arg(long, conflicts_with = "origin")]
    pub fit_origin: bool,
    /// EEG: the radii of 1 to 4 shells, from the inside out [default: four, out to the electrodes]
    #[arg(long, value_name = "R1,R2,..", value_parser = number, value_delimiter = ',', allow_hyphen_values = true)]
    pub shells: Option<Vec<f64>>,
    /// EEG: one for each shell or surface, in S/m [default: 0.33,1,0.004,0.33 for shells; for surfaces their file's, or 0.3,0.006,0.3]
    #[arg(long, value_name = "S1,S2,..", value_parser = number, value_delimiter = ',', allow_hyphen_values = true)]
    pub conductivities: Option<Vec<f64>>,
    /// The subject's surfaces
    #[arg(long, value_name = "FILE")]
    pub bem: Option<PathBuf>,
    /// The transform between the head frame and the subject's MRI. It places the surfaces, and a NIfTI map
    #[arg(long, value_name = "FILE")]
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
