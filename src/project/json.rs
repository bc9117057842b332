//! A project's JSON text.
//!
//! Version 2 only adds fields to version 1, and the default of each is what version 1 meant, so one
//! reader serves both.

use super::{Content, MAX_BYTES, Project, UnknownFields, VERSION, Word};
use crate::error::{Error, Result, quote};
use crate::log;
use crate::model::Point;
use crate::validation::{MOST_TESTS, Test};
use base64::{Engine, prelude::BASE64_STANDARD};
use serde::{Deserialize, Serialize, de::DeserializeOwned};
use serde_json::{Value, value::RawValue};
use std::borrow::Cow;
use std::collections::BTreeMap;

const FORMAT: &str = "tickmatch-project";

/// Whether the beginning of a file is that of a project.
pub fn is_project(head: &str) -> bool {
    head.contains(&format!("\"{FORMAT}\""))
}

#[derive(Serialize)]
struct StoredProject<'a> {
    format: &'static str,
    version: u64,
    automaton: &'a str,
    #[serde(skip_serializing_if = "BTreeMap::is_empty")]
    positions: &'a BTreeMap<String, Point>,
    expression: &'a str,
    requirements: &'a str,
    #[serde(skip_serializing_if = "<[_]>::is_empty")]
    tests: &'a [Test],
    options: &'a super::Options,
    word: StoredWord<'a>,
    #[serde(flatten)]
    unknown: BTreeMap<&'a str, &'a RawValue>,
}

#[derive(Serialize)]
struct StoredWord<'a> {
    name: &'a str,
    reading: &'a log::Options,
    format: &'a Option<log::Format>,
    content: StoredContent<'a>,
}

#[derive(Serialize, Deserialize)]
#[serde(rename_all = "lowercase", deny_unknown_fields)]
enum StoredContent<'a> {
    Text(Cow<'a, str>),
    Base64(String),
    File { key: Cow<'a, str>, bytes: u64 },
}

pub(super) fn write(project: &Project) -> String {
    let word = &project.word;
    let content = match &word.content {
        Content::Text(text) => StoredContent::Text(text.into()),
        Content::Bytes(bytes) => StoredContent::Base64(BASE64_STANDARD.encode(bytes)),
        Content::InBrowser { key, bytes } => StoredContent::File {
            key: key.into(),
            bytes: *bytes,
        },
    };
    let unknown = project.unknown.0.iter().map(|(name, text)| {
        let value = serde_json::from_str(text).expect("the text was read as JSON");
        (name.as_str(), value)
    });
    let stored = StoredProject {
        format: FORMAT,
        version: VERSION,
        automaton: &project.automaton,
        positions: &project.positions,
        expression: &project.expression,
        requirements: &project.requirements,
        tests: &project.tests,
        options: &project.options,
        word: StoredWord {
            name: &word.name,
            reading: &word.reading,
            format: &word.format,
            content,
        },
        unknown: unknown.collect(),
    };
    serde_json::to_string_pretty(&stored).expect("every key is a string") + "\n"
}

pub(super) fn read(text: &str) -> Result<Project> {
    if text.len() > MAX_BYTES {
        let message = format!("a project is at most {} MiB", MAX_BYTES >> 20);
        return Err(Error::limit(message));
    }
    let fields = serde_json::from_str(text.trim_start_matches('\u{feff}'));
    let mut project = Object {
        prefix: "",
        fields: fields.map_err(|error| malformed(text, &error))?,
    };
    check_version(&mut project)?;
    Ok(Project {
        automaton: project.take("automaton")?.unwrap_or_default(),
        positions: project.take_settings("positions")?.unwrap_or_default(),
        expression: project.take("expression")?.unwrap_or_default(),
        requirements: project.take("requirements")?.unwrap_or_default(),
        tests: read_tests(&mut project)?,
        options: project.take_settings("options")?.unwrap_or_default(),
        word: (project.take("word")?.map(read_word).transpose()?).unwrap_or_default(),
        unknown: UnknownFields(
            (project.fields.into_iter())
                .map(|(name, value)| (name, value.get().to_owned()))
                .collect(),
        ),
    })
}

fn check_version(project: &mut Object<'_>) -> Result<()> {
    if project.take::<String>("format").ok().flatten().as_deref() != Some(FORMAT) {
        return Err(Error::invalid("this is not a Tickmatch project"));
    }
    match project.take("version")? {
        None | Some(0) => Err(Error::invalid("the project is damaged: it has no version")),
        Some(1..=VERSION) => Ok(()),
        Some(version) => Err(Error::invalid(format!(
            "this project has format version {version}, and this Tickmatch reads up to version \
             {VERSION}: it needs a newer release"
        ))),
    }
}

fn read_tests(project: &mut Object<'_>) -> Result<Vec<Test>> {
    let tests: Vec<Test> = project.take_settings("tests")?.unwrap_or_default();
    if tests.len() > MOST_TESTS {
        return Err(Error::limit(format!(
            "a project has at most {MOST_TESTS} tests"
        )));
    }
    Ok(tests)
}

fn read_word(fields: Fields<'_>) -> Result<Word> {
    let mut object = Object {
        prefix: "word.",
        fields,
    };
    let content = match object.take("content")? {
        None => Content::default(),
        Some(StoredContent::Text(text)) => Content::Text(text.into_owned()),
        Some(StoredContent::Base64(text)) => Content::Bytes(
            (BASE64_STANDARD.decode(text)).map_err(|error| object.damaged("content", &error))?,
        ),
        Some(StoredContent::File { key, bytes }) => Content::InBrowser {
            key: key.into_owned(),
            bytes,
        },
    };
    let word = Word {
        name: object.take("name")?.unwrap_or_default(),
        reading: object.take_settings("reading")?.unwrap_or_default(),
        format: object.take_settings("format")?,
        content,
    };
    match object.fields.keys().next() {
        Some(name) => Err(object.unknown(name)),
        None => Ok(word),
    }
}

type Fields<'a> = BTreeMap<String, &'a RawValue>;

/// A JSON object whose fields are taken one by one, so that what is left is what nobody knows.
struct Object<'a> {
    /// The path to it, for messages.
    prefix: &'static str,
    fields: Fields<'a>,
}

