//! The reducer. Every change to the document is an [`Action`], which is checked before it is kept
//! and can then be undone.

use super::revision::{Part, Revision, Revisions};
use super::{Document, Edit, Options, WordSource};
use crate::drawing::layout;
use std::rc::Rc;
use tickmatch::internals::error::Error;
use tickmatch::internals::log::Format;
use tickmatch::internals::model::Automaton;
use tickmatch::internals::pattern::dot;
use tickmatch::internals::validation::{MOST_TESTS, Test};

const UNDO_DEPTH: usize = 200;

#[derive(Clone, Debug, PartialEq)]
pub enum Action {
    /// A change to the drawing. The automaton's text follows it, and keeps its comments.
    Edit(Edit),
    /// Text that was typed. It is kept to the letter, and its states stay where they were.
    TypeDot(Rc<str>),
    /// The text of a file, which gains a position for each state that has none.
    LoadDot(Rc<str>),
    /// An expression, with its automaton if it has compiled.
    SetExpression(Rc<str>, Option<Automaton>),
    /// The word must have been read without an error.
    SetWord(WordSource),
    /// The format that was detected of a word that had none. It is no step to undo, since it only
    /// records how the word has been read.
    KeepFormat(WordSource, Box<Format>),
    /// Any text: each line that does not parse shows its error.
    SetRequirements(Rc<str>),
    SetOptions(Options),
    /// It takes the place of a test of the same kind on the same word, if there is one.
    AddTest(Test),
    RemoveTest(Test),
    /// Another piece of work altogether: an example, a link or a project.
    Open(Box<Document>),
    /// A change that is undone together with the ones just before it that have the same number, as
    /// the steps of a drag or of typing are.
    PartOf(u32, Box<Action>),
    /// The late result of something that began at this revision.
    BegunAt(Revision, Box<Action>),
    Undo,
    Redo,
}

impl Action {
    pub fn open(document: Document) -> Action {
        Action::Open(Box::new(document))
    }

    pub fn part_of(self, gesture: u32) -> Action {
        Action::PartOf(gesture, Box::new(self))
    }

    pub fn begun_at(self, revision: Revision) -> Action {
        Action::BegunAt(revision, Box::new(self))
    }
}

/// Why an action changed nothing.
#[derive(Clone, Debug, PartialEq)]
pub enum Refusal {
    /// The user has since changed what it would replace.
    Superseded,
    /// The automaton would be malformed or past a limit, and could not be opened again.
    Invalid(Error),
    /// The drawing is empty only because the stored text is refused, and an edit would overwrite that.
    TextNeedsMending,
    TooManyTests,
}

