//! Projects and links: every version opens whole, nothing is dropped in silence, and no damage panics.
//!
//! `format-1` holds what release 1 wrote, with the zones that it exported. `format-2` holds two of
//! those as the page saves them, with their logs' formats. None of these files ever changes.
#![cfg(not(target_arch = "wasm32"))]

use base64::{Engine, prelude::BASE64_URL_SAFE_NO_PAD};
use flate2::{Compression, write::ZlibEncoder};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use std::io::Write;
use tickmatch::ErrorKind;
use tickmatch::internals::analysis::Abstraction;
use tickmatch::internals::log;
use tickmatch::internals::matching::{Program, find_all};
use tickmatch::internals::model::{Machine, Ties};
use tickmatch::internals::pipeline::{Input, Needs, Reading};
use tickmatch::internals::project::{Content, Options, Project, Word, link};
use tickmatch::internals::report::zones::{Format, Writer};

fn fixture(name: &str) -> String {
    std::fs::read_to_string(format!("tests/project/{name}")).unwrap()
}

fn open(name: &str) -> Project {
    Project::read(&fixture(&format!("{name}.tickmatch.json"))).unwrap()
}

fn zones_as_csv(project: &Project) -> String {
    let machine = Machine::new(&project.parse_automaton().unwrap()).unwrap();
    let reading = Reading {
        options: &project.word.reading,
        format: project.word.format.as_ref(),
    };
    let needs = Needs {
        names: machine.alphabet.clone(),
        ..Needs::default()
    };
    let mut input = Input::new(reading, &needs).unwrap();
    input.feed(project.word.content.bytes().unwrap()).unwrap();
    input.finish().unwrap();
    let (zones, _) = find_all(&Program::new(&machine), input.word(), None).unwrap();
    let (mut writer, mut csv) = (Writer::new(Format::Csv, false), String::new());
    for zone in &zones {
        writer.zone(None, zone, &mut csv).unwrap();
    }
    csv
}

