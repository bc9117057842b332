//! Files, pasted text and links on their way in. What cannot be read changes nothing.

use super::notices::Notice;
use crate::browser::files::{self, keep_bytes, keep_file, keep_text};
use crate::browser::window;
use crate::document::{Action, Content, Document, TEXT_BYTES, WordSource, link, project};
use crate::drawing::layout;
use crate::views::bench::{Bench, Offer};
use std::rc::Rc;
use tickmatch::internals::limits::PATTERN_BYTES;
use tickmatch::internals::log::{Options, decode};
use tickmatch::internals::pattern::dot;
use wasm_bindgen_futures::spawn_local;
use web_sys::{DataTransfer, File};
use yew::Callback;

/// The largest project file.
pub const PROJECT_BYTES: usize = 128 << 20;
/// How much of a file says what kind it is.
const HEAD_BYTES: i32 = 2048;

fn with_text(
    bench: &Rc<Bench>,
    file: File,
    limit: usize,
    take: fn(&Rc<Bench>, &str) -> Result<(), String>,
) {
    spawn_local(clone!(bench => async move {
        bench.notify.emit(Notice::Clear);
        let text = files::read(&file, limit).await.and_then(|bytes| decode(&bytes).map_err(|error| error.to_string()));
        if let Err(cause) = text.and_then(|text| take(&bench, &text)) {
            bench.notify.emit(Notice::error(format!("{} was not loaded: {cause}", file.name())));
        }
    }));
}

pub fn automaton_file(bench: &Rc<Bench>, file: File) {
    with_text(bench, file, 2 * PATTERN_BYTES, automaton_text);
}

fn automaton_text(bench: &Rc<Bench>, text: &str) -> Result<(), String> {
    let dot::Parsed {
        automaton,
        warnings,
        ..
    } = dot::parse(text).map_err(|error| error.to_string())?;
    bench.dispatch(Action::SetAutomaton(layout::complete(automaton)));
    if !warnings.is_empty() {
        let lines: Vec<String> = warnings
            .iter()
            .take(3)
            .map(|own| format!("line {}, column {}: {}", own.line, own.column, own.message))
            .collect();
        let more = if warnings.len() > lines.len() {
            "\nand more like these"
        } else {
            ""
        };
        bench.notify.emit(Notice::error(format!(
            "The automaton is loaded, but check it:\n{}{more}",
            lines.join("\n")
        )));
    }
    Ok(())
}

pub fn project_file(bench: &Rc<Bench>, file: File) {
    with_text(bench, file, PROJECT_BYTES, |bench, text| {
        project::read(text, keep_bytes).map(|document| bench.dispatch(Action::Open(document)))
    });
}

/// A short file becomes text that can be edited. One that is not text is left to the reader to refuse.
pub fn word_file(bench: &Rc<Bench>, file: File) {
    spawn_local(clone!(bench => async move {
        let text = files::read(&file, TEXT_BYTES).await.ok().and_then(|bytes| decode(&bytes).ok());
        let content = text.map_or_else(|| keep_file(file.clone().into()), |text| keep_text(&text));
        offer(&bench, file.name(), content);
    }));
}

/// A new version of the same file is read in the same way.
fn offer(bench: &Bench, name: String, content: Content) {
    let old = &bench.document.word;
    let reading = if !name.is_empty() && name == old.name {
        old.reading.clone()
    } else {
        Options::default()
    };
    bench.offer.emit(Offer::Word(WordSource {
        name,
        content,
        reading,
    }));
}

fn is_dot(head: &str) -> bool {
    head.lines().any(|line| {
        line.trim_start_matches(|c: char| !c.is_ascii_graphic())
            .trim_start_matches("strict ")
            .starts_with("digraph")
    })
}

/// A dropped file, of whichever kind it is.
pub fn any_file(bench: &Rc<Bench>, file: File) {
    spawn_local(clone!(bench => async move {
        let head = match file.slice_with_i32_and_i32(0, HEAD_BYTES) {
            Ok(head) => files::read(&head, usize::MAX).await.unwrap_or_default(),
            Err(_) => Vec::new(),
        };
        // Without its zero bytes, UTF-16 is near enough to ASCII to be recognised.
        let (head, name) = (String::from_utf8_lossy(&head).replace('\0', ""), file.name().to_lowercase());
        if head.contains("\"tickmatch-project\"") {
            project_file(&bench, file);
        } else if name.ends_with(".dot") || name.ends_with(".gv") || is_dot(&head) {
            automaton_file(&bench, file);
        } else {
            word_file(&bench, file);
        }
    }));
}

pub fn pasted(bench: &Rc<Bench>, data: &DataTransfer) {
    let text = data.get_data("text/plain").unwrap_or_default();
    if let Some(file) = data
        .files()
        .and_then(|files| files.get(0))
        .filter(|_| text.is_empty())
    {
        any_file(bench, file);
    } else if is_dot(&text.chars().take(HEAD_BYTES as usize).collect::<String>()) {
        automaton_text(bench, &text).unwrap_or_else(|cause| {
            bench
                .notify
                .emit(Notice::error(format!("The text was not loaded: {cause}")))
        });
    } else if !text.trim().is_empty() {
        offer(bench, String::new(), keep_text(&text));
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