impl std::fmt::Display for Refusal {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Refusal::Superseded => f.write_str("you changed the work while it was being read"),
            Refusal::Invalid(error) => error.fmt(f),
            Refusal::TooManyTests => write!(f, "a project has at most {MOST_TESTS} tests"),
            Refusal::TextNeedsMending => {
                f.write_str("the automaton’s text must first be mended, in the Text tab")
            }
        }
    }
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct History {
    pub present: Rc<Document>,
    /// Which piece of work the present belongs to. Each `Open` begins a new one.
    pub work: u32,
    /// Set if the last action was refused.
    pub refusal: Option<Refusal>,
    works: u32,
    past: Vec<(Rc<Document>, u32)>,
    future: Vec<(Rc<Document>, u32)>,
    gesture: Option<u32>,
    revisions: Revisions,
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

    /// The revision of a change that is asked for now, and whose result comes later.
    pub fn reserve_revision(&self) -> Revision {
        self.revisions.reserve()
    }

    /// Whether a result for `part` that began at `revision` would be dropped.
    pub fn is_superseded(&self, revision: Revision, part: Part) -> bool {
        self.revisions.is_superseded(revision, part)
    }

    pub fn apply(&mut self, action: Action) {
        self.refusal = self.try_apply(action, None, self.reserve_revision()).err();
    }

    fn try_apply(
        &mut self,
        action: Action,
        gesture: Option<u32>,
        revision: Revision,
    ) -> Result<(), Refusal> {
        let (mut document, mut work) = (Document::clone(&self.present), self.work);
        let part = match action {
            Action::PartOf(gesture, action) => {
                return self.try_apply(*action, Some(gesture), revision);
            }
            Action::BegunAt(revision, action) => return self.try_apply(*action, gesture, revision),
            Action::Undo | Action::Redo => {
                self.travel(action == Action::Undo, revision);
                return Ok(());
            }
            Action::KeepFormat(word, format) => {
                self.keep_format(&word, &format);
                return Ok(());
            }
            Action::Edit(_) if document.dot_error.is_some() => {
                return Err(Refusal::TextNeedsMending);
            }
            Action::Edit(edit) => {
                let mut automaton = Automaton::clone(&document.automaton);
                edit.apply(&mut automaton);
                if automaton != *document.automaton {
                    let text = dot::rewrite(&document.dot, &automaton);
                    set_checked(&mut document, automaton, text)?;
                }
                Some(Part::Pattern)
            }
            Action::TypeDot(text) => {
                let automaton = layout::following(parse(&text)?, &document.automaton);
                set_pattern(&mut document, automaton, text);
                Some(Part::Pattern)
            }
            Action::LoadDot(text) => {
                let automaton = layout::complete(parse(&text)?);
                let text = dot::rewrite(&text, &automaton);
                set_checked(&mut document, automaton, text)?;
                Some(Part::Pattern)
            }
            Action::SetExpression(text, automaton) => {
                document.expression = text;
                if let Some(automaton) = automaton {
                    let text = dot::write(&automaton);
                    set_checked(&mut document, automaton, text)?;
                }
                Some(Part::Pattern)
            }
            Action::SetWord(word) => {
                document.word = word;
                Some(Part::Word)
            }
            Action::SetRequirements(text) => {
                document.requirements = text;
                None
            }
            Action::SetOptions(options) => {
                document.options = options;
                None
            }
            Action::AddTest(test) => {
                let mut tests = document.tests.to_vec();
                match tests
                    .iter()
                    .position(|known| known.is_about_the_same(&test))
                {
                    Some(known) => tests[known] = test,
                    None if tests.len() == MOST_TESTS => return Err(Refusal::TooManyTests),
                    None => tests.push(test),
                }
                document.tests = tests.into();
                None
            }
            Action::RemoveTest(test) => {
                document.tests = document
                    .tests
                    .iter()
                    .filter(|known| **known != test)
                    .cloned()
                    .collect();
                None
            }
            Action::Open(other) => {
                (document, work) = (*other, self.works + 1);
                Some(Part::Work)
            }
        };
        if let Some(part) = part {
            if self.is_superseded(revision, part) {
                return Err(Refusal::Superseded);
            }
            // Even if nothing differs: to open the example that is already shown is to ask for it.
            self.revisions.record(revision, part);
        }
        if document != *self.present {
            self.push(document, work, gesture);
        }
        Ok(())
    }

    /// Every step that has this word gets the format, so that undo does not detect it again.
    fn keep_format(&mut self, word: &WordSource, format: &Format) {
        let steps = (self.past.iter_mut().chain(&mut self.future))
            .filter(|(_, work)| *work == self.work)
            .map(|(document, _)| document);
        for document in steps.chain([&mut self.present]) {
            if document.word == *word {
                Rc::make_mut(document).word.format = Some(format.clone());
            }
        }
    }

    fn push(&mut self, document: Document, work: u32, gesture: Option<u32>) {
        let before = self.replace(Rc::new(document), work);
        if gesture.is_none() || gesture != self.gesture {
            self.past
                .drain(..self.past.len().saturating_sub(UNDO_DEPTH - 1));
            self.past.push(before);
        }
        self.future.clear();
        (self.gesture, self.works) = (gesture, self.works.max(work));
    }

    /// Undoes a step, or redoes one.
    fn travel(&mut self, back: bool, revision: Revision) {
        self.gesture = None;
        let step = if back {
            self.past.pop()
        } else {
            self.future.pop()
        };
        let Some((document, work)) = step else {
            return;
        };
        let present = &self.present;
        let is_other_pattern =
            (&document.dot, &document.expression) != (&present.dot, &present.expression);
        for (part, differs) in [
            (Part::Work, work != self.work),
            (Part::Pattern, is_other_pattern),
            (Part::Word, document.word != present.word),
        ] {
            if differs {
                self.revisions.record(revision, part);
            }
        }
        let left = self.replace(document, work);
        if back {
            &mut self.future
        } else {
            &mut self.past
        }
        .push(left);
    }

    fn replace(&mut self, document: Rc<Document>, work: u32) -> (Rc<Document>, u32) {
        (
            std::mem::replace(&mut self.present, document),
            std::mem::replace(&mut self.work, work),
        )
    }
}

fn parse(text: &str) -> Result<Automaton, Refusal> {
    dot::parse(text)
        .map(|parsed| parsed.automaton)
        .map_err(Refusal::Invalid)
}

/// The text is what gets stored, so parsing it is the very test that opening the work will make.
fn set_checked(document: &mut Document, automaton: Automaton, text: String) -> Result<(), Refusal> {
    parse(&text)?;
    set_pattern(document, automaton, text.into());
    Ok(())
}

