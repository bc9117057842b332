//! The matchers. All of them step sets of configurations with [`Program::step`], and differ only
//! in which trials they start and in what order.

mod alive;
mod cell;
mod configurations;
mod hops;
mod lone_run;
mod offline;
mod program;
mod runner;
mod sieve;
mod stream;
mod trial;
mod window;

pub use configurations::{Configuration, Configurations};
pub use offline::{Search, find_all};
pub use program::{Move, Program};
pub use stream::{Order, Stream};
pub use trial::{Ending, Footprint, Skip, Skips, Stats, Trial};
