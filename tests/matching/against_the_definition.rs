//! The zones against the definition of a match, point by point.

use crate::definition::{accepting_runs, grid, segments};
use crate::run::{paper, search};
use crate::strategies::{for_all, pattern_and_log};
use crate::test;
use tickmatch::internals::analysis::Abstraction;
use tickmatch::internals::matching::Program;
use tickmatch::internals::model::{Semantics, Ties, Zone};

#[test]
fn the_papers_naive_algorithm_gives_the_match_set() {
    let (mut matched, mut split_a_tie, mut took_no_time) = (0, 0, 0);
    for_all(1400, pattern_and_log(6), |(pattern, log)| {
        let zones = paper(&pattern.machine(), &log).naive();
        let mut is_hit = vec![false; zones.len()];
        for (start, end) in grid(&log) {
            let runs: Vec<usize> = (segments(&log.word, log.semantics, start, end).into_iter())
                .map(|events| accepting_runs(&pattern.0, &log.word, events, start, end))
                .collect();
            let holding = (0..zones.len()).filter(|&zone| zones[zone].contains(start, end));
            let found = holding.inspect(|&zone| is_hit[zone] = true).count();
            // Each cell that accepts the point keeps a zone for it, and no run gives two.
            let expected = runs.iter().filter(|&&runs| runs > 0).count()..=runs.iter().sum();
            assert!(
                expected.contains(&found),
                "{found} zones at ({start}, {end}), not {expected:?}"
            );
            split_a_tie += usize::from(*expected.start() > 1);
            took_no_time += usize::from(found > 0 && start == end);
        }
        assert!(!is_hit.contains(&false), "a zone is empty");
        matched += usize::from(!zones.is_empty());
    });
    assert!(
        matched > 250 && split_a_tie > 100 && took_no_time > 10,
        "{matched}, {split_a_tie}, {took_no_time}"
    );
}

#[test]
fn each_trial_finds_the_matches_that_begin_with_its_event() {
    for_all(400, pattern_and_log(6), |(pattern, log)| {
        let program = Program::new(&pattern.machine());
        let trial = |first| {
            let mut zones: Vec<Zone> = Vec::new();
            search(&program, &log, None)
                .trial_at(first, &mut zones)
                .unwrap();
            zones
        };
        let trials: Vec<_> = (0..log.word.len()).map(trial).collect();
        for (start, end) in grid(&log) {
            let mut accepted = segments(&log.word, log.semantics, start, end);
            accepted.retain(|events| {
                !events.is_empty()
                    && accepting_runs(&pattern.0, &log.word, events.clone(), start, end) > 0
            });
            for (first, zones) in trials.iter().enumerate() {
                assert_eq!(
                    zones.iter().any(|zone| zone.contains(start, end)),
                    accepted.iter().any(|events| events.start == first),
                    "the trial at {first}, at ({start}, {end})"
                );
            }
        }
    });
}

#[test]
fn the_papers_three_algorithms_agree() {
    for_all(1500, pattern_and_log(24), |(pattern, log)| {
        let machine = pattern.machine();
        let (problem, table) = (
            paper(&machine, &log),
            Abstraction::Zones.skip_table(&machine, log.delays()),
        );
        let expected = problem.naive();
        assert_eq!(problem.online(), expected, "online");
        assert_eq!(problem.boyer_moore(&table), expected, "Boyer-Moore");
    });
}

#[test]
fn ordering_the_ties_changes_nothing_where_no_gap_is_empty() {
    let mut compared = 0;
    for_all(600, pattern_and_log(10), |(pattern, mut log)| {
        let together = Semantics {
            ties: Ties::Together,
            ..log.semantics
        };
        if (0..=log.word.len()).all(|gap| !together.start_gap(&log.word, gap).is_empty()) {
            let [one, other] = [Ties::Together, Ties::Ordered].map(|ties| {
                log.semantics.ties = ties;
                paper(&pattern.machine(), &log).naive()
            });
            assert_eq!(one, other);
            compared += one.len();
        }
    });
    assert!(compared > 200, "{compared}");
}
