//! The editor's state: its camera, its selection and any drag under way. None of it is part of the
//! document. `commands` and `pointing` change it and return actions, without a browser.

use crate::document::{Action, Edit, Selection};
use crate::drawing::{Figure, Part};
use crate::geometry::{Rect, Xy, xy};
use tickmatch::internals::model::{Automaton, Edge, Label};

/// At this scale a label is 11 pixels high.
pub const LEGIBLE_SCALE: f64 = 0.85;
/// The room round a drawing that is shown whole.
pub const MARGIN: f64 = 8.0;
/// How far inside the surface the last state in view stays, in pixels.
const KEPT_MARGIN: f64 = 36.0;

/// Which part of the drawing is shown.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Camera {
    /// The point of the drawing at the top left corner.
    pub corner: Xy,
    pub scale: f64,
}

impl Camera {
    pub fn fitting(figure: &Figure, size: Xy) -> Camera {
        let bounds = figure.bounds().grown(MARGIN);
        let scale = (size.x / bounds.size().x)
            .min(size.y / bounds.size().y)
            .clamp(0.05, if size.y > 330.0 { 1.5 } else { 1.1 });
        Camera {
            corner: bounds.centre() - size * (0.5 / scale),
            scale,
        }
    }

    /// As [`Camera::fitting`], unless the labels would be too small to read. Then it shows the part
    /// round the first initial state.
    pub fn legible(figure: &Figure, size: Xy) -> Camera {
        let fitting = Camera::fitting(figure, size);
        if fitting.scale >= LEGIBLE_SCALE {
            return fitting;
        }
        let (bounds, view) = (figure.bounds().grown(MARGIN), size * LEGIBLE_SCALE.recip());
        let initial = figure.nodes.iter().find(|node| node.entry.is_some());
        let slack = (bounds.size() - view) * 0.5;
        let centres = Rect::around(bounds.centre(), xy(slack.x.max(0.0), slack.y.max(0.0)));
        let centre = centres.nearest(initial.map_or(bounds.min, |node| node.centre));
        Camera {
            corner: centre - view * 0.5,
            scale: LEGIBLE_SCALE,
        }
    }

    /// Moved as little as it takes to have a state well in view, so that the drawing is never lost.
    pub fn keeping(self, figure: &Figure, size: Xy) -> Camera {
        let view = self
            .view(size)
            .grown(-(KEPT_MARGIN.min(size.y / 4.0)) / self.scale);
        let shifts = figure
            .nodes
            .iter()
            .map(|node| node.centre - view.nearest(node.centre));
        let least = shifts.min_by(|a, b| a.length().total_cmp(&b.length()));
        Camera {
            corner: self.corner + least.unwrap_or_default(),
            ..self
        }
    }

    pub fn to_drawing(self, at: Xy) -> Xy {
        self.corner + at * (1.0 / self.scale)
    }

    pub fn to_screen(self, at: Xy) -> Xy {
        (at - self.corner) * self.scale
    }

    pub fn panned(self, by: Xy) -> Camera {
        Camera {
            corner: self.to_drawing(by * -1.0),
            ..self
        }
    }

    pub fn zoomed(self, at: Xy, factor: f64) -> Camera {
        let scale = (self.scale * factor).clamp(0.05, 4.0);
        Camera {
            corner: self.to_drawing(at) - at * (1.0 / scale),
            scale,
        }
    }

    pub fn view(self, size: Xy) -> Rect {
        Rect {
            min: self.corner,
            max: self.to_drawing(size),
        }
    }

    pub fn transform(self) -> String {
        format!("scale({:.4}) translate({})", self.scale, self.corner * -1.0)
    }
}

/// One state or one edge.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Item {
    State(usize),
    Edge(usize),
}

impl From<Part> for Item {
    fn from(part: Part) -> Item {
        match part {
            Part::State(state) | Part::Rim(state) => Item::State(state),
            Part::Edge(edge) | Part::Head(edge) => Item::Edge(edge),
        }
    }
}

