//! What ends the trials that find nothing, and which of them came closest.
//!
//! Each trial is blamed on the one guard or missing edge that stopped its best run. The causes are
//! counted, and each gets a few concrete segments that miss it most narrowly. They are ranked by how near
//! their best run came to a match, since the commonest cause is usually a run that barely began.

use super::runs::{Runs, can_hold, clock_values, shortfall};
use super::{Inquiry, edge_name, explain, explain_events};
use crate::error::{Result, quote};
use crate::matching::{Configuration, Configurations};
use crate::model::{Bound, EdgeId, Guard, Interval, NameId, StateId, Ties, Time, Zone};
use crate::pattern::edge_label;
use serde::{Deserialize, Serialize};
use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::ops::Range;

/// The most configurations stepped in all, and in one trial.
const WORK: usize = 1_500_000;
const WORK_PER_TRIAL: usize = 20_000;
const CAUSES: usize = 5;
const EXAMPLES: usize = 3;

/// A segment that nearly matches.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct NearMiss {
    pub start: Time,
    pub end: Time,
    /// The indexes of its events, which the two times leave open on an ordered tie.
    pub events: Range<usize>,
    pub message: String,
}

/// A guard, or a missing edge, and the trials whose best run it stopped.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Cause {
    pub state: StateId,
    /// `None` for a missing edge.
    pub edge: Option<EdgeId>,
    pub summary: String,
    pub trials: usize,
    /// The closest first.
    pub closest: Vec<NearMiss>,
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct NearMisses {
    /// How many starts were tried, from the left, and how many were asked for.
    pub tried: usize,
    pub starts: usize,
    /// The trials that no edge of an initial state could begin.
    pub never_began: usize,
    /// The closest first.
    pub causes: Vec<Cause>,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Blame {
    Guard { edge: EdgeId },
    NoEdge { state: StateId, name: NameId },
    WordEnds { state: StateId },
}

/// The furthest that a trial got. A lower `rank` is nearer to a match.
#[derive(Clone)]
struct Stop<'a> {
    rank: (usize, bool, i64),
    blame: Blame,
    from: Configurations,
    guard: Option<&'a Guard>,
    /// When the edge was tried.
    now: Interval,
    /// The event that it was tried on; `None` for `$`.
    event: Option<usize>,
    /// The events that the run had read by then.
    read: Range<usize>,
}

/// The part of the word that a segment must lie in.
#[derive(Clone, Copy)]
struct Stretch {
    times: Interval,
    /// One past its last event.
    past: usize,
}

impl Stretch {
    fn whole(inquiry: &Inquiry<'_>) -> Stretch {
        Stretch {
            times: Interval::start_gap(inquiry.word.start(), None),
            past: inquiry.word.len(),
        }
    }

    /// The values of t' for a segment that ends just before the event at `index`.
    fn end_gap(self, inquiry: &Inquiry<'_>, index: usize) -> Interval {
        (inquiry.semantics.end_gap(inquiry.word, index)).intersect(self.times)
    }
}

/// The near misses of the whole word.
pub fn near_misses(inquiry: &Inquiry<'_>) -> Result<NearMisses> {
    near_misses_from(inquiry, 0..inquiry.word.len() + 1)
}

