//! Building the page and the npm package.

use crate::shell::{Result, Shell, files_in, has_extension, run};
use crate::{toolchain, tools};
use std::fs;
use std::path::Path;
use std::process::Command;

/// What Rust's Wasm target uses, and the SIMD of `.cargo/config.toml`.
const WASM_FEATURES: &str = "--enable-bulk-memory --enable-multivalue --enable-mutable-globals \
    --enable-nontrapping-float-to-int --enable-reference-types --enable-sign-ext --enable-simd";

/// The header and the trailer that gzip puts round a deflated file.
const GZIP_FRAME_BYTES: usize = 18;

/// `trunk ARGUMENTS`, with all that it needs.
pub fn trunk(shell: &mut Shell, arguments: &str) -> Result<Command> {
    toolchain::wasm(shell)?;
    tools::TRUNK.install(shell)?;
    tools::WASM_BINDGEN.install(shell)?;
    let mut trunk = shell.command(&format!("trunk --skip-version-check {arguments}"));
    // Trunk refuses the usual `NO_COLOR=1`.
    if std::env::var_os("NO_COLOR").is_some() {
        trunk.env("NO_COLOR", "true");
    }
    Ok(trunk)
}

/// Writes `dist/`, and returns its gzipped size in bytes.
pub fn page(shell: &mut Shell) -> Result<usize> {
    // Shrinking would break integrity hashes. They guard nothing here, as one host serves all files.
    run(&mut trunk(shell, "build --release --no-sri")?)?;
    let dist = shell.root.join("dist");
    shrink(shell, &dist)?;
    let mut bytes = 0;
    for file in files_in(&dist)? {
        bytes +=
            miniz_oxide::deflate::compress_to_vec(&fs::read(file)?, 6).len() + GZIP_FRAME_BYTES;
    }
    eprintln!("dist/ is {} kB gzipped.", bytes.div_ceil(1000));
    Ok(bytes)
}

/// Writes `pkg/`, as one module for Node.js, bundlers and plain pages.
pub fn npm_package(shell: &mut Shell) -> Result {
    toolchain::wasm(shell)?;
    tools::WASM_BINDGEN.install(shell)?;
    tools::WASM_PACK.install(shell)?;
    let package = shell.root.join("pkg");
    if package.exists() {
        fs::remove_dir_all(&package)?;
    }
    run(&mut shell.command("wasm-pack build --target web --mode no-install"))?;
    // wasm-bindgen declares the module's raw exports with `any`.
    let types = package.join("tickmatch.d.ts");
    fs::write(&types, without_any(&fs::read_to_string(&types)?))?;
    fs::copy(
        shell.root.join("docs/javascript.md"),
        package.join("README.md"),
    )?;
    shrink(shell, &package)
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

/// Runs wasm-opt on every module in `folder`, if it can be had.
fn shrink(shell: &Shell, folder: &Path) -> Result {
    if !tools::has_node(shell) {
        eprintln!("note: wasm-opt needs Node.js and npm, so the Wasm is not shrunk");
        return Ok(());
    } else if let Err(error) = tools::node_modules(shell) {
        eprintln!("warning: {error}, so the Wasm is not shrunk");
        return Ok(());
    }
    // In order of name, the copies of a generic function lie together, and compress better. They
    // only do so if they are not moved into their callers.
    let line = format!(
        "node node_modules/binaryen/bin/wasm-opt -O2 --one-caller-inline-max-function-size=0 \
         --reorder-functions-by-name {WASM_FEATURES}"
    );
    for file in files_in(folder)? {
        if has_extension(&file, "wasm") {
            run(shell.command(&line).arg(&file).arg("-o").arg(&file))?;
        }
    }
    Ok(())
}
