//! Expressions: what they compile to, what is refused and where, and what gets a warning.
#![cfg(not(target_arch = "wasm32"))]

mod definition;

use std::collections::BTreeSet;
use tickmatch::internals::error::ErrorKind;
use tickmatch::internals::model::{Automaton, Label, Machine};
use tickmatch::internals::pattern::expression::{compile, parse, quote_hints};
use tickmatch::internals::pattern::{dot, edge_label};

fn edges(text: &str) -> Vec<String> {
    let automaton = compile(text).unwrap();
    (automaton.edges.iter())
        .map(|edge| format!("{}>{} {}", edge.from, edge.to, edge_label::write(edge)))
        .collect()
}

fn assert_well_formed(automaton: &Automaton, text: &str) {
    Machine::new(automaton).expect(text);
    let last = automaton.states.len() - 1;
    for edge in &automaton.edges {
        assert_eq!(edge.label == Label::End, edge.to == last, "{text}");
    }
    let sources: BTreeSet<usize> = automaton.edges.iter().map(|edge| edge.from).collect();
    assert!(sources.into_iter().eq(0..last), "{text}");
    for (index, clock) in automaton.clocks().into_iter().enumerate() {
        assert_eq!(clock, format!("x{index}"), "{text}");
    }
}

#[test]
fn gives_the_automaton_that_a_person_would_draw() {
    for (text, expected) in [
        ("ab", "0>1 a; 1>2 b; 2>3 $"),
        ("(a|b)*", "0>0 a; 0>0 b; 0>1 $"),
        ("((a*)+)**", "0>0 a; 0>1 $"),
        ("a+b+", "0>1 a; 1>1 a; 1>2 b; 2>2 b; 2>3 $"),
        ("ab*c", "0>1 a; 1>1 b; 1>2 c; 2>3 $"),
        ("ab|ac|ab", "0>1 a; 1>2 b; 1>2 c; 2>3 $"),
        ("ab|c", "0>1 a; 0>2 c; 1>2 b; 2>3 $"),
        ("a|_|b%(<1)", "0>1 _; 1>2 $"),
        ("a_&_b", "0>1 a; 1>2 b; 2>3 $"),
        ("(a%(<1))*", "0>0 a, x0 < 1 / x0 := 0; 0>1 $"),
        (
            "a%(>1) b%(=0.25) $",
            "0>1 a, x0 > 1 / x0 := 0; 1>2 b, x0 >= 0.25, x0 <= 0.25; 2>3 $",
        ),
        ("(a%(<1)b)%(<2)", "0>1 a, x0 < 1; 1>2 b, x0 < 2; 2>3 $"),
        ("a%(1,3)&a%(2,4)", "0>1 a, x0 > 2, x0 < 3; 1>2 $"),
        ("a%[0,inf)", "0>1 a; 1>2 $"),
        (
            r#" 'e1' "a\"\b" é"#,
            r#"0>1 e1; 1>2 "a\"\\b"; 2>3 é; 3>4 $"#,
        ),
        ("ab?c", "0>1 a; 1>2 b; 1>3 c; 2>3 c; 3>4 $"),
        (
            "[ab]{1,2}c%(<1)",
            "0>1 a / x0 := 0; 0>1 b / x0 := 0; 1>2 a / x0 := 0; 1>2 b / x0 := 0; 1>3 c, x0 < 1; 2>3 c, x0 < 1; 3>4 $",
        ),
        ("a{3}", "0>1 a; 1>2 a; 2>3 a; 3>4 $"),
        ("a{1,3}", "0>1 a; 1>2 a; 1>4 $; 2>3 a; 2>4 $; 3>4 $"),
        ("a{2,}", "0>1 a; 1>2 a; 2>2 a; 2>3 $"),
        ("a{0}", "0>1 $"),
        ("[a 'e1']", "0>1 a; 0>1 e1; 1>2 $"),
        ("a[^ab]*b", "0>1 a; 1>2 b; 1>1 _ except a or b; 2>3 $"),
        ("[^a]&[^b]", "0>1 _ except a or b; 1>2 $"),
        ("[ab]&[^b]", "0>1 a; 1>2 $"),
        ("a%[500ms, 2 min)", "0>1 a, x0 >= 0.5, x0 < 120; 1>2 $"),
        ("a%(0, 1 hour]", "0>1 a, x0 > 0, x0 <= 3600; 1>2 $"),
        ("a%<1e", "0>1 a, x0 < 1; 1>2 e; 2>3 $"),
        ("a%((1,2])", "0>1 a, x0 > 1, x0 <= 2; 1>2 $"),
        ("(a$)%(=0)", "0>1 a; 1>2 $, x0 <= 0"),
        ("a&b", "0>1 $, x0 < 0"),
        ("a%(<1)%(>2)", "0>1 $, x0 < 0"),
    ] {
        assert_eq!(edges(text).join("; "), expected, "{text}");
    }
}

