//! The drawing surface: it feeds gestures and keys to the editor's state, and shows that state.

use super::commands::Command;
use super::controls::{InlineField, advice, toolbar};
use super::folding::Folding;
use super::picture::{Decoration, arrow, end_caption, item_key, shapes};
use super::state::{Drag, Editor, Item, Surface};
use crate::browser::{comes_from, focus, focus_in_place, magnification, window};
use crate::document::{Action, Edit, Selection};
use crate::drawing::{Curve, Figure, Part};
use crate::examples;
use crate::geometry::Rect;
use crate::hooks::{Gesture, use_gestures, use_size, use_window_event};
use crate::views::charts::{key_gesture, verdict_class, zoom_buttons};
use crate::views::widgets::{button, hint};
use crate::views::workspace::{Workspace, use_workspace};
use std::rc::Rc;
use tickmatch::internals::explain::{Severity, Subject};
use tickmatch::internals::model::Automaton;
use tickmatch::internals::pattern::dot;
use wasm_bindgen::JsCast;
use web_sys::{ClipboardEvent, HtmlElement};
use yew::prelude::*;

/// With more states and edges than this, an automaton is not drawn.
const DRAWN_ITEMS: usize = 1000;
/// A narrower window is taken for a phone's.
const NARROW: f64 = 560.0;

#[derive(PartialEq, Properties)]
pub struct DrawingProps {
    pub shown: bool,
    /// What a problem points at.
    pub pointed: (u32, Selection),
}

