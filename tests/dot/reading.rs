//! What is read, what gets a warning, and what is refused and where.

use super::{blank, meaning, read};
use tickmatch::ErrorKind;
use tickmatch::internals::model::Point;
use tickmatch::internals::pattern::{dot, edge_label};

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
        (
            "0 -> 1 [label=a guard=\"1 < x < 2 min\"]",
            24,
            "needs one too",
        ),
        ("0 -> 1 [label=_ except=\"a b\"]", 27, "expected `,`"),
        ("0 -> 1 [label=_ except=\"a, $\"]", 28, "not the name"),
        ("0 -> 1 [label=\"\"]", 1, "no label"),
        ("0 [label=\"a\" + b]", 16, "after `+`"),
        ("{0} -- 1", 5, "`->`"),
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
}

#[test]
fn edge_labels_are_read_as_people_type_them() {
    for (text, expected) in [
        ("a, x := 0", "a / x := 0"),
        ("a x := 0", "a / x := 0"),
        ("a x:=0 y:=0 / x", "a / x := 0, y := 0"),
        ("c x<=3", "c, x <= 3"),
        ("a, x<3 and y>1", "a, x < 3, y > 1"),
        ("a 1<x<2 AND y=0; y:=0", "a, x > 1, x < 2, y == 0 / y := 0"),
        ("a; x < 2 min", "a, x < 120"),
        ("a [x<1] x:=0", "a, x < 1 / x := 0"),
        // The edge's own event stays.
        ("x<3 and y>1", "_, x < 3, y > 1"),
        ("x:=0", "_ / x := 0"),
        ("a|b", "a; b"),
        ("a or b | a x<1", "a, x < 1; b, x < 1"),
        ("_ except a|b", "_ except a or b"),
        (r#""a|b""#, r#""a|b""#),
        ("a;", "a;"),
        ("and, and < 1 / or", "and, and < 1 / or := 0"),
    ] {
        let edges = edge_label::parse_edges(text, &blank()).expect(text);
        let written: Vec<String> = edges.iter().map(edge_label::write).collect();
        assert_eq!(written.join("; "), expected, "{text}");
    }
}

#[test]
fn errors_in_an_edge_label_name_the_place_and_the_cause() {
    for (text, column, cause) in [
        ("door open", 6, "goes in quotes"),
        ("a, b", 2, "with `|`"),
        ("a||b", 3, "an event name"),
        ("a x<1 or x>2", 7, "no `or`"),
        ("a x := 1", 7, "reset to 0"),
        ("a [x<1", 7, "`]`"),
        ("a x<1 and", 10, "a clock"),
        ("a except b", 3, "only `_`"),
        ("_ except", 9, "the name of an event"),
        ("_ except a, b, x < 1", 11, "with `or`"),
        ("a, x < 5 parsecs", 10, "another comparison"),
    ] {
        let error = edge_label::parse(text, &blank()).unwrap_err();
        assert_eq!(error.column(), Some(column), "{text}: {error}");
        assert!(error.message().contains(cause), "{text}: {error}");
    }
}

#[test]
fn a_short_text_cannot_ask_for_too_much() {
    let states: String = (0..1000).map(|number| format!("s{number} ")).collect();
    let guard = "x < 1,".repeat(10_000);
    for body in [
        "{".repeat(100_000),
        format!("{{{states}}} -> {{{states}}} [label=a]"),
        format!("edge [label=a guard=\"{guard} x < 1\"] a -> {{{states}}}"),
        format!(
            "subgraph s {{{}}} {}",
            "a ".repeat(10_000),
            "subgraph s {} -> {}".repeat(2000)
        ),
    ] {
        let error = dot::parse(&format!("digraph {{ {body} }}")).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Limit, "{error}");
    }
}

