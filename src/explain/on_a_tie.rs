//! Which events a segment holds when t or t' falls on a tie.
//!
//! With ordered ties the two times do not say that, because the segment may begin or end between any
//! two of the tied events. The pair (t, t') matches if any of those choices does.

use super::Inquiry;
use super::runs::{Past, Runs, can_hold};
use crate::error::Result;
use crate::model::{Interval, Time};
use std::cmp::Reverse;
use std::ops::{Range, RangeInclusive};

/// The choices for the events of a segment: its first event, and the one after its last.
pub(super) struct Choices {
    pub firsts: RangeInclusive<usize>,
    pub pasts: RangeInclusive<usize>,
}

impl Choices {
    /// Both times must lie from the start of the word to the end of the log.
    pub fn new(inquiry: &Inquiry<'_>, start: Time, end: Time) -> Choices {
        let (word, semantics) = (inquiry.word, inquiry.semantics);
        // Only the gaps from the first event at a time to the first after it can contain that time.
        let gaps_with = |time: Time, gap: &dyn Fn(usize) -> Interval| {
            let from = word.times().partition_point(|&other| other < time);
            let to = word.times().partition_point(|&other| other <= time);
            let mut gaps = (from..=to).filter(|&index| gap(index).contains(time));
            let first = gaps.next().unwrap_or(to);
            first..=gaps.next_back().unwrap_or(first)
        };
        Choices {
            firsts: gaps_with(start, &|index| semantics.start_gap(word, index)),
            pasts: gaps_with(end, &|index| semantics.end_gap(word, index)),
        }
    }
}

/// The events of a choice that matches or, if none does, of the one whose run comes nearest to
/// acceptance. It is `None` if t = t' and no choice holds an event.
pub(super) fn best_events(
    inquiry: &Inquiry<'_>,
    start: Time,
    end: Time,
) -> Result<Option<Range<usize>>> {
    let Choices { firsts, pasts } = Choices::new(inquiry, start, end);
    let (earliest, latest) = (*firsts.start(), *pasts.end());
    if start == end && earliest >= latest {
        return Ok(None);
    } else if earliest == *firsts.end() && latest == *pasts.start() {
        return Ok(Some(earliest..latest));
    }

    // As in the online algorithm, the runs of all choices go side by side. `next` is the event that
    // they read next, and the best run is the nearest to acceptance that has got furthest.
    let mut runs = Runs::new(inquiry);
    let mut best: Option<((usize, Reverse<usize>), Past)> = None;
    for next in earliest..=latest {
        let with_events = runs.set.len();
        if firsts.contains(&next) {
            runs.begin_more(Interval::point(start));
        }
        for (index, (from, past)) in runs.iter().enumerate() {
            let mut exits = inquiry.machine().exits[from.state].iter();
            if pasts.contains(&next)
                && (index < with_events || start < end)
                && exits.any(|exit| can_hold(from, &exit.guard, Interval::point(end)))
            {
                return Ok(Some(next - runs.path(past).len()..next));
            }
            let rank = (inquiry.remaining[from.state], Reverse(next));
            if index < with_events && best.is_none_or(|(best, _)| rank < best) {
                best = Some((rank, past));
            }
        }
        if next < latest && !runs.step(next)? {
            runs.clear();
        }
    }
    Ok(Some(match best {
        Some(((_, Reverse(next)), past)) => next - runs.path(past).len()..next.max(*pasts.start()),
        None => earliest..latest,
    }))
}