#[test]
fn survives_export() {
    let automaton = compile(r#"("door open" ([^a]* b)%(1,2.5])+$ & _*$%(<1)"#).unwrap();
    let read_back = dot::parse(&dot::write(&automaton)).unwrap();
    assert_eq!(read_back.automaton, automaton);
}

#[test]
fn errors_point_at_the_character() {
    for (text, column, cause) in [
        ("", 1, "found nothing"),
        ("a|", 3, "found nothing"),
        ("a()", 3, "found `)`"),
        ("*a", 1, "found `*`"),
        ("%(1,2)", 1, "found `%`"),
        ("é(ab", 2, "never closed"),
        ("ab)c", 3, "closes nothing"),
        ("a\"b", 2, "never closed"),
        ("a''", 2, "empty"),
        ("'$'", 1, "operator"),
        ("e1", 2, "in quotes"),
        ("a.b", 2, "`_`"),
        ("a%", 3, "an interval"),
        ("a%(1)", 5, "upper bound"),
        ("a%(1,2", 7, "`)` or `]`"),
        ("a%(<0,5)", 6, "`)`"),
        ("a%(-1,2)", 4, "0 or more"),
        ("a%(inf,2)", 4, "0 or more"),
        ("a%(1s,2)", 7, "needs one too"),
        ("a%[1,2 min]", 4, "needs one too"),
        ("a%(<1m)", 6, "not a unit"),
        ("a%(<0.5ns)", 5, "nanosecond"),
        ("a%<500ms", 7, "`%(<500 ms)` for a unit"),
        ("a%((1,2)", 9, "`)`"),
        ("?a", 1, "found `?`"),
        ("a+?", 3, "lazy"),
        ("a ? b", 3, "straight after"),
        ("a{}", 3, "a count"),
        ("a{,}", 4, "a count"),
        ("a{1.5}", 4, "whole number"),
        ("a{3,2}", 2, "smaller count"),
        ("a{1001}", 3, "at most 1000"),
        ("a{99999999999999999999999}", 3, "at most 1000"),
        ("(a$){2}", 5, "cannot repeat"),
        ("(a$)?b", 6, "follow `$`"),
        ("[^]", 1, "empty"),
        ("a[bc", 2, "never closed"),
        ("[a-c]", 3, "no ranges"),
        ("[a$]", 3, "only events"),
        ("a[1,2]", 3, "follows `%`"),
        ("!a", 1, "`[^a]`"),
        ("a%(<2e9)", 5, "at most"),
        ("a%(<1e-10)", 5, "decimals"),
        ("a% (2,1)", 4, "no duration"),
        ("a%[1,1)", 3, "no duration"),
        ("a%(<0)", 3, "no duration"),
        ("a$b", 3, "follow `$`"),
        ("(a|$)b*", 6, "follow `$`"),
        ("(a$)*", 5, "cannot repeat"),
        ("a$&a", 3, "both sides"),
        ("(a|$)&(a|$)", 6, "both sides"),
    ] {
        let error = compile(text).unwrap_err();
        assert_eq!(error.column(), Some(column), "{text}: {error}");
        assert!(error.message().contains(cause), "{text}: {error}");
    }
    assert_eq!(compile("a\n b!").unwrap_err().line(), Some(2));
}

#[test]
fn long_flat_expressions_compile() {
    for (text, states, clocks) in [
        ("a".repeat(9000), 9002, 0),
        ("a%(<1)".repeat(5000), 5002, 1),
        ("a|".repeat(20_000) + "b", 3, 0),
        ("a%(<1)&".repeat(2000) + "a", 3, 1),
        ("a*".repeat(100), 2, 0),
        ("a".to_owned() + &"{1}".repeat(15_000), 3, 0),
        ("(a%(<1)){0,1000}".to_owned(), 1002, 1),
        ("(a?){1000}".to_owned(), 1002, 0),
        ("(".repeat(100) + "a" + &")".repeat(100), 3, 0),
    ] {
        let automaton = compile(&text).unwrap();
        let size = (automaton.states.len(), automaton.clocks().len());
        assert_eq!(size, (states, clocks), "{}", &text[..20]);
    }
}

#[test]
fn refuses_what_is_too_large() {
    let all_letters: Vec<String> = ('a'..='z').map(|c| format!("_*{c}_*")).collect();
    for text in [
        "a".repeat(20_000),
        " ".repeat(60_000),
        "(".repeat(40_000),
        "a*b*".repeat(10_000),
        "a".to_owned() + &"%(<1)".repeat(65),
        format!("'{}'", "n".repeat(300)),
        all_letters.join("&"),
        "((a{1000}){1000}){1000}".to_owned(),
        "(a{1000}){11}".to_owned(),
        "(a{1000}){90}{0}".repeat(3000),
        format!("[^{}]{{1000}}", String::from_iter('一'..='凿')),
        "(_*_a*&".repeat(90) + "a" + &")*(a|_b)".repeat(90),
    ] {
        let error = compile(&text).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Limit, "{}", &text[..20]);
    }
}

