//! The Help dialog: one screen of reference on notation, gestures and keys.

use crate::views::widgets::{Dialog, prose};
use yew::prelude::*;

const TOPICS: [(&str, &str); 14] = [
    (
        "A match",
        "An interval (t, t′) matches if the automaton accepts the events strictly between t and t′, followed by `$` at t′. Every clock starts at 0 at t.",
    ),
    (
        "A zone",
        "Matches come in patches, bounded by t, t′ and t′ − t. A solid side belongs to its zone, and a dashed one does not.",
    ),
    (
        "The interval",
        "Drag its two handles under the word, or its point in the plane; the arrow keys move them too. The line under the panels says why it matches or not. A drag over the word finds the best attempt inside that stretch.",
    ),
    (
        "An episode",
        "Matches that share events count as one episode. “Options…” on the word sets ties, the end of the log and keys.",
    ),
    (
        "An edge",
        "`a, x < 1, y >= 0.5 / x := 0` reads the event `a` if both comparisons hold, and resets x. `a|b` makes an edge for each, `_` reads any event, and `$` ends the match.",
    ),
    (
        "A word",
        "One event on each line, as in `a 0.5`. Tables, JSON, XES and raw logs work too, gzipped or not: drop or paste one, and “Read as…” sets how it is read.",
    ),
    (
        "Drawing",
        "Double-click adds a state or edits a label. Drag a state’s rim for an edge, an edge to bend it, or a chosen edge’s tip to another state. Shift selects several.",
    ),
    (
        "Drawing by keyboard",
        "Tab visits states and edges. `N` adds a state, `E` starts an edge and Enter ends it, `I` and `A` mark initial and accepting, Enter edits, the arrows nudge, Space keeps the selection, Delete deletes, and `+`, `-` and `0` zoom. Copy, cut, paste, undo and redo have their usual keys.",
    ),
    (
        "The plane",
        "Drag to pan, and scroll or pinch to zoom. Scrolling over an axis zooms that axis alone. The arrows, `+` and `-` do the same.",
    ),
    (
        "Skips",
        "After a trial, Boyer-Moore jumps back by the badge on the state that it reached. Click an arc, or a skipped start, for the reason. Opt is the longest jump that loses no match; ▲ is one too long for the chart.",
    ),
    (
        "Stepping",
        "Under Theory ▸ Step, ← and → move by a step, with Shift by a trial. Space plays, and Home and End jump.",
    ),
    (
        "Presenting",
        "Present shows any one or two panels in large type. Page Down and Page Up, which a clicker sends, step the algorithm, and Escape ends it. In a lesson they do each task and turn the page.",
    ),
    (
        "Panels and menus",
        "A panel’s tools appear with the pointer or the focus. F6 goes to the next panel, and ↓ and ↑ move through a menu.",
    ),
    (
        "Your work",
        "It is kept in this browser and never uploaded. File lists earlier work. A browser may evict it, so export a project file of what you cannot afford to lose.",
    ),
];

#[derive(PartialEq, Properties)]
pub struct HelpDialogProps {
    pub onclose: Callback<()>,
}

#[component]
pub fn HelpDialog(props: &HelpDialogProps) -> Html {
    html! {
        <Dialog title="Help" onclose={&props.onclose}>
            <dl class="topics">{for TOPICS.map(|(topic, text)| html! { <><dt>{topic}</dt><dd>{prose(text)}</dd></> })}</dl>
            <p class="hint">{"The algorithms are from Waga, Akazaki and Hasuo, "}<cite>{"A Boyer-Moore Type Algorithm for Timed Pattern Matching"}</cite>{", FORMATS 2016."}</p>
        </Dialog>
    }
}
