//! The small logs in `cases/`, which have the shapes of real ones, read by the command.
//!
//! `cases.json` gives each file's flags, and its distinct times in order, counted from the first.
//! With `may_stop` the command may instead ask, if the right reading is among its choices.

use crate::command::{run, scratch};
use crate::support::words;
use serde_json::Value;
use tickmatch::Time;
use tickmatch::internals::log::{self, Options};
use tickmatch::internals::project::{Content, Project};

fn path(file: &str) -> String {
    format!("{}/tests/logs/cases/{file}", env!("CARGO_MANIFEST_DIR"))
}

/// The events that the command prints, or its error.
fn events(file: &str, flags: &[String]) -> Result<Vec<Value>, String> {
    let path = path(file);
    let mut arguments = vec!["--events", "--format", "json", &path];
    arguments.extend(flags.iter().map(String::as_str));
    let run = run(&arguments, "");
    match run.status {
        Some(0) => Ok(serde_json::from_str(&run.stdout).unwrap()),
        _ => Err(run.stderr),
    }
}

fn distinct_times(events: &[Value]) -> Vec<Value> {
    let ticks = |event: &Value| {
        event["time"]
            .as_str()
            .unwrap()
            .parse::<Time>()
            .unwrap()
            .ticks()
    };
    let mut all: Vec<i64> = events.iter().map(ticks).collect();
    all.dedup();
    all.iter()
        .map(|ticks| Time::from_ticks(ticks - all[0]).to_string().into())
        .collect()
}

/// The flags of each remedy in an error.
fn hints(error: &str) -> Vec<Vec<String>> {
    let hints = error.split("give --").skip(1);
    hints
        .map(|hint| words(&format!("--{}", hint.split(" to ").next().unwrap())))
        .collect()
}

#[test]
fn each_case_has_its_times_or_offers_them() {
    let cases: Vec<Value> = serde_json::from_str(include_str!("cases/cases.json")).unwrap();
    assert_eq!(cases.len(), 42);
    for case in cases {
        let (file, times) = (
            case["file"].as_str().unwrap(),
            case["times"].as_array().unwrap(),
        );
        let flags: Vec<String> = serde_json::from_value(case["flags"].clone()).unwrap();
        match events(file, &flags) {
            Ok(events) => assert_eq!(distinct_times(&events), *times, "{file}"),
            Err(error) => {
                assert_eq!(case["may_stop"], true, "{error}");
                let follow =
                    |hint: Vec<String>| events(file, &[flags.clone(), hint].concat()).unwrap();
                let readings: Vec<_> = hints(&error).into_iter().map(follow).collect();
                assert_eq!(distinct_times(&readings[0]), *times, "{error}");
            }
        }
    }
}

#[test]
fn sorting_a_log_that_is_newest_first_reverses_its_ties() {
    let events = events("newest-first-ties.csv", &words("--sort")).unwrap();
    let names: Vec<&Value> = events.iter().map(|event| &event["name"]).collect();
    assert_eq!(names, ["idle", "start", "stop", "idle"]);
}

#[test]
fn a_label_column_of_dashes_is_not_the_event() {
    let run = run(
        &["-e", r#""E1" "E2""#, "--count", &path("label-column.csv")],
        "",
    );
    assert_eq!(run.success(), "1\n");
}

#[test]
fn a_project_reads_its_own_log_by_its_stored_format() {
    let text = "time,p,q\n1,a,c\n";
    let (_, report) = log::read(text.as_bytes(), &Options::default(), &["a".to_owned()]).unwrap();
    let mut project = Project {
        automaton: r#"digraph { s [init=1]; e [match=1]; s -> m [label=c]; m -> e [label="$"] }"#
            .to_owned(),
        ..Project::default()
    };
    (project.word.content, project.word.format) = (Content::Text(text.to_owned()), report.format);
    let path = scratch("stored-format.tickmatch.json", &project.write());
    let count = |more: &[&str]| {
        let arguments = [&["--project", &path, "--count"], more].concat();
        run(&arguments, text).success()
    };
    assert_eq!(
        [count(&[]), count(&["--event-column", "q"]), count(&["-"])],
        ["0\n", "1\n", "1\n"]
    );
}

#[test]
fn a_question_with_units_heeds_the_unit_that_the_log_states() {
    let ask = |unit: &str, more: &[&str]| {
        let arguments = [&["--require", "a at least 5 s apart"], more].concat();
        run(&arguments, &format!("Time [{unit}],event\n1,a\n1000,a\n"))
    };
    let refused = ask("ms", &[]);
    assert_eq!(refused.status, Some(2));
    assert_eq!(
        hints(&refused.stderr).last(),
        Some(&words("--time-unit ms"))
    );
    assert_eq!(ask("ms", &["--time-unit", "ms"]).status, Some(1));
    assert_eq!(ask("min", &[]).status, Some(2));
    let in_seconds = ask("s", &[]);
    assert_eq!((in_seconds.status, &*in_seconds.stderr), (Some(0), ""));
}
