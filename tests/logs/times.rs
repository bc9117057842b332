//! The time is found on evidence, and a stamp is read whole or not at all.

use crate::support::{names, options, spell, texts};
use tickmatch::internals::error::ErrorKind;
use tickmatch::internals::log;

fn word(text: &str, flags: &str) -> String {
    let read = log::read(text.as_bytes(), &options(flags), &[]);
    spell(&read.unwrap_or_else(|error| panic!("{text:?}: {error}")).0)
}

#[test]
fn every_spelling_is_read_whole() {
    // Each is 2024-03-05 13:00:01.25 UTC.
    for stamp in [
        "2024-03-05 14:00:01.25 CET",
        "2024-03-05 14:00:01.25 +0100 CET",
        "2024-03-05 14:00:01.25 +01",
        "2024-03-05 1:00:01.25\u{a0}p. m.",
        "2024-03-05 13.00.01.250",
        "2024-03-05_13-00-01.250",
        "2024-Mar-05 13:00:01.25",
        "2024/3/5 13:0:1:250",
        "2024-03-05 13:00:01:250000",
        "20240305 13:00:01.25",
        "20240305_130001.25",
        "20240305130001.25",
        "240305 130001.25",
        "[2024-03-05] [13:00:01.25]",
        "date=2024-03-05 time=13:00:01.25",
        "Mar 5, 2024 at 1:00:01.25 PM",
        "Tue Mar  5 05:00:01.25 PST 2024",
        "I20240305 13:00:01.250000",
        "5 mars 2024 13:00:01.25",
        "05-Mär-2024 13:00:01.25",
        "@4000000065e7175b0ee6b280",
        "type=SYSCALL msg=audit(1709643601.250:7):",
    ] {
        assert_eq!(
            word(&format!("{stamp} pump x\n"), "--rule a=x"),
            "a 1709643601.25",
            "{stamp}"
        );
    }
}

#[test]
fn what_only_looks_like_part_of_a_stamp_is_left_alone() {
    for (text, flags, events) in [
        (
            "1970-01-01 00:00:01 WEST\n1970-01-01 00:00:02 EAT\n",
            "",
            "WEST 1, EAT 2",
        ),
        (
            "1970-01-01 00:00:01 +10\n1970-01-01 00:00:02 -03\n",
            "--signal 3 --threshold 0",
            "high 1, low 2",
        ),
        (
            "1970-01-01 10:00:00 -10 x\n1970-01-01 10:00:05 -11 x\n",
            "--rule a=x",
            "a 36000, a 36005",
        ),
        (
            "1970-01-01 10:00:00 +03 x\n1970-01-01 10:00:05 +02 x\n",
            "--rule a=x",
            "a 36000, a 36005",
        ),
        ("01:00:01 pm.example.org x\n", "--rule a=x", "a 3601"),
        ("240305 00:00:01.000100 x\n", "--rule a=x", "a 1.0001"),
        (
            "E1012 00:00:01.250000\nE1012 00:00:02.250000\n",
            "",
            "E1012 1.25, E1012 2.25",
        ),
        ("1970-01-01 00:00:01 IST x\n", "--rule a=x", "a 1"),
        (
            "1970-01-02 00:00:01 IST x\n",
            "--rule a=x --zone IST=+01:00",
            "a 82801",
        ),
    ] {
        assert_eq!(word(text, flags), events);
    }
}

