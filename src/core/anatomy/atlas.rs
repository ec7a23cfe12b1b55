//! The names of places: the atlas of Desikan, Killiany and others, NeuroImage 31 (2006) 968, with the deep nuclei.

use std::sync::Arc;

use super::template::Volume;
use super::{Coregistration, Layout, SourceSpace};
use crate::core::error::{Error, Result};
use crate::core::frames::{Mri, Transform};
use crate::core::math::{Vec3, stats};
use crate::core::units::MM;

/// A point outside the grey matter is named after the nearest region within this many cells, of 2 mm.
const REACH: i32 = 7;

/// A region of the atlas.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Parcel {
    /// As MNE-Python calls its label.
    pub name: &'static str,
    /// For people.
    pub words: &'static str,
}

macro_rules! parcels {
    ($($name:literal $words:literal,)*) => {
        /// In the order of the atlas's numbers, which start at 1.
        pub const PARCELS: &[Parcel] = &[
            $(Parcel { name: concat!($name, "-lh"), words: concat!("left ", $words) },)*
            $(Parcel { name: concat!($name, "-rh"), words: concat!("right ", $words) },)*
            Parcel { name: "brainstem", words: "brainstem" },
        ];
    };
}

parcels! {
    "bankssts" "bank of the superior temporal sulcus",
    "caudalanteriorcingulate" "caudal anterior cingulate",
    "caudalmiddlefrontal" "caudal middle frontal",
    "cuneus" "cuneus",
    "entorhinal" "entorhinal",
    "fusiform" "fusiform",
    "inferiorparietal" "inferior parietal",
    "inferiortemporal" "inferior temporal",
    "isthmuscingulate" "isthmus of the cingulate",
    "lateraloccipital" "lateral occipital",
    "lateralorbitofrontal" "lateral orbitofrontal",
    "lingual" "lingual",
    "medialorbitofrontal" "medial orbitofrontal",
    "middletemporal" "middle temporal",
    "parahippocampal" "parahippocampal",
    "paracentral" "paracentral",
    "parsopercularis" "pars opercularis",
    "parsorbitalis" "pars orbitalis",
    "parstriangularis" "pars triangularis",
    "pericalcarine" "pericalcarine",
    "postcentral" "postcentral",
    "posteriorcingulate" "posterior cingulate",
    "precentral" "precentral",
    "precuneus" "precuneus",
    "rostralanteriorcingulate" "rostral anterior cingulate",
    "rostralmiddlefrontal" "rostral middle frontal",
    "superiorfrontal" "superior frontal",
    "superiorparietal" "superior parietal",
    "superiortemporal" "superior temporal",
    "supramarginal" "supramarginal",
    "frontalpole" "frontal pole",
    "temporalpole" "temporal pole",
    "transversetemporal" "transverse temporal",
    "insula" "insula",
    "thalamus" "thalamus",
    "caudate" "caudate",
    "putamen" "putamen",
    "pallidum" "pallidum",
    "accumbens" "accumbens",
    "hippocampus" "hippocampus",
    "amygdala" "amygdala",
}

impl Parcel {
    fn numbered(number: u8) -> Option<Self> {
        PARCELS.get(usize::from(number).checked_sub(1)?).copied()
    }

    /// By its name or its words. `field` is the setting to blame.
    pub fn named(field: &str, name: &str) -> Result<Self> {
        let is_it = |parcel: &&Self| parcel.name.eq_ignore_ascii_case(name) || parcel.words.eq_ignore_ascii_case(name);
        PARCELS.iter().find(is_it).copied().ok_or_else(|| {
            let message = format!(
                "There is no region \"{name}\". Give a Desikan-Killiany label with its side, such as postcentral-lh."
            );
            Error::setting(field, message)
        })
    }
}

/// The regions' numbers in the template's own head frame; 0 for none.
pub struct Atlas {
    pub(super) volume: Volume,
    /// For each vertex of the cortex.
    pub(super) vertices: Vec<u8>,
}

/// A place, as the template knows it.
#[derive(Debug, Clone, Copy)]
pub struct Address {
    /// In fsaverage's space, MNI305, to a tenth.
    pub mni_mm: [f64; 3],
    pub parcel: Option<Parcel>,
}

impl Address {
    /// Such as "left postcentral, MNI (−40, −25, 55)".
    pub fn describe(&self) -> String {
        let [x, y, z] = self.mni_mm.map(|value| (value.round() + 0.0).to_string().replace('-', "−"));
        format!("{}, MNI ({x}, {y}, {z})", self.parcel.map_or("no region of the atlas", |parcel| parcel.words))
    }
}

/// The atlas in one head.
pub struct Registration {
    atlas: Arc<Atlas>,
    mni: Transform<Mri>,
    /// `None` in the template itself.
    fit: Option<Coregistration>,
    /// The steps to the cells within reach, the shortest first.
    nearby: Vec<Vec3>,
}

