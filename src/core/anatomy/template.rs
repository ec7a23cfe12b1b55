//! The template head: fsaverage's surfaces and the MNI T1, all in the head frame. assets/README.md has the layouts.

use std::io::Read;
use std::sync::Arc;

use super::{Anatomy, Atlas, Coregistration, Cortex, Mesh, Origin, Surfaces};
use crate::core::error::{Error, Result};
use crate::core::frames::{Mri, Transform};
use crate::core::math::{Mat3, Vec3};
use crate::core::sensors::Digitised;
use crate::core::units::MM;

/// The large files of the template head, which a page fetches only when it needs them.
#[derive(Debug, Clone, Copy)]
pub enum Asset {
    Head,
    Cortex,
    Pial,
    CoarsePial,
    T1,
    Atlas,
}

impl Asset {
    /// The copy inside the program. The page never calls this, so its download is without them.
    pub fn built_in(self) -> &'static [u8] {
        match self {
            Self::Head => include_bytes!("../../../assets/head.bin"),
            Self::Cortex => include_bytes!("../../../assets/cortex.bin"),
            Self::Pial => include_bytes!("../../../assets/pial.bin"),
            Self::CoarsePial => include_bytes!("../../../assets/coarsepial.bin"),
            Self::T1 => include_bytes!("../../../assets/t1.bin"),
            Self::Atlas => include_bytes!("../../../assets/atlas.bin"),
        }
    }
}

/// An asset: gzipped runs of numbers, each after its length.
struct Sections(std::io::Cursor<Vec<u8>>);

fn damaged() -> Error {
    Error::data("The template head did not arrive whole. Check the connection and reload the page.")
}

impl Sections {
    fn new(packed: &[u8]) -> Result<Self> {
        let mut bytes = vec![];
        flate2::read::GzDecoder::new(packed).read_to_end(&mut bytes).map_err(|_| damaged())?;
        Ok(Self(std::io::Cursor::new(bytes)))
    }

    fn next<const N: usize, T>(&mut self, decode: impl Fn([u8; N]) -> T) -> Result<Vec<T>> {
        let mut length = [0; 4];
        self.0.read_exact(&mut length).map_err(|_| damaged())?;
        let mut bytes = vec![0; u32::from_le_bytes(length) as usize * N];
        self.0.read_exact(&mut bytes).map_err(|_| damaged())?;
        Ok(bytes.as_chunks().0.iter().map(|&chunk| decode(chunk)).collect())
    }

    fn reals(&mut self) -> Result<Vec<f64>> {
        self.next(|bytes| f32::from_le_bytes(bytes).into())
    }

    fn triples(&mut self) -> Result<Vec<[usize; 3]>> {
        Ok(self.next(|bytes| usize::from(u16::from_le_bytes(bytes)))?.as_chunks().0.to_vec())
    }

    fn points(&mut self) -> Result<Vec<Vec3>> {
        Ok(self
            .next(|bytes| f64::from(i16::from_le_bytes(bytes)) * 0.01 * MM)?
            .chunks_exact(3)
            .map(Vec3::from_row_slice)
            .collect())
    }
}

pub struct TemplateHead {
    /// fsaverage's MRI frame is MNI space.
    pub mni: Transform<Mri>,
    pub surfaces: Surfaces,
    /// The scalp with face and neck.
    pub skin: Mesh,
}

impl TemplateHead {
    pub fn read(packed: &[u8]) -> Result<Self> {
        let mut sections = Sections::new(packed)?;
        let matrix = sections.reals()?;
        let mni = Transform::new(
            Mat3::from_fn(|row, column| matrix[4 * row + column]),
            Vec3::from_fn(|row, _| matrix[4 * row + 3] * MM),
        );
        let triangles = sections.triples()?;
        let shells = (0..3)
            .map(|_| Ok(Mesh { vertices: sections.points()?, triangles: triangles.clone() }))
            .collect::<Result<_>>()?;
        let skin = Mesh { triangles: sections.triples()?, vertices: sections.points()? };
        Ok(Self { mni, surfaces: Surfaces::new(shells, None)?, skin })
    }

