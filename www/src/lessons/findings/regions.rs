//! Sets of values of two clocks, x and y.
//!
//! A region or a clock zone bounds x, y and y − x. That is the form of the engine's [`Zone`], which
//! bounds t, t′ and t′ − t, so the same type holds them and the same code draws them.

use super::{Inputs, Setup, shifted};
use serde::{Deserialize, Serialize};
use tickmatch::internals::analysis::{Budget, regions};
use tickmatch::internals::model::{Bound, Interval, Time, Zone};

const UNIT: i64 = Time::TICKS_PER_UNIT;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct ClockValues {
    /// The largest whole number with which a guard compares each clock.
    pub ceilings: [i64; 2],
    pub set: Option<Zone>,
    /// Of a region, the values of x and of y. Its `set` is cut off far out of sight, and these are not.
    pub sides: Option<[Interval; 2]>,
    /// How many regions the set is made of.
    pub regions: usize,
    /// Whether some run gets there.
    pub is_reached: bool,
}

/// The whole number that `ticks` is, or the stretch between the two that it lies between.
fn cell(ticks: i64) -> Interval {
    let open = |units: i64| Bound {
        time: Time::from_ticks(units * UNIT),
        closed: false,
    };
    match (ticks.div_euclid(UNIT), ticks.rem_euclid(UNIT)) {
        (_, 0) => Interval::point(Time::from_ticks(ticks)),
        (units, _) => Interval::new(open(units), Some(open(units + 1))),
    }
}

/// An interval needs a lower end, so this one has it far outside every figure.
fn any_difference() -> Interval {
    shifted(Interval::POSITIVE, -100 * UNIT)
}

fn ceilings(setup: &Setup) -> [i64; 2] {
    ["x", "y"].map(|clock| {
        let parts = setup.automaton.edges.iter().flat_map(|edge| &edge.guard);
        let constants = parts
            .filter(|part| part.clock == clock)
            .map(|part| part.constant);
        constants
            .max()
            .map_or(0, |constant| constant.ticks() / UNIT)
    })
}

impl ClockValues {
    /// The region of the setup's clock values.
    pub(super) fn region(setup: &Setup) -> ClockValues {
        let (ceilings, [x, y]) = (ceilings(setup), setup.clocks.map(Time::ticks));
        let above = |units: i64| shifted(Interval::POSITIVE, units * UNIT);
        let [across, up] = [(x, ceilings[0]), (y, ceilings[1])].map(|(ticks, ceiling)| {
            if ticks > ceiling * UNIT {
                above(ceiling)
            } else {
                cell(ticks)
            }
        });
        // Once a clock is past its ceiling, no guard will ever show how the two compare.
        let difference = match across.upper().and(up.upper()) {
            Some(_) => cell(y - x),
            None => any_difference(),
        };
        ClockValues {
            ceilings,
            set: Zone::new(across, up, difference),
            sides: Some([across, up]),
            regions: 1,
            is_reached: true,
        }
    }

    /// The values that the guard of the second edge allows. It compares x, and then y.
    pub(super) fn product(inputs: &Inputs<'_>) -> ClockValues {
        let guard = &inputs.setup.automaton.edges[1].guard;
        ClockValues {
            ceilings: ceilings(inputs.setup),
            set: Zone::new(guard[0].values(), guard[1].values(), any_difference()),
            is_reached: inputs.skip_table().min_events.is_some(),
            ..ClockValues::default()
        }
    }

    /// The clock values at `$`, for a word of one event that resets y, while x runs from t. They are the
    /// word's zone of matches in other terms: x is t′ − t, and y is t′ less the time of the event.
    pub(super) fn zone(inputs: &Inputs<'_>, matches: &[Zone]) -> ClockValues {
        let (setup, back) = (inputs.setup, -inputs.setup.time(0).ticks());
        let set = matches.first().and_then(|zone| {
            Zone::new(
                zone.duration(),
                shifted(zone.end(), back),
                shifted(zone.start(), back),
            )
        });
        let machine = inputs.program.machine();
        let described = regions::describe(machine, &setup.automaton, &mut Budget::default());
        let nodes = described
            .into_iter()
            .flat_map(|all| all.picture)
            .flat_map(|all| all.nodes);
        ClockValues {
            ceilings: ceilings(setup),
            set,
            sides: None,
            is_reached: set.is_some(),
            regions: nodes.filter(|node| node.accepting).count(),
        }
    }

    /// 0 for a point, 1 for a line and 2 for an area.
    pub fn dimension(&self) -> usize {
        let sides = self
            .set
            .iter()
            .flat_map(|set| [set.start(), set.end(), set.duration()]);
        let is_wide = |side: &Interval| side.upper() != Some(side.lower());
        sides.filter(is_wide).count().saturating_sub(1)
    }

    /// If the set is a triangle, the clock that will reach a whole number first.
    pub fn leader(&self) -> Option<usize> {
        let set = self.set.filter(|_| self.dimension() == 2)?;
        let [across, up] = self.sides?;
        let corner = up.upper()?.time.ticks() - across.upper()?.time.ticks();
        Some(usize::from(set.duration().lower().time.ticks() >= corner))
    }
}
