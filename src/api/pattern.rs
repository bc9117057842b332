//! Compiled patterns, and all that can be asked of one.

use super::{
    Entries, Explanation, List, MatchOptions, Matches, OnlineMatcher, ReadOptions, TableOptions,
    Trace, Word, explanation, search,
};
use crate::analysis::Budget;
use crate::error::Result;
use crate::model::Time;
use crate::pattern::dot;
use crate::pipeline;
use crate::validation::{self, record::Comparison};
use serde::Serialize;
use std::fmt;
use std::sync::Arc;

/// A timed automaton, ready to match.
///
/// It is cheap to clone and can be shared between threads. It builds each skip table on first use,
/// and keeps it.
#[derive(Clone)]
pub struct Pattern(pub(super) pipeline::Pattern, Arc<Described>);

/// What the API lends out.
struct Described {
    states: Vec<String>,
    warnings: Vec<Warning>,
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
        pipeline::Pattern::from_dot(text).map(Pattern::new)
    }

    /// Compiles a timed regular expression.
    ///
    /// # Errors
    /// If the text is malformed or needs too large an automaton.
    pub fn from_expression(text: &str) -> Result<Pattern> {
        pipeline::Pattern::from_expression(text).map(Pattern::new)
    }

    pub(super) fn new(pattern: pipeline::Pattern) -> Pattern {
        let states = pattern.automaton().states.iter();
        let warnings = pattern.warnings().iter().map(|warning| Warning {
            line: warning.line,
            column: warning.column,
            message: warning.message.clone(),
        });
        let described = Described {
            states: states.map(|state| state.name.clone()).collect(),
            warnings: warnings.collect(),
        };
        Pattern(pattern, Arc::new(described))
    }

    /// The automaton as DOT, which [`Pattern::from_dot`] reads back.
    pub fn to_dot(&self) -> String {
        dot::write(self.0.automaton())
    }

    /// What the reader found odd in the pattern's text.
    pub fn warnings(&self) -> &[Warning] {
        &self.1.warnings
    }

    /// The names of the states. Everything else gives a state as an index into these.
    pub fn states(&self) -> &[String] {
        &self.1.states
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
        search::find(self, word, options)
    }

    /// The matches in `word` as runs of events, with their lines. Ties are ordered by default.
    ///
    /// # Errors
    /// As for [`Pattern::find`].
    pub fn list(&self, word: &Word, list: List, options: &MatchOptions) -> Result<Entries> {
        search::list(self, word, list, options)
    }

    /// The trials that [`Pattern::find`] makes, one at a time. No zones are kept.
    /// [`Algorithm::Auto`](super::Algorithm::Auto) means Boyer-Moore here.
    ///
    /// # Errors
    /// For [`Algorithm::Online`](super::Algorithm::Online), whose trials do not come one at a time,
    /// and as for [`Pattern::explain_with`].
    pub fn trace<'a>(&'a self, word: &'a Word, options: &MatchOptions) -> Result<Trace<'a>> {
        search::trace(self, word, options)
    }

    /// A matcher for events that are still to come, whose matches start at 0 or later.
    pub fn online(&self) -> OnlineMatcher {
        OnlineMatcher::new(self, Word::new(), &MatchOptions::new())
    }

    /// A matcher for events that are still to come, whose matches start at `start` or later.
    ///
    /// # Errors
    /// As for [`Word::starting_at`].
    pub fn online_from(&self, start: Time) -> Result<OnlineMatcher> {
        self.online_with(start, &MatchOptions::new())
    }

    /// As [`Pattern::online_from`], with the ties, the end and the `changes` of `options`.
    ///
    /// # Errors
    /// As for [`Word::starting_at`].
    pub fn online_with(&self, start: Time, options: &MatchOptions) -> Result<OnlineMatcher> {
        Ok(OnlineMatcher::new(self, Word::starting_at(start)?, options))
    }

    /// Whether this pattern and `other` accept the same segments: events strictly between 0 and an end,
    /// with ties allowed. The answer never claims more than was proved within a work budget.
    ///
    /// # Errors
    /// If the patterns are too large to compare even on segments without events.
    pub fn compare(&self, other: &Pattern) -> Result<Comparison> {
        let comparison = validation::compare(
            self.0.automaton(),
            other.0.automaton(),
            &mut Budget::new(validation::COMPARISON_BUDGET),
        )?;
        Ok(comparison.record())
    }

    /// Boyer-Moore's skip table.
    pub fn skip_table(&self, options: &TableOptions) -> SkipTable {
        let table = &self
            .0
            .skips(options.abstraction.inner(), options.delays(), false)
            .table;
        let mut skips = vec![None; self.states().len()];
        for (state, skip) in table.rows(self.0.machine()) {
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
        self.explain_with(word, start, end, &MatchOptions::new())
    }

    /// As [`Pattern::explain`], with the ties and the end of `options`.
    ///
    /// # Errors
    /// Also if the word has keys, or `options` would leave out some of its events.
    pub fn explain_with(
        &self,
        word: &Word,
        start: Time,
        end: Time,
        options: &MatchOptions,
    ) -> Result<Explanation> {
        explanation::explain(
            self.0.automaton(),
            word,
            options.semantics(word)?,
            start,
            end,
        )
    }
}

impl fmt::Debug for Pattern {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Pattern").field(&self.to_dot()).finish()
    }
}
