//! What the views of this tab share: the pattern and the interval that they ask about, and a short word
//! shown as a timeline or with its run.

use crate::chart::scene::Ink;
use crate::chart::validation::timeline;
use crate::hooks::use_answer;
use crate::views::charts::Picture;
use crate::views::panels::explain::show_word;
use crate::views::widgets::{answered, button, cells, prose, table};
use crate::views::workspace::{Workspace, use_workspace};
use crate::worker::locate::Focus;
use crate::worker::validation::{Follow, Stretch};
use std::rc::Rc;
use tickmatch::internals::model::{Automaton, Time};
use tickmatch::internals::validation::Sample;
use yew::prelude::*;

/// The document's automaton without its layout, so that moving a state asks nothing again.
#[hook]
pub fn use_pattern(workspace: &Workspace) -> Rc<Automaton> {
    use_memo(workspace.document.automaton.clone(), |automaton| {
        automaton.without_layout()
    })
}

/// The interval that the user holds, once the run of the present document has explained it.
pub fn held_stretch(workspace: &Workspace) -> Option<Stretch> {
    let explanation = workspace.held.explanation.as_ref()?.as_ref().ok()?;
    let interval = (explanation.start, explanation.end);
    let is_current = workspace.run.is_current && workspace.interval() == Some(interval);
    is_current.then(|| Stretch {
        interval,
        events: explanation.events.clone(),
    })
}

/// Such as `s1 → s2`.
pub fn way(automaton: &Automaton, edge: usize) -> String {
    let edge = &automaton.edges[edge];
    format!(
        "{} → {}",
        automaton[edge.source()].name,
        automaton[edge.target()].name
    )
}

/// A button that is named by its `text` together with what it is `about`, for those who cannot see its row.
pub fn row_button(text: &'static str, about: &str, onclick: Callback<()>) -> Html {
    html! { <button type="button" aria-label={format!("{text}: {about}")} onclick={onclick.reform(|_| ())}>{text}</button> }
}

pub fn picture(sample: &Sample, matches: bool) -> Html {
    let scene = timeline(sample, if matches { Ink::Accent } else { Ink::Warn });
    html! { <span class="sample" title={sample.to_string()}><Picture scene={Rc::new(scene)} label={sample.to_string()} /></span> }
}

/// A button that puts the word in place of the user's, with its whole segment held.
pub fn load_button(workspace: &Rc<Workspace>, sample: &Sample) -> Html {
    let sample = sample.clone();
    button(
        "Load this word",
        workspace.callback(move |workspace, ()| {
            let (focus, revision) = (
                Focus::Point(Time::ZERO, sample.end),
                workspace.history.reserve_revision(),
            );
            show_word(workspace, sample.events.clone(), focus, revision);
        }),
    )
}

#[derive(PartialEq, Properties)]
pub struct RunProps {
    /// Whose run it is, as the subject of a sentence.
    pub name: AttrValue,
    pub automaton: Rc<Automaton>,
    pub sample: Sample,
}

/// The accepting run on a short word, or the one that got furthest.
#[component]
pub fn RunOnSample(props: &RunProps) -> Html {
    let query = Follow(props.automaton.clone(), props.sample.clone());
    let workspace = use_workspace();
    let run = use_answer(&workspace.engine, Some(query), 0);
    answered(&run, |run| {
        let rows = run
            .steps
            .iter()
            .map(|step| html! { <tr>{cells(step.iter().cloned())}</tr> });
        html! {
            <div class="sample-run" role="group" aria-label={format!("{}: its run", props.name)}>
                if let Some(failure) = &run.failure {
                    <p class="verdict miss"><b>{format!("✕ {} does not match: ", props.name)}</b>{prose(failure)}{"."}</p>
                } else {
                    <p class="verdict match"><b>{format!("✓ {} matches.", props.name)}</b></p>
                }
                if !run.steps.is_empty() { {table("", ["Event", "Edge", "Label", "Clocks"], rows)} }
            </div>
        }
    })
}
