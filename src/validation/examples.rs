//! A few short words that a pattern accepts, and a few that it just rejects.
//!
//! Each example answers a question such as "is there a match that takes this edge with x exactly 1?".
//! The question is itself an automaton: the pattern, forced to take the edge once under another guard.
//! A shortest word of that automaton is a match. A shortest word of it that the pattern does *not*
//! accept is a near miss, and stays one even where the pattern has other runs on the word.

use super::compare::search;
use super::margins::Constant;
use super::sample::{Events, Sample, accepted_ends};
use crate::analysis::Budget;
use crate::analysis::zones::{Found, Wanted};
use crate::error::{Result, quote};

use crate::matching::Program;
use crate::model::{Automaton, Constraint, Edge, EdgeId, Interval, Machine, Relation, State, Time};
use crate::pattern::edge_label::write_label;
use serde::{Deserialize, Serialize};
use std::collections::BTreeSet;

/// No more examples are sought once there are this many.
const MOST_EXAMPLES: usize = 60;
/// The work for one question, so that a hard one leaves some of the budget to the others.
const QUESTION_BUDGET: u64 = 2_000_000;

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Example {
    pub sample: Sample,
    pub matches: bool,
    /// What it shows, such as `x = 0.9 meets x < 1 on s1 → s2`.
    pub shows: String,
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Examples {
    /// The matches first.
    pub examples: Vec<Example>,
    /// The edges that no match takes, by position.
    pub unused_edges: Vec<usize>,
    /// The bounds that no word fails by alone, so that they have no near miss.
    pub idle_bounds: Vec<Constant>,
    /// Whether every other edge, and both sides of every other bound, have an example.
    pub is_complete: bool,
}

/// The examples are segments whose events lie strictly inside, so they hold however ties are treated.
pub fn examples(automaton: &Automaton, budget: &mut Budget) -> Result<Examples> {
    let mut maker = Maker {
        automaton,
        program: Program::new(&Machine::new(automaton)?),
        step: step(automaton),
        budget,
        taken: BTreeSet::new(),
        found: Examples {
            is_complete: true,
            ..Examples::default()
        },
    };
    for constant in Constant::all(automaton) {
        maker.show_bound(constant)?;
    }
    for edge in 0..automaton.edges.len() {
        maker.show_edge(edge)?;
    }
    if !maker.found.examples.iter().any(|example| example.matches)
        && let Answer::Word(sample) = maker.ask(automaton, false)
    {
        maker.add(sample, true, "a shortest match".to_owned())?;
    }
    maker.show_slips()?;
    let Examples {
        examples,
        unused_edges,
        idle_bounds,
        ..
    } = &mut maker.found;
    examples.sort_by_key(|example| !example.matches);
    idle_bounds.retain(|bound| !unused_edges.contains(&bound.edge));
    Ok(maker.found)
}

enum Answer {
    Word(Sample),
    Nothing,
    Unknown,
}

struct Maker<'a> {
    automaton: &'a Automaton,
    program: Program,
    /// How far from a bound its neighbour lies, in ticks.
    step: i64,
    budget: &'a mut Budget,
    /// The edges that the matches so far take.
    taken: BTreeSet<EdgeId>,
    found: Examples,
}

