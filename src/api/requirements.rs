//! Requirements in plain words, checked on a word or on a log that is still being written.

use super::{Pattern, ReadOptions, Word, search};
use crate::error::{Error, Result};
use crate::model::Time;
use crate::pipeline::{self, Detail, End, Finding, Question, Reading, Request, Scan, Summary};
use crate::report::{Judgement, Outcome, Verdict, Violation, verdicts};
use crate::requirement::{self, Sentence};
use serde::Serialize;

/// Sentences such as `every request is followed by reply within 2 s per id`.
#[derive(Clone, Debug)]
pub struct Requirements(Vec<Sentence>);

/// Options for [`Requirements::check`] and [`Requirements::monitor`].
#[derive(Clone, Debug)]
#[must_use]
pub struct CheckOptions {
    end: End,
    changes: bool,
    episodes: usize,
    max_violations: usize,
}

/// The answer to requirements. It serializes as `tickmatch --format json` prints it, with its notes.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Report {
    /// By line. From a [`Monitor`], only those that it has not returned yet.
    pub violations: Vec<Violation>,
    /// One for each requirement, in their order.
    pub requirements: Vec<Judgement>,
    /// What was assumed or left out, and the names that the log never has, as sentences to show the user.
    pub notes: Vec<String>,
}

/// Checks a log of any length as its bytes come. [`Requirements::monitor`] makes one.
#[derive(Debug)]
pub struct Monitor {
    /// It cannot go on after an error.
    scan: Result<Scan>,
    collected: Collected,
}

#[derive(Debug)]
struct Collected {
    violations: Vec<Violation>,
    most: usize,
    notes: Vec<String>,
}

impl Requirements {
    /// Parses one sentence a line, with `#` comments.
    ///
    /// # Errors
    /// If a sentence is malformed or past a limit.
    pub fn parse(text: &str) -> Result<Requirements> {
        requirement::parse(text).map(Requirements)
    }

    /// The sentences, without their comments. Everything else gives one as an index into these.
    pub fn sentences(&self) -> impl ExactSizeIterator<Item = &str> {
        self.0.iter().map(|sentence| sentence.text.as_str())
    }

    /// The automaton that matches the violations of the requirement at `index`, with ordered ties.
    pub fn pattern(&self, index: usize) -> Option<Pattern> {
        let automaton = self.0.get(index)?.compile().violations;
        pipeline::Pattern::new(automaton).ok().map(Pattern::new)
    }

    /// Reads a log as [`Word::read`] does, but knows these requirements' event names and keys.
    ///
    /// # Errors
    /// As for [`Word::read`], and if the log lacks a field that a requirement is `per`.
    pub fn read_word(&self, log: impl AsRef<[u8]>, options: &ReadOptions) -> Result<Word> {
        self.read_pieces([log], options)
    }

    pub(crate) fn read_pieces(
        &self,
        pieces: impl IntoIterator<Item = impl AsRef<[u8]>>,
        options: &ReadOptions,
    ) -> Result<Word> {
        let needs = self.request(&options.1, &CheckOptions::new()).needs();
        Word::read_for(pieces, options, needs)
    }

    /// The verdict on each requirement, and every violation.
    ///
    /// # Errors
    /// If the word was read without a field that a requirement is `per`, if there are more
    /// violations than [`CheckOptions::max_violations`], or if too many triggers wait at once.
    pub fn check(&self, word: &Word, options: &CheckOptions) -> Result<Report> {
        let (request, mut collected) = (self.request(&word.per, options), Collected::new(options));
        let (summary, notes) =
            search::run(&request, options.end, word, |found| collected.take(found))?;
        Ok(Collected { notes, ..collected }.report(&summary))
    }

    /// A monitor for a log that is still to come. It keeps no events.
    ///
    /// # Errors
    /// If the options for reading contradict each other.
    pub fn monitor(&self, reading: &ReadOptions, options: &CheckOptions) -> Result<Monitor> {
        let request = self.request(&reading.1, options);
        Ok(Monitor {
            scan: Ok(Scan::new(request, Reading::new(&reading.0), options.end)?),
            collected: Collected::new(options),
        })
    }

