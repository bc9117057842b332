//! A log that cannot be read, or could be misread, is refused with its line and the way out.

use crate::support::{names, options};
use tickmatch::internals::error::ErrorKind::{self, Ambiguous, Invalid, Limit, OutOfOrder};
use tickmatch::internals::log::{self, limits};

/// `line` is 0 for an error that has none.
fn assert_refused(bytes: &[u8], flags: &str, kind: ErrorKind, line: usize, words: &str) {
    let shown = String::from_utf8_lossy(&bytes[..bytes.len().min(100)]);
    let Err(error) = log::read(bytes, &options(flags), &names(&["a", "b"])) else {
        panic!("{shown:?} was read");
    };
    assert!(error.message().contains(words), "{shown:?}: {error}");
    assert_eq!(
        (error.kind(), error.line().unwrap_or(0)),
        (kind, line),
        "{shown:?}: {error}"
    );
}

#[test]
fn what_can_be_read_in_two_ways_asks() {
    for (text, flags, line, words) in [
        ("01/02/2024 10:00:00,a\n", "", 1, "more than one way"),
        ("01/02/24 10:00:00,a\n", "", 1, "`time_format`"),
        ("2024-02-01 10:00:00x a\n", "", 1, "free text"),
        ("12:30 a\n", "", 1, "%M:%S"),
        ("a\t1,234\n", "", 1, "1.234 or 1234"),
        ("a 1700000000123\n", "", 1, "`time_unit` to \"ms\""),
        ("a 1700000000123456\n", "", 1, "`time_unit` to \"us\""),
        (
            "a 1700000000123456789\n",
            "--time-unit ms",
            1,
            "`time_unit` to \"ns\"",
        ),
        (
            "1,0.5,a\n2,0.7,b\n",
            "",
            1,
            "more than one column may hold the time",
        ),
        ("start_time,end_time,event\n1,2,a\n", "", 2, "`time_column`"),
        ("a,0,5\nb,1,25\nb,1,5\n", "", 1, "`time_column` to \"2,3\""),
        ("18:01:47,978,a\n", "", 1, "`time_column` to \"1,2\""),
        ("time,x,y\n1,p,q\n", "", 2, "`event_column`"),
        ("time,torque\n1,37.5\n", "", 2, "`signal`"),
        ("time,x,x\n1,p,q\n", "--event-column x", 2, "both called"),
        (
            "Mar  3 09:15:02 gate sshd[1]: not a user\nMar  3 09:15:03 gate cron: ran\n",
            "",
            1,
            "`rule`",
        ),
        (
            "a 2024-01-01T10:00:00Z\nb 2024-01-01T11:00:00\n",
            "",
            2,
            "no offset",
        ),
        ("a 20:00:00\nb 01:00:00\n", "--sort", 2, "needs full dates"),
    ] {
        assert_refused(text.as_bytes(), flags, Ambiguous, line, words);
    }
}

#[test]
fn a_spoilt_row_is_never_skipped() {
    for (text, flags, line, words) in [
        ("a x\nb 2\n", "", 1, "`x` is not a number"),
        ("c NaN\nd 2\ne 3\n", "", 1, "`NaN`"),
        ("c\nc 2\n", "", 1, "time is missing"),
        ("a 1\nb\n", "", 2, "time is missing"),
        ("a 1\n2\n", "", 2, "time is missing"),
        ("time,event\nn/a,c\n2,d\n", "", 2, "`n/a`"),
        ("time,event\n#DIV/0!,c\n2,d\n", "", 2, "#DIV/0!"),
        ("time,event\n1,a\n2,\n", "", 3, "name is missing"),
        (
            "time,event,note\n1,a,x\n2,5,b,x\n",
            "",
            3,
            "4 columns, not 3",
        ),
        ("a 1\nb 2 3\n", "", 2, "3 columns, not 2"),
        ("1,a\n2,\"b\n3,c\n", "", 2, "quote"),
        ("time,event\n1,\"a\n2,b\n3,\"c\n", "", 2, "quote"),
        ("a 1\nb 2024-01-01\n", "", 2, "which are numbers"),
        ("2024-02-30,a\n", "", 1, "not a date that exists"),
        ("2024-02-01 10:61:00,a\n", "", 1, "not a time that exists"),
        (
            "2024-02-01 10:00:00,a\n2024-02-01 1O:00:00,b\n",
            "",
            2,
            "known spelling",
        ),
        ("id,time,event\n1,noon,a\n2,dusk,b\n", "", 2, "`noon`"),
        (
            "date,time,event\nMonday,10:00:00,a\n",
            "",
            2,
            "Monday 10:00:00",
        ),
        (
            "t,v\n1,3\n2,NaN\n",
            "--signal v --threshold 1",
            3,
            "not a number",
        ),
        (
            "{\"t\":1,\"event\":\"a\"}\n{\"t\":2,\"event\":b}\n",
            "",
            2,
            "not valid JSON",
        ),
        (
            "{\"t\":1,\"event\":\"a\"}\n{\"event\":\"b\"}\n",
            "",
            2,
            "time is missing",
        ),
        ("[{\"t\":1,\"event\":\"a\"},\n", "", 1, "cut short"),
        (
            "2024-02-01 10:00:00,\n2024-02-01 10:00:01,\n",
            "",
            1,
            "no event",
        ),
        ("hello world\n", "", 1, "no time was found"),
        ("0.5\n0.7\n", "", 1, "no event"),
        ("a -1\n", "", 1, "`start`"),
    ] {
        assert_refused(text.as_bytes(), flags, Invalid, line, words);
    }
    assert_refused(
        b"a 2\n\nb 1\n",
        "",
        OutOfOrder,
        3,
        "from 2 to 1: set `sort`",
    );
    assert_refused(
        b"a 10:00:02\nb 10:00:01\n",
        "",
        OutOfOrder,
        2,
        "from 10:00:02 to 10:00:01",
    );
}

