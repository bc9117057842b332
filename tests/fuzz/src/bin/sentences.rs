//! Requirements: no text panics, an error has a place, and whatever parses can be checked.
#![no_main]

use tickmatch::{CheckOptions, ReadOptions, Requirements, Word};

libfuzzer_sys::fuzz_target!(|text: &str| {
    let requirements = match Requirements::parse(text) {
        Ok(requirements) => requirements,
        Err(error) => return assert!(error.line().is_some(), "{error}"),
    };
    for (index, sentence) in requirements.sentences().enumerate().take(3) {
        // A sentence's own text means the same.
        let again = Requirements::parse(sentence).unwrap();
        let [first, second] = [requirements.pattern(index), again.pattern(0)];
        assert_eq!(first.unwrap().to_dot(), second.unwrap().to_dot());
    }
    let word = Word::read(
        "a 0\nb 0\na 1\nc 1.5\na 3\nb 3600000000",
        &ReadOptions::new(),
    )
    .unwrap();
    // This fails only for a sentence with `per`, as the word has no fields.
    if let Ok(report) = requirements.check(&word, &CheckOptions::new()) {
        for judgement in report.requirements {
            assert!(judgement.violations + judgement.open <= judgement.triggers);
        }
    }
});
