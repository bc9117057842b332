//! The project format: one JSON text, the same for files, links and the browser's storage.
//!
//! Whatever a release has written must open in every later one. `tests/fixtures` holds a file and a
//! link of each version.

use super::{Content, Document, Options, WordSource};
use crate::drawing::layout;
use base64::{Engine, prelude::BASE64_STANDARD};
use serde::{Deserialize, Serialize};
use std::rc::Rc;
use tickmatch::internals::log;
use tickmatch::internals::pattern::dot;

const FORMAT: &str = "tickmatch-project";
const VERSION: u64 = 1;

#[derive(Deserialize)]
struct Header {
    format: String,
    version: u64,
}

#[derive(Serialize, Deserialize)]
struct Project {
    format: String,
    version: u64,
    /// In DOT.
    automaton: String,
    #[serde(default)]
    expression: Rc<str>,
    #[serde(default)]
    options: Options,
    word: Word,
}

#[derive(Serialize, Deserialize)]
struct Word {
    #[serde(default)]
    name: String,
    #[serde(default)]
    reading: log::Options,
    content: Stored,
}

#[derive(Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
enum Stored {
    Text(Rc<str>),
    Base64(String),
    /// Only in the browser's storage, which keeps the bytes apart.
    File {
        key: String,
        bytes: u64,
    },
}

/// The project's text. If the word is a file, its bytes go in when they are given, and its key when not.
pub fn write(document: &Document, file: Option<&[u8]>) -> String {
    let WordSource {
        name,
        content,
        reading,
    } = document.word.clone();
    let content = match (content, file) {
        (Content::Text(text), _) => Stored::Text(text),
        (Content::File { .. }, Some(bytes)) => Stored::Base64(BASE64_STANDARD.encode(bytes)),
        (Content::File { key, bytes }, None) => Stored::File { key, bytes },
    };
    let project = Project {
        format: FORMAT.to_owned(),
        version: VERSION,
        automaton: dot::write(&document.automaton),
        expression: document.expression.clone(),
        options: document.options,
        word: Word {
            name,
            reading,
            content,
        },
    };
    serde_json::to_string_pretty(&project).unwrap_or_default() + "\n"
}

/// Reads a project. `keep` is given the bytes of a word that came as a file or is too long to edit.
pub fn read(text: &str, keep: impl FnOnce(&[u8]) -> Content) -> Result<Document, String> {
    let not_a_project =
        |error: serde_json::Error| format!("this is not a Tickmatch project: {error}");
    let Header { format, version } = serde_json::from_str(text).map_err(not_a_project)?;
    if format != FORMAT || version == 0 {
        return Err("this is not a Tickmatch project".to_owned());
    } else if version > VERSION {
        return Err(format!(
            "this project has format version {version}, and this Tickmatch reads up to version {VERSION}: reload the page to get the newest release"
        ));
    }
    let project: Project =
        serde_json::from_str(text).map_err(|error| format!("the project is damaged: {error}"))?;
    let automaton = dot::parse(&project.automaton)
        .map_err(|error| format!("the project's automaton is damaged: {error}"))?
        .automaton;
    let content = match project.word.content {
        Stored::Text(text) if text.len() > super::TEXT_BYTES => keep(text.as_bytes()),
        Stored::Text(text) => Content::Text(text),
        Stored::Base64(text) => keep(
            &BASE64_STANDARD
                .decode(text)
                .map_err(|error| format!("the project's word is damaged: {error}"))?,
        ),
        Stored::File { key, bytes } => Content::File { key, bytes },
    };
    Ok(Document {
        automaton: Rc::new(layout::complete(automaton)),
        expression: project.expression,
        word: WordSource {
            name: project.word.name,
            content,
            reading: project.word.reading,
        },
        options: project.options,
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::document::link;
    use crate::examples::EXAMPLES;
    use tickmatch::internals::analysis::Abstraction;

    fn as_text(bytes: &[u8]) -> Content {
        Content::Text(String::from_utf8_lossy(bytes).into())
    }

    #[test]
    fn version_1_opens_whole_from_a_file_and_from_a_link() {
        let document = read(
            include_str!("../../../tests/project/format-1/signal.tickmatch.json"),
            as_text,
        )
        .unwrap();
        assert_eq!(document.automaton.states[1].name, "wait \"1\"");
        assert_eq!(document.automaton.edges[1].bend, Some(30));
        assert_eq!(&*document.expression, "(\"high\" \"low\"%(<1.5))");
        assert_eq!(
            document.options,
            Options {
                delta1: true,
                abstraction: Abstraction::Regions
            }
        );
        assert_eq!(
            document.word.content,
            Content::Text("ms,level\n1000,50\n2000,10\n".into())
        );
        let reading = &document.word.reading;
        assert_eq!(
            (reading.time_columns.as_slice(), reading.time_unit),
            (
                ["ms".to_owned()].as_slice(),
                Some(log::TimeUnit::Milliseconds)
            )
        );
        assert_eq!(
            (
                reading.signal.as_ref().unwrap().threshold.as_str(),
                reading.sort,
                reading.start.as_deref()
            ),
            ("40", true, Some("500"))
        );

        let linked = link::unpack(include_str!("../../../tests/project/format-1/signal.link.txt").trim())
            .unwrap()
            .unwrap();
        assert_eq!(read(&linked, as_text), Ok(document));
    }

    #[test]
    fn a_newer_version_is_named() {
        let error = read(
            r#"{"format": "tickmatch-project", "version": 2, "word": 5}"#,
            as_text,
        )
        .unwrap_err();
        assert!(error.contains("format version 2"), "{error}");
    }

    #[test]
    fn projects_and_links_read_back_and_no_damage_panics() {
        let mut rng = fastrand::Rng::with_seed(1);
        for example in EXAMPLES {
            let document = example.document();
            let text = write(&document, None);
            let fragment = link::pack(&text).unwrap();
            assert_eq!(
                read(&link::unpack(&fragment).unwrap().unwrap(), as_text),
                Ok(document)
            );
            for _ in 0..40 {
                let mut damage = |text: &str| {
                    let mut bytes = text.as_bytes().to_vec();
                    let at = rng.usize(..bytes.len().min(1500));
                    bytes[at] = rng.u8(32..127);
                    String::from_utf8_lossy(&bytes).into_owned()
                };
                if let Ok(damaged) = read(&damage(&text), as_text) {
                    assert_eq!(read(&write(&damaged, None), as_text), Ok(damaged));
                }
                if let Some(Ok(unpacked)) = link::unpack(&damage(&fragment)) {
                    assert_eq!(unpacked, text, "the checksum must catch a changed link");
                }
            }
        }
    }
}
