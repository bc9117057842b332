//! The labels of short keys, each in the one slot that its hash names.

use crate::model::NameId;

/// The longest key, in words of eight bytes.
pub(super) const KEY_WORDS: usize = 4;
const SLOTS: usize = 1024;
/// So often a collision is answered with another hash. After that, the newer key takes the slot.
const RESEEDS: usize = 100;

#[derive(Clone, Copy, Debug, Default)]
struct Slot {
    /// The key, filled up with zeros.
    words: [u64; KEY_WORDS],
    /// 0 in a free slot.
    length: u32,
    label: NameId,
}

#[derive(Debug)]
pub(super) struct Cache {
    /// The bytes in the longest key so far.
    pub longest: usize,
    multiplier: u64,
    reseeds: usize,
    slots: [Slot; SLOTS],
}

impl Cache {
    pub fn new() -> Box<Cache> {
        Box::new(Cache {
            longest: 0,
            multiplier: 0x9e37_79b9_7f4a_7c15,
            reseeds: 0,
            slots: [Slot::default(); SLOTS],
        })
    }

    /// Words of zeros add nothing, so a short key has the same slot however many words are given.
    #[inline(always)]
    fn index(&self, words: &[u64]) -> usize {
        let sum = words
            .iter()
            .rfold(0, |sum: u64, word| sum.rotate_left(19) ^ word);
        (sum.wrapping_mul(self.multiplier) >> (64 - SLOTS.ilog2())) as usize
    }

    /// The label of the key of `length` bytes, which is not 0 and fits in `words`.
    #[inline(always)]
    pub fn get<const WORDS: usize>(&self, words: [u64; WORDS], length: usize) -> Option<NameId> {
        let slot = &self.slots[self.index(&words)];
        let same = slot.length == length as u32 && (0..WORDS).all(|at| slot.words[at] == words[at]);
        same.then_some(slot.label)
    }

    pub fn insert(&mut self, words: [u64; KEY_WORDS], length: usize, label: NameId) {
        if self.slots[self.index(&words)].length != 0 && self.reseeds < RESEEDS {
            self.reseeds += 1;
            self.multiplier = self.multiplier.wrapping_mul(0x5851_f42d_4c95_7f2d);
            self.slots.fill(Slot::default());
        }
        self.longest = self.longest.max(length);
        self.slots[self.index(&words)] = Slot {
            words,
            length: length as u32,
            label,
        };
    }
}
