//! The table that a lone run follows: guards compiled to fixed ranges for each state and symbol.
//!
//! A row is a state together with the clocks that still run from t there. Knowing these beforehand
//! turns all guards on them into one range for t, and the others into plain comparisons.

use super::configurations::{Configuration, NOT_RESET};
use super::program::{Move, Program};
use crate::model::{ClockSet, Guard, Interval, Symbol, Zone};

/// A lone run's reset times. The last slot is a dummy, for a hop that has nothing to test or reset.
pub(super) const SLOTS: usize = 8;
const DUMMY: u8 = SLOTS as u8 - 1;
/// The comparisons and the resets that a hop holds. A move with more takes the general path.
const ROOM: usize = 2;
/// With more hops than this, there is no table.
const MOST_HOPS: usize = 1 << 14;
const MOST_ROWS_OF_A_STATE: usize = 32;

/// A comparison of a clock that has been reset, as one unsigned test.
#[derive(Clone, Copy, Debug)]
struct Check {
    low: i64,
    width: u64,
}

/// How much there is to do on a symbol.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    /// One move, with no guard and no reset.
    Free,
    Resetting,
    Guarded,
    /// A free move, and one other: a loop that waits for a guard, as a rule.
    FreeAndOther,
    Several,
    Never,
    /// A move does not fit in a hop.
    General,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Hop {
    pub kind: Kind,
    /// The time since t.
    since_start: Interval,
    narrows: bool,
    checks: [Check; ROOM],
    checked: [u8; ROOM],
    resets: [u8; ROOM],
    pub to: u32,
    pub row: u32,
    /// The next hop on the same symbol, in `Hops::others`; 0 for none.
    pub other: u32,
    /// The target's exit, in `Hops::exits`; 0 for none.
    pub exits: u32,
}

impl Hop {
    /// As `exits`: they do not fit in a `LoneExit`.
    const GENERAL: u32 = u32::MAX;
    /// As `exits`: one with no guard.
    pub const UNGUARDED: u32 = u32::MAX - 1;
    const NEVER: Hop = Hop {
        kind: Kind::Never,
        since_start: Interval { low: 1, high: 0 },
        narrows: true,
        checks: [Check {
            low: 0,
            width: u64::MAX,
        }; ROOM],
        checked: [DUMMY; ROOM],
        resets: [DUMMY; ROOM],
        to: 0,
        row: 0,
        other: 0,
        exits: 0,
    };

    /// `None` if the move does not fit.
    fn new(own: &Move, running: ClockSet) -> Option<Hop> {
        let (since_start, checks) = split(&own.guard, running);
        let kind = match (own.guard.is_empty(), own.resets) {
            (true, 0) => Kind::Free,
            (true, _) => Kind::Resetting,
            (false, _) => Kind::Guarded,
        };
        let mut hop = Hop {
            kind,
            to: own.to as u32,
            ..Hop::NEVER
        };
        for (index, &(clock, range)) in checks.iter().enumerate() {
            *hop.checked.get_mut(index)? = clock as u8;
            hop.checks[index] = Check {
                low: range.low,
                width: range.high.abs_diff(range.low),
            };
        }
        for (index, clock) in (0..DUMMY)
            .filter(|clock| own.resets >> clock & 1 == 1)
            .enumerate()
        {
            *hop.resets.get_mut(index)? = clock;
        }
        if checks.iter().all(|(_, range)| !range.is_empty()) {
            (hop.since_start, hop.narrows) = (since_start, since_start != Interval::NON_NEGATIVE);
        }
        Some(hop)
    }

    /// As `Move::allows`.
    #[inline(always)]
    pub fn allows(&self, mut start: Interval, resets: &[i64; SLOTS], now: i64) -> Option<Interval> {
        for index in 0..ROOM {
            if self.checked[index] == DUMMY {
                break;
            }
            let value = now - resets[usize::from(self.checked[index]) % SLOTS];
            if value.wrapping_sub(self.checks[index].low) as u64 > self.checks[index].width {
                return None;
            }
        }
        if self.narrows {
            start = start.intersect(self.since_start.before(now));
            return (!start.is_empty()).then_some(start);
        }
        Some(start)
    }

    #[inline(always)]
    pub fn reset(&self, resets: &mut [i64; SLOTS], now: i64) {
        self.resets
            .iter()
            .for_each(|&slot| resets[usize::from(slot) % SLOTS] = now);
    }
}

/// A state's only `$` edge, with at most one comparison of a clock that has been reset.
#[derive(Clone, Copy, Debug)]
pub(super) struct LoneExit {
    duration: Interval,
    check: Option<(usize, Interval)>,
}

impl LoneExit {
    #[inline(always)]
    pub fn zone(&self, start: Interval, resets: &[i64; SLOTS], end: Interval) -> Option<Zone> {
        let end = match self.check {
            Some((clock, range)) => end.intersect(range.after(resets[clock % SLOTS])),
            None => end,
        };
        Zone::new(start, end, self.duration)
    }
}

#[derive(Clone, Copy)]
struct Row {
    state: usize,
    running: ClockSet,
}

impl Row {
    /// Clocks that no later guard reads make no difference, and are left out.
    fn new(program: &Program, state: usize, running: ClockSet) -> Row {
        let clocks = 0..program.machine().clocks.len();
        let mattering = clocks.filter(|&clock| program.bounds().matters(state, clock));
        let running = mattering.fold(0, |set, clock| set | running & 1 << clock);
        Row { state, running }
    }
}

