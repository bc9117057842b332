//! The paper's experiments, measured here and now.

use crate::chart::lines::Series;
use crate::chart::scene::Ink;
use crate::document::Options;
use crate::examples;
use crate::geometry::xy;
use crate::views::charts::LineChart;
use crate::views::widgets::{button, cells, checkbox, hint, pane, select, table};
use crate::views::wording::{grouped, sentence};
use crate::views::workspace::{Workspace, use_workspace};
use crate::worker::compare::{Measure, Measurement};
use std::cell::RefCell;
use std::rc::Rc;
use tickmatch::internals::model::{Automaton, Label};
use tickmatch::internals::samples::Case;
use yew::prelude::*;

/// How many lengths each experiment is run on.
const LENGTHS: usize = 5;

/// A case of the paper or, as `None`, the user's own automaton and word.
type Subject = Option<Case>;

#[derive(Clone, Default, PartialEq)]
struct Results {
    experiments: Vec<(Subject, Vec<Measurement>)>,
    /// The part that is done, while it runs.
    progress: Option<f64>,
    notes: Vec<String>,
    delta1: bool,
}

fn name(subject: Subject) -> String {
    subject.map_or("Yours".to_owned(), |case| format!("Case {}", case as u8))
}

#[component]
pub fn SpeedView() -> Html {
    let (workspace, results, attempts) = (
        use_workspace(),
        use_state(Results::default),
        use_mut_ref(|| 0_u32),
    );
    let (wanted, delta1, picked) = (
        use_state_eq(|| Case::ALL.map(Some).to_vec()),
        use_state_eq(|| false),
        use_state_eq(|| None),
    );
    use_effect_with(
        (),
        clone!(attempts => move |()| move || *attempts.borrow_mut() += 1),
    );
    let start = workspace.callback(clone!(results, attempts, wanted, delta1, picked => move |workspace, _| {
        picked.set(None);
        let options = Options { delta1: *delta1, ..workspace.document.options.clone() };
        wasm_bindgen_futures::spawn_local(measure(workspace.clone(), (*wanted).clone(), options, results.setter(), attempts.clone()));
    }));
    let cancel = Callback::from(clone!(results => move |()| {
        *attempts.borrow_mut() += 1;
        results.set(Results { progress: None, notes: vec!["Cancelled.".to_owned()], ..(*results).clone() });
    }));

    let single = Case::ALL
        .map(Some)
        .into_iter()
        .chain([None])
        .map(|subject| {
            (
                vec![subject],
                subject.map_or("Your automaton and word".to_owned(), |_| name(subject)),
            )
        });
    let choices = [(
        Case::ALL.map(Some).to_vec(),
        "The paper’s five cases".to_owned(),
    )]
    .into_iter()
    .chain(single)
    .collect();
    let shown = picked.unwrap_or(results.experiments.len().saturating_sub(1));
    let rows = results.experiments.iter().enumerate().filter_map(|(index, (subject, points))| {
        let last = points.last()?;
        let (naive, skipping) = (last.naive, last.boyer_moore);
        let ratio = |a: f64, b: f64| if b > 0.0 { format!("{:.2}×", a / b) } else { "–".to_owned() };
        let zones = if points.iter().all(|point| point.agree) { grouped(last.zones as u64) } else { "they differ".to_owned() };
        let ratios = [ratio(naive.ms, skipping.ms), ratio(naive.stats.events_read as f64, skipping.stats.events_read as f64)];
        Some(html! {
            <tr class="choice" aria-current={(index == shown).then_some("true")} onclick={clone!(picked => move |_| picked.set(Some(index)))}>
                <td><button type="button" class="link">{name(*subject)}</button></td>
                {cells([grouped(last.events as u64), zones].into_iter().chain(ratios).chain([format!("{:.3} ms", last.table_ms)]))}
            </tr>
        })
    });
    let summary = html! {
        <>
            {table("numbers", ["Pattern", "Events", "Zones", "Time", "Reads", "Table"], rows)}
            {hint(&format!("Time and reads are naive over Boyer-Moore, {} Δ1. Case 5’s word is a synthetic stand-in for the paper’s engine simulation.", if results.delta1 { "with" } else { "without" }))}
            {for results.notes.iter().map(|note| hint(note))}
        </>
    };
    html! {
        <>
            <div class="bar tools">
                {select("Experiment", choices, &wanted, Callback::from(clone!(wanted => move |subjects| wanted.set(subjects))))}
                {checkbox("With Δ1", *delta1, Callback::from(clone!(delta1 => move |on| delta1.set(on))))}
                if let Some(part) = results.progress {
                    <progress class="grow" aria-label="Measuring" value={part.to_string()} />{button("Cancel", cancel)}
                } else {
                    <button type="button" class="primary" onclick={start}>{"Run the comparison"}</button>
                }
            </div>
            if let Some((_, points)) = results.experiments.get(shown) {
                <div class="columns">{pane("column", "Measurements", summary)}{charts(&workspace, points)}</div>
            } else {
                {hint("This times both algorithms in your browser, on words of growing length. The skip table is built once for a pattern, so it is timed apart.")}
            }
        </>
    }
}

