//! The episodes of the chosen requirement as a list, and the log's lines round the chosen one.

use super::gallery::Gallery;
use super::{LastCheck, Topic};
use crate::browser::files::download_text;
use crate::browser::scroll_to;
use crate::document::{Options, requirements};
use crate::hooks::use_answer;
use crate::views::app_context::{Visit, use_app_context};
use crate::views::notices::Notice;
use crate::views::widgets::{button, hint, icon_button, pane, unbroken};
use crate::views::wording::grouped;
use crate::views::workspace::{Workspace, use_workspace, value};
use crate::worker::Answer;
use crate::worker::check::episodes::{
    Column, Episode, EpisodeLines, EpisodePage, ExportEpisodes, LogLine, Order, WhichPage,
};
use std::rc::Rc;
use tickmatch::internals::model::Ties;
use tickmatch::internals::report::{Format, Verdict};
use yew::prelude::*;

const PAGE: usize = 50;

#[derive(PartialEq, Properties)]
pub(super) struct EpisodesPanelProps {
    pub verdicts: LastCheck,
    pub topic: Option<Topic>,
    /// The chosen episode's place in the order of the log, and its lines.
    pub index: usize,
    pub answer: Option<Rc<Answer<EpisodeLines>>>,
    pub ongo: Callback<usize>,
}

#[component]
pub(super) fn EpisodesPanel(props: &EpisodesPanelProps) -> Html {
    let (workspace, order) = (use_workspace(), use_state_eq(Order::default));
    // A page that was turned to stays until another episode is chosen.
    let turned = use_state_eq(|| None::<usize>);
    use_effect_with(props.index, clone!(turned => move |_| turned.set(None)));
    let app = use_app_context();
    let topic = props.topic.as_ref().filter(|topic| topic.judged.listed > 0);
    let query = topic.map(|topic| EpisodePage {
        sentence: topic.sentence.clone(),
        order: *order,
        size: PAGE,
        which: turned.map_or(WhichPage::Holding(props.index), WhichPage::Number),
    });
    let page = use_answer(
        &workspace.engine,
        query,
        props
            .verdicts
            .as_ref()
            .map_or(0, |verdicts| verdicts.number),
    );
    use_effect_with(
        (props.answer.clone(), turned.is_none().then(|| page.clone())),
        |(_, page)| {
            page.iter()
                .for_each(|_| scroll_to(".episodes tr[aria-current]"));
        },
    );

    let (Some(topic), Some(verdicts)) = (topic, &props.verdicts) else {
        let (title, content) = match props.topic.as_ref().map(|topic| topic.judged.verdict) {
            None => (
                "Pick a form, or type a sentence",
                html! { <Gallery verdicts={props.verdicts.clone()} /> },
            ),
            Some(Verdict::Holds) => (
                "Episodes",
                hint(
                    "The log never breaks this requirement. Drag its bound among the measured delays to see where it would.",
                ),
            ),
            Some(_) => (
                "Episodes",
                hint(
                    "No event of the log triggers this requirement, so the log says nothing either way. The timeline shows the names that it has.",
                ),
            ),
        };
        return html! {
            <section class="panel episodes" tabindex="-1" aria-labelledby="episodes-title">
                <div class="bar"><h2 id="episodes-title">{title}</h2></div>{pane("grow", title, content)}
            </section>
        };
    };
    let (judged, has_keys) = (&topic.judged, !topic.judged.per.is_empty());
    let heading = |by: Column, name: String| {
        let direction = (order.by == by).then(|| {
            if order.is_descending {
                ("descending", " ↓")
            } else {
                ("ascending", " ↑")
            }
        });
        // The longest and the worst are the ones that people look for.
        let is_descending = if order.by == by {
            !order.is_descending
        } else {
            matches!(by, Column::Duration | Column::Violations)
        };
        let onclick = clone!(order, turned => move |_| {
            order.set(Order { by, is_descending });
            turned.set(Some(0));
        });
        html! {
            <th scope="col" aria-sort={direction.map(|(word, _)| word)}>
                <button type="button" class="link" {onclick}>{name}<span aria-hidden="true">{direction.map(|(_, arrow)| arrow)}</span></button>
            </th>
        }
    };
    let row = |episode: &Episode| {
        let index = episode.index;
        html! {
            <tr class="choice" aria-current={(index == props.index).then_some("true")} onclick={props.ongo.reform(move |_| index)}>
                <td><button type="button" class="link">{verdicts.word.report.show_local(episode.first)}</button></td>
                if has_keys { <td class="key-cell">{episode.key.clone()}</td> }
                <td>{&episode.duration}</td><td>{episode.violations}</td><td class="why-cell">{unbroken(&episode.reason)}</td>
            </tr>
        }
    };
    let (number, rows) = value(&page).map_or((0, &[][..]), |(number, rows)| (*number, rows));
    let list = html! {
        <table>
            <thead><tr>
                {heading(Column::When, "When".to_owned())}
                if has_keys { {heading(Column::Key, judged.per.join(", "))} }
                {heading(Column::Duration, "Duration".to_owned())}{heading(Column::Violations, "Violations".to_owned())}<th scope="col" class="why-cell">{"Why"}</th>
            </tr></thead>
            <tbody>{for rows.iter().map(row)}</tbody>
        </table>
    };
    let last_page = (judged.listed - 1) / PAGE;
    let turn = |to: usize| {
        (to != number).then(|| Callback::from(clone!(turned => move |()| turned.set(Some(to)))))
    };
    let export = |format: Format, name: &'static str| {
        let query = ExportEpisodes {
            sentence: topic.sentence.clone(),
            order: *order,
            format,
        };
        let is_current = topic.is_current;
        workspace.callback(move |workspace, ()| export(workspace, query.clone(), name, is_current))
    };
    let explore = value(&props.answer).cloned().map(|(episode, _)| {
        let topic = topic.clone();
        workspace.callback(move |workspace, ()| {
            visit(workspace, &topic, &episode)
                .into_iter()
                .for_each(|visit| app.visit.emit(visit))
        })
    });
    let count = match judged.episodes > judged.listed as u64 {
        true => format!(
            "the first {} of {}",
            grouped(judged.listed as u64),
            grouped(judged.episodes)
        ),
        false => grouped(judged.episodes),
    };
    html! {
        <section class="panel episodes" tabindex="-1" aria-labelledby="episodes-title">
            <div class="bar">
                <h2 id="episodes-title">{"Episodes"}</h2>
                <span class="grow about">{if last_page > 0 { format!("{}–{} of {count}", number * PAGE + 1, number * PAGE + rows.len()) } else { count }}</span>
                if last_page > 0 {
                    <span class="group">{icon_button("‹", "Previous page", turn(number.saturating_sub(1)))}{icon_button("›", "Next page", turn(last_page.min(number + 1)))}</span>
                }
                if let Some(explore) = explore { {button("Open in Explore", explore)} }
                <span class="group">{button("Export CSV", export(Format::Csv, "episodes.csv"))}{button("JSON", export(Format::Json, "episodes.json"))}</span>
            </div>
            {pane("list result", "List of episodes", list)}
            {pane("lines result", "Log lines", value(&props.answer).map(|(_, lines)| excerpt(lines)).unwrap_or_default())}
        </section>
    }
}

