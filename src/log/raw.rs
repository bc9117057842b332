//! The timestamp in a line of free text.

use super::clock::{Clock, Sort};
use super::stamp::Stamp;
use super::{limits, number};

/// Where the lines of one log have their timestamps.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Locator {
    sort: Sort,
    /// Whether a timestamp must open its line. A date in the middle of a stack trace is then none.
    opens_line: bool,
}

impl Locator {
    /// The locator that suits most of `lines`, if any has a timestamp.
    pub fn choose(lines: &[&str], clock: &Clock) -> Option<Locator> {
        let sorts = [Sort::Number, Sort::TimeOfDay, Sort::Yearless, Sort::Date];
        let count = |sort, opens_line| {
            let locator = Locator { sort, opens_line };
            let found = lines
                .iter()
                .filter(|line| locator.find(line, clock).is_some());
            (found.count(), locator)
        };
        // At a tie the last wins: the fullest sort, and the one that opens the line.
        let all = [false, true]
            .into_iter()
            .flat_map(|opens_line| sorts.map(|sort| count(sort, opens_line)));
        let weight =
            |(count, locator): &(usize, Locator)| count * if locator.opens_line { 4 } else { 3 };
        all.max_by_key(weight)
            .filter(|&(count, _)| count > 0)
            .map(|(_, locator)| locator)
    }

    /// The timestamp of `line`.
    pub fn find<'a>(self, line: &'a str, clock: &Clock) -> Option<&'a str> {
        if self.sort == Sort::Number {
            return self
                .bracketed_number(line)
                .filter(|_| clock.format.is_none());
        }
        let bytes = line.as_bytes();
        let last = if self.opens_line {
            1
        } else {
            limits::STAMP_OFFSET
        };
        let mut at = 0;
        while at <= last && at < bytes.len() {
            let inside_word = at > 0 && bytes[at - 1].is_ascii_alphanumeric();
            let may_begin =
                bytes[at].is_ascii_alphanumeric() || (clock.format.is_some() && bytes[at] != b' ');
            if !inside_word
                && may_begin
                && let Some(rest) = line.get(at..)
                && let Some((stamp, length)) = Stamp::prefix(rest, clock.format.as_deref())
            {
                let goes_on = matches!(
                    bytes[at + length..],
                    [b':' | b'.', b'0'..=b'9', ..] | [b'0'..=b'9', ..]
                );
                let after_colon = at > 0 && bytes[at - 1] == b':' && stamp.day.is_none();
                // Digits and colons that go on are an address, and `8:30` alone is prose.
                let complete = stamp
                    .time
                    .is_some_and(|time| time.second.is_some() || stamp.day.is_some());
                if Sort::of(&stamp) == self.sort && complete && !goes_on && !after_colon {
                    return Some(&rest[..length]);
                }
                at += length;
            }
            at += 1;
        }
        None
    }

    /// `(1700000000.5)` as a CAN dump has it, or `[  12.5]` as the kernel does.
    fn bracketed_number(self, line: &str) -> Option<&str> {
        let mut openings = line.match_indices(['[', '(']).take_while(|&(at, _)| {
            at <= limits::STAMP_OFFSET && (!self.opens_line || line[..at].trim().is_empty())
        });
        openings.find_map(|(at, _)| {
            let inside = line[at + 1..].trim_start();
            let (text, after) =
                inside.split_at(inside.find(|c: char| !c.is_ascii_digit() && c != '.')?);
            // In the middle of a line, a whole number in brackets is a process or a length.
            let likely = self.opens_line || text.contains('.');
            (after.starts_with([']', ')']) && likely && number::is_number(text)).then_some(text)
        })
    }
}
