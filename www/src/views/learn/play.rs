//! A setup in play: the student turns its knobs, or a demonstration does.

use super::figures::Turn;
use crate::lessons::Setup;
use std::rc::Rc;
use yew::prelude::*;

/// About how long "Show me" takes, and the longest that it rests on one frame.
const DEMONSTRATION_MS: u32 = 1400;
const FRAME_MS: u32 = 450;

#[derive(Clone, Default, PartialEq)]
pub struct Play {
    pub setup: Setup,
    /// The frames of "Show me" that are still to come, last first, and the time between them.
    pub frames: Vec<Setup>,
    pub frame_ms: u32,
}

pub enum Change {
    Turn(Turn),
    Replace(Setup),
    Demonstrate(Vec<Setup>),
    NextFrame,
}

impl Play {
    pub fn of(setup: Setup) -> Play {
        Play {
            setup,
            ..Play::default()
        }
    }
}

impl Reducible for Play {
    type Action = Change;

    /// Whatever the student does ends a demonstration.
    fn reduce(mut self: Rc<Self>, change: Change) -> Rc<Self> {
        let play = Rc::make_mut(&mut self);
        match change {
            Change::Turn(turn) => {
                play.frames.clear();
                turn.apply(&mut play.setup);
            }
            Change::Replace(setup) => *play = Play::of(setup),
            Change::Demonstrate(frames) => {
                play.frame_ms = FRAME_MS.min(DEMONSTRATION_MS / frames.len().max(1) as u32);
                play.frames = frames.into_iter().rev().collect();
            }
            Change::NextFrame => play
                .frames
                .pop()
                .into_iter()
                .for_each(|frame| play.setup = frame),
        }
        self
    }
}
