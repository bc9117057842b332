//! Explanations, near misses, generated matches, reasons for skips, and the checks on an automaton.
#![cfg(not(target_arch = "wasm32"))]

mod support;

use fastrand::Rng;
use support::{accepts, grid, random_automaton, random_word};
use tickmatch::internals::analysis::Budget;
use tickmatch::internals::analysis::zones::{
    Clash, Witness, explain_skip, shortest_match, skip_table,
};
use tickmatch::internals::explain::{
    Inquiry, Severity, Subject, check, check_names, explain, near_misses,
};
use tickmatch::internals::matching::{Program, find_all};
use tickmatch::internals::model::{
    Automaton, ClockId, Delays, EdgeId, Machine, StateId, Ties, Time, Word, Zone,
};
use tickmatch::internals::pattern::dot;

fn show(time: Time) -> String {
    time.to_string()
}

fn time(text: &str) -> Time {
    text.parse().unwrap()
}

fn word_of(text: &str) -> Word {
    let mut word = Word::default();
    text.split(", ")
        .filter_map(|event| event.split_once(' '))
        .for_each(|(name, at)| word.push(name, time(at)).unwrap());
    word
}

fn word_of_witness(witness: &Witness) -> Word {
    let mut word = Word::default();
    witness
        .events
        .iter()
        .for_each(|(name, time)| word.push(name, *time).unwrap());
    word
}

fn automaton_of(edges: &str) -> Automaton {
    dot::parse(&format!("digraph {{ s0 [init=1] {edges} end [match=1] }}"))
        .unwrap()
        .automaton
}

const REPLY: &str =
    r#"s0 -> s1 [label=a reset=x] s1 -> s2 [label=b guard="x < 1"] s2 -> end [label="$"]"#;

#[test]
fn explain_agrees_with_the_match_set() {
    for seed in 0..1500 {
        let rng = &mut Rng::with_seed(seed);
        let (automaton, word) = (random_automaton(rng), random_word(rng, 8, seed % 2 == 0));
        let (zones, _) = find_all(
            &Program::new(&Machine::new(&automaton).unwrap()),
            &word,
            None,
        )
        .unwrap();
        let inquiry = Inquiry::new(&automaton, &word, &show).unwrap();
        let matches = |start, end| zones.iter().any(|zone| zone.contains(start, end));
        for (start, end) in grid(&word)
            .filter(|&(start, end)| rng.u8(..if matches(start, end) { 4 } else { 30 }) == 0)
        {
            let explanation = explain(&inquiry, start, end).unwrap();
            assert_eq!(
                explanation.failure.is_none(),
                matches(start, end),
                "seed {seed} at ({start}, {end})"
            );
            match explanation.failure {
                None => assert_eq!(explanation.steps.len(), explanation.events.len() + 1),
                Some(failure) => assert!(
                    !failure.message.contains("needs ,"),
                    "seed {seed}: {}",
                    failure.message
                ),
            }
        }
        for miss in near_misses(&inquiry)
            .unwrap()
            .causes
            .iter()
            .flat_map(|cause| &cause.closest)
        {
            assert!(
                !matches(miss.start, miss.end),
                "seed {seed}: {miss:?} is a match"
            );
        }
    }
}

#[test]
fn a_miss_is_put_in_words() {
    let (automaton, word) = (
        automaton_of(REPLY),
        word_of("a 1, b 1.5, a 3.4, b 4.6, a 5, a 6"),
    );
    let inquiry = Inquiry::new(&automaton, &word, &show).unwrap();
    let why = |start, end| {
        explain(&inquiry, time(start), time(end))
            .unwrap()
            .failure
            .unwrap()
            .message
    };
    assert_eq!(
        why("2", "4.8"),
        "at event 4 (`b` at 4.6), s1 → s2 needs x < 1, but x is 1.2"
    );
    assert_eq!(
        why("4.7", "7"),
        "at event 6 (`a` at 6), s1 has no edge for `a`; it waits for `b`"
    );
    assert_eq!(
        why("0", "1.2"),
        "at the end (t' = 1.2), the run is in s1, which has no `$` edge; it waits for `b`"
    );
    let run = explain(&inquiry, time("0.5"), time("2")).unwrap();
    assert_eq!(
        run.steps
            .iter()
            .map(|step| step.clocks[ClockId::new(0)])
            .collect::<Vec<_>>(),
        ["0.5", "0.5", "1"].map(time)
    );
    assert_eq!(
        explain(&inquiry, time("2"), time("2"))
            .unwrap_err()
            .message(),
        "t' must be later than t"
    );
}

#[test]
fn near_misses_lead_to_the_wrong_constant() {
    let (automaton, word) = (
        automaton_of(REPLY),
        word_of("a 1, b 2.5, a 3.4, b 4.6, a 5, b 8, a 9, a 10"),
    );
    let misses = near_misses(&Inquiry::new(&automaton, &word, &show).unwrap()).unwrap();
    let cause = &misses.causes[0];
    assert_eq!(
        (cause.edge, cause.trials, misses.never_began),
        (Some(EdgeId::new(1)), 3, 3)
    );
    assert_eq!(
        cause.closest[0].message,
        "at event 4 (`b` at 4.6), s1 → s2 needs x < 1, but x is 1.2"
    );
}

