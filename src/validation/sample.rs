//! Short words that stand by themselves, and the one line of text in which people type them.

use crate::analysis::zones::Witness;
use crate::error::{Error, Result, quote};
use crate::explain::{Explanation, Inquiry, explain_events};
use crate::matching::Program;
use crate::model::{Automaton, Interval, Semantics, Ties, Time, Word};
use serde::{Deserialize, Serialize};
use std::fmt;

/// The most events in a word that is typed or pinned.
pub(super) const MOST_EVENTS: usize = 1000;

/// The name and the time of each event of a short word.
pub type Events = Vec<(String, Time)>;

/// A segment from 0 to `end` that holds all of its events.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Sample {
    pub events: Events,
    pub end: Time,
}

impl Sample {
    pub fn word(&self) -> Result<Word> {
        word_of(&self.events, Some(self.end))
    }

    /// The accepting run of `automaton` on all the events, or the run that got furthest.
    pub fn explain(&self, automaton: &Automaton) -> Result<Explanation> {
        // Ordered ties let the segment hold an event at its very start or end.
        let semantics = Semantics {
            ties: Ties::Ordered,
            end: Some(self.end),
        };
        let (word, show) = (self.word()?, |time: Time| time.to_string());
        let inquiry = Inquiry::new(automaton, &word, &show)?.with_semantics(semantics);
        explain_events(&inquiry, Time::ZERO, self.end, 0..word.len())
    }
}

impl From<Witness> for Sample {
    fn from(witness: Witness) -> Sample {
        Sample {
            events: witness.events,
            end: witness.mark,
        }
    }
}

impl fmt::Display for Sample {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&write_events(&self.events, Some(self.end)))
    }
}

/// The word of these events, if they are in order from 0 to `end`.
pub(super) fn word_of(events: &[(String, Time)], end: Option<Time>) -> Result<Word> {
    let mut word = Word::default();
    for (name, time) in events {
        word.push(name, *time)?;
    }
    let last = word.time_before(word.len());
    match end {
        Some(end) if end < last => Err(Error::invalid(format!(
            "the end, {end}, comes before {last}"
        ))),
        Some(Time::ZERO) if events.is_empty() => {
            Err(Error::invalid("a word without events must end after 0"))
        }
        _ => Ok(word),
    }
}

/// The times in `ends` at which a match from 0 can end, once it has read all of `word`.
pub(super) fn accepted_ends(
    program: &Program,
    word: &Word,
    ends: Interval,
) -> Result<Vec<Interval>> {
    let (mut set, mut scratch) = (program.no_configurations(), program.no_configurations());
    program.begin(&mut set, Interval::point(Time::ZERO));
    for (event, &time) in word.times().iter().enumerate() {
        let symbol = program.machine().symbol(word.name(event));
        if !program.step(&mut set, &mut scratch, symbol, time)? {
            return Ok(Vec::new());
        }
    }
    let mut zones = Vec::new();
    program.close_cell(&set, ends, &mut zones);
    Ok(zones.iter().map(|zone| zone.end()).collect())
}

/// Such as `a 1, "door, open" 1.5, $ 2`.
pub fn write_events(events: &[(String, Time)], end: Option<Time>) -> String {
    let event = |(name, time): &(String, Time)| {
        let is_bare = !matches!(name.as_str(), "" | "$")
            && !name
                .contains(|c: char| c.is_whitespace() || c.is_control() || matches!(c, ',' | '"'));
        match is_bare {
            true => format!("{name} {time}"),
            false => format!("{} {time}", serde_json::Value::from(name.as_str())),
        }
    };
    let parts = events
        .iter()
        .map(event)
        .chain(end.map(|end| format!("$ {end}")));
    Vec::from_iter(parts).join(", ")
}

/// Reads what [`write_events`] writes. Events may also stand on lines of their own.
pub fn read_events(text: &str) -> Result<(Events, Option<Time>)> {
    let (mut events, mut end) = (Events::new(), None);
    let mut rest = text;
    loop {
        rest = rest.trim_start_matches(|c: char| c.is_whitespace() || c == ',');
        let offset = text.len() - rest.len();
        let placed = |error: Error| error.at_offset(text, offset);
        if rest.is_empty() {
            return word_of(&events, end).map(|_| (events, end)).map_err(placed);
        } else if end.is_some() {
            return Err(placed(Error::invalid(
                "nothing can follow `$`, which is the end",
            )));
        } else if events.len() == MOST_EVENTS && !rest.starts_with("$ ") {
            return Err(placed(too_many_events()));
        }
        let is_quoted = rest.starts_with('"');
        let (name, time) = read_event(&mut rest).map_err(placed)?;
        let previous = events.last().map_or(Time::ZERO, |&(_, time)| time);
        if time < previous {
            return Err(placed(Error::invalid(format!(
                "time goes backwards, from {previous} to {time}"
            ))));
        } else if name == "$" && !is_quoted {
            end = Some(time);
        } else {
            events.push((name, time));
        }
    }
}

pub(super) fn too_many_events() -> Error {
    Error::limit(format!("a test has at most {MOST_EVENTS} events"))
}

/// Takes a name and a time from the front of `rest`.
fn read_event(rest: &mut &str) -> Result<(String, Time)> {
    let name = if rest.starts_with('"') {
        let mut strings = serde_json::Deserializer::from_str(rest).into_iter::<String>();
        let name = strings
            .next()
            .and_then(|name| name.ok())
            .filter(|name| !name.is_empty());
        *rest = &rest[strings.byte_offset()..];
        name.ok_or_else(|| Error::invalid("expected a name between two `\"`"))?
    } else {
        let (name, after) = rest.split_at(
            rest.find(|c: char| c.is_whitespace() || c == ',')
                .unwrap_or(rest.len()),
        );
        *rest = after;
        name.to_owned()
    };
    let (time, after) = rest.split_at(rest.find([',', '\n', '\r']).unwrap_or(rest.len()));
    *rest = after;
    if time.trim().is_empty() || time.trim().contains(char::is_whitespace) {
        let message = format!(
            "expected one time after {}, as in `a 1, b 1.5`",
            quote(&name)
        );
        return Err(Error::invalid(message));
    }
    Ok((name, time.trim().parse()?))
}
