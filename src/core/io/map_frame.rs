//! The frame that a volume is saved in, so that it lies on an MRI where one is known.

use nalgebra::{Isometry3, Point3, Similarity3, UnitQuaternion};

use crate::core::anatomy::{Anatomy, Lattice};
use crate::core::frames::{Frame, Mri, Transform};
use crate::core::math::{Mat3, Vec3};

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Target {
    SubjectMri,
    Mni,
    Own(Frame),
}

#[derive(Clone)]
pub struct MapFrame {
    pub target: Target,
    /// From the frame of the map's own positions.
    pub motion: Similarity3<f64>,
}

fn from_head(to_head: &Transform<Mri>) -> Similarity3<f64> {
    let turn = UnitQuaternion::from_matrix(&to_head.rotation);
    Similarity3::from_isometry(Isometry3::from_parts(to_head.shift.into(), turn).inverse(), 1.0)
}

impl MapFrame {
    /// The `subject`'s MRI comes first, and then that of the anatomy which the map was `made_in`.
    pub fn new(subject: &Anatomy, made_in: Option<&Anatomy>, frame: Frame) -> Self {
        let template =
            made_in.filter(|anatomy| anatomy.is_template()).and_then(|anatomy| Some((anatomy.mri?, anatomy.fit())));
        match (subject.mri, template) {
            (Some(mri), _) if frame == Frame::Head => Self { target: Target::SubjectMri, motion: from_head(&mri) },
            (None, Some((mni, fit))) if frame == Frame::Head => {
                let to_template = fit.map_or(Similarity3::identity(), |fit| fit.motion.inverse());
                Self { target: Target::Mni, motion: from_head(&mni) * to_template }
            }
            _ => Self { target: Target::Own(frame), motion: Similarity3::identity() },
        }
    }

    /// The matrix and the offset that take a cell's indices to its place, in metres.
    pub fn placing(&self, lattice: &Lattice) -> (Mat3, Vec3) {
        let turn = self.motion.isometry.rotation.to_rotation_matrix().into_inner();
        (turn * self.motion.scaling() * lattice.step, (self.motion * Point3::from(lattice.corner)).coords)
    }

    pub fn name(&self) -> &'static str {
        match self.target {
            Target::SubjectMri => "the subject's MRI frame (FreeSurfer's surface RAS)",
            Target::Mni => "MNI space (fsaverage)",
            Target::Own(Frame::Head) => "the head frame",
            Target::Own(Frame::Device) => "the helmet's frame",
        }
    }

    pub fn note(&self) -> String {
        let more = match self.target {
            Target::SubjectMri => "An image in the scanner's own frame is shifted from that by its c_ras.",
            Target::Mni => "It lies on a template's image, not on this person's.",
            Target::Own(_) => "It lies on no MRI. For that, give the subject's transform, or use the template head.",
        };
        format!("The volume is saved in {}. {more}", self.name())
    }
}
