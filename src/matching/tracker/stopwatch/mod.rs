//! The fast path for automata whose one clock is a stopwatch, as every requirement's is.
//!
//! Suppose that only a trial's first event resets the clock, and that a run never has two ways to go
//! on. A trial is then just a state and an age. The trials wait in one queue, oldest first, in
//! stretches that share a state, or that stand one behind another in a chain of like states. A guard
//! cuts a stretch at some age, so a whole stretch is stepped at once, and an event costs the same
//! however many trials wait.
//!
//! It finds exactly what the general `Stepper` finds, and is tested against that.

mod tables;

use super::findings::Findings;
use super::queue::{Queue, Stretch};
use super::skimmer::Skim;
use super::track::Track;
use super::{Goal, Leftovers, NEVER, Plan, half_ticks};
use crate::model::{StateId, Symbol, Time};
use tables::Tables;

#[derive(Clone, Debug)]
pub(super) struct Stopwatch {
    goal: Goal,
    tables: Tables,
    /// Kept for its allocation.
    stretches: Vec<Stretch>,
}

impl Stopwatch {
    /// `None` if the plan's automaton is not of this kind.
    pub fn new(plan: &Plan) -> Option<Stopwatch> {
        Some(Stopwatch {
            goal: plan.goal,
            tables: Tables::new(plan)?,
            stretches: Vec::new(),
        })
    }

    /// Reads the track's last event. The one before it was at `previous`, and no trial has expired.
    #[inline(always)]
    pub fn read(&mut self, track: &mut Track, previous: Time, symbol: Symbol, out: &mut Findings) {
        let (now, queue) = (half_ticks(track.last.time), &mut track.queue);
        let zero = if self.tables.runs_from_t {
            half_ticks(previous)
        } else {
            now
        };
        let Some((state, oldest)) = self.sole_state(queue, zero) else {
            return self.step(track, zero, symbol, out);
        };
        let shortcut = self.tables.shortcuts[state][symbol];
        if now - oldest >= shortcut.below_age {
            return self.step(track, zero, symbol, out);
        }
        if !shortcut.keeps {
            queue.trials.clear();
        }
        if shortcut.begins && (!self.tables.runs_from_t || queue.trials.is_empty()) {
            queue.push(&track.last, zero);
            out.stats.trials += 1;
        }
        out.stats.events_read += 1;
        queue.stretches.clear();
        queue.extend(
            Stretch::flat(shortcut.next, queue.trials.len()),
            &self.tables.chains,
        );
        self.schedule(track);
    }

    /// The state of the trials, if all share one, and when the oldest's clock was 0. Without trials,
    /// those of one that begins with its clock at 0 at `zero`.
    #[inline(always)]
    fn sole_state(&self, queue: &Queue, zero: i64) -> Option<(StateId, i64)> {
        match (queue.stretches.as_slice(), queue.trials.front()) {
            ([], _) => Some((self.tables.initial, zero)),
            ([only], Some(oldest)) if !only.is_stair => Some((only.state, oldest.zero)),
            _ => None,
        }
    }

    /// Looks ahead at `events`. The track's last one was at `previous`.
    #[inline]
    pub fn skim(&self, track: &Track, previous: Time, events: &[(Symbol, Time)]) -> Skim {
        match self.sole_state(&track.queue, half_ticks(previous)) {
            Some((state, oldest)) => {
                let state = (!track.queue.trials.is_empty()).then_some(state);
                self.tables
                    .skimmer
                    .skim(state, oldest, half_ticks(previous), events)
            }
            None => Skim::default(),
        }
    }

