//! Building the npm package.

use crate::shell::{Result, Shell, empty_folder, run};
use crate::{toolchain, tools, wasm_opt};
use std::fs;

/// Writes `pkg/`, as one module for Node.js, bundlers and plain pages.
pub fn build(shell: &mut Shell) -> Result {
    toolchain::wasm(shell)?;
    tools::WASM_BINDGEN.install(shell)?;
    tools::WASM_PACK.install(shell)?;
    let package = shell.root.join("pkg");
    empty_folder(&package)?;
    run(&mut shell.command("wasm-pack build --target web --mode no-install"))?;
    // wasm-bindgen declares the module's raw exports with `any`.
    let types = package.join("tickmatch.d.ts");
    fs::write(&types, without_any(&fs::read_to_string(&types)?))?;
    fs::copy(
        shell.root.join("docs/javascript.md"),
        package.join("README.md"),
    )?;
    wasm_opt::shrink(shell, &package)
}

fn without_any(declarations: &str) -> String {
    let lines = declarations.split_inclusive('\n').map(|line| {
        if !line.trim_start().starts_with("readonly ") {
            return line.to_owned();
        }
        [": ", "=> ", "[", ", "]
            .iter()
            .fold(line.to_owned(), |line, before| {
                line.replace(&format!("{before}any"), &format!("{before}unknown"))
            })
    });
    lines.collect()
}
