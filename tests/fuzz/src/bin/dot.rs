//! DOT: reading never panics, what is read survives writing, and an edit survives rewriting.
#![no_main]

use tickmatch::internals::pattern::dot;

libfuzzer_sys::fuzz_target!(|text: &str| {
    let Ok(parsed) = dot::parse(text) else { return };
    let mut automaton = parsed.automaton;
    assert_eq!(
        dot::parse(&dot::write(&automaton)).unwrap().automaton,
        automaton
    );

    automaton.edges.pop();
    automaton.edges.reverse();
    if let Some(state) = automaton.states.first_mut() {
        state.initial = !state.initial;
    }
    let rewritten = dot::rewrite(text, &automaton);
    assert_eq!(dot::parse(&rewritten).unwrap().automaton, automaton);
});
