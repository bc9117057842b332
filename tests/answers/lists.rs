//! Lists and keys against a plain loop over every first and last event.

use crate::strategies::{Log, for_all, pattern_and_log};
use proptest::collection::vec;
use std::collections::BTreeMap;
use tickmatch::internals::log::Options;
use tickmatch::internals::matching::{Program, paper};
use tickmatch::internals::model::{Machine, Semantics, Word, Zone};
use tickmatch::internals::pipeline::{
    Algorithm, Detail, End, Finding, List, Pattern, Question, Reading, Request, Scan, Search,
};
use tickmatch::{Error, MatchOptions};

const MOST_EVENTS: usize = 40;

/// Every pair of a first and a last event whose cell has a zone.
fn matches(machine: &Machine, word: &Word, semantics: Semantics) -> Vec<(usize, usize)> {
    let program = Program::keeping_doomed_runs(machine);
    let (mut set, mut scratch) = (program.no_configurations(), program.no_configurations());
    let mut pairs = Vec::new();
    for first in 0..word.len() {
        program.begin(&mut set, semantics.start_gap(word, first));
        for last in first..word.len() {
            let symbol = machine.symbol(word.name(last));
            if !program
                .step(&mut set, &mut scratch, symbol, word.times()[last])
                .unwrap()
            {
                break;
            }
            let mut zones = Vec::new();
            program.close_cell(&set, semantics.end_gap(word, last + 1), &mut zones);
            pairs.extend((!zones.is_empty()).then_some((first, last)));
        }
    }
    pairs
}

fn listed(list: List, mut matches: Vec<(usize, usize)>) -> Vec<(usize, usize)> {
    match list {
        List::Matches => {}
        List::Shortest => matches.dedup_by_key(|pair| pair.0),
        List::Episodes => matches.dedup_by(|later, episode| {
            let shares = later.0 <= episode.1;
            episode.1 = episode.1.max(if shares { later.1 } else { 0 });
            shares
        }),
    }
    matches
}

/// A log with a key for each event, as a table and as a word for each key with its lines.
struct Keyed {
    table: String,
    words: BTreeMap<Option<String>, (Word, Vec<u64>)>,
}

impl Keyed {
    /// With a `count` of 0 there are no keys. Key number 3 is missing.
    fn new(log: &Log, numbers: &[usize], count: usize, changes: bool) -> Keyed {
        let (word, mut table, mut words) =
            (&log.word, "time,event,key\n".to_owned(), BTreeMap::new());
        let empty = || (Word::starting_at(word.start()), Vec::new());
        words.extend((count == 0).then(|| (None, empty())));
        for (index, &time) in word.times().iter().enumerate() {
            let (name, number) = (word.name(index), numbers[index] % count.max(1));
            let key = (count > 0 && number < 3).then(|| format!("k{number}"));
            table += &format!("{time},{name},{}\n", key.as_deref().unwrap_or_default());
            if count == 0 || key.is_some() {
                let (own, lines): &mut (Word, Vec<u64>) = words.entry(key).or_insert_with(empty);
                if !changes || own.is_empty() || own.name(own.len() - 1) != name {
                    own.push(name, time).unwrap();
                    lines.push(index as u64 + 2);
                }
            }
        }
        Keyed { table, words }
    }

    /// Scans the table a few bytes at a time, with a pause after each piece.
    fn scan(&self, log: &Log, mut request: Request, mut take: impl FnMut(Finding<'_>)) -> u64 {
        let options = Options {
            time_columns: vec!["time".into()],
            event_column: Some("event".into()),
            start: Some(log.word.start().to_string()),
            ..Options::default()
        };
        request.ties = Some(log.semantics.ties);
        request
            .per
            .extend((!self.words.contains_key(&None)).then(|| "key".to_owned()));
        let end = log.semantics.end.map_or(End::Unsaid, End::At);
        let mut scan = Scan::new(request, Reading::new(&options), end).unwrap();
        let sink = &mut |finding: Finding<'_>| -> Result<(), Error> {
            take(finding);
            Ok(())
        };
        for piece in self.table.as_bytes().chunks(90) {
            scan.feed(piece, sink)
                .and_then(|()| scan.pause(sink))
                .unwrap();
        }
        scan.finish(sink).unwrap().count
    }
}

fn for_keyed_logs(cases: u32, mut test: impl FnMut(&Pattern, &Log, &Keyed, bool)) {
    let keys = (
        vec(0..12_usize, MOST_EVENTS),
        0..=4_usize,
        proptest::bool::weighted(0.15),
    );
    for_all(
        cases,
        (pattern_and_log(MOST_EVENTS), keys),
        |((pattern, log), (numbers, count, changes))| {
            let keyed = Keyed::new(&log, &numbers, count, changes);
            test(&Pattern::new(pattern.0).unwrap(), &log, &keyed, changes);
        },
    );
}

