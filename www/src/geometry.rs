//! Points and boxes in pixels, with y pointing down.

use std::ops::{Add, Mul, Sub};
use tickmatch::internals::model::Point;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Xy {
    pub x: f64,
    pub y: f64,
}

pub const fn xy(x: f64, y: f64) -> Xy {
    Xy { x, y }
}

impl Xy {
    /// The unit vector at an angle, counterclockwise on the screen from the right.
    pub fn towards(degrees: f64) -> Xy {
        xy(degrees.to_radians().cos(), -degrees.to_radians().sin())
    }

    pub fn degrees(self) -> f64 {
        (-self.y).atan2(self.x).to_degrees()
    }

    pub fn dot(self, other: Xy) -> f64 {
        self.x * other.x + self.y * other.y
    }

    pub fn length(self) -> f64 {
        self.dot(self).sqrt()
    }

    /// The same direction with length 1; to the right if there is none.
    pub fn unit(self) -> Xy {
        if self.length() < 1e-9 {
            xy(1.0, 0.0)
        } else {
            self * (1.0 / self.length())
        }
    }

    /// Turned a quarter to the left.
    pub fn left(self) -> Xy {
        xy(self.y, -self.x)
    }

    pub fn distance_to_segment(self, from: Xy, to: Xy) -> f64 {
        let along = to - from;
        let part = ((self - from).dot(along) / along.dot(along).max(1e-9)).clamp(0.0, 1.0);
        (self - (from + along * part)).length()
    }

    /// The nearest point that a document can hold.
    pub fn rounded(self) -> Point {
        let whole = |value: f64| value.clamp(-1e6, 1e6).round() as i32;
        Point {
            x: whole(self.x),
            y: whole(self.y),
        }
    }
}

impl From<Point> for Xy {
    fn from(point: Point) -> Xy {
        xy(point.x.into(), point.y.into())
    }
}

impl Add for Xy {
    type Output = Xy;
    fn add(self, other: Xy) -> Xy {
        xy(self.x + other.x, self.y + other.y)
    }
}

impl Sub for Xy {
    type Output = Xy;
    fn sub(self, other: Xy) -> Xy {
        xy(self.x - other.x, self.y - other.y)
    }
}

impl Mul<f64> for Xy {
    type Output = Xy;
    fn mul(self, factor: f64) -> Xy {
        xy(self.x * factor, self.y * factor)
    }
}

/// As SVG writes a point.
impl std::fmt::Display for Xy {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "{:.1},{:.1}", self.x, self.y)
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Rect {
    pub min: Xy,
    pub max: Xy,
}

impl Rect {
    pub fn between(a: Xy, b: Xy) -> Rect {
        Rect {
            min: xy(a.x.min(b.x), a.y.min(b.y)),
            max: xy(a.x.max(b.x), a.y.max(b.y)),
        }
    }

    pub fn around(centre: Xy, half: Xy) -> Rect {
        Rect {
            min: centre - half,
            max: centre + half,
        }
    }

    pub fn size(self) -> Xy {
        self.max - self.min
    }

    pub fn centre(self) -> Xy {
        (self.min + self.max) * 0.5
    }

    pub fn grown(self, margin: f64) -> Rect {
        Rect {
            min: self.min - xy(margin, margin),
            max: self.max + xy(margin, margin),
        }
    }

    pub fn contains(self, at: Xy) -> bool {
        (self.min.x..=self.max.x).contains(&at.x) && (self.min.y..=self.max.y).contains(&at.y)
    }

    /// The point of the box that is nearest to `at`.
    pub fn nearest(self, at: Xy) -> Xy {
        xy(
            at.x.min(self.max.x).max(self.min.x),
            at.y.min(self.max.y).max(self.min.y),
        )
    }

    pub fn union(self, other: Rect) -> Rect {
        Rect {
            min: Rect::between(self.min, other.min).min,
            max: Rect::between(self.max, other.max).max,
        }
    }

    /// The area that two boxes share.
    pub fn overlap(self, other: Rect) -> f64 {
        let across = self.max.x.min(other.max.x) - self.min.x.max(other.min.x);
        let down = self.max.y.min(other.max.y) - self.min.y.max(other.min.y);
        across.max(0.0) * down.max(0.0)
    }
}
