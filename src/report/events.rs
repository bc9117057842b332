//! A log's events as they were read: line, time, name and key.

use super::findings::LoggedEvent;
use super::{Format, escape, json_end, json_lead};
use std::fmt::{self, Write};

const COLUMNS: &str = "line,time,name,key";

#[derive(Debug)]
pub struct Writer {
    format: Format,
    begun: bool,
}

impl Writer {
    pub fn new(format: Format) -> Writer {
        Writer {
            format,
            begun: false,
        }
    }

    /// Text has tabs between the columns, and shows a date as a date. The others give exact seconds.
    pub fn event(&mut self, event: LoggedEvent<'_>, out: &mut impl Write) -> fmt::Result {
        let is_first = !std::mem::replace(&mut self.begun, true);
        let (line, time) = (event.line, event.time);
        match self.format {
            Format::Text => {
                let (time, name) = (event.report.show(time), escape::terminal(event.name));
                let key = event.key.map(|key| format!("\t{}", escape::terminal(key)));
                writeln!(out, "{line}\t{time}\t{name}{}", key.unwrap_or_default())
            }
            Format::Json => {
                let (name, key) = (escape::json(&event.name), escape::json(&event.key));
                let lead = json_lead(is_first);
                writeln!(
                    out,
                    r#"{lead}{{"line":{line},"time":"{time}","name":{name},"key":{key}}}"#
                )
            }
            Format::Csv => {
                if is_first {
                    writeln!(out, "{COLUMNS}")?;
                }
                let key = escape::csv(event.key.unwrap_or_default());
                writeln!(out, "{line},{time},{},{key}", escape::csv(event.name))
            }
        }
    }

    pub fn finish(self, out: &mut impl Write) -> fmt::Result {
        match self.format {
            Format::Json => writeln!(out, "{}", json_end(!self.begun)),
            Format::Csv if !self.begun => writeln!(out, "{COLUMNS}"),
            _ => Ok(()),
        }
    }
}
