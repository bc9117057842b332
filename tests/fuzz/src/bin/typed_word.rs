//! The words that users type into tests: reading never panics, and a word that is read comes back from its own text.
#![no_main]

use tickmatch::internals::validation::{read_events, write_events};

libfuzzer_sys::fuzz_target!(|text: &str| {
    if let Ok((events, end)) = read_events(text) {
        assert_eq!(
            read_events(&write_events(&events, end)).ok(),
            Some((events, end))
        );
    }
});