impl From<Item> for Selection {
    fn from(item: Item) -> Selection {
        match item {
            Item::State(state) => Selection::state(state),
            Item::Edge(edge) => Selection::edge(edge),
        }
    }
}

/// An edge that is looking for its target.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Link {
    pub from: usize,
    /// The edge that is being led elsewhere; `None` for a new one.
    pub edge: Option<usize>,
    /// Where the pointer is.
    pub to: Option<Xy>,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Drag {
    Pan,
    /// The states, with their offsets from the pointer.
    Move(Vec<(usize, Xy)>),
    Bend(usize),
    Link,
    Box(Xy, Xy),
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Editor {
    pub selection: Selection,
    /// What stays selected when the keyboard's focus moves on.
    pub pinned: Selection,
    /// `None` follows the drawing, until the user takes hold of it.
    pub camera: Option<Camera>,
    pub hover: Option<Part>,
    pub drag: Option<Drag>,
    pub link: Option<Link>,
    /// What is being typed on.
    pub typing: Option<Item>,
    /// Whether taps and drags select several, as they do with Shift.
    pub selects_several: bool,
    /// What should get the keyboard's focus after the next render; `Some(None)` is the drawing itself.
    pub wants_focus: Option<Option<Item>>,
    /// Whether the next change of the automaton is the editor's own, and so must not move the view.
    pub is_change_from_editor: bool,
    /// The present gesture, for undo.
    pub gesture: u32,
}

/// What the editor acts on.
#[derive(Clone, Copy)]
pub struct Surface<'a> {
    pub automaton: &'a Automaton,
    pub figure: &'a Figure,
    pub size: Xy,
    /// Whether it is a phone's, on which a large drawing is not legible as a whole.
    pub is_narrow: bool,
}

impl Editor {
    pub fn camera(&self, surface: Surface<'_>) -> Camera {
        self.camera.unwrap_or_else(|| match surface.is_narrow {
            true => Camera::legible(surface.figure, surface.size),
            false => Camera::fitting(surface.figure, surface.size),
        })
    }

    /// Holds the view still, so that an edit does not shift things under the pointer.
    pub fn hold(&mut self, surface: Surface<'_>) -> Camera {
        *self.camera.insert(self.camera(surface))
    }

    pub fn single(&self) -> Option<Item> {
        let state = self
            .selection
            .states
            .first()
            .map(|&state| Item::State(state));
        state
            .or(self.selection.edges.first().map(|&edge| Item::Edge(edge)))
            .filter(|_| self.selection.len() == 1)
    }

    pub fn select(&mut self, selection: impl Into<Selection>) {
        (self.selection, self.pinned) = (selection.into(), Selection::default());
    }

    /// Lets go of whatever `automaton` no longer has.
    pub fn follow(&mut self, automaton: &Automaton) {
        let exists = |item: Item| Selection::from(item).within(automaton).len() == 1;
        (self.selection, self.pinned) = (
            self.selection.within(automaton),
            self.pinned.within(automaton),
        );
        self.typing = self.typing.filter(|&item| exists(item));
        self.link = self.link.filter(|link| {
            exists(Item::State(link.from)) && link.edge.is_none_or(|edge| exists(Item::Edge(edge)))
        });
    }

    /// Ends the link at `to`. A new edge is opened for typing.
    pub fn connect(&mut self, to: usize, surface: Surface<'_>) -> Option<Action> {
        let Link { from, edge, .. } = self.link.take()?;
        let index = edge.unwrap_or(surface.automaton.edges.len());
        self.select(Item::Edge(index));
        Some(Action::Edit(match edge {
            Some(_) => {
                self.wants_focus = Some(Some(Item::Edge(index)));
                Edit::SetEdge(
                    index,
                    Edge {
                        to,
                        bend: None,
                        ..surface.automaton.edges.get(index)?.clone()
                    },
                )
            }
            None => {
                self.typing = Some(Item::Edge(index));
                Edit::AddEdge(Edge::new(from, to, Label::new("a")))
            }
        }))
    }
}
