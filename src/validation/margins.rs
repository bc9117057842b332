//! How the matches in a word depend on one constant of a guard.
//!
//! Loosening a bound only adds matches. So the constants that give a match form one range, and the
//! number of matches is a staircase. Constants are whole ticks, so a bisection that runs the matcher
//! finds each edge of those exactly. A comparison with `==` is no bound: its least and greatest
//! constant are found with `<=` and `>=` in its place, and are then confirmed.

use crate::analysis::{Budget, Exhausted};
use crate::error::{Error, Result};
use crate::matching::{Program, Search};
use crate::model::{Automaton, Constraint, Machine, Relation, Semantics, Time, Word};
use serde::{Deserialize, Serialize};
use std::collections::btree_map::Entry;
use std::collections::{BTreeMap, VecDeque};

/// The chart is sampled at this many even steps.
const SAMPLES: i64 = 32;
/// If the number of matches changes by no more than this over the chart, every step is located.
const MOST_STEPS: u64 = 30;
/// The budget units for one step of a set of configurations, where a single run's step costs one.
const GENERAL_STEP: usize = 4;

/// One comparison of a guard, by its positions in the automaton.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Constant {
    pub edge: usize,
    pub position: usize,
}

impl Constant {
    pub fn all(automaton: &Automaton) -> impl Iterator<Item = Constant> {
        let edges = automaton.edges.iter().enumerate();
        edges.flat_map(|(edge, written)| {
            (0..written.guard.len()).map(move |position| Constant { edge, position })
        })
    }

    pub fn of(self, automaton: &Automaton) -> Option<&Constraint> {
        automaton.edges.get(self.edge)?.guard.get(self.position)
    }

    /// The automaton with another comparison in this one's place.
    pub fn replaced(self, automaton: &Automaton, relation: Relation, value: Time) -> Automaton {
        let mut changed = automaton.clone();
        let constraint = &mut changed.edges[self.edge].guard[self.position];
        (constraint.relation, constraint.constant) = (relation, value);
        changed
    }
}

/// One end of the constants that give a match.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Threshold {
    /// This constant gives a match, and none beyond it does.
    At(Time),
    /// There is a match even with 0, or with the largest constant that a guard can have.
    Unbounded,
    /// No constant gives a match.
    NoMatch,
    /// The search could not tell.
    Unknown,
}

