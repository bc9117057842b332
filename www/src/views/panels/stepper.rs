//! The Step tab, which plays an algorithm one step at a time beside its pseudocode and its live runs.

use super::trace::skip_reason;
use crate::browser::{TEXT_FIELDS, comes_from, value_of};
use crate::hooks::use_window_event;
use crate::views::widgets::{
    cells, hint, icon_button, pane, prose, select, table, tabs, toggle_button,
};
use crate::views::wording::{counted, inequalities};
use crate::views::workspace::{Workspace, use_workspace};
use crate::worker::locate::Focus;
use crate::worker::stepping::{Algorithm, Cursor, Phase, StepView};
use gloo_timers::callback::Timeout;
use tickmatch::internals::explain::{Obstacle, Row};
use tickmatch::internals::matching::Ending;
use tickmatch::internals::pattern::edge_label;
use wasm_bindgen::JsCast;
use yew::prelude::*;

const ALGORITHMS: &[(Algorithm, &str)] = &[
    (Algorithm::Naive, "Naive"),
    (Algorithm::Online, "Online"),
    (Algorithm::BoyerMoore, "Boyer-Moore"),
];
const MOVES: [(&str, &str); 4] = [
    ("«", "Back a trial (Shift+←)"),
    ("‹", "Back a step (←)"),
    ("›", "Forward a step (→)"),
    ("»", "Forward a trial (Shift+→)"),
];

#[component]
pub fn Stepper() -> Html {
    let (workspace, is_playing, pause_ms) = (
        use_workspace(),
        use_state_eq(|| false),
        use_state_eq(|| 900_u32),
    );
    let cursor = match workspace.focus {
        Some(Focus::Step(cursor)) => Some(cursor),
        _ => None,
    };
    let last_algorithm = use_mut_ref(|| workspace.first_algorithm);
    let algorithm = cursor.map_or(*last_algorithm.borrow(), |cursor| cursor.algorithm);
    last_algorithm.replace(algorithm);
    let (view, len) = (workspace.marks.step.as_ref(), workspace.word().len);
    let at = move |position: usize| Cursor {
        algorithm,
        position,
        offset: 0,
    };
    // A trial that was chosen in another view is where stepping begins.
    let entry = workspace.marks.trial.map_or(0, |(trial, _)| {
        if algorithm == Algorithm::Online {
            trial.first
        } else {
            len.saturating_sub(trial.first + 1)
        }
    });
    use_effect_with(
        cursor.is_none(),
        clone!(workspace => move |&is_elsewhere: &bool| if is_elsewhere { workspace.choose(Focus::Step(at(entry))) }),
    );

    let moves = view.map_or([None; 4], |view| view.moves);
    let go = workspace.callback(clone!(is_playing => move |workspace, cursor: Cursor| {
        is_playing.set(false);
        workspace.choose(Focus::Step(cursor));
    }));
    use_effect_with(
        (*is_playing, moves[2], *pause_ms),
        clone!(workspace, is_playing => move |&(playing, next, pause_ms): &(bool, Option<Cursor>, u32)| {
            let timer = playing.then(|| Timeout::new(pause_ms, move || next.map_or_else(|| is_playing.set(false), |next| workspace.choose(Focus::Step(next)))));
            move || drop(timer)
        }),
    );
    let play = workspace.callback(clone!(is_playing => move |workspace, ()| {
        if !*is_playing {
            workspace.choose(Focus::Step(moves[2].unwrap_or(at(0))));
        }
        is_playing.set(!*is_playing);
    }));
    let last = len + usize::from(algorithm == Algorithm::Online);
    use_window_event(
        "keydown",
        Callback::from(clone!(go, play => move |event: Event| {
            let Some(key) = event.dyn_ref::<KeyboardEvent>().filter(|key| !key.alt_key() && !key.ctrl_key() && !key.meta_key()) else { return };
            let target = match key.key().as_str() {
                _ if comes_from(key, &format!("{TEXT_FIELDS}, .surface, select, input")) => return,
                "ArrowLeft" | "ArrowRight" if comes_from(key, "[role=tab]:focus-visible") => return,
                "ArrowLeft" => moves[if key.shift_key() { 0 } else { 1 }],
                "ArrowRight" => moves[if key.shift_key() { 3 } else { 2 }],
                "Home" => Some(at(0)),
                "End" => Some(at(last)),
                " " if !comes_from(key, "button") => {
                    play.emit(());
                    None
                }
                _ => return,
            };
            key.prevent_default();
            target.into_iter().for_each(|target| go.emit(target));
        })),
    );

    let step_button = |index: usize| {
        icon_button(
            MOVES[index].0,
            MOVES[index].1,
            moves[index].map(|target| go.reform(move |()| target)),
        )
    };
    let speeds =
        [(1800, "slow"), (900, "normal"), (200, "fast")].map(|(ms, name)| (ms, name.to_owned()));
    let node = use_node_ref();
    // After a click on a tab the arrow keys should step, not change tabs.
    let take_keys = clone!(node => move || {
        let is_by_keyboard = matches!(crate::browser::document().query_selector("[role=tab]:focus-visible"), Ok(Some(_)));
        node.cast().filter(|_| !is_by_keyboard).iter().for_each(crate::browser::focus_in_place);
    });
    use_effect_with(algorithm, move |_| take_keys());
    html! {
        <>
            <div class="bar tools stepper-bar" ref={node} tabindex="-1">
                {tabs("Algorithm", ALGORITHMS, algorithm, go.reform(|algorithm| Cursor { algorithm, ..Cursor::default() }))}
                <span class="group">{step_button(0)}{step_button(1)}{toggle_button("Play", *is_playing, play)}{step_button(2)}{step_button(3)}</span>
                <input type="range" class="grow" aria-label="Progress through the word" max={last.to_string()} value={view.map_or(0, |view| view.cursor.position).to_string()}
                    oninput={go.reform(move |event: InputEvent| at(value_of(&event).parse().unwrap_or(0)))} />
                {select("Speed", speeds.to_vec(), &pause_ms, Callback::from(clone!(pause_ms => move |ms| pause_ms.set(ms))))}
            </div>
            if let Some(view) = view {
                <div class="columns stepper">
                    {pane("column", "Pseudocode", pseudocode(view))}
                    {pane("column", "This step", html! { <>{word_strip(&workspace, view)}{story(&workspace, view)}</> })}
                    {pane("column", "Configurations", configurations(&workspace, view))}
                </div>
            }
        </>
    }
}

