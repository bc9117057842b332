//! Random inputs, and the definition of a match, for the property tests.
#![allow(dead_code, reason = "each test file uses its own part")]

use fastrand::Rng;
use tickmatch::internals::error::Error;
use tickmatch::internals::matching::Stream;
use tickmatch::internals::model::{
    Automaton, Constraint, Edge, Label, Relation, State, Time, Word, Zone,
};

pub const UNIT: i64 = Time::TICKS_PER_UNIT;

pub fn units(count: i64) -> Time {
    Time::from_ticks(count * UNIT)
}

/// A chain of up to five events with extra edges, so that matches and skips are both common.
/// Constants are whole numbers up to 3.
pub fn random_automaton(rng: &mut Rng) -> Automaton {
    let (chain, clocks, letters) = (rng.usize(0..=5), rng.usize(1..=3), rng.usize(1..=2));
    let with_end = rng.u8(..8) > 0;
    let count = chain + 1 + usize::from(with_end);
    let mut states: Vec<State> = (0..count)
        .map(|index| State {
            name: format!("s{index}"),
            initial: rng.u8(..16) == 0,
            accepting: rng.u8(..16) == 0,
            position: None,
        })
        .collect();
    states[0].initial = true;
    states[count - 1].accepting = true;

    let edge = |rng: &mut Rng, from: usize, to: usize, end: bool| {
        let label = if end {
            "$"
        } else if rng.u8(..8) == 0 {
            "_"
        } else {
            ["a", "b"][rng.usize(..letters)]
        };
        let mut edge = Edge::new(from, to, Label::new(label));
        for clock in ["x", "y", "z"].into_iter().take(clocks) {
            if rng.usize(..clocks + 1) == 0 {
                use Relation::{AtLeast, AtMost, Equal, Greater, Less};
                let relation = [
                    Less, Less, AtMost, AtMost, Equal, AtLeast, AtLeast, Greater, Greater,
                ][rng.usize(..9)];
                edge.guard.push(Constraint {
                    clock: clock.into(),
                    relation,
                    constant: units([0, 1, 1, 1, 2, 2, 2, 3, 3][rng.usize(..9)]),
                });
            }
            if rng.bool() {
                edge.resets.push(clock.into());
            }
        }
        edge
    };
    let mut edges: Vec<Edge> = (1..count)
        .map(|to| edge(rng, to - 1, to, to > chain))
        .collect();
    for _ in 0..rng.usize(0..=3) {
        let from = rng.usize(..count);
        // Mostly loops and ways back, which keep the shortest match long.
        let to = if rng.u8(..4) == 0 {
            rng.usize(..count)
        } else {
            rng.usize(..=from)
        };
        let end = with_end && rng.u8(..8) == 0;
        edges.push(edge(rng, from, to, end));
    }
    Automaton { states, edges }
}

/// Up to `most` events at whole-number times.
pub fn random_word(rng: &mut Rng, most: usize, ties: bool) -> Word {
    let (mut word, mut time) = (Word::default(), 0);
    let (letters, longest_gap) = (rng.usize(1..=5), rng.i64(1..=4));
    for _ in 0..rng.usize(0..=most) {
        time += rng.i64(i64::from(!ties)..=longest_gap);
        word.push(["a", "b", "a", "b", "c"][rng.usize(..letters)], units(time))
            .unwrap();
    }
    word
}

/// Whether the automaton accepts the segment of `word` on (start, end): the definition, run by run.
pub fn accepts(automaton: &Automaton, word: &Word, start: Time, end: Time) -> bool {
    let inside =
        (0..word.len()).filter(|&index| start < word.times()[index] && word.times()[index] < end);
    let events: Vec<(&str, i64)> = inside
        .map(|index| (word.name(index), word.times()[index].ticks()))
        .collect();
    let run = Simulator {
        automaton,
        start: start.ticks(),
        end: end.ticks(),
    };
    (0..automaton.states.len())
        .any(|state| automaton.states[state].initial && run.goes_on(state, &events, &[]))
}

struct Simulator<'a> {
    automaton: &'a Automaton,
    start: i64,
    end: i64,
}

impl Simulator<'_> {
    fn goes_on(&self, state: usize, events: &[(&str, i64)], resets: &[(&str, i64)]) -> bool {
        let holds = |edge: &Edge, now: i64| {
            edge.guard.iter().all(|constraint| {
                let reset = resets
                    .iter()
                    .rev()
                    .find(|(clock, _)| *clock == constraint.clock);
                let (value, constant) = (
                    now - reset.map_or(self.start, |reset| reset.1),
                    constraint.constant.ticks(),
                );
                match constraint.relation {
                    Relation::Less => value < constant,
                    Relation::AtMost => value <= constant,
                    Relation::Equal => value == constant,
                    Relation::AtLeast => value >= constant,
                    Relation::Greater => value > constant,
                }
            })
        };
        let Automaton { states, edges } = self.automaton;
        let mut out = edges.iter().filter(|edge| edge.from == state);
        match events.split_first() {
            None if edges.iter().all(|edge| edge.label != Label::End) => states[state].accepting,
            None => out.any(|edge| {
                edge.label == Label::End && states[edge.to].accepting && holds(edge, self.end)
            }),
            Some((&(name, now), rest)) => out.any(|edge| {
                let mut resets = resets.to_vec();
                resets.extend(edge.resets.iter().map(|clock| (clock.as_str(), now)));
                (edge.label == Label::Any || edge.label == Label::Event(name.into()))
                    && holds(edge, now)
                    && self.goes_on(edge.to, rest, &resets)
            }),
        }
    }
}

/// Every (t, t') on a grid of thirds, to well past the last event. With whole-number times and
/// constants it meets every region of the plane.
pub fn grid(word: &Word) -> impl Iterator<Item = (Time, Time)> {
    let thirds = 3 * (word.time_before(word.len()).ticks() / UNIT + 5);
    let at = |third: i64| Time::from_ticks(third / 3 * UNIT + third % 3 * (UNIT / 3));
    (0..thirds).flat_map(move |start| (start + 1..=thirds).map(move |end| (at(start), at(end))))
}

pub fn collect_into(zones: &mut Vec<Zone>) -> impl FnMut(&[Zone]) -> Result<(), Error> {
    |found| {
        zones.extend_from_slice(found);
        Ok(())
    }
}

/// The zones that a stream gives when it gets the word in pieces of the given lengths.
pub fn streamed(stream: &mut Stream, word: &Word, mut length: impl FnMut() -> usize) -> Vec<Zone> {
    let (mut piece, mut zones, mut wanted) = (Word::default(), Vec::new(), length());
    for index in 0..word.len() {
        piece.push(word.name(index), word.times()[index]).unwrap();
        if index + 1 == word.len() || piece.len() == wanted {
            stream.feed(&piece, collect_into(&mut zones)).unwrap();
            piece.slide();
            wanted = length();
        }
    }
    zones.extend_from_slice(stream.finish(piece.start()));
    zones
}
