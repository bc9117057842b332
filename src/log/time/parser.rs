//! Reads the times of one log, and holds them all to one way of writing.

use super::calendar::Calendar;
use super::number::{self, Mark};
use super::patterns::patterns_for;
use super::scale::Scale;
use super::stamp::{Cursor, Day, Stamp};
use super::strftime::Pattern;
use super::template::Templates;
use super::zones::{Offset, Zone, Zones};
use crate::error::{Error, ErrorKind, Result, quote};
use crate::log::notes::Notes;
use crate::log::options::{Options, TimeUnit};
use crate::model::{Decimal, Time};
use crate::remedy::{Remedy, Setting};
use serde::{Deserialize, Serialize};

/// Numbers in a known unit are taken for dates from this time on, which is in 2001.
const EARLIEST_EPOCH: Time = Time(1_000_000_000 * Time::TICKS_PER_UNIT);

/// The kinds of time, from the one that says most. A log never mixes them.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(crate) enum Kind {
    Date,
    Yearless,
    TimeOfDay,
    Number,
}

impl Kind {
    pub fn of(stamp: &Stamp) -> Kind {
        match stamp.day {
            None => Kind::TimeOfDay,
            Some(Day::Yearless { .. }) => Kind::Yearless,
            Some(_) => Kind::Date,
        }
    }

    fn in_words(self) -> &'static str {
        ["dates", "dates without a year", "times of day", "numbers"][self as usize]
    }
}

/// How a log writes its times, as far as is known. It is part of a stored format.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct Spelling {
    pub kind: Option<Kind>,
    /// A `strftime` pattern. With one, nothing else is a time.
    pub pattern: Option<String>,
    pub decimal_mark: Option<Mark>,
    /// Whether `01/02/2024` has its day first.
    pub day_first: Option<bool>,
    /// Whether a word such as `CET` or `+01` after a stamp is its zone.
    pub detached_zones: bool,
    /// Whether the digits after a third colon count milliseconds, however few they are.
    pub colon_milliseconds: bool,
    /// If a second column counts a fraction of the second, how many decimals its unit is.
    pub fraction_digits: Option<u8>,
}

impl Spelling {
    /// What the options say.
    pub fn given(options: &Options) -> Spelling {
        let format = options
            .time_format
            .as_deref()
            .filter(|format| !format.is_empty());
        let decimal_mark = format.and_then(Mark::of_format);
        Spelling {
            pattern: format.filter(|_| decimal_mark.is_none()).map(str::to_owned),
            decimal_mark,
            ..Spelling::default()
        }
    }
}

#[derive(Clone, Debug)]
pub(crate) struct TimeParser {
    pub spelling: Spelling,
    /// `spelling.pattern`, compiled.
    pattern: Option<Pattern>,
    unit: Option<TimeUnit>,
    zones: Zones,
    calendar: Calendar,
    /// If the times are gaps, their sum so far.
    sum: Option<Time>,
    first: Option<First>,
    /// The last time and its offset, in a log whose offsets could as well be values.
    last_hours: Option<(Time, i32)>,
    templates: Templates,
    /// The first time that lost digits.
    rounded: Option<String>,
}

/// The log's first time.
#[derive(Clone, Debug)]
struct First {
    text: String,
    time: Time,
    zone: Option<Zone>,
}

impl TimeParser {
    pub fn new(spelling: Spelling, options: &Options) -> Result<TimeParser> {
        let offset = |text: &str| {
            let mut cursor = Cursor::new(text);
            cursor.any_offset().filter(|_| cursor.rest().is_empty())
        };
        Ok(TimeParser {
            pattern: spelling.pattern.as_deref().map(Pattern::new).transpose()?,
            spelling,
            unit: options.time_unit,
            zones: Zones::new(&options.zones, offset)?,
            calendar: Calendar::new(options.sort),
            sum: options.deltas.then_some(Time::ZERO),
            first: None,
            last_hours: None,
            templates: Templates::default(),
            rounded: None,
        })
    }

    /// A parser like this one that reads by `pattern`, if that is valid.
    pub fn with_pattern(&self, pattern: &str) -> Option<TimeParser> {
        Some(TimeParser {
            pattern: Some(Pattern::new(pattern).ok()?),
            spelling: Spelling {
                pattern: Some(pattern.to_owned()),
                ..Spelling::default()
            },
            ..self.clone()
        })
    }

    pub fn has_pattern(&self) -> bool {
        self.pattern.is_some()
    }

    /// The power of ten by which numbers are multiplied.
    pub fn shift(&self) -> i32 {
        self.unit.unwrap_or_default().shift()
    }

