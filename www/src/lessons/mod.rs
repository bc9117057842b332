//! What the Learn view teaches: the lessons and the exercises, with nothing of the browser in them.
//!
//! A lesson is a few [`Step`]s. A step begins with a [`Setup`], which the student changes by turning
//! its [`Knob`]s. The worker runs the engine on the setup, and gives the [`Findings`] that the step's
//! figures are drawn from and that its tasks are judged by. No result is stored here: `content` has
//! only inputs and sentences, and `tests` checks what the sentences claim against the engine.

mod content;
pub mod exercises;
pub mod findings;
mod place;
mod setup;
mod step;
#[cfg(test)]
mod tests;

pub use content::LESSONS;
pub use findings::Findings;
pub use place::Place;
pub use setup::{Knob, Setup};
pub use step::{Control, Figure, Movable, Step, Task};
