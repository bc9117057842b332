//! An exercise: a sentence for the student, and the teacher's solution, in the fragment of a link.
//!
//! The fragment is `#exercise=` and then a small JSON object, packed as a project is. Links are handed
//! out and kept for years, so whatever a release has written opens in every later one. The solution is
//! packed but not encrypted. `docs/teaching.md` describes the format.

use super::link;
use crate::error::{Error, Result};
use crate::model::{Automaton, Machine};
use crate::pattern::dot;
use serde::{Deserialize, Serialize};

pub const PREFIX: &str = "#exercise=";
/// The version that this release writes, and the newest that it reads.
const VERSION: u64 = 1;
const SENTENCE_CHARACTERS: usize = 2000;
const SOLUTION_BYTES: usize = 64 << 10;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Exercise {
    pub sentence: String,
    /// An automaton in DOT.
    pub solution: String,
}

/// An unknown field could change what is asked, so it is refused.
#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct Stored {
    version: u64,
    sentence: String,
    solution: String,
}

/// All that every version has in common.
#[derive(Deserialize)]
struct Versioned {
    version: u64,
}

impl Exercise {
    /// The solution, if the exercise is whole and within the limits.
    pub fn checked_solution(&self) -> Result<Automaton> {
        if self.sentence.trim().is_empty() {
            return Err(Error::invalid(
                "the exercise has no sentence that says what to match",
            ));
        }
        if self.sentence.chars().count() > SENTENCE_CHARACTERS {
            return Err(Error::limit(format!(
                "the sentence is longer than the limit of {SENTENCE_CHARACTERS} characters"
            )));
        }
        if self.solution.len() > SOLUTION_BYTES {
            return Err(Error::limit(format!(
                "the solution is larger than the limit of {} KiB",
                SOLUTION_BYTES >> 10
            )));
        }
        let refused =
            |error: Error| Error::new(error.kind(), format!("the solution is refused: {error}"));
        let automaton = dot::parse(&self.solution).map_err(refused)?.automaton;
        Machine::new(&automaton).map_err(refused)?;
        Ok(automaton)
    }

    pub fn pack(&self) -> Result<String> {
        self.checked_solution()?;
        let stored = Stored {
            version: VERSION,
            sentence: self.sentence.clone(),
            solution: self.solution.clone(),
        };
        let text = serde_json::to_string(&stored).ok();
        (text.and_then(|text| link::pack_after(PREFIX, &text)))
            .ok_or_else(|| Error::limit("the exercise is too large for a link"))
    }

    /// The exercise in a fragment; `None` if the fragment is not that of an exercise.
    pub fn unpack(fragment: &str) -> Option<Result<Exercise>> {
        let packed = fragment.strip_prefix(PREFIX)?;
        Some(link::inflate(packed).and_then(|text| Exercise::read(&text)))
    }

    /// The exercise in the JSON text that a link holds.
    pub fn read(text: &str) -> Result<Exercise> {
        let malformed = |error: serde_json::Error| {
            let cause: String = error.to_string().chars().take(200).collect();
            Error::invalid(format!("the link does not hold an exercise: {cause}"))
        };
        let Versioned { version } = serde_json::from_str(text).map_err(malformed)?;
        if !(1..=VERSION).contains(&version) {
            return Err(Error::invalid(format!(
                "the exercise has version {version}, and this release of Tickmatch reads version {VERSION}; open it in a newer one"
            )));
        }
        let Stored {
            sentence, solution, ..
        } = serde_json::from_str(text).map_err(malformed)?;
        let exercise = Exercise { sentence, solution };
        exercise.checked_solution()?;
        Ok(exercise)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// A link of version 1. It must open, as it is, in every later release.
    const FIRST_VERSION: &str = "#exercise=eJw9jkEOgjAQRa_yM2sksnCD1ht4AiChQgNNsCXtVEkIiYfwhJ5EitHly5u8PzPdlfPaGsqzhLwyrEyjKKeL5KaHRD1q09V4aP6S_ZE22KcHeLyfLxiLQbJyKa0ROwTeitTqzsmxx7yeFdpoFll1REBxi_UNPHZnMIpBXtUg4lgCp7xiMa2Wow1_a6PtgnStKGnCScQXSqqw0PIBDIhCag";

    fn exercise() -> Exercise {
        Exercise {
            sentence: "Match a `ping` with a `pong` within 0.5 s — no later.".to_owned(),
            solution: r#"digraph { s [init=1]; u [match=1]; s -> t [label=ping, reset=x]; t -> u [label=pong, guard="x <= 0.5"] }"#.to_owned(),
        }
    }

    fn refusal(text: &str) -> String {
        let fragment = link::pack_after(PREFIX, text).unwrap();
        Exercise::unpack(&fragment)
            .unwrap()
            .unwrap_err()
            .to_string()
    }

    #[test]
    fn links_of_this_and_of_the_first_version_open() {
        for fragment in [FIRST_VERSION, &exercise().pack().unwrap()] {
            assert_eq!(Exercise::unpack(fragment), Some(Ok(exercise())));
        }
        assert_eq!(Exercise::unpack("#project=eJw"), None);
    }

    #[test]
    fn a_link_that_is_cut_or_changed_never_opens_as_another_exercise() {
        for at in PREFIX.len()..FIRST_VERSION.len() {
            let (head, tail) = FIRST_VERSION.split_at(at);
            let cut = Exercise::unpack(head).unwrap().unwrap_err();
            assert!(cut.message().contains("damaged"), "{cut}");
            for other in ["A", "_", "%"] {
                let changed = Exercise::unpack(&format!("{head}{other}{}", &tail[1..])).unwrap();
                assert!(changed.is_err() || changed == Ok(exercise()));
            }
        }
    }

    #[test]
    fn what_is_no_exercise_is_refused_by_its_cause() {
        let with = |sentence: &str, solution: &str| {
            format!(r#"{{"version":1,"sentence":"{sentence}","solution":"{solution}"}}"#)
        };
        let cases = [
            ("7".to_owned(), "does not hold an exercise"),
            (r#"{"version":1,"sentence":"a"}"#.to_owned(), "solution"),
            (r#"{"version":1,"hints":[]}"#.to_owned(), "hints"),
            (r#"{"version":2,"parts":[]}"#.to_owned(), "version 2"),
            (with(" ", "digraph {}"), "no sentence"),
            (with(&"é".repeat(2001), "digraph {}"), "2000 characters"),
            (with("a", &" ".repeat(70_000)), "64 KiB"),
            (
                with("a", "digraph { a -> }"),
                "the solution is refused: line 1",
            ),
        ];
        for (text, cause) in cases {
            assert!(refusal(&text).contains(cause), "{}", refusal(&text));
        }
    }
}
