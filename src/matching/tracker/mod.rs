//! The online algorithm for answers about events: which runs of events match, under which key.
//!
//! It is the paper's Algorithm 2 with three additions.
//!
//! - **Keys.** The log is one word for each key. All share the program, and a key is forgotten as
//!   soon as nothing that it has seen can change an answer (`keys`).
//! - **Sleeping trials.** A trial that only waits is not stepped. It is woken by an event that it
//!   has an edge for, or by the time at which one of its guards changes (`outlook`). Time passes for
//!   every key at once, so a line of one key can prove a match of another.
//! - **Goals.** A trial stops at its first match if only the shortest is wanted, and the trials of
//!   one episode become one, less the runs that others make redundant (`dominance`). So those lists
//!   do not pay for all the matches that they stand for.
//!
//! The trials of one key are a `Track`, which the `Stepper` takes through time. The automata of
//! requirements have a fast path, the `stopwatch`, and its `skimmer`.

mod dominance;
mod episodes;
mod findings;
mod found;
mod keys;
mod outlook;
mod queue;
mod skimmer;
mod stepper;
mod stopwatch;
mod track;

pub use found::{Event, Found, Source, Span};
pub(crate) use keys::check_remembered;

use super::{LiveTrial, Program, Stats};
use crate::error::{Error, Result};
use crate::limits;
use crate::model::{Interval, Symbol, Ties, Time};
use keys::{Key, KeyId, Keys};
use skimmer::Skim;
use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::sync::Arc;
use stepper::Stepper;
use track::Track;

/// Later than every instant, in the half ticks of [`Interval`].
const NEVER: i64 = i64::MAX;

/// Which matches are wanted.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Goal {
    Zones,
    /// Every run of events that has a zone.
    Matches,
    /// For each first event, the least last one.
    Shortest,
    /// Only the groups of matches that share events.
    Episodes,
    /// Each event at which a match ends, as a match of that event alone.
    Ends,
}

/// Which results come with their events.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Lines {
    None,
    OfMatches,
    OfEpisodes,
}

/// What a tracker looks for.
#[derive(Clone, Debug)]
pub struct Plan {
    pub program: Arc<Program>,
    pub goal: Goal,
    pub ties: Ties,
    /// Whether the matches are also joined into episodes. They are for [`Goal::Episodes`].
    pub joins: bool,
    /// Whether each match is given, and not only counted.
    pub lists_matches: bool,
    pub lines: Lines,
    /// Whether the fast path may be taken. It is turned off only to test it.
    pub is_tuned: bool,
}

impl Plan {
    /// A plan that gives what the goal asks for, without lines.
    pub fn new(program: &Arc<Program>, goal: Goal, ties: Ties) -> Plan {
        Plan {
            program: program.clone(),
            goal,
            ties,
            joins: goal == Goal::Episodes,
            lists_matches: goal != Goal::Episodes,
            lines: Lines::None,
            is_tuned: true,
        }
    }
}

/// What was left at the end of the log.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Leftovers {
    /// Trials that had not matched, and could have gone on.
    pub open: u64,
    /// Matches that hold only because time runs on after the log.
    pub past_the_log: u64,
}

#[derive(Clone, Debug)]
pub struct Tracker {
    stepper: Stepper,
    /// The one word of a log without keys.
    only: Key,
    keys: Keys,
    /// When each key needs attention, though no event of its own has come. An entry that differs
    /// from its key's `alarm` is out of date.
    alarms: BinaryHeap<Reverse<(i64, KeyId)>>,
    /// No alarm is earlier than this.
    next_alarm: i64,
    /// How long after its last event a key's next gap is as good as endless, in half ticks.
    memory: i64,
    start: Time,
    live_keys: usize,
    /// Kept for their allocations.
    #[expect(clippy::vec_box, reason = "a key holds its track in a box")]
    spare: Vec<Box<Track>>,
}

