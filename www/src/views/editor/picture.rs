//! A figure as SVG in the page.

use super::state::{Camera, Item};
use crate::drawing::{Curve, FONT_SIZE, Figure, Node};
use crate::geometry::{Rect, Xy, xy};
use crate::hooks::{Gesture, use_gestures, use_size};
use std::rc::Rc;
use tickmatch::internals::model::{Automaton, Label};
use tickmatch::internals::pattern::edge_label;
use yew::prelude::*;

fn text(at: Xy, text: &str) -> Html {
    html! { <text x={format!("{:.1}", at.x)} y={format!("{:.1}", at.y + 0.35 * FONT_SIZE)}>{text.to_owned()}</text> }
}

pub fn arrow(curve: Curve) -> Html {
    html! { <><path class="line" d={curve.path()} /><path class="head" d={curve.head()} /></> }
}

fn ring(class: &'static str, node: &Node, outset: f64) -> Html {
    let [cx, cy, rx, ry] = [
        node.centre.x,
        node.centre.y,
        node.radii.x + outset,
        node.radii.y + outset,
    ]
    .map(|value| format!("{value:.1}"));
    html! { <ellipse {class} {cx} {cy} {rx} {ry} /> }
}

/// How a picture is dressed.
pub struct Decoration<'a> {
    pub classes: &'a dyn Fn(Item) -> Classes,
    /// The number on a state's shoulder.
    pub badge: &'a dyn Fn(usize) -> Option<usize>,
    /// With this, states and edges can take the keyboard's focus.
    pub onfocus: Option<Callback<Item>>,
}

/// The states come first, since the keyboard visits them in this order.
pub fn shapes(automaton: &Automaton, figure: &Figure, decoration: &Decoration<'_>) -> Html {
    let group = |item: Item, key: String, class: &'static str, name: String, content: Html| {
        let onfocus = decoration
            .onfocus
            .as_ref()
            .map(|onfocus| onfocus.reform(move |_: FocusEvent| item));
        let (role, tabindex, name) = (
            onfocus.as_ref().map(|_| "button"),
            onfocus.as_ref().map(|_| "0"),
            onfocus.as_ref().map(|_| name),
        );
        html! { <g key={key.clone()} data-item={key} class={classes!(class, (decoration.classes)(item))} {role} {tabindex} aria-label={name} {onfocus}>{content}</g> }
    };
    let states =
        automaton
            .states
            .iter()
            .zip(&figure.nodes)
            .enumerate()
            .map(|(index, (state, node))| {
                let badge = (decoration.badge)(index);
                let marks = [
                    (state.initial, ", initial"),
                    (state.accepting, ", accepting"),
                ]
                .map(|(marked, mark)| if marked { mark } else { "" });
                let name = format!(
                    "State {}{}{}",
                    state.name,
                    marks.concat(),
                    badge.map_or(String::new(), |skip| format!(", skip {skip}"))
                );
                let content = html! {
                    <>
                        {ring("rim", node, 3.0)}{ring("body", node, 0.0)}
                        if node.accepting { {ring("inner", node, -3.5)} }
                        {for node.entry.map(|[from, to]| arrow(Curve::straight(from, to)))}
                        {text(node.centre, &node.name)}
                    </>
                };
                group(
                    Item::State(index),
                    item_key(Item::State(index)),
                    "state",
                    name,
                    content,
                )
            });
    let edges =
        automaton
            .edges
            .iter()
            .zip(&figure.arrows)
            .enumerate()
            .map(|(index, (edge, drawn))| {
                let name = format!(
                    "Edge from {} to {}: {}",
                    automaton.states[edge.from].name,
                    automaton.states[edge.to].name,
                    edge_label::write(edge)
                );
                let tip = drawn.curve.0[3];
                let content = html! {
                    <>
                        <path class="halo" d={drawn.curve.path()} />{arrow(drawn.curve)}
                        <circle class="grip" cx={tip.x.to_string()} cy={tip.y.to_string()} r="5" />
                        {for drawn.placed_lines().map(|(line, at)| html! { <>{text(at, line)}{" "}</> })}
                    </>
                };
                group(
                    Item::Edge(index),
                    item_key(Item::Edge(index)),
                    "edge",
                    name,
                    content,
                )
            });
    // A state's name says its badge already.
    let badges = figure.nodes.iter().enumerate().filter_map(|(index, node)| {
        let (badge, at) = ((decoration.badge)(index)?, node.shoulder());
        Some(html! { <g class="badge"><circle cx={at.x.to_string()} cy={at.y.to_string()} r="8.5" />{text(at, &badge.to_string())}</g> })
    });
    html! { <><g>{for states}</g><g>{for edges}</g><g aria-hidden="true">{for badges}</g></> }
}

