//! The fast path for automata whose one clock is a stopwatch, as every requirement's is.
//!
//! Suppose that only a trial's first event resets the clock, and that a run never has two ways to go
//! on. A trial is then just a state and an age. The trials wait in one queue, oldest first, in
//! stretches that share a state, or that stand one behind another in a chain of like states. A guard
//! cuts a stretch at some age, so a whole stretch is stepped at once, and an event costs the same
//! however many trials wait.
//!
//! It finds exactly what the general `Stepper` finds, and is tested against that.

use super::findings::Findings;
use super::queue::{Chains, Queue, Stretch};
use super::skimmer::{Glance, Skim, Skimmer};
use super::track::Track;
use super::{Goal, Leftovers, NEVER, Plan, half_ticks};
use crate::matching::{Move, Program};
use crate::model::{Guard, IdVec, Interval, StateId, Symbol, Ties, Time};

/// A larger table of states and symbols is not built.
const TABLE_LIMIT: usize = 1 << 17;

/// What an event does to the trials of one state from some age on. Ages are in half ticks.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct Cut {
    least_age: i64,
    /// The state in which they wait on; `None` if they are over.
    next: Option<StateId>,
    /// Whether the event ends a match of theirs.
    matches: bool,
}

/// What time alone does to the trials of a state.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct Expiry {
    /// The greatest age at which they still wait.
    age: i64,
    /// Whether outliving it is a match.
    matches: bool,
}

/// What an event does to a queue of at most one stretch, in the usual case: it treats all the
/// trials alike, none matches, and a new one joins the same stretch.
#[derive(Clone, Copy, Debug)]
struct Shortcut {
    /// It holds while every trial is younger than this.
    below_age: i64,
    keeps: bool,
    begins: bool,
    next: StateId,
}

#[derive(Clone, Debug)]
pub(super) struct Stopwatch {
    goal: Goal,
    initial: StateId,
    /// By state and symbol: the cuts from the oldest age down to 0.
    cuts: IdVec<StateId, IdVec<Symbol, Vec<Cut>>>,
    shortcuts: IdVec<StateId, IdVec<Symbol, Shortcut>>,
    expiries: IdVec<StateId, Expiry>,
    chains: Chains,
    skimmer: Skimmer,
    /// Whether the clock runs from t instead. Only the earliest t then counts, and there is one trial.
    runs_from_t: bool,
    stretches: Vec<Stretch>,
}

impl Stopwatch {
    /// `None` if the plan's automaton is not of this kind.
    pub fn new(plan: &Plan) -> Option<Stopwatch> {
        let (program, machine) = (&*plan.program, plan.program.machine());
        let &[initial] = machine.initial.as_slice() else {
            return None;
        };
        let runs_from_t = plan.goal == Goal::Ends;
        let fits = |state: StateId, step: &Move| {
            let resets = step.resets.iter().next().is_some();
            if runs_from_t {
                let stays = step.to == initial || ends_a_match(program, step.to);
                stays && !resets && ages(&step.guard).upper().is_none()
            } else {
                let starts_clock = state == initial && !machine.clocks.is_empty();
                step.to != initial && resets == starts_clock && (!resets || step.guard.is_empty())
            }
        };
        let all_fit = |state| {
            program
                .all_moves(state)
                .iter()
                .all(|step| fits(state, step))
        };
        let is_stopwatch = matches!(plan.goal, Goal::Matches | Goal::Shortest | Goal::Ends)
            && plan.ties == Ties::Ordered
            && machine.clocks.len() <= 1
            && machine.state_count().saturating_mul(machine.symbol_count()) <= TABLE_LIMIT
            && machine.exits[initial].is_empty()
            && machine.states().all(all_fit);
        if !is_stopwatch {
            return None;
        }
        let row = |state| {
            machine
                .symbols()
                .map(|symbol| cuts(plan, state, symbol))
                .collect()
        };
        let cuts: IdVec<StateId, IdVec<Symbol, Vec<Cut>>> =
            machine.states().map(row).collect::<Option<_>>()?;
        let shortcuts = |state: StateId| {
            let of_symbol =
                |symbol| Shortcut::new(&cuts[state][symbol], &cuts[initial][symbol], state);
            machine.symbols().map(of_symbol).collect()
        };
        let expiries: IdVec<StateId, Expiry> = machine
            .states()
            .map(|state| expiry(plan, state))
            .collect::<Option<_>>()?;
        let shortcuts: IdVec<StateId, IdVec<Symbol, Shortcut>> =
            machine.states().map(shortcuts).collect();
        let glance = |state: Option<StateId>, symbol| {
            let shortcut = shortcuts[state.unwrap_or(initial)][symbol];
            let is_fresh = state.is_none() || !shortcut.keeps;
            Glance {
                below_age: match state {
                    Some(state) => shortcut
                        .below_age
                        .min(expiries[state].age.saturating_add(1)),
                    // A new trial's age is 0, however long the track has been empty.
                    None if !runs_from_t && shortcut.below_age > 0 => NEVER,
                    None => shortcut.below_age,
                },
                is_fresh,
                runs_from_t: runs_from_t && shortcut.begins,
                next: (shortcut.begins || !is_fresh).then_some(shortcut.next),
            }
        };
        Some(Stopwatch {
            skimmer: Skimmer::new(machine, glance),
            goal: plan.goal,
            initial,
            shortcuts,
            chains: chains(&cuts, &expiries),
            cuts,
            expiries,
            runs_from_t,
            stretches: Vec::new(),
        })
    }

