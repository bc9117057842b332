//! The Share dialog, through which work leaves the page as a link or as a frame for another page.

use super::copy_field::CopyField;
use super::export::{project_text, save_project};
use crate::browser::window;
use crate::views::arrangement::Panel;
use crate::views::widgets::{Dialog, button, hint, select};
use crate::views::workspace::{Workspace, use_workspace};
use tickmatch::internals::project::link;
use wasm_bindgen_futures::spawn_local;
use yew::prelude::*;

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
    let figure = use_state_eq(|| None);
    let figures = Panel::ALL.map(|panel| (Some(panel), format!("One figure: {}", panel.title())));
    let figures = [(None, "A compact view of everything".to_owned())]
        .into_iter()
        .chain(figures);
    let content = match &*packed {
        None => html! {},
        Some(Some(fragment)) => html! {
            <>
                {hint("The link holds the whole project. Nothing is uploaded.")}
                {field("Link", "Copy the link", format!("{}{fragment}", page_address()))}
                {select("What to embed in a page", figures.collect(), &figure, Callback::from(clone!(figure => move |chosen| figure.set(chosen))))}
                {field("Its HTML", "Copy the HTML", frame(&workspace, *figure, fragment))}
            </>
        },
        Some(None) => html! {
            <><p>{"This project is too large for a link. Send the project file instead."}</p>
            <div class="bar end">{button("Save the project file", save_project(&workspace))}</div></>
        },
    };
    html! { <Dialog title="Share" onclose={&props.onclose}>{content}</Dialog> }
}

/// The HTML that embeds one panel, or else a compact view of all. It opens on the interval that is held.
fn frame(workspace: &Workspace, figure: Option<Panel>, fragment: &str) -> String {
    let height = match figure {
        None | Some(Panel::Plane) => 560,
        Some(Panel::Pattern | Panel::Details) => 400,
        Some(Panel::Word) => 320,
    };
    let panel = figure.map_or(String::new(), |panel| format!("={}", panel.id()));
    let interval = workspace.interval().map_or(String::new(), |(start, end)| {
        format!("&amp;from={start}&amp;to={end}")
    });
    let address = page_address();
    format!(
        "<iframe title=\"Tickmatch\" width=\"100%\" height=\"{height}\" src=\"{address}?embed{panel}{interval}{fragment}\"></iframe>"
    )
}
