//! The answer to requirements: the violations as they are found, and then the verdicts.

use super::findings::{Outcome, Row, Verdict};
use super::style::{Role, Style};
use super::{Format, counted, escape, json_end, json_lead, rows};
use std::fmt::{self, Write};

/// How many episodes a report shows for each requirement.
pub const EPISODES: usize = 5;
/// How many lines it shows at each end of an episode.
const END_LINES: usize = 4;
const COLUMNS: &str = "requirement,line,key,time,last_line,reason";

#[derive(Debug)]
pub struct Writer {
    format: Format,
    style: Style,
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

    /// Writes one violation, as one line.
    pub fn violation(&mut self, row: Row, out: &mut impl Write) -> fmt::Result {
        let Some(breach) = &row.breach else {
            return Ok(());
        };
        let is_first = !std::mem::replace(&mut self.begun, true);
        let trigger = &breach.trigger;
        match self.format {
            Format::Text => {
                let (key, style) = (rows::key_prefix(&row, self.style), self.style);
                let sentence = format!("({})", self.sentences[breach.requirement]);
                writeln!(
                    out,
                    "{} {key}line {}, at {}: {} {}",
                    style.paint(Role::Bad, "violation:"),
                    trigger.line,
                    rows::stamp(trigger),
                    escape::terminal(&breach.reason),
                    style.paint(Role::Aside, sentence)
                )
            }
            Format::Json => {
                let opening = if is_first { r#"{"violations":"# } else { "" };
                let violation = escape::json(&row.violation());
                writeln!(out, "{opening}{}{violation}", json_lead(is_first))
            }
            Format::Csv => {
                if is_first {
                    writeln!(out, "{COLUMNS}")?;
                }
                let key = escape::csv(row.span.key.as_deref().unwrap_or_default());
                write!(out, "{},{},{key},", breach.requirement, trigger.line)?;
                let reason = escape::csv(&breach.reason);
                writeln!(out, "{},{},{reason}", trigger.time, row.span.last.line)
            }
        }
    }

    pub fn finish(self, outcomes: &[Outcome], out: &mut impl Write) -> fmt::Result {
        match self.format {
            Format::Text => {
                let mut needs_space = self.begun;
                for outcome in outcomes {
                    if needs_space {
                        writeln!(out)?;
                    }
                    verdict(outcome, self.style, out)?;
                    needs_space = true;
                }
                Ok(())
            }
            Format::Json => {
                let opening = if self.begun { "" } else { r#"{"violations":"# };
                write!(out, r#"{opening}{},"requirements":"#, json_end(!self.begun))?;
                for (index, outcome) in outcomes.iter().enumerate() {
                    let judgement = escape::json(&outcome.judgement());
                    writeln!(out, "{}{judgement}", json_lead(index == 0))?;
                }
                writeln!(out, "{}}}", json_end(outcomes.is_empty()))
            }
            Format::Csv if self.begun => Ok(()),
            Format::Csv => writeln!(out, "{COLUMNS}"),
        }
    }
}

fn verdict(outcome: &Outcome, style: Style, out: &mut impl Write) -> fmt::Result {
    let verdict = match outcome.verdict() {
        Verdict::Holds => style.paint(Role::Good, "holds:"),
        Verdict::Fails => style.paint(Role::Bad, "fails:"),
        Verdict::Untriggered => style.paint(Role::Doubtful, "untriggered:"),
    };
    writeln!(
        out,
        "{verdict} {}",
        style.paint(Role::Heading, &outcome.text)
    )?;
    writeln!(out, "  {}", escape::terminal(&counts(outcome)))?;
    episodes(outcome, style, "  ", out)
}

/// Such as `31 violations in 3 episodes, of 520 triggers; 2 open; slowest reply 3.4 s`.
pub fn counts(outcome: &Outcome) -> String {
    let triggers = counted(outcome.triggers, "trigger");
    let mut parts = vec![match outcome.verdict() {
        Verdict::Untriggered => "no event of the log triggers it".to_owned(),
        Verdict::Holds => format!("no violation, of {triggers}"),
        Verdict::Fails => {
            let episodes = counted(outcome.episodes, "episode");
            format!(
                "{} in {episodes}, of {triggers}",
                counted(outcome.violations, "violation")
            )
        }
    }];
    parts.extend((outcome.open > 0).then(|| format!("{} still open at the end", outcome.open)));
    parts.extend(outcome.closest_call.clone());
    parts.join("; ")
}

/// The first episodes, each after an empty line.
pub(super) fn episodes(
    outcome: &Outcome,
    style: Style,
    indent: &str,
    out: &mut impl Write,
) -> fmt::Result {
    for row in &outcome.first_episodes {
        writeln!(out)?;
        rows::text(row, style, indent, END_LINES, out)?;
    }
    match outcome.episodes - outcome.first_episodes.len() as u64 {
        0 => Ok(()),
        more => {
            let more = format!("… and {}", counted(more, "more episode"));
            writeln!(out, "\n{indent}{}", style.paint(Role::Aside, more))
        }
    }
}
