//! The text of an automaton's file, which is DOT or an UPPAAL model.

use crate::arguments::Arguments;
use crate::messages::Failure;
use tickmatch::internals::pattern::uppaal::{self, Choices, Question, Reading, listed};
use tickmatch::internals::pattern::{Parsed, dot};
use tickmatch::internals::report::escape;

/// What a model leaves open is an error that names the flag which settles it.
pub fn parse(name: &str, text: &str, arguments: &Arguments) -> Result<Parsed, Failure> {
    let choices = Choices {
        template: arguments.template.clone(),
        accepting: arguments.accepting.clone(),
    };
    let refusal = |message: String| {
        Failure::Message(escape::terminal(&format!("{name}: {message}")).into_owned())
    };
    if !uppaal::is_xml(text) {
        // Of two files that are compared, the flags may be meant for the other.
        if choices != Choices::default() && arguments.compare.is_none() {
            return Err(refusal(
                "--template and --accepting are for UPPAAL models, and this is not XML".to_owned(),
            ));
        }
        return dot::parse(text).map_err(|error| Failure::of(name, &error));
    }
    match uppaal::read(text, &choices).map_err(|error| Failure::of(name, &error))? {
        Reading::Automaton(parsed) => Ok(parsed),
        Reading::Question(Question::Template(names)) => Err(refusal(format!(
            "the model has several templates: give --template with one of {}",
            listed(&names)
        ))),
        Reading::Question(Question::Accepting(names)) => Err(refusal(format!(
            "no location's name ends in `_a`, so none accepts: give --accepting with some of {}",
            listed(&names)
        ))),
    }
}
