//! What DOT attributes mean on states and edges.
//!
//! An empty value means the same as no value. Graphviz writes one for a state or an edge that was
//! made before a default was set.

use super::lexer::{Kind, Token};
use super::picture::Shape;
use crate::error::{Error, Result, line_and_column, quote};
use crate::model::{Constraint, Point};
use crate::pattern::cursor::Cursor;
use crate::pattern::edge_label::excepted_name;
use std::mem::discriminant;
use std::rc::Rc;

/// Every attribute that Graphviz reads or writes, but for those in [`LAYOUT`]. They change how a
/// graph is drawn, and not what it means.
#[rustfmt::skip]
const GRAPHVIZ: &[&str] = &[
    "_background", "area", "arrowhead", "arrowsize", "arrowtail", "beautify", "bgcolor", "center",
    "charset", "class", "cluster", "clusterrank", "color", "colorscheme", "comment", "compound",
    "concentrate", "constraint", "Damping", "decorate", "defaultdist", "dim", "dimen", "dir",
    "diredgeconstraints", "distortion", "dpi", "edgehref", "edgetarget", "edgetooltip", "edgeURL",
    "epsilon", "esep", "fillcolor", "fixedsize", "fontcolor", "fontname", "fontnames", "fontpath",
    "fontsize", "forcelabels", "gradientangle", "group", "headclip", "headhref", "headlabel",
    "headport", "headtarget", "headtooltip", "headURL", "height", "href", "id", "image",
    "imagepath", "imagepos", "imagescale", "inputscale", "K", "key", "label", "label_scheme",
    "labelangle", "labeldistance", "labelfloat", "labelfontcolor", "labelfontname",
    "labelfontsize", "labelhref", "labeljust", "labelloc", "labeltarget", "labeltooltip",
    "labelURL", "landscape", "layer", "layerlistsep", "layers", "layerselect", "layersep",
    "layout", "len", "levels", "levelsgap", "lhead", "linelength", "ltail", "margin", "maxiter",
    "mclimit", "mindist", "minlen", "mode", "model", "newrank", "nodesep", "nojustify",
    "normalize", "notranslate", "nslimit", "nslimit1", "oneblock", "ordering", "orientation",
    "outputorder", "overlap", "overlap_scaling", "overlap_shrink", "pack", "packmode", "pad",
    "page", "pagedir", "pencolor", "penwidth", "peripheries", "pin", "quadtree", "quantum",
    "radius", "rank", "rankdir", "ranksep", "ratio", "regular", "remincross", "repulsiveforce",
    "resolution", "root", "rotate", "rotation", "samehead", "sametail", "samplepoints", "scale",
    "searchsize", "sep", "shape", "shapefile", "showboxes", "sides", "size", "skew", "smoothing",
    "sortv", "splines", "style", "stylesheet", "tailclip", "tailhref", "taillabel", "tailport",
    "tailtarget", "tailtooltip", "tailURL", "target", "TBbalance", "tooltip", "truecolor", "URL",
    "viewport", "voro_margin", "weight", "width", "xdotversion", "xlabel", "z",
];

/// The attributes in which Graphviz records where it has drawn something.
#[rustfmt::skip]
const LAYOUT: &[&str] = &[
    "_draw_", "_hdraw_", "_hldraw_", "_ldraw_", "_tdraw_", "_tldraw_", "bb", "head_lp", "lheight",
    "lp", "lwidth", "pos", "rects", "tail_lp", "vertices", "xlp",
];

/// The farthest that a position or a bend may be from 0.
const MAX_COORDINATE: f64 = 1e6;

/// What a list of attributes belongs to.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Owner {
    Graph,
    State,
    Edge,
}

impl Owner {
    /// The attributes that are part of the automaton.
    pub fn meaningful(self) -> &'static [&'static str] {
        match self {
            Owner::Graph => &[],
            Owner::State => &["init", "match", "pos"],
            Owner::Edge => &["label", "except", "guard", "reset", "bend"],
        }
    }
}

/// The value of one attribute, once it has been read.
pub(super) enum Setting {
    Initial(bool),
    Accepting(bool),
    Position(Option<Point>),
    Shape(Shape),
    Label(Token),
    Except(Vec<String>),
    Guard {
        constraints: Vec<Constraint>,
        has_units: bool,
    },
    Resets(Vec<String>),
    Bend(Option<i32>),
    /// What tells edges between the same states apart in Graphviz.
    Key(String),
}

/// At most one setting of each kind. They are shared, because a default can reach any number of
/// states, edges and subgraphs.
#[derive(Clone, Default)]
pub(super) struct Settings(Vec<Rc<Setting>>);

impl Settings {
    /// Adds a setting in place of any other of its kind, and says whether there was one.
    pub fn insert(&mut self, setting: Rc<Setting>) -> bool {
        let before = self.0.len();
        (self.0).retain(|earlier| discriminant(&**earlier) != discriminant(&*setting));
        self.0.push(setting);
        self.0.len() == before
    }

    pub fn override_with(&mut self, later: &Settings) {
        for setting in &later.0 {
            self.insert(Rc::clone(setting));
        }
    }

    /// The label, unless it is missing or empty.
    pub fn label(&self) -> Option<&Token> {
        self.iter().find_map(|setting| match setting {
            Setting::Label(label) if !label.text.is_empty() => Some(label),
            _ => None,
        })
    }

    pub fn iter(&self) -> impl Iterator<Item = &Setting> {
        self.0.iter().map(Rc::as_ref)
    }
}

/// `name=value`.
pub(super) struct Attribute {
    pub name: Token,
    pub value: Token,
}

