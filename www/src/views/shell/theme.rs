//! Light or dark: the system's choice, until the user makes one.

use crate::browser::{document, window};
use crate::chart::scene::Theme;
use gloo_events::EventListener;
use yew::prelude::*;

const KEY: &str = "tickmatch.theme";

/// `remembers` says whether the browser's storage may be used.
#[hook]
pub fn use_theme(remembers: bool) -> (Theme, Callback<Theme>) {
    let storage = move || remembers.then(|| window().local_storage().ok()?).flatten();
    let (system, redraw) = (
        use_memo((), |()| {
            window()
                .match_media("(prefers-color-scheme: dark)")
                .ok()
                .flatten()
        }),
        use_force_update(),
    );
    use_effect_with(
        (),
        clone!(system => move |()| {
            let listener = system.iter().map(|query| EventListener::new(query, "change", clone!(redraw => move |_| redraw.force_update()))).next();
            move || drop(listener)
        }),
    );
    let chosen = use_state_eq(|| {
        storage()
            .and_then(|storage| storage.get_item(KEY).ok()?)
            .map(|name| name == "dark")
    });
    let is_dark = chosen.unwrap_or_else(|| system.iter().any(|query| query.matches()));
    let name = |is_dark: bool| if is_dark { "dark" } else { "light" };
    use_effect_with(is_dark, move |&is_dark| {
        _ = document()
            .document_element()
            .map(|root| root.set_attribute("data-theme", name(is_dark)))
    });
    let choose = use_callback((), move |theme: Theme, ()| {
        chosen.set(Some(theme == Theme::Dark));
        _ = storage().map(|storage| storage.set_item(KEY, name(theme == Theme::Dark)));
    });
    (if is_dark { Theme::Dark } else { Theme::Light }, choose)
}
