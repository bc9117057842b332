//! The public Rust API, used as another crate would use it.
#![cfg(not(target_arch = "wasm32"))]

mod command;

use std::fs;
use tickmatch::{
    Abstraction, Algorithm, Ending, Error, ErrorKind, MatchOptions, OnlineMatcher, Pattern,
    ReadOptions, TableOptions, Time, Trace, Word, Zone,
};

const ALGORITHMS: [Algorithm; 4] = [
    Algorithm::Auto,
    Algorithm::Naive,
    Algorithm::Online,
    Algorithm::BoyerMoore,
];

fn time(text: &str) -> Time {
    text.parse().unwrap()
}

fn pattern_of(name: &str) -> Pattern {
    Pattern::from_dot(&fs::read_to_string(format!("tests/cases/{name}.dot")).unwrap()).unwrap()
}

fn word_of(case: &str) -> Word {
    let log = fs::read(format!("tests/cases/{case}.txt")).unwrap();
    Word::read(log, &ReadOptions::new()).unwrap()
}

fn zones(pattern: &Pattern, word: &Word, algorithm: Algorithm) -> Vec<Zone> {
    let options = MatchOptions::new().algorithm(algorithm);
    pattern.find(word, &options).unwrap().zones
}

fn pushed(pattern: &Pattern, word: &Word) -> Vec<Zone> {
    let (mut matcher, mut zones) = (pattern.online_from(word.start()).unwrap(), Vec::new());
    for (name, time) in word.events() {
        let closed = matcher.push(name, time).unwrap();
        assert!(
            closed
                .iter()
                .all(|zone| zone.end().upper().unwrap().time <= time)
        );
        zones.extend(closed);
    }
    zones.extend(matcher.finish().unwrap());
    zones.sort_unstable();
    zones
}

#[test]
fn every_case_gives_the_json_of_the_command_line() {
    let mut cases = 0;
    for entry in fs::read_dir("tests/cases").unwrap() {
        let file = entry.unwrap().file_name();
        let Some(case) = file.to_str().unwrap().strip_suffix(".zones") else {
            continue;
        };
        let name = case.split_once('.').unwrap().0;
        let (pattern, word) = (pattern_of(name), word_of(case));
        let flags = format!(
            "-f tests/cases/{name}.dot tests/cases/{case}.txt --algorithm naive --format json"
        );
        let expected = command::tickmatch(&flags, "").success().replace('\n', "");
        let json = |zones: &[Zone]| serde_json::to_string(zones).unwrap();

        for algorithm in ALGORITHMS {
            assert_eq!(
                json(&zones(&pattern, &word, algorithm)),
                expected,
                "{case} {algorithm:?}"
            );
        }
        let options = MatchOptions::new()
            .delta1(true)
            .abstraction(Abstraction::Regions);
        let rewritten = Pattern::from_dot(&pattern.to_dot()).unwrap();
        assert_eq!(
            json(&rewritten.find(&word, &options).unwrap().zones),
            expected,
            "{case}"
        );
        assert_eq!(json(&pushed(&pattern, &word)), expected, "{case}");
        cases += 1;
    }
    assert!(cases >= 20);
}

#[test]
fn the_cap_on_zones_is_exact() {
    let pattern = Pattern::from_expression("_* $").unwrap();
    let mut word = Word::new();
    for second in 1..=50 {
        word.push("a", time(&second.to_string())).unwrap();
    }
    let all = 51 * 52 / 2;
    for algorithm in ALGORITHMS {
        let find = |most| {
            pattern.find(
                &word,
                &MatchOptions::new().algorithm(algorithm).max_zones(most),
            )
        };
        for most in [all, usize::MAX] {
            assert_eq!(find(most).unwrap().zones.len(), all);
        }
        for most in [0, all - 1] {
            assert_eq!(find(most).unwrap_err().kind(), ErrorKind::Limit);
        }
    }
}

#[test]
fn a_quadratic_match_set_is_an_error_by_default() {
    let word = (1..=100_000)
        .map(|second| format!("a {second}\n"))
        .collect::<String>();
    let word = Word::read(word, &ReadOptions::new()).unwrap();
    let pattern = Pattern::from_expression("a+ $").unwrap();
    for algorithm in ALGORITHMS {
        let error = pattern
            .find(&word, &MatchOptions::new().algorithm(algorithm))
            .unwrap_err();
        assert!(error.message().contains("more than 1000000 zones"));
    }
}

