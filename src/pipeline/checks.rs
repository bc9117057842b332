//! Requirements, all checked in one pass over the log.
//!
//! Each has two trackers: one for its violations, and one for the delays that it limits. The second
//! decides nothing. Its waits have no deadline, so it gives up the oldest when they take too much room.

use super::Pattern;
use super::input::{Batch, Facts};
use super::names;
use super::order::InOrder;
use super::request::{Detail, Finding, List, Request, Sink, Summary};
use super::selection::{Selected, Selection};
use crate::error::{Error, Result};
use crate::limits;
use crate::matching::{Event, Found, Goal, Lines, Plan, Span, Tracker};
use crate::model::{Symbol, Ties, Time};
use crate::remedy::{Note, Remedy, Setting};
use crate::report::{Breach, Outcome, Row};
use crate::requirement::{self, Anchor, Delays, Durations, Evidence, Sentence};
use std::collections::HashMap;

/// The room for the waits of a requirement's delays, which is about 35,000 of them.
const MEASURING_BYTES: usize = 4 << 20;

#[derive(Clone, Debug)]
pub(super) struct Checks {
    /// The requirements that have one key share its selection.
    groups: Vec<Group>,
    names: Vec<String>,
    ties: Ties,
    output: Output,
}

#[derive(Clone, Debug)]
struct Group {
    selection: Selection,
    checks: Vec<Check>,
    /// How many of the events without a key are named by one of the requirements.
    named_keyless: u64,
}

#[derive(Clone, Debug)]
struct Output {
    lists_episodes: bool,
    rows: Option<InOrder>,
    /// How many episodes an outcome holds.
    episodes: usize,
    durations: Durations,
}

#[derive(Clone, Debug)]
struct Check {
    index: usize,
    sentence: Sentence,
    anchor: Anchor,
    violations: Watch,
    delays: Option<Watch>,
    /// For each of the log's names: `None` if the sentence lacks it, and else whether it triggers.
    roles: Vec<Option<bool>>,
    outcome: Outcome,
    /// The delay of each trigger that leads one of the outcome's episodes, by its position.
    lead_delays: HashMap<u64, Option<Time>>,
    /// Those episodes, each with its number of violations and its leading one.
    episodes: Vec<(Span, u64, Box<Span>)>,
}

/// One automaton, running.
#[derive(Clone, Debug)]
struct Watch {
    pattern: Pattern,
    tracker: Tracker,
    symbols: Vec<Symbol>,
}

impl Checks {
    pub fn new(
        request: &Request,
        (list, episodes): (Option<List>, usize),
        batch: &Batch<'_>,
        durations: Durations,
    ) -> Result<Checks> {
        let sentences = request.sentences();
        requirement::check_size(sentences.len(), sentences.iter().map(Sentence::size).sum())?;
        let mut groups: Vec<Group> = Vec::new();
        for (index, sentence) in sentences.iter().enumerate() {
            let per = request.key_of(sentence);
            let check = Check::new(index, sentence, request, list, batch.word.start())?;
            match groups.iter_mut().find(|group| group.selection.is_per(&per)) {
                Some(group) => group.checks.push(check),
                None => groups.push(Group {
                    selection: Selection::new(&per, request.changes, batch)?,
                    checks: vec![check],
                    named_keyless: 0,
                }),
            }
        }
        let has_rows = request.detail > Detail::Count;
        Ok(Checks {
            groups,
            names: request.names(),
            ties: request.ties(),
            output: Output {
                lists_episodes: list == Some(List::Episodes),
                rows: has_rows.then(InOrder::default),
                episodes: if has_rows { episodes } else { 0 },
                durations,
            },
        })
    }

    /// Reads a batch whose first event is at `position` in the log.
    pub fn read<E: From<Error>>(
        &mut self,
        batch: &Batch<'_>,
        position: u64,
        sink: Sink<'_, E>,
    ) -> Result<(), E> {
        let checks = self.groups.iter_mut().flat_map(|group| &mut group.checks);
        checks.for_each(|check| check.learn_names(batch.word.names()));
        for (index, position) in batch.events.clone().zip(position..) {
            let (name, time) = (
                batch.word.labels()[index] as usize,
                batch.word.times()[index],
            );
            let (mut event, mut bytes) = (None, 0);
            let mut event = || {
                event
                    .get_or_insert_with(|| batch.event(index, position))
                    .clone()
            };
            for group in &mut self.groups {
                let selected = group.selection.select(batch, index)?;
                let is_named = |check: &Check| check.roles[name].is_some();
                if matches!(selected, Selected::Keyless) && group.checks.iter().any(is_named) {
                    group.named_keyless += 1;
                }
                for check in &mut group.checks {
                    match (&selected, check.roles[name]) {
                        (&Selected::Kept(key), Some(is_trigger)) => {
                            check.outcome.triggers += u64::from(is_trigger);
                            check.violations.read(key, name, time, &mut event)?;
                            check.take_violations(&mut self.output, sink)?;
                            check.measure(key, name, time, &mut event)?;
                        }
                        _ => check.advance(time, &mut self.output, sink)?,
                    }
                    bytes += check.violations.tracker.bytes();
                }
            }
            if bytes > limits::WAITING_BYTES {
                let most = limits::WAITING_BYTES >> 20;
                return Err(Error::limit(format!(
                    "at time {time} the triggers that wait need more than {most} MiB: check fewer requirements at once, or give them shorter bounds"
                )).into());
            }
        }
        Ok(())
    }

