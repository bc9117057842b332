//! Every case in `tests/cases` through every algorithm. A case is `NAME.dot`, `NAME.WORD.txt` and
//! the right answer, `NAME.WORD.zones`.
#![cfg(not(target_arch = "wasm32"))]

mod command;

use command::tickmatch;
use std::fs;
use tickmatch::internals::analysis::Abstraction;
use tickmatch::internals::model::{Delays, Machine};
use tickmatch::internals::pattern::dot;

fn sorted(zones: &str) -> Vec<&str> {
    let mut zones: Vec<&str> = zones.split_inclusive("=\n").collect();
    zones.sort_unstable();
    zones
}

#[test]
fn every_case_gives_its_zones() {
    let files = fs::read_dir("tests/cases")
        .unwrap()
        .map(|entry| entry.unwrap().file_name().into_string().unwrap());
    let cases: Vec<String> = files
        .filter_map(|file| Some(format!("tests/cases/{}", file.strip_suffix(".zones")?)))
        .collect();
    assert!(cases.len() >= 20);
    for case in cases {
        let expected = fs::read_to_string(format!("{case}.zones")).unwrap();
        let automaton = case.split_once('.').unwrap().0;
        let run = |flags: &str| {
            tickmatch(
                &format!("-f {automaton}.dot {case}.txt --algorithm {flags}"),
                "",
            )
            .success()
        };
        for flags in ["naive", "bm", "bm --delta1", "bm --abstraction regions"] {
            assert_eq!(run(flags), expected, "{case} with {flags}");
        }
        for flags in ["online", "auto", "auto --delta1 --abstraction regions"] {
            assert_eq!(
                sorted(&run(flags)),
                sorted(&expected),
                "{case} with {flags}"
            );
        }
        for flags in ["naive", "bm", "auto"] {
            assert_eq!(
                run(&format!("{flags} --count")),
                format!("{}\n", sorted(&expected).len()),
                "{case} with {flags}"
            );
        }
    }
}

#[test]
fn skip_tables_have_their_known_values() {
    for (name, min_events, skips) in [
        ("case1", "2", "122"),
        ("exactly-one", "2", "122"),
        ("case2", "3", "111"),
        ("case3", "6", "1555555"),
        ("case4", "0", "1111"),
        ("case5", "6", "1666666"),
        ("worked", "2", "1222"),
        ("first-gap", "2", "111"),
        ("long-way-round", "3", "1222"),
        ("impossible", "null", ""),
    ] {
        let entries: Vec<String> = skips
            .chars()
            .enumerate()
            .map(|(state, skip)| format!("\"{state}\": {skip}"))
            .collect();
        let expected = format!(
            "{{\"min_events\": {min_events}, \"skip\": {{{}}}}}\n",
            entries.join(", ")
        );
        for abstraction in ["zones", "regions"] {
            let run = tickmatch(
                &format!("-f tests/cases/{name}.dot --skip-table --abstraction {abstraction}"),
                "",
            );
            assert_eq!(
                (run.stderr.clone(), run.success()),
                (String::new(), expected.clone()),
                "{name} on {abstraction}"
            );
        }
    }
}

#[test]
fn ties_shorten_case_2() {
    let machine = Machine::new(
        &dot::parse(include_str!("cases/case2.dot"))
            .unwrap()
            .automaton,
    )
    .unwrap();
    assert_eq!(
        Abstraction::Zones
            .skip_table(&machine, Delays::NonNegative)
            .min_events,
        Some(2)
    );
}