/// The requirement's automaton on the word of the episode's key, under the options that it was checked with.
fn visit(workspace: &Workspace, topic: &Topic, episode: &Episode) -> Option<Visit> {
    Some(Visit {
        title: topic.sentence.clone(),
        automaton: requirements::sentence(&topic.sentence)?
            .ok()?
            .compile()
            .violations,
        options: Options {
            ties: Ties::Ordered,
            per: topic.judged.per.clone(),
            ..workspace.document.options.clone()
        },
        key: episode.key.clone(),
        interval: Some((episode.first, episode.last)),
    })
}

fn export(workspace: &Rc<Workspace>, query: ExportEpisodes, name: &'static str, is_current: bool) {
    wasm_bindgen_futures::spawn_local(clone!(workspace => async move {
        let text = match is_current {
            true => workspace.engine.ask(&query).await.map_err(|fault| fault.to_string()),
            false => Err("the verdict is out of date".to_owned()),
        };
        if let Err(cause) = text.and_then(|text| download_text(name, &text)) {
            workspace.notify.emit(Notice::error(format!("{name} was not made: {cause}")));
        }
    }));
}

/// The lines are whole: a long one wraps.
fn excerpt(lines: &[LogLine]) -> Html {
    let row = |(index, line): (usize, &LogLine)| {
        let left_out = lines[..index]
            .last()
            .map_or(0, |before| line.number - before.number - 1);
        html! {
            <>
                if left_out > 0 { <tr class="faded"><th scope="row">{"…"}</th><td>{format!("{} more", grouped(left_out as u64))}</td></tr> }
                <tr class={if line.is_evidence { "evidence" } else if line.is_awaited { "awaited" } else { "faded" }}>
                    <th scope="row">{line.number}</th><td>if line.is_evidence { <mark>{&line.text}</mark> } else { {&line.text} }</td>
                </tr>
            </>
        }
    };
    html! { <table class="code"><tbody>{for lines.iter().enumerate().map(row)}</tbody></table> }
}
