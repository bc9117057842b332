//! Whether two patterns accept the same segments.

use super::record::{self, Side};
use super::sample::Sample;
use crate::analysis::Budget;
use crate::analysis::zones::{Found, Wanted, difference};
use crate::error::{Error, Result};
use crate::model::{Automaton, Machine};
use serde::{Deserialize, Serialize};

/// The work that the products allow a comparison. It takes about a second at most.
pub const COMPARISON_BUDGET: u64 = 200_000_000;

/// A segment that only one of two patterns accepts.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Difference {
    pub sample: Sample,
    pub accepted_by: Side,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Comparison {
    /// A difference with as few events as possible.
    pub witness: Option<Difference>,
    /// Without a witness: the patterns agree on all segments of up to so many events, or on all
    /// segments if this is `None`.
    pub up_to_events: Option<usize>,
}

impl Comparison {
    /// The answer as JSON and the APIs give it.
    pub fn record(self) -> record::Comparison {
        let witness = self.witness.map(
            |Difference {
                 sample,
                 accepted_by,
             }| record::Witness {
                events: sample.events,
                end: sample.end,
                accepted_by,
            },
        );
        record::Comparison {
            witness,
            up_to_events: self.up_to_events,
        }
    }

    /// The answer in a few words, such as `the same up to 7 events`.
    pub fn verdict(&self) -> String {
        match (&self.witness, self.up_to_events) {
            (
                Some(Difference {
                    sample,
                    accepted_by,
                }),
                _,
            ) => {
                let side = match accepted_by {
                    Side::First => "first",
                    Side::Second => "second",
                };
                format!("only the {side} accepts {sample}")
            }
            (None, None) => "the same".to_owned(),
            (None, Some(1)) => "the same up to 1 event".to_owned(),
            (None, Some(events)) => format!("the same up to {events} events"),
        }
    }
}

/// Compares the segments from 0 to an end, with events strictly between the two and ties allowed.
pub fn compare(first: &Automaton, second: &Automaton, budget: &mut Budget) -> Result<Comparison> {
    let (witness, up_to_events) = match search(first, second, Wanted::EitherOnly, budget)? {
        Found::Word { witness, by_first } => {
            let accepted_by = if by_first { Side::First } else { Side::Second };
            (
                Some(Difference {
                    sample: witness.into(),
                    accepted_by,
                }),
                None,
            )
        }
        Found::Nothing => (None, None),
        Found::NothingShorterThan(0) => {
            return Err(Error::limit(
                "the patterns are too large to compare within the work budget",
            ));
        }
        Found::NothingShorterThan(events) => (None, Some(events - 1)),
    };
    Ok(Comparison {
        witness,
        up_to_events,
    })
}

pub(super) fn search(
    first: &Automaton,
    second: &Automaton,
    wanted: Wanted,
    budget: &mut Budget,
) -> Result<Found> {
    let first = Machine::knowing(first, &second.alphabet())?;
    let second = Machine::knowing(second, &first.alphabet)?;
    // The search need not end on a nondeterministic machine, even if that is compared with itself.
    if first == second {
        return Ok(Found::Nothing);
    }
    Ok(difference([&first, &second], wanted, budget))
}
