//! Requirements in plain words.

use super::values::{self, Thrown, count, plain, text};
use super::{Pattern, Word, options, reading};
use crate::api;
use crate::error::Error;
use wasm_bindgen::prelude::*;

/// Sentences such as `every request is followed by reply within 2 s per id`.
#[wasm_bindgen]
pub struct Requirements(api::Requirements);

#[wasm_bindgen]
impl Requirements {
    /// Parses one sentence a line, with `#` comments.
    pub fn parse(
        #[wasm_bindgen(unchecked_param_type = "string")] sentences: &JsValue,
    ) -> Thrown<Requirements> {
        let sentences = text(sentences, "sentences")?;
        Ok(Requirements(api::Requirements::parse(&sentences)?))
    }

    /// The sentences, without their comments. Everything else gives one as an index into these.
    #[wasm_bindgen(getter)]
    pub fn sentences(&self) -> Vec<String> {
        self.0.sentences().map(str::to_owned).collect()
    }

    /// The automaton that matches the violations of a requirement, with ordered ties.
    pub fn pattern(
        &self,
        #[wasm_bindgen(unchecked_param_type = "number")] index: &JsValue,
    ) -> Thrown<Option<Pattern>> {
        Ok(self.0.pattern(count(index, "index")?).map(Pattern))
    }

    /// Reads a log as `Word.read` does, but knows these requirements' event names and keys.
    #[wasm_bindgen(js_name = readWord)]
    pub fn read_word(
        &self,
        #[wasm_bindgen(unchecked_param_type = "string | Uint8Array")] log: &JsValue,
        #[wasm_bindgen(unchecked_optional_param_type = "LogOptions")] options: JsValue,
    ) -> Thrown<Word> {
        let options = reading::options(&options)?;
        Ok(Word(self.0.read_pieces(values::pieces(log)?, &options)?))
    }

    /// The verdict on each requirement, and every violation.
    #[wasm_bindgen(unchecked_return_type = "Report")]
    pub fn check(
        &self,
        word: &Word,
        #[wasm_bindgen(unchecked_optional_param_type = "CheckOptions")] options: JsValue,
    ) -> Thrown<JsValue> {
        plain(&self.0.check(&word.0, &options::checking(&options)?)?)
    }

    /// A monitor for a log that is still to come. It keeps no events.
    pub fn monitor(
        &self,
        #[wasm_bindgen(unchecked_optional_param_type = "LogOptions")] reading: JsValue,
        #[wasm_bindgen(unchecked_optional_param_type = "CheckOptions")] options: JsValue,
    ) -> Thrown<Monitor> {
        let (reading, options) = (reading::options(&reading)?, options::checking(&options)?);
        Ok(Monitor(Some(self.0.monitor(&reading, &options)?)))
    }
}

/// Checks a log of any length as its bytes come. `Requirements.monitor` makes one.
#[wasm_bindgen]
pub struct Monitor(Option<api::Monitor>);

#[wasm_bindgen]
impl Monitor {
    /// Reads more of the log, cut anywhere, and returns the violations that its whole lines prove.
    #[wasm_bindgen(unchecked_return_type = "Violation[]")]
    pub fn feed(
        &mut self,
        #[wasm_bindgen(unchecked_param_type = "string | Uint8Array")] log: &JsValue,
    ) -> Thrown<JsValue> {
        let monitor = self.0.as_mut().ok_or_else(finished)?;
        let bytes = Vec::from_iter(values::pieces(log)?.flatten());
        plain(&monitor.feed(bytes)?)
    }

    /// Says that the log has ended, and returns the verdicts.
    #[wasm_bindgen(unchecked_return_type = "Report")]
    pub fn finish(&mut self) -> Thrown<JsValue> {
        plain(&self.0.take().ok_or_else(finished)?.finish()?)
    }
}

fn finished() -> Error {
    Error::invalid("this monitor has finished: make a new one")
}
