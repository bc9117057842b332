//! Option objects. They are read by hand because serde-wasm-bindgen never sees an unknown key, and
//! a misspelt option must not pass in silence.

use super::values::{Thrown, count, decimal, flag, must_be, text};
use crate::api::{Abstraction, Algorithm, MatchOptions, ReadOptions, TableOptions, TimeUnit};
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
    let (mut options, mut most) = (MatchOptions::new(), None);
    for (key, value) in given(object, ["algorithm", "delta1", "abstraction", cap])? {
        match key {
            "algorithm" => options = options.algorithm(choice(&value, key, &ALGORITHMS)?),
            "delta1" => options = options.delta1(flag(&value, key)?),
            "abstraction" => options = options.abstraction(abstraction(&value)?),
            _ => most = Some(count(&value, key)?),
        }
    }
    Ok((options, most))
}

pub fn table(object: &JsValue) -> Thrown<TableOptions> {
    let mut options = TableOptions::new();
    for (key, value) in given(object, ["abstraction", "ties"])? {
        options = match key {
            "abstraction" => options.abstraction(abstraction(&value)?),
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

pub fn reading(object: &JsValue) -> Thrown<ReadOptions> {
    const KEYS: [&str; 9] = [
        "time_columns",
        "event_column",
        "time_format",
        "time_unit",
        "rules",
        "signal",
        "ignore_others",
        "sort",
        "start",
    ];
    const UNITS: [(&str, TimeUnit); 4] = [
        ("s", TimeUnit::Seconds),
        ("ms", TimeUnit::Milliseconds),
        ("us", TimeUnit::Microseconds),
        ("ns", TimeUnit::Nanoseconds),
    ];
    let mut options = ReadOptions::new();
    for (key, value) in given(object, KEYS)? {
        options = match key {
            "time_columns" => items(&value, key)?.try_fold(options, |options, item| {
                column(&item, key).map(|column| options.time_column(column))
            })?,
            "event_column" => options.event_column(column(&value, key)?),
            "time_format" => options.time_format(text(&value, key)?),
            "time_unit" => options.time_unit(choice(&value, key, &UNITS)?),
            "rules" => items(&value, key)?.try_fold(options, |options, item| -> Thrown<_> {
                let [name, pattern] = fields(&item, "rule", ["name", "pattern"])?;
                Ok(options.rule(text(&name, "name")?, text(&pattern, "pattern")?))
            })?,
            "signal" => {
                let [source, threshold] = fields(&value, key, ["column", "threshold"])?;
                options.signal(
                    column(&source, "column")?,
                    decimal(&threshold, "threshold")?,
                )
            }
            "ignore_others" => options.ignore_others(flag(&value, key)?),
            "sort" => options.sort(flag(&value, key)?),
            _ => options.start(decimal(&value, key)?),
        };
    }
    Ok(options)
}

/// The options that are set, if there is an object at all.
fn given<const N: usize>(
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
fn fields<const N: usize>(object: &JsValue, name: &str, keys: [&str; N]) -> Thrown<[JsValue; N]> {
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

fn items<'a>(value: &'a JsValue, name: &str) -> Result<impl Iterator<Item = JsValue> + use<'a>> {
    let array = value.dyn_ref::<Array>();
    Ok(array.ok_or_else(|| must_be(name, "an array"))?.iter())
}

fn column(value: &JsValue, name: &str) -> Result<String> {
    let column = value
        .as_string()
        .or_else(|| Some(count(value, name).ok()?.to_string()));
    column.ok_or_else(|| must_be(name, "a header name or a number from 1"))
}

fn choice<T: Copy>(value: &JsValue, name: &str, choices: &[(&str, T)]) -> Result<T> {
    let chosen = value.as_string();
    let found = choices
        .iter()
        .find(|(word, _)| Some(*word) == chosen.as_deref());
    found.map(|&(_, choice)| choice).ok_or_else(|| {
        let words: Vec<&str> = choices.iter().map(|&(word, _)| word).collect();
        must_be(name, &format!("one of {}", words.join(", ")))
    })
}
