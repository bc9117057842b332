//! The context that the whole page shares, whichever document is shown: the theme, the view, and the way
//! to give a notice.

use super::notices::Notice;
use crate::chart::scene::Theme;
use crate::document::Options;
use tickmatch::internals::model::{Automaton, Time};
use wasm_bindgen::UnwrapThrowExt;
use yew::prelude::*;

/// The tabs of the header.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum View {
    #[default]
    Explore,
    Check,
    Learn,
}

/// A requirement's automaton, to be explored on the user's log without touching the user's own pattern.
#[derive(Clone, Debug, PartialEq)]
pub struct Visit {
    /// The requirement's sentence.
    pub title: String,
    /// With or without positions.
    pub automaton: Automaton,
    /// A log without an end is taken to end at its last event, as it is for a requirement.
    pub options: Options,
    pub key: Option<String>,
    /// The times of the violation's first and last events.
    pub interval: Option<(Time, Time)>,
}

/// What every view can reach.
#[derive(Clone, PartialEq)]
pub struct AppContext {
    pub theme: Theme,
    pub set_theme: Callback<Theme>,
    pub view: View,
    pub set_view: Callback<View>,
    /// Opens a visit in Explore.
    pub visit: Callback<Visit>,
    /// Whether the type is large and the header is away.
    pub is_presenting: bool,
    pub set_presenting: Callback<bool>,
    pub notify: Callback<Notice>,
}

#[hook]
pub fn use_app_context() -> AppContext {
    use_context().expect_throw("a view is inside the app")
}