#[test]
fn reads_what_graphviz_reads() {
    for (body, expected) in [
        (
            r#"subgraph s { edge [guard="x < 1"] } subgraph s { 0 -> 1 [label=a] }"#,
            "0>1 a, x < 1",
        ),
        (
            r#"subgraph s { edge [guard="x < 1"] } { subgraph s { 0 -> 1 [label=a] } }"#,
            "0>1 a",
        ),
        (r#"node [match=1] 0 [match="" init="" pos=""] 1"#, "match 1"),
        (
            r#"edge [guard="x<1" reset=x bend=4 except=b] 0 -> 1 [label=_ guard="" reset="" bend="" except=""]"#,
            "0>1 _",
        ),
        ("q′ -> q’ [label=α]", "q′>q’ α"),
        (
            r#""s" + "0" -> 1 [label="log" + " in"]"#,
            r#"s0>1 "log in""#,
        ),
        ("{0 1} -> 2, 3 [label=a]", "0>2 a; 0>3 a; 1>2 a; 1>3 a"),
        (
            r#"0:n -> 1:p:s [label="C:\\new" edgeURL=x key=0 _draw_="c"]"#,
            r"0>1 C:\new",
        ),
    ] {
        assert_eq!(
            meaning(&read(&format!("digraph {{ {body} }}"))).join("; "),
            expected
        );
    }
}

#[test]
fn reads_pictures_as_tre2ta_writes_them() {
    let source = r#"digraph timed_automaton {
        init_0 -> q0; // The start.
        q0 [label="q0", shape=circle]; q1 [label="q1", shape=doublecircle]; init_0 [label="", shape=point];
        q0 -> q0 [label="a\nreset: x0, x1"];
        q0 -> q1 [label="b\nguard: x0 >= 1 && x0 < 3\nreset: x1"];
    }"#;
    let mut automaton = read(source);
    let expected = [
        "init q0",
        "match q1",
        "q0>q0 a / x0 := 0, x1 := 0",
        "q0>q1 b, x0 >= 1, x0 < 3 / x1 := 0",
    ];
    assert_eq!(
        (meaning(&automaton), automaton.states.len()),
        (expected.map(String::from).to_vec(), 2)
    );

    automaton.states[1].name = "done".to_owned();
    let rewritten = dot::rewrite(source, &automaton);
    assert!(
        read(&rewritten) == automaton && rewritten.contains("The start."),
        "{rewritten}"
    );

    let error = dot::parse(&source.replace("x0 < 3", "x0 - x1 < 3")).unwrap_err();
    assert!(
        error.line() == Some(5) && error.message().contains("difference"),
        "{error}"
    );
    // Without the arrow from a point, shapes and captions mean nothing.
    let plain = dot::parse(&source.replace("init_0 -> q0;", "")).unwrap();
    assert!(
        plain.warnings.len() == 2 && plain.automaton.states.iter().all(|state| !state.accepting)
    );
}

#[test]
fn strict_is_mentioned_only_where_it_would_matter() {
    read("strict digraph { 0 -> 1 -> 0 [label=a] }");
    let parsed = dot::parse("strict digraph { 0 -> 1 [label=a] 0 -> 1 [label=b] }").unwrap();
    assert_eq!(
        (parsed.automaton.edges.len(), parsed.warnings.len()),
        (2, 1)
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
        ("0 -> 1 [label=\"a / x := 0\"]", "resets in `reset`"),
        ("0 -> 1 [label=\"_ except a\"]", "exceptions in `except`"),
        ("0 -> 1 [label=a except=b]", "unless the label is `_`"),
        ("edge [label=<<b>a</b>>] 0 -> 1; 1 -> 2", "HTML is not read"),
        ("0 -> 1 [label=\"a\\nx < 1\"]", "several lines"),
        ("0 -> 1 [label=\"a\\l\" + \"b\"]", "several lines"),
        ("0 -> 1 [label=\"a\nb\"]", "several lines"),
        ("0 → 1 [label=a]", "an edge is written `->`"),
        ("door-open -> 1 [label=a]", "a hyphen"),
        ("{0 1} [match=1]", "after a subgraph"),
        ("graph [init=1]", "outside the `[…]`"),
        ("edge [label=a key=k] 0 -> 1; 0 -> 1", "would merge"),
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
