//! Every form of log gives the events that it means, and says what was guessed.

use crate::support::{names, options, samples, spell, texts};
use tickmatch::internals::log::{self, Options, Report};

fn read(text: &str, flags: &str) -> (String, Report) {
    let read = log::read(
        text.as_bytes(),
        &options(flags),
        &names(&["a", "b", "door open"]),
    );
    let (word, report) = read.unwrap_or_else(|error| panic!("{text:?}: {error}"));
    (spell(&word), report)
}

#[test]
fn every_sample_gives_the_word_of_its_clean_file() {
    let samples = samples();
    assert!(samples.len() > 60);
    for sample in samples {
        let (clean, _) = log::read(&sample.clean, &Options::default(), &[]).unwrap();
        let read = log::read(&sample.bytes, &sample.options, clean.names());
        assert_eq!(read.map(|(word, _)| word), Ok(clean), "{}", sample.name);
    }
}

#[test]
fn every_example_in_the_manual_has_the_events_that_it_promises() {
    let blocks: Vec<&str> = include_str!("../../docs/formats.md")
        .split("```log")
        .skip(1)
        .collect();
    assert!(blocks.len() >= 10);
    for block in blocks {
        let (flags, rest) = block.split_once('\n').unwrap();
        let text = rest.split("```").next().unwrap();
        let read = log::read(text.as_bytes(), &options(flags), &names(&["high", "low"]));
        let (word, _) = read.unwrap_or_else(|error| panic!("{text}: {error}"));
        assert_eq!(word.len(), 2, "{text}");
        assert_eq!([word.name(0), word.name(1)], ["high", "low"], "{text}");
        assert_eq!(
            word.times()[1].ticks() - word.times()[0].ticks(),
            2_000_000_000,
            "{text}"
        );
    }
}

#[test]
fn ordinary_logs_need_no_note() {
    for (text, flags, events) in [
        ("a 0.5", "", "a 0.5"),
        ("2\na 1\nb 1\n", "", "a 1, b 1"),
        ("time 1\nmay 3\ne 5\n", "", "time 1, may 3, e 5"),
        ("1 time\n2 event\n", "", "time 1, event 2"),
        ("\"door open\" 1\n\"#1\" 2\n", "", "door open 1, #1 2"),
        ("1 door open\n2 a\n", "", "door open 1, a 2"),
        ("door open,1\ndoor shut,2\n", "", "door open 1, door shut 2"),
        ("event,time\nsensor 1,5\n", "", "sensor 1 5"),
        ("a|b 1\nc;d 2\ne,f 3\n", "", "a|b 1, c;d 2, e,f 3"),
        ("a\t1\nb 2\n", "", "a 1, b 2"),
        ("a, 1\nb\tc, 2\n", "", "a 1, b\tc 2"),
        ("time,event\n1,7\n2,3\n", "", "7 1, 3 2"),
        ("#,time,event\n1,0.5,a\n2,0.7,b\n", "", "a 0.5, b 0.7"),
        ("# at what time\n# what a time\na 1\n", "", "a 1"),
        (
            "time event message\n1 a all is well\n2 b no\n3 a not at all\n",
            "",
            "a 1, b 2, a 3",
        ),
        ("Time [s]  Event\n1 a\n", "", "a 1"),
        ("a;1,234\nb;2,500\n", "", "a 1.234, b 2.5"),
        ("a\t1,234\n", "--time-format 0,0", "a 1.234"),
        ("a\t1,234\n", "--time-format 0.0", "a 1234"),
        ("a\t1,234\nb\t1,300.5\n", "", "a 1234, b 1300.5"),
        ("a -2\nb −1\n", "--start -3", "a -2, b -1"),
        ("1 x\n2 y\n", "--rule a=x", "a 1, other 2"),
        ("1 xy\n2 x\n", "--rule a=y --rule b=x", "a 1, b 2"),
        (
            "2024-01-02,a\n2024-01-02 00:01,b\n",
            "",
            "a 1704153600, b 1704153660",
        ),
        ("01/02/2024,a\n", "--time-format %d/%m/%Y", "a 1706745600"),
        ("1700000000.5 a\n", "--time-format %s%.f", "a 1700000000.5"),
        (
            "2024-01-01 12:30AM a\n",
            "--time-format '%F %I:%M%p'",
            "a 1704069000",
        ),
        (
            "2016-12-31T23:59:60.5Z a\n2017-01-01T00:00:00.2Z b\n",
            "",
            "a 1483228800, b 1483228800.2",
        ),
        (
            "2024-10-27T02:30:00+02:00 a\n2024-10-27T02:10:00+01:00 b\n",
            "",
            "a 1729989000, b 1729991400",
        ),
        ("[\"a\", 1]\n[\"b\", 2]\n", "", "a 1, b 2"),
    ] {
        let (found, report) = read(text, flags);
        assert_eq!(found, events, "{text:?}");
        assert_eq!((texts(&report), report.clean), (vec![], true), "{text:?}");
    }
}

#[test]
fn numbers_under_a_header_of_unknown_names_get_both_notes() {
    let (found, report) = read("wann,was\n1,a\n", "");
    assert_eq!((&*found, report.clean), ("a 1", false));
    assert_eq!(
        texts(&report),
        [
            "Line 1 has no time, and was read as the header.",
            "Column `wann` was taken as the time: it begins with `1`."
        ]
    );
}

