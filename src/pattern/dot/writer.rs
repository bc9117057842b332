//! Automata to DOT, in the spelling that MONAA reads wherever the automaton allows it.

use crate::model::{Automaton, Constraint, Edge, Label, State};
use crate::pattern::cursor::in_quotes;
use crate::pattern::edge_label::write_excepted_name;
use crate::pattern::guard::{clock_number, is_number};

/// The text that [`super::parse`] reads back as `automaton`.
pub fn write(automaton: &Automaton) -> String {
    let states = (automaton.states.iter()).map(|state| state_statement(state, &[]));
    let edges = (automaton.edges.iter()).map(|edge| edge_statement(automaton, edge, None, &[]));
    let lines: String = states
        .chain(edges)
        .map(|line| format!("  {line}\n"))
        .collect();
    format!("digraph G {{\n{lines}}}\n")
}

/// The statement for a state, with the `extra` attributes after those that describe it.
pub(super) fn state_statement(state: &State, extra: &[String]) -> String {
    let mut attributes = vec![
        format!("init={}", u8::from(state.initial)),
        format!("match={}", u8::from(state.accepting)),
    ];
    // In Graphviz y points up.
    attributes.extend((state.position).map(|point| format!("pos=\"{},{}\"", point.x, -point.y)));
    attributes.extend_from_slice(extra);
    format!("{} [{}];", identifier(&state.name), attributes.join(", "))
}

/// The statement for an edge, with the `extra` attributes after those that describe it. A `guard`
/// is the attribute for the edge's guard, in the user's own spelling.
pub(super) fn edge_statement(
    automaton: &Automaton,
    edge: &Edge,
    guard: Option<&str>,
    extra: &[String],
) -> String {
    let mut attributes = vec![format!("label={}", quoted(edge.label.as_str()))];
    if let Label::AnyBut(names) = &edge.label {
        let names = names.iter().map(|name| write_excepted_name(name, '\''));
        attributes.push(format!(
            "except={}",
            quoted(&names.collect::<Vec<_>>().join(", "))
        ));
    }
    if let Some(guard) = guard {
        attributes.push(guard.to_owned());
    } else if !edge.guard.is_empty() {
        let comparisons: Vec<String> = edge.guard.iter().map(Constraint::to_string).collect();
        attributes.push(format!("guard=\"{{{}}}\"", comparisons.join(", ")));
    }
    if !edge.resets.is_empty() {
        let clocks = (edge.resets.iter()).map(|clock| clock_number(clock).unwrap_or(clock));
        attributes.push(format!(
            "reset=\"{{{}}}\"",
            clocks.collect::<Vec<_>>().join(", ")
        ));
    }
    attributes.extend(edge.bend.map(|bend| format!("bend={bend}")));
    attributes.extend_from_slice(extra);
    let [from, to] = [edge.from, edge.to].map(|state| identifier(&automaton.states[state].name));
    format!("{from} -> {to} [{}];", attributes.join(", "))
}

fn identifier(name: &str) -> String {
    const KEYWORDS: [&str; 6] = ["node", "edge", "graph", "digraph", "subgraph", "strict"];
    let word = name.starts_with(|c: char| c.is_ascii_alphabetic() || c == '_')
        && name.chars().all(|c| c.is_ascii_alphanumeric() || c == '_')
        && !KEYWORDS
            .iter()
            .any(|keyword| keyword.eq_ignore_ascii_case(name));
    if word || is_number(name) {
        name.to_owned()
    } else {
        quoted(name)
    }
}

fn quoted(text: &str) -> String {
    in_quotes(text, '"')
}
