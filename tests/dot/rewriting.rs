//! Writing an edited automaton over the user's own text.

use super::{automaton, config, read};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::Index;
use tickmatch::internals::model::Point;
use tickmatch::internals::pattern::dot;

const SOURCE: &str = r#"// A late reply.
digraph Reply {
  rankdir=LR
  idle [init=1, color=red]; // Nothing is asked yet.

  /* The question. */
  idle -> waiting [label=ping, reset=x];
  # The answer.
  waiting -> done [label=pong, guard="x > 500 ms", style=bold] // Too late.
  done [match=1]
  // The end.
} // Really.
"#;

#[test]
fn an_unchanged_automaton_keeps_its_text() {
    assert_eq!(dot::rewrite(SOURCE, &read(SOURCE)), SOURCE);
}

#[test]
fn comments_attributes_and_units_follow_what_they_belong_to() {
    let mut automaton = read(SOURCE);
    automaton.states[0].name = "ready".to_owned();
    automaton.states[1].position = Some(Point { x: 10, y: 20 });
    automaton.edges.remove(0);
    let expected = r#"// A late reply.
digraph Reply {
  graph [rankdir=LR];
  ready [init=1, match=0, color=red]; // Nothing is asked yet.
  waiting [init=0, match=0, pos="10,-20"];
  done [init=0, match=1];

  /* The question. */
  # The answer.
  waiting -> done [label="pong", guard="x > 500 ms", style=bold]; // Too late.
  // The end.
} // Really.
"#;
    assert_eq!(dot::rewrite(SOURCE, &automaton), expected);
}

#[test]
fn a_text_that_does_not_parse_is_replaced() {
    let automaton = read(SOURCE);
    assert_eq!(dot::rewrite("", &automaton), dot::write(&automaton));
}

proptest! {
    #![proptest_config(config(300))]

    #[test]
    fn any_edit_reads_back_with_each_comment_once(
        old in automaton(), new in automaton(), places in vec((any::<Index>(), 0..3_usize), 0..8),
    ) {
        let mut source = dot::write(&old);
        for (number, (place, style)) in places.iter().enumerate() {
            let gaps: Vec<usize> = [" [init", " [label", "];\n", "\n  ", "digraph", "}\n"].iter()
                .flat_map(|before| source.match_indices(before).map(|(at, _)| at))
                .collect();
            let comments = [format!("/* note{number}\n*/"), format!("// note{number}\n"), format!("#note{number}\r\n")];
            source.insert_str(*place.get(&gaps), &comments[*style]);
        }
        prop_assume!(dot::parse(&source).is_ok_and(|parsed| parsed.automaton == old));
        let rewritten = dot::rewrite(&source, &new);
        prop_assert_eq!(dot::parse(&rewritten)?.automaton, new);
        let back = dot::rewrite(&rewritten, &old);
        prop_assert_eq!(dot::parse(&back)?.automaton, old);
        for number in 0..places.len() {
            prop_assert_eq!(back.matches(&format!("note{number}")).count(), 1, "{}", back);
        }
    }
}
