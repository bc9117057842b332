//! What keys and buttons do in the editor.

use super::state::{Camera, Editor, Item, Link, Surface};
use crate::document::{Action, Edit, Selection};
use crate::drawing::layout;
use crate::geometry::{Xy, xy};
use crate::hooks::new_gesture;
use tickmatch::internals::model::{Automaton, Edge};

#[derive(Clone, Debug, PartialEq)]
pub enum Command {
    AddState,
    /// Starts an edge from the selected state, or leads the selected edge elsewhere.
    Link,
    /// Ends a link on the selected state, or opens what is selected for typing.
    Enter,
    ToggleInitial,
    ToggleAccepting,
    Straighten,
    Nudge(Xy),
    Delete,
    Duplicate,
    Paste(Automaton),
    SelectAll,
    SelectSeveral,
    /// Keeps the selection when the focus moves on.
    Pin,
    /// The keyboard's focus has come to this.
    Focused(Item),
    /// Typing is over, with this result.
    Typed(Option<Edit>),
    Escape,
    Fit,
    Tidy,
}

impl Command {
    pub fn of_key(key: &str, command_key: bool, shift: bool) -> Option<Command> {
        let nudge = |x: f64, y: f64| Command::Nudge(xy(x, y) * if shift { 1.0 } else { 10.0 });
        Some(match (key.to_lowercase().as_str(), command_key) {
            ("a", true) => Command::SelectAll,
            ("d", true) => Command::Duplicate,
            (_, true) => return None,
            ("n", _) => Command::AddState,
            ("e", _) => Command::Link,
            ("i", _) => Command::ToggleInitial,
            ("a", _) => Command::ToggleAccepting,
            ("enter" | "f2", _) => Command::Enter,
            ("delete" | "backspace", _) => Command::Delete,
            ("escape", _) => Command::Escape,
            (" ", _) => Command::Pin,
            ("0", _) => Command::Fit,
            ("arrowleft", _) => nudge(-1.0, 0.0),
            ("arrowright", _) => nudge(1.0, 0.0),
            ("arrowup", _) => nudge(0.0, -1.0),
            ("arrowdown", _) => nudge(0.0, 1.0),
            _ => return None,
        })
    }
}

impl Editor {
    pub fn command(&mut self, command: Command, surface: Surface<'_>) -> Option<Action> {
        let (automaton, states) = (surface.automaton, self.selection.states.clone());
        let edit = match command {
            Command::AddState => {
                let new = Item::State(automaton.states.len());
                let at = self.free_place(surface);
                self.select(new);
                self.wants_focus = Some(Some(new));
                self.camera = self
                    .camera
                    .filter(|camera| camera.view(surface.size).grown(-30.0).contains(at));
                Edit::AddState(at.rounded())
            }
            Command::Enter => match self.single()? {
                Item::State(state) if self.link.is_some() => return self.connect(state, surface),
                item => {
                    self.typing = Some(item);
                    return None;
                }
            },
            Command::ToggleInitial => Edit::ToggleInitial(states),
            Command::ToggleAccepting => Edit::ToggleAccepting(states),
            Command::Straighten => self.bent(surface, |_, _| None)?,
            Command::Nudge(by) => {
                self.hold(surface);
                let moved = states
                    .iter()
                    .map(|&state| (state, (surface.figure.nodes[state].centre + by).rounded()));
                let bend = |edge: &Edge, bend: f64| {
                    let [from, to] =
                        [edge.from, edge.to].map(|state| surface.figure.nodes[state].centre);
                    let side = if edge.from == edge.to {
                        Xy::towards(bend).left()
                    } else {
                        (to - from).unit().left()
                    };
                    Some((bend + by.dot(side)).round() as i32)
                };
                let edit = self
                    .bent(surface, bend)
                    .unwrap_or_else(|| Edit::Place(moved.collect()));
                return Some(Action::Edit(edit).part_of(self.gesture));
            }
            Command::Delete => {
                self.hold(surface);
                self.wants_focus = Some(None);
                Edit::Delete(std::mem::take(&mut self.selection))
            }
            Command::Duplicate => {
                return self.command(Command::Paste(self.selection.copy(automaton)), surface);
            }
            Command::Paste(other) => self.paste(layout::complete(other), surface),
            Command::Typed(edit) => {
                self.wants_focus = Some(self.typing.take());
                edit?
            }
            Command::Tidy => {
                self.camera = None;
                Edit::Tidy
            }
            other => {
                self.look(other, surface);
                return None;
            }
        };
        self.gesture = new_gesture();
        Some(Action::Edit(edit))
    }

