//! The matches against one constant of a guard, with a slider that changes it.

use super::samples::{use_pattern, way};
use crate::browser::value_of;
use crate::chart::validation::{self, MARGIN_INSET};
use crate::document::{Action, Edit};
use crate::hooks::{new_gesture, use_answer, use_size};
use crate::views::charts::Picture;
use crate::views::widgets::{hint, select};
use crate::views::wording::sentence;
use crate::views::workspace::{Redrawable, Workspace, use_workspace, value};
use crate::worker::validation::FindMargin;
use std::rc::Rc;
use tickmatch::internals::model::{Automaton, Time};
use tickmatch::internals::validation::{Constant, Margin};
use yew::prelude::*;

/// The menu lists no more constants than this.
const LISTED: usize = 300;

/// The edit that gives a constant of the document's automaton another value.
pub fn set_constant(workspace: &Workspace, constant: Constant, to: Time) -> Option<Action> {
    let mut edge = workspace
        .history
        .present
        .automaton
        .edges
        .get(constant.edge)?
        .clone();
    edge.guard.get_mut(constant.position)?.constant = to;
    Some(Action::Edit(Edit::SetEdge(constant.edge, edge)))
}

#[component]
pub fn MarginsView() -> Html {
    let (workspace, chosen) = (use_workspace(), use_state_eq(|| None));
    let pattern = use_pattern(&workspace);
    let name = |constant: Constant| {
        Some((
            constant,
            format!(
                "{} on {}",
                constant.of(&pattern)?,
                way(&pattern, constant.edge)
            ),
        ))
    };
    let choices = Vec::from_iter(Constant::all(&pattern).take(LISTED).filter_map(name));
    let exists = |constant: &Constant| constant.of(&pattern).is_some();
    let Some(constant) = chosen
        .filter(exists)
        .or(choices.first().map(|&(constant, _)| constant))
    else {
        workspace.displayed.0.borrow_mut().margin = None;
        return hint(
            "The pattern has no guard. Give an edge one, such as `x < 1`, to see how much its constant matters.",
        );
    };
    let menu = select(
        "Matches against",
        choices,
        &constant,
        Callback::from(move |constant| chosen.set(Some(constant))),
    );
    html! { <MarginOf  {pattern} {constant} {menu} /> }
}

#[derive(PartialEq, Properties)]
struct MarginProps {
    pattern: Rc<Automaton>,
    /// It exists in the pattern.
    constant: Constant,
    menu: Html,
}

#[component]
fn MarginOf(
    MarginProps {
        pattern,
        constant,
        menu,
    }: &MarginProps,
) -> Html {
    let (workspace, node, constant) = (use_workspace(), use_node_ref(), *constant);
    let (size, gesture, rescales) = (use_size(&node), use_mut_ref(new_gesture), use_state(|| 0));
    let written = &pattern.edges[constant.edge].guard[constant.position];

    // The chart does not depend on the constant's own value. It is drawn again only when something
    // else changes, so that it stays still, and the worker stays free, while the slider moves.
    let rest = constant.replaced(pattern, written.relation, Time::ZERO);
    let base = use_memo((rest, constant, *rescales), |_| pattern.clone());
    let word = workspace
        .outcome()
        .map(|outcome| outcome.inputs.without_pattern());
    let word_number = use_memo(word.clone(), |_| new_gesture());
    let answer = use_answer(
        &workspace.engine,
        word.map(|_| FindMargin(Rc::clone(&base), constant)),
        *word_number,
    );
    let margin = value(&answer)
        .filter(|(of, _)| *of == constant)
        .map(|(_, margin)| margin);

    let (now, top) = (written.constant, margin.map(|margin| margin.top));
    workspace.displayed.0.borrow_mut().margin = margin.cloned().map(|margin| {
        let title = format!(
            "Matches against {written} on {}",
            way(pattern, constant.edge)
        );
        Redrawable::new(title, async move |size| {
            Ok(validation::margin(size, &margin, now))
        })
    });
    let rescale = Callback::from(clone!(rescales => move |()| rescales.set(*rescales + 1)));
    use_effect_with(
        top.is_some_and(|top| now > top).then_some(now),
        clone!(rescale => move |outside: &Option<Time>| {
            outside.iter().for_each(|_| rescale.emit(()));
        }),
    );
    // The slider counts round steps, of which the chart has from a hundred to a thousand.
    let step = top.map_or(1, |top| 10_i64.pow(top.ticks().max(100).ilog10() - 2));
    let oninput = workspace.callback(clone!(gesture => move |workspace, event: InputEvent| {
        let to = value_of(&event).parse().ok().map(|steps: i64| Time::from_ticks(steps.saturating_mul(step)));
        if let Some(action) = to.and_then(|to| set_constant(workspace, constant, to)) {
            workspace.dispatch(action.part_of(*gesture.borrow()));
        }
    }));
    let onchange = move |event: Event| {
        *gesture.borrow_mut() = new_gesture();
        // Letting go at the right end makes room to go on.
        if value_of(&event).parse().ok() == top.map(|top| top.ticks() / step) {
            rescale.emit(());
        }
    };
    let summary = match answer.as_deref() {
        Some(Err(fault)) => sentence(&fault.to_string()),
        _ => margin.map(Margin::summary).unwrap_or_default(),
    };
    html! {
        <div class="margin">
            <div class="bar tools">{menu.clone()}<span aria-live="polite">{summary}</span></div>
            <div class="surface" ref={node}>
                if let Some(margin) = margin {
                    <Picture scene={Rc::new(validation::margin(size, margin, now))} label={format!("The number of matches against the constant of {written}")} />
                }
            </div>
            if let Some(top) = top {
                <input type="range" aria-label="Constant" aria-valuetext={now.to_string()} min="0" max={(top.ticks() / step).to_string()}
                    value={(now.ticks() / step).to_string()} style={format!("--inset: {MARGIN_INSET}px")} {oninput} {onchange} />
            }
        </div>
    }
}
