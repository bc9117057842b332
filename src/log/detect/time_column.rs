//! Which columns hold the time.
//!
//! Every column that has a number or a stamp in most rows is a candidate, joined with its
//! neighbours where they hold the rest of its date. A name such as `time` settles the choice, unless
//! the values speak against it. Otherwise the candidates are narrowed down by their [`Evidence`],
//! and if more than one is left, the user is asked.

use super::choice::{Choice, take_as_time};
use super::clues::Clues;
use super::evidence::{Evidence, Look, Texts};
use super::row::{Row, narrow, usual};
use super::table::Table;
use super::titles::{self, Likeness};
use crate::error::{Error, ErrorKind, Result, quote};
use crate::log::format::{TimeSource, time_text};
use crate::log::syntax::{Separator, cells};
use crate::log::time::{Kind, number};
use crate::remedy::{Note, Remedy, Setting};

/// Columns that together hold a time in most rows.
#[derive(Clone, Debug)]
pub(super) struct Candidate {
    pub columns: Vec<usize>,
    pub evidence: Evidence,
}

pub(super) struct TimeColumns<'a> {
    table: &'a Table,
    clues: &'a Clues<'a>,
    taken: Vec<usize>,
    pub candidates: Vec<Candidate>,
}

impl<'a> TimeColumns<'a> {
    pub fn of(table: &'a Table, clues: &'a Clues) -> TimeColumns<'a> {
        let mut found = TimeColumns {
            table,
            clues,
            taken: table.taken(clues),
            candidates: Vec::new(),
        };
        let free = (0..table.searched_columns()).filter(|column| !found.taken.contains(column));
        found.candidates = free.filter_map(|column| found.at(column)).collect();
        found.pair_date_and_time();
        let completed: Vec<Candidate> = found
            .candidates
            .iter()
            .filter_map(|part| found.completed(part).or_else(|| found.with_fraction(part)))
            .collect();
        for whole in completed {
            found.candidates.retain(|other| {
                !other
                    .columns
                    .iter()
                    .any(|column| whole.columns.contains(column))
            });
            found.candidates.push(whole);
        }
        found
            .candidates
            .sort_by_key(|candidate| candidate.columns[0]);
        found
    }

    fn name(&self, column: usize) -> &str {
        self.table.columns.name(column)
    }

    fn texts(&self, columns: &[usize]) -> Texts {
        let text = |row: &Row| (row.line, cells::join(&row.cells, columns).trim().to_owned());
        self.table.rows.iter().map(text).collect()
    }

    /// The time that begins in `column` in at least half of the rows.
    pub fn at(&self, column: usize) -> Option<Candidate> {
        let rows = &self.table.rows;
        let lengths = || rows.iter().filter_map(|row| Some(row.time(column)?.length));
        let columns: Vec<usize> = (column..column + usual(lengths())?).collect();
        // Free text may begin with any number of lines that have none.
        let is_prose = self.clues.settings.has_rules()
            && self.table.syntax.is_spaced()
            && column == 0
            && lengths().count() > 1;
        let above = rows
            .iter()
            .take_while(|row| is_prose && row.time(column).is_none())
            .count();
        if 2 * lengths().count() < rows.len() - above {
            return None;
        }
        let texts = self.texts(&columns);
        let evidence = Evidence::of(&texts, &self.clues.times)?;
        // In free text, one place holds a date here and a number there.
        let is_alike = |row: &&Row| {
            row.time(column)
                .is_some_and(|span| span.kind == evidence.kind)
        };
        if 2 * rows.iter().filter(is_alike).count() < lengths().count() && self.table.width > 2 {
            return None;
        }
        Some(Candidate {
            evidence: self
                .as_compact_date(column, &texts, &evidence)
                .unwrap_or(evidence),
            columns,
        })
    }

    /// Numbers such as `20240305` and `20240305100001` as dates, if they all are ones.
    fn as_compact_date(&self, column: usize, texts: &Texts, number: &Evidence) -> Option<Evidence> {
        let (text, options) = (&number.example, &self.clues.settings.options);
        let is_likely = number.look == Look::Integer
            && matches!(text.len(), 8 | 14)
            && ("1990".."2084").contains(&text.as_str())
            && options.time_unit.is_none()
            && options.time_format.is_none()
            && (text.len() == 14
                || self.name(column).to_lowercase().contains("dat")
                || number.different_values() >= 3);
        is_likely
            .then(|| Evidence::by_pattern(texts, &self.clues.times))?
            .filter(|dates| dates.count() == number.count())
    }

    /// The evidence of columns that a name or an option points to.
    fn weigh(&self, columns: &[usize]) -> Option<Evidence> {
        let (table, times) = (self.table, &self.clues.times);
        let joined = self.texts(columns);
        let is_compact = columns.len() > 1 && table.cells(columns[0]).all(number::is_digits);
        is_compact
            .then(|| Evidence::by_pattern(&joined, times))
            .flatten()
            .or_else(|| {
                let text = |row: &Row| {
                    (
                        row.line,
                        time_text(&row.cells, columns, &table.syntax, &times.spelling).into_owned(),
                    )
                };
                Evidence::of(&table.rows.iter().map(text).collect(), times)
            })
    }

    fn pair_date_and_time(&mut self) {
        let only = |test: fn(&Evidence) -> bool| {
            let mut all =
                (0..self.candidates.len()).filter(|&index| test(&self.candidates[index].evidence));
            all.next().filter(|_| all.next().is_none())
        };
        if let Some(time) = only(|evidence| evidence.kind == Kind::TimeOfDay)
            && let Some(date) = only(|evidence| evidence.look == Look::Day)
            && let columns = [
                &self.candidates[date].columns[..],
                &self.candidates[time].columns,
            ]
            .concat()
            && let Some(evidence) = Evidence::of(&self.texts(&columns), &self.clues.times)
            // A date that throws ordered times into disorder is some other date.
            && (evidence.has_trend() || evidence.count() < 8 || self.candidates[time].evidence.falls() > 0 || self.candidates[time].evidence.is_stuck())
        {
            self.candidates[date] = Candidate { columns, evidence };
            self.candidates.remove(time);
        }
    }

    /// A time of day with the columns to its left, if those hold its date in some other spelling:
    /// `03-05`, `240305`, or `Mar` and `5`.
    fn completed(&self, part: &Candidate) -> Option<Candidate> {
        let is_compact = part.evidence.kind == Kind::Number
            && part.evidence.example.split(['.', ',']).next()?.len() == 6;
        if part.evidence.kind != Kind::TimeOfDay && !is_compact {
            return None;
        }
        let (first, last) = (part.columns[0], *part.columns.last()?);
        let may_be_date = |column: usize| {
            !self.taken.contains(&column)
                && (self.name(column).is_empty() || titles::is_part_of_date(self.name(column)))
        };
        let is_named = self.clues.settings.has_rules();
        let reaches =
            (first.saturating_sub(3)..first).filter(|&from| (from..first).all(may_be_date));
        reaches.into_iter().find_map(|from| {
            let columns: Vec<usize> = (from..=last).collect();
            let texts = self.texts(&columns);
            let evidence = Evidence::of(&texts, &self.clues.times)
                .filter(|whole| whole.kind <= Kind::Yearless)?;
            let is_whole = 10 * evidence.count() >= 9 * part.evidence.count()
                && (is_named || self.table.width > columns.len());
            // A date changes seldom, or else in order.
            let changes = self
                .table
                .rows
                .windows(2)
                .filter(|pair| pair[0].cell(first - 1) != pair[1].cell(first - 1));
            let is_date = 2 * changes.count() <= evidence.count()
                || evidence.has_trend()
                || !self.name(from).is_empty();
            (is_whole && is_date).then_some(Candidate { columns, evidence })
        })
    }

    /// Whole seconds with the column that counts their fraction, if there is one.
    fn with_fraction(&self, seconds: &Candidate) -> Option<Candidate> {
        let (&[whole], Kind::Number) = (&seconds.columns[..], seconds.evidence.kind) else {
            return None;
        };
        titles::fraction_digits(self.name(whole), "nanoseconds")?;
        let mut parts =
            (0..self.table.columns.names.len()).filter(|part| !self.taken.contains(part));
        parts.find_map(|part| {
            Some(Candidate {
                evidence: self.as_split_seconds(&[whole, part])?,
                columns: vec![whole, part],
            })
        })
    }

    /// The evidence of two columns, if they are whole seconds and a count of some part of one.
    fn as_split_seconds(&self, columns: &[usize]) -> Option<Evidence> {
        let table = self.table;
        let &[whole, part] = columns else { return None };
        let digits = titles::fraction_digits(self.name(whole), self.name(part))?;
        let fits = |cell: &str| number::is_digits(cell) && cell.len() <= usize::from(digits);
        if !table.cells(whole).all(number::is_digits) || !table.cells(part).all(fits) {
            return None;
        }
        let mut times = self.clues.times.clone();
        times.spelling.fraction_digits = Some(digits);
        let text = |row: &Row| {
            (
                row.line,
                time_text(&row.cells, columns, &table.syntax, &times.spelling).into_owned(),
            )
        };
        Evidence::of(&table.rows.iter().map(text).collect(), &times)
    }

    /// The columns that the options name.
    pub fn given(&self, names: &[String]) -> Result<Choice> {
        let columns = names
            .iter()
            .map(|name| self.table.find(name))
            .collect::<Result<Vec<_>>>()?;
        let Some(found) = (columns.len() == 1).then(|| self.at(columns[0])).flatten() else {
            return Ok(self.pointed_to(columns));
        };
        let is_whole = |whole: &&Candidate| {
            whole.columns.len() > found.columns.len() && whole.columns.contains(&columns[0])
        };
        let whole = self
            .candidates
            .iter()
            .find(is_whole)
            .map(|whole| self.remedy(whole));
        let mut choice = Choice::new(TimeSource::Columns(found.columns), Some(found.evidence));
        let note =
            Note::new("Another column seems to hold the rest of the time, and was not read.");
        choice.doubts.extend(whole.map(|whole| note.remedy(whole)));
        Ok(choice)
    }

    fn pointed_to(&self, columns: Vec<usize>) -> Choice {
        let evidence = self
            .as_split_seconds(&columns)
            .or_else(|| self.weigh(&columns));
        Choice::new(TimeSource::Columns(columns), evidence)
    }

    fn likeness(&self, candidate: &Candidate) -> Likeness {
        let names = candidate
            .columns
            .iter()
            .map(|&column| titles::of_time(self.name(column)));
        let is_duration = candidate.evidence.look < Look::Day
            && titles::is_duration(self.name(candidate.columns[0]));
        names
            .max()
            .filter(|_| !is_duration || self.candidates.len() == 1)
            .unwrap_or(Likeness::None)
    }

    /// The time, unless no column has one.
    pub fn choose(&self) -> Result<Option<Choice>> {
        let named = |level| {
            self.candidates
                .iter()
                .filter(move |found| self.likeness(found) == level)
        };
        let mut left: Vec<&Candidate> = named(Likeness::Sure).collect();
        // A column of times that cannot be read must be refused, not passed over for some number.
        let unread = (0..self.table.columns.names.len()).find(|&column| {
            titles::of_time(self.name(column)) == Likeness::Sure
                && !self.taken.contains(&column)
                && !self
                    .candidates
                    .iter()
                    .any(|found| found.columns.contains(&column))
        });
        match (&left[..], unread) {
            ([], Some(column)) => {
                let rivals = self.rivals(&[]);
                return Ok(Some(Choice {
                    rivals,
                    ..self.pointed_to(vec![column])
                }));
            }
            ([time], Some(date)) if time.evidence.kind == Kind::TimeOfDay => {
                return Ok(Some(self.pointed_to([&[date], &time.columns[..]].concat())));
            }
            ([date], Some(time)) if date.evidence.look == Look::Day => {
                return Ok(Some(self.pointed_to([&date.columns[..], &[time]].concat())));
            }
            ([], None) => left = named(Likeness::Possible).collect(),
            _ => {}
        }
        let left = if left.is_empty() {
            self.narrow_unnamed()
        } else {
            self.narrow_named(left)
        };
        match left[..] {
            [] => Ok(None),
            [time] if self.likeness(time) == Likeness::None && !self.is_plausible(time) => {
                let (column, first) = (
                    self.table.columns.label(time.columns[0]),
                    quote(&time.evidence.example),
                );
                let message = format!(
                    "no time was found: column {column} holds numbers such as {first}, which do not behave like times"
                );
                let remedy = Remedy {
                    effect: "take them all the same".to_owned(),
                    ..self.remedy(time)
                };
                let error = self.table.error(ErrorKind::Ambiguous, message);
                Err(if time.evidence.is_stuck() {
                    error
                } else {
                    error.remedy(remedy)
                })
            }
            [time] => self.settle(time).map(Some),
            _ => {
                let error = self.table.error(
                    ErrorKind::Ambiguous,
                    "more than one column may hold the time",
                );
                Err(left
                    .iter()
                    .map(|found| self.remedy(found))
                    .fold(error, Error::remedy))
            }
        }
    }

    /// Whether the order of a candidate's values says anything. It does not if they are to be
    /// sorted, or are gaps.
    fn expects_order(&self) -> bool {
        let options = &self.clues.settings.options;
        !options.sort && !options.deltas
    }

    fn narrow_named<'b>(&'b self, mut left: Vec<&'b Candidate>) -> Vec<&'b Candidate> {
        let is_sound =
            |found: &&Candidate| found.evidence.look == Look::Time && found.evidence.moves();
        let sound = self.candidates.iter().filter(is_sound);
        if left.iter().all(|found| found.evidence.look == Look::Day) {
            // A column of days gives way to one that tells the same time more finely.
            let finer: Vec<_> = sound
                .filter(|other| other.evidence.agrees_with(&left[0].evidence))
                .collect();
            left.extend(finer);
        } else if !left.iter().any(|found| found.evidence.look == Look::Time)
            && !self.clues.settings.options.deltas
        {
            // `response_time` is a duration, and so may a column be that is just called `time`.
            let is_doubted =
                |found: &&Candidate| found.evidence.is_stuck() || !found.evidence.has_trend();
            let sound: Vec<_> = sound.filter(|other| other.evidence.has_trend()).collect();
            if left.iter().all(is_doubted) && !sound.is_empty() {
                left.retain(|found| {
                    self.likeness(found) == Likeness::Sure && !found.evidence.is_stuck()
                });
                left.extend(sound);
                return left;
            }
        }
        narrow(&mut left, |found| {
            found.evidence.look == Look::Time || found.evidence.moves()
        });
        narrow(&mut left, |found| {
            found.evidence.look >= Look::Day || found.evidence.has_trend()
        });
        keep_finest(&mut left);
        left
    }

    fn narrow_unnamed(&self) -> Vec<&Candidate> {
        let (table, settings) = (self.table, self.clues.settings);
        let mut left: Vec<&Candidate> = self.candidates.iter().collect();
        let timed_rows = if left.len() > 1 {
            table.timed_rows()
        } else {
            0
        };
        narrow(&mut left, |found| {
            let is_full = |row: &&Row| {
                row.time(*found.columns.last().unwrap_or(&0))
                    .or(row.time(found.columns[0]))
                    .is_some()
                    && row.width() > 1
            };
            2 * table.rows.iter().filter(is_full).count() > timed_rows
        });
        narrow(&mut left, |found| {
            found.evidence.kind != Kind::Number && found.evidence.look == Look::Time
        });
        narrow(&mut left, |found| {
            !table
                .cells(found.columns[0])
                .all(|cell| settings.is_expected(cell))
        });
        keep_finest(&mut left);
        let any_moves = left.iter().any(|found| found.evidence.moves());
        narrow(&mut left, |found| {
            found.evidence.kind != Kind::Number && (found.evidence.moves() || !any_moves)
        });
        // A date that stands still may yet be the time, if what moves is some count or measure.
        let is_day = |found: &Candidate| found.evidence.look == Look::Day;
        let is_ordered = |found: &Candidate| !self.expects_order() || found.evidence.falls() == 0;
        narrow(&mut left, |found| found.evidence.moves() || is_day(found));
        let has_look = |found: &Candidate| found.evidence.look >= Look::Day;
        let all = left.clone();
        narrow(&mut left, |found| has_look(found) && found.evidence.moves());
        // If what looks like the time is in no order, and another number is, neither clearly wins.
        let is_clear = |found: &&Candidate| {
            found.evidence.moves()
                && (is_day(found) || found.evidence.has_trend() || !self.expects_order())
        };
        if left.len() < all.len()
            && left.iter().all(|found| found.evidence.kind == Kind::Number)
            && !left.iter().any(is_clear)
        {
            left.extend(
                all.iter()
                    .filter(|found| !has_look(found) && is_ordered(found)),
            );
            return left;
        }
        narrow(&mut left, |found| {
            is_ordered(found) || is_day(found) && !found.evidence.moves()
        });
        // In a line of text, the number that counts the lines or names a channel has no decimals.
        if (settings.has_rules() || !table.is_regular() || table.width > 8)
            && table.syntax.is_spaced()
            && table.width > 3
        {
            narrow(&mut left, |found| found.evidence.look > Look::Integer);
        }
        narrow(&mut left, |found| {
            !titles::is_identifier(self.name(found.columns[0]))
        });
        left
    }

    /// Whether a candidate that no name vouches for behaves enough like a time to be taken as one.
    pub fn is_plausible(&self, candidate: &Candidate) -> bool {
        let (evidence, column, table) = (&candidate.evidence, candidate.columns[0], self.table);
        if evidence.look >= Look::Day || (table.width <= 2 && table.columns.names.is_empty()) {
            return true;
        }
        let is_in_prose = table.syntax.is_spaced() && !table.is_regular() && column > 0;
        let is_few = 4 * evidence.different_values() <= evidence.count();
        let is_erratic =
            !self.clues.settings.options.deltas && !evidence.has_trend() && (is_few || is_in_prose);
        !titles::is_identifier(self.name(column))
            && (self.clues.settings.options.deltas || !evidence.is_stuck())
            && !is_erratic
            && !(evidence.look == Look::Integer
                && is_in_prose
                && (is_few || 10 * evidence.count() < 9 * table.rows.len()))
    }

    fn remedy(&self, candidate: &Candidate) -> Remedy {
        // Where spaces separate the columns, the first word of a stamp stands for all of them.
        let is_whole = |column| {
            self.at(column)
                .is_some_and(|found| found.columns == candidate.columns)
        };
        let columns = if is_whole(candidate.columns[0]) {
            &candidate.columns[..1]
        } else {
            &candidate.columns
        };
        let options: Vec<String> = columns
            .iter()
            .map(|&column| self.table.columns.option(column))
            .collect();
        take_as_time(options.join(","), &candidate.evidence)
    }

    /// How to choose each candidate outside `chosen` that could well be the time.
    fn rivals(&self, chosen: &[usize]) -> Vec<Remedy> {
        let is_rival = |other: &&Candidate| {
            let evidence = &other.evidence;
            other.columns != chosen
                && evidence.look == Look::Time
                && evidence.moves()
                && evidence.falls() == 0
        };
        self.candidates
            .iter()
            .filter(is_rival)
            .map(|other| self.remedy(other))
            .collect()
    }

    fn settle(&self, time: &Candidate) -> Result<Choice> {
        self.refuse_split_fraction(time)?;
        // A time of day that cannot be read must be refused, not left out or taken for the event.
        let next = time.columns[time.columns.len() - 1] + 1;
        let like_clock = |cell: &str| {
            matches!(
                cell.as_bytes(),
                [b'0'..=b'9', b':', ..] | [b'0'..=b'2', b'0'..=b'9', b':', ..]
            )
        };
        if self.table.columns.names.is_empty()
            && !self.taken.contains(&next)
            && self.table.cells(next).next().is_some_and(like_clock)
            && time.evidence.look == Look::Day
        {
            return Ok(self.pointed_to([&time.columns[..], &[next]].concat()));
        }
        let mut choice = Choice::new(
            TimeSource::Columns(time.columns.clone()),
            Some(time.evidence.clone()),
        );
        choice.rivals = self.rivals(&time.columns);
        // A column of numbers that is called `step` may be no time at all.
        let name = self.name(time.columns[0]);
        let is_misnamed = self.likeness(time) == Likeness::None
            && time.evidence.kind == Kind::Number
            && !number::is_digits(name)
            && (!name.is_empty() || (time.evidence.look == Look::Integer && self.table.width > 3));
        let is_sure = |found: &&Candidate| self.likeness(found) == Likeness::Sure;
        let is_only_sure = is_sure(&time) && self.candidates.iter().filter(is_sure).count() == 1;
        if (self.candidates.len() > 1 && !is_only_sure) || is_misnamed {
            choice.say_guessed(&format!(
                "Column {}",
                self.table.columns.label(time.columns[0])
            ));
        }
        Ok(choice)
    }

    /// In `a,0,5` and `18:01:47,978,a`, the comma after the time may be a decimal comma.
    fn refuse_split_fraction(&self, time: &Candidate) -> Result<()> {
        let (table, last) = (self.table, time.columns[time.columns.len() - 1]);
        let is_split = |row: &Row| {
            let (whole, next) = (row.cell(last), row.cell(last + 1));
            let seconds =
                matches!(whole.as_bytes(), [.., b':', _, _, b':', _, _]) && next.len() == 3;
            number::is_digits(next) && (seconds || number::is_digits(whole))
        };
        let is_signal = self.clues.settings.options.signal.is_some() || table.width == 2;
        if !table.syntax.is_table_of(Separator::Comma)
            || !table.columns.names.is_empty()
            || is_signal
            || self.taken.contains(&(last + 1))
            || !table.rows.iter().all(is_split)
        {
            return Ok(());
        }
        let numbers: Vec<String> = time
            .columns
            .iter()
            .map(|column| (column + 1).to_string())
            .collect();
        let (whole, next) = (numbers.join(","), last + 2);
        let first = |decimals: &str| quote(&format!("{}{decimals}", time.evidence.example));
        let reading = |columns, first| {
            Remedy::new(
                format!("read the first time as {first}"),
                [Setting::TimeColumn.to(columns)],
            )
        };
        let decimals = format!(",{}", table.rows[0].cell(last + 1));
        let error = table.error(
            ErrorKind::Ambiguous,
            format!("column {next} may hold the decimals of the time"),
        );
        Err(error
            .remedy(reading(format!("{whole},{next}"), first(&decimals)))
            .remedy(reading(whole, first(""))))
    }
}

/// Drops each candidate whose time another tells more finely or more fully.
fn keep_finest(left: &mut Vec<&Candidate>) {
    let all = left.clone();
    narrow(left, |found| {
        let ours = &found.evidence;
        !all.iter().map(|other| &other.evidence).any(|theirs| {
            let is_better = (theirs.resolution, theirs.kind) < (ours.resolution, ours.kind);
            // Two columns of one kind are more likely a beginning and an end.
            let is_unlike = theirs.kind != ours.kind || ours.look == Look::Day;
            ours.look >= Look::Day
                && theirs.look == Look::Time
                && is_better
                && is_unlike
                && theirs.agrees_with(ours)
        })
    });
}
