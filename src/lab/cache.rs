//! Remembers the last few results of each stage, so that a change recomputes only what depends on it.

use std::any::Any;
use std::cell::RefCell;
use std::ops::Deref;
use std::sync::Arc;

use crate::core::error::Result;
use crate::lab::key::{Digest, Key, fingerprint};
use crate::lab::stopwatch::Stopwatch;

/// A cached value. As the input of a later stage, it stands for what it was made from.
pub struct Shared<T> {
    id: u64,
    value: Arc<T>,
}

impl<T> Shared<T> {
    /// `key` must tell this value from every other of its type.
    pub fn new(key: impl Key, value: T) -> Self {
        Self { id: fingerprint(&key), value: Arc::new(value) }
    }

    /// A value that is cheap enough to make each time.
    pub fn made<I: Key>(inputs: I, make: fn(I) -> T) -> Self {
        Self { id: fingerprint(&inputs), value: Arc::new(make(inputs)) }
    }

    /// As [`Self::new`], for a value that has other owners.
    pub fn adopt(key: impl Key, value: Arc<T>) -> Self {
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

impl<T> Key for Shared<T> {
    fn add_to(&self, digest: &mut Digest) {
        self.id.add_to(digest);
    }
}

/// A stage's name, and how many of its results are kept.
#[derive(Clone, Copy)]
pub struct Shelf(pub &'static str, pub usize);

impl Shelf {
    fn id_of(self, inputs: &dyn Key) -> u64 {
        fingerprint(&(self.0, inputs))
    }
}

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

impl Key for Cache {
    fn add_to(&self, _: &mut Digest) {}
}

impl Cache {
    /// `make` is a plain function, so the compiler refuses a closure that reads anything but `inputs`.
    pub fn get<I: Key, T: 'static>(&self, shelf: Shelf, inputs: I, make: fn(I) -> Result<T>) -> Result<Shared<T>> {
        let id = shelf.id_of(&inputs);
        match self.find(id) {
            Some(found) => Ok(found),
            None => {
                let _timed = self.stopwatch.stage(shelf.0);
                Ok(self.keep(shelf, id, make(inputs)?))
            }
        }
    }

    /// As [`Self::get`], for a stage that takes its time.
    pub async fn get_async<I: Key, T: 'static, Making: Future<Output = Result<T>>>(
        &self,
        shelf: Shelf,
        inputs: I,
        make: fn(I) -> Making,
    ) -> Result<Shared<T>> {
        let id = shelf.id_of(&inputs);
        match self.find(id) {
            Some(found) => Ok(found),
            None => {
                let _timed = self.stopwatch.stage(shelf.0);
                Ok(self.keep(shelf, id, make(inputs).await?))
            }
        }
    }

    /// The result for these inputs, if it is still kept.
    pub fn known<T: 'static>(&self, shelf: Shelf, inputs: impl Key) -> Option<Shared<T>> {
        self.find(shelf.id_of(&inputs))
    }

    /// Keeps what came from outside under its name, such as a file.
    #[cfg(target_arch = "wasm32")]
    pub fn put<T: 'static>(&self, shelf: Shelf, name: impl Key, value: T) -> Shared<T> {
        self.keep(shelf, shelf.id_of(&name), value)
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
    use crate::lab::key::Listener;

    #[test]
    fn the_least_recently_used_result_goes_first() {
        let (cache, made) = (Cache::default(), RefCell::new(vec![]));
        for key in [1u32, 2, 1, 3, 1, 2] {
            let tenfold = cache.get(Shelf("tens", 2), (key, Listener(&made)), |(key, Listener(made))| {
                made.borrow_mut().push(key);
                Ok(key * 10)
            });
            assert_eq!(*tenfold.unwrap(), key * 10);
        }
        assert_eq!(*made.borrow(), [1, 2, 3, 2]);
    }
}
