//! Numbers as people write them: with a decimal point or comma, and with thousands set apart.

use crate::error::{Error, ErrorKind, Result, quote};
use crate::remedy::{Remedy, Setting};
use serde::{Deserialize, Serialize};
use std::borrow::Cow;

/// What stands before the decimals. It settles what `1,234` and `1.234` mean.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(crate) enum Mark {
    Point,
    Comma,
}

impl Mark {
    /// The mark that a time format of `0.0` or `0,0` asks for.
    pub fn of_format(format: &str) -> Option<Mark> {
        match format {
            "0.0" => Some(Mark::Point),
            "0,0" => Some(Mark::Comma),
            _ => None,
        }
    }

    /// The mark that `text` must have in order to be a number.
    pub fn shown_by(text: &str) -> Option<Mark> {
        match (Mark::Point.read(text), Mark::Comma.read(text)) {
            (Some(_), None) => Some(Mark::Point),
            (None, Some(_)) if text.contains(',') => Some(Mark::Comma),
            _ => None,
        }
    }

    /// `text` with a point and no groups, if it is a number with this mark.
    fn read(self, text: &str) -> Option<Cow<'_, str>> {
        let (mark, group) = match self {
            Mark::Point if is_plain(text) => return Some(Cow::Borrowed(text)),
            Mark::Point => ('.', ','),
            Mark::Comma => (',', '.'),
        };
        let unsigned = text.trim_start_matches(['+', '-', '−']);
        if !unsigned.starts_with(|c: char| c.is_ascii_digit() || c == mark) || text.contains(':') {
            return None;
        }
        let sign = text[..text.len() - unsigned.len()].replace('−', "-");
        let (whole, fraction) = unsigned.split_once(mark).unwrap_or((unsigned, ""));
        let groups: Vec<&str> = whole
            .split([group, ' ', '\u{a0}', '\u{202f}', '\'', '’'])
            .collect();
        if let [first, rest @ ..] = &groups[..]
            && !rest.is_empty()
            && !(matches!(first.as_bytes(), [b'1'..=b'9', more @ ..] if more.len() < 3)
                && rest
                    .iter()
                    .all(|group| group.len() == 3 && is_digits(group)))
        {
            return None;
        }
        let point = if fraction.is_empty() { "" } else { "." };
        let plain = format!("{sign}{}{point}{fraction}", groups.concat());
        // `5,` is a cell and its separator.
        (is_plain(&plain) && !text.ends_with(',')).then_some(Cow::Owned(plain))
    }
}

pub(crate) fn is_digits(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}

/// Whether `text` is a number like `-12.5` or `1e-3`.
fn is_plain(text: &str) -> bool {
    fn after_sign(bytes: &[u8]) -> &[u8] {
        &bytes[usize::from(matches!(bytes, [b'+' | b'-', ..]))..]
    }
    let digits = |bytes: &[u8]| bytes.iter().take_while(|b| b.is_ascii_digit()).count();
    let bytes = after_sign(text.as_bytes());
    let whole = digits(bytes);
    let (fraction, rest) = match &bytes[whole..] {
        [b'.', rest @ ..] => (digits(rest), &rest[digits(rest)..]),
        rest => (0, rest),
    };
    whole + fraction > 0
        && match rest {
            [] => true,
            [b'e' | b'E', exponent @ ..] => {
                let exponent = after_sign(exponent);
                !exponent.is_empty() && digits(exponent) == exponent.len()
            }
            _ => false,
        }
}

pub(crate) fn is_number(text: &str) -> bool {
    !matches!(plain(text, None), Ok(None))
}

/// `text` with a point and no groups, or nothing if it is not a number.
pub(crate) fn plain(text: &str, mark: Option<Mark>) -> Result<Option<Cow<'_, str>>> {
    if mark == Some(Mark::Comma) {
        return Ok(Mark::Comma.read(text).or_else(|| Mark::Point.read(text)));
    }
    let pointed = Mark::Point.read(text);
    if !text.contains(',') {
        return Ok(pointed);
    }
    match (pointed, Mark::Comma.read(text)) {
        (Some(large), Some(small)) if mark.is_none() => {
            let message = format!("{} may be {small} or {large}", quote(text));
            let as_in = |format, value| {
                Remedy::new(
                    format!("read it as {value}"),
                    [Setting::TimeFormat.to(format)],
                )
            };
            Err(Error::new(ErrorKind::Ambiguous, message)
                .remedy(as_in("0,0", small))
                .remedy(as_in("0.0", large)))
        }
        (pointed, with_comma) => Ok(pointed.or(with_comma)),
    }
}

/// A signal's value. Rounding keeps order and equality for numbers of up to 15 digits.
pub(crate) fn value_of(text: &str, mark: Option<Mark>) -> Result<Option<f64>> {
    Ok(plain(text, mark)?.and_then(|plain| plain.parse().ok()))
}

/// How many of its units make a second, if `text` looks like a count since 1970: one of seconds,
/// milli-, micro- or nanoseconds that ends between 2001 and 2033.
pub(crate) fn epoch_units(text: &str) -> Option<f64> {
    let whole = text.split(['.', ',']).next()?;
    (whole.starts_with('1') && matches!(whole.len(), 10 | 13 | 16 | 19) && is_digits(whole))
        .then(|| 10_f64.powi(whole.len() as i32 - 10))
}

/// As [`value_of`], for the usual case of ASCII with a decimal point and no groups.
pub(crate) fn plain_value(bytes: &[u8]) -> Option<f64> {
    str::from_utf8(bytes)
        .ok()
        .filter(|text| is_plain(text))?
        .parse()
        .ok()
}