impl Attribute {
    /// What it says about its owner, if anything.
    pub fn setting(&self, owner: Owner, source: &str) -> Result<Option<Setting>> {
        Ok(Some(match (owner, self.name.text.as_str()) {
            (Owner::State, "init") => Setting::Initial(self.flag(source)?),
            (Owner::State, "match") => Setting::Accepting(self.flag(source)?),
            (Owner::State, "pos") => {
                let wanted = "two numbers up to a million, as in \"100,-40\"";
                Setting::Position(self.optional(source, wanted, position)?)
            }
            (Owner::State, "shape") => Setting::Shape(Shape::named(&self.value.text)),
            (Owner::Edge, "label") => Setting::Label(self.value.clone()),
            (Owner::Edge, "except") => Setting::Except(self.list(source, exceptions)?),
            (Owner::Edge, "guard") => self.list(source, |cursor| {
                Ok(Setting::Guard {
                    constraints: cursor.guard()?,
                    has_units: cursor.saw_unit,
                })
            })?,
            (Owner::Edge, "reset") => Setting::Resets(self.list(source, Cursor::resets)?),
            (Owner::Edge, "bend") => {
                Setting::Bend(self.optional(source, "a number up to a million", pixels)?)
            }
            (Owner::Edge, "key") => Setting::Key(self.value.text.clone()),
            _ => return Ok(None),
        }))
    }

    /// Whether it only records where Graphviz has drawn its owner.
    pub fn is_layout(&self) -> bool {
        LAYOUT.contains(&self.name.text.as_str())
    }

    /// What to tell the user about an attribute that gave no setting, unless it is Graphviz's.
    pub fn complaint(&self, owner: Owner) -> Option<String> {
        let name = self.name.text.as_str();
        if GRAPHVIZ.contains(&name) || (self.is_layout() && owner != Owner::Graph) {
            return None;
        }
        if owner == Owner::Graph {
            let misplaced = [Owner::State, Owner::Edge].map(Owner::meaningful).concat();
            return (misplaced.contains(&name))
                .then(|| format!("`{name}` is ignored outside the `[…]` of a state or an edge"));
        }
        // Graphviz's own `start` is an attribute of graphs, so on a state it is a slip for `init`.
        let lower: String = name.chars().take(32).flat_map(char::to_lowercase).collect();
        let meant = match lower.as_str() {
            "initial" | "start" => "init",
            "accept" | "accepting" | "final" => "match",
            "event" | "action" => "label",
            "when" | "condition" => "guard",
            other => other,
        };
        let near = (owner.meaningful().iter())
            .map(|&known| (strsim::osa_distance(meant, known), known))
            .filter(|&(distance, known)| distance <= known.len() / 2)
            .min();
        let advice = match near {
            Some((_, near)) => format!("did you mean `{near}`?"),
            None => format!(
                "the ones that count here are {}",
                owner.meaningful().join(", ")
            ),
        };
        Some(format!(
            "the unknown attribute {} is ignored; {advice}",
            quote(name)
        ))
    }

    fn flag(&self, source: &str) -> Result<bool> {
        let read = |text: &str| match text.to_ascii_lowercase().as_str() {
            "1" | "true" | "yes" => Some(true),
            "0" | "false" | "no" => Some(false),
            _ => None,
        };
        Ok(self.optional(source, "0 or 1", read)?.unwrap_or(false))
    }

    /// Nothing for an empty value, and otherwise what `read` makes of it.
    fn optional<T>(
        &self,
        source: &str,
        wanted: &str,
        read: impl Fn(&str) -> Option<T>,
    ) -> Result<Option<T>> {
        let refusal = || {
            let (name, value) = (&self.name.text, quote(&self.value.text));
            Error::invalid(format!("`{name}` must be {wanted}, not {value}"))
                .at_offset(source, self.value.span.start)
        };
        match self.value.text.trim() {
            "" => Ok(None),
            text => read(text).map(Some).ok_or_else(refusal),
        }
    }

    /// Reads the whole value with `read`, and moves an error to its place in `source`.
    fn list<'a, T>(
        &'a self,
        source: &str,
        read: impl Fn(&mut Cursor<'a>) -> Result<T>,
    ) -> Result<T> {
        let mut cursor = Cursor::new(&self.value.text);
        let list = read(&mut cursor)
            .and_then(|list| cursor.finish("`,` or the end of the value").map(|()| list));
        list.map_err(|error| {
            let opening = usize::from(self.value.kind != Kind::Bare);
            let (line, column) = line_and_column(source, self.value.span.start + opening);
            match (error.line().unwrap_or(1), error.column().unwrap_or(1)) {
                (1, across) => error.at(line, column + across - 1),
                (down, across) => error.at(line + down - 1, across),
            }
        })
    }
}

/// Names joined by `,`.
fn exceptions(cursor: &mut Cursor<'_>) -> Result<Vec<String>> {
    let mut names = Vec::new();
    if !cursor.rest().is_empty() {
        names.push(excepted_name(cursor)?);
        while cursor.eat(",") {
            names.push(excepted_name(cursor)?);
        }
    }
    Ok(names)
}

/// `X,Y` with Y up. Graphviz may add a third coordinate, and `!` to pin the state.
fn position(text: &str) -> Option<Point> {
    let mut coordinates = text.trim_end_matches('!').splitn(3, ',').map(pixels);
    let (x, y) = (coordinates.next()??, -coordinates.next()??);
    coordinates.all(|z| z.is_some()).then_some(Point { x, y })
}

fn pixels(text: &str) -> Option<i32> {
    let value: f64 = text.trim().parse().ok()?;
    (value.abs() <= MAX_COORDINATE).then(|| value.round() as i32)
}
