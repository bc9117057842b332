//! Names the worker's loader after its content. It is the one script with a fixed name, so the page
//! asks for it with this name, and never gets a cached loader of another release.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::{fs, io};

fn main() -> io::Result<()> {
    const LOADER: &str = "static/worker-loader.js";
    let mut hasher = DefaultHasher::new();
    fs::read(LOADER)?.hash(&mut hasher);
    println!("cargo::rerun-if-changed={LOADER}");
    println!("cargo::rustc-env=LOADER_HASH={:016x}", hasher.finish());
    Ok(())
}
