//! Takes the trials of one key through an event, or through a stretch of time.
//!
//! The cell of a trial is the gap after its key's last event. Its zones are known only when that
//! gap closes, but one instant of it is enough to show that it has a match. So a list reports a
//! match as soon as the time has come, and marks the trial, so as not to report it again.

mod joining;

use super::dominance::Dominance;
use super::findings::Findings;
use super::found::{Event, Found};
use super::keys::Key;
use super::outlook::{Edges, Symbols};
use super::skimmer::Skim;
use super::stopwatch::Stopwatch;
use super::track::{Follower, Track, Trial};
use super::{Goal, Leftovers, NEVER, Plan, half_ticks};
use crate::error::Result;
use crate::matching::{Configurations, LiveTrial};
use crate::model::{Interval, Symbol, Ties, Time, Zone};
use std::sync::Arc;

/// The most sets, and the most tracks, that are kept for their allocations.
pub(super) const SPARES: usize = 1024;

#[derive(Clone, Debug)]
pub(super) struct Stepper {
    pub plan: Plan,
    pub out: Findings,
    /// The sum of [`Trial::bytes`] over all tracks.
    pub bytes: usize,
    /// The fast path, which stands in for all below if the automaton allows it.
    stopwatch: Option<Stopwatch>,
    edges: Edges,
    dominance: Dominance,
    first_symbols: Symbols,
    has_eventless_zones: bool,
    /// Whether the track in hand has had a match since its trials were last pooled.
    has_new_match: bool,
    zones: Vec<Zone>,
    scratch: Configurations,
    spare: Vec<Configurations>,
}

impl Stepper {
    pub fn new(plan: Plan) -> Stepper {
        let (program, edges) = (&plan.program, Edges::new(&plan.program));
        Stepper {
            out: Findings::new(&plan),
            stopwatch: plan.is_tuned.then(|| Stopwatch::new(&plan)).flatten(),
            bytes: 0,
            first_symbols: edges.read_from(&program.machine().initial),
            edges,
            dominance: Dominance::new(program.machine()),
            has_eventless_zones: plan.goal == Goal::Zones && program.may_end_at_once(),
            has_new_match: false,
            zones: Vec::new(),
            scratch: program.no_configurations(),
            spare: Vec::new(),
            plan,
        }
    }

    #[inline]
    pub fn may_begin_with(&self, symbol: Symbol) -> bool {
        self.first_symbols.contains(symbol)
    }

    /// Reports the zones that lie wholly within a gap.
    #[inline(always)]
    pub fn close_eventless(&mut self, key: &Option<Arc<str>>, from: Time, until: Option<Time>) {
        if self.has_eventless_zones {
            self.zones.clear();
            self.plan
                .program
                .close_eventless_cell(from, until, &mut self.zones);
            let zones = self.zones.iter();
            self.out
                .found
                .extend(zones.map(|&zone| Found::Zone(key.clone(), zone)));
        }
    }

    /// Reads `event`, whose key's last event was at `previous`.
    #[inline(always)]
    pub fn read(
        &mut self,
        track: &mut Track,
        previous: Time,
        symbol: Symbol,
        event: Event,
    ) -> Result<()> {
        let Some(stopwatch) = &mut self.stopwatch else {
            let is_slept_through = track.due(Some(symbol), half_ticks(event.time)) == 0;
            // Pooling may have work left even then.
            if is_slept_through
                && !self.may_begin_with(symbol)
                && !self.has_new_match
                && self.plan.goal != Goal::Ends
            {
                self.out.record(track, event);
                return Ok(());
            }
            return self.read_generally(track, previous, symbol, event);
        };
        self.bytes -= track.queue.bytes();
        self.out.record(track, event);
        stopwatch.read(track, previous, symbol, &mut self.out);
        self.bytes += track.queue.bytes();
        self.out.release(track);
        Ok(())
    }

    /// Ends the track's trials if some of `events` leave no trace. Its last event was at `previous`.
    #[inline(always)]
    pub fn skim(&mut self, track: &mut Track, previous: Time, events: &[(Symbol, Time)]) -> Skim {
        // An episode is reported when the trials that could join it end, which is a trace.
        let Some(stopwatch) = self
            .stopwatch
            .as_ref()
            .filter(|_| track.episodes.first().is_none())
        else {
            return Skim::default();
        };
        let skim = stopwatch.skim(track, previous, events);
        if skim.passed > 0 {
            self.give_up(track, u64::MAX);
            self.out.stats.events_read += skim.passed as u64;
        }
        skim
    }