    /// The stamp at the start of `text`, and its length.
    pub fn stamp_at(&self, text: &str) -> Option<(Stamp, usize)> {
        match &self.pattern {
            Some(pattern) => pattern.prefix(text),
            None => Stamp::prefix(text, self.spelling.detached_zones.then_some(&self.zones)),
        }
    }

    /// The stamp that is the whole of `text`.
    pub fn stamp(&self, text: &str) -> Option<Stamp> {
        let whole = |text: &str| {
            let (stamp, length) = self.stamp_at(text)?;
            (length == text.len()).then_some(stamp)
        };
        let inner = bare(text);
        let stamp = whole(inner).or_else(|| whole(Some(text).filter(|text| *text != inner)?));
        // klog puts the level's letter right before the stamp.
        stamp.or_else(|| {
            whole(
                text.strip_prefix(['I', 'W', 'E', 'F'])
                    .filter(|_| self.has_pattern())?,
            )
        })
    }

    /// The kind of time that `text` looks like.
    pub fn kind_of(&self, text: &str) -> Option<Kind> {
        if !self.has_pattern() && number::is_number(bare(text)) {
            return Some(Kind::Number);
        }
        self.stamp(text).as_ref().map(Kind::of)
    }

    /// Learns from a time further down what the first ones may leave open.
    pub fn learn(&mut self, text: &str) {
        self.spelling.kind = self.spelling.kind.or_else(|| self.kind_of(text));
        if self.spelling.kind == Some(Kind::Number) {
            let mark = &mut self.spelling.decimal_mark;
            *mark = mark.or_else(|| Mark::shown_by(bare(text)));
        } else if let Some(stamp) = self.stamp(text) {
            self.learn_from(&stamp);
        }
    }

    fn learn_from(&mut self, stamp: &Stamp) {
        if let Some(Day::Unordered { first, second, .. }) = stamp.day
            && (first > 12) != (second > 12)
        {
            self.spelling.day_first.get_or_insert(first > 12);
        }
        self.spelling.colon_milliseconds |=
            stamp.time.is_some_and(|time| time.digits_after_colon == 3);
    }

    /// The log's next time. An error proposes the settings that might cure it.
    pub fn read(&mut self, text: &str) -> Result<Time> {
        let number = if self.has_pattern() {
            None
        } else {
            self.number(text)?
        };
        let (mut time, rounded, zone) = if let Some(decimal) = number {
            self.expect(Kind::Number, text)?;
            (decimal.time, decimal.rounded, None)
        } else {
            let stamp = self.stamp(text).ok_or_else(|| self.not_a_time(text))?;
            let rounded = stamp.time.is_some_and(|time| time.rounded);
            let time = self
                .time_of(&stamp, text)
                .inspect_err(|_| self.templates.forget())?;
            // The places of the digits count from where the stamp begins.
            let is_whole = bare(text).len() == text.len()
                && !(self.has_pattern() && text.starts_with(['I', 'W', 'E', 'F']));
            match stamp.time {
                Some(clock)
                    if is_whole && !self.pattern.as_ref().is_some_and(Pattern::ends_in_space) =>
                {
                    self.templates.learn(text, clock, time)
                }
                _ => self.templates.forget(),
            }
            (time, rounded, stamp.zone)
        };
        if rounded && self.rounded.is_none() {
            self.rounded = Some(quote(text));
        }
        if let Some(sum) = &mut self.sum {
            if time < Time::ZERO || self.spelling.kind < Some(Kind::TimeOfDay) {
                return Err(Error::invalid(format!(
                    "{} cannot be the gap since the event before",
                    quote(text)
                )));
            }
            *sum = Time(sum.0.saturating_add(time.0));
            time = *sum;
        }
        self.first.get_or_insert_with(|| First {
            text: text.to_owned(),
            time,
            zone,
        });
        Ok(time)
    }

    /// The templates of the stamps of the hour that was read last.
    #[inline(always)]
    pub fn templates(&self) -> &Templates {
        &self.templates
    }

    /// Says that the log has come to `time`, which was read without this parser.
    pub fn pass(&mut self, time: Time) {
        self.last_hours
            .iter_mut()
            .for_each(|(last, _)| *last = time);
        if self.spelling.kind == Some(Kind::TimeOfDay) {
            self.calendar
                .pass_time_of_day(self.templates.clock_at(time));
        }
    }

