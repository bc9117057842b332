//! Option objects. They are read by hand because serde-wasm-bindgen never sees an unknown key, and
//! a misspelt option must not pass in silence.

use super::values::{Thrown, count, flag, must_be, time};
use crate::api::{Abstraction, Algorithm, CheckOptions, List, MatchOptions, TableOptions, Ties};
use crate::error::{Error, Result, quote};
use js_sys::{Array, Map, Reflect};
use wasm_bindgen::prelude::*;

const DEFAULT_MAX_TRIALS: usize = 1_000_000;

pub fn finding(object: &JsValue) -> Thrown<MatchOptions> {
    let (options, most) = matching(object, "max_zones")?;
    Ok(most.into_iter().fold(options, MatchOptions::max_zones))
}

/// The options, and the most trials to return.
pub fn tracing(object: &JsValue) -> Thrown<(MatchOptions, usize)> {
    let (options, most) = matching(object, "max_trials")?;
    Ok((options, most.unwrap_or(DEFAULT_MAX_TRIALS)))
}

fn matching(object: &JsValue, cap: &'static str) -> Thrown<(MatchOptions, Option<usize>)> {
    const ALGORITHMS: [(&str, Algorithm); 4] = [
        ("auto", Algorithm::Auto),
        ("naive", Algorithm::Naive),
        ("online", Algorithm::Online),
        ("bm", Algorithm::BoyerMoore),
    ];
    const TIES: [(&str, Ties); 2] = [("together", Ties::Together), ("ordered", Ties::Ordered)];
    let (mut options, mut most) = (MatchOptions::new(), None);
    let keys = [
        "algorithm",
        "delta1",
        "abstraction",
        "ties",
        "end",
        "changes",
        cap,
    ];
    for (key, value) in given(object, keys)? {
        match key {
            "ties" => options = options.ties(choice(&value, key, &TIES)?),
            "end" if is_last(&value) => options = options.end_at_last_event(),
            "end" => options = options.end(time(&value, key)?),
            "changes" => options = options.changes(flag(&value, key)?),
            "algorithm" => options = options.algorithm(choice(&value, key, &ALGORITHMS)?),
            "delta1" => options = options.delta1(flag(&value, key)?),
            "abstraction" => options = options.abstraction(abstraction(&value)?),
            _ => most = Some(count(&value, key)?),
        }
    }
    Ok((options, most))
}

fn is_last(value: &JsValue) -> bool {
    value.as_string().is_some_and(|text| text == "last")
}

pub fn list(value: &JsValue) -> Result<List> {
    let choices = [
        ("matches", List::Matches),
        ("shortest", List::Shortest),
        ("episodes", List::Episodes),
    ];
    choice(value, "list", &choices)
}

pub fn checking(object: &JsValue) -> Thrown<CheckOptions> {
    let mut options = CheckOptions::new();
    for (key, value) in given(object, ["end", "changes", "episodes", "max_violations"])? {
        options = match key {
            "end" if is_last(&value) => options,
            "end" => options.end(time(&value, key)?),
            "changes" => options.changes(flag(&value, key)?),
            "episodes" => options.episodes(count(&value, key)?),
            _ => options.max_violations(count(&value, key)?),
        };
    }
    Ok(options)
}

pub fn table(object: &JsValue) -> Thrown<TableOptions> {
    let mut options = TableOptions::new();
    for (key, value) in given(object, ["abstraction", "ties", "ordered_ties"])? {
        options = match key {
            "abstraction" => options.abstraction(abstraction(&value)?),
            "ordered_ties" => options.ordered_ties(flag(&value, key)?),
            _ => options.ties(flag(&value, key)?),
        };
    }
    Ok(options)
}

fn abstraction(value: &JsValue) -> Result<Abstraction> {
    let choices = [
        ("zones", Abstraction::Zones),
        ("regions", Abstraction::Regions),
    ];
    choice(value, "abstraction", &choices)
}

/// The options that are set, if there is an object at all.
pub fn given<const N: usize>(
    object: &JsValue,
    keys: [&'static str; N],
) -> Thrown<Vec<(&'static str, JsValue)>> {
    if object.is_undefined() {
        return Ok(Vec::new());
    }
    let entries = keys.into_iter().zip(fields(object, "options", keys)?);
    Ok(entries.filter(|(_, value)| !value.is_undefined()).collect())
}

/// The value of each key, in an object that has no other.
pub fn fields<const N: usize>(
    object: &JsValue,
    name: &str,
    keys: [&str; N],
) -> Thrown<[JsValue; N]> {
    if !object.is_object() || Array::is_array(object) || object.is_instance_of::<Map>() {
        return Err(must_be(name, "a plain object").into());
    }
    let own = Reflect::own_keys(object)?;
    let mut names = own.iter().filter_map(|key| key.as_string());
    if let Some(unknown) = names.find(|key| !keys.contains(&key.as_str())) {
        let (unknown, keys) = (quote(&unknown), keys.join(", "));
        return Err(Error::invalid(format!("`{name}` has no key {unknown}: use {keys}")).into());
    }
    let mut values = [JsValue::UNDEFINED; N];
    for (value, key) in values.iter_mut().zip(keys) {
        *value = Reflect::get(object, &key.into())?;
    }
    Ok(values)
}

pub fn items<'a>(
    value: &'a JsValue,
    name: &str,
) -> Result<impl Iterator<Item = JsValue> + use<'a>> {
    let array = value.dyn_ref::<Array>();
    Ok(array.ok_or_else(|| must_be(name, "an array"))?.iter())
}

pub fn choice<T: Copy>(value: &JsValue, name: &str, choices: &[(&str, T)]) -> Result<T> {
    let chosen = value.as_string();
    let found = choices
        .iter()
        .find(|(word, _)| Some(*word) == chosen.as_deref());
    found.map(|&(_, choice)| choice).ok_or_else(|| {
        let words: Vec<&str> = choices.iter().map(|&(word, _)| word).collect();
        must_be(name, &format!("one of {}", words.join(", ")))
    })
}