#[test]
fn the_evidence_picks_the_time() {
    for (text, flags, events) in [
        (
            "[41] 00:00:01 x\n[42] 00:00:03 x\n",
            "--rule a=x",
            "a 1, a 3",
        ),
        (
            "Started 2024-03-05 10:00:00\n0.5 x\n0.7 x\n",
            "--rule a=x",
            "a 0.5, a 0.7",
        ),
        (
            "0.5,x since 2020-01-01 10:00:00\n0.7,x since 2020-01-01 10:00:05\n",
            "--rule a=x",
            "a 0.5, a 0.7",
        ),
        (
            "00:00:01,250:INFO:x\n00:00:02,500:INFO:x\n",
            "--rule a=x",
            "a 1.25, a 2.5",
        ),
        (
            "[W] 1970/01/01 - 00:00:01 | 200 | a\n[W] 1970/01/01 - 00:00:03 | 404 | b\n",
            "--event-column 3",
            "a 1, b 3",
        ),
        (
            "step=1 t=0.5 x\nstep=2 t=0.75 x\n",
            "--rule a=x",
            "a 0.5, a 0.75",
        ),
        (
            "date,logged,event\n1970-01-02,1970-01-02 00:00:01,a\n1970-01-02,1970-01-02 00:00:05,b\n",
            "",
            "a 86401, b 86405",
        ),
        (
            "Month,Day,Time,event\nJan,1,23:00:00,a\nJan,3,23:00:00,b\n",
            "",
            "a 82800, b 255600",
        ),
        (
            "date,event\n20240229,a\n20240301,b\n",
            "",
            "a 1709164800, b 1709251200",
        ),
        (
            "logged,response_time,event\n00:00:01,0.3,a\n00:00:02,0.1,b\n00:00:03,0.2,a\n",
            "",
            "a 1, b 2, a 3",
        ),
        (
            "01-01 00:00:01.000 7 a m\n01-03 00:00:02.000 7 b m\n",
            "--event-column 4",
            "a 1, b 172802",
        ),
        (
            "sh-7 [000] 5.000100: sched_switch: x\n<idle>-0 [001] d..2 5.000300: cpu_idle: y\n",
            "",
            "sched_switch 5.0001, cpu_idle 5.0003",
        ),
        (
            "1,a,1703985125\n2,b,1078372911\n4,a,1855595253\n",
            "",
            "a 1, b 2, a 4",
        ),
        (
            "janv. 2 00:00:01 x\njanv. 4 00:00:01 x\n",
            "--rule a=x",
            "a 86401, a 259201",
        ),
        (
            r#"{"instant":{"epochSecond":9,"nanoOfSecond":10000000},"event":"a"}"#,
            "",
            "a 9.01",
        ),
        (
            "tv_sec,tv_usec,event\n9,500,a\n9,20000,b\n",
            "",
            "a 9.0005, b 9.02",
        ),
        (
            "sec,nsec,event\n9,500,a\n",
            "--time-column sec,nsec --time-format '%s %f'",
            "a 9.0000005",
        ),
        ("time,latency_ms,event\n9,500,a\n", "", "a 9"),
        (
            "date Tue May 27 04:09:35.000 pm 2014\nbase hex\n 0.01 1 64 Rx d 1 00\n 0.02 1 11 Rx d 2 00 01\n 0.03 1 64 Rx d 1 00\n",
            "--event-column 3",
            "64 0.01, 11 0.02, 64 0.03",
        ),
        ("1970-01-02,a,(1.50)\n", "--event-column 2", "a 86400"),
        ("00:00:01.5 a\n00:00:00.25 b\n", "--deltas", "a 1.5, b 1.75"),
    ] {
        assert_eq!(word(text, flags), events, "{text}");
    }
}

#[test]
fn the_evidence_does_not_end_with_a_long_preamble() {
    for lines in [300, 9000] {
        let banner: String = (0..lines)
            .map(|n| format!("+ mount /srv/disk{n} -o ro\n"))
            .collect();
        assert_eq!(
            word(&(banner.clone() + "00:00:01 x\n00:00:02 x\n"), "--rule a=x"),
            "a 1, a 2"
        );
        assert_eq!(word(&(banner + "time,event\n1,a\n2,b\n"), ""), "a 1, b 2");
    }
}

#[test]
fn what_is_no_time_is_not_taken_for_one() {
    let dateless = "open the valve\n".repeat(40);
    for (text, flags) in [
        (
            "41 openat(x) = 3\n41 read(x) = 9\n41 close(x) = 0\n",
            "--rule a=x",
        ),
        ("200,GET,a\n200,PUT,b\n200,GET,a\n", "--event-column 3"),
        ("id,event\n1,a\n2,b\n", ""),
        (
            "app.2024-03-06_01:00:00 x\napp.2024-03-06_01:00:00 x\napp.2024-03-06_01:00:00 x\n",
            "--rule a=x",
        ),
        (
            &format!("{dateless}due 2024-03-05 10:00:00\n{dateless}"),
            "--rule a=x",
        ),
        ("hello\nthe time is now\n", ""),
        ("авг 19 11:08:37 h x\nавг 22 11:08:45 h x\n", "--rule a=x"),
        ("19 maj 2024 11:08:37 x\n", "--rule a=x"),
        (
            "?? ok 261 x y\n?? status x\n?? end 262 x\n?? rbl x y z w\n",
            "--rule a=x",
        ),
        ("foo bar\nbaz qux\n", "--rule a=x --time-column 2"),
        ("time,event\n?,a\n", "--skip-bad-rows"),
    ] {
        let read = log::read(text.as_bytes(), &options(flags), &[]);
        assert!(read.is_err_and(|error| error.line().is_some()), "{text}");
    }
}

