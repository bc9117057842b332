//! A line on the terminal that shows how far a long run has got. Whatever else is printed wipes it first.

use std::io::{self, IsTerminal, Write};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

/// A run that is over by then shows nothing.
const DELAY: Duration = Duration::from_millis(500);
const PERIOD: Duration = Duration::from_millis(200);
const WIPE: &str = "\r\x1b[K";

static STATE: Mutex<State> = Mutex::new(State {
    bytes: 0,
    stage: Stage::Over,
    is_shown: false,
});

#[derive(Clone, Copy, PartialEq)]
enum Stage {
    Reading,
    /// The log has ended, and an algorithm that needs all of it is at work.
    Matching,
    Over,
}

pub struct State {
    bytes: u64,
    stage: Stage,
    is_shown: bool,
}

fn state() -> MutexGuard<'static, State> {
    STATE.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Wipes the line. It stays away for as long as the result is held.
pub fn hide() -> MutexGuard<'static, State> {
    let mut state = state();
    if std::mem::take(&mut state.is_shown) {
        _ = io::stderr().write_all(WIPE.as_bytes());
    }
    state
}

/// Shows progress until it is dropped, if standard error is a terminal.
pub struct Progress(());

impl Progress {
    /// `total` is the log's size in bytes, if that is known.
    pub fn begin(total: Option<u64>) -> Progress {
        let is_dumb = std::env::var_os("TERM").is_some_and(|term| term == "dumb");
        if io::stderr().is_terminal() && !is_dumb {
            state().stage = Stage::Reading;
            // Without the thread there is no progress, and nothing else is lost.
            _ = std::thread::Builder::new().spawn(move || show(total));
        }
        Progress(())
    }

    pub fn read(&self, bytes: usize) {
        state().bytes += bytes as u64;
    }

    pub fn log_has_ended(&self) {
        state().stage = Stage::Matching;
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        hide().stage = Stage::Over;
    }
}

fn show(total: Option<u64>) {
    let (began, mut shown_bytes) = (Instant::now(), 0);
    std::thread::sleep(DELAY);
    loop {
        let mut state = hide();
        // A pipe that only trickles is being watched or typed into, and is left in peace.
        let is_busy = total.is_some() || state.bytes >= shown_bytes + (1 << 16);
        shown_bytes = state.bytes;
        match state.stage {
            Stage::Over => return,
            Stage::Reading if !is_busy => {}
            stage => {
                _ = io::stderr()
                    .write_all(line(stage, state.bytes, total, began.elapsed()).as_bytes());
                state.is_shown = true;
            }
        }
        drop(state);
        std::thread::sleep(PERIOD);
    }
}

fn line(stage: Stage, bytes: u64, total: Option<u64>, elapsed: Duration) -> String {
    let (megabytes, seconds) = (|bytes: u64| bytes as f64 / 1e6, elapsed.as_secs());
    match (stage, total) {
        (Stage::Reading, Some(total)) => {
            let percent = (100 * bytes / total.max(1)).min(100);
            format!("{percent}% of {:.1} MB, {seconds} s", megabytes(total))
        }
        (Stage::Reading, None) => format!("{:.1} MB read, {seconds} s", megabytes(bytes)),
        _ => format!("matching, {seconds} s"),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_line_says_how_far_the_run_is() {
        let line = |stage, total| line(stage, 2_500_000, total, Duration::from_secs(3));
        assert_eq!(
            line(Stage::Reading, Some(10_000_000)),
            "25% of 10.0 MB, 3 s"
        );
        assert_eq!(line(Stage::Reading, None), "2.5 MB read, 3 s");
        assert_eq!(line(Stage::Matching, None), "matching, 3 s");
    }
}
