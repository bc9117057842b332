//! A made-up service log in each of the forms that engineers bring, and the right answers on it.

use crate::Result;
use std::fs::File;
use std::io::{BufWriter, Write};
use std::path::{Path, PathBuf};

pub const LINES: usize = 1_000_000;
pub const USERS: u32 = 1000;
/// 2024-03-13, in ms.
const FIRST_DAY: i64 = 1_710_288_000_000;

/// Each kind of event, with its share in percent, its level and its message.
const KINDS: [(&str, u32, &str, &str); 5] = [
    ("tick", 57, "DEBUG", "scheduler tick finished"),
    (
        "request",
        14,
        "INFO",
        "request received for /api/v2/orders/history?page=1",
    ),
    (
        "reply",
        14,
        "INFO",
        "reply sent with status 200 and 5120 bytes",
    ),
    (
        "fail",
        10,
        "WARN",
        "Failed password from 192.0.2.17 port 51022",
    ),
    ("login", 5, "INFO", "session opened"),
];

#[derive(Clone, Copy)]
pub enum Form {
    Raw,
    Csv,
    JsonLines,
    /// A name and whole milliseconds.
    Plain,
    /// The same as the Hydra monitor reads it.
    Hydra,
}

struct Event {
    ms: i64,
    kind: usize,
    user: u32,
}

pub struct ServiceLog {
    name: String,
    events: Vec<Event>,
}

impl ServiceLog {
    /// About 50 events a second. With as many users as lines, each line has a user of its own.
    pub fn new(lines: usize, users: u32) -> ServiceLog {
        let (mut rng, mut ms) = (fastrand::Rng::with_seed(1), 0);
        let shares = KINDS
            .iter()
            .enumerate()
            .flat_map(|(kind, own)| vec![kind; own.1 as usize]);
        let shares = Vec::from_iter(shares);
        let event = |line: usize| {
            ms += rng.i64(0..=40);
            let (kind, user) = (shares[rng.usize(..shares.len())], rng.u32(..users));
            let user = if users as usize >= lines {
                line as u32
            } else {
                user
            };
            Event { ms, kind, user }
        };
        ServiceLog {
            name: format!("service-{lines}-{users}"),
            events: (0..lines).map(event).collect(),
        }
    }

    pub fn file(&self, form: Form) -> Result<PathBuf> {
        let ending = ["log", "csv", "jsonl", "txt", "hydra"][form as usize];
        let path = Path::new(env!("CARGO_TARGET_TMPDIR")).join(format!("{}.{ending}", self.name));
        let mut out = BufWriter::with_capacity(1 << 16, File::create(&path)?);
        if matches!(form, Form::Csv) {
            writeln!(out, "time,level,event,user,message")?;
        }
        for &Event { ms, kind, user } in &self.events {
            let (name, _, level, message) = KINDS[kind];
            let stamp = format_args!("{:.3}", jiff::Timestamp::from_millisecond(FIRST_DAY + ms)?);
            match form {
                Form::Raw => writeln!(out, "{stamp} {level} api[412]: {message} user=u{user}"),
                Form::Csv => writeln!(out, "{stamp},{level},{name},u{user},{message}"),
                Form::JsonLines => writeln!(
                    out,
                    r#"{{"time":"{stamp}","level":"{level}","event":"{name}","user":"u{user}"}}"#
                ),
                Form::Plain => writeln!(out, "{name} {ms}"),
                Form::Hydra => writeln!(out, "@{ms} {name}"),
            }?;
        }
        // Or the kernel writes it out while something is being timed.
        out.into_inner()?.sync_all()?;
        Ok(path)
    }

    /// The indexes of the events called `name`.
    fn all(&self, name: &str) -> Vec<usize> {
        let is_it = |&index: &usize| KINDS[self.events[index].kind].0 == name;
        (0..self.events.len()).filter(is_it).collect()
    }

    pub fn count(&self, name: &str) -> usize {
        self.all(name).len()
    }

    /// The violations of `every TRIGGER is followed by REPLY within BOUND`, perhaps `per user`.
    pub fn unanswered(&self, trigger: &str, reply: &str, bound: i64, per_user: bool) -> usize {
        let end = self.events.last().map_or(0, |last| last.ms);
        let mut next_replies = std::collections::HashMap::new();
        let mut violations = 0;
        for event in self.events.iter().rev() {
            let (name, key) = (KINDS[event.kind].0, per_user.then_some(event.user));
            if name == trigger {
                violations +=
                    usize::from(next_replies.get(&key).unwrap_or(&end) - event.ms > bound);
            } else if name == reply {
                next_replies.insert(key, event.ms);
            }
        }
        violations
    }

    /// The violations of `every TRIGGER is preceded by CAUSE within BOUND`.
    pub fn uncaused(&self, trigger: &str, cause: &str, bound: i64) -> usize {
        let causes = self.all(cause);
        let is_violation = |&index: &usize| {
            let last = causes[..causes.partition_point(|&at| at < index)].last();
            last.is_none_or(|&last| self.events[index].ms - self.events[last].ms > bound)
        };
        self.all(trigger).into_iter().filter(is_violation).count()
    }

    /// How often more than `count` failures lie within `bound`, and how many episodes those make.
    pub fn bursts(&self, count: usize, bound: i64) -> (usize, usize) {
        let failures = self.all("fail");
        let is_quick =
            |run: &&[usize]| self.events[run[count]].ms - self.events[run[0]].ms <= bound;
        let bursts = Vec::from_iter(failures.windows(count + 1).filter(is_quick));
        let breaks = bursts.windows(2).filter(|pair| pair[1][0] > pair[0][count]);
        (
            bursts.len(),
            breaks.count() + usize::from(!bursts.is_empty()),
        )
    }
}