    #[inline(never)]
    fn read_generally(
        &mut self,
        track: &mut Track,
        previous: Time,
        symbol: Symbol,
        event: Event,
    ) -> Result<()> {
        let (time, now) = (event.time, half_ticks(event.time));
        let cell = self.plan.ties.end_gap(previous, Some(time));
        let mut due = track.due(Some(symbol), now);
        for index in 0..due {
            if !track.trials[index].sleeps_through(Some(symbol), now) {
                self.close_cell(track, index, cell);
            }
        }
        // An episode that has just grown takes in the trials so far, but not the one to come.
        if self.pool(track, previous) {
            due = track.trials.len();
        }

        self.out.record(track, event);
        for index in 0..due {
            if !track.trials[index].sleeps_through(Some(symbol), now) {
                self.step(&mut track.trials[index], symbol, time)?;
                self.settle(track, index);
            }
        }
        self.clear_away(track, due);
        if due > 0 && due >= track.trials.len() {
            self.merge(track, time);
        }
        if self.may_begin_with(symbol) {
            self.begin(
                track,
                self.plan.ties.start_gap(previous, Some(time)),
                symbol,
            )?;
        }
        self.pool(track, time);
        self.out.release(track);
        Ok(())
    }

    /// When a key's trials next need attention, from `now` on. `memory` is the tracker's.
    #[inline]
    pub fn alarm(&self, key: &Key, now: Time, memory: i64) -> i64 {
        let (now, forget_at) = (half_ticks(now), key.forget_at(memory));
        let wake = key
            .track
            .as_ref()
            .map_or(NEVER, |track| match self.plan.goal {
                Goal::Ends if now <= forget_at && !track.is_empty() => track.wake.min(forget_at),
                _ => track.wake,
            });
        wake.max(now)
    }

    /// Answers a key's alarm.
    pub fn wake(&mut self, key: &mut Key, now: Time, memory: i64) {
        let is_forgotten = half_ticks(now) > key.forget_at(memory);
        if let Some(track) = &mut key.track {
            self.wait(track, now, is_forgotten);
        }
    }

    /// Lets time pass up to `time`, which is after the track's last event. `is_forgotten` says that
    /// the silence has been longer than every constant that a new trial can meet.
    fn wait(&mut self, track: &mut Track, time: Time, is_forgotten: bool) {
        if let Some(stopwatch) = &mut self.stopwatch {
            self.bytes -= track.queue.bytes();
            stopwatch.wait(track, time, is_forgotten, &mut self.out);
            self.bytes += track.queue.bytes();
            return self.out.release(track);
        }
        let (now, previous) = (half_ticks(time), track.last.time);
        let so_far = Interval::end_gap(previous, Some(time));
        let is_renewable = is_forgotten && self.plan.goal == Goal::Ends;
        let due = match is_renewable {
            true => track.trials.len(),
            false => track.due(None, now),
        };
        for index in 0..due {
            if track.trials[index].sleeps_through(None, now) && !is_renewable {
                continue;
            } else if self.plan.goal == Goal::Zones {
                if !self.schedule(&mut track.trials[index], so_far.low, now) {
                    self.close_cell(track, index, so_far);
                    self.end(&mut track.trials[index]);
                }
                continue;
            }
            self.close_cell(track, index, so_far);
            let trial = &mut track.trials[index];
            if !self.schedule(trial, now + 1, now) || (is_renewable && self.is_as_new(trial)) {
                self.end(trial);
            }
        }
        self.clear_away(track, due);
        self.pool(track, previous);
        self.out.release(track);
    }

    /// Closes the last cell of every trial. `last` is the time of the log's last event.
    pub fn finish(
        &mut self,
        track: &mut Track,
        last: Time,
        end: Option<Time>,
        left: &mut Leftovers,
    ) {
        if let Some(stopwatch) = &mut self.stopwatch {
            match end {
                Some(_) => left.open += track.queue.trials.len() as u64,
                None => stopwatch.outlast(track, last, left, &mut self.out),
            }
            self.give_up(track, u64::MAX);
        }
        let cell = self.plan.ties.end_gap(track.last.time, end);
        let shown_by_log = Interval {
            high: half_ticks(last) + 1,
            ..cell
        };
        for index in 0..track.trials.len() {
            let trial = &track.trials[index];
            let trials = 1 + trial.followers.len() as u64;
            if !trial.is_reported && self.plan.goal != Goal::Zones {
                if !self.has_zone(&trial.set, cell) {
                    left.open += trials;
                } else if end.is_none() && !self.has_zone(&trial.set, shown_by_log) {
                    left.past_the_log += trials;
                }
            }
            self.close_cell(track, index, cell);
        }
        track.trials.iter_mut().for_each(|trial| self.end(trial));
        self.clear_away(track, track.trials.len());
        self.out.release(track);
    }