#[test]
fn says_whether_a_bound_had_a_unit() {
    let has_units = |text| parse(text).unwrap().has_units;
    assert!(has_units("a b%(<1 s)") && !has_units("a b%(<1) s"));
}

#[test]
fn warns_where_monaa_would_group_otherwise() {
    for (text, expected) in [
        (
            "AB|C",
            &[(
                3,
                "all of `AB` on its left, where MONAA would take only `B`",
            )][..],
        ),
        ("a (b c+ & d)", &[(9, "only `c+`")]),
        ("a&b|c", &[(4, "all of `a&b`")]),
        (
            "ab&c(d)%(<1)|e",
            &[(3, "only `b`"), (13, "only `(d)%(<1)`")],
        ),
        ("a%<1d", &[(5, "`%(<1 d)`")]),
        ("(AB)|C", &[]),
        ("a|b&cd", &[]),
        ("a%(<1)|b*|cd$", &[]),
        ("A%<1D", &[]),
        // MONAA refuses these.
        ("'a' b|c", &[]),
        ("[ab]c|d", &[]),
        ("a_|c", &[]),
        ("ab%(<1s)|c", &[]),
    ] {
        let warnings = parse(text).unwrap().warnings;
        assert_eq!(warnings.len(), expected.len(), "{text}: {warnings:?}");
        for (warning, (column, part)) in warnings.iter().zip(expected) {
            assert!(
                warning.column == *column && warning.message.contains(part),
                "{text}: {warning:?}"
            );
        }
    }
}

#[test]
fn suggests_quotes_for_names_of_the_log() {
    let names = ["a", "login", "log", "ok", "log_ok", "e1", "404", "inf"].map(String::from);
    for (text, expected) in [
        ("a login+ a login", &["login"][..]),
        ("(e1|404)%(1,inf)", &["e1", "404"]),
        ("log_ok", &["log_ok"]),
        ("[^login] a{404} a%<404 ok", &["login", "ok"]),
        ("login_*ok", &["login", "ok"]),
        ("login_ok", &["login", "ok"]),
        ("\"login\" 'ok' a l o g", &[]),
    ] {
        let hints = quote_hints(text, &names);
        assert_eq!(hints.len(), expected.len(), "{text}: {hints:?}");
        for (hint, name) in hints.iter().zip(expected) {
            assert!(hint.ends_with(&format!("write `\"{name}\"`")), "{hint}");
        }
    }
}
