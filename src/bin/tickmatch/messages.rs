//! Notes and errors on standard error, with their remedies worded as flags.

use std::fmt::Display;
use std::io::{self, Write};
use tickmatch::Error;
use tickmatch::internals::error::{cause, remedies};
use tickmatch::internals::remedy::{Change, Note, Remedy, Value};
use tickmatch::internals::report::escape;

/// The longest line that is quoted with a pointer under it.
const QUOTED_BYTES: usize = 200;

/// Why the command stops early.
#[derive(Debug)]
pub enum Failure {
    /// Whoever read the output has had enough, which is no error.
    ClosedPipe,
    /// From the engine, about the log.
    Log(Error),
    Message(String),
}

impl From<Error> for Failure {
    fn from(error: Error) -> Failure {
        Failure::Log(error)
    }
}

impl Failure {
    pub fn usage(message: &str) -> Failure {
        Failure::Message(message.to_owned())
    }

    /// A failure to read or write what is called `name`.
    pub fn io(name: impl Display, error: io::Error) -> Failure {
        Failure::Message(format!("{}: {error}", escape::terminal(&name.to_string())))
    }

    /// A fault in the input called `name`.
    pub fn of(name: impl Display, error: &Error) -> Failure {
        Failure::in_text(name, "", error)
    }

    /// A fault in `text`, which is called `name`. Its line is quoted, with a pointer to the place.
    pub fn in_text(name: impl Display, text: &str, error: &Error) -> Failure {
        let place = error.line().zip(error.column());
        let mut message = match place {
            Some((line, column)) => format!("{name}: line {line}, column {column}: "),
            None => format!("{name}: "),
        };
        message = escape::terminal(&(message + cause(error))).into_owned();
        message += &match remedies(error) {
            [only] => format!(": {}", as_flags(only)),
            all => as_list(all),
        };
        let line = place.and_then(|(line, _)| text.lines().nth(line.checked_sub(1)?));
        if let Some((line, (_, column))) = line.filter(|line| line.len() <= QUOTED_BYTES).zip(place)
        {
            let before = String::from_iter(line.chars().take(column.saturating_sub(1)));
            let indent = escape::terminal(&before).chars().count();
            message += &format!("\n  {}\n  {:indent$}^", escape::terminal(line), "");
        }
        Failure::Message(message)
    }
}

/// `give --sort to put the events in order`.
fn as_flags(remedy: &Remedy) -> String {
    let flag = |change: &Change| format!("--{}", change.setting.name().replace('_', "-"));
    let (mut given, mut left_out) = (Vec::new(), Vec::new());
    for change in &remedy.changes {
        match &change.value {
            Value::On | Value::Chosen => given.push(flag(change)),
            Value::To(value) => given.push(format!("{} {}", flag(change), escape::shell(value))),
            Value::Off => left_out.push(flag(change)),
        }
    }
    let parts = [("leave out", left_out), ("give", given)].into_iter();
    let parts = parts.filter(|(_, flags)| !flags.is_empty());
    let parts = Vec::from_iter(parts.map(|(verb, flags)| format!("{verb} {}", flags.join(" "))));
    escape::terminal(&format!("{} to {}", parts.join(" and "), remedy.effect)).into_owned()
}

/// Each remedy on a line of its own.
fn as_list(remedies: &[Remedy]) -> String {
    let line = |(index, remedy)| {
        format!(
            "\n  {}{}",
            if index > 0 { "or " } else { "" },
            as_flags(remedy)
        )
    };
    remedies.iter().enumerate().map(line).collect()
}

/// The note's text, followed by its remedies.
pub fn worded(note: &Note) -> String {
    escape::terminal(&note.text).into_owned() + &as_list(&note.remedies)
}

/// It must not panic when the reader of standard error has gone.
pub fn say(line: impl Display) {
    let _hidden = crate::progress::hide();
    _ = writeln!(io::stderr(), "{line}");
}
