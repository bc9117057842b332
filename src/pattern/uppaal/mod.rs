//! One template of an UPPAAL model as an automaton, and back. `docs/uppaal.md` is the reference.
//!
//! `xml` reads the file into elements, and `tokens` cuts up the C-like text inside them. `scope` knows
//! what the declared names stand for, `evaluate` gives guards and constants their values, and the
//! `reader` puts the automaton together. What UPPAAL has no way to say travels in `originals`.

mod evaluate;
mod originals;
mod reader;
mod scope;
mod tokens;
mod writer;
mod xml;

pub use reader::{Choices, Question, Reading, listed, read};
pub use writer::write;

/// Whether the text of an automaton is XML, and so not DOT.
pub fn is_xml(text: &str) -> bool {
    text.trim_start_matches(|c: char| c.is_whitespace() || c == '\u{feff}')
        .starts_with('<')
}
