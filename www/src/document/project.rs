//! A document as a project of the engine, and back. Files, links and the browser's storage all hold
//! that one format.

use super::{Content, Document, TEXT_BYTES, WordSource};
use crate::drawing::layout;
use std::rc::Rc;
use tickmatch::internals::error::Error;
use tickmatch::internals::model::Automaton;
use tickmatch::internals::project::{self, Project};

/// The project's text. If the word is a file, its bytes go in when they are given, and its key when not.
pub fn write(document: &Document, file: Option<Vec<u8>>) -> String {
    let word = document.word.clone();
    let content = match (word.content, file) {
        (Content::Text(text), _) => project::Content::Text(text.to_string()),
        (Content::File { .. }, Some(bytes)) => project::Content::Bytes(bytes),
        (Content::File { key, bytes }, None) => project::Content::InBrowser { key, bytes },
    };
    let mut project = Project {
        automaton: document.dot.to_string(),
        positions: Default::default(),
        expression: document.expression.to_string(),
        requirements: document.requirements.to_string(),
        tests: document.tests.to_vec(),
        options: document.options.clone(),
        word: project::Word {
            name: word.name,
            reading: word.reading,
            format: word.format,
            content,
        },
        unknown: (*document.unknown).clone(),
    };
    let typed = project.parse_automaton().unwrap_or_default();
    project.positions = (typed.states.iter().zip(&document.automaton.states))
        .filter(|(typed, _)| typed.position.is_none())
        .filter_map(|(_, drawn)| Some((drawn.name.clone(), drawn.position?)))
        .collect();
    project.write()
}

/// Reads a project. `keep` is given the bytes of a word that came as a file or is too long to edit.
pub fn read(text: &str, keep: impl FnOnce(&[u8]) -> Content) -> Result<Document, Error> {
    let project = Project::read(text)?;
    let (mut automaton, dot_error) = match project.parse_automaton() {
        Ok(automaton) => (automaton, None),
        Err(error) => (Automaton::default(), Some(error)),
    };
    // As far as DOT lets a position be, so that drawing it cannot overflow.
    let in_reach = |pixels: i32| pixels.unsigned_abs() <= 1_000_000;
    for state in &mut automaton.states {
        let stored = project.positions.get(&state.name).copied();
        state.position = (state.position).or(stored.filter(|at| in_reach(at.x) && in_reach(at.y)));
    }
    let content = match project.word.content {
        project::Content::Text(text) if text.len() > TEXT_BYTES => keep(text.as_bytes()),
        project::Content::Text(text) => Content::Text(text.into()),
        project::Content::Bytes(bytes) => keep(&bytes),
        project::Content::InBrowser { key, bytes } => Content::File { key, bytes },
    };
    Ok(Document {
        automaton: Rc::new(layout::complete(automaton)),
        dot: project.automaton.into(),
        dot_error,
        expression: project.expression.into(),
        requirements: project.requirements.into(),
        tests: project.tests.into(),
        word: WordSource {
            name: project.word.name,
            content,
            reading: project.word.reading,
            format: project.word.format,
        },
        options: project.options,
        unknown: Rc::new(project.unknown),
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::document::{Action, Edit, History, Refusal};
    use crate::examples::EXAMPLES;
    use tickmatch::internals::model::Point;

    fn open(text: &str) -> Document {
        read(text, |bytes| {
            Content::Text(String::from_utf8_lossy(bytes).into())
        })
        .unwrap()
    }

    #[test]
    fn every_example_reads_back() {
        for document in EXAMPLES.map(|example| example.document()) {
            assert_eq!(open(&write(&document, None)), document);
        }
    }

    #[test]
    fn what_the_page_does_not_show_survives_an_edit() {
        let text = include_str!("../../../tests/project/format-2/orders.tickmatch.json").replacen(
            '{',
            r#"{"later": [1.10],"#,
            1,
        );
        let mut history = History::new(open(&text));
        history.apply(Action::Edit(Edit::AddState(Point::default())));
        let saved = Project::read(&write(&history.present, None)).unwrap();
        let expected = Project {
            automaton: saved.automaton.clone(),
            ..Project::read(&text).unwrap()
        };
        assert_eq!(saved, expected);
    }

    #[test]
    fn typed_text_comes_back_to_the_letter_with_its_states_in_place() {
        let mut history = History::new(EXAMPLES[0].document());
        let text = "digraph { // mine\n s4 -> s3 -> s2 -> s1 -> s0 [label=a] }";
        history.apply(Action::TypeDot(text.into()));
        let opened = open(&write(&history.present, None));
        assert_eq!(&*opened.dot, text);
        assert_eq!(opened, *history.present);
    }

    #[test]
    fn work_that_was_saved_past_a_limit_opens_and_can_be_mended() {
        let clocks: Vec<String> = (0..65).map(|clock| clock.to_string()).collect();
        let dot = format!(
            "digraph {{ p -> q [label=a, reset=\"{}\"] }}",
            clocks.join(",")
        );
        let stored = serde_json::json!({
            "format": "tickmatch-project", "version": 1, "automaton": dot, "word": {"content": {"text": "a 1"}},
        });
        let mut history = History::new(open(&stored.to_string()));
        assert_eq!(history.present.word, WordSource::of_text("a 1"));

        history.apply(Action::Edit(Edit::AddState(Point::default())));
        assert_eq!(history.refusal, Some(Refusal::TextNeedsMending));
        assert_eq!(&*open(&write(&history.present, None)).dot, dot);

        history.apply(Action::TypeDot(dot.replace(",64", "").into()));
        assert_eq!(history.present.dot_error, None);
        assert_eq!(history.present.automaton.clocks().len(), 64);
    }
}
