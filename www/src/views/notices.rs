//! Messages that belong to no one panel. One is shown at a time, at the foot of the page.

use crate::views::widgets::{icon_button, prose};
use gloo_timers::callback::Timeout;
use yew::prelude::*;

/// A button that goes with a message.
type Button = Option<(&'static str, Callback<()>)>;

#[derive(Clone, PartialEq)]
pub enum Notice {
    /// It stays until it is dismissed or replaced.
    Error(String, Button),
    /// It goes by itself.
    Info(String, Button),
    Clear,
}

impl Notice {
    pub fn error(message: impl std::fmt::Display) -> Notice {
        Notice::Error(message.to_string(), None)
    }
}

/// How to give a notice, and the notice as it is shown.
#[hook]
pub fn use_notices() -> (Callback<Notice>, Html) {
    const INFO_MS: u32 = 9000;
    let notice = use_state(|| Notice::Clear);
    let notify = use_callback(notice.setter(), |notice, setter| setter.set(notice));
    use_effect_with(
        (*notice).clone(),
        clone!(notify => move |notice: &Notice| {
            let timer = matches!(notice, Notice::Info(..)).then(|| Timeout::new(INFO_MS, move || notify.emit(Notice::Clear)));
            move || drop(timer)
        }),
    );
    let shown = |message: &str, button: &Button, role: Option<&'static str>| {
        let button = button.clone().map(|(text, act)| {
            let onclick = clone!(notify => move |_| {
                notify.emit(Notice::Clear);
                act.emit(());
            });
            html! { <button type="button" {onclick}>{text}</button> }
        });
        html! {
            <div class={classes!("notice", role)}>
                <p {role}>{prose(&crate::views::wording::sentence(message))}</p>{button}
                {icon_button("✕", "Dismiss", Some(notify.reform(|()| Notice::Clear)))}
            </div>
        }
    };
    let content = match &*notice {
        Notice::Error(message, button) => shown(message, button, Some("alert")),
        Notice::Info(message, button) => shown(message, button, None),
        Notice::Clear => html! {},
    };
    (
        notify.clone(),
        html! { <aside class="notices" aria-label="Messages" aria-live="polite">{content}</aside> },
    )
}