type Act = Box<dyn FnOnce(&mut Editor, Surface<'_>) -> Vec<Action>>;

#[component]
pub fn Drawing(props: &DrawingProps) -> Html {
    let (workspace, node, redraw) = (use_workspace(), use_node_ref(), use_force_update());
    let (size, state) = (use_size(&node), use_mut_ref(Editor::default));
    let whole = workspace.history.present.automaton.clone();
    let is_drawn = whole.states.len() + whole.edges.len() <= DRAWN_ITEMS;
    let is_narrow = window()
        .inner_width()
        .ok()
        .and_then(|width| width.as_f64())
        .is_some_and(|width| width < NARROW);
    let seen = use_mut_ref(|| (whole.clone(), workspace.history.work));
    let folding = use_mut_ref(Folding::default);
    let width = Some(size.x).filter(|&width| is_narrow && is_drawn && width > 0.0);
    let is_new_work = seen.borrow().1 != workspace.history.work;
    (folding.borrow_mut()).follow(
        &whole,
        width,
        state.borrow().is_change_from_editor && !is_new_work,
    );
    let automaton = match is_drawn {
        true => folding.borrow().in_place_of(&whole).unwrap_or(whole),
        false => Rc::default(),
    };
    let figure = use_memo(automaton.clone(), |automaton| Figure::new(automaton));
    let surface = Surface {
        is_narrow,
        automaton: &automaton,
        figure: &figure,
        size,
    };

    let (before, _) = seen.replace((automaton.clone(), workspace.history.work));
    if is_new_work {
        state.take();
    } else if !Rc::ptr_eq(&before, &automaton) {
        let mut editor = state.borrow_mut();
        editor.follow(&automaton);
        if !std::mem::take(&mut editor.is_change_from_editor) && is_rearranged(&before, &automaton)
        {
            editor.camera = None;
        }
    }

    let act = Callback::from(
        clone!(workspace, state, automaton, figure, folding => move |act: Act| {
            let before = state.borrow().clone();
            // Quick keys can outrun the rendering, and each must act on what the last one left.
            let present = if is_drawn { workspace.history.present.automaton.clone() } else { automaton.clone() };
            let folded = folding.borrow().in_place_of(&present);
            let present = folded.clone().unwrap_or(present);
            let figure = if Rc::ptr_eq(&present, &automaton) { figure.clone() } else { Rc::new(Figure::new(&present)) };
            state.borrow_mut().follow(&present);
            let mut actions = act(&mut state.borrow_mut(), Surface { automaton: &present, figure: &figure, size, is_narrow });
            // What Tidy makes is wide, and so is folded like a drawing from elsewhere.
            if actions.iter().any(|action| *action != Action::Edit(Edit::Tidy)) {
                state.borrow_mut().is_change_from_editor = true;
                if let Some(folded) = folded {
                    actions.insert(0, Action::Edit(Edit::Redraw(Automaton::clone(&folded))));
                    let gesture = state.borrow().gesture;
                    actions = actions.into_iter().map(|action| action.part_of(gesture)).collect();
                }
            }
            actions.into_iter().filter(|_| is_drawn).for_each(|action| _ = workspace.dispatch(action));
            if before != *state.borrow() {
                redraw.force_update();
            }
        }),
    );
    let gesture = act
        .reform(|gesture: Gesture| Box::new(move |editor, surface| editor.point(gesture, surface)));
    let command = act.reform(|command: Command| {
        Box::new(move |editor, surface| editor.command(command, surface).into_iter().collect())
    });
    use_gestures(&node, gesture.clone());
    use_effect_with(
        props.pointed.clone(),
        clone!(act => move |(_, selection): &(u32, Selection)| {
            let selection = selection.clone();
            act.emit(Box::new(move |editor, surface| {
                editor.select(selection.within(surface.automaton));
                editor.reveal(surface);
                Vec::new()
            }));
        }),
    );
    let copy = Callback::from(clone!(workspace, state => move |()| {
        let automaton = &workspace.history.present.automaton;
        state.borrow().selection.within(automaton).copy(automaton)
    }));
    use_clipboard(copy, command.clone());
    use_effect(clone!(node, state => move || {
        let wanted = state.borrow_mut().wants_focus.take();
        match (wanted, node.cast::<HtmlElement>()) {
            (Some(Some(item)), Some(surface)) => focus(&surface, &format!("[data-item={}]", item_key(item))),
            (Some(None), Some(surface)) => focus_in_place(&surface),
            _ => {}
        }
    }));

    // A copy: the state itself may already point at what the next render brings.
    let mut editor = state.borrow().clone();
    editor.follow(&automaton);
    let onkeydown = clone!(command, gesture, node, state => move |event: KeyboardEvent| {
        // On a busy page keys can come before the field has the focus. They are text, not commands.
        if state.borrow().typing.is_some() && event.key().chars().count() == 1 && !event.ctrl_key() && !event.meta_key() {
            let stage = node.get().and_then(|surface| surface.parent_element());
            return stage.iter().for_each(|stage| focus(stage, ".inline-field input"));
        }
        let has_selection = state.borrow().selection.len() > 0;
        match Command::of_key(&event.key(), event.ctrl_key() || event.meta_key(), event.shift_key()).filter(|_| !event.alt_key()) {
            Some(typed) if has_selection || !matches!(typed, Command::Nudge(_) | Command::Escape) => {
                event.prevent_default();
                command.emit(typed);
            }
            _ => key_gesture(&event, size).into_iter().for_each(|key| gesture.emit(key)),
        }
    });
    let camera = editor.camera(surface);
    let cursor = match (&editor.drag, editor.hover) {
        _ if editor.link.is_some() => "crosshair",
        (Some(_), _) => "grabbing",
        (_, Some(Part::Rim(_) | Part::Head(_))) => "crosshair",
        (_, Some(_)) => "move",
        _ => "default",
    };
    let about = use_memo(workspace.document.clone(), |document| {
        examples::find(document).map(|example| example.about)
    });
    let is_idle =
        editor.selection.len() == 0 && !editor.selects_several && !automaton.states.is_empty();
    let is_cut_off = figure
        .nodes
        .iter()
        .any(|node| !camera.view(size).contains(node.centre));
    html! {
        <div class="drawing" hidden={!props.shown}>
            <div class="swap">
                <p class="about-example">{*about}</p>
                <div class={classes!("bar", "tools", is_idle.then_some("reveal"))}>
                    {toolbar(&editor, &automaton, &command)}
                    <span class="grow" />
                    {button("Tidy", command.reform(|()| Command::Tidy))}
                    {zoom_buttons(["Zoom in on the drawing", "Zoom out of the drawing", "Fit the drawing"], size, &gesture, command.reform(|()| Command::Fit))}
                </div>
            </div>
            <div class="stage" style={format!("--needed-height: {}px", folding.borrow().height)}>
                <div class={classes!("surface", "board", editor.selects_several.then_some("selecting"))} ref={node} tabindex="0" role="application" aria-label="Drawing" aria-describedby="drawing-advice"
                    style={format!("cursor: {cursor}")} {onkeydown}>
                    <svg class={classes!("figure", verdict_class(workspace.marks.verdict()))}><g transform={camera.transform()}>{picture(&workspace, &editor, surface, &command)}{end_caption(&automaton, &figure)}{overlay(&editor, surface)}</g></svg>
                </div>
                if !is_drawn {
                    <div class="empty">{hint("This automaton is too large to draw. It still runs, and the Text tab edits it.")}</div>
                } else if workspace.document.dot_error.is_some() {
                    <div class="empty">{hint("This automaton cannot be drawn until it is mended in the Text tab.")}</div>
                } else if automaton.states.is_empty() {
                    <div class="empty">{hint("Double-click here to add the first state, or drop a DOT file.")}</div>
                }
            </div>
            <div class="swap foot">
                <p class="legend">
                    if !automaton.states.is_empty() {
                        <span><code>{"$"}</code>{"ends the match, at t′"}</span><span><span class="badge-key" aria-hidden="true">{"n"}</span>{"skip value"}</span>
                    }
                    if is_cut_off && size.x > 0.0 { <span>{"Drag to see the rest"}</span> }
                </p>
                <p class={classes!("hint", "advice", is_idle.then_some("reveal"))} id="drawing-advice">{advice(&editor)}</p>
            </div>
            if let Some(item) = editor.typing {
                <InlineField key={item_key(item)} {item} automaton={automaton.clone()} left={field_place(item, &editor, surface)} ondone={command.reform(Command::Typed)} />
            }
        </div>
    }
}

/// Whether a change from elsewhere, such as a file or the text, calls for a new view.
fn is_rearranged(before: &Automaton, after: &Automaton) -> bool {
    let kept = before
        .states
        .iter()
        .zip(&after.states)
        .filter(|(before, after)| before.position == after.position)
        .count();
    after.states.len() > before.states.len() || 2 * kept < before.states.len()
}

/// Copy, cut and paste carry DOT, so they also work between tabs and with a text editor. `copy` gives
/// what is selected at that moment, which the last render may not yet show.
#[hook]
fn use_clipboard(copy: Callback<(), Automaton>, command: Callback<Command>) {
    let handle = Callback::from(move |event: Event| {
        let is_ours = comes_from(&event, ".board")
            || crate::browser::document()
                .active_element()
                .is_some_and(|active| matches!(active.closest(".board"), Ok(Some(_))));
        let Some(data) = event
            .unchecked_ref::<ClipboardEvent>()
            .clipboard_data()
            .filter(|_| is_ours)
        else {
            return;
        };
        if event.type_() == "paste" {
            let Ok(parsed) = dot::parse(&data.get_data("text/plain").unwrap_or_default()) else {
                return;
            };
            command.emit(Command::Paste(parsed.automaton));
        } else {
            let copied = copy.emit(());
            if copied.states.is_empty()
                || data.set_data("text/plain", &dot::write(&copied)).is_err()
            {
                return;
            } else if event.type_() == "cut" {
                command.emit(Command::Delete);
            }
        }
        event.prevent_default();
    });
    use_window_event("copy", handle.clone());
    use_window_event("cut", handle.clone());
    use_window_event("paste", handle);
}

fn picture(
    workspace: &Workspace,
    editor: &Editor,
    surface: Surface<'_>,
    command: &Callback<Command>,
) -> Html {
    // Results name states and edges by index, so they are only shown on an automaton of the same shape.
    let is_alike = |matched: &Automaton| {
        (matched.states.len(), matched.edges.len())
            == (
                surface.automaton.states.len(),
                surface.automaton.edges.len(),
            )
    };
    let summary = workspace
        .outcome()
        .filter(|outcome| is_alike(&outcome.inputs.automaton))
        .map(|outcome| &outcome.summary);
    let marks = &workspace.marks;
    let classes = |item: Item| {
        let (index, selected, lit, failed, subject) = match item {
            Item::State(state) => (
                state,
                &editor.selection.states,
                &marks.states,
                &marks.failed_states,
                Subject::State(state),
            ),
            Item::Edge(edge) => (
                edge,
                &editor.selection.edges,
                &marks.edges,
                &marks.failed_edges,
                Subject::Edge(edge),
            ),
        };
        let mut problems = summary.iter().flat_map(|summary| &summary.problems);
        classes!(
            selected.contains(&index).then_some("selected"),
            (editor.hover.map(Item::from) == Some(item)).then_some("hovered"),
            (summary.is_some() && lit.contains(&index)).then_some("lit"),
            (summary.is_some() && failed.contains(&index)).then_some("failed"),
            problems
                .any(|problem| problem.subject == subject && problem.severity != Severity::Note)
                .then_some("suspect"),
        )
    };
    let badge = |state: usize| {
        let mut values = summary?.skip_values.iter();
        values.find_map(|&(other, value)| (other.index() == state).then_some(value))
    };
    shapes(
        surface.automaton,
        surface.figure,
        &Decoration {
            classes: &classes,
            badge: &badge,
            onfocus: Some(command.reform(Command::Focused)),
        },
    )
}

/// The edge or the box that is being dragged out.
fn overlay(editor: &Editor, surface: Surface<'_>) -> Html {
    if let Some(Drag::Box(from, to)) = editor.drag {
        let area = Rect::between(from, to);
        let [x, y, width, height] =
            [area.min.x, area.min.y, area.size().x, area.size().y].map(|value| value.to_string());
        return html! { <rect class="marquee" {x} {y} {width} {height} /> };
    }
    let Some(link) = editor.link else {
        return html! {};
    };
    let (nodes, from) = (&surface.figure.nodes, &surface.figure.nodes[link.from]);
    let curve = match (
        link.to
            .map_or(editor.selection.states.first().copied(), |at| {
                surface.figure.state_at(at, 24.0)
            }),
        link.to,
    ) {
        (Some(to), _) if to == link.from => Curve::looped(from, 90.0),
        (Some(to), _) => Curve::between(from, &nodes[to], 0.0),
        (None, Some(at)) => Curve::straight(from.rim(at - from.centre), at),
        (None, None) => return html! {},
    };
    html! { <g class="edge ghost">{arrow(curve)}</g> }
}

/// The left end of the field. That takes the place of the buttons, straight above what is typed on, and
/// so covers nothing of the drawing.
fn field_place(item: Item, editor: &Editor, surface: Surface<'_>) -> f64 {
    let at = editor.camera(surface).to_screen(match item {
        Item::State(state) => surface.figure.nodes[state].centre,
        Item::Edge(edge) => surface.figure.arrows[edge].label.centre(),
    });
    let (at, size) = (at * magnification(), surface.size * magnification());
    (at.x - 130.0).min(size.x - 264.0).max(4.0)
}