/// The near misses of the trials that begin at these events. The word's length stands for its last gap.
pub fn near_misses_from(inquiry: &Inquiry<'_>, firsts: Range<usize>) -> Result<NearMisses> {
    let firsts = firsts.start..firsts.end.min(inquiry.word.len() + 1);
    let mut result = NearMisses {
        starts: firsts.len(),
        ..NearMisses::default()
    };
    let mut found: BTreeMap<Blame, (usize, Vec<Stop<'_>>)> = BTreeMap::new();
    let (mut runs, mut work, whole) = (Runs::new(inquiry), 0, Stretch::whole(inquiry));
    while result.tried < result.starts && work < WORK {
        let first = firsts.start + result.tried;
        result.tried += 1;
        let Some(stop) = furthest_stop(inquiry, &mut runs, first, whole, &mut work)? else {
            continue;
        };
        match stop.blame {
            Blame::NoEdge { .. } if stop.event == Some(first) => result.never_began += 1,
            Blame::WordEnds { .. } if first == inquiry.word.len() => {}
            blame => {
                let (trials, closest) = found.entry(blame).or_default();
                *trials += 1;
                if !closest.iter().any(|known| known.now == stop.now) {
                    closest.insert(
                        closest.partition_point(|known| known.rank <= stop.rank),
                        stop,
                    );
                    closest.truncate(EXAMPLES);
                }
            }
        }
    }

    let mut found: Vec<_> = found.into_iter().collect();
    found.sort_by_key(|(blame, (trials, stops))| (stops[0].rank, Reverse(*trials), *blame));
    for (blame, (trials, stops)) in found.into_iter().take(CAUSES) {
        let automaton = inquiry.automaton;
        let name = |state: StateId| &automaton[state].name;
        let (state, edge, summary) = match blame {
            Blame::Guard { edge } => {
                let summary = format!(
                    "the guard of {} ({})",
                    edge_name(automaton, edge),
                    quote(&edge_label::write(&automaton[edge]))
                );
                (automaton[edge].source(), Some(edge), summary)
            }
            Blame::NoEdge { state, name: event } => (
                state,
                None,
                format!(
                    "{} has no edge for {}",
                    name(state),
                    quote(&inquiry.word.names()[event as usize])
                ),
            ),
            Blame::WordEnds { state } => (state, None, format!("the word ends in {}", name(state))),
        };
        let closest = stops
            .iter()
            .filter_map(|stop| near_miss(inquiry, stop, whole))
            .collect();
        result.causes.push(Cause {
            state,
            edge,
            summary,
            trials,
            closest,
        });
    }
    Ok(result)
}

/// The segment from `from` to `to`, or inside it, that comes nearest to matching, among the trials
/// that do not match there. It is `None` if none of them gets past its first event.
pub fn best_attempt(inquiry: &Inquiry<'_>, from: Time, to: Time) -> Result<Option<NearMiss>> {
    let events = inquiry.word.segment(from, to);
    let closed = |time: Time| Bound { time, closed: true };
    let stretch = Stretch {
        times: Interval::new(closed(from), Some(closed(to))),
        past: events.end,
    };
    let (mut runs, mut work) = (Runs::new(inquiry), 0);
    let mut best: Option<Stop<'_>> = None;
    // Of two that came equally near, the one that read more has more to show.
    let rank = |stop: &Stop<'_>| (stop.rank, Reverse(stop.read.len()));
    for first in events.start..=events.end {
        let stop = furthest_stop(inquiry, &mut runs, first, stretch, &mut work)?;
        let has_begun = |stop: &Stop<'_>| stop.guard.is_some() || !stop.read.is_empty();
        best = best
            .into_iter()
            .chain(stop.filter(has_begun))
            .min_by_key(rank);
        if work > WORK {
            break;
        }
    }
    Ok(best.and_then(|stop| near_miss(inquiry, &stop, stretch)))
}

/// Where the best run of the trial at `first` stopped. It is `None` if the trial matches or cannot start.
fn furthest_stop<'a>(
    inquiry: &'a Inquiry<'a>,
    runs: &mut Runs<'a>,
    first: usize,
    stretch: Stretch,
    work: &mut usize,
) -> Result<Option<Stop<'a>>> {
    let (word, machine) = (inquiry.word, inquiry.machine());
    let mut best: Option<Stop<'a>> = None;
    let mut offer = |rank, blame, from: Configuration<'_>, guard, now, event, read| {
        if best.as_ref().is_none_or(|best| rank < best.rank) {
            let mut copy = inquiry.program.no_configurations();
            copy.insert(from);
            best = Some(Stop {
                rank,
                blame,
                from: copy,
                guard,
                now,
                event,
                read,
            });
        }
    };
    runs.begin(
        inquiry
            .semantics
            .start_gap(word, first)
            .intersect(stretch.times),
    );
    let limit = *work + WORK_PER_TRIAL;
    for event in first..=stretch.past {
        *work += 1 + runs.set.len();
        let time = word.times()[..stretch.past].get(event).copied();
        let end = stretch.end_gap(inquiry, event);
        let duration = durations(&(first..event));
        for from in runs.set.iter() {
            for exit in machine.exits[from.state]
                .iter()
                .filter(|_| Zone::new(from.start, end, duration).is_some())
            {
                match exit.edge {
                    Some(edge) if from.solve(&exit.guard, end, duration).is_none() => {
                        offer(
                            (1, false, shortfall(from, &exit.guard, end)),
                            Blame::Guard { edge },
                            from,
                            Some(&exit.guard),
                            end,
                            None,
                            first..event,
                        );
                    }
                    _ => return Ok(None),
                }
            }
            let Some(now) = time.map(Interval::point) else {
                offer(
                    (inquiry.remaining[from.state], true, 0),
                    Blame::WordEnds { state: from.state },
                    from,
                    None,
                    end,
                    None,
                    first..event,
                );
                continue;
            };
            let mut readers = machine.transitions[from.state]
                .iter()
                .filter(|transition| transition.reads(inquiry.symbol(event)))
                .peekable();
            if readers.peek().is_none() {
                let blame = Blame::NoEdge {
                    state: from.state,
                    name: word.labels()[event],
                };
                offer(
                    (inquiry.remaining[from.state], true, 0),
                    blame,
                    from,
                    None,
                    now,
                    Some(event),
                    first..event,
                );
            }
            for transition in readers.filter(|transition| !can_hold(from, &transition.guard, now)) {
                let rank = (
                    inquiry.remaining[transition.to].saturating_add(1),
                    false,
                    shortfall(from, &transition.guard, now),
                );
                offer(
                    rank,
                    Blame::Guard {
                        edge: transition.edge,
                    },
                    from,
                    Some(&transition.guard),
                    now,
                    Some(event),
                    first..event,
                );
            }
        }
        if time.is_none() || !runs.step(event)? {
            break;
        } else if *work > limit {
            return Ok(None);
        }
    }
    Ok(best)
}

