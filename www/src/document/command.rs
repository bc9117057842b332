//! The command line that checks a document's requirements, for a POSIX shell.

use super::{Content, Document, requirements};
use tickmatch::internals::log;
use tickmatch::internals::report::escape::shell;

/// `reading` stands in for the document's own options, and says whatever the command could not detect.
pub fn command(document: &Document, reading: &log::Options) -> String {
    // Every field is named, so that a new option cannot be left out in silence.
    let log::Options {
        time_columns,
        event_column,
        time_format,
        time_unit,
        rules,
        signal,
        ignore_others,
        sort,
        start,
        deltas,
        skip_lines,
        skip_bad_rows,
        records,
        zones,
    } = reading;
    let (options, mut words) = (&document.options, vec!["tickmatch".to_owned()]);
    let mut flag = |name: &str, value: Option<String>| {
        // A value that begins with a hyphen would otherwise be taken for a flag.
        let joint = |value: &String| if value.starts_with('-') { '=' } else { ' ' };
        words.extend(value.map(|value| format!("--{name}{}{}", joint(&value), shell(&value))));
    };
    let list = |values: &[String]| (!values.is_empty()).then(|| values.join(","));
    for line in requirements::lines(&document.requirements) {
        flag(
            "require",
            Some(line.parsed.map_or(line.text, |sentence| sentence.text)),
        );
    }
    flag("per", list(&options.per));
    flag("end", options.end.clone());
    flag("time-column", list(time_columns));
    flag("event-column", event_column.clone());
    flag("time-format", time_format.clone());
    flag("time-unit", time_unit.map(|unit| unit.to_string()));
    for rule in rules {
        flag("rule", Some(format!("{}={}", rule.name, rule.pattern)));
    }
    flag(
        "signal",
        signal.as_ref().map(|signal| signal.column.clone()),
    );
    flag(
        "threshold",
        signal.as_ref().map(|signal| signal.threshold.clone()),
    );
    flag("start", start.clone());
    flag(
        "skip-lines",
        (*skip_lines > 0).then(|| skip_lines.to_string()),
    );
    flag("records", records.clone());
    for zone in zones {
        flag("zone", Some(zone.clone()));
    }
    for (name, is_on) in [
        ("changes", &options.changes),
        ("ignore-others", ignore_others),
        ("sort", sort),
        ("deltas", deltas),
        ("skip-bad-rows", skip_bad_rows),
    ] {
        words.extend(is_on.then(|| format!("--{name}")));
    }
    let command = words.join(" ");
    match (document.word.name.as_str(), &document.word.content) {
        ("", Content::Text(text)) => format!("printf %s {} | {command}", shell(text)),
        ("", Content::File { .. }) => format!("{command} LOG"),
        (name, _) if name.starts_with('-') => format!("{command} {}", shell(&format!("./{name}"))),
        (name, _) => format!("{command} {}", shell(name)),
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::document::WordSource;

    #[test]
    fn nothing_of_the_users_reaches_the_shell_unquoted() {
        let mut document = Document::new(Default::default(), WordSource::of_text("a 1\n"));
        document.requirements = "# Mine\n\"it's\" at least 1 s apart # why".into();
        document.options.per = vec!["$(id)".to_owned()];
        let reading = log::Options {
            start: Some("-1".to_owned()),
            sort: true,
            ..log::Options::default()
        };
        let flags =
            r#"tickmatch --require '"it'\''s" at least 1 s apart' --per '$(id)' --start=-1 --sort"#;
        assert_eq!(
            command(&document, &reading),
            format!("printf %s 'a 1\n' | {flags}")
        );
        document.word.name = "-my `log`".to_owned();
        assert_eq!(
            command(&document, &reading),
            format!("{flags} './-my `log`'")
        );
    }
}
