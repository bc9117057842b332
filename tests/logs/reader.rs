//! Streaming, source lines, previews, hints and decoding.

use crate::support::{names, options, read_in_chunks, samples, spell};
use tickmatch::internals::error::ErrorKind;
use tickmatch::internals::log::{self, Format, LineExcerpt, Options, Reader, Wanted};
use tickmatch::internals::model::Word;

#[test]
fn a_paused_pipe_delivers_what_is_clear() {
    for (flags, steps) in [
        (
            "",
            &[
                ("a 0.5\n", "a 0.5"),
                ("b 1", ""),
                ("0\r", "b 10"),
                ("\na 11\n", "a 11"),
            ][..],
        ),
        ("", &[("2\n", ""), ("a 1\n", "a 1")]),
        ("", &[("time,event\n", ""), ("1,a\n", "a 1")]),
        ("", &[("{\"t\":1,\"event\":\"a\"}\n", "a 1")]),
        ("", &[("[\n", ""), ("{\"t\":1,\"event\":\"a\"},\n", "a 1")]),
        ("", &[("1970-01-01 00:00:01 a\n", "a 1")]),
        (
            "",
            &[
                ("01/02/1970,a\n", ""),
                ("01/13/1970,b\n", "a 86400, b 1036800"),
            ],
        ),
        ("--rule a=x", &[("Jan  1 00:00:01 gate x y\n", "a 1")]),
        ("--rule a=x", &[("gate 00:00:01 x y\n", "a 1")]),
        (
            "--rule a=x",
            &[("Starting 3 workers\n", ""), ("[1.5] x\n", "a 1.5")],
        ),
        ("--sort", &[("a 1\n", "")]),
    ] {
        let (mut reader, mut word) = (Reader::new(&options(flags), &[]).unwrap(), Word::default());
        for (text, events) in steps {
            reader.feed(text.as_bytes(), &mut word).unwrap();
            reader.flush(&mut word).unwrap();
            assert_eq!(spell(&word), *events, "{text:?}");
            word.slide();
        }
    }
}

#[test]
fn order_is_checked_across_a_slide_and_an_error_stays() {
    let (mut reader, mut word) = (
        Reader::new(&options("--start 1"), &[]).unwrap(),
        Word::default(),
    );
    reader.feed(b"a 5\n", &mut word).unwrap();
    reader.flush(&mut word).unwrap();
    assert_eq!(word.start().to_string(), "1");
    word.slide();
    let error = reader.feed(b"a 4\n", &mut word).unwrap_err();
    assert_eq!(
        (error.kind(), error.line()),
        (ErrorKind::OutOfOrder, Some(2))
    );
    assert_eq!(reader.finish(&mut word), Err(error));
}

#[test]
fn each_event_knows_its_line() {
    let mut random = fastrand::Rng::with_seed(1);
    for flags in ["", "--ignore-others", "--sort", "--sort --ignore-others"] {
        // Each time tells its own line, in a regular stretch and then in a broken one.
        let mut text = String::from("time,event\n");
        for line in 2..20_000 {
            let whole = if flags.contains("--sort") {
                random.usize(1..100)
            } else {
                1
            };
            text += &match random.u8(..20) {
                0 if line > 10_000 => "\r\n".to_owned(),
                1 if line > 10_000 => format!("{whole}.{line:09},c\n"),
                _ => format!("{whole}.{line:09},a\n"),
            };
        }
        let mut reader = crate::support::reader(&options(flags), &["a"]);
        let outcome = read_in_chunks(&mut reader, text.as_bytes(), || 5000);
        let told = outcome
            .word
            .times()
            .iter()
            .map(|time| time.ticks() as usize % 1_000_000_000);
        assert!(outcome.report.is_ok() && outcome.word.len() > 18_000);
        assert!(outcome.word.times().is_sorted());
        assert!(told.eq(outcome.lines), "{flags}");
    }
}

