//! What is written reads back, and damaged text is either refused at a place or survives a round trip.

use super::{automaton, blank, config, edge};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::{Index, select};
use tickmatch::internals::model::{Edge, Label};
use tickmatch::internals::pattern::{dot, edge_label};

/// A place, how many characters are cut there, and what is put in.
type Damage = Vec<(Index, usize, char)>;

fn damage() -> impl Strategy<Value = Damage> {
    let pool: Vec<char> = "\"'\\{}[]<>=,;/*-+#\n\r 0.es$_xé".chars().collect();
    vec((any::<Index>(), 0..3_usize, select(pool)), 1..4)
}

fn damaged(text: &str, damage: Damage) -> String {
    let mut chars: Vec<char> = text.chars().collect();
    for (place, cut, added) in damage {
        let at = place.index(chars.len());
        chars.splice(at..chars.len().min(at + cut), [added]);
    }
    chars.into_iter().collect()
}

proptest! {
    #![proptest_config(config(1000))]

    #[test]
    fn an_automaton_reads_back(automaton in automaton(), damage in damage()) {
        let text = dot::write(&automaton);
        prop_assert_eq!(dot::parse(&text)?.automaton, automaton);
        match dot::parse(&damaged(&text, damage)) {
            Ok(read) => prop_assert_eq!(dot::parse(&dot::write(&read.automaton))?.automaton, read.automaton),
            Err(error) => prop_assert!(error.line().is_some(), "{}", error),
        }
    }

    #[test]
    fn an_edge_label_reads_back(edge in edge(3), damage in damage()) {
        let text = edge_label::write(&edge);
        let bare = Edge { bend: edge.bend, ..Edge::new(edge.from, edge.to, Label::Any) };
        prop_assert_eq!(edge_label::parse(&text, &bare)?, edge);
        match edge_label::parse(&damaged(&text, damage), &blank()) {
            Ok(read) => prop_assert_eq!(edge_label::parse(&edge_label::write(&read), &blank())?, read),
            Err(error) => prop_assert!(error.column().is_some(), "{}", error),
        }
    }
}
