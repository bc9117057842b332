//! Remedies that work.
//!
//! Whatever fails while a log is read only proposes remedies. Each is tried here on the sample. If
//! it leads to another error, that error's proposals are tried on top of it, so that a remedy holds
//! every change that is needed. One that leads nowhere is dropped.

use super::Options;
use super::detect::{self, Sample};
use super::parser::Parser;
use super::settings::Settings;
use crate::error::{self, Error, ErrorKind};
use crate::model::Word;
use crate::remedy::{Change, Remedy, Setting, Value};

/// The most errors in a row that one remedy cures.
const STEPS: usize = 5;
/// The most remedies that are offered.
const OFFERED: usize = 9;
/// The most trials, and the most bytes that all of them together may read.
const TRIALS: usize = 64;
const TRIAL_BYTES: usize = 24 << 20;

/// `error`, which `parser` met, with only those remedies that work on its sample.
pub(super) fn advise(error: Error, parser: &Parser) -> Error {
    if error::remedies(&error).is_empty() {
        return error;
    }
    let sample = parser.sample();
    let trials = TRIALS.min(TRIAL_BYTES / sample.bytes.len().max(1));
    let mut adviser = Adviser {
        original: parser,
        sample,
        trials,
        obstacle: None,
    };
    let remedies = adviser.cures(
        &parser.settings.options,
        &Failure::of(error.clone(), parser),
        STEPS,
    );
    let mut cause = error::cause(&error).to_owned();
    if let Some(obstacle) = adviser.obstacle.filter(|_| remedies.is_empty()) {
        let place = obstacle
            .line()
            .map_or(String::new(), |line| format!(" on line {line}"));
        cause += &format!(
            ". Were that put right, another fault would follow{place}: {}",
            error::cause(&obstacle)
        );
    }
    let mut advised = Error::new(error.kind(), cause);
    if let Some((line, column)) = error.line().zip(error.column()) {
        advised = advised.at(line, column);
    }
    remedies
        .into_iter()
        .take(OFFERED)
        .fold(advised, Error::remedy)
}

/// An error, with all that might cure it.
struct Failure {
    error: Error,
    proposals: Vec<Remedy>,
    /// How many events were read before it.
    events: u64,
}

impl Failure {
    fn of(error: Error, parser: &Parser) -> Failure {
        let (mut proposals, events) = (error::remedies(&error).to_vec(), parser.sink.seen);
        let is_bad_row = proposals
            .iter()
            .any(|remedy| changes(remedy, Setting::SkipBadRows));
        if is_bad_row && events == 0 {
            proposals.extend(
                parser
                    .detection
                    .iter()
                    .flat_map(|detection| detection.rivals.clone()),
            );
        }
        // The rows so far may have been the settings of an instrument, and not yet the table.
        let has_header = parser
            .detection
            .as_ref()
            .is_some_and(|detection| detection.table.header.is_sure);
        if (is_bad_row || error.kind() == ErrorKind::OutOfOrder)
            && !has_header
            && let Some(preamble) = detect::preamble(parser.sample(), &parser.settings)
            && error.line().is_some_and(|line| line <= preamble.last_line)
            && (events == 0 || preamble.ends_in_header)
        {
            let lines = preamble.last_line - usize::from(preamble.ends_in_header);
            let remedy = Remedy::new(
                "begin below the preamble",
                [Setting::SkipLines.to(lines.to_string())],
            );
            proposals.insert(0, remedy);
        }
        Failure {
            error,
            proposals,
            events,
        }
    }
}

struct Adviser<'a> {
    original: &'a Parser,
    sample: Sample<'a>,
    /// How many more may be run.
    trials: usize,
    /// The first error that a proposal led to, and that nothing can cure.
    obstacle: Option<Error>,
}