#[test]
fn an_excerpt_has_the_lines_as_written() {
    let text = format!(
        "\u{feff}one\r\n\r\nthrée 🚪\rfour\n{}\nsix",
        "é".repeat(5000)
    );
    let utf16: Vec<u8> = text.encode_utf16().flat_map(u16::to_le_bytes).collect();
    let cut = "é".repeat(2048) + "…";
    let expected = [(1, "one"), (2, ""), (3, "thrée 🚪"), (5, &cut), (6, "six")]
        .map(|(n, s)| (n, s.to_owned()));
    for (bytes, size) in [
        (text.as_bytes(), 1),
        (text.as_bytes(), 99_999),
        (&utf16, 1),
        (&utf16, 7),
    ] {
        let mut excerpt = LineExcerpt::new(&[6, 3, 0, 1, 3, 2, 5, 9]);
        bytes.chunks(size).for_each(|chunk| excerpt.feed(chunk));
        assert!(!excerpt.done());
        assert_eq!(excerpt.finish(), expected);
    }
    let mut excerpt = LineExcerpt::new(&[1]);
    excerpt.feed(b"a 1\nb");
    assert!(excerpt.done());
}

#[test]
fn a_preview_shows_what_was_taken() {
    let head = b"Doors\nid;time;event\n1;0,5;caf\xe9\n2;1,5;b\n3;2;b\n4;2";
    let preview = log::preview(head, false, &Options::default(), &[], None);
    assert_eq!(
        (&*preview.encoding, &*preview.syntax),
        ("Windows-1252", "a table separated by semicolons")
    );
    assert_eq!(preview.columns, ["id", "time", "event"]);
    assert_eq!((preview.rows.len(), preview.rows[0].line), (3, 3));
    assert_eq!(preview.rows[0].cells, ["1", "0,5", "café"]);
    assert_eq!(
        (preview.time_columns, preview.event_column),
        (vec![1], Some(2))
    );
    assert_eq!(
        (
            preview.events[1].line,
            preview.report.show(preview.events[1].time)
        ),
        (4, "1.5".into())
    );
    assert_eq!(preview.counts, [("b".into(), 2), ("café".into(), 1)]);
    assert_eq!((preview.error, preview.report.clean), (None, false));
}

#[test]
fn a_preview_keeps_its_table_beside_an_error() {
    for (flags, kind) in [
        ("", ErrorKind::Ambiguous),
        ("--rule a=(", ErrorKind::Invalid),
    ] {
        let preview = log::preview(b"time,x,x\n1,p,q\n", true, &options(flags), &[], None);
        assert_eq!(preview.error.map(|error| error.kind()), Some(kind));
        assert_eq!(preview.columns, ["time", "2", "3"]);
        assert_eq!((preview.rows.len(), preview.time_columns), (1, vec![0]));
    }
}

#[test]
fn hints_name_near_misses_only() {
    let hints = log::hints(
        &names(&[
            "Login",
            "door\u{a0}open",
            "a",
            "A",
            "other",
            "login.",
            "ｌｏｇｉｎ",
        ]),
        &names(&["login", "door open", "a", "A"]),
    );
    assert_eq!(hints.len(), 4);
    assert!(hints[0].contains("`Login`") && hints[0].contains("`login`"));
}

#[test]
fn a_row_of_totals_gets_a_hint_unless_the_pattern_names_it() {
    let log = names(&["a", "Total:"]);
    assert!(log::hints(&log, &names(&["a"]))[0].starts_with("`Total:` was read as an event"));
    assert!(log::hints(&log, &log).is_empty());
}

#[test]
fn decodes_every_encoding() {
    let text = "digraph { // “é€”\r\n}";
    for mark in ["", "\u{feff}"] {
        let marked = format!("{mark}{text}");
        assert_eq!(log::decode(marked.as_bytes()).unwrap(), text);
        for order in [u16::to_le_bytes, u16::to_be_bytes] {
            let bytes: Vec<u8> = marked.encode_utf16().flat_map(order).collect();
            assert_eq!(log::decode(&bytes).unwrap(), text);
        }
    }
    assert_eq!(
        log::decode(b"digraph { // \x93\xe9\x80\x94\r\n}").unwrap(),
        text
    );
}

#[test]
fn a_live_log_hears_at_once_that_its_dates_have_no_year() {
    let (mut reader, mut word) = (Reader::new(&options(""), &[]).unwrap(), Word::default());
    reader.feed(b"Jan  1 00:00:01 a\n", &mut word).unwrap();
    reader.flush(&mut word).unwrap();
    assert!(reader.detection_notes()[0].text.contains("no year"));
}

