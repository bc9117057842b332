//! An edge on one line: reading never panics, and what is read survives as a line and as DOT.
#![no_main]

use tickmatch::internals::model::{Automaton, Edge, Label, Machine, State};
use tickmatch::internals::pattern::{dot, edge_label};

libfuzzer_sys::fuzz_target!(|text: &str| {
    let blank = Edge::new(0, 0, Label::Any);
    let Ok(edge) = edge_label::parse(text, &blank) else {
        return;
    };
    assert_eq!(
        edge_label::parse(&edge_label::write(&edge), &blank).as_ref(),
        Ok(&edge)
    );
    let automaton = Automaton {
        states: vec![State::default()],
        edges: vec![edge],
    };
    if Machine::new(&automaton).is_ok() {
        assert_eq!(
            dot::parse(&dot::write(&automaton)).unwrap().automaton,
            automaton
        );
    }
});
