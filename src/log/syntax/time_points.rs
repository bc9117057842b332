//! Lines such as `@10 open(3) alarm`: a time, and all the events that hold at it.

/// The time of a line and the text after it, if the line is a time point.
pub(crate) fn split(line: &str) -> Option<(&str, &str)> {
    let rest = line
        .trim()
        .trim_end_matches(';')
        .strip_prefix('@')?
        .trim_start();
    Some(rest.split_once(char::is_whitespace).unwrap_or((rest, "")))
}

/// The names in the text after a time. A name with several lists of arguments occurs once for each.
pub(crate) fn names(mut text: &str) -> Vec<&str> {
    let mut names: Vec<&str> = Vec::new();
    let mut has_arguments = false;
    loop {
        text = text.trim_start();
        if let Some(inside) = text.strip_prefix('(') {
            let mut quoted = false;
            let end = inside.find(|c| {
                quoted ^= c == '"';
                c == ')' && !quoted
            });
            text = end.map_or("", |end| &inside[end + 1..]);
            if std::mem::replace(&mut has_arguments, true) {
                names.extend(names.last().copied());
            }
        } else if text.is_empty() {
            return names;
        } else {
            let end = text.find(|c: char| c == '(' || c.is_whitespace());
            let (name, rest) = text.split_at(end.unwrap_or(text.len()));
            names.push(name);
            (text, has_arguments) = (rest, false);
        }
    }
}
