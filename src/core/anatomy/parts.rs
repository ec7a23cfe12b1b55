//! What is known of one head's shape. Any part may be missing.

use std::sync::Arc;

use super::{Asset, Coregistration, Surfaces};
use crate::core::error::{Error, Result};
use crate::core::frames::{Mri, Transform};

/// Whose head it is.
#[derive(Clone, Default)]
pub enum Origin {
    #[default]
    Subject,
    /// With the fit that leads from the template's head frame to the subject's, if it has been fitted.
    Template(Option<Coregistration>),
}

/// The default is that of a subject of whom no anatomy is open.
#[derive(Clone, Default)]
pub struct Anatomy {
    pub origin: Origin,
    /// The BEM surfaces, in the head frame.
    pub surfaces: Option<Arc<Surfaces>>,
    /// From its MRI to its head frame, before any fit. The template's MRI frame is MNI space.
    pub mri: Option<Transform<Mri>>,
    /// These three are large, so they are named here and fetched when first needed. They lie as before any fit.
    pub cortex: Option<Asset>,
    pub image: Option<Asset>,
    pub atlas: Option<Asset>,
}

impl Anatomy {
    pub fn is_template(&self) -> bool {
        matches!(self.origin, Origin::Template(_))
    }

    pub fn fit(&self) -> Option<&Coregistration> {
        if let Origin::Template(fit) = &self.origin { fit.as_ref() } else { None }
    }

    pub fn require_surfaces(&self) -> Result<&Arc<Surfaces>> {
        let message = "This head model needs BEM surfaces. Open the subject's, or use a sphere.";
        self.surfaces.as_ref().ok_or_else(|| Error::setting("head", message))
    }

    /// Of brain, skull and scalp, if the surfaces' file has them.
    pub fn conductivities(&self) -> Option<[f64; 3]> {
        self.surfaces.as_ref()?.conductivities
    }
}
