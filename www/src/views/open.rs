//! Files, pasted text and links on their way into the document.
//!
//! What cannot be read changes nothing. A file takes time to read, so each reserves its revision at
//! the moment when the user chose it, and is dropped if the user has moved on by the time it is read.

use super::notices::Notice;
use crate::browser::files::{self, keep_bytes, keep_file, keep_text};
use crate::browser::window;
use crate::document::{Action, Content, Document, Revision, TEXT_BYTES, WordSource, project};
use crate::views::workspace::{Ask, IncomingModel, IncomingWord, Workspace};
use std::rc::Rc;
use tickmatch::internals::limits::PATTERN_BYTES;
use tickmatch::internals::log::{Options, decode};
use tickmatch::internals::pattern::uppaal::{self, Choices, Question, Reading};
use tickmatch::internals::pattern::{Warning, dot};
use tickmatch::internals::project::{MAX_BYTES, is_project, link};
use wasm_bindgen_futures::spawn_local;
use web_sys::{DataTransfer, File};
use yew::Callback;

/// How much of a file says what kind it is.
const HEAD_BYTES: i32 = 2048;
const GZIP_MAGIC: [u8; 2] = [0x1f, 0x8b];

#[derive(Clone, Copy)]
enum Kind {
    Automaton,
    Project,
    Word,
}

pub fn automaton_file(workspace: &Rc<Workspace>, file: File) {
    open(workspace, file, Some(Kind::Automaton));
}

pub fn project_file(workspace: &Rc<Workspace>, file: File) {
    open(workspace, file, Some(Kind::Project));
}

pub fn word_file(workspace: &Rc<Workspace>, file: File) {
    open(workspace, file, Some(Kind::Word));
}

/// A dropped file, of whichever kind it is.
pub fn any_file(workspace: &Rc<Workspace>, file: File) {
    open(workspace, file, None);
}

fn open(workspace: &Rc<Workspace>, file: File, kind: Option<Kind>) {
    let (workspace, revision) = (workspace.clone(), workspace.history.reserve_revision());
    workspace.notify.emit(Notice::Clear);
    spawn_local(async move {
        if let Err(cause) = load(&workspace, &file, kind, revision).await {
            let message = format!("{} was not loaded: {cause}", file.name());
            workspace.notify.emit(Notice::error(message));
        }
    });
}

async fn load(
    workspace: &Workspace,
    file: &File,
    kind: Option<Kind>,
    revision: Revision,
) -> Result<(), String> {
    let kind = match kind {
        Some(kind) => kind,
        None => kind_of(file).await,
    };
    match kind {
        // UTF-16 takes two bytes for a character.
        Kind::Automaton => load_automaton(
            workspace,
            &text_of(file, 2 * PATTERN_BYTES).await?,
            revision,
        ),
        Kind::Project => {
            let document = project::read(&text_of(file, MAX_BYTES).await?, keep_bytes);
            let action = Action::open(document.map_err(|error| error.to_string())?);
            (workspace.try_dispatch(action.begun_at(revision)))
                .map_err(|refusal| refusal.to_string())
        }
        // A short file becomes text that can be edited. Any other is left to the worker, as is a
        // compressed one, which may be of any length once it is unpacked.
        Kind::Word => {
            let bytes = files::read(file, TEXT_BYTES).await.ok();
            let text = bytes
                .filter(|bytes| !bytes.starts_with(&GZIP_MAGIC))
                .and_then(|bytes| decode(&bytes).ok());
            let content =
                text.map_or_else(|| keep_file(file.clone().into()), |text| keep_text(&text));
            load_word(workspace, file.name(), content, revision);
            Ok(())
        }
    }
}

async fn text_of(file: &File, limit: usize) -> Result<String, String> {
    decode(&files::read(file, limit).await?).map_err(|error| error.to_string())
}

async fn kind_of(file: &File) -> Kind {
    let head = match file.slice_with_i32_and_i32(0, HEAD_BYTES) {
        Ok(head) => files::read(&head, usize::MAX).await.unwrap_or_default(),
        Err(_) => Vec::new(),
    };
    // Without its zero bytes, UTF-16 is near enough to ASCII to be recognised.
    let head = String::from_utf8_lossy(&head).replace('\0', "");
    let name = file.name().to_lowercase();
    if is_project(&head) {
        Kind::Project
    } else if name.ends_with(".dot") || name.ends_with(".gv") || is_automaton(&head) {
        Kind::Automaton
    } else {
        Kind::Word
    }
}

