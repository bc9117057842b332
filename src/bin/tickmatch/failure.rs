//! Why the command stops early.

use std::fmt::Display;
use tickmatch::internals::error::Error;

#[derive(Debug)]
pub enum Failure {
    /// Whoever read the output has had enough, which is no error.
    ClosedPipe,
    Message(String),
}

impl Failure {
    /// A failure of the input called `name`.
    pub fn of(name: impl Display, cause: impl Display) -> Failure {
        Failure::Message(format!("{name}: {cause}"))
    }
}

impl From<Error> for Failure {
    fn from(error: Error) -> Failure {
        Failure::Message(error.to_string())
    }
}
