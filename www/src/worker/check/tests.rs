//! The Check view's side of the worker, driven as the page drives it.

use super::delays::{Histogram, Measure, Measured};
use super::episodes::{Column, EpisodeLines, EpisodePage, Order, WhichPage};
use super::lanes::LanesInView;
use super::warm_up::WarmUp;
use super::{Check, CommandReading, Verdicts};
use crate::document::{Document, WordSource, requirements};
use crate::examples::EXAMPLES;
use crate::viewport::Span;
use crate::worker::tests::{finish, session};
use crate::worker::{Progress, Query, Session};
use std::rc::Rc;
use tickmatch::internals::model::Time;

const ORDERS: &str = "time,event,id\n1,order,a\n2,order,b\n3,paid,b\n4,order,c\n5,order,d\n20,paid,a\n40,paid,c\n90,tick,\n";
const PAID: &str = "every order is followed by paid within 10 per id";

fn query(document: &Document) -> Check {
    let sentences = requirements::lines(&document.requirements).into_iter();
    Check {
        source: document.word.clone(),
        sentences: sentences.map(|line| line.parsed.unwrap().text).collect(),
        options: document.options.clone(),
    }
}

fn document(log: &str, requirements: &str) -> Document {
    let mut document = Document::new(Default::default(), WordSource::of_text(log));
    document.requirements = requirements.into();
    document
}

fn check(session: &mut Session, log: &str, requirements: &str) -> Rc<Verdicts> {
    finish(session, &query(&document(log, requirements))).unwrap()
}

fn violations(verdicts: &Verdicts) -> Vec<Option<u64>> {
    let sentences = verdicts.sentences.iter();
    sentences
        .map(|(_, judged)| Some(judged.as_ref().ok()?.violations))
        .collect()
}

fn measure(session: &mut Session, sentence: &str) -> Measured {
    let sentence = sentence.to_owned();
    finish(session, &Measure { sentence, check: 0 }).unwrap()
}

fn span(from: &str, to: &str) -> Span {
    Span::around(from.parse().unwrap(), to.parse().unwrap(), 0.0)
}

#[test]
fn each_example_has_the_episodes_that_it_is_there_for() {
    let episodes = |document: Document| {
        let verdicts = finish(&mut session(), &query(&document)).unwrap();
        Vec::from_iter(
            verdicts
                .sentences
                .iter()
                .map(|(_, judged)| judged.as_ref().unwrap().episodes),
        )
    };
    let documents = EXAMPLES.iter().map(|example| example.document());
    let found: Vec<Vec<u64>> = documents
        .filter(|document| !document.requirements.is_empty())
        .map(episodes)
        .collect();
    assert_eq!(found, [vec![3, 1, 0], vec![1, 0], vec![2]]);
}

#[test]
fn a_key_that_the_log_lacks_is_the_fault_of_its_sentence_alone() {
    let verdicts = check(
        &mut session(),
        ORDERS,
        &format!("{PAID}\norder at least 1 apart per nobody"),
    );
    assert_eq!(violations(&verdicts), [Some(3), None]);
    assert_eq!(verdicts.keys, ["id"]);
    assert_eq!(verdicts.sentences[0].1.as_ref().unwrap().notes, []);
}

#[test]
fn only_a_line_that_has_changed_is_checked_again_and_the_log_is_not_read_again() {
    let (mut session, log) = (
        session(),
        String::from_iter((1..=5000).map(|time| format!("a {time}\n"))),
    );
    let mut slices = |requirements: &str| {
        let query = query(&document(&log, requirements));
        (1..)
            .find(|_| matches!(query.clone().answer(&mut session), Ok(Progress::Done(_))))
            .unwrap()
    };
    let first = slices("a at least 2 apart");
    let second = slices("a at least 2 apart\na at least 3 apart");
    assert!(1 < second && second < first, "{first} {second}");
    assert_eq!(slices("a at least 3 apart"), 1);
    assert_eq!(slices("a at least 2 apart"), 1);
}

