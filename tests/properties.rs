//! The matchers against the definition, and against each other, on random automata and words.
#![cfg(not(target_arch = "wasm32"))]

mod support;

use fastrand::Rng;
use std::sync::Arc;
use support::{accepts, collect_into, grid, random_automaton, random_word, streamed};
use tickmatch::internals::analysis::{Budget, zones};
use tickmatch::internals::matching::{Order, Program, Search, Skips, Stream, find_all};
use tickmatch::internals::model::{Delays, Machine};
use tickmatch::internals::pattern::dot;

#[test]
fn zones_equal_the_definition() {
    let mut matched = 0;
    for seed in 0..1500 {
        let rng = &mut Rng::with_seed(seed);
        let (automaton, word) = (random_automaton(rng), random_word(rng, 7, seed % 2 == 0));
        let machine = Machine::new(&automaton).unwrap();
        let (zones, _) = find_all(&Program::new(&machine), &word, None).unwrap();
        let mut hit = vec![false; zones.len()];
        for (start, end) in grid(&word) {
            hit.iter_mut()
                .zip(&zones)
                .for_each(|(hit, zone)| *hit |= zone.contains(start, end));
            let found = zones.iter().any(|zone| zone.contains(start, end));
            assert_eq!(
                found,
                accepts(&automaton, &word, start, end),
                "seed {seed} at ({start}, {end})\n{}",
                dot::write(&automaton)
            );
        }
        assert!(!hit.contains(&false), "seed {seed}: a zone is empty");
        assert!(zones.is_sorted(), "seed {seed}");
        assert_eq!(
            zones,
            find_all(&Program::keeping_doomed_runs(&machine), &word, None)
                .unwrap()
                .0,
            "seed {seed}"
        );
        matched += usize::from(!zones.is_empty());
    }
    assert!(matched > 400, "only {matched} random cases had a match");
}

#[test]
fn boyer_moore_equals_naive_and_no_skip_passes_opt() {
    let (mut long_skips, mut delta1_skips) = (0, 0);
    for seed in 0..6000 {
        let rng = &mut Rng::with_seed(seed);
        let automaton = random_automaton(rng);
        let machine = Machine::new(&automaton).unwrap();
        let program = Program::new(&machine);
        let delays = if seed % 2 == 0 {
            Delays::Positive
        } else {
            Delays::NonNegative
        };
        // A starved table must be safe too.
        let mut budget = if seed % 5 == 0 {
            Budget::new(rng.u64(..8000))
        } else {
            Budget::default()
        };
        let table = zones::skip_table(&machine, delays, &mut budget);
        for round in 0..6 {
            let word = random_word(rng, 40, delays == Delays::NonNegative);
            let (mut naive, mut expected, mut starts) =
                (Search::new(&program, &word, None), Vec::new(), Vec::new());
            while let Some(trial) = naive.advance(&mut expected).unwrap() {
                starts.extend((trial.zones > 0).then_some(trial.first));
            }

            let skips = Skips {
                table: table.clone(),
                delta1: round % 2 == 0,
            };
            let (mut search, mut zones) = (Search::new(&program, &word, Some(&skips)), Vec::new());
            while let Some(trial) = search.advance(&mut zones).unwrap() {
                let opt = starts
                    .iter()
                    .find(|&&start| start < trial.first)
                    .map(|start| trial.first - start);
                assert!(
                    opt.is_none_or(|opt| trial.skip.by <= opt),
                    "seed {seed}: {trial:?} passes Opt\n{}",
                    dot::write(&automaton)
                );
                long_skips += usize::from(trial.skip.by > 1 && opt.is_some());
                delta1_skips += usize::from(trial.skip.delta1);
            }
            assert_eq!(zones, expected, "seed {seed}");
        }
    }
    assert!(
        long_skips > 1000 && delta1_skips > 1000,
        "{long_skips} and {delta1_skips} skips were put to the test"
    );
}

#[test]
fn streams_equal_naive_however_the_word_is_cut() {
    for seed in 0..4000 {
        let rng = &mut Rng::with_seed(seed);
        let (automaton, word) = (random_automaton(rng), random_word(rng, 40, seed % 2 == 0));
        let machine = Machine::new(&automaton).unwrap();
        let program = Arc::new(Program::new(&machine));
        let (by_start, _) = find_all(&program, &word, None).unwrap();
        let skips = Skips {
            table: zones::skip_table(&machine, Delays::NonNegative, &mut Budget::default()),
            delta1: rng.bool(),
        };

        let mut bounded = Vec::new();
        let mut search = Search::new(&program, &word, Some(&skips));
        search
            .in_order(rng.usize(..6), collect_into(&mut bounded))
            .unwrap();
        assert_eq!(bounded, by_start, "seed {seed}");

        let mut online = streamed(
            &mut Stream::online(program.clone(), Order::ByEnd),
            &word,
            || rng.usize(1..12),
        );
        assert_eq!(
            streamed(
                &mut Stream::skipping(program, skips, Order::ByEnd),
                &word,
                || rng.usize(1..12)
            ),
            online,
            "seed {seed}"
        );
        online.sort();
        assert_eq!(online, by_start, "seed {seed}");
    }
}
