//! Clock regions: the classes of clock values that no guard can ever tell apart.
//!
//! Guards compare clocks with multiples of one step. A region therefore says only between which two
//! multiples each clock lies, and in which order the clocks will reach their next one. See Alur and
//! Dill, *A Theory of Timed Automata* (1994).

use crate::analysis::Exhausted;
use crate::model::{ClockId, ClockSet, Guard, IdVec, Machine, Time};
use std::collections::BTreeMap;
use std::rc::Rc;

/// The most steps of the grid in one constant. No budget could walk through more.
const MOST_STEPS: i64 = 1 << 22;

/// Where one clock stands.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
struct Cell(u32);

impl Cell {
    fn new(level: u32, rank: u32) -> Cell {
        Cell(level << 8 | rank)
    }

    /// `2n` at exactly n steps of the grid, and `2n + 1` between n and n + 1. Past the clock's
    /// largest constant it stays at the first odd level.
    fn level(self) -> u32 {
        self.0 >> 8
    }

    /// The place of its fraction among those of all clocks, from 1. It is 0 on the grid and past
    /// the largest constant.
    fn rank(self) -> u32 {
        self.0 & 0xff
    }

    fn on_grid(self) -> bool {
        self.level().is_multiple_of(2)
    }
}

/// A region over the clocks of one run, or of two runs one after the other.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct Region(Rc<[u32]>);

impl Region {
    /// Closes the gaps between ranks, so that equal regions have equal cells.
    fn new(cells: impl Iterator<Item = Cell> + Clone) -> Region {
        let ranks = cells.clone().map(Cell::rank).filter(|&rank| rank > 0);
        let used = ranks.fold(0_u128, |set, rank| set | 1 << (rank - 1));
        let closed = |cell: Cell| {
            let up_to_this = used.unbounded_shl(u128::BITS - cell.rank());
            Cell::new(cell.level(), up_to_this.count_ones()).0
        };
        Region(cells.map(closed).collect())
    }

    fn cells(&self) -> impl Iterator<Item = Cell> + Clone {
        self.0.iter().copied().map(Cell)
    }

    /// Whether time can pass without leaving it.
    pub(super) fn is_open(&self) -> bool {
        !self.cells().any(Cell::on_grid)
    }

    /// The work of making it and looking it up in a table.
    pub(super) fn cost(&self) -> usize {
        20 + 3 * self.0.len()
    }

    /// The region once the cells at some positions have gone back to 0.
    fn zeroed(&self, is_reset: impl Fn(usize) -> bool + Clone) -> Region {
        let cells = self.cells().enumerate();
        Region::new(cells.map(move |(at, cell)| if is_reset(at) { Cell::default() } else { cell }))
    }

    /// The region of one run after it resets some clocks.
    pub(super) fn reset(&self, resets: ClockSet) -> Region {
        self.zeroed(|at| resets.contains(ClockId::new(at)))
    }

    /// This region, beside that of a second run that starts now.
    pub(super) fn with_second_run(&self) -> Region {
        Region::new(self.cells().chain(self.cells().map(|_| Cell::default())))
    }

    /// The region of two runs after each resets some of its clocks.
    pub(super) fn reset_both(&self, resets: [ClockSet; 2]) -> Region {
        let clocks = self.0.len() / 2;
        self.zeroed(|at| resets[at / clocks].contains(ClockId::new(at % clocks)))
    }

    /// What each of two runs sees of it.
    pub(super) fn halves(&self) -> [Region; 2] {
        let (first, second) = self.0.split_at(self.0.len() / 2);
        [first, second].map(|half| Region::new(half.iter().copied().map(Cell)))
    }
}

/// The grid that regions are cut on: its step, and how far it reaches for each clock.
pub(super) struct Grid {
    /// In ticks. It divides every constant.
    step: i64,
    /// The level of each clock's largest constant, the paper's c_x.
    tops: Vec<u32>,
}

impl Grid {
    /// The coarsest grid that holds every constant.
    pub(super) fn coarsest(machine: &Machine) -> Result<Grid, Exhausted> {
        Grid::dividing(machine, Time::ZERO)
    }

