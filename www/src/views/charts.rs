//! The components that show a chart's [`Scene`], on a canvas or as SVG, and the keys and buttons that
//! pan and zoom one.

use super::app_context::use_app_context;
use super::widgets::{alert_if, icon_button};
use crate::browser::{magnification, window};
use crate::chart::scene::{Align, Ink, Scene, Shape, TEXT_SIZE, Theme};
use crate::chart::{legend, paint};
use crate::geometry::{Xy, xy};
use crate::hooks::{Gesture, use_size};
use std::rc::Rc;
use yew::prelude::*;

#[derive(PartialEq, Properties)]
pub struct SceneProps {
    pub scene: Rc<Scene>,
    /// What it shows, for those who cannot see it.
    pub label: AttrValue,
}

/// A scene painted by plotters, at the screen's own resolution.
#[component]
pub fn Canvas(props: &SceneProps) -> Html {
    let (node, theme) = (use_node_ref(), use_app_context().theme);
    let failure = use_state_eq(|| None);
    use_effect_with(
        (props.scene.clone(), theme, window().device_pixel_ratio()),
        clone!(node, failure => move |(scene, theme, scale): &(Rc<Scene>, Theme, f64)| {
            if let Some(canvas) = node.cast().filter(|_| scene.size.x > 0.0 && scene.size.y > 0.0) {
                failure.set(paint::on_canvas(scene, &canvas, scale * magnification(), *theme).err());
            }
        }),
    );
    let style = format!(
        "width: {}px; height: {}px",
        props.scene.size.x, props.scene.size.y
    );
    html! { <><canvas ref={node} role="img" aria-label={&props.label} {style} />{alert_if(failure.as_ref())}</> }
}

/// A scene as SVG, whose text can be read and searched.
#[component]
pub fn Picture(props: &SceneProps) -> Html {
    let theme = use_app_context().theme;
    let colour = |ink: Ink| {
        let [red, green, blue] = ink.rgb(theme);
        format!("#{red:02x}{green:02x}{blue:02x}")
    };
    let list = |points: &[Xy]| {
        points
            .iter()
            .map(Xy::to_string)
            .collect::<Vec<String>>()
            .join(" ")
    };
    let shapes = props.scene.shapes.iter().map(|(ink, shape)| match shape {
        Shape::Line { points, width, dashed } => html! {
            <polyline points={list(points)} fill="none" stroke={colour(*ink)} stroke-width={width.to_string()} stroke-dasharray={dashed.then_some("5 4")} />
        },
        Shape::Area { points, opacity } => html! { <polygon points={list(points)} fill={colour(*ink)} fill-opacity={opacity.to_string()} /> },
        Shape::Dot { at, radius, hollow } => html! {
            <circle cx={at.x.to_string()} cy={at.y.to_string()} r={radius.to_string()} fill={colour(if *hollow { Ink::Paper } else { *ink })} stroke={colour(*ink)} />
        },
        Shape::Text { at, text, align, bold } => {
            let anchor = match align {
                Align::Left => "start",
                Align::Centre => "middle",
                Align::Right => "end",
            };
            html! {
                <text x={format!("{:.1}", at.x)} y={format!("{:.1}", at.y + 0.35 * TEXT_SIZE)} text-anchor={anchor} fill={colour(*ink)} font-weight={bold.then_some("600")}>{text}</text>
            }
        }
    });
    let Xy { x, y } = props.scene.size;
    html! { <svg role="img" aria-label={&props.label} width={x.to_string()} height={y.to_string()} font-size={TEXT_SIZE.to_string()}>{for shapes}</svg> }
}

#[derive(PartialEq, Properties)]
pub struct LineChartProps {
    pub title: &'static str,
    pub across: &'static str,
    pub series: Vec<crate::chart::lines::Series>,
}

