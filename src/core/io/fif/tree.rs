//! Finds every tag and nests them in their blocks, without reading their values.

use std::collections::HashSet;
use std::sync::Arc;

use super::codes::{block, encoding, kind};
use super::damage::damaged;
use super::tag::{Tag, Words};
use crate::core::error::Result;
use crate::core::io::Bytes;
use crate::core::io::bytes::cut_short;

const HEADER: u64 = 16;
const MOST_TAGS: usize = 2_000_000;
const DEEPEST: usize = 32;

#[derive(Default)]
pub struct Block {
    pub kind: i32,
    pub tags: Vec<Tag>,
    pub children: Vec<Block>,
}

impl Block {
    /// The blocks of a kind at any depth below this one.
    pub fn find_all(&self, kind: i32) -> Vec<&Block> {
        self.children
            .iter()
            .flat_map(|child| if child.kind == kind { vec![child] } else { child.find_all(kind) })
            .collect()
    }

    pub fn find(&self, kind: i32) -> Option<&Block> {
        self.find_all(kind).first().copied()
    }

    pub fn tags(&self, kind: i32) -> impl Iterator<Item = &Tag> {
        self.tags.iter().filter(move |tag| tag.kind == kind)
    }

    pub fn tag(&self, kind: i32) -> Option<&Tag> {
        self.tags(kind).next()
    }

    pub fn require(&self, kind: i32, what: &str) -> Result<&Tag> {
        self.tag(kind).ok_or_else(|| damaged(format!("it lacks {what}")))
    }

    pub fn int(&self, kind: i32) -> Result<Option<i32>> {
        self.tag(kind).map(Tag::int).transpose()
    }
}

pub fn is_fif(file: &dyn Bytes) -> bool {
    let first = file.read(0, 8).and_then(|bytes| Words::<2>::new(&bytes));
    first.is_ok_and(|words| words.int(0) == kind::FILE_ID && words.int(1) == encoding::ID)
}

pub fn parse(file: &Arc<dyn Bytes>) -> Result<Block> {
    let mut open = vec![Block::default()];
    for tag in directory(file).map_or_else(|| walk(file), Ok)? {
        match tag.kind {
            kind::BLOCK_START if open.len() > DEEPEST => return Err(damaged("its blocks nest too deeply")),
            kind::BLOCK_START => open.push(Block { kind: tag.int()?, ..Block::default() }),
            kind::BLOCK_END => close(&mut open),
            _ => {
                if let Some(block) = open.last_mut() {
                    block.tags.push(tag);
                }
            }
        }
    }
    // Some writers leave the outermost block open; any other open block has lost data.
    if open.last().is_some_and(|last| last.kind == block::MEASUREMENT) {
        close(&mut open);
    }
    open.pop().filter(|_| open.is_empty()).ok_or_else(cut_short)
}

fn close(open: &mut Vec<Block>) {
    if let [.., parent, last] = &mut open[..] {
        parent.children.push(std::mem::take(last));
        open.pop();
    }
}

/// The tag whose header (or directory entry) is `words`, and which starts at `position`.
fn tag_at(file: &Arc<dyn Bytes>, words: &Words<4>, position: u64) -> Result<Tag> {
    let size = usize::try_from(words.int(2)).map_err(|_| damaged("a tag has a negative length"))?;
    if position + HEADER + size as u64 > file.size() {
        return Err(cut_short());
    }
    Ok(Tag { kind: words.int(0), encoding: words.int(1), offset: position + HEADER, size, file: Arc::clone(file) })
}

/// The tag at `position`, and its link to the next: 0 for the following byte, -1 for none.
fn read_header(file: &Arc<dyn Bytes>, position: u64) -> Result<(Tag, i32)> {
    let words = Words::new(&file.read(position, HEADER as usize)?)?;
    Ok((tag_at(file, &words, position)?, words.int(3)))
}

/// The file's own list of tags, if it has a sound one.
fn directory(file: &Arc<dyn Bytes>) -> Option<Vec<Tag>> {
    let (id, _) = read_header(file, 0).ok()?;
    let (pointer, _) =
        read_header(file, id.offset + id.size as u64).ok().filter(|(tag, _)| tag.kind == kind::DIRECTORY_POINTER)?;
    let (list, _) = read_header(file, u64::try_from(pointer.int().ok()?).ok()?).ok()?;
    let entries = Some(list).filter(|list| list.size / 16 <= MOST_TAGS)?.bytes().ok()?;
    let entries =
        entries.chunks_exact(16).filter_map(|entry| Words::<4>::new(entry).ok()).take_while(|words| words.int(0) != -1);
    let tags: Vec<Tag> =
        entries.map(|words| tag_at(file, &words, u64::try_from(words.int(3)).ok()?).ok()).collect::<Option<_>>()?;
    tags.first().is_some_and(|first| first.kind == kind::FILE_ID).then_some(tags)
}

fn walk(file: &Arc<dyn Bytes>) -> Result<Vec<Tag>> {
    let mut tags = vec![];
    let mut position = 0;
    let mut jumps = HashSet::new();
    while position != file.size() {
        let (tag, next) = read_header(file, position)?;
        position = if next > 0 { next as u64 } else { tag.offset + tag.size as u64 };
        tags.push(tag);
        if next < 0 {
            break;
        }
        if tags.len() > MOST_TAGS || (next > 0 && !jumps.insert(next)) {
            return Err(damaged("its tags never end"));
        }
    }
    Ok(tags)
}
