//! The keys that are remembered. One that is not here has a word that is as good as empty.

use super::track::Track;
use super::{NEVER, half_ticks};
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
    /// `None` for the one word of a log without keys, and for a place that is free.
    pub name: Option<Arc<str>>,
    /// The time of its last event, or the start.
    pub previous: Time,
    /// When its entry among the tracker's alarms is due, in half ticks.
    pub alarm: i64,
    /// Its trials, if it has any.
    pub track: Option<Box<Track>>,
}

impl Key {
    pub fn new(name: Option<Arc<str>>, start: Time) -> Key {
        Key {
            name,
            previous: start,
            alarm: NEVER,
            track: None,
        }
    }

    /// After this instant its next gap is as good as endless. `memory` is the tracker's.
    #[inline]
    pub fn forget_at(&self, memory: i64) -> i64 {
        match memory {
            NEVER => NEVER,
            _ => half_ticks(self.previous) + memory,
        }
    }
}

#[derive(Clone, Debug, Default)]
pub(super) struct Keys {
    keys: Vec<Key>,
    free: Vec<KeyId>,
    /// With each name's hash, so that growing it does not have to visit the names.
    by_name: HashTable<(u32, KeyId)>,
    hasher: DefaultHashBuilder,
    name_bytes: usize,
}

impl Keys {
    pub fn len(&self) -> usize {
        self.keys.len() - self.free.len()
    }

    pub fn ids(&self) -> impl Iterator<Item = KeyId> {
        let all = (0..self.keys.len() as u32).map(KeyId);
        all.filter(|&id| self[id].name.is_some())
    }

    /// The alarms that are set.
    pub fn alarms(&self) -> impl Iterator<Item = (i64, KeyId)> {
        let alarms = self.ids().map(|id| (self[id].alarm, id));
        alarms.filter(|&(alarm, _)| alarm != NEVER)
    }

    pub fn iter_mut(&mut self) -> impl Iterator<Item = &mut Key> {
        self.keys.iter_mut().filter(|key| key.name.is_some())
    }

    #[inline]
    pub fn find(&self, name: &str) -> Option<KeyId> {
        let is_it = |&(_, id): &(u32, KeyId)| self[id].name.as_deref() == Some(name);
        let hash = self.hash(name);
        let found = self
            .by_name
            .find(spread(hash), |entry| entry.0 == hash && is_it(entry));
        found.map(|&(_, id)| id)
    }

    #[inline]
    fn hash(&self, name: &str) -> u32 {
        self.hasher.hash_one(name) as u32
    }

    /// Adds a key that [`Keys::find`] does not find.
    pub fn add(&mut self, name: &str, start: Time) -> Result<KeyId> {
        self.name_bytes += name.len();
        check_remembered(self.len() + 1, self.name_bytes)?;
        let key = Key::new(Some(name.into()), start);
        let id = self.free.pop().unwrap_or(KeyId(self.keys.len() as u32));
        match self.keys.get_mut(id.0 as usize) {
            Some(free) => *free = key,
            None => self.keys.push(key),
        }
        let hash = self.hash(name);
        self.by_name
            .insert_unique(spread(hash), (hash, id), |entry| spread(entry.0));
        Ok(id)
    }

    /// Forgets a key that has no track.
    pub fn remove(&mut self, id: KeyId) {
        self[id].alarm = NEVER;
        let Some(name) = self[id].name.take() else {
            return;
        };
        if let Ok(entry) = self
            .by_name
            .find_entry(spread(self.hash(&name)), |entry| entry.1 == id)
        {
            entry.remove();
        }
        self.name_bytes -= name.len();
        self.free.push(id);
    }
}

/// The table takes bits from both ends of a hash.
#[inline]
fn spread(hash: u32) -> u64 {
    u64::from(hash) << 32 | u64::from(hash)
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
