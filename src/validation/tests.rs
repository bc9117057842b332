//! Tests that a user keeps with a project: short words that a pattern must or must not match, and on
//! which a requirement must hold or must fail.

use super::sample::{MOST_EVENTS, Sample, accepted_ends, too_many_events, word_of, write_events};
use crate::error::{Error, Result, cause};

use crate::log::{Details, Wanted};
use crate::model::{Interval, Time, Word};
use crate::pipeline::{Batch, Detail, End, Facts, Finding, Pattern, Question, Request, Run};
use crate::report::Verdict;
use crate::requirement::Sentence;
use serde::{Deserialize, Serialize};

/// The most tests in a project.
pub const MOST_TESTS: usize = 1000;

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Test {
    pub must: Expectation,
    /// The word starts at 0, and the test is about all of its events.
    pub events: Vec<(String, Time)>,
    /// Without it a pattern may end at any time, and a requirement's log ends with its last event.
    pub end: Option<Time>,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Expectation {
    Match,
    NotMatch,
    Hold(RequirementRef),
    Fail(RequirementRef),
}

/// The requirement that a test is about. It is found by its text if that still occurs, as when other
/// sentences have moved, and otherwise by its number, as when it has been edited.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct RequirementRef {
    /// Its place among the sentences, from 1.
    pub number: usize,
    pub text: String,
}

impl RequirementRef {
    pub fn find<'a>(&self, sentences: &'a [Sentence]) -> Option<&'a Sentence> {
        let by_text = sentences.iter().find(|sentence| sentence.text == self.text);
        by_text.or_else(|| sentences.get(self.number.checked_sub(1)?))
    }
}

/// What tests are run on. A part that could not be read fails only the tests that need it.
pub struct Subjects {
    pub pattern: Result<Pattern>,
    pub sentences: Result<Vec<Sentence>>,
    /// Whether a requirement sees only the events whose name differs from the one before.
    pub changes: bool,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Judged {
    /// Such as `must match a 1, b 2`, with the requirement as it now reads.
    pub title: String,
    pub passes: bool,
    /// What happened on the word, such as `it matches`.
    pub finding: String,
    /// For a pattern, the segment that shows it.
    pub sample: Option<Sample>,
}

impl Test {
    /// The test on a stretch of a word, moved to begin at 0.
    pub fn pinned(
        must: Expectation,
        word: &Word,
        (start, end): (Time, Time),
        events: std::ops::Range<usize>,
    ) -> Result<Test> {
        if events.len() > MOST_EVENTS {
            return Err(too_many_events());
        }
        let times = word.times().get(events.clone());
        if !times.is_some_and(|times| times.iter().all(|time| (start..=end).contains(time))) {
            return Err(Error::invalid("the events do not lie in the interval"));
        }
        let moved = |time: Time| Time::from_ticks(time.ticks() - start.ticks());
        let events = events.map(|event| (word.name(event).to_owned(), moved(word.times()[event])));
        Ok(Test {
            must,
            events: events.collect(),
            end: Some(moved(end)),
        })
    }

    /// Whether the two ask the same pattern or requirement about the same word.
    pub fn is_about_the_same(&self, other: &Test) -> bool {
        (self.requirement(), &self.events, self.end)
            == (other.requirement(), &other.events, other.end)
    }

    fn requirement(&self) -> Option<&RequirementRef> {
        match &self.must {
            Expectation::Match | Expectation::NotMatch => None,
            Expectation::Hold(wanted) | Expectation::Fail(wanted) => Some(wanted),
        }
    }

