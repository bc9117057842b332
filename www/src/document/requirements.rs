//! The requirements' text, line by line. The engine stops at a text's first error, but the page shows
//! a verdict or an error for each line, and rewrites single sentences in place.

use std::collections::BTreeSet;
use tickmatch::internals::error::Error;
use tickmatch::internals::limits::SENTENCES;
use tickmatch::internals::requirement::{self, Sentence};

/// A line that is neither blank nor only a comment.
#[derive(Clone, Debug, PartialEq)]
pub struct Line {
    /// Counted from 0, among all the lines.
    pub index: usize,
    pub text: String,
    /// The spans of a sentence are within its own `text`. The column of an error is within the line.
    pub parsed: Result<Sentence, Error>,
}

/// The one sentence of a line, unless it has none.
pub fn sentence(line: &str) -> Option<Result<Sentence, Error>> {
    let parse = |text: &str| {
        requirement::parse(text)
            .map(|sentences| sentences.into_iter().next())
            .transpose()
    };
    // Without the space and the comment round it, so that the spans are within its text.
    parse(line)?.map_or_else(|error| Some(Err(error)), |sentence| parse(&sentence.text))
}

/// Past the engine's limit on their number, one last line has that error.
pub fn lines(text: &str) -> Vec<Line> {
    let line = |(index, text): (usize, &str)| {
        let parsed = sentence(text)?;
        let text = text.to_owned();
        Some(Line {
            index,
            text,
            parsed,
        })
    };
    let mut lines: Vec<Line> = text
        .lines()
        .enumerate()
        .filter_map(line)
        .take(SENTENCES + 1)
        .collect();
    if let Some(extra) = lines.get_mut(SENTENCES)
        && let Err(error) = requirement::parse(text)
    {
        extra.parsed = Err(error);
    }
    lines
}

/// The event names that the sentences mention, sorted.
pub fn names(sentences: &[Sentence]) -> Vec<String> {
    let names: BTreeSet<&str> = sentences
        .iter()
        .flat_map(|sentence| sentence.form.names())
        .collect();
    names.into_iter().map(str::to_owned).collect()
}

/// The text with the sentence `old` of the line at `index` replaced. Its comment stays.
pub fn with_sentence(text: &str, index: usize, old: &str, new: &str) -> String {
    let rewrite = |(at, line): (usize, &str)| {
        if at == index {
            line.replacen(old, new, 1)
        } else {
            line.to_owned()
        }
    };
    text.split_inclusive('\n')
        .enumerate()
        .map(rewrite)
        .collect()
}

/// The text with one more line.
pub fn with_line(text: &str, line: &str) -> String {
    match text.trim_end() {
        "" => line.to_owned(),
        text => format!("{text}\n{line}"),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_wrong_line_leaves_the_others_their_sentences() {
        let text = "# Mine\n  a at least 1 s apart # why\nevery b\n\nb at least every 2\n";
        let lines = lines(text);
        let found = Vec::from_iter(lines.iter().map(|line| (line.index, line.parsed.is_ok())));
        assert_eq!(found, [(1, true), (2, false), (4, true)]);
        let sentence = lines[0].parsed.as_ref().unwrap();
        assert_eq!(
            &sentence.text[sentence.form.durations()[0].span.clone()],
            "1 s"
        );
        let rewritten = with_sentence(text, 1, &sentence.text, "a at least 3 s apart");
        assert_eq!(rewritten, text.replace("1 s", "3 s"));
    }
}
