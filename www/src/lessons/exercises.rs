//! How an answer to an exercise is marked, and the exercises that come with the page.

use super::Setup;
use serde::{Deserialize, Serialize};
use tickmatch::internals::analysis::Budget;
use tickmatch::internals::error::Result;
use tickmatch::internals::model::Automaton;
use tickmatch::internals::project::exercise::Exercise;
use tickmatch::internals::validation::{Side, compare};

/// What the comparison with the solution proved.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Mark {
    /// The two accept the same segments.
    Correct,
    /// They agree on all segments of up to so many events. Of longer ones nothing is known.
    Unrefuted(usize),
    /// They differ on this segment, which has as few events as possible.
    Wrong {
        counterexample: Box<Setup>,
        should_match: bool,
    },
}

pub fn grade(answer: &Automaton, solution: &Automaton) -> Result<Mark> {
    let comparison = compare(answer, solution, &mut Budget::default())?;
    Ok(match (comparison.witness, comparison.up_to_events) {
        (Some(difference), _) => Mark::Wrong {
            counterexample: Box::new(Setup::of_segment(
                difference.sample.events,
                difference.sample.end,
            )),
            should_match: difference.accepted_by == Side::Second,
        },
        (None, Some(events)) => Mark::Unrefuted(events),
        (None, None) => Mark::Correct,
    })
}

pub struct Shipped {
    /// Its name in links, which never changes.
    pub name: &'static str,
    pub title: &'static str,
    sentence: &'static str,
    /// The edges of a solution that runs from `s0` to `end`, in DOT.
    edges: &'static str,
}

impl Shipped {
    pub fn exercise(&self) -> Exercise {
        Exercise {
            sentence: self.sentence.to_owned(),
            solution: with_ends(self.edges),
        }
    }
}

pub(super) fn with_ends(edges: &str) -> String {
    format!("digraph {{ s0 [init=1]; end [match=1]; {edges} }}")
}

pub const EXERCISES: [Shipped; 8] = [
    Shipped {
        name: "quick-reply",
        title: "A quick reply",
        sentence: "Match an `a` and then a `b` that comes less than 2 after it.",
        edges: r#"s0 -> s1 [label=a, reset=x]; s1 -> s2 [label=b, guard="x < 2"]; s2 -> end [label="$"]"#,
    },
    Shipped {
        name: "window",
        title: "Not too early, not too late",
        sentence: "Match an `a` and then a `b` that comes at least 1 and at most 3 after it.",
        edges: r#"s0 -> s1 [label=a, reset=x]; s1 -> s2 [label=b, guard="x >= 1 && x <= 3"]; s2 -> end [label="$"]"#,
    },
    Shipped {
        name: "silence",
        title: "Silence",
        sentence: "Match a single `a` that is followed by silence: the interval ends more than 5 after it.",
        edges: r#"s0 -> s1 [label=a, reset=x]; s1 -> end [label="$", guard="x > 5"]"#,
    },
    Shipped {
        name: "two-ways",
        title: "Fast or slow",
        sentence: "Match an `a` and then one more event: either a `b` less than 1 after it, or a `c` more than 3 after it.",
        edges: r#"s0 -> s1 [label=a, reset=x]; s1 -> s2 [label=b, guard="x < 1"]; s1 -> s2 [label=c, guard="x > 3"]; s2 -> end [label="$"]"#,
    },
    Shipped {
        name: "heartbeat",
        title: "A heartbeat",
        sentence: "Match one or more `a`. The first may come at any time, and each of the others comes at most 2 after the one before it.",
        edges: r#"s0 -> s1 [label=a, reset=x]; s1 -> s1 [label=a, guard="x <= 2", reset=x]; s1 -> end [label="$"]"#,
    },
    Shipped {
        name: "deadline",
        title: "A deadline",
        sentence: "Match an `a`, then any number of `b` (or none), and then a `c` that comes less than 4 after the `a`.",
        edges: r#"s0 -> s1 [label=a, reset=x]; s1 -> s1 [label=b]; s1 -> s2 [label=c, guard="x < 4"]; s2 -> end [label="$"]"#,
    },
    Shipped {
        name: "overlap",
        title: "Two delays that overlap",
        sentence: "Match `a b c d`, where the `c` comes less than 3 after the `a`, and the `d` comes more than 2 after the `b`.",
        edges: r#"s0 -> s1 [label=a, reset=x]; s1 -> s2 [label=b, reset=y]; s2 -> s3 [label=c, guard="x < 3"];
            s3 -> s4 [label=d, guard="y > 2"]; s4 -> end [label="$"]"#,
    },
    Shipped {
        name: "busy",
        title: "Busy for long enough",
        sentence: "Match an `a`, then any number of `b`, and then a `c`. Each event after the `a` comes less than 2 after the one before it, and the `c` comes at least 3 after the `a`.",
        edges: r#"s0 -> s1 [label=a, reset="x, y"]; s1 -> s1 [label=b, guard="y < 2", reset=y];
            s1 -> s2 [label=c, guard="y < 2 && x >= 3"]; s2 -> end [label="$"]"#,
    },
];
