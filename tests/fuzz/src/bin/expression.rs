//! Expressions: compiling never panics, a refusal has a place, and the automaton can be exported.
#![no_main]

use tickmatch::ErrorKind;
use tickmatch::internals::pattern::{dot, expression};

libfuzzer_sys::fuzz_target!(|text: &str| {
    expression::quote_hints(text, &["ab".to_owned(), "1".to_owned()]);
    match expression::compile(text) {
        Ok(automaton) => match dot::parse(&dot::write(&automaton)) {
            Ok(exported) => assert_eq!(exported.automaton, automaton),
            // Long names on many edges can make more text than is read.
            Err(error) => assert_eq!(error.kind(), ErrorKind::Limit, "{error}"),
        },
        Err(error) => assert!(error.column().is_some(), "{error}"),
    }
});
