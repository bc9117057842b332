//! The JavaScript API: a thin shell on the Rust one. `docs/javascript.md` is its manual.
//!
//! JavaScript can pass anything, so arguments come as `JsValue` and are checked here. Doc comments
//! on the exports end up in the package's type declarations.

// An option type that has been released gains no key, as `Required<…>` of it would stop compiling.
mod options;
mod reading;
mod requirements;
mod values;

use crate::api;
use crate::error::Error;
use values::{Thrown, count, plain, text, time};
use wasm_bindgen::prelude::*;

#[wasm_bindgen(typescript_custom_section)]
const TYPES: &str = include_str!("types.d.ts");

/// A timed automaton, ready to match.
#[wasm_bindgen]
pub struct Pattern(api::Pattern);

#[wasm_bindgen]
impl Pattern {
    /// Reads a timed automaton in Graphviz DOT.
    #[wasm_bindgen(js_name = fromDot)]
    pub fn from_dot(
        #[wasm_bindgen(unchecked_param_type = "string")] dot: &JsValue,
    ) -> Thrown<Pattern> {
        Ok(Pattern(api::Pattern::from_dot(&text(dot, "dot")?)?))
    }

    /// Compiles a timed regular expression.
    #[wasm_bindgen(js_name = fromExpression)]
    pub fn from_expression(
        #[wasm_bindgen(unchecked_param_type = "string")] expression: &JsValue,
    ) -> Thrown<Pattern> {
        let expression = text(expression, "expression")?;
        Ok(Pattern(api::Pattern::from_expression(&expression)?))
    }

    /// The automaton as DOT, which `fromDot` reads back.
    #[wasm_bindgen(js_name = toDot)]
    pub fn to_dot(&self) -> String {
        self.0.to_dot()
    }

    /// What the reader found odd in the pattern's text.
    #[wasm_bindgen(getter, unchecked_return_type = "Warning[]")]
    pub fn warnings(&self) -> Thrown<JsValue> {
        plain(self.0.warnings())
    }

    /// The names of the states. Everything else gives a state as an index into these.
    #[wasm_bindgen(getter)]
    pub fn states(&self) -> Vec<String> {
        self.0.states().to_vec()
    }

    /// Reads a log as `Word.read` does, but knows this pattern's event names.
    #[wasm_bindgen(js_name = readWord)]
    pub fn read_word(
        &self,
        #[wasm_bindgen(unchecked_param_type = "string | Uint8Array")] log: &JsValue,
        #[wasm_bindgen(unchecked_optional_param_type = "LogOptions")] options: JsValue,
    ) -> Thrown<Word> {
        read(log, &options, Some(&self.0))
    }

    /// Finds every match in a word.
    #[wasm_bindgen(unchecked_return_type = "Matches")]
    pub fn find(
        &self,
        word: &Word,
        #[wasm_bindgen(unchecked_optional_param_type = "FindOptions & Meaning")] options: JsValue,
    ) -> Thrown<JsValue> {
        plain(&self.0.find(&word.0, &options::finding(&options)?)?)
    }

    /// The matches in a word as runs of events, with their lines. Ties are ordered by default.
    #[wasm_bindgen(unchecked_return_type = "Entries")]
    pub fn list(
        &self,
        word: &Word,
        #[wasm_bindgen(unchecked_param_type = "List")] list: &JsValue,
        #[wasm_bindgen(unchecked_optional_param_type = "FindOptions & Meaning")] options: JsValue,
    ) -> Thrown<JsValue> {
        plain(
            &self
                .0
                .list(&word.0, options::list(list)?, &options::finding(&options)?)?,
        )
    }

    /// The trials that `find` makes, from the right end of the word.
    #[wasm_bindgen(unchecked_return_type = "Trial[]")]
    pub fn trace(
        &self,
        word: &Word,
        #[wasm_bindgen(unchecked_optional_param_type = "TraceOptions & Meaning")] options: JsValue,
    ) -> Thrown<JsValue> {
        let (options, most) = options::tracing(&options)?;
        let mut trace = self.0.trace(&word.0, &options)?;
        let trials = trace.by_ref().take(most).collect::<Result<Vec<_>, _>>()?;
        if trace.next().is_some() {
            return Err(Error::limit(format!(
                "there are more than {most} trials: raise `max_trials`"
            ))
            .into());
        }
        plain(&trials)
    }

    /// A matcher for events that are still to come, whose matches start at `start`, or 0, or later.
    pub fn online(
        &self,
        #[wasm_bindgen(unchecked_optional_param_type = "TimeInput")] start: JsValue,
        #[wasm_bindgen(unchecked_optional_param_type = "Meaning")] options: JsValue,
    ) -> Thrown<OnlineMatcher> {
        let (start, options) = (values::start(&start)?, options::finding(&options)?);
        Ok(OnlineMatcher(Some(self.0.online_with(start, &options)?)))
    }

