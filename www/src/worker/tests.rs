//! The worker's state, driven as the page drives it but without a browser.

use super::episodes::CountEpisodes;
use super::locate::{Focus, Locate};
use super::log_bytes::LogFile;
use super::plane::{ExportZones, ZoneList};
use super::reading::{Read, Slot, WordFacts};
use super::running::{FirstResult, Match, Summary};
use super::words::LogLines;
use super::{Fault, Progress, Query, SLICE_MS, Session};
use crate::document::{Content, Options, WordSource};
use std::cell::Cell;
use std::ops::Range;
use std::rc::Rc;
use tickmatch::internals::model::Ties;
use tickmatch::internals::pattern::expression;
use tickmatch::internals::report::zones::Format;

/// A session whose clock passes a whole slice at each look, so that all work is cut up as finely as it can be.
pub(super) fn session() -> Session {
    thread_local! {
        static NOW: Cell<f64> = const { Cell::new(0.0) };
    }
    Session::new(|| NOW.replace(NOW.get() + 2.0 * SLICE_MS))
}

pub(super) fn finish<T, Q: Query<Answer = Progress<T>>>(
    session: &mut Session,
    query: &Q,
) -> Result<T, Fault> {
    loop {
        if let Progress::Done(value) = query.clone().answer(session)? {
            return Ok(value);
        }
    }
}

fn read_query(source: &WordSource, pattern: &str, candidate: bool) -> Read {
    Read {
        source: source.clone(),
        names: expression::compile(pattern).unwrap().alphabet(),
        fields: Vec::new(),
        slot: if candidate {
            Slot::Candidate
        } else {
            Slot::Document
        },
    }
}

fn match_query(pattern: &str, options: Options) -> Match {
    let automaton = Rc::new(expression::compile(pattern).unwrap());
    Match {
        automaton,
        options,
        key: None,
    }
}

fn read(session: &mut Session, source: &WordSource, pattern: &str) -> WordFacts {
    finish(session, &read_query(source, pattern, false)).unwrap()
}

fn run(session: &mut Session, source: &WordSource, pattern: &str, options: Options) -> Summary {
    read(session, source, pattern);
    let summary = finish(session, &match_query(pattern, options)).unwrap();
    assert!(summary.agree);
    summary
}

fn zones(session: &mut Session, source: &WordSource, pattern: &str) -> usize {
    run(session, source, pattern, Options::default()).zones
}

fn ordered() -> Options {
    Options {
        ties: Ties::Ordered,
        ..Options::default()
    }
}

#[test]
fn a_result_does_not_depend_on_what_the_worker_did_before() {
    let undetected = WordSource::of_text("time,p,q\n1,a,c\n");
    let mut used = session();
    let stored = read(&mut used, &undetected, "a").with_format(undetected.clone());
    let mut ignoring = WordSource::of_text("a 1\nb 2\nc 3\n");
    ignoring.reading.ignore_others = true;
    for (source, pattern, expected) in [
        (&stored, "a", 1),
        (&stored, "c", 0),
        (&undetected, "c", 1),
        (&stored, "c", 0),
        (&ignoring, "a b", 1),
        (&ignoring, "a c", 1),
    ] {
        assert_eq!(zones(&mut used, source, pattern), expected, "{pattern}");
        assert_eq!(
            zones(&mut session(), source, pattern),
            expected,
            "{pattern}"
        );
    }
}

#[test]
fn a_candidate_leaves_the_word_of_the_document_alone() {
    let mut session = session();
    read(&mut session, &WordSource::of_text("a 1\n"), "a");
    for (text, is_readable) in [("a 1\na 2\n", true), ("a 1\na 2\na soon\n", false)] {
        let outcome = finish(
            &mut session,
            &read_query(&WordSource::of_text(text), "a", true),
        );
        assert_eq!(outcome.is_ok(), is_readable);
        let summary = finish(&mut session, &match_query("a", Options::default()));
        assert_eq!(summary.unwrap().zones, 1);
    }
}

/// A file that counts how often it is read.
struct CountedFile(Rc<str>, Cell<usize>);

impl LogFile for CountedFile {
    fn len(&self) -> u64 {
        LogFile::len(&self.0)
    }

    fn read(&self, range: Range<u64>) -> Result<Vec<u8>, Fault> {
        self.1.set(self.1.get() + 1);
        self.0.read(range)
    }
}

#[test]
fn a_file_is_read_once_however_the_pattern_changes() {
    let (mut session, file) = (
        session(),
        Rc::new(CountedFile("# mine\na 1\n".into(), Cell::new(0))),
    );
    let source = WordSource {
        content: Content::File {
            key: "key".to_owned(),
            bytes: file.len(),
        },
        ..WordSource::default()
    };
    let lost = finish(&mut session, &read_query(&source, "a", true));
    assert!(lost.unwrap_err().to_string().contains("open it again"));

    session.file = Some(file.clone());
    let facts = finish(&mut session, &read_query(&source, "a", true)).unwrap();
    let source = facts.with_format(source);
    for (pattern, expected) in [("a", 1), ("b", 0), ("a%(<5)", 1)] {
        assert_eq!(zones(&mut session, &source, pattern), expected);
    }
    assert_eq!(file.1.get(), 1);
    assert_eq!(
        LogLines(0..1).answer(&mut session),
        Ok(vec![(2, "a 1".to_owned())])
    );
}