#[test]
fn a_log_inside_one_object_is_not_taken_for_one_event() {
    for text in [
        r#"{"t": [1,2], "event": ["a","b"]}"#,
        r#"{"t": [1,2], "event": "a"}"#,
        r#"{"version": 1, "lines": ["a 1", "b 2"]}"#,
    ] {
        assert_refused(text.as_bytes(), "", Invalid, 1, "holds a list");
    }
    let tagged = br#"{"time": 9, "event": "[a]", "tags": [{"k": 1}]}"#;
    assert_eq!(
        log::read(tagged, &options(""), &[]).unwrap().0.name(0),
        "[a]"
    );
}

#[test]
fn an_error_points_at_its_cell() {
    let error = log::read("é,1\né,  x\n".as_bytes(), &options(""), &[]).unwrap_err();
    assert_eq!((error.line(), error.column()), (Some(2), Some(5)));
}

#[test]
fn wrong_options_are_explained() {
    for (flags, line, words) in [
        ("--event-column evnt", 2, "did you mean `event`?"),
        ("--time-column 3", 2, "the columns are `time`, `event`"),
        (
            "--time-column 1 --event-column 1",
            0,
            "both the time and the event",
        ),
        ("--time-format yyyy-MM-dd", 0, "strftime"),
        ("--time-format %H:%M", 2, "does not fit"),
        ("--rule a=(", 0, "the rule `a`"),
        ("--rule a=(x{999}){999}", 0, "the rule `a`"),
        ("--signal 2 --threshold high", 0, "threshold"),
        ("--start soon", 0, "in the start"),
    ] {
        assert_refused(b"time,event\n1,a\n", flags, Invalid, line, words);
    }
}

#[test]
fn files_that_are_not_text_are_named() {
    let mut random = fastrand::Rng::with_seed(1);
    let noise: Vec<u8> = (0..5000).map(|_| random.u8(..)).collect();
    for (bytes, words) in [
        (&b"\x1f\x8b\x08\0\0\0"[..], "gzip"),
        (b"PK\x03\x04\x14\0", "save it as CSV"),
        (b"\xff\xfea\0 \x001", "cut short"),
        (&[0; 1000], "binary"),
        (&noise, "binary"),
    ] {
        assert_refused(bytes, "", Invalid, 0, words);
        assert!(log::decode(bytes).unwrap_err().message().contains(words));
    }
}

#[test]
fn each_limit_is_a_clear_refusal() {
    let long = "x".repeat(limits::LINE_BYTES + 1);
    let wide = ",x".repeat(limits::COLUMNS);
    for (text, flags, line, words) in [
        (long.clone(), "", 1, "longer than 1 MB"),
        (format!("a 1\n{long}\n"), "", 2, "longer than 1 MB"),
        (format!("{{\"t\":\"{long}\"}}"), "", 1, "longer than 1 MB"),
        (
            "[".repeat(2 * limits::LINE_BYTES),
            "",
            1,
            "longer than 1 MB",
        ),
        (
            format!("{} 1\n", &long[..=limits::NAME_BYTES]),
            "",
            1,
            "1024 bytes",
        ),
        (format!("1,a\n2{wide}\n"), "", 2, "4096 columns"),
        ("# no events\n".repeat(200_000), "", 0, "first 2 MB"),
        ("a 1e30\n".to_owned(), "", 1, "too large"),
        ("a 2100-01-01\n".to_owned(), "", 1, "out of range"),
        (
            "a 3600000000\n".to_owned(),
            "--start -1",
            1,
            "too far from the start",
        ),
    ] {
        assert_refused(text.as_bytes(), flags, Limit, line, words);
    }
    assert_refused(
        b"a 1",
        &"--rule a=b ".repeat(limits::RULES + 1),
        Limit,
        0,
        "256 rules",
    );
}