#[test]
fn a_trace_adds_up_to_its_search() {
    let (pattern, word) = (pattern_of("case3"), word_of("case3.generated"));
    let mut work = Vec::new();
    for algorithm in [Algorithm::Naive, Algorithm::BoyerMoore] {
        let options = MatchOptions::new().algorithm(algorithm);
        let matches = pattern.find(&word, &options).unwrap();
        let trials: Vec<_> = pattern
            .trace(&word, &options)
            .unwrap()
            .map(Result::unwrap)
            .collect();
        assert_eq!(trials.len() as u64, matches.trials);
        let read: usize = trials.iter().map(|trial| trial.events_read).sum();
        assert_eq!(read as u64, matches.events_read);
        assert_eq!(
            trials.iter().map(|trial| trial.zones).sum::<usize>(),
            matches.zones.len()
        );
        assert!(
            trials
                .windows(2)
                .all(|pair| pair[0].first - pair[0].skip == pair[1].first)
        );
        assert!(trials.iter().any(|trial| trial.ending == Ending::Stuck));
        work.push(matches.trials);
    }
    assert!(work[1] < work[0]);
    let online = MatchOptions::new().algorithm(Algorithm::Online);
    assert_eq!(
        pattern.trace(&word, &online).unwrap_err().kind(),
        ErrorKind::Invalid
    );
}

#[test]
fn each_choice_of_table_is_kept_apart() {
    let pattern = pattern_of("case2");
    for abstraction in [Abstraction::Zones, Abstraction::Regions] {
        for (ties, min_events) in [(false, 3), (true, 2), (false, 3)] {
            let table =
                pattern.skip_table(&TableOptions::new().abstraction(abstraction).ties(ties));
            assert_eq!((table.min_events, table.exact), (Some(min_events), true));
        }
    }
    let skips = pattern_of("worked").skip_table(&TableOptions::new()).skips;
    assert_eq!(skips, [Some(1), Some(2), Some(2), Some(2), None]);
}

#[test]
fn an_explanation_follows_the_run() {
    let (pattern, word) = (pattern_of("worked"), word_of("worked.small"));
    let found = pattern.explain(&word, time("2.7"), time("3.7")).unwrap();
    assert_eq!(
        (found.matches, found.reason, found.events),
        (true, None, 5..7)
    );
    let run: Vec<_> = found
        .steps
        .iter()
        .map(|step| (step.event, step.to))
        .collect();
    assert_eq!(run, [(Some(5), 1), (Some(6), 3), (None, 4)]);
    assert_eq!(found.clocks, ["x0", "x1"]);
    assert_eq!(found.steps[2].clocks, [time("1"), time("0.6")]);
}

#[test]
fn reading_options_reach_the_reader() {
    let events = |log: &str, options: ReadOptions| {
        let word = pattern_of("case1").read_word(log, &options).unwrap();
        let events: Vec<String> = word
            .events()
            .map(|(name, time)| format!("{name} {time}"))
            .collect();
        format!("{}: {}", word.start(), events.join(", "))
    };
    let new = ReadOptions::new;
    assert_eq!(
        events("a 1\nc 2\nb 3", new().ignore_others(true).start("-1")),
        "-1: a 1, b 3"
    );
    assert_eq!(
        events("t,v\n1,0.2\n2,0.5", new().signal("v", "0.5")),
        "0: low 1, high 2"
    );
    let rules = new().rule("a", "opened").rule("b", "closed");
    assert_eq!(
        events("1.5 door opened\n2 door closed", rules),
        "0: a 1.5, b 2"
    );
    let dates = new()
        .time_column("day")
        .time_column("at")
        .time_format("%d/%m/%Y %H:%M");
    assert!(events("day,at,event\n02/01/1970,00:01,a", dates).ends_with(": a 86460"));

    let lost = Word::read("a 1", &new().ignore_others(true)).unwrap_err();
    assert!(lost.message().contains("needs a pattern"));
    let shouted = pattern_of("case1").read_word("A 1", &new()).unwrap();
    assert!(
        shouted
            .notes()
            .iter()
            .any(|note| note.contains("`A`") && note.contains("`a`"))
    );
}

