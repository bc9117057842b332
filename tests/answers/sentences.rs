//! The language of requirements: what it takes, and how it refuses the rest.

use crate::strategies::for_all;
use proptest::collection::vec;
use proptest::sample::select;
use tickmatch::internals::requirement::{FORMS, parse, write_name};
use tickmatch::{ErrorKind, Requirements};

fn automaton(sentence: &str) -> String {
    Requirements::parse(sentence)
        .unwrap()
        .pattern(0)
        .unwrap()
        .to_dot()
}

#[test]
fn spellings_of_one_requirement_give_one_automaton() {
    for spellings in [
        [
            "m every 0.01 ± 0.001",
            "m every 10ms+-1ms",
            "m EVERY 10 ms +/- 1",
            "\"m\" every 10 ± 1 milliseconds.",
        ],
        [
            "no d within 90 after s",
            "No d within 1.5 min after s",
            "no “d” within 90s after 's' # why",
            "no d or d within 90 seconds after s",
        ],
        [
            "never 404 2 times within 7200",
            "never 404 then 404 within 2h",
            "never 404 1 times then \"404\" within 2 hours",
            "at most 1 404 within 120 minutes",
        ],
    ] {
        for spelling in spellings {
            assert_eq!(automaton(spelling), automaton(spellings[0]), "{spelling}");
        }
    }
}

#[test]
fn a_spec_has_a_sentence_a_line() {
    let spec =
        "\u{feff}# Shop\r\n\r\na at least 1 apart # one\rb at least every 2 per x, \"y z\"\n";
    let sentences = parse(spec).unwrap();
    let found = Vec::from_iter(
        sentences
            .iter()
            .map(|own| (own.line, own.text.as_str(), own.per.len())),
    );
    assert_eq!(
        found,
        [
            (3, "a at least 1 apart", 0),
            (4, "b at least every 2 per x, \"y z\"", 2)
        ]
    );
    assert_eq!(sentences[1].form.durations()[0].span, 17..18);
}

#[test]
fn a_fault_gets_its_place_and_the_nearest_form() {
    for (sentence, column, message) in [
        (
            "every a is folowed by b within 2",
            12,
            "`every A is followed by B within T`",
        ),
        (
            "every a is preceeded by b within 2",
            12,
            "`every B is preceded by A within T`",
        ),
        (
            "every a is followed by b between 1 to 2",
            36,
            "`every A is followed by B between L and U`",
        ),
        (
            "a is followed by b within 2",
            3,
            "`every A is followed by B within T`",
        ),
        ("at most 4 fail in 1 min", 16, "`at most N A within T`"),
        ("atmost 4 fail within 1 min", 8, "`at most N A within T`"),
        ("m every 10 ms", 14, "`A every P ± J`"),
        ("a at least 3", 13, "expected `apart`"),
        ("no b after a", 6, "`no B within T after A`"),
        ("never a within 3", 9, "a second step"),
        ("no then within 3 after a", 4, "goes in quotes"),
        ("no a(b) within 3 after a", 4, "goes in quotes"),
        ("no \"b within 3 after a", 4, "never closed"),
        ("a at least 3 m apart", 14, "`m` is not a unit"),
        ("a at least 0,5 apart", 12, "decimal point"),
        ("a at least -1 apart", 12, "expected a time"),
        ("a at least 1.2.3 apart", 12, "not a number"),
        (
            "every a is followed by b between 3 and 2",
            34,
            "longer than the second",
        ),
        ("no \"_\" within 3 after a", 4, "cannot name"),
        ("é at least 3 apart per", 23, "expected a column"),
    ] {
        let error = Requirements::parse(&format!("# first\n{sentence}")).unwrap_err();
        assert_eq!(
            (error.line(), error.column()),
            (Some(2), Some(column)),
            "{sentence}: {error}"
        );
        assert!(error.message().contains(message), "{sentence}: {error}");
    }
}

#[test]
fn every_limit_is_refused() {
    let many_names = Vec::from_iter((0..200).map(|number| format!("n{number}"))).join(" or ");
    for text in [
        "at most 1001 a within 1".to_owned(),
        "at most 99999999999999999999999 a within 1".to_owned(),
        "never a 600 times then b 401 times within 1".to_owned(),
        "a at least 1e10 apart".to_owned(),
        "a every 900000000 ± 900000000".to_owned(),
        "a at least 0.1 ns apart".to_owned(),
        format!("{} at least 1 apart", "a".repeat(5000)),
        "a at least 1 apart\n".repeat(1001),
        "#\n".repeat(1 << 20),
        format!("at most 1000 {many_names} within 1"),
    ] {
        let error = Requirements::parse(&text).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Limit, "{error}");
    }
    assert!(
        Requirements::parse("at most 1000 a or b within 1")
            .unwrap()
            .pattern(0)
            .is_some()
    );
}

#[test]
fn any_name_can_be_written() {
    for_all(300, "[^\r\n]{1,6}|per|a\\.|[-#'\"\\\\ ±+]{1,3}", |name| {
        let sentence = format!("never a then {} within 1 per {0}", write_name(&name));
        match parse(&sentence) {
            Ok(sentences) => assert!(
                sentences[0].form.names().contains(&*name) && sentences[0].per[0].value == name
            ),
            Err(_) => assert!(name == "_" || name == "$"),
        }
    });
}

#[test]
fn whatever_parses_compiles() {
    let words = Vec::from_iter(FORMS.iter().flat_map(|form| form.example.split(' ')));
    let edits = vec(
        (
            0..12_usize,
            select([words, vec!["0", "or", ",", "\"", "per", ""]].concat()),
        ),
        0..3,
    );
    for_all(2000, (select(FORMS.to_vec()), edits), |(form, edits)| {
        let mut words = Vec::from_iter(form.example.split(' '));
        for &(at, word) in &edits {
            let at = at % words.len();
            words[at] = word;
        }
        match Requirements::parse(&words.join(" ")) {
            Ok(requirements) => assert!(requirements.pattern(0).is_some()),
            Err(error) => assert!(!edits.is_empty() && error.column().is_some()),
        }
    });
}
