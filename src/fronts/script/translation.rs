//! The analysis that the script makes: the scenario's, with a stand-in for each part that it cannot repeat.

use super::Opened;
use super::python::Code;
use crate::core::error::{Error, Result};
use crate::core::forward::{Head, Space};
use crate::core::inverse::{
    Lcmv, Method, MinimumNorm, Normalization, Orientation, Prior, Standardization, Suppression,
};
use crate::core::math::Vec3;
use crate::core::recording::{Event, Selection};
use crate::core::sensors::{ArrayName, Modality};
use crate::core::sss::Sss;
use crate::lab::cache::Shared;
use crate::lab::key::fingerprint;
use crate::lab::plan::Request;
use crate::lab::scenario::{Analysis, Explore, Scenario};
use crate::lab::{Lab, Problem};

pub struct Translation<'a> {
    pub opened: Option<&'a Opened<'a>>,
    pub selection: Selection,
    pub analysis: Analysis,
    /// The analysis's, or the one that it gets for naming none.
    pub head: Head,
    /// That of the scenario as it is.
    pub asked: Problem<'a>,
    /// That of the script.
    pub problem: Problem<'a>,
    /// The channels that are good before SSS, which rebuilds the others.
    pub good: Vec<usize>,
    pub fits_dipole: bool,
    /// Of the scenario.
    pub key: u64,
    /// The place and the value of the strongest point of the scenario's own map.
    pub peak: (Vec3, f64),
}

/// The array that the script simulates with.
pub fn array_for(asked: ArrayName) -> ArrayName {
    if asked == ArrayName::Kriss152 { ArrayName::Ctf151 } else { asked }
}

fn beamformer(asked: &Lcmv, code: &mut Code) -> Lcmv {
    if asked.suppression != (Suppression::None {}) {
        code.differs("MNE-Python has no suppression of coherent sources. The script's beamformer has no nulls, so such sources cancel.");
    }
    if asked.eigenspace.is_some() {
        code.differs("MNE-Python has no eigenspace projection. The script keeps the beamformer's weights whole.");
    }
    let mut plain = Lcmv { suppression: Suppression::None {}, eigenspace: None, ..asked.clone() };
    if (plain.orientation, plain.normalization) == (Orientation::Vector, Normalization::ArrayGain) {
        code.differs("MNE-Python has no vector beamformer with array gain. The script's has unit noise gain.");
        plain.normalization = Normalization::UnitNoiseGain;
    }
    plain
}

fn minimum_norm(asked: MinimumNorm, code: &mut Code) -> MinimumNorm {
    let (prior, difference) = match (asked.standardization, asked.prior) {
        (Standardization::Eloreta, _) | (_, Prior::Identity {}) => (Prior::Identity {}, None),
        (Standardization::Sloreta, _) => {
            (Prior::Identity {}, Some("The script's sLORETA takes no prior: all points weigh alike."))
        }
        (_, Prior::Weighted {}) => (asked.prior, None),
        (_, Prior::Smooth {}) => {
            (Prior::Weighted {}, Some("MNE-Python has no LORETA. The script weights by depth, and does not smooth."))
        }
        (_, Prior::Similarity { .. } | Prior::Cosine {}) => (
            Prior::Weighted {},
            Some("MNE-Python has no Wiener prior that ties points together. The script only weights by depth."),
        ),
        (_, Prior::Distance { .. } | Prior::Geodesic { .. }) => (
            Prior::Identity {},
            Some("MNE-Python has no Wiener prior that ties points together. In the script all points weigh alike."),
        ),
    };
    code.differences.extend(difference.map(String::from));
    MinimumNorm { prior, ..asked }
}

