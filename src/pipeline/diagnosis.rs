//! What may have hidden matches, and why there were none.
//!
//! A log cannot be read twice, so its first events are kept. When nothing has matched they are
//! matched again under each remedy in turn, and a cause is named if its remedy finds something.

use super::Pattern;
use super::input::Facts;
use super::names;
use super::request::Request;
use crate::error::quote;
use crate::matching::{Event, Goal, Plan, Program, Tracker};
use crate::model::{IdVec, Label, Machine, Symbol, Ties, Time, Word};
use crate::remedy::{Note, Remedy, Setting};
use std::collections::BTreeSet;
use std::sync::Arc;

const SAMPLE_EVENTS: usize = 10_000;
/// A probe stops once its trials have held so many bytes, summed over the events.
const PROBE_WORK: usize = 50_000_000;

#[derive(Clone, Debug)]
pub(super) struct Diagnosis {
    pattern: Pattern,
    ties: Ties,
    start: Time,
    sample: Vec<(Option<Box<str>>, Symbol, Time)>,
    has_whole_log: bool,
    /// Whether each symbol can be the first event of a match, and whether it can be the last.
    ends: IdVec<Symbol, (bool, bool)>,
    previous: Option<(Symbol, Time)>,
    /// Whether a match could begin or end inside a tie, were that allowed.
    ties_may_hide: bool,
    has_keys: bool,
}

/// A way to match the sample again.
#[derive(Clone, Copy)]
struct Probe {
    ties: Ties,
    ignores_others: bool,
}

impl Diagnosis {
    pub fn new(pattern: &Pattern, request: &Request, start: Time) -> Diagnosis {
        let machine = pattern.machine();
        let mut ends = IdVec::filled((false, false), machine.symbol_count());
        let mut of_any = (false, false);
        for (from, transition) in machine.all_transitions() {
            let own = transition
                .symbol
                .map_or(&mut of_any, |symbol| &mut ends[symbol]);
            own.0 |= machine.initial.binary_search(&from).is_ok();
            own.1 |= !machine.exits[transition.to].is_empty();
        }
        Diagnosis {
            pattern: pattern.clone(),
            ties: request.ties(),
            start,
            sample: Vec::new(),
            has_whole_log: request.diagnoses,
            ends: ends.map(|own| (own.0 || of_any.0, own.1 || of_any.1)),
            previous: None,
            ties_may_hide: false,
            has_keys: !request.per.is_empty(),
        }
    }

    #[inline]
    pub fn see(&mut self, key: Option<&str>, symbol: Symbol, time: Time) {
        self.has_whole_log &= self.sample.len() < SAMPLE_EVENTS;
        if self.has_whole_log {
            self.sample.push((key.map(Box::from), symbol, time));
        }
        if let Some((before, _)) = self.previous.filter(|previous| previous.1 == time) {
            // Under keys the tied events of one word need not be neighbours in the log.
            self.ties_may_hide |= self.has_keys || self.ends[symbol].0 || self.ends[before].1;
        }
        self.previous = Some((symbol, time));
    }

    /// Says that something has matched, so that no cause will be looked for.
    pub fn stop_sampling(&mut self) {
        self.has_whole_log = false;
    }

    /// As [`Diagnosis::see`] for each event of a word, but at next to no cost once the sample is full.
    pub fn see_all(&mut self, word: &Word, symbols: &[Symbol]) {
        let (times, symbol) = (word.times(), |index: usize| {
            symbols[word.labels()[index] as usize]
        });
        let looks_for_ties = self.ties == Ties::Together && !self.ties_may_hide && word.has_ties();
        for (index, &time) in times.iter().enumerate() {
            self.see(None, symbol(index), time);
            if !self.has_whole_log && (self.ties_may_hide || !looks_for_ties) {
                self.previous = times.last().map(|&last| (symbol(times.len() - 1), last));
                break;
            }
        }
    }

    /// The note that ties, which stay together only because nothing else was said, may hide matches.
    pub fn ties_note(&self) -> Option<Note> {
        let text = "Some events have the same time, and an interval holds all of a tie or none of it, so matches may be hidden.";
        (self.ties == Ties::Together && self.ties_may_hide)
            .then(|| Note::new(text).remedy(remedy(Probe::ordered(false), Ties::Together)))
    }

    /// The likeliest cause of there being no match in a log that has these `names`. `hints` have
    /// been said, and a name that they quote is not pointed out again.
    pub fn no_match(&self, names: &[&str], hints: &[String]) -> Vec<Note> {
        let fatal = self.pattern.fatal_problems(self.ties);
        if !fatal.is_empty() || self.sample.is_empty() {
            return fatal.iter().map(Note::new).collect();
        }
        let labels = self
            .pattern
            .automaton()
            .edges
            .iter()
            .map(|edge| &edge.label);
        let read = labels.filter(|label| matches!(label, Label::Event(_)));
        let wanted = BTreeSet::from_iter(read.flat_map(Label::names)).into_iter();
        let is_new = |name: &&String| !hints.iter().any(|hint| hint.contains(&quote(name)));
        let mut notes = names::missing(wanted.filter(is_new).map(String::as_str), names);
        let cause = self.cause_with_remedy(names);
        if cause.is_none() && notes.is_empty() && hints.is_empty() {
            notes.push(self.cause_in_pattern(names));
        }
        notes.extend(cause);
        notes
    }

