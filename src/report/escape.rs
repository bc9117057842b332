//! Keeping users' text as text, wherever it is written.

use serde::Serialize;
use std::borrow::Cow;

/// Whether a terminal might obey `c` instead of showing it. Marks of direction can reorder a line.
fn is_hazard(c: char) -> bool {
    c.is_control()
        || matches!(c, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}' | '\u{fffe}' | '\u{ffff}')
}

fn replace_hazards(text: &str, spell: impl Fn(char) -> String) -> Cow<'_, str> {
    if !text.contains(is_hazard) {
        return Cow::Borrowed(text);
    }
    let mut safe = String::new();
    for c in text.chars() {
        match is_hazard(c) {
            true => safe += &spell(c),
            false => safe.push(c),
        }
    }
    Cow::Owned(safe)
}

/// One line, with control characters spelled out. A tab becomes spaces.
pub fn terminal(text: &str) -> Cow<'_, str> {
    replace_hazards(text, |c| match c {
        '\t' => "  ".to_owned(),
        _ => c.escape_default().to_string(),
    })
}

/// JSON on one line. It escapes more than JSON asks for, as it may be printed on a terminal.
pub fn json(value: &impl Serialize) -> String {
    // The records have no map with keys that are not text, so they cannot fail.
    let text = serde_json::to_string(value).unwrap_or_default();
    replace_hazards(&text, |c| format!("\\u{:04x}", u32::from(c))).into_owned()
}

/// One cell. What a spreadsheet would take for a formula gets an apostrophe before it.
pub fn csv(text: &str) -> Cow<'_, str> {
    let mut cell = replace_hazards(text, |c| c.escape_default().to_string());
    let is_sign = |c| matches!(c, '=' | '+' | '-' | '@' | '＝' | '＋' | '－' | '＠');
    if cell.trim_start().starts_with(is_sign) {
        cell = format!("'{cell}").into();
    }
    // Where the list separator is a semicolon, an unquoted one would begin a cell.
    if cell.contains([',', ';', '"']) {
        cell = format!("\"{}\"", cell.replace('"', "\"\"")).into();
    }
    cell
}

/// The text of an element or an attribute. Its lines stay lines.
pub fn xml(text: &str) -> String {
    let lines = Vec::from_iter(text.split('\n').map(terminal));
    quick_xml::escape::escape(lines.join("\n")).into_owned()
}

/// One word of a POSIX shell's command line.
pub fn shell(text: &str) -> Cow<'_, str> {
    let is_plain = |c: char| c.is_ascii_alphanumeric() || "_-+.,/:@".contains(c);
    if !text.is_empty() && text.chars().all(is_plain) {
        return Cow::Borrowed(text);
    }
    format!("'{}'", text.replace('\'', r"'\''")).into()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn text_stays_text() {
        assert_eq!(
            terminal("a\x1b[2J\u{9b}\u{202e}\n"),
            r"a\u{1b}[2J\u{9b}\u{202e}\n"
        );
        assert_eq!(json(&"\x1b\x7f\u{9b}é"), r#""\u001b\u007f\u009bé""#);
        assert_eq!(csv("=A1"), "'=A1");
        assert_eq!(csv(" @x,\"y\""), r#""' @x,""y""""#);
        assert_eq!(csv("\t=1"), r"\t=1");
        assert_eq!(
            xml("<a b=\"&\">\0\n"),
            "&lt;a b=&quot;&amp;&quot;&gt;\\u{0}\n"
        );
        assert_eq!(shell("it's $HOME"), r"'it'\''s $HOME'");
    }
}
