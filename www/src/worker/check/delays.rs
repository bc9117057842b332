//! The delays that a requirement limits, measured over the log, and the bound that the log would meet.
//!
//! The delays are the matches of the sentence's second automaton, which does not hold its bound. So they
//! are measured once, and serve while the bound is dragged.

use super::findings::Findings;
use super::pass::Pass;
use crate::document::{Options, bounds, requirements};
use crate::viewport::Span;
use crate::worker::reading::Log;
use crate::worker::{Answer, Fault, Progress, Query, Session};
use serde::{Deserialize, Serialize};
use std::rc::Rc;
use tickmatch::internals::model::{Automaton, Time};
use tickmatch::internals::pipeline::{Finding, List, Pattern, Question};
use tickmatch::internals::requirement::Anchor;

/// The delays of the sentence that was measured last.
#[derive(Default)]
pub(super) struct State(Option<Delays>);

struct Delays {
    automaton: Automaton,
    per: Vec<String>,
    options: Options,
    log: Rc<Log>,
    /// Unset once all are found. They are then in order.
    pass: Option<Pass>,
    values: Vec<Time>,
}

impl Delays {
    fn begin(findings: &Findings, options: &Options) -> Result<Delays, Fault> {
        let compiled = findings.sentence.compile();
        let list = match compiled.anchor {
            Anchor::First => List::Shortest,
            Anchor::Last(_) => List::Matches,
        };
        let question = Question::List(Pattern::new(compiled.delays.clone())?, list);
        Ok(Delays {
            pass: Some(Pass::new(question, &findings.per, options, &findings.log)?),
            automaton: compiled.delays,
            per: findings.per.clone(),
            options: options.clone(),
            log: findings.log.clone(),
            values: Vec::new(),
        })
    }

    fn are_of(&self, findings: &Findings, options: &Options) -> bool {
        Rc::ptr_eq(&self.log, &findings.log)
            && (&self.per, &self.options) == (&findings.per, options)
            && self.automaton == findings.sentence.compile().delays
    }

    fn advance(&mut self, now: fn() -> f64) -> Result<Progress<()>, Fault> {
        let Some(pass) = &mut self.pass else {
            return Ok(Progress::Done(()));
        };
        let take = |finding: Finding<'_>| {
            if let Finding::Row(row) = finding {
                self.values.push(row.span.duration());
            }
        };
        Ok(Progress::Working(match pass.advance(now, take)? {
            Progress::Working(part) => part,
            Progress::Done(_) => {
                self.pass = None;
                self.values.sort_unstable();
                1.0
            }
        }))
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Measure {
    pub sentence: String,
    /// The check that it follows.
    pub check: u32,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Measured {
    pub count: usize,
    /// The shortest, the median and the longest.
    pub spread: Option<[Time; 3]>,
    /// The strictest such sentence that allows every one of them, and how many violations that still has.
    pub loosened: Option<(String, u64)>,
}

impl Query for Measure {
    type Answer = Progress<Measured>;

    fn answer(self, session: &mut Session) -> Answer<Self> {
        let (finished, checks) = (session.checks.finished()?, &mut session.checks);
        let (findings, options) = (finished.of(&self.sentence)?, &finished.options);
        let mut delays = match checks
            .delays
            .0
            .take()
            .filter(|delays| delays.are_of(findings, options))
        {
            Some(delays) => delays,
            None => Delays::begin(findings, options)?,
        };
        let progress = delays.advance(session.now)?;
        let values = &checks.delays.0.insert(delays).values;
        if let Progress::Working(part) = progress {
            return Ok(Progress::Working(part / 2.0));
        }
        let count = values.len();
        let spread = (count > 0).then(|| [0, count / 2, count - 1].map(|index| values[index]));
        let text =
            spread.and_then(|[least, _, most]| bounds::allowing(&findings.sentence, least, most));
        // A trigger that is never answered has no delay, so only a check can say whether the log meets it.
        let loosened = match text.and_then(|text| requirements::sentence(&text)?.ok()) {
            None => None,
            Some(sentence) => {
                match checks.check(&sentence, options, &findings.log, true, session.now) {
                    Progress::Working(part) => return Ok(Progress::Working(0.5 + part / 2.0)),
                    Progress::Done(findings) => (findings.outcome.as_ref().ok())
                        .map(|outcome| (sentence.text, outcome.violations)),
                }
            }
        };
        Ok(Progress::Done(Measured {
            count,
            spread,
            loosened,
        }))
    }
}

/// The measured delays in equal bins.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Histogram {
    pub sentence: String,
    pub span: Span,
    pub bins: usize,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Bins {
    pub span: Span,
    /// For each bin: how many of its delays the sentence allows, and how many it does not.
    pub counts: Vec<[usize; 2]>,
    /// How many are longer than the span.
    pub beyond: usize,
}

impl Query for Histogram {
    type Answer = Bins;

    fn answer(self, session: &mut Session) -> Answer<Self> {
        let finished = session.checks.finished()?;
        let findings = finished.of(&self.sentence)?;
        let delays = (session.checks.delays.0.as_ref())
            .filter(|delays| delays.pass.is_none() && delays.are_of(findings, &finished.options));
        let values = &delays
            .ok_or_else(|| Fault::Other("the delays are not measured yet".to_owned()))?
            .values;
        let (mut counts, mut beyond) = (vec![[0; 2]; self.bins.max(1)], 0);
        for equal in values.chunk_by(|a, b| a == b) {
            let bin = (self.span.part(equal[0]).max(0.0) * counts.len() as f64) as usize;
            match counts.get_mut(bin) {
                Some(counts) => {
                    counts[usize::from(bounds::violates(&findings.sentence.form, equal[0]))] +=
                        equal.len()
                }
                None => beyond += equal.len(),
            }
        }
        Ok(Bins {
            span: self.span,
            counts,
            beyond,
        })
    }
}
