//! DOT and edge labels: what is read, what is refused and where, and round trips.
#![cfg(not(target_arch = "wasm32"))]

mod support;

use fastrand::Rng;
use tickmatch::internals::model::{Edge, Label, Point};
use tickmatch::internals::pattern::{dot, edge_label};

const NAMES: [&str; 10] = [
    "<img src=x>",
    "=1+1",
    "a\"b",
    "\\x{",
    "end\\",
    "node",
    "two words",
    "é→",
    "a,b/c",
    "1.5",
];

fn blank() -> Edge {
    Edge::new(0, 0, Label::Any)
}

#[test]
fn reads_files_as_people_write_them() {
    let source = "\u{feff}/* title */ digraph {\r\n rankdir=LR; node [shape=circle]\r\n # note\r\n \
        0 [init=1][match=0] 1 [match=true, pos=\"10.4,-20!\"]\r\n \
        0 -> 1 [label=\"log in\"][guard=\"{x0 <= 0.25 && wait == 1}\"][reset=\"{0, wait}\"] // why\r\n \
        subgraph s { edge [label=_] 1 -> 1 -> 0 [guard=\"1 < y <= 2\" reset=1] } }";
    let parsed = dot::parse(source).unwrap();
    assert_eq!(parsed.warnings, []);
    let labels: Vec<String> = parsed
        .automaton
        .edges
        .iter()
        .map(edge_label::write)
        .collect();
    let wild = "_, y > 1, y <= 2 / x1 := 0";
    assert_eq!(
        labels,
        [
            "\"log in\", x0 <= 0.25, wait == 1 / x0 := 0, wait := 0",
            wild,
            wild
        ]
    );
    assert_eq!(
        parsed.automaton.states[1].position,
        Some(Point { x: 10, y: 20 })
    );
}

#[test]
fn exceptions_and_units_are_read_and_written() {
    let source =
        r#"digraph { 0 -> 1 [label=_ except="b, 'door open', or" guard="1ms < x <= 2 min"] }"#;
    let parsed = dot::parse(source).unwrap();
    assert!(parsed.has_units && parsed.warnings.is_empty());
    let edge = &parsed.automaton.edges[0];
    let line = r#"_ except b or "door open" or "or", x > 0.001, x <= 120"#;
    assert_eq!(edge_label::write(edge), line);
    assert_eq!(edge_label::parse(line, edge).as_ref(), Ok(edge));
    let again = dot::parse(&dot::write(&parsed.automaton)).unwrap();
    assert_eq!(
        (again.automaton, again.has_units),
        (parsed.automaton, false)
    );
}

#[test]
fn a_long_value_is_read_once_for_a_long_list_of_states() {
    let (states, padding) = ("a,".repeat(200_000), " ".repeat(1 << 20));
    let text = format!("digraph {{ {states} b [init=\"{padding}1\"] }}");
    let states = dot::parse(&text).unwrap().automaton.states;
    assert!(states.len() == 2 && states.iter().all(|state| state.initial));
}

