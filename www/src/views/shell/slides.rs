//! Each chart by itself, for a slide: 16 by 9 or a strip as wide, with a title and a legend.
//!
//! A chart is laid out afresh for this size. The size is small, so that the type is large on the wall.

use crate::chart::legend::{self, Entry};
use crate::chart::plane::{self, Frame, View};
use crate::chart::scene::{Align, Ink, Scene, fitted};
use crate::chart::skips::SkipPlot;
use crate::chart::timeline::Timeline;
use crate::chart::{lines, trace::Grid};
use crate::geometry::{Xy, xy};
use crate::viewport::Span;
use crate::views::app_context;
use crate::views::workspace::{Redrawable, Tab, Workspace};
use crate::worker::Fault;
use crate::worker::plane::ZonesInView;
use crate::worker::words::EventsInView;

const SLIDE: Xy = xy(640.0, 360.0);
const MARGIN: f64 = 12.0;
const TITLE_HEIGHT: f64 = 30.0;
const LEGEND_HEIGHT: f64 = 26.0;
const CHART: Xy = xy(
    SLIDE.x - 2.0 * MARGIN,
    SLIDE.y - TITLE_HEIGHT - LEGEND_HEIGHT,
);

#[derive(Clone, Copy, PartialEq)]
pub enum Chart {
    Plane,
    Timeline,
    Naive,
    BoyerMoore,
    /// Both of the last two.
    Trace,
    SkipValues,
    Time,
    Reads,
    Margin,
    Log,
    Delays,
}

impl Chart {
    /// Each with its name in the dialog, and that of its file.
    pub const ALL: [(Chart, &str, &str); 11] = [
        (Chart::Plane, "Plane", "plane"),
        (Chart::Timeline, "Timeline", "timeline"),
        (Chart::Naive, "Naive trials", "naive"),
        (Chart::BoyerMoore, "Boyer-Moore trials", "boyer-moore"),
        (Chart::Trace, "Trace of both", "trace"),
        (Chart::SkipValues, "Skip values", "skip-values"),
        (Chart::Time, "Measured times", "times"),
        (Chart::Reads, "Measured reads", "reads"),
        (Chart::Margin, "Margin", "margin"),
        (Chart::Log, "Log", "log"),
        (Chart::Delays, "Measured delays", "delays"),
    ];

    pub fn view(self) -> app_context::View {
        match self {
            Chart::Log | Chart::Delays => app_context::View::Check,
            _ => app_context::View::Explore,
        }
    }

    /// Whether there is such a chart now. Some exist only once their panel has drawn them.
    pub fn is_drawn(self, workspace: &Workspace) -> bool {
        let displayed = workspace.displayed.0.borrow();
        match self {
            Chart::Time | Chart::Reads => displayed.speed.is_some(),
            Chart::Margin => displayed.margin.is_some() && workspace.tab == Tab::Margins,
            Chart::Log => displayed.log.is_some(),
            Chart::Delays => displayed.delays.is_some(),
            _ => true,
        }
    }
}

