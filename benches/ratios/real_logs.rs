//! The command on a service log: reading it, and checking requirements on it.

use crate::Result;
use crate::growth::peak_memory_of;
use crate::process::{capped, number_by};
use crate::report::{Contender, heading, least, least_of, megabytes, ms, ratio, row, timed};
use crate::service_log::{Form, LINES, ServiceLog, USERS};
use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

const COLUMNS: [&str; 5] = ["Work", "Time", "Against", "Its time", "Ratio"];
const FOLLOWED: &str = "every request is followed by reply within";

/// A command, and what it is called in the table.
struct Side<'a> {
    name: String,
    /// Nothing, for a peer that was not given.
    run: Option<Contender<'a>>,
}

/// A command that prints `count` first. Its status is not looked at, as a requirement may fail.
fn counting(name: &str, mut command: Command, count: usize) -> Side<'static> {
    let run = move || {
        let (output, time) = timed(|| Ok(command.output()?))?;
        match number_by(&output.stdout, "") {
            Ok(printed) if printed as usize == count => Ok(time),
            _ => Err(format!("{command:?} should print {count}: {output:?}").into()),
        }
    };
    Side {
        name: name.to_owned(),
        run: Some(Box::new(run)),
    }
}

fn command(program: impl AsRef<std::ffi::OsStr>, arguments: &[&str], log: &Path) -> Command {
    let mut command = Command::new(program);
    command.args(arguments).arg(log);
    command
}

fn tickmatch(name: &str, arguments: &[&str], log: &Path, count: usize) -> Side<'static> {
    let arguments = [&["--count"], arguments].concat();
    counting(
        name,
        command(env!("CARGO_BIN_EXE_tickmatch"), &arguments, log),
        count,
    )
}

fn missing(name: &str) -> Side<'static> {
    Side {
        name: name.to_owned(),
        run: None,
    }
}

/// Prints one row: how many times as long `ours` takes as `other`, or the other way round.
fn compare(ours: Side<'_>, other: Side<'_>, is_speed_up: bool) -> Result<()> {
    let times = least_of(ours.run.into_iter().chain(other.run).collect())?;
    let against = match times.get(1) {
        Some(&time) if is_speed_up => [ms(time), format!("{} as fast", ratio(time, times[0]))],
        Some(&time) => [ms(time), ratio(times[0], time)],
        None => ["not given".to_owned(), "–".to_owned()],
    };
    row(&[&[ours.name, ms(times[0]), other.name][..], &against].concat());
    Ok(())
}

pub fn report_reading(ripgrep: Option<&Path>) -> Result<()> {
    heading("Reading a service log", &COLUMNS);
    let log = ServiceLog::new(LINES, USERS);
    let (raw, bursts) = (log.file(Form::Raw)?, log.bursts(4, 500).0);
    let question = ["--require", "at most 4 fail within 500 ms"];
    for (name, [fail, login]) in [
        (
            "Raw lines, two literal rules",
            ["Failed password", "session opened"],
        ),
        (
            "Raw lines, two expressions",
            [r"(?i)failed \w+ from", r"session (opened|resumed) user=\w+"],
        ),
    ] {
        let rules = [
            format!("--rule=fail={fail}"),
            format!("--rule=login={login}"),
        ];
        let ours = tickmatch(
            name,
            &[&question[..], &[&rules[0], &rules[1]]].concat(),
            &raw,
            bursts,
        );
        let lines = log.count("fail") + log.count("login");
        let peer = ripgrep.map(|path| {
            counting(
                "`rg -c`",
                command(path, &["-c", "-e", fail, "-e", login], &raw),
                lines,
            )
        });
        compare(ours, peer.unwrap_or_else(|| missing("`rg -c`")), false)?;
    }
    for (name, form, lines) in [
        ("CSV", Form::Csv, LINES + 1),
        ("JSON Lines", Form::JsonLines, LINES),
    ] {
        let file = log.file(form)?;
        let peer = counting("`wc -l`", command("wc", &["-l"], &file), lines);
        compare(tickmatch(name, &question, &file, bursts), peer, false)?;
    }
    Ok(())
}

