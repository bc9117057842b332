//! Round trips through Graphviz, which must be installed. It resolves defaults and subgraphs by
//! itself, so it is also the judge of what they mean.

use super::{automaton, config, meaning, read};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;
use std::io::Write;
use std::process::{Command, Stdio};
use tickmatch::internals::pattern::dot;

fn run(program: &str, argument: &str, source: &str) -> String {
    let mut child = Command::new(program)
        .arg(argument)
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .expect("Graphviz is on PATH");
    child
        .stdin
        .take()
        .unwrap()
        .write_all(source.as_bytes())
        .unwrap();
    let output = child.wait_with_output().unwrap();
    assert!(
        output.status.success(),
        "{}\n{source}",
        String::from_utf8_lossy(&output.stderr)
    );
    String::from_utf8(output.stdout).unwrap()
}

#[track_caller]
fn assert_survives(source: &str, formats: &[&str]) {
    let expected = meaning(&read(source));
    for format in formats {
        let written = run("dot", format, source);
        assert_eq!(meaning(&read(&written)), expected, "{source}\n{written}");
    }
}

#[test]
fn the_examples_survive_every_dot_format() {
    let files = std::fs::read_dir("examples")
        .unwrap()
        .map(|entry| entry.unwrap().path());
    let automata: Vec<_> = files
        .filter(|path| path.extension() == Some("dot".as_ref()))
        .collect();
    assert!(automata.len() >= 5);
    for path in automata {
        assert_survives(
            &std::fs::read_to_string(path).unwrap(),
            &["-Tcanon", "-Tdot", "-Txdot"],
        );
    }
}

#[test]
fn what_graphviz_folds_and_empties_survives() {
    let long = "a long name ".repeat(20);
    let source = format!(
        r#"digraph {{ early -> q′ [label="{long}"]; node [match=1]; edge [guard="x < 2 min", reset=x, bend=9]
           q′ -> late [label=_ except="'{long}', b"] subgraph cluster_a {{ label=A; node [init=1] inner }} }}"#
    );
    assert_survives(&source, &["-Tcanon", "-Tdot"]);
}

/// Statements that set defaults, open subgraphs again and join them.
fn statements() -> impl Strategy<Value = String> {
    #[rustfmt::skip]
    let simple = select(&[
        "a", "b [init=1]", "c, d [match=1]", "e [match=\"\"]", "a -> b", "c -> d -> e [label=q]",
        "a, e -> f [guard=\"\"]", "f -> \"g\" + \"h\" [reset=y]", "node [match=1]", "node [match=0]",
        "node [init=1]", "edge [guard=\"x < 1\"]", "edge [guard=\"x > 2\"]", "edge [label=r reset=x]",
    ][..]);
    let statement = simple
        .prop_map(String::from)
        .prop_recursive(3, 24, 4, |inner| {
            let opening = select(&["", "subgraph", "subgraph s", "subgraph s", "subgraph t"][..]);
            (opening, vec(inner, 0..4), 0..5).prop_map(|(opening, body, form)| {
                let subgraph = format!("{opening} {{ {} }}", body.join("; "));
                match form {
                    0 => format!("{subgraph} -> a"),
                    1 => format!("b -> {subgraph} [label=z]"),
                    _ => subgraph,
                }
            })
        });
    vec(statement, 1..8)
        .prop_map(|body| format!("digraph {{ edge [label=p]; {} }}", body.join(";\n")))
}

/// A program for Graphviz's `gvpr` that prints every state and edge with all of its attributes.
const FLATTEN: &str = r#"
    BEG_G { printf("digraph {\n"); }
    N { printf("%s [init=\"%s\" match=\"%s\"]\n", $.name, $.init, aget($, "match")); }
    E { printf("%s -> %s [label=\"%s\" guard=\"%s\" reset=\"%s\"]\n", $.tail.name, $.head.name, $.label, $.guard, $.reset); }
    END_G { printf("}\n"); }"#;

proptest! {
    #![proptest_config(config(60))]

    #[test]
    fn what_is_written_survives(automaton in automaton()) {
        assert_survives(&dot::write(&automaton), &["-Tcanon", "-Tdot"]);
    }

    #[test]
    fn defaults_and_subgraphs_mean_what_they_do_in_graphviz(source in statements()) {
        prop_assert_eq!(meaning(&read(&source)), meaning(&read(&run("gvpr", FLATTEN, &source))));
    }
}
