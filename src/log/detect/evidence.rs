//! What speaks for one candidate being the time of a log.
//!
//! A candidate is a column, or a place in the lines. Its evidence is the same for both: how many
//! lines have it, whether it moves forward, how fine it is, and whether it looks like a time at all.

use crate::error::{Error, ErrorKind, quote};
use crate::log::time::{Kind, TimeParser, bare, number, patterns_for};
use crate::model::Time;

const DAY: f64 = 86_400.0;

/// The texts of a candidate, each with its line.
pub(super) type Texts = Vec<(usize, String)>;

/// How much a candidate looks like a time, whatever its values do.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Look {
    /// Any whole number: a process, a status code, or a time.
    Integer,
    Decimal,
    /// A date without a time of day.
    Day,
    /// A stamp, a count since 1970, or decimals that brackets or a colon set apart.
    Time,
}

#[derive(Clone, Debug)]
pub(super) struct Evidence {
    /// A parser that has learnt this candidate's spelling.
    pub times: TimeParser,
    /// Whether the parser has a pattern that was guessed.
    pub is_spelling_guessed: bool,
    /// The patterns that fit, if there are several and nothing tells them apart.
    open_patterns: Vec<String>,
    pub look: Look,
    pub kind: Kind,
    /// The first text that is a time, and its line.
    pub example: String,
    pub first_line: usize,
    /// Each line that has a time, with that time in seconds or in the log's own unit.
    pub values: Vec<(usize, f64)>,
    /// The step of its last digit.
    pub resolution: f64,
}

impl Evidence {
    /// Weighs `texts`, unless none of them is a time in a known or a likely spelling.
    pub fn of(texts: &Texts, parser: &TimeParser) -> Option<Evidence> {
        let mut times = parser.clone();
        texts.iter().for_each(|(_, text)| times.learn(text));
        let known = texts.iter().find(|(_, text)| times.kind_of(text).is_some());
        let is_clear = known.is_some_and(|(_, text)| {
            let read = times.clone().read(text);
            times.spelling.kind == Some(Kind::Number)
                || !read.is_err_and(|error| error.kind() == ErrorKind::Ambiguous)
        });
        let guessed = (!is_clear)
            .then(|| Evidence::by_pattern(texts, parser))
            .flatten();
        guessed.or_else(|| Evidence::measure(texts, times))
    }

    /// Weighs `texts` under the patterns that have their shape and fit nearly all of them.
    pub fn by_pattern(texts: &Texts, parser: &TimeParser) -> Option<Evidence> {
        if parser.has_pattern() {
            return None;
        }
        let shapes = texts
            .iter()
            .take(3)
            .map(|(_, text)| patterns_for(bare(text)));
        let patterns = shapes
            .into_iter()
            .find(|patterns| !patterns.all.is_empty())?;
        let written = texts.iter().filter(|(_, text)| !text.is_empty()).count();
        let measure = |pattern: &String| {
            let mut times = parser.with_pattern(pattern)?;
            texts.iter().for_each(|(_, text)| times.learn(text));
            Evidence::measure(texts, times)
        };
        let mut fitting: Vec<Evidence> = patterns.all.iter().filter_map(measure).collect();
        let most = fitting.iter().map(Evidence::count).max()?;
        fitting.retain(|reading| reading.count() == most && 10 * most >= 9 * written);
        // The usual order is taken, unless it spreads over years what another has within days.
        let first = fitting.first()?;
        let is_usual =
            patterns.has_usual && first.times.spelling.pattern.as_ref() == patterns.all.first();
        let is_doubted =
            first.span() > 300.0 * DAY && fitting.iter().any(|other| other.span() < 30.0 * DAY);
        if is_usual && !is_doubted {
            fitting.truncate(1);
        }
        let patterns = fitting
            .iter()
            .filter_map(|reading| reading.times.spelling.pattern.clone());
        Some(Evidence {
            open_patterns: if fitting.len() > 1 {
                patterns.collect()
            } else {
                Vec::new()
            },
            is_spelling_guessed: true,
            ..fitting.swap_remove(0)
        })
    }

