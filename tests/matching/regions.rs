//! The construction on regions: its known values, what it shows of itself, and its budget.

use crate::run::automaton_of;
use crate::strategies::{ALL_DELAYS, for_all, pattern};
use std::path::Path;

use tickmatch::internals::analysis::regions::{self, Description, Runs};
use tickmatch::internals::analysis::{Budget, Exhausted, SkipTable};

use tickmatch::internals::model::{Automaton, Delays, Machine, Time};
use tickmatch::internals::pattern::{dot, expression::compile};

const CASES: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/cases");

fn read(path: &Path) -> Automaton {
    let text = std::fs::read_to_string(path).unwrap();
    dot::parse(&text).unwrap().automaton
}

fn case(name: &str) -> Automaton {
    read(&Path::new(CASES).join(format!("{name}.dot")))
}

fn table(automaton: &Automaton, delays: Delays) -> SkipTable {
    let machine = Machine::new(automaton).unwrap();
    regions::skip_table(&machine, delays, &mut Budget::default())
}

fn describe(automaton: &Automaton) -> Result<Description, Exhausted> {
    let machine = Machine::new(automaton).unwrap();
    regions::describe(&machine, automaton, &mut Budget::default())
}

fn texts(runs: &Runs) -> Vec<String> {
    let mut texts = Vec::new();
    for run in &runs.listed {
        let labels = run.labels.iter().map(|label| format!(" -{label}- "));
        let steps = run.nodes.iter().zip(labels.chain([String::new()]));
        texts.push(
            steps
                .map(|(node, label)| format!("s{}: {}{label}", node.state.index(), node.region))
                .collect(),
        );
    }
    texts
}

#[test]
fn known_tables() {
    for (name, min_events, skips) in [
        ("case1", 2, &[1, 2, 2][..]),
        ("exactly-one", 2, &[1, 2, 2]),
        ("case2", 3, &[1, 1, 1]),
        ("case3", 6, &[1, 5, 5, 5, 5, 5, 5]),
        ("case4", 0, &[1, 1, 1, 1]),
        ("case5", 6, &[1, 6, 6, 6, 6, 6, 6]),
        ("worked", 2, &[1, 2, 2, 2]),
        ("first-gap", 2, &[1, 1, 1]),
        ("long-way-round", 3, &[1, 2, 2, 2]),
    ] {
        let table = table(&case(name), Delays::Positive);
        assert_eq!(table.min_events, Some(min_events), "{name}");
        assert_eq!(&table.skips.as_slice()[..skips.len()], skips, "{name}");
    }
    assert_eq!(
        table(&case("case2"), Delays::NonNegative).min_events,
        Some(2)
    );
    assert_eq!(
        table(&case("impossible"), Delays::Positive).min_events,
        None
    );
}

#[test]
fn the_late_run_may_start_in_the_region_of_the_next_event() {
    // For a shift of 1 the late run starts strictly after the first event, and before time 1.
    let automaton = compile("(aa)%(<1) a & a (aa)%(>1)").unwrap();
    assert_eq!(
        table(&automaton, Delays::Positive).skips.as_slice()[..4],
        [1; 4]
    );
}

#[test]
fn the_default_budget_suffices_for_every_case() {
    let paths = std::fs::read_dir(CASES)
        .unwrap()
        .map(|entry| entry.unwrap().path());
    for path in paths.filter(|path| path.extension().is_some_and(|end| end == "dot")) {
        let automaton = read(&path);
        assert!(
            ALL_DELAYS
                .iter()
                .all(|&delays| table(&automaton, delays).exact),
            "{path:?}"
        );
        assert!(describe(&automaton).is_ok(), "{path:?}");
    }
}

#[test]
fn the_worked_example() {
    let found = describe(&case("worked")).unwrap();
    assert_eq!(found.shortest, Some(3));
    assert_eq!(found.shortest_to.as_slice(), [1, 2, 3, 3, 4].map(Some));
    assert_eq!(found.prefixes.count, 1);
    assert_eq!(
        texts(&found.prefixes),
        ["s0: x0 = x1 = 0 -a- s1: x1 = 0 < x0 < 1 -c- s3: 0 < x1 < x0 < 1"]
    );
    let counts: Vec<u64> = found.prefixes_to.iter().map(|runs| runs.count).collect();
    assert_eq!(counts, [1, 3, 4, 1, 1]);
    assert_eq!(
        texts(&found.prefixes_to.as_slice()[1]),
        ["x1 = 0 < x0 < 1", "x1 = 0, x0 = 1", "x1 = 0, 1 < x0"]
            .map(|region| format!("s0: x0 = x1 = 0 -a- s1: {region}"))
    );

    let picture = found.picture.unwrap();
    assert_eq!(picture.nodes.len(), found.size);
    for edge in &picture.edges {
        assert_eq!(edge.label == "$", picture.nodes[edge.to].accepting);
        assert!(!picture.nodes[edge.to].initial);
    }
    let accepting: Vec<_> = picture.nodes.iter().filter(|node| node.accepting).collect();
    assert_eq!(accepting.len(), 1);
    assert_eq!(accepting[0].region, "0 < x1 < 1, x0 = 1");
}