    fn request(&self, per: &[String], options: &CheckOptions) -> Request {
        let question = Question::Check {
            sentences: self.0.clone(),
            list: None,
            episodes: options.episodes,
        };
        Request {
            per: per.to_vec(),
            changes: options.changes,
            ..Request::new(question, Detail::Rows)
        }
    }
}

impl Default for CheckOptions {
    fn default() -> Self {
        CheckOptions {
            end: End::Last,
            changes: false,
            episodes: verdicts::EPISODES,
            max_violations: 1_000_000,
        }
    }
}

impl CheckOptions {
    /// The defaults.
    pub fn new() -> Self {
        Self::default()
    }

    /// When the log ends; at its last event by default. Later events are left out.
    pub fn end(self, end: Time) -> Self {
        let end = End::At(end);
        Self { end, ..self }
    }

    /// Whether to keep only the events whose name differs from the one before under their key.
    pub fn changes(self, changes: bool) -> Self {
        Self { changes, ..self }
    }

    /// How many episodes each [`Judgement`] holds; 5 by default.
    pub fn episodes(self, episodes: usize) -> Self {
        Self { episodes, ..self }
    }

    /// The most violations in one answer; 1,000,000 by default. More are an error of the kind
    /// [`Limit`](crate::ErrorKind::Limit).
    pub fn max_violations(self, max_violations: usize) -> Self {
        Self {
            max_violations,
            ..self
        }
    }
}

impl Report {
    /// Whether any requirement fails.
    pub fn fails(&self) -> bool {
        self.requirements
            .iter()
            .any(|own| own.verdict == Verdict::Fails)
    }
}

impl Monitor {
    /// Reads more of the log, cut anywhere, and returns the violations that its whole lines prove.
    ///
    /// # Errors
    /// If the log is malformed, or is past a limit. Violations that were proved before that are
    /// returned first, and every later call fails.
    pub fn feed(&mut self, bytes: impl AsRef<[u8]>) -> Result<Vec<Violation>> {
        let scan = self.scan.as_mut().map_err(|error| error.clone())?;
        let sink = &mut |finding: Finding<'_>| self.collected.take(finding);
        if let Err(error) = scan
            .feed(bytes.as_ref(), sink)
            .and_then(|()| scan.pause(sink))
        {
            self.scan = Err(error.clone());
            if self.collected.violations.is_empty() {
                return Err(error);
            }
        }
        Ok(std::mem::take(&mut self.collected.violations))
    }

    /// Says that the log has ended, and returns the verdicts.
    ///
    /// # Errors
    /// As for [`Monitor::feed`].
    pub fn finish(mut self) -> Result<Report> {
        let summary = self
            .scan?
            .finish(&mut |finding| self.collected.take(finding))?;
        Ok(self.collected.report(&summary))
    }
}

impl Collected {
    fn new(options: &CheckOptions) -> Collected {
        Collected {
            violations: Vec::new(),
            most: options.max_violations,
            notes: Vec::new(),
        }
    }

    fn take(&mut self, finding: Finding<'_>) -> Result<()> {
        match finding {
            Finding::Row(_) if self.violations.len() == self.most => {
                return Err(Error::limit(format!(
                    "there are more than {} violations: raise `max_violations`, or feed a monitor in smaller pieces",
                    self.most
                )));
            }
            Finding::Row(row) => self.violations.extend(row.violation()),
            Finding::Note(note) => self.notes.push(note.with_options()),
            Finding::Zones { .. } | Finding::Event(_) => {}
        }
        Ok(())
    }

    fn report(mut self, summary: &Summary) -> Report {
        self.violations
            .sort_by_key(|own| (own.line, own.requirement));
        Report {
            violations: self.violations,
            requirements: summary.outcomes.iter().map(Outcome::judgement).collect(),
            notes: self.notes,
        }
    }
}