    /// Steps each stretch by its cuts. A trial that begins has its clock at 0 at `zero`.
    #[inline(never)]
    fn step(&mut self, track: &mut Track, zero: i64, symbol: Symbol, out: &mut Findings) {
        let now = half_ticks(track.last.time);
        let opening = &self.tables.cuts[self.tables.initial][symbol];
        let may_begin = opening.len() > 1 || opening[0].next.is_some() || opening[0].matches;
        // A new trial takes its first step with the others, from the initial state.
        if may_begin && (!self.tables.runs_from_t || track.queue.trials.is_empty()) {
            track.queue.push(&track.last, zero);
            track
                .queue
                .stretches
                .push(Stretch::flat(self.tables.initial, 1));
            out.stats.trials += 1;
        }

        std::mem::swap(&mut self.stretches, &mut track.queue.stretches);
        let mut at = 0;
        for stretch in self.stretches.drain(..) {
            out.stats.events_read += 1;
            let mut trials = stretch.trials;
            for cut in &self.tables.cuts[stretch.state][symbol] {
                let count = match cut.least_age {
                    0 => trials,
                    age => track.queue.count_from(now - age, at, trials),
                };
                if cut.matches {
                    report(self.goal, track, at..at + count, out);
                }
                match cut.next {
                    Some(state) => {
                        let moved =
                            Stretch { state, ..stretch }.part(stretch.trials - trials, count);
                        track.queue.extend(moved, &self.tables.chains);
                        at += count;
                    }
                    None => track.queue.remove(at, count),
                }
                trials -= count;
            }
        }
        self.schedule(track);
    }

    /// Ends the trials that have expired by `now`. With `is_forgotten`, the track has been silent
    /// for so long that a clock from t is past every bound, for a new trial too.
    #[inline]
    pub fn wait(&mut self, track: &mut Track, now: Time, is_forgotten: bool, out: &mut Findings) {
        std::mem::swap(&mut self.stretches, &mut track.queue.stretches);
        let mut at = 0;
        for stretch @ Stretch { state, trials, .. } in self.stretches.drain(..) {
            let expiry = self.tables.expiries[state];
            let count = match expiry.age {
                _ if self.tables.runs_from_t && is_forgotten => trials,
                NEVER => 0,
                age => track
                    .queue
                    .count_from(half_ticks(now) - age - 1, at, trials),
            };
            if expiry.matches {
                report(self.goal, track, at..at + count, out);
            }
            track.queue.remove(at, count);
            track
                .queue
                .extend(stretch.part(count, trials), &self.tables.chains);
            at += trials - count;
        }
        self.schedule(track);
    }

    /// Lets time run on for ever after the log's `last` event.
    pub fn outlast(&self, track: &mut Track, last: Time, left: &mut Leftovers, out: &mut Findings) {
        let mut at = 0;
        for Stretch { state, trials, .. } in track.queue.stretches.clone() {
            let expiry = self.tables.expiries[state];
            if expiry.matches {
                let just_due = track
                    .queue
                    .count_from(half_ticks(last) - expiry.age, at, trials);
                left.past_the_log += (trials - just_due) as u64;
                report(self.goal, track, at..at + trials, out);
            } else {
                left.open += trials as u64;
            }
            at += trials;
        }
    }

    /// Drops the first `count` trials.
    pub fn give_up(&mut self, track: &mut Track, mut count: usize) {
        track.queue.remove(0, count);
        track.queue.stretches.retain_mut(|stretch| {
            let dropped = count.min(stretch.trials);
            (count, *stretch) = (count - dropped, stretch.part(dropped, usize::MAX));
            stretch.trials > 0
        });
        self.schedule(track);
    }

    #[inline(always)]
    fn schedule(&self, track: &mut Track) {
        let (mut wake, mut at) = (NEVER, 0);
        for stretch in &track.queue.stretches {
            let age = self.tables.expiries[stretch.state].age;
            if age != NEVER {
                wake = wake.min(track.queue.trials[at].zero + age);
            }
            at += stretch.trials;
        }
        track.wake = wake;
    }
}

#[inline]
fn report(goal: Goal, track: &mut Track, trials: std::ops::Range<usize>, out: &mut Findings) {
    if out.only_counts() {
        out.matches += trials.len() as u64;
        return;
    }
    for index in trials {
        let trial = &mut track.queue.trials[index];
        if goal == Goal::Ends && !std::mem::replace(&mut trial.has_matched, true) {
            trial.first = track.last.clone();
        }
        let first = trial.first.clone();
        out.report(track, &first);
    }
}
