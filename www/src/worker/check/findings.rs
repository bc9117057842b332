//! What a log shows of one sentence: its outcome, and its episodes in the order of the log.

use super::pass::Pass;
use crate::document::{Options, bounds};
use crate::worker::reading::Log;
use crate::worker::{Fault, Progress};
use hashbrown::HashMap;
use std::rc::Rc;
use tickmatch::internals::model::Time;
use tickmatch::internals::pipeline::{Finding, List, Question};
use tickmatch::internals::remedy::Note;
use tickmatch::internals::report::{Outcome, Row};
use tickmatch::internals::requirement::{Form, Sentence};

/// So many episodes can be listed. All are counted, and marked on the timeline.
const LISTED_EPISODES: usize = 200_000;
/// The reasons of so many also say when the awaited event did come.
const EXPLAINED_EPISODES: usize = 10_000;

pub(super) struct Findings {
    pub sentence: Sentence,
    pub per: Vec<String>,
    options: Options,
    pub log: Rc<Log>,
    pub outcome: Result<Outcome, Fault>,
    pub rows: Vec<Row>,
    /// For each row in which a trigger waited in vain: the event that came too late, if it ever did.
    pub late: Vec<Option<usize>>,
    /// The stretch of time of every episode. The first are those of `rows`.
    pub extents: Vec<(Time, Time)>,
    pub notes: Vec<Note>,
}

/// The key of an event. Most have one field, which needs no allocation.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) enum Key<'a> {
    One(Option<&'a str>),
    Several(Vec<Option<&'a str>>),
}

impl Key<'_> {
    /// `None` if a value is missing.
    pub fn text(&self) -> Option<String> {
        match self {
            Key::One(value) => value.map(str::to_owned),
            Key::Several(values) => {
                Some(Option::<Vec<&str>>::from_iter(values.iter().copied())?.join(","))
            }
        }
    }
}

/// A sentence's own key comes before the project's.
pub(super) fn key_fields(sentence: &Sentence, options: &Options) -> Vec<String> {
    match sentence.per.as_slice() {
        [] => options.per.clone(),
        fields => fields.iter().map(|field| field.value.clone()).collect(),
    }
}

impl Findings {
    pub fn is_of(&self, sentence: &Sentence, options: &Options, log: &Rc<Log>) -> bool {
        self.sentence.text == sentence.text
            && self.options == *options
            && Rc::ptr_eq(&self.log, log)
    }

    /// The values of an event's key. One that the event lacks is `None`.
    pub fn key_reader<'a>(&'a self) -> impl Fn(usize) -> Key<'a> {
        let batch = self.log.input.batch();
        let place = |field: &String| batch.kept.fields.iter().position(|kept| kept == field);
        let fields = Vec::from_iter(self.per.iter().filter_map(place));
        move |event| match fields[..] {
            [field] => Key::One(batch.details.field(event, field)),
            _ => Key::Several(
                fields
                    .iter()
                    .map(|&field| batch.details.field(event, field))
                    .collect(),
            ),
        }
    }

    /// Whether the episode ends with a trigger's deadline, rather than with an event that came too soon.
    fn is_wait(&self, row: &Row) -> bool {
        let form = &self.sentence.form;
        form.waits() && !(matches!(form, Form::Periodic { .. }) && row.span.events() > 1)
    }

    /// For every row, the next awaited event under its key. The log is walked only while some row waits.
    fn late_events(&self) -> Vec<Option<usize>> {
        let (word, mut late) = (self.log.input.word(), vec![None; self.rows.len()]);
        let awaited = match &self.sentence.form {
            Form::Followed { reply, .. } => reply,
            // Among changes, the next event of the same name need not be one.
            form if form.waits() && !self.options.changes => form.trigger(),
            _ => return late,
        };
        let is_awaited = Vec::from_iter(word.names().iter().map(|name| awaited.contains(name)));
        let (key_of, last_of) = (self.key_reader(), |row: usize| {
            self.rows[row].span.last.position as usize
        });
        let mut rows = Vec::from_iter((0..late.len()).filter(|&row| self.is_wait(&self.rows[row])));
        rows.sort_by_key(|&row| last_of(row));
        let mut waiting: HashMap<Key<'_>, Vec<usize>> = HashMap::new();
        for (at, &row) in rows.iter().enumerate() {
            waiting.entry(key_of(last_of(row))).or_default().push(row);
            let until = rows
                .get(at + 1)
                .map_or(word.len(), |&next| last_of(next) + 1);
            for event in last_of(row) + 1..until {
                if waiting.is_empty() {
                    break;
                } else if is_awaited[word.labels()[event] as usize] {
                    let answered = waiting.remove(&key_of(event)).unwrap_or_default();
                    answered.into_iter().for_each(|row| late[row] = Some(event));
                }
            }
        }
        late
    }

    /// How long the episode at `index` lasted: to its last event, or to the one that came too late. If
    /// that never came, it lasted beyond its deadline, and the second value is true.
    pub fn duration(&self, index: usize) -> (Time, bool) {
        let (row, times) = (&self.rows[index], self.log.input.word().times());
        let is_endless = self.late[index].is_none() && self.is_wait(row);
        let end = match self.late[index] {
            Some(event) => times[event],
            None => self.extent(row).1,
        };
        (
            Time::from_ticks(end.ticks() - row.span.first.time.ticks()),
            is_endless,
        )
    }

    /// An episode's events, with the time for which an event was awaited in vain.
    fn extent(&self, row: &Row) -> (Time, Time) {
        let (first, last, form) = (row.span.first.time, row.span.last.time, &self.sentence.form);
        let bound = bounds::bounds(form).last().map_or(0, |bound| bound.ticks());
        match form {
            Form::Preceded { .. } => (Time::from_ticks(first.ticks() - bound), last),
            _ if self.is_wait(row) => (first, last.max(Time::from_ticks(first.ticks() + bound))),
            _ => (first, last),
        }
    }
}

