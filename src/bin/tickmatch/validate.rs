//! The two questions that are about a pattern itself, and read no log: `--compare` and `--test`.
//! Each returns whether the command is to fail.

use crate::arguments::{Arguments, Format};
use crate::job::{operands, pattern, read_project};
use crate::messages::{Failure, say};
use crate::output::print;
use std::path::Path;
use tickmatch::internals::analysis::Budget;
use tickmatch::internals::project::Project;
use tickmatch::internals::report::escape;
use tickmatch::internals::validation::{self, Expectation, Judged};

pub fn compare(arguments: &Arguments, other: &Path) -> Result<bool, Failure> {
    let expression = expression_alone(arguments, "--compare")?;
    let project = arguments.project.as_deref().map(read_project).transpose()?;
    // Beside an automaton a misspelled file name must not pass as an expression.
    let is_file = expression.is_none() || other.exists();
    if is_file && expression.is_some() {
        let name = other.display().to_string();
        say(format_args!(
            "note: {} is a file, so it is read as an automaton.",
            escape::terminal(&name)
        ));
    }
    let first = pattern(
        arguments,
        expression,
        arguments.automaton.as_deref(),
        &project.unwrap_or_default(),
    )?;
    let second = match is_file {
        true => pattern(arguments, None, Some(other), &Project::default())?,
        false => pattern(
            arguments,
            Some(other.display().to_string()),
            None,
            &Project::default(),
        )?,
    };
    let (first, second) = first
        .zip(second)
        .ok_or_else(|| Failure::usage("--compare needs two patterns"))?;
    let comparison = validation::compare(
        first.automaton(),
        second.automaton(),
        &mut Budget::new(validation::COMPARISON_BUDGET),
    )?;
    let has_witness = comparison.witness.is_some();
    let text = match arguments.format {
        Format::Json => escape::json(&comparison.record()),
        _ => escape::terminal(&comparison.verdict()).into_owned(),
    };
    report(arguments, &text).map(|()| has_witness)
}

pub fn test(arguments: &Arguments, path: &Path) -> Result<bool, Failure> {
    expression_alone(arguments, "--test")?;
    let project = read_project(path)?;
    if project.tests.is_empty() {
        let name = path.display().to_string();
        return Err(Failure::Message(format!(
            "{}: the project has no tests",
            escape::terminal(&name)
        )));
    }
    let mut subjects = project.subjects();
    subjects.changes |= arguments.changes;
    for test in &project.tests {
        let (name, error) = match test.must {
            Expectation::Match | Expectation::NotMatch => {
                ("the project's automaton", subjects.pattern.as_ref().err())
            }
            _ => (
                "the project's requirements",
                subjects.sentences.as_ref().err(),
            ),
        };
        error.map_or(Ok(()), |error| Err(Failure::of(name, error)))?;
    }
    let results = Vec::from_iter(project.tests.iter().map(|test| test.judge(&subjects)));
    let failures = results.iter().filter(|judged| !judged.passes).count();
    let text = match arguments.format {
        Format::Json => {
            let record = |judged: &Judged| serde_json::json!({"test": judged.title, "passes": judged.passes, "finding": judged.finding});
            escape::json(
                &serde_json::json!({"tests": Vec::from_iter(results.iter().map(record)), "failures": failures}),
            )
        }
        _ => {
            let line = |judged: &Judged| match judged.passes {
                true => format!("ok    {}\n", escape::terminal(&judged.title)),
                false => format!(
                    "FAIL  {}\n      {}\n",
                    escape::terminal(&judged.title),
                    escape::terminal(&judged.finding)
                ),
            };
            let lines = String::from_iter(results.iter().map(line));
            format!(
                "{lines}{} passed, {failures} failed",
                results.len() - failures
            )
        }
    };
    report(arguments, &text).map(|()| failures > 0)
}

/// The expression, if one was given. A log, or a format that only logs have, is refused.
fn expression_alone(arguments: &Arguments, flag: &str) -> Result<Option<String>, Failure> {
    match (operands(arguments)?, arguments.format) {
        ((_, Some(_)), _) => Err(Failure::Message(format!("{flag} reads no log"))),
        (_, Format::Csv | Format::Junit) => {
            Err(Failure::Message(format!("{flag} prints text or json")))
        }
        ((expression, None), _) => Ok(expression),
    }
}

fn report(arguments: &Arguments, text: &str) -> Result<(), Failure> {
    match arguments.quiet {
        true => Ok(()),
        // The exit status is the answer, even if nobody reads the text.
        false => print(&format!("{text}\n")).or_else(|failure| match failure {
            Failure::ClosedPipe => Ok(()),
            other => Err(other),
        }),
    }
}