#[test]
fn an_offset_that_turns_out_to_be_a_value_stops_the_log() {
    let text = "1970-01-02 10:00:00 +03 x\n".repeat(300) + "1970-01-02 10:00:05 +02 x\n";
    let error = log::read(text.as_bytes(), &options("--rule a=x"), &[]).unwrap_err();
    assert_eq!(error.line(), Some(301));
    assert!(
        error
            .message()
            .contains("`time_format` to \"%Y-%m-%d %H:%M:%S%.f\""),
        "{error}"
    );
}

#[test]
fn doubts_are_said() {
    for (text, flags, note) in [
        (
            "Run 1\na 2\nb 3\n",
            "",
            "Line 1 (`Run 1`) was read as an event, but may be a title.",
        ),
        (
            "00:00:01 login ok\n",
            "--rule a=login --rule b=ok",
            "The rule `b` names no line, since `a` comes first",
        ),
        (&"a 1\n".repeat(9), "", "The 9 events share one time"),
        (
            "240305 100001 x\n",
            "--rule a=x",
            "`240305 100001` is 2024-03-05 10:00:01.",
        ),
        (
            "Label,t,id\nok,1,a\nok,2,b\n",
            "",
            "the names that are sought are in column `id`",
        ),
        (
            "Jan  1 00:00:01 x\nJan  1 00:00:02 x\n1970-01-01 00:00:03 x\n",
            "--rule a=x",
            "A stamp of another kind",
        ),
    ] {
        let (_, report) = log::read(text.as_bytes(), &options(flags), &names(&["a"])).unwrap();
        assert!(
            !report.clean && texts(&report).iter().any(|said| said.contains(note)),
            "{:?}",
            texts(&report)
        );
    }
}

#[test]
fn a_time_format_is_read_as_strftime_writes_it() {
    for (format, stamp, time) in [
        ("%FT%T%z", "1970-01-02T00:00:00Z", "86400"),
        ("%FT%T%z", "1970-01-02T01:00:00+01:00", "86400"),
        ("%FT%T%:z", "1970-01-02T01:30:00+0130", "86400"),
        ("%F %T %Z", "1970-01-02 01:00:00 CET", "86400"),
        ("%F %r", "1970-01-01 01:00:02 PM", "46802"),
        ("%F %H:%M %p", "1970-01-01 12:01 AM", "60"),
        ("%s", "1700000000", "1700000000"),
        ("%s%3N", "1700000000250", "1700000000.25"),
        ("%s.%N", "12.5", "12.5"),
        ("%c", "Fri Jan  2 00:00:01 1970", "86401"),
        ("%-d %B %Y", "2 January 1970", "86400"),
        ("%Y-%j", "1970-032", "2678400"),
        ("%G-W%V-%u", "1970-W02-1", "345600"),
        ("%Y-%m", "1970-02", "2678400"),
        ("%dd%Hh", "2d01h", "176400"),
    ] {
        assert_eq!(
            word(
                &format!("{stamp},a\n"),
                &format!("--time-format '{format}'")
            ),
            format!("a {time}"),
            "{format}"
        );
    }
}

#[test]
fn no_directive_is_matched_and_then_ignored() {
    for (format, stamp, words) in [
        ("%F %Q", "", "`%Q`, which is not supported"),
        ("%F %H:%m", "", "twice"),
        ("%F %I:%M", "", "needs `%p`"),
        ("%a %T", "", "no date"),
        ("%s %H", "", "`%s`"),
        ("%Y %V", "", "a week"),
        ("%H:%M%.f", "", "no seconds"),
        ("%a %F", "Mon 1970-01-02", "fits"),
        ("%F %H %p", "1970-01-02 13 AM", "fits"),
    ] {
        let flags = options(&format!("--time-format '{format}'"));
        let error = log::read(format!("{stamp},a\n").as_bytes(), &flags, &[]).unwrap_err();
        assert!(
            error.kind() == ErrorKind::Invalid && error.message().contains(words),
            "{error}"
        );
    }
}
