//! The command line as a script sees it.
#![cfg(not(target_arch = "wasm32"))]

mod command;

use command::{spawn, tickmatch};
use std::io::{BufRead, BufReader, Write};

const CASE_1: &str = "-f tests/cases/case1.dot";

#[test]
fn json_and_csv_hold_exact_bounds() {
    let word = "a 1.000000001\nb 2\n";
    let json: serde_json::Value =
        serde_json::from_str(&tickmatch(&format!("{CASE_1} --format json"), word).success())
            .unwrap();
    let interval = |lower, closed, upper: Option<&str>| serde_json::json!({"lower": lower, "lower_closed": closed, "upper": upper, "upper_closed": false});
    let zone = serde_json::json!({"start": interval("0", true, Some("1.000000001")), "end": interval("2", false, None), "duration": interval("0.999999999", false, None)});
    assert_eq!(json, serde_json::json!([zone]));
    assert_eq!(
        tickmatch(&format!("{CASE_1} --format json"), "").success(),
        "[]\n"
    );

    let csv = tickmatch(&format!("{CASE_1} --format csv"), word).success();
    let (header, row) = csv.split_once('\n').unwrap();
    assert!(
        header.starts_with(
            "start_lower,start_lower_closed,start_upper,start_upper_closed,end_lower,"
        )
    );
    assert_eq!(
        row,
        "0,true,1.000000001,false,2,false,inf,false,0.999999999,false,inf,false\n"
    );
}

#[test]
fn stats_show_that_boyer_moore_skips() {
    let stats = |algorithm| {
        tickmatch(
            &format!("{CASE_1} --algorithm {algorithm} --stats --count"),
            "a 1\nb 2\na 3\nb 4\na 5\nb 6\n",
        )
        .stderr
    };
    assert!(stats("naive").starts_with("events: 6\nzones: 3\ntrials: 6\nevents read: 11\n"));
    assert!(stats("bm").starts_with("events: 6\nzones: 3\ntrials: 3\nevents read: 8\n"));
}

#[test]
fn bad_input_exits_with_2_and_names_its_place() {
    for (arguments, input, message) in [
        (CASE_1, "a 2\nb 1\n", "standard input: line 2"),
        (
            "-f tests/cases/case1.time-zero.txt",
            "",
            "case1.time-zero.txt: line 1, column 1: expected `digraph`",
        ),
        ("-f no-such-file.dot", "", "no-such-file.dot"),
        ("-e a tests/cases", "", "tests/cases"),
        ("-e a)b", "", "\n  a)b\n   ^"),
        ("-e a -f x.dot", "", "cannot be used with"),
        ("-e a --signal x", "", "--threshold"),
    ] {
        let run = tickmatch(arguments, input);
        assert!(
            run.status == Some(2) && run.stdout.is_empty() && run.stderr.contains(message),
            "{arguments}: {}",
            run.stderr
        );
    }
}

#[test]
fn a_live_pipe_gets_each_zone_before_the_next_event() {
    for algorithm in ["online", "auto"] {
        let mut child = spawn(&format!("{CASE_1} --algorithm {algorithm} --format json"));
        let (mut stdin, mut lines) = (
            child.stdin.take().unwrap(),
            BufReader::new(child.stdout.take().unwrap()).lines(),
        );
        for (events, end) in [("a 1\nb 2\na 3\n", "3"), ("b 4\na 5\n", "5")] {
            stdin.write_all(events.as_bytes()).unwrap();
            assert!(
                lines
                    .next()
                    .unwrap()
                    .unwrap()
                    .contains(&format!(r#""upper":"{end}","upper_closed":true"#))
            );
        }
        drop(stdin);
        assert!(child.wait().unwrap().success());
    }
}

#[test]
fn a_live_pipe_gets_guesses_and_hints_before_it_ends() {
    let mut child = spawn("-e ab");
    let mut stdin = child.stdin.take().unwrap();
    let mut notes = BufReader::new(child.stderr.take().unwrap()).lines();
    stdin
        .write_all(b"Bench log\ntime,event\n1,a\n2,B\n")
        .unwrap();
    assert!(notes.next().unwrap().unwrap().contains("Skipped line 1"));
    assert!(notes.next().unwrap().unwrap().contains("The log has `B`"));
    drop(stdin);
    assert_eq!(notes.count(), 0, "each note is said once");
    assert!(child.wait().unwrap().success());
}

#[test]
fn a_closed_pipe_ends_a_quadratic_match_set_quietly() {
    for algorithm in ["auto", "bm"] {
        let mut child = spawn(&format!("-e a* --algorithm {algorithm}"));
        let mut stdin = child.stdin.take().unwrap();
        std::thread::spawn(move || (1..200_000).try_for_each(|time| writeln!(stdin, "a {time}")));
        let first = BufReader::new(child.stdout.take().unwrap())
            .lines()
            .next()
            .unwrap()
            .unwrap();
        assert_eq!(first, "  0.000000       <= t <   1.000000");
        let output = child.wait_with_output().unwrap();
        assert_eq!((output.status.code(), output.stderr), (Some(0), Vec::new()));
    }
}
