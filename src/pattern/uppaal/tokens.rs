//! The tokens of UPPAAL's C-like language, in declarations and in labels.

/// The signs of more than one character. Any other character is a token by itself.
const SIGNS: [&str; 13] = [
    ":=", "<=", ">=", "==", "!=", "&&", "||", "++", "--", "+=", "-=", "<<", ">>",
];

/// The names, numbers and signs in `text`, without its comments.
pub(super) fn tokens(mut text: &str) -> impl Iterator<Item = &str> {
    std::iter::from_fn(move || {
        loop {
            text = text.trim_start();
            let first = text.chars().next()?;
            if let Some(comment) = text.strip_prefix("//") {
                text = comment.trim_start_matches(|c| c != '\n' && c != '\r');
            } else if let Some(comment) = text.strip_prefix("/*") {
                text = comment.split_once("*/").map_or("", |(_, after)| after);
            } else {
                let length = if is_in_name(first) {
                    let is_in_token = |c| is_in_name(c) || (c == '.' && first.is_ascii_digit());
                    text.find(|c| !is_in_token(c)).unwrap_or(text.len())
                } else {
                    let sign = SIGNS.into_iter().find(|sign| text.starts_with(sign));
                    sign.map_or(first.len_utf8(), str::len)
                };
                let token;
                (token, text) = text.split_at(length);
                return Some(token);
            }
        }
    })
}

pub(super) fn is_in_name(c: char) -> bool {
    c.is_ascii_alphanumeric() || c == '_'
}

pub(super) fn is_name(token: &str) -> bool {
    token.starts_with(|c: char| c.is_ascii_alphabetic() || c == '_')
}

/// How a token changes the depth of brackets.
pub(super) fn nesting(token: &str) -> isize {
    match token {
        "(" | "[" | "{" => 1,
        ")" | "]" | "}" => -1,
        _ => 0,
    }
}

/// The parts of a list, which commas outside all brackets divide.
pub(super) fn items<'a, 'b>(tokens: &'a [&'b str]) -> impl Iterator<Item = &'a [&'b str]> {
    let mut depth = 0;
    tokens.split(move |&token| {
        depth += nesting(token);
        depth == 0 && token == ","
    })
}
