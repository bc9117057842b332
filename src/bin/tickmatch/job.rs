//! From the flags, and the files that they name, to one request on one log.

use crate::arguments::{self, Arguments, Format};
use crate::automaton_file;
use crate::input::Source;
use crate::messages::{Failure, say, worded};
use std::io::Read;
use std::path::{Path, PathBuf};
use std::sync::LazyLock;
use std::time::{Duration, Instant};
use tickmatch::internals::analysis::Abstraction;
use tickmatch::internals::model::Ties;
use tickmatch::internals::pipeline::{Algorithm, Detail, List, Pattern, Question, Request, Search};
use tickmatch::internals::project::{self, Project};
use tickmatch::internals::report::{escape, verdicts};
use tickmatch::internals::requirement::{self, Sentence};
use tickmatch::internals::{limits, log};

pub struct Job {
    pub request: Request,
    pub source: Source,
    pub reading: log::Options,
    pub log_format: Option<log::Format>,
    pub end: Option<String>,
}

impl Job {
    /// A flag comes before what the project says.
    pub fn new(arguments: &Arguments) -> Result<Job, Failure> {
        refuse_other_modes(arguments)?;
        let (expression, log) = operands(arguments)?;
        let stored = arguments.project.as_deref().map(read_project).transpose()?;
        let project = stored.clone().unwrap_or_default();

        let mut question = match sentences(arguments, &project)? {
            Some(sentences) => check(arguments, sentences)?,
            None => match pattern(
                arguments,
                expression,
                arguments.automaton.as_deref(),
                &project,
            )? {
                Some(pattern) => search(arguments, pattern, &project.options),
                None => Question::Events(Vec::new()),
            },
        };
        if arguments.events {
            question = Question::Events(Request::new(question, Detail::Count).names());
        }
        let is_check = matches!(question, Question::Check { .. });
        if arguments.format == Format::Junit && (!is_check || arguments.list.is_some()) {
            return Err(Failure::usage(
                "--format junit gives the verdicts on requirements: it needs --require or --spec, and no --list",
            ));
        }
        let detail = match arguments.format {
            _ if arguments.count || arguments.quiet => Detail::Count,
            Format::Text | Format::Junit if !arguments.events => Detail::Lines,
            _ => Detail::Rows,
        };
        let mut request = Request::new(question, detail);
        request.ties = arguments.ties.map(|ties| match ties {
            arguments::Ties::Together => Ties::Together,
            arguments::Ties::Ordered => Ties::Ordered,
        });
        if stored.is_some() && !is_check {
            request.usual_ties = project.options.ties;
        }
        request.changes = arguments.changes || project.options.changes;
        request.per = match arguments.per.as_slice() {
            [] => project.options.per,
            fields => fields.iter().map(|field| field.trim().to_owned()).collect(),
        };

        let reading = overlaid(&project.word.reading, &arguments.reading.options());
        if reading.ignore_others && arguments.events && request.names().is_empty() {
            return Err(Failure::usage(
                "--ignore-others needs a pattern or a requirement, whose events it keeps",
            ));
        }
        // A stored format is that of the project's own log, as the project's options read it.
        let is_as_stored = log.is_none() && reading == project.word.reading;
        let log_format = project.word.format.clone().filter(|_| is_as_stored);
        let source = source(arguments, log, project.word)?;
        // As text, a file gets the report alone. A pipe may never get that far.
        request.lists_violations = match arguments.format {
            Format::Text => source.is_live(),
            format => format != Format::Junit,
        };
        Ok(Job {
            request,
            source,
            reading,
            log_format,
            end: arguments.end.clone().or(project.options.end),
        })
    }
}

fn refuse_other_modes(arguments: &Arguments) -> Result<(), Failure> {
    if arguments.binary {
        Err(Failure::usage(
            "-b is MONAA's binary mode, and Tickmatch reads logs as text",
        ))
    } else if arguments.signal_mode {
        Err(Failure::usage(
            "-S is MONAA's signal mode, which Tickmatch lacks; --signal and --threshold turn samples into events",
        ))
    } else {
        Ok(())
    }
}