    /// Reads the track's last event. The one before it was at `previous`, and no trial has expired.
    #[inline(always)]
    pub fn read(&mut self, track: &mut Track, previous: Time, symbol: Symbol, out: &mut Findings) {
        let (now, queue) = (half_ticks(track.last.time), &mut track.queue);
        let zero = if self.runs_from_t {
            half_ticks(previous)
        } else {
            now
        };
        let Some((state, oldest)) = self.sole_state(queue, zero) else {
            return self.step(track, zero, symbol, out);
        };
        let shortcut = self.shortcuts[state][symbol];
        if now - oldest >= shortcut.below_age {
            return self.step(track, zero, symbol, out);
        }
        if !shortcut.keeps {
            queue.trials.clear();
        }
        if shortcut.begins && (!self.runs_from_t || queue.trials.is_empty()) {
            queue.push(&track.last, zero);
            out.stats.trials += 1;
        }
        out.stats.events_read += 1;
        queue.stretches.clear();
        queue.extend(
            Stretch::flat(shortcut.next, queue.trials.len()),
            &self.chains,
        );
        self.schedule(track);
    }

    /// The state of the trials, if all share one, and when the oldest's clock was 0. Without trials,
    /// those of one that begins with its clock at 0 at `zero`.
    #[inline(always)]
    fn sole_state(&self, queue: &Queue, zero: i64) -> Option<(StateId, i64)> {
        match (queue.stretches.as_slice(), queue.trials.front()) {
            ([], _) => Some((self.initial, zero)),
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
                self.skimmer
                    .skim(state, oldest, half_ticks(previous), events)
            }
            None => Skim::default(),
        }
    }

    /// Steps each stretch by its cuts. A trial that begins has its clock at 0 at `zero`.
    #[inline(never)]
    fn step(&mut self, track: &mut Track, zero: i64, symbol: Symbol, out: &mut Findings) {
        let now = half_ticks(track.last.time);
        let opening = &self.cuts[self.initial][symbol];
        let may_begin = opening.len() > 1 || opening[0].next.is_some() || opening[0].matches;
        // A new trial takes its first step with the others, from the initial state.
        if may_begin && (!self.runs_from_t || track.queue.trials.is_empty()) {
            track.queue.push(&track.last, zero);
            track.queue.stretches.push(Stretch::flat(self.initial, 1));
            out.stats.trials += 1;
        }

        std::mem::swap(&mut self.stretches, &mut track.queue.stretches);
        let mut at = 0;
        for stretch in self.stretches.drain(..) {
            out.stats.events_read += 1;
            let mut trials = stretch.trials;
            for cut in &self.cuts[stretch.state][symbol] {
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
                        track.queue.extend(moved, &self.chains);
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
            let expiry = self.expiries[state];
            let count = match expiry.age {
                _ if self.runs_from_t && is_forgotten => trials,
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
                .extend(stretch.part(count, trials), &self.chains);
            at += trials - count;
        }
        self.schedule(track);
    }

    /// Lets time run on for ever after the log's `last` event.
    pub fn outlast(&self, track: &mut Track, last: Time, left: &mut Leftovers, out: &mut Findings) {
        let mut at = 0;
        for Stretch { state, trials, .. } in track.queue.stretches.clone() {
            let expiry = self.expiries[state];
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
            let age = self.expiries[stretch.state].age;
            if age != NEVER {
                wake = wake.min(track.queue.trials[at].zero + age);
            }
            at += stretch.trials;
        }
        track.wake = wake;
    }
}

impl Shortcut {
    /// `waiting` are the cuts of `state`, and `opening` those of the initial state.
    fn new(waiting: &[Cut], opening: &[Cut], state: StateId) -> Shortcut {
        let youngest = |cuts: &[Cut]| {
            let mut cuts = cuts.iter().rev().copied();
            (
                cuts.next(),
                cuts.next().map_or(NEVER, |older| older.least_age),
            )
        };
        let ((old, old_age), (new, new_age)) = (youngest(waiting), youngest(opening));
        let [old_next, new_next] = [old, new].map(|cut| cut.and_then(|cut| cut.next));
        let is_usual = [old, new].iter().flatten().all(|cut| !cut.matches)
            && old_next.zip(new_next).is_none_or(|(old, new)| old == new);
        Shortcut {
            below_age: if is_usual { old_age.min(new_age) } else { 0 },
            keeps: old_next.is_some(),
            begins: new_next.is_some(),
            next: old_next.or(new_next).unwrap_or(state),
        }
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

/// The ages that a guard on the one clock allows.
fn ages(guard: &Guard) -> Interval {
    guard
        .first()
        .map_or(Interval::NON_NEGATIVE, |&(_, ages)| ages)
}

/// Whether a run that enters `state` has matched, and can do nothing more.
fn ends_a_match(program: &Program, state: StateId) -> bool {
    let exits = &program.machine().exits[state];
    program.all_moves(state).is_empty() && exits.iter().any(|exit| exit.guard.is_empty())
}

/// `None` if a trial of some age has two ways to go on.
fn cuts(plan: &Plan, state: StateId, symbol: Symbol) -> Option<Vec<Cut>> {
    let moves = Vec::from_iter(
        plan.program
            .moves(state, symbol)
            .map(|step| (ages(&step.guard), step.to)),
    );
    let edges = moves
        .iter()
        .flat_map(|(ages, _)| [Some(ages.low), ages.high.checked_add(1)]);
    let mut least_ages = Vec::from_iter(edges.flatten().filter(|&age| age > 0).chain([0]));
    least_ages.sort_unstable();
    // A long list of moves is no stopwatch worth the quadratic search.
    let mut cuts: Vec<Cut> = (moves.len() <= 16).then(Vec::new)?;
    for least_age in least_ages {
        let (mut next, mut matches) = (None, false);
        for &(_, to) in moves
            .iter()
            .filter(|(ages, _)| (ages.low..=ages.high).contains(&least_age))
        {
            if ends_a_match(&plan.program, to) {
                matches = true;
            } else if next.replace(to).is_some_and(|other| other != to) {
                return None;
            }
        }
        let next = next.filter(|_| !(matches && plan.goal == Goal::Shortest));
        if cuts
            .last()
            .is_none_or(|younger| (younger.next, younger.matches) != (next, matches))
        {
            cuts.push(Cut {
                least_age,
                next,
                matches,
            });
        }
    }
    cuts.reverse();
    Some(cuts)
}

/// `None` if a trial can wait in `state` with any `$` edge but a timeout: `x > T`, for the shortest match.
fn expiry(plan: &Plan, state: StateId) -> Option<Expiry> {
    let program = &plan.program;
    match program.machine().exits[state].as_slice() {
        exits if exits.is_empty() || ends_a_match(program, state) => {
            let deadlines = program
                .all_moves(state)
                .iter()
                .map(|step| ages(&step.guard).high);
            Some(Expiry {
                age: deadlines.max().unwrap_or(0),
                matches: false,
            })
        }
        [exit] if plan.goal == Goal::Shortest => {
            let ages = ages(&exit.guard);
            let expiry = Expiry {
                age: ages.low - 1,
                matches: true,
            };
            // A trial that enters the state past the timeout would match without waiting.
            let mut entering = program.machine().states().flat_map(|from| {
                let moves = program.all_moves(from).iter();
                moves.filter(move |step| step.to == state && from != state)
            });
            let enters_in_time = entering.all(|step| {
                step.resets.iter().next().is_some() || self::ages(&step.guard).high <= expiry.age
            });
            (!ages.lower().closed && ages.upper().is_none() && enters_in_time).then_some(expiry)
        }
        _ => None,
    }
}

/// A state continues the chain of the one before it if time does the same to both, and each event
/// takes it one state further than it takes that one.
fn chains(
    cuts: &IdVec<StateId, IdVec<Symbol, Vec<Cut>>>,
    expiries: &IdVec<StateId, Expiry>,
) -> Chains {
    let further = |cut: &Cut| Cut {
        next: cut.next.map(|next| StateId::new(next.index() + 1)),
        ..*cut
    };
    let continues = |state: StateId| {
        state
            .index()
            .checked_sub(1)
            .map(StateId::new)
            .is_some_and(|before| {
                let mut rows = cuts[before].iter().zip(cuts[state].iter());
                expiries[before] == expiries[state]
                    && rows.all(|(theirs, own)| theirs.iter().map(further).eq(own.iter().copied()))
            })
    };
    let mut length = 0;
    let lengths = cuts.ids().map(|state| {
        length = if continues(state) { length + 1 } else { 1 };
        length
    });
    lengths.collect()
}