#[test]
fn a_key_is_the_event_too_if_it_alone_has_the_names_or_is_called_so() {
    for (text, field, events) in [
        ("time,id\n1,1A0\n2,2B0\n", "id", "1A0 1, 2B0 2"),
        ("time,event,id\n1,a,7\n", "event", "a 1"),
        ("time,id,what\n1,1A0,2B0\n", "id", "2B0 1"),
    ] {
        let wanted = Wanted {
            fields: names(&[field]),
            ..Wanted::lines()
        };
        let mut reader = Reader::new(&options(""), &names(&["1A0", "2B0"]))
            .unwrap()
            .wanting(wanted);
        assert_eq!(
            spell(&read_in_chunks(&mut reader, text.as_bytes(), || 99).word),
            events
        );
    }
}

#[test]
fn a_stored_format_gives_the_same_word_with_no_hint() {
    for sample in samples() {
        let (clean, _) = log::read(&sample.clean, &Options::default(), &[]).unwrap();
        let (word, report) = log::read(&sample.bytes, &sample.options, clean.names()).unwrap();
        let stored = serde_json::to_string(&report.format.unwrap()).unwrap();
        let mut reader = Reader::new(&sample.options, &[])
            .unwrap()
            .with_format(serde_json::from_str(&stored).unwrap());
        if sample.options.ignore_others {
            reader = reader.keeping_only(clean.names());
        }
        assert_eq!(
            read_in_chunks(&mut reader, &sample.bytes, || 9).word,
            word,
            "{}",
            sample.name
        );
        assert!(
            reader
                .detection_notes()
                .iter()
                .all(|note| !note.text.contains("Column"))
        );
    }
}

#[test]
fn a_stored_format_keeps_its_meaning_whatever_the_pattern() {
    let stored = r#"{"syntax":{"table":"comma"},"dialect":null,"columns":{"names":["time","p","q"],"count":3},"header":{"line":1,"cells":["time","p","q"]},"first_line":2,"count":null,"time":{"columns":[0]},"spelling":{"kind":"number","pattern":null,"decimal_mark":null,"day_first":null,"detached_zones":false,"colon_milliseconds":false},"event":{"column":1},"width":{"require":3}}"#;
    let format: Format = serde_json::from_str(stored).unwrap();
    let text = b"time,p,q\n1,a,c\n";
    let (_, report) = log::read(text, &options(""), &names(&["a"])).unwrap();
    assert_eq!(report.format.as_ref(), Some(&format));
    let read = |text| {
        let reader = Reader::new(&options(""), &names(&["c"])).unwrap();
        read_in_chunks(&mut reader.with_format(format.clone()), text, || 99)
    };
    assert_eq!(spell(&read(text).word), "a 1");
    assert!(
        read(b"time,q,p\n1,c,a\n")
            .report
            .unwrap_err()
            .message()
            .contains("not the header")
    );
    let preview = log::preview(text, true, &options(""), &names(&["c"]), Some(&format));
    assert_eq!((preview.event_column, preview.rows.len()), (Some(1), 1));
    assert_eq!(preview.columns, ["time", "p", "q"]);
}

#[test]
fn stored_options_keep_their_meaning() {
    let stored = r#"{"time_columns":["d","t"],"event_column":"e","time_format":"%F","time_unit":"us","rules":[{"name":"a","pattern":"x=1"}],"signal":{"column":"v","threshold":"4"},"ignore_others":true,"sort":true,"start":"-1"}"#;
    let all = options(
        "--time-column d,t --event-column e --time-format %F --time-unit us --rule a=x=1 --signal v --threshold 4 --ignore-others --sort --start -1",
    );
    assert_eq!(serde_json::from_str::<Options>(stored).unwrap(), all);
    assert_eq!(
        serde_json::from_str::<Options>("{}").unwrap(),
        Options::default()
    );
}

fn wanting_all(flags: &str, fields: &[&str]) -> Reader {
    let wanted = Wanted {
        lines: true,
        texts: true,
        fields: names(fields),
    };
    Reader::new(&options(flags), &[]).unwrap().wanting(wanted)
}

