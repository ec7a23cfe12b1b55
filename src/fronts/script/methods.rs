//! The map, and its peaks.

use super::Writer;
use super::noise::SQUARE;
use super::python::{boolean, number, triple};
use crate::core::error::Result;
use crate::core::forward::Head;
use crate::core::inverse::{Lcmv, Method, MinimumNorm, Normalization, Orientation, Prior, Standardization};
use crate::core::recording::Form;
use crate::core::units::MM;

/// A source estimate holds every sample at every point: this many take 400 MB on the usual grid.
const MOST_SAMPLES: usize = 1000;

/// Why a trace of noise is added to a beamformer's covariance.
pub const TIE: &str = "Tells empty from projected dimensions.";

impl Writer<'_> {
    /// The arguments that both beamformers take.
    pub(super) fn beamformer_settings(&mut self, reg: f64) -> String {
        let model = &self.plan.problem.scanner.model;
        self.code.add(format!(
            "reg = {} * len(info.ch_names) / sum(rank.values())  # MNE-Python's mean eigenvalue counts the zeros too.",
            number(reg)
        ));
        format!("rank=rank, depth=None, reduce_rank={}", boolean(model.is_silent(&model.center())))
    }

    /// Where the noise is that of one trial, and the map is of their average.
    pub(super) fn times_trials(&self) -> &'static str {
        if self.form == Form::Average { " * evoked.nave" } else { "" }
    }

    fn shown(&mut self) {
        let problem = &self.plan.problem;
        self.code.add(format!("shown = {}", self.average_in(&problem.recording.clock, &problem.times.shown())));
    }

    fn lcmv(&mut self, settings: &Lcmv) {
        let problem = &self.plan.problem;
        let (clock, times) = (&problem.recording.clock, &problem.times);
        let window = match self.form {
            Form::Trials => format!("epochs.copy().crop({})", self.ends(clock, &times.window)),
            _ => self.average_in(clock, &times.window),
        };
        let (orientation, norm) = match (settings.orientation, settings.normalization) {
            (Orientation::Scalar, _) => ("\"max-power\"", "\"unit-noise-gain\""),
            (Orientation::Vector, Normalization::UnitGain) => ("None", "None"),
            (Orientation::Vector, _) => ("None", "\"unit-noise-gain-invariant\""),
        };
        self.code.step("The LCMV beamformer, and the power that it passes.");
        self.code.add(format!("data_cov = mne.compute_covariance({window}, rank=\"full\", on_few_samples=\"ignore\")"));
        self.code
            .add("data_cov[\"data\"] *= data_cov.nfree / (data_cov.nfree + 1)  # The mean product, as in Dipolab.");
        self.code.add(format!("data_cov[\"data\"] += 1e-6 * {SQUARE}  # {TIE}"));
        let shared = self.beamformer_settings(settings.reg);
        self.code.add(format!(
            r#"settings = dict(pick_ori={orientation}, weight_norm={norm}, {shared})
filters = mne.beamformer.make_lcmv(info, forward, data_cov, reg, noise_cov, **settings)"#
        ));
        let scale = if settings.normalization == Normalization::UnitGain {
            " * 1e18  # From (A m)^2 to (nA m)^2."
        } else {
            self.times_trials()
        };
        if times.instant {
            self.shown();
            self.code.add(format!("values = mne.beamformer.apply_lcmv(shown, filters).data[:, 0] ** 2{scale}"));
        } else {
            self.code.add(format!("values = mne.beamformer.apply_lcmv_cov(data_cov, filters).data[:, 0]{scale}"));
        }
        if settings.orientation == Orientation::Scalar && settings.normalization != Normalization::UnitNoiseGain {
            self.code.step("Keep those directions, and scale the weights by what they pass of their own lead field.");
            self.code.add(
                r#"leads = (filters["whitener"] @ forward["sol"]["data"]).reshape(-1, len(grid), 3)
leads = np.einsum("cpd,pd->pc", leads, filters["max_power_ori"])
values /= np.sum(filters["weights"] * leads, axis=1) ** 2"#,
            );
            if settings.normalization == Normalization::ArrayGain {
                self.code.add("values *= np.sum(leads**2, axis=1)");
            }
        }
    }

    fn minimum_norm(&mut self, settings: &MinimumNorm) {
        let depth = match settings.prior {
            Prior::Weighted {} => r#"dict(exp=1.0, limit=None, limit_depth_chs="whiten", combine_xyz="fro")"#,
            _ => "None",
        };
        let reg = number(settings.reg);
        let scanner = &self.plan.problem.scanner;
        let center = scanner.model.center();
        let is_faint = scanner.model.is_silent(&center)
            && scanner.space.points.iter().any(|point| (point - center).norm() < 3.0 * MM);
        if is_faint && settings.prior == (Prior::Weighted {}) {
            self.code.differs("Dipolab limits the depth weight of a point beside the sphere's centre, which MEG hardly sees; the script does not.");
        }
        self.code.step("The minimum-norm estimate, with currents in any direction.");
        self.shown();
        if !settings.magnitude && self.plan.problem.times.shown().len() > MOST_SAMPLES {
            self.code.add(
                r#"few = np.linalg.qr(shown.data.T, mode="r").T  # Fewer samples with the same products, to save memory.
shown = mne.EvokedArray(few * np.sqrt(few.shape[1] / len(shown.times)), info, nave=shown.nave)"#,
            );
        }
        self.code.add(format!("depth = {depth}\ninverse = mne.minimum_norm.make_inverse_operator(info, forward, noise_cov, loose=1.0, depth=depth, rank=rank)"));
        let apply = |method: &str| {
            format!("mne.minimum_norm.apply_inverse(shown, inverse, lambda2={reg}, method=\"{method}\").data")
        };
        match settings.standardization {
            Standardization::None => self.code.add(format!("strength = 1e9 * {}", apply("MNE"))),
            Standardization::Dspm => self.code.add(format!("strength = {}", apply("dSPM"))),
            Standardization::Eloreta => self.code.add(format!("strength = 1e9 * {}", apply("eLORETA"))),
            Standardization::Sloreta => {
                self.code.step("sLORETA divides each point's current by its 3 x 3 block of the resolution matrix. With method=\"sLORETA\", MNE-Python would divide by that block's trace, and can peak elsewhere.");
                self.code.add(format!(
                    r#"identity = mne.EvokedArray(np.eye(len(info.ch_names)), info, nave=shown.nave)
kernel = mne.minimum_norm.apply_inverse(identity, inverse, lambda2={reg}, method="MNE", pick_ori="vector").data
blocks = kernel @ forward["sol"]["data"].reshape(-1, len(grid), 3).transpose(1, 0, 2)
currents = 1e9 * kernel @ shown.data
strength = np.sqrt(np.abs(np.sum(currents * (np.linalg.pinv(blocks, 1e-6) @ currents), axis=1)))"#
                ));
            }
        }
        self.code.add(if settings.magnitude {
            "values = strength.mean(axis=1)"
        } else {
            "values = np.mean(strength**2, axis=1)"
        });
    }

    fn dipole_scan(&mut self) {
        self.code.step("The dipole scan: the per cent of the whitened field that one dipole explains at each point.");
        self.shown();
        self.code.add(
            r#"whitener, _ = mne.cov.compute_whitener(noise_cov, info, rank=rank, pca=True)
field = whitener @ shown.data[:, 0]
leads = (whitener @ forward["sol"]["data"]).reshape(-1, len(grid), 3).transpose(1, 0, 2)
explained = leads @ (np.linalg.pinv(leads, 1e-6) @ field[:, None])
values = 100 * np.sum(explained**2, axis=(1, 2)) / np.sum(field**2)"#,
        );
    }

    fn fit_dipole(&mut self) {
        let problem = &self.plan.problem;
        let sensors = self.sensors();
        let cursor = problem.times.cursor;
        let at_cursor = if problem.times.instant {
            "shown".into()
        } else {
            self.average_in(&problem.recording.clock, &(cursor..cursor + 1))
        };
        self.code.step("The best dipole, off the grid.");
        if sensors == "info" {
            self.code.add(format!("moment = mne.EvokedArray({at_cursor}.data, info)"));
        } else {
            self.code.add(format!(
                r#"moment = mne.EvokedArray(np.zeros((len(sensors.ch_names), 1)), sensors).add_proj(info["projs"])
moment.data[mne.pick_channels(sensors.ch_names, info.ch_names)] = {at_cursor}.data"#
            ));
        }
        let trans = if matches!(self.plan.head, Head::BoundaryElements(_)) {
            ", trans=mne.Transform(\"head\", \"mri\")"
        } else {
            ""
        };
        self.code.add(format!(
            r#"dipole, _ = mne.fit_dipole(moment, noise_cov, head{trans}, min_dist=0, rank=rank)
fit = dict(position_mm=list(1000 * dipole.pos[0]), amplitude_nam=1e9 * dipole.amplitude[0], gof_percent=dipole.gof[0])"#
        ));
        self.code.differs("MNE-Python's dipole fit searches the whole conductor, with plain lead fields. Dipolab's starts from its grid and stays inside any skull, so in noisy data the `dipoles` can differ. The `peaks` do not depend on it.");
    }

    pub(super) async fn map(&mut self) -> Result<()> {
        let plan = self.plan;
        match &plan.analysis.method {
            Method::Lcmv(settings) => self.lcmv(settings),
            Method::Dics(settings) => self.dics(settings).await?,
            Method::MinimumNorm(settings) => self.minimum_norm(settings),
            _ => self.dipole_scan(),
        }
        if plan.fits_dipole {
            self.fit_dipole();
        }

        self.code.step("The peaks: points that none of their 26 neighbours exceeds, strongest first.");
        self.code.add(format!(
            r#"near = KDTree(grid).query_ball_point(grid, 1.8 * step)
tops = [point for point in np.argsort(-values) if values[point] >= values[near[point]].max()]
peaks = [dict(position_mm=grid[point].round(3).tolist(), value=float(values[point])) for point in tops[:20]]
print(json.dumps(dict(peaks=peaks{}), indent=2))"#,
            if plan.fits_dipole { ", dipoles=[fit]" } else { "" }
        ));

        self.code.step("A check against Dipolab's own map. Two nearly equal peaks may change places.");
        let (place, value) = plan.peak;
        self.code.add(format!(
r#"place, value = np.array({}), {}
log.warning(f"Dipolab's map peaks at {{place}} mm with {{value:.4g}}; this one at {{grid[tops[0]].round()}} mm with {{values.max():.4g}}.")"#,
triple(&(place * 1000.0), 0),
number(value)
));
        Ok(())
    }
}
