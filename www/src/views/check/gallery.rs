//! The nine forms of requirement, each with a picture. A click adds one, filled in with the log's own
//! names and a bound of the right size, for the user to adjust.

use super::LastCheck;
use crate::chart::check::forms::SKETCHES;
use crate::document::{Action, bounds, requirements};
use crate::views::charts::Picture;
use crate::views::workspace::use_workspace;
use crate::worker::check::Verdicts;
use std::rc::Rc;
use tickmatch::internals::requirement::{FORMS, Template, write_name};
use yew::prelude::*;

#[derive(PartialEq, Properties)]
pub(super) struct GalleryProps {
    pub verdicts: LastCheck,
    #[prop_or_default]
    pub onadded: Callback<()>,
}

#[component]
pub(super) fn Gallery(props: &GalleryProps) -> Html {
    let workspace = use_workspace();
    let card = |(template, sketch): (&Template, &crate::chart::check::forms::Sketch)| {
        let (sentence, onadded) = (
            filled(template, props.verdicts.as_deref()),
            props.onadded.clone(),
        );
        let onclick = workspace.callback(move |workspace, _| {
            let text = requirements::with_line(&workspace.history.present.requirements, &sentence);
            workspace.dispatch(Action::SetRequirements(text.into()));
            onadded.emit(());
        });
        html! {
            <button type="button" {onclick}>
                <code>{template.form}</code>
                <span aria-hidden="true"><Picture scene={Rc::new(sketch.scene())} label={sketch.caption} /></span>
                <span class="hint">{sketch.caption}</span>
            </button>
        }
    };
    html! { <div class="gallery">{for FORMS.iter().zip(&SKETCHES).map(card)}</div> }
}

/// Without a log it is the form's own example.
fn filled(template: &Template, verdicts: Option<&Verdicts>) -> String {
    let Some(verdicts) = verdicts.filter(|verdicts| verdicts.word.len > 1) else {
        return template.example.to_owned();
    };
    // `other` is what the rules call the lines that none of them names.
    let mut names: Vec<&String> = verdicts.names.iter().collect();
    names.sort_by_key(|name| *name == "other");
    let name = |index: usize| write_name(names[index.min(names.len() - 1)]);
    let word = &verdicts.word;
    let gap = (word.last.ticks() - word.first.ticks()) / (word.len - 1) as i64;
    let time =
        |tenths: i64| bounds::about((gap / 10).saturating_mul(tenths), !word.report.bare_numbers);
    let form = template.form.trim_end_matches(" without D");
    let fill = |part: &str| match part {
        "A" => name(0),
        "B" => name(1),
        "N" => "4".to_owned(),
        "J" | "L" => time(2),
        "P" => time(10),
        "T" | "U" => time(50),
        keyword => keyword.to_owned(),
    };
    Vec::from_iter(form.split(' ').map(fill)).join(" ")
}
