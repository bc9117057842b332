//! The engine's remedies as the page offers them.
//!
//! A remedy that gives every value becomes a button, which makes its changes. One that leaves a value
//! to the user becomes a sentence, which names the controls of the dialog that asks how to read a log.

use super::widgets::prose;
use super::wording::{capitalised, sentence};
use crate::worker::Fault;
use tickmatch::internals::error::remedies;
use tickmatch::internals::log::Options;
use tickmatch::internals::remedy::{Change, Note, Remedy, Setting, Value};
use yew::prelude::*;

/// The label of a setting's control.
pub fn control(setting: Setting) -> &'static str {
    match setting {
        Setting::TimeColumn => "Time column",
        Setting::EventColumn => "Event column",
        Setting::TimeFormat => "Time format",
        Setting::TimeUnit => "Time unit",
        Setting::Rule => "Rules",
        Setting::Signal => "Signal column",
        Setting::Threshold => "Threshold (high from here)",
        Setting::IgnoreOthers => "Ignore other events",
        Setting::Sort => "Sort by time",
        Setting::Start => "Start (the earliest t)",
        Setting::Deltas => "Times are gaps",
        Setting::SkipLines => "Lines to skip at the top",
        Setting::SkipBadRows => "Skip bad rows",
        Setting::Records => "List within the JSON",
        Setting::Zone => "Time zones",
        Setting::Ties => "Events at the same time",
        Setting::End => "The log ends at",
        Setting::Per => "One word for each",
        Setting::Changes => "Keep only changes",
    }
}

/// Such as `turn on “Sort by time” to put the events in order`.
fn in_words(remedy: &Remedy) -> String {
    let word = |Change { setting, value }: &Change| match (control(*setting), value) {
        (control, Value::On) => format!("turn on “{control}”"),
        (control, Value::Off) => format!("clear “{control}”"),
        (control, Value::To(value)) => format!("set “{control}” to `{value}`"),
        (control, Value::Chosen) => format!("use “{control}”"),
    };
    let changes: Vec<String> = remedy.changes.iter().map(word).collect();
    format!("{} to {}", changes.join(" and "), remedy.effect)
}

pub fn of_fault(fault: &Fault) -> &[Remedy] {
    match fault {
        Fault::Input(error) => remedies(error),
        Fault::Other(_) | Fault::Stopped(_) => &[],
    }
}

/// A fault with its remedies in words, for where there is no room for buttons.
pub fn with_advice(fault: &Fault) -> String {
    let advice: Vec<String> = of_fault(fault).iter().map(in_words).collect();
    if advice.is_empty() {
        return fault.to_string();
    }
    let fault = fault.to_string();
    format!(
        "{}. Under “Read as…”, {}.",
        fault.trim_end_matches('.'),
        advice.join("; or ")
    )
}

/// The options after the remedy, unless it leaves something to the user.
fn applied(remedy: &Remedy, options: &Options) -> Option<Options> {
    let mut options = options.clone();
    let is_whole = remedy.changes.iter().all(|change| options.apply(change));
    is_whole.then_some(options)
}

/// A button or a sentence for each remedy. `onchoose` gets what one makes of `options`.
pub fn offers(
    remedies: &[Remedy],
    options: &Options,
    class: &'static str,
    onchoose: &Callback<Options>,
) -> Html {
    let offer = |remedy: &Remedy| match applied(remedy, options) {
        Some(options) => html! {
            <button type="button" {class} onclick={onchoose.reform(move |_| options.clone())}><span>{prose(&capitalised(&remedy.effect))}</span></button>
        },
        None => html! { <span>{" "}{prose(&capitalised(&in_words(remedy)))}{"."}</span> },
    };
    remedies.iter().map(offer).collect()
}

/// A note, followed by its remedies.
pub fn note(note: &Note, options: &Options, onchoose: &Callback<Options>) -> Html {
    html! { <>{prose(&sentence(&note.text))}{offers(&note.remedies, options, "link", onchoose)}</> }
}

#[cfg(test)]
mod tests {
    use super::*;
    use tickmatch::internals::log;

    #[test]
    fn advice_names_a_control_and_its_button_cures_the_fault() {
        let (bytes, options) = (b"a 1\nb 3\nc 2\nd 4\n", Options::default());
        let fault = Fault::from(log::read(bytes, &options, &[]).unwrap_err());
        let advice = with_advice(&fault);
        assert!(
            advice.contains("turn on “Sort by time”") && !advice.contains("`sort`"),
            "{advice}"
        );
        for remedy in of_fault(&fault) {
            assert!(log::read(bytes, &applied(remedy, &options).unwrap(), &[]).is_ok());
        }
    }

    #[test]
    fn a_remedy_that_leaves_a_value_open_is_no_button() {
        let remedy = Remedy::new(
            "name the events",
            [Setting::Sort.on(), Setting::Rule.chosen()],
        );
        assert_eq!(applied(&remedy, &Options::default()), None);
    }
}
