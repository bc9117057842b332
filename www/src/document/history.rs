//! The reducer: every change to the document, with undo and redo.

use super::{Document, Edit, Options, WordSource};
use std::rc::Rc;
use tickmatch::internals::model::Automaton;

const UNDO_DEPTH: usize = 200;

#[derive(Clone, Debug, PartialEq)]
pub enum Action {
    Edit(Edit),
    /// An automaton from text or a file, or a new layout.
    SetAutomaton(Automaton),
    /// An expression, with its automaton if it has compiled.
    SetExpression(Rc<str>, Option<Automaton>),
    SetWord(WordSource),
    SetOptions(Options),
    /// Another piece of work altogether: an example, a link or a project.
    Open(Document),
    /// A change that is undone together with the ones just before it that have the same number, as
    /// the steps of a drag or of typing are.
    PartOf(u32, Box<Action>),
    Undo,
    Redo,
}

impl Action {
    pub fn part_of(self, gesture: u32) -> Action {
        Action::PartOf(gesture, Box::new(self))
    }
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct History {
    pub present: Rc<Document>,
    /// Which piece of work the present belongs to. Each `Open` begins a new one.
    pub work: u32,
    works: u32,
    past: Vec<(Rc<Document>, u32)>,
    future: Vec<(Rc<Document>, u32)>,
    gesture: Option<u32>,
}

impl History {
    pub fn new(document: Document) -> History {
        History {
            present: Rc::new(document),
            ..History::default()
        }
    }

    pub fn can_undo(&self) -> bool {
        !self.past.is_empty()
    }

    pub fn can_redo(&self) -> bool {
        !self.future.is_empty()
    }

    pub fn apply(&mut self, action: Action) {
        self.apply_in(None, action);
    }

    fn apply_in(&mut self, gesture: Option<u32>, action: Action) {
        let (mut document, mut work) = (Document::clone(&self.present), self.work);
        match action {
            Action::PartOf(gesture, action) => return self.apply_in(Some(gesture), *action),
            Action::Undo | Action::Redo => {
                let (from, to) = if action == Action::Undo {
                    (&mut self.past, &mut self.future)
                } else {
                    (&mut self.future, &mut self.past)
                };
                if let Some((document, work)) = from.pop() {
                    to.push((
                        std::mem::replace(&mut self.present, document),
                        std::mem::replace(&mut self.work, work),
                    ));
                }
                self.gesture = None;
                return;
            }
            Action::Edit(edit) => edit.apply(Rc::make_mut(&mut document.automaton)),
            Action::SetAutomaton(automaton) => document.automaton = Rc::new(automaton),
            Action::SetExpression(text, automaton) => {
                document.expression = text;
                document.automaton = automaton.map_or(document.automaton, Rc::new);
            }
            Action::SetWord(word) => document.word = word,
            Action::SetOptions(options) => document.options = options,
            Action::Open(other) => (document, work) = (other, self.works + 1),
        }
        if document == *self.present {
            return;
        }
        let before = (
            std::mem::replace(&mut self.present, Rc::new(document)),
            std::mem::replace(&mut self.work, work),
        );
        if gesture.is_none() || gesture != self.gesture {
            self.past
                .drain(..self.past.len().saturating_sub(UNDO_DEPTH - 1));
            self.past.push(before);
        }
        self.future.clear();
        (self.gesture, self.works) = (gesture, self.works.max(work));
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn typed(text: &str) -> Action {
        Action::SetWord(WordSource::plain(text))
    }

    #[test]
    fn a_gesture_is_undone_and_redone_whole() {
        let mut history = History::default();
        for action in [
            typed("a 1"),
            typed("a 2").part_of(7),
            typed("a 3").part_of(7),
            Action::Undo,
        ] {
            history.apply(action);
        }
        assert_eq!(history.present.word, WordSource::plain("a 1"));
        history.apply(Action::Redo);
        assert_eq!(history.present.word, WordSource::plain("a 3"));
    }

    #[test]
    fn opening_can_be_undone_and_a_change_of_nothing_is_no_step() {
        let mut history = History::default();
        for action in [typed("a 1"), Action::Open(Document::default()), typed("")] {
            history.apply(action);
        }
        assert_eq!(history.work, 1);
        history.apply(Action::Undo);
        assert_eq!(
            (history.work, &history.present.word),
            (0, &WordSource::plain("a 1"))
        );
    }
}
