//! The workspace's chores. `docs/contributing.md` says what each installs, and where.

mod checks;
mod products;
mod shell;
mod toolchain;
mod tools;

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
        ("serve", _) => run(products::trunk(&mut Shell::new()?, "serve")?.args(rest)),
        ("build", []) => products::page(&mut Shell::new()?).map(drop),
        ("package", []) => products::npm_package(&mut Shell::new()?),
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
        "cargo xtask serve [ARGS]   Serve the page on loopback; ARGS, such as --port 9000, go to Trunk
cargo xtask build          Write the page to dist/
cargo xtask package        Write the npm package to pkg/
cargo xtask bench [ARGS]   Run the benchmark; ARGS go to it
cargo xtask test [STEPS]   Run every check, or some of: {}

Each task first installs what it needs and is missing.",
        checks::step_names()
    )
}

fn bench(shell: &mut Shell, arguments: &[String]) -> Result {
    tools::browser(shell)?;
    products::page(shell)?;
    run(&mut shell.command("cargo build --release --bin tickmatch"))?;
    run(shell
        .command("cargo bench --bench ratios --")
        .args(arguments))
}
