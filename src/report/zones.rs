//! Zones as text, JSON and CSV. Programs read these, so they must not change.

pub use super::Format;
use super::escape;
use crate::model::{Interval, Zone};
use std::fmt::{self, Write};

const NAMES: [&str; 3] = ["start", "end", "duration"];

/// Writes zones as they come.
#[derive(Debug)]
pub struct Writer {
    format: Format,
    has_keys: bool,
    begun: bool,
}

impl Writer {
    pub fn new(format: Format, has_keys: bool) -> Writer {
        Writer {
            format,
            has_keys,
            begun: false,
        }
    }

    /// Whole lines only, so that a reader of a pipe sees each zone at once.
    pub fn zone(&mut self, key: Option<&str>, zone: &Zone, out: &mut impl Write) -> fmt::Result {
        let first = !std::mem::replace(&mut self.begun, true);
        let intervals = [zone.start(), zone.end(), zone.duration()];
        match self.format {
            Format::Text => {
                if let Some(key) = key {
                    writeln!(out, "key: {}", escape::terminal(key))?;
                }
                for (name, interval) in ["t", "t'", "t' - t"].into_iter().zip(intervals) {
                    inequality(name, interval, out)?;
                }
                out.write_str("=============================\n")
            }
            Format::Json => {
                out.write_str(if first { "[{" } else { ",{" })?;
                if let Some(key) = key {
                    write!(out, r#""key":{},"#, escape::json(&key))?;
                }
                for ((name, interval), after) in
                    NAMES.into_iter().zip(intervals).zip([",", ",", "}\n"])
                {
                    let lower = interval.lower();
                    write!(
                        out,
                        r#""{name}":{{"lower":"{}","lower_closed":{},"upper":"#,
                        lower.time, lower.closed
                    )?;
                    match interval.upper() {
                        Some(upper) => write!(
                            out,
                            r#""{}","upper_closed":{}}}{after}"#,
                            upper.time, upper.closed
                        )?,
                        None => write!(out, r#"null,"upper_closed":false}}{after}"#)?,
                    }
                }
                Ok(())
            }
            Format::Csv => {
                if first {
                    header(self.has_keys, out)?;
                }
                if let Some(key) = key {
                    write!(out, "{},", escape::csv(key))?;
                }
                for (interval, after) in intervals.into_iter().zip([",", ",", "\n"]) {
                    let lower = interval.lower();
                    write!(out, "{},{},", lower.time, lower.closed)?;
                    match interval.upper() {
                        Some(upper) => write!(out, "{},{}{after}", upper.time, upper.closed)?,
                        None => write!(out, "inf,false{after}")?,
                    }
                }
                Ok(())
            }
        }
    }

    pub fn finish(self, out: &mut impl Write) -> fmt::Result {
        match (self.format, self.begun) {
            (Format::Json, true) => out.write_str("]\n"),
            (Format::Json, false) => out.write_str("[]\n"),
            (Format::Csv, false) => header(self.has_keys, out),
            _ => Ok(()),
        }
    }
}

/// The piece of the text of all `zones` that holds those in `part`.
pub fn write_part(zones: &[Zone], part: std::ops::Range<usize>, format: Format) -> String {
    let (mut writer, mut text) = (
        Writer {
            begun: part.start > 0,
            ..Writer::new(format, false)
        },
        String::new(),
    );
    // Writing to a string cannot fail.
    zones
        .iter()
        .take(part.end)
        .skip(part.start)
        .for_each(|zone| _ = writer.zone(None, zone, &mut text));
    if part.end >= zones.len() {
        _ = writer.finish(&mut text);
    }
    text
}

fn inequality(name: &str, interval: Interval, out: &mut impl Write) -> fmt::Result {
    let lower = interval.lower();
    write!(
        out,
        "{:10.6}{}{name}",
        lower.time,
        if lower.closed {
            "       <= "
        } else {
            "        < "
        }
    )?;
    match interval.upper() {
        Some(upper) => writeln!(
            out,
            "{}{:10.6}",
            if upper.closed { " <= " } else { " < " },
            upper.time
        ),
        None => out.write_str(" <        inf\n"),
    }
}

fn header(has_keys: bool, out: &mut impl Write) -> fmt::Result {
    let columns = NAMES
        .map(|name| format!("{name}_lower,{name}_lower_closed,{name}_upper,{name}_upper_closed"));
    let key = if has_keys { "key," } else { "" };
    writeln!(out, "{key}{}", columns.join(","))
}
