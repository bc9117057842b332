//! UPPAAL models: reading never panics, and what is read survives as UPPAAL and as DOT.
#![no_main]

use tickmatch::internals::pattern::dot;
use tickmatch::internals::pattern::uppaal::{self, Choices, Question, Reading};

libfuzzer_sys::fuzz_target!(|text: &str| {
    let mut choices = Choices::default();
    let automaton = loop {
        match uppaal::read(text, &choices) {
            Ok(Reading::Automaton(parsed)) => break parsed.automaton,
            Ok(Reading::Question(Question::Template(mut names))) => choices.template = names.pop(),
            Ok(Reading::Question(Question::Accepting(names))) => choices.accepting = names,
            Err(error) => return assert!(error.line().is_some(), "{error}"),
        }
    };
    assert_eq!(
        dot::parse(&dot::write(&automaton)).unwrap().automaton,
        automaton
    );
    match uppaal::read(&uppaal::write(&automaton), &Choices::default()) {
        Ok(Reading::Automaton(parsed)) => assert_eq!(parsed.automaton, automaton),
        other => panic!("{other:?}"),
    }
});