#[test]
fn regions_are_in_the_users_units() {
    let found = describe(&compile("(a%(0.5,0.75) b%(<0.25))%(<0.75)").unwrap()).unwrap();
    assert_eq!(found.step.to_string(), "0.25");
    assert_eq!(
        texts(&found.prefixes),
        [concat!(
            "s0: x0 = x1 = 0 -a- s1: x0 = 0, 0.5 < x1 < 0.75 -b- ",
            "s2: 0 < x0 < 0.25, 0.5 < x1 < 0.75, x0 < x1 − 0.5"
        )]
    );
}

#[test]
fn only_the_unscaled_size_grows_with_a_common_factor() {
    let sizes = |factor: i64| {
        let mut automaton = case("worked");
        for constraint in automaton.edges.iter_mut().flat_map(|edge| &mut edge.guard) {
            constraint.constant = Time::from_ticks(constraint.constant.ticks() * factor);
        }
        let machine = Machine::new(&automaton).unwrap();
        [
            describe(&automaton).unwrap().size,
            regions::unscaled_size(&machine, &automaton, &mut Budget::default()).unwrap(),
        ]
    };
    let plain = describe(&case("worked")).unwrap().size;
    assert_eq!(sizes(1), [plain, plain]);
    assert_eq!(sizes(10)[0], plain);
    assert!(sizes(10)[1] > 10 * plain);
}

#[test]
fn an_edge_with_exceptions_is_shown_by_the_events_that_it_reads() {
    let automaton = automaton_of(r#"s0 -> s1 [label="_" except=a] s1 -> end [label=b]"#);
    assert_eq!(
        texts(&describe(&automaton).unwrap().prefixes),
        ["s0: true -any other, b- s1: true -b- s2: true"]
    );
}

#[test]
fn runs_are_counted_without_being_listed() {
    let forks = |count: usize| describe(&compile(&"(ab|cd)".repeat(count)).unwrap()).unwrap();
    assert_eq!(forks(40).prefixes.count, 1 << 40);
    let most = forks(64).prefixes;
    assert_eq!((most.count, most.listed.len()), (u64::MAX, 20));
}

#[test]
fn descriptions_agree_with_their_tables() {
    for_all(300, pattern(), |pattern| {
        let automaton = pattern.0;
        let found = describe(&automaton).unwrap();
        let min_events = table(&automaton, Delays::Positive).min_events;
        assert_eq!(found.shortest, min_events.map(|events| events + 1));
        for (runs, shortest) in found.prefixes_to.iter().zip(found.shortest_to.iter()) {
            assert_eq!(runs.listed.len() as u64, runs.count.min(20));
            assert_eq!(runs.count > 0, shortest.is_some());
        }
    });
}

#[test]
fn large_automata_fall_back_to_the_untimed_values() {
    let staggered: Vec<String> = (0..12)
        .map(|skipped| format!("{}(_*)%(<{})", "_".repeat(skipped), 3 + skipped))
        .collect();
    for text in [
        "a b%(<0.000000001) c%(>1e9)".to_owned(),
        "(a b%(<997) c)%(<10007)".to_owned(),
        format!("abc_*&{}", staggered.join("&")),
    ] {
        let automaton = compile(&text).unwrap();
        let found = table(&automaton, Delays::NonNegative);
        assert!(!found.exact, "{text}");
        let untimed = Machine::new(&automaton).unwrap().untimed();
        let fallback = regions::skip_table(&untimed, found.delays, &mut Budget::default());
        assert!(fallback.skips.as_slice()[2] >= 3, "{text}");
        assert_eq!(
            found,
            SkipTable {
                exact: false,
                ..fallback
            }
        );
        assert_eq!(describe(&automaton), Err(Exhausted), "{text}");
    }
}

#[test]
fn a_long_chain_is_cheap() {
    let found = table(&compile(&"ab".repeat(4000)).unwrap(), Delays::Positive);
    assert!(found.exact);
    assert_eq!(
        (found.min_events, found.skips.as_slice()[8000]),
        (Some(8000), 2)
    );
}
