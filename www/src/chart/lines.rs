//! A plain chart of a few lines.

use super::scene::{Align, Ink, Scene, text_width};
use crate::geometry::{Rect, Xy, xy};

#[derive(Clone, Debug, PartialEq)]
pub struct Series {
    pub name: &'static str,
    pub ink: Ink,
    pub dashed: bool,
    pub points: Vec<Xy>,
}

/// At most about `count` round values from `from` to `to`.
pub fn round_marks(from: f64, to: f64, count: f64) -> impl Iterator<Item = f64> {
    let least = (to - from).max(1e-6) / count.max(1.0);
    let power = 10_f64.powf(least.log10().floor());
    let step = [1.0, 2.0, 5.0]
        .map(|digit| digit * power)
        .into_iter()
        .find(|&step| step >= least)
        .unwrap_or(10.0 * power);
    ((from / step).ceil() as i64..=(to / step).floor() as i64).map(move |count| count as f64 * step)
}

/// Such as `0.25`, `1234`, `20k` or `1.5M`.
pub fn short_number(value: f64) -> String {
    let (scaled, suffix) = match value {
        1e6.. if value % 1e4 == 0.0 => (value / 1e6, "M"),
        1e4.. if value % 1e2 == 0.0 => (value / 1e3, "k"),
        _ => (value, ""),
    };
    format!(
        "{}{suffix}",
        format!("{scaled:.6}")
            .trim_end_matches('0')
            .trim_end_matches('.')
    )
}

/// Both axes start at 0.
pub fn scene(size: Xy, title: &str, across: &str, series: &[Series]) -> Scene {
    let mut scene = Scene::new(size);
    let most = series
        .iter()
        .flat_map(|series| &series.points)
        .fold(xy(1e-3, 1e-3), |most, at| {
            xy(most.x.max(at.x), most.y.max(at.y))
        })
        * 1.04;
    scene.bold(Ink::Text, Align::Left, xy(4.0, 9.0), title);
    let mut key = xy(4.0, 26.0);
    for Series {
        name, ink, dashed, ..
    } in series
    {
        if key.x + 24.0 + text_width(name) * 0.9 > size.x {
            key = xy(4.0, key.y + 15.0);
        }
        stroke(&mut scene, *ink, *dashed, vec![key, key + xy(15.0, 0.0)]);
        scene.text(Ink::Muted, Align::Left, key + xy(19.0, 0.0), *name);
        key.x += 30.0 + text_width(name) * 0.9;
    }
    let plot = Rect {
        min: xy(48.0, key.y + 14.0),
        max: xy(size.x - 16.0, size.y - 34.0),
    };
    let place = |at: Xy| {
        xy(
            plot.min.x + at.x / most.x * plot.size().x,
            plot.max.y - at.y / most.y * plot.size().y,
        )
    };
    for value in round_marks(0.0, most.y, plot.size().y / 24.0) {
        let y = place(xy(0.0, value)).y;
        scene.line(Ink::Grid, 1.0, [xy(plot.min.x, y), xy(plot.max.x, y)]);
        scene.text(
            Ink::Muted,
            Align::Right,
            xy(plot.min.x - 6.0, y),
            short_number(value),
        );
    }
    for value in round_marks(0.0, most.x, plot.size().x / 50.0) {
        scene.text(
            Ink::Muted,
            Align::Centre,
            xy(place(xy(value, 0.0)).x, plot.max.y + 11.0),
            short_number(value),
        );
    }
    scene.text(
        Ink::Muted,
        Align::Right,
        xy(plot.max.x, plot.max.y + 26.0),
        across,
    );
    scene.line(
        Ink::Muted,
        1.0,
        [plot.min, xy(plot.min.x, plot.max.y), plot.max],
    );
    for Series {
        ink,
        dashed,
        points,
        ..
    } in series
    {
        let points: Vec<Xy> = points.iter().map(|&at| place(at)).collect();
        points
            .iter()
            .filter(|_| !dashed)
            .for_each(|&at| scene.dot(*ink, 2.0, at));
        stroke(&mut scene, *ink, *dashed, points);
    }
    scene
}

fn stroke(scene: &mut Scene, ink: Ink, dashed: bool, points: Vec<Xy>) {
    if dashed {
        scene.dashes(ink, 2.0, points)
    } else {
        scene.line(ink, 2.0, points)
    }
}
