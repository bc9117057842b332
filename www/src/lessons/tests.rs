//! The lessons against the engine. The first tests hold for every step. After them there is one test for
//! each lesson, which goes through its steps and checks what their sentences claim.

use super::exercises::{EXERCISES, Mark, grade, with_ends};
use super::findings::Fit;
use super::step::tenths;
use super::{Figure, Findings, Knob, LESSONS, Place, Setup, Step};
use std::collections::{BTreeSet, HashSet};
use tickmatch::internals::analysis::zones::{Clash, explain_skip};
use tickmatch::internals::analysis::{Abstraction, Budget, regions};
use tickmatch::internals::matching::paper::Problem;
use tickmatch::internals::model::{Automaton, Delays, Machine, Semantics, StateId, Time, Zone};
use tickmatch::internals::pattern::dot;
use tickmatch::internals::untimed::string_search;

fn steps() -> impl Iterator<Item = &'static Step> {
    LESSONS.iter().flat_map(|lesson| lesson.steps)
}

/// All the steps of a lesson, so that a new one cannot be left out of its test unnoticed.
fn lesson<const STEPS: usize>(name: &str) -> &'static [Step; STEPS] {
    let lesson = LESSONS.iter().find(|lesson| lesson.name == name).unwrap();
    lesson.steps.try_into().expect("the test names each step")
}

fn study(step: &Step, setup: Setup) -> Findings {
    Findings::of(setup, step.figures).unwrap()
}

/// The findings once some knobs have been turned.
fn turned(step: &Step, turns: &[(Knob, i64)]) -> Findings {
    let mut setup = step.setup();
    turns
        .iter()
        .for_each(|&(knob, notches)| setup.set(knob, notches));
    study(step, setup)
}

/// The findings once a task has been demonstrated.
fn solved(step: &Step, task: usize) -> Findings {
    study(
        step,
        step.demonstration(&step.tasks[task], &step.setup())
            .pop()
            .unwrap(),
    )
}

/// The findings for every pair of values of two knobs, in steps of `stride` notches.
fn sweep(step: &Step, [one, other]: [Knob; 2], stride: usize) -> impl Iterator<Item = Findings> {
    let setup = step.setup();
    let values = move || (0..=setup.span.ticks() / setup.grain.ticks()).step_by(stride);
    let pairs = values().flat_map(move |first| values().map(move |second| (first, second)));
    pairs
        .map(move |(first, second)| turned(step, &[(other, second), (one, first), (other, second)]))
}

fn machine(step: &Step) -> Machine {
    Machine::new(&step.setup().automaton).unwrap()
}

