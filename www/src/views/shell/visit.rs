//! A requirement's automaton in Explore. It is a document of its own, so the user's pattern is kept.

use super::header::Header;
use crate::document::{Action, Document, History, Options};
use crate::drawing::{Figure, layout};
use crate::geometry::{Xy, xy};
use crate::views::app_context::{View, Visit, use_app_context};
use crate::views::explore::Explore;
use crate::views::notices::Notice;
use crate::views::widgets::button;
use crate::views::workbench::Workbench;
use crate::views::workspace::{Tab, use_workspace};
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
    let adopt = own.callback(clone!(history, app => move |own, ()| {
        let (gesture, visited) = (crate::hooks::new_gesture(), history.present.clone());
        if own.dispatch(Action::LoadDot(visited.dot_with_layout().into()).part_of(gesture)) {
            own.dispatch(Action::SetOptions(visited.options.clone()).part_of(gesture));
            app.set_view.emit(View::Explore);
            let message = "It is now your pattern, with its key and its end of the log. Undo brings the old one back.";
            app.notify.emit(Notice::Info(message.to_owned(), None));
        }
    }));
    let focus = visit.interval.map(|(first, _)| Focus::MatchAt(first));
    html! {
        <Workbench {history} tab={Tab::Explain} {focus} first_key={visit.key.clone()}>
            <Header records={None::<super::header::Records>} />
            <section class="bar visit" aria-label="The requirement on show">
                <p class="grow">{"This automaton matches the violations of "}<code>{&visit.title}</code>{". Your own pattern is kept, and changes here are not saved."}</p>
                {button("Back to Check", app.set_view.reform(|()| View::Check))}
                {button("Back to my pattern", app.set_view.reform(|()| View::Explore))}
                {button("Make it my pattern", adopt)}
            </section>
            <Explore />
        </Workbench>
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
