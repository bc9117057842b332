//! A short word as a list of events, which is what the timeline edits.
//!
//! The events are read from the document's own text, and never taken from the last run, which may
//! be of an earlier word. They are written back only if the new text reads as the same events.

use super::{Content, TEXT_BYTES, WordSource};
use tickmatch::internals::error::{Error, cause};
use tickmatch::internals::log::{self, Report};
use tickmatch::internals::model::{Time, latest_time};
use tickmatch::internals::pipeline::{Input, Needs};

/// The most events that can be edited on the timeline.
const EDITABLE_EVENTS: usize = 2000;

#[derive(Clone, Debug, PartialEq)]
pub struct PlainWord {
    /// Names and times, in order of time.
    pub events: Vec<(String, Time)>,
    /// The lower end of t.
    pub start: Time,
}

impl PlainWord {
    /// The events of a short word, and whether writing them out again would lose nothing: no
    /// comment, other column, date or option. `alphabet` is the pattern's.
    pub fn read(source: &WordSource, alphabet: &[String]) -> Option<(PlainWord, bool)> {
        let Content::Text(text) = &source.content else {
            return None;
        };
        let (plain, report) = read_text(source, text, alphabet).ok()?;
        if plain.events.len() > EDITABLE_EVENTS {
            return None;
        }
        // Two words for each event leave no room for a header, a comment or another column.
        let is_bare = text.split_whitespace().count() == 2 * plain.events.len()
            && !text.contains([',', ';', '|']);
        let is_lossless = !report.dates
            && source.reading == plain.reading()
            && (is_bare || **text == plain.as_json_lines());
        Some((plain, is_lossless))
    }

    /// Puts an event among the others, at the nearest time that a word can hold, and gives its index.
    pub fn insert(&mut self, name: String, time: Time) -> usize {
        let time = time.clamp(self.start, latest_time(self.start));
        let index = self.events.partition_point(|(_, other)| *other <= time);
        self.events.insert(index, (name, time));
        index
    }

    /// The word as `name time` lines or, if those would be misread, as JSON Lines.
    pub fn write(&self) -> Result<WordSource, String> {
        if self.events.len() > EDITABLE_EVENTS {
            return Err(format!(
                "the timeline edits words of up to {EDITABLE_EVENTS} events; the Text tab takes more"
            ));
        }
        let lines = self.as_lines().and_then(|text| self.checked(&text).ok());
        lines.map_or_else(|| self.checked(&self.as_json_lines()), Ok)
    }

    fn checked(&self, text: &str) -> Result<WordSource, String> {
        if text.len() > TEXT_BYTES {
            return Err("the word would be too long to edit".to_owned());
        }
        let mut source = WordSource::of_text(text).with_reading(self.reading());
        let (read, report) =
            read_text(&source, text, &[]).map_err(|error| cause(&error).to_owned())?;
        if read == *self {
            source.format = report.format;
            Ok(source)
        } else {
            Err("these events cannot be written so that they read back the same".to_owned())
        }
    }

    fn reading(&self) -> log::Options {
        log::Options {
            start: (self.start != Time::ZERO).then(|| self.start.to_string()),
            ..log::Options::default()
        }
    }

    /// `None` if a name is more than a simple word.
    fn as_lines(&self) -> Option<String> {
        let line = |(name, time): &(String, Time)| {
            let is_simple = name.starts_with(char::is_alphabetic)
                && name.chars().all(|c| c.is_alphanumeric() || c == '_');
            is_simple.then(|| format!("{name} {time}\n"))
        };
        self.events.iter().map(line).collect()
    }

    fn as_json_lines(&self) -> String {
        let line = |(name, time): &(String, Time)| {
            let name = serde_json::json!(name);
            format!("{{\"event\": {name}, \"time\": {time}}}\n")
        };
        self.events.iter().map(line).collect()
    }
}

fn read_text(
    source: &WordSource,
    text: &str,
    alphabet: &[String],
) -> Result<(PlainWord, Report), Error> {
    let needs = Needs {
        names: alphabet.to_vec(),
        ..Needs::default()
    };
    let mut input = Input::new(source.how_to_read(), &needs)?;
    input.feed(text.as_bytes())?;
    input.finish()?;
    let word = input.word();
    let event = |index: usize| (word.name(index).to_owned(), word.times()[index]);
    let plain = PlainWord {
        events: (0..word.len()).map(event).collect(),
        start: word.start(),
    };
    Ok((plain, input.facts().report))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn read(text: &str) -> Option<(PlainWord, bool)> {
        PlainWord::read(&WordSource::of_text(text), &[])
    }

    #[test]
    fn only_a_word_with_nothing_else_in_it_is_lossless() {
        for (text, expected) in [
            ("", Some(true)),
            ("a 1\nb 2.5\n", Some(true)),
            ("# mine\na 1\n", Some(false)),
            ("time,event,host\n1,a,x\n", Some(false)),
            (&"a 1\n".repeat(EDITABLE_EVENTS + 1), None),
        ] {
            assert_eq!(read(text).map(|(_, is_lossless)| is_lossless), expected);
        }
    }

    #[test]
    fn what_is_written_reads_back_and_stays_editable() {
        for name in ["b", "time", "door open", "7", "\"#"] {
            let (mut word, _) = read("a 1\nc 3\n").unwrap();
            assert_eq!(word.insert(name.to_owned(), "0.5".parse().unwrap()), 0);
            let source = word.write().unwrap();
            assert_eq!(PlainWord::read(&source, &[]), Some((word, true)), "{name}");
        }
    }

    #[test]
    fn a_name_that_the_reader_refuses_is_not_written() {
        let (mut word, _) = read("a 1\n").unwrap();
        word.events[0].0 = "n".repeat(5000);
        assert!(word.write().is_err());
    }
}
