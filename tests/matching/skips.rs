//! The skip tables: safe, equal in both constructions, and with a reason for each value.

use crate::definition::segments;
use crate::run::{REPLY, automaton_of, search, searched};
use crate::strategies::{ALL_DELAYS, for_all, log, overlapping_bounds, pattern, pattern_and_log};
use crate::test;
use proptest::option;
use proptest::prelude::*;
use proptest::sample::select;
use tickmatch::internals::analysis::zones::{Clash, explain_skip};
use tickmatch::internals::analysis::{Budget, regions, zones};
use tickmatch::internals::matching::{Program, Skips};
use tickmatch::internals::model::{Delays, Machine, Semantics, StateId, Ties, Time, Word};

/// A budget that is likely to run out.
fn small_budget() -> impl Strategy<Value = Budget> {
    (8..18_u32, 0..100_u64)
        .prop_map(|(power, percent)| Budget::new((100 + percent) * (1 << power) / 100))
}

#[test]
fn no_skip_passes_opt() {
    let (mut long_skips, mut delta1_skips) = ([0; 3], 0);
    let inputs = prop_oneof![3 => pattern_and_log(50), 1 => (overlapping_bounds(), log(50))];
    let builds = select(vec![false, false, false, true]);
    let cases = (
        inputs,
        builds,
        option::weighted(0.2, small_budget()),
        any::<bool>(),
    );
    for_all(
        6500,
        cases,
        |((pattern, log), on_regions, budget, delta1)| {
            let (machine, delays) = (pattern.machine(), log.delays());
            let build = if on_regions {
                regions::skip_table
            } else {
                zones::skip_table
            };
            let table = build(&machine, delays, &mut budget.unwrap_or_default());
            let (program, skips) = (Program::new(&machine), Skips { table, delta1 });

            let (mut naive, mut match_starts) = (search(&program, &log, None), Vec::new());
            while let Some(trial) = naive.advance(&mut Vec::new()).unwrap() {
                match_starts.extend((trial.zones > 0).then_some(trial.first));
            }
            // Which starts a search visits depends on its skips, so every start is tried here.
            let mut skipping = search(&program, &log, Some(&skips));
            assert!(
                skipping.next_start() >= match_starts.first().copied(),
                "the first trial is too early"
            );
            for first in 0..log.word.len() {
                let skip = skipping.trial_at(first, &mut Vec::new()).unwrap().skip;
                if let Some(start) = match_starts.iter().find(|&&start| start < first) {
                    assert!(
                        skip.by <= first - start,
                        "{skip:?} from {first} passes {start}"
                    );
                    long_skips[delays as usize] += usize::from(skip.by > 1);
                    delta1_skips += usize::from(skip.delta1);
                }
            }
            assert_eq!(
                searched(&program, &log, Some(&skips)),
                searched(&program, &log, None)
            );
        },
    );
    assert!(
        long_skips.iter().all(|&count| count > 500) && delta1_skips > 500,
        "{long_skips:?}, {delta1_skips}"
    );
}

#[test]
fn region_and_zone_tables_are_equal() {
    let (mut skipping, mut changed_by_order) = (0, 0);
    for_all(
        1200,
        prop_oneof![pattern(), overlapping_bounds()],
        |pattern| {
            let machine = pattern.machine();
            let [_, together, ordered] = ALL_DELAYS.map(|delays| {
                let table = zones::skip_table(&machine, delays, &mut Budget::default());
                assert_eq!(
                    regions::skip_table(&machine, delays, &mut Budget::default()),
                    table
                );
                skipping += usize::from(table.skips.iter().any(|&skip| skip > 1));
                table.skips
            });
            changed_by_order += usize::from(together != ordered);
        },
    );
    assert!(
        skipping > 500 && changed_by_order > 30,
        "{skipping}, {changed_by_order}"
    );
}