fn pseudocode(view: &StepView) -> Html {
    let skipping = view.cursor.algorithm == Algorithm::BoyerMoore;
    let lines: &[&str] = match view.cursor.algorithm {
        Algorithm::Online => &[
            "C ← ∅",
            "for j ← 1 … n, as the events arrive:",
            "  add the initial states, t in the gap before j",
            "  report the zones where $ fits before j",
            "  C ← the runs of C that can read event j",
            "report the zones where $ fits after event n",
            "done",
        ],
        _ => &[
            if skipping {
                "i ← n − k + 1, as a match needs k events"
            } else {
                "i ← n"
            },
            "while i ≥ 1:",
            "  C ← the initial states, t in the gap before i",
            "  for j ← i, i + 1, … while some run can read j:",
            "    C ← the runs of C that can read event j",
            "    add the zones where $ fits after event j",
            if skipping {
                "  i ← i − the largest skip value in C"
            } else {
                "  i ← i − 1"
            },
            "done",
        ],
    };
    let found = usize::from(view.new_zones > 0);
    let active = match view.phase {
        Phase::Begin(_) => 2..3,
        Phase::Read(..) if view.frame.after.is_empty() => 3..4,
        Phase::Read(..) => 4..5 + found,
        Phase::Skip(_) => 6..7,
        Phase::Arrive(_) => 2..5,
        Phase::Close => 5..6,
        Phase::Finished => lines.len() - 1..lines.len(),
    };
    html! { <ol class="pseudocode">{for lines.iter().enumerate().map(|(index, line)| html! { <li aria-current={active.contains(&index).then_some("step")}>{*line}</li> })}</ol> }
}

fn word_strip(workspace: &Workspace, view: &StepView) -> Html {
    let present = match view.phase {
        Phase::Read(_, event) | Phase::Arrive(event) => Some(event),
        _ => None,
    };
    let cell = |tick: &crate::worker::words::Tick| {
        let class = classes!(
            workspace.marks.events.contains(&tick.index).then_some("lit"),
            (workspace.marks.failed_event == Some(tick.index)).then_some("failed"),
            matches!(view.phase, Phase::Begin(trial) | Phase::Read(trial, _) | Phase::Skip(trial) if trial.first == tick.index).then_some("first"),
        );
        html! {
            <li {class} aria-current={(present == Some(tick.index)).then_some("step")} title={format!("{} at {}", tick.name, workspace.show(tick.time))}>
                <small>{tick.index + 1}</small><b>{&tick.name}</b>
            </li>
        }
    };
    html! { <ol class="strip">{for view.events.iter().map(cell)}</ol> }
}

