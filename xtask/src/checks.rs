//! The steps of `cargo xtask test`.

use crate::shell::{Result, Shell, files_in, has_extension, run};
use crate::toolchain::{self, WASM};
use crate::{package, page, tools};
use std::fs;
use std::path::Path;
use std::time::Instant;

/// The most that a visitor may have to download, gzipped.
const PAGE_BYTES: usize = 2_000_000;

/// The crates that are workspaces of their own, so that `--workspace` passes them by.
const OTHER_CRATES: [&str; 2] = ["tests/fuzz", "xtask/bindgen"];

type Step = (&'static str, fn(&mut Checks) -> Result);

const STEPS: [Step; 12] = [
    ("format", Checks::format),
    ("clippy", Checks::clippy),
    ("aarch64", Checks::aarch64),
    ("rust", Checks::rust),
    ("wasm", Checks::wasm),
    ("eslint", Checks::eslint),
    ("types", Checks::types),
    ("build", Checks::build),
    ("trunk", Checks::trunk),
    ("browser", Checks::browser),
    ("npm", Checks::npm),
    ("crate", Checks::cargo_package),
];

pub fn step_names() -> String {
    STEPS.map(|(name, _)| name).join(" ")
}

/// Runs the steps with these names, or all of them. A failure does not stop the later ones.
pub fn run_steps(names: &[String]) -> Result {
    if let Some(unknown) = names
        .iter()
        .find(|name| STEPS.iter().all(|step| step.0 != *name))
    {
        return Err(format!("`{unknown}` is not a step. The steps are: {}", step_names()).into());
    }
    let mut checks = Checks {
        shell: Shell::new()?,
        page_bytes: None,
        skipped: None,
    };
    let (mut summary, mut failed) = (String::new(), Vec::new());
    for (name, step) in STEPS {
        if !names.is_empty() && !names.iter().any(|chosen| chosen == name) {
            continue;
        }
        eprintln!("\n== {name}");
        let began = Instant::now();
        let outcome = step(&mut checks).map_or_else(
            |error| {
                failed.push(name);
                eprintln!("error: {error}");
                format!("FAILED: {error}")
            },
            |()| (checks.skipped.take()).map_or("ok".to_owned(), |why| format!("SKIPPED: {why}")),
        );
        summary += &format!("\n{name:8}{:5} s  {outcome}", began.elapsed().as_secs());
    }
    eprintln!("{summary}");
    if failed.is_empty() {
        return Ok(());
    }
    Err(format!(
        "some steps failed. To repeat them: cargo xtask test {}",
        failed.join(" ")
    )
    .into())
}

struct Checks {
    shell: Shell,
    /// The gzipped size of `dist/`, once this run has built it.
    page_bytes: Option<usize>,
    /// Why the step that is running could check nothing on this machine.
    skipped: Option<String>,
}

impl Checks {
    fn run(&self, line: &str) -> Result {
        run(&mut self.shell.command(line))
    }

    fn page(&mut self) -> Result<usize> {
        if let Some(bytes) = self.page_bytes {
            return Ok(bytes);
        }
        // With Node.js the page is shrunk, as it is when published.
        tools::node_modules(&self.shell)?;
        Ok(*self.page_bytes.insert(page::publish(&mut self.shell)?))
    }

    fn format(&mut self) -> Result {
        toolchain::component(&self.shell, "fmt", "rustfmt")?;
        self.run("cargo fmt --all --check")?;
        (OTHER_CRATES.iter()).try_for_each(|folder| {
            self.run(&format!(
                "cargo fmt --check --manifest-path {folder}/Cargo.toml"
            ))
        })
    }

    fn clippy(&mut self) -> Result {
        toolchain::wasm(&mut self.shell)?;
        toolchain::component(&self.shell, "clippy", "clippy")?;
        for scope in [
            "--workspace --all-targets".to_owned(),
            format!("--workspace --all-targets --no-default-features --target {WASM}"),
            "--lib --no-default-features".to_owned(),
            format!("--lib --no-default-features --features js --target {WASM}"),
        ] {
            self.run(&format!("cargo clippy --locked {scope} -- -D warnings"))?;
        }
        for folder in OTHER_CRATES {
            let mut clippy = self.shell.command(&format!(
                "cargo clippy --manifest-path {folder}/Cargo.toml --target-dir"
            ));
            clippy
                .arg(self.shell.target_folder()?)
                .args(["--", "-D", "warnings"]);
            // Clippy links nothing, so naming any library spares it a build of libFuzzer's C++.
            run(clippy.env("CUSTOM_LIBFUZZER_PATH", "unused/libfuzzer.a"))?;
        }
        let mut doc = self
            .shell
            .command("cargo doc --no-deps --no-default-features");
        run(doc.env("RUSTDOCFLAGS", "-D warnings"))
    }

    /// The NEON code is compiled for no other target. Checking it needs no linker.
    fn aarch64(&mut self) -> Result {
        const TARGET: &str = "aarch64-unknown-linux-gnu";
        // rustup adds targets to the user's own compiler, even where Debian's builds the Wasm.
        let shell = Shell::new()?;
        if !toolchain::add_target(&shell, TARGET) {
            self.skipped = Some(format!("rustup could not add the target {TARGET}"));
            return Ok(());
        }
        toolchain::component(&shell, "clippy", "clippy")?;
        run(&mut shell.command(&format!(
            "cargo clippy --locked --target {TARGET} -- -D warnings"
        )))
    }

    fn rust(&mut self) -> Result {
        tools::graphviz(&self.shell)?;
        self.run("cargo test --locked --workspace --no-fail-fast")
    }

    /// The test files that ask for it, in Node.js: the tuned paths differ there, and `usize` is smaller.
    fn wasm(&mut self) -> Result {
        toolchain::wasm(&mut self.shell)?;
        tools::WASM_BINDGEN.install(&self.shell)?;
        tools::node(&self.shell)?;
        let mut tests = String::new();
        for entry in fs::read_dir(self.shell.root.join("tests"))? {
            // A test is `tests/NAME.rs` or `tests/NAME/main.rs`.
            let path = entry?.path();
            let root = if path.is_dir() {
                path.join("main.rs")
            } else {
                path.clone()
            };
            if has_extension(&root, "rs")
                && root.exists()
                && fs::read_to_string(root)?.contains("wasm_bindgen_test")
            {
                tests += &format!(" --test {}", path.file_stem().unwrap_or_default().display());
            }
        }
        if tests.is_empty() {
            return Err("no file in tests/ mentions wasm_bindgen_test".into());
        }
        let line =
            format!("cargo test --no-default-features --no-fail-fast --target {WASM}{tests}");
        let runner = "CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_RUNNER";
        run(self
            .shell
            .command(&line)
            .env(runner, "wasm-bindgen-test-runner"))
    }

    fn eslint(&mut self) -> Result {
        tools::node_modules(&self.shell)?;
        self.run("npx --no -- eslint --max-warnings 0 .")
    }

    /// Workers and Node.js have different globals, so each has its own project.
    fn types(&mut self) -> Result {
        tools::node_modules(&self.shell)?;
        self.run("npx --no -- tsc --noEmit --project tsconfig.workers.json")?;
        self.run("npx --no -- tsc --noEmit --project tsconfig.json")
    }

    fn build(&mut self) -> Result {
        match self.page()? {
            ..=PAGE_BYTES => Ok(()),
            bytes => {
                Err(format!("dist/ is {bytes} bytes gzipped; the limit is {PAGE_BYTES}").into())
            }
        }
    }

    /// Trunk builds the page too, and makes the same files but for the hashes in their names.
    fn trunk(&mut self) -> Result {
        self.page()?;
        tools::TRUNK.install(&self.shell)?;
        tools::WASM_BINDGEN.install(&self.shell)?;
        let folder = self.shell.target_folder()?.join("trunk");
        let mut trunk = self
            .shell
            .command("trunk --skip-version-check build --dist");
        // Trunk refuses the usual `NO_COLOR=1`.
        run(trunk.arg(&folder).env_remove("NO_COLOR"))?;
        let (by_trunk, by_xtask) = (names_in(&folder)?, names_in(&self.shell.root.join("dist"))?);
        if by_trunk != by_xtask {
            return Err(format!("Trunk wrote {by_trunk:?}, but xtask wrote {by_xtask:?}").into());
        }
        Ok(())
    }

    fn browser(&mut self) -> Result {
        tools::browser(&self.shell)?;
        self.page()?;
        self.run("npx --no -- playwright test")
    }

    fn npm(&mut self) -> Result {
        tools::browser(&self.shell)?;
        package::build(&mut self.shell)?;
        self.run("node --test --test-reporter=spec tests/packages/npm.test.js")
    }

    /// With the user's own compiler, even where Debian's builds the Wasm.
    fn cargo_package(&mut self) -> Result {
        tools::node(&self.shell)?;
        run(&mut Shell::new()?
            .command("node --test --test-reporter=spec tests/packages/crate.test.js"))
    }
}

/// The names of the files in a built page, without their hashes and in order.
fn names_in(folder: &Path) -> Result<Vec<String>> {
    // Trunk drops a hash's leading zeros.
    let is_hash =
        |part: &str| part.len() >= 10 && part.bytes().all(|byte| byte.is_ascii_hexdigit());
    let mut names = Vec::new();
    for file in files_in(folder)? {
        let name = file.file_name().unwrap_or_default().to_string_lossy();
        let parts = name.split(['-', '_', '.']).filter(|part| !is_hash(part));
        names.push(parts.collect::<Vec<_>>().join("."));
    }
    names.sort();
    Ok(names)
}
