//! Standard output: each finding in the form that the flags ask for.

use crate::arguments::{self, Arguments, When};
use crate::job::Job;
use crate::messages::{Failure, say, worded};
use std::fmt::{self, Write as _};
use std::io::{self, IsTerminal, Write};
use tickmatch::internals::pipeline::{Finding, Question, Summary};
use tickmatch::internals::report::{Format, Style, events, junit, rows, verdicts, zones};

const BUFFER_BYTES: usize = 64 << 10;

enum Writer {
    Nothing,
    Count,
    Zones(zones::Writer),
    Rows(rows::Writer),
    Events(events::Writer),
    Verdicts(verdicts::Writer),
    Junit { log: String, notes: Vec<String> },
}

pub struct Output {
    writer: Writer,
    buffer: String,
    /// Whether a violation has been seen.
    pub has_failed: bool,
}

impl Output {
    pub fn new(arguments: &Arguments, job: &Job) -> Output {
        let (request, style) = (&job.request, style(arguments.color));
        let sentences = request
            .sentences()
            .iter()
            .map(|own| own.text.clone())
            .collect();
        let format = match arguments.format {
            arguments::Format::Text | arguments::Format::Junit => Format::Text,
            arguments::Format::Json => Format::Json,
            arguments::Format::Csv => Format::Csv,
        };
        let writer = match request.question {
            _ if arguments.count => Writer::Count,
            _ if arguments.quiet => Writer::Nothing,
            _ if arguments.format == arguments::Format::Junit => Writer::Junit {
                log: job.source.name(),
                notes: Vec::new(),
            },
            Question::Zones(..) => {
                Writer::Zones(zones::Writer::new(format, !request.per.is_empty()))
            }
            Question::Events(_) => Writer::Events(events::Writer::new(format)),
            Question::Check { list: None, .. } => {
                Writer::Verdicts(verdicts::Writer::new(format, style, sentences))
            }
            Question::List(..) | Question::Check { .. } => {
                Writer::Rows(rows::Writer::new(format, style, sentences))
            }
        };
        Output {
            writer,
            buffer: String::new(),
            has_failed: false,
        }
    }

    pub fn take(&mut self, finding: Finding<'_>) -> Result<(), Failure> {
        self.has_failed |= matches!(&finding, Finding::Row(row) if row.breach.is_some());
        let out = &mut self.buffer;
        let written = match (finding, &mut self.writer) {
            (Finding::Note(note), writer) => {
                say(format_args!("note: {}", worded(&note)));
                if let Writer::Junit { notes, .. } = writer {
                    notes.push(worded(&note));
                }
                Ok(())
            }
            (Finding::Zones { key, zones }, Writer::Zones(writer)) => {
                for zone in zones {
                    check(writer.zone(key, zone, out))?;
                    print_if_full(out)?;
                }
                Ok(())
            }
            (Finding::Row(row), Writer::Rows(writer)) => writer.row(&row, out),
            (Finding::Row(row), Writer::Verdicts(writer)) => writer.violation(row, out),
            (Finding::Event(event), Writer::Events(writer)) => writer.event(event, out),
            _ => Ok(()),
        };
        check(written).and_then(|()| print_if_full(out))
    }

    pub fn flush(&mut self) -> Result<(), Failure> {
        print(&std::mem::take(&mut self.buffer))
    }

    pub fn finish(&mut self, summary: &Summary) -> Result<(), Failure> {
        self.has_failed |= summary
            .outcomes
            .iter()
            .any(|outcome| outcome.violations > 0);
        let out = &mut self.buffer;
        check(match std::mem::replace(&mut self.writer, Writer::Nothing) {
            Writer::Nothing => Ok(()),
            Writer::Count => writeln!(out, "{}", summary.count),
            Writer::Zones(writer) => writer.finish(out),
            Writer::Rows(writer) => writer.finish(out),
            Writer::Events(writer) => writer.finish(out),
            Writer::Verdicts(writer) => writer.finish(&summary.outcomes, out),
            Writer::Junit { log, notes } => junit::write(&log, &summary.outcomes, &notes, out),
        })?;
        self.flush()
    }
}

fn style(when: When) -> Style {
    let is_set = |name| std::env::var_os(name).is_some_and(|value| !value.is_empty());
    let is_dumb = std::env::var_os("TERM").is_some_and(|term| term == "dumb");
    match when {
        When::Always => Style::Coloured,
        When::Auto if io::stdout().is_terminal() && !is_set("NO_COLOR") && !is_dumb => {
            Style::Coloured
        }
        When::Auto | When::Never => Style::Plain,
    }
}

fn check(written: fmt::Result) -> Result<(), Failure> {
    written.map_err(|error| Failure::io("standard output", io::Error::other(error)))
}

fn print_if_full(buffer: &mut String) -> Result<(), Failure> {
    if buffer.len() >= BUFFER_BYTES {
        print(buffer)?;
        buffer.clear();
    }
    Ok(())
}

/// It must not panic when the reader of standard output has gone.
pub fn print(text: &str) -> Result<(), Failure> {
    let _hidden = (!text.is_empty()).then(crate::progress::hide);
    let mut out = io::stdout().lock();
    out.write_all(text.as_bytes())
        .and_then(|()| out.flush())
        .map_err(|error| match error.kind() {
            io::ErrorKind::BrokenPipe => Failure::ClosedPipe,
            _ => Failure::io("standard output", error),
        })
}
