//! The skip table, from the overlaps of an automaton with itself.
//!
//! Every state begins with a skip of 1, which is always safe. The shifts 1, 2, … are then examined in
//! turn, and a state's skip grows for as long as `overlap` rules its shift out.

use super::overlap::Overlaps;
use crate::analysis::{Budget, Exhausted, SkipTable};
use crate::model::{Delays, IdVec, Machine, StateId};

/// The skip table. If the budget runs out, its values are safe but may be too small.
pub fn skip_table(machine: &Machine, delays: Delays, budget: &mut Budget) -> SkipTable {
    let mut reserve = budget.clone();
    table_of(machine, delays, budget).unwrap_or_else(|Exhausted| {
        match table_of(&machine.untimed(), delays, &mut reserve) {
            // Without its guards a machine has more runs, so what cannot overlap there cannot here.
            Ok(table) => SkipTable {
                exact: table.min_events.is_none(),
                ..table
            },
            Err(Exhausted) => SkipTable::cautious(machine, delays),
        }
    })
}

/// How many clock zones it takes to build the table for positive delays, the product's included.
pub fn size(machine: &Machine, budget: &mut Budget) -> Result<usize, Exhausted> {
    let Some(mut overlaps) = Overlaps::new(machine, Delays::Positive, budget)? else {
        return Ok(0);
    };
    let product = raise(
        &mut overlaps,
        &mut IdVec::filled(1, machine.state_count()),
        budget,
    )?;
    Ok(overlaps.size() + product)
}

fn table_of(
    machine: &Machine,
    delays: Delays,
    budget: &mut Budget,
) -> Result<SkipTable, Exhausted> {
    let Some(mut overlaps) = Overlaps::new(machine, delays, budget)? else {
        return Ok(SkipTable::empty_language(machine, delays));
    };
    let mut skips = IdVec::filled(1, machine.state_count());
    let exact = raise(&mut overlaps, &mut skips, budget).is_ok();
    Ok(SkipTable {
        delays,
        min_events: Some(overlaps.min_events),
        skips,
        symbols_at: overlaps.symbols_at,
        exact,
    })
}

/// Raises each state's skip past every shift that is ruled out, smallest first, so that the skips
/// are safe wherever this stops. Returns how many nodes of the product it saw.
fn raise(
    overlaps: &mut Overlaps<'_>,
    skips: &mut IdVec<StateId, usize>,
    budget: &mut Budget,
) -> Result<usize, Exhausted> {
    let mut open: Vec<StateId> = skips.ids().collect();
    open.sort_by_key(|&state| overlaps.known_events[state]);
    let mut nodes = 0;
    for shift in 1..overlaps.min_events {
        budget.spend(open.len())?;
        let (mut layer, mut depth) = (overlaps.late_start(shift, budget)?, 0);
        for &state in &open {
            let shared = overlaps.shared(state, shift);
            while depth < shared && !layer.is_empty() {
                layer = overlaps.advance(&layer, depth, budget)?;
                nodes += layer.nodes().count();
                depth += 1;
            }
            if overlaps.find(&layer, shared, state, budget)?.is_none() {
                skips[state] = shift + 1;
            }
        }
        open.retain(|&state| skips[state] > shift);
    }
    Ok(nodes)
}
