//! The channels that are analysed, and where they are.

use super::Writer;
use super::files::{Opened, extension};
use super::python::{boolean, dict, string, strings, triple};
use crate::core::notes::Topic;
use crate::core::recording::{Info, Role, StoredChannel};
use crate::core::sensors::{ArrayName, Channel, Kind, Modality};
use crate::core::units::MM;

pub const STANDARD_PLACES: &str =
    "The electrodes have MNE-Python's standard places. Dipolab moves those onto the template's scalp, by a few mm.";

fn names(info: &Info) -> Vec<&str> {
    info.channels.iter().map(|channel| &*channel.name).collect()
}

impl Writer<'_> {
    /// Whether MNE-Python reads the kind of each channel, as FIF and CTF files state it.
    fn reads_kinds(&self, opened: &Opened<'_>) -> bool {
        self.export.is_some() || ["fif", "res4"].contains(&&*extension(opened.roles.recording))
    }

    /// The table, if it is a .locs file that MNE-Python reads to the same places.
    fn locations<'a>(opened: &Opened<'a>, electrodes: &[&Channel]) -> Option<(&'a str, Vec<&'a str>)> {
        let file = opened.roles.sensors.filter(|file| extension(file) == "locs")?;
        let listed: Vec<&str> = file.sensors.iter().flatten().map(|channel| &*channel.name).collect();
        let is_as_written = file.notes.are_all_on(Topic::UnitSphere);
        (is_as_written && electrodes.iter().all(|channel| listed.contains(&&*channel.name)))
            .then_some((&file.name, listed))
    }

    /// Gives the channels our names, and the electrodes a `montage` unless they have their places already.
    fn find_montage(&mut self, opened: &Opened<'_>, stored: &Info) -> bool {
        let (plan, held) = (self.plan, self.held());
        let info = &opened.subject.recording.info;
        let sensors = &plan.problem.recording.sensors;
        let electrodes: Vec<&Channel> =
            sensors.channels.iter().filter(|channel| channel.kind == Kind::Electrode).collect();
        let places = |info: &Info| info.channels.iter().map(StoredChannel::electrode_position).collect::<Vec<_>>();
        let is_placed = extension(opened.roles.recording) == "fif" && places(stored) == places(info);
        let needs_montage = !electrodes.is_empty() && !is_placed;

        let locations = Self::locations(opened, &electrodes).filter(|_| needs_montage);
        let standard = ArrayName::Eeg1005.on_template();
        let is_standard = |channel: &&Channel| {
            standard
                .channels
                .iter()
                .any(|known| known.name.eq_ignore_ascii_case(&channel.name) && known.position == channel.position)
        };
        match &locations {
            _ if !needs_montage => {}
            Some((name, _)) => {
                self.code.add(format!("montage = mne.channels.read_custom_montage({})", self.place.path(name)));
                self.code.add("montage.rename_channels(lambda name: name.rstrip(\".\"))");
            }
            None if electrodes.iter().all(is_standard) => {
                self.code.add("montage = mne.channels.make_standard_montage(\"fsaverage_1005\")");
                self.code.differs(STANDARD_PLACES);
            }
            None => {
                let table =
                    dict(electrodes.iter().map(|channel| (&*channel.name, triple(&(channel.position / MM), 1))));
                self.code.add(format!("places_mm = {table}"));
                self.code.add("places = {name: np.divide(place, 1000) for name, place in places_mm.items()}");
                self.code.add("montage = mne.channels.make_dig_montage(places, coord_frame=\"head\")");
            }
        }
        // MNE-Python may read "&#945;" in a FIF file as one letter.
        if names(stored) != names(info) || names(info).iter().any(|name| name.contains("&#")) {
            let is_listed = locations.is_some_and(|(_, listed)| listed == names(info));
            let new = if is_listed { "montage.ch_names".into() } else { strings(names(info)) };
            self.code.add(format!("{held}.rename_channels(dict(zip({held}.ch_names, {new})))"));
        }
        needs_montage
    }

    pub(super) fn choose_channels(&mut self, opened: &Opened<'_>) {
        let (plan, held) = (self.plan, self.held());
        let data = &plan.problem.recording;
        let info = &opened.subject.recording.info;
        let modality = plan.modality();
        self.code.step("Keep the good sensors, each with its place.");
        let stored = opened.roles.recording.recording.as_ref().filter(|_| self.export.is_none());
        let has_montage = stored.is_some_and(|stored| self.find_montage(opened, &stored.info));

        let reads_kinds = self.reads_kinds(opened);
        let is_in_the_way = |channel: &&StoredChannel| {
            let is_electrode = matches!(channel.role, Role::Eeg(_)) && modality != Modality::Meg;
            data.sensors.find(&channel.name).is_none() && (!reads_kinds || is_electrode)
        };
        let others: Vec<&str> = info.channels.iter().filter(is_in_the_way).map(|channel| &*channel.name).collect();
        if !others.is_empty() {
            self.code.add(format!("{held}.drop_channels({}, on_missing=\"ignore\")", strings(others)));
        }
        let good = &plan.good;
        let bads: Vec<&str> = (0..data.sensors.len())
            .filter(|at| !good.contains(at))
            .map(|at| &*data.sensors.channels[at].name)
            .collect();
        if !bads.is_empty() || !info.bads.is_empty() {
            self.code.add(format!("{held}.info[\"bads\"] = {}", strings(bads)));
        }
        if has_montage {
            self.code.add(format!("{held}.set_montage(montage, match_case=False, on_missing=\"ignore\")"));
        }
        if modality != Modality::Eeg && info.device.is_none() {
            self.code.add(format!(
                "{held}.info[\"dev_head_t\"] = mne.Transform(\"meg\", \"head\")  # The file has no head position."
            ));
        }
        let eeg = boolean(modality != Modality::Meg);
        if data.sensors.compensation.is_some() {
            self.code.add(format!("with_references = mne.pick_types({held}.info, meg=True, eeg={eeg}, ref_meg=True)"));
            self.code.add(format!(
                "sensors = mne.pick_info({held}.info, with_references)  # Lead fields need the reference coils too."
            ));
        }
        let kinds = match modality {
            _ if info.channels.iter().any(|channel| matches!(channel.role, Role::Reference(_))) => {
                format!(
                    "mne.pick_types({held}.info, meg={}, eeg={eeg}, ref_meg=False)",
                    boolean(modality != Modality::Eeg)
                )
            }
            Modality::Meg => string("meg"),
            Modality::Eeg => string("eeg"),
            Modality::Both => strings(["meg", "eeg"]),
        };
        self.code.add(format!("{held}.pick({kinds}, exclude=\"bads\")"));
        self.code.add(format!("assert len({held}.ch_names) == {}, \"Dipolab used other channels.\"", good.len()));
        self.project();
    }

    /// Applies the projectors and the average reference, unless SSS takes their place.
    pub(super) fn project(&mut self) {
        let (plan, held) = (self.plan, self.held());
        let has_projectors = !plan.problem.recording.mixing.projectors.is_empty();
        if plan.modality() != Modality::Meg {
            self.code.add(format!("{held}.set_eeg_reference(\"average\", projection=True).apply_proj()"));
        } else if has_projectors && plan.analysis.sss.is_none() {
            self.code.add(format!("{held}.apply_proj()"));
        } else if has_projectors {
            self.code.add(format!("{held}.del_proj()  # SSS takes the place of the projectors."));
            if plan.selection.reject.is_some() {
                self.code.differs("The script judges trials without the projectors, so it may reject others.");
            }
        }
    }
}