#[test]
fn what_is_guessed_skipped_or_rounded_is_said_once() {
    for (text, flags, events, note, clean) in [
        ("", "", "", "no events", true),
        ("time,event\n", "", "", "no events", true),
        ("[]", "", "", "no events", true),
        (
            r#"{"step": 1, "event": "a"}"#,
            "",
            "a 1",
            "`step` was taken as the time",
            false,
        ),
        (
            "3\na 1\nb 2\n",
            "",
            "a 1, b 2",
            "is 3, but the number of events is 2",
            false,
        ),
        (
            "a 0.30000000000000004\nb 0.7000000000000001",
            "",
            "a 0.3, b 0.7",
            "rounded",
            true,
        ),
        (
            "c 1\na 2\nd 3\n",
            "--ignore-others",
            "a 2",
            "Ignored 2 of 3",
            true,
        ),
        (
            "b 2\nc 1\na 2\nd 1\n",
            "--sort",
            "c 1, d 1, b 2, a 2",
            "sorted",
            true,
        ),
        (
            "a 1\nb 3\n",
            "--start 2",
            "b 3",
            "1 event (line 1) before the start",
            true,
        ),
        (
            "a 1000\nb 3000\n",
            "--start 2000 --time-unit ms",
            "b 3",
            "before the start",
            true,
        ),
        (
            "a 1\nb 86401\n",
            "--start 1970-01-02",
            "b 86401",
            "before the start",
            true,
        ),
        (
            "My first run\n\na 1\n",
            "",
            "a 1",
            "Skipped line 1 (`My first run`)",
            false,
        ),
        (
            "Run 7\nevent time\na 1\n",
            "",
            "a 1",
            "Skipped line 1",
            false,
        ),
        (
            "wann,was\n1970-01-01 00:00:01,a\n",
            "",
            "a 1",
            "read as the header",
            false,
        ),
        (
            "1,info,a\n2,warn,c\n",
            "",
            "a 1, c 2",
            "Column 3 was taken as the event",
            false,
        ),
        ("a 1\n#b 2\n", "", "a 1", "1 comment (line 2)", false),
        (
            "time,event\n1,a\n2,b,c\n",
            "--event-column event",
            "a 1, b 2",
            "1 row (line 3)",
            false,
        ),
        (
            "[1.5] x\n  at y\n",
            "--rule a=x",
            "a 1.5",
            "Skipped 1 line (line 2)",
            true,
        ),
        (
            "01/02/2024,a\n13/02/2024,b\n",
            "",
            "a 1706745600, b 1707782400",
            "day first",
            true,
        ),
    ] {
        let (found, report) = read(text, flags);
        assert_eq!((found.as_str(), report.clean), (events, clean), "{text:?}");
        assert!(
            matches!(&texts(&report)[..], [only] if only.contains(note)),
            "{text:?}: {:?}",
            texts(&report)
        );
    }
}

#[test]
fn times_are_shown_as_the_log_has_them() {
    for (text, flags, gap, shown) in [
        ("a 1\nb 2.5", "", 1, "2.5"),
        (
            "a 1700000000000\nb 1700000001001",
            "--time-unit ms",
            1,
            "2023-11-14 22:13:21.001 UTC",
        ),
        (
            "a,2024-02-28\nb,2024-03-01 00:00:00.000000001",
            "",
            172_800,
            "2024-03-01 00:00:00.000000001",
        ),
        (
            "a 1969-12-31T23:59:58Z\nb 1969-12-31T23:59:59.5Z",
            "--start 1969-12-31",
            1,
            "1969-12-31 23:59:59.5 UTC",
        ),
        ("a 23:59:59\nb 00:00:01", "", 2, "00:00:01 (+1 day)"),
        (
            "a 23:59:59\nb 00:00:01\na 23:59:59",
            "--sort",
            2,
            "00:00:01 (+1 day)",
        ),
        ("a 1:00:00\nb 26:00:00", "", 90_000, "02:00:00 (+1 day)"),
        (
            "Dec 31 23:59:59 a\nJan  1 00:00:01 b",
            "",
            2,
            "Jan 1 00:00:01 (+1 year)",
        ),
        (
            "Feb 28 01:00:00 a\nMar  1 01:00:00 b",
            "",
            86_400,
            "Mar 1 01:00:00",
        ),
        (
            "Feb 28 01:00:00 a\nFeb 29 01:00:00 a\nMar  1 01:00:00 b",
            "",
            172_800,
            "Mar 1 01:00:00",
        ),
    ] {
        let (word, report) = log::read(text.as_bytes(), &options(flags), &[]).unwrap();
        let (first, last) = (word.times()[0], word.times()[word.len() - 1]);
        assert_eq!(
            (last.ticks() - first.ticks()) / 1_000_000_000,
            gap,
            "{text:?}"
        );
        assert_eq!(report.show(last), shown);
        assert_eq!(report.dates, shown.contains(':'));
    }
}

#[test]
fn a_date_inside_a_stack_trace_is_no_timestamp() {
    let text = "2024-01-01 00:00:01 x\n2024-01-01 00:00:02 y\n  expired 2020-01-01 00:00:00 x\n2024-01-01 00:00:03 y\n2024-01-01 00:00:04 y\n";
    let (events, report) = read(text, "--rule a=x");
    assert_eq!(events.split(", ").count(), 4);
    assert_eq!(texts(&report)[1], "A rule matches 1 skipped line (line 3).");
}
