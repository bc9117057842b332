//! What a log may come in: gzip, JSON around or before its records, XES, time points and the
//! tables of instruments.

use crate::support::{names, options, read_in_chunks, spell};
use flate2::{Compression, write::GzEncoder};
use std::io::Write;
use tickmatch::internals::error::ErrorKind;
use tickmatch::internals::log::{self, LineExcerpt, Reader, Wanted, limits};
use tickmatch::internals::model::Word;

fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = GzEncoder::new(Vec::new(), Compression::default());
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

const XES: &str = r#"<?xml version="1.0"?><!-- <event> -->
<log xes.version="1.0"><global scope="event"><string key="concept:name" value="none"/></global>
<trace><string key="concept:name" value="o>1"/>
<event><string key="concept:name" value="pay &amp; go"><string key="concept:name" value="meta"/></string>
<date key="time:timestamp" value="1970-01-01T00:00:05Z"/></event></trace>
<trace><string key="concept:name" value='o2'/>
<event><date key="time:timestamp" value="1970-01-01T01:00:02+01:00"/><string key="concept:name" value="ask"/></event>
</trace></log>"#;

#[test]
fn each_container_gives_its_events_however_it_is_cut_or_packed() {
    for (text, flags, events) in [
        (XES, "", "ask 2, pay & go 5"),
        (
            r#"{"version": 1, "events": [{"t": 1, "event": "a"}]}"#,
            "",
            "a 1",
        ),
        (
            r#"{"time": 9, "s": "[{\"", "events": [ {"t": 1, "event": "a"} ], "n": [1]}"#,
            "",
            "a 1",
        ),
        (
            r#"{"count": 1, "name": "run", "data": {"rows": [[1, "a"]]}}"#,
            "",
            "a 1",
        ),
        (
            r#"{"p": [{"q": [[1, "a"]]}, {"q": [[2, "b"]]}]} {"p": [{"q": [[3, "a"]]}]}"#,
            "--records p.q",
            "a 1, b 2, a 3",
        ),
        (
            r#"{"traceEvents": [{"ph": "M", "name": "thread_name"}, {"ph": "B", "name": "a", "ts": 5},"#,
            "",
            "a 5",
        ),
        (
            "starting\nweb | {\"t\": 1, \"event\": \"a\"}\nweb | {\"t\": 2, \"event\": \"b\"}\n",
            "",
            "a 1, b 2",
        ),
        (
            "00:00:01 out {\"event\": \"a\"}\n00:00:02 out {\"event\": \"b\"}\n",
            "",
            "a 1, b 2",
        ),
        (
            "0.5,a,{\"t\":7}\n0.7,b,{\"t\":8}\n",
            "--event-column 2",
            "a 0.5, b 0.7",
        ),
        (
            "#Version: 1.0\n#Fields: date time method\n1970-01-01 00:00:01 GET\n",
            "",
            "GET 1",
        ),
        (
            "#fields\tts\tstate\n#types\ttime\tstring\n1.5\tSF\n#close\tnow\n",
            "",
            "SF 1.5",
        ),
        (
            "@1 p q\n@2\n@3 r(1, \")\")(2) p;\n",
            "",
            "p 1, q 1, r 3, r 3, p 3",
        ),
        ("a,1\n;,2\nb,3\n", "", "a 1, ; 2, b 3"),
        ("order,time,event\n#1001,1,a\n#1002,2,b\n", "", "a 1, b 2"),
        ("time,event\n#1,a\n#2,a\n3,b\n", "", "b 3"),
        ("; bench\n1 a\n;2 b\n", "", "a 1"),
        (
            "x,ch1,start,increment\nSequence,Volt,1,0.5\n2,3\n",
            "--signal ch1 --threshold 1",
            "high 2",
        ),
        (
            "X,CH1,\nSecond,Volt,\n0,0.1,\n1e-3,3,\n",
            "--signal CH1 --threshold 1",
            "low 0, high 0.001",
        ),
        (
            "CH1,Start,Increment,\nVolt,1e-3,2.5e-10\n0.1,\n3,\n3,\n3,\n0,\n",
            "--signal CH1 --threshold 1",
            "low 0.001, high 0.001, high 0.001000001, high 0.001000001, low 0.001000001",
        ),
        (
            "Record Length,2.5e+03,,0.0,1.8,\nSource,CH1,,0.4,0.5,\n,,,0.8,1.2,\n",
            "--signal 5 --threshold 1",
            "high 0, low 0.4, high 0.8",
        ),
        ("\"x\r\n\0\r\na 1\n", "--skip-lines 2", "a 1"),
    ] {
        for (bytes, size) in [
            (text.as_bytes(), 999),
            (text.as_bytes(), 1),
            (&gzip(text.as_bytes()), 1),
        ] {
            let outcome = read_in_chunks(
                &mut crate::support::reader(&options(flags), &[]),
                bytes,
                || size,
            );
            assert_eq!(
                outcome.report.map(|_| spell(&outcome.word)),
                Ok(events.to_owned()),
                "{text}"
            );
        }
    }
}

