//! `--compare` and `--test`, and the Rust API's comparison.

use crate::command::{run, scratch};
use tickmatch::{Pattern, Side};

const PROJECT: &str = include_str!("../project/format-2/tested.tickmatch.json");

#[test]
fn a_failing_test_gives_status_1_and_its_reason() {
    let loosened = scratch("loosened.json", &PROJECT.replace("x < 1", "x <= 1"));
    let text = run(&["--project", &loosened, "--test"], "");
    assert_eq!(text.status, Some(1));
    assert!(
        text.stdout
            .contains("FAIL  must not match a 1, b 2, $ 3\n      it matches\n"),
        "{}",
        text.stdout
    );
    assert!(text.stdout.ends_with("2 passed, 1 failed\n"));
    let json = run(&["--project", &loosened, "--test", "--format", "json"], "");
    let json: serde_json::Value = serde_json::from_str(&json.stdout).unwrap();
    assert_eq!(
        (
            json["failures"].as_u64(),
            json["tests"][1]["passes"].as_bool()
        ),
        (Some(1), Some(false))
    );
}

#[test]
fn tests_that_cannot_be_run_are_bad_input() {
    for (from, to, cause) in [
        ("\"tests\"", "\"later\"", "the project has no tests"),
        ("x < 1", "x <", "the project's automaton: line 5"),
        (
            "within 1\\n",
            "within\\n",
            "the project's requirements: line 1",
        ),
        ("\"end\": null", "\"ned\": null", "`tests.ned`"),
        ("\"not_match\"", "\"mismatch\"", "damaged in `tests`"),
    ] {
        let path = scratch("unrunnable.json", &PROJECT.replace(from, to));
        let refused = run(&["--project", &path, "--test"], "");
        assert!(
            refused.status == Some(2) && refused.stderr.contains(cause),
            "{}",
            refused.stderr
        );
    }
}

#[test]
fn a_name_in_a_test_or_a_witness_never_reaches_the_terminal() {
    let path = scratch(
        "escape.json",
        &PROJECT.replace("[\"b\", \"1.9\"]", "[\"\\u009b\\u001b[2J\", \"1.9\"]"),
    );
    let (tested, compared) = (
        run(&["--project", &path, "--test"], ""),
        run(&["-e", "\"\u{9b}\"", "--compare", "a a"], ""),
    );
    for output in [tested, compared] {
        assert!(
            output.status == Some(1) && !output.stdout.contains(['\x1b', '\u{9b}']),
            "{}",
            output.stdout
        );
    }
}

#[test]
fn files_and_projects_are_compared_and_a_missing_file_is_no_expression() {
    let (one, other) = ("tests/cases/case1.dot", "tests/cases/worked.dot");
    let same = run(&["-f", one, "--compare", one, "--format", "json"], "");
    assert_eq!(same.success(), "{\"witness\":null,\"up_to_events\":null}\n");
    assert_eq!(
        run(&["-f", one, "--compare", other, "-q"], "").status,
        Some(1)
    );
    let project = scratch("compared.json", PROJECT);
    assert_eq!(
        run(&["--project", &project, "--compare", one], "").status,
        Some(1)
    );
    for refused in [
        &["-f", one, "--compare", "ab"][..],
        &["-f", one, "--compare", one, "log.txt"],
        &["--compare", one],
    ] {
        assert_eq!(run(refused, "").status, Some(2), "{refused:?}");
    }
}

#[test]
fn the_api_gives_a_witness_that_only_one_pattern_matches() {
    let [strict, loose] =
        ["a b%(<1)", "a b%(<=1)"].map(|text| Pattern::from_expression(text).unwrap());
    let witness = strict.compare(&loose).unwrap().witness.unwrap();
    assert_eq!(witness.accepted_by, Side::Second);
    let mut word = tickmatch::Word::new();
    for (name, time) in &witness.events {
        word.push(name, *time).unwrap();
    }
    let matches = |pattern: &Pattern| {
        pattern
            .explain(&word, tickmatch::Time::ZERO, witness.end)
            .unwrap()
            .matches
    };
    assert_eq!((matches(&strict), matches(&loose)), (false, true));
}
