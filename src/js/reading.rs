//! The options that say how to read a log. `reading.d.ts` declares them.

use super::options::{choice, fields, given, items};
use super::values::{Thrown, count, decimal, flag, must_be, text};
use crate::api::{ReadOptions, TimeUnit};
use crate::error::Result;
use wasm_bindgen::prelude::*;

#[wasm_bindgen(typescript_custom_section)]
const TYPES: &str = include_str!("reading.d.ts");

pub fn options(object: &JsValue) -> Thrown<ReadOptions> {
    const KEYS: [&str; 15] = [
        "per",
        "time_columns",
        "event_column",
        "time_format",
        "time_unit",
        "rules",
        "signal",
        "ignore_others",
        "sort",
        "start",
        "deltas",
        "zones",
        "records",
        "skip_lines",
        "skip_bad_rows",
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
            "per" => items(&value, key)?.try_fold(options, |options, item| {
                column(&item, key).map(|field| options.per(field))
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
            "deltas" => options.deltas(flag(&value, key)?),
            "zones" => items(&value, key)?.try_fold(options, |options, item| {
                text(&item, key).map(|zone| options.zone(zone))
            })?,
            "records" => options.records(text(&value, key)?),
            "skip_lines" => options.skip_lines(count(&value, key)?),
            "skip_bad_rows" => options.skip_bad_rows(flag(&value, key)?),
            "sort" => options.sort(flag(&value, key)?),
            _ => options.start(decimal(&value, key)?),
        };
    }
    Ok(options)
}

pub fn column(value: &JsValue, name: &str) -> Result<String> {
    let column = value
        .as_string()
        .or_else(|| Some(count(value, name).ok()?.to_string()));
    column.ok_or_else(|| must_be(name, "a header name or a number from 1"))
}