#[test]
fn episodes_are_sorted_and_come_with_their_own_lines_and_the_late_reply() {
    let mut session = session();
    check(&mut session, ORDERS, PAID);
    let page = EpisodePage {
        sentence: PAID.to_owned(),
        order: Order {
            by: Column::Key,
            is_descending: true,
        },
        size: 2,
        which: WhichPage::Holding(0),
    };
    let (number, episodes) = page.answer(&mut session).unwrap();
    assert_eq!((number, episodes[0].key.as_deref()), (1, Some("a")));
    assert_eq!(
        episodes[0].reason,
        "no paid within 10; the next came after 19"
    );

    assert_eq!(episodes[0].duration, "19");
    let longest = EpisodePage {
        sentence: PAID.to_owned(),
        order: Order {
            by: Column::Duration,
            is_descending: true,
        },
        size: 3,
        which: WhichPage::Number(0),
    };
    let (_, longest) = longest.answer(&mut session).unwrap();
    assert_eq!(
        Vec::from_iter(longest.iter().map(|episode| episode.duration.as_str())),
        ["over 10", "36", "19"]
    );

    let sentence = PAID.to_owned();
    let (_, lines) = EpisodeLines { sentence, index: 0 }
        .answer(&mut session)
        .unwrap();
    let evidence = Vec::from_iter(
        lines
            .iter()
            .filter(|line| line.is_evidence)
            .map(|line| line.text.as_str()),
    );
    assert_eq!(evidence, ["1,order,a"]);
    assert!(
        lines
            .iter()
            .any(|line| line.is_awaited && line.text == "20,paid,a")
    );
}

#[test]
fn a_looser_bound_is_said_to_be_met_only_if_it_is() {
    let mut session = session();
    check(&mut session, ORDERS, PAID);
    let measured = measure(&mut session, PAID);
    // Order `d` is never paid.
    assert_eq!(
        (measured.count, measured.loosened),
        (3, Some((PAID.replace("10", "36"), 1)))
    );
    let histogram = Histogram {
        sentence: PAID.to_owned(),
        span: span("0", "20"),
        bins: 2,
    };
    let bins = histogram.answer(&mut session).unwrap();
    assert_eq!((bins.counts, bins.beyond), (vec![[1, 0], [0, 1]], 1));

    check(&mut session, &ORDERS.replace("5,order,d\n", ""), PAID);
    assert_eq!(
        measure(&mut session, PAID).loosened,
        Some((PAID.replace("10", "36"), 0))
    );
}

#[test]
fn lanes_are_of_names_or_of_keys_with_the_failing_ones_first() {
    let mut session = session();
    check(&mut session, ORDERS, PAID);
    let mut lanes = |by_key: bool| {
        let query = LanesInView {
            sentence: Some(PAID.to_owned()),
            episode: 1,
            by_key,
            span: span("0", "100"),
            width: 1000.0,
            most_lanes: 4,
        };
        let lanes = query.answer(&mut session).unwrap().lanes.into_iter();
        Vec::from_iter(lanes.map(|lane| {
            format!(
                "{} {} {}",
                lane.name,
                lane.events.len(),
                lane.episodes.len()
            )
        }))
    };
    assert_eq!(lanes(false), ["order 4 0", "paid 3 0", "tick 1 0"]);
    assert_eq!(lanes(true), ["c 2 1", "a 2 1", "d 1 1", "other keys 2 0"]);
}

#[test]
fn a_narrow_pulse_is_on_the_waveform_at_any_zoom() {
    let samples = (1..=3000).map(|time| format!("{time},{}\n", u8::from(time == 1234)));
    let mut document = document(&format!("time,level\n{}", String::from_iter(samples)), "");
    document.word.reading.signal = Some(tickmatch::internals::log::Signal {
        column: "level".to_owned(),
        threshold: "0.5".to_owned(),
    });
    let mut session = session();
    finish(&mut session, &query(&document)).unwrap();
    let query = LanesInView {
        sentence: None,
        episode: 0,
        by_key: false,
        span: span("0", "3000"),
        width: 40.0,
        most_lanes: 4,
    };
    let waveform = query.answer(&mut session).unwrap().waveform.unwrap();
    assert!(
        waveform.points.len() < 70
            && waveform
                .points
                .contains(&(Time::from_ticks(1234 * Time::TICKS_PER_UNIT), 1.0))
    );
    assert_eq!(waveform.middle(), "0.5");
}

#[test]
fn the_command_is_told_the_column_that_it_would_not_detect() {
    let mut session = session();
    let document = document("time,p,q\n1,a,c\n", "a at least 1 apart");
    let verdicts = finish(&mut session, &query(&document)).unwrap();
    let source = verdicts.word.clone().with_format(document.word);
    for (name, column) in [("a", None), ("c", Some("p"))] {
        let query = CommandReading {
            source: source.clone(),
            names: vec![name.to_owned()],
        };
        assert_eq!(
            query.answer(&mut session).unwrap().event_column.as_deref(),
            column
        );
    }
}

#[test]
fn warming_up_checks_a_log_once_and_leaves_the_results_alone() {
    let mut session = session();
    check(&mut session, ORDERS, PAID);
    let before = measure(&mut session, PAID);
    // Each second but the last ends with a request that waits for the next.
    assert_eq!(WarmUp.answer(&mut session), Ok(Some(49)));
    assert_eq!(WarmUp.answer(&mut session), Ok(None));
    assert_eq!(measure(&mut session, PAID), before);
}