/// DOT or an UPPAAL model. A model that leaves something open goes to a dialog.
fn load_automaton(workspace: &Workspace, text: &str, revision: Revision) -> Result<(), String> {
    if !uppaal::is_xml(text) {
        let parsed = dot::parse(text).map_err(|error| error.to_string())?;
        return load_dot(workspace, text, &parsed.warnings, revision);
    }
    let templates =
        match uppaal::read(text, &Choices::default()).map_err(|error| error.to_string())? {
            Reading::Automaton(parsed) => {
                return load_dot(
                    workspace,
                    &dot::write(&parsed.automaton),
                    &parsed.warnings,
                    revision,
                );
            }
            Reading::Question(Question::Template(names)) => names,
            Reading::Question(Question::Accepting(_)) => Vec::new(),
        };
    workspace.ask_about_model.emit(IncomingModel {
        text: text.into(),
        templates,
    });
    Ok(())
}

/// The `warnings` are about the file that the text was made from.
pub fn load_dot(
    workspace: &Workspace,
    text: &str,
    warnings: &[Warning],
    revision: Revision,
) -> Result<(), String> {
    const SHOWN: usize = 3;
    let action = Action::LoadDot(text.into()).begun_at(revision);
    workspace
        .try_dispatch(action)
        .map_err(|refusal| refusal.to_string())?;
    if !warnings.is_empty() {
        let mut message = "The automaton is loaded, but check it:".to_owned();
        for warning in warnings.iter().take(SHOWN) {
            message += &format!(
                "\nline {}, column {}: {}",
                warning.line, warning.column, warning.message
            );
        }
        if warnings.len() > SHOWN {
            message += "\nand more like these";
        }
        workspace.notify.emit(Notice::error(message));
    }
    Ok(())
}

/// A new version of the same file is read with the same options.
fn load_word(workspace: &Workspace, name: String, content: Content, revision: Revision) {
    let old = &workspace.history.present.word;
    let reading = if !name.is_empty() && name == old.name {
        old.reading.clone()
    } else {
        Options::default()
    };
    workspace.load_word.emit(IncomingWord {
        source: WordSource {
            name,
            content,
            reading,
            format: None,
        },
        revision,
        ask: Ask::InDoubt,
    });
}

fn is_automaton(head: &str) -> bool {
    // A log may be XML too.
    (uppaal::is_xml(head.trim_start_matches('\u{fffd}')) && head.contains("<nta"))
        || head.lines().any(|line| {
            line.trim_start_matches(|c: char| !c.is_ascii_graphic())
                .trim_start_matches("strict ")
                .starts_with("digraph")
        })
}

pub fn pasted(workspace: &Rc<Workspace>, data: &DataTransfer) {
    let text = data.get_data("text/plain").unwrap_or_default();
    let revision = workspace.history.reserve_revision();
    if let Some(file) = data
        .files()
        .and_then(|files| files.get(0))
        .filter(|_| text.is_empty())
    {
        any_file(workspace, file);
    } else if is_automaton(&text.chars().take(HEAD_BYTES as usize).collect::<String>()) {
        load_automaton(workspace, &text, revision).unwrap_or_else(|cause| {
            workspace
                .notify
                .emit(Notice::error(format!("The text was not loaded: {cause}")))
        });
    } else if !text.trim().is_empty() {
        load_word(workspace, String::new(), keep_text(&text), revision);
    }
}

/// The document in the page's address. With `forget` the address loses it, so that a reload
/// brings back the user's changes and not the link.
pub fn linked_document(notify: &Callback<Notice>, forget: bool) -> Option<Document> {
    let location = window().location();
    let read =
        link::unpack(&location.hash().ok()?)?.and_then(|text| project::read(&text, keep_bytes));
    if forget && read.is_ok() {
        let address =
            location.pathname().unwrap_or_default() + &location.search().unwrap_or_default();
        _ = window().history().and_then(|history| {
            history.replace_state_with_url(&wasm_bindgen::JsValue::NULL, "", Some(&address))
        });
    }
    read.map_err(|cause| notify.emit(Notice::error(format!("The link was not opened: {cause}"))))
        .ok()
}
