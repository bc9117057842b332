//! Arrangements of states on a grid: columns by distance from the start, folded to fit a wide panel,
//! and improved by swapping places.

use super::labels;
use crate::geometry::{Xy, xy};
use std::collections::{BTreeMap, BTreeSet, VecDeque};
use tickmatch::internals::model::Automaton;

/// The width of the panel over its height.
pub(super) const ASPECT: f64 = 2.6;
/// A drawing that is no wider than this is shown at full size.
pub(super) const SMALLEST_PANEL: f64 = 640.0;
/// With more states or joined pairs than this, no places are swapped.
const IMPROVED_STATES: usize = 60;
const IMPROVED_PAIRS: usize = 120;
/// With at most this many states, more arrangements are tried.
pub(super) const FEW_STATES: usize = 12;

type Cell = (i32, i32);

/// Different ways to place the states. There is at least one.
pub(super) fn arrangements(automaton: &Automaton) -> Vec<Vec<Xy>> {
    let pairs = joined_pairs(automaton);
    let (count, columns) = (automaton.states.len(), columns(automaton));
    let is_tangled = pairs.len() > count + 1;
    let step = spacing(automaton, is_tangled);
    let folded = fold(&columns, best_width(&columns, step));
    let mut arrangements = vec![folded.clone()];
    if count <= FEW_STATES {
        let in_a_row = Vec::from_iter(columns.concat().into_iter().map(|state| vec![state]));
        arrangements.extend([fold(&columns, columns.len()), fold(&in_a_row, count)]);
        let wider = fold(&in_a_row, count.div_ceil(2));
        arrangements.extend(
            (1..=2).flat_map(|seed| [&folded, &wider].map(|cells| improved(cells, &pairs, seed))),
        );
    } else if count <= IMPROVED_STATES && pairs.len() <= IMPROVED_PAIRS {
        let first = if is_tangled {
            pack(&columns.concat(), step)
        } else {
            folded
        };
        arrangements.push(improved(&first, &pairs, 1));
    }
    let mut seen = BTreeSet::new();
    arrangements.retain(|cells| seen.insert(cells.clone()));
    arrangements
        .iter()
        .map(|cells| places(cells, step))
        .collect()
}

/// Ways to place the states in rows of up to four that run back and forth, for a narrow panel.
pub(super) fn narrow_arrangements(automaton: &Automaton) -> Vec<Vec<Xy>> {
    let (columns, step) = (columns(automaton), spacing(automaton, false));
    let in_a_row = Vec::from_iter(columns.concat().into_iter().map(|state| vec![state]));
    let folds = (1..=4).flat_map(|width| [fold(&columns, width), fold(&in_a_row, width)]);
    (BTreeSet::from_iter(folds).iter())
        .map(|cells| places(cells, step))
        .collect()
}

fn places(cells: &[Cell], step: Xy) -> Vec<Xy> {
    let place = |&(column, row): &Cell| xy(f64::from(column) * step.x, f64::from(row) * step.y);
    cells.iter().map(place).collect()
}

/// Each two different states that an edge joins, once.
pub(super) fn joined_pairs(automaton: &Automaton) -> Vec<(usize, usize)> {
    let pairs: BTreeSet<(usize, usize)> = (automaton.edges.iter())
        .filter(|edge| edge.from != edge.to)
        .map(|edge| (edge.from.min(edge.to), edge.from.max(edge.to)))
        .collect();
    Vec::from_iter(pairs)
}

/// The grid's step, which leaves room for the labels, and more in a tangled automaton.
fn spacing(automaton: &Automaton, is_tangled: bool) -> Xy {
    let label = automaton
        .edges
        .iter()
        .map(|edge| labels::size(&labels::lines(edge)))
        .fold(xy(0.0, 0.0), |a, b| xy(a.x.max(b.x), a.y.max(b.y)));
    let name = automaton
        .states
        .iter()
        .map(|state| 1.12 * labels::width(&labels::shortened(&state.name)) + 14.0)
        .fold(40.0, f64::max);
    let room = if is_tangled {
        xy(55.0, 105.0)
    } else {
        xy(34.0, 85.0)
    };
    xy((label.x + name + room.x).max(120.0), label.y + room.y)
}

/// The states by their distance from an initial one.
fn columns(automaton: &Automaton) -> Vec<Vec<usize>> {
    let count = automaton.states.len();
    let mut successors = vec![Vec::new(); count];
    automaton
        .edges
        .iter()
        .for_each(|edge| successors[edge.from].push(edge.to));
    let (mut seen, mut columns) = (vec![false; count], Vec::<Vec<usize>>::new());
    let initial: Vec<usize> = (0..count)
        .filter(|&state| automaton.states[state].initial)
        .collect();
    for roots in std::iter::once(initial).chain((0..count).map(|state| vec![state])) {
        let mut queue: VecDeque<(usize, usize)> = roots
            .into_iter()
            .map(|state| (state, columns.len()))
            .collect();
        while let Some((state, depth)) = queue.pop_front() {
            if !std::mem::replace(&mut seen[state], true) {
                columns.resize(columns.len().max(depth + 1), Vec::new());
                columns[depth].push(state);
                queue.extend(successors[state].iter().map(|&next| (next, depth + 1)));
            }
        }
    }
    // A very tall column is spread over several.
    let tallest = (count as f64).sqrt().ceil().max(3.0) as usize;
    columns
        .iter()
        .flat_map(|column| column.chunks(tallest))
        .map(<[usize]>::to_vec)
        .collect()
}

