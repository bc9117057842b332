//! Where lines of free text have their time.
//!
//! Everything in the sample that has the shape of a time is sighted, and the sightings are grouped
//! by their [`Place`]. Each place is a candidate, weighed by its [`Evidence`]. The one that opens
//! the lines wins if it can; otherwise the leftmost does, unless the evidence contradicts it.

use super::choice::{Choice, take_as_time};
use super::clues::Clues;
use super::evidence::{Evidence, Look, Texts};
use super::row::narrow;
use crate::error::{Error, ErrorKind, Result, quote};
use crate::log::format::TimeSource;
use crate::log::limits;
use crate::log::syntax::Record;
use crate::log::syntax::place::{self, Anchor, Place, Shape, Sighting};
use crate::log::time::{Kind, TimeParser, patterns_for};
use crate::remedy::Remedy;
use std::collections::BTreeMap;

/// Only so many words of a line are told apart.
const WORDS: usize = 32;

/// A place at which lines have something like a time.
#[derive(Clone, Debug)]
pub(super) struct Candidate {
    pub place: Place,
    pub evidence: Evidence,
    /// For each line that has it, the index of that line and what was sighted.
    sightings: Vec<(usize, Sighting)>,
    /// The share of the lines that have it, from the first that does. Indented lines without it,
    /// such as those of a stack trace, do not count.
    pub density: f64,
    /// Whether it is mostly part of a longer word, such as the name of a file.
    is_glued: bool,
}

impl Candidate {
    pub fn opens_lines(&self) -> bool {
        self.place.anchor == Anchor::Start
    }

    /// Where in its line the first one begins.
    pub fn offset(&self) -> usize {
        self.sightings[0].1.bytes.start
    }

    fn remedy(&self) -> Remedy {
        take_as_time((self.sightings[0].1.word + 1).to_string(), &self.evidence)
    }

    /// The count of lines, with a third more for a time that opens them.
    fn weight(&self) -> usize {
        self.sightings.len() * if self.opens_lines() { 4 } else { 3 }
    }

    /// Whether both are the very same text in some line.
    fn overlaps(&self, other: &Candidate) -> bool {
        self.sightings.iter().any(|(line, ours)| {
            let index = other
                .sightings
                .binary_search_by_key(line, |(line, _)| *line);
            index.is_ok_and(|index| other.sightings[index].1.bytes == ours.bytes)
        })
    }

    /// Whether it moves, and mostly one way.
    fn runs(&self) -> bool {
        self.evidence.moves() && self.evidence.has_trend()
    }
}

pub(super) struct TimePlaces<'a> {
    lines: &'a [Record<'a>],
    clues: &'a Clues<'a>,
    candidates: Vec<Candidate>,
}

impl<'a> TimePlaces<'a> {
    pub fn of(lines: &'a [Record<'a>], clues: &'a Clues) -> TimePlaces<'a> {
        let mut places = TimePlaces {
            lines,
            clues,
            candidates: Vec::new(),
        };
        places.candidates = places.sight(&clues.times);
        let leader = places.narrowed().first().map(|found| (*found).clone());
        // A pattern may read more of the lines' stamps than the scanner does.
        let longer = match &leader {
            Some(leader) if leader.evidence.kind == Kind::TimeOfDay => {
                places.with_word_before(leader)
            }
            Some(leader) if leader.opens_lines() => None,
            _ => places.at_start(),
        };
        if let Some(evidence) = longer {
            let mut found = places.sight(&evidence.times);
            for candidate in &mut found {
                candidate.evidence.take_spelling_of(&evidence);
            }
            if found.iter().any(|found| {
                10 * found.evidence.count() >= 9 * evidence.count().min(limits::SAMPLE_ROWS)
            }) {
                places.candidates = found;
            }
        }
        places
    }

