//! The part of the time axis or of the plane that is in view, which the worker and the charts both need.

mod outline;
mod span;

pub use outline::{Mode, Outline, Side, Viewport};
pub use span::Span;
