//! Values as the bytes of tags.

use super::codes::{encoding, kind};
use super::tree::Block;
use crate::core::error::Result;
use crate::core::math::{Mat3, Vec3};

/// Tags, one after another.
#[derive(Default)]
pub struct Tags(pub Vec<u8>);

impl Tags {
    pub fn raw(&mut self, kind: i32, encoding: i32, value: &[u8]) {
        self.0.extend([kind, encoding, value.len() as i32, 0].iter().flat_map(|word| word.to_be_bytes()));
        self.0.extend(value);
    }

    pub fn ints(&mut self, kind: i32, values: &[i32]) {
        self.raw(kind, encoding::INT, &words(values));
    }

    pub fn floats(&mut self, kind: i32, values: impl IntoIterator<Item = f64>) {
        self.raw(kind, encoding::FLOAT, &reals(values));
    }

    pub fn matrix(&mut self, kind: i32, rows: usize, columns: usize, values: impl IntoIterator<Item = f64>) {
        self.raw(
            kind,
            encoding::MATRIX | encoding::FLOAT,
            &[reals(values), words(&[columns as i32, rows as i32, 2])].concat(),
        );
    }

    /// From the first of `frames` to the second: `linear · point + shift`.
    pub fn transform(&mut self, frames: [i32; 2], linear: &Mat3, shift: &Vec3) {
        let motion = |linear: &Mat3, shift: &Vec3| reals(linear.transpose().iter().chain(shift).copied());
        let back = linear.try_inverse().unwrap_or_default();
        let both = [words(&frames), motion(linear, shift), motion(&back, &(-back * shift))];
        self.raw(kind::TRANSFORM, encoding::TRANSFORM, &both.concat());
    }

    /// The tags that every file starts with.
    pub fn of_new_file() -> Self {
        let mut tags = Self::default();
        tags.id(kind::FILE_ID);
        tags.ints(kind::DIRECTORY_POINTER, &[-1]);
        tags
    }

    /// The bytes, with the tag that ends a file.
    pub fn finish(self) -> Vec<u8> {
        [self.0, words(&[kind::NOTHING, 0, 0, -1])].concat()
    }

    pub fn text(&mut self, kind: i32, text: &str) {
        // MNE-Python reads Latin-1, so UTF-8 is only for letters that that lacks.
        let latin1: Option<Vec<u8>> = text.chars().map(|letter| u8::try_from(letter).ok()).collect();
        self.raw(kind, encoding::TEXT, latin1.as_deref().unwrap_or(text.as_bytes()));
    }

    pub fn names(&mut self, kind: i32, names: &[String]) {
        self.text(kind, &names.iter().map(|name| name.replace(':', "{COLON}")).collect::<Vec<_>>().join(":"));
    }

    /// Format 1.4, with no machine and no time, so that the same input gives the same bytes.
    pub fn id(&mut self, kind: i32) {
        self.raw(kind, encoding::ID, &words(&[1 << 16 | 4, 0, 0, 0, i32::MAX]));
    }

    pub fn start(&mut self, block: i32) {
        self.ints(kind::BLOCK_START, &[block]);
    }

    pub fn end(&mut self, block: i32) {
        self.ints(kind::BLOCK_END, &[block]);
    }

    pub fn block(&mut self, block: i32, fill: impl FnOnce(&mut Self)) {
        self.start(block);
        fill(self);
        self.end(block);
    }

    /// Copies those of `source`'s tags and blocks whose kinds pass the two tests; the blocks whole.
    pub fn copy(&mut self, source: &Block, keep_tag: fn(i32) -> bool, keep_block: fn(i32) -> bool) -> Result<()> {
        for tag in source.tags.iter().filter(|tag| keep_tag(tag.kind)) {
            self.raw(tag.kind, tag.encoding, &tag.bytes()?);
        }
        for child in source.children.iter().filter(|child| keep_block(child.kind)) {
            self.start(child.kind);
            self.copy(child, |_| true, |_| true)?;
            self.end(child.kind);
        }
        Ok(())
    }
}

pub fn words(values: &[i32]) -> Vec<u8> {
    values.iter().flat_map(|value| value.to_be_bytes()).collect()
}

pub fn reals(values: impl IntoIterator<Item = f64>) -> Vec<u8> {
    values.into_iter().map(|value| (value as f32).to_be_bytes()).collect::<Vec<_>>().into_flattened()
}
