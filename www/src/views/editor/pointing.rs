//! What the pointer does in the editor.

use super::state::{Drag, Editor, Item, Link, Surface};
use crate::document::{Action, Edit, Selection};
use crate::drawing::Part;
use crate::geometry::{Rect, Xy};
use crate::hooks::{Gesture, Pointer, new_gesture};
use tickmatch::internals::model::Edge;

/// A moved state lines up with another that is this near, and a bent edge straightens.
const SNAP: f64 = 6.0;

impl Editor {
    pub fn point(&mut self, gesture: Gesture, surface: Surface<'_>) -> Vec<Action> {
        let camera = if matches!(gesture, Gesture::Hover(_)) {
            self.camera(surface)
        } else {
            self.hold(surface)
        };
        let part_at = |editor: &Editor, at: Xy, slack: f64| {
            surface
                .figure
                .part_at(camera.to_drawing(at), slack / camera.scale, |edge| {
                    editor.selection.edges.contains(&edge)
                })
        };
        match gesture {
            Gesture::Hover(at) => {
                self.hover = at.and_then(|at| part_at(self, at, 6.0));
                self.link = self.link.map(|link| Link {
                    to: at.map(|at| camera.to_drawing(at)),
                    ..link
                });
            }
            Gesture::Tap(pointer) => {
                return self
                    .tap(part_at(self, pointer.at, pointer.slack()), pointer, surface)
                    .into_iter()
                    .collect();
            }
            Gesture::DoubleTap(pointer) if self.link.is_some() => {
                return self.point(Gesture::Tap(pointer), surface);
            }
            Gesture::DoubleTap(pointer) => match part_at(self, pointer.at, pointer.slack()) {
                Some(part) => self.typing = self.typing.or(Some(part.into())),
                None => {
                    self.select(Item::State(surface.automaton.states.len()));
                    return vec![Action::Edit(Edit::AddState(
                        aligned(camera.to_drawing(pointer.at), surface, &[]).rounded(),
                    ))];
                }
            },
            Gesture::Grab(pointer) => self.grab(
                part_at(self, pointer.at, pointer.slack()),
                pointer,
                camera.to_drawing(pointer.at),
                surface,
            ),
            Gesture::Drag { by, .. } if self.drag == Some(Drag::Pan) => {
                return self.point(Gesture::Pan(by), surface);
            }
            Gesture::Drag { at, .. } => {
                // What is dragged stops at the edge of the surface, where it can be taken again.
                let within = Rect::between(Xy::default(), surface.size).grown(-10.0);
                let edit = self.drag_to(camera.to_drawing(within.nearest(at)), surface);
                return edit
                    .map(|edit| Action::Edit(edit).part_of(self.gesture))
                    .into_iter()
                    .collect();
            }
            Gesture::Drop(at) => return self.drop_at(at.map(|at| camera.to_drawing(at)), surface),
            Gesture::Pan(by) => {
                self.camera = Some(camera.panned(by).keeping(surface.figure, surface.size))
            }
            Gesture::Zoom { at, factor, .. } => {
                self.camera = Some(
                    camera
                        .zoomed(at, factor)
                        .keeping(surface.figure, surface.size),
                )
            }
        }
        Vec::new()
    }

    fn tap(
        &mut self,
        part: Option<Part>,
        pointer: Pointer,
        surface: Surface<'_>,
    ) -> Option<Action> {
        let item = part.map(Item::from);
        match item {
            Some(Item::State(state)) if self.link.is_some() => return self.connect(state, surface),
            Some(item) if pointer.modified || self.selects_several => {
                let (set, index) = match item {
                    Item::State(state) => (&mut self.selection.states, state),
                    Item::Edge(edge) => (&mut self.selection.edges, edge),
                };
                _ = set.remove(&index) || set.insert(index);
            }
            _ => self.select(item.map(Selection::from).unwrap_or_default()),
        }
        self.link = None;
        None
    }

