//! One requirement, being checked.
//!
//! It has two trackers: one for its violations, and one for the delays that it limits. The second
//! decides nothing. Its waits have no deadline, so it gives up the oldest when they take too much room.

use super::Pattern;
use super::block::Block;
use super::input::Batch;
use super::order::InOrder;
use super::request::{Detail, List, Request, Sink};
use crate::error::{Error, Result};
use crate::matching::{Event, Found, Goal, Lines, Plan, Span, Stats, Tracker};
use crate::model::{NameId, Symbol, Ties, Time};
use crate::report::{Breach, Outcome, Row};
use crate::requirement::{Anchor, Durations, Evidence, Sentence};
use hashbrown::HashMap;
use std::sync::Arc;

/// The room for the waits of a requirement's delays, which is about 37,000 of them.
const MEASURING_BYTES: usize = 2 << 20;

/// What is wanted of all requirements, and where their rows go.
#[derive(Clone, Debug)]
pub(super) struct Output {
    pub list: Option<List>,
    pub rows: Option<InOrder>,
    /// How many episodes an outcome holds.
    pub episodes: usize,
    pub durations: Durations,
}

#[derive(Clone, Debug)]
pub(super) struct Check {
    pub index: usize,
    sentence: Sentence,
    per: Arc<str>,
    anchor: Anchor,
    pattern: Pattern,
    violations: Tracker,
    delays: Option<Tracker>,
    /// What each of the log's names is to the sentence.
    roles: Vec<Role>,
    outcome: Outcome,
    /// The delay of each trigger that leads one of the outcome's episodes, by its position.
    lead_delays: HashMap<u64, Option<Time>>,
    /// Those episodes, each with its number of violations and its leading one.
    episodes: Vec<(Span, u64, Box<Span>)>,
}

#[derive(Clone, Copy, Debug)]
struct Role {
    is_named: bool,
    is_trigger: bool,
    /// Both automata have the sentence's names, and so the same symbols.
    symbol: Symbol,
}

impl Check {
    pub fn new(
        index: usize,
        sentence: &Sentence,
        request: &Request,
        output: &Output,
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
        let (has_details, pattern) = (
            request.detail > Detail::Count,
            Pattern::new(compiled.violations)?,
        );
        let plan = Plan {
            joins: has_details || output.list == Some(List::Episodes),
            lists_matches: has_details,
            lines: match (request.detail, output.list) {
                (Detail::Lines, Some(List::Matches | List::Shortest)) => Lines::OfMatches,
                (Detail::Lines, _) => Lines::OfEpisodes,
                _ => Lines::None,
            },
            ..Plan::new(pattern.program(), goal, request.ties())
        };
        let delays = has_details
            .then(|| Pattern::new(compiled.delays))
            .transpose()?;
        let delays = delays.map(|delays| Plan::new(delays.program(), delay_goal, Ties::Ordered));
        Ok(Check {
            index,
            sentence: sentence.clone(),
            per: request.key_of(sentence).join(",").into(),
            anchor: compiled.anchor,
            pattern,
            violations: Tracker::new(plan, start),
            delays: delays.map(|plan| Tracker::new(plan, start)),
            roles: Vec::new(),
            outcome: Outcome {
                text: sentence.text.clone(),
                ..Outcome::default()
            },
            lead_delays: HashMap::new(),
            episodes: Vec::new(),
        })
    }

    pub fn learn_names(&mut self, names: &[String]) {
        let (machine, trigger) = (self.pattern.machine(), self.sentence.form.trigger());
        self.roles
            .extend(names[self.roles.len()..].iter().map(|name| {
                let symbol = machine.symbol(name);
                let is_named = machine.name(symbol).is_some();
                Role {
                    is_named,
                    is_trigger: is_named && trigger.contains(name),
                    symbol,
                }
            }));
    }

    /// Whether the sentence has this name. It passes over all other events.
    #[inline]
    pub fn names(&self, name: NameId) -> bool {
        self.roles[name as usize].is_named
    }

    pub fn bytes(&self) -> usize {
        self.violations.bytes()
    }

    pub fn stats(&self) -> Stats {
        self.violations.stats()
    }