#[component]
pub fn LineChart(props: &LineChartProps) -> Html {
    let node = use_node_ref();
    let scene =
        crate::chart::lines::scene(use_size(&node), props.title, props.across, &props.series);
    html! { <div class="surface line-chart" ref={node}><Canvas scene={Rc::new(scene)} label={format!("{} against {}", props.title, props.across)} /></div> }
}

/// What the marks of a chart mean.
pub fn legend(entries: &[legend::Entry]) -> Html {
    let entry = |&(sign, text): &legend::Entry| {
        html! { <span><span aria-hidden="true"><Picture scene={Rc::new(sign.scene())} label={text} /></span>{text}</span> }
    };
    html! { <p class="legend">{for entries.iter().map(entry)}</p> }
}

/// Something on a surface of `size` that is dragged, or moved by the arrow keys. The surface hears
/// the pointer, and this the keys, as steps to the right and down.
pub struct Handle {
    pub class: Classes,
    pub name: &'static str,
    pub text: &'static str,
    /// Its value, for those who cannot see it.
    pub value: String,
    pub at: Xy,
    pub size: Xy,
    pub onmove: Callback<Xy>,
}

impl Handle {
    pub fn view(self) -> Html {
        let onkeydown = move |event: KeyboardEvent| {
            let step = match event.key().as_str() {
                "ArrowLeft" => xy(-1.0, 0.0),
                "ArrowRight" => xy(1.0, 0.0),
                "ArrowUp" => xy(0.0, -1.0),
                "ArrowDown" => xy(0.0, 1.0),
                _ => return,
            };
            event.prevent_default();
            self.onmove
                .emit(step * if event.shift_key() { 30.0 } else { 6.0 });
        };
        let (left, top) = (
            100.0 * self.at.x / self.size.x,
            100.0 * self.at.y / self.size.y,
        );
        html! {
            <div class={classes!("handle", self.class)} role="slider" tabindex="0" aria-label={self.name} aria-valuenow={format!("{left:.0}")}
                aria-valuetext={self.value} data-text={self.text} style={format!("left: {left:.3}%; top: {top:.3}%")} {onkeydown} />
        }
    }
}

/// The class of something that matches or does not.
pub fn verdict_class(matches: Option<bool>) -> Classes {
    classes!(matches.map(|matches| if matches { "yes" } else { "no" }))
}

/// The gesture that a key stands for on a chart of `size`.
pub fn key_gesture(event: &KeyboardEvent, size: Xy) -> Option<Gesture> {
    let gesture = match event.key().as_str() {
        _ if event.default_prevented()
            || event.ctrl_key()
            || event.meta_key()
            || event.alt_key() =>
        {
            return None;
        }
        "ArrowLeft" => Gesture::Pan(xy(40.0, 0.0)),
        "ArrowRight" => Gesture::Pan(xy(-40.0, 0.0)),
        "ArrowUp" => Gesture::Pan(xy(0.0, 40.0)),
        "ArrowDown" => Gesture::Pan(xy(0.0, -40.0)),
        "+" | "=" => zoom(size, 1.5),
        "-" => zoom(size, 1.0 / 1.5),
        _ => return None,
    };
    event.prevent_default();
    Some(gesture)
}

fn zoom(size: Xy, factor: f64) -> Gesture {
    Gesture::Zoom {
        at: size * 0.5,
        factor,
        sideways: false,
    }
}

/// `names` are those of zooming in, zooming out and fitting.
pub fn zoom_buttons(
    names: [&'static str; 3],
    size: Xy,
    gesture: &Callback<Gesture>,
    fit: Callback<()>,
) -> Html {
    html! {
        <span class="group reveal">
            {icon_button("+", names[0], Some(gesture.reform(move |()| zoom(size, 1.5))))}
            {icon_button("−", names[1], Some(gesture.reform(move |()| zoom(size, 1.0 / 1.5))))}
            <button type="button" aria-label={names[2]} title={names[2]} onclick={fit.reform(|_| ())}>{"Fit"}</button>
        </span>
    }
}
