//! The two untimed algorithms that the timed one grew from, each with a full trace.
//!
//! Positions count characters from 1, and a match `(i, j)` includes both ends, as in the paper.

mod boyer_moore;
mod prefixes;
mod regex;
mod reversed;
mod watson;

pub use boyer_moore::{StringSearch, string_search};
pub use prefixes::Words;
pub use watson::{PatternSearch, PatternState, pattern_search};

use crate::error::{Error, Result};

/// Characters in a pattern.
pub const MAX_PATTERN: usize = 256;
/// Characters in a text. A regular pattern can match every stretch of it.
pub const MAX_TEXT: usize = 1000;

/// The characters of the pattern and of the text, if both are within the limits.
fn inputs(pattern: &str, text: &str) -> Result<(Vec<char>, Vec<char>)> {
    if pattern.is_empty() {
        return Err(Error::invalid("the pattern is empty"));
    }
    for (what, input, limit) in [("pattern", pattern, MAX_PATTERN), ("text", text, MAX_TEXT)] {
        let length = input.chars().count();
        if length > limit {
            return Err(Error::limit(format!(
                "the {what} has {length} characters; the limit is {limit}"
            )));
        }
    }
    Ok((pattern.chars().collect(), text.chars().collect()))
}
