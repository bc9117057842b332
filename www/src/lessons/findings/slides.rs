//! A match, slid along what a failed attempt has read. Strings and timed words share this picture.

use super::{Inputs, Setup};
use serde::{Deserialize, Serialize};
use tickmatch::internals::error::Result;
use tickmatch::internals::model::{StateId, Symbol};
use tickmatch::internals::untimed::string_search;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Fit {
    /// Nothing is known of the place.
    Unknown,
    Agrees,
    Clashes,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Slide {
    /// A stretch of the input, with the labels that have been read.
    pub known: Vec<Option<String>>,
    /// The labels that every match has.
    pub labels: Vec<String>,
    /// Where in the stretch the failed attempt began.
    pub origin: usize,
    /// The shifts on show; a negative one is to the left. The last is the present one.
    pub shifts: Vec<i64>,
}

impl Slide {
    /// The shifts so far, from one alignment of Boyer and Moore's search.
    pub(super) fn of_string(setup: &Setup, alignment: usize) -> Result<Slide> {
        let alignment = &string_search(&setup.pattern, &setup.text)?.alignments[alignment];
        let labels: Vec<String> = setup.pattern.chars().map(String::from).collect();
        let length = labels.len();
        let read = length.saturating_sub(alignment.matched + 1)..length;
        let text = setup.text.chars().skip(alignment.end - length);
        let known = text.take(2 * length).enumerate();
        Ok(Slide {
            known: (known.map(|(at, letter)| read.contains(&at).then(|| letter.into()))).collect(),
            labels,
            origin: 0,
            shifts: (0..=setup.position).collect(),
        })
    }

    /// The shifts back from the trial: as far as the position, or else as far as its skip value.
    pub(super) fn of_labels(inputs: &Inputs<'_>, by_hand: bool) -> Result<Slide> {
        let (trial, table) = (inputs.trial()?, inputs.skip_table());
        let name = |symbols: &Option<Vec<Symbol>>| {
            let only = symbols.as_deref().filter(|symbols| symbols.len() == 1);
            let name = only.and_then(|symbols| inputs.program.machine().name(symbols[0]));
            name.unwrap_or("?").to_owned()
        };
        let known = inputs.setup.events.iter().enumerate().map(|(at, event)| {
            (trial.first..trial.stop())
                .contains(&at)
                .then(|| event.0.clone())
        });
        let furthest = match by_hand {
            true => inputs.setup.position,
            false => -(table.skips[StateId::new(trial.state)] as i64),
        };
        Ok(Slide {
            known: known.collect(),
            labels: table.symbols_at.iter().map(name).collect(),
            origin: trial.first,
            shifts: (furthest..0).rev().collect(),
        })
    }

    /// One shift, to either side.
    pub(super) fn either_way(inputs: &Inputs<'_>) -> Result<Slide> {
        Ok(Slide {
            shifts: vec![inputs.setup.position],
            ..Slide::of_labels(inputs, true)?
        })
    }

    /// How each label of the match fares at a shift.
    pub fn fits(&self, shift: i64) -> Vec<Fit> {
        let fit = |(offset, label): (usize, &String)| {
            let at = (self.origin + offset).checked_add_signed(shift as isize);
            match at.and_then(|at| self.known.get(at)?.as_ref()) {
                None => Fit::Unknown,
                Some(known) if known == label => Fit::Agrees,
                Some(_) => Fit::Clashes,
            }
        };
        self.labels.iter().enumerate().map(fit).collect()
    }

    pub fn clashes(&self, shift: i64) -> bool {
        self.fits(shift).contains(&Fit::Clashes)
    }

    /// Whether the present shift is the least that is possible.
    pub fn is_at_first_fit(&self) -> bool {
        (self.shifts.split_last()).is_some_and(|(&last, earlier)| {
            !self.clashes(last) && earlier.iter().all(|&shift| self.clashes(shift))
        })
    }
}