#[test]
fn details_follow_their_events() {
    let late =
        "{\"t\":1,\"event\":\"a\"}\n".repeat(5000) + r#"{"t":2.50,"event":"b","u":{"id":7}}"#;
    for (text, flags, field, last) in [
        ("1,x,a\n2.50,y,b\n", "", "2", (2, "2.50", Some("y"))),
        ("t,u,w\n2,,a\n1,x,b\n", "--sort", "u", (2, "2", None)),
        ("7 1 a\n8 2 b\n", "", "1", (2, "2", Some("8"))),
        (&late, "", "u.id", (5001, "2.50", Some("7"))),
        (
            "[1.5] denied for ann\n",
            r"--rule a=denied --rule 'b=for (?<user>\w+)'",
            "user",
            (1, "1.5", Some("ann")),
        ),
    ] {
        let mut reader = wanting_all(flags, &[field]);
        let outcome = read_in_chunks(&mut reader, text.as_bytes(), || 999);
        outcome.report.unwrap();
        let (details, at) = (reader.details(), outcome.word.len() - 1);
        assert_eq!(
            (details.line(at), details.stamp(at), details.field(at, 0)),
            last
        );
        assert_eq!(Some(details.text(at)), text.lines().nth(last.0 - 1));
    }
}

#[test]
fn a_field_that_exists_nowhere_lists_those_that_do() {
    for (text, flags, known) in [
        ("t,event,user\n1,a,x\n", "", "`user`"),
        ("{\"t\":1,\"event\":\"a\",\"user\":1}\n", "", "`user`"),
        ("[1.5] x y\n", "--rule a=(?<user>x)", "groups `user`"),
    ] {
        let outcome = read_in_chunks(&mut wanting_all(flags, &["who"]), text.as_bytes(), || 9);
        let error = outcome.report.unwrap_err();
        assert!(error.message().contains("no field `who`"), "{error}");
        assert!(error.message().contains(known), "{error}");
    }
}

#[test]
fn sliding_forgets_details_and_an_error_keeps_the_good_events() {
    let good: String = (1..=30_000).map(|time| format!("a {time}\n")).collect();
    let mut reader = Reader::new(&options(""), &[])
        .unwrap()
        .wanting(Wanted::lines());
    let mut word = Word::default();
    let (head, tail) = good.split_at(100_000);
    reader.feed(head.as_bytes(), &mut word).unwrap();
    let slid = word.len();
    reader.slide(&mut word);
    let error = reader.feed(format!("{tail}a 0\na 40000\n").as_bytes(), &mut word);
    assert_eq!(error.unwrap_err().line(), Some(30_001));
    assert!(reader.fast_lines()[0] > 29_000);
    let lines = (0..word.len()).map(|index| reader.details().line(index));
    assert!(lines.eq(slid + 1..=30_000));
}

#[test]
fn dropped_events_are_named_and_still_end_the_log() {
    let text = "a 1\nup 0\nup 3\nx 9\n".to_owned() + &"up 4\n".repeat(50);
    let reader = Reader::new(&options(""), &[]).unwrap();
    let mut reader = reader.keeping_only(&names(&["a"]));
    let report = read_in_chunks(&mut reader, text.as_bytes(), || 99).report;
    assert!(
        report.unwrap().notes()[0]
            .text
            .ends_with("`up` (52), `x` (1).")
    );
    assert_eq!(reader.last_time(), Some("9".parse().unwrap()));
}

#[test]
fn a_stream_folds_the_names_past_its_limit() {
    let most = log::limits::UNFOLDED_NAMES;
    let text: String = (0..most + 9).map(|name| format!("n{name} 1\n")).collect();
    let reader = Reader::new(&options(""), &[]).unwrap();
    let text = text + "kept 2\nn0 3\n";
    let word = read_in_chunks(
        &mut reader.folding(&names(&["kept"])),
        text.as_bytes(),
        || 9999,
    )
    .word;
    assert_eq!(word.names()[most..], ["", "kept"]);
    assert_eq!(word.name(word.len() - 1), "n0");
}

#[test]
fn a_time_is_read_and_shown_as_the_logs_are() {
    let mut reader = Reader::new(&options(""), &[]).unwrap();
    read_in_chunks(&mut reader, b"a 23:50:00\nb 00:05:00\n", || 99);
    let end = reader.read_time("00:10:00").unwrap();
    assert_eq!(reader.show(end), "00:10:00 (+1 day)");
    assert!(!reader.has_bare_numbers());
}
