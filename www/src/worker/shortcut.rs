//! The zones alone, from the engine's fastest matcher.
//!
//! The naive and Boyer-Moore algorithms take quadratic time on a pattern such as `_* z`. When they are
//! not done at once, this gives the answer first, and they follow with their trace.

use super::run::Setup;
use super::{Fault, Progress, SLICE_MS};
use tickmatch::internals::matching::{Auto, Order};
use tickmatch::internals::model::{Delays, Zone};

/// So many events are read between two looks at the clock.
const BLOCK: usize = 1024;

pub(super) struct Shortcut {
    matcher: Auto,
    next: usize,
    zones: Vec<Zone>,
}

impl Shortcut {
    pub fn new(setup: &Setup) -> Shortcut {
        let (options, ties) = (&setup.options, setup.semantics.ties);
        let skips = setup.pattern.skips(
            options.abstraction,
            Delays::of_any_word(ties),
            options.delta1,
        );
        Shortcut {
            matcher: Auto::new(setup.pattern.program(), skips.clone(), ties, Order::Any),
            next: 0,
            zones: Vec::new(),
        }
    }

    /// Works for a slice, and in the end gives the zones in order. It fails if there are more than `most`.
    pub fn advance(
        &mut self,
        setup: &Setup,
        most: usize,
        now: fn() -> f64,
    ) -> Result<Progress<Vec<Zone>>, Fault> {
        let (word, began) = (setup.word(), now());
        let mut keep = |found: &[Zone]| {
            if self.zones.len() + found.len() > most {
                return Err(Fault::Other("there are too many zones to keep".to_owned()));
            }
            self.zones.extend_from_slice(found);
            Ok(())
        };
        while self.next < word.len() {
            let block = self.next..word.len().min(self.next + BLOCK);
            self.next = block.end;
            self.matcher.feed_part(word, block, &mut keep)?;
            if now() - began > SLICE_MS {
                return Ok(Progress::Working(self.next as f64 / word.len() as f64));
            }
        }
        keep(
            self.matcher
                .finish(word.time_before(word.len()), setup.semantics.end),
        )?;
        Zone::sort_all(&mut self.zones);
        Ok(Progress::Done(std::mem::take(&mut self.zones)))
    }
}
