//! The three algorithms of Masaki Waga, Takumi Akazaki and Ichiro Hasuo, *A Boyer-Moore Type
//! Algorithm for Timed Pattern Matching* (FORMATS 2016), written to be read beside the paper.
//!
//! Nothing here is tuned, and the fast matchers are tested against it. Events count from 1, as they
//! do in the paper, and the comments give the paper's line numbers.
//!
//! The code departs from the paper in these ways. `docs/algorithms.md` has an example of each mistake.
//!
//! 1. Events may tie, τ₀ is the start of the word, and τₙ₊₁ is the end of the log if there is one.
//!    [`Semantics`] says what the gap between two events then is.
//! 2. The paper leaves the union of zones as it falls. Here a zone that lies inside another of its
//!    cell is dropped and the rest are sorted, so that all algorithms give the same list. For that, a
//!    configuration also records where its trial began.
//! 3. The paper solves for the matches without events once (`Immd`), and cuts the result to each gap.
//!    Here they are solved for in each gap, which gives the same zones.
//! 4. Algorithm 3 begins at |w| − m + 2. The paper's |w| − m + 1 loses a shortest match at the end of
//!    the word, because m counts `$`.
//! 5. Algorithm 3 skips by the last set of configurations that is not empty. The paper takes an empty
//!    one if the last event of the word ends the trial.
//! 6. The paper's Δ2 can skip a match. The table comes from `analysis`, which corrects that.

use crate::analysis::SkipTable;
use crate::model::{
    ClockId, Guard, IdVec, Interval, Machine, Semantics, StateId, Time, Word, Zone,
};
use std::collections::BTreeSet;

/// The input of all three algorithms: an automaton and a word w.
pub struct Problem<'a> {
    pub machine: &'a Machine,
    pub word: &'a Word,
    pub semantics: Semantics,
}

/// The paper's (s, ρ, T).
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
struct Configuration {
    /// The i of its trial.
    trial: usize,
    /// s: where the run stands.
    state: StateId,
    /// ρ: when each clock was last reset. A clock that has not been reset has run since t.
    resets: IdVec<ClockId, Option<Time>>,
    /// T: the values of t for which the run is possible.
    start: Interval,
}

type Configurations = BTreeSet<Configuration>;