    fn measure(texts: &Texts, times: TimeParser) -> Option<Evidence> {
        let kind = times.spelling.kind?;
        let (first_line, example) = texts
            .iter()
            .find(|(_, text)| times.kind_of(text) == Some(kind))?
            .clone();
        let (mut values, mut resolution, mut look) = (Vec::new(), f64::INFINITY, Look::Time);
        let mut reader = times.clone();
        for (line, text) in texts {
            let measured = match kind {
                Kind::Number => measure_number(text, &times),
                _ => measure_stamp(text, &mut reader),
            };
            if let Some((value, step, its_look)) = measured {
                // One decimal makes decimals of whole numbers, but one large number makes no dates.
                look = match (values.is_empty(), kind) {
                    (true, _) => its_look,
                    (_, Kind::Number) if look == Look::Time && its_look == Look::Time => Look::Time,
                    (_, Kind::Number) if step < 1.0 || look > Look::Integer => Look::Decimal,
                    (_, Kind::Number) => Look::Integer,
                    _ => look.max(its_look),
                };
                values.push((*line, value));
                resolution = resolution.min(step);
            }
        }
        let mut evidence = Evidence {
            times,
            is_spelling_guessed: false,
            open_patterns: Vec::new(),
            look,
            kind,
            example,
            first_line,
            values,
            resolution,
        };
        // Numbers of ten digits that leap by years are accounts or telephones.
        let leaps = evidence
            .steps()
            .filter(|step| step.abs() > 365.0 * DAY)
            .count();
        if kind == Kind::Number
            && number::is_digits(&evidence.example)
            && 2 * leaps >= evidence.count().max(2)
        {
            evidence.look = Look::Integer;
        }
        Some(evidence)
    }

    /// Makes it known that the pattern of these times was guessed along with `guessed`.
    pub fn take_spelling_of(&mut self, guessed: &Evidence) {
        self.is_spelling_guessed = true;
        self.open_patterns.clone_from(&guessed.open_patterns);
    }

    /// How often the day changes.
    pub fn days(&self) -> usize {
        let day = |(_, value): (usize, f64)| (value / DAY).floor();
        self.values
            .windows(2)
            .filter(|pair| day(pair[0]) != day(pair[1]))
            .count()
    }

    pub fn count(&self) -> usize {
        self.values.len()
    }

    fn steps(&self) -> impl Iterator<Item = f64> {
        self.values.windows(2).map(|pair| pair[1].1 - pair[0].1)
    }

    pub fn rises(&self) -> usize {
        self.steps().filter(|&step| step > 0.0).count()
    }

    pub fn falls(&self) -> usize {
        self.steps().filter(|&step| step < 0.0).count()
    }

    pub fn moves(&self) -> bool {
        self.steps().any(|step| step != 0.0)
    }

    /// Whether there are enough values, all the same, to doubt that they are times.
    pub fn is_stuck(&self) -> bool {
        self.count() >= 3 && !self.moves()
    }

    /// Whether it runs one way, but for the few lines that threads write late.
    pub fn has_trend(&self) -> bool {
        let (rises, falls) = (self.rises(), self.falls());
        4 * rises.min(falls) <= rises.max(falls)
    }

    /// Whether it numbers the rows.
    pub fn is_counter(&self) -> bool {
        self.look == Look::Integer && self.steps().all(|step| step == 1.0)
    }

    pub fn different_values(&self) -> usize {
        let mut values: Vec<u64> = self
            .values
            .iter()
            .map(|(_, value)| value.to_bits())
            .collect();
        values.sort_unstable();
        values.dedup();
        values.len()
    }

    fn span(&self) -> f64 {
        spread(self.values.iter().map(|&(_, value)| value))
    }

