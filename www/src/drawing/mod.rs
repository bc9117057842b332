//! The picture of an automaton: where states go, how edges run, and the picture as SVG and TikZ.
//! Nothing here touches the browser.

mod figure;
mod labels;
pub mod layout;
mod routing;
pub mod svg;
pub mod tikz;

pub use figure::{Curve, Figure, Node, Part};
pub use labels::FONT_SIZE;
