//! Random automata and words that shrink to small ones.
//!
//! All times and constants of one case are multiples of one step, so that guards are often met
//! exactly, and so that a finite grid of points covers every region of the plane.

use proptest::collection::vec;
use proptest::option;
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::{Config, RngAlgorithm, TestRng, TestRunner};
use std::cell::RefCell;
use std::fmt;
use tickmatch::internals::model::{
    Automaton, Constraint, Delays, Edge, Label, Machine, Relation, Semantics, State, Ties, Time,
    Word,
};
use tickmatch::internals::pattern::{dot, expression};

/// A witness has to avoid `other` where the automaton mentions it.
const NAMES: [&str; 7] = ["a", "b", "c", "d", "other", "e", "f"];
const CLOCKS: [&str; 3] = ["x", "y", "z"];

/// Runs `test` on so many cases, the same ones every time, and shrinks the first that fails.
pub fn for_all<S: Strategy>(cases: u32, strategy: S, test: impl FnMut(S::Value)) {
    let config = Config {
        cases,
        failure_persistence: None,
        max_shrink_iters: 4096,
        ..Config::default()
    };
    let rng = TestRng::deterministic_rng(RngAlgorithm::XorShift);
    let test = RefCell::new(test);
    let result = TestRunner::new_with_rng(config, rng).run(&strategy, |value| {
        test.borrow_mut()(value);
        Ok(())
    });
    if let Err(failure) = result {
        panic!("{failure}");
    }
}

/// An automaton, which a failure shows as DOT.
#[derive(Clone)]
pub struct Pattern(pub Automaton);

impl Pattern {
    pub fn machine(&self) -> Machine {
        Machine::new(&self.0).unwrap()
    }
}

impl fmt::Debug for Pattern {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&dot::write(&self.0))
    }
}

/// A word, and what counts as a match in it.
#[derive(Clone)]
pub struct Log {
    pub word: Word,
    pub semantics: Semantics,
    /// In ticks.
    pub step: i64,
}

impl Log {
    pub fn delays(&self) -> Delays {
        Delays::of_word(&self.word, self.semantics)
    }
}

impl fmt::Debug for Log {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:?}, from {}:", self.semantics, self.word.start())?;
        let mut events = self.word.times().iter().enumerate();
        events.try_for_each(|(index, time)| write!(f, " {} {time},", self.word.name(index)))
    }
}

/// The step and the number of names, which an automaton and its words have in common.
#[derive(Clone, Copy, Debug)]
struct Scale {
    step: i64,
    names: usize,
}

fn scale() -> impl Strategy<Value = Scale> {
    let steps = [Time::TICKS_PER_UNIT, 100_000_000, 2_300_000_000, 7_000];
    (select(steps.to_vec()), select(vec![1, 2, 2, 3, 6]))
        .prop_map(|(step, names)| Scale { step, names })
}

/// An index into `NAMES`. The first two are the most common, so that matches are too.
fn name() -> impl Strategy<Value = usize> {
    select(vec![0, 0, 0, 0, 0, 1, 1, 1, 2, 3, 4, 5, 6])
}

#[derive(Clone, Debug)]
enum LabelPlan {
    Event(usize),
    Any,
    AnyBut(Vec<usize>),
}

/// An edge before its states and its scale are known.
#[derive(Clone, Debug)]
struct EdgePlan {
    label: LabelPlan,
    guard: Vec<(usize, Relation, i64)>,
    resets: Vec<usize>,
}

impl EdgePlan {
    fn build(&self, from: usize, to: usize, is_end: bool, clocks: usize, scale: Scale) -> Edge {
        let label = match &self.label {
            _ if is_end => Label::End,
            LabelPlan::Event(name) => Label::new(NAMES[name % scale.names]),
            LabelPlan::Any => Label::Any,
            LabelPlan::AnyBut(names) => {
                Label::any_but(names.iter().map(|&name| NAMES[name].to_owned()))
            }
        };
        let constraint = |&(clock, relation, steps): &(usize, Relation, i64)| Constraint {
            clock: CLOCKS[clock % clocks].to_owned(),
            relation,
            constant: Time::from_ticks(steps * scale.step),
        };
        Edge {
            guard: self.guard.iter().map(constraint).collect(),
            resets: (self
                .resets
                .iter()
                .filter_map(|&clock| CLOCKS[..clocks].get(clock)))
            .map(|&clock| clock.to_owned())
            .collect(),
            ..Edge::new(from, to, label)
        }
    }
}