fn story(workspace: &Workspace, view: &StepView) -> Html {
    let event = |index: usize| {
        let tick = view.events.iter().find(|tick| tick.index == index);
        tick.map(|tick| {
            format!(
                "{} (`{}` at {})",
                index + 1,
                tick.name,
                workspace.show(tick.time)
            )
        })
        .unwrap_or_default()
    };
    let runs = |count: usize| {
        if count == 1 {
            "1 run goes on".to_owned()
        } else {
            format!("{count} runs go on")
        }
    };
    let text = match view.phase {
        Phase::Begin(trial) if trial.ending == Ending::NoStart => format!(
            "The trial at i = {} has no initial state, or no gap to start in.",
            trial.first + 1
        ),
        Phase::Begin(trial) => format!(
            "A trial begins at i = {}: t may be anywhere in the gap before event {}.",
            trial.first + 1,
            event(trial.first)
        ),
        Phase::Read(_, index) if view.frame.after.is_empty() => format!(
            "No run can read event {}, so the trial is over.",
            event(index)
        ),
        Phase::Read(_, index) => format!(
            "Event {} is read, and {}.",
            event(index),
            runs(view.frame.alive)
        ),
        Phase::Skip(trial) => format!("i moves back by {}.", skip_reason(workspace, &trial)),
        Phase::Arrive(index) => format!(
            "Event {} arrives, and {}.",
            event(index),
            runs(view.frame.alive)
        ),
        Phase::Close => {
            "The word is over, so the runs that are left may end at any later time.".to_owned()
        }
        Phase::Finished => {
            return html! { <p class="verdict match" aria-live="polite">{format!("✓ Finished, with {}.", counted(view.zones, "zone"))}</p> };
        }
    };
    let blocked = view.frame.blocked.iter().take(3).filter_map(|blocked| {
        let edge = workspace.edge(blocked.edge.index())?;
        let reason = match blocked.obstacle {
            Obstacle::Guard => "its guard fails",
            Obstacle::Doomed => "no run could accept after it",
        };
        Some(hint(&format!(
            "{} → {} (`{}`) is not taken: {reason}.",
            workspace.state_name(edge.from),
            workspace.state_name(edge.to),
            edge_label::write(edge)
        )))
    });
    html! {
        <>
            <p aria-live="polite">{prose(&text)}</p>
            {for blocked}
            {for view.frame.zones_after.iter().map(|zone| html! { <p class="verdict match">{format!("New zone: {}", inequalities(&workspace.report(), zone).join(", "))}</p> })}
            {hint(&format!("{} so far.", counted(view.zones, "zone")))}
        </>
    }
}

fn configurations(workspace: &Workspace, view: &StepView) -> Html {
    let frame = &view.frame;
    let row = |when: &'static str, row: &Row| {
        let reset = |(clock, time): &(String, Option<_>)| {
            time.map_or(format!("{clock} long ago"), |time| {
                format!("{clock} at {}", workspace.show(time))
            })
        };
        let resets = if row.resets.is_empty() {
            "none".to_owned()
        } else {
            row.resets
                .iter()
                .map(reset)
                .collect::<Vec<String>>()
                .join(", ")
        };
        let texts = [
            when.to_owned(),
            (row.first + 1).to_string(),
            workspace.state_name(row.state.index()),
            resets,
            row.start.describe("t", |time| workspace.show(time)),
        ];
        html! { <tr class={(when == "before").then_some("faded")}>{cells(texts)}</tr> }
    };
    let has_read = matches!(view.phase, Phase::Read(..) | Phase::Arrive(_));
    let rows = frame.after.iter().map(|run| row("now", run)).chain(
        frame
            .before
            .iter()
            .map(|run| row(if has_read { "before" } else { "now" }, run)),
    );
    html! {
        <>
            {table("", ["C", "i", "State", "Resets", "Start"], rows)}
            if frame.alive > frame.after.len() { {hint(&format!("And {} more.", frame.alive - frame.after.len()))} }
            if view.abridged { {hint("Older runs are alive too, and are not shown.")} }
        </>
    }
}