/// A project of version 2 with these further fields.
fn with_fields(fields: &str) -> String {
    format!(r#"{{"format": "tickmatch-project", "version": 2, {fields}}}"#)
}

#[test]
fn format_1_gives_the_zones_that_release_1_exported() {
    for name in ["format-1/drawn-csv", "format-1/service-log"] {
        let (project, expected) = (open(name), fixture(&format!("{name}.zones.csv")));
        assert_eq!(zones_as_csv(&project), expected, "{name}");
        assert_eq!(Project::read(&project.write()), Ok(project), "{name}");
    }
}

#[test]
fn a_link_holds_the_same_project_as_its_file() {
    for name in [
        "format-1/drawn-csv",
        "format-1/service-log",
        "format-1/signal",
    ] {
        let fragment = fixture(&format!("{name}.link.txt"));
        let text = link::unpack(fragment.trim()).unwrap().unwrap();
        assert_eq!(Project::read(&text), Ok(open(name)), "{name}");
    }
}

#[test]
fn format_1_opens_whole_and_keeps_ties_together() {
    let project = open("format-1/signal");
    let automaton = project.parse_automaton().unwrap();
    assert_eq!(automaton.states[1].name, "wait \"1\"");
    assert_eq!(automaton.edges[1].bend, Some(30));
    assert_eq!(project.expression, "(\"high\" \"low\"%(<1.5))");
    let options = Options {
        delta1: true,
        abstraction: Abstraction::Regions,
        ties: Ties::Together,
        end: None,
        per: Vec::new(),
        changes: false,
    };
    assert_eq!(project.options, options);
    let word = Word {
        name: "levels.csv".into(),
        reading: log::Options {
            time_columns: vec!["ms".into()],
            time_unit: Some(log::TimeUnit::Milliseconds),
            signal: Some(log::Signal {
                column: "level".into(),
                threshold: "40".into(),
            }),
            sort: true,
            start: Some("500".into()),
            ..log::Options::default()
        },
        format: None,
        content: Content::Text("ms,level\n1000,50\n2000,10\n".into()),
    };
    assert_eq!(project.word, word);
}

#[test]
fn format_2_opens_whole() {
    let project = open("format-2/orders");
    assert!(project.automaton.starts_with("// Paid too late.\n"));
    assert_eq!(
        project.requirements,
        "# Payment\nevery order is followed by paid within 10 min\n"
    );
    let options = Options {
        ties: Ties::Ordered,
        end: Some("last".into()),
        per: vec!["id".into()],
        changes: true,
        ..Options::default()
    };
    assert_eq!(project.options, options);
    assert_eq!(Project::read(&project.write()), Ok(project));
}

#[test]
fn a_stored_format_still_reads_its_log() {
    for name in ["drawn-csv", "service-log"] {
        let project = open(&format!("format-2/{name}"));
        assert!(project.word.format.is_some());
        assert_eq!(
            zones_as_csv(&project),
            fixture(&format!("format-1/{name}.zones.csv")),
            "{name}"
        );
        assert_eq!(Project::read(&project.write()), Ok(project), "{name}");
    }
}

#[test]
fn an_unknown_field_survives_to_the_digit() {
    let field = r#""later": [{"time": 0.100000000000000000001, "z": 1, "a": null}]"#;
    let project = Project::read(&with_fields(field)).unwrap();
    assert_eq!(project.unknown.names().collect::<Vec<_>>(), ["later"]);
    assert!(project.write().contains(field), "{}", project.write());
}

#[test]
fn an_unknown_setting_is_refused_by_name() {
    for (fields, name) in [
        (r#""options": {"speed": 2}"#, "`options.speed`"),
        (r#""word": {"second": {}}"#, "`word.second`"),
        (
            r#""word": {"reading": {"srot": true}}"#,
            "`word.reading.srot`",
        ),
        (
            r#""word": {"reading": {"rules": [{"name": "a", "case": 1}]}}"#,
            "`word.reading.rules.case`",
        ),
        (r#""options": {"ties": "shuffled"}"#, "`shuffled`"),
        (r#""word": {"content": {"url": "x"}}"#, "`url`"),
    ] {
        let error = Project::read(&with_fields(fields)).unwrap_err();
        assert!(error.message().contains(name), "{error}");
    }
}

#[test]
fn what_is_no_project_of_this_release_is_said() {
    for (text, expected) in [
        ("a 1", "this is not a Tickmatch project"),
        ("[1]", "this is not a Tickmatch project"),
        (r#"{"format": 3}"#, "this is not a Tickmatch project"),
        (
            r#"{"format": "tickmatch-project", "version": 3, "word": 5}"#,
            "format version 3",
        ),
        (
            "{\"format\": \"tickmatch-project\",\n \"é\": ?",
            "line 2, column 7: the project is damaged",
        ),
        (&with_fields(r#""automaton": 5"#), "damaged in `automaton`"),
    ] {
        let error = Project::read(text).unwrap_err().to_string();
        assert!(error.contains(expected), "{error}");
    }
}

#[test]
fn a_project_opens_though_its_automaton_is_refused() {
    let clocks: Vec<String> = (0..65).map(|clock| clock.to_string()).collect();
    let project = Project {
        automaton: format!(
            "digraph {{ p -> q [label=a, reset=\"{}\"] }}",
            clocks.join(",")
        ),
        ..Project::default()
    };
    let opened = Project::read(&project.write()).unwrap();
    assert_eq!(opened, project);
    assert_eq!(
        opened.parse_automaton().unwrap_err().kind(),
        ErrorKind::Limit
    );
}

#[test]
fn a_link_that_unpacks_past_the_limit_is_refused() {
    let mut encoder = ZlibEncoder::new(Vec::new(), Compression::fast());
    encoder
        .write_all(&vec![b' '; link::UNPACKED_BYTES + 1])
        .unwrap();
    let bomb = BASE64_URL_SAFE_NO_PAD.encode(encoder.finish().unwrap());
    let error = link::unpack(&format!("#project={bomb}"))
        .unwrap()
        .unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Limit);
}

fn content() -> impl Strategy<Value = Content> {
    prop_oneof![
        any::<String>().prop_map(Content::Text),
        any::<Vec<u8>>().prop_map(Content::Bytes),
        any::<(String, u64)>().prop_map(|(key, bytes)| Content::InBrowser { key, bytes }),
    ]
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 128,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn any_project_reads_back_from_its_link(
        [automaton, expression, requirements, name] in any::<[String; 4]>(),
        end in any::<Option<String>>(),
        content in content(),
    ) {
        let project = Project {
            automaton,
            expression,
            requirements,
            options: Options { end, ..Options::default() },
            word: Word { name, content, ..Word::default() },
            ..Project::default()
        };
        let text = link::unpack(&link::pack(&project.write()).unwrap()).unwrap().unwrap();
        prop_assert_eq!(Project::read(&text), Ok(project));
    }

    #[test]
    fn a_damaged_file_is_refused_or_reads_back(at in any::<prop::sample::Index>(), byte in 32..127_u8) {
        let mut bytes = fixture("format-2/orders.tickmatch.json").into_bytes();
        *at.get_mut(&mut bytes) = byte;
        if let Ok(project) = Project::read(&String::from_utf8_lossy(&bytes)) {
            prop_assert_eq!(Project::read(&project.write()), Ok(project));
        }
    }

    #[test]
    fn a_damaged_link_never_opens_as_other_work(at in any::<prop::sample::Index>(), byte in 32..127_u8) {
        let fragment = fixture("format-1/signal.link.txt").trim().to_owned();
        let (whole, mut changed) = (link::unpack(&fragment), fragment.clone().into_bytes());
        *at.get_mut(&mut changed) = byte;
        let cut = &fragment[..at.index(fragment.len())];
        prop_assert!(!matches!(link::unpack(cut), Some(Ok(_))));
        if let opened @ Some(Ok(_)) = link::unpack(&String::from_utf8_lossy(&changed)) {
            prop_assert_eq!(opened, whole);
        }
    }
}
