//! The Check view: requirements in plain words, and where a log breaks them.
//!
//! This component keeps the worker's verdicts in step with the document, and holds what the four panels
//! share: the requirement that they are about, its chosen episode, and the stretch of time in view.

mod command;
mod delays;
mod episodes;
mod gallery;
mod place;
mod requirements;
mod timeline;
mod verdicts;

use super::workspace::{use_workspace, value};
use crate::document::Action;
use crate::document::requirements::{Line, lines};
use crate::hooks::{use_answer, use_job, use_panel_key};
use crate::viewport::Span;
use crate::worker::Fault;
use crate::worker::check::episodes::{Episode, EpisodeLines};
use crate::worker::check::warm_up::{LONG_EVENTS, WarmUp};
use crate::worker::check::{Check as CheckQuery, Judged, Verdicts};
use place::{Place, use_place};
use std::collections::HashMap;
use std::rc::Rc;
use tickmatch::internals::report::Verdict;
use yew::prelude::*;

/// A line of the requirements, with the last verdict that it had.
#[derive(Clone, Debug, PartialEq)]
struct Requirement {
    line: Line,
    /// The sentence that was checked, which is an earlier one while the line is being edited.
    checked: Option<(String, Result<Judged, Fault>)>,
    is_current: bool,
}

/// The requirement that the timeline, the episodes and the delays are about.
#[derive(Clone, Debug, PartialEq)]
struct Topic {
    line: Line,
    /// The sentence by which the worker knows it.
    sentence: String,
    judged: Judged,
    is_current: bool,
}

impl Requirement {
    fn topic(&self) -> Option<Topic> {
        let (sentence, judged) = self.checked.clone()?;
        Some(Topic {
            line: self.line.clone(),
            sentence,
            judged: judged.ok()?,
            is_current: self.is_current,
        })
    }
}

/// Pairs each line with its verdict. `earlier` remembers the sentence that each line last had one for.
fn with_verdicts(
    lines: &[Line],
    verdicts: Option<&Verdicts>,
    is_same_log: bool,
    earlier: &mut HashMap<usize, String>,
) -> Vec<Requirement> {
    let find = |text: &String| {
        verdicts?
            .sentences
            .iter()
            .find(|(checked, _)| checked == text)
            .cloned()
    };
    let pair = |line: &Line| {
        let sentence = line.parsed.as_ref().ok();
        let exact = sentence.and_then(|sentence| find(&sentence.text));
        earlier.extend(exact.iter().map(|(text, _)| (line.index, text.clone())));
        Requirement {
            line: line.clone(),
            is_current: exact.is_some() && is_same_log,
            checked: exact.or_else(|| find(earlier.get(&line.index)?)),
        }
    };
    lines.iter().map(pair).collect()
}

/// The chosen line if it has a verdict, or else the first that fails, or else the first with one.
fn topic_of(requirements: &[Requirement], chosen: Option<usize>) -> Option<Topic> {
    let topics = requirements.iter().filter_map(Requirement::topic);
    topics.min_by_key(|topic| {
        (
            Some(topic.line.index) != chosen,
            topic.judged.verdict != Verdict::Fails,
        )
    })
}

#[component]
pub fn Check() -> Html {
    let workspace = use_workspace();
    let (document, engine) = (&workspace.document, &workspace.engine);
    let lines = use_memo(document.requirements.clone(), |text| lines(text));
    let query = CheckQuery {
        source: document.word.clone(),
        sentences: lines
            .iter()
            .filter_map(|line| Some(line.parsed.as_ref().ok()?.text.clone()))
            .collect(),
        options: document.options.clone(),
    };
    let job = use_job(engine, Some(query));
    let verdicts = job.value().cloned();
    let detected = verdicts
        .as_ref()
        .filter(|_| job.is_current && document.word.format.is_none());
    let detected = detected.and_then(|verdicts| verdicts.word.report.format.clone());
    use_effect_with(
        (document.word.clone(), detected.clone()),
        clone!(workspace => move |(word, format): &(_, Option<_>)| {
            if let Some(format) = format.clone() {
                workspace.dispatch(Action::KeepFormat(Clone::clone(word), Box::new(format)));
            }
        }),
    );
    let is_short = verdicts
        .as_ref()
        .is_some_and(|verdicts| verdicts.word.len < LONG_EVENTS);
    use_answer(engine, is_short.then_some(WarmUp), 0);
    let is_current = job.is_current && detected.is_none();
    let is_same_log = job.asked.as_ref().is_some_and(|asked| {
        (&asked.source, &asked.options) == (&document.word, &document.options)
    });
    let requirements = with_verdicts(
        &lines,
        verdicts.as_deref(),
        is_same_log,
        &mut use_mut_ref(HashMap::new).borrow_mut(),
    );

    let place = use_place((workspace.history.work, document.word.name.clone()));
    let topic = topic_of(&requirements, place.line);
    // An episode's number means nothing for another requirement.
    let topic_line = topic.as_ref().map(|topic| topic.line.index);
    let episode = place
        .episode
        .filter(|&(line, _)| Some(line) == topic_line)
        .map_or(0, |(_, episode)| episode);
    let listed = topic.as_ref().map_or(0, |topic| topic.judged.listed);
    let index = episode.min(listed.saturating_sub(1));
    let number = verdicts.as_ref().map_or(0, |verdicts| verdicts.number);
    let lines_query = topic
        .as_ref()
        .filter(|_| listed > 0)
        .map(|topic| EpisodeLines {
            sentence: topic.sentence.clone(),
            index,
        });
    let answer = use_answer(engine, lines_query, number);
    let shown = value(&answer).map(|(episode, _)| episode.clone());

    // To go to an episode is to choose it now, and to zoom to it once the worker has said where it is.
    let wanted = use_state_eq(|| None::<usize>);
    let go_to = Callback::from(clone!(place, wanted => move |index: usize| {
        place.set(Place { episode: topic_line.map(|line| (line, index)), ..*place });
        wanted.set(Some(index));
    }));
    use_effect_with(
        shown.clone().filter(|shown| Some(shown.index) == *wanted),
        clone!(place => move |arrived: &Option<Episode>| {
            if let Some(episode) = arrived {
                let span = Some(Span::around(episode.extent.0, episode.extent.1, 0.7));
                place.set(Place { span, ..*place });
                wanted.set(None);
            }
        }),
    );

    let onchoose = Callback::from(
        clone!(place => move |line| place.set(Place { line: Some(line), ..*place })),
    );
    let summary = verdicts::summary(&requirements, &job, is_current);
    let is_stale = !topic.as_ref().map_or(is_same_log, |topic| topic.is_current);
    let node = use_node_ref();
    use_panel_key(&node, ".panel");
    html! {
        <main class={classes!("check-view", is_stale.then_some("stale"))} ref={node}>
            <requirements::RequirementsPanel {requirements} verdicts={verdicts.clone()} chosen={topic.as_ref().map(|topic| topic.line.index)} {onchoose} {summary} />
            <timeline::TimelinePanel verdicts={verdicts.clone()} topic={topic.clone()} episode={shown} {place} ongo={go_to.clone()} />
            <episodes::EpisodesPanel verdicts={verdicts.clone()} topic={topic.clone()} {index} {answer} ongo={go_to} />
            <delays::DelaysPanel {verdicts} {topic} is_checked={is_current} />
        </main>
    }
}

/// What the panels are given of the last check.
type LastCheck = Option<Rc<Verdicts>>;
