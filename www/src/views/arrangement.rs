//! Which panels are on show: all four, or one or two that fill the page.

use super::widgets::{button, icon_button, toggle_button};
use yew::prelude::*;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Panel {
    Pattern,
    Word,
    Plane,
    Details,
}

impl Panel {
    pub const ALL: [Panel; 4] = [Panel::Pattern, Panel::Word, Panel::Plane, Panel::Details];

    /// Its name in the styles, and in the address of an embedded figure.
    pub fn id(self) -> &'static str {
        ["pattern", "word", "plane", "trace"][self as usize]
    }

    pub fn title(self) -> &'static str {
        ["Pattern", "Timed word", "Match set", "Algorithms"][self as usize]
    }
}

/// Enlarges a panel. It is provided only where that is possible.
#[derive(Clone, PartialEq)]
pub struct Enlarge(pub Option<Callback<Panel>>);

#[derive(PartialEq, Properties)]
pub struct EnlargeButtonProps {
    pub panel: Panel,
}

#[component]
pub fn EnlargeButton(&EnlargeButtonProps { panel }: &EnlargeButtonProps) -> Html {
    let Some(Enlarge(Some(enlarge))) = use_context() else {
        return html! {};
    };
    let name = [
        "Enlarge the pattern",
        "Enlarge the word",
        "Enlarge the match set",
        "Enlarge these tabs",
    ][panel as usize];
    html! { <span class="reveal wide-only">{icon_button("⤢", name, Some(enlarge.reform(move |()| panel)))}</span> }
}

/// `shown` with `panel` taken away, or added in place of the older of two. One always stays.
fn toggled(shown: &[Panel], panel: Panel) -> Vec<Panel> {
    match *shown {
        [first, second] if panel == first => vec![second],
        [first, second] if panel == second => vec![first],
        [.., last] if panel != last => vec![last, panel],
        _ => vec![panel],
    }
}

/// The buttons that choose one or two panels, and the way back to all.
pub fn chooser(
    shown: &[Panel],
    onchange: &Callback<Vec<Panel>>,
    is_presenting: bool,
    onleave: Callback<()>,
) -> Html {
    let toggle = |panel: Panel| {
        let next = toggled(shown, panel);
        toggle_button(
            panel.title(),
            shown.contains(&panel),
            onchange.reform(move |()| next.clone()),
        )
    };
    html! {
        <div class="bar chooser" role="group" aria-label="Panels on show">
            if is_presenting { <h1>{"Tickmatch"}</h1> }
            <span class="group">{for Panel::ALL.map(toggle)}</span>
            <span class="grow hint wide-only">{if is_presenting { "Page Down and Page Up step the algorithm." } else { "Show any one or two." }}</span>
            {button(if is_presenting { "Stop presenting" } else { "Show all panels" }, onleave)}
        </div>
    }
}