/// The expression and the log. As in MONAA, the first operand is the expression if nothing else
/// says what to look for.
pub fn operands(arguments: &Arguments) -> Result<(Option<String>, Option<PathBuf>), Failure> {
    let mut operands = arguments.operands.iter();
    let has_question = arguments.automaton.is_some()
        || arguments.expression.is_some()
        || arguments.project.is_some()
        || !(arguments.require.is_empty() && arguments.spec.is_empty())
        || arguments.events;
    let mut expression = arguments.expression.clone();
    if !has_question {
        let is_alone = arguments.operands.len() == 1 && arguments.input.is_none();
        // A file's name alone is far more likely a log than an expression.
        let first = operands
            .next()
            .filter(|first| !(is_alone && first.is_file()));
        let missing = "say what to look for: give --require, --spec, --automaton, --expression, --project or --events";
        expression = Some(
            first
                .ok_or_else(|| Failure::usage(missing))?
                .display()
                .to_string(),
        );
    }
    let named = arguments.input.iter().map(|path| match path.to_str() {
        Some("stdin") if !path.exists() => PathBuf::from("-"),
        _ => path.clone(),
    });
    let mut logs = operands.cloned().chain(named);
    match (logs.next(), logs.next()) {
        (log, None) => Ok((expression, log)),
        (_, Some(_)) => Err(Failure::usage("give one log at a time")),
    }
}

fn source(
    arguments: &Arguments,
    log: Option<PathBuf>,
    word: project::Word,
) -> Result<Source, Failure> {
    match (log, &arguments.project) {
        (Some(path), _) if path.as_os_str() != "-" => Ok(Source::File(path)),
        (Some(_), _) | (None, None) => Ok(Source::StandardInput),
        (None, Some(path)) => match word.content.bytes() {
            Some(bytes) => Ok(Source::Stored(
                format!("the log in {}", path.display()),
                bytes.to_vec(),
            )),
            None => Err(Failure::usage(
                "the project's log stayed in the browser: give it as LOG",
            )),
        },
    }
}

/// The requirements, if they are what is asked. With `--list`, a project that has a pattern is
/// asked for that.
fn sentences(arguments: &Arguments, project: &Project) -> Result<Option<Vec<Sentence>>, Failure> {
    let parse = |name: &str, text: &str| {
        requirement::parse(text).map_err(|error| Failure::in_text(name, text, &error))
    };
    let mut given = Vec::new();
    let mut add = |name: &str, text: &str| match parse(name, text)?.as_slice() {
        [] => Err(Failure::Message(format!(
            "{}: there is no sentence",
            escape::terminal(name)
        ))),
        sentences => {
            given.extend_from_slice(sentences);
            Ok(())
        }
    };
    for path in &arguments.spec {
        add(
            &path.display().to_string(),
            &read_text(path, limits::SPEC_BYTES)?,
        )?;
    }
    arguments
        .require
        .iter()
        .try_for_each(|text| add("requirement", text))?;
    let asks_for_pattern = arguments.list.is_some() || arguments.skip_table;
    let has_pattern = || {
        project
            .parse_automaton()
            .is_ok_and(|own| !own.states.is_empty())
    };
    if given.is_empty() && !(asks_for_pattern && has_pattern()) {
        given = parse("the project's requirements", &project.requirements)?;
    }
    Ok(Some(given).filter(|given| !given.is_empty()))
}

