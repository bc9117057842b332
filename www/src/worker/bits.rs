//! A set of start positions, at a bit each.

use std::ops::Range;

#[derive(Clone, Debug, Default)]
pub struct Bits(Vec<u64>);

impl Bits {
    pub fn new(len: usize) -> Bits {
        Bits(vec![0; len.div_ceil(64)])
    }

    pub fn insert(&mut self, index: usize) {
        self.0[index / 64] |= 1 << (index % 64);
    }

    pub fn contains(&self, index: usize) -> bool {
        self.0
            .get(index / 64)
            .is_some_and(|word| word >> (index % 64) & 1 == 1)
    }

    /// The words that meet `range`, with the bits outside it cleared, and the index of each one's first bit.
    fn words(&self, range: Range<usize>) -> impl DoubleEndedIterator<Item = (usize, u64)> {
        let below = |count: usize| {
            if count >= 64 {
                u64::MAX
            } else {
                (1 << count) - 1
            }
        };
        (range.start / 64..range.end.div_ceil(64).min(self.0.len())).map(move |at| {
            (
                at * 64,
                self.0[at]
                    & below(range.end - at * 64)
                    & !below(range.start.saturating_sub(at * 64)),
            )
        })
    }

    pub fn count(&self, range: Range<usize>) -> usize {
        self.words(range)
            .map(|(_, word)| word.count_ones() as usize)
            .sum()
    }

    pub fn first(&self, range: Range<usize>) -> Option<usize> {
        self.words(range)
            .find(|&(_, word)| word != 0)
            .map(|(base, word)| base + word.trailing_zeros() as usize)
    }

    pub fn last(&self, range: Range<usize>) -> Option<usize> {
        self.words(range)
            .rfind(|&(_, word)| word != 0)
            .map(|(base, word)| base + word.ilog2() as usize)
    }
}

#[cfg(test)]
mod tests {
    use super::Bits;

    #[test]
    fn agrees_with_a_list() {
        let members = [0, 5, 63, 64, 130, 199];
        let mut bits = Bits::new(200);
        members.into_iter().for_each(|member| bits.insert(member));
        for range in (0..=200).flat_map(|from| (from..=260).map(move |to| from..to)) {
            let inside: Vec<usize> = members
                .into_iter()
                .filter(|member| range.contains(member))
                .collect();
            let found = (
                bits.count(range.clone()),
                bits.first(range.clone()),
                bits.last(range),
            );
            assert_eq!(
                found,
                (
                    inside.len(),
                    inside.first().copied(),
                    inside.last().copied()
                )
            );
        }
    }
}
