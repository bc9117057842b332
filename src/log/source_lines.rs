//! The line that each event came from.

use serde::{Deserialize, Serialize};

const BLOCK: usize = 4096;

/// The lines of `BLOCK` events in a row.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
enum Block {
    Even { first: u32, step: u32 },
    Listed(Vec<u32>),
}

/// Each event's line, in 4 bytes an event, and in next to none where events are evenly spaced.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct SourceLines {
    blocks: Vec<Block>,
    /// The lines that do not fill a block yet.
    rest: Vec<u32>,
}

impl SourceLines {
    /// The line, from 1, of the event at `index`. It is 0 if that line was not kept.
    pub fn line_of(&self, index: usize) -> usize {
        let within = index % BLOCK;
        match self.blocks.get(index / BLOCK) {
            Some(&Block::Even { first, step }) => first as usize + step as usize * within,
            Some(Block::Listed(lines)) => lines[within] as usize,
            None => {
                let line = self.rest.get(index - self.blocks.len() * BLOCK);
                line.map_or(0, |&line| line as usize)
            }
        }
    }

    /// Adds `count` events on consecutive lines. A line past 32 bits is not kept.
    pub(super) fn extend(&mut self, first: usize, count: usize) {
        let mut lines = first..first + count;
        while !lines.is_empty() {
            let room = BLOCK - self.rest.len();
            let fitting = lines.start..lines.end.min(lines.start + room);
            lines.start = fitting.end;
            self.rest
                .extend(fitting.map(|line| u32::try_from(line).unwrap_or(0)));
            if self.rest.len() == BLOCK {
                self.seal();
            }
        }
    }

    fn seal(&mut self) {
        let (first, step) = (self.rest[0], self.rest[1].saturating_sub(self.rest[0]));
        let even = self
            .rest
            .windows(2)
            .all(|pair| pair[1].checked_sub(pair[0]) == Some(step));
        self.blocks.push(match even {
            true => Block::Even { first, step },
            false => Block::Listed(self.rest.clone()),
        });
        self.rest.clear();
    }
}
