//! A block of the log: those of its events that some requirements name, with their keys.

use crate::model::{Symbol, Time};

/// The most events of the log that one block stands for.
pub(super) const BLOCK: usize = 1024;

#[derive(Clone, Debug, Default)]
pub(super) struct Block {
    /// Their indexes in the batch's word.
    pub events: Sifted,
    /// The places in `events` of those that one requirement names, and what they are to its automata.
    pub places: Sifted,
    pub named: Vec<(Symbol, Time)>,
    keys: String,
    key_ends: Vec<usize>,
}

impl Block {
    /// Forgets the keys.
    pub fn clear_keys(&mut self) {
        self.keys.clear();
        self.key_ends.clear();
    }

    /// Gives the next event its key. Either all have one, or none.
    #[inline]
    pub fn push_key(&mut self, key: &str) {
        self.keys.push_str(key);
        self.key_ends.push(self.keys.len());
    }

    /// The key of the event at `place`.
    #[inline]
    pub fn key(&self, place: usize) -> Option<&str> {
        let end = *self.key_ends.get(place)?;
        let start = place
            .checked_sub(1)
            .map_or(0, |before| self.key_ends[before]);
        Some(&self.keys[start..end])
    }
}

/// Up to [`BLOCK`] numbers.
#[derive(Clone, Debug)]
pub(super) struct Sifted {
    numbers: Box<[usize; BLOCK]>,
    len: usize,
}

impl Default for Sifted {
    fn default() -> Self {
        Sifted {
            numbers: Box::new([0; BLOCK]),
            len: 0,
        }
    }
}

impl Sifted {
    /// Takes the `numbers` that come with `true`. It has no branch for a processor to guess wrongly.
    #[inline(never)]
    pub fn fill(&mut self, numbers: impl Iterator<Item = (usize, bool)>) {
        let room = &mut *self.numbers;
        self.len = numbers.fold(0, |len, (number, is_wanted)| {
            room[len % BLOCK] = number;
            len + usize::from(is_wanted)
        });
    }
}

impl std::ops::Deref for Sifted {
    type Target = [usize];

    #[inline]
    fn deref(&self) -> &[usize] {
        &self.numbers[..self.len]
    }
}