/// Findings that are still being made.
pub(super) struct Pending {
    pub findings: Findings,
    pass: Result<Pass, Fault>,
}

impl Pending {
    pub fn new(sentence: &Sentence, options: &Options, log: &Rc<Log>) -> Pending {
        let question = Question::Check {
            sentences: vec![sentence.clone()],
            list: Some(List::Episodes),
            episodes: EXPLAINED_EPISODES,
        };
        let per = key_fields(sentence, options);
        Pending {
            pass: Pass::new(question, &per, options, log),
            findings: Findings {
                sentence: sentence.clone(),
                per,
                options: options.clone(),
                log: log.clone(),
                outcome: Ok(Outcome::default()),
                rows: Vec::new(),
                late: Vec::new(),
                extents: Vec::new(),
                notes: Vec::new(),
            },
        }
    }

    /// Works for a slice. A fault ends the work, and becomes the outcome.
    pub fn advance(&mut self, now: fn() -> f64) -> Progress<()> {
        let findings = &mut self.findings;
        let take = |finding: Finding<'_>| match finding {
            Finding::Row(row) if findings.rows.len() < LISTED_EPISODES => findings.rows.push(row),
            Finding::Row(row) => findings.extents.push(findings.extent(&row)),
            Finding::Note(note) => findings.notes.push(note),
            Finding::Zones { .. } | Finding::Event(_) => {}
        };
        let pass = self.pass.as_mut().map_err(|fault| fault.clone());
        findings.outcome = match pass.and_then(|pass| pass.advance(now, take)) {
            Ok(Progress::Working(part)) => return Progress::Working(part),
            Ok(Progress::Done(mut summary)) => Ok(summary.outcomes.pop().unwrap_or_default()),
            Err(fault) => {
                (findings.rows, findings.extents) = Default::default();
                Err(fault)
            }
        };
        // The engine puts rows in order only as far as it can hold them back.
        findings.rows.sort_by_key(|row| row.span.first.position);
        let explained = findings
            .outcome
            .iter_mut()
            .flat_map(|outcome| std::mem::take(&mut outcome.first_episodes));
        for row in explained {
            if let Ok(index) = findings
                .rows
                .binary_search_by_key(&row.span.first.position, |row| row.span.first.position)
            {
                findings.rows[index] = row;
            }
        }
        findings.late = findings.late_events();
        let times = findings.log.input.word().times();
        let extent = |(row, late): (&Row, &Option<usize>)| {
            let (from, to) = findings.extent(row);
            (from, late.map_or(to, |event| times[event].max(to)))
        };
        let listed = Vec::from_iter(findings.rows.iter().zip(&findings.late).map(extent));
        findings.extents.splice(..0, listed);
        Progress::Done(())
    }
}
