//! What could come next in a sentence that is being typed.
//!
//! There is no second grammar here. A word is offered if the engine's parser accepts it, or gets as
//! far as the end of the line with it.

use super::requirements::sentence;
use tickmatch::internals::requirement::{FORMS, write_name};

const UNITS: [&str; 6] = ["µs", "ms", "s", "min", "h", "days"];
/// The words of the language that no form's template shows.
const JOINING_WORDS: [&str; 3] = ["per", "or", "times"];

#[derive(Debug, Default, PartialEq)]
pub struct Completion {
    /// How many bytes before the cursor a choice replaces.
    pub replaced: usize,
    pub choices: Vec<String>,
}

/// `line` is the line up to the cursor.
pub fn complete(line: &str, names: &[String], keys: &[String]) -> Completion {
    let is_quoted = line.matches('"').count() % 2 == 1;
    let start = match is_quoted {
        true => line.rfind('"').unwrap_or(0),
        false => line
            .trim_end_matches(|c: char| !c.is_whitespace() && c != ',')
            .len(),
    };
    let (before, begun) = (
        &line[..start],
        line[start..].trim_start_matches('"').to_lowercase(),
    );
    if before.trim_start().starts_with('#') || before.contains(" #") {
        return Completion::default();
    }
    let takes_name = can_go_on(&format!("{before}\"name\""));
    let is_key = before
        .to_lowercase()
        .split_whitespace()
        .any(|word| word == "per");
    let values: Vec<String> = match (takes_name, is_key) {
        (true, true) => keys.iter().map(|key| write_name(key)).collect(),
        (true, false) => names.iter().map(|name| write_name(name)).collect(),
        (false, _) if can_go_on(&format!("{before}ms")) => UNITS.map(str::to_owned).to_vec(),
        (false, _) => Vec::new(),
    };
    let phrases = next_keywords(before)
        .into_iter()
        .map(|keyword| phrase(before, keyword));
    let fits = |choice: &String| {
        let choice = choice.trim_start_matches('"').to_lowercase();
        choice.starts_with(&begun)
    };
    // A sentence may begin with a name, but those that begin with a keyword are the ones to learn.
    let choices: Vec<String> = match before.trim().is_empty() {
        true => phrases.chain(values).filter(fits).collect(),
        false => values.into_iter().chain(phrases).filter(fits).collect(),
    };
    // A word that is whole is left alone, though it may begin another.
    let is_whole = choices.iter().any(|choice| choice.to_lowercase() == begun);
    let choices = if is_whole { Vec::new() } else { choices };
    Completion {
        replaced: line.len() - start,
        choices,
    }
}

/// Whether `text` is a sentence, or the beginning of one.
fn can_go_on(text: &str) -> bool {
    match sentence(text) {
        Some(Err(error)) => error.column() > Some(text.trim_end().chars().count()),
        _ => true,
    }
}

fn next_keywords(before: &str) -> Vec<&'static str> {
    let words = FORMS.iter().flat_map(|template| template.form.split(' '));
    let mut keywords: Vec<&str> = Vec::new();
    for word in words
        .filter(|word| !word.starts_with(char::is_uppercase))
        .chain(JOINING_WORDS)
    {
        if !keywords.contains(&word) && can_go_on(&format!("{before}{word}")) {
            keywords.push(word);
        }
    }
    keywords
}

/// The keyword, with those after it for as long as there is no choice: `followed by`.
fn phrase(before: &str, keyword: &str) -> String {
    let mut phrase = keyword.to_owned();
    loop {
        let so_far = format!("{before}{phrase} ");
        let takes_value = ["\"name\"", "1"]
            .iter()
            .any(|value| can_go_on(&format!("{so_far}{value}")));
        match next_keywords(&so_far)[..] {
            [only] if !takes_value => phrase = format!("{phrase} {only}"),
            _ => return phrase,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn forms_names_units_and_keys_are_offered_in_their_places() {
        let (names, keys) = (
            ["fail", "door open"].map(str::to_owned),
            ["user".to_owned()],
        );
        for (line, expected) in [
            ("", "every|no|at most|never|fail|\"door open\""),
            ("ev", "every"),
            ("every \"do", "\"door open\""),
            ("every fail is ", "followed by|preceded by"),
            ("at most 4 fail within 1 m", "ms|min"),
            ("at most 4 fail within 1 min ", "per"),
            ("at most 4 fail within 1 min per ", "user"),
            ("at most ", ""),
            ("# every ", ""),
        ] {
            assert_eq!(
                complete(line, &names, &keys).choices.join("|"),
                expected,
                "{line}"
            );
        }
    }
}