    /// The stamp that `text` is, and roughly its time, however the log's other times are written.
    pub fn estimate(&mut self, text: &str) -> Option<(Stamp, Time)> {
        let stamp = self
            .stamp(text)
            .filter(|stamp| Some(Kind::of(stamp)) == self.spelling.kind)?;
        let offset = stamp
            .zone
            .and_then(|zone| self.zones.offset(zone))
            .unwrap_or(0);
        let day_first = self.spelling.day_first;
        let time = self.calendar.time(&stamp, day_first, offset);
        Some((
            stamp,
            time.or_else(|_| Calendar::new(false).time(&stamp, day_first, offset))
                .ok()?,
        ))
    }

    fn time_of(&mut self, stamp: &Stamp, text: &str) -> Result<Time> {
        self.expect(Kind::of(stamp), text)?;
        self.learn_from(stamp);
        let is_short = |digits| (1..3).contains(&digits) && !self.spelling.colon_milliseconds;
        if stamp
            .time
            .is_some_and(|time| is_short(time.digits_after_colon))
        {
            let message = format!(
                "{} may end in milliseconds or in decimals of a second",
                quote(text)
            );
            return Err(self.with_patterns(Error::new(ErrorKind::Ambiguous, message), text));
        }
        let offset = self.offset_of(stamp.zone, text)?;
        if self.sum.is_some() {
            self.calendar.forget_laps();
        }
        let time = self.calendar.time(stamp, self.spelling.day_first, offset);
        let time = time.map_err(|fault| {
            let error = Error::new(fault.kind, format!("{} {}", quote(text), fault.what));
            if fault.needs_pattern {
                self.with_patterns(error, text)
            } else {
                error
            }
        })?;
        if let Some(Zone::Hours(_)) = stamp.zone
            && let Some((last, before)) = self.last_hours.replace((time, offset))
            && offset != before
            && let on_the_clock =
                (time.0 - last.0) / Time::TICKS_PER_UNIT + i64::from(offset - before)
            && (0..1800).contains(&on_the_clock)
        {
            let message = format!(
                "{} changes its offset while its clock runs on, so that may be a value and no offset",
                quote(text)
            );
            let stamp = text.rsplit_once(' ').map_or(text, |(stamp, _)| stamp);
            return Err(self.with_patterns(Error::new(ErrorKind::Ambiguous, message), stamp));
        }
        Ok(time)
    }

    /// The offset from UTC of a stamp in `zone`. A name of unknown meaning is taken as written, for
    /// as long as it is the only one.
    fn offset_of(&self, zone: Option<Zone>, text: &str) -> Result<i32> {
        let ambiguous =
            |what: String| Error::new(ErrorKind::Ambiguous, format!("{} {what}", quote(text)));
        let (first, zone) = match (self.first.as_ref().map_or(zone, |first| first.zone), zone) {
            (None, None) => return Ok(0),
            (Some(first), Some(zone)) => (first, zone),
            (_, zone) => {
                let (this, above) = if zone.is_some() {
                    ("an", "none")
                } else {
                    ("no", "one")
                };
                return Err(ambiguous(format!(
                    "has {this} offset from UTC, and the times above it have {above}: write them all alike"
                )).remedy(Options::skipping_bad_rows()));
            }
        };
        let (name, other) = match [first, zone].map(|zone| (zone, self.zones.offset(zone))) {
            [(_, Some(_)), (_, Some(offset))] => return Ok(offset),
            [(Zone::Named(name), None), (_, other)] | [(_, other), (Zone::Named(name), None)]
                if first != zone =>
            {
                (name, other)
            }
            _ => return Ok(0),
        };
        // A log that changes its zone has most likely passed into or out of summer time.
        let is_summer = |meaning: &i32| other.is_some_and(|other| other.abs_diff(*meaning) == 3600);
        let any_is_summer = name.meanings().any(|meaning| is_summer(&meaning));
        let meanings = name
            .meanings()
            .filter(|meaning| !any_is_summer || is_summer(meaning));
        let name = name.as_str();
        let define = |offset| {
            let offset = Offset(offset);
            Remedy::new(
                format!("take {name} as UTC{offset}"),
                [Setting::Zone.to(format!("{name}={offset}"))],
            )
        };
        let mut remedies: Vec<Remedy> = meanings.map(define).collect();
        if remedies.is_empty() {
            remedies.push(Remedy::new(
                format!("give the offset of {name}, as in {name}=+01:00"),
                [Setting::Zone.chosen()],
            ));
        }
        let error = ambiguous(format!(
            "is in another zone than the times above it, and {name} has no single meaning"
        ));
        Err(remedies.into_iter().fold(error, Error::remedy))
    }

    /// A time that the user gives, such as the end of the log. If it leaves out its date or its
    /// year, it is placed as if it were the log's next.
    pub fn read_given(&self, text: &str) -> Result<Time> {
        self.clone().become_given(text)
    }