    fn grab(&mut self, part: Option<Part>, pointer: Pointer, at: Xy, surface: Surface<'_>) {
        self.gesture = new_gesture();
        self.link = match part {
            Some(Part::State(from)) if pointer.modified => Some(Link {
                from,
                edge: None,
                to: None,
            }),
            Some(Part::Rim(from)) => Some(Link {
                from,
                edge: None,
                to: None,
            }),
            Some(Part::Head(edge)) => Some(Link {
                from: surface.automaton.edges[edge].from,
                edge: Some(edge),
                to: None,
            }),
            _ => None,
        };
        self.drag = Some(match part.map(Item::from) {
            _ if self.link.is_some() => Drag::Link,
            Some(Item::State(state)) => {
                if !self.selection.states.contains(&state) {
                    self.select(Item::State(state));
                }
                let others = self
                    .selection
                    .states
                    .iter()
                    .copied()
                    .filter(|&other| other != state);
                Drag::Move(
                    [state]
                        .into_iter()
                        .chain(others)
                        .map(|state| (state, surface.figure.nodes[state].centre - at))
                        .collect(),
                )
            }
            Some(Item::Edge(edge)) => {
                self.select(Item::Edge(edge));
                Drag::Bend(edge)
            }
            None if pointer.modified || self.selects_several => Drag::Box(at, at),
            None => Drag::Pan,
        });
    }

    fn drag_to(&mut self, at: Xy, surface: Surface<'_>) -> Option<Edit> {
        match self.drag.as_mut()? {
            Drag::Move(states) => {
                let (held, moved) = (
                    states.first()?.1,
                    states
                        .iter()
                        .map(|&(state, _)| state)
                        .collect::<Vec<usize>>(),
                );
                let at = aligned(at + held, surface, &moved) - held;
                return Some(Edit::Place(
                    states
                        .iter()
                        .map(|&(state, offset)| (state, (at + offset).rounded()))
                        .collect(),
                ));
            }
            &mut Drag::Bend(index) => {
                let edge = surface.automaton.edges.get(index)?;
                let [from, to] =
                    [edge.from, edge.to].map(|state| surface.figure.nodes[state].centre);
                let bend = if edge.from == edge.to {
                    (at - from).degrees()
                } else {
                    (at - from).dot((to - from).unit().left())
                };
                let bend = if bend.abs() < SNAP {
                    0
                } else {
                    bend.clamp(-2000.0, 2000.0) as i32
                };
                return Some(Edit::SetEdge(
                    index,
                    Edge {
                        bend: Some(bend),
                        ..edge.clone()
                    },
                ));
            }
            Drag::Link => {
                self.link.as_mut()?.to = Some(at);
                self.hover = surface.figure.state_at(at, 10.0).map(Part::State);
            }
            Drag::Box(from, to) => {
                *to = at;
                let area = Rect::between(*from, at);
                let (nodes, arrows) = (&surface.figure.nodes, &surface.figure.arrows);
                self.selection.states = (0..nodes.len())
                    .filter(|&state| area.contains(nodes[state].centre))
                    .collect();
                self.selection.edges = (0..arrows.len())
                    .filter(|&edge| area.contains(arrows[edge].curve.at(0.5)))
                    .collect();
            }
            Drag::Pan => {}
        }
        None
    }

    /// An edge that is dropped on nothing gets a new state to end in.
    fn drop_at(&mut self, at: Option<Xy>, surface: Surface<'_>) -> Vec<Action> {
        let (drag, link) = (self.drag.take(), self.link);
        let mut actions = Vec::new();
        if let (Some(Drag::Link), Some(link), Some(at)) = (drag, link, at) {
            match surface.figure.state_at(at, 24.0) {
                Some(to) => actions.extend(self.connect(to, surface)),
                None if link.edge.is_none()
                    && self.camera(surface).view(surface.size).contains(at) =>
                {
                    actions.push(Action::Edit(Edit::AddState(
                        aligned(at, surface, &[]).rounded(),
                    )));
                    actions.extend(self.connect(surface.automaton.states.len(), surface));
                }
                None => {}
            }
        }
        self.link = None;
        actions
            .into_iter()
            .map(|action| action.part_of(self.gesture))
            .collect()
    }
}

/// `at`, lined up with any state that is nearly level with it or above it.
fn aligned(at: Xy, surface: Surface<'_>, except: &[usize]) -> Xy {
    let others = || {
        surface
            .figure
            .nodes
            .iter()
            .enumerate()
            .filter(|(state, _)| !except.contains(state))
            .map(|(_, node)| node.centre)
    };
    let snap = |along: fn(Xy) -> f64| {
        others()
            .map(along)
            .find(|other| (other - along(at)).abs() < SNAP)
            .unwrap_or(along(at))
    };
    Xy {
        x: snap(|at| at.x),
        y: snap(|at| at.y),
    }
}
