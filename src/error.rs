//! The one error type, which the terminal and the page both render.

use crate::remedy::{self, Remedy};
use serde::{Deserialize, Serialize};
use std::fmt;

/// A result whose error is an [`Error`], unless another is named.
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// What sort of thing went wrong.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The input is malformed.
    Invalid,
    /// The input can be read in more than one way, and an option must say which.
    Ambiguous,
    /// An event is earlier than the one before it.
    OutOfOrder,
    /// The input is past one of the documented limits.
    Limit,
}

/// Why an input was refused, and where.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Error {
    kind: ErrorKind,
    /// The cause, followed by the remedies as the APIs word them.
    message: String,
    cause_bytes: usize,
    remedies: Vec<Remedy>,
    place: Option<(usize, usize)>,
}

impl Error {
    pub(crate) fn new(kind: ErrorKind, message: impl Into<String>) -> Self {
        let message = message.into();
        Self {
            kind,
            cause_bytes: message.len(),
            message,
            remedies: Vec::new(),
            place: None,
        }
    }

    pub(crate) fn invalid(message: impl Into<String>) -> Self {
        Self::new(ErrorKind::Invalid, message)
    }

    pub(crate) fn limit(message: impl Into<String>) -> Self {
        Self::new(ErrorKind::Limit, message)
    }

    /// Adds a way out. Any one of an error's remedies is enough.
    pub(crate) fn remedy(mut self, remedy: Remedy) -> Self {
        self.remedies.push(remedy);
        self.message = format!("{}: {}", cause(&self), remedy::as_options(&self.remedies));
        self
    }

    /// Places the error. Both numbers count from 1.
    pub(crate) fn at(mut self, line: usize, column: usize) -> Self {
        self.place = Some((line, column));
        self
    }

    /// Places the error at a byte offset of `text`.
    pub(crate) fn at_offset(self, text: &str, offset: usize) -> Self {
        let (line, column) = line_and_column(text, offset);
        self.at(line, column)
    }

    /// What sort of thing went wrong.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }

    /// The cause and, where there is one, the way out. It does not repeat the place.
    pub fn message(&self) -> &str {
        &self.message
    }

    /// The line of the input, counted from 1.
    pub fn line(&self) -> Option<usize> {
        self.place.map(|(line, _)| line)
    }

    /// The character within the line, counted from 1.
    pub fn column(&self) -> Option<usize> {
        self.place.map(|(_, column)| column)
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some((line, column)) = self.place {
            write!(f, "line {line}, column {column}: ")?;
        }
        f.write_str(&self.message)
    }
}

impl std::error::Error for Error {}

/// The message without its remedies, for a shell that words them in its own way.
pub fn cause(error: &Error) -> &str {
    error
        .message
        .get(..error.cause_bytes)
        .unwrap_or(&error.message)
}

/// The ways out of an error.
pub fn remedies(error: &Error) -> &[Remedy] {
    &error.remedies
}

/// The line and character of a byte offset, both from 1. A line ends in LF, CR LF or CR.
pub(crate) fn line_and_column(text: &str, offset: usize) -> (usize, usize) {
    let (mut line, mut column, mut previous) = (1, 1, '\0');
    for (_, c) in text.char_indices().take_while(|&(at, _)| at < offset) {
        match c {
            '\n' if previous == '\r' => {}
            '\n' | '\r' => (line, column) = (line + 1, 1),
            _ => column += 1,
        }
        previous = c;
    }
    (line, column)
}

/// A user's text as a message quotes it: in backticks, short, and with control characters spelled out.
pub(crate) fn quote(text: &str) -> String {
    const SHOWN: usize = 48;
    let mut quoted = String::from("`");
    for (count, c) in text.chars().enumerate() {
        if count == SHOWN {
            quoted.push('…');
            break;
        } else if c.is_control() {
            quoted.extend(c.escape_default());
        } else {
            quoted.push(c);
        }
    }
    quoted + "`"
}