#[test]
fn errors_name_the_place_and_the_cause() {
    for (body, column, cause) in [
        ("0 -> 1", 1, "no label"),
        ("0 -> 1 [label=a guard=\"x ! 1\"]", 26, "expected `<`"),
        ("0 -> 1 [label=a guard=\"x < -1\"]", 28, "0 or more"),
        ("0 -> 1 [label=a guard=\"x < 0,5\"]", 28, "with a point"),
        ("0 -> 1 [label=a guard=\"x < 1m\"]", 29, "not a unit"),
        ("0 -> 1 [label=a guard=\"x < 1e10\"]", 28, "too large"),
        (
            "0 -> 1 [label=a guard=\"x < 0.0000000001\"]",
            28,
            "decimals",
        ),
        ("0 -> 1 [label=a guard=\"x - y < 1\"]", 26, "difference"),
        ("0 -> 1 [label=a guard=\"x < 1 || x > 2\"]", 30, "no `or`"),
        ("0 -> 1 [label=a reset=\"x := 2\"]", 28, "reset to 0"),
        ("0 [init=2]", 9, "0 or 1"),
        ("0 -- 1", 3, "`->`"),
        ("0 [label=\"a]", 10, "never closed"),
        ("0 [label=“a”]", 10, "straight"),
    ] {
        let error = dot::parse(&format!("digraph {{\n{body}\n}}")).unwrap_err();
        assert_eq!(
            (error.line(), error.column()),
            (Some(2), Some(column)),
            "{body}: {error}"
        );
        assert!(error.message().contains(cause), "{body}: {error}");
    }
    assert!(
        dot::parse(&format!("digraph {}", "{".repeat(100_000)))
            .unwrap_err()
            .message()
            .contains("nest")
    );
    assert!(
        edge_label::parse("a x < 1", &blank())
            .unwrap_err()
            .message()
            .contains("`,` and a guard")
    );
}

#[test]
fn likely_mistakes_get_a_warning() {
    for (body, advice) in [
        ("0 -> 1 [label=a gaurd=\"x < 1\"]", "did you mean `guard`?"),
        ("0 [accepting=1]", "did you mean `match`?"),
        (
            "0 -> 1 [label=a guard=\"x < 1\" guard=\"x > 0\"]",
            "given twice",
        ),
        ("0 -> 1 [label=\"a, x < 1\"]", "a guard goes in `guard`"),
    ] {
        let warnings = dot::parse(&format!("digraph {{\n{body} }}"))
            .unwrap()
            .warnings;
        assert!(
            warnings.len() == 1 && warnings[0].line == 2 && warnings[0].message.contains(advice),
            "{warnings:?}"
        );
    }
}

#[test]
fn what_is_written_reads_back_and_no_damage_panics() {
    for seed in 0..2000 {
        let rng = &mut Rng::with_seed(seed);
        let mut automaton = support::random_automaton(rng);
        automaton.states[0].name = NAMES[rng.usize(..NAMES.len())].to_owned();
        automaton.states[0].position = Some(Point {
            x: rng.i32(-500..500),
            y: rng.i32(-500..500),
        });
        if let Some(edge) = automaton.edges.first_mut() {
            (edge.label, edge.bend) = (
                Label::new(NAMES[rng.usize(..NAMES.len())]),
                Some(rng.i32(-90..90)),
            );
            let text = edge_label::write(edge);
            assert_eq!(
                edge_label::parse(
                    &text,
                    &Edge {
                        bend: edge.bend,
                        ..Edge::new(edge.from, edge.to, Label::Any)
                    }
                )
                .as_ref(),
                Ok(&*edge)
            );
            if let Ok(damaged) = edge_label::parse(&damage(&text, rng), &blank()) {
                assert_eq!(
                    edge_label::parse(&edge_label::write(&damaged), &blank()),
                    Ok(damaged)
                );
            }
        }
        let text = dot::write(&automaton);
        assert_eq!(dot::parse(&text).unwrap().automaton, automaton);
        match dot::parse(&damage(&text, rng)) {
            Ok(damaged) => assert_eq!(
                dot::parse(&dot::write(&damaged.automaton))
                    .unwrap()
                    .automaton,
                damaged.automaton
            ),
            Err(error) => assert!(error.line().is_some(), "{error}"),
        }
    }
}

fn damage(text: &str, rng: &mut Rng) -> String {
    let mut chars: Vec<char> = text.chars().collect();
    let pool: Vec<char> = "\"\\{}[]<>=,;/*-#\n\r 0.e$_xé".chars().collect();
    for _ in 0..rng.usize(1..4) {
        let at = rng.usize(..chars.len().max(1));
        chars.splice(
            at..(at + rng.usize(..3)).min(chars.len()),
            rng.choice(pool.iter().copied()),
        );
    }
    chars.into_iter().collect()
}
