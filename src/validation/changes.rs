//! What a word gains and loses when one pattern takes the place of another.
//!
//! The matches of the two are compared start by start. Taking one zone from another leaves a few
//! zones again, so the pairs (t, t') that only one pattern matches are given exactly.

use crate::analysis::Budget;
use crate::error::Result;
use crate::matching::{Program, Search};
use crate::model::{Interval, Semantics, Word, Zone};
use serde::{Deserialize, Serialize};
use std::ops::Range;

/// The budget units for keeping one zone. They bound the size of the answer.
const KEPT_ZONE: usize = 1000;

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Changes {
    /// What only the new pattern matches, by start.
    pub gained: Vec<Zone>,
    /// What only the old one matches.
    pub lost: Vec<Zone>,
    /// If the budget ran out: the first gap that was not examined.
    pub stopped_at: Option<usize>,
}

/// The changes among the matches that start in these `gaps`. Gap i lies just before event i, and the
/// one after the last event has the word's length as its number.
pub fn changes(
    [new, old]: [&Program; 2],
    word: &Word,
    semantics: Semantics,
    gaps: Range<usize>,
    budget: &mut Budget,
) -> Result<Changes> {
    let mut sides = [new, old].map(|program| {
        (
            program,
            Search::with_semantics(program, word, None, semantics),
            Vec::new(),
        )
    });
    let mut found = Changes::default();
    for gap in gaps.start..gaps.end.min(word.len() + 1) {
        let mut work = 1;
        for (program, search, zones) in &mut sides {
            zones.clear();
            let until = word.times().get(gap).copied();
            program.close_eventless_cell(word.time_before(gap), until.or(semantics.end), zones);
            if until.is_some() {
                work += search.trial_at(gap, zones)?.read;
            }
        }
        let [(.., new), (.., old)] = &sides;
        let pairs = if new == old {
            new.len()
        } else {
            new.len().saturating_mul(old.len())
        };
        if budget.spend(work.saturating_add(pairs)).is_err() {
            found.stopped_at = Some(gap);
            break;
        } else if new != old {
            let (gained, lost) = (without(new, old), without(old, new));
            // If this is more than is left, the next gap finds that out.
            _ = budget.spend(KEPT_ZONE.saturating_mul(gained.len() + lost.len()));
            found.gained.extend(gained);
            found.lost.extend(lost);
        }
    }
    Ok(found)
}

/// The parts of `zones` that lie in none of the `others`.
fn without(zones: &[Zone], others: &[Zone]) -> Vec<Zone> {
    let mut all = Vec::new();
    for &zone in zones {
        let mut left = vec![zone];
        for other in others
            .iter()
            .filter(|other| !other.end().intersect(zone.end()).is_empty())
        {
            left = left
                .into_iter()
                .flat_map(|part| minus(part, other))
                .collect();
        }
        all.append(&mut left);
    }
    all
}

/// Cuts away what lies beyond each of the six bounds of `other` in turn, and returns those parts.
fn minus(zone: Zone, other: &Zone) -> Vec<Zone> {
    let ranges = |zone: &Zone| [zone.start(), zone.end(), zone.duration()];
    let narrowed = |zone: Zone, side: usize, range: Interval| {
        let mut ranges = ranges(&zone);
        ranges[side] = ranges[side].intersect(range);
        Zone::new(ranges[0], ranges[1], ranges[2])
    };
    let (mut rest, mut parts) = (zone, Vec::new());
    for (side, range) in ranges(other).into_iter().enumerate() {
        let below = Interval {
            low: i64::MIN,
            high: range.low - 1,
        };
        let above = range.upper().map(|_| Interval {
            low: range.high + 1,
            high: Interval::UNBOUNDED,
        });
        parts.extend(
            [below]
                .into_iter()
                .chain(above)
                .filter_map(|outside| narrowed(rest, side, outside)),
        );
        match narrowed(rest, side, range) {
            Some(inside) => rest = inside,
            None => return vec![zone],
        }
    }
    parts
}