    /// The start that the user gives. If it leaves out its date or its year, it has the log's first.
    pub fn read_start(&mut self, text: &str) -> Result<Time> {
        let mut parser = self.clone();
        parser.calendar.forget_laps();
        let time = parser.become_given(text)?;
        self.calendar.past_february = parser.calendar.past_february;
        Ok(time)
    }

    /// Reads `text` more leniently than a time of the log, and leaves this parser unfit for those.
    fn become_given(&mut self, text: &str) -> Result<Time> {
        let (text, kind) = (text.trim(), self.spelling.kind);
        let first = self.first.take();
        (self.sum, self.last_hours) = (None, None);
        self.spelling.detached_zones = true;
        if kind != Some(Kind::Number) {
            self.spelling.decimal_mark = None;
        }
        self.unit = self
            .unit
            .filter(|_| kind.is_none_or(|kind| kind == Kind::Number));
        // The usual spellings are welcome beside any pattern.
        if self.stamp(text).is_none() {
            self.pattern = None;
        }
        // So are seconds in any log, and a date in a log of epoch numbers.
        match (self.kind_of(text), kind) {
            (given @ Some(Kind::Number), _) | (given @ Some(Kind::Date), Some(Kind::Number)) => {
                self.spelling.kind = given
            }
            _ => {}
        }
        match (self.stamp(text), first.and_then(|first| first.zone)) {
            (Some(stamp), zone @ Some(Zone::Named(_))) if stamp.zone.is_none() => {
                self.time_of(&Stamp { zone, ..stamp }, text)
            }
            _ => self.read(text),
        }
    }

    /// A start before `time`, which is negative, written as [`TimeParser::read_start`] takes it.
    pub fn start_before(&self, time: Time) -> String {
        if self.spelling.kind == Some(Kind::Date) {
            let day_before = Time(time.0 - 86_400 * Time::TICKS_PER_UNIT);
            return format!(
                "{:.4}-01-01",
                Scale::Dates { offset: None }.show(day_before)
            );
        }
        let ticks_per_unit = match self.spelling.kind {
            Some(Kind::Number) => 10_u64.pow((9 + self.shift()) as u32),
            _ => Time::TICKS_PER_UNIT as u64,
        };
        format!("-{}", time.0.unsigned_abs() / ticks_per_unit + 1)
    }

    fn number(&self, text: &str) -> Result<Option<Decimal>> {
        let Some(plain) = number::plain(bare(text), self.spelling.decimal_mark)? else {
            return Ok(None);
        };
        Decimal::parse(&plain, self.shift())
            .map(Some)
            .map_err(|error| {
                let in_unit =
                    |unit: TimeUnit| Some((unit, Decimal::parse(&plain, unit.shift()).ok()?.time));
                let mut units: Vec<_> = TimeUnit::ALL.into_iter().filter_map(in_unit).collect();
                // A unit that makes it a date of this century is the one.
                if units
                    .first()
                    .is_some_and(|&(_, time)| time >= EARLIEST_EPOCH)
                {
                    units.truncate(1);
                }
                let kind = if units.is_empty() {
                    error.kind()
                } else {
                    ErrorKind::Ambiguous
                };
                let remedies = units.into_iter().map(|(unit, _)| unit.remedy());
                remedies.fold(Error::new(kind, error.message()), Error::remedy)
            })
    }

    fn expect(&mut self, kind: Kind, text: &str) -> Result<()> {
        match *self.spelling.kind.get_or_insert(kind) {
            usual if usual == kind => Ok(()),
            usual => Err(Error::invalid(format!(
                "{} is not like the log's times, which are {}",
                quote(text),
                usual.in_words()
            ))),
        }
    }

    fn not_a_time(&self, text: &str) -> Error {
        let shown = quote(text);
        let error = Error::invalid(match (&self.spelling.pattern, self.spelling.kind) {
            _ if text.trim().is_empty() => return Error::invalid("the time is missing"),
            (None, Some(Kind::Number)) => {
                return Error::invalid(format!("the time {shown} is not a number"));
            }
            (Some(pattern), _) => {
                format!("{shown} does not fit the time format {}", quote(pattern))
            }
            (None, _) => format!("{shown} is not a time in a known spelling"),
        });
        // Once a time has been read, the spelling is right and the row is wrong.
        if self.first.is_some() {
            error
        } else {
            self.with_patterns(error, text)
        }
    }

