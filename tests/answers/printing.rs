//! What the command prints for lists, requirements, projects and `--events`.

use crate::command::{run, scratch};
use quick_xml::events::Event;

const CALLS: &str = "\
at,what,id
2024-03-13T09:15:00+01:00,ask,1
2024-03-13T09:15:01.73+01:00,reply,1
2024-03-13T09:15:02+01:00,ask,2
2024-03-13T09:15:03+01:00,ask,2
2024-03-13T09:15:05.4+01:00,reply,2
2024-03-13T09:15:06+01:00,ask,3
";

#[test]
fn the_report_has_the_lines_the_reason_and_the_closest_call() {
    let spec = scratch(
        "calls.spec",
        "every ask is followed by reply within 2 s per id\n# and\nask at least 1 s apart\n",
    );
    let checked = run(
        &[
            "--spec",
            &spec,
            "--require",
            "x at least every 1 h",
            &scratch("calls.csv", CALLS),
        ],
        "",
    );
    assert_eq!(checked.status, Some(1));
    assert_eq!(
        checked.stdout,
        "\
fails: every ask is followed by reply within 2 s per id
  2 violations in 1 episode, of 4 triggers; 1 still open at the end; slowest reply 3.4 s

  id 2, lines 4-5, 2 events in 1 s, from 2024-03-13T09:15:02+01:00 to 2024-03-13T09:15:03+01:00
  2 violations; on line 4, no reply within 2 s; the next came after 3.4 s
  4:2024-03-13T09:15:02+01:00,ask,2
  5:2024-03-13T09:15:03+01:00,ask,2

holds: ask at least 1 s apart
  no violation, of 4 triggers; shortest gap 1 s

untriggered: x at least every 1 h
  no event of the log triggers it
"
    );
}

#[test]
fn a_long_episode_keeps_both_its_ends() {
    let log: String = (1..=5000).map(|time| format!("a {time}\n")).collect();
    let text = run(&["-e", "a+", "--list", "episodes"], &log).success();
    let lines = Vec::from_iter(text.lines());
    assert_eq!(
        lines[0],
        "lines 1-5000, 5000 events in 4999, from 1 to 5000"
    );
    assert_eq!(
        lines[100..103],
        ["100:a 100", "… 4800 more events", "4901:a 4901"]
    );
    assert_eq!(lines[201..], ["5000:a 5000"]);
}

#[test]
fn several_fields_make_one_key_that_no_other_values_make() {
    let log = "time,event,p,q\n1,a,\"x,y\",z\n2,a,x,\"y,z\"\n3,a,x,z\n4,a,x,z\n";
    assert_eq!(
        run(
            &[
                "-e", "a a", "--per", "p,q", "--list", "matches", "--format", "csv"
            ],
            log
        )
        .success(),
        "key,first_line,last_line,first_time,last_time,events\n\"x,z\",4,5,3,4,2\n"
    );
}

