//! Shrinking Wasm modules with Binaryen's wasm-opt, which comes from npm.

use crate::shell::{Result, Shell, files_in, has_extension, run};
use crate::tools;
use std::path::Path;

/// What Rust's Wasm target uses, and the SIMD of `.cargo/config.toml`.
const FEATURES: &str = "--enable-bulk-memory --enable-multivalue --enable-mutable-globals \
    --enable-nontrapping-float-to-int --enable-reference-types --enable-sign-ext --enable-simd";

/// Runs wasm-opt on every module in `folder`, if it can be had.
pub fn shrink(shell: &Shell, folder: &Path) -> Result {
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
         --reorder-functions-by-name {FEATURES}"
    );
    for file in files_in(folder)? {
        if has_extension(&file, "wasm") {
            run(shell.command(&line).arg(&file).arg("-o").arg(&file))?;
        }
    }
    Ok(())
}
