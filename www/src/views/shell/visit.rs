//! A requirement's automaton in Explore. It is a document of its own, so the user's pattern is kept.

use super::header::Header;
use crate::document::{Action, Document, History, Options, requirements};
use crate::drawing::{Figure, layout};
use crate::geometry::{Xy, xy};
use crate::hooks::new_gesture;
use crate::views::app_context::{View, Visit, use_app_context};
use crate::views::choice::Change;
use crate::views::explore::Explore;
use crate::views::notices::Notice;
use crate::views::widgets::{Dialog, button, hint};
use crate::views::workbench::Workbench;
use crate::views::workspace::{Tab, Workspace, use_workspace};
use crate::worker::locate::Focus;
use std::rc::Rc;
use tickmatch::internals::model::Automaton;
use yew::prelude::*;

#[derive(PartialEq, Properties)]
pub struct VisitViewProps {
    pub visit: Rc<Visit>,
}

/// It must stand inside the workbench of the user's own work.
#[component]
pub fn VisitView(VisitViewProps { visit }: &VisitViewProps) -> Html {
    let (own, app) = (use_workspace(), use_app_context());
    let history = use_reducer(|| {
        let end = visit
            .options
            .end
            .clone()
            .or_else(|| Some("last".to_owned()));
        History::new(Document {
            options: Options {
                end,
                ..visit.options.clone()
            },
            ..Document::new(laid_out(&visit.automaton), own.document.word.clone())
        })
    });
    let focus = visit.interval.map(|(first, _)| Focus::MatchAt(first));
    html! {
        <Workbench {history} tab={Tab::Explain} {focus} first_key={visit.key.clone()}>
            <Header records={None::<super::header::Records>} />
            <section class="bar visit" aria-label="The requirement on show">
                <p class="grow">{"This automaton matches the violations of "}<code>{&visit.title}</code>{". Your own pattern is kept, and changes here are not saved."}</p>
                {button("Back to Check", app.set_view.reform(|()| View::Check))}
                {button("Back to my pattern", app.set_view.reform(|()| View::Explore))}
                <Adopt {own} />
            </section>
            <Explore />
        </Workbench>
    }
}

#[derive(PartialEq, Properties)]
struct AdoptProps {
    /// The user's own work.
    own: Rc<Workspace>,
}

/// The button that makes the visited automaton the user's pattern.
///
/// It matches the same only with the same options. One of those, the key, is also Check's default key,
/// so the user is asked before that changes what another requirement means.
#[component]
fn Adopt(AdoptProps { own }: &AdoptProps) -> Html {
    let (visited, app, is_asking) = (use_workspace(), use_app_context(), use_state_eq(|| false));
    let adopt = own.callback(clone!(visited => move |own, takes_key: bool| {
        let (gesture, mut options) = (new_gesture(), visited.document.options.clone());
        if !takes_key {
            options.per = own.document.options.per.clone();
        }
        let message = match options == own.document.options {
            true => "It is now your pattern. Undo brings the old one back.",
            false => "It is now your pattern, and “Options…” on the word has been set to suit it. Undo brings back both.",
        };
        if !own.dispatch(Action::LoadDot(visited.document.dot_with_layout().into()).part_of(gesture)) {
            return;
        }
        own.dispatch(Action::SetOptions(options).part_of(gesture));
        if let Some(key) = visited.choice.key.clone().filter(|_| takes_key) {
            own.change(Change::Key(key));
        }
        if let Some((start, end)) = visited.choice.interval {
            own.choose(Focus::Point(start, end));
        }
        own.set_tab.set(visited.tab);
        app.set_view.emit(View::Explore);
        app.notify.emit(Notice::Info(message.to_owned(), None));
    }));
    let key = &visited.document.options.per;
    let sentences = (requirements::lines(&own.document.requirements).into_iter())
        .filter_map(|line| line.parsed.ok());
    let affected = Vec::from_iter(
        sentences.filter(|sentence| sentence.per.is_empty() && *key != own.document.options.per),
    );
    let ask = |now: bool| Callback::from(clone!(is_asking => move |()| is_asking.set(now)));
    let key = if key.is_empty() {
        "none".to_owned()
    } else {
        key.join(", ")
    };
    html! {
        <>
            {button("Make it my pattern", if affected.is_empty() { adopt.reform(|()| true) } else { ask(true) })}
            if *is_asking {
                <Dialog title="Take its key too?" onclose={ask(false)}>
                    <p>{"This automaton is matched with the key "}<code>{key}</code>{". Your pattern shares its key with the requirements that have no "}<code>{"per"}</code>{", so these verdicts may change:"}</p>
                    <ul>{for affected.iter().map(|sentence| html! { <li><code>{&sentence.text}</code></li> })}</ul>
                    {hint("Without the key the verdicts stay, but the pattern may match other intervals than it does here.")}
                    <div class="bar end">{button("Take the pattern alone", adopt.reform(|()| false))}{button("Take the key too", adopt.reform(|()| true))}</div>
                </Dialog>
            }
        </>
    }
}

/// Most requirements are chains, which are largest in the flat panel of the pattern as one row.
fn laid_out(automaton: &Automaton) -> Automaton {
    const PANEL: Xy = xy(780.0, 160.0);
    const STEP: f64 = 178.0;
    let tidy = layout::complete(automaton.clone());
    let is_chain =
        (automaton.edges.iter()).all(|edge| edge.to == edge.from || edge.to == edge.from + 1);
    let mut row = automaton.clone();
    for (index, state) in row.states.iter_mut().enumerate() {
        state.position = Some(xy(STEP * index as f64, 0.0).rounded());
    }
    let scale = |automaton: &Automaton| {
        let size = Figure::new(automaton).bounds().size();
        (PANEL.x / size.x).min(PANEL.y / size.y).min(1.0)
    };
    if is_chain && scale(&row) > scale(&tidy) {
        row
    } else {
        tidy
    }
}
