//! Verdicts as JUnit XML, which CI services show as tests. An untriggered requirement is skipped.

use super::escape::xml;
use super::findings::{Outcome, Verdict};
use super::{Style, verdicts};
use std::fmt::{self, Write};

/// One suite called `log`, with a case for each requirement. `notes` are its standard error.
pub fn write(
    log: &str,
    outcomes: &[Outcome],
    notes: &[String],
    out: &mut impl Write,
) -> fmt::Result {
    let count = |verdict| {
        outcomes
            .iter()
            .filter(|own| own.verdict() == verdict)
            .count()
    };
    let (tests, failures) = (outcomes.len(), count(Verdict::Fails));
    let totals = format!(r#"tests="{tests}" failures="{failures}" errors="0""#);
    let (log, skipped) = (xml(log), count(Verdict::Untriggered));
    writeln!(out, r#"<?xml version="1.0" encoding="UTF-8"?>"#)?;
    writeln!(out, r#"<testsuites name="tickmatch" {totals}>"#)?;
    writeln!(
        out,
        r#"  <testsuite name="{log}" {totals} skipped="{skipped}">"#
    )?;
    for outcome in outcomes {
        let (name, counts) = (xml(&outcome.text), xml(&verdicts::counts(outcome)));
        writeln!(out, r#"    <testcase name="{name}" classname="{log}">"#)?;
        match outcome.verdict() {
            Verdict::Holds => writeln!(out, "      <system-out>{counts}</system-out>")?,
            Verdict::Untriggered => writeln!(out, r#"      <skipped message="{counts}"/>"#)?,
            Verdict::Fails => {
                let mut episodes = String::new();
                verdicts::episodes(outcome, Style::Plain, "", &mut episodes)?;
                let episodes = xml(&episodes);
                writeln!(
                    out,
                    r#"      <failure type="violation" message="{counts}">{episodes}</failure>"#
                )?;
            }
        }
        writeln!(out, "    </testcase>")?;
    }
    if !notes.is_empty() {
        writeln!(
            out,
            "    <system-err>{}</system-err>",
            xml(&notes.join("\n"))
        )?;
    }
    writeln!(out, "  </testsuite>\n</testsuites>")
}
