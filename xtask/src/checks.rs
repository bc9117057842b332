//! The steps of `cargo xtask test`.

use crate::shell::{Result, Shell, files_in, has_extension, run};
use crate::toolchain::{self, WASM};
use crate::{products, tools};
use std::fs;
use std::time::Instant;

/// The most that a visitor may have to download, gzipped.
const PAGE_BYTES: usize = 2_000_000;

type Step = (&'static str, fn(&mut Checks) -> Result);

const STEPS: [Step; 10] = [
    ("format", Checks::format),
    ("clippy", Checks::clippy),
    ("rust", Checks::rust),
    ("wasm", Checks::wasm),
    ("eslint", Checks::eslint),
    ("types", Checks::types),
    ("build", Checks::build),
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
            |()| "ok".to_owned(),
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
        Ok(*self.page_bytes.insert(products::page(&mut self.shell)?))
    }

    fn format(&mut self) -> Result {
        toolchain::component(&self.shell, "fmt", "rustfmt")?;
        self.run("cargo fmt --all --check")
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
        let mut doc = self
            .shell
            .command("cargo doc --no-deps --no-default-features");
        run(doc.env("RUSTDOCFLAGS", "-D warnings"))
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
        let (folder, mut tests) = (self.shell.root.join("tests"), String::new());
        for file in files_in(&folder)? {
            if file.parent() == Some(&folder)
                && has_extension(&file, "rs")
                && fs::read_to_string(&file)?.contains("wasm_bindgen_test")
            {
                tests += &format!(" --test {}", file.file_stem().unwrap_or_default().display());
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

    fn browser(&mut self) -> Result {
        tools::browser(&mut self.shell)?;
        self.page()?;
        self.run("npx --no -- playwright test")
    }

    fn npm(&mut self) -> Result {
        tools::browser(&mut self.shell)?;
        products::npm_package(&mut self.shell)?;
        self.run("node --test --test-reporter=spec tests/packages/npm.test.js")
    }

    /// With the user's own compiler, even where Debian's builds the Wasm.
    fn cargo_package(&mut self) -> Result {
        tools::node(&self.shell)?;
        run(&mut Shell::new()?
            .command("node --test --test-reporter=spec tests/packages/crate.test.js"))
    }
}