#[test]
fn a_table_that_ran_out_of_budget_has_smaller_values() {
    let mut starved = 0;
    let cases = (
        pattern(),
        select(ALL_DELAYS.to_vec()),
        any::<bool>(),
        small_budget(),
    );
    for_all(1200, cases, |(pattern, delays, on_regions, mut budget)| {
        let build = if on_regions {
            regions::skip_table
        } else {
            zones::skip_table
        };
        let machine = pattern.machine();
        let full = zones::skip_table(&machine, delays, &mut Budget::default());
        let cheap = build(&machine, delays, &mut budget);
        if cheap.exact {
            assert_eq!(cheap, full);
        } else if full.min_events.is_some() {
            assert!(cheap.min_events <= full.min_events);
            assert!(
                cheap
                    .skips
                    .iter()
                    .zip(full.skips.iter())
                    .all(|(cheap, full)| cheap <= full)
            );
            starved += 1;
        }
    });
    assert!(starved > 100, "only {starved} budgets ran out");
}

#[test]
fn the_reason_for_a_skip_ends_at_its_value() {
    let patterns = prop_oneof![3 => pattern(), 1 => overlapping_bounds()];
    for_all(
        1200,
        (patterns, select(ALL_DELAYS.to_vec())),
        |(pattern, delays)| {
            let machine = pattern.machine();
            let table = zones::skip_table(&machine, delays, &mut Budget::default());
            for state in machine.states() {
                let reason = explain_skip(&machine, delays, state, &mut Budget::default()).unwrap();
                let Some(possible) = reason.as_ref().and_then(|reason| reason.shifts.last()) else {
                    continue;
                };
                assert_eq!(
                    (possible.shift, possible.clash),
                    (table.skips[state], None),
                    "{state:?}"
                );
                let witness = possible
                    .witness
                    .as_ref()
                    .unwrap_or_else(|| panic!("{state:?} has no witness"));
                let mut word = Word::default();
                for (name, time) in &witness.events {
                    word.push(name, *time).unwrap();
                }
                let ties = if delays == Delays::Ordered {
                    Ties::Ordered
                } else {
                    Ties::Together
                };
                let from_mark = segments(
                    &word,
                    Semantics { ties, end: None },
                    witness.mark,
                    Time::from_ticks(1 << 60),
                );
                assert!(
                    from_mark
                        .iter()
                        .any(|events| events.start == possible.shift),
                    "{witness:?}"
                );
            }
        },
    );
}

fn clashes(edges: &str, delays: Delays, state: usize) -> Vec<Option<Clash>> {
    let machine = Machine::new(&automaton_of(edges)).unwrap();
    let reason = explain_skip(
        &machine,
        delays,
        StateId::new(state),
        &mut Budget::default(),
    );
    reason
        .unwrap()
        .unwrap()
        .shifts
        .iter()
        .map(|shift| shift.clash)
        .collect()
}

#[test]
fn clashes_are_of_labels_or_of_timing() {
    assert_eq!(
        clashes(REPLY, Delays::Positive, 1),
        [Some(Clash::Label(0)), None]
    );
    let slow_then_fast = r#"s0 -> s1 [label=a guard="x > 1" reset=x] s1 -> s2 [label=a guard="x < 1"] s2 -> end [label="$"]"#;
    assert_eq!(
        clashes(slow_then_fast, Delays::Positive, 1),
        [Some(Clash::Timing(0)), None]
    );
}

#[test]
fn only_ordered_ties_let_a_trial_start_inside_a_forced_tie() {
    let tied =
        r#"s0 -> s1 [label=a reset=x] s1 -> s2 [label=a guard="x == 0"] s2 -> end [label="$"]"#;
    assert_eq!(
        clashes(tied, Delays::NonNegative, 0),
        [Some(Clash::NoGap), None]
    );
    assert_eq!(clashes(tied, Delays::Ordered, 0), [None]);
}

#[test]
fn a_trial_starts_exactly_on_its_first_event_only_on_a_tie() {
    // The trial would have to start on the match's second event, which never ties with its first.
    let at_once_then_later = r#"s0 -> s1 [label=a guard="x == 0"] s1 -> s2 [label=a guard="x > 0"] s2 -> end [label="$"]"#;
    assert_eq!(
        clashes(at_once_then_later, Delays::Ordered, 1),
        [Some(Clash::Timing(0)), None]
    );
}