/// What rules out each shift of a state, up to its skip value.
fn clashes(automaton: &Automaton, state: usize) -> Vec<Option<Clash>> {
    let machine = Machine::new(automaton).unwrap();
    let reason = explain_skip(
        &machine,
        Delays::Positive,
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

/// Each trial's first event, counted from 1, its last state and its skip.
fn trials(found: &Findings) -> Vec<(usize, usize, usize)> {
    (found.trace.trials.iter())
        .map(|trial| (trial.first + 1, trial.state, trial.skip))
        .collect()
}

fn bounds(zone: &Zone) -> String {
    format!("{} × {}", zone.start(), zone.end())
}

fn parse(text: &str) -> Automaton {
    dot::parse(text).unwrap().automaton
}

#[test]
fn no_task_is_done_at_the_start_and_show_me_does_it_from_anywhere() {
    let mut random = fastrand::Rng::with_seed(1);
    for step in steps() {
        let first = turned(step, &[]);
        let events = (0..first.setup.events.len()).map(Knob::Event);
        let knobs: Vec<Knob> = events
            .chain([Knob::Start, Knob::End, Knob::Clock(0), Knob::Clock(1)])
            .collect();
        assert!(
            !step.tasks.is_empty() && !step.conclusion.is_empty(),
            "{}",
            step.title
        );
        for task in step.tasks {
            assert!(!(task.is_done)(&first), "{}", task.text);
            for disorder in [0, 3, 12] {
                let mut setup = step.setup();
                (0..disorder)
                    .for_each(|_| setup.set(*random.choice(&knobs).unwrap(), random.i64(0..100)));
                let frames = step.demonstration(task, &setup);
                let found: Vec<Findings> =
                    frames.into_iter().map(|frame| study(step, frame)).collect();
                let done: Vec<bool> = found.iter().map(task.is_done).collect();
                assert_eq!(done.last(), Some(&true), "{}", task.text);
            }
        }
    }
}

#[test]
fn every_value_of_a_slider_can_be_shown_and_judged() {
    for (step, control) in steps().filter_map(|step| Some((step, step.control.as_ref()?))) {
        let range = (control.range)(&turned(step, &[]));
        assert!(
            range.contains(&step.setup().get(control.knob)),
            "{}",
            step.title
        );
        let all: Vec<Findings> = range
            .map(|value| turned(step, &[(control.knob, value)]))
            .collect();
        assert_eq!(
            all.iter()
                .map(control.show)
                .collect::<BTreeSet<String>>()
                .len(),
            all.len()
        );
        assert!(
            step.tasks.iter().all(|task| all.iter().any(task.is_done)),
            "{}",
            step.title
        );
    }
}

#[test]
fn all_algorithms_and_both_skip_tables_agree_on_every_lesson() {
    for step in steps() {
        let (machine, word) = (machine(step), step.setup().word().unwrap());
        let problem = Problem {
            machine: &machine,
            word: &word,
            semantics: Semantics::default(),
        };
        let [by_zones, by_regions] = [Abstraction::Zones, Abstraction::Regions]
            .map(|by| by.skip_table(&machine, Delays::Positive));
        assert_eq!(by_zones.skips, by_regions.skips, "{}", step.title);
        let shown = Findings::of(
            step.setup(),
            &[Figure::Plane {
                dot: false,
                zones: true,
            }],
        )
        .unwrap()
        .zones;
        for zones in [
            problem.naive(),
            problem.online(),
            problem.boyer_moore(&by_zones),
        ] {
            assert_eq!(zones, shown, "{}", step.title);
        }
    }
}

#[test]
fn a_timeline_is_possible_just_when_its_events_hit_their_bars() {
    let has_timelines = |step: &&Step| {
        step.figures
            .iter()
            .any(|figure| matches!(figure, Figure::Timelines(_)))
    };
    for step in steps().filter(has_timelines) {
        let last = step.setup().events.len() - 1;
        let other = if last > 1 {
            Knob::Event(last - 1)
        } else {
            Knob::Start
        };
        for found in sweep(step, [Knob::Event(last), other], 5) {
            for lane in &found.lanes {
                let hits = lane
                    .windows
                    .iter()
                    .all(|window| window.times.contains(found.setup.time(window.event)));
                assert_eq!(lane.fits, hits, "{}: {:?}", step.title, found.setup.events);
            }
        }
    }
}

#[test]
fn every_place_has_a_link_of_its_own() {
    for place in Place::course().chain([Place::Contents]) {
        assert_eq!(Place::of_fragment(&place.fragment()), Some(place));
        assert!(
            place
                .next()
                .is_none_or(|next| next.previous() == Some(place))
        );
    }
    assert_eq!(
        Place::of_fragment("#learn/timing/2"),
        Some(Place::Step { lesson: 7, step: 1 })
    );
    assert_eq!(
        Place::of_fragment("#learn/timing/99"),
        Some(Place::Step { lesson: 7, step: 0 })
    );
    assert_eq!(Place::of_fragment("#learn/nothing"), Some(Place::Contents));
    assert_eq!(Place::of_fragment("#learning"), None);
}

#[test]
fn claims_about_words() {
    let [times, segments, matches] = lesson("words");
    assert!(
        solved(times, 0)
            .setup
            .events
            .iter()
            .map(|event| &event.0)
            .eq(["a", "b", "c"])
    );
    // Only the events strictly between t and t′ count.
    assert_eq!(
        turned(segments, &[(Knob::End, 45), (Knob::Start, 22)]).segment(),
        [("c".to_owned(), tenths(30))]
    );
    for found in sweep(matches, [Knob::Start, Knob::End], 5) {
        assert_eq!(
            found.matches(),
            found
                .segment()
                .iter()
                .map(|event| &event.0)
                .eq(["a", "b", "c"])
        );
    }
    assert!(
        (30..45).all(|start| turned(matches, &[(Knob::End, 70), (Knob::Start, start)]).matches())
    );
}

#[test]
fn claims_about_the_plane() {
    let [points, zones, gaps] = lesson("plane");
    assert!(
        sweep(points, [Knob::Start, Knob::End], 10)
            .all(|found| found.setup.start < found.setup.end)
    );
    for found in sweep(zones, [Knob::Start, Knob::End], 5) {
        let is_coloured = found
            .zones
            .iter()
            .any(|zone| zone.contains(found.setup.start, found.setup.end));
        assert_eq!(found.matches(), is_coloured);
    }
    let shapes = |found: Findings| found.zones.iter().map(bounds).collect::<Vec<_>>();
    assert_eq!(
        shapes(turned(gaps, &[])),
        ["[0, 1.5) × (3, 4.5]", "[3, 4.5) × (6.5, 7.5]"]
    );
    assert_eq!(
        shapes(solved(gaps, 0)),
        ["[0, 1.5) × (3, 5.1]", "[3, 5.1) × (6.5, 7.5]"]
    );
}

#[test]
fn claims_about_clocks() {
    let [one, two, cut] = lesson("clocks");
    let first = turned(one, &[]);
    assert!(
        first
            .explanation
            .unwrap()
            .failure
            .unwrap()
            .message
            .contains("needs x < 1, but x is 2")
    );
    assert_eq!(
        (
            &first.gauges[0].zeros[..],
            first.gauges[0].readings[0].value
        ),
        (&[Time::ZERO, tenths(15)][..], tenths(20))
    );
    for found in sweep(one, [Knob::Event(0), Knob::Event(1)], 5) {
        assert_eq!(found.matches(), found.setup.delay(1) < tenths(10));
    }
    assert!((0..=70).all(|time| !turned(two, &[(Knob::Event(2), time)]).matches()));
    for found in sweep(two, [Knob::Event(1), Knob::Event(2)], 4).filter(Findings::matches) {
        assert!(found.setup.delay(1) > tenths(10));
        assert!(
            found
                .gauges
                .iter()
                .flat_map(|gauge| &gauge.readings)
                .all(|reading| reading.allowed.contains(reading.value))
        );
    }
    let longest = |found: Findings| {
        found
            .zones
            .iter()
            .map(|zone| zone.duration().upper().unwrap().time)
            .collect::<Vec<_>>()
    };
    assert_eq!(longest(turned(cut, &[])), [tenths(50), tenths(70)]);
    assert_eq!(longest(solved(cut, 0)), [tenths(42); 2]);
    assert_eq!(longest(solved(cut, 1)), [tenths(30)]);
}

#[test]
fn claims_about_the_naive_algorithm() {
    let [one, narrowed, all, online] = lesson("naive");
    let found_by = |first: i64| turned(one, &[(Knob::Position, first)]).trial.unwrap().zones;
    let everything = Findings::of(
        one.setup(),
        &[Figure::Plane {
            dot: false,
            zones: true,
        }],
    )
    .unwrap()
    .zones;
    assert_eq!((1..=8).flat_map(found_by).collect::<Vec<_>>(), everything);
    assert_eq!(
        turned(narrowed, &[]).trial.unwrap().starts.to_string(),
        "(3, 4)"
    );
    for found in sweep(narrowed, [Knob::Event(0), Knob::Event(1)], 6) {
        let trial = found.trial.unwrap();
        assert!(trial.matches() && trial.starts.upper() == trial.gap.upper());
    }
    let finished = solved(all, 0);
    assert!(
        trials(&finished)
            .iter()
            .map(|trial| trial.0)
            .eq((1..=8).rev())
    );
    assert_eq!(finished.trace.matches(), 1);
    let after = |events: i64| turned(online, &[(Knob::Position, events)]).trace;
    assert_eq!(
        [after(4).matches(), after(5).matches(), after(3).alive()],
        [0, 1, 2]
    );
    let matched = after(5).trials.remove(1);
    assert_eq!((matched.first + 1, matched.stop()), (2, 4));
    assert_eq!(
        matched.zones[0].end().upper().unwrap().time,
        online.setup().time(4)
    );
}

#[test]
fn claims_about_strings() {
    let [letter, suffix, whole] = lesson("strings");
    let search = turned(whole, &[]).string_search.unwrap();
    let known = |found: &Findings| {
        found
            .slide
            .known
            .iter()
            .flatten()
            .cloned()
            .collect::<String>()
    };
    let (first, second) = (solved(letter, 0), solved(suffix, 0));
    assert_eq!([known(&first), known(&second)], ["S", "IMPLE"]);
    assert_eq!([first.setup.position, second.setup.position], [7, 6]);
    assert_eq!(
        [
            search.alignments[0].mismatch.as_ref().unwrap().delta1,
            search.alignments[2].delta2
        ],
        [7, 6]
    );
    assert_eq!(second.slide.fits(6)[0], Fit::Agrees);
    assert!(!(suffix.tasks[0].is_done)(&turned(
        suffix,
        &[(Knob::Position, 7)]
    )));
    // This text has a match at a shift of 6, and the table is the same for it.
    let other = string_search("EXAMPLE", "SSIMPLEXAMPLE").unwrap();
    assert_eq!(
        (other.matches, other.delta2),
        (vec![(7, 13)], search.delta2)
    );
    for attempt in &search.alignments {
        assert_eq!(
            attempt.shift,
            attempt.delta2.max(
                attempt
                    .mismatch
                    .as_ref()
                    .map_or(0, |mismatch| mismatch.delta1)
            )
        );
    }
    let no_gain = solved(whole, 0).string_search.unwrap();
    assert_eq!(no_gain.comparisons, no_gain.brute_force_comparisons);
}

#[test]
fn claims_about_regular_patterns() {
    let [states, limit] = lesson("patterns");
    let search = solved(states, 0).pattern_search.unwrap();
    assert_eq!(
        (
            search.visits.len(),
            states.setup().text.len(),
            &search.matches[..]
        ),
        (3, 7, &[(4, 7)][..])
    );
    let sorted = |words: &[String]| words.iter().cloned().collect::<BTreeSet<String>>();
    assert!(
        sorted(&search.states[3].endings.listed)
            .iter()
            .eq(["ba", "dc"])
    );
    assert!(
        sorted(&search.endings.listed)
            .iter()
            .eq(["cba", "cdc", "dba", "ddc"])
    );
    let agrees = |shift: usize| {
        let mut pairs = (search.endings.listed.iter()).flat_map(|ending| {
            search.states[3]
                .endings
                .listed
                .iter()
                .map(move |read| (ending, read))
        });
        pairs.any(|(ending, read)| read.ends_with(&ending[..3 - shift]))
    };
    assert_eq!([agrees(1), agrees(2)], [false, true]);
    assert_eq!(search.states[3].delta2, 2);
    for search in [search, solved(limit, 0).pattern_search.unwrap()] {
        assert!(
            search
                .states
                .iter()
                .all(|state| state.delta2 <= search.shortest)
        );
        for visit in &search.visits {
            assert_eq!(
                visit
                    .states
                    .iter()
                    .map(|&state| search.states[state].delta2)
                    .max(),
                Some(visit.shift)
            );
        }
    }
}

#[test]
fn claims_about_labels() {
    let [direction, slide, values, search] = lesson("labels");
    let slid = turned(direction, &[]).slide;
    assert!(slid.known.iter().flatten().eq(["a"]));
    assert!(
        [1, 2]
            .iter()
            .all(|&later| slid.fits(later) == [Fit::Unknown; 3])
    );
    assert!(slid.clashes(-1) && slid.clashes(-2));

    let found = solved(slide, 0);
    assert_eq!((found.trial.unwrap().state, found.setup.position), (2, -3));
    assert_eq!(
        found.slide.fits(-1),
        [Fit::Unknown, Fit::Clashes, Fit::Clashes]
    );
    assert_eq!(
        clashes(&found.setup.automaton, 2),
        [Some(Clash::Label(0)), Some(Clash::Label(0)), None]
    );

    for (label, skip) in [2, 3, 3].into_iter().enumerate() {
        let found = turned(values, &[(Knob::Label(2), label as i64)]);
        assert_eq!(
            [found.skip_value(0), found.skip_value(2)],
            [Some(1), Some(skip)]
        );
        assert!(found.trial.unwrap().state == 2 && found.slide.is_at_first_fit());
    }
    assert_eq!(
        solved(values, 0).slide.fits(-2),
        [Fit::Unknown, Fit::Unknown, Fit::Agrees]
    );

    let found = solved(search, 0);
    assert_eq!(
        trials(&found),
        [(10, 2, 3), (7, 0, 1), (6, 1, 3), (3, 0, 1), (2, 3, 3)]
    );
    assert!(
        trials(&found)
            .iter()
            .all(|&(_, state, skip)| found.skip_value(state) == Some(skip))
    );
    assert_eq!(
        (
            found.trace.naive_length,
            found.trace.matches(),
            found.trace.lost.len()
        ),
        (12, 1, 0)
    );
}

#[test]
fn claims_about_timing() {
    let [rhythm, clash, further, numbers, search] = lesson("timing");
    for found in sweep(rhythm, [Knob::Event(1), Knob::Event(2)], 5)
        .filter(|found| found.segment().len() == 3)
    {
        assert_eq!(
            found.matches(),
            found.setup.delay(1) < tenths(10) && found.setup.delay(2) > tenths(20)
        );
    }
    assert!(
        sweep(clash, [Knob::Event(1), Knob::Event(2)], 3)
            .all(|found| !found.lanes.iter().all(|lane| lane.fits))
    );
    assert_eq!(
        clashes(&clash.setup().automaton, 2),
        [Some(Clash::Timing(1)), None]
    );
    // The word that the student makes has a match at its first event, and a trial that reaches s2.
    let made = Findings::of(
        Setup {
            trial: None,
            position: 9,
            ..solved(further, 0).setup
        },
        &[Figure::Naive],
    )
    .unwrap();
    assert!(made.trace.trials[3].matches() && trials(&made)[1] == (3, 2, 1));
    for bound in 5..=30 {
        assert_eq!(
            turned(numbers, &[(Knob::Constant(1), bound)]).skip_value(2),
            Some(if bound > 20 { 1 } else { 2 })
        );
    }
    let found = solved(search, 0);
    assert_eq!(
        trials(&found),
        [(8, 2, 2), (6, 2, 2), (4, 2, 2), (2, 1, 1), (1, 3, 2)]
    );
    assert_eq!((found.trace.matches(), found.trace.lost.len()), (1, 0));
    let untimed = Abstraction::Zones.skip_table(&machine(search).untimed(), Delays::Positive);
    assert!(untimed.rows(&machine(search)).iter().all(|row| row.1 == 1));
}

#[test]
fn claims_about_regions() {
    let [alike, diagonals, product, zone] = lesson("regions");
    let mut drawn = HashSet::new();
    for found in sweep(alike, [Knob::Clock(0), Knob::Clock(1)], 1) {
        let ([x, y], region) = (found.setup.clocks, found.clock_values.set.unwrap());
        assert!(region.contains(x, y) && found.clock_values.ceilings == [2, 1]);
        let answers = (
            [0, 10, 20].map(|bound| x.cmp(&tenths(bound))),
            [0, 10].map(|bound| y.cmp(&tenths(bound))),
        );
        drawn.insert((region, answers));
        if let Some(leader) = found.clock_values.leader() {
            let fractions = [x, y].map(|clock| clock.ticks() % Time::TICKS_PER_UNIT);
            assert!(fractions[leader] > fractions[1 - leader]);
        }
    }
    // This automaton has the same constants, and reaches all clock values.
    let free = parse(
        r#"digraph { s [init=1]; s -> s [label=a]; s -> s [label=b, reset=x]; s -> s [label=c, reset=y]; s -> s [label=d, guard="x < 2 && y < 1"] }"#,
    );
    let engine =
        regions::describe(&Machine::new(&free).unwrap(), &free, &mut Budget::default()).unwrap();
    let distinct: HashSet<Zone> = drawn.iter().map(|(region, _)| *region).collect();
    assert_eq!([drawn.len(), distinct.len(), engine.size], [28; 3]);
    assert_eq!(turned(diagonals, &[]).clock_values.leader(), Some(0));

    let [_, _, _, numbers, _] = lesson("timing");
    for bound in 1..=3 {
        let values = turned(product, &[(Knob::Constant(1), bound)]).clock_values;
        let on_diagonal =
            (0..40).any(|time| values.set.unwrap().contains(tenths(time), tenths(time)));
        let skip = turned(numbers, &[(Knob::Constant(1), 10 * bound)]).skip_value(2);
        assert_eq!(
            [values.is_reached, on_diagonal, skip == Some(1)],
            [bound == 3; 3]
        );
    }

    for bound in 2..=8 {
        let found = turned(zone, &[(Knob::Constant(1), bound)]);
        let set = found.clock_values.set.unwrap();
        let setup = Setup {
            span: tenths(90),
            ..found.setup
        };
        let points = (0..27).flat_map(|x| {
            (0..27).map(move |y| {
                [x, y].map(|thirds| {
                    Time::from_ticks(
                        thirds / 3 * Time::TICKS_PER_UNIT + thirds % 3 * tenths(3).ticks(),
                    )
                })
            })
        });
        let region = |clocks| {
            Findings::of(
                Setup {
                    clocks,
                    ..setup.clone()
                },
                &[Figure::Region { future: false }],
            )
            .unwrap()
            .clock_values
            .set
        };
        let covered: HashSet<_> = points
            .filter(|&[x, y]| set.contains(x, y))
            .map(region)
            .collect();
        assert_eq!(
            [covered.len(), found.clock_values.regions],
            [4 * bound as usize - 3; 2]
        );
    }
    assert_eq!(Abstraction::default(), Abstraction::Zones);
}

#[test]
fn claims_about_the_first_gap() {
    let [pinned, free, lost, real] = lesson("first-gap");
    let both = |found: Findings| found.lanes.iter().all(|lane| lane.fits);
    for time in 0..=50 {
        let found = turned(pinned, &[(Knob::Event(1), time)]);
        assert!(found.setup.start == found.setup.time(0) && !both(found));
    }
    assert_eq!(free.setup().delay(1), tenths(30));
    assert!(both(solved(free, 0)));
    assert_eq!(clashes(&free.setup().automaton, 1), [None]);

    let (right, wrong) = (turned(lost, &[]), solved(lost, 0));
    assert_eq!(trials(&right), [(3, 0, 1), (2, 1, 1), (1, 2, 1)]);
    assert!(right.trace.trials[2].matches() && right.trace.lost.is_empty());
    assert_eq!(trials(&wrong), [(3, 0, 1), (2, 1, 2)]);
    assert_eq!(
        (
            wrong.trace.matches(),
            wrong.trace.lost.len(),
            wrong.trace.lost[0].first
        ),
        (0, 1, 0)
    );

    assert!(both(turned(real, &[])));
    for bound in 5..=30 {
        assert_eq!(
            turned(real, &[(Knob::Constant(0), bound)]).skip_value(1),
            Some(if bound >= 20 { 2 } else { 1 })
        );
    }
    assert_eq!(
        clashes(&solved(real, 0).setup.automaton, 1),
        [Some(Clash::Timing(0)), None]
    );
}

/// For each exercise: a right answer that is not drawn as the solution is, and a typical mistake.
const ANSWERS: [[&str; 2]; 8] = [
    [
        r#"s0 -> p [label=a, reset=t]; p -> end [label=b, guard="t < 2"]"#,
        // The clock is never reset.
        r#"s0 -> p [label=a]; p -> end [label=b, guard="t < 2"]"#,
    ],
    [
        r#"s0 -> p [label=a, reset="t, u"]; p -> end [label=b, guard="u <= 3 && t >= 1"]"#,
        // The bounds are strict.
        r#"s0 -> p [label=a, reset=t]; p -> end [label=b, guard="t > 1 && t < 3"]"#,
    ],
    [
        r#"s0 -> p [label=a, reset=t]; p -> end [label="$", guard="t > 5"]; p -> dead [label=a]"#,
        // The silence is measured from t.
        r#"s0 -> p [label=a]; p -> end [label="$", guard="t > 5"]"#,
    ],
    [
        r#"s0 -> p [label=a, reset=t]; p -> end [label=b, guard="t < 1"]; p -> end [label=c, guard="t > 3"]"#,
        // The second way is missing.
        r#"s0 -> p [label=a, reset=t]; p -> end [label=b, guard="t < 1"]"#,
    ],
    [
        r#"s0 -> end [label=a, reset=t]; end -> end [label=a, guard="t <= 2", reset=t]"#,
        // The loop does not reset the clock.
        r#"s0 -> end [label=a, reset=t]; end -> end [label=a, guard="t <= 2"]"#,
    ],
    [
        r#"s0 -> p [label=a, reset=t]; p -> p [label=b, guard="t < 4"]; p -> end [label=c, guard="t < 4"]"#,
        // The loop does reset the clock.
        r#"s0 -> p [label=a, reset=t]; p -> p [label=b, reset=t]; p -> end [label=c, guard="t < 4"]"#,
    ],
    [
        r#"s0 -> p [label=a, reset=u]; p -> q [label=b, reset=t]; q -> r [label=c, guard="u < 3"]; r -> end [label=d, guard="t > 2"]"#,
        // One clock has to serve both delays.
        r#"s0 -> p [label=a, reset=t]; p -> q [label=b, reset=t]; q -> r [label=c, guard="t < 3"]; r -> end [label=d, guard="t > 2"]"#,
    ],
    [
        r#"s0 -> p [label=a, reset="t, u"]; p -> p [label=b, guard="t < 2", reset=t]; p -> end [label=c, guard="t < 2 && u >= 3"]"#,
        // The last delay is not bounded.
        r#"s0 -> p [label=a, reset="t, u"]; p -> p [label=b, guard="t < 2", reset=t]; p -> end [label=c, guard="u >= 3"]"#,
    ],
];

#[test]
fn each_exercise_accepts_right_answers_and_refutes_a_typical_mistake() {
    for (shipped, [right, wrong]) in EXERCISES.iter().zip(ANSWERS) {
        let solution = shipped.exercise().checked_solution().unwrap();
        for answer in [&solution, &parse(&with_ends(right))] {
            assert_eq!(
                grade(answer, &solution),
                Ok(Mark::Correct),
                "{}",
                shipped.name
            );
        }
        for answer in [parse(&with_ends(wrong)), Automaton::default()] {
            let Ok(Mark::Wrong {
                counterexample,
                should_match,
            }) = grade(&answer, &solution)
            else {
                panic!("{} was not refuted", shipped.name);
            };
            let matches = |automaton| {
                Findings::of_interval(automaton, &counterexample)
                    .unwrap()
                    .matches()
            };
            assert_eq!(
                [matches(&solution), matches(&answer)],
                [should_match, !should_match],
                "{}",
                shipped.name
            );
            assert!(counterexample.end < counterexample.span);
        }
    }
}

#[test]
fn an_answer_that_is_not_proved_right_is_not_called_correct() {
    // Some two events are exactly 1 apart. No finite number of clocks can follow all the guesses at once.
    let guessing = r#"s0 -> s0 [label=a]; s0 -> p [label=a, reset=x]; p -> p [label=a]; p -> end [label=a, guard="x == 1"]; end -> end [label=a]"#;
    let padded =
        format!(r#"{guessing}; s0 -> q [label=a, reset=y]; q -> end [label=a, guard="y == 1"]"#);
    let mark = grade(&parse(&with_ends(&padded)), &parse(&with_ends(guessing)));
    assert!(matches!(mark, Ok(Mark::Unrefuted(2..))), "{mark:?}");
}
