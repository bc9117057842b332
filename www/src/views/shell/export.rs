//! The Export menu and the Share dialog, through which work leaves the page as a file or a link.

use super::copy_field::CopyField;
use crate::browser::files::{self, download, download_address, download_text, file_of};
use crate::browser::{describe, document, window};
use crate::chart::paint::{self, EXPORT_SCALE};
use crate::chart::scene::{Scene, Theme};
use crate::document::{Content, project};
use crate::drawing::{svg, tikz};
use crate::views::notices::Notice;
use crate::views::panels::whole_trace;
use crate::views::widgets::{Dialog, Menu, button, hint};
use crate::views::workspace::{Workspace, use_workspace};
use crate::worker::plane::ExportZones;
use std::rc::Rc;
use tickmatch::internals::project::{MAX_BYTES, link};
use tickmatch::internals::report::zones::Format;
use wasm_bindgen::JsCast;
use wasm_bindgen_futures::spawn_local;
use web_sys::{Blob, HtmlCanvasElement};
use yew::prelude::*;

#[derive(Clone, Copy, PartialEq)]
enum Export {
    Project,
    Dot,
    AutomatonSvg,
    Tikz,
    Plane,
    Trace,
    Zones(Format),
}

/// What can be exported: a subject, then its formats with their names and file names.
type Offers = (
    &'static str,
    &'static [(Export, &'static str, &'static str)],
);

const PROJECT_FILE: &str = "project.tickmatch.json";
const OFFERS: [Offers; 4] = [
    (
        "Automaton",
        &[
            (Export::Dot, "DOT", "automaton.dot"),
            (Export::AutomatonSvg, "SVG", "automaton.svg"),
            (Export::Tikz, "TikZ", "automaton.tex"),
        ],
    ),
    (
        "Plane",
        &[
            (Export::Plane, "SVG", "plane.svg"),
            (Export::Plane, "PNG", "plane.png"),
        ],
    ),
    (
        "Trace",
        &[
            (Export::Trace, "SVG", "trace.svg"),
            (Export::Trace, "PNG", "trace.png"),
        ],
    ),
    (
        "Zones",
        &[
            (Export::Zones(Format::Csv), "CSV", "zones.csv"),
            (Export::Zones(Format::Json), "JSON", "zones.json"),
            (Export::Zones(Format::Text), "text", "zones.txt"),
        ],
    ),
];

fn exporter<T: 'static>(
    workspace: &Rc<Workspace>,
    what: Export,
    name: &'static str,
) -> Callback<T> {
    workspace.callback(move |workspace, _| {
        spawn_local(clone!(workspace => async move {
            if let Err(cause) = export(&workspace, what, name).await {
                workspace.notify.emit(Notice::error(format!("{name} was not made: {cause}")));
            }
        }));
    })
}

async fn export(workspace: &Workspace, what: Export, name: &str) -> Result<(), String> {
    let automaton = &workspace.document.automaton;
    match what {
        // Base64 makes four bytes of three, and the file must stay small enough to open.
        Export::Project => download_text(
            name,
            &project_text(workspace, (MAX_BYTES / 4 * 3) - (16 << 20)).await?,
        ),
        Export::Dot => download_text(name, &workspace.document.dot_with_layout()),
        Export::AutomatonSvg => download_text(name, &svg::write(automaton)),
        Export::Tikz => download_text(name, &tikz::write(automaton)),
        _ if !workspace.run.is_current => Err("the result is out of date".to_owned()),
        Export::Plane => picture(&workspace.displayed.0.borrow().plane, name),
        Export::Trace => picture(
            &whole_trace(workspace)
                .await
                .map_err(|fault| fault.to_string())?,
            name,
        ),
        Export::Zones(format) => zones(workspace, format, name).await,
    }
}

async fn project_text(workspace: &Workspace, word_limit: usize) -> Result<String, String> {
    let bytes = match (
        &workspace.document.word.content,
        file_of(&workspace.document.word.content),
    ) {
        (Content::Text(_), _) => None,
        (Content::File { .. }, Some(file)) => Some(
            files::read(&file, word_limit)
                .await
                .map_err(|cause| format!("its word cannot go in: {cause}"))?,
        ),
        (Content::File { .. }, None) => {
            return Err("the browser did not keep the word’s file: open it again".to_owned());
        }
    };
    Ok(project::write(&workspace.document, bytes))
}

