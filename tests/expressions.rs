//! Compiled expressions, against a direct evaluation of the expression.
#![cfg(not(target_arch = "wasm32"))]

mod support;

use fastrand::Rng;
use std::collections::BTreeSet;
use support::{UNIT, accepts, random_word};
use tickmatch::internals::error::ErrorKind;
use tickmatch::internals::model::{Automaton, Label, Machine, Time};
use tickmatch::internals::pattern::expression::{compile, quote_hints};
use tickmatch::internals::pattern::{dot, edge_label};

/// An interval as text, and the test for a duration in half units.
type Window = (&'static str, fn(i64) -> bool);

const WINDOWS: [Window; 13] = [
    ("(1,3)", |halves| 2 < halves && halves < 6),
    ("[1,2)", |halves| (2..4).contains(&halves)),
    ("(0,2]", |halves| 0 < halves && halves <= 4),
    ("[0, 1.5]", |halves| halves <= 3),
    ("(<2)", |halves| halves < 4),
    ("(<4)", |halves| halves < 8),
    ("(<=1)", |halves| halves <= 2),
    ("(=0)", |halves| halves == 0),
    ("(=1)", |halves| halves == 2),
    ("(>=2)", |halves| halves >= 4),
    ("(>.5)", |halves| halves > 1),
    ("[1,inf)", |halves| halves >= 2),
    ("[0,∞)", |_| true),
];

enum Tree {
    Leaf(&'static str),
    Then(Box<Tree>, Box<Tree>),
    Or(Box<Tree>, Box<Tree>),
    And(Box<Tree>, Box<Tree>),
    Star(Box<Tree>),
    Plus(Box<Tree>),
    Within(Box<Tree>, Window),
}

impl Tree {
    /// With `ends`, each of its words ends in `$`; without, none does.
    fn random(rng: &mut Rng, depth: usize, ends: bool) -> Tree {
        let choice = if depth == 0 { 0 } else { rng.u8(..12) };
        let window = WINDOWS[rng.usize(..WINDOWS.len())];
        let letter = ["a", "a", "b", "_", "_"][rng.usize(..5)];
        let mut child = |ends| Box::new(Tree::random(rng, depth - 1, ends));
        match choice {
            0 => Tree::Leaf(if ends { "$" } else { letter }),
            1 | 2 => Tree::Or(child(ends), child(ends)),
            3 => Tree::And(child(ends), child(ends)),
            4..=6 => Tree::Within(child(ends), window),
            7 | 8 if !ends => Tree::Star(child(false)),
            9 if !ends => Tree::Plus(child(false)),
            _ => Tree::Then(child(false), child(ends)),
        }
    }

    /// Its text, with only the parentheses that precedence needs.
    fn text(&self, context: u8) -> String {
        let (binding, text) = match self {
            Tree::Or(left, right) => (0, format!("{}|{}", left.text(0), right.text(0))),
            Tree::And(left, right) => (1, format!("{} & {}", left.text(1), right.text(1))),
            Tree::Then(left, right) => (2, left.text(2) + &right.text(2)),
            Tree::Star(body) => (3, body.text(3) + "*"),
            Tree::Plus(body) => (3, body.text(3) + "+"),
            Tree::Within(body, (text, _)) => (3, body.text(3) + "%" + text),
            Tree::Leaf(text) => (3, (*text).to_owned()),
        };
        if binding < context {
            format!("({text})")
        } else {
            text
        }
    }

    /// Every `to` such that it matches the letters after `word[from]`, up to `word[to]`.
    fn stops(&self, word: &[(&str, i64)], from: usize) -> BTreeSet<usize> {
        match self {
            Tree::Leaf(letter) => (word.get(from + 1).into_iter())
                .filter(|(name, _)| name == letter || (*letter == "_" && *name != "$"))
                .map(|_| from + 1)
                .collect(),
            Tree::Or(left, right) => &left.stops(word, from) | &right.stops(word, from),
            Tree::And(left, right) => &left.stops(word, from) & &right.stops(word, from),
            Tree::Then(left, right) => (left.stops(word, from).into_iter())
                .flat_map(|middle| right.stops(word, middle))
                .collect(),
            Tree::Within(body, (_, holds)) => (body.stops(word, from).into_iter())
                .filter(|&to| holds(word[to].1 - word[from].1))
                .collect(),
            Tree::Star(body) | Tree::Plus(body) => {
                let mut stops = body.stops(word, from);
                for middle in from + 1..word.len() {
                    if stops.contains(&middle) {
                        stops.extend(body.stops(word, middle));
                    }
                }
                stops.extend(matches!(self, Tree::Star(_)).then_some(from));
                stops
            }
        }
    }
}

fn random_tree(rng: &mut Rng) -> Tree {
    let (depth, ends) = (rng.usize(1..=5), rng.u8(..3) == 0);
    let tree = Tree::random(rng, depth, ends);
    match rng.u8(..8) {
        0 => Tree::Or(Box::new(tree), Box::new(Tree::random(rng, 2, !ends))),
        _ => tree,
    }
}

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
fn agrees_with_direct_evaluation() {
    let mut rng = Rng::with_seed(1);
    let (mut matched, mut missed) = (0, 0);
    for _ in 0..4000 {
        let tree = random_tree(&mut rng);
        let text = tree.text(0);
        let automaton = compile(&text).expect(&text);
        assert_well_formed(&automaton, &text);
        for _ in 0..40 {
            let word = random_word(&mut rng, 6, true);
            let start = rng.i64(0..4);
            let end = start + rng.i64(1..16);
            let [t, t_end] = [start, end].map(|halves| Time::from_ticks(halves * UNIT / 2));
            let mut letters = vec![("", start)];
            letters.extend(
                (word.segment(t, t_end))
                    .map(|index| (word.name(index), word.times()[index].ticks() * 2 / UNIT)),
            );
            letters.push(("$", end));
            // Stopping just before `$` counts, because a missing `$` is implied.
            let expected =
                (tree.stops(&letters, 0).last()).is_some_and(|to| to + 2 >= letters.len());
            let found = accepts(&automaton, &word, t, t_end);
            assert_eq!(found, expected, "{text} on {letters:?}");
            matched += usize::from(expected && letters.len() > 3);
            missed += usize::from(!expected);
        }
    }
    assert!(matched > 5000 && missed > 5000, "{matched}, {missed}");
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
        ("a&b", "0>1 $, x0 < 0"),
        ("a%(<1)%(>2)", "0>1 $, x0 < 0"),
    ] {
        assert_eq!(edges(text).join("; "), expected, "{text}");
    }
}

#[test]
fn survives_export() {
    let automaton = compile(r#"("door open" (_* b)%(1,2.5])+$ & _*$%(<1)"#).unwrap();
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
        ("a%(1s,2)", 4, "not a number"),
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
    assert_eq!(compile("a\n b?").unwrap_err().line(), Some(2));
}

#[test]
fn long_flat_expressions_compile() {
    for (text, states, clocks) in [
        ("a".repeat(9000), 9002, 0),
        ("a%(<1)".repeat(5000), 5002, 1),
        ("a|".repeat(20_000) + "b", 3, 0),
        ("a%(<1)&".repeat(2000) + "a", 3, 1),
        ("a*".repeat(100), 2, 0),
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
        "(_*_a*&".repeat(90) + "a" + &")*(a|_b)".repeat(90),
    ] {
        let error = compile(&text).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Limit, "{}", &text[..20]);
    }
}

#[test]
fn mutated_text_compiles_or_is_refused() {
    let mut rng = Rng::with_seed(2);
    let pieces: Vec<char> = "ab_$()*+&|%[],<>=.019e-∞é\"'\\ \n\0".chars().collect();
    let names = ["ab".to_owned(), "é1".to_owned()];
    for _ in 0..10_000 {
        let mut chars: Vec<char> = random_tree(&mut rng).text(0).chars().collect();
        for _ in 0..rng.usize(1..4) {
            let at = rng.usize(..=chars.len());
            let until = chars.len().min(at + rng.usize(..2));
            chars.splice(
                at..until,
                rng.bool().then(|| pieces[rng.usize(..pieces.len())]),
            );
        }
        let text: String = chars.into_iter().collect();
        assert!(quote_hints(&text, &names).len() <= names.len());
        match compile(&text) {
            Ok(automaton) => assert_well_formed(&automaton, &text),
            Err(error) => assert!(error.column().is_some(), "{text}"),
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
