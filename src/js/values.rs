//! Values on their way from JavaScript and back.

use crate::error::{Error, ErrorKind, Result};
use crate::model::Time;
use js_sys::{BigInt, Reflect, Uint8Array};
use serde::Serialize;
use wasm_bindgen::prelude::*;

/// A log's bytes are copied into Wasm's memory in pieces of this size, never whole.
const PIECE_BYTES: u32 = 1 << 20;

/// What an exported function returns.
pub type Thrown<T> = std::result::Result<T, Exception>;

/// A value to throw. It keeps wasm-bindgen out of the public traits of [`Error`].
pub struct Exception(JsValue);

impl From<Exception> for JsValue {
    fn from(exception: Exception) -> JsValue {
        exception.0
    }
}

impl From<JsValue> for Exception {
    fn from(thrown: JsValue) -> Exception {
        Exception(thrown)
    }
}

impl From<Error> for Exception {
    fn from(error: Error) -> Exception {
        let kind = match error.kind() {
            ErrorKind::Invalid => "invalid",
            ErrorKind::Ambiguous => "ambiguous",
            ErrorKind::OutOfOrder => "out_of_order",
            ErrorKind::Limit => "limit",
        };
        let place = |number: Option<usize>| number.map_or(JsValue::NULL, JsValue::from);
        let thrown = js_sys::Error::new(&error.to_string());
        thrown.set_name("TickmatchError");
        for (key, value) in [
            ("kind", kind.into()),
            ("line", place(error.line())),
            ("column", place(error.column())),
        ] {
            // A new object takes any property.
            _ = Reflect::set(&thrown, &key.into(), &value);
        }
        Exception(thrown.into())
    }
}

/// Objects, arrays and `null`, as `JSON.parse` would give them.
pub fn plain(value: &(impl Serialize + ?Sized)) -> Thrown<JsValue> {
    let serializer = serde_wasm_bindgen::Serializer::json_compatible();
    Ok(value.serialize(&serializer).map_err(JsValue::from)?)
}

pub fn must_be(name: &str, what: &str) -> Error {
    Error::invalid(format!("`{name}` must be {what}"))
}

pub fn text(value: &JsValue, name: &str) -> Result<String> {
    value.as_string().ok_or_else(|| must_be(name, "a string"))
}

pub fn flag(value: &JsValue, name: &str) -> Result<bool> {
    value
        .as_bool()
        .ok_or_else(|| must_be(name, "true or false"))
}

/// A whole number. One past `usize`, like `Infinity`, is more than anything that can be counted.
pub fn count(value: &JsValue, name: &str) -> Result<usize> {
    let whole = value
        .as_f64()
        .filter(|&number| number >= 0.0 && number.trunc() == number);
    let whole = whole.ok_or_else(|| must_be(name, "a whole number, 0 or more"))?;
    Ok(whole as usize)
}

/// A string as it is, or the digits of a bigint or of a number that is exact.
///
/// Every decimal of up to 15 digits survives being a number. Of a longer one, digits may have been
/// lost or made up before it got here.
pub fn decimal(value: &JsValue, name: &str) -> Result<String> {
    if let Some(number) = value.as_f64() {
        let text = number.to_string();
        let digits = text.trim_start_matches(['-', '0', '.']).replace('.', "");
        if !number.is_finite() || digits.len() > f64::DIGITS as usize {
            return Err(Error::invalid(format!(
                "`{name}` is the number {number:?}, which may not be exact: pass a string, or a number of at most 15 digits"
            )));
        }
        Ok(text)
    } else if let Some(whole) = value.dyn_ref::<BigInt>() {
        Ok(ToString::to_string(whole))
    } else {
        value
            .as_string()
            .ok_or_else(|| must_be(name, "a string, a number or a bigint"))
    }
}

pub fn time(value: &JsValue, name: &str) -> Result<Time> {
    decimal(value, name)?.parse()
}

/// The lower end of t, which is 0 if it is left out.
pub fn start(value: &JsValue) -> Result<Time> {
    if value.is_undefined() {
        return Ok(Time::ZERO);
    }
    time(value, "start")
}

/// The bytes of a log that is given as a string or a `Uint8Array`.
pub fn pieces(log: &JsValue) -> Result<Box<dyn Iterator<Item = Vec<u8>> + '_>> {
    let Some(bytes) = log.dyn_ref::<Uint8Array>() else {
        let text = log
            .as_string()
            .ok_or_else(|| must_be("log", "a string or a Uint8Array"))?;
        return Ok(Box::new([text.into_bytes()].into_iter()));
    };
    let starts = (0..bytes.length()).step_by(PIECE_BYTES as usize);
    let piece = |from: u32| {
        bytes
            .subarray(from, from.saturating_add(PIECE_BYTES))
            .to_vec()
    };
    Ok(Box::new(starts.map(piece)))
}
