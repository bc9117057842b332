//! What can be known of an automaton before any word is read.
//!
//! The main result is the [`SkipTable`] that Boyer-Moore needs. [`zones`] builds it on clock zones
//! and [`regions`] on the paper's clock regions, so that each construction checks the other.
//! [`ClockBounds`] tells the matchers which clock values still make a difference. Whatever can take
//! exponential time spends a [`Budget`], and falls back on a safe answer when that runs out.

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