    /// Drops the trials whose first event is at `position` or before.
    pub fn give_up(&mut self, track: &mut Track, position: u64) {
        if let Some(stopwatch) = &mut self.stopwatch {
            self.bytes -= track.queue.bytes();
            let old = track
                .queue
                .trials
                .partition_point(|trial| trial.first.position <= position);
            stopwatch.give_up(track, old);
            self.bytes += track.queue.bytes();
            return;
        }
        for trial in &mut track.trials {
            self.bytes -= trial.bytes();
            let followers = &mut trial.followers;
            followers.retain(|follower| follower.first.position > position);
            if trial.first.position <= position {
                let next = (0..followers.len()).min_by_key(|&at| followers[at].first.position);
                match next {
                    Some(next) => trial.first = followers.swap_remove(next).first,
                    None => trial.set.clear(),
                }
            }
            self.bytes += trial.bytes();
        }
        let trials = track.trials.make_contiguous();
        trials.sort_by_key(|trial| trial.first.rank);
        self.clear_away(track, track.trials.len());
    }

    /// Gives the track a trial that has read its last event, and has no first one on record.
    pub fn adopt(&mut self, track: &mut Track, (set, starts): LiveTrial) {
        let mut trial = Trial::new(Event::default(), set);
        let follower = |start| Follower {
            first: Event::default(),
            start,
        };
        trial.followers.extend(starts.into_iter().map(follower));
        self.bytes += trial.bytes();
        let now = half_ticks(track.last.time);
        match self.schedule(&mut trial, self.earliest_end(now), now) {
            true => track.push(trial),
            false => self.recycle(trial),
        }
    }

    /// Whether the fast path is in use.
    pub fn is_tuned(&self) -> bool {
        self.stopwatch.is_some()
    }

    /// Starts a trial with the track's last event, and t in `gap`.
    fn begin(&mut self, track: &mut Track, gap: Interval, symbol: Symbol) -> Result<()> {
        let program = &self.plan.program;
        let mut set = self
            .spare
            .pop()
            .unwrap_or_else(|| program.no_configurations());
        program.begin(&mut set, gap);
        let mut trial = Trial::new(track.last.clone(), set);
        self.out.stats.trials += 1;
        self.bytes += trial.bytes();
        self.step(&mut trial, symbol, track.last.time)?;
        track
            .trials
            .reserve_exact(usize::from(track.trials.is_empty()));
        track.trials.push_back(trial);
        self.settle(track, track.trials.len() - 1);
        match track.trials.pop_back() {
            Some(trial) if trial.is_over() => self.recycle(trial),
            Some(trial) => track.push(trial),
            None => {}
        }
        Ok(())
    }

    #[inline]
    fn step(&mut self, trial: &mut Trial, symbol: Symbol, time: Time) -> Result<()> {
        self.out.stats.events_read += 1;
        self.bytes -= trial.set.bytes();
        let program = &self.plan.program;
        if !program.step(&mut trial.set, &mut self.scratch, symbol, time)? {
            trial.set.clear();
        }
        self.bytes += trial.set.bytes();
        trial.is_reported = false;
        Ok(())
    }

    /// Follows a trial's step: reports its match if that is sure already, and puts it to sleep.
    #[inline]
    fn settle(&mut self, track: &mut Track, index: usize) {
        let (set, now) = (&track.trials[index].set, half_ticks(track.last.time));
        let instant = |at: i64| Interval { low: at, high: at };
        // The gap to come may be empty or not. If the match holds either way, it need not wait.
        if self.plan.goal != Goal::Zones
            && self.plan.ties == Ties::Ordered
            && self.has_zone(set, instant(now))
            && self.has_zone(set, instant(now + 1))
        {
            self.report(track, index);
        }
        let trial = &mut track.trials[index];
        if !self.schedule(trial, self.earliest_end(now), now) {
            self.end(trial);
        }
    }

    /// The least t′ after an event at `now`.
    fn earliest_end(&self, now: i64) -> i64 {
        now + i64::from(self.plan.ties == Ties::Together)
    }