fn edge_plan() -> impl Strategy<Value = EdgePlan> {
    use Relation::{AtLeast, AtMost, Equal, Greater, Less};
    let label = prop_oneof![
        6 => name().prop_map(LabelPlan::Event),
        1 => Just(LabelPlan::Any),
        1 => vec(0..NAMES.len(), 1..=3).prop_map(LabelPlan::AnyBut),
    ];
    let relation = select(vec![Less, AtMost, AtMost, Equal, AtLeast, AtLeast, Greater]);
    let constraint = || {
        (
            0..CLOCKS.len(),
            relation.clone(),
            select(vec![0, 1, 1, 1, 2, 2, 3]),
        )
    };
    let guard = prop_oneof![6 => vec(constraint(), 0..=1), 1 => vec(constraint(), 2..=3)];
    let resets = proptest::sample::subsequence(vec![0, 1, 2], 0..=3);
    (label, guard, resets).prop_map(|(label, guard, resets)| EdgePlan {
        label,
        guard,
        resets,
    })
}

/// A chain of up to five events with some more edges, so that matches and skips are both common.
#[derive(Clone, Debug)]
struct AutomatonPlan {
    chain: Vec<EdgePlan>,
    end: Option<EdgePlan>,
    /// Each with two numbers for its states, whether it may lead forward, and whether it reads `$`.
    more: Vec<(EdgePlan, usize, usize, bool, bool)>,
    clocks: usize,
    also_initial: Option<usize>,
    also_accepting: Option<usize>,
}

impl AutomatonPlan {
    fn build(&self, scale: Scale) -> Pattern {
        let count = self.chain.len() + 1 + usize::from(self.end.is_some());
        let is = |state: usize, also: Option<usize>| also.is_some_and(|also| also % count == state);
        let states = (0..count).map(|state| State {
            name: format!("s{state}"),
            initial: state == 0 || is(state, self.also_initial),
            accepting: state == count - 1 || is(state, self.also_accepting),
            position: None,
        });
        let chain = (self.chain.iter().chain(&self.end).enumerate()).map(|(from, plan)| {
            plan.build(from, from + 1, from == self.chain.len(), self.clocks, scale)
        });
        // Loops and ways back keep the shortest match long.
        let more = self
            .more
            .iter()
            .map(|(plan, from, to, may_advance, is_end)| {
                let from = from % count;
                let to = to % if *may_advance { count } else { from + 1 };
                plan.build(from, to, *is_end && self.end.is_some(), self.clocks, scale)
            });
        Pattern(Automaton {
            states: states.collect(),
            edges: chain.chain(more).collect(),
        })
    }
}

fn automaton_plan() -> impl Strategy<Value = AutomatonPlan> {
    use proptest::bool::weighted;
    let state = || 0..42_usize;
    (
        vec(edge_plan(), 0..=5),
        option::weighted(0.85, edge_plan()),
        vec(
            (
                edge_plan(),
                state(),
                state(),
                weighted(0.25),
                weighted(0.12),
            ),
            0..=4,
        ),
        1..=CLOCKS.len(),
        option::weighted(0.15, state()),
        option::weighted(0.15, state()),
    )
        .prop_map(
            |(chain, end, more, clocks, also_initial, also_accepting)| AutomatonPlan {
                chain,
                end,
                more,
                clocks,
                also_initial,
                also_accepting,
            },
        )
}

#[derive(Clone, Debug)]
struct LogPlan {
    /// The name of each event, and a number for the gap before it.
    events: Vec<(usize, i64)>,
    /// The shortest and the longest gap, in steps.
    gaps: (i64, i64),
    /// How many names the word has beyond those of the automaton.
    more_names: usize,
    start: i64,
    ties: Ties,
    /// The steps from the last event to the end of the log.
    end: Option<i64>,
}

impl LogPlan {
    fn build(&self, Scale { step, names }: Scale) -> Log {
        let (mut word, mut now) = (Word::starting_at(Time::from_ticks(self.start)), self.start);
        let (shortest, longest) = self.gaps;
        for &(name, gap) in &self.events {
            now += step * (shortest + gap % (longest - shortest + 1));
            word.push(
                NAMES[name % (names + self.more_names)],
                Time::from_ticks(now),
            )
            .unwrap();
        }
        let end = self.end.map(|steps| Time::from_ticks(now + steps * step));
        Log {
            word,
            semantics: Semantics {
                ties: self.ties,
                end,
            },
            step,
        }
    }
}

