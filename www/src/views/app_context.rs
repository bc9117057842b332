//! The context that the whole page shares, whichever document is shown: the theme, the view, and the way
//! to give a notice.

use super::notices::Notice;
use crate::chart::scene::Theme;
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

/// What every view can reach.
#[derive(Clone, PartialEq)]
pub struct AppContext {
    pub theme: Theme,
    pub set_theme: Callback<Theme>,
    pub view: View,
    pub set_view: Callback<View>,
    pub notify: Callback<Notice>,
}

#[hook]
pub fn use_app_context() -> AppContext {
    use_context().expect_throw("a view is inside the app")
}