    /// The commands that leave the document as it is.
    fn look(&mut self, command: Command, surface: Surface<'_>) {
        let automaton = surface.automaton;
        match (command, self.single()) {
            (Command::Link, Some(item)) => {
                let (from, edge) = match item {
                    Item::State(state) => (state, None),
                    Item::Edge(edge) => (automaton.edges[edge].from, Some(edge)),
                };
                (self.link, self.wants_focus) = (
                    Some(Link {
                        from,
                        edge,
                        to: None,
                    }),
                    Some(Some(Item::State(from))),
                );
            }
            (Command::SelectAll, _) => self.select(Selection {
                states: (0..automaton.states.len()).collect(),
                edges: (0..automaton.edges.len()).collect(),
            }),
            (Command::SelectSeveral, _) => self.selects_several ^= true,
            (Command::Pin, _) => self.pinned = self.selection.clone(),
            (Command::Focused(item), _) => {
                let Selection { states, edges } = item.into();
                self.selection = Selection {
                    states: &self.pinned.states | &states,
                    edges: &self.pinned.edges | &edges,
                };
                // A request that has not been carried out yet must not take the focus back.
                self.wants_focus = None;
                self.gesture = new_gesture();
                self.reveal(surface);
            }
            (Command::Escape, _) if self.link.is_some() => self.link = None,
            (Command::Escape, _) => self.select(Selection::default()),
            (Command::Fit, _) => {
                self.camera = surface
                    .is_narrow
                    .then(|| Camera::fitting(surface.figure, surface.size));
            }
            _ => {}
        }
    }

    /// Pans, if need be, to what is selected.
    pub fn reveal(&mut self, surface: Surface<'_>) {
        let at = match self.single() {
            Some(Item::State(state)) => surface.figure.nodes.get(state).map(|node| node.centre),
            Some(Item::Edge(edge)) => surface
                .figure
                .arrows
                .get(edge)
                .map(|arrow| arrow.label.centre()),
            None => None,
        };
        let camera = self.camera(surface);
        if let Some(at) =
            at.filter(|&at| surface.size.x > 0.0 && !camera.view(surface.size).contains(at))
        {
            let corner = at - surface.size * (0.5 / camera.scale);
            self.camera = Some(Camera { corner, ..camera });
        }
    }

    /// Changes the bend of the one edge that is selected.
    fn bent(&self, surface: Surface<'_>, bend: impl Fn(&Edge, f64) -> Option<i32>) -> Option<Edit> {
        let Item::Edge(index) = self.single()? else {
            return None;
        };
        let edge = &surface.automaton.edges[index];
        Some(Edit::SetEdge(
            index,
            Edge {
                bend: bend(edge, surface.figure.arrows[index].bend),
                ..edge.clone()
            },
        ))
    }

    /// To the right of the selected or the last state, or else the nearest room below that.
    fn free_place(&self, surface: Surface<'_>) -> Xy {
        let nodes = &surface.figure.nodes;
        let Some(beside) = self
            .selection
            .states
            .last()
            .map(|&state| &nodes[state])
            .or(nodes.last())
        else {
            return self.camera(surface).view(surface.size).centre();
        };
        // A phone has little room to the right, so there the places in view come first.
        let view = self.camera(surface).view(surface.size).grown(-30.0);
        let around = [
            xy(130.0, 0.0),
            xy(0.0, 75.0),
            xy(-130.0, 0.0),
            xy(0.0, -75.0),
        ];
        let in_view = (std::iter::once(beside).chain(nodes))
            .flat_map(|node| around.map(|by| node.centre + by))
            .filter(|&at| surface.is_narrow && view.contains(at));
        let below = (0..=nodes.len()).map(|row| beside.centre + xy(150.0, 100.0 * row as f64));
        in_view
            .chain(below)
            .find(|&at| surface.figure.state_at(at, 50.0).is_none())
            .unwrap_or(beside.centre)
    }

    /// The copy goes under the drawing, and is selected.
    fn paste(&mut self, mut other: Automaton, surface: Surface<'_>) -> Edit {
        let top = other
            .states
            .iter()
            .filter_map(|state| state.position)
            .map(|at| at.y)
            .min()
            .unwrap_or(0);
        let down = xy(0.0, surface.figure.bounds().max.y + 70.0 - f64::from(top));
        other.states.iter_mut().for_each(|state| {
            state.position = state.position.map(|at| (Xy::from(at) + down).rounded())
        });
        let (states, edges) = (
            surface.automaton.states.len(),
            surface.automaton.edges.len(),
        );
        self.select(Selection {
            states: (states..states + other.states.len()).collect(),
            edges: (edges..edges + other.edges.len()).collect(),
        });
        self.camera = None;
        Edit::Paste(other)
    }
}
