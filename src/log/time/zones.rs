//! Time zones as stamps write them: as an offset from UTC, or as an abbreviation.

use crate::error::{Error, Result, quote};
use std::fmt;

const LONGEST_NAME: usize = 5;

/// Abbreviations with their offsets in minutes. One that is listed twice has several meanings.
#[rustfmt::skip]
const KNOWN: [(&str, i32); 78] = [
    ("UTC", 0), ("GMT", 0), ("WET", 0), ("WEST", 60), ("CET", 60), ("CEST", 120), ("MET", 60),
    ("MEST", 120), ("MEZ", 60), ("MESZ", 120), ("EET", 120), ("EEST", 180), ("MSK", 180),
    ("MSD", 240), ("TRT", 180), ("WAT", 60), ("CAT", 120), ("SAST", 120), ("EAT", 180),
    ("IDT", 180), ("IRST", 210), ("IRDT", 270), ("PKT", 300), ("NPT", 345), ("ICT", 420),
    ("WIB", 420), ("WITA", 480), ("HKT", 480), ("SGT", 480), ("MYT", 480), ("PHT", 480),
    ("JST", 540), ("KST", 540), ("AWST", 480), ("ACST", 570), ("ACDT", 630), ("AEST", 600),
    ("AEDT", 660), ("NZST", 720), ("NZDT", 780), ("HST", -600), ("HDT", -540), ("AKST", -540),
    ("AKDT", -480), ("PST", -480), ("PDT", -420), ("MST", -420), ("MDT", -360), ("CDT", -300),
    ("EST", -300), ("EDT", -240), ("ADT", -180), ("NST", -210), ("NDT", -150), ("BRT", -180),
    ("BRST", -120), ("ART", -180), ("CLT", -240), ("CLST", -180), ("COT", -300), ("PET", -300),
    ("UYT", -180),
    ("CST", -360), ("CST", 480), ("CST", -300), ("IST", 330), ("IST", 60), ("IST", 120),
    ("BST", 60), ("BST", 360), ("AST", -240), ("AST", 180), ("GST", 240), ("GST", -120),
    ("AMT", -240), ("AMT", 240), ("SST", -660), ("SST", 480),
];

/// Abbreviations that are also words, and so may be the names of events.
const WORDS: [&str; 8] = ["WET", "WEST", "MET", "CAT", "EAT", "ART", "COT", "PET"];

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Zone {
    /// Seconds ahead of UTC.
    Offset(i32),
    /// The same, written as a word such as `+01`, which could as well be a value.
    Hours(i32),
    Named(ZoneName),
}

/// An abbreviation such as `CET`, filled up with zeros.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct ZoneName([u8; LONGEST_NAME]);

impl Zone {
    /// Whether this is a name that could not as well be a word of the line.
    pub fn is_plainly_a_name(self) -> bool {
        matches!(self, Zone::Named(name) if !WORDS.contains(&name.as_str()))
    }
}

impl ZoneName {
    pub fn new(text: &str) -> Option<ZoneName> {
        let mut letters = [0; LONGEST_NAME];
        letters
            .get_mut(..text.len())?
            .copy_from_slice(text.as_bytes());
        (text.len() > 1 && text.bytes().all(|byte| byte.is_ascii_alphabetic()))
            .then_some(ZoneName(letters))
    }

    pub fn as_str(&self) -> &str {
        str::from_utf8(&self.0)
            .unwrap_or_default()
            .trim_end_matches('\0')
    }

    /// The offsets, in seconds, that the name stands for around the world.
    pub fn meanings(self) -> impl Iterator<Item = i32> {
        let known = KNOWN.iter().filter(move |(name, _)| *name == self.as_str());
        known.map(|(_, minutes)| minutes * 60)
    }
}

/// What abbreviations mean: as the user says, or else as they do everywhere.
#[derive(Clone, Debug, Default)]
pub(super) struct Zones {
    given: Vec<(ZoneName, i32)>,
}

impl Zones {
    /// Reads definitions such as `CST=-06:00`, given a reader of offsets.
    pub fn new(definitions: &[String], offset: impl Fn(&str) -> Option<i32>) -> Result<Zones> {
        let read = |text: &String| {
            let parts = text.split_once('=');
            let zone = parts
                .and_then(|(name, value)| ZoneName::new(name.trim()).zip(offset(value.trim())));
            zone.ok_or_else(|| {
                Error::invalid(format!(
                    "{} is not a zone: write NAME=OFFSET, as in CST=-06:00",
                    quote(text)
                ))
            })
        };
        Ok(Zones {
            given: definitions.iter().map(read).collect::<Result<_>>()?,
        })
    }

    pub fn knows(&self, name: ZoneName) -> bool {
        self.given.iter().any(|&(given, _)| given == name) || name.meanings().next().is_some()
    }

    /// The offset of `zone`, unless it has no meaning or several.
    pub fn offset(&self, zone: Zone) -> Option<i32> {
        let name = match zone {
            Zone::Offset(seconds) | Zone::Hours(seconds) => return Some(seconds),
            Zone::Named(name) => name,
        };
        let given = self.given.iter().rfind(|&&(given, _)| given == name);
        given.map(|&(_, seconds)| seconds).or_else(|| {
            let mut meanings = name.meanings();
            meanings.next().filter(|_| meanings.next().is_none())
        })
    }
}

/// Seconds ahead of UTC, shown as `+01:00`.
pub(super) struct Offset(pub i32);

impl fmt::Display for Offset {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (sign, minutes) = (
            if self.0 < 0 { '-' } else { '+' },
            self.0.unsigned_abs() / 60,
        );
        write!(f, "{sign}{:02}:{:02}", minutes / 60, minutes % 60)
    }
}
