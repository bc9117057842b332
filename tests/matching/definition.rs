//! The definition of a match, by brute force. It works on the automaton as it is written, one pair
//! (t, t') and one run at a time, and shares no code with the matchers.

use crate::strategies::Log;
use std::ops::Range;
use tickmatch::internals::model::{Automaton, Edge, Label, Relation, Semantics, Ties, Time, Word};

/// Every choice of events that a segment from `start` to `end` can hold.
pub fn segments(word: &Word, semantics: Semantics, start: Time, end: Time) -> Vec<Range<usize>> {
    // τ₀ to τₙ₊₁. The gap before the event at index i lies between τᵢ and τᵢ₊₁.
    let mut times = vec![word.start()];
    times.extend(word.times());
    times.push(semantics.end.unwrap_or(Time::from_ticks(i64::MAX)));
    let splits_a_tie = |gap: usize, time: Time| {
        semantics.ties == Ties::Ordered && times[gap] == time && time == times[gap + 1]
    };
    let mut all = Vec::new();
    for first in 0..=word.len() {
        if !((times[first] <= start && start < times[first + 1]) || splits_a_tie(first, start)) {
            continue;
        }
        for past in first..=word.len() {
            let ends_here =
                (times[past] < end && end <= times[past + 1]) || splits_a_tie(past, end);
            if ends_here && (start < end || first < past) {
                all.push(first..past);
            }
        }
    }
    all
}

/// How many runs accept these events, when all clocks are 0 at `start` and `$` comes at `end`.
pub fn accepting_runs(
    automaton: &Automaton,
    word: &Word,
    events: Range<usize>,
    start: Time,
    end: Time,
) -> usize {
    let segment = Segment {
        automaton,
        word,
        start,
        end,
    };
    let initial = (0..automaton.states.len()).filter(|&state| automaton.states[state].initial);
    initial
        .map(|state| segment.runs_from(state, events.clone(), &[]))
        .sum()
}

/// Whether the pair (`start`, `end`) is in the match set.
pub fn matches(
    automaton: &Automaton,
    word: &Word,
    semantics: Semantics,
    start: Time,
    end: Time,
) -> bool {
    let mut choices = segments(word, semantics, start, end).into_iter();
    choices.any(|events| accepting_runs(automaton, word, events, start, end) > 0)
}

struct Segment<'a> {
    automaton: &'a Automaton,
    word: &'a Word,
    start: Time,
    end: Time,
}

impl Segment<'_> {
    /// `resets` has every reset so far, in order.
    fn runs_from(&self, state: usize, mut events: Range<usize>, resets: &[(&str, Time)]) -> usize {
        let Automaton { states, edges } = self.automaton;
        let out = edges.iter().filter(|edge| edge.from == state);
        let Some(event) = events.next() else {
            if edges.iter().all(|edge| edge.label != Label::End) {
                return usize::from(states[state].accepting);
            }
            let exits = out.filter(|edge| edge.label == Label::End && states[edge.to].accepting);
            return exits
                .filter(|edge| self.holds(edge, self.end, resets))
                .count();
        };
        let (name, now) = (self.word.name(event), self.word.times()[event]);
        let reads = |edge: &&Edge| match &edge.label {
            Label::Event(wanted) => wanted == name,
            Label::Any => true,
            Label::AnyBut(excepted) => !excepted.iter().any(|excepted| excepted == name),
            Label::End => false,
        };
        let taken = out
            .filter(reads)
            .filter(|edge| self.holds(edge, now, resets));
        let runs = taken.map(|edge| {
            let mut resets = resets.to_vec();
            resets.extend(edge.resets.iter().map(|clock| (clock.as_str(), now)));
            self.runs_from(edge.to, events.clone(), &resets)
        });
        runs.sum()
    }

    fn holds(&self, edge: &Edge, now: Time, resets: &[(&str, Time)]) -> bool {
        edge.guard.iter().all(|constraint| {
            let reset = resets.iter().rfind(|(clock, _)| *clock == constraint.clock);
            let value = now.ticks() - reset.map_or(self.start, |&(_, time)| time).ticks();
            let constant = constraint.constant.ticks();
            match constraint.relation {
                Relation::Less => value < constant,
                Relation::AtMost => value <= constant,
                Relation::Equal => value == constant,
                Relation::AtLeast => value >= constant,
                Relation::Greater => value > constant,
            }
        })
    }
}

/// Every t ≤ t' on a grid of thirds of the step, to well past the last event and the end of the log.
/// It has a point in every region of the plane.
pub fn grid(log: &Log) -> impl Iterator<Item = (Time, Time)> {
    let (origin, step) = (log.word.start().ticks(), log.step);
    let thirds = 3 * ((log.word.time_before(log.word.len()).ticks() - origin) / step + 5);
    let at = move |third: i64| Time::from_ticks(origin + third / 3 * step + third % 3 * (step / 3));
    (0..thirds).flat_map(move |start| (start..=thirds).map(move |end| (at(start), at(end))))
}
