//! Automata to DOT, in the spelling that MONAA reads wherever the automaton allows it.

use crate::model::{Automaton, Constraint, Edge, Label};
use crate::pattern::clocks::is_number;
use crate::pattern::cursor::in_quotes;
use crate::pattern::edge_label::write_excepted_name;

/// The text that [`super::parse`] reads back as `automaton`.
pub fn write(automaton: &Automaton) -> String {
    let mut dot = String::from("digraph G {\n");
    for state in &automaton.states {
        let (initial, accepting) = (u8::from(state.initial), u8::from(state.accepting));
        dot += &format!(
            "  {} [init={initial}, match={accepting}",
            identifier(&state.name)
        );
        if let Some(point) = state.position {
            // In Graphviz y points up.
            dot += &format!(", pos=\"{},{}\"", point.x, -point.y);
        }
        dot += "];\n";
    }
    for edge in &automaton.edges {
        let name = |state: usize| identifier(&automaton.states[state].name);
        dot += &format!(
            "  {} -> {} [{}];\n",
            name(edge.from),
            name(edge.to),
            attributes(edge)
        );
    }
    dot + "}\n"
}

fn attributes(edge: &Edge) -> String {
    let mut text = format!("label={}", quoted(edge.label.as_str()));
    if let Label::AnyBut(names) = &edge.label {
        let names: Vec<String> = (names.iter())
            .map(|name| write_excepted_name(name, '\''))
            .collect();
        text += &format!(", except={}", quoted(&names.join(", ")));
    }
    if !edge.guard.is_empty() {
        let comparisons: Vec<String> = edge.guard.iter().map(Constraint::to_string).collect();
        text += &format!(", guard=\"{{{}}}\"", comparisons.join(", "));
    }
    if !edge.resets.is_empty() {
        let clocks: Vec<&str> = (edge.resets.iter())
            .map(|clock| {
                clock
                    .strip_prefix('x')
                    .filter(|number| is_number(number))
                    .unwrap_or(clock)
            })
            .collect();
        text += &format!(", reset=\"{{{}}}\"", clocks.join(", "));
    }
    if let Some(bend) = edge.bend {
        text += &format!(", bend={bend}");
    }
    text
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
