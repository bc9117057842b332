//! No bare zero: each cause is named, and its remedy works.

use crate::command::{Run, run};

/// Runs the command again with the flags of the first remedy that follows `cause`.
fn followed(arguments: &[&str], log: &str, cause: &str) -> Run {
    let notes = run(arguments, log).stderr;
    let (_, rest) = notes.split_once(cause).unwrap_or_else(|| panic!("{notes}"));
    let (flags, _) = rest
        .split_once("give ")
        .unwrap()
        .1
        .split_once(" to ")
        .unwrap();
    run(
        &[arguments, &Vec::from_iter(flags.split(' '))].concat(),
        log,
    )
}

#[test]
fn each_remedy_for_no_match_finds_one() {
    for (expression, log, cause) in [
        (
            "a",
            "b 1\na 1\na 1\nb 1\nb 2\n",
            "because an interval holds all of a tie",
        ),
        ("a b", "a 1\nx 2\nb 3\nx 4\n", "such as `x`, end its runs"),
        (
            "a b",
            "a 1\na 1\nx 2\nb 3\nb 3\nb 4\n",
            "end its runs, and an interval holds",
        ),
    ] {
        let arguments = ["-e", expression, "--count"];
        assert_eq!(run(&arguments, log).success(), "0\n");
        assert_ne!(followed(&arguments, log, cause).success(), "0\n", "{log}");
    }
}

#[test]
fn a_cause_that_lies_past_the_sample_is_still_offered() {
    let frames = (1..12_000).map(|time| format!("{} {time}\n", ["m", "x"][time % 2]));
    let log = frames.collect::<String>() + "m 12010\nx 12011\n";
    let arguments = ["-e", "m m%(>3)", "--count"];
    assert_eq!(
        followed(&arguments, &log, "such as `x`, end its runs").success(),
        "1\n"
    );
}

#[test]
fn no_match_says_what_was_missing() {
    for (expression, note) in [
        (
            "\"opne\" \"close\"",
            "No event is called `opne`. The nearest name in the log is `open`.",
        ),
        ("\"open\" \"close\"%(>5)", "never with its timing"),
        ("\"close\" \"open\"", "never come in the pattern's order"),
    ] {
        for list in ["zones", "episodes"] {
            let notes = run(&["-e", expression, "--list", list], "open 1\nclose 2\n").stderr;
            assert!(notes.contains(note), "{notes}");
        }
    }
}

#[test]
fn ties_are_mentioned_only_where_they_can_hide_a_match() {
    let notes = |more: &[&str], log| run(&[&["-e", "a b c"], more].concat(), log).stderr;
    let hidden = "a 1\nb 2\nc 3\na 3\nb 4\nc 5\na 6\nb 7\nc 8\n";
    assert!(notes(&[], hidden).contains("--ties ordered"));
    assert_eq!(notes(&["--ties", "together"], hidden), "");
    assert_eq!(notes(&["--list", "matches"], hidden), "");
    assert_eq!(notes(&[], "a 1\nb 1\nc 3\n"), "");
}

#[test]
fn silence_past_the_log_is_pointed_out() {
    let log = "down 1\nup 2\ndown 3\nup 4\n";
    for list in ["zones", "matches"] {
        let arguments = [
            "-e",
            "\"down\" $%(>=600)",
            "--ignore-others",
            "--count",
            "--list",
            list,
        ];
        let alarm = run(&arguments, log);
        assert!(alarm.stderr.contains("`up`"), "{}", alarm.stderr);
        assert_eq!(alarm.success(), "1\n");
        assert_eq!(
            followed(&arguments, log, "past the last event").success(),
            "0\n"
        );
        assert_eq!(run(&["-e", "\"up\"", "--list", list], log).stderr, "");
    }
}

#[test]
fn a_typo_cannot_pass_as_holds() {
    let checked = run(
        &["--require", "no eror within 2 s after start"],
        "start 1\nerror 2\n",
    );
    assert!(checked.stdout.contains("holds:"));
    assert!(
        checked
            .stderr
            .contains("`eror`. The nearest name in the log is `error`")
    );
    assert!(checked.stderr.contains("taken as seconds"));
}

#[test]
fn events_that_are_left_out_are_counted() {
    let log = "time,event,user\n1,a,u\n2,a,\n3,x,\n4,a,u\n9,a,u\n";
    let checked = run(
        &[
            "--require",
            "a at least 4 apart per user",
            "--end",
            "5",
            "--count",
        ],
        log,
    );
    assert_eq!((checked.status, checked.stdout.as_str()), (Some(1), "1\n"));
    assert!(
        checked
            .stderr
            .contains("2 events with no `user` (the first on line 3); the requirements name 1")
    );
    assert!(checked.stderr.contains("1 event after the end"));
}
