//! The labels that the general path has given to names.

use super::cache::Cache;
use crate::log::read::details::Span;
use crate::model::NameId;
use hashbrown::HashMap;

/// Longer names, and names past this count, are left to the general path.
const NAME_BYTES: usize = 256;
const NAMES: usize = 65_536;

#[derive(Debug)]
pub(super) struct Labels {
    all: HashMap<Vec<u8>, NameId>,
    /// Those of the names of up to 16 bytes that were asked for last.
    cache: Box<Cache>,
}

impl Labels {
    pub fn new() -> Labels {
        Labels {
            all: HashMap::new(),
            cache: Cache::new(),
        }
    }

    pub fn learn(&mut self, name: &str, label: NameId) {
        if name.len() <= NAME_BYTES
            && self.all.len() < NAMES
            && !self.all.contains_key(name.as_bytes())
        {
            self.all.insert(name.into(), label);
        }
    }

    /// The label of the name at these bytes of `text`.
    #[inline(always)]
    pub fn get(&mut self, text: &[u8], (from, to): Span) -> Option<NameId> {
        let length = to - from;
        let Some(bytes) = text[from..]
            .first_chunk::<16>()
            .filter(|_| (1..=16).contains(&length))
        else {
            return self.all.get(&text[from..to]).copied();
        };
        let halves = bytes.as_chunks::<8>().0;
        let word = |half: usize, kept: usize| {
            u64::from_le_bytes(halves[half]) & !u64::MAX.unbounded_shl(8 * kept as u32)
        };
        let words = [word(0, length), word(1, length.saturating_sub(8))];
        (self.cache.get(words, length)).or_else(|| self.fetch(&text[from..to], words))
    }

    /// Puts the label of a short name, which is these `words`, in the cache.
    #[cold]
    fn fetch(&mut self, name: &[u8], [low, high]: [u64; 2]) -> Option<NameId> {
        let label = *self.all.get(name)?;
        self.cache.insert([low, high, 0, 0], name.len(), label);
        Some(label)
    }
}
