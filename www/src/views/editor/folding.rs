//! A wide drawing on a phone. It is shown folded into short rows, so that it is whole and can be read.
//!
//! Looking changes nothing: the document takes the folded positions only with the first edit, which is
//! made on what the user sees.

use super::state::{LEGIBLE_SCALE, MARGIN};
use crate::drawing::{Figure, layout};
use crate::geometry::xy;
use std::rc::Rc;
use tickmatch::internals::model::Automaton;

/// The surface grows to at most this many pixels, which leaves a phone room for the word under it.
const TALLEST: f64 = 520.0;
/// Room for the caption that may hang under the last edge.
const CAPTION: f64 = 20.0;

/// How a drawing opens on a narrow surface.
#[derive(Clone, Default)]
pub struct Folding {
    /// The document's automaton, and the width of the surface.
    of: (Rc<Automaton>, f64),
    folded: Option<Rc<Automaton>>,
    /// The height that the surface needs, in pixels.
    pub height: f64,
}

impl Folding {
    fn new(automaton: &Rc<Automaton>, width: f64) -> Folding {
        let room = xy(width, TALLEST) * LEGIBLE_SCALE.recip() - xy(MARGIN, MARGIN) * 2.0;
        let folded = layout::folded(automaton, room).map(Rc::new);
        let size = Figure::new(folded.as_ref().unwrap_or(automaton))
            .bounds()
            .grown(MARGIN)
            .size();
        Folding {
            of: (automaton.clone(), width),
            folded,
            height: ((size.y + CAPTION) * (width / size.x).clamp(LEGIBLE_SCALE, 1.0))
                .ceil()
                .min(TALLEST),
        }
    }

    /// Keeps up with the document. `width` is `None` on a wide screen. While the user `is_drawing`,
    /// nothing is folded afresh, as states would jump under the finger.
    pub fn follow(&mut self, automaton: &Rc<Automaton>, width: Option<f64>, is_drawing: bool) {
        match width {
            None => *self = Folding::default(),
            Some(width) if Rc::ptr_eq(&self.of.0, automaton) && self.of.1 == width => {}
            Some(width) if is_drawing => {
                (self.of, self.folded) = ((automaton.clone(), width), None)
            }
            Some(width) => *self = Folding::new(automaton, width),
        }
    }

    /// What is drawn in place of `automaton`, if anything.
    pub fn in_place_of(&self, automaton: &Rc<Automaton>) -> Option<Rc<Automaton>> {
        self.folded
            .clone()
            .filter(|_| Rc::ptr_eq(&self.of.0, automaton))
    }
}

#[cfg(test)]
mod tests {
    use super::super::state::Camera;
    use super::*;
    use crate::document::requirements;
    use crate::examples::EXAMPLES;

    #[test]
    fn every_example_opens_whole_and_legible_on_a_phone() {
        const WIDTH: f64 = 378.0;
        let sentence = requirements::sentence("at most 4 fail within 1 min")
            .unwrap()
            .unwrap();
        let burst = (
            "a burst",
            Rc::new(layout::complete(sentence.compile().violations)),
        );
        let examples = EXAMPLES
            .iter()
            .map(|example| (example.title, example.document().automaton));
        for (title, automaton) in examples.chain([burst]) {
            let folding = Folding::new(&automaton, WIDTH);
            let shown = folding.in_place_of(&automaton).unwrap_or(automaton.clone());
            assert_eq!(shown.without_layout(), automaton.without_layout());
            let camera = Camera::fitting(&Figure::new(&shown), xy(WIDTH, folding.height));
            assert!(camera.scale >= LEGIBLE_SCALE, "{}: {}", title, camera.scale);
        }
    }
}
