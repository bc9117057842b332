//! The picture of an automaton: where states go, how edges run, and the picture as SVG and TikZ.
//! Nothing here touches the browser.

mod figure;
mod flaws;
mod grid;
mod labels;
pub mod layout;
mod polyline;
mod routing;
mod shapes;
pub mod svg;
pub mod tikz;

pub use figure::{Figure, Part};
pub use labels::FONT_SIZE;
pub use shapes::{Curve, Node};
