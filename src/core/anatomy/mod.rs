//! The head's shape, and where sources can be in it.

mod atlas;
mod parts;
mod cortex;
mod coregistration;
mod interior;
mod mesh;
mod region;
mod space;
mod surfaces;
mod template;

pub use atlas::{Address, Atlas, PARCELS, Parcel, Registration};
pub use coregistration::{Coregistration, MNI_FIDUCIALS, cranium_center, template_fiducials};
pub use cortex::Cortex;
pub use interior::Interior;
pub use mesh::Mesh;
pub use parts::{Anatomy, Origin};
pub use region::{Region, Side};
pub use space::{Lattice, Layout, SourceSpace};
pub use surfaces::Surfaces;
pub use template::{Asset, Pial, T1, TemplateHead, read_atlas, read_cortex};
