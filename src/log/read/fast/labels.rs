//! The labels that the general path has given to names.

use super::cache::Cache;
use super::cut::Span;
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
            .first_chunk()
            .filter(|_| (1..=16).contains(&length))
        else {
            return self.all.get(&text[from..to]).copied();
        };
        let both = u128::from_le_bytes(*bytes) & (u128::MAX >> (128 - 8 * length));
        let [low, high] = [both as u64, (both >> 64) as u64];
        self.cache.get([low, high], length).or_else(|| {
            let label = *self.all.get(&text[from..to])?;
            self.cache.insert([low, high, 0, 0], length, label);
            Some(label)
        })
    }
}