fn method(asked: &Method, code: &mut Code) -> Result<Method> {
    let (name, remark) = match asked {
        Method::Lcmv(settings) => return Ok(Method::Lcmv(beamformer(settings, code))),
        Method::MinimumNorm(settings) => return Ok(Method::MinimumNorm(minimum_norm(*settings, code))),
        Method::Dics(_) | Method::Dipole(_) => return Ok(asked.clone()),
        Method::Pair(_) => ("sloreta", " mne.fit_dipole fits one, which would lie between the two."),
        Method::RapMusic(_) => ("dipole", " mne.beamformer.rap_music gives dipoles, and no map."),
        Method::Champagne(_) => ("sloreta", " Its nearest kin is mne.inverse_sparse.gamma_map."),
        _ if asked.abilities().uses_trials => ("lcmv", ""),
        _ => ("dipole", ""),
    };
    let stand_in = Method::named(name)?;
    code.differs(format!(
        "MNE-Python lacks this map: {}.{remark} In its place the script makes: {}.",
        asked.label(),
        stand_in.label()
    ));
    Ok(stand_in)
}

fn head(asked: Head, has_own_surfaces: bool, code: &mut Code) -> Head {
    let (tissues, difference) = match asked {
        Head::OverlappingSpheres(tissues) => (tissues, "MNE-Python has no overlapping spheres."),
        Head::BoundaryElements(tissues) if !has_own_surfaces => (
            tissues,
            "MNE-Python comes without the template's boundary elements; mne.datasets.fetch_fsaverage downloads its own.",
        ),
        _ => return asked,
    };
    code.differs(format!(
        "{difference} The script uses one sphere, fitted to the inner skull, which can move a peak by 10 mm or more."
    ));
    Head::FittedSphere(tissues)
}

fn separation(asked: &Sss, problem: &Problem<'_>, selection: &Selection, code: &mut Code) -> Option<Sss> {
    let data = &problem.recording;
    let is_plain = data.mixing.subspace.is_none()
        && selection.ica.is_none()
        && data.sensors.compensation.is_none()
        && data.sensors.modality() == Modality::Meg
        && !data.mixing.projectors.iter().any(|projector| projector.applied);
    if !is_plain {
        code.differs("The script leaves SSS out: it runs MNE-Python's only on MEG alone, with no applied projector, ICA, compensation or earlier SSS.");
        return None;
    }
    if asked.depth.is_some() {
        code.differs("MNE-Python has no depth filter. The script's SSS keeps every inner term as it is.");
    }
    Some(Sss { depth: None, ..asked.clone() })
}

/// Whether the script answers it, by fitting one dipole at the cursor.
fn is_answered(question: &Explore, code: &mut Code) -> bool {
    let (what, lead) = match question {
        Explore::Dipoles { count: 1, symmetric: false, over_window: false } => return true,
        Explore::Dipoles { .. } => ("fit of several dipoles, or over a window", "mne.fit_dipole fits one at one time"),
        Explore::Track { .. } => ("track of a dipole", "mne.fit_dipole fits each time that it is given"),
        Explore::Film { .. } => ("film", "a source estimate in MNE-Python has a map for each time"),
        Explore::Series { .. } => ("time courses", "see mne.extract_label_time_course"),
        Explore::Rhythms { .. } => ("spectrum and wavelets", "see mne.time_frequency"),
        Explore::Network { .. } => ("network", "see the package mne-connectivity"),
        Explore::Resolution { .. } => ("resolution", "see mne.minimum_norm.get_point_spread"),
        Explore::Sensitivity {} => ("sensitivity", "see mne.sensitivity_map"),
    };
    code.differs(format!("The script makes the map, and leaves out the {what} that `explore` asks for: {lead}."));
    false
}