impl Registration {
    pub fn new(atlas: Arc<Atlas>, mni: Transform<Mri>, fit: Option<Coregistration>) -> Self {
        let along = || (-REACH..=REACH).map(f64::from);
        let cube = along().flat_map(|x| along().flat_map(move |y| along().map(move |z| Vec3::new(x, y, z))));
        let ball: Vec<Vec3> = cube.filter(|step| step.norm() <= f64::from(REACH)).collect();
        let order = stats::ranked(0..ball.len(), |at| -ball[at].norm());
        let nearby = order.into_iter().map(|at| ball[at] * atlas.volume.step).collect();
        Self { atlas, mni, fit, nearby }
    }

    pub fn address(&self, position: &Vec3) -> Address {
        let place = self.fit.as_ref().map_or(*position, |fit| fit.on_template(position));
        Address {
            mni_mm: self.mni.coordinates_of(&place).map(|value| (10.0 * value / MM).round() / 10.0 + 0.0),
            parcel: self.nearby.iter().find_map(|step| Parcel::numbered(self.atlas.volume.at(&(place + step)))),
        }
    }

    /// The regions that a ball touches, the nearest to its centre first.
    pub fn within(&self, center: &Vec3, radius: f64) -> Vec<Parcel> {
        let step = self.atlas.volume.step.max(radius / 16.0);
        let reach = (radius / step) as i32;
        let along = || (-reach..=reach).map(|index| f64::from(index) * step);
        let cube = along().flat_map(|x| along().flat_map(move |y| along().map(move |z| Vec3::new(x, y, z))));
        let mut nearest = [f64::INFINITY; PARCELS.len() + 1];
        for offset in cube.filter(|offset| offset.norm() <= radius) {
            let place = self.fit.as_ref().map_or(center + offset, |fit| fit.on_template(&(center + offset)));
            let distance = &mut nearest[usize::from(self.atlas.volume.at(&place)).min(PARCELS.len())];
            *distance = distance.min(offset.norm());
        }
        let touched = (1..nearest.len()).filter(|&number| nearest[number].is_finite());
        stats::ranked(touched, |number| -nearest[number]).into_iter().map(|number| PARCELS[number - 1]).collect()
    }

    /// A vertex of the cortex has a label of its own, which holds also where two banks of a sulcus touch.
    pub fn address_in(&self, space: &SourceSpace, point: usize) -> Address {
        let address = self.address(&space.points[point]);
        let Layout::Cortex(_, vertices) = &space.layout else { return address };
        Address { parcel: Parcel::numbered(self.atlas.vertices[vertices[point]]), ..address }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::core::anatomy::{Asset, TemplateHead, read_atlas, read_cortex};
    use crate::core::frames::In;
    use crate::core::units::from_mm;
    use crate::testing::test;

    fn on_template() -> Registration {
        let mni = TemplateHead::read(Asset::Head.built_in()).unwrap().mni;
        Registration::new(Arc::new(read_atlas(Asset::Atlas.built_in()).unwrap()), mni, None)
    }

    #[test]
    fn places_that_every_textbook_gives_have_their_names() {
        let registration = on_template();
        for (mni_mm, name) in [
            ([-46.0, -22.0, 8.0], "transversetemporal-lh"),
            ([10.0, -84.0, 6.0], "pericalcarine-rh"),
            ([-50.0, -20.0, 50.0], "postcentral-lh"),
            ([12.0, -18.0, 7.0], "thalamus-rh"),
            ([-26.0, -20.0, -16.0], "hippocampus-lh"),
            ([0.0, -28.0, -32.0], "brainstem"),
        ] {
            let address = registration.address(&registration.mni.point(In::new(from_mm(mni_mm))));
            assert_eq!((address.mni_mm, address.parcel.unwrap().name), (mni_mm, name));
        }
        assert_eq!(registration.address(&registration.mni.point(In::new(from_mm([25.0, -65.0, -45.0])))).parcel, None);
    }

    #[test]
    fn the_surface_and_the_volume_agree() {
        let registration = on_template();
        let cortex = Arc::new(read_cortex(Asset::Cortex.built_in()).unwrap());
        let space = SourceSpace::on_cortex(cortex, false, Vec3::zeros());
        let named: Vec<usize> =
            (0..space.len()).filter(|&point| registration.address_in(&space, point).parcel.is_some()).collect();
        let is_alike = |&&point: &&usize| {
            registration.address(&space.points[point]).parcel == registration.address_in(&space, point).parcel
        };
        let alike = named.iter().filter(is_alike).count();
        assert!(named.len() > 4500 && alike > named.len() * 3 / 4, "{alike} of {}", named.len());
    }
}
