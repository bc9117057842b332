//! The workspace's chores. `docs/contributing.md` says what each installs, and where.

mod checks;
mod index_html;
mod package;
mod page;
mod serve;
mod server;
mod shell;
mod toolchain;
mod tools;
mod wasm_opt;

use shell::{Result, Shell, run};
use std::process::ExitCode;

fn main() -> ExitCode {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    match dispatch(&arguments) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {error}");
            ExitCode::FAILURE
        }
    }
}

fn dispatch(arguments: &[String]) -> Result {
    let (task, rest) = match arguments.split_first() {
        Some((task, rest)) => (task.as_str(), rest),
        None => ("help", arguments),
    };
    match (task, rest) {
        ("serve", _) => serve::serve(&mut Shell::new()?, rest),
        ("build", []) => page::publish(&mut Shell::new()?).map(drop),
        ("package", []) => package::build(&mut Shell::new()?),
        ("bench", _) => bench(&mut Shell::new()?, rest),
        ("help" | "--help" | "-h", _) => {
            println!("{}", usage());
            Ok(())
        }
        ("test", _) => checks::run_steps(rest),
        _ => Err(format!("`{}` is not a task\n\n{}", arguments.join(" "), usage()).into()),
    }
}

fn usage() -> String {
    format!(
        "cargo xtask serve [ARGS]   Serve the page, and rebuild it on each change; ARGS are {}
cargo xtask build          Write the page to dist/
cargo xtask package        Write the npm package to pkg/
cargo xtask bench [ARGS]   Run the benchmark; ARGS go to it
cargo xtask test [STEPS]   Run every check, or some of: {}

Each task first installs what it needs and is missing.",
        serve::OPTIONS,
        checks::step_names()
    )
}

fn bench(shell: &mut Shell, arguments: &[String]) -> Result {
    tools::browser(shell)?;
    page::publish(shell)?;
    run(&mut shell.command("cargo build --release --bin tickmatch"))?;
    run(shell
        .command("cargo bench --bench ratios --")
        .args(arguments))
}
