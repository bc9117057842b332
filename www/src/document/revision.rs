//! The order of changes, by when the user asked for them.
//!
//! Reading a file or compiling an expression takes time, and the user goes on working meanwhile.
//! Such work reserves a [`Revision`] when it begins, and its result carries that. The result is
//! kept only if nothing that was asked for later has changed the same [`Part`] of the document.

use std::cell::Cell;
use std::rc::Rc;

/// A later revision is greater.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Revision(u64);

/// What a change replaces.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Part {
    /// The automaton, with its text and the expression.
    Pattern,
    Word,
    /// The whole document, as when an example is opened. That changes the other parts too.
    Work,
}

/// The revision of each part of a document.
#[derive(Clone, Debug, Default, PartialEq)]
pub(super) struct Revisions {
    /// Shared between the copies of a history, so that reserving one is no change of state.
    last: Rc<Cell<Revision>>,
    parts: [Revision; 3],
}

impl Revisions {
    pub fn reserve(&self) -> Revision {
        self.last.set(Revision(self.last.get().0 + 1));
        self.last.get()
    }

    pub fn is_superseded(&self, revision: Revision, part: Part) -> bool {
        revision < self.parts[part as usize].max(self.parts[Part::Work as usize])
    }

    pub fn record(&mut self, revision: Revision, part: Part) {
        let latest = &mut self.parts[part as usize];
        *latest = revision.max(*latest);
    }
}
