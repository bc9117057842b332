//! What can be asked of a log, and the shape of the answer.

use super::Pattern;
use crate::analysis::Abstraction;
use crate::matching::Stats;
use crate::model::{Ties, Time, Zone};
use crate::remedy::Note;
use crate::report::{LoggedEvent, Outcome, Row};
use crate::requirement::Sentence;
use std::collections::BTreeSet;
use std::time::Duration;

/// A way to find zones. All give the same ones.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Algorithm {
    /// Boyer-Moore in a sliding window.
    #[default]
    Auto,
    Online,
    Naive,
    BoyerMoore,
}

/// How zones are found.
#[derive(Clone, Copy, Debug, Default)]
pub struct Search {
    pub algorithm: Algorithm,
    pub delta1: bool,
    pub abstraction: Abstraction,
    /// Whether the zones may come in any order, which saves sorting them.
    pub any_order: bool,
    /// Reads a clock, for [`Summary::table_time`]. The engine has none of its own.
    pub stopwatch: Option<fn() -> Duration>,
}

/// What a row stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum List {
    Matches,
    Shortest,
    Episodes,
}

#[derive(Clone, Debug)]
pub enum Question {
    Zones(Pattern, Search),
    List(Pattern, List),
    /// The verdict on each requirement. Its rows are the violations, or their episodes.
    Check {
        sentences: Vec<Sentence>,
        list: Option<List>,
        /// How many episodes each [`Outcome`] holds.
        episodes: usize,
    },
    /// The log as it was read, given these event names as a hint.
    Events(Vec<String>),
}

/// How much of each result is wanted.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Detail {
    /// Only [`Summary::count`], and the counts of each outcome.
    Count,
    Rows,
    /// Rows with their events, and with the log's own text where the input has kept it.
    Lines,
}

/// Where the log ends.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum End {
    /// Never, for a pattern. For a requirement it is the last event.
    #[default]
    Unsaid,
    Last,
    /// Later events are left out.
    At(Time),
}

#[derive(Clone, Debug)]
pub struct Request {
    pub question: Question,
    pub detail: Detail,
    /// What the user chose. Without a choice, a note says when ties may hide matches.
    pub ties: Option<Ties>,
    /// What holds without a choice: at first, together for zones and ordered for all else.
    pub usual_ties: Ties,
    /// Whether a check without a list gives a row for each violation. Its outcomes need none.
    pub lists_violations: bool,
    /// Whether to look for the cause when nothing matches. That keeps the log's first events.
    /// Without it, a check does not mention keyless events that no requirement names.
    pub diagnoses: bool,
    /// The fields that make an event's key. A requirement's own `per` comes before this.
    pub per: Vec<String>,
    /// Whether to keep only the events whose name differs from the one before under their key.
    pub changes: bool,
}

impl Request {
    pub fn new(question: Question, detail: Detail) -> Request {
        Request {
            usual_ties: match question {
                Question::Zones(..) => Ties::Together,
                _ => Ties::Ordered,
            },
            diagnoses: true,
            lists_violations: true,
            question,
            detail,
            ties: None,
            per: Vec::new(),
            changes: false,
        }
    }

    pub fn ties(&self) -> Ties {
        self.ties.unwrap_or(self.usual_ties)
    }

    pub fn pattern(&self) -> Option<&Pattern> {
        match &self.question {
            Question::Zones(pattern, _) | Question::List(pattern, _) => Some(pattern),
            _ => None,
        }
    }

    pub fn sentences(&self) -> &[Sentence] {
        match &self.question {
            Question::Check { sentences, .. } => sentences,
            _ => &[],
        }
    }

    /// The event names that it mentions, sorted.
    pub fn names(&self) -> Vec<String> {
        let required = self.sentences().iter().flat_map(|own| own.form.names());
        let listed = match &self.question {
            Question::Events(names) => names,
            _ => self.pattern().map_or(&[][..], Pattern::names),
        };
        let names: BTreeSet<&str> = required.chain(listed.iter().map(String::as_str)).collect();
        names.into_iter().map(str::to_owned).collect()
    }

    /// The fields that make the key of `sentence`.
    pub(super) fn key_of(&self, sentence: &Sentence) -> Vec<String> {
        match sentence.per.as_slice() {
            [] => self.per.clone(),
            fields => fields.iter().map(|field| field.value.clone()).collect(),
        }
    }

    /// Whether its algorithm starts from the right, and so must have the whole word at once.
    pub(super) fn needs_whole_word(&self) -> bool {
        let Question::Zones(_, search) = &self.question else {
            return false;
        };
        matches!(search.algorithm, Algorithm::Naive | Algorithm::BoyerMoore)
    }
}

/// One piece of an answer.
#[derive(Clone, Debug)]
pub enum Finding<'a> {
    Zones {
        key: Option<&'a str>,
        zones: &'a [Zone],
    },
    Row(Row),
    Event(LoggedEvent<'a>),
    Note(Note),
}

/// Takes the findings as they come. Its error ends the run.
pub(super) type Sink<'a, E> = &'a mut dyn FnMut(Finding<'_>) -> Result<(), E>;

/// What is known at the end of the log.
#[derive(Clone, Debug, Default)]
pub struct Summary {
    /// How many zones, rows or events were found.
    pub count: u64,
    /// How many events the log has.
    pub events: u64,
    pub stats: Stats,
    pub table_time: Duration,
    /// One for each requirement.
    pub outcomes: Vec<Outcome>,
}
