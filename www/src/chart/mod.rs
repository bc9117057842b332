//! Charts. Each is a pure function from data to a [`scene::Scene`], which is painted on a canvas,
//! put in the page as SVG, or exported.

pub mod axis;
pub mod check;
pub mod legend;
pub mod lines;
pub mod paint;
pub mod plane;
pub mod scene;
pub mod skips;
pub mod timeline;
pub mod trace;
pub mod validation;