impl Problem<'_> {
    /// Algorithm 1, the naive one: a trial at every event, from the right.
    pub fn naive(&self) -> Vec<Zone> {
        let n = self.word.len();
        // Lines 1–7: the matches without events that lie after the last event.
        let mut zones = self.insert_end(&self.initial(n + 1), n);
        // Lines 8 and 33.
        for i in (1..=n).rev() {
            // Lines 9–10: the matches without events that lie just before event i.
            zones.extend(self.insert_end(&self.initial(i), i - 1));
            // Lines 11–32.
            self.trial(i, &mut zones);
        }
        zones.sort();
        zones
    }

    /// Algorithm 2, the online one: all trials side by side, so that each event is read once.
    pub fn online(&self) -> Vec<Zone> {
        let n = self.word.len();
        // Line 1.
        let (mut current, mut zones) = (Configurations::new(), Vec::new());
        // Line 2.
        for i in 1..=n {
            // Line 3: one more trial begins.
            current.extend(self.initial(i));
            // Lines 4–8: the matches that end just before event i.
            zones.extend(self.insert_end(&current, i - 1));
            // Lines 9–18.
            current = self.read(&current, i);
        }
        // Lines 19–24: the matches that end after the last event.
        current.extend(self.initial(n + 1));
        zones.extend(self.insert_end(&current, n));
        zones.sort();
        zones
    }

    /// Algorithm 3, Boyer-Moore: the naive algorithm with a longer step between trials. The table
    /// must allow the delays of the word.
    pub fn boyer_moore(&self, table: &SkipTable) -> Vec<Zone> {
        let n = self.word.len();
        // Lines 2–8: all matches without events, found first so that no skip can lose them.
        let mut zones = Vec::new();
        for i in 1..=n + 1 {
            zones.extend(self.insert_end(&self.initial(i), i - 1));
        }
        // Line 1: the last i that leaves room for a shortest match, which has m − 1 events.
        let mut i = (table.min_events).map_or(0, |events| (n + 1).saturating_sub(events.max(1)));
        // Line 9.
        while i > 0 {
            // Lines 10–32.
            let last = self.trial(i, &mut zones);
            // Line 33: Δ2 of a set of configurations is the largest Δ2 of its states.
            let skips = last.iter().map(|last| table.skips[last.state]);
            i = i.saturating_sub(skips.max().unwrap_or(1));
        }
        zones.sort();
        zones
    }

    /// Adds the matches whose first event is i, and returns the last set of configurations that was
    /// not empty. These are lines 12–32 of Algorithm 1, and lines 10–32 of Algorithm 3.
    fn trial(&self, i: usize, zones: &mut Vec<Zone>) -> Configurations {
        let mut current = self.initial(i);
        for j in i..=self.word.len() {
            let next = self.read(&current, j);
            if next.is_empty() {
                break;
            }
            current = next;
            zones.extend(self.insert_end(&current, j));
        }
        current
    }

    /// Each initial state, with no clock reset and t in [τᵢ₋₁, τᵢ). This is line 13 of Algorithm 1.
    fn initial(&self, i: usize) -> Configurations {
        let start = self.semantics.start_gap(self.word, i - 1);
        let begin = |&state| Configuration {
            trial: i,
            state,
            resets: self.machine.clocks.map(|_| None),
            start,
        };
        let all = self.machine.initial.iter().map(begin);
        all.filter(|_| !start.is_empty()).collect()
    }

    /// The configurations after reading (aⱼ, τⱼ). These are lines 15–24 of Algorithm 1.
    fn read(&self, previous: &Configurations, j: usize) -> Configurations {
        let symbol = self.machine.symbol(self.word.name(j - 1));
        let time = self.word.times()[j - 1];
        let mut current = Configurations::new();
        for from in previous {
            let transitions = self.machine.transitions[from.state].iter();
            for transition in transitions.filter(|transition| transition.reads(symbol)) {
                // Lines 18–20: narrow T to the values of t for which the guard holds at τⱼ.
                let now = Interval::point(time);
                let Some(allowed) = from.solve(&transition.guard, now, Interval::NON_NEGATIVE)
                else {
                    continue;
                };
                // Lines 21–24: reset the clocks, and move on.
                let mut next = from.clone();
                (next.state, next.start) = (transition.to, allowed.start());
                for clock in transition.resets.iter() {
                    next.resets[clock] = Some(time);
                }
                current.insert(next);
            }
        }
        current
    }

    /// The matches that `$` ends in (τⱼ, τⱼ₊₁]. These are lines 25–31 of Algorithm 1.
    fn insert_end(&self, current: &Configurations, j: usize) -> Vec<Zone> {
        let end = self.semantics.end_gap(self.word, j);
        let mut found = BTreeSet::new();
        for from in current {
            // Only a match that holds an event may take no time.
            let duration = if from.trial <= j {
                Interval::NON_NEGATIVE
            } else {
                Interval::POSITIVE
            };
            for exit in &self.machine.exits[from.state] {
                let zone = from.solve(&exit.guard, end, duration);
                found.extend(zone.map(|zone| (from.trial, zone)));
            }
        }
        let is_inside_another = |&(trial, zone): &(usize, Zone)| {
            (found.iter()).any(|&(i, other)| i == trial && other != zone && other.includes(&zone))
        };
        let kept = found.iter().filter(|found| !is_inside_another(found));
        kept.map(|&(_, zone)| zone).collect()
    }
}

impl Configuration {
    /// The paper's solConstr: the pairs (t, t') with t in T and t' in `end` for which the guard holds
    /// at t'. A clock that has been reset bounds t', and one that has run since t bounds t' − t.
    fn solve(&self, guard: &Guard, mut end: Interval, mut duration: Interval) -> Option<Zone> {
        for &(clock, values) in guard {
            match self.resets[clock] {
                Some(reset) => end = end.intersect(Interval::point(reset).plus(values)),
                None => duration = duration.intersect(values),
            }
        }
        Zone::new(self.start, end, duration)
    }
}
