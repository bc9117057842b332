//! Compiled patterns, and all that can be asked of one.

use super::{
    Abstraction, Explanation, MatchOptions, Matches, OnlineMatcher, ReadOptions, TableOptions,
    Trace, Word, explanation, search,
};
use crate::analysis;
use crate::error::Result;
use crate::matching::{Program, Skips};
use crate::model::{self, Automaton, Delays, Machine, Time};
use crate::pattern::{dot, expression};
use serde::Serialize;
use std::fmt;
use std::sync::{Arc, OnceLock};

/// A timed automaton, ready to match.
///
/// It is cheap to clone and can be shared between threads. It builds each skip table on first use,
/// and keeps it.
#[derive(Clone)]
pub struct Pattern(Arc<Compiled>);

struct Compiled {
    automaton: Automaton,
    machine: Machine,
    program: Arc<Program>,
    states: Vec<String>,
    warnings: Vec<Warning>,
    /// By abstraction and by ties; then without Δ1 and with it.
    skips: [[OnceLock<[Skips; 2]>; 2]; 2],
}

/// Something in a readable automaton that is probably a mistake.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Warning {
    /// The line, counted from 1.
    pub line: usize,
    /// The character within the line, counted from 1.
    pub column: usize,
    /// What is odd.
    pub message: String,
}

/// How far Boyer-Moore may move its next trial.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct SkipTable {
    /// The fewest events in a match; `None` if nothing can match.
    pub min_events: Option<usize>,
    /// The skip value (Δ2) of each of [`Pattern::states`]; `None` where no trial can stand.
    pub skips: Vec<Option<usize>>,
    /// False if the work budget ran out. The values are then safe, but may be too small.
    pub exact: bool,
}

impl Pattern {
    /// Reads a timed automaton in Graphviz DOT.
    ///
    /// # Errors
    /// If the text is malformed or the automaton is too large.
    pub fn from_dot(text: &str) -> Result<Pattern> {
        let parsed = dot::parse(text)?;
        let warnings = parsed.warnings.into_iter().map(|warning| Warning {
            line: warning.line,
            column: warning.column,
            message: warning.message,
        });
        Pattern::new(parsed.automaton, warnings.collect())
    }

    /// Compiles a timed regular expression.
    ///
    /// # Errors
    /// If the text is malformed or needs too large an automaton.
    pub fn from_expression(text: &str) -> Result<Pattern> {
        Pattern::new(expression::compile(text)?, Vec::new())
    }

    fn new(automaton: Automaton, warnings: Vec<Warning>) -> Result<Pattern> {
        let machine = Machine::new(&automaton)?;
        Ok(Pattern(Arc::new(Compiled {
            program: Arc::new(Program::new(&machine)),
            states: automaton
                .states
                .iter()
                .map(|state| state.name.clone())
                .collect(),
            automaton,
            machine,
            warnings,
            skips: Default::default(),
        })))
    }

    /// The automaton as DOT, which [`Pattern::from_dot`] reads back.
    pub fn to_dot(&self) -> String {
        dot::write(&self.0.automaton)
    }

    /// What the reader found odd in the pattern's text.
    pub fn warnings(&self) -> &[Warning] {
        &self.0.warnings
    }

    /// The names of the states. Everything else gives a state as an index into these.
    pub fn states(&self) -> &[String] {
        &self.0.states
    }

    /// Reads a log as [`Word::read`] does, but knows this pattern's event names. They help to guess
    /// the event's column, and are the ones that [`ReadOptions::ignore_others`] keeps.
    ///
    /// # Errors
    /// As for [`Word::read`].
    pub fn read_word(&self, log: impl AsRef<[u8]>, options: &ReadOptions) -> Result<Word> {
        Word::read_pieces([log], options, Some(self))
    }

    /// Finds every match in `word`.
    ///
    /// # Errors
    /// If there are more zones than [`MatchOptions::max_zones`], or too many runs are alive at once.
    pub fn find(&self, word: &Word, options: &MatchOptions) -> Result<Matches> {
        search::find(self, &word.events, options)
    }

    /// The trials that [`Pattern::find`] makes, one at a time. No zones are kept.
    /// [`Algorithm::Auto`](super::Algorithm::Auto) means Boyer-Moore here.
    ///
    /// # Errors
    /// For [`Algorithm::Online`](super::Algorithm::Online), whose trials do not come one at a time.
    pub fn trace<'a>(&'a self, word: &'a Word, options: &MatchOptions) -> Result<Trace<'a>> {
        search::trace(self, &word.events, options)
    }

    /// A matcher for events that are still to come, whose matches start at 0 or later.
    pub fn online(&self) -> OnlineMatcher {
        OnlineMatcher::new(self, model::Word::default())
    }

    /// A matcher for events that are still to come, whose matches start at `start` or later.
    ///
    /// # Errors
    /// As for [`Word::starting_at`].
    pub fn online_from(&self, start: Time) -> Result<OnlineMatcher> {
        Ok(OnlineMatcher::new(self, super::word::empty_word(start)?))
    }

    /// Boyer-Moore's skip table.
    pub fn skip_table(&self, options: &TableOptions) -> SkipTable {
        let table = &self.skips(options.abstraction, options.ties, false).table;
        let mut skips = vec![None; self.states().len()];
        for (state, skip) in table.rows(&self.0.machine) {
            skips[state.index()] = Some(skip);
        }
        SkipTable {
            min_events: table.min_events,
            skips,
            exact: table.exact,
        }
    }

    /// Why the segment of `word` from `start` to `end` matches, or what stops it.
    ///
    /// # Errors
    /// If `start` is before the word's start, or `end` is not after `start` or is too large.
    pub fn explain(&self, word: &Word, start: Time, end: Time) -> Result<Explanation> {
        explanation::explain(&self.0.automaton, word, start, end)
    }

    pub(super) fn program(&self) -> &Arc<Program> {
        &self.0.program
    }

    /// The event names on edges, sorted.
    pub(super) fn alphabet(&self) -> &[String] {
        &self.0.machine.alphabet
    }

    pub(super) fn skips(&self, abstraction: Abstraction, ties: bool, delta1: bool) -> &Skips {
        let both = self.0.skips[abstraction as usize][usize::from(ties)].get_or_init(|| {
            let abstraction = match abstraction {
                Abstraction::Zones => analysis::Abstraction::Zones,
                Abstraction::Regions => analysis::Abstraction::Regions,
            };
            let delays = if ties {
                Delays::NonNegative
            } else {
                Delays::Positive
            };
            let table = abstraction.skip_table(&self.0.machine, delays);
            [false, true].map(|delta1| Skips {
                table: table.clone(),
                delta1,
            })
        });
        &both[usize::from(delta1)]
    }
}

impl fmt::Debug for Pattern {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Pattern").field(&self.to_dot()).finish()
    }
}
