//! The nine forms as people see them, and the one that a faulty sentence is nearest to.

/// A form with letters for its parts, and a sentence of that form.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Template {
    pub form: &'static str,
    pub example: &'static str,
}

const fn template(form: &'static str, example: &'static str) -> Template {
    Template { form, example }
}

/// In the order of `docs/requirements.md`.
pub const FORMS: [Template; 9] = [
    template(
        "every A is followed by B within T",
        "every request is followed by reply within 2 s",
    ),
    template(
        "every A is followed by B between L and U",
        "every open is followed by close between 1 and 5 s",
    ),
    template(
        "every B is preceded by A within T",
        "every write is preceded by lock within 100 ms",
    ),
    template("no B within T after A", "no start within 30 s after stop"),
    template("at most N A within T", "at most 4 fail within 1 min"),
    template("A at least every T", "heartbeat at least every 5 s"),
    template("A at least T apart", "retry at least 1 s apart"),
    template("A every P ± J", "frame every 10 ms ± 1 ms"),
    template(
        "never A then B within T without D",
        "never fail 3 times then ok within 1 min without reset",
    ),
];

/// The words of the language. A name that is one of them goes in quotes.
pub(super) const KEYWORDS: [&str; 20] = [
    "after", "and", "apart", "at", "between", "by", "every", "followed", "is", "least", "most",
    "never", "no", "or", "per", "preceded", "then", "times", "within", "without",
];

/// The form that shares the most with `words`, which are in lower case. Misspelt words count too.
pub(super) fn nearest(words: &[String]) -> Template {
    let is_written = |keyword: &str| {
        let typos = keyword.len() / 4;
        let is_near = |word: &String| {
            strsim::osa_distance(word, keyword) <= typos || (typos > 0 && word.contains(keyword))
        };
        words.iter().any(is_near)
    };
    let score = |template: &&Template| {
        let keywords = template.form.split(' ');
        let keywords = keywords.filter(|word| KEYWORDS.contains(word) || *word == "±");
        let found: i32 = keywords
            .map(|keyword| if is_written(keyword) { 3 } else { -1 })
            .sum();
        let opens_alike = template.form.split(' ').next() == words.first().map(String::as_str);
        found + 2 * i32::from(opens_alike)
    };
    // Of equal scores the last wins, so the list is reversed.
    *FORMS.iter().rev().max_by_key(score).unwrap_or(&FORMS[0])
}