    /// Proposes each pattern that reads `text`, or else one of the user's own.
    fn with_patterns(&self, error: Error, text: &str) -> Error {
        let patterns = patterns_for(bare(text)).all;
        let mut remedies: Vec<Remedy> = patterns
            .iter()
            .filter_map(|pattern| self.pattern_remedy(pattern, text))
            .collect();
        if remedies.is_empty() {
            remedies.push(Remedy::new(
                "say how the times are spelled",
                [Setting::TimeFormat.chosen()],
            ));
        }
        remedies.into_iter().fold(error, Error::remedy)
    }

    /// The remedy of reading by `pattern`, which says what `text` then becomes.
    pub fn pattern_remedy(&self, pattern: &str, text: &str) -> Option<Remedy> {
        let mut parser = self.with_pattern(pattern)?;
        let stamp = parser.stamp(text)?;
        let offset = stamp.zone.and_then(|zone| self.zones.offset(zone));
        let time = Calendar::new(false)
            .time(&stamp, None, offset.unwrap_or(0))
            .ok()?;
        parser.spelling.kind = Some(Kind::of(&stamp));
        parser.first = Some(First {
            text: String::new(),
            time,
            zone: stamp.zone,
        });
        let effect = format!("read it as {}", parser.scale().show_local(time));
        Some(Remedy::new(effect, [Setting::TimeFormat.to(pattern)]))
    }

    /// Whether the times are numbers with no stated unit.
    pub fn is_bare(&self) -> bool {
        self.unit.is_none()
            && !self.has_pattern()
            && self.spelling.kind.is_none_or(|kind| kind == Kind::Number)
    }

    /// Whether the times are those of a wall clock, which may be put back in autumn.
    pub fn is_wall_clock(&self) -> bool {
        let is_dated = matches!(self.spelling.kind, Some(Kind::Date | Kind::Yearless));
        is_dated
            && self
                .first
                .as_ref()
                .is_some_and(|first| first.zone.is_none())
    }

    pub fn scale(&self) -> Scale {
        let first = self.first.as_ref();
        match self.spelling.kind {
            _ if self.sum.is_some() => Scale::Numbers,
            Some(Kind::Date) => Scale::Dates {
                offset: first.and_then(|first| self.zones.offset(first.zone?)),
            },
            Some(Kind::Yearless) => Scale::Yearless {
                leap_years: self.calendar.leap_years.clone(),
            },
            Some(Kind::TimeOfDay) => Scale::TimesOfDay,
            _ if self.unit.is_some() && first.is_some_and(|first| first.time >= EARLIEST_EPOCH) => {
                Scale::Dates { offset: Some(0) }
            }
            _ => Scale::Numbers,
        }
    }

    pub fn add_notes(&self, notes: &mut Notes) {
        if let Some(example) = &self.rounded {
            notes.tell(format!(
                "Times such as {example} were rounded to nine decimals."
            ));
        }
        let Some(First { text, time, zone }) = &self.first else {
            return;
        };
        let text = quote(text);
        if self.unit.is_some() && self.spelling.kind != Some(Kind::Number) {
            notes.tell("The time unit has no effect, since the times are not numbers.");
        }
        if let Some(day_first) = self.spelling.day_first {
            let (first, shown) = (
                if day_first { "day" } else { "month" },
                self.scale().show_local(*time),
            );
            notes.tell(format!(
                "Dates were read with the {first} first, since some allow no other order: {text} is {shown}."
            ));
        }
        if let Some(zone @ Zone::Named(name)) = zone {
            let name = name.as_str();
            notes.tell(match self.zones.offset(*zone) {
                Some(offset) => format!(
                    "{name} was taken as UTC{}: {text} is {}.",
                    Offset(offset),
                    self.scale().show(*time)
                ),
                None => format!(
                    "{name} has no single meaning, so times such as {text} were taken as written."
                ),
            });
        }
        let (missing, origin, lap) = match self.spelling.kind {
            _ if self.sum.is_some() => return,
            Some(Kind::Yearless) => ("dates have no year", "1 January", "New Year"),
            Some(Kind::TimeOfDay) => ("times have no date", "midnight", "midnight"),
            _ => return,
        };
        notes.tell(format!(
            "The {missing}, so times are seconds since {origin}: {text} is {time}."
        ));
        if self.calendar.has_lapped() {
            notes.doubt(format!(
                "Where time jumps far back, the log was taken to pass {lap}."
            ));
        }
        if self.calendar.skips_leap_day {
            notes.doubt("February was taken to have 28 days.");
        }
    }
}

/// A time without the brackets around it or the colon after it.
pub(crate) fn bare(text: &str) -> &str {
    let text = text.strip_suffix(':').unwrap_or(text);
    match text.as_bytes() {
        [b'[', .., b']'] | [b'(', .., b')'] => text[1..text.len() - 1].trim(),
        _ => text,
    }
}