fn set_pattern(document: &mut Document, automaton: Automaton, text: Rc<str>) {
    (document.automaton, document.dot, document.dot_error) = (Rc::new(automaton), text, None);
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::document::Selection;
    use tickmatch::internals::model::Point;

    fn word(text: &str) -> Action {
        Action::SetWord(WordSource::of_text(text))
    }

    fn after(actions: impl IntoIterator<Item = Action>) -> History {
        let mut history = History::default();
        actions.into_iter().for_each(|action| history.apply(action));
        history
    }

    /// An automaton whose one edge resets these clocks.
    fn resetting(clocks: std::ops::Range<usize>) -> String {
        let clocks: Vec<String> = clocks.map(|clock| format!("c{clock}")).collect();
        format!(
            "digraph {{ p -> q [label=a, reset=\"{}\"] }}",
            clocks.join(",")
        )
    }

    fn move_to(x: i32) -> Action {
        Action::Edit(Edit::Place(vec![(0, Point { x, y: 0 })]))
    }

    #[test]
    fn a_gesture_is_undone_and_redone_whole() {
        let mut history = after([
            word("a 1"),
            word("a 2").part_of(7),
            word("a 3").part_of(7),
            Action::Undo,
        ]);
        assert_eq!(history.present.word, WordSource::of_text("a 1"));
        history.apply(Action::Redo);
        assert_eq!(history.present.word, WordSource::of_text("a 3"));
    }

    #[test]
    fn opening_can_be_undone_and_a_change_of_nothing_is_no_step() {
        let mut history = after([word("a 1"), Action::open(Document::default()), word("")]);
        assert_eq!(history.work, 1);
        history.apply(Action::Undo);
        assert_eq!(
            (history.work, &history.present.word),
            (0, &WordSource::of_text("a 1"))
        );
    }

    #[test]
    fn an_edit_that_could_not_be_opened_again_is_refused() {
        let too_many_clocks = Action::Edit(Edit::Paste(parse(&resetting(40..80)).unwrap()));
        for (action, cause) in [
            (too_many_clocks, "80 clocks"),
            (move_to(2_000_000), "million"),
        ] {
            let mut history = after([Action::TypeDot(resetting(0..40).into())]);
            let before = history.present.clone();
            history.apply(action);
            assert_eq!(history.present, before);
            let refusal = history.refusal.unwrap().to_string();
            assert!(refusal.contains(cause), "{refusal}");
        }
    }

    #[test]
    fn comments_outlast_changes_to_the_drawing() {
        let text =
            "// first\ndigraph {\n  p -> q [label=a] // second\n  /* third */ q -> r [label=b]\n}";
        let mut history = after([Action::TypeDot(text.into())]);
        assert_eq!(&*history.present.dot, text);
        for action in [
            move_to(-70),
            Action::Edit(Edit::Rename(1, "middle".into())),
            Action::Edit(Edit::Delete(Selection::state(2))),
            Action::Edit(Edit::Tidy),
        ] {
            history.apply(action);
            let Document { dot, automaton, .. } = &*history.present;
            assert_eq!(parse(dot).unwrap(), **automaton);
            for comment in ["// first", "// second", "/* third */"] {
                assert!(dot.contains(comment), "{dot}");
            }
        }
    }

    #[test]
    fn a_late_word_is_dropped_if_the_word_or_the_work_has_changed() {
        let same_work_again = Action::open(Document::clone(&after([word("a 1")]).present));
        for meanwhile in [
            Action::open(Document::default()),
            same_work_again,
            word("b 1"),
            Action::Undo,
        ] {
            let mut history = after([word("a 1")]);
            let revision = history.reserve_revision();
            history.apply(meanwhile);
            let before = history.present.clone();
            history.apply(word("late 1").begun_at(revision));
            assert_eq!(history.refusal, Some(Refusal::Superseded));
            assert_eq!(history.present, before);
        }
    }

    #[test]
    fn a_late_word_is_kept_if_only_the_pattern_has_changed() {
        let mut history = History::default();
        let revision = history.reserve_revision();
        history.apply(Action::TypeDot(resetting(0..1).into()));
        history.apply(word("late 1").begun_at(revision));
        assert_eq!(history.present.word, WordSource::of_text("late 1"));
        assert_eq!(history.present.automaton.edges.len(), 1);
    }

    #[test]
    fn a_detected_format_is_no_step_and_outlasts_undo() {
        let mut history = after([word("a 1"), Action::TypeDot(resetting(0..1).into())]);
        let (_, report) =
            tickmatch::internals::log::read(b"a 1", &Default::default(), &[]).unwrap();
        let format = Box::new(report.format.clone().unwrap());
        history.apply(Action::KeepFormat(
            WordSource::of_text("b 2"),
            format.clone(),
        ));
        assert_eq!(history.present.word.format, None);
        history.apply(Action::KeepFormat(WordSource::of_text("a 1"), format));
        history.apply(Action::Undo);
        assert!(history.present.automaton.states.is_empty());
        assert_eq!(history.present.word.format, report.format);
    }

    #[test]
    fn of_two_late_results_the_one_that_was_asked_for_last_wins() {
        for order in [[0, 1], [1, 0]] {
            let mut history = History::default();
            let results = [resetting(0..1), resetting(0..2)]
                .map(|text| Action::LoadDot(text.into()).begun_at(history.reserve_revision()));
            for index in order {
                history.apply(results[index].clone());
            }
            assert_eq!(history.present.automaton.clocks().len(), 2);
        }
    }
}
