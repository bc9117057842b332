//! The context that the whole page shares, whichever document is shown: the theme, and the way to give
//! a notice.

use super::notices::Notice;
use crate::chart::scene::Theme;
use wasm_bindgen::UnwrapThrowExt;
use yew::prelude::*;

/// What every view can reach.
#[derive(Clone, PartialEq)]
pub struct AppContext {
    pub theme: Theme,
    pub set_theme: Callback<Theme>,
    pub notify: Callback<Notice>,
}

#[hook]
pub fn use_app_context() -> AppContext {
    use_context().expect_throw("a view is inside the app")
}
