//! The `tickmatch` command: a thin shell on the engine.

mod arguments;
mod failure;
mod input;
mod output;
mod reading;

use arguments::{Algorithm, Arguments};
use clap::Parser;
use failure::Failure;
use input::Input;
use output::{Notes, Output, print, say};
use std::io::Read;
use std::process::ExitCode;
use std::sync::Arc;
use std::time::{Duration, Instant};
use tickmatch::internals::analysis::{Budget, SkipTable};
use tickmatch::internals::explain::{NO_END_EDGE, Severity, check};
use tickmatch::internals::matching::{Order, Program, Search, Skips, Stats, Stream};
use tickmatch::internals::model::{Automaton, Delays, Machine, Word};
use tickmatch::internals::pattern::{dot, expression};
use tickmatch::internals::{limits, log};

/// The most zones that `naive` and `bm` hold back in order to print them by start.
const HELD_ZONES: usize = 2_000_000;
/// With more event names than this, hints wait for the end of a live log.
const HINTED_NAMES: usize = 1000;

fn main() -> ExitCode {
    match Command::new(Arguments::parse()).and_then(Command::run) {
        Ok(()) | Err(Failure::ClosedPipe) => ExitCode::SUCCESS,
        Err(Failure::Message(message)) => {
            say(format_args!("error: {message}"));
            ExitCode::from(2)
        }
    }
}

struct Command {
    arguments: Arguments,
    automaton: Automaton,
    machine: Machine,
    notes: Notes,
    table_time: Duration,
}

impl Command {
    fn new(arguments: Arguments) -> Result<Command, Failure> {
        let automaton = read_pattern(&arguments)?;
        let (machine, mut notes) = (Machine::new(&automaton)?, Notes::default());
        if !automaton.has_end_edge() && arguments.automaton.is_some() {
            notes.add([NO_END_EDGE.to_owned()]);
        }
        Ok(Command {
            arguments,
            automaton,
            machine,
            notes,
            table_time: Duration::ZERO,
        })
    }

    fn run(mut self) -> Result<(), Failure> {
        if self.arguments.skip_table {
            return self.print_skip_table();
        }
        let began = Instant::now();
        let reader = log::Reader::new(&self.arguments.reading.options(), &self.machine.alphabet)?;
        let mut input = Input::open(self.arguments.log(), reader)?;
        let mut output = Output::new((!self.arguments.count).then(|| self.arguments.format()));
        let mut word = Word::default();
        let (events, stats) = match self.arguments.algorithm {
            Algorithm::Auto | Algorithm::Online => {
                self.stream(&mut input, &mut word, &mut output)?
            }
            Algorithm::Naive | Algorithm::Bm => self.search(&mut input, &mut word, &mut output)?,
        };
        let zones = output.finish()?;

        self.notes.add(input.reader().report().notes);
        self.add_hints(&word);
        if zones == 0 {
            let problems =
                check(&self.automaton, &self.machine, &mut Budget::new(1_000_000)).into_iter();
            self.notes.add(
                problems
                    .filter(|problem| problem.severity == Severity::Fatal)
                    .map(|problem| problem.message),
            );
        }
        if self.arguments.stats {
            let Stats {
                trials,
                events_read,
            } = stats;
            let [table, total] =
                [self.table_time, began.elapsed()].map(|time| time.as_secs_f64() * 1e3);
            say(format_args!(
                "events: {events}\nzones: {zones}\ntrials: {trials}\nevents read: {events_read}"
            ));
            say(format_args!(
                "skip table ms: {table:.3}\ntotal ms: {total:.3}"
            ));
        }
        Ok(())
    }

    fn skip_table(&mut self, delays: Delays) -> SkipTable {
        let began = Instant::now();
        let table = self
            .arguments
            .abstraction()
            .skip_table(&self.machine, delays);
        self.table_time = began.elapsed();
        if !table.exact {
            self.notes.add([SkipTable::INEXACT.to_owned()]);
        }
        table
    }

    fn print_skip_table(&mut self) -> Result<(), Failure> {
        let table = self.skip_table(Delays::Positive);
        let entry = |state: usize| {
            format!(
                "{}: {}",
                serde_json::json!(self.automaton.states[state].name),
                table.skips[state]
            )
        };
        let entries: Vec<String> = table
            .shown_states(&self.machine)
            .into_iter()
            .map(entry)
            .collect();
        print(&format!(
            "{{\"min_events\": {}, \"skip\": {{{}}}}}\n",
            serde_json::json!(table.min_events),
            entries.join(", ")
        ))
    }