fn charts(workspace: &Workspace, points: &[Measurement]) -> Html {
    let series = |name: &'static str, ink: Ink, dashed: bool, up: fn(&Measurement) -> f64| Series {
        name,
        ink,
        dashed,
        points: points
            .iter()
            .map(|point| xy(point.events as f64, up(point)))
            .collect(),
    };
    let times = vec![
        series("naive", Ink::Text, false, |point| point.naive.ms),
        series("Boyer-Moore", Ink::Skip, false, |point| {
            point.boyer_moore.ms
        }),
        series("skip table", Ink::Muted, true, |point| point.table_ms),
    ];
    let reads = vec![
        series("naive", Ink::Text, false, |point| {
            point.naive.stats.events_read as f64
        }),
        series("Boyer-Moore", Ink::Skip, false, |point| {
            point.boyer_moore.stats.events_read as f64
        }),
    ];
    workspace.displayed.0.borrow_mut().speed = Some([times.clone(), reads.clone()]);
    html! {
        <>
            <div class="column narrow"><LineChart title="Time in ms" across="events in the word" series={times} /></div>
            <div class="column narrow"><LineChart title="Events read" across="events in the word" series={reads} /></div>
        </>
    }
}

/// A case's automaton, with the names that its generated words have.
fn automaton_of(case: Case) -> Rc<Automaton> {
    let mut automaton = examples::of_case(case).document().automaton;
    for edge in &mut Rc::make_mut(&mut automaton).edges {
        match edge.label.as_str() {
            "high" => edge.label = Label::new("a"),
            "low" => edge.label = Label::new("b"),
            _ => {}
        }
    }
    automaton
}

async fn measure(
    workspace: Rc<Workspace>,
    subjects: Vec<Subject>,
    options: Options,
    show: UseStateSetter<Results>,
    attempts: Rc<RefCell<u32>>,
) {
    let attempt = attempts.replace_with(|last| *last + 1) + 1;
    let mut results = Results {
        progress: Some(0.0),
        delta1: options.delta1,
        ..Results::default()
    };
    show.set(results.clone());
    for (number, &case) in subjects.iter().enumerate() {
        let (automaton, longest) = match case {
            Some(case) => (
                automaton_of(case),
                if case == Case::Two { 10_240 } else { 500_000 },
            ),
            None => (workspace.document.automaton.clone(), workspace.word().len),
        };
        results.experiments.push((case, Vec::new()));
        for step in 1..=LENGTHS {
            let answer = workspace
                .engine
                .ask(&Measure {
                    automaton: automaton.clone(),
                    case,
                    events: longest * step / LENGTHS,
                    options: options.clone(),
                })
                .await;
            if *attempts.borrow() != attempt {
                return;
            }
            match answer {
                Ok(point) => results.experiments[number].1.push(point),
                Err(fault) => {
                    results
                        .notes
                        .push(sentence(&format!("{}: {fault}", name(case))));
                    break;
                }
            }
            results.progress =
                Some((number * LENGTHS + step) as f64 / (subjects.len() * LENGTHS) as f64);
            show.set(results.clone());
        }
    }
    show.set(Results {
        progress: None,
        ..results
    });
}
