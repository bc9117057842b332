//! Every tuned path of the matchers against the plain one, natively and in Wasm: the lone run, the
//! sieve, merged trials, and windows of any size.

mod support;

use fastrand::Rng;
use std::sync::Arc;
use support::{random_automaton, random_word, streamed, units};
use tickmatch::internals::analysis::Abstraction;
use tickmatch::internals::matching::{Order, Program, Skips, Stream, find_all};
use tickmatch::internals::model::{Automaton, Delays, Interval, Machine, Word, Zone};
use tickmatch::internals::pattern::expression;

/// The naive algorithm with nothing but `Program::step`, and the events that it reads.
fn plain(program: &Program, word: &Word) -> (Vec<Zone>, u64) {
    let (mut set, mut scratch) = (program.no_configurations(), program.no_configurations());
    let (symbols, mut zones, mut read) = (program.symbols(word.names()), Vec::new(), 0);
    for first in 0..=word.len() {
        program.begin(&mut set, word.start_gap(first));
        for event in (first..=word.len()).take(if set.is_empty() { 0 } else { usize::MAX }) {
            let time = word.times().get(event).copied();
            if event == first {
                program.close_eventless_cell(word.time_before(event), time, &mut zones);
            } else {
                program.close_cell(
                    &set,
                    Interval::end_gap(word.time_before(event), time),
                    &mut zones,
                );
            }
            let Some(time) = time else { break };
            read += 1;
            if !program
                .step(
                    &mut set,
                    &mut scratch,
                    symbols[word.labels()[event] as usize],
                    time,
                )
                .unwrap()
            {
                break;
            }
        }
    }
    zones.sort();
    (zones, read)
}

fn skipping(program: &Arc<Program>, order: Order) -> Stream {
    let table = Abstraction::Zones.skip_table(program.machine(), Delays::NonNegative);
    Stream::skipping(
        program.clone(),
        Skips {
            table,
            delta1: false,
        },
        order,
    )
}

fn check(automaton: &Automaton, word: &Word, rng: &mut Rng) {
    let program = Arc::new(Program::new(&Machine::new(automaton).unwrap()));
    let (expected, read) = plain(&program, word);
    let (zones, stats) = find_all(&program, word, None).unwrap();
    assert!(
        zones == expected && stats.events_read == read,
        "naive differs on {automaton:?}"
    );
    for mut stream in [
        skipping(&program, Order::Any),
        Stream::online(program.clone(), Order::Any),
    ] {
        let piece = [1, 2, 7, 64, 65, 5000][rng.usize(..6)];
        let mut zones = streamed(&mut stream, word, || piece);
        zones.sort();
        assert!(
            zones == expected,
            "a stream in pieces of {piece} differs on {automaton:?}"
        );
    }
}

#[cfg_attr(target_arch = "wasm32", wasm_bindgen_test::wasm_bindgen_test)]
#[cfg_attr(not(target_arch = "wasm32"), test)]
fn tuned_paths_equal_the_plain_one() {
    for seed in 0..2000 {
        let rng = &mut Rng::with_seed(seed);
        let mut automaton = random_automaton(rng);
        if let Some(edge) = automaton.edges.first_mut().filter(|_| seed % 10 == 0) {
            // Too many clocks for the lone run.
            edge.resets
                .extend((0..9).map(|clock| format!("spare{clock}")));
        }
        check(
            &automaton,
            &random_word(rng, if seed % 200 == 1 { 1200 } else { 140 }, seed % 2 == 0),
            rng,
        );
    }
}

#[cfg_attr(target_arch = "wasm32", wasm_bindgen_test::wasm_bindgen_test)]
#[cfg_attr(not(target_arch = "wasm32"), test)]
fn long_lived_trials_merge_without_changing_the_zones() {
    let rng = &mut Rng::with_seed(1);
    for text in [
        "a+ b",
        "a _* b",
        "a%(<2) _* b a%(>2) $%(<3)",
        "(a _* b)%(>9)",
        "_* a (_* b)%(<5)",
        "(a|b)* (a b)%(=3) _* $%(>1)",
    ] {
        for round in 0..12 {
            check(
                &expression::compile(text).unwrap(),
                &random_word(rng, 90, round % 2 == 0),
                rng,
            );
        }
    }
}

#[cfg_attr(target_arch = "wasm32", wasm_bindgen_test::wasm_bindgen_test)]
#[cfg_attr(not(target_arch = "wasm32"), test)]
fn a_long_run_is_read_a_bounded_number_of_times() {
    let (mut word, events) = (Word::default(), 20_000);
    (1..=events).for_each(|time| {
        word.push(if time < events { "a" } else { "b" }, units(time))
            .unwrap()
    });
    let program = Arc::new(Program::new(
        &Machine::new(&expression::compile("a+ b").unwrap()).unwrap(),
    ));
    for (mut stream, times) in [
        (Stream::online(program.clone(), Order::Any), 10),
        (skipping(&program, Order::Any), 200),
    ] {
        assert_eq!(
            streamed(&mut stream, &word, || 5000).len(),
            events as usize - 1
        );
        assert!(
            stream.stats().events_read < times * events as u64,
            "{:?}",
            stream.stats()
        );
    }
}