    /// Whether both tell the same time, from different origins and perhaps more or less finely.
    pub fn agrees_with(&self, other: &Evidence) -> bool {
        let beside = |&(line, value): &(usize, f64)| {
            let index = other
                .values
                .binary_search_by_key(&line, |&(line, _)| line)
                .ok()?;
            Some(value - other.values[index].1)
        };
        let offsets: Vec<f64> = self.values.iter().filter_map(beside).collect();
        // Dates and counts since 1970 have one origin, give or take a zone.
        let is_absolute = |evidence: &Evidence| {
            evidence.kind == Kind::Date
                || evidence
                    .values
                    .first()
                    .is_some_and(|&(_, value)| evidence.kind == Kind::Number && value >= 1e9)
        };
        let is_near = !is_absolute(self)
            || !is_absolute(other)
            || offsets.iter().all(|offset| offset.abs() < 2.0 * DAY);
        // Any small number stays within a day of a date that stands still.
        let is_chance = |day: &Evidence, number: &Evidence| {
            day.look == Look::Day && number.kind == Kind::Number && !is_absolute(number)
        };
        is_near
            && !is_chance(self, other)
            && !is_chance(other, self)
            && 2 * offsets.len() > self.count().min(other.count())
            && spread(offsets.into_iter()) < self.resolution.max(other.resolution)
    }

    /// The first value as it is written, and what it becomes if that is something else.
    pub fn first_value(&self) -> String {
        let (mut times, text) = (self.times.clone(), quote(&self.example));
        match times
            .read(&self.example)
            .map(|time| times.scale().show_local(time))
        {
            Ok(shown) if shown != self.example => format!("{text} is {shown}"),
            _ => format!("it begins with {text}"),
        }
    }

    /// The question to ask if the spelling has several readings.
    pub fn question(&self) -> Option<Error> {
        let remedies = self
            .open_patterns
            .iter()
            .filter_map(|pattern| self.times.pattern_remedy(pattern, &self.example));
        let message = format!("{} can be read in more than one way", quote(&self.example));
        let error = Error::new(ErrorKind::Ambiguous, message).at(self.first_line, 1);
        (!self.open_patterns.is_empty()).then(|| remedies.fold(error, Error::remedy))
    }
}

fn spread(values: impl Iterator<Item = f64>) -> f64 {
    let (least, most) = values.fold(
        (f64::INFINITY, f64::NEG_INFINITY),
        |(least, most), value| (value.min(least), value.max(most)),
    );
    most - least
}

/// The value of a number, the step of its last digit, and its look.
fn measure_number(text: &str, times: &TimeParser) -> Option<(f64, f64, Look)> {
    let inner = bare(text);
    let mark = times.spelling.decimal_mark.or(Some(number::Mark::Point));
    let plain = number::plain(inner, mark).ok()??;
    let decimals = plain
        .split_once('.')
        .map_or(0, |(_, decimals)| decimals.len().min(12));
    let units = number::epoch_units(&plain);
    let look = match (units, decimals) {
        (Some(_), _) => Look::Time,
        (None, 1..) if inner != text => Look::Time,
        _ if number::is_digits(plain.trim_start_matches(['+', '-'])) => Look::Integer,
        _ => Look::Decimal,
    };
    let units = units.unwrap_or(1.0);
    Some((
        plain.parse::<f64>().ok()? / units,
        0.1_f64.powi(decimals as i32) / units,
        look,
    ))
}

/// The same for a stamp, in seconds.
fn measure_stamp(text: &str, reader: &mut TimeParser) -> Option<(f64, f64, Look)> {
    let (stamp, time) = reader.estimate(text)?;
    let seconds = time.ticks() as f64 / Time::TICKS_PER_UNIT as f64;
    let step = match stamp.time {
        None => return Some((seconds, DAY, Look::Day)),
        Some(clock) if clock.second.is_none() => 60.0,
        Some(clock) if clock.nanoseconds == 0 => 1.0,
        Some(clock) if clock.nanoseconds % 1_000_000 == 0 => 1e-3,
        Some(_) => 1e-6,
    };
    Some((seconds, step, Look::Time))
}