    /// Sets when the trial wakes, given that t′ is still to be judged from `earliest_end` on.
    /// Returns whether it can do anything after `now`.
    #[inline]
    fn schedule(&mut self, trial: &mut Trial, earliest_end: i64, now: i64) -> bool {
        let outlook = self.edges.outlook(&trial.set, now);
        let ahead = Interval {
            low: earliest_end,
            high: Interval::UNBOUNDED,
        };
        let (mut first_end, mut last_end) = (NEVER, i64::MIN);
        if !trial.is_reported && self.has_zone(&trial.set, ahead) {
            for zone in &self.zones {
                (first_end, last_end) =
                    (first_end.min(zone.end().low), last_end.max(zone.end().high));
            }
        }
        let deadline = outlook.deadline.max(last_end);
        (trial.idle, trial.wake) = if trial.is_reported {
            (Symbols::NONE, deadline)
        } else if first_end > now {
            let before_match = if first_end == NEVER {
                NEVER
            } else {
                first_end - 1
            };
            (outlook.idle, outlook.steady_until.min(before_match))
        } else if self.plan.goal == Goal::Zones {
            (Symbols::NONE, deadline)
        } else {
            (Symbols::NONE, now)
        };
        deadline >= now
    }

    /// Whether `set` can end a match with t′ in `end`. The zones are left in `self.zones`.
    #[inline]
    fn has_zone(&mut self, set: &Configurations, end: Interval) -> bool {
        self.zones.clear();
        self.plan.program.close_cell(set, end, &mut self.zones);
        !self.zones.is_empty()
    }

    /// Reports what a trial matches with t′ in `end`.
    #[inline]
    fn close_cell(&mut self, track: &mut Track, index: usize, end: Interval) {
        let trial = &track.trials[index];
        if trial.is_reported || !self.has_zone(&trial.set, end) {
            return;
        } else if self.plan.goal != Goal::Zones {
            return self.report(track, index);
        }
        for &zone in &self.zones {
            let starts = trial.followers.iter().map(|follower| follower.start);
            let shared = starts.filter_map(|t| Zone::new(t, zone.end(), Interval::NON_NEGATIVE));
            let zones = [zone].into_iter().chain(shared);
            self.out
                .found
                .extend(zones.map(|zone| Found::Zone(track.key.clone(), zone)));
        }
    }

    /// Reports the match from a trial's first event to the track's last.
    fn report(&mut self, track: &mut Track, index: usize) {
        let goal = self.plan.goal;
        let is_known = goal == Goal::Ends && track.trials.iter().any(|trial| trial.is_reported);
        let trial = &mut track.trials[index];
        if is_known {
            trial.is_reported = true;
            return;
        } else if goal == Goal::Ends && !trial.has_matched {
            // Its episode runs from its first end to its last.
            trial.first = track.last.clone();
        }
        (trial.is_reported, trial.has_matched, self.has_new_match) = (true, true, true);
        if self.out.only_counts() {
            self.out.matches += 1 + trial.followers.len() as u64;
        } else {
            let (first, followers) = (trial.first.clone(), std::mem::take(&mut trial.followers));
            self.out.report(track, &first);
            for follower in &followers {
                self.out.report(track, &follower.first);
            }
            track.trials[index].followers = followers;
        }
        if goal == Goal::Shortest {
            self.end(&mut track.trials[index]);
        }
    }

    /// Whether a trial that began in the present gap would do all that this one can.
    fn is_as_new(&self, trial: &Trial) -> bool {
        let machine = self.plan.program.machine();
        trial.set.iter().all(|run| {
            let has_exit = !trial.is_reported && !machine.exits[run.state].is_empty();
            !has_exit && (machine.initial.contains(&run.state) || !self.edges.leave(run.state))
        })
    }

    fn end(&mut self, trial: &mut Trial) {
        self.bytes -= trial.set.bytes();
        trial.set.clear();
    }

    fn recycle(&mut self, trial: Trial) {
        self.bytes -= trial.bytes();
        if self.spare.len() < SPARES {
            self.spare.push(trial.set);
        }
    }

    /// Removes the trials that are over from among the first `changed`.
    #[inline]
    fn clear_away(&mut self, track: &mut Track, changed: usize) {
        if changed == 0 {
            return;
        }
        // The survivors move back, so that the others leave by the front and the rest stay put.
        let mut over = changed;
        for index in (0..changed).rev() {
            if !track.trials[index].is_over() {
                over -= 1;
                track.trials.swap(index, over);
            }
        }
        for _ in 0..over {
            if let Some(trial) = track.trials.pop_front() {
                self.recycle(trial);
            }
        }
        track.merged_to = track.merged_to.min(track.trials.len());
        track.summarize(changed - over);
    }
}