impl<'a> Translation<'a> {
    pub async fn new(
        lab: &'a Lab,
        scenario: &Scenario,
        opened: Option<&'a Opened<'a>>,
        code: &mut Code,
    ) -> Result<Self> {
        let subject = opened.map(|opened| &opened.subject);
        let key = fingerprint(scenario);
        let scenario = &match subject {
            Some(subject) => lab.plan(subject, &Request::repeating(scenario)).await?.scenario(),
            None => scenario.clone(),
        };
        let asked = lab.problem_of(scenario, subject).await?;
        // What the lab refuses to map gets no script either.
        let map = lab.estimate(&asked, &scenario.analysis.method).await?;
        let peak = (map.space.points[map.strongest()], map.values[map.strongest()]);
        let data = &asked.recording;
        if data.sensors.derivation.is_some() {
            return Err(Error::data(
                "The channels have different references, and MNE-Python maps only EEG with one. Open a recording with a common reference.",
            ));
        }

        // Every key is named, so that a new one cannot be passed over in silence.
        let Analysis {
            head: named_head,
            space,
            reference,
            sss,
            beamspace,
            method: asked_method,
            compare_with,
            search,
            explore,
            baseline_ms: _,
            window_ms: _,
            time_ms: _,
            instant: _,
        } = &scenario.analysis;
        let selection = scenario.data.clone().unwrap_or_default();
        let Selection {
            condition: _,
            minus: _,
            channels: _,
            span_ms: _,
            bads: _,
            bad_spans_ms: _,
            band_hz: _,
            notch_hz: _,
            pulse_ms: _,
            joins_ms: _,
            ica: _,
            epochs: _,
            reject: _,
            average_first: _,
            noise_window_ms: _,
            needs: _,
        } = selection;

        let method = method(asked_method, code)?;
        let asked_head = named_head.clone().unwrap_or_else(|| scenario.simulation.head.clone());
        let head = head(asked_head.clone(), subject.is_some_and(|subject| subject.anatomy.surfaces.is_some()), code);
        let is_cortex = matches!(space, Space::Cortex { .. });
        if is_cortex {
            code.differs("MNE-Python comes without the template's cortex. The script uses a 7 mm grid inside the skull, with currents in any direction.");
        }
        let sss = sss.as_ref().and_then(|sss| separation(sss, &asked, &selection, code));
        let left_out = [
            (beamspace.is_some(), "MNE-Python has no beamspace. The script uses all the sensors' dimensions."),
            (search.is_some(), "MNE-Python has no coarse-to-fine search. The script scans every point."),
            (!compare_with.is_empty(), "The script runs the first method alone, and none of `compare_with`."),
            (
                reference.is_some() && data.sensors.modality() != Modality::Meg,
                "MNE-Python needs the average reference, so the script uses that. No map depends on it.",
            ),
        ];
        left_out.into_iter().filter(|(is_asked, _)| *is_asked).for_each(|(_, difference)| code.differs(difference));
        let fits_dipole =
            explore.as_ref().is_some_and(|question| is_answered(question, code)) || matches!(method, Method::Dipole(_));

        let analysis = Analysis {
            head: if head == asked_head { named_head.clone() } else { Some(head.clone()) },
            space: if is_cortex { Space::Brain { step_mm: 7.0 } } else { *space },
            reference: None,
            beamspace: None,
            sss,
            method,
            ..scenario.analysis.clone()
        };
        let mut translated = Scenario { analysis: analysis.clone(), ..scenario.clone() };
        translated.simulation.sensors = array_for(scenario.simulation.sensors);
        if opened.is_none() && translated.simulation.sensors != scenario.simulation.sensors {
            code.differs("MNE-Python has no KRISS helmet. The script uses CTF's 151 axial gradiometers.");
        }
        let mut problem = lab.problem_of(&translated, subject).await?;
        problem.times.cursor = problem.recording.clock.sample_at("time_ms", asked.time_ms())?;
        problem.times.instant = analysis.method.abilities().follows_cursor(analysis.instant);
        let good = match &problem.recording.mixing.operator {
            Some(operator) if analysis.sss.is_some() => {
                (0..operator.ncols()).filter(|&at| operator.column(at).amax() > 0.0).collect()
            }
            _ => problem.recording.mixing.good.clone(),
        };
        Ok(Self { key, peak, opened, selection, analysis, head, asked, problem, good, fits_dipole })
    }

    pub async fn events(&self, lab: &Lab, opened: &Opened<'_>) -> Result<Shared<Vec<Event>>> {
        if self.selection.needs_triggers() {
            lab.events(&opened.subject.recording).await
        } else {
            lab.annotations(&opened.subject.recording).await
        }
    }

    pub fn modality(&self) -> Modality {
        self.problem.recording.sensors.modality()
    }
}