impl Maker<'_> {
    /// Adds a match as near to the bound as can be, and a near miss on each side that it has.
    fn show_bound(&mut self, constant: Constant) -> Result<()> {
        use Relation::{AtLeast, AtMost, Equal, Greater, Less};
        let bound = &self.automaton.edges[constant.edge].guard[constant.position];
        // In steps from the constant: the nearest value inside, and the nearest on each outer side.
        let (inside, outsides): (i64, &[(i64, Relation)]) = match bound.relation {
            Less => (-1, &[(0, AtLeast)]),
            AtMost => (0, &[(1, Greater)]),
            Equal => (0, &[(-1, Less), (1, Greater)]),
            AtLeast => (0, &[(-1, Less)]),
            Greater => (1, &[(0, AtMost)]),
        };
        self.show_side(constant, inside, bound.relation, true)?;
        let mut is_idle = true;
        for &(steps, relation) in outsides {
            is_idle &= self.show_side(constant, steps, relation, false)?;
        }
        self.found.idle_bounds.extend(is_idle.then_some(constant));
        Ok(())
    }

    /// Adds a word whose clock is so many steps from the constant or, failing that, is anywhere on the
    /// `side` of it. Returns true if there is no such word.
    fn show_side(
        &mut self,
        constant: Constant,
        steps: i64,
        side: Relation,
        matches: bool,
    ) -> Result<bool> {
        let bound = &self.automaton.edges[constant.edge].guard[constant.position];
        let near = Time::from_ticks(bound.constant.ticks() + steps * self.step);
        let nearest = Constraint {
            relation: Relation::Equal,
            constant: near,
            ..bound.clone()
        };
        let anywhere = Constraint {
            relation: side,
            ..bound.clone()
        };
        let is_possible = (Time::ZERO..=Time::MAX_CONSTANT).contains(&near);
        let mut answer = Answer::Nothing;
        for wanted in is_possible.then_some(nearest).into_iter().chain([anywhere]) {
            let mut edge = self.automaton.edges[constant.edge].clone();
            edge.guard[constant.position] = wanted.clone();
            answer = self.ask_through(edge, !matches);
            if let Answer::Word(sample) = answer {
                let (way, verb) = (
                    self.way(constant.edge),
                    if matches { "meets" } else { "misses" },
                );
                let shows = match wanted.relation {
                    Relation::Equal => format!("{} = {near} {verb} {bound} on {way}", bound.clock),
                    _ => format!("{verb} {bound} on {way}"),
                };
                self.taken
                    .extend(matches.then_some(EdgeId::new(constant.edge)));
                return self.add(sample, matches, shows).map(|()| false);
            }
        }
        self.found.is_complete &= matches!(answer, Answer::Nothing);
        Ok(matches!(answer, Answer::Nothing))
    }

    /// Adds a match that takes the edge, unless one does already.
    fn show_edge(&mut self, position: usize) -> Result<()> {
        if self.taken.contains(&EdgeId::new(position)) {
            return Ok(());
        }
        let edge = &self.automaton.edges[position];
        match self.ask_through(edge.clone(), false) {
            Answer::Word(sample) => {
                let shows = format!(
                    "takes {} on {}",
                    self.way(position),
                    quote(&write_label(&edge.label))
                );
                self.add(sample, true, shows)?;
            }
            Answer::Nothing => self.found.unused_edges.push(position),
            Answer::Unknown => self.found.is_complete = false,
        }
        Ok(())
    }

    /// Adds words that are one event away from the first match, and fail.
    fn show_slips(&mut self) -> Result<()> {
        let Some(first) = self.found.examples.iter().find(|example| example.matches) else {
            return Ok(());
        };
        let (sample, mut slips) = (first.sample.clone(), Vec::new());
        let changed = |change: &dyn Fn(&mut Events)| {
            let mut slip = sample.clone();
            change(&mut slip.events);
            slip
        };
        if let Some((name, time)) = sample.events.last() {
            let (last, shown) = (sample.events.len() - 1, quote(name));
            slips.push((
                changed(&|events| events.truncate(last)),
                format!("lacks the last {shown}"),
            ));
            if let Some(other) = self
                .program
                .machine()
                .alphabet
                .iter()
                .find(|other| *other != name)
            {
                let shows = format!("has {} for the last {shown}", quote(other));
                slips.push((changed(&|events| events[last].0 = other.clone()), shows));
            }
            let gap = Interval {
                low: 2 * time.ticks() + 1,
                high: 2 * sample.end.ticks() - 1,
            };
            let later = gap.roundest().unwrap_or(*time);
            slips.push((
                changed(&|events| events.push((name.clone(), later))),
                format!("has one {shown} more"),
            ));
        }
        for (slip, shows) in slips {
            let is_new = self
                .found
                .examples
                .iter()
                .all(|example| example.sample != slip);
            if is_new
                && accepted_ends(&self.program, &slip.word()?, Interval::point(slip.end))?
                    .is_empty()
            {
                self.add(slip, false, shows)?;
            }
        }
        Ok(())
    }

    fn add(&mut self, sample: Sample, matches: bool, shows: String) -> Result<()> {
        if let Some(known) = self
            .found
            .examples
            .iter_mut()
            .find(|known| known.sample == sample)
        {
            known.shows += &format!("; {shows}");
            return Ok(());
        }
        if matches {
            self.taken.extend(sample.explain(self.automaton)?.edges);
        }
        self.found.examples.push(Example {
            sample,
            matches,
            shows,
        });
        Ok(())
    }

    fn has_room(&self) -> bool {
        self.found.examples.len() < MOST_EXAMPLES && self.budget.left() > 0
    }

    /// [`Maker::ask`] for the pattern, made to take `edge` once on its way.
    fn ask_through(&mut self, edge: Edge, must_fail: bool) -> Answer {
        match self.has_room() {
            true => self.ask(&through(self.automaton, edge), must_fail),
            false => Answer::Unknown,
        }
    }

    /// A shortest word that `question` accepts. With `must_fail`, the pattern has to reject it.
    fn ask(&mut self, question: &Automaton, must_fail: bool) -> Answer {
        let nothing = Automaton::default();
        let mut share = Budget::new(self.budget.left().min(QUESTION_BUDGET));
        let excluded = if must_fail { self.automaton } else { &nothing };
        let found = search(question, excluded, Wanted::FirstOnly, &mut share);
        // Running out shows in what is left, which the next question looks at.
        let building = 200 * (question.states.len() + question.edges.len());
        _ = self.budget.spend(share.spent() as usize + building);
        match found {
            Ok(Found::Word { witness, .. }) => Answer::Word(witness.into()),
            Ok(Found::Nothing) => Answer::Nothing,
            // The question is twice as large as the pattern, and so can be past a limit.
            Ok(Found::NothingShorterThan(_)) | Err(_) => Answer::Unknown,
        }
    }

    /// Such as `s1 → s2`.
    fn way(&self, edge: usize) -> String {
        let (edge, states) = (&self.automaton.edges[edge], &self.automaton.states);
        format!("{} → {}", states[edge.from].name, states[edge.to].name)
    }
}