#[test]
fn a_match_that_is_given_up_leaves_the_last_run_and_does_not_leak_into_the_next() {
    let long = |name: &str| {
        WordSource::of_text(&String::from_iter(
            (1..=100).map(|time| format!("{name} {time}\n")),
        ))
    };
    let (mut session, query) = (session(), match_query("a", Options::default()));
    let first = run(
        &mut session,
        &WordSource::of_text("a 1\n"),
        "a",
        Options::default(),
    );
    let export = ExportZones {
        format: Format::Csv,
        part: 0..10,
        run: first.number,
    };

    read(&mut session, &long("a"), "a");
    assert!(matches!(
        query.answer(&mut session),
        Ok(Progress::Working(_))
    ));
    assert_eq!(
        export.clone().answer(&mut session).unwrap().lines().count(),
        2
    );

    assert_eq!(zones(&mut session, &long("b"), "a"), 0);
    assert!(export.answer(&mut session).is_err());
}

#[test]
fn the_zones_come_ahead_of_the_trace_and_are_the_same() {
    let name = |index: usize| if index % 700 == 699 { "z" } else { "a" };
    let text =
        String::from_iter((0..1500).map(|index| format!("{} {}\n", name(index), 1 + index / 2)));
    let ended = Options {
        end: Some("720".to_owned()),
        ..ordered()
    };
    for options in [Options::default(), ended] {
        let (mut session, query) = (session(), match_query("_{0,40} z", options));
        read(&mut session, &WordSource::of_text(&text), "z");
        let first = finish(&mut session, &FirstResult(query.clone())).unwrap();
        let ahead = session.run().unwrap();
        assert!(!first.is_traced && first.zones > 0 && first.partial_from.is_none());
        assert_eq!(finish(&mut session, &FirstResult(query.clone())), Ok(first));

        let traced = finish(&mut session, &query).unwrap();
        assert!(traced.is_traced && traced.agree && traced.naive.stats.trials > 1400);
        assert_eq!(session.run().unwrap().zones, ahead.zones);
    }
}

#[test]
fn ordered_ties_give_each_zone_its_events() {
    let (mut session, word) = (session(), WordSource::of_text("a 1\na 1\nb 1\nc 3\n"));
    assert_eq!(zones(&mut session, &word, "a b"), 0);
    assert_eq!(run(&mut session, &word, "a b", ordered()).zones, 1);
    let listed = ZoneList(0..1).answer(&mut session).unwrap();
    assert_eq!(listed[0].2, 1..3);
}

#[test]
fn an_event_at_the_start_is_noted_unless_it_can_match() {
    for (options, zones, notes) in [(Options::default(), 0, 1), (ordered(), 1, 0)] {
        let summary = run(&mut session(), &WordSource::of_text("a 0\n"), "a", options);
        assert_eq!((summary.zones, summary.notes.len()), (zones, notes));
    }
}

#[test]
fn the_zones_of_a_long_tie_are_in_order() {
    let (mut session, word) = (
        session(),
        WordSource::of_text(&("a 1\n".repeat(40) + "a 2\n")),
    );
    assert_eq!(run(&mut session, &word, "a+", ordered()).zones, 41 * 42 / 2);
    assert!(session.run().unwrap().zones.is_sorted());
}

#[test]
fn the_end_of_the_log_bounds_matches_and_leaves_later_events_out() {
    let word = WordSource::of_text("a 1\nb 2\na 10\n");
    for (end, zones, events) in [
        (None, 1, 3),
        (Some("last"), 0, 3),
        (Some("16"), 1, 3),
        (Some("1.5"), 0, 1),
    ] {
        let options = Options {
            end: end.map(str::to_owned),
            ..Options::default()
        };
        let summary = run(&mut session(), &word, "a $%(>5)", options);
        assert_eq!(
            (summary.zones, summary.word.len),
            (zones, events),
            "{end:?}"
        );
        let is_said = summary
            .notes
            .iter()
            .any(|note| note.text.contains("left out"));
        assert_eq!(is_said, events < 3);
    }
}

#[test]
fn one_key_is_searched_while_episodes_are_counted_over_all() {
    let rows = (0..600).map(|index| {
        format!(
            "{},{},u{}\n",
            index + 1,
            ["a", "b"][index / 3 % 2],
            index % 3
        )
    });
    let source = WordSource::of_text(&format!(
        "time,event,user\n{}601,a,u1\n602,b,u1\n",
        String::from_iter(rows)
    ));
    let (session, per) = (&mut session(), vec!["user".to_owned()]);
    let read = Read {
        fields: per.clone(),
        ..read_query(&source, "a b", false)
    };
    finish(session, &read).unwrap();
    for (key, shown, events) in [
        (None, "u0", 200),
        (Some("u1"), "u1", 202),
        (Some("nobody"), "nobody", 0),
    ] {
        let options = Options {
            per: per.clone(),
            ..ordered()
        };
        let query = Match {
            key: key.map(str::to_owned),
            ..match_query("a b", options)
        };
        let summary = finish(session, &query).unwrap();
        let (keys, episodes) = (
            summary.keys.unwrap(),
            finish(session, &CountEpisodes).unwrap(),
        );
        assert_eq!(
            (keys.shown.as_str(), keys.count, summary.word.len),
            (shown, 3, events)
        );
        assert_eq!(
            (summary.zones, episodes.shown as usize),
            (events / 2, events / 2)
        );
        assert_eq!(
            (episodes.all, &episodes.keys[0]),
            (301, &("u1".to_owned(), 101))
        );
    }
}

#[test]
fn a_violation_leads_to_the_match_that_begins_with_its_first_event() {
    let session = &mut session();
    let source = WordSource::of_text("a 1\nb 2\nc 3\na 3\nb 4\na 5\nb 5\nc 9\n");
    run(session, &source, "a b", ordered());
    for (time, events) in [("1", 0..2), ("3", 3..5), ("5", 5..7)] {
        let marks = Locate(Focus::MatchAt(time.parse().unwrap()))
            .answer(session)
            .unwrap();
        assert_eq!((marks.verdict(), marks.events), (Some(true), events));
    }
}
