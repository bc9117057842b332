//! The verdict on each requirement, and on all of them together.

use super::Requirement;
use crate::hooks::Job;
use crate::views::remedies::{self, with_advice};
use crate::views::widgets::{alert, button, prose, unbroken};
use crate::views::wording::{counted, sentence};
use crate::worker::check::{Check, Verdicts};
use std::rc::Rc;
use tickmatch::internals::error::{Error, cause};
use tickmatch::internals::log::Options;
use tickmatch::internals::report::Verdict;
use yew::prelude::*;

/// `onreread` gets the reading options that a note's remedy makes of `reading`.
pub fn item(
    requirement: &Requirement,
    is_chosen: bool,
    onchoose: &Callback<usize>,
    reading: &Options,
    onreread: &Callback<Options>,
) -> Html {
    let Requirement {
        line,
        checked,
        is_current,
    } = requirement;
    let text = match &line.parsed {
        Ok(sentence) => &sentence.text,
        Err(error) => {
            return html! { <li class="wrong">{in_place(&line.text, line.index, error)}</li> };
        }
    };
    let (class, sign, word, detail, notes) = match checked.as_ref().map(|(_, judged)| judged) {
        None => ("waiting", "…", "not checked yet", String::new(), &[][..]),
        Some(Err(fault)) => {
            return html! { <li class={classes!("wrong", (!is_current).then_some("outdated"))}><code>{text}</code>{alert(&sentence(&with_advice(fault)))}</li> };
        }
        Some(Ok(judged)) => {
            let (sign, word) = match judged.verdict {
                Verdict::Holds => ("✓", "holds"),
                Verdict::Fails => ("✕", "fails"),
                _ => ("?", "untriggered"),
            };
            (
                word,
                sign,
                word,
                format!(": {}", judged.counts),
                &judged.notes[..],
            )
        }
    };
    let index = line.index;
    html! {
        <li class={classes!(class, (!is_current).then_some("outdated"))}>
            <button type="button" aria-pressed={is_chosen.to_string()} onclick={onchoose.reform(move |_| index)}>
                <span class="sign" aria-hidden="true">{sign}</span>
                <span><code>{unbroken(text)}</code><span class="detail"><b>{word}</b>{unbroken(&detail)}</span></span>
            </button>
            {for notes.iter().map(|note| html! { <p class="hint">{remedies::note(note, reading, onreread)}</p> })}
        </li>
    }
}

/// The line, marked where the error is, and the error's cause.
fn in_place(line: &str, index: usize, error: &Error) -> Html {
    let column = error.column().unwrap_or(1);
    let at = line
        .char_indices()
        .nth(column - 1)
        .map_or(line.len(), |(at, _)| at);
    let (before, rest) = line.split_at(at);
    let (word, after) = rest.split_at(rest.find(char::is_whitespace).unwrap_or(rest.len()));
    html! {
        <>
            <code>{before}<mark>{if word.is_empty() { " …" } else { word }}</mark>{after}</code>
            <p class="hint" role="alert">{prose(&format!("Line {}, column {column}: {}.", index + 1, cause(error)))}</p>
        </>
    }
}

pub fn summary(
    requirements: &[Requirement],
    job: &Job<Check, Rc<Verdicts>>,
    is_current: bool,
) -> Html {
    let judged = Vec::from_iter(
        requirements
            .iter()
            .filter_map(|requirement| requirement.checked.as_ref()?.1.as_ref().ok()),
    );
    let count = |verdict: Verdict| {
        judged
            .iter()
            .filter(|judged| judged.verdict == verdict)
            .count()
    };
    let violations: u64 = judged.iter().map(|judged| judged.violations).sum();
    let tallies = [
        (count(Verdict::Fails), "fails", "fail"),
        (count(Verdict::Holds), "holds", "hold"),
        (
            count(Verdict::Untriggered),
            "is untriggered",
            "are untriggered",
        ),
        (
            requirements.len() - judged.len(),
            "is not checked",
            "are not checked",
        ),
    ];
    let tallies = tallies
        .into_iter()
        .filter(|&(count, ..)| count > 0)
        .enumerate()
        .map(|(place, (count, one, many))| {
            let subject = if place == 0 {
                counted(count, "requirement")
            } else {
                count.to_string()
            };
            format!("{subject} {}", if count == 1 { one } else { many })
        });
    let tallies = Vec::from_iter(tallies).join(", ");
    let fault = job
        .result
        .as_deref()
        .and_then(|result| result.as_ref().err())
        .filter(|_| job.progress.is_none());
    html! {
        <div class="summary">
            <p role="status" class={classes!((!is_current).then_some("outdated"))} aria-busy={(!is_current).to_string()}>
                if judged.is_empty() {
                    {if requirements.is_empty() { "No requirements yet" } else { "No verdict yet" }}
                } else {
                    <strong class={classes!((violations > 0).then_some("warn"))}>{counted(violations, "violation")}</strong>{format!(" · {tallies}")}
                }
            </p>
            if let Some(part) = job.progress {
                <div class="bar activity late"><span>{"Checking"}</span><progress class="grow" aria-label="Checking" value={part.to_string()} />{button("Cancel", job.cancel.clone())}</div>
            } else if job.is_cancelled {
                <div class="bar"><span class="grow warn">{"Cancelled: what you see is out of date."}</span>{button("Check again", job.restart.clone())}</div>
            } else if let Some(fault) = fault {
                <div class="bar">{alert(&sentence(&with_advice(fault)))}{button("Check again", job.restart.clone())}</div>
            }
        </div>
    }
}