/// Two copies of the automaton. Runs begin in the first and accept in the second, and `bridge` is the
/// only way from one to the other.
fn through(automaton: &Automaton, bridge: Edge) -> Automaton {
    let (count, states) = (automaton.states.len(), automaton.states.iter());
    let before = states.clone().map(|state| State {
        accepting: false,
        ..state.clone()
    });
    let after = states.map(|state| State {
        initial: false,
        ..state.clone()
    });
    let mut edges = automaton.edges.clone();
    edges.extend(automaton.edges.iter().map(|edge| Edge {
        from: edge.from + count,
        to: edge.to + count,
        ..edge.clone()
    }));
    edges.push(Edge {
        to: bridge.to + count,
        ..bridge
    });
    Automaton {
        states: before.chain(after).collect(),
        edges,
    }
}

/// A tenth of the largest power of ten that divides every constant, in ticks.
fn step(automaton: &Automaton) -> i64 {
    let constraints = automaton.edges.iter().flat_map(|edge| &edge.guard);
    let constants = constraints
        .map(|constraint| constraint.constant)
        .filter(|&constant| constant != Time::ZERO);
    let place = constants
        .map(Time::last_place)
        .min()
        .unwrap_or(Time::TICKS_PER_UNIT);
    (place / 10).max(1)
}