#[test]
fn every_list_is_that_of_the_plain_loop() {
    let mut rows_seen = 0;
    for_keyed_logs(1500, |pattern, log, keyed, changes| {
        for list in [List::Matches, List::Shortest, List::Episodes] {
            let mut expected = Vec::new();
            for (key, (word, lines)) in &keyed.words {
                let pairs = listed(list, matches(pattern.machine(), word, log.semantics));
                expected.extend(
                    pairs
                        .iter()
                        .map(|&(first, last)| (key.clone(), lines[first..=last].to_vec())),
                );
            }
            let request = Request {
                changes,
                ..Request::new(Question::List(pattern.clone(), list), Detail::Lines)
            };
            let mut found = Vec::new();
            let count = keyed.scan(log, request, |finding| {
                if let Finding::Row(row) = finding {
                    let lines = Vec::from_iter(row.span.lines.iter().map(|event| event.line));
                    assert_eq!(row.span.events(), lines.len() as u64);
                    found.push((row.entry().key, lines));
                }
            });
            found.sort();
            assert_eq!(
                (count, &found),
                (expected.len() as u64, &expected),
                "{list:?}"
            );
            rows_seen += count;
        }
    });
    assert!(rows_seen > 10_000, "{rows_seen}");
}

#[test]
fn each_key_has_the_zones_of_its_own_word() {
    let mut zones_seen = 0;
    for_keyed_logs(600, |pattern, log, keyed, changes| {
        let mut expected: Vec<(Option<String>, Zone)> = Vec::new();
        for (key, (word, _)) in &keyed.words {
            let problem = paper::Problem {
                machine: pattern.machine(),
                word,
                semantics: log.semantics,
            };
            expected.extend(problem.naive().into_iter().map(|zone| (key.clone(), zone)));
        }
        expected.sort();
        for algorithm in [
            Algorithm::Auto,
            Algorithm::Online,
            Algorithm::Naive,
            Algorithm::BoyerMoore,
        ] {
            let search = Search {
                algorithm,
                ..Search::default()
            };
            let request = Request {
                changes,
                ..Request::new(Question::Zones(pattern.clone(), search), Detail::Rows)
            };
            let mut found = Vec::new();
            zones_seen += keyed.scan(log, request, |finding| {
                if let Finding::Zones { key, zones } = finding {
                    found.extend(zones.iter().map(|&zone| (key.map(str::to_owned), zone)));
                }
            });
            found.sort();
            assert_eq!(found, expected, "{algorithm:?}");
        }
    });
    assert!(zones_seen > 10_000, "{zones_seen}");
}

/// Random automata seldom keep dozens of trials alive, which merging and pooling need.
#[test]
fn long_waits_are_merged_without_losing_a_match() {
    let expressions = [
        "a _* b",
        "a _* b c",
        "_* b",
        "a+",
        "(a _* b)%(<4)",
        "a (_* b)%(2,5) _* c",
        "(_* b)%(>3)",
        "a (_* a _* a)%(<=3)",
        "a _* b $%(>1)",
        "((a _* b)%(<3) _* c)%(>=4)",
    ];
    for_all(60, crate::strategies::pattern_and_log(70), |(_, log)| {
        let names = ["a", "a", "a", "b", "a", "a", "c"];
        let (mut word, mut public) = (Word::default(), tickmatch::Word::new());
        for (index, time) in log.word.times().iter().enumerate() {
            let steps = (time.ticks() - log.word.start().ticks()) / log.step;
            let name = names[(log.word.labels()[index] as usize * 3 + index / 5) % names.len()];
            let time = tickmatch::Time::from_ticks(steps * 250_000_000);
            word.push(name, time).unwrap();
            public.push(name, time).unwrap();
        }
        let semantics = Semantics {
            ties: tickmatch::internals::model::Ties::Ordered,
            end: None,
        };
        for expression in expressions {
            let all = matches(
                Pattern::from_expression(expression).unwrap().machine(),
                &word,
                semantics,
            );
            let pattern = tickmatch::Pattern::from_expression(expression).unwrap();
            for (list, public_list) in [
                (List::Matches, tickmatch::List::Matches),
                (List::Shortest, tickmatch::List::Shortest),
                (List::Episodes, tickmatch::List::Episodes),
            ] {
                let entries = pattern
                    .list(&public, public_list, &MatchOptions::new())
                    .unwrap()
                    .entries;
                let found = entries
                    .iter()
                    .map(|entry| (entry.first_line as usize - 1, entry.last_line as usize - 1));
                assert_eq!(
                    Vec::from_iter(found),
                    listed(list, all.clone()),
                    "{list:?} of {expression}"
                );
            }
        }
    });
}