impl<'a> Object<'a> {
    /// The field's value, unless it is absent or `null`.
    fn take<T: Deserialize<'a>>(&mut self, name: &str) -> Result<Option<T>> {
        let Some(value) = self.fields.remove(name) else {
            return Ok(None);
        };
        serde_json::from_str(value.get()).map_err(|error| self.damaged(name, &cause(&error)))
    }

    /// Like [`Object::take`], but refuses the value if `T` passes over any part of it.
    fn take_settings<T: Serialize + DeserializeOwned>(&mut self, name: &str) -> Result<Option<T>> {
        let Some(given) = self.take::<Value>(name)? else {
            return Ok(None);
        };
        let settings = T::deserialize(&given).map_err(|error| self.damaged(name, &error))?;
        let kept = serde_json::to_value(&settings).map_err(|error| self.damaged(name, &error))?;
        match lost_field(&given, &kept) {
            Some(path) => Err(self.unknown(&format!("{name}{path}"))),
            None => Ok(Some(settings)),
        }
    }

    fn damaged(&self, name: &str, cause: &dyn ToString) -> Error {
        // The cause may quote the file, at any length and with any characters.
        let cause = cause.to_string();
        let shown = cause.chars().filter(|c| !c.is_control()).take(200);
        Error::invalid(format!(
            "the project is damaged in `{}{name}`: {}",
            self.prefix,
            String::from_iter(shown)
        ))
    }

    fn unknown(&self, name: &str) -> Error {
        Error::invalid(format!(
            "the project has the setting {}, which this Tickmatch does not know: it is misspelled, \
             or needs a newer release",
            quote(&format!("{}{name}", self.prefix))
        ))
    }
}

/// The path, such as `.signal.gain`, of the first field that `given` has and `kept` lacks.
fn lost_field(given: &Value, kept: &Value) -> Option<String> {
    match (given, kept) {
        (Value::Object(given), Value::Object(kept)) => given.iter().find_map(|(name, value)| {
            let rest = match kept.get(name) {
                Some(kept) => lost_field(value, kept)?,
                None => String::new(),
            };
            Some(format!(".{name}{rest}"))
        }),
        (Value::Array(given), Value::Array(kept)) => {
            (given.iter().zip(kept)).find_map(|(given, kept)| lost_field(given, kept))
        }
        _ => None,
    }
}

/// The error for a text that is no JSON object.
fn malformed(text: &str, error: &serde_json::Error) -> Error {
    if !is_project(text) || error.is_data() {
        return Error::invalid("this is not a Tickmatch project");
    }
    // serde_json counts bytes within the line, and Tickmatch counts characters.
    let lines_before = text
        .split_inclusive('\n')
        .take(error.line().saturating_sub(1));
    let offset = lines_before.map(str::len).sum::<usize>() + error.column().saturating_sub(1);
    Error::invalid(format!("the project is damaged: {}", cause(error))).at_offset(text, offset)
}

/// What the error says, without its place.
fn cause(error: &serde_json::Error) -> String {
    let (message, place) = (
        error.to_string(),
        format!(" at line {} column {}", error.line(), error.column()),
    );
    message.strip_suffix(&place).unwrap_or(&message).to_owned()
}