#[test]
fn an_xes_event_has_the_attributes_of_its_trace() {
    let wanted = Wanted {
        fields: names(&["case:concept:name"]),
        ..Wanted::lines()
    };
    let mut reader = Reader::new(&options(""), &[]).unwrap().wanting(wanted);
    assert_eq!(
        read_in_chunks(&mut reader, XES.as_bytes(), || 99).lines,
        [7, 4]
    );
    assert_eq!(
        [0, 1].map(|index| reader.details().field(index, 0)),
        [Some("o2"), Some("o>1")]
    );
}

#[test]
fn an_xes_log_may_begin_with_much_metadata() {
    let metadata = "<int key=\"count\" value=\"1\"/>\n".repeat(4000);
    let text = format!("<log>\n{metadata}{}", &XES[XES.find("<trace>").unwrap()..]);
    assert_eq!(
        log::read(text.as_bytes(), &options(""), &[])
            .unwrap()
            .0
            .len(),
        2
    );
}

#[test]
fn joined_gzip_files_are_one_log_with_its_lines() {
    let bytes = [gzip(b"a 1\n"), gzip(b"b 2\n")].concat();
    assert_eq!(
        spell(&log::read(&bytes, &options(""), &[]).unwrap().0),
        "a 1, b 2"
    );
    let mut excerpt = LineExcerpt::new(&[2]);
    excerpt.feed(&bytes);
    assert_eq!(excerpt.finish(), [(2, "b 2".to_owned())]);
}

#[test]
fn a_gzip_file_that_is_cut_short_keeps_its_good_events() {
    let bytes = gzip(b"a 1\nb 2\n");
    let outcome = read_in_chunks(
        &mut crate::support::reader(&options(""), &[]),
        &bytes[..bytes.len() - 4],
        || 5,
    );
    assert!(outcome.report.unwrap_err().message().contains("cut short"));
    assert_eq!(spell(&outcome.word), "a 1, b 2");
}

#[test]
fn a_gzip_bomb_is_refused_early() {
    let comments = gzip(format!("#{}\n", " ".repeat(500_000)).as_bytes());
    let bomb = [gzip(&b"a 1\n".repeat(20_000)), comments.repeat(4000)].concat();
    let (mut reader, mut word) = (Reader::new(&options(""), &[]).unwrap(), Word::default());
    let fed = bomb
        .chunks(1000)
        .take_while(|chunk| reader.feed(chunk, &mut word).is_ok());
    assert!(fed.count() < 100);
    assert_eq!(
        reader.finish(&mut word).unwrap_err().kind(),
        ErrorKind::Limit
    );
    assert_eq!(log::decode(&bomb).unwrap_err().kind(), ErrorKind::Limit);
}

#[test]
fn what_cannot_be_read_is_named() {
    let deep = "{\"a\":".repeat(limits::JSON_NESTING + 1);
    let long = format!("<log><trace><event {}", "x".repeat(limits::LINE_BYTES));
    for (bytes, flags, words) in [
        (&b"$date today $end\n$timescale 1ns $end\n#0\n1!\n"[..], "", "VCD"),
        (b"\xd4\xc3\xb2\xa1\x02\0\x04\0", "", "pcap"),
        (b"\n\r\r\n\x1c\0\0\0\x4d\x3c\x2b\x1a\x01\0", "", "pcap"),
        (b"<?xml version=\"1.0\"?>\n<log>\n<record>\n<date>2024-03-05T10:00:01</date>\n</record>\n</log>\n", "--rule a=.", "XML"),
        (&XES.as_bytes()[..XES.len() - 9], "", "cut short"),
        (&gzip(&gzip(b"a 1\n")), "", "twice"),
        (br#"{"events": [{"t": 1}]}"#, "--records rows", "it has `events`"),
        (deep.as_bytes(), "--records rows", "nested"),
        (long.as_bytes(), "", "longer than 1 MB"),
    ] {
        let error = log::read(bytes, &options(flags), &[]).unwrap_err();
        assert!(error.message().contains(words), "{words}: {error}");
    }
}
