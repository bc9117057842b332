//! A cap on the work of an analysis. It counts steps, not time, so results are the same everywhere.

/// The budget ran out.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Exhausted;

/// Work that may still be done. A unit is about one machine word read or written, and whatever is
/// stored is paid for, so the budget bounds memory too.
#[derive(Clone, Debug)]
pub struct Budget {
    left: u64,
    spent: u64,
}

impl Budget {
    pub fn new(units: u64) -> Budget {
        Budget {
            left: units,
            spent: 0,
        }
    }

    pub(crate) fn spend(&mut self, units: usize) -> Result<(), Exhausted> {
        self.spent += units as u64;
        let left = self.left.checked_sub(units as u64);
        self.left = left.unwrap_or(0);
        left.map(|_| ()).ok_or(Exhausted)
    }

    pub fn left(&self) -> u64 {
        self.left
    }

    pub(crate) fn spent(&self) -> u64 {
        self.spent
    }
}

impl Default for Budget {
    /// A fraction of a second.
    fn default() -> Budget {
        Budget::new(50_000_000)
    }
}