    pub fn judge(&self, subjects: &Subjects) -> Judged {
        let sentences = subjects.sentences.as_deref().unwrap_or_default();
        let text = |wanted: &RequirementRef| {
            wanted
                .find(sentences)
                .map_or(wanted.text.clone(), |found| found.text.clone())
        };
        let events = write_events(&self.events, self.end);
        let events = if events.is_empty() {
            "no events"
        } else {
            &events
        };
        let title = match &self.must {
            Expectation::Match => format!("must match {events}"),
            Expectation::NotMatch => format!("must not match {events}"),
            Expectation::Hold(wanted) => format!("“{}” must hold on {events}", text(wanted)),
            Expectation::Fail(wanted) => format!("“{}” must fail on {events}", text(wanted)),
        };
        let (passes, finding, sample) = (self.run(subjects))
            .unwrap_or_else(|error| (false, format!("it cannot be run: {}", cause(&error)), None));
        Judged {
            title,
            passes,
            finding,
            sample,
        }
    }

    fn run(&self, subjects: &Subjects) -> Result<(bool, String, Option<Sample>)> {
        if self.events.len() > MOST_EVENTS {
            return Err(too_many_events());
        }
        let word = word_of(&self.events, self.end)?;
        let (wanted, verdict) = match &self.must {
            Expectation::Hold(wanted) => (wanted, Verdict::Holds),
            Expectation::Fail(wanted) => (wanted, Verdict::Fails),
            Expectation::Match | Expectation::NotMatch => {
                let pattern = subjects.pattern.as_ref().map_err(Error::clone)?;
                let sample = Sample {
                    events: self.events.clone(),
                    end: self.best_end(pattern, &word)?,
                };
                let failure = sample
                    .explain(pattern.automaton())?
                    .failure
                    .map(|failure| failure.message);
                let passes = failure.is_none() == (self.must == Expectation::Match);
                let finding = failure.map_or("it matches".to_owned(), |reason| {
                    format!("it does not match: {reason}")
                });
                return Ok((passes, finding, Some(sample)));
            }
        };
        let sentences = subjects.sentences.as_ref().map_err(Error::clone)?;
        let missing = || Error::invalid(format!("there is no requirement {}", wanted.number));
        let (found, finding) = self.check(
            wanted.find(sentences).ok_or_else(missing)?,
            subjects.changes,
            &word,
        )?;
        Ok((found == verdict, finding, None))
    }

    /// An end for the word, which gives a match if any does.
    fn best_end(&self, pattern: &Pattern, word: &Word) -> Result<Time> {
        let last = word.time_before(word.len());
        let ends = self
            .end
            .map_or(Interval::end_gap(last, None), Interval::point);
        let accepted = accepted_ends(pattern.program(), word, ends)?;
        let roundest = accepted
            .into_iter()
            .chain([ends])
            .find_map(Interval::roundest);
        Ok(roundest.unwrap_or(last))
    }

    /// The word stands for the events of one key, so the sentence's `per` does not apply.
    fn check(&self, sentence: &Sentence, changes: bool, word: &Word) -> Result<(Verdict, String)> {
        let sentences = vec![Sentence {
            per: Vec::new(),
            ..sentence.clone()
        }];
        let question = Question::Check {
            sentences,
            list: None,
            episodes: 0,
        };
        let request = Request {
            changes,
            ..Request::new(question, Detail::Rows)
        };
        let (details, kept) = (&Details::default(), &Wanted::default());
        let batch = Batch {
            word,
            events: 0..word.len(),
            details,
            kept,
        };
        let (end, mut reason) = (self.end.map_or(End::Last, End::At), None);
        let summary =
            Run::over::<Error>(&request, end, &batch, &Facts::default(), &mut |finding| {
                if let Finding::Row(row) = finding {
                    reason = reason.take().or(row.breach.map(|breach| breach.reason));
                }
                Ok(())
            })?;
        let outcome = summary.outcomes.first().cloned().unwrap_or_default();
        let finding = match outcome.verdict() {
            Verdict::Fails => format!("it fails: {}", reason.unwrap_or_default()),
            Verdict::Holds if outcome.open > 0 => {
                "it holds, though a trigger still waits at the end".to_owned()
            }
            Verdict::Holds => "it holds".to_owned(),
            Verdict::Untriggered => "it is never triggered".to_owned(),
        };
        Ok((outcome.verdict(), finding))
    }
}
