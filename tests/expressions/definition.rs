//! Random expressions, compiled and run, against a direct evaluation of their definition.
//!
//! Any delay may be 0, the first and the last included, as it may be when ties are ordered.

use super::assert_well_formed;
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::{RngSeed, TestRunner};
use std::cell::Cell;
use std::collections::{BTreeMap, BTreeSet};
use tickmatch::ErrorKind;
use tickmatch::internals::model::{Automaton, Label, Time};
use tickmatch::internals::pattern::expression::{compile, parse, quote_hints};

/// An interval as text, and the test for a duration in half units.
type Window = (&'static str, fn(i64) -> bool);

const WINDOWS: &[Window] = &[
    ("(1,3)", |halves| 2 < halves && halves < 6),
    ("[1,2)", |halves| (2..4).contains(&halves)),
    ("(0,2]", |halves| 0 < halves && halves <= 4),
    ("[0, 1500 ms]", |halves| halves <= 3),
    ("(<2)", |halves| halves < 4),
    ("<4", |halves| halves < 8),
    ("(<=1)", |halves| halves <= 2),
    ("(=0)", |halves| halves == 0),
    ("(>0)", |halves| halves > 0),
    ("((=1))", |halves| halves == 2),
    (">=2", |halves| halves >= 4),
    ("(>.5)", |halves| halves > 1),
    ("[1,inf)", |halves| halves >= 2),
    ("[0,∞)", |_| true),
];

/// An atom as text, and the letters that it reads. No expression names `z`.
type Atom = (&'static str, &'static str);

const ATOMS: &[Atom] = &[
    ("a", "a"),
    ("a", "a"),
    ("b", "b"),
    ("_", "abcz"),
    ("_", "abcz"),
    ("[a c]", "ac"),
    ("[^b]", "acz"),
    ("[^'c', b]", "az"),
    ("[^a]", "bcz"),
];

/// A repeat as text, with its least and its greatest count. No word has 99 letters.
type Counts = (&'static str, usize, usize);

const COUNTS: &[Counts] = &[
    ("*", 0, 99),
    ("*", 0, 99),
    ("+", 1, 99),
    ("?", 0, 1),
    ("{0}", 0, 0),
    ("{2}", 2, 2),
    ("{1,3}", 1, 3),
    ("{,2}", 0, 2),
    ("{2,}", 2, 99),
];

/// Letters with their times in half units. The first stands for the start, and the last is `$`.
type Letters = Vec<(char, i64)>;

#[derive(Clone, Debug)]
enum Tree {
    Leaf(Atom),
    Then(Box<Tree>, Box<Tree>),
    Or(Box<Tree>, Box<Tree>),
    And(Box<Tree>, Box<Tree>),
    Repeat(Box<Tree>, Counts),
    Within(Box<Tree>, Window),
}

/// The operators whose words end in `$` if those of `inner` do. `before` has no `$`.
fn joined(before: BoxedStrategy<Tree>, inner: BoxedStrategy<Tree>) -> impl Strategy<Value = Tree> {
    let [before, inner] = [before, inner].map(|tree| tree.prop_map(Box::new));
    prop_oneof![
        3 => (before, inner.clone()).prop_map(|(left, right)| Tree::Then(left, right)),
        2 => (inner.clone(), inner.clone()).prop_map(|(left, right)| Tree::Or(left, right)),
        1 => (inner.clone(), inner.clone()).prop_map(|(left, right)| Tree::And(left, right)),
        3 => (inner, select(WINDOWS)).prop_map(|(body, window)| Tree::Within(body, window)),
    ]
}

fn tree() -> impl Strategy<Value = Tree> {
    let open = select(ATOMS)
        .prop_map(Tree::Leaf)
        .prop_recursive(4, 32, 2, |inner| {
            let repeat = (inner.clone(), select(COUNTS))
                .prop_map(|(body, counts)| Tree::Repeat(Box::new(body), counts));
            prop_oneof![2 => joined(inner.clone(), inner), 1 => repeat]
        });
    let open = open.boxed();
    let before = open.clone();
    let ended = Just(Tree::Leaf(("$", "$")))
        .prop_recursive(3, 16, 2, move |inner| joined(before.clone(), inner));
    let ended = ended.boxed();
    prop_oneof![
        6 => open.clone(),
        3 => ended.clone(),
        1 => (open, ended.clone()).prop_map(|(left, right)| Tree::Or(Box::new(left), Box::new(right))),
        1 => ended.prop_map(|body| Tree::Repeat(Box::new(body), ("?", 0, 1))),
    ]
}

fn letters() -> impl Strategy<Value = Letters> {
    let delay = || select(&[0, 0, 1, 2, 2, 3, 4][..]);
    (
        vec(
            (select(&['a', 'a', 'a', 'b', 'b', 'c', 'z'][..]), delay()),
            0..6,
        ),
        delay(),
    )
        .prop_map(|(events, last)| {
            let mut time = 0;
            let all = [('^', 0)].into_iter().chain(events).chain([('$', last)]);
            all.map(|(letter, delay)| {
                time += delay;
                (letter, time)
            })
            .collect()
        })
}

impl Tree {
    /// Its text, with only the parentheses that precedence needs.
    fn text(&self, context: u8) -> String {
        let (binding, text) = match self {
            Tree::Or(left, right) => (0, format!("{}|{}", left.text(0), right.text(0))),
            Tree::And(left, right) => (1, format!("{} & {}", left.text(1), right.text(1))),
            Tree::Then(left, right) => (2, left.text(2) + &right.text(2)),
            // `?` cannot directly follow another repeat.
            Tree::Repeat(body, ("?", ..)) => (3, body.text(4) + "?"),
            Tree::Repeat(body, (text, ..)) => (3, body.text(3) + text),
            Tree::Within(body, (text, _)) => (3, body.text(3) + "%" + text),
            Tree::Leaf((text, _)) => (4, (*text).to_owned()),
        };
        if binding < context {
            format!("({text})")
        } else {
            text
        }
    }

    /// Every `to` such that it matches the letters after `word[from]`, up to `word[to]`.
    fn stops(&self, word: &Letters, from: usize) -> BTreeSet<usize> {
        match self {
            Tree::Leaf((_, reads)) => (word.get(from + 1).into_iter())
                .filter(|&&(letter, _)| reads.contains(letter))
                .map(|_| from + 1)
                .collect(),
            Tree::Or(left, right) => &left.stops(word, from) | &right.stops(word, from),
            Tree::And(left, right) => &left.stops(word, from) & &right.stops(word, from),
            Tree::Then(left, right) => right.stops_from(word, &left.stops(word, from)),
            Tree::Within(body, (_, holds)) => (body.stops(word, from).into_iter())
                .filter(|&to| holds(word[to].1 - word[from].1))
                .collect(),
            Tree::Repeat(body, (_, least, most)) => {
                let (mut reached, mut stops) = (BTreeSet::from([from]), BTreeSet::new());
                for count in 0..=*most.min(&(least + word.len() - from)) {
                    if count > 0 {
                        reached = body.stops_from(word, &reached);
                    }
                    stops.extend(reached.iter().filter(|_| count >= *least));
                }
                stops
            }
        }
    }

    fn stops_from(&self, word: &Letters, starts: &BTreeSet<usize>) -> BTreeSet<usize> {
        starts
            .iter()
            .flat_map(|&from| self.stops(word, from))
            .collect()
    }
}

/// Whether some run reads all the letters and ends in an accepting state.
fn accepts(automaton: &Automaton, word: &Letters) -> bool {
    // A state, and when each clock was last reset.
    let mut runs = BTreeSet::from([(0, BTreeMap::<&str, i64>::new())]);
    for &(letter, now) in &word[1..] {
        let mut next = BTreeSet::new();
        for (state, resets) in &runs {
            for edge in automaton.edges.iter().filter(|edge| edge.from == *state) {
                let reads = match letter {
                    '$' => edge.label == Label::End,
                    _ => edge.label.reads(&letter.to_string()),
                };
                let holds = edge.guard.iter().all(|constraint| {
                    let halves = now - resets.get(constraint.clock.as_str()).unwrap_or(&0);
                    constraint
                        .values()
                        .contains(Time::from_ticks(halves * Time::TICKS_PER_UNIT / 2))
                });
                if reads && holds {
                    let mut resets = resets.clone();
                    resets.extend(edge.resets.iter().map(|clock| (clock.as_str(), now)));
                    next.insert((edge.to, resets));
                }
            }
        }
        runs = next;
    }
    runs.iter()
        .any(|&(state, _)| automaton.states[state].accepting)
}

fn config(cases: u32) -> ProptestConfig {
    ProptestConfig {
        cases,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    }
}

#[test]
fn the_automaton_accepts_what_the_expression_describes() {
    let [long_matches, instant_matches, misses] = [(); 3].map(|()| Cell::new(0));
    let count =
        |counter: &Cell<usize>, happened: bool| counter.set(counter.get() + usize::from(happened));
    let outcome =
        TestRunner::new(config(2000)).run(&(tree(), vec(letters(), 30)), |(tree, words)| {
            let text = tree.text(0);
            let automaton = match compile(&text) {
                Err(error) if error.kind() == ErrorKind::Limit => {
                    return Err(TestCaseError::reject("too large"));
                }
                compiled => compiled?,
            };
            assert_well_formed(&automaton, &text);
            for word in words {
                // Stopping just before `$` counts, because a missing `$` is implied.
                let expected = (tree.stops(&word, 0).last()).is_some_and(|to| to + 2 >= word.len());
                prop_assert_eq!(
                    accepts(&automaton, &word),
                    expected,
                    "{} on {:?}",
                    text,
                    word
                );
                count(&long_matches, expected && word.len() > 3);
                count(
                    &instant_matches,
                    expected && word.len() > 2 && word[word.len() - 1].1 == 0,
                );
                count(&misses, !expected);
            }
            Ok(())
        });
    outcome.unwrap();
    let counts = [long_matches, instant_matches, misses].map(Cell::into_inner);
    assert!(
        counts[0] > 1500 && counts[1] > 100 && counts[2] > 5000,
        "{counts:?}"
    );
}

proptest! {
    #![proptest_config(config(3000))]

    #[test]
    fn damaged_text_compiles_or_is_refused_at_a_place(
        tree in tree(),
        damage in vec((any::<Index>(), 0..2_usize, "[ab_$()*+?{}^&|%\\[\\],<>=.019es∞é\"'\\\\ \n\0-]?"), 1..4),
    ) {
        let mut chars: Vec<char> = tree.text(0).chars().collect();
        for (place, cut, added) in damage {
            let at = place.index(chars.len() + 1);
            chars.splice(at..chars.len().min(at + cut), added.chars());
        }
        let text: String = chars.into_iter().collect();
        let names = ["ab".to_owned(), "é1".to_owned()];
        prop_assert!(quote_hints(&text, &names).len() <= names.len());
        match parse(&text) {
            Ok(parsed) => assert_well_formed(&parsed.automaton, &text),
            Err(error) => prop_assert!(error.column().is_some(), "{}", text),
        }
    }
}