    pub fn anatomy(&self) -> Anatomy {
        Anatomy {
            origin: Origin::Template(None),
            surfaces: Some(Arc::new(self.surfaces.clone())),
            mri: Some(self.mni),
            cortex: Some(Asset::Cortex),
            image: Some(Asset::T1),
            atlas: Some(Asset::Atlas),
        }
    }

    /// The same, fitted to a digitised head; `None` if it cannot be.
    pub fn fitted_to(&self, digitised: &Digitised) -> Result<Option<Anatomy>> {
        let moved = |fit: Coregistration| {
            let shells = self.surfaces.shells().iter().map(|shell| shell.moved(|vertex| fit.in_head(vertex))).collect();
            let surfaces = Some(Arc::new(Surfaces::new(shells, None)?));
            Ok(Anatomy { origin: Origin::Template(Some(fit)), surfaces, ..self.anatomy() })
        };
        Coregistration::new(&self.skin, digitised).map(moved).transpose()
    }
}

pub fn read_cortex(packed: &[u8]) -> Result<Cortex> {
    let mut sections = Sections::new(packed)?;
    let mut white = Mesh { vertices: vec![], triangles: vec![] };
    let mut inflated = vec![];
    let mut depth = vec![];
    let mut medial_wall = vec![];
    for _hemisphere in 0..2 {
        let first = white.vertices.len();
        white.triangles.extend(sections.triples()?.iter().map(|triangle| triangle.map(|vertex| first + vertex)));
        white.vertices.extend(sections.points()?);
        inflated.extend(sections.points()?);
        depth.extend(sections.next(|bytes| f64::from(i16::from_le_bytes(bytes)) / 1000.0)?);
        medial_wall.extend(sections.next(|[flag]| flag != 0)?);
    }
    Ok(Cortex::new(white, inflated, depth, medial_wall))
}

/// The outer surface of the cortex, which is only looked at.
pub struct Pial {
    pub mesh: Mesh,
    /// Positive in sulci.
    pub depth: Vec<f64>,
}

impl Pial {
    pub fn read(packed: &[u8]) -> Result<Self> {
        let mut sections = Sections::new(packed)?;
        let mut triangles = sections.triples()?;
        let vertices = sections.points()?;
        triangles.extend(triangles.clone().iter().map(|left| left.map(|vertex| vertex + vertices.len() / 2)));
        let depth = sections.next(|bytes| f64::from(i8::from_le_bytes(bytes)) / 10.0)?;
        Ok(Self { mesh: Mesh { vertices, triangles }, depth })
    }
}

/// A byte for each cell of a lattice along the head's axes.
pub struct Volume {
    corner: Vec3,
    pub step: f64,
    shape: [usize; 3],
    /// z runs fastest.
    cells: Vec<u8>,
}

impl Volume {
    fn read(sections: &mut Sections) -> Result<Self> {
        let place = sections.reals()?;
        let shape = sections.triples()?[0];
        Ok(Self {
            corner: Vec3::from_row_slice(&place[..3]) * MM,
            step: place[3] * MM,
            shape,
            cells: sections.next(u8::from_le_bytes)?,
        })
    }

    /// That of the nearest cell; 0 outside.
    pub fn at(&self, point: &Vec3) -> u8 {
        let cell = ((point - self.corner) / self.step).map(|value| value.round() as i64);
        super::space::flat_index(cell.into(), self.shape).map_or(0, |flat| self.cells[flat])
    }
}

/// The template's image, in 64 greys.
pub struct T1(pub Volume);

impl T1 {
    pub fn read(packed: &[u8]) -> Result<Self> {
        Volume::read(&mut Sections::new(packed)?).map(Self)
    }

    /// The nearest voxel's brightness, from 0 to 1; 0 outside.
    pub fn at(&self, point: &Vec3) -> f64 {
        f64::from(self.0.at(point)) / 63.0
    }
}

pub fn read_atlas(packed: &[u8]) -> Result<Atlas> {
    let mut sections = Sections::new(packed)?;
    Ok(Atlas { volume: Volume::read(&mut sections)?, vertices: sections.next(u8::from_le_bytes)? })
}