    pub fn advance<E>(&mut self, now: Time, sink: Sink<'_, E>) -> Result<(), E> {
        let mut checks = self.groups.iter_mut().flat_map(|group| &mut group.checks);
        checks.try_for_each(|check| check.advance(now, &mut self.output, sink))
    }

    pub fn flush<E>(&mut self, sink: Sink<'_, E>) -> Result<(), E> {
        self.output
            .rows
            .as_mut()
            .map_or(Ok(()), |rows| rows.flush(sink))
    }

    /// Ends the log at `end`. `batch` is its last part, which has been read.
    pub fn finish<E: From<Error>>(
        mut self,
        batch: &Batch<'_>,
        end: Time,
        facts: &Facts,
        sink: Sink<'_, E>,
    ) -> Result<Summary, E> {
        let (mut summary, mut notes, mut outcomes) = (Summary::default(), Vec::new(), Vec::new());
        for group in std::mem::take(&mut self.groups) {
            notes.extend(group.selection.note(&match group.named_keyless {
                0 => ", none of which a requirement names".to_owned(),
                count => format!("; the requirements name {count} of them"),
            }));
            for check in group.checks {
                let stats = check.violations.tracker.stats();
                summary.stats.trials += stats.trials;
                summary.stats.events_read += stats.events_read;
                outcomes.push((check.index, check.finish(end, &mut self.output, sink)?));
            }
        }
        self.flush(sink)?;
        outcomes.sort_by_key(|&(index, _)| index);
        summary.outcomes = outcomes.into_iter().map(|(_, outcome)| outcome).collect();
        let rows = |outcome: &Outcome| match self.output.lists_episodes {
            true => outcome.episodes,
            false => outcome.violations,
        };
        summary.count = summary.outcomes.iter().map(rows).sum();

        let wanted = self.names.iter().map(String::as_str);
        notes.extend(names::missing(wanted, &facts.names(batch)));
        if self.ties == Ties::Together {
            let text = "Ties stay together, so a violation that begins or ends on a tie, at the start or at the end is missed.";
            let remedy = Remedy::new("find them all", [Setting::Ties.off()]);
            notes.push(Note::new(text).remedy(remedy));
        }
        notes
            .into_iter()
            .try_for_each(|note| sink(Finding::Note(note)))?;
        Ok(summary)
    }
}

impl Watch {
    fn new(pattern: Pattern, plan: impl FnOnce(&Pattern) -> Plan, start: Time) -> Watch {
        Watch {
            tracker: Tracker::new(plan(&pattern), start),
            pattern,
            symbols: Vec::new(),
        }
    }

    fn learn_names(&mut self, new: &[String]) {
        self.symbols.extend(self.pattern.program().symbols(new));
    }

    #[inline]
    fn read(
        &mut self,
        key: Option<&str>,
        name: usize,
        time: Time,
        event: impl FnOnce() -> Event,
    ) -> Result<()> {
        self.tracker.read(key, self.symbols[name], time, event)
    }
}

impl Check {
    fn new(
        index: usize,
        sentence: &Sentence,
        request: &Request,
        list: Option<List>,
        start: Time,
    ) -> Result<Check> {
        let compiled = sentence.compile();
        let (goal, delay_goal, start) = match compiled.anchor {
            Anchor::First => (Goal::Shortest, Goal::Shortest, start),
            Anchor::Last(bound) => {
                let long_before = Time::from_ticks(start.ticks() - bound.ticks() - 1);
                (Goal::Ends, Goal::Matches, long_before)
            }
        };
        let has_rows = request.detail > Detail::Count;
        let plan = |pattern: &Pattern| Plan {
            program: pattern.program().clone(),
            goal,
            ties: request.ties(),
            joins: has_rows || list == Some(List::Episodes),
            lines: match (request.detail, list) {
                (Detail::Lines, Some(List::Matches | List::Shortest)) => Lines::OfMatches,
                (Detail::Lines, _) => Lines::OfEpisodes,
                _ => Lines::None,
            },
        };
        let delay_plan = |pattern: &Pattern| Plan {
            program: pattern.program().clone(),
            goal: delay_goal,
            ties: Ties::Ordered,
            joins: false,
            lines: Lines::None,
        };
        let delays = has_rows
            .then(|| Pattern::new(compiled.delays))
            .transpose()?;
        Ok(Check {
            index,
            sentence: sentence.clone(),
            anchor: compiled.anchor,
            violations: Watch::new(Pattern::new(compiled.violations)?, plan, start),
            delays: delays.map(|pattern| Watch::new(pattern, delay_plan, start)),
            roles: Vec::new(),
            outcome: Outcome {
                text: sentence.text.clone(),
                ..Outcome::default()
            },
            lead_delays: HashMap::new(),
            episodes: Vec::new(),
        })
    }