/// It is empty for a program that is too large, or has several initial states.
#[derive(Clone, Debug, Default)]
pub(super) struct Hops {
    /// The first hop of each row on each symbol. A row is named by the index of its first.
    pub table: Vec<Hop>,
    pub others: Vec<Hop>,
    pub exits: Vec<LoneExit>,
    /// For each state, its rows, each with the clocks that run from t.
    rows: Vec<Vec<(ClockSet, u32)>>,
}

impl Hops {
    pub fn new(program: &Program) -> Option<Hops> {
        let machine = program.machine();
        let (&[initial], 0..SLOTS) = (machine.initial.as_slice(), machine.clocks.len()) else {
            return None;
        };
        let unused = LoneExit {
            duration: Interval::POSITIVE,
            check: None,
        };
        let mut hops = Hops {
            table: Vec::new(),
            others: vec![Hop::NEVER],
            exits: vec![unused],
            rows: vec![Vec::new(); machine.state_count()],
        };
        let (mut queue, mut done) = (Vec::new(), 0);
        hops.row(
            program,
            Row::new(program, initial, ClockSet::MAX),
            &mut queue,
        )?;
        while let Some(&row) = queue.get(done) {
            for symbol in 0..machine.symbol_count() as Symbol {
                let first = hops.compile(program, row, symbol, &mut queue)?;
                hops.table.push(first);
            }
            done += 1;
        }
        Some(hops)
    }

    /// The name of `row`, which joins `queue` if it is new. `None` if the table grows too large.
    fn row(&mut self, program: &Program, row: Row, queue: &mut Vec<Row>) -> Option<u32> {
        let symbols = program.machine().symbol_count();
        let name = self.known(row).unwrap_or_else(|| {
            let name = push(queue, row) * symbols as u32;
            self.rows[row.state].push((row.running, name));
            name
        });
        let fits = self.rows[row.state].len() <= MOST_ROWS_OF_A_STATE
            && queue.len() * symbols + self.others.len() <= MOST_HOPS;
        fits.then_some(name)
    }

    fn known(&self, row: Row) -> Option<u32> {
        let mut rows = self.rows.get(row.state)?.iter();
        Some(rows.find(|(running, _)| *running == row.running)?.1)
    }

    /// The table's entry for the moves of `from` on `symbol`.
    fn compile(
        &mut self,
        program: &Program,
        from: Row,
        symbol: Symbol,
        queue: &mut Vec<Row>,
    ) -> Option<Hop> {
        let (mut first, mut all_fit) = (None, true);
        for own in program.moves(from.state, symbol) {
            let to = Row::new(program, own.to, from.running & !own.resets);
            let row = self.row(program, to, queue)?;
            let other = first.map_or(0, |earlier| push(&mut self.others, earlier));
            let exits = self.exit_of(program, to);
            first = Hop::new(own, from.running).map(|hop| Hop {
                row,
                other,
                exits,
                ..hop
            });
            all_fit &= first.is_some();
        }
        Some(match all_fit {
            true => self.entry(first.unwrap_or(Hop::NEVER)),
            false => Hop {
                kind: Kind::General,
                ..Hop::NEVER
            },
        })
    }

    /// The table's entry for a list of hops.
    fn entry(&mut self, first: Hop) -> Hop {
        let (other, second) = (first.other, &mut self.others[first.other as usize]);
        match (first.kind, second.kind) {
            _ if other == 0 => first,
            (Kind::Free, _) if second.other == 0 => Hop {
                kind: Kind::FreeAndOther,
                ..first
            },
            (_, Kind::Free) if second.other == 0 => {
                let free = std::mem::replace(second, Hop { other: 0, ..first });
                Hop {
                    kind: Kind::FreeAndOther,
                    other,
                    ..free
                }
            }
            _ => Hop {
                kind: Kind::Several,
                ..first
            },
        }
    }

    fn exit_of(&mut self, program: &Program, Row { state, running }: Row) -> u32 {
        match program.machine().exits[state].as_slice() {
            [] => 0,
            [exit] if exit.guard.is_empty() => Hop::UNGUARDED,
            [exit] => match split(&exit.guard, running) {
                (duration, checks) if checks.len() <= 1 => push(
                    &mut self.exits,
                    LoneExit {
                        duration: duration.intersect(Interval::POSITIVE),
                        check: checks.first().copied(),
                    },
                ),
                _ => Hop::GENERAL,
            },
            _ => Hop::GENERAL,
        }
    }

    pub fn row_of(&self, program: &Program, configuration: Configuration<'_>) -> Option<usize> {
        let Configuration { state, resets, .. } = configuration;
        let clocks = (0..resets.len()).filter(|&clock| resets[clock] == NOT_RESET);
        let running = clocks.fold(0, |set, clock| set | 1 << clock);
        Some(self.known(Row::new(program, state, running))? as usize)
    }
}

fn push<T>(list: &mut Vec<T>, item: T) -> u32 {
    list.push(item);
    list.len() as u32 - 1
}

/// A guard as one range for the clocks that run from t, and the comparisons of the others.
fn split(guard: &Guard, running: ClockSet) -> (Interval, Guard) {
    let (since_start, others): (Guard, Guard) = guard
        .iter()
        .partition(|(clock, _)| running >> clock & 1 == 1);
    (
        since_start
            .iter()
            .fold(Interval::NON_NEGATIVE, |all, &(_, range)| {
                all.intersect(range)
            }),
        others,
    )
}
