//! Whether an automaton's clock is a stopwatch, and what each event and the passing of time then do
//! to a trial of a given state and age.

use crate::matching::tracker::queue::Chains;
use crate::matching::tracker::skimmer::{Glance, Skimmer};
use crate::matching::tracker::{Goal, NEVER, Plan};
use crate::matching::{Move, Program};
use crate::model::{Guard, IdVec, Interval, StateId, Symbol, Ties};

/// A larger table of states and symbols is not built.
const TABLE_LIMIT: usize = 1 << 17;

/// What an event does to the trials of one state from some age on. Ages are in half ticks.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Cut {
    pub least_age: i64,
    /// The state in which they wait on; `None` if they are over.
    pub next: Option<StateId>,
    /// Whether the event ends a match of theirs.
    pub matches: bool,
}

/// What time alone does to the trials of a state.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Expiry {
    /// The greatest age at which they still wait.
    pub age: i64,
    /// Whether outliving it is a match.
    pub matches: bool,
}

/// What an event does to a queue of at most one stretch, in the usual case: it treats all the
/// trials alike, none matches, and a new one joins the same stretch.
#[derive(Clone, Copy, Debug)]
pub(super) struct Shortcut {
    /// It holds while every trial is younger than this.
    pub below_age: i64,
    pub keeps: bool,
    pub begins: bool,
    pub next: StateId,
}

#[derive(Clone, Debug)]
pub(super) struct Tables {
    pub initial: StateId,
    /// By state and symbol: the cuts from the oldest age down to 0.
    pub cuts: IdVec<StateId, IdVec<Symbol, Vec<Cut>>>,
    pub shortcuts: IdVec<StateId, IdVec<Symbol, Shortcut>>,
    pub expiries: IdVec<StateId, Expiry>,
    pub chains: Chains,
    pub skimmer: Skimmer,
    /// Whether the clock runs from t instead. Only the earliest t then counts, and there is one trial.
    pub runs_from_t: bool,
}

impl Tables {
    /// `None` if the plan's automaton is no stopwatch.
    pub fn new(plan: &Plan) -> Option<Tables> {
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
        Some(Tables {
            skimmer: Skimmer::new(machine, glance),
            initial,
            shortcuts,
            chains: chains(&cuts, &expiries),
            cuts,
            expiries,
            runs_from_t,
        })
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
