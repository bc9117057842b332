//! Where the user is in the Check view. It outlasts a visit to another view, but not its log.

use crate::viewport::Span;
use std::cell::RefCell;
use yew::prelude::*;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Place {
    /// The index of the line that was chosen.
    pub line: Option<usize>,
    /// The chosen episode: the index of its requirement's line, and its own among that one's episodes.
    pub episode: Option<(usize, usize)>,
    /// The stretch of time in view; unset, it is the whole log.
    pub span: Option<Span>,
}

/// The piece of work and the name of its log.
type Subject = (u32, String);

#[hook]
pub fn use_place(subject: Subject) -> UseStateHandle<Place> {
    thread_local! {
        static LAST: RefCell<(Subject, Place)> = RefCell::default();
    }
    let place = use_state_eq(|| LAST.with_borrow(|(_, place)| *place));
    if LAST.with_borrow(|(last, _)| *last != subject) {
        place.set(Place::default());
    }
    LAST.set((subject, *place));
    place
}
