//! The examples in the menu. Their files are in `examples/`, where the command line can use them too.

use crate::document::{Content, Document, WordSource, requirements};
use crate::drawing::layout;
use tickmatch::internals::log::{Options, Signal, TimeUnit};
use tickmatch::internals::pattern::dot;
use tickmatch::internals::samples::Case;

pub struct Example {
    pub title: &'static str,
    pub about: &'static str,
    automaton: &'static str,
    word_name: &'static str,
    word: &'static str,
    reading: fn() -> Options,
    /// An example with requirements is for the Check view. Its automaton is that of the first.
    requirements: &'static str,
}

macro_rules! example {
    ($name:literal, $ending:literal, $reading:expr, $title:literal, $about:literal) => {
        Example {
            title: $title,
            about: $about,
            automaton: include_str!(concat!("../../examples/", $name, ".dot")),
            word_name: concat!($name, $ending),
            word: include_str!(concat!("../../examples/", $name, $ending)),
            reading: $reading,
            requirements: "",
        }
    };
    ($name:literal, $title:literal, $about:literal) => {
        example!($name, ".txt", Options::default, $title, $about)
    };
}

macro_rules! check {
    ($name:literal, $ending:literal, $reading:expr, $title:literal, $about:literal) => {
        Example {
            title: $title,
            about: $about,
            automaton: "",
            word_name: concat!($name, $ending),
            word: include_str!(concat!("../../examples/", $name, $ending)),
            reading: $reading,
            requirements: include_str!(concat!("../../examples/", $name, ".spec")),
        }
    };
}

pub const FIRST: Example = example!(
    "first",
    "A first match",
    "Looking for an a, then a b less than 1 later, then a c."
);
pub const WORKED: Example = example!(
    "worked",
    "The paper’s worked example",
    "Two clocks, and matches that last exactly 1, so that zones are lines."
);
pub const FIRST_GAP: Example = example!(
    "first-gap",
    "The first gap",
    "The smallest case in which the paper’s skip value loses a match."
);

const CASES: [Example; 5] = [
    example!(
        "case1",
        "Case 1: no clocks",
        "An a and then a b, at any times."
    ),
    example!(
        "case2",
        "Case 2: exact distances",
        "An event exactly 1 after t, and two events exactly 1 apart."
    ),
    example!(
        "case3",
        "Case 3: a burst",
        "A pause, at least four quick events, then calm again: only timing can skip here."
    ),
    example!(
        "case4",
        "Case 4: two signals",
        "Each of two signals is back down within 10, over at most 80."
    ),
    example!(
        "case5",
        "Case 5: high torque",
        "A quick rise, then high for more than 1, on a synthetic stand-in for the paper’s engine data."
    ),
];

fn service_rules() -> Options {
    let rules = ["fail=bad password", "ok=signed in"]
        .into_iter()
        .filter_map(|rule| rule.parse().ok());
    Options {
        rules: rules.collect(),
        ignore_others: true,
        ..Options::default()
    }
}

fn user_rules() -> Options {
    let rules = [
        r"fail=bad password for user (?<user>\w+)",
        r"ok=user (?<user>\w+) signed in",
    ];
    Options {
        rules: rules
            .into_iter()
            .filter_map(|rule| rule.parse().ok())
            .collect(),
        ..Options::default()
    }
}

fn bus_columns() -> Options {
    Options {
        event_column: Some("message".to_owned()),
        time_unit: Some(TimeUnit::Seconds),
        ..Options::default()
    }
}

fn timed_temperature() -> Options {
    Options {
        time_unit: Some(TimeUnit::Seconds),
        ..temperature()
    }
}

fn temperature() -> Options {
    Options {
        signal: Some(Signal {
            column: "celsius".to_owned(),
            threshold: "90".to_owned(),
        }),
        ..Options::default()
    }
}

pub const EXAMPLES: [&Example; 14] = [
    &FIRST,
    &example!(
        "late-reply",
        "Find the mistake",
        "Every ping should get its pong within 0.5, yet nothing matches. Why not?"
    ),
    &example!(
        "sign-in",
        ".log",
        service_rules,
        "A service log",
        "Three bad passwords within a minute and then a sign-in, in a made-up log with dates."
    ),
    &example!(
        "overheating",
        ".csv",
        temperature,
        "A sampled signal",
        "A made-up temperature that stays at 90 or above for more than 20 seconds."
    ),
    &check!(
        "users",
        ".log",
        user_rules,
        "Check: sign-ins per user",
        "Bursts of bad passwords, judged for each user of a made-up service."
    ),
    &check!(
        "bus",
        ".csv",
        bus_columns,
        "Check: a dropped frame",
        "Periodic messages on a made-up bus. One of them misses a beat."
    ),
    &check!(
        "overheating",
        ".csv",
        timed_temperature,
        "Check: overheating",
        "A made-up temperature that must not stay at 90 or above for long."
    ),
    &WORKED,
    &CASES[0],
    &CASES[1],
    &CASES[2],
    &CASES[3],
    &CASES[4],
    &FIRST_GAP,
];

impl Example {
    pub fn document(&self) -> Document {
        let first = requirements::lines(self.requirements)
            .into_iter()
            .find_map(|line| line.parsed.ok());
        let automaton = match &first {
            Some(sentence) => sentence.compile().violations,
            None => dot::parse(self.automaton).unwrap_or_default().automaton,
        };
        let word = WordSource {
            name: self.word_name.to_owned(),
            content: Content::Text(self.word.into()),
            reading: (self.reading)(),
            format: None,
        };
        let mut document = Document::new(layout::complete(automaton), word);
        document.requirements = self.requirements.into();
        // How long a signal stays high is the time between its changes.
        document.options.changes = first.is_some() && document.word.reading.signal.is_some();
        document
    }
}

pub fn of_case(case: Case) -> &'static Example {
    &CASES[case as usize - 1]
}

/// The example that a document is, if it has not been changed.
pub fn find(document: &Document) -> Option<&'static Example> {
    let is_same = |example: &&Example| {
        let mut original = example.document();
        original.word.format.clone_from(&document.word.format);
        original == *document
    };
    let mut namesakes =
        (EXAMPLES.into_iter()).filter(|example| example.word_name == document.word.name);
    namesakes.find(is_same)
}

#[cfg(test)]
mod tests {
    use super::*;
    use tickmatch::internals::log;
    use tickmatch::internals::matching::{Program, find_all};
    use tickmatch::internals::model::Machine;

    #[test]
    fn every_example_matches_but_the_one_with_a_mistake() {
        for example in EXAMPLES
            .iter()
            .filter(|example| example.requirements.is_empty())
        {
            let machine = Machine::new(&dot::parse(example.automaton).unwrap().automaton).unwrap();
            let (word, _) = log::read(
                example.word.as_bytes(),
                &(example.reading)(),
                &machine.alphabet,
            )
            .unwrap();
            let (zones, _) = find_all(&Program::new(&machine), &word, None).unwrap();
            assert_eq!(
                zones.is_empty(),
                example.title == "Find the mistake",
                "{}",
                example.title
            );
        }
    }
}