    /// The coarsest grid that holds every constant, and `extra` too.
    pub(super) fn dividing(machine: &Machine, extra: Time) -> Result<Grid, Exhausted> {
        let guards = (machine.all_transitions())
            .map(|(_, transition)| &transition.guard)
            .chain(machine.exits.iter().flatten().map(|exit| &exit.guard));
        let (mut step, mut largest) = (extra.ticks(), machine.clocks.map(|_| 0));
        for &(clock, values) in guards.flatten() {
            for bound in values.upper().into_iter().chain([values.lower()]) {
                step = gcd(step, bound.time.ticks());
                largest[clock] = bound.time.ticks().max(largest[clock]);
            }
        }
        if step == 0 {
            step = Time::TICKS_PER_UNIT;
        }
        let top = |ticks: i64| (ticks / step <= MOST_STEPS).then(|| 2 * (ticks / step) as u32);
        let tops = largest.iter().copied().map(top).collect::<Option<_>>();
        Ok(Grid {
            step,
            tops: tops.ok_or(Exhausted)?,
        })
    }

    pub(super) fn step(&self) -> Time {
        Time::from_ticks(self.step)
    }

    pub(super) fn origin(&self) -> Region {
        Region::new(self.tops.iter().map(|_| Cell::default()))
    }

    /// Whether `guard` holds for the first run (0) or the second (1).
    pub(super) fn satisfies(&self, region: &Region, run: usize, guard: &Guard) -> bool {
        let cells = &region.0[run * self.tops.len()..];
        guard.iter().all(|&(clock, values)| {
            let level = i64::from(Cell(cells[clock.index()]).level());
            // No constant lies inside a cell, so a guard holds for all of it if it holds for its lowest value.
            let value = level / 2 * 2 * self.step + level % 2;
            (values.low..=values.high).contains(&value)
        })
    }

    /// The first region that a delay greater than 0 leads to. It may be the same one.
    pub(super) fn just_after(&self, region: &Region) -> Region {
        if region.is_open() {
            return region.clone();
        }
        let moved = |(clock, cell): (usize, Cell)| {
            if cell.on_grid() {
                let inside = cell.level() < self.tops[clock % self.tops.len()];
                Cell::new(cell.level() + 1, u32::from(inside))
            } else {
                Cell::new(cell.level(), cell.rank() + u32::from(cell.rank() > 0))
            }
        };
        Region::new(region.cells().enumerate().map(moved))
    }

    /// The next region as time passes. The last one, past every constant, follows itself.
    pub(super) fn next(&self, region: &Region) -> Region {
        let highest = region.cells().map(Cell::rank).max().unwrap_or(0);
        if highest == 0 || !region.is_open() {
            return self.just_after(region);
        }
        Region::new(region.cells().map(|cell| {
            if cell.rank() == highest {
                Cell::new(cell.level() + 1, 0)
            } else {
                cell
            }
        }))
    }

    /// The region in the user's units, such as `y = 0 < x < 1`.
    pub(super) fn text(&self, region: &Region, names: &IdVec<ClockId, String>) -> String {
        let value = |steps: u32| Time::from_ticks(i64::from(steps) * self.step);
        let mut by_steps: BTreeMap<u32, Vec<(u32, String)>> = BTreeMap::new();
        let (mut beyond, mut fractions) = (Vec::new(), Vec::new());
        for (cell, name) in region.cells().zip(names.iter()) {
            let steps = cell.level() / 2;
            if cell.rank() == 0 && !cell.on_grid() {
                beyond.push(format!("{} < {name}", value(steps)));
                continue;
            }
            let group = by_steps.entry(steps).or_default();
            group.push((cell.rank(), name.clone()));
            match (cell.rank(), steps) {
                (0, _) => {}
                (rank, 0) => fractions.push((rank, name.clone())),
                (rank, _) => fractions.push((rank, format!("{name} − {}", value(steps)))),
            }
        }
        let (mut parts, mut groups_with_fractions) = (Vec::new(), 0);
        for (steps, mut group) in by_steps {
            let has_fraction = group.iter().any(|&(rank, _)| rank > 0);
            group.push((0, value(steps).to_string()));
            group.extend(has_fraction.then(|| (u32::MAX, value(steps + 1).to_string())));
            groups_with_fractions += usize::from(has_fraction);
            parts.push(chain(group));
        }
        parts.extend((groups_with_fractions > 1).then(|| chain(fractions)));
        parts.extend(beyond);
        if parts.is_empty() {
            return "true".to_owned();
        }
        parts.join(", ")
    }
}

/// The terms in order of rank, joined by `=` and `<`.
fn chain(mut terms: Vec<(u32, String)>) -> String {
    terms.sort_by_key(|&(rank, _)| rank);
    let equals = terms.chunk_by(|one, other| one.0 == other.0).map(|equal| {
        let texts: Vec<&str> = equal.iter().map(|(_, text)| text.as_str()).collect();
        texts.join(" = ")
    });
    equals.collect::<Vec<_>>().join(" < ")
}

fn gcd(a: i64, b: i64) -> i64 {
    if b == 0 { a } else { gcd(b, a % b) }
}
