//! Concrete words for given runs: the runs' guards are a system of difference constraints on the
//! times of the events.

use crate::analysis::{Budget, Exhausted};
use crate::model::{Delays, Guard, Interval, Machine, Symbol, Time, Transition};
use serde::{Deserialize, Serialize};

/// A word that starts at time 0.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Witness {
    pub events: Vec<(String, Time)>,
    /// When `$` comes, for a whole match, or when the late run starts, for an overlap.
    pub mark: Time,
}

/// `times[to] - times[from]` lies in the range.
struct Difference {
    from: usize,
    to: usize,
    range: Interval,
}

/// Unknown times: number 0 is the start, 1 to n are the events, and n + 1 is the mark.
pub(super) struct Schedule<'m> {
    machine: &'m Machine,
    delays: Delays,
    /// What each event must be. `None` leaves it open.
    symbols: Vec<Option<Symbol>>,
    differences: Vec<Difference>,
}

impl<'m> Schedule<'m> {
    pub fn new(machine: &'m Machine, delays: Delays, events: usize) -> Self {
        Schedule {
            machine,
            delays,
            symbols: vec![None; events],
            differences: Vec::new(),
        }
    }

    pub fn mark(&self) -> usize {
        self.symbols.len() + 1
    }

    pub fn require(&mut self, from: usize, to: usize, range: Interval) {
        self.differences.push(Difference { from, to, range });
    }

    /// Says what the event with this number is.
    pub fn label(&mut self, event: usize, symbol: Symbol) {
        self.symbols[event - 1] = Some(symbol);
    }

    /// Adds a run that starts at the unknown `start`, reads the events after the first `skipped`,
    /// and ends at the mark under the guard `exit`, if there is one.
    pub fn run(
        &mut self,
        start: usize,
        skipped: usize,
        path: &[&Transition],
        exit: Option<&Guard>,
    ) {
        let mut resets = self.machine.clocks.map(|_| start);
        let at_either_end = if self.delays == Delays::Ordered && !path.is_empty() {
            Interval::NON_NEGATIVE
        } else {
            Interval::POSITIVE
        };
        for (event, transition) in (skipped + 1..).zip(path) {
            self.symbols[event - 1] = self.symbols[event - 1].or(transition.symbol);
            for &(clock, range) in &transition.guard {
                self.require(resets[clock], event, range);
            }
            for clock in transition.resets.iter() {
                resets[clock] = event;
            }
        }
        if !path.is_empty() {
            self.require(start, skipped + 1, at_either_end);
        }
        if let Some(guard) = exit {
            self.require(self.symbols.len(), self.mark(), at_either_end);
            for &(clock, range) in guard {
                self.require(resets[clock], self.mark(), range);
            }
        }
    }

    /// The earliest times that keep the roundest possible margin from every open bound, without
    /// ties if that can be. `None` if only times finer than a tick would do.
    pub fn solve(mut self, budget: &mut Budget) -> Result<Option<Witness>, Exhausted> {
        let constants = self
            .differences
            .iter()
            .flat_map(|difference| [Some(difference.range.lower()), difference.range.upper()]);
        let smallest = constants
            .flatten()
            .map(|bound| bound.time.ticks())
            .filter(|&ticks| ticks > 0)
            .min();
        let roundest = 10_i64.pow(smallest.unwrap_or(Time::TICKS_PER_UNIT).ilog10());
        let tenths = std::iter::successors(Some(roundest), |margin| Some(margin / 10));
        let margins = tenths
            .flat_map(|margin| [margin, margin / 2, margin / 5])
            .take_while(|&margin| margin > 0);

        let (of_runs, events) = (self.differences.len(), self.symbols.len());
        let ties = (self.delays != Delays::Positive).then_some(Interval::NON_NEGATIVE);
        for gap in std::iter::once(Interval::POSITIVE).chain(ties) {
            self.differences.truncate(of_runs);
            (0..events).for_each(|event| self.require(event, event + 1, gap));
            for margin in margins.clone() {
                if let Some(times) = self.earliest(margin, budget)? {
                    let events = (self.symbols.iter().zip(&times[1..]))
                        .map(|(&symbol, &time)| (self.name(symbol), time));
                    return Ok(Some(Witness {
                        events: events.collect(),
                        mark: times[self.mark()],
                    }));
                }
            }
        }
        Ok(None)
    }

    /// A name for an event that has to be `symbol`, or may be anything.
    fn name(&self, symbol: Option<Symbol>) -> String {
        let Some(symbol) = symbol else {
            return "any".to_owned();
        };
        // The symbol for unnamed events needs a name that the automaton does not mention.
        let mut name = self.machine.name(symbol).unwrap_or("other").to_owned();
        let mut number = 1;
        while self.machine.symbol(&name) != symbol {
            number += 1;
            name = format!("other{number}");
        }
        name
    }

    /// Bellman-Ford: pushes times later until all constraints hold.
    fn earliest(&self, margin: i64, budget: &mut Budget) -> Result<Option<Vec<Time>>, Exhausted> {
        let mut times = vec![0_i64; self.mark() + 1];
        for _round in 0..=times.len() {
            budget.spend(2 * self.differences.len())?;
            let mut moved = false;
            for &Difference { from, to, range } in
                self.differences.iter().chain(self.differences.iter().rev())
            {
                let lower = range.lower();
                let least = lower.time.ticks() + if lower.closed { 0 } else { margin };
                let most = range
                    .upper()
                    .map(|upper| upper.time.ticks() - if upper.closed { 0 } else { margin });
                for (pushed, by, distance) in
                    std::iter::once((to, from, least)).chain(most.map(|most| (from, to, -most)))
                {
                    let needed = times[by] + distance;
                    if needed > times[pushed] {
                        if pushed == 0 || needed > Time::MAX.ticks() {
                            return Ok(None);
                        }
                        (times[pushed], moved) = (needed, true);
                    }
                }
            }
            if !moved {
                return Ok(Some(times.into_iter().map(Time::from_ticks).collect()));
            }
        }
        Ok(None)
    }
}
