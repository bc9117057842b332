//! An automaton with all that is derived from it, built once and shared.

use crate::analysis::{Abstraction, Budget};
use crate::error::Result;
use crate::explain::{self, Severity};
use crate::log;
use crate::matching::{Program, Skips};
use crate::model::{Automaton, Delays, Machine, Ties};
use crate::pattern::{Parsed, Warning, dot, expression};
use crate::remedy::Note;
use std::sync::{Arc, OnceLock};

/// The work for finding why an automaton can match nothing at all.
const CHECK_BUDGET: u64 = 1_000_000;

/// It is cheap to clone, and builds each skip table on first use.
#[derive(Clone, Debug)]
pub struct Pattern(Arc<Compiled>);

#[derive(Debug)]
struct Compiled {
    parsed: Parsed,
    expression: Option<String>,
    program: Arc<Program>,
    /// By abstraction and by delays; then without Δ1 and with it.
    skips: [[OnceLock<[Skips; 2]>; 3]; 2],
    /// By ties.
    fatal_problems: [OnceLock<Vec<String>>; 2],
}

impl Pattern {
    pub fn from_dot(text: &str) -> Result<Pattern> {
        Pattern::compile(dot::parse(text)?, None)
    }

    /// For an automaton that a shell has read itself, as it does an UPPAAL model.
    pub fn from_parsed(parsed: Parsed) -> Result<Pattern> {
        Pattern::compile(parsed, None)
    }

    pub fn from_expression(text: &str) -> Result<Pattern> {
        Pattern::compile(expression::parse(text)?, Some(text.to_owned()))
    }

    pub fn new(automaton: Automaton) -> Result<Pattern> {
        let parsed = Parsed {
            automaton,
            warnings: Vec::new(),
            has_units: false,
        };
        Pattern::compile(parsed, None)
    }

    fn compile(parsed: Parsed, expression: Option<String>) -> Result<Pattern> {
        Ok(Pattern(Arc::new(Compiled {
            program: Arc::new(Program::new(&Machine::new(&parsed.automaton)?)),
            parsed,
            expression,
            skips: Default::default(),
            fatal_problems: Default::default(),
        })))
    }

    pub fn automaton(&self) -> &Automaton {
        &self.0.parsed.automaton
    }

    pub fn machine(&self) -> &Machine {
        self.0.program.machine()
    }

    pub fn program(&self) -> &Arc<Program> {
        &self.0.program
    }

    /// The event names that it mentions, sorted.
    pub fn names(&self) -> &[String] {
        &self.machine().alphabet
    }

    pub fn warnings(&self) -> &[Warning] {
        &self.0.parsed.warnings
    }

    pub(super) fn has_units(&self) -> bool {
        self.0.parsed.has_units
    }

    pub fn skips(&self, abstraction: Abstraction, delays: Delays, delta1: bool) -> &Skips {
        let both = self.0.skips[abstraction as usize][delays as usize].get_or_init(|| {
            let table = abstraction.skip_table(self.machine(), delays);
            [false, true].map(|delta1| Skips {
                table: table.clone(),
                delta1,
            })
        });
        &both[usize::from(delta1)]
    }

    /// What to say of the pattern before any log is read.
    pub fn notes(&self) -> Vec<Note> {
        let is_implied = !self.automaton().has_end_edge() && self.0.expression.is_none();
        Vec::from_iter(is_implied.then(|| Note::new(explain::NO_END_EDGE)))
    }

    /// A sentence for each of a log's `names` that the pattern probably means, and misses.
    pub fn hints(&self, names: &[String]) -> Vec<String> {
        let mut hints = log::hints(names, self.names());
        if let Some(text) = &self.0.expression {
            hints.extend(expression::quote_hints(text, names));
        }
        hints
    }

    /// Why no log can match, if that is so.
    pub(super) fn fatal_problems(&self, ties: Ties) -> &[String] {
        self.0.fatal_problems[ties as usize].get_or_init(|| {
            let budget = &mut Budget::new(CHECK_BUDGET);
            let problems = explain::check_with(self.automaton(), self.machine(), ties, budget);
            let fatal = problems
                .into_iter()
                .filter(|p| p.severity == Severity::Fatal);
            fatal.map(|problem| problem.message).collect()
        })
    }
}