#[test]
fn every_generated_word_matches() {
    for seed in 0..3000 {
        let automaton = random_automaton(&mut Rng::with_seed(seed));
        let machine = Machine::new(&automaton).unwrap();
        let min_events =
            skip_table(&machine, Delays::NonNegative, &mut Budget::default()).min_events;
        let witness = shortest_match(&machine, Ties::Together, &mut Budget::default()).unwrap();
        assert_eq!(witness.is_some(), min_events.is_some(), "seed {seed}");
        let fatal = check(&automaton, &machine, &mut Budget::default())
            .iter()
            .any(|problem| problem.severity == Severity::Fatal);
        assert_eq!(fatal, min_events.is_none(), "seed {seed}");
        if let Some(witness) = witness {
            assert!(
                accepts(
                    &automaton,
                    &word_of_witness(&witness),
                    Time::ZERO,
                    witness.mark
                ),
                "seed {seed}: {witness:?}"
            );
        }
    }
}

#[test]
fn the_reason_for_a_skip_ends_at_its_value() {
    for seed in 0..1500 {
        let automaton = random_automaton(&mut Rng::with_seed(seed));
        let machine = Machine::new(&automaton).unwrap();
        let delays = if seed % 2 == 0 {
            Delays::Positive
        } else {
            Delays::NonNegative
        };
        let table = skip_table(&machine, delays, &mut Budget::default());
        for state in machine.states() {
            let reason = explain_skip(&machine, delays, state, &mut Budget::default()).unwrap();
            let Some(possible) = reason.as_ref().and_then(|reason| reason.shifts.last()) else {
                continue;
            };
            assert_eq!(
                (possible.shift, possible.clash),
                (table.skips[state], None),
                "seed {seed}, {state:?}"
            );
            let witness = possible
                .witness
                .as_ref()
                .unwrap_or_else(|| panic!("seed {seed}, {state:?}"));
            let word = word_of_witness(witness);
            assert_eq!(
                word.segment(witness.mark, time("1000")).start,
                possible.shift,
                "seed {seed}: {witness:?}"
            );
        }
    }
}

#[test]
fn clashes_are_of_labels_or_of_timing() {
    let clashes = |edges: &str, state| {
        let machine = Machine::new(&automaton_of(edges)).unwrap();
        let reason = explain_skip(
            &machine,
            Delays::Positive,
            StateId::new(state),
            &mut Budget::default(),
        )
        .unwrap()
        .unwrap();
        reason
            .shifts
            .iter()
            .map(|shift| shift.clash)
            .collect::<Vec<_>>()
    };
    assert_eq!(clashes(REPLY, 1), [Some(Clash::Label(0)), None]);
    let slow_then_fast = r#"s0 -> s1 [label=a guard="x > 1" reset=x] s1 -> s2 [label=a guard="x < 1"] s2 -> end [label="$"]"#;
    assert_eq!(clashes(slow_then_fast, 1), [Some(Clash::Timing(0)), None]);
}

#[test]
fn each_problem_points_at_its_cause() {
    let problems = |automaton: &Automaton| {
        let all = check(
            automaton,
            &Machine::new(automaton).unwrap(),
            &mut Budget::default(),
        );
        all.into_iter()
            .map(|problem| (problem.subject, problem.message))
            .collect::<Vec<_>>()
    };
    assert_eq!(problems(&automaton_of(REPLY)), []);
    for (extra, subject, message) in [
        ("lost", Subject::State(4), "no run reaches lost"),
        (
            "s1 -> trap [label=c]",
            Subject::State(4),
            "trap is dead: no run that reaches it can accept",
        ),
        (
            "s1 -> s1 [label=c guard=\"x > 2\"]",
            Subject::Edge(3),
            "after s1 → s1 the clocks leave no way to accept",
        ),
        (
            "s1 -> s2 [label=c guard=\"2 < x < 1\"]",
            Subject::Edge(3),
            "the guard x > 2, x < 1 of s1 → s2 can never hold",
        ),
        (
            "s2 [match=1]",
            Subject::State(2),
            "s2 is accepting, but no `$` edge enters it, so it ends no match",
        ),
        (
            "s1 -> s2 [label=\"$\"]",
            Subject::Edge(3),
            "the `$` edge s1 → s2 leads to a state that is not accepting",
        ),
        (
            "s0 [init=0]",
            Subject::Automaton,
            "no state is initial, so nothing matches",
        ),
    ] {
        assert_eq!(
            problems(&automaton_of(&format!("{REPLY} {extra}"))),
            [(subject, message.to_owned())]
        );
    }
    let impossible = dot::parse(include_str!("cases/impossible.dot"))
        .unwrap()
        .automaton;
    assert_eq!(
        problems(&impossible)[0],
        (
            Subject::Edge(1),
            "the language is empty: no timed word can match".to_owned()
        )
    );
    let absent = check_names(&automaton_of(REPLY), &["a".to_owned()]);
    assert_eq!(
        absent
            .iter()
            .map(|problem| (problem.subject, &*problem.message))
            .collect::<Vec<_>>(),
        [(Subject::Edge(1), "`b` never occurs in the word")]
    );
}

#[test]
fn the_widest_word_overflows_nothing() {
    let automaton =
        automaton_of(r#"s0 -> s1 [label=a] s1 -> end [label="$" guard="x <= 1000000000"]"#);
    for (start, event) in [("-3600000000", "-1"), ("0", "3599999999")] {
        let mut word = Word::starting_at(time(start));
        word.push("b", time(event)).unwrap();
        let misses = near_misses(&Inquiry::new(&automaton, &word, &show).unwrap()).unwrap();
        assert_eq!(misses.never_began, 1);
        let anything = Machine::new(&automaton_of(r#"s0 -> end [label="$"]"#)).unwrap();
        for zone in find_all(&Program::new(&anything), &word, None).unwrap().0 {
            assert_eq!(
                Zone::new(zone.start(), zone.end(), zone.duration()),
                Some(zone)
            );
        }
    }
}