fn height(band: &[Vec<usize>]) -> usize {
    band.iter().map(Vec::len).max().unwrap_or(0)
}

/// The number of columns in a band that shows the automaton largest.
fn best_width(columns: &[Vec<usize>], step: Xy) -> usize {
    let extent = |width: usize| {
        let rows: usize = columns.chunks(width).map(height).sum();
        (((width as f64 - 0.4) * step.x)
            .max(rows as f64 * step.y * ASPECT)
            .max(SMALLEST_PANEL)) as u64
    };
    (1..=columns.len().clamp(1, 200))
        .rev()
        .min_by_key(|&width| extent(width))
        .unwrap_or(1)
}

/// Lays the columns out in bands of `width`, which run back and forth.
fn fold(columns: &[Vec<usize>], width: usize) -> Vec<Cell> {
    let (mut cells, mut top) = (BTreeMap::new(), 0);
    for (number, band) in columns.chunks(width.max(1)).enumerate() {
        for (place, column) in band.iter().enumerate() {
            let across = if number % 2 == 0 {
                place
            } else {
                width - 1 - place
            };
            let first = top + (height(band) - column.len()) / 2;
            cells.extend(
                column
                    .iter()
                    .zip(first..)
                    .map(|(&state, row)| (state, (across as i32, row as i32))),
            );
        }
        top += height(band);
    }
    cells.into_values().collect()
}

/// Spreads the states, in order, over a compact grid with some free cells to move into.
fn pack(states: &[usize], step: Xy) -> Vec<Cell> {
    const CELLS_PER_STATE: f64 = 1.35;
    let rows = (CELLS_PER_STATE * states.len() as f64 * step.x / step.y / 1.7)
        .sqrt()
        .round()
        .max(1.0) as i32;
    let mut cells = vec![(0, 0); states.len()];
    for (place, &state) in states.iter().enumerate() {
        let cell = (place as f64 * CELLS_PER_STATE) as i32;
        cells[state] = (cell / rows, cell % rows);
    }
    cells
}

/// Simulated annealing from `first`. The first state stays at the left.
fn improved(first: &[Cell], pairs: &[(usize, usize)], seed: u64) -> Vec<Cell> {
    let mut cells = first.to_vec();
    let everything: Vec<usize> = (0..cells.len()).collect();
    let first_cost = cost(first, pairs, &everything);
    let (columns, rows) = cells.iter().fold((1, 2), |(columns, rows), &(x, y)| {
        (columns.max(x + 1), rows.max(y + 1))
    });
    if first_cost <= 1.2 * pairs.len() as f64 {
        return cells;
    }
    let (mut rng, rounds) = (
        fastrand::Rng::with_seed(seed),
        (600 * cells.len()).min(700_000 / pairs.len()),
    );
    for round in 0..rounds {
        let heat = 3.0 * (1.0 - round as f64 / rounds as f64).powi(2);
        let state = rng.u32(..cells.len() as u32) as usize;
        let (from, to) = (cells[state], (rng.i32(0..columns), rng.i32(0..rows)));
        let other = cells.iter().position(|&cell| cell == to).unwrap_or(state);
        if (state == 0 && to.0 != 0) || (other == 0 && state != 0 && from.0 != 0) {
            continue;
        }
        let before = cost(&cells, pairs, &[state, other]);
        (cells[other], cells[state]) = (from, to);
        if cost(&cells, pairs, &[state, other]) - before > -heat * rng.f64().ln() {
            (cells[other], cells[state]) = (to, from);
        }
    }
    if cost(&cells, pairs, &everything) < first_cost {
        cells
    } else {
        first.to_vec()
    }
}

/// The part of the cost that depends on `moved`: long edges, crossings, and edges through states.
fn cost(cells: &[Cell], pairs: &[(usize, usize)], moved: &[usize]) -> f64 {
    let turn = |a: Cell, b: Cell, c: Cell| (b.0 - a.0) * (c.1 - a.1) - (b.1 - a.1) * (c.0 - a.0);
    let is_moved = |&(a, b): &(usize, usize)| moved.contains(&a) || moved.contains(&b);
    let mut total = 0.0;
    for pair in pairs {
        let (a, b) = (cells[pair.0], cells[pair.1]);
        let squared = (a.0 - b.0).pow(2) + (a.1 - b.1).pow(2);
        let is_between = |&c: &Cell| {
            (c.0 - a.0) * (c.0 - b.0) + (c.1 - a.1) * (c.1 - b.1) < 0
                && 9 * turn(a, b, c).pow(2) < squared
        };
        if !is_moved(pair) {
            total += 5.0
                * moved
                    .iter()
                    .map(|&state| cells[state])
                    .filter(is_between)
                    .count() as f64;
            continue;
        }
        total += f64::from(squared).powf(0.65)
            + 5.0 * cells.iter().filter(|cell| is_between(cell)).count() as f64;
        for other in pairs {
            let (c, d) = (cells[other.0], cells[other.1]);
            if turn(a, b, c) * turn(a, b, d) < 0 && turn(c, d, a) * turn(c, d, b) < 0 {
                total += if is_moved(other) { 2.0 } else { 4.0 };
            }
        }
    }
    total
}