pub async fn slide(workspace: &Workspace, chart: Chart, has_skips: bool) -> Result<Scene, Fault> {
    let (word, engine, displayed) = (
        workspace.word(),
        &workspace.engine,
        workspace.displayed.0.borrow().clone(),
    );
    let no_result = || Fault::Other("there is no result yet".to_owned());
    let redrawn = async |chart: &Option<Redrawable>, entries: &[Entry]| {
        let chart = chart.as_ref().ok_or_else(no_result)?;
        Ok::<_, Fault>(framed(
            &fitted(&chart.title, 0.9 * CHART.x),
            chart.scene(CHART).await?,
            entries,
        ))
    };
    let (marks, interval) = (&workspace.marks, workspace.interval());
    let wanted = |entries: &[Entry]| {
        Vec::from_iter(
            entries
                .iter()
                .copied()
                .filter(|(sign, _)| has_skips || !sign.is_of_skips()),
        )
    };
    Ok(match chart {
        Chart::Margin => redrawn(&displayed.margin, legend::MARGIN).await?,
        Chart::Log => redrawn(&displayed.log, legend::LOG).await?,
        Chart::Delays => redrawn(&displayed.delays, legend::DELAYS).await?,
        Chart::Plane => {
            let summary = workspace.summary().ok_or_else(no_result)?;
            let frame = Frame::new(
                displayed
                    .plane
                    .unwrap_or_else(|| View::fitting(summary, None)),
                CHART,
                &word,
            );
            let mut data = engine
                .ask(&ZonesInView {
                    viewport: frame.viewport,
                    reveal: marks.reveal,
                })
                .await?;
            data.skipped.retain(|_| has_skips);
            framed(
                "Match set",
                plane::scene(&frame, Some(&data), marks, interval, &word.report),
                &wanted(legend::PLANE),
            )
        }
        Chart::Timeline => {
            let span = displayed
                .timeline
                .unwrap_or_else(|| Span::of_word(&word, word.last));
            let timeline = Timeline {
                span,
                size: xy(CHART.x, 120.0),
            };
            let mut data = engine
                .ask(&EventsInView {
                    span,
                    width: timeline.width(),
                    reveal: marks.reveal,
                })
                .await?;
            data.jumps.retain(|_| has_skips);
            let held = interval.map(|interval| (interval, workspace.held.verdict()));
            framed(
                "Timed word",
                timeline.scene(Some(&data), marks, held, &word.report),
                &wanted(legend::TIMELINE),
            )
        }
        Chart::Naive | Chart::BoyerMoore | Chart::Trace => {
            let size = if chart == Chart::Trace {
                xy(468.0, (24.0 + 26.0 * word.len as f64).min(484.0))
            } else {
                CHART
            };
            let grid = Grid::new(size, &word, displayed.trace_top.unwrap_or(word.len));
            let data = engine.ask(&grid.query()).await?;
            let [naive, skipping] = [false, true].map(|skipping| grid.scene(&data, skipping, None));
            match chart {
                Chart::Naive => framed("Naive", naive, &legend::TRACE[..3]),
                Chart::BoyerMoore => framed("Boyer-Moore", skipping, legend::TRACE),
                _ => {
                    let mut both = Scene {
                        size: xy(2.0 * size.x, size.y),
                        ..naive
                    };
                    both.place(skipping, xy(size.x, 0.0));
                    both.bold(
                        Ink::Text,
                        Align::Left,
                        xy(size.x, -TITLE_HEIGHT / 2.0),
                        "Boyer-Moore",
                    );
                    framed("Naive", both, legend::TRACE)
                }
            }
        }
        Chart::SkipValues => {
            let plot = SkipPlot {
                size: CHART,
                starts: 0..word.len,
            };
            let title = if word.len > plot.query().buckets {
                "Mean skip at start i"
            } else {
                "Skip at start i"
            };
            framed(
                title,
                plot.scene(&engine.ask(&plot.query()).await?, &plot.starts, None),
                legend::SKIP_VALUES,
            )
        }
        Chart::Time | Chart::Reads => {
            let [times, reads] = displayed.speed.unwrap_or_default();
            let (title, series) = if chart == Chart::Time {
                ("Time in ms", times)
            } else {
                ("Events read", reads)
            };
            let mut scene = Scene::new(SLIDE);
            let margin = xy(MARGIN, MARGIN);
            scene.place(
                lines::scene(SLIDE - margin * 2.0, title, "events in the word", &series),
                margin,
            );
            scene
        }
    })
}

fn framed(title: &str, chart: Scene, entries: &[Entry]) -> Scene {
    let (size, foot) = (chart.size, TITLE_HEIGHT + chart.size.y + 4.0);
    let mut scene = Scene::new(size + xy(2.0 * MARGIN, TITLE_HEIGHT + LEGEND_HEIGHT));
    scene.bold(
        Ink::Text,
        Align::Left,
        xy(MARGIN, TITLE_HEIGHT / 2.0),
        title,
    );
    scene.place(chart, xy(MARGIN, TITLE_HEIGHT));
    scene.place(legend::row(entries), xy(MARGIN, foot));
    scene
}
