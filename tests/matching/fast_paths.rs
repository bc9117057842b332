//! The fast matchers against the paper's algorithms: dropped and merged configurations, the single
//! run, the prefilter, merged trials, and windows of any size.

use crate::run::{collect_into, paper, search, searched, streamed, streams, zones_of_all_matchers};
use crate::strategies::{Log, for_all, log, pattern_and_log};
use crate::test;
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;
use std::sync::Arc;
use tickmatch::internals::analysis::Abstraction;
use tickmatch::internals::matching::{Order, Program, Skips};
use tickmatch::internals::model::{Edge, Label, Machine, Semantics, State, Ties, Time, Word};
use tickmatch::internals::pattern::expression::compile;

/// Lengths for the pieces of a stream. The prefilter works on blocks of 64 events.
fn pieces() -> impl Strategy<Value = Vec<usize>> {
    vec(select(vec![5000, 1, 2, 7, 64, 65]), 1..=3)
}

#[test]
fn all_matchers_give_the_papers_zones() {
    let (mut zones, mut many_names) = (0, 0);
    let cases = (pattern_and_log(90), pieces(), any::<bool>());
    for_all(1200, cases, |((pattern, log), pieces, delta1)| {
        let found = zones_of_all_matchers(&pattern.0, &log, &pieces, delta1).len();
        zones += found;
        many_names += usize::from(found > 0 && log.word.names().len() > 4);
    });
    assert!(zones > 10_000 && many_names > 100, "{zones}, {many_names}");
}

#[test]
fn words_longer_than_a_window_give_the_papers_zones() {
    let texts = vec![
        "a b%(<2) a",
        "(a a%(>0) a)%(<=3) $%(<=1)",
        "_ b (a b | b)%(=2)",
    ];
    for_all(10, (select(texts), log(2600)), |(text, log)| {
        zones_of_all_matchers(&compile(text).unwrap(), &log, &[5000], false);
    });
}

#[test]
fn a_machine_with_too_many_clocks_for_the_transition_table_gives_the_papers_zones() {
    for_all(
        150,
        (pattern_and_log(40), pieces()),
        |((mut pattern, log), pieces)| {
            if let Some(edge) = pattern.0.edges.first_mut() {
                edge.resets
                    .extend((0..9).map(|clock| format!("spare{clock}")));
            }
            zones_of_all_matchers(&pattern.0, &log, &pieces, false);
        },
    );
}

#[test]
fn a_machine_too_large_for_a_column_per_symbol_gives_the_papers_zones() {
    for_all(12, pattern_and_log(40), |(mut pattern, log)| {
        for index in 0..1100 {
            let (name, state) = (format!("idle{index}"), pattern.0.states.len());
            pattern
                .0
                .edges
                .push(Edge::new(state, state, Label::new(&name)));
            pattern.0.states.push(State {
                name,
                ..State::default()
            });
        }
        let machine = pattern.machine();
        assert_eq!(
            searched(&Program::new(&machine), &log, None),
            paper(&machine, &log).naive()
        );
    });
}

#[test]
fn dropping_doomed_runs_changes_no_zone() {
    for_all(600, pattern_and_log(30), |(pattern, log)| {
        let machine = pattern.machine();
        let [dropping, keeping] = [
            Program::new(&machine),
            Program::keeping_doomed_runs(&machine),
        ];
        assert_eq!(
            searched(&dropping, &log, None),
            searched(&keeping, &log, None)
        );
    });
}

#[test]
fn a_trial_reads_the_events_that_plain_steps_read() {
    for_all(600, pattern_and_log(40), |(pattern, log)| {
        let (program, word) = (Program::new(&pattern.machine()), &log.word);
        let (mut set, mut scratch) = (program.no_configurations(), program.no_configurations());
        let mut search = search(&program, &log, None);
        while let Some(trial) = search.advance(&mut Vec::new()).unwrap() {
            program.begin(&mut set, log.semantics.start_gap(word, trial.first));
            let (mut read, mut is_alive) = (0, !set.is_empty());
            while is_alive && trial.first + read < word.len() {
                let symbol = program.machine().symbol(word.name(trial.first + read));
                let time = word.times()[trial.first + read];
                is_alive = program.step(&mut set, &mut scratch, symbol, time).unwrap();
                read += 1;
            }
            assert_eq!(trial.read, read, "{trial:?}");
        }
    });
}

#[test]
fn a_search_in_bounded_memory_gives_the_zones_in_order() {
    for_all(
        1500,
        (pattern_and_log(24), 0..12_usize, any::<bool>()),
        |((pattern, log), limit, skipping)| {
            let machine = pattern.machine();
            let table = Abstraction::Zones.skip_table(&machine, log.delays());
            let (program, skips) = (
                Program::new(&machine),
                Skips {
                    table,
                    delta1: false,
                },
            );
            let mut zones = Vec::new();
            let mut search = search(&program, &log, skipping.then_some(&skips));
            search.in_order(limit, collect_into(&mut zones)).unwrap();
            assert_eq!(zones, searched(&program, &log, None));
        },
    );
}

#[test]
fn a_stream_has_one_order_however_the_word_is_cut() {
    for_all(
        1200,
        (pattern_and_log(30), vec(1..12_usize, 1..4)),
        |((pattern, log), pieces)| {
            let program = Arc::new(Program::new(&pattern.machine()));
            let [mut online, mut skipping] =
                streams(&program, log.semantics.ties, false, Order::ByEnd);
            let expected = streamed(&mut online, &log, &[1]);
            assert!(expected.is_sorted_by_key(|zone| zone.end().lower().time));
            assert_eq!(streamed(&mut skipping, &log, &pieces), expected);
        },
    );
}

#[test]
fn long_lived_trials_merge_without_changing_the_zones() {
    let texts = vec![
        "a+ b",
        "a _* b",
        "a%(<2) _* b a%(>2) $%(<3)",
        "(a _* b)%(>9)",
        "_* a (_* b)%(<5)",
        "(a|b)* (a b)%(=3) _* $%(>1)",
    ];
    for_all(
        90,
        (select(texts), log(70), pieces()),
        |(text, log, pieces)| {
            zones_of_all_matchers(&compile(text).unwrap(), &log, &pieces, false);
        },
    );
}

#[test]
fn a_long_run_is_read_a_bounded_number_of_times() {
    const EVENTS: usize = 20_000;
    // The events come one after the other, or all at one time.
    for (ties, step) in [(Ties::Together, Time::TICKS_PER_UNIT), (Ties::Ordered, 0)] {
        let mut word = Word::default();
        for event in 1..=EVENTS {
            let name = if event < EVENTS { "a" } else { "b" };
            word.push(name, Time::from_ticks(event as i64 * step))
                .unwrap();
        }
        let log = Log {
            word,
            semantics: Semantics { ties, end: None },
            step,
        };
        let program = Arc::new(Program::new(
            &Machine::new(&compile("a+ b").unwrap()).unwrap(),
        ));
        // Trials merge only between two windows, so within one each reads for itself.
        for (mut stream, times) in streams(&program, ties, false, Order::Any)
            .into_iter()
            .zip([10, 200])
        {
            assert_eq!(streamed(&mut stream, &log, &[5000]).len(), EVENTS - 1);
            assert!(
                stream.stats().events_read < times * EVENTS as u64,
                "{:?}",
                stream.stats()
            );
        }
    }
}
