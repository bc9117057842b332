//! Requirements in plain words, such as `every request is followed by reply within 2 s per id`.
//!
//! A sentence is cut into tokens (`lexer`), parsed to a tree with spans (`parser`, `tree`), and
//! lowered to a timed automaton that matches its violations (`compile`). Nothing here reads a log:
//! the matcher runs that automaton like any other. `wording` puts what it finds back into the
//! sentence's own words. `docs/requirements.md` defines the forms.

mod compile;
mod durations;
mod forms;
mod lexer;
mod parser;
mod tree;
mod wording;

pub use compile::Anchor;
pub use durations::Durations;
pub use forms::{FORMS, Template};
pub use lexer::write_name;
pub use tree::{Duration, Form, Sentence};
pub use wording::{Delays, Evidence};

use crate::error::{Error, Result};
use crate::limits;

/// Parses requirements: one sentence a line, with `#` comments. Errors are placed in `text`.
pub fn parse(text: &str) -> Result<Vec<Sentence>> {
    if text.len() > limits::SPEC_BYTES {
        let most = limits::SPEC_BYTES >> 20;
        return Err(Error::limit(format!("the requirements take more than {most} MiB")).at(1, 1));
    }
    let (mut sentences, mut size) = (Vec::new(), 0);
    for (number, line) in (1..).zip(lines(text)) {
        let on_line = |error: Error| {
            let column = error.column().unwrap_or(1);
            error.at(number, column)
        };
        let Some(sentence) = parser::parse(line, number).map_err(on_line)? else {
            continue;
        };
        size += sentence.size();
        sentences.push(sentence);
        check_size(sentences.len(), size).map_err(on_line)?;
    }
    Ok(sentences)
}

/// Refuses so many requirements, whose [`Sentence::size`]s have this sum, if they are past a limit.
pub(crate) fn check_size(count: usize, size: usize) -> Result<()> {
    let message = if count > limits::SENTENCES {
        format!("there are more than {} requirements", limits::SENTENCES)
    } else if size > limits::SPEC_SIZE {
        let most = limits::SPEC_SIZE;
        format!("the requirements' steps times their names come to more than {most}")
    } else {
        return Ok(());
    };
    Err(Error::limit(message))
}

/// A line ends in LF, CR LF or CR.
fn lines(text: &str) -> impl Iterator<Item = &str> {
    let text = text.strip_prefix('\u{feff}').unwrap_or(text);
    text.lines().flat_map(|line| line.split('\r'))
}