pub fn pattern(
    arguments: &Arguments,
    expression: Option<String>,
    automaton: Option<&Path>,
    project: &Project,
) -> Result<Option<Pattern>, Failure> {
    let (name, pattern) = if let Some(text) = expression {
        let pattern = Pattern::from_expression(&text);
        let pattern = pattern.map_err(|error| Failure::in_text("expression", &text, &error))?;
        ("expression".to_owned(), Ok(pattern))
    } else if let Some(path) = automaton {
        let text = read_text(path, limits::PATTERN_BYTES)?;
        let name = path.display().to_string();
        let parsed = automaton_file::parse(&name, &text, arguments)?;
        (name, Pattern::from_parsed(parsed))
    } else if arguments.project.is_some() {
        let pattern = match project.automaton.trim() {
            "" => Pattern::new(Default::default()),
            _ => Pattern::from_dot(&project.automaton),
        };
        ("the project's automaton".to_owned(), pattern)
    } else {
        return Ok(None);
    };
    let pattern = pattern.map_err(|error| Failure::of(&name, &error))?;
    for warning in pattern.warnings() {
        let (line, column, message) = (warning.line, warning.column, &warning.message);
        let warning = format!("warning: {name}: line {line}, column {column}: {message}");
        say(escape::terminal(&warning));
    }
    for note in pattern.notes() {
        say(format_args!("note: {}", worded(&note)));
    }
    Ok(Some(pattern))
}

fn list(arguments: &Arguments) -> Option<List> {
    match arguments.list? {
        arguments::List::Zones => None,
        arguments::List::Matches => Some(List::Matches),
        arguments::List::Shortest => Some(List::Shortest),
        arguments::List::Episodes => Some(List::Episodes),
    }
}

fn check(arguments: &Arguments, sentences: Vec<Sentence>) -> Result<Question, Failure> {
    if arguments.list == Some(arguments::List::Zones) || arguments.skip_table {
        return Err(Failure::usage(
            "zones and skip tables are a pattern's: --dot gives a requirement's automaton, for --automaton",
        ));
    }
    Ok(Question::Check {
        sentences,
        list: list(arguments),
        episodes: verdicts::EPISODES,
    })
}

fn search(arguments: &Arguments, pattern: Pattern, stored: &project::Options) -> Question {
    if let Some(list) = list(arguments) {
        return Question::List(pattern, list);
    }
    let search = Search {
        algorithm: match arguments.algorithm {
            arguments::Algorithm::Auto => Algorithm::Auto,
            arguments::Algorithm::Naive => Algorithm::Naive,
            arguments::Algorithm::Online => Algorithm::Online,
            arguments::Algorithm::Bm => Algorithm::BoyerMoore,
        },
        delta1: arguments.delta1 || stored.delta1,
        abstraction: match arguments.abstraction {
            Some(arguments::Abstraction::Zones) => Abstraction::Zones,
            Some(arguments::Abstraction::Regions) => Abstraction::Regions,
            None => stored.abstraction,
        },
        any_order: false,
        stopwatch: Some(stopwatch),
    };
    Question::Zones(pattern, search)
}

/// The time since it was first read.
pub fn stopwatch() -> Duration {
    static BEGAN: LazyLock<Instant> = LazyLock::new(Instant::now);
    BEGAN.elapsed()
}

/// `stored`, with each option that `given` sets in place of its own.
fn overlaid(stored: &log::Options, given: &log::Options) -> log::Options {
    let [mut merged, set, unset] =
        [stored, given, &log::Options::default()].map(|options| serde_json::json!(options));
    for (name, value) in set.as_object().into_iter().flatten() {
        if *value != unset[name] {
            merged[name] = value.clone();
        }
    }
    serde_json::from_value(merged).unwrap_or_else(|_| given.clone())
}

pub fn read_project(path: &Path) -> Result<Project, Failure> {
    let text = read_text(path, project::MAX_BYTES)?;
    Project::read(&text).map_err(|error| Failure::of(path.display(), &error))
}

/// The text of a file. Its reader refuses more than `limit` bytes, so an endless file is cut past that.
fn read_text(path: &Path, limit: usize) -> Result<String, Failure> {
    let mut bytes = Vec::new();
    // Enough to be past the limit in any encoding.
    let most = 2 * limit as u64 + 4;
    let read = std::fs::File::open(path).and_then(|file| file.take(most).read_to_end(&mut bytes));
    read.map_err(|error| Failure::io(path.display(), error))?;
    log::decode(&bytes).map_err(|error| Failure::of(path.display(), &error))
}
