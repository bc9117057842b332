//! DOT, edge labels and UPPAAL: what is read, what is refused and where, and round trips.
#![cfg(not(target_arch = "wasm32"))]

#[cfg(feature = "cli")]
#[path = "../command/mod.rs"]
mod command;
mod graphviz;
mod reading;
mod rewriting;
mod round_trips;
mod uppaal;

use proptest::collection::vec;
use proptest::option;
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::RngSeed;
use tickmatch::internals::model::{
    Automaton, Constraint, Edge, Label, Point, Relation, State, Time,
};
use tickmatch::internals::pattern::{dot, edge_label};

/// Names that mean something in DOT, in an edge label, or wherever they may be shown.
#[rustfmt::skip]
const NAMES: &[&str] = &[
    "a", "b", "<img src=x>", "=1+1", "a\"b", "\\x{", "end\\", "node", "two words", "é→", "a,b/c",
    "1.5", "or", "except", "'", "it's", "q′", "C:\\new", "// no comment", "-", "007", "a|b", "a;", "and", "done_a", "a_2", "Pattern", "y",
];

fn config(cases: u32) -> ProptestConfig {
    ProptestConfig {
        cases,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    }
}

/// An edge among the first `states` states.
fn edge(states: usize) -> impl Strategy<Value = Edge> {
    use Relation::{AtLeast, AtMost, Equal, Greater, Less};
    let label = prop_oneof![
        3 => select(NAMES).prop_map(Label::new),
        1 => Just(Label::End),
        2 => vec(select(NAMES), 0..4).prop_map(|names| Label::any_but(names.into_iter().map(String::from))),
    ];
    let clocks = ["x0", "x12", "y", "ms", "or", "wait_é"]
        .map(String::from)
        .to_vec();
    let ticks = prop_oneof![
        0..4_000_000_000_i64,
        (0..9_i64).prop_map(|units| units * Time::TICKS_PER_UNIT)
    ];
    let constraint = (
        select(clocks.clone()),
        select(&[Less, AtMost, Equal, AtLeast, Greater][..]),
        ticks,
    )
        .prop_map(|(clock, relation, ticks)| Constraint {
            clock,
            relation,
            constant: Time::from_ticks(ticks),
        });
    let resets = proptest::sample::subsequence(clocks, 0..3);
    (
        0..states,
        0..states,
        label,
        vec(constraint, 0..3),
        resets,
        option::of(-90..90),
    )
        .prop_map(|(from, to, label, guard, resets, bend)| Edge {
            from,
            to,
            label,
            guard,
            resets,
            bend,
        })
}

fn automaton() -> impl Strategy<Value = Automaton> {
    let names = proptest::sample::subsequence(NAMES, 1..6).prop_shuffle();
    names.prop_flat_map(|names| {
        let state = |name: &'static str| {
            let position = option::of((-500..500, -500..500).prop_map(|(x, y)| Point { x, y }));
            any::<(bool, bool)>().prop_flat_map(move |(initial, accepting)| {
                position.clone().prop_map(move |position| State {
                    name: name.to_owned(),
                    initial,
                    accepting,
                    position,
                })
            })
        };
        let edges = vec(edge(names.len()), 0..7);
        (names.into_iter().map(state).collect::<Vec<_>>(), edges)
            .prop_map(|(states, edges)| Automaton { states, edges })
    })
}

/// What an automaton means, as sorted lines, so that neither its order nor its drawing counts.
fn meaning(automaton: &Automaton) -> Vec<String> {
    let name = |state: usize| &automaton.states[state].name;
    let roles = automaton.states.iter().flat_map(|state| {
        let roles = [(state.initial, "init"), (state.accepting, "match")];
        (roles.into_iter().filter(|role| role.0)).map(|(_, role)| format!("{role} {}", state.name))
    });
    let edges = (automaton.edges.iter()).map(|edge| {
        format!(
            "{}>{} {}",
            name(edge.from),
            name(edge.to),
            edge_label::write(edge)
        )
    });
    let mut lines: Vec<String> = roles.chain(edges).collect();
    lines.sort();
    lines
}

/// The automaton of a text that gets no warning.
#[track_caller]
fn read(source: &str) -> Automaton {
    let parsed = dot::parse(source).unwrap_or_else(|error| panic!("{error}\n{source}"));
    assert_eq!(parsed.warnings, [], "{source}");
    parsed.automaton
}

fn blank() -> Edge {
    Edge::new(0, 0, Label::Any)
}
