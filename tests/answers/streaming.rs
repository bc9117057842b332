//! Live pipes, bad lines, and work that must not grow with what merely waits. Work is counted in
//! steps, never timed.

use crate::command::{run, start};
use std::io::{BufRead, BufReader, Write};
use tickmatch::internals::log::Options;
use tickmatch::internals::pipeline::{Detail, End, Finding, Question, Reading, Request, Scan};
use tickmatch::internals::requirement::parse;
use tickmatch::{CheckOptions, Error, ReadOptions, Requirements};

#[test]
fn a_violation_is_printed_as_soon_as_a_line_proves_it() {
    let sentences = [
        "every a is followed by b within 2 per id",
        "no c within 1 after b",
    ];
    let mut child = start(&["--require", sentences[0], "--require", sentences[1]]);
    let mut stdin = child.stdin.take().unwrap();
    let mut lines = BufReader::new(child.stdout.take().unwrap()).lines();
    for (rows, violation) in [
        // Another key's event, with a name that no requirement has.
        (
            "time,event,id\n1,a,k1\n3,x,k2\n3.5,x,k2\n",
            "id k1, line 2, at 1: no b within 2",
        ),
        ("4,b,k1\n4,c,k3\n", "line 5, at 4: c came 0 after b"),
    ] {
        stdin.write_all(rows.as_bytes()).unwrap();
        let line = lines.next().unwrap().unwrap();
        assert!(
            line.starts_with(&format!("violation: {violation}")),
            "{line}"
        );
    }
    drop(stdin);
    assert!(lines.any(|line| line.unwrap().ends_with("the next came after 3")));
    assert_eq!(child.wait().unwrap().code(), Some(1));
}

#[test]
fn what_was_final_before_a_bad_line_is_printed() {
    let log = "a 1\nb 2\na 3\nb 0\n";
    for (arguments, found) in [
        (&["-e", "ab"][..], "2.000000        < t' <=   3.000000"),
        (
            &["-e", "ab", "--algorithm", "online"],
            "2.000000        < t' <=   3.000000",
        ),
        (&["-e", "ab", "--list", "matches"], "lines 1-2"),
        (&["--require", "no b within 1 after a"], "violation: line 1"),
    ] {
        let refused = run(arguments, log);
        assert_eq!(refused.status, Some(2));
        assert!(refused.stdout.contains(found), "{}", refused.stdout);
        assert!(
            refused.stderr.contains("standard input: line 4") && refused.stderr.contains("--sort")
        );
    }
}

#[test]
fn work_stays_linear_however_many_matches_or_waits_there_are() {
    const EVENTS: u64 = 20_000;
    let name = |time: u64| ["a", "a", "b"][time as usize % 3];
    let log: String = (1..=EVENTS)
        .map(|time| format!("{} {time}\n", name(time)))
        .collect();
    for (question, rows) in [
        (&["-e", "_+", "--list", "episodes"][..], 1),
        (&["-e", "a _* b", "--list", "episodes"], 1),
        (&["-e", "(a _* b)%(<5000)", "--list", "episodes"], 1),
        (&["-e", "a _* b", "--list", "shortest"], 13_333),
        (&["-e", "a _* b c", "--list", "shortest"], 0),
        (&["-e", "a (_* c)%(<5000)", "--list", "matches"], 0),
        (&["--require", "every a is followed by c within 5000"], 9999),
        (&["--require", "every b is preceded by c within 5000"], 6667),
    ] {
        let printed = run(&[question, &["--count", "--stats"]].concat(), &log);
        assert_eq!(printed.stdout, format!("{rows}\n"), "{question:?}");
        let (_, rest) = printed.stderr.split_once("events read: ").unwrap();
        let steps: u64 = rest.lines().next().unwrap().parse().unwrap();
        assert!(steps < 10 * EVENTS, "{question:?} took {steps} steps");
    }
}

#[test]
fn a_key_with_no_live_run_holds_no_state() {
    for sentence in [
        "every order is followed by paid within 5 per id",
        "every paid is preceded by order within 5 per id",
        "every order is preceded by paid within 5 per id",
        "no order within 5 after paid per id",
    ] {
        let question = Question::Check {
            sentences: parse(sentence).unwrap(),
            list: None,
            episodes: 0,
        };
        let options = Options::default();
        let mut scan = Scan::new(
            Request::new(question, Detail::Count),
            Reading::new(&options),
            End::Unsaid,
        )
        .unwrap();
        let sink = &mut |_: Finding<'_>| Ok::<(), Error>(());
        let mut states = Vec::new();
        scan.feed(b"time,event,id\n", sink).unwrap();
        for ids in [10_000..11_000, 11_000..20_000] {
            for id in ids {
                scan.feed(
                    format!("{id},order,{id}\n{id},paid,{id}\n").as_bytes(),
                    sink,
                )
                .unwrap();
            }
            scan.pause(sink).unwrap();
            // Its debug text shows all that it holds.
            states.push(format!("{scan:?}").len());
        }
        assert!(states[1] < states[0] * 3 / 2, "{sentence}: {states:?}");
    }
}

#[test]
fn a_closest_call_admits_the_waits_that_it_gave_up() {
    let requirements = Requirements::parse("no stop within 1 after go per id").unwrap();
    let rows = (1..=60_000).map(|id| format!("{id},go,{id}\n"));
    let log = "time,event,id\n".to_owned() + &rows.collect::<String>() + "60001,stop,1\n";
    let call = |more: &str| {
        let word = requirements
            .read_word(log.clone() + more, &ReadOptions::new())
            .unwrap();
        requirements
            .check(&word, &CheckOptions::new())
            .unwrap()
            .requirements
            .remove(0)
            .closest_call
    };
    assert_eq!(call("60003,stop,60000\n").unwrap(), "soonest stop 3");
    assert!(
        call("99999,stop,60000\n")
            .unwrap()
            .starts_with("soonest stop at least ")
    );
}