/// Says what `$` means, across the first `$` edge from its label, if there is room.
pub fn end_caption(automaton: &Automaton, figure: &Figure) -> Html {
    const LINES: [&str; 2] = ["ends the", "match"];
    let mut ends = automaton
        .edges
        .iter()
        .zip(&figure.arrows)
        .filter(|(edge, _)| edge.label == Label::End);
    let place = ends.find_map(|(_, arrow)| {
        let (middle, half) = (arrow.curve.at(0.5), xy(25.0, 13.0));
        let away = (middle - arrow.label.centre()).unit();
        let area = Rect::around(
            middle + xy(away.x * (half.x + 5.0), away.y * (half.y + 5.0)),
            half,
        );
        let mut boxes = (figure
            .nodes
            .iter()
            .flat_map(|node| [node.bounds(), Rect::around(node.shoulder(), xy(9.0, 9.0))]))
        .chain(figure.arrows.iter().map(|arrow| arrow.label));
        let mut points = figure
            .arrows
            .iter()
            .flat_map(|arrow| (0..=24).map(|step| arrow.curve.at(f64::from(step) / 24.0)));
        (boxes.all(|other| area.overlap(other) == 0.0) && points.all(|at| !area.contains(at)))
            .then(|| area.centre())
    });
    let lines = place.into_iter().flat_map(|at| {
        [
            text(at - xy(0.0, 7.0), LINES[0]),
            text(at + xy(0.0, 6.0), LINES[1]),
        ]
    });
    html! { <g class="caption" aria-hidden="true">{for lines}</g> }
}

pub fn item_key(item: Item) -> String {
    match item {
        Item::State(state) => format!("state-{state}"),
        Item::Edge(edge) => format!("edge-{edge}"),
    }
}

#[derive(PartialEq, Properties)]
pub struct DiagramProps {
    /// With or without positions.
    pub automaton: Rc<Automaton>,
    pub label: AttrValue,
    #[prop_or_default]
    pub lit: Vec<usize>,
    #[prop_or_default]
    pub badges: Vec<usize>,
    /// Whether it opens on a part that can be read, where the whole could not.
    #[prop_or_default]
    pub is_legible: bool,
}

/// An automaton to look at. It can be panned and zoomed, but not changed.
#[component]
pub fn Diagram(props: &DiagramProps) -> Html {
    let node = use_node_ref();
    let size = use_size(&node);
    let drawn = use_memo(props.automaton.clone(), |automaton| {
        let placed = crate::drawing::layout::complete(Automaton::clone(automaton));
        (Figure::new(&placed), placed)
    });
    let moved = use_state_eq(|| None);
    use_effect_with(
        props.automaton.clone(),
        clone!(moved => move |_| moved.set(None)),
    );
    let fitting = Camera::fitting(&drawn.0, size);
    let camera = moved.unwrap_or_else(|| {
        if props.is_legible {
            Camera::legible(&drawn.0, size)
        } else {
            fitting
        }
    });
    use_gestures(
        &node,
        Callback::from(clone!(drawn => move |gesture| match gesture {
            Gesture::DoubleTap(_) => moved.set((camera != fitting).then_some(fitting)),
            Gesture::Drag { by, .. } | Gesture::Pan(by) => moved.set(Some(camera.panned(by).keeping(&drawn.0, size))),
            Gesture::Zoom { at, factor, .. } => moved.set(Some(camera.zoomed(at, factor).keeping(&drawn.0, size))),
            _ => {}
        })),
    );
    let classes = |item: Item| {
        classes!(matches!(item, Item::State(state) if props.lit.contains(&state)).then_some("lit"))
    };
    let decoration = Decoration {
        classes: &classes,
        badge: &|state| props.badges.get(state).copied(),
        onfocus: None,
    };
    html! {
        <div class="surface diagram" ref={node}>
            <svg class="figure" role="img" aria-label={&props.label}><g transform={camera.transform()}>{shapes(&drawn.1, &drawn.0, &decoration)}</g></svg>
        </div>
    }
}