pub fn report_requirements(hydra: Option<&Path>) -> Result<()> {
    heading("Requirements on a service log", &COLUMNS);
    let log = ServiceLog::new(LINES, USERS);
    let (plain, stamped) = (log.file(Form::Plain)?, log.file(Form::Hydra)?);
    let check = |name: &str, sentence: &str, count| {
        tickmatch(name, &["--require", sentence], &plain, count)
    };
    for (name, sentence, formula, violations) in [
        (
            "Form 1, plain word",
            format!("{FOLLOWED} 500"),
            "(NOT request) OR (true UNTIL[0,500] reply)",
            log.unanswered("request", "reply", 500, false),
        ),
        (
            "Form 3, plain word",
            "every reply is preceded by request within 500".to_owned(),
            "(NOT reply) OR (true SINCE[0,500] request)",
            log.uncaused("reply", "request", 500),
        ),
    ] {
        let peer = hydra
            .map(|path| hydra_on(path, formula, &stamped, violations))
            .transpose()?;
        compare(
            check(name, &sentence, violations),
            peer.unwrap_or_else(|| missing("Hydra")),
            true,
        )?;
    }

    // No reply ever comes, so every trigger waits for its whole bound.
    let [narrow, wide] =
        [("100 ms", 100), ("Triggers that wait 100 s", 100_000)].map(|(name, bound)| {
            let sentence = format!("every tick is followed by zzz within {bound}");
            check(name, &sentence, log.unanswered("tick", "zzz", bound, false))
        });
    compare(wide, narrow, false)?;
    let [narrow, wide] =
        [("1 s", 1000), ("Zones of runs that wait 100 s", 100_000)].map(|(name, bound)| {
            tickmatch(
                name,
                &["-e", &format!(r#""tick" (_* "zzz")%(<{bound})"#)],
                &plain,
                0,
            )
        });
    compare(wide, narrow, false)?;

    let (bursts, episodes) = log.bursts(4, 60_000);
    let five = r#""fail" (_* "fail" _* "fail" _* "fail" _* "fail")%(<=60000)"#;
    let ours = tickmatch(
        "Episodes of five failures, with `_*`",
        &["--list", "episodes", "-e", five],
        &plain,
        episodes,
    );
    compare(
        ours,
        check("Form 5", "at most 4 fail within 60000", bursts),
        false,
    )?;

    let [few, many] = [("At most 4", 4), ("At most 400", 400)].map(|(name, count)| {
        // The bound lies near the time that so many failures take.
        let sentence = format!("at most {count} fail within {}", 200 * count);
        check(name, &sentence, log.bursts(count, 200 * count as i64).0)
    });
    compare(many, few, false)?;

    for (name, users) in [
        ("`per user`, 1,000 keys, CSV", USERS),
        ("`per user`, a million keys, CSV", LINES as u32),
    ] {
        let log = ServiceLog::new(LINES, users);
        let file = log.file(Form::Csv)?;
        let [keyed, unkeyed] = [(name, true), ("No key", false)].map(|(name, per_user)| {
            let sentence = format!("{FOLLOWED} 2 s{}", if per_user { " per user" } else { "" });
            tickmatch(
                name,
                &["--require", &sentence],
                &file,
                log.unanswered("request", "reply", 2000, per_user),
            )
        });
        compare(keyed, unkeyed, false)?;
    }
    report_growth()
}

/// The page's first run, against the command's whole run with the same report.
pub fn report_verdict() -> Result<()> {
    #[derive(serde::Deserialize)]
    #[serde(rename_all = "camelCase")]
    struct Page {
        violations: usize,
        to_verdict: f64,
    }

    heading("From a dropped log to its verdict", &COLUMNS);
    let log = ServiceLog::new(LINES, USERS);
    let (file, sentence) = (log.file(Form::Csv)?, format!("{FOLLOWED} 1 s"));
    let printed = crate::process::run(&mut command(
        "node",
        &["benches/verdict.js", &sentence],
        &file,
    ))?;
    let page: Page = serde_json::from_slice(&printed.stdout)?;
    let violations = log.unanswered("request", "reply", 1000, false);
    if page.violations != violations {
        return Err(format!(
            "the page finds {} violations, not {violations}",
            page.violations
        )
        .into());
    }
    let mut report = command(
        env!("CARGO_BIN_EXE_tickmatch"),
        &["--require", &sentence],
        &file,
    );
    let time = least(|| Ok(timed(|| Ok(report.output()?))?.1))?;
    let [name, other] = ["A page's first run, CSV", "The command's report"].map(str::to_owned);
    row(&[
        name,
        ms(page.to_verdict),
        other,
        ms(time),
        ratio(page.to_verdict, time),
    ]);
    Ok(())
}

/// Hydra's whole run, with its verdicts thrown away. They are checked once beforehand.
fn hydra_on(hydra: &Path, formula: &str, log: &Path, violations: usize) -> Result<Side<'static>> {
    let file: PathBuf = log.with_file_name(format!("formula-{violations}.mtl"));
    fs::write(&file, formula)?;
    let mut command = capped(hydra);
    command.arg(file).arg(log);
    let verdicts = crate::process::run(&mut command)?.stdout;
    let found = String::from_utf8_lossy(&verdicts).matches("false").count();
    if found != violations {
        return Err(
            format!("Hydra finds {found} violations of `{formula}`, not {violations}").into(),
        );
    }
    command.stdout(Stdio::null());
    Ok(Side {
        name: "Hydra".to_owned(),
        run: Some(Box::new(move || crate::process::wall_time(&mut command))),
    })
}

/// Each line has a key of its own, so memory would grow if keys were not forgotten.
fn report_growth() -> Result<()> {
    let sentence = format!("{FOLLOWED} 2 s per user");
    let (mut sides, mut memory, mut files) = (Vec::new(), Vec::new(), Vec::new());
    for (name, lines) in [
        ("10 million lines and keys, CSV", 10 * LINES),
        ("A million", LINES),
    ] {
        let log = ServiceLog::new(lines, lines as u32);
        let (file, arguments) = (log.file(Form::Csv)?, ["--require", &sentence]);
        sides.push(tickmatch(
            name,
            &arguments,
            &file,
            log.unanswered("request", "reply", 2000, true),
        ));
        let mut report = command(env!("CARGO_BIN_EXE_tickmatch"), &arguments, Path::new("-"));
        let write = |pipe: &mut dyn std::io::Write| {
            Ok(std::io::copy(&mut fs::File::open(&file)?, pipe).map(drop)?)
        };
        memory.push(megabytes(peak_memory_of(report.arg("--count"), write)?));
        files.push(file);
    }
    let short = sides.remove(1);
    compare(sides.remove(0), short, false)?;
    println!(
        "\nFrom a pipe, the last two peak at {} and {}.",
        memory[0], memory[1]
    );
    Ok(fs::remove_file(&files[0])?)
}