    /// Whether this pattern and another accept the same segments.
    #[wasm_bindgen(unchecked_return_type = "Comparison")]
    pub fn compare(&self, other: &Pattern) -> Thrown<JsValue> {
        plain(&self.0.compare(&other.0)?)
    }

    /// Boyer-Moore's skip table.
    #[wasm_bindgen(js_name = skipTable, unchecked_return_type = "SkipTable")]
    pub fn skip_table(
        &self,
        #[wasm_bindgen(unchecked_optional_param_type = "OrderedTableOptions")] options: JsValue,
    ) -> Thrown<JsValue> {
        plain(&self.0.skip_table(&options::table(&options)?))
    }

    /// Why the segment of a word from `start` to `end` matches, or what stops it.
    #[wasm_bindgen(unchecked_return_type = "Explanation")]
    pub fn explain(
        &self,
        word: &Word,
        #[wasm_bindgen(unchecked_param_type = "TimeInput")] start: &JsValue,
        #[wasm_bindgen(unchecked_param_type = "TimeInput")] end: &JsValue,
        #[wasm_bindgen(unchecked_optional_param_type = "Meaning")] options: JsValue,
    ) -> Thrown<JsValue> {
        let (start, end) = (time(start, "start")?, time(end, "end")?);
        plain(
            &self
                .0
                .explain_with(&word.0, start, end, &options::finding(&options)?)?,
        )
    }
}

/// Named events in order of time.
#[wasm_bindgen]
pub struct Word(api::Word);

#[wasm_bindgen]
impl Word {
    /// A word with no events, whose matches start at `start`, or 0, or later.
    #[wasm_bindgen(constructor)]
    pub fn new(
        #[wasm_bindgen(unchecked_optional_param_type = "TimeInput")] start: JsValue,
    ) -> Thrown<Word> {
        Ok(Word(api::Word::starting_at(values::start(&start)?)?))
    }

    /// Reads a log, given as text or as the bytes of a file.
    pub fn read(
        #[wasm_bindgen(unchecked_param_type = "string | Uint8Array")] log: &JsValue,
        #[wasm_bindgen(unchecked_optional_param_type = "LogOptions")] options: JsValue,
    ) -> Thrown<Word> {
        read(log, &options, None)
    }

    /// Appends an event. After an error the word is as it was.
    pub fn push(
        &mut self,
        #[wasm_bindgen(unchecked_param_type = "string")] name: &JsValue,
        #[wasm_bindgen(unchecked_param_type = "TimeInput")] time: &JsValue,
    ) -> Thrown<()> {
        Ok(self
            .0
            .push(&text(name, "name")?, values::time(time, "time")?)?)
    }

    /// The number of events.
    #[wasm_bindgen(getter)]
    pub fn length(&self) -> usize {
        self.0.len()
    }

    /// The earliest time at which a match may start.
    #[wasm_bindgen(getter, unchecked_return_type = "Time")]
    pub fn start(&self) -> String {
        self.0.start().to_string()
    }

    /// The name and the time of the event at an index, counted from 0.
    #[wasm_bindgen(unchecked_return_type = "[name: string, time: Time] | null")]
    pub fn event(
        &self,
        #[wasm_bindgen(unchecked_param_type = "number")] index: &JsValue,
    ) -> Thrown<JsValue> {
        plain(&self.0.event(count(index, "index")?))
    }

    /// What the reader guessed, skipped or rounded, as sentences to show the user.
    #[wasm_bindgen(getter)]
    pub fn notes(&self) -> Vec<String> {
        self.0.notes().to_vec()
    }
}

fn read(log: &JsValue, options: &JsValue, pattern: Option<&api::Pattern>) -> Thrown<Word> {
    let options = reading::options(options)?;
    Ok(Word(api::Word::read_pieces(
        values::pieces(log)?,
        &options,
        pattern,
    )?))
}

/// Takes one event at a time, and gives each zone as soon as it is final. `Pattern.online` makes one.
#[wasm_bindgen]
pub struct OnlineMatcher(Option<api::OnlineMatcher>);

#[wasm_bindgen]
impl OnlineMatcher {
    /// Reads an event, and returns the zones that end after the event before it and by its time.
    #[wasm_bindgen(unchecked_return_type = "Zone[]")]
    pub fn push(
        &mut self,
        #[wasm_bindgen(unchecked_param_type = "string")] name: &JsValue,
        #[wasm_bindgen(unchecked_param_type = "TimeInput")] time: &JsValue,
    ) -> Thrown<JsValue> {
        let matcher = self.0.as_mut().ok_or_else(finished)?;
        plain(&matcher.push(&text(name, "name")?, values::time(time, "time")?)?)
    }

    /// Says that no more events will come, and returns the zones that end after the last one.
    #[wasm_bindgen(unchecked_return_type = "Zone[]")]
    pub fn finish(&mut self) -> Thrown<JsValue> {
        plain(&self.0.take().ok_or_else(finished)?.finish()?)
    }
}

fn finished() -> Error {
    Error::invalid("this matcher has finished: make a new one")
}