/// A concrete segment on which the stop happens as narrowly as it can.
fn near_miss(inquiry: &Inquiry<'_>, stop: &Stop<'_>, stretch: Stretch) -> Option<NearMiss> {
    let from = stop.from.iter().next()?;
    let events = stop.read.start..stop.read.end + usize::from(stop.event.is_some());
    let mut zone = Zone::new(from.start, stop.now, durations(&events))?;
    for &(clock, range) in stop.guard.into_iter().flatten() {
        let values = if from.reset(clock).is_some() {
            clock_values(from, clock, zone.end())
        } else {
            zone.duration()
        };
        let wanted = nearest_part(values, range);
        zone = match from.reset(clock) {
            Some(reset) => Zone::new(
                zone.start(),
                zone.end().intersect(Interval::point(reset).plus(wanted)),
                zone.duration(),
            ),
            None => Zone::new(zone.start(), zone.end(), wanted),
        }
        .unwrap_or(zone);
    }
    let start = zone.start().roundest()?;
    let ends = match stop.event {
        // The segment ends in the first gap after the event that has room for an end.
        Some(event) => (event + 1..=stretch.past)
            .map(|next| stretch.end_gap(inquiry, next))
            .find(|gap| !gap.is_empty())?,
        None => Zone::new(Interval::point(start), zone.end(), zone.duration())?.end(),
    };
    let end = ends.roundest()?;
    let explanation = match inquiry.semantics.ties {
        Ties::Together => explain(inquiry, start, end).ok()?,
        Ties::Ordered => explain_events(inquiry, start, end, events).ok()?,
    };
    Some(NearMiss {
        start,
        end,
        events: explanation.events,
        message: explanation.missed_turn.or(explanation.failure)?.message,
    })
}

/// The values that t' − t may have for a segment with these events.
fn durations(events: &Range<usize>) -> Interval {
    if events.is_empty() {
        Interval::POSITIVE
    } else {
        Interval::NON_NEGATIVE
    }
}

/// The part of `values` in `range` or, if there is none, the end of `values` that is nearest to it.
fn nearest_part(values: Interval, range: Interval) -> Interval {
    let common = values.intersect(range);
    // An open end has no nearest value, so a sliver next to it stands in.
    let sliver = |end: i64| {
        if end & 1 == 0 {
            0
        } else {
            (values.high.saturating_sub(values.low) / 20).min(Time::TICKS_PER_UNIT)
        }
    };
    if !common.is_empty() {
        common
    } else if values.high < range.low {
        Interval {
            low: values.high - sliver(values.high),
            high: values.high,
        }
    } else {
        Interval {
            low: values.low,
            high: values.low + sliver(values.low),
        }
    }
}