#[test]
fn a_log_cannot_command_the_terminal_a_spreadsheet_or_xml() {
    let log = "time,event,user\n1,=a\u{9b},=cmd()\u{7}]]><b>\n2,=a\u{9b},=cmd()\u{7}]]><b>\n";
    let sentence = "\"=a\u{9b}\" at least 5 apart per user";
    let questions: [&[&str]; 5] = [
        &["--require", sentence],
        &["--require", sentence, "--list", "episodes"],
        &["-e", "_", "--per", "user"],
        &["-e", "_", "--per", "user", "--list", "matches"],
        &["--events", "--per", "user"],
    ];
    for (question, format) in questions
        .iter()
        .flat_map(|own| ["text", "json", "csv"].map(|format| (own, format)))
    {
        let printed = run(&[question, &["--format", format][..]].concat(), log);
        let all = printed.stdout.clone() + &printed.stderr;
        assert!(printed.stdout.contains("=cmd()"), "{question:?} {all}");
        assert!(
            !all.contains(|c: char| c.is_control() && !"\n\t".contains(c)),
            "{all:?}"
        );
        if format == "csv" {
            let mut cells = printed.stdout.split([',', '\n']);
            assert!(
                !cells.any(|cell| cell.trim_start_matches('"').starts_with('=')),
                "{all}"
            );
        }
    }

    let more = ["--require", "x at least every 1", "--format", "junit"];
    let xml = run(&[&["--require", sentence][..], &more].concat(), log).stdout;
    let (mut reader, mut elements) = (quick_xml::Reader::from_str(&xml), Vec::new());
    loop {
        match reader.read_event().unwrap() {
            Event::Start(tag) | Event::Empty(tag) => {
                elements.push(String::from_utf8(tag.name().0.to_vec()).unwrap())
            }
            Event::Eof => break,
            _ => {}
        }
    }
    assert_eq!(
        elements.join(" "),
        "testsuites testsuite testcase failure testcase skipped system-err"
    );
    assert!(
        xml.contains(r#"tests="2" failures="1" errors="0" skipped="1""#) && !xml.contains('\u{7}')
    );
}

#[test]
fn colour_is_for_terminals() {
    let list =
        |more: &[&str]| run(&[&["-e", "a", "--list", "matches"], more].concat(), "a 1\n").success();
    assert_eq!(list(&[]), "line 1, at 1\n1:a 1\n");
    assert_eq!(
        list(&["--color", "always"]),
        "\x1b[1mline 1, at 1\x1b[0m\n\x1b[36m1\x1b[0m:a 1\n"
    );
}

#[test]
fn events_shows_how_the_log_was_read() {
    let events = |format| {
        run(
            &[
                "--events",
                "--event-column",
                "what",
                "--per",
                "id",
                "--format",
                format,
            ],
            CALLS,
        )
        .success()
    };
    assert!(events("text").starts_with("2\t2024-03-13 08:15:00 UTC\task\t1\n"));
    assert!(
        events("csv")
            .starts_with("line,time,name,key\n2,1710317700,ask,1\n3,1710317701.73,reply,1\n")
    );
    assert!(
        events("json").starts_with(r#"[{"line":2,"time":"1710317700","name":"ask","key":"1"}"#)
    );
}

#[test]
fn a_project_of_format_1_gives_the_zones_that_it_exported() {
    for name in ["drawn-csv", "service-log"] {
        let project = format!("tests/project/format-1/{name}.tickmatch.json");
        let zones = std::fs::read_to_string(format!("tests/project/format-1/{name}.zones.csv"));
        assert_eq!(
            run(&["--project", &project, "--format", "csv"], "").success(),
            zones.unwrap()
        );
    }
}

#[test]
fn a_project_runs_on_another_log_with_its_own_reading() {
    let project = [
        "--project",
        "tests/project/format-1/drawn-csv.tickmatch.json",
        "--count",
        "-",
    ];
    let log = "sent,received,host,kind\n1400,0,e,ack\n1000,0,e,req\n1200,0,e,tick\n";
    assert_eq!(run(&project, log).success(), "1\n");
    assert_eq!(
        run(&[&project[..], &["--time-unit", "us"]].concat(), log).success(),
        "0\n"
    );
}

#[test]
fn monaa_s_ways_of_calling_work() {
    let (log, file) = ("a 1\nb 2\n", scratch("monaa.txt", "a 1\nb 2\n"));
    let zones = run(&["-e", "ab"], log).success();
    for arguments in [
        &["ab", &file][..],
        &["ab"],
        &["-a", "-E", "-i", "stdin", "ab"],
        &["-i", &file, "ab"],
    ] {
        assert_eq!(run(arguments, log).success(), zones, "{arguments:?}");
    }
    assert_eq!(run(&["-q", "ab"], log).success(), "");
    for (arguments, message) in [
        (&["-b", "ab"][..], "binary mode"),
        (&["-S", "ab"], "signal mode"),
        (&[&file], "say what to look for"),
    ] {
        let refused = run(arguments, log);
        assert!(
            refused.status == Some(2) && refused.stderr.contains(message),
            "{}",
            refused.stderr
        );
    }
}
