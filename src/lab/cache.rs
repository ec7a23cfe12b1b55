//! Remembers the last few results of each stage, so that a change recomputes only what depends on it.

use std::any::Any;
use std::cell::RefCell;
use std::fmt::{self, Debug};
use std::hash::{DefaultHasher, Hash, Hasher};
use std::ops::Deref;
use std::sync::Arc;

use crate::core::error::Result;
use crate::lab::stopwatch::Stopwatch;

/// A cached value. It prints as the hash of what it was made from, so it can be part of a later stage's key.
pub struct Shared<T> {
    id: u64,
    value: Arc<T>,
}

impl<T> Shared<T> {
    /// `key` must tell this value from every other of its type.
    pub fn new(key: impl Debug, value: T) -> Self {
        Self { id: fingerprint(&key), value: Arc::new(value) }
    }

    /// As [`Self::new`], for a value that has other owners.
    pub fn adopt(key: impl Debug, value: Arc<T>) -> Self {
        Self { id: fingerprint(&key), value }
    }

    pub fn id(&self) -> u64 {
        self.id
    }

    /// The value without its key, as the core takes it.
    pub fn plain(&self) -> Arc<T> {
        Arc::clone(&self.value)
    }
}

impl<T> Clone for Shared<T> {
    fn clone(&self) -> Self {
        Self { id: self.id, value: Arc::clone(&self.value) }
    }
}

impl<T> Deref for Shared<T> {
    type Target = T;

    fn deref(&self) -> &T {
        &self.value
    }
}

impl<T> Debug for Shared<T> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "#{:x}", self.id)
    }
}

pub fn fingerprint(key: &dyn Debug) -> u64 {
    let mut hasher = DefaultHasher::new();
    format!("{key:?}").hash(&mut hasher);
    hasher.finish()
}

/// A stage's name, and how many of its results are kept.
#[derive(Clone, Copy)]
pub struct Shelf(pub &'static str, pub usize);

struct Entry {
    shelf: &'static str,
    id: u64,
    /// An `Arc` of the value, which need not be `Send`.
    value: Box<dyn Any>,
}

#[derive(Default)]
pub struct Cache {
    /// In order of use, the newest last.
    entries: RefCell<Vec<Entry>>,
    /// Making a value is a stage, with its shelf's name.
    pub stopwatch: Stopwatch,
}

impl Cache {
    pub fn get<T: 'static>(
        &self,
        shelf: Shelf,
        key: impl Debug,
        make: impl FnOnce() -> Result<T>,
    ) -> Result<Shared<T>> {
        let id = fingerprint(&(shelf.0, &key as &dyn Debug));
        match self.find(id) {
            Some(found) => Ok(found),
            None => {
                let _timed = self.stopwatch.stage(shelf.0);
                Ok(self.keep(shelf, id, make()?))
            }
        }
    }

    /// As [`Self::get`]; `make` is not polled if the value is known.
    pub async fn get_async<T: 'static>(
        &self,
        shelf: Shelf,
        key: impl Debug,
        make: impl Future<Output = Result<T>>,
    ) -> Result<Shared<T>> {
        let id = fingerprint(&(shelf.0, &key as &dyn Debug));
        match self.find(id) {
            Some(found) => Ok(found),
            None => {
                let _timed = self.stopwatch.stage(shelf.0);
                Ok(self.keep(shelf, id, make.await?))
            }
        }
    }

    /// The value under `key`, if it is still kept.
    pub fn known<T: 'static>(&self, shelf: Shelf, key: impl Debug) -> Option<Shared<T>> {
        self.find(fingerprint(&(shelf.0, &key as &dyn Debug)))
    }

    fn find<T: 'static>(&self, id: u64) -> Option<Shared<T>> {
        let mut entries = self.entries.borrow_mut();
        let at = entries.iter().position(|entry| entry.id == id)?;
        entries[at..].rotate_left(1);
        Some(Shared { id, value: Arc::clone(entries.last()?.value.downcast_ref()?) })
    }

    fn keep<T: 'static>(&self, shelf: Shelf, id: u64, value: T) -> Shared<T> {
        let value = Arc::new(value);
        self.push(shelf, id, Box::new(value.clone()));
        Shared { id, value }
    }

    fn push(&self, Shelf(shelf, capacity): Shelf, id: u64, value: Box<dyn Any>) {
        let mut entries = self.entries.borrow_mut();
        entries.push(Entry { shelf, id, value });
        if entries.iter().filter(|entry| entry.shelf == shelf).count() > capacity
            && let Some(oldest) = entries.iter().position(|entry| entry.shelf == shelf)
        {
            entries.remove(oldest);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_least_recently_used_result_goes_first() {
        let (cache, made) = (Cache::default(), RefCell::new(vec![]));
        for key in [1, 2, 1, 3, 1, 2] {
            let make = || {
                made.borrow_mut().push(key);
                Ok(key * 10)
            };
            assert_eq!(*cache.get(Shelf("tens", 2), key, make).unwrap(), key * 10);
        }
        assert_eq!(*made.borrow(), [1, 2, 3, 2]);
    }
}
