//! The files around the one that is being read. Many formats keep one recording in several.

use std::cell::RefCell;
use std::path::PathBuf;

use super::NamedFile;
use crate::core::error::{Error, Result};
use crate::core::notes::Notes;

/// A path's folders and its last part, whichever system wrote it.
fn parts_of(path: &str) -> Vec<&str> {
    path.split(['/', '\\']).filter(|part| !part.is_empty()).collect()
}

pub fn last_part(path: &str) -> &str {
    parts_of(path).pop().unwrap_or_default()
}

/// The name without its folders and extension, and that extension in lower case. A `.gz` is passed over.
pub fn stem_and_extension(path: &str) -> (&str, String) {
    let name = last_part(path);
    let name = name.strip_suffix(".gz").unwrap_or(name);
    name.rsplit_once('.').map_or((name, String::new()), |(stem, extension)| (stem, extension.to_lowercase()))
}

enum Place {
    Given(usize),
    OnDisk(PathBuf),
}

pub struct Sibling {
    /// Without its folders.
    pub name: String,
    place: Place,
}

/// Looks among the files that were given with `file`, and then in its folder if it is on disk.
pub struct Siblings<'a> {
    pub file: &'a NamedFile,
    given: &'a [NamedFile],
    taken: RefCell<Vec<usize>>,
    read_from_disk: RefCell<Vec<PathBuf>>,
}

impl<'a> Siblings<'a> {
    pub fn new(file: &'a NamedFile, given: &'a [NamedFile]) -> Self {
        Self { file, given, taken: RefCell::default(), read_from_disk: RefCell::default() }
    }

    /// Which of the given files have been opened.
    pub fn taken(self) -> Vec<usize> {
        self.taken.into_inner()
    }

    /// Where the file is on disk, and each other that has been opened for it.
    pub fn paths(&self) -> Vec<PathBuf> {
        let given = self.taken.borrow().iter().filter_map(|&at| self.given[at].path.clone()).collect();
        [Vec::from_iter(self.file.path.clone()), given, self.read_from_disk.borrow().clone()].concat()
    }

    /// The others in the folder that is `up` levels above its own.
    pub fn list(&self, up: usize) -> Vec<Sibling> {
        let own_path = parts_of(&self.file.name);
        // Files that are picked one by one have no folders, so they all count as being in every one.
        let folder = &own_path[..own_path.len().saturating_sub(1 + up)];
        let is_there = |file: &NamedFile| {
            let theirs = parts_of(&file.name);
            theirs != own_path && theirs.split_last().is_some_and(|(_, theirs)| theirs == folder || theirs.is_empty())
        };
        let given = self.given.iter().enumerate().filter(|(_, file)| is_there(file));
        let given = given.map(|(at, file)| Sibling { name: last_part(&file.name).into(), place: Place::Given(at) });
        let listing = self.file.path.as_ref().and_then(|path| path.ancestors().nth(1 + up)?.read_dir().ok());
        let mut on_disk: Vec<PathBuf> = listing.into_iter().flatten().flatten().map(|entry| entry.path()).collect();
        on_disk.sort();
        let on_disk = on_disk
            .into_iter()
            .filter(|path| Some(path) != self.file.path.as_ref())
            .map(|path| Sibling { name: last_part(&path.to_string_lossy()).into(), place: Place::OnDisk(path) });
        given.chain(on_disk).collect()
    }

    pub fn open(&self, neighbour: &Sibling) -> Result<NamedFile> {
        match &neighbour.place {
            Place::OnDisk(path) => {
                self.read_from_disk.borrow_mut().push(path.clone());
                Ok(NamedFile { name: neighbour.name.clone(), ..NamedFile::at(path)? })
            }
            &Place::Given(at) => {
                self.taken.borrow_mut().push(at);
                Ok(self.given[at].clone())
            }
        }
    }

    /// Counts the files on disk whose names pass `is_part` among its [`Self::paths`], though they are not read.
    pub fn claim(&self, is_part: impl Fn(&str) -> bool) {
        for sibling in self.list(0) {
            if let (true, Place::OnDisk(path)) = (is_part(&sibling.name), sibling.place) {
                self.read_from_disk.borrow_mut().push(path);
            }
        }
    }

    /// A file in the same folder. A header cannot lead anywhere else: the folders in `name` are not followed.
    pub fn find(&self, name: &str) -> Result<Option<NamedFile>> {
        let name = last_part(name);
        let all = self.list(0);
        let exact = all.iter().find(|other| other.name == name);
        let found = exact.or_else(|| all.iter().find(|other| other.name.eq_ignore_ascii_case(name)));
        found.map(|found| self.open(found)).transpose()
    }

    /// The file of its own name with another extension.
    pub fn namesake(&self, extension: &str) -> Result<Option<NamedFile>> {
        self.find(&format!("{}.{extension}", stem_and_extension(&self.file.name).0))
    }

    /// The file that a header names, or else a namesake, with a note: renaming files leaves the old names in them.
    pub fn named_in_header(&self, name: &str, notes: &mut Notes) -> Result<Option<NamedFile>> {
        if let Some(file) = self.find(name)? {
            return Ok(Some(file));
        }
        let found = self.namesake(&stem_and_extension(name).1)?;
        notes.extend(found.iter().map(|file| {
            format!("The header names {}, which is not there, so {} is read.", last_part(name), last_part(&file.name))
        }));
        Ok(found)
    }
}

pub fn samples_missing(name: &str) -> Error {
    Error::data(format!("The samples are in {}, which is not there. Open the two files together.", last_part(name)))
}
