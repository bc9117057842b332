//! Queries on the episodes of one sentence: a page of their list, one with its lines, and all as a file.

use super::findings::Findings;
use crate::worker::{Answer, Fault, Query, Session};
use serde::{Deserialize, Serialize};
use std::collections::BTreeSet;
use tickmatch::internals::log::LineExcerpt;
use tickmatch::internals::model::Time;
use tickmatch::internals::report::{Format, Row, Style, rows};
use tickmatch::internals::requirement::Form;

/// Of a long episode, the lines of so many events at each end are shown.
const END_EVENTS: usize = 50;
/// So many lines are shown before and after each of those.
const CONTEXT_LINES: usize = 2;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub enum Column {
    #[default]
    When,
    Key,
    Duration,
    Violations,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Order {
    pub by: Column,
    pub is_descending: bool,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Episode {
    /// Its place in the order of the log.
    pub index: usize,
    /// The times of its first and last event.
    pub first: Time,
    pub last: Time,
    /// Those, widened by the time for which an event was awaited.
    pub extent: (Time, Time),
    pub key: Option<String>,
    /// In words.
    pub duration: String,
    pub violations: u64,
    pub reason: String,
}

fn episode(findings: &Findings, index: usize) -> Episode {
    let Row {
        span,
        durations,
        breach,
        ..
    } = &findings.rows[index];
    let (duration, is_endless) = findings.duration(index);
    Episode {
        index,
        first: span.first.time,
        last: span.last.time,
        extent: findings.extents[index],
        key: span.key.as_deref().map(str::to_owned),
        duration: format!(
            "{}{}",
            if is_endless { "over " } else { "" },
            durations.show(duration)
        ),
        violations: breach.as_ref().map_or(0, |breach| breach.violations),
        reason: breach
            .as_ref()
            .map(|breach| breach.reason.clone())
            .unwrap_or_default(),
    }
}

/// The indexes of the rows. Equal ones stay in the order of the log.
fn sorted(findings: &Findings, order: Order) -> Vec<usize> {
    let rows = &findings.rows;
    // A wait that never ended is longer than any that did.
    let length = |index: usize| {
        let (duration, is_endless) = findings.duration(index);
        (is_endless, duration)
    };
    let violations = |row: &Row| row.breach.as_ref().map(|breach| breach.violations);
    let mut indexes: Vec<usize> = (0..rows.len()).collect();
    indexes.sort_by(|&a, &b| {
        let ascending = match order.by {
            Column::When => a.cmp(&b),
            Column::Key => rows[a].span.key.cmp(&rows[b].span.key),
            Column::Duration => length(a).cmp(&length(b)),
            Column::Violations => violations(&rows[a]).cmp(&violations(&rows[b])),
        };
        if order.is_descending {
            ascending.reverse()
        } else {
            ascending
        }
    });
    indexes
}

/// A page of the list.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct EpisodePage {
    pub sentence: String,
    pub order: Order,
    pub size: usize,
    pub which: WhichPage,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum WhichPage {
    Number(usize),
    /// The one with this episode.
    Holding(usize),
}

impl Query for EpisodePage {
    /// The number of the page, and its episodes.
    type Answer = (usize, Vec<Episode>);

    fn answer(self, session: &mut Session) -> Answer<Self> {
        let finished = session.checks.finished()?;
        let findings = finished.of(&self.sentence)?;
        let indexes = sorted(findings, self.order);
        let number = match self.which {
            WhichPage::Number(number) => number.min(indexes.len().saturating_sub(1) / self.size),
            WhichPage::Holding(index) => {
                indexes
                    .iter()
                    .position(|&other| other == index)
                    .unwrap_or(0)
                    / self.size
            }
        };
        let page = indexes.into_iter().skip(number * self.size).take(self.size);
        Ok((number, page.map(|index| episode(findings, index)).collect()))
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct EpisodeLines {
    pub sentence: String,
    pub index: usize,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct LogLine {
    pub number: usize,
    pub text: String,
    /// Whether it holds one of the episode's events, rather than their context.
    pub is_evidence: bool,
    /// Whether it holds the event that came too late, or too long before.
    pub is_awaited: bool,
}

impl Query for EpisodeLines {
    type Answer = (Episode, Vec<LogLine>);

    fn answer(self, session: &mut Session) -> Answer<Self> {
        let finished = session.checks.finished()?;
        let findings = finished.of(&self.sentence)?;
        if self.index >= findings.rows.len() {
            return Err(Fault::Other("there is no such episode".to_owned()));
        }
        let (evidence, awaited) = evidence_lines(findings, self.index);
        let mut numbers = BTreeSet::new();
        for &line in evidence.iter().chain(&awaited) {
            numbers.extend(line.saturating_sub(CONTEXT_LINES)..=line + CONTEXT_LINES);
        }
        let lines = findings
            .log
            .lines(LineExcerpt::whole(&Vec::from_iter(numbers)))?;
        let line = |(number, text)| LogLine {
            number,
            text,
            is_evidence: evidence.contains(&number),
            is_awaited: awaited == Some(number),
        };
        Ok((
            episode(findings, self.index),
            lines.into_iter().map(line).collect(),
        ))
    }
}

/// The lines of an episode's events, and the line of the event that came too late or too early for it.
fn evidence_lines(findings: &Findings, episode: usize) -> (BTreeSet<usize>, Option<usize>) {
    let (batch, form, span) = (
        findings.log.input.batch(),
        &findings.sentence.form,
        &findings.rows[episode].span,
    );
    let (first, last) = (span.first.position as usize, span.last.position as usize);
    let (named, word, key_of) = (form.names(), batch.word, findings.key_reader());
    let key = key_of(first);
    let belongs = |&index: &usize| named.contains(word.name(index)) && key_of(index) == key;
    let members = (first..=last).filter(belongs);
    let ends = members
        .clone()
        .take(END_EVENTS)
        .chain(members.rev().take(END_EVENTS));
    let awaited = match form {
        Form::Preceded { cause, .. } => {
            (0..first).rfind(|index| cause.contains(word.name(*index)) && belongs(index))
        }
        _ => findings.late[episode],
    };
    let line = |index: usize| batch.details.line(index);
    (ends.map(line).collect(), awaited.map(line))
}

/// The listed episodes as the command writes them.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct ExportEpisodes {
    pub sentence: String,
    pub order: Order,
    pub format: Format,
}

impl Query for ExportEpisodes {
    type Answer = String;

    fn answer(self, session: &mut Session) -> Answer<Self> {
        let finished = session.checks.finished()?;
        let findings = finished.of(&self.sentence)?;
        let (mut writer, mut text) = (
            rows::Writer::new(self.format, Style::default(), vec![self.sentence]),
            String::new(),
        );
        let written = sorted(findings, self.order)
            .into_iter()
            .try_for_each(|index| writer.row(&findings.rows[index], &mut text));
        written
            .and_then(|()| writer.finish(&mut text))
            .map_err(|error| Fault::Other(error.to_string()))?;
        Ok(text)
    }
}
