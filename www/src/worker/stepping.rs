//! One step of an algorithm. Only the trials that are alive there are played again.

use super::Fault;
use super::plane::Reveal;
use super::run::{REACH_BLOCK, Run};
use super::words::{Tick, tick};
use serde::{Deserialize, Serialize};
use tickmatch::internals::explain::Frame;
use tickmatch::internals::matching::{Ending, Trial};
use tickmatch::internals::model::Time;

/// How many events are shown on each side of the present one.
const AROUND: usize = 7;
/// The most events that are read again for one step of the online algorithm.
const ONLINE_WORK: usize = 2_000_000;
const SHOWN_ZONES: usize = 4;
const NEVER: Time = Time::from_ticks(i64::MAX);
const ALWAYS: Time = Time::from_ticks(i64::MIN);

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub enum Algorithm {
    Naive,
    Online,
    #[default]
    BoyerMoore,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Cursor {
    pub algorithm: Algorithm,
    /// How far through the word, in the algorithm's own direction: the starts or the events behind
    /// it. Past the last it has finished. A skipped start stands for the next that is tried.
    pub position: usize,
    /// Within a trial: 0 to begin, then a step for each event, then the skip.
    pub offset: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Phase {
    Begin(Trial),
    /// The trial reads this event.
    Read(Trial, usize),
    Skip(Trial),
    /// The online algorithm gets this event.
    Arrive(usize),
    /// The online algorithm meets the end of the word.
    Close,
    Finished,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct StepView {
    pub cursor: Cursor,
    pub phase: Phase,
    pub frame: Frame,
    /// Whether older trials of the online algorithm were left out.
    pub abridged: bool,
    /// How many zones this step finds, and how many there are so far.
    pub new_zones: usize,
    pub zones: usize,
    pub events: Vec<Tick>,
    /// Back a trial, back a step, forward a step, forward a trial.
    pub moves: [Option<Cursor>; 4],
}

/// The step at `cursor`, and the zones that have been found by then; `None` is all of them.
pub(super) fn step(run: &Run, cursor: Cursor) -> Result<(StepView, Option<Reveal>), Fault> {
    let (word, len) = (run.word(), run.word().len());
    let mut view = if cursor.algorithm == Algorithm::Online {
        online(run, cursor)?
    } else {
        offline(run, cursor)?
    };
    let time = |event: usize| word.times().get(event).copied();
    let trial_reveal = |first: usize, next: usize| Reveal {
        all_from: word.times()[first],
        some_from: word.time_before(first),
        ended_by: time(next),
    };
    let (centre, reveal) = match view.phase {
        Phase::Begin(trial) => (trial.first, Some(trial_reveal(trial.first, trial.first))),
        Phase::Read(trial, event) => (event, Some(trial_reveal(trial.first, event + 1))),
        Phase::Skip(trial) => (trial.first, Some(trial_reveal(trial.first, len))),
        Phase::Arrive(event) => (
            event,
            Some(Reveal {
                all_from: NEVER,
                some_from: ALWAYS,
                ended_by: time(event),
            }),
        ),
        Phase::Close => (len, None),
        Phase::Finished => (
            if cursor.algorithm == Algorithm::Online {
                len
            } else {
                0
            },
            None,
        ),
    };
    let from = centre
        .saturating_sub(AROUND)
        .min(len.saturating_sub(2 * AROUND + 1));
    view.events = (from..len)
        .take(2 * AROUND + 1)
        .map(|index| tick(word, index))
        .collect();
    view.zones = run
        .zones
        .iter()
        .filter(|zone| reveal.is_none_or(|reveal| reveal.shows(zone)))
        .count();

    let frame = &mut view.frame;
    let is_online = matches!(view.phase, Phase::Arrive(_) | Phase::Close);
    let found = if is_online || matches!(view.phase, Phase::Begin(_)) {
        &mut frame.zones_before
    } else {
        &mut frame.zones_after
    };
    view.new_zones = found.len();
    frame.zones_after = std::mem::take(found);
    frame.zones_after.truncate(SHOWN_ZONES);
    frame.zones_before.clear();

    Ok((view, reveal))
}

fn view(cursor: Cursor, phase: Phase, frame: Frame, moves: [Option<Cursor>; 4]) -> StepView {
    StepView {
        cursor,
        phase,
        frame,
        abridged: false,
        new_zones: 0,
        zones: 0,
        events: Vec::new(),
        moves,
    }
}

fn offline(run: &Run, cursor: Cursor) -> Result<StepView, Fault> {
    let (len, skipping) = (run.word().len(), cursor.algorithm == Algorithm::BoyerMoore);
    let at = |first: Option<usize>, offset: usize| Cursor {
        position: first.map_or(len, |first| len - 1 - first),
        offset,
        ..cursor
    };
    let below = |bound: usize| {
        if skipping {
            run.tried.last(0..bound)
        } else {
            bound
                .checked_sub(1)
                .filter(|&first| first >= run.searched_from)
        }
    };
    let above = |bound: usize| {
        if skipping {
            run.tried.first(bound..len)
        } else {
            Some(bound.max(run.searched_from)).filter(|&first| first < len)
        }
    };

    let first = below(len.saturating_sub(cursor.position));
    let previous = above(first.map_or(0, |first| first + 1));
    let back = match previous {
        Some(previous) => Some(at(Some(previous), run.trial(previous, skipping)?.read + 1)),
        None => None,
    };
    let back_a_trial = previous.map(|previous| at(Some(previous), 0));
    let Some(first) = first else {
        return Ok(view(
            at(None, 0),
            Phase::Finished,
            Frame::default(),
            [back_a_trial, back, None, None],
        ));
    };

    let trial = run.trial(first, skipping)?;
    let offset = cursor.offset.min(trial.read + 1);
    // The runs as they stand before an event, with nothing of what that event will do.
    let waiting = |event: usize| {
        let Frame {
            before,
            zones_before,
            ..
        } = run.replay().frame([first], event);
        Frame {
            before,
            zones_before,
            ..Frame::default()
        }
    };
    let (phase, frame) = match offset {
        0 => (Phase::Begin(trial), waiting(first)),
        _ if offset <= trial.read => {
            let event = first + offset - 1;
            (
                Phase::Read(trial, event),
                run.replay().frame([first], event),
            )
        }
        _ => (
            Phase::Skip(trial),
            waiting(first + trial.read - usize::from(trial.ending == Ending::Stuck)),
        ),
    };
    let next_trial = at(below(first), 0);
    let moves = [
        if offset > 0 {
            Some(at(Some(first), 0))
        } else {
            back_a_trial
        },
        if offset > 0 {
            Some(at(Some(first), offset - 1))
        } else {
            back
        },
        Some(if offset <= trial.read {
            at(Some(first), offset + 1)
        } else {
            next_trial
        }),
        Some(next_trial),
    ];
    Ok(view(at(Some(first), offset), phase, frame, moves))
}

fn online(run: &Run, cursor: Cursor) -> Result<StepView, Fault> {
    let len = run.word().len();
    let event = cursor.position.min(len + 1);
    let at = |position: usize| Cursor {
        position,
        offset: 0,
        ..cursor
    };
    let (back, forward) = (
        event.checked_sub(1).map(at),
        (event <= len).then(|| at(event + 1)),
    );
    let moves = [back, back, forward, forward];
    if event > len {
        return Ok(view(at(event), Phase::Finished, Frame::default(), moves));
    }
    let blocks = (0..event.div_ceil(REACH_BLOCK)).rev();
    let alive = blocks.filter(|&block| {
        run.reach[block] as usize >= event || block * REACH_BLOCK < run.searched_from
    });
    let mut candidates = alive
        .flat_map(|block| (block * REACH_BLOCK..event.min((block + 1) * REACH_BLOCK)).rev())
        .peekable();
    let (mut firsts, mut work) = (vec![event], 0);
    while let Some(first) = candidates.next_if(|_| work < ONLINE_WORK) {
        work += event - first;
        firsts.push(first);
    }
    let frame = run.replay().frame(firsts, event);
    let phase = if event < len {
        Phase::Arrive(event)
    } else {
        Phase::Close
    };
    Ok(StepView {
        abridged: candidates.peek().is_some(),
        ..view(at(event), phase, frame, moves)
    })
}
