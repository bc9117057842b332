//! What can be known of an automaton before any word is read.

mod budget;
mod clock_bounds;
pub mod regions;
mod skip_table;
pub mod zones;

pub use budget::{Budget, Exhausted};
pub use clock_bounds::ClockBounds;
pub use skip_table::SkipTable;

use crate::model::{Delays, Machine};
use serde::{Deserialize, Serialize};

/// How sets of clock values are represented while a skip table is built. Both give the same table.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Abstraction {
    #[default]
    Zones,
    Regions,
}

impl Abstraction {
    /// The skip table, within the default budget.
    pub fn skip_table(self, machine: &Machine, delays: Delays) -> SkipTable {
        let build = match self {
            Abstraction::Zones => zones::skip_table,
            Abstraction::Regions => regions::skip_table,
        };
        build(machine, delays, &mut Budget::default())
    }
}