impl Threshold {
    /// The rounder of the two constants on either side of it, and whether that one gives a match.
    /// `outward` is -1 for the least constant and 1 for the greatest.
    pub fn rounder_side(at: Time, outward: i64) -> (Time, bool) {
        let beyond = Time::from_ticks(at.ticks() + outward);
        if beyond.last_place() > at.last_place() {
            (beyond, false)
        } else {
            (at, true)
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Margin {
    /// Where the first match appears as the constant grows, and where the last one goes.
    pub least: Threshold,
    pub greatest: Threshold,
    /// The chart runs from 0 to this.
    pub top: Time,
    /// Constants in order, each with its exact number of matches. A match is a run of events, or a
    /// gap without any, that has a zone.
    pub counts: Vec<(Time, u64)>,
    /// Whether the number is the same from each of those constants up to the next.
    pub has_every_step: bool,
}

impl Margin {
    /// Such as `The first match appears above 1.2.`
    pub fn summary(&self) -> String {
        let place =
            |at, outward, [closed, open]: [&str; 2]| match Threshold::rounder_side(at, outward) {
                (value, true) => format!("{closed} {value}"),
                (value, false) => format!("{open} {value}"),
            };
        let appears = |at| format!("The first match appears {}", place(at, -1, ["at", "above"]));
        let goes = |at| place(at, 1, ["above", "at"]);
        match (self.least, self.greatest) {
            (Threshold::At(least), Threshold::At(greatest)) => {
                format!("{}, and the last goes {}.", appears(least), goes(greatest))
            }
            (Threshold::At(least), _) => appears(least) + ".",
            (_, Threshold::At(greatest)) => format!("The last match goes {}.", goes(greatest)),
            (Threshold::Unbounded, Threshold::Unbounded) => {
                "There is a match with the least constant, and with the greatest.".to_owned()
            }
            (Threshold::NoMatch, _) | (_, Threshold::NoMatch) => {
                "No value of this constant alone gives a match.".to_owned()
            }
            _ => "The search could not tell where the matches begin and end.".to_owned(),
        }
    }
}

pub fn margin(
    automaton: &Automaton,
    constant: Constant,
    word: &Word,
    semantics: Semantics,
    budget: &mut Budget,
) -> Result<Margin> {
    let written = constant
        .of(automaton)
        .ok_or_else(|| Error::invalid("the automaton has no such constant"))?;
    Machine::new(automaton)?;
    let mut probe = Probe {
        automaton,
        constant,
        written,
        word,
        semantics,
        budget,
    };
    let [least, greatest] = probe.thresholds();

    let thresholds = [least, greatest].map(|threshold| match threshold {
        Threshold::At(at) => Some(at.ticks()),
        _ => None,
    });
    // The chart goes half as far again as the constant and the thresholds, to a round number.
    let reach = thresholds
        .into_iter()
        .flatten()
        .fold(written.constant.ticks(), i64::max);
    let reach = if reach == 0 {
        Time::TICKS_PER_UNIT
    } else {
        reach + reach / 2
    };
    let place = 10_i64.pow(reach.ilog10());
    let top = ((reach + place - 1) / place * place).min(Time::MAX_CONSTANT.ticks());

    let near_thresholds = thresholds
        .into_iter()
        .flatten()
        .flat_map(|at| [at, at - 1, at + 1]);
    // Bit reversal gives the samples from coarse to fine, so any beginning of them spans the chart.
    let samples =
        (0..SAMPLES).map(|sample| sample.reverse_bits() as u64 >> (i64::BITS - SAMPLES.ilog2()));
    let samples =
        samples.map(|sample| (i128::from(top) * i128::from(sample) / i128::from(SAMPLES)) as i64);
    let wanted = [written.constant.ticks(), top]
        .into_iter()
        .chain(near_thresholds)
        .chain(samples);
    let mut counts = BTreeMap::new();
    let has_every_step = probe.fill(
        wanted.filter(|value| (0..=top).contains(value)),
        &mut counts,
    ) == Ok(true);
    Ok(Margin {
        least,
        greatest,
        top: Time::from_ticks(top),
        counts: counts
            .into_iter()
            .map(|(value, count)| (Time::from_ticks(value), count))
            .collect(),
        has_every_step,
    })
}

/// Runs the matcher with other constants, which are in ticks. A constant with which too many runs are
/// alive counts as more work than the budget allows.
struct Probe<'a> {
    automaton: &'a Automaton,
    constant: Constant,
    written: &'a Constraint,
    word: &'a Word,
    semantics: Semantics,
    budget: &'a mut Budget,
}

impl Probe<'_> {
    fn thresholds(&mut self) -> [Threshold; 2] {
        let relation = self.written.relation;
        if relation == Relation::Equal {
            return [
                self.extreme_equal(Relation::AtMost, 0),
                self.extreme_equal(Relation::AtLeast, Time::MAX_CONSTANT.ticks()),
            ];
        }
        let tight = self.tightest(relation).unwrap_or(Threshold::Unknown);
        let loose = match tight {
            Threshold::At(_) => Threshold::Unbounded,
            same => same,
        };
        match relation {
            Relation::Less | Relation::AtMost => [tight, loose],
            _ => [loose, tight],
        }
    }

    /// The constant nearest to `extreme` with which `==` gives a match, found by way of `bound`.
    fn extreme_equal(&mut self, bound: Relation, extreme: i64) -> Threshold {
        let candidate = self.tightest(bound).unwrap_or(Threshold::Unknown);
        let value = match candidate {
            Threshold::At(at) => at.ticks(),
            Threshold::Unbounded => extreme,
            Threshold::NoMatch | Threshold::Unknown => return candidate,
        };
        // An edge that is taken twice can meet the bound with two values, and `==` with neither.
        match self.has_match(Relation::Equal, value) {
            Ok(true) => candidate,
            _ => Threshold::Unknown,
        }
    }

    /// The tightest constant that gives a match, with the bound `relation` in place of the written one.
    fn tightest(&mut self, relation: Relation) -> Result<Threshold, Exhausted> {
        let most = Time::MAX_CONSTANT.ticks();
        let (tight_end, loose_end) = match relation {
            Relation::Less | Relation::AtMost => (0, most),
            _ => (most, 0),
        };
        // A very loose bound keeps runs alive and is slow, so the search moves out from the written
        // constant in growing strides, until it has a constant on each side.
        let mut near = self.written.constant.ticks();
        let matches_here = self.has_match(relation, near)?;
        let goal = if matches_here { tight_end } else { loose_end };
        let mut stride = near.max(Time::TICKS_PER_UNIT / 1000);
        let mut far = loop {
            if near == goal {
                return Ok(if matches_here {
                    Threshold::Unbounded
                } else {
                    Threshold::NoMatch
                });
            }
            let next = near + (goal - near).clamp(-stride, stride);
            if self.has_match(relation, next)? != matches_here {
                break next;
            }
            (near, stride) = (next, stride.saturating_mul(8));
        };
        while near.abs_diff(far) > 1 {
            let middle = near.midpoint(far);
            *(if self.has_match(relation, middle)? == matches_here {
                &mut near
            } else {
                &mut far
            }) = middle;
        }
        Ok(Threshold::At(Time::from_ticks(if matches_here {
            near
        } else {
            far
        })))
    }

    /// Counts the matches at the `wanted` constants. If the staircase has few steps, it then locates
    /// them all, and returns true.
    fn fill(
        &mut self,
        wanted: impl Iterator<Item = i64>,
        counts: &mut BTreeMap<i64, u64>,
    ) -> Result<bool, Exhausted> {
        for value in wanted {
            if let Entry::Vacant(unknown) = counts.entry(value) {
                unknown.insert(self.count(value)?);
            }
        }
        let points = Vec::from_iter(counts.clone());
        let mut spans: VecDeque<[(i64, u64); 2]> =
            points.windows(2).map(|pair| [pair[0], pair[1]]).collect();
        let rise: u64 = spans
            .iter()
            .map(|[left, right]| left.1.abs_diff(right.1))
            .sum();
        if self.written.relation == Relation::Equal || rise > MOST_STEPS {
            return Ok(false);
        }
        while let Some([left, right]) = spans.pop_front() {
            if left.1 != right.1 && right.0 - left.0 == 1 {
                counts.extend([left, right]);
            } else if left.1 != right.1 {
                let value = left.0.midpoint(right.0);
                let middle = (value, self.count(value)?);
                spans.extend([[left, middle], [middle, right]]);
            }
        }
        Ok(true)
    }

    fn program(&mut self, relation: Relation, value: i64) -> Result<Program, Exhausted> {
        self.budget.spend(
            200 * (self.automaton.states.len() + self.automaton.edges.len())
                + self.word.names().len(),
        )?;
        let changed = self
            .constant
            .replaced(self.automaton, relation, Time::from_ticks(value));
        Ok(Program::new(&Machine::new(&changed).or(Err(Exhausted))?))
    }

    fn has_match(&mut self, relation: Relation, value: i64) -> Result<bool, Exhausted> {
        let (program, mut zones) = (self.program(relation, value)?, Vec::new());
        let mut search = Search::with_semantics(&program, self.word, None, self.semantics);
        while let Some(trial) = search
            .advance(&mut zones)
            .or(Err(Exhausted))?
            .filter(|_| zones.is_empty())
        {
            self.budget.spend(1 + trial.read)?;
        }
        Ok(!zones.is_empty())
    }

    /// The number of cells that have a zone.
    fn count(&mut self, value: i64) -> Result<u64, Exhausted> {
        let program = self.program(self.written.relation, value)?;
        let (word, semantics, symbols) = (
            self.word,
            self.semantics,
            program.symbols(self.word.names()),
        );
        let (mut set, mut scratch) = (program.no_configurations(), program.no_configurations());
        let (mut zones, mut count) = (Vec::new(), 0);
        let mut tally = |zones: &mut Vec<_>| count += u64::from(zones.drain(..).next().is_some());
        for first in 0..=word.len() {
            let until = word.times().get(first).copied().or(semantics.end);
            program.close_eventless_cell(word.time_before(first), until, &mut zones);
            tally(&mut zones);
            program.begin(&mut set, semantics.start_gap(word, first));
            for event in first..word.len() {
                self.budget.spend(GENERAL_STEP * set.len().max(1))?;
                let (symbol, time) = (symbols[word.labels()[event] as usize], word.times()[event]);
                if !program
                    .step(&mut set, &mut scratch, symbol, time)
                    .or(Err(Exhausted))?
                {
                    break;
                }
                program.close_cell(&set, semantics.end_gap(word, event + 1), &mut zones);
                tally(&mut zones);
            }
        }
        Ok(count)
    }
}