    /// Every place that `times` sights in the lines, until it has seen enough with a time.
    fn sight(&self, times: &TimeParser) -> Vec<Candidate> {
        let mut places: BTreeMap<Place, Vec<(usize, Sighting)>> = BTreeMap::new();
        let mut end = self.lines.len();
        for (index, line) in self.lines.iter().enumerate() {
            let mut is_enough = false;
            for found in place::scan(&line.text, limits::STAMP_OFFSET, times) {
                let start = found.opens_line.then_some(Anchor::Start);
                let word = (found.word < WORDS).then_some(Anchor::Word(found.word));
                for anchor in [start, Some(Anchor::First), word].into_iter().flatten() {
                    let sightings = places
                        .entry(Place {
                            shape: found.shape,
                            anchor,
                        })
                        .or_default();
                    if sightings.last().is_none_or(|(last, _)| *last != index) {
                        sightings.push((index, found.clone()));
                    }
                    is_enough |= anchor == Anchor::Start
                        && matches!(found.shape, Shape::Stamp(_))
                        && sightings.len() == limits::SAMPLE_ROWS;
                }
            }
            if is_enough {
                end = index + 1;
                break;
            }
        }
        let mut candidates: Vec<Candidate> = Vec::new();
        for (place, sightings) in places {
            // Places are in order from the most general, which is kept where several are the same.
            let starts = |sightings: &[(usize, Sighting)]| {
                sightings
                    .iter()
                    .map(|(line, found)| (*line, found.bytes.start))
                    .collect::<Vec<_>>()
            };
            if !candidates.iter().any(|other| {
                other.sightings.len() == sightings.len()
                    && starts(&other.sightings) == starts(&sightings)
            }) {
                candidates.extend(self.weigh(place, sightings, end, times));
            }
        }
        candidates
    }

    fn weigh(
        &self,
        place: Place,
        sightings: Vec<(usize, Sighting)>,
        end: usize,
        times: &TimeParser,
    ) -> Option<Candidate> {
        let text = |(index, found): &(usize, Sighting)| {
            let line = &self.lines[*index];
            (line.line, line.text[found.bytes.clone()].to_owned())
        };
        let mut evidence = Evidence::of(&sightings.iter().map(text).collect(), times)?;
        if evidence.look == Look::Decimal {
            evidence.look = Look::Time;
        }
        let counts = |&index: &usize| {
            !self.lines[index].text.starts_with(char::is_whitespace)
                || sightings
                    .binary_search_by_key(&index, |(line, _)| *line)
                    .is_ok()
        };
        let glued = sightings
            .iter()
            .filter(|(index, found)| is_glued(&self.lines[*index].text, found));
        Some(Candidate {
            density: sightings.len() as f64 / (sightings[0].0..end).filter(counts).count() as f64,
            is_glued: 2 * glued.count() > sightings.len(),
            place,
            evidence,
            sightings,
        })
    }

    /// The times of day with the word before them, if that is their date, as `03-05` or `I0305` is.
    fn with_word_before(&self, clock: &Candidate) -> Option<Evidence> {
        let longer = |(index, found): &(usize, Sighting)| {
            let line = &self.lines[*index];
            let before = line.text[..found.bytes.start].trim_end_matches([' ', '-', '_']);
            let word = before
                .rsplit(|c: char| c.is_whitespace() || "[(<\"|=,;".contains(c))
                .next()
                .unwrap_or_default();
            (
                line.line,
                line.text[before.len() - word.len()..found.bytes.end].to_owned(),
            )
        };
        let evidence = Evidence::by_pattern(
            &clock.sightings.iter().map(longer).collect(),
            &self.clues.times,
        )?;
        (evidence.kind < Kind::TimeOfDay
            && (evidence.has_trend()
                || evidence.count() < 10
                || evidence.days() < evidence.count() / 2))
            .then_some(evidence)
    }

    /// The first words of the lines, if they are stamps that only a pattern reads, as `240305 100001` is.
    fn at_start(&self) -> Option<Evidence> {
        [2, 1].into_iter().find_map(|words| {
            let opening = |line: &Record| {
                let text = line.text.strip_prefix('[').unwrap_or(&line.text);
                let taken: Vec<&str> = text.split([' ', '\t']).take(words).collect();
                let text = taken.join(" ");
                let text = text
                    .split([']', '|', ';'])
                    .next()?
                    .trim_end_matches([',', ':']);
                let has_clock = text.starts_with(|c: char| c.is_ascii_digit())
                    && (text.len() >= 13 || text.contains(':'));
                let has_words = text.contains(|c: char| c.is_alphabetic() && !"TZ".contains(c));
                (has_clock && !has_words && !patterns_for(text).all.is_empty())
                    .then(|| (line.line, text.to_owned()))
            };
            let texts: Texts = self
                .lines
                .iter()
                .filter(|line| {
                    line.text
                        .trim_start_matches('[')
                        .starts_with(|c: char| c.is_ascii_digit())
                })
                .take(2 * limits::SAMPLE_ROWS)
                .filter_map(opening)
                .take(limits::SAMPLE_ROWS)
                .collect();
            let (first, last) = (texts.first()?.0, texts.last()?.0);
            let is_usual =
                4 * texts.len() > last - first && (texts.len() > 1 || self.lines.len() <= 2);
            let options = &self.clues.settings.options;
            let evidence = (is_usual && options.time_unit.is_none())
                .then(|| Evidence::by_pattern(&texts, &self.clues.times))??;
            (evidence.look == Look::Time).then_some(evidence)
        })
    }