impl Tracker {
    /// A tracker for words that all begin at `start`.
    pub fn new(plan: Plan, start: Time) -> Tracker {
        let program = &plan.program;
        let initial = program.machine().initial.iter();
        let horizons = initial.flat_map(|&state| program.bounds().horizons(state));
        // Where ties stay together, it matters whether any time has passed at all.
        let least = if plan.ties == Ties::Together { 0 } else { -1 };
        let memory = match plan.goal {
            // A zone's t begins at the event before, however long ago that was.
            Goal::Zones => NEVER,
            _ => horizons.copied().fold(least, i64::max),
        };
        Tracker {
            stepper: Stepper::new(plan),
            only: Key::new(None, start),
            keys: Keys::default(),
            next_alarm: NEVER,
            alarms: BinaryHeap::new(),
            memory,
            start,
            live_keys: 0,
            spare: Vec::new(),
        }
    }

    /// What has been found and not yet taken.
    pub fn found(&mut self) -> &mut Vec<Found> {
        &mut self.stepper.out.found
    }

    pub fn stats(&self) -> Stats {
        self.stepper.out.stats
    }

    /// How many matches there have been. For episodes it means nothing.
    pub fn matches(&self) -> u64 {
        self.stepper.out.matches
    }

    /// Whether it takes the fast path.
    pub fn is_tuned(&self) -> bool {
        self.stepper.is_tuned()
    }

    /// About how much memory the trials take.
    pub fn bytes(&self) -> usize {
        self.stepper.bytes
    }

    /// Lets time pass up to `now`, with no event for any key.
    #[inline]
    pub fn advance(&mut self, now: Time) {
        if self.next_alarm < half_ticks(now) {
            self.ring(now);
        }
    }

    fn ring(&mut self, now: Time) {
        if self.only.alarm < half_ticks(now) {
            self.stepper.wake(&mut self.only, now, self.memory);
            self.only.alarm = self.stepper.alarm(&self.only, now, self.memory);
        }
        while let Some(&Reverse((alarm, id))) =
            self.alarms.peek().filter(|due| due.0.0 < half_ticks(now))
        {
            self.alarms.pop();
            let key = &mut self.keys[id];
            if key.alarm == alarm {
                key.alarm = NEVER;
                self.stepper.wake(key, now, self.memory);
                self.review(id, now);
            }
        }
        self.next_alarm = self.alarms.peek().map_or(self.only.alarm, |next| next.0.0);
    }

    /// Reads an event of `key`, no earlier than the one before. `event` describes it, if it turns
    /// out to matter.
    #[inline]
    pub fn read(
        &mut self,
        key: Option<&str>,
        symbol: Symbol,
        now: Time,
        event: impl FnOnce() -> Event,
    ) -> Result<()> {
        self.advance(now);
        let begins = self.stepper.may_begin_with(symbol);
        let id = match key.map(|name| (name, self.keys.find(name))) {
            None => None,
            Some((_, Some(id))) => Some(id),
            Some((name, None)) if begins || self.memory >= 0 => {
                Some(self.keys.add(name, self.start)?)
            }
            Some((_, None)) => return Ok(()),
        };
        let key = id.map_or(&mut self.only, |id| &mut self.keys[id]);
        let previous = std::mem::replace(&mut key.previous, now);
        self.stepper.close_eventless(&key.name, previous, Some(now));
        if begins && key.track.is_none() {
            let mut track = self.spare.pop().unwrap_or_default();
            track.key.clone_from(&key.name);
            key.track = Some(track);
            self.live_keys += 1;
        }
        if let Some(track) = key
            .track
            .as_mut()
            .filter(|track| begins || !track.is_empty())
        {
            self.stepper.read(track, previous, symbol, event())?;
        }
        match id {
            Some(id) => self.review(id, now),
            None => {
                self.only.alarm = self.stepper.alarm(&self.only, now, self.memory);
                self.next_alarm = self.only.alarm;
            }
        }
        if self.live_keys > limits::LIVE_KEYS || self.stepper.bytes > limits::WAITING_BYTES {
            return Err(self.too_large(now));
        }
        Ok(())
    }

    /// Passes over as many of the next `events` as leave no trace, in a log without keys.
    #[inline]
    pub fn skim(&mut self, events: &[(Symbol, Time)]) -> Skim {
        let Some(track) = &mut self.only.track else {
            return Skim::default();
        };
        let skim = self.stepper.skim(track, self.only.previous, events);
        if let Some(last) = skim.passed.checked_sub(1) {
            (self.only.previous, self.only.alarm, self.next_alarm) = (events[last].1, NEVER, NEVER);
        }
        skim
    }

