//! The line that each event came from.

const BLOCK: usize = 4096;

/// The lines of `BLOCK` events in a row, in the smallest form that holds them.
#[derive(Clone, Debug, PartialEq)]
enum Block {
    Even { first: usize, step: usize },
    Narrow(Vec<u32>),
    Wide(Vec<usize>),
}

/// Each event's line, in 4 bytes an event, and in next to none where events are evenly spaced.
#[derive(Clone, Debug, Default, PartialEq)]
pub(super) struct SourceLines {
    blocks: Vec<Block>,
    /// The lines that do not fill a block yet.
    rest: Vec<usize>,
}

impl SourceLines {
    /// The line, from 1, of the event at `index`. It is 0 if that line was not kept.
    pub fn line_of(&self, index: usize) -> usize {
        let within = index % BLOCK;
        match self.blocks.get(index / BLOCK) {
            Some(Block::Even { first, step }) => first + step * within,
            Some(Block::Narrow(lines)) => lines[within] as usize,
            Some(Block::Wide(lines)) => lines[within],
            None => *self
                .rest
                .get(index - self.blocks.len() * BLOCK)
                .unwrap_or(&0),
        }
    }

    #[inline]
    pub(super) fn push(&mut self, line: usize) {
        self.rest.push(line);
        if self.rest.len() == BLOCK {
            self.seal();
        }
    }

    /// Adds `count` events on consecutive lines.
    pub(super) fn extend(&mut self, first: usize, count: usize) {
        let mut lines = first..first + count;
        while !lines.is_empty() {
            let room = BLOCK - self.rest.len();
            let fitting = lines.start..lines.end.min(lines.start + room);
            lines.start = fitting.end;
            self.rest.extend(fitting);
            if self.rest.len() == BLOCK {
                self.seal();
            }
        }
    }

    pub(super) fn clear(&mut self) {
        self.blocks.clear();
        self.rest.clear();
    }

    fn seal(&mut self) {
        let (first, step) = (self.rest[0], self.rest[1].saturating_sub(self.rest[0]));
        // With no branch in it, this loop becomes vector code.
        let pairs = self.rest.iter().zip(&self.rest[1..]);
        let uneven = pairs.fold(0, |bits, (a, b)| bits | (b.wrapping_sub(*a) ^ step));
        self.blocks.push(if uneven == 0 {
            Block::Even { first, step }
        } else {
            let narrow = self.rest.iter().map(|&line| u32::try_from(line).ok());
            let narrow: Option<Vec<u32>> = narrow.collect();
            narrow.map_or_else(|| Block::Wide(self.rest.clone()), Block::Narrow)
        });
        self.rest.clear();
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn keeps_lines_of_any_size() {
        let base = usize::MAX / 2;
        let all: Vec<usize> = (0..3 * BLOCK + 7)
            .map(|index| base + index + usize::from(index > BLOCK + 9) * index / 3)
            .collect();
        let mut lines = SourceLines::default();
        all.iter().for_each(|&line| lines.extend(line, 1));
        assert!((0..all.len()).map(|index| lines.line_of(index)).eq(all));
    }
}