    /// Whether a candidate behaves enough like a time to be taken as one.
    fn is_plausible(&self, candidate: &Candidate) -> bool {
        let (evidence, options) = (&candidate.evidence, &self.clues.settings.options);
        let is_ordered = options.sort || options.deltas || evidence.has_trend();
        let count = candidate.sightings.len();
        let is_usual = (candidate.density >= 0.1
            && (count > 1
                || self.lines.len() <= 3
                || (candidate.density == 1.0 && candidate.sightings[0].0 == 0)))
            || (count >= 5 && candidate.runs());
        let is_sound = match candidate.place.shape {
            Shape::Stamp(_) => {
                !evidence.is_stuck()
                    || candidate.opens_lines()
                    || (!candidate.is_glued && candidate.density >= 0.5)
            }
            Shape::InBrackets if candidate.opens_lines() && evidence.look == Look::Time => true,
            Shape::InBrackets if evidence.look == Look::Integer => {
                is_ordered
                    && !evidence.is_stuck()
                    && (evidence.has_trend() || 4 * evidence.different_values() > count)
            }
            Shape::InBrackets | Shape::BeforeColon => {
                (is_ordered && (evidence.moves() || (count == 1 && evidence.resolution < 0.005)))
                    || evidence.resolution < 2e-6
            }
            Shape::Epoch => {
                evidence.look == Look::Time && (candidate.density >= 0.5 || candidate.runs())
            }
            Shape::AfterKey => {
                evidence.moves()
                    && (evidence.falls() == 0 || options.sort && candidate.density >= 0.9)
            }
        };
        is_sound && (candidate.opens_lines() || is_usual)
    }

    /// The candidates that are left when the evidence has been weighed, from the likeliest.
    fn narrowed(&self) -> Vec<&Candidate> {
        let mut left: Vec<&Candidate> = self
            .candidates
            .iter()
            .filter(|found| self.is_plausible(found))
            .collect();
        let heaviest =
            |left: &[&Candidate]| left.iter().map(|found| found.weight()).max().unwrap_or(0);
        let most = heaviest(&left);
        narrow(&mut left, |found| 2 * found.weight() >= most);
        narrow(&mut left, |found| found.evidence.look == Look::Time);
        narrow(&mut left, |found| !found.is_glued);
        // A few more lines do not outweigh the opening stamps, if they are what breaks the order.
        let most = heaviest(&left);
        let is_rest_disordered = left
            .iter()
            .all(|found| found.weight() < most || found.evidence.falls() > 0);
        narrow(&mut left, |found| {
            found.opens_lines()
                && found.place.shape != Shape::Epoch
                && (found.weight() == most || (is_rest_disordered && found.evidence.falls() == 0))
        });
        let most = left
            .iter()
            .map(|found| found.sightings.len())
            .max()
            .unwrap_or(0);
        narrow(&mut left, |found| 10 * found.sightings.len() >= 9 * most);
        // Of two places that share sightings, the one that has more lines stands for both.
        let all = left.clone();
        let rank =
            |found: &Candidate| (std::cmp::Reverse(found.sightings.len()), found.place.anchor);
        narrow(&mut left, |found| {
            !all.iter()
                .any(|other| rank(other) < rank(found) && other.overlaps(found))
        });
        let mean_offset = |found: &&Candidate| {
            found
                .sightings
                .iter()
                .map(|(_, at)| at.bytes.start)
                .sum::<usize>()
                / found.sightings.len()
        };
        left.sort_by_key(mean_offset);
        // Of those that tell the same time as the leftmost, the one that tells it most fully leads.
        if let Some(&first) = left.first() {
            let is_same = |found: &Candidate| {
                found.place == first.place || found.evidence.agrees_with(&first.evidence)
            };
            let leader = left
                .iter()
                .filter(|found| is_same(found))
                .min_by_key(|found| found.evidence.kind);
            let leader = leader.copied().unwrap_or(first);
            left.retain(|found| !is_same(found));
            left.insert(0, leader);
        }
        // A number that stands still or jumps about gives way to a stamp.
        if left.iter().any(|found| found.evidence.kind != Kind::Number) {
            left.retain(|found| found.evidence.kind != Kind::Number || found.runs());
        }
        left
    }

