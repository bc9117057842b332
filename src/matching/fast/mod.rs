//! The matchers that the products run. They give the zones of `matching::paper`, only faster.
//!
//! Each part below removes one cost of the paper's algorithms.
//!
//! - The paper searches a state's edges at every event, and follows a run for as long as it has an
//!   edge. `moves` sorts the transitions by state and symbol, and narrows their guards so that a run
//!   stops as soon as it can no longer accept.
//! - Sets of configurations would allocate at every event. `configurations` keeps them in a flat
//!   array, `program` steps that array over an event, and `cell` turns it into zones.
//! - Most trials have just one configuration. `single_run` keeps that one in local variables, and
//!   looks each step up in the `transition_table`. `runner` switches between the two ways of stepping.
//! - `search` is the naive and the Boyer-Moore algorithm on a whole word, one trial at a time.
//! - Boyer-Moore needs the whole word, and the online algorithm cannot skip. `stream` skips within a
//!   `window` of events, and carries the `live_trials` over to the next window.
//! - Even a trial that fails at once costs some branches. The `prefilter` rules most of them out with
//!   vector instructions.

mod cell;
mod configurations;
mod live_trials;
mod moves;
mod prefilter;
mod program;
mod runner;
mod search;
mod single_run;
mod stream;
mod transition_table;
mod window;

pub(super) use configurations::NOT_RESET;
pub use configurations::{Configuration, Configurations};
pub(super) use live_trials::LiveTrial;
pub use moves::Move;
pub use program::Program;
pub use search::{Search, find_all};
pub use stream::{Order, Stream};
