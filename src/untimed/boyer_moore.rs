//! Boyer and Moore's string search, with the paper's Δ1 and Δ2.

use crate::error::Result;
use serde::{Deserialize, Serialize};
use std::collections::BTreeSet;

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct StringSearch {
    /// A row for each character of the pattern, sorted. For any other character Δ1(c, p) is p.
    pub delta1: Vec<Delta1Row>,
    /// Δ2(p) at index p, for a mismatch at position p of the pattern. Index 0 is for a match.
    pub delta2: Vec<usize>,
    pub alignments: Vec<Alignment>,
    pub matches: Vec<(usize, usize)>,
    pub comparisons: usize,
    /// The comparisons made by always shifting by 1.
    pub brute_force_comparisons: usize,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Delta1Row {
    pub character: char,
    /// Δ1(character, p) at index p - 1.
    pub shifts: Vec<usize>,
}

/// One place of the pattern under the text, compared from right to left.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Alignment {
    /// The position in the text of the pattern's last character.
    pub end: usize,
    /// How many characters were equal.
    pub matched: usize,
    /// `None` for a match.
    pub mismatch: Option<Mismatch>,
    pub delta2: usize,
    /// The larger of Δ1 and Δ2.
    pub shift: usize,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Mismatch {
    /// The position in the pattern: p.
    pub position: usize,
    /// What the text has there.
    pub found: char,
    pub delta1: usize,
}

/// Finds every occurrence of `pattern` in `text`, overlapping ones too.
pub fn string_search(pattern: &str, text: &str) -> Result<StringSearch> {
    let (pattern, text) = super::inputs(pattern, text)?;
    let length = pattern.len();
    let row = |&character: &char| Delta1Row {
        character,
        shifts: (1..=length)
            .map(|position| delta1(&pattern, character, position))
            .collect(),
    };
    let cost = |matched: usize| length.min(matched + 1);
    let mut search = StringSearch {
        delta1: BTreeSet::from_iter(&pattern).into_iter().map(row).collect(),
        delta2: delta2(&pattern),
        alignments: Vec::new(),
        matches: Vec::new(),
        comparisons: 0,
        brute_force_comparisons: (text.windows(length))
            .map(|window| cost(common_suffix(&pattern, window)))
            .sum(),
    };

    let mut end = length;
    while end <= text.len() {
        let matched = common_suffix(&pattern, &text[..end]);
        let position = length - matched;
        let mismatch = (position > 0).then(|| {
            let found = text[end - matched - 1];
            Mismatch {
                position,
                found,
                delta1: delta1(&pattern, found, position),
            }
        });
        let delta2 = search.delta2[position];
        let shift = delta2.max(mismatch.as_ref().map_or(0, |mismatch| mismatch.delta1));
        search.comparisons += cost(matched);
        if mismatch.is_none() {
            search.matches.push((end + 1 - length, end));
        }
        search.alignments.push(Alignment {
            end,
            matched,
            mismatch,
            delta2,
            shift,
        });
        end += shift;
    }
    Ok(search)
}

fn common_suffix(one: &[char], other: &[char]) -> usize {
    let pairs = one.iter().rev().zip(other.iter().rev());
    pairs.take_while(|(a, b)| a == b).count()
}

/// The least shift that puts `found`, or nothing, where `position` was.
fn delta1(pattern: &[char], found: char, position: usize) -> usize {
    let earlier = pattern[..position - 1].iter().rposition(|&c| c == found);
    position - earlier.map_or(0, |index| index + 1)
}

/// For each position, the least shift at which the pattern agrees with all that came after it.
fn delta2(pattern: &[char]) -> Vec<usize> {
    let length = pattern.len();
    let agreements: Vec<usize> = (0..length)
        .map(|shift| common_suffix(pattern, &pattern[..length - shift]))
        .collect();
    let least = |position: usize| {
        let fits = |&shift: &usize| agreements[shift] >= length - position.max(shift);
        (1..length).find(fits).unwrap_or(length)
    };
    (0..=length).map(least).collect()
}