fn picture(scene: &Scene, name: &str) -> Result<(), String> {
    if name.ends_with(".svg") {
        return download_text(name, &paint::to_svg(scene)?);
    }
    let canvas: HtmlCanvasElement = document()
        .create_element("canvas")
        .map_err(|error| describe(&error))?
        .unchecked_into();
    paint::on_canvas(scene, &canvas, EXPORT_SCALE, Theme::Light)?;
    download_address(
        name,
        &canvas.to_data_url().map_err(|error| describe(&error))?,
    )
}

/// In pieces, so that millions of zones neither block the page nor sit in one string.
async fn zones(workspace: &Workspace, format: Format, name: &str) -> Result<(), String> {
    const PIECE: usize = 10_000;
    let (Some(outcome), parts) = (workspace.outcome(), js_sys::Array::new()) else {
        return Ok(());
    };
    for first in (0..outcome.summary.zones.max(1)).step_by(PIECE) {
        let query = ExportZones {
            format,
            part: first..first + PIECE,
            run: outcome.summary.number,
        };
        let text = workspace
            .engine
            .ask(&query)
            .await
            .map_err(|fault| fault.to_string())?;
        parts.push(&files::blob(&text.into(), "text/plain")?.into());
    }
    if outcome.summary.partial_from.is_some() {
        workspace.notify.emit(Notice::error(
            "The file holds only the zones that the page kept. The command line gives all.",
        ));
    }
    download(
        name,
        &Blob::new_with_blob_sequence(&parts).map_err(|error| describe(&error))?,
    )
}

#[component]
pub fn ExportMenu() -> Html {
    let workspace = use_workspace();
    let row = |(subject, formats): Offers| {
        html! {
            <div class="formats">
                <span class="grow">{subject}</span>
                {for formats.iter().map(|&(what, format, name)| html! {
                    <button type="button" aria-label={format!("{subject} as {format}")} onclick={exporter(&workspace, what, name)}>{format}</button>
                })}
            </div>
        }
    };
    html! {
        <Menu name="Export">
            <button type="button" class="entry" onclick={exporter(&workspace, Export::Project, PROJECT_FILE)}><b>{"Project file"}</b><span>{"The automaton, the word and the options."}</span></button>
            {for OFFERS.map(row)}
        </Menu>
    }
}

/// The page's address without a query or a fragment.
pub fn page_address() -> String {
    window()
        .location()
        .href()
        .unwrap_or_default()
        .split(['?', '#'])
        .next()
        .unwrap_or_default()
        .to_owned()
}

pub async fn fragment(workspace: &Workspace) -> Option<String> {
    link::pack(
        &project_text(workspace, link::UNPACKED_BYTES / 4)
            .await
            .ok()?,
    )
}

#[derive(PartialEq, Properties)]
pub struct ShareDialogProps {
    pub onclose: Callback<()>,
}

#[component]
pub fn ShareDialog(props: &ShareDialogProps) -> Html {
    let (workspace, packed) = (use_workspace(), use_state(|| None));
    use_effect_with(
        (),
        clone!(workspace, packed => move |()| spawn_local(async move { packed.set(Some(fragment(&workspace).await)) })),
    );
    let field = |label: &'static str, action: &'static str, text: String| html! { <CopyField {label} {action} {text} /> };
    let content = match &*packed {
        None => html! {},
        Some(Some(fragment)) => html! {
            <>
                {hint("The link holds the whole project. Nothing is uploaded.")}
                {field("Link", "Copy the link", format!("{}{fragment}", page_address()))}
                {field("To embed a compact view in a page", "Copy the HTML",
                    format!("<iframe title=\"Tickmatch\" width=\"100%\" height=\"560\" src=\"{}?embed{fragment}\"></iframe>", page_address()))}
            </>
        },
        Some(None) => html! {
            <><p>{"This project is too large for a link. Send the project file instead."}</p>
            <div class="bar end">{button("Save the project file", exporter(&workspace, Export::Project, PROJECT_FILE))}</div></>
        },
    };
    html! { <Dialog title="Share" onclose={&props.onclose}>{content}</Dialog> }
}
