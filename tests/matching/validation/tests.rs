//! The tests of `validation`.

use crate::definition::{accepting_runs, grid, segments};
use crate::run::{REPLY, automaton_of, time};
use crate::strategies::{for_all, pattern_and_log};
use crate::test;
use proptest::collection::vec;
use proptest::option;
use proptest::sample::select;
use proptest::strategy::Strategy;
use tickmatch::internals::model::Time;
use tickmatch::internals::pipeline::Pattern;
use tickmatch::internals::requirement;
use tickmatch::internals::validation::{
    Expectation, RequirementRef, Subjects, Test, read_events, write_events,
};

fn judged(must: Expectation, word: &str, requirements: &str) -> (bool, String) {
    let (events, end) = read_events(word).unwrap();
    let subjects = Subjects {
        pattern: Pattern::new(automaton_of(REPLY)),
        sentences: requirement::parse(requirements),
        changes: false,
    };
    let judged = Test { must, events, end }.judge(&subjects);
    (judged.passes, judged.finding)
}

#[test]
fn a_pinned_stretch_is_judged_as_the_definition_judges_it_in_its_word() {
    for_all(300, pattern_and_log(6), |(pattern, log)| {
        let subjects = Subjects {
            pattern: Pattern::new(pattern.0.clone()),
            sentences: Ok(Vec::new()),
            changes: false,
        };
        for (start, end) in grid(&log).step_by(31) {
            for events in segments(&log.word, log.semantics, start, end) {
                let matches = accepting_runs(&pattern.0, &log.word, events.clone(), start, end) > 0;
                let must = if matches {
                    Expectation::Match
                } else {
                    Expectation::NotMatch
                };
                let judged = Test::pinned(must, &log.word, (start, end), events)
                    .unwrap()
                    .judge(&subjects);
                assert!(judged.passes, "{judged:?}");
            }
        }
    });
}

#[test]
fn a_test_without_an_end_takes_any() {
    assert_eq!(
        judged(Expectation::Match, "a 0, b 0.5", ""),
        (true, "it matches".to_owned())
    );
    assert!(!judged(Expectation::NotMatch, "a 0, b 0.5", "").0);
    let late = "it does not match: at event 2 (`b` at 2), s1 → s2 needs x < 1, but x is 1";
    assert_eq!(
        judged(Expectation::Match, "a 1, b 2", ""),
        (false, late.to_owned())
    );
}

#[test]
fn a_requirement_is_followed_through_a_move_and_through_an_edit() {
    let reply = "every a is followed by b within 2 s per id";
    let wanted = RequirementRef {
        number: 1,
        text: reply.to_owned(),
    };
    let must_hold =
        |word, requirements: &str| judged(Expectation::Hold(wanted.clone()), word, requirements);
    assert_eq!(
        must_hold("a 1, b 3", &format!("no b within 5 after a\n{reply}")),
        (true, "it holds".to_owned())
    );
    let (passes, finding) = must_hold("a 1, b 3", &reply.replace('2', "1"));
    assert!(
        !passes && finding.starts_with("it fails: no b within 1 s"),
        "{finding}"
    );
    assert_eq!(
        must_hold("b 1", reply),
        (false, "it is never triggered".to_owned())
    );
    assert_eq!(
        must_hold("a 1", ""),
        (
            false,
            "it cannot be run: there is no requirement 1".to_owned()
        )
    );
    assert!(!judged(Expectation::Fail(wanted.clone()), "a 1", reply).0);
    assert!(judged(Expectation::Fail(wanted.clone()), "a 1, $ 3.5", reply).0);
    assert!(!judged(Expectation::Fail(wanted.clone()), "a 1, $ 3.5", "every a").0);
}

#[test]
fn typed_events_come_back_as_they_were_written() {
    let name = select(vec![
        "a",
        "door open",
        "$",
        "_",
        "x,y",
        "\"",
        "é\n",
        "1",
        "\\",
    ])
    .prop_map(str::to_owned);
    for_all(
        500,
        (vec((name, 0..3000_i64), 0..5), option::of(1..9_i64)),
        |(gaps, end)| {
            let mut now = 0;
            let mut after = |gap: i64| {
                now += gap * 1_000_000;
                Time::from_ticks(now)
            };
            let events = Vec::from_iter(gaps.into_iter().map(|(name, gap)| (name, after(gap))));
            let end = end.map(after);
            assert_eq!(read_events(&write_events(&events, end)), Ok((events, end)));
        },
    );
}

#[test]
fn any_text_is_read_or_refused_with_its_place() {
    let pieces = select(vec![
        "a", " ", ",", "\"", "$", "1", "-", "e99", "\n", "\\", "é", "\u{a0}", ".",
    ]);
    for_all(5000, vec(pieces, 0..12), |pieces| {
        assert!(
            read_events(&pieces.concat())
                .err()
                .is_none_or(|error| error.column().is_some())
        );
    });
    for (text, column, message) in [
        (
            "a 1, b",
            6,
            "expected one time after `b`, as in `a 1, b 1.5`",
        ),
        (
            "a 1 b 2",
            1,
            "expected one time after `a`, as in `a 1, b 1.5`",
        ),
        ("a 2, b 1", 6, "time goes backwards, from 2 to 1"),
        ("$ 2, a 3", 6, "nothing can follow `$`, which is the end"),
        (&"a 1,".repeat(1001), 4001, "a test has at most 1000 events"),
    ] {
        let error = read_events(text).unwrap_err();
        assert_eq!((error.column(), error.message()), (Some(column), message));
    }
    assert_eq!(read_events("a 1\r\n$ 2\r\n").unwrap().1, Some(time("2")));
}
