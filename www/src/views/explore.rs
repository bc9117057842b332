//! The opening view: the pattern, the word, the match set, the reason for what is chosen, and the tabs.
//!
//! A panel that is not on show stays mounted, so that it keeps its view and the stepper keeps its keys.

use super::app_context::use_app_context;
use super::arrangement::{Enlarge, Panel, chooser};
use super::choice::Change;
use super::editor::AutomatonPanel;
use super::panels::{LowerPanel, MatchPanel, Reason};
use super::word::WordPanel;
use super::workspace::{Tab, Workspace, use_workspace};
use crate::browser::{TEXT_FIELDS, comes_from, focus};
use crate::hooks::{use_panel_key, use_window_event};
use crate::worker::Progress;
use crate::worker::episodes::{CountEpisodes, Episodes};
use gloo_timers::callback::Timeout;
use std::cell::Cell;
use std::rc::Rc;
use wasm_bindgen::JsCast;
use yew::prelude::*;

const PRESENTED: [Panel; 2] = [Panel::Pattern, Panel::Word];
const STALE_COUNT_MS: u32 = 200;
const SHOWN_PANELS: &str = ".slot:not([hidden])";

#[derive(PartialEq, Properties)]
pub struct ExploreProps {
    /// Whether the lower panel starts folded away.
    #[prop_or_default]
    pub compact: bool,
    /// The one panel of an embedded figure.
    #[prop_or_default]
    pub figure: Option<Panel>,
}

#[component]
pub fn Explore(props: &ExploreProps) -> Html {
    let (workspace, app, node) = (use_workspace(), use_app_context(), use_node_ref());
    let (episodes, picked) = (use_episodes(&workspace), use_state_eq(Vec::<Panel>::new));
    let shown = match props.figure {
        Some(panel) => vec![panel],
        None if app.is_presenting && picked.is_empty() => PRESENTED.to_vec(),
        None => Vec::clone(&picked),
    };
    let has_chooser = props.figure.is_none() && !shown.is_empty();
    let pick = use_callback(picked.setter(), |panels, picked| picked.set(panels));
    let enlarge = use_callback(picked.setter(), |panel, picked| picked.set(vec![panel]));
    let leave = Callback::from(clone!(app, pick => move |()| {
        pick.emit(Vec::new());
        app.set_presenting.emit(false);
    }));
    let is_presenting = app.is_presenting;
    use_panel_key(&node, SHOWN_PANELS);
    use_window_event("keydown", workspace.callback(clone!(leave => move |workspace, event: Event| {
        let Some(key) = event.dyn_ref::<KeyboardEvent>() else { return };
        match key.key().as_str() {
            _ if key.default_prevented() || comes_from(key, TEXT_FIELDS) => return,
            "Escape" if has_chooser => leave.emit(()),
            "ArrowRight" if comes_from(key, "[role=tab], .surface") => return,
            // Once its tab is chosen, the stepper hears these itself.
            "PageDown" | "ArrowRight" if is_presenting && workspace.tab != Tab::Step => workspace.set_tab.set(Tab::Step),
            _ => return,
        }
        key.prevent_default();
    })));
    // The button that was pressed is gone, and the focus must not go with it.
    let had_chooser = use_mut_ref(|| false);
    use_effect_with(
        has_chooser,
        clone!(node => move |&has_chooser| {
            if let Some(main) = node.cast().filter(|_| had_chooser.replace(has_chooser) != has_chooser) {
                focus(&main, SHOWN_PANELS);
            }
        }),
    );

    let is_shown = |panel: Panel| shown.is_empty() || shown.contains(&panel);
    let slot = |panel: Panel, content: Html| {
        html! { <div class="slot" data-panel={panel.id()} tabindex="-1" hidden={!is_shown(panel)}>{content}</div> }
    };
    let shortcut = |panel: Panel| {
        let onclick = clone!(node => move |_| {
            node.cast().iter().for_each(|main| focus(main, &format!("[data-panel={}]", panel.id())));
        });
        html! { <button type="button" {onclick}>{format!("Go to {}", panel.title())}</button> }
    };
    let class = classes!(
        "workbench",
        (!shown.is_empty()).then_some("few"),
        (shown.len() == 2 && is_shown(Panel::Plane) && !is_shown(Panel::Details))
            .then_some("abreast"),
        is_presenting.then_some("presenting"),
        (!workspace.run.is_current).then_some("stale"),
    );
    html! {
        <ContextProvider<Enlarge> context={Enlarge((shown.is_empty() && !props.compact).then_some(enlarge))}>
            <main {class} ref={node.clone()}>
                if has_chooser {
                    {chooser(&shown, &pick, is_presenting, leave)}
                } else if shown.is_empty() {
                    <div class="shortcuts">{for Panel::ALL[1..].iter().copied().map(shortcut)}</div>
                }
                {slot(Panel::Pattern, html! { <AutomatonPanel /> })}
                {slot(Panel::Word, html! { <WordPanel progress={workspace.loading.clone()} episodes={episodes.clone()} /> })}
                {slot(Panel::Plane, html! { <MatchPanel {episodes} /> })}
                <Reason tells_steps={!is_shown(Panel::Details)} />
                {slot(Panel::Details, html! { <LowerPanel compact={props.compact} /> })}
            </main>
        </ContextProvider<Enlarge>>
    }
}

/// The episodes of the last run, once they are counted. A log with keys opens on the key that has most.
#[hook]
fn use_episodes(workspace: &Rc<Workspace>) -> Option<Rc<Episodes>> {
    let counted = use_state(|| None::<Rc<Episodes>>);
    let run = workspace.outcome().map(|outcome| outcome.id);
    use_effect_with(
        run.filter(|_| workspace.run.is_current),
        clone!(workspace, counted => move |&run: &Option<u32>| {
            let is_wanted = Rc::new(Cell::new(true));
            // The last count stays for a moment, so that a quick one does not flicker during a drag.
            let expiry = Timeout::new(STALE_COUNT_MS, clone!(counted => move || counted.set(None)));
            wasm_bindgen_futures::spawn_local(clone!(is_wanted => async move {
                let _expiry = expiry;
                while run.is_some() && is_wanted.get() {
                    match workspace.engine.ask(&CountEpisodes).await {
                        Ok(Progress::Working(_)) => {}
                        Ok(Progress::Done(episodes)) if is_wanted.get() => {
                            if let Some((key, _)) = episodes.keys.first().filter(|_| workspace.choice.key.is_none()) {
                                workspace.change(Change::Key(key.clone()));
                            }
                            return counted.set(Some(Rc::new(episodes)));
                        }
                        // The zones stand without a count of episodes.
                        _ if is_wanted.get() => return counted.set(None),
                        _ => return,
                    }
                }
            }));
            move || is_wanted.set(false)
        }),
    );
    (*counted).clone()
}