    /// Picks out the events of `block` that it names, and counts the triggers.
    pub fn choose(&mut self, batch: &Batch<'_>, block: &mut Block) {
        let (indexes, labels, times) = (&*block.events, batch.word.labels(), batch.word.times());
        let roles = self.roles.as_slice();
        let role = |index: usize| roles[labels[index] as usize];
        block.places.fill(
            indexes
                .iter()
                .map(|&index| role(index).is_named)
                .enumerate(),
        );
        let mut triggers = 0;
        block.named.clear();
        block.named.extend(block.places.iter().map(|&place| {
            let index = indexes[place];
            triggers += u64::from(role(index).is_trigger);
            (role(index).symbol, times[index])
        }));
        self.outcome.triggers += triggers;
    }

    /// Reads the events that it has chosen. The batch's first event is at `position` in the log.
    pub fn read<E: From<Error>>(
        &mut self,
        batch: &Batch<'_>,
        position: u64,
        block: &Block,
        output: &mut Output,
        sink: Sink<'_, E>,
    ) -> Result<(), E> {
        let position_of =
            |place: usize| position + (block.events[place] - batch.events.start) as u64;
        let mut next = 0;
        while next < block.named.len() {
            let skim = self.violations.skim(&block.named[next..]);
            let unusual = next + skim.passed..block.named.len().min(next + skim.seen + 1);
            next = unusual.end;
            for at in unusual {
                let (place, (symbol, time)) = (block.places[at], block.named[at]);
                let event = || batch.event(block.events[place], position_of(place));
                self.violations
                    .read(block.key(place), symbol, time, event)?;
                if !self.violations.found().is_empty() {
                    self.take_violations(output, sink)?;
                }
            }
        }
        for (&place, &(symbol, time)) in block.places.iter().zip(&block.named) {
            let Some(delays) = &mut self.delays else {
                break;
            };
            let event = || Event::new(position_of(place), 0, time, None);
            delays.read(block.key(place), symbol, time, event)?;
            self.take_delays(time);
        }
        Ok(())
    }

    pub fn advance<E>(
        &mut self,
        now: Time,
        output: &mut Output,
        sink: Sink<'_, E>,
    ) -> Result<(), E> {
        self.violations.advance(now);
        self.take_violations(output, sink)
    }

    pub fn finish<E>(
        mut self,
        has_keys: bool,
        end: Time,
        output: &mut Output,
        sink: Sink<'_, E>,
    ) -> Result<Outcome, E> {
        let left = self.violations.finish(has_keys, end, Some(end));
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
            violations: self.violations.matches(),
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

    fn take_violations<E>(&mut self, output: &mut Output, sink: Sink<'_, E>) -> Result<(), E> {
        let mut all = std::mem::take(self.violations.found());
        for found in all.drain(..) {
            if let (Some(row), Some(rows)) = (self.note(found, output), &mut output.rows) {
                rows.push(row, sink)?;
            }
        }
        *self.violations.found() = all;
        Ok(())
    }

    /// Adds what was found to the outcome, and returns its row if that is wanted.
    fn note(&mut self, found: Found, output: &Output) -> Option<Row> {
        let (has_rows, lists_episodes) =
            (output.rows.is_some(), output.list == Some(List::Episodes));
        match found {
            Found::Match {
                span,
                opens_episode,
            } => {
                if opens_episode && self.lead_delays.len() < output.episodes {
                    self.lead_delays.insert(span.first.position, None);
                }
                let lead = (has_rows && !lists_episodes).then(|| span.clone())?;
                Some(self.row(span, 1, &lead, None, output.durations))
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
                (has_rows && lists_episodes)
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
            per: self.per.clone(),
            durations,
            breach: Some(breach),
        }
    }

    #[inline]
    fn take_delays(&mut self, now: Time) {
        let (Some(tracker), delays) = (&mut self.delays, &mut self.outcome.delays) else {
            return;
        };
        for found in tracker.found().drain(..) {
            let Found::Match { span, .. } = found else {
                continue;
            };
            delays.add(span.duration());
            let trigger = match self.anchor {
                Anchor::First => &span.first,
                Anchor::Last(_) => &span.last,
            };
            if let Some(delay) = self.lead_delays.get_mut(&trigger.position) {
                *delay = Some(span.duration());
            }
        }
        if tracker.bytes() > MEASURING_BYTES
            && let Some(since) = tracker.give_up_older_half(now)
        {
            let wait = Time::from_ticks(now.ticks() - since.ticks());
            delays.given_up = Some(delays.given_up.map_or(wait, |least| least.min(wait)));
        }
    }
}
