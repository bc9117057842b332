//! The text on states and edges. It is set in a fixed-width font, so its size is known without a browser.

use crate::geometry::{Xy, xy};
use tickmatch::internals::model::{Edge, Label};
use tickmatch::internals::pattern::edge_label;

pub const FONT_SIZE: f64 = 13.0;
pub const LINE_HEIGHT: f64 = 15.0;
const CHARACTER_WIDTH: f64 = 0.61 * FONT_SIZE;
const LINE_CHARACTERS: usize = 18;
const NAME_CHARACTERS: usize = 32;
const LINES: usize = 6;

pub fn shortened(name: &str) -> String {
    let mut shown: String = name
        .chars()
        .take(NAME_CHARACTERS)
        .map(|c| if c.is_control() { '␣' } else { c })
        .collect();
    if name.chars().nth(NAME_CHARACTERS).is_some() {
        shown.push('…');
    }
    shown
}

pub fn width(text: &str) -> f64 {
    // From Hangul on, most characters are twice as wide.
    let wide = |c: char| c >= '\u{2e80}' || ('\u{1100}'..'\u{1200}').contains(&c);
    text.chars()
        .map(|c| if wide(c) { 2.0 } else { 1.0 })
        .sum::<f64>()
        * CHARACTER_WIDTH
}

/// What an edge reads. A name by itself needs no quotes in a picture.
pub fn reads(label: &Label) -> String {
    match label {
        Label::AnyBut(_) => edge_label::write_label(label),
        _ => label.as_str().to_owned(),
    }
}

/// An edge's label, broken between comparisons, with the resets on lines of their own.
pub fn lines(edge: &Edge) -> Vec<String> {
    let guard = edge.guard.iter().map(|constraint| {
        shortened(
            &constraint
                .to_string()
                .replace("<=", "≤")
                .replace(">=", "≥")
                .replace("==", "="),
        )
    });
    let mut lines = wrap(std::iter::once(shortened(&reads(&edge.label))).chain(guard));
    lines.extend(wrap(
        edge.resets
            .iter()
            .map(|clock| format!("{} := 0", shortened(clock))),
    ));
    if lines.len() > LINES {
        lines.truncate(LINES - 1);
        lines.push("…".to_owned());
    }
    lines
}

fn wrap(pieces: impl Iterator<Item = String>) -> Vec<String> {
    let mut lines: Vec<String> = Vec::new();
    for piece in pieces {
        match lines.last_mut() {
            Some(line) if line.chars().count() + 2 + piece.chars().count() <= LINE_CHARACTERS => {
                *line += &format!(", {piece}")
            }
            Some(line) => {
                line.push(',');
                lines.push(piece);
            }
            None => lines.push(piece),
        }
    }
    lines
}

pub fn size(lines: &[String]) -> Xy {
    xy(
        lines.iter().map(|line| width(line)).fold(0.0, f64::max) + 4.0,
        lines.len() as f64 * LINE_HEIGHT + 2.0,
    )
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_label_shows_its_exceptions() {
        let label = Label::any_but(["b", "a"].map(str::to_owned));
        assert_eq!(lines(&Edge::new(0, 0, label)), ["_ except a or b"]);
    }
}