fn log_plan(most_events: usize) -> impl Strategy<Value = LogPlan> {
    let starts = [0, 0, -2_500_000_000, 1_700_000_000_123_456_789, 1];
    (
        vec((name(), 0..12_i64), 0..=most_events),
        select(vec![(1, 1), (1, 2), (1, 3), (0, 1), (0, 1), (0, 2), (0, 3)]),
        select(vec![0, 0, 1, 6]),
        select(starts.to_vec()),
        ties(),
        option::of(select(vec![0, 0, 1, 3])),
    )
        .prop_map(|(events, gaps, more_names, start, ties, end)| LogPlan {
            events,
            gaps,
            more_names,
            start,
            ties,
            end,
        })
}

pub fn ties() -> impl Strategy<Value = Ties> {
    select(vec![Ties::Together, Ties::Ordered])
}

pub const ALL_DELAYS: [Delays; 3] = [Delays::Positive, Delays::NonNegative, Delays::Ordered];

pub fn pattern() -> impl Strategy<Value = Pattern> {
    (automaton_plan(), scale()).prop_map(|(plan, scale)| plan.build(scale))
}

/// An automaton, and a word of up to so many events on the same scale.
pub fn pattern_and_log(most_events: usize) -> impl Strategy<Value = (Pattern, Log)> {
    (
        automaton_plan(),
        log_plan(most_events),
        scale(),
        any::<bool>(),
    )
        .prop_map(|(automaton, mut log, scale, echoes)| {
            // Half of the words repeat the names of the chain, with some slips, so that long matches occur.
            let mut chain = automaton.chain.iter().cycle();
            for (name, _) in log
                .events
                .iter_mut()
                .filter(|(name, _)| echoes && *name < 5)
            {
                if let Some(EdgePlan {
                    label: LabelPlan::Event(wanted),
                    ..
                }) = chain.next()
                {
                    *name = wanted % scale.names;
                }
            }
            (automaton.build(scale), log.build(scale))
        })
}

/// An automaton, a second one that differs in at most one small way, and some words on their scale.
pub fn two_patterns_and_logs() -> impl Strategy<Value = ([Pattern; 2], Vec<Log>)> {
    let change = (0..6_usize, 0..60_usize, edge_plan());
    (automaton_plan(), change, vec(log_plan(6), 4), scale()).prop_map(
        |(plan, (kind, at, edge), logs, scale)| {
            let mut other = plan.clone();
            let chosen = at % other.chain.len().max(1);
            match (kind, other.chain.get_mut(chosen)) {
                (0, Some(changed)) => changed.guard = edge.guard,
                (1, Some(changed)) => changed.resets = edge.resets,
                (2, Some(changed)) => changed.label = edge.label,
                (3, Some(changed)) => changed.guard.extend(edge.guard),
                (4, _) => other.more.reverse(),
                _ => other.more.push((edge, at, at / 7, true, false)),
            }
            (
                [plan.build(scale), other.build(scale)],
                logs.iter().map(|log| log.build(scale)).collect(),
            )
        },
    )
}

/// A word of up to so many events at whole times, mostly of `a` and `b`.
pub fn log(most_events: usize) -> impl Strategy<Value = Log> {
    (log_plan(most_events), 1..=2_usize).prop_map(|(plan, names)| {
        plan.build(Scale {
            step: Time::TICKS_PER_UNIT,
            names,
        })
    })
}

/// A row of `a` under two or three time bounds, so that timing alone decides every skip.
pub fn overlapping_bounds() -> impl Strategy<Value = Pattern> {
    let bounds = vec![
        "(<1)", "(<1)", "(<=1)", "(=1)", "(>=1)", "(>1)", "(>1)", "(<2)", "(>2)", "(=0)",
    ];
    let side = (0..60_usize, 0..60_usize, select(bounds));
    (2..=5_usize, vec(side, 2..=3)).prop_map(|(events, sides)| {
        let sides = sides.iter().map(|(before, inside, bound)| {
            let before = before % events;
            let inside = 1 + inside % (events - before);
            let [before, inside, after] =
                [before, inside, events - before - inside].map(|n| "a".repeat(n));
            format!("{before}({inside})%{bound}{after}")
        });
        Pattern(expression::compile(&sides.collect::<Vec<_>>().join("&")).unwrap())
    })
}
