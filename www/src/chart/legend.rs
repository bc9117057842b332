//! What the marks of each chart mean. The page and the exports show the same entries.

use super::scene::{Align, Ink, Scene, text_width};
use crate::geometry::{Rect, Xy, xy};

pub const SIGN_SIZE: Xy = xy(20.0, 14.0);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sign {
    Zone,
    OpenSide,
    SkippedStarts,
    Match,
    Jump,
    Read,
    Stuck,
    Pruned,
    SkipValue,
    Best,
    Violation,
    Allowed,
    Bound,
}

pub type Entry = (Sign, &'static str);

pub const PLANE: &[Entry] = &[
    (Sign::Zone, "zone of matches"),
    (Sign::OpenSide, "side left out"),
    (Sign::SkippedStarts, "skipped starts"),
];
pub const TIMELINE: &[Entry] = &[(Sign::Match, "matched"), (Sign::Jump, "Boyer-Moore’s skip")];
pub const TRACE: &[Entry] = &[
    (Sign::Read, "events read"),
    (Sign::Stuck, "no run survives"),
    (Sign::Pruned, "pruned"),
    (Sign::Jump, "skip"),
];
pub const SKIP_VALUES: &[Entry] = &[
    (Sign::SkipValue, "skip"),
    (Sign::Best, "best possible (Opt)"),
];
pub const MARGIN: &[Entry] = &[(Sign::Match, "matches"), (Sign::Bound, "the constant now")];
pub const LOG: &[Entry] = &[(Sign::Violation, "episode of violations")];
pub const DELAYS: &[Entry] = &[
    (Sign::Allowed, "allowed"),
    (Sign::Violation, "not allowed"),
    (Sign::Bound, "bound"),
];

impl Sign {
    pub fn is_of_skips(self) -> bool {
        matches!(self, Sign::SkippedStarts | Sign::Jump)
    }

    pub fn scene(self) -> Scene {
        let mut scene = Scene::new(SIGN_SIZE);
        let (area, middle) = (
            Rect::between(xy(2.0, 2.0), xy(18.0, 12.0)),
            [xy(1.0, 7.0), xy(19.0, 7.0)],
        );
        let foot = Rect {
            min: xy(2.0, 9.0),
            ..area
        };
        match self {
            Sign::Zone => scene.rect(Ink::Accent, 0.6, area),
            Sign::OpenSide => scene.dashes(Ink::Accent, 2.0, middle),
            Sign::SkippedStarts => {
                scene.rect(Ink::Skip, 0.8, Rect::between(xy(2.0, 5.0), xy(18.0, 10.0)))
            }
            Sign::Match => {
                scene.rect(Ink::Accent, 0.2, area);
                scene.rect(Ink::Accent, 1.0, foot);
            }
            Sign::Jump => {
                scene.line(Ink::Skip, 1.5, arc(xy(19.0, 13.0), xy(3.0, 13.0), 11.0));
                scene.arrowhead(Ink::Skip, xy(2.0, 14.0), xy(1.0, -2.0));
            }
            Sign::Read => scene.rect(Ink::Muted, 0.35, area),
            Sign::Stuck => scene.cross(Ink::Warn, 3.5, xy(12.0, 7.0)),
            Sign::Pruned => {
                cut(&mut scene, xy(5.0, 7.0), 5.0);
                scene.dashes(Ink::Muted, 1.0, [xy(10.0, 7.0), xy(20.0, 7.0)]);
            }
            Sign::SkipValue => {
                scene.rect(Ink::Skip, 0.55, Rect::between(xy(7.0, 1.0), xy(16.0, 13.0)))
            }
            Sign::Best => scene.line(Ink::Text, 2.0, middle),
            Sign::Violation => scene.rect(Ink::Warn, 1.0, area),
            Sign::Allowed => scene.rect(Ink::Accent, 0.75, area),
            Sign::Bound => scene.line(Ink::Text, 2.0, [xy(14.0, 0.0), xy(14.0, 14.0)]),
        }
        scene
    }
}

/// The points of an arc that rises `height` above its ends.
pub(super) fn arc(from: Xy, to: Xy, height: f64) -> Vec<Xy> {
    let at = |part: f64| from + (to - from) * part - xy(0.0, 4.0 * height * part * (1.0 - part));
    (0..=32).map(|step| at(f64::from(step) / 32.0)).collect()
}

/// Two slanted strokes, where pruning ends a trial.
pub(super) fn cut(scene: &mut Scene, at: Xy, half_height: f64) {
    for shift in [-2.0, 2.0] {
        scene.line(
            Ink::Warn,
            1.5,
            [
                at + xy(shift + 2.0, -half_height),
                at + xy(shift - 2.0, half_height),
            ],
        );
    }
}

/// The entries side by side.
pub fn row(entries: &[Entry]) -> Scene {
    let mut scene = Scene::new(xy(0.0, SIGN_SIZE.y));
    for &(sign, text) in entries {
        let left = scene.size.x + SIGN_SIZE.x + 4.0;
        scene.place(sign.scene(), xy(scene.size.x, 0.0));
        scene.text(Ink::Text, Align::Left, xy(left, SIGN_SIZE.y / 2.0), text);
        scene.size.x = left + text_width(text) + 16.0;
    }
    scene
}
