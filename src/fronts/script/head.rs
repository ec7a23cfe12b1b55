//! The conductor.

use super::Writer;
use super::python::{list, number, rounded, triple};
use crate::core::error::Result;
use crate::core::forward::{Head, Layers, eeg_sphere};

use crate::core::math::stats;
use crate::core::sensors::{Channel, Kind, Modality};
use crate::core::units::MM;

impl Writer<'_> {
    /// The variable that describes the sensors to a forward model.
    pub(super) fn sensors(&self) -> &'static str {
        if self.plan.problem.recording.sensors.compensation.is_some() { "sensors" } else { "info" }
    }

    /// Those of a sphere with electrodes on it.
    pub(super) fn layers(&self) -> Result<Option<Layers>> {
        let problem = &self.plan.problem;
        let all = &problem.recording.sensors.channels;
        let electrodes: Vec<Channel> = all.iter().filter(|channel| channel.kind == Kind::Electrode).cloned().collect();
        let distance = |channel: &Channel| (channel.position - problem.scanner.model.center()).norm() / MM;
        Ok(match (&self.plan.head, problem.anatomy.as_deref()) {
            _ if electrodes.is_empty() => None,
            (Head::Sphere { shells: Some(layers), .. }, _) => Some(layers.clone()),
            (Head::Sphere { .. } | Head::DigitisedSphere {}, _) => {
                Some(Layers::usual(stats::mean(&electrodes.iter().map(distance).collect::<Vec<_>>())))
            }
            (Head::FittedSphere(tissues), Some(anatomy)) => {
                Some(eeg_sphere(anatomy.require_surfaces()?, None, &electrodes, tissues.conductivities_s_m)?.layers)
            }
            _ => None,
        })
    }

    fn center(&self) -> String {
        format!("center = np.array({})", triple(&self.plan.problem.scanner.model.center(), 6))
    }

    fn sphere(&mut self) -> Result<()> {
        let center = self.center();
        let Some(Layers { mut radii_mm, conductivities_s_m: mut sigmas }) = self.layers()? else {
            self.code.step("The head is a sphere. To MEG, only its centre matters.");
            self.code.add(format!("{center}\nhead = mne.make_sphere_model(center, head_radius=None)"));
            return Ok(());
        };
        // MNE-Python wants two shells at least.
        if let [radius] = radii_mm[..] {
            radii_mm.insert(0, 0.9999 * radius);
            sigmas.push(sigmas[0]);
        }
        let outer = radii_mm[radii_mm.len() - 1];
        let shares = list(radii_mm.iter().map(|radius| rounded(radius / outer, 4)));
        let (radius, sigmas) = (rounded(outer * MM, 6), list(sigmas.into_iter().map(number)));
        self.code.step("The head is a set of shells, with the electrodes moved onto the outermost.");
        self.code.add(format!(
            r#"{center}
shells = dict(relative_radii={shares}, sigmas={sigmas})
head = mne.make_sphere_model(center, head_radius={radius}, **shells)
for index in mne.pick_types({0}, eeg=True):
    place = {0}["chs"][index]["loc"][:3]
    place[:] = center + head.radius * (place - center) / np.linalg.norm(place - center)"#,
            self.sensors()
        ));
        Ok(())
    }

    /// Defines the subject's `surfaces` in the head frame, the inner skull last.
    fn read_surfaces(&mut self) {
        let Some(roles) = self.plan.opened.map(|opened| opened.roles) else { return };
        let Some(file) = roles.surfaces else { return };
        self.code.step(
            "The subject's surfaces, moved to the head frame, which from here on stands for that of the MRI too.",
        );
        self.code.add(format!("surfaces = mne.read_bem_surfaces({})", self.place.path(&file.name)));
        let is_placed = file.surfaces.as_ref().is_some_and(|surfaces| surfaces.in_head_frame);
        if let Some(transform) = roles.transform.filter(|_| !is_placed) {
            self.code.add(format!("trans = mne.read_trans({})", self.place.path(&transform.name)));
            self.code.add("surfaces = [mne.transform_surface_to(surface, \"head\", trans) for surface in surfaces]");
        }
        self.code.add(
            "surfaces = [dict(surface, coord_frame=mne.io.constants.FIFF.FIFFV_COORD_MRI) for surface in surfaces]",
        );
        self.code.add("surfaces.sort(key=lambda surface: -surface[\"id\"])  # From the outside in.");
    }

    fn boundary_elements(&mut self, conductivities: [f64; 3]) {
        let plan = self.plan;
        self.code.step("The head is made of boundary elements.");
        self.code.add(self.center());
        if plan.modality() == Modality::Meg {
            self.code.add("head = mne.make_bem_solution(surfaces[-1:])");
        } else {
            let sigmas = list(conductivities.into_iter().rev().map(number));
            self.code.add(format!(
                "head = mne.make_bem_solution([dict(own, sigma=sigma) for own, sigma in zip(surfaces, {sigmas})])"
            ));
        }
        if plan.modality() == Modality::Both {
            self.code
                .differs("The script's MEG has all three surfaces, as its EEG has; Dipolab's the inner skull alone.");
        }
        let stored = plan.opened.and_then(|opened| opened.roles.surfaces?.surfaces.as_ref());
        let used = plan
            .problem
            .anatomy
            .as_ref()
            .and_then(|anatomy| anatomy.surfaces.as_ref())
            .map_or(&[][..], |surfaces| surfaces.shells());
        if stored.is_some_and(|surfaces| {
            surfaces.shells.iter().zip(used).any(|(stored, used)| stored.vertices.len() != used.vertices.len())
        }) {
            self.code.differs("The script uses the surfaces as they are; Dipolab resamples them to 642 vertices.");
        }
    }

    pub(super) fn head(&mut self) -> Result<()> {
        let Head::BoundaryElements(tissues) = self.plan.head else { return self.sphere() };
        self.read_surfaces();
        self.boundary_elements(tissues.conductivities_s_m);
        Ok(())
    }
}