    fn learn_names(&mut self, names: &[String]) {
        let (new, form) = (&names[self.roles.len()..], &self.sentence.form);
        if new.is_empty() {
            return;
        }
        let named = form.names();
        let role = |name: &String| {
            named
                .contains(&**name)
                .then(|| form.trigger().contains(name))
        };
        self.roles.extend(new.iter().map(role));
        self.violations.learn_names(new);
        self.delays
            .iter_mut()
            .for_each(|watch| watch.learn_names(new));
    }

    #[inline]
    fn advance<E>(&mut self, now: Time, output: &mut Output, sink: Sink<'_, E>) -> Result<(), E> {
        self.violations.tracker.advance(now);
        self.take_violations(output, sink)
    }

    #[inline]
    fn take_violations<E>(&mut self, output: &mut Output, sink: Sink<'_, E>) -> Result<(), E> {
        if self.violations.tracker.found().is_empty() {
            return Ok(());
        }
        let mut all = std::mem::take(self.violations.tracker.found());
        for found in all.drain(..) {
            if let (Some(row), Some(rows)) = (self.count(found, output), &mut output.rows) {
                rows.push(row, sink)?;
            }
        }
        *self.violations.tracker.found() = all;
        Ok(())
    }

    /// Adds what was found to the outcome, and returns its row if that is wanted.
    fn count(&mut self, found: Found, output: &Output) -> Option<Row> {
        let wants_rows = output.rows.is_some();
        match found {
            Found::Match {
                span,
                opens_episode,
            } => {
                self.outcome.violations += 1;
                if opens_episode && self.lead_delays.len() < output.episodes {
                    self.lead_delays.insert(span.first.position, None);
                }
                let lead = (wants_rows && !output.lists_episodes).then(|| span.clone());
                lead.map(|lead| self.row(span, 1, &lead, None, output.durations))
            }
            Found::Episode {
                span,
                matches,
                lead,
            } => {
                self.outcome.episodes += 1;
                if self.lead_delays.contains_key(&lead.first.position) {
                    self.episodes.push((span.clone(), matches, lead.clone()));
                }
                (wants_rows && output.lists_episodes)
                    .then(|| self.row(span, matches, &lead, None, output.durations))
            }
            Found::Zone(..) => None,
        }
    }

    /// The row for `span`, which holds so many `violations`. `lead` is the one that it is explained by.
    fn row(
        &self,
        span: Span,
        violations: u64,
        lead: &Span,
        delay: Option<Time>,
        durations: Durations,
    ) -> Row {
        let evidence = Evidence {
            events: lead.events(),
            duration: lead.duration(),
            delay,
        };
        let breach = Breach {
            requirement: self.index,
            trigger: lead.first.clone(),
            violations,
            reason: self.sentence.reason(evidence, durations),
        };
        Row {
            span,
            durations,
            breach: Some(breach),
        }
    }

    #[inline]
    fn measure(
        &mut self,
        key: Option<&str>,
        name: usize,
        time: Time,
        event: impl FnOnce() -> Event,
    ) -> Result<()> {
        let Some(watch) = &mut self.delays else {
            return Ok(());
        };
        watch.read(key, name, time, event)?;
        let delays: &mut Delays = &mut self.outcome.delays;
        for found in watch.tracker.found().drain(..) {
            let Found::Match { span, .. } = found else {
                continue;
            };
            delays.add(span.duration());
            let trigger = match self.anchor {
                Anchor::First => &span.first,
                Anchor::Last(_) => &span.last,
            };
            if !self.lead_delays.is_empty()
                && let Some(delay) = self.lead_delays.get_mut(&trigger.position)
            {
                *delay = Some(span.duration());
            }
        }
        if watch.tracker.bytes() > MEASURING_BYTES
            && let Some(since) = watch.tracker.give_up_older_half(time)
        {
            let wait = Time::from_ticks(time.ticks() - since.ticks());
            delays.given_up = Some(delays.given_up.map_or(wait, |least| least.min(wait)));
        }
        Ok(())
    }

    fn finish<E: From<Error>>(
        mut self,
        end: Time,
        output: &mut Output,
        sink: Sink<'_, E>,
    ) -> Result<Outcome, E> {
        let left = self.violations.tracker.finish(true, end, Some(end))?;
        self.take_violations(output, sink)?;
        let mut episodes = std::mem::take(&mut self.episodes);
        episodes.sort_by_key(|(span, ..)| span.first.position);
        let row = |(span, violations, lead): (Span, u64, Box<Span>)| {
            let delay = self
                .lead_delays
                .get(&lead.first.position)
                .copied()
                .flatten();
            self.row(span, violations, &lead, delay, output.durations)
        };
        Ok(Outcome {
            open: if self.sentence.form.waits() {
                left.open
            } else {
                0
            },
            first_episodes: episodes.into_iter().map(row).collect(),
            closest_call: self
                .sentence
                .closest_call(self.outcome.delays, output.durations),
            ..self.outcome
        })
    }
}