    /// Sets the key's alarm, or forgets the key.
    fn review(&mut self, id: KeyId, now: Time) {
        let key = &mut self.keys[id];
        if let Some(mut track) = key.track.take_if(|track| track.is_empty()) {
            self.live_keys -= 1;
            if self.spare.len() < stepper::SPARES {
                track.reset();
                self.spare.push(track);
            }
        }
        let alarm = match (&key.track, key.forget_at(self.memory)) {
            (Some(_), _) => self.stepper.alarm(key, now, self.memory),
            (None, forget_at) if half_ticks(now) > forget_at => return self.keys.remove(id),
            (None, forget_at) => forget_at,
        };
        // An alarm that rings too early is set again, so a later one needs no entry yet.
        if alarm < key.alarm {
            (key.alarm, self.next_alarm) = (alarm, alarm.min(self.next_alarm));
            self.alarms.push(Reverse((key.alarm, id)));
            if self.alarms.len() > 2 * self.keys.len() + 1024 {
                self.alarms = self.keys.alarms().map(Reverse).collect();
            }
        }
    }

    #[cold]
    fn too_large(&self, now: Time) -> Error {
        let excess = if self.live_keys > limits::LIVE_KEYS {
            format!(
                "more than {} keys have runs that are alive",
                limits::LIVE_KEYS
            )
        } else {
            let most = limits::WAITING_BYTES >> 20;
            format!("the runs that are alive need more than {most} MiB")
        };
        Error::limit(format!(
            "at time {now} {excess}: give the pattern a shorter bound, or split the log"
        ))
    }

    /// Drops the older half of the trials, and returns the time of the latest first event among them.
    pub(crate) fn give_up_older_half(&mut self, now: Time) -> Option<Time> {
        let keys = self.keys.ids().map(|id| &self.keys[id]).chain([&self.only]);
        let firsts = keys
            .flat_map(|key| &key.track)
            .flat_map(|track| track.first_events());
        let mut firsts: Vec<_> = firsts.map(|first| (first.position, first.time)).collect();
        let middle = firsts.len().checked_sub(1)? / 2;
        let (position, time) = *firsts.select_nth_unstable(middle).1;
        if let Some(track) = &mut self.only.track {
            self.stepper.give_up(track, position);
        }
        for id in Vec::from_iter(self.keys.ids()) {
            if let Some(track) = &mut self.keys[id].track {
                self.stepper.give_up(track, position);
                self.review(id, now);
            }
        }
        Some(time)
    }

    /// Takes over the live trials of a word without keys, whose last event was at `last`.
    pub(crate) fn adopt(&mut self, trials: Vec<LiveTrial>, last: Time) {
        let mut track = Box::<Track>::default();
        track.last.time = last;
        for trial in trials {
            self.stepper.adopt(&mut track, trial);
        }
        (self.only.track, self.only.previous) = (Some(track), last);
        self.only.alarm = self.stepper.alarm(&self.only, last, self.memory);
        self.next_alarm = self.only.alarm;
    }

    /// How many trials a word without keys has, less those that others stand for.
    pub(crate) fn live_trials(&self) -> usize {
        self.only
            .track
            .as_ref()
            .map_or(0, |track| track.trials.len())
    }

    /// The reverse of [`Tracker::adopt`].
    pub(crate) fn into_live_trials(self) -> Vec<LiveTrial> {
        let trials = self.only.track.into_iter().flat_map(|track| track.trials);
        trials
            .map(|trial| {
                (
                    trial.set,
                    trial.followers.iter().map(|own| own.start).collect(),
                )
            })
            .collect()
    }

    /// Ends every word. `last` is the time of the log's last event, and `end`, if there is one, is
    /// no earlier. A log without keys has its one word even if it has no events.
    pub fn finish(&mut self, has_keys: bool, last: Time, end: Option<Time>) -> Leftovers {
        self.advance(end.unwrap_or(last));
        let mut leftovers = Leftovers::default();
        for key in self
            .keys
            .iter_mut()
            .chain((!has_keys).then_some(&mut self.only))
        {
            if let Some(mut track) = key.track.take() {
                self.stepper.finish(&mut track, last, end, &mut leftovers);
            }
            self.stepper.close_eventless(&key.name, key.previous, end);
        }
        leftovers
    }
}

fn half_ticks(time: Time) -> i64 {
    Interval::point(time).low
}