    /// As [`Input::read`]. A live pipe may never end, and an error may follow from a wrong guess,
    /// so guesses and hints are said as soon as they are known.
    fn read(&mut self, input: &mut Input, word: &mut Word) -> Result<bool, Failure> {
        let known = word.names().len();
        let more = input.read(word);
        self.notes.add(input.reader().guesses().iter().cloned());
        if input.is_live() && (known + 1..=HINTED_NAMES).contains(&word.names().len()) {
            self.add_hints(word);
        }
        more
    }

    fn add_hints(&mut self, word: &Word) {
        self.notes
            .add(log::hints(word.names(), &self.machine.alphabet));
        if let Some(text) = &self.arguments.expression {
            self.notes.add(expression::quote_hints(text, word.names()));
        }
    }

    /// Matches while reading. Returns the number of events, and the work done.
    fn stream(
        &mut self,
        input: &mut Input,
        word: &mut Word,
        output: &mut Output,
    ) -> Result<(u64, Stats), Failure> {
        let program = Arc::new(Program::new(&self.machine));
        let order = if self.arguments.count {
            Order::Any
        } else {
            Order::ByEnd
        };
        let mut stream = match self.arguments.algorithm {
            Algorithm::Online => Stream::online(program, order),
            _ => Stream::skipping(
                program,
                Skips {
                    table: self.skip_table(Delays::NonNegative),
                    delta1: self.arguments.delta1,
                },
                order,
            ),
        };
        let mut events = 0;
        while self.read(input, word)? {
            events += word.len() as u64;
            stream.feed(word, |zones| output.zones(zones))?;
            word.slide();
            if input.is_live() {
                output.flush()?;
            }
        }
        output.zones(stream.finish(word.start()))?;
        Ok((events, stream.stats()))
    }

    /// Reads the whole word, then matches.
    fn search(
        &mut self,
        input: &mut Input,
        word: &mut Word,
        output: &mut Output,
    ) -> Result<(u64, Stats), Failure> {
        while self.read(input, word)? {
            if word.len() > limits::HELD_EVENTS {
                let limit = limits::HELD_EVENTS;
                return Err(Failure::Message(format!(
                    "`naive` and `bm` hold at most {limit} events; `auto` has no limit"
                )));
            }
        }
        let skips = (self.arguments.algorithm == Algorithm::Bm).then(|| Skips {
            table: self.skip_table(Delays::of(word)),
            delta1: self.arguments.delta1,
        });
        let program = Program::new(&self.machine);
        let mut search = Search::new(&program, word, skips.as_ref());
        if self.arguments.count {
            let (mut zones, mut more) = (Vec::new(), true);
            while more {
                more = search.advance_until(0, 4096, &mut zones, None)?;
                output.zones(&zones)?;
                zones.clear();
            }
        } else {
            search.in_order(HELD_ZONES, |zones| output.zones(zones))?;
        }
        Ok((word.len() as u64, search.stats()))
    }
}

fn read_pattern(arguments: &Arguments) -> Result<Automaton, Failure> {
    let Some(path) = &arguments.automaton else {
        let text = arguments.expression.as_deref().unwrap_or_default();
        return expression::compile(text).map_err(|error| {
            let line = text
                .lines()
                .nth(error.line().map_or(usize::MAX, |line| line - 1))
                .filter(|line| line.len() <= 200);
            let pointer = line
                .zip(error.column())
                .map(|(line, column)| format!("\n  {line}\n  {:>column$}", '^'));
            Failure::of(
                "expression",
                format_args!("{error}{}", pointer.unwrap_or_default()),
            )
        });
    };
    let mut bytes = Vec::new();
    // Enough to be past the limit in any encoding, and no more: the file may be endless.
    let most = 2 * limits::PATTERN_BYTES as u64 + 4;
    let read = std::fs::File::open(path).and_then(|file| file.take(most).read_to_end(&mut bytes));
    read.map_err(|error| Failure::of(path.display(), error))?;
    let parsed = log::decode(&bytes)
        .and_then(|text| dot::parse(&text))
        .map_err(|error| Failure::of(path.display(), error))?;
    for dot::Warning {
        line,
        column,
        message,
    } in parsed.warnings
    {
        say(format_args!(
            "warning: {}: line {line}, column {column}: {message}",
            path.display()
        ));
    }
    Ok(parsed.automaton)
}
