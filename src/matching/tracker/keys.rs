//! The keys that are remembered. One that is not here has a word that is as good as empty.

use super::NEVER;
use super::track::Track;
use crate::error::{Error, Result};
use crate::limits;
use crate::model::Time;
use hashbrown::{DefaultHashBuilder, HashTable};
use std::hash::BuildHasher;
use std::ops::{Index, IndexMut};
use std::sync::Arc;

/// An index into [`Keys`]. That of a forgotten key is used again.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct KeyId(u32);

#[derive(Clone, Debug)]
pub(super) struct Key {
    /// `None` for the one word of a log without keys.
    pub name: Option<Arc<str>>,
    /// The time of its last event, or the start.
    pub previous: Time,
    /// When its entry among the tracker's alarms is due, in half ticks.
    pub alarm: i64,
    /// Its trials, if it has any.
    pub track: Option<Box<Track>>,
    is_used: bool,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Keys {
    keys: Vec<Key>,
    free: Vec<KeyId>,
    by_name: HashTable<KeyId>,
    hasher: DefaultHashBuilder,
    nameless: Option<KeyId>,
    name_bytes: usize,
}

impl Keys {
    pub fn len(&self) -> usize {
        self.keys.len() - self.free.len()
    }

    pub fn ids(&self) -> impl Iterator<Item = KeyId> {
        let all = (0..self.keys.len() as u32).map(KeyId);
        all.filter(|&id| self[id].is_used)
    }

    /// The alarms that are set.
    pub fn alarms(&self) -> impl Iterator<Item = (i64, KeyId)> {
        let alarms = self.ids().map(|id| (self[id].alarm, id));
        alarms.filter(|&(alarm, _)| alarm != NEVER)
    }

    #[inline]
    pub fn find(&self, name: Option<&str>) -> Option<KeyId> {
        if name.is_none() {
            return self.nameless;
        }
        let is_it = |&id: &KeyId| self[id].name.as_deref() == name;
        let found = self.by_name.find(self.hasher.hash_one(name), is_it);
        found.copied()
    }

    /// Adds a key that [`Keys::find`] does not find.
    pub fn add(&mut self, name: Option<&str>, start: Time) -> Result<KeyId> {
        self.name_bytes += name.map_or(0, str::len);
        check_remembered(self.len() + 1, self.name_bytes)?;
        let key = Key {
            name: name.map(Arc::from),
            previous: start,
            alarm: NEVER,
            track: None,
            is_used: true,
        };
        let id = self.free.pop().unwrap_or(KeyId(self.keys.len() as u32));
        match self.keys.get_mut(id.0 as usize) {
            Some(free) => *free = key,
            None => self.keys.push(key),
        }
        if name.is_none() {
            self.nameless = Some(id);
        } else {
            let hash = |name: Option<&str>| self.hasher.hash_one(name);
            let rehash = |id: &KeyId| hash(self.keys[id.0 as usize].name.as_deref());
            self.by_name.insert_unique(hash(name), id, rehash);
        }
        Ok(id)
    }

    /// Forgets a key that has a name and no track.
    pub fn remove(&mut self, id: KeyId) {
        let key = &mut self[id];
        (key.is_used, key.alarm) = (false, NEVER);
        let name = key.name.take();
        let hash = self.hasher.hash_one(name.as_deref());
        if let Ok(entry) = self.by_name.find_entry(hash, |&other| other == id) {
            entry.remove();
        }
        self.name_bytes -= name.map_or(0, |name| name.len());
        self.free.push(id);
    }
}

/// Refuses to remember so many keys, whose names take so many bytes, if that is past a limit.
pub(crate) fn check_remembered(keys: usize, bytes: usize) -> Result<()> {
    let excess = if keys > limits::REMEMBERED_KEYS {
        format!("more than {} keys", limits::REMEMBERED_KEYS)
    } else if bytes > limits::KEY_BYTES {
        format!("more than {} MiB of keys", limits::KEY_BYTES >> 20)
    } else {
        return Ok(());
    };
    Err(Error::limit(format!(
        "{excess} would have to be remembered at once: split the log, or choose a key with fewer values"
    )))
}

impl Index<KeyId> for Keys {
    type Output = Key;

    fn index(&self, id: KeyId) -> &Key {
        &self.keys[id.0 as usize]
    }
}

impl IndexMut<KeyId> for Keys {
    fn index_mut(&mut self, id: KeyId) -> &mut Key {
        &mut self.keys[id.0 as usize]
    }
}