    /// The likeliest place, if any is plausible.
    pub fn leader(&self) -> Option<&Candidate> {
        self.narrowed().first().copied()
    }

    /// How to choose each place that is too rare or too erratic to be taken unasked.
    pub fn long_shots(&self) -> Vec<Remedy> {
        let is_offered = |found: &&Candidate| {
            found.place.anchor == Anchor::First
                && found.evidence.moves()
                && matches!(found.place.shape, Shape::Stamp(_))
        };
        self.candidates
            .iter()
            .filter(is_offered)
            .map(Candidate::remedy)
            .collect()
    }

    /// The time that begins in `word`, counted from 0, in the most lines.
    pub fn in_word(&self, word: usize) -> Option<Choice> {
        let count = |found: &&Candidate| {
            found
                .sightings
                .iter()
                .filter(|(_, at)| at.word == word)
                .count()
        };
        let found = self
            .candidates
            .iter()
            .max_by_key(count)
            .filter(|found| count(found) > 0)?;
        let place = Place {
            anchor: Anchor::Word(word),
            ..found.place
        };
        Some(Choice::new(
            TimeSource::Text(place),
            Some(found.evidence.clone()),
        ))
    }

    /// The place of the time, unless the lines have none.
    pub fn choose(&self) -> Result<Option<Choice>> {
        let left = self.narrowed();
        let Some((leader, others)) = left.split_first() else {
            return Ok(None);
        };
        let rivals: Vec<&Candidate> = others
            .iter()
            .copied()
            .filter(|other| other.runs())
            .collect();
        let is_outranked = |rival: &&Candidate| {
            leader.evidence.is_stuck()
                || (leader.place.shape == Shape::Epoch
                    && !leader.opens_lines()
                    && leader.evidence.resolution >= 1.0
                    && rival.evidence.kind != Kind::Number)
        };
        if rivals.iter().any(is_outranked) {
            let message = format!(
                "the lines have more than one time, such as {} and {}",
                quote(&leader.evidence.example),
                quote(&rivals[0].evidence.example)
            );
            let error = Error::new(ErrorKind::Ambiguous, message).at(leader.evidence.first_line, 1);
            let choices = [leader]
                .into_iter()
                .chain(&rivals)
                .map(|found| found.remedy());
            return Err(choices.fold(error, Error::remedy));
        }
        let mut choice = Choice::new(
            TimeSource::Text(leader.place),
            Some(leader.evidence.clone()),
        );
        choice.rivals = rivals
            .iter()
            .filter(|rival| rival.evidence.falls() == 0)
            .map(|rival| rival.remedy())
            .collect();
        let is_plain = leader.evidence.look == Look::Time
            && (leader.opens_lines()
                || self.candidates.len() == 1 && leader.evidence.kind != Kind::Number);
        if !is_plain {
            choice.say_guessed(&format!(
                "Word {} of line {}",
                leader.sightings[0].1.word + 1,
                leader.evidence.first_line
            ));
        }
        Ok(Some(choice))
    }
}

/// Whether what was sighted is part of a longer word, as in `api.log.2024-03-06_01:00:00`.
fn is_glued(line: &str, found: &Sighting) -> bool {
    let (before, after) = (
        &line.as_bytes()[..found.bytes.start],
        &line.as_bytes()[found.bytes.end..],
    );
    matches!(before, [.., word, b'.' | b'_' | b'-' | b'/'] if word.is_ascii_alphanumeric())
        || matches!(after, [b'.' | b'_' | b'/', word, ..] if word.is_ascii_alphabetic())
}
