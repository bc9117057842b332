//! Colour for a terminal, in grep's manner.

use super::escape;
use std::fmt::Display;

/// Whether text is coloured.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Style {
    #[default]
    Plain,
    Coloured,
}

/// What a piece of text is. Each has one colour.
#[derive(Clone, Copy, Debug)]
pub(super) enum Role {
    Key,
    LineNumber,
    Heading,
    Aside,
    Good,
    Bad,
    Doubtful,
}

impl Style {
    /// `text`, made safe for a terminal, in the colour of its role.
    pub(super) fn paint(self, role: Role, text: impl Display) -> String {
        let text = text.to_string();
        let text = escape::terminal(&text);
        let code = match role {
            Role::Key => "35",
            Role::LineNumber => "36",
            Role::Heading => "1",
            Role::Aside => "2",
            Role::Good => "1;32",
            Role::Bad => "1;31",
            Role::Doubtful => "1;33",
        };
        match self {
            Style::Plain => text.into_owned(),
            Style::Coloured => format!("\x1b[{code}m{text}\x1b[0m"),
        }
    }
}
