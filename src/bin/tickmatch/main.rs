//! The `tickmatch` command: a thin shell on the engine's pipeline.

mod arguments;
mod automaton_file;
mod input;
mod job;
mod messages;
mod output;
mod progress;
mod reading;
mod validate;

use arguments::Arguments;
use clap::Parser;
use input::Piece;
use job::{Job, stopwatch};
use messages::{Failure, say};
use output::{Output, print};
use progress::Progress;
use std::process::ExitCode;
use tickmatch::internals::analysis::SkipTable;
use tickmatch::internals::model::{Delays, Ties};
use tickmatch::internals::pattern::{dot, uppaal};
use tickmatch::internals::pipeline::{End, Question, Reading, Request, Scan, Summary};
use tickmatch::internals::report::escape;

fn main() -> ExitCode {
    match run(&Arguments::parse()) {
        Ok(has_failed) => ExitCode::from(u8::from(has_failed)),
        Err(Failure::ClosedPipe) => ExitCode::SUCCESS,
        Err(Failure::Log(error)) => fail(error),
        Err(Failure::Message(message)) => fail(message),
    }
}

fn fail(message: impl std::fmt::Display) -> ExitCode {
    say(format_args!("error: {message}"));
    ExitCode::from(2)
}

/// Returns whether a requirement or a test fails, or two patterns differ.
fn run(arguments: &Arguments) -> Result<bool, Failure> {
    if let Some(other) = &arguments.compare {
        return validate::compare(arguments, other);
    } else if let Some(project) = arguments.project.as_ref().filter(|_| arguments.test) {
        return validate::test(arguments, project);
    }
    let job = Job::new(arguments)?;
    if arguments.dot {
        return print_automata(&job.request).map(|()| false);
    } else if arguments.uppaal {
        let needed = || {
            Failure::usage(
                "--uppaal prints a pattern: --dot gives a requirement's automaton, for --automaton",
            )
        };
        let pattern = job.request.pattern().ok_or_else(needed)?;
        return print(&uppaal::write(pattern.automaton())).map(|()| false);
    } else if arguments.skip_table {
        return print_skip_table(&job.request).map(|()| false);
    }
    let (name, began) = (job.source.name(), stopwatch());
    let mut output = Output::new(arguments, &job);
    match scan(job, &mut output) {
        Ok(summary) if arguments.stats => say_stats(&summary, (stopwatch() - began).as_secs_f64()),
        Ok(_) | Err(Failure::ClosedPipe) => {}
        Err(failure) => {
            // What was final before the fault stays true. If it cannot be printed, the fault is
            // still the news.
            _ = output.flush();
            return Err(match failure {
                Failure::Log(error) => Failure::of(name, &error),
                other => other,
            });
        }
    }
    Ok(output.has_failed)
}

fn scan(job: Job, output: &mut Output) -> Result<Summary, Failure> {
    let reading = Reading {
        options: &job.reading,
        format: job.log_format.as_ref(),
    };
    let scan = Scan::new(job.request, reading, End::Unsaid)?;
    let (mut scan, is_live) = (scan.with_written_end(job.end), job.source.is_live());
    let progress = Progress::begin(job.source.size());
    job.source.read(|piece| {
        match piece {
            Piece::Bytes(bytes) => {
                scan.feed(bytes, &mut |finding| output.take(finding))?;
                progress.read(bytes.len());
            }
            Piece::Pause => scan.pause(&mut |finding| output.take(finding))?,
        }
        if is_live { output.flush() } else { Ok(()) }
    })?;
    progress.log_has_ended();
    let summary = scan.finish(&mut |finding| output.take(finding))?;
    output.finish(&summary).map(|()| summary)
}

fn say_stats(summary: &Summary, seconds: f64) {
    let (events, count, stats) = (summary.events, summary.count, summary.stats);
    let (trials, read) = (stats.trials, stats.events_read);
    let [table, total] = [summary.table_time.as_secs_f64(), seconds].map(|time| time * 1e3);
    say(format_args!(
        "events: {events}\nzones: {count}\ntrials: {trials}\nevents read: {read}"
    ));
    say(format_args!(
        "skip table ms: {table:.3}\ntotal ms: {total:.3}"
    ));
}

fn print_automata(request: &Request) -> Result<(), Failure> {
    if let Some(pattern) = request.pattern() {
        print(&dot::write(pattern.automaton()))?;
    }
    request.sentences().iter().try_for_each(|sentence| {
        let (text, automaton) = (
            escape::terminal(&sentence.text),
            sentence.compile().violations,
        );
        print(&format!(
            "// The violations of: {text}\n{}",
            dot::write(&automaton)
        ))
    })
}

fn print_skip_table(request: &Request) -> Result<(), Failure> {
    let Question::Zones(pattern, search) = &request.question else {
        return Err(Failure::usage("--skip-table cannot be used with --list"));
    };
    let delays = match request.ties() {
        Ties::Together => Delays::Positive,
        Ties::Ordered => Delays::Ordered,
    };
    let table = &pattern.skips(search.abstraction, delays, false).table;
    if !table.exact {
        say(format_args!("note: {}", SkipTable::INEXACT));
    }
    let rows = table.rows(pattern.machine()).into_iter();
    let rows = rows
        .map(|(state, skip)| format!("{}: {skip}", escape::json(&pattern.automaton()[state].name)));
    let (least, rows) = (
        escape::json(&table.min_events),
        Vec::from_iter(rows).join(", "),
    );
    print(&format!(
        "{{\"min_events\": {least}, \"skip\": {{{rows}}}}}\n"
    ))
}
