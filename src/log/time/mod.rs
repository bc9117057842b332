//! From the text of a time to a [`Time`](crate::model::Time), and back.
//!
//! A time is a number or a *stamp*: a date, a time of day, or both. `stamp` scans the spellings that
//! speak for themselves, and `strftime` those that a pattern describes. `calendar` turns stamps into
//! seconds, and `parser` holds one log to one way of writing them. `template` lets the fast path
//! repeat what the parser did.

mod calendar;
pub(super) mod number;
mod parser;
mod patterns;
mod scale;
mod stamp;
mod strftime;
mod template;
mod zones;

pub(super) use parser::{Kind, Spelling, TimeParser, bare};
pub(super) use patterns::patterns_for;
pub(super) use scale::Scale;
pub(super) use template::WINDOW;
