//! The rows of a list as text, JSON and CSV.

use super::findings::Row;
use super::style::{Role, Style};
use super::{Format, counted, escape, json_end, json_lead};
use crate::matching::{Event, Span};
use std::fmt::{self, Write};

const COLUMNS: &str = "key,first_line,last_line,first_time,last_time,events";
const REQUIREMENT_COLUMNS: &str = ",requirement,violations,reason";

/// Writes rows as they come, in whole lines.
#[derive(Debug)]
pub struct Writer {
    format: Format,
    style: Style,
    /// The requirements' sentences, if the rows are theirs.
    sentences: Vec<String>,
    begun: bool,
}

impl Writer {
    pub fn new(format: Format, style: Style, sentences: Vec<String>) -> Writer {
        Writer {
            format,
            style,
            sentences,
            begun: false,
        }
    }

    pub fn row(&mut self, row: &Row, out: &mut impl Write) -> fmt::Result {
        let is_first = !std::mem::replace(&mut self.begun, true);
        match self.format {
            Format::Text => {
                if !is_first {
                    writeln!(out)?;
                }
                if let Some(breach) = row.breach.as_ref().filter(|_| self.sentences.len() > 1) {
                    let sentence = &self.sentences[breach.requirement];
                    writeln!(out, "{}", self.style.paint(Role::Aside, sentence))?;
                }
                text(row, self.style, "", usize::MAX, out)
            }
            Format::Json => writeln!(out, "{}{}", json_lead(is_first), escape::json(&row.entry())),
            Format::Csv => {
                if is_first {
                    self.header(out)?;
                }
                let (span, Span { first, last, .. }) = (&row.span, &row.span);
                let key = escape::csv(span.key.as_deref().unwrap_or_default());
                write!(out, "{key},{},{},", first.line, last.line)?;
                write!(out, "{},{},{}", first.time, last.time, span.events())?;
                if let Some(breach) = &row.breach {
                    let reason = escape::csv(&breach.reason);
                    write!(
                        out,
                        ",{},{},{reason}",
                        breach.requirement, breach.violations
                    )?;
                }
                writeln!(out)
            }
        }
    }

    pub fn finish(self, out: &mut impl Write) -> fmt::Result {
        match self.format {
            Format::Json => writeln!(out, "{}", json_end(!self.begun)),
            Format::Csv if !self.begun => self.header(out),
            _ => Ok(()),
        }
    }

    fn header(&self, out: &mut impl Write) -> fmt::Result {
        let more = if self.sentences.is_empty() {
            ""
        } else {
            REQUIREMENT_COLUMNS
        };
        writeln!(out, "{COLUMNS}{more}")
    }
}

/// The time of an event as the log writes it.
pub(super) fn stamp(event: &Event) -> String {
    let written = event.source.as_ref().map(|source| source.stamp.trim());
    match written.filter(|stamp| !stamp.is_empty()) {
        Some(stamp) => escape::terminal(stamp).into_owned(),
        None => event.time.to_string(),
    }
}

/// `user u1, ` for a row with a key.
pub(super) fn key_prefix(row: &Row, style: Style) -> String {
    let labelled = |key| {
        format!(
            "{} {}, ",
            escape::terminal(&row.per),
            style.paint(Role::Key, key)
        )
    };
    row.span.key.as_ref().map(labelled).unwrap_or_default()
}

/// A heading, the reason if there is one, and at most `end_lines` lines from each end of the row.
pub(super) fn text(
    row: &Row,
    style: Style,
    indent: &str,
    end_lines: usize,
    out: &mut impl Write,
) -> fmt::Result {
    let (span, Span { first, last, .. }) = (&row.span, &row.span);
    let heading = match span.events() {
        1 => format!("line {}, at {}", first.line, stamp(first)),
        events => format!(
            "lines {}-{}, {events} events in {}, from {} to {}",
            first.line,
            last.line,
            row.durations.show(span.duration()),
            stamp(first),
            stamp(last)
        ),
    };
    let key = key_prefix(row, style);
    writeln!(out, "{indent}{key}{}", style.paint(Role::Heading, heading))?;
    if let Some(breach) = &row.breach {
        let reason = style.paint(Role::Bad, &breach.reason);
        match (breach.violations, breach.trigger.line) {
            (1, _) => writeln!(out, "{indent}{reason}")?,
            (count, line) => writeln!(out, "{indent}{count} violations; on line {line}, {reason}")?,
        }
    }
    let is_shown = |&(index, _): &(usize, &Event)| {
        let is_short = span.lines.len().saturating_sub(1) / 2 < end_lines;
        is_short || index < end_lines || index >= span.lines.len() - end_lines
    };
    let mut previous = None;
    for (_, event) in span.lines.iter().enumerate().filter(is_shown) {
        let left_out = previous
            .replace(event)
            .map_or(0, |before| Span::events_between(before, event));
        if left_out > 0 {
            let more = format!("… {}", counted(left_out, "more event"));
            writeln!(out, "{indent}{}", style.paint(Role::Aside, more))?;
        }
        let text = event.source.as_ref().map_or("", |source| &source.text);
        let number = style.paint(Role::LineNumber, event.line);
        writeln!(out, "{indent}{number}:{}", escape::terminal(text))?;
    }
    Ok(())
}