impl Adviser<'_> {
    /// The remedies that cure `failure`, which `options` lead to, in at most `steps` steps.
    fn cures(&mut self, options: &Options, failure: &Failure, steps: usize) -> Vec<Remedy> {
        // Each cure, with the changes that its proposal did not foresee.
        let (mut cures, mut untried) = (Vec::<(Remedy, Vec<Change>)>::new(), Vec::new());
        for proposal in &failure.proposals {
            let Some(changed) = changed(options, proposal).filter(|_| self.trials > 0) else {
                untried.push(proposal.clone());
                continue;
            };
            if changed == *options {
                continue;
            }
            self.trials -= 1;
            let sequels = match self.try_out(&changed) {
                Outcome::Read => vec![None],
                Outcome::Useless => Vec::new(),
                // A fault further down that no setting cures is not this remedy's.
                Outcome::Failed(next) if next.proposals.is_empty() => {
                    let is_further =
                        next.events > failure.events && next.error.kind() != ErrorKind::Ambiguous;
                    if next.error.line() > failure.error.line() {
                        self.obstacle.get_or_insert(next.error);
                    }
                    if is_further { vec![None] } else { Vec::new() }
                }
                Outcome::Failed(next) if steps > 1 => {
                    let sequels = self.cures(&changed, &next, steps - 1);
                    let is_one_of_several = failure.proposals.len() > 1;
                    (if is_one_of_several {
                        as_one_choice(sequels)
                    } else {
                        sequels
                    })
                    .into_iter()
                    .map(Some)
                    .collect()
                }
                Outcome::Failed(_) => Vec::new(),
            };
            cures.extend(sequels.into_iter().map(|sequel| match sequel {
                Some(sequel) => (followed_by(proposal, &sequel), sequel.changes),
                None => (proposal.clone(), Vec::new()),
            }));
        }
        // A reading under which rows cannot be read, or dates are out of order, is the wrong one
        // if another has no such trouble.
        let is_troubled = |(cure, more): &(Remedy, Vec<Change>)| {
            let needs = |setting| more.iter().any(|change| change.setting == setting);
            needs(Setting::SkipBadRows)
                || (needs(Setting::Sort) && cure.changes[0].setting == Setting::TimeFormat)
        };
        let is_rival = |cure: &(Remedy, Vec<Change>)| cure.0.changes[0].setting != Setting::Rule;
        if cures
            .iter()
            .any(|cure| is_rival(cure) && !is_troubled(cure))
        {
            cures.retain(|cure| !is_troubled(cure));
        }
        let mut remedies: Vec<Remedy> = cures.into_iter().map(|(cure, _)| cure).collect();
        // A change is no part of a remedy that works without it.
        let all = remedies.clone();
        remedies.retain(|remedy| {
            let is_within = |other: &Remedy| {
                other
                    .changes
                    .iter()
                    .all(|change| remedy.changes.contains(change))
            };
            !all.iter()
                .any(|other| other.changes.len() < remedy.changes.len() && is_within(other))
        });
        if steps == STEPS && (remedies.is_empty() || self.trials == 0) {
            remedies.extend(untried);
        }
        remedies
    }

    /// Reads the sample with `options`.
    fn try_out(&self, options: &Options) -> Outcome {
        let Ok(settings) = self.original.settings.with_options(options) else {
            return Outcome::Useless;
        };
        let (mut parser, mut word) = (
            Parser::new(settings, self.sample.lines_before),
            Word::default(),
        );
        // The fast paths would take longer to set up than to read a sample.
        parser.uses_fast_path = false;
        let fed = parser.feed(self.sample.bytes, &mut word);
        let read = fed.and_then(|()| {
            if self.sample.complete {
                parser.finish(&mut word)
            } else {
                parser.stop(&mut word)
            }
        });
        // A start that a remedy chose must leave nothing out.
        let left_out = parser
            .sink
            .earliest_left_out()
            .filter(|_| !has_start(&self.original.settings));
        match (read, &parser.body, left_out) {
            (Err(error), ..) => Outcome::Failed(Failure::of(error, &parser)),
            (Ok(()), Some(body), Some((time, line))) => {
                Outcome::Failed(Failure::of(body.too_early(time, line), &parser))
            }
            (Ok(()), Some(body), None) if parser.sink.seen >= body.bad_rows().max(1) => {
                Outcome::Read
            }
            _ => Outcome::Useless,
        }
    }
}

enum Outcome {
    Read,
    Failed(Failure),
    /// There was no error, but there were hardly any events.
    Useless,
}

fn has_start(settings: &Settings) -> bool {
    settings.options.start.is_some()
}

fn changes(remedy: &Remedy, setting: Setting) -> bool {
    remedy
        .changes
        .iter()
        .any(|change| change.setting == setting)
}

/// `options` with `remedy` applied, unless it leaves the user a value that nothing can stand in for.
fn changed(options: &Options, remedy: &Remedy) -> Option<Options> {
    let mut options = options.clone();
    let mut apply = |change: &Change| match (change.setting, &change.value) {
        (Setting::Rule, Value::Chosen) => options.apply(&Setting::Rule.to("any=")),
        (Setting::Threshold, Value::Chosen) => options.apply(&Setting::Threshold.to("0")),
        _ => options.apply(change),
    };
    remedy.changes.iter().all(&mut apply).then_some(options)
}

fn followed_by(first: &Remedy, then: &Remedy) -> Remedy {
    let stands =
        |change: &&Change| change.setting == Setting::Zone || !changes(then, change.setting);
    let kept: Vec<Change> = first.changes.iter().filter(stands).cloned().collect();
    let effect = match kept.is_empty() || then.effect == first.effect {
        true => then.effect.clone(),
        false => format!("{}, and {}", first.effect, then.effect),
    };
    Remedy::new(effect, kept.into_iter().chain(then.changes.iter().cloned()))
}

/// Several ways to name the events as one that leaves the column open, so that the choices of two
/// steps are not multiplied out.
fn as_one_choice(mut remedies: Vec<Remedy>) -> Vec<Remedy> {
    let column_of = |remedy: &Remedy| match remedy.changes.first()? {
        Change {
            setting: Setting::EventColumn | Setting::Signal,
            value: Value::To(column),
        } => Some(error::quote(column)),
        _ => None,
    };
    let columns: Vec<String> = remedies.iter().filter_map(column_of).collect();
    if columns.len() < 2 || column_of(&remedies[0]).is_none() {
        return remedies;
    }
    let mut remedy = remedies.swap_remove(0);
    remedy.changes[0].value = Value::Chosen;
    let rest = remedy
        .effect
        .split_once("`, and ")
        .map_or(String::new(), |(_, rest)| format!(", and {rest}"));
    remedy.effect = format!(
        "name the events by one of the columns {}{rest}",
        columns.join(", ")
    );
    vec![remedy]
}
