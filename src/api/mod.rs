//! The public API. All of it must keep working in every later release, so it wraps the engine's
//! types instead of exposing them, and checks every argument before the engine sees it.

mod explanation;
mod online;
mod options;
mod pattern;
mod reading;
mod requirements;
mod search;
mod word;
mod zone;

pub use explanation::{Explanation, Step};
pub use online::OnlineMatcher;
pub use options::{Abstraction, Algorithm, List, MatchOptions, TableOptions, Ties};
pub use pattern::{Pattern, SkipTable, Warning};
pub use reading::{ReadOptions, TimeUnit};
pub use requirements::{CheckOptions, Monitor, Report, Requirements};
pub use search::{Ending, Entries, Matches, Trace, Trial};
pub use word::Word;
pub use zone::{Interval, Zone};
