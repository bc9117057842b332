//! The label that goes with each known rest of a line.

use super::{MARGIN, last_bytes, word_before};
use crate::model::NameId;

/// Longer keys, and keys past this count, are left to the general path.
pub(super) const KEY_BYTES: usize = 160;
const KEYS: usize = 16_384;
/// So many slots are tried for a key, which bounds the work however keys collide.
const PROBES: usize = 8;

#[derive(Clone, Copy, Debug, Default)]
struct Slot {
    /// The last 16 bytes of the key, with zeros before a shorter one.
    tail: [u64; 2],
    /// 0 in a free slot.
    length: u32,
    label: NameId,
    /// Where the key ends in `Keys::text`.
    end: usize,
}

/// A hash table whose usual lookup is two loads, a multiplication and no loop.
#[derive(Debug)]
pub(super) struct Keys {
    slots: Vec<Slot>,
    /// All the keys, after a margin.
    text: Vec<u8>,
    count: usize,
}

impl Keys {
    pub fn new() -> Keys {
        Keys {
            slots: vec![Slot::default(); 256],
            text: vec![0; MARGIN],
            count: 0,
        }
    }

    pub fn is_empty(&self) -> bool {
        self.count == 0
    }

    /// The label of the `length` bytes before `end`, which is at least `MARGIN` into `bytes`.
    #[inline(always)]
    pub fn get(&self, bytes: &[u8], end: usize, length: usize) -> Option<NameId> {
        let tail = tail(bytes, end, length)?;
        let home = home(tail, bytes, end, length)?;
        let slot = self.slots.get(home & (self.slots.len() - 1))?;
        if (slot.tail[0] ^ tail[0]) | (slot.tail[1] ^ tail[1]) == 0
            && slot.length as usize == length
            && (1..=16).contains(&length)
        {
            return Some(slot.label);
        }
        self.probe(home, bytes.get(end.checked_sub(length)?..end)?)
    }

    #[inline(never)]
    fn probe(&self, home: usize, key: &[u8]) -> Option<NameId> {
        let slots = (0..PROBES).map(|step| &self.slots[(home + step) & (self.slots.len() - 1)]);
        let mut used = slots.take_while(|slot| slot.length != 0);
        used.find(|slot| self.text[slot.end - slot.length as usize..slot.end] == *key)
            .map(|slot| slot.label)
    }

    pub fn insert(&mut self, key: &[u8], label: NameId) {
        if key.is_empty() || key.len() > KEY_BYTES || self.count == KEYS {
            return;
        }
        self.text.extend_from_slice(key);
        let (end, length) = (self.text.len(), key.len());
        match tail(&self.text, end, length) {
            Some(tail) if self.get(&self.text, end, length).is_none() => {
                self.count += 1;
                if self.count * 8 > self.slots.len() {
                    let larger = vec![Slot::default(); 2 * self.slots.len()];
                    for slot in std::mem::replace(&mut self.slots, larger) {
                        self.place(slot);
                    }
                }
                self.place(Slot {
                    tail,
                    length: length as u32,
                    label,
                    end,
                });
            }
            _ => self.text.truncate(end - length),
        }
    }

    fn place(&mut self, slot: Slot) {
        let mask = self.slots.len() - 1;
        if slot.length != 0
            && let Some(home) = home(slot.tail, &self.text, slot.end, slot.length as usize)
            && let Some(free) = (home..home + PROBES).find(|at| self.slots[at & mask].length == 0)
        {
            self.slots[free & mask] = slot;
        }
    }
}

#[inline(always)]
fn tail(bytes: &[u8], end: usize, length: usize) -> Option<[u64; 2]> {
    Some([
        word_before(bytes, end.wrapping_sub(8))? & last_bytes(length.saturating_sub(8)),
        word_before(bytes, end)? & last_bytes(length),
    ])
}

#[inline(always)]
fn home(tail: [u64; 2], bytes: &[u8], end: usize, length: usize) -> Option<usize> {
    const ODD: u64 = 0x9e37_79b9_7f4a_7c15;
    // A short key lies in the high bytes, from which a product would carry nothing down.
    let mut sum = tail[0].rotate_left(29) ^ tail[1].swap_bytes();
    if length > 16 {
        // Names that are padded to a width differ only at their start.
        sum ^= word_before(bytes, end.wrapping_sub(length - 8))?;
    }
    Some((sum.wrapping_mul(ODD) >> 46) as usize)
}
