//! The cases in `tests/events`, on the command line and in the Rust API.

use crate::command::{run, scratch};
use serde_json::{Value, json};
use tickmatch::{
    Abstraction, Algorithm, CheckOptions, List, MatchOptions, Pattern, ReadOptions, Requirements,
    Ties,
};

fn cases(text: &str) -> Vec<Value> {
    serde_json::from_str(text).unwrap()
}

fn text<'a>(case: &'a Value, key: &str) -> &'a str {
    case[key].as_str().unwrap()
}

fn column(rows: &Value, of: impl Fn(&Value) -> Value) -> Value {
    rows.as_array().unwrap().iter().map(of).collect()
}

fn lines(rows: &Value) -> Value {
    column(rows, |row| json!([row["first_line"], row["last_line"]]))
}

#[test]
fn ordered_ties_give_the_known_zones_and_lists() {
    let sorted = |text: &str| {
        let mut zones = Vec::from_iter(text.split_inclusive("=\n").map(str::to_owned));
        zones.sort();
        zones
    };
    for case in cases(include_str!("../events/ties.json")) {
        let (dot, log) = (text(&case, "automaton"), text(&case, "word"));
        let file = scratch("ties.dot", dot);
        let command = |more: &[&str]| run(&[&["-f", &file], more].concat(), log).success();
        let zones = |more: &[&str]| command(&[&["--ties", "ordered"], more].concat());
        let known = text(&case, "zones");
        assert_eq!(zones(&["--algorithm", "naive"]), known, "{case}");
        for abstraction in ["zones", "regions"] {
            assert_eq!(
                zones(&["--algorithm", "bm", "--abstraction", abstraction]),
                known
            );
        }
        for algorithm in ["auto", "online"] {
            assert_eq!(sorted(&zones(&["--algorithm", algorithm])), sorted(known));
        }

        let pattern = Pattern::from_dot(dot).unwrap();
        let word = pattern.read_word(log, &ReadOptions::new()).unwrap();
        let printed: Value =
            serde_json::from_str(&zones(&["--algorithm", "naive", "--format", "json"])).unwrap();
        for algorithm in [
            Algorithm::Auto,
            Algorithm::Naive,
            Algorithm::Online,
            Algorithm::BoyerMoore,
        ] {
            let options = MatchOptions::new().ties(Ties::Ordered).algorithm(algorithm);
            let found = pattern.find(&word, &options.abstraction(Abstraction::Regions));
            assert_eq!(json!(found.unwrap().zones), printed, "{case}");
        }
        for (name, list) in [
            ("matches", List::Matches),
            ("shortest", List::Shortest),
            ("episodes", List::Episodes),
        ] {
            let rows =
                serde_json::from_str(&command(&["--list", name, "--format", "json"])).unwrap();
            assert_eq!(lines(&rows), case[name], "{name} of {case}");
            let entries = pattern
                .list(&word, list, &MatchOptions::new())
                .unwrap()
                .entries;
            assert_eq!(json!(entries), rows);
            assert_eq!(
                command(&["--list", name, "--count"]),
                format!("{}\n", entries.len())
            );
        }
    }
}

#[test]
fn requirements_give_the_known_violations() {
    for case in cases(include_str!("../events/requirements.json")) {
        let (sentence, log) = (text(&case, "requirement"), text(&case, "log"));
        let printed = run(&["--require", sentence, "--format", "json"], log);
        let report: Value = serde_json::from_str(&printed.stdout).unwrap();
        let (violations, judgement) = (
            case["violations"].as_array().unwrap(),
            &report["requirements"][0],
        );
        assert_eq!(
            column(&report["violations"], |own| own["line"].clone()),
            case["violations"],
            "{case}"
        );
        let verdict = match (violations.len(), case["triggers"].as_u64().unwrap()) {
            (1.., _) => "fails",
            (0, 0) => "untriggered",
            (0, _) => "holds",
        };
        assert_eq!(
            ["verdict", "triggers", "violations", "open"].map(|key| &judgement[key]),
            [
                &json!(verdict),
                &case["triggers"],
                &json!(violations.len()),
                &case["open"]
            ],
            "{case}"
        );
        assert_eq!(printed.status, Some(i32::from(verdict == "fails")));

        let requirements = Requirements::parse(sentence).unwrap();
        let word = requirements.read_word(log, &ReadOptions::new()).unwrap();
        let checked = requirements.check(&word, &CheckOptions::new()).unwrap();
        assert_eq!(json!(checked.violations), report["violations"]);
        assert_eq!(json!(checked.requirements), report["requirements"]);
    }
}
