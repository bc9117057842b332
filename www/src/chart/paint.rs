//! Scenes painted with plotters, on a canvas or into an SVG file.

use super::scene::{Align, Ink, Scene, Shape, TEXT_SIZE, Theme};
use crate::geometry::Xy;
use plotters::coord::Shift;
use plotters::element::DashedPathElement;
use plotters::prelude::{
    Circle, Color, DrawingArea, DrawingAreaErrorKind, DrawingBackend, FontStyle, IntoDrawingArea,
    IntoFont,
};
use plotters::prelude::{PathElement, Polygon, RGBColor, SVGBackend, Text};
use plotters::style::text_anchor::{HPos, Pos, VPos};
use plotters_canvas::CanvasBackend;
use web_sys::HtmlCanvasElement;

/// plotters draws at whole coordinates, so a file is drawn this much larger than it is shown.
pub const EXPORT_SCALE: f64 = 3.0;

/// Sizes the canvas to `scale` device pixels for each of the scene's, and paints it.
pub fn on_canvas(
    scene: &Scene,
    canvas: &HtmlCanvasElement,
    scale: f64,
    theme: Theme,
) -> Result<(), String> {
    let (width, height) = scaled(scene.size, scale);
    if (canvas.width(), canvas.height()) != (width as u32, height as u32) {
        canvas.set_width(width as u32);
        canvas.set_height(height as u32);
    }
    let backend = CanvasBackend::with_canvas_object(canvas.clone())
        .ok_or("the browser gave no canvas to draw on")?;
    paint(scene, &backend.into_drawing_area(), scale, theme, 1.0).map_err(|error| error.to_string())
}

pub fn to_svg(scene: &Scene) -> Result<String, String> {
    /// plotters' SVG backend divides every font size by this.
    const FONT_FACTOR: f64 = 1.24;
    let (mut svg, (width, height)) = (String::new(), scaled(scene.size, EXPORT_SCALE));
    let area = SVGBackend::with_string(&mut svg, (width as u32, height as u32)).into_drawing_area();
    paint(scene, &area, EXPORT_SCALE, Theme::Light, FONT_FACTOR)
        .map_err(|error| error.to_string())?;
    drop(area);
    let shown = format!(
        "width=\"{:.0}\" height=\"{:.0}\"",
        scene.size.x, scene.size.y
    );
    Ok(svg.replacen(&format!("width=\"{width}\" height=\"{height}\""), &shown, 1))
}

fn scaled(at: Xy, scale: f64) -> (i32, i32) {
    ((at.x * scale).round() as i32, (at.y * scale).round() as i32)
}

fn paint<B: DrawingBackend>(
    scene: &Scene,
    area: &DrawingArea<B, Shift>,
    scale: f64,
    theme: Theme,
    font_factor: f64,
) -> Result<(), DrawingAreaErrorKind<B::ErrorType>> {
    let colour = |ink: Ink| {
        let [red, green, blue] = ink.rgb(theme);
        RGBColor(red, green, blue)
    };
    let whole = |length: f64| (length * scale).round().max(1.0) as u32;
    let path =
        |points: &[Xy]| -> Vec<(i32, i32)> { points.iter().map(|&at| scaled(at, scale)).collect() };
    area.fill(&colour(Ink::Paper))?;
    for (ink, shape) in &scene.shapes {
        let ink = colour(*ink);
        match shape {
            Shape::Line {
                points,
                width,
                dashed: false,
            } => area.draw(&PathElement::new(
                path(points),
                ink.stroke_width(whole(*width)),
            ))?,
            Shape::Line {
                points,
                width,
                dashed: true,
            } => {
                area.draw(&DashedPathElement::new(
                    path(points),
                    whole(5.0),
                    whole(4.0),
                    ink.stroke_width(whole(*width)),
                ))?;
            }
            Shape::Area { points, opacity } => {
                area.draw(&Polygon::new(path(points), ink.mix(*opacity).filled()))?
            }
            Shape::Dot { at, radius, hollow } => {
                let circle = |style| Circle::new(scaled(*at, scale), whole(*radius), style);
                area.draw(&circle(
                    if *hollow { colour(Ink::Paper) } else { ink }.filled(),
                ))?;
                area.draw(&circle(ink.stroke_width(whole(1.5))))?;
            }
            Shape::Text {
                at,
                text,
                align,
                bold,
            } => {
                let across = match align {
                    Align::Left => HPos::Left,
                    Align::Centre => HPos::Center,
                    Align::Right => HPos::Right,
                };
                let font = (
                    "system-ui, sans-serif",
                    TEXT_SIZE * scale * font_factor,
                    if *bold {
                        FontStyle::Bold
                    } else {
                        FontStyle::Normal
                    },
                );
                area.draw(&Text::new(
                    text.as_str(),
                    scaled(*at, scale),
                    font.into_font()
                        .color(&ink)
                        .pos(Pos::new(across, VPos::Center)),
                ))?;
            }
        }
    }
    area.present()
}