#[test]
fn faults_in_a_text_have_a_place() {
    let error = Word::read("a 2\nb 1", &ReadOptions::new()).unwrap_err();
    assert_eq!(
        (error.kind(), error.line()),
        (ErrorKind::OutOfOrder, Some(2))
    );
    assert_eq!(
        Pattern::from_dot("digraph {\n  a -> ;\n}")
            .unwrap_err()
            .line(),
        Some(2)
    );
    let odd = Pattern::from_dot("digraph {\n a -> b [label=a, gaurd=\"x < 1\"] }").unwrap();
    assert_eq!(odd.warnings()[0].line, 2);
}

#[test]
fn a_refused_event_changes_nothing() {
    let pattern = pattern_of("case1");
    let (mut word, mut matcher) = (Word::new(), pattern.online());
    for (name, at, refusal) in [
        ("a", time("2"), None),
        ("c", time("1"), Some(ErrorKind::OutOfOrder)),
        ("", time("3"), Some(ErrorKind::Invalid)),
        ("c", Time::from_ticks(i64::MAX), Some(ErrorKind::Limit)),
        ("b", time("2"), None),
    ] {
        assert_eq!(word.push(name, at).err().map(|error| error.kind()), refusal);
        assert_eq!(
            matcher.push(name, at).err().map(|error| error.kind()),
            refusal
        );
    }
    let found = matcher.finish().unwrap();
    assert_eq!(
        found[0].to_string(),
        "t in [0, 2), t' in (2, inf), t' - t in (0, inf)"
    );
    assert_eq!(found, zones(&pattern, &word, Algorithm::Naive));
    assert_eq!(word.event(usize::MAX), None);
}

#[test]
fn an_online_matcher_takes_any_number_of_names() {
    let mut matcher = Pattern::from_expression("a $").unwrap().online();
    for id in 1..=1_000_001 {
        assert_eq!(
            matcher.push(&id.to_string(), Time::from_ticks(id)),
            Ok(Vec::new())
        );
    }
}

/// Overflow checks are on in tests, so a wrong sum panics.
#[test]
fn extreme_times_are_refused_or_matched_rightly() {
    let most = time("3600000000").ticks();
    let times = [
        i64::MIN,
        -most - 1,
        -most,
        2 - most,
        -1,
        0,
        1,
        most - 2,
        most,
        most + 1,
        i64::MAX,
    ]
    .map(Time::from_ticks);
    let patterns = [
        "_* $",
        "(a (a)%(<=1000000000) $)%(>=1000000000)",
        "a (a $)%(>1000000000)",
    ]
    .map(|text| Pattern::from_expression(text).unwrap());
    let pairs = || {
        times
            .into_iter()
            .flat_map(|one| times.map(|other| (one, other)))
    };
    for (pattern, start) in patterns
        .iter()
        .flat_map(|pattern| times.map(|start| (pattern, start)))
    {
        let allowed = (-most..=most).contains(&start.ticks());
        assert_eq!(Word::starting_at(start).is_ok(), allowed);
        assert_eq!(pattern.online_from(start).is_ok(), allowed);
        for (first, second) in pairs().filter(|_| allowed) {
            let mut word = Word::starting_at(start).unwrap();
            let mut matcher = pattern.online_from(start).unwrap();
            for at in [first, second] {
                assert_eq!(word.push("a", at).is_ok(), matcher.push("a", at).is_ok());
            }
            let found = pushed(pattern, &word);
            for algorithm in ALGORITHMS {
                assert_eq!(zones(pattern, &word, algorithm), found);
            }
            for (from, to) in pairs() {
                let inside = found.iter().any(|zone| zone.contains(from, to));
                if let Ok(explanation) = pattern.explain(&word, from, to) {
                    assert_eq!(explanation.matches, inside, "{word:?} {from} {to}");
                }
            }
        }
    }
}

#[test]
fn values_can_cross_threads() {
    fn shared<T: Send + Sync>() {}
    shared::<(Word, OnlineMatcher, Trace<'_>, Error)>();
    let (pattern, word) = (pattern_of("worked"), word_of("worked.small"));
    std::thread::scope(|scope| {
        for algorithm in ALGORITHMS {
            let (pattern, word) = (&pattern, &word);
            scope.spawn(move || assert_eq!(zones(pattern, word, algorithm).len(), 3));
        }
    });
}
