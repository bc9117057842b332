//! The Step tab, which plays an algorithm one step at a time beside its pseudocode and its live runs.

use super::trace::skip_reason;
use crate::browser::{TEXT_FIELDS, comes_from, value_of};
use crate::hooks::use_window_event;
use crate::views::choice::Origin;
use crate::views::widgets::{
    cells, hint, icon_button, pane, prose, select, table, tabs, toggle_button,
};
use crate::views::wording::{counted, inequalities};
use crate::views::workspace::{Workspace, use_workspace};
use crate::worker::locate::Focus;
use crate::worker::stepping::{Algorithm, Cursor, Phase, StepView};
use gloo_timers::callback::Timeout;
use tickmatch::internals::explain::Row;
use tickmatch::internals::matching::Ending;
use tickmatch::internals::model::EdgeId;
use tickmatch::internals::pattern::edge_label;
use wasm_bindgen::JsCast;
use yew::prelude::*;

const ALGORITHMS: &[(Algorithm, &str)] = &[
    (Algorithm::Naive, "Naive"),
    (Algorithm::Online, "Online"),
    (Algorithm::BoyerMoore, "Boyer-Moore"),
];
const LONG_WORD: usize = 30;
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
    let last_algorithm = use_mut_ref(Algorithm::default);
    let algorithm = cursor.map_or(*last_algorithm.borrow(), |cursor| cursor.algorithm);
    last_algorithm.replace(algorithm);
    let (view, len) = (workspace.marks.step.as_ref(), workspace.word().len);
    let at = move |position: usize| Cursor {
        algorithm,
        position,
        offset: 0,
    };
    // A trial that the user chose in another view is where stepping begins. In a long word, so is the page's choice.
    let chosen = workspace
        .marks
        .trial
        .filter(|_| workspace.choice.origin != Origin::Opening || len > LONG_WORD);
    let entry = chosen.map_or(0, |(trial, _)| {
        if algorithm == Algorithm::Online {
            trial.first
        } else {
            len.saturating_sub(trial.first + 1)
        }
    });
    use_effect_with(
        cursor.is_none() && workspace.has_fresh_marks(),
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
                _ if key.default_prevented() || comes_from(key, TEXT_FIELDS) => return,
                // These are what a presenter's clicker sends.
                "PageUp" => moves[1],
                "PageDown" => moves[2],
                _ if comes_from(key, ".surface, select, input") => return,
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
    use_window_event(
        "click",
        Callback::from(clone!(take_keys => move |event: Event| {
            if comes_from(&event, ".lower [role=tab][aria-selected=true]") {
                take_keys();
            }
        })),
    );
    use_effect_with(algorithm, move |_| take_keys());
    html! {
        <>
            <div class="bar tools stepper-bar" ref={node} tabindex="-1">
                {tabs("Algorithm", ALGORITHMS, algorithm, go.reform(|algorithm| Cursor { algorithm, ..Cursor::default() }))}
                <span class="group">{step_button(0)}{step_button(1)}{toggle_button("Play", *is_playing, play)}{step_button(2)}{step_button(3)}</span>
                <input type="range" class="grow" aria-label="Progress through the word" max={last.to_string()} value={view.map_or(0, |view| view.cursor.position).to_string()}
                    oninput={go.reform(move |event: InputEvent| at(value_of(&event).parse().unwrap_or(0)))} />
                {select("Pace", speeds.to_vec(), &pause_ms, Callback::from(clone!(pause_ms => move |ms| pause_ms.set(ms))))}
            </div>
            if let Some(view) = view {
                <div class="columns stepper">
                    {pane("column listing", "Pseudocode", pseudocode(view))}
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
            "  prune the runs that can no longer accept",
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
            "    prune the runs that can no longer accept",
            "    add the zones where $ fits after event j",
            if skipping {
                "  i ← i − the largest skip value in C"
            } else {
                "  i ← i − 1"
            },
            "done",
        ],
    };
    let (has_pruned, has_found) = (!view.frame.pruned.is_empty(), view.new_zones > 0);
    let is_active = |line: usize| match view.phase {
        Phase::Begin(_) => line == 2,
        Phase::Read(..) if view.frame.after.is_empty() && !has_pruned => line == 3,
        Phase::Read(..) => line == 4 || (line == 5 && has_pruned) || (line == 6 && has_found),
        Phase::Skip(_) => line == 7,
        Phase::Arrive(_) => (2..5).contains(&line) || (line == 5 && has_pruned),
        Phase::Close => line == 6,
        Phase::Finished => line + 1 == lines.len(),
    };
    html! { <ol class="pseudocode">{for lines.iter().enumerate().map(|(index, line)| html! { <li aria-current={is_active(index).then_some("step")}>{*line}</li> })}</ol> }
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

/// What this step does, in a sentence.
pub(super) fn headline(workspace: &Workspace, view: &StepView) -> String {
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
    match view.phase {
        Phase::Begin(trial) if trial.ending == Ending::NoStart => format!(
            "The trial at i = {} has no initial state, or no gap to start in.",
            trial.first + 1
        ),
        Phase::Begin(trial) => format!(
            "A trial begins at i = {}: t may be anywhere in the gap before event {}.",
            trial.first + 1,
            event(trial.first)
        ),
        Phase::Read(_, index) if view.frame.after.is_empty() && !view.frame.pruned.is_empty() => {
            format!(
                "Event {} is read, but no run can accept any more, so the trial is pruned.",
                event(index)
            )
        }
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
        Phase::Finished => format!("Finished, with {}.", counted(view.zones, "zone")),
    }
}

fn story(workspace: &Workspace, view: &StepView) -> Html {
    let frame = &view.frame;
    let name = |edge: &EdgeId| {
        let edge = workspace.edge(edge.index())?;
        let [from, to] = [edge.from, edge.to].map(|state| workspace.state_name(state));
        Some(format!("{from} → {to} (`{}`)", edge_label::write(edge)))
    };
    let blocked = frame.blocked.iter().take(3).filter_map(name);
    let blocked = blocked.map(|edge| hint(&format!("{edge} is not taken: its guard fails.")));
    let is_narrowed = |after: &Row| {
        frame
            .before
            .iter()
            .all(|before| before.start != after.start)
    };
    let narrowed = frame
        .after
        .iter()
        .chain(&frame.pruned)
        .find(|row| is_narrowed(row))
        .map(|row| {
            let start = row.start.describe("t", |time| workspace.show(time));
            hint(&format!(
                "A guard tests a clock that has run since t, which leaves only {start}."
            ))
        });
    let pruned = frame.pruned.first().map(|row| {
        let state = workspace.state_name(row.state.index());
        hint(&format!(
            "The run in {state} is pruned: every way from there to acceptance is shut by a deadline that has passed, or there is none. Pruning only saves work."
        ))
    });
    html! {
        <>
            <p aria-live="polite">{prose(&headline(workspace, view))}</p>
            {for blocked.chain(narrowed).chain(pruned)}
            {for view.frame.zones_after.iter().map(|zone| html! { <p class="verdict match">{"New zone:"}{for inequalities(&workspace.report(), zone).map(|bounds| html! { <>{" "}<span class="bounds">{bounds}</span></> })}</p> })}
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
        html! { <tr class={(when != "now").then_some("faded")}>{cells(texts)}</tr> }
    };
    let has_read = matches!(view.phase, Phase::Read(..) | Phase::Arrive(_));
    let pruned = frame.pruned.iter().map(|run| row("pruned", run));
    let rows = frame
        .after
        .iter()
        .map(|run| row("now", run))
        .chain(pruned)
        .chain(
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
