//! Ordered ties and the end of the log, on cases whose answers are known.

use crate::run::{ORDERED, log_of, time, zones_of_all_matchers};
use crate::test;
use tickmatch::internals::model::{Bound, Interval, Semantics, Ties};
use tickmatch::internals::pattern::{dot, expression};

/// The values of t and t' in each zone.
fn zones(pattern: &str, word: &str, semantics: Semantics) -> Vec<String> {
    let automaton = expression::compile(pattern).unwrap();
    let zones = zones_of_all_matchers(&automaton, &log_of(word, semantics), &[2], true);
    zones
        .iter()
        .map(|zone| format!("{} {}", zone.start(), zone.end()))
        .collect()
}

fn ending(ties: Ties, end: &str) -> Semantics {
    Semantics {
        ties,
        end: Some(time(end)),
    }
}

/// The interval of a line such as `1.000000 < t' <= 4.000000`.
fn interval(line: &str) -> Interval {
    let parts: Vec<&str> = line.split_whitespace().collect();
    let bound = |at: &str, sign: &str| Bound {
        time: time(at),
        closed: sign == "<=",
    };
    let [lower, lower_sign, .., upper_sign, upper] = parts[..] else {
        panic!("{line}");
    };
    Interval::new(
        bound(lower, lower_sign),
        (upper != "inf").then(|| bound(upper, upper_sign)),
    )
}

#[test]
fn every_case_with_ordered_ties_gives_its_zones_in_order() {
    let cases: Vec<serde_json::Value> =
        serde_json::from_str(include_str!("../events/ties.json")).unwrap();
    assert!(cases.len() >= 20);
    for case in cases {
        let text = |key: &str| case[key].as_str().unwrap();
        let automaton = dot::parse(text("automaton")).unwrap().automaton;
        let found = zones_of_all_matchers(&automaton, &log_of(text("word"), ORDERED), &[3], true);
        let found = found
            .iter()
            .flat_map(|zone| [zone.start(), zone.end(), zone.duration()]);
        let expected = text("zones")
            .lines()
            .filter(|line| !line.starts_with('='))
            .map(interval);
        assert_eq!(Vec::from_iter(found), Vec::from_iter(expected), "{case}");
    }
}

#[test]
fn a_match_splits_a_tie_only_if_ties_are_ordered() {
    let word = "a 1, a 1, b 1, c 3";
    assert!(zones("a b", word, Semantics::default()).is_empty());
    assert_eq!(zones("a b", word, ORDERED), ["[1, 1] (1, 3]"]);
}

#[test]
fn each_cell_keeps_its_zone_and_may_take_no_time() {
    assert_eq!(
        zones("a", "a 0, a 0, a 0", ORDERED),
        ["[0, 0] [0, 0]", "[0, 0] [0, 0]", "[0, 0] (0, ∞)"]
    );
}

#[test]
fn a_match_without_events_always_takes_time() {
    assert_eq!(
        zones("$", "a 0, a 0, a 1, a 1", ending(Ties::Ordered, "1")),
        ["[0, 1) (0, 1]"]
    );
}

#[test]
fn silence_does_not_match_past_the_end() {
    let (silence, word) = ("a $%(>10)", "a 1, a 20");
    assert_eq!(
        zones(silence, word, Semantics::default()),
        ["[0, 1) (11, 20]", "[1, 20) (30, ∞)"]
    );
    assert_eq!(
        zones(silence, word, ending(Ties::Together, "30")),
        ["[0, 1) (11, 20]"]
    );
    assert_eq!(
        zones(silence, word, ending(Ties::Together, "31")),
        ["[0, 1) (11, 20]", "[1, 20) (30, 31]"]
    );
}

#[test]
fn a_match_ends_on_the_last_event_only_if_ties_are_ordered() {
    assert!(zones("a b", "a 1, b 2", ending(Ties::Together, "2")).is_empty());
    assert_eq!(
        zones("a b", "a 1, b 2", ending(Ties::Ordered, "2")),
        ["[0, 1) [2, 2]"]
    );
    // The word has no tie, but the table for positive delays would call this language empty.
    assert_eq!(
        zones("a $%(=0)", "a 1", ending(Ties::Ordered, "1")),
        ["[0, 1) [1, 1]"]
    );
}

#[test]
fn trials_that_merge_on_a_tie_keep_their_matches_that_take_no_time() {
    let found = zones("a+", &"a 0,".repeat(30), ending(Ties::Ordered, "0"));
    assert_eq!(found, ["[0, 0] [0, 0]"; 30 * 31 / 2]);
}
