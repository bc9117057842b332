//! The Export dialog, through which work leaves the page as files.

use super::slides::{Chart, slide};
use crate::browser::files::{self, download, download_address, download_text, file_of};
use crate::browser::{describe, document};
use crate::chart::paint::{self, EXPORT_SCALE};
use crate::chart::scene::{Scene, Theme};
use crate::document::{Content, project};
use crate::drawing::{layout, svg, tikz};
use crate::views::app_context::{View, use_app_context};
use crate::views::notices::Notice;
use crate::views::panels::region_automaton;
use crate::views::widgets::{Dialog, alert_if, checkbox, hint};
use crate::views::workspace::{Workspace, use_workspace};
use crate::worker::plane::ExportZones;
use crate::worker::theory::Regions;
use std::rc::Rc;
use tickmatch::internals::pattern::uppaal;
use tickmatch::internals::project::MAX_BYTES;
use tickmatch::internals::report::zones::Format;
use wasm_bindgen::JsCast;
use wasm_bindgen_futures::spawn_local;
use web_sys::{Blob, HtmlCanvasElement};
use yew::prelude::*;

#[derive(Clone, Copy, PartialEq)]
enum Export {
    Project,
    Dot,
    Uppaal,
    Tikz,
    RegionAutomaton,
    /// These two have their skips marked, or not.
    Automaton(bool),
    Chart(Chart, bool),
    Zones(Format),
}

/// What can be exported: a subject, then its formats with their names and file names.
type Offers = (
    &'static str,
    &'static [(Export, &'static str, &'static str)],
);

const OFFERS: [Offers; 2] = [
    (
        "Automaton",
        &[
            (Export::Dot, "DOT", "automaton.dot"),
            (Export::Uppaal, "UPPAAL", "automaton.xml"),
            (Export::Tikz, "TikZ", "automaton.tex"),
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

pub fn save_project<T: 'static>(workspace: &Rc<Workspace>) -> Callback<T> {
    let notify = workspace.notify.reform(Notice::error);
    exporter(
        workspace,
        Export::Project,
        "project.tickmatch.json".to_owned(),
        notify,
    )
}

fn exporter<T: 'static>(
    workspace: &Rc<Workspace>,
    what: Export,
    name: String,
    onerror: Callback<String>,
) -> Callback<T> {
    workspace.callback(move |workspace, _| {
        spawn_local(clone!(workspace, name, onerror => async move {
            if let Err(cause) = export(&workspace, what, &name).await {
                onerror.emit(format!("{name} was not made: {cause}"));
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
        Export::Uppaal => download_text(name, &uppaal::write(automaton)),
        Export::Automaton(has_skips) => {
            let summary = workspace
                .summary()
                .filter(|_| has_skips && workspace.run.is_current);
            let values = summary.iter().flat_map(|summary| &summary.skip_values);
            let values = Vec::from_iter(values.map(|&(state, value)| (state.index(), value)));
            drawing(&svg::write(automaton, &values), name).await
        }
        Export::Tikz => download_text(name, &tikz::write(automaton)),
        // Check has verdicts of its own, and leaves the pattern unmatched.
        _ if !workspace.run.is_current
            && !matches!(what, Export::Chart(chart, _) if chart.view() == View::Check) =>
        {
            Err("the result is out of date".to_owned())
        }
        Export::RegionAutomaton => {
            let regions =
                (workspace.engine.ask(&Regions).await).map_err(|fault| fault.to_string())?;
            let too_large = format!("with {} states it is too large to draw", regions.size);
            let automaton = region_automaton(workspace, &regions.picture.ok_or(too_large)?);
            drawing(&svg::write(&layout::complete(automaton), &[]), name).await
        }
        Export::Chart(chart, has_skips) => {
            let scene = slide(workspace, chart, has_skips).await;
            picture(&scene.map_err(|fault| fault.to_string())?, name)
        }
        Export::Zones(format) => zones(workspace, format, name).await,
    }
}

pub(super) async fn project_text(
    workspace: &Workspace,
    word_limit: usize,
) -> Result<String, String> {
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

async fn drawing(svg: &str, name: &str) -> Result<(), String> {
    match name.ends_with(".svg") {
        true => download_text(name, svg),
        false => files::download_as_png(name, svg).await,
    }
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

#[derive(PartialEq, Properties)]
pub struct ExportDialogProps {
    pub onclose: Callback<()>,
}

#[component]
pub fn ExportDialog(props: &ExportDialogProps) -> Html {
    let (workspace, has_skips, error) = (
        use_workspace(),
        use_state_eq(|| true),
        use_state_eq(|| None),
    );
    let onerror = Callback::from(clone!(error => move |message: String| error.set(Some(message))));
    let row = |subject: &'static str, formats: Vec<(Export, &'static str, String)>| {
        html! {
            <div class="formats">
                <span class="grow">{subject}</span>
                {for formats.into_iter().map(|(what, format, name)| html! {
                    <button type="button" aria-label={format!("{subject} as {format}")} onclick={exporter(&workspace, what, name, onerror.clone())}>{format}</button>
                })}
            </div>
        }
    };
    let view = use_app_context().view;
    let pictures = |subject: &'static str, what: Export, name: &str| {
        let format =
            |format: &'static str| (what, format, format!("{name}.{}", format.to_lowercase()));
        row(subject, vec![format("SVG"), format("PNG")])
    };
    let charts = (Chart::ALL.into_iter())
        .filter(|(chart, ..)| chart.view() == view && chart.is_drawn(&workspace))
        .map(|(chart, subject, name)| pictures(subject, Export::Chart(chart, *has_skips), name));
    let others = OFFERS.map(|(subject, formats)| {
        row(
            subject,
            formats
                .iter()
                .map(|&(what, format, name)| (what, format, name.to_owned()))
                .collect(),
        )
    });
    html! {
        <Dialog title="Export" onclose={&props.onclose}>
            <div class="exports">
                <h3>{"Charts"}</h3>
                {hint("Each shows what is in view now, in the shape of a slide, with its legend.")}
                if view == View::Check {
                    {charts.collect::<Html>()}
                    {hint("The episodes are exported from their own panel, and the pattern and its zones from Explore.")}
                } else {
                    {checkbox("Mark the skips on the automaton, plane and timeline", *has_skips, Callback::from(clone!(has_skips => move |on| has_skips.set(on))))}
                    {pictures("Automaton", Export::Automaton(*has_skips), "automaton")}
                    {charts.collect::<Html>()}
                    {pictures("Region automaton", Export::RegionAutomaton, "region-automaton")}
                    <h3>{"Data"}</h3>
                    {for others}
                }
            </div>
            {alert_if(error.as_ref())}
        </Dialog>
    }
}