    fn cause_with_remedy(&self, names: &[&str]) -> Option<Note> {
        let others = self.others(names);
        let by_others = format!(
            "events that the pattern does not name, such as {}, end its runs",
            others.as_deref().unwrap_or_default()
        );
        let by_ties = "an interval holds all of a tie or none of it";
        let may_order = self.ties == Ties::Together;
        let ignoring = Probe {
            ties: self.ties,
            ignores_others: true,
        };
        let candidates = [
            (may_order, Probe::ordered(false), by_ties.to_owned()),
            (others.is_some(), ignoring, by_others.clone()),
            (
                may_order && others.is_some(),
                Probe::ordered(true),
                format!("{by_others}, and {by_ties}"),
            ),
        ];
        let program = self.pattern.program();
        let helps = |(applies, probe, _): &(bool, Probe, String)| {
            *applies && self.finds(program, *probe) == Some(true)
        };
        let (_, probe, cause) = candidates.into_iter().find(helps)?;
        Some(
            Note::new(format!("Nothing matches, because {cause}."))
                .remedy(remedy(probe, self.ties)),
        )
    }

    /// What can be said when no remedy has been seen to work.
    fn cause_in_pattern(&self, names: &[&str]) -> Note {
        let untimed = Arc::new(Program::new(&self.pattern.machine().untimed()));
        let finds = |ignores_others| self.finds(&untimed, Probe::ordered(ignores_others));
        let others = self.others(names);
        if finds(false) == Some(true) {
            Note::new(
                "Nothing matches: the events come in the pattern's order, but never with its timing.",
            )
        } else if let Some(others) = others.as_ref().filter(|_| finds(true) != Some(false)) {
            let probe = Probe {
                ties: self.ties,
                ignores_others: true,
            };
            let text = format!(
                "Nothing matches. Events that the pattern does not name, such as {others}, end its runs"
            );
            match self.finds(self.pattern.program(), probe) {
                Some(_) => Note::new(format!(
                    "{text}, but even without them the timing never fits."
                )),
                None => Note::new(format!("{text}.")).remedy(remedy(probe, self.ties)),
            }
        } else if self.has_whole_log {
            Note::new("Nothing matches: the events never come in the pattern's order.")
        } else {
            Note::new(format!(
                "Nothing matches. The first {SAMPLE_EVENTS} events, at least, never come in the pattern's order."
            ))
        }
    }

    /// The first few of `names` that the pattern does not mention, if such an event can end a run.
    fn others(&self, names: &[&str]) -> Option<String> {
        let machine = self.pattern.machine();
        let is_other = |name: &&&str| machine.name(machine.symbol(name)).is_none();
        let others = names
            .iter()
            .filter(is_other)
            .take(3)
            .map(|name| quote(name));
        Some(Vec::from_iter(others).join(", "))
            .filter(|list| !list.is_empty() && can_be_stopped(machine))
    }

    /// Whether the sample has a match. `None` if it has none, but the log may.
    fn finds(&self, program: &Arc<Program>, probe: Probe) -> Option<bool> {
        let plan = Plan::new(program, Goal::Ends, probe.ties);
        let (mut tracker, mut work) = (Tracker::new(plan, self.start), 0);
        for (key, symbol, time) in &self.sample {
            if probe.ignores_others && program.machine().name(*symbol).is_none() {
                continue;
            }
            let event = || Event::new(0, 0, *time, None);
            tracker.read(key.as_deref(), *symbol, *time, event).ok()?;
            work += tracker.bytes();
            if !tracker.found().is_empty() {
                return Some(true);
            } else if work > PROBE_WORK {
                return None;
            }
        }
        // A match that needs time to run on past the log would be no cure.
        let last = self.sample.last()?.2;
        let soon_after = Time::from_ticks(last.ticks() + i64::from(self.has_whole_log));
        tracker.finish(self.has_keys, last, Some(soon_after));
        let found = !tracker.found().is_empty();
        (found || self.has_whole_log).then_some(found)
    }
}

impl Probe {
    fn ordered(ignores_others: bool) -> Probe {
        Probe {
            ties: Ties::Ordered,
            ignores_others,
        }
    }
}

/// The changes that turn a run with `ties` into `probe`.
fn remedy(probe: Probe, ties: Ties) -> Remedy {
    let ordering = (probe.ties != ties).then(|| Setting::Ties.to("ordered"));
    let effect = match (probe.ignores_others, &ordering) {
        (false, _) => "let a match begin and end inside a tie",
        (true, None) => "pass over those events",
        (true, Some(_)) => "pass over those events, and let a match begin and end inside a tie",
    };
    let ignoring = probe.ignores_others.then(|| Setting::IgnoreOthers.on());
    Remedy::new(effect, ignoring.into_iter().chain(ordering))
}

/// Whether a run that has begun, and has not matched yet, can lack an edge for an unnamed event.
fn can_be_stopped(machine: &Machine) -> bool {
    let unnamed = Symbol::new(machine.alphabet.len());
    let stops = machine
        .transitions
        .map(|edges| !edges.iter().any(|edge| edge.reads(unnamed)));
    machine.all_transitions().any(|(_, edge)| {
        let is_done = machine.exits[edge.to]
            .iter()
            .any(|exit| exit.guard.is_empty());
        stops[edge.to] && !is_done
    })
}

/// The note on an event at the start of a word whose ties stay together.
pub fn start_note(facts: &Facts, start: Time) -> Option<Note> {
    facts.report.event_at_start.then(|| {
        let start = facts.report.show(start);
        Note::new(format!(
            "An event at the start, {start}, lies in no segment."
        ))
        .remedy(Remedy::new("begin earlier", [Setting::Start.chosen()]))
        .remedy(Remedy::new(
            "let a match begin on it",
            [Setting::Ties.to("ordered")],
        ))
    })
}
