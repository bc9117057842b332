//! A Rust compiler that builds for the browser: the user's own where rustup can add the target, and
//! otherwise Debian's, with a standard library built from its source.

use crate::shell::{Result, Shell, ask, empty_folder, files_in, has_extension, run};
use crate::tools;
use std::fs;
use std::path::{Path, PathBuf};

pub const WASM: &str = "wasm32-unknown-unknown";

const DEBIAN_PACKAGES: &str =
    "rustc-web cargo-web rust-web-src rust-web-clippy rustfmt-web rust-web-llvm lld-22";
const DEBIAN_PROGRAMS: [&str; 7] = [
    "cargo",
    "cargo-clippy",
    "cargo-fmt",
    "clippy-driver",
    "rustc",
    "rustdoc",
    "rustfmt",
];

/// Makes `cargo` in this shell one that can build for Wasm.
pub fn wasm(shell: &mut Shell) -> Result {
    if builds_for(shell, WASM) || use_debian_if_ready(shell) || add_target(shell, WASM) {
        return Ok(());
    }
    if shell.find("apt-get").is_none() {
        return Err(format!("Rust's {WASM} target is missing, and rustup could not add it").into());
    }
    eprintln!("rustup could not add the {WASM} target, so Debian's Rust will be used.");
    if ask(shell
        .command("dpkg --status")
        .args(DEBIAN_PACKAGES.split(' ')))
    .is_none()
    {
        tools::apt(shell, "Debian's Rust", DEBIAN_PACKAGES)?;
    }
    link_debian_programs(shell)?;
    let debian = with_debian(shell);
    if !builds_for(&debian, WASM) {
        let libraries = build_standard_library(&debian)?;
        install_standard_library(&debian, &libraries)?;
    }
    if !use_debian_if_ready(shell) {
        return Err(format!("Debian's Rust still cannot build for {WASM}").into());
    }
    Ok(())
}

/// Whether `target` can be built for, once rustup has been asked for it if it is missing.
pub fn add_target(shell: &Shell, target: &str) -> bool {
    builds_for(shell, target)
        || (run(shell.command("rustup target add").arg(target)).is_ok()
            && builds_for(shell, target))
}

/// Makes sure of `cargo SUBCOMMAND`, which rustup calls `component`.
pub fn component(shell: &Shell, subcommand: &str, component: &str) -> Result {
    match ask(shell.command("cargo").args([subcommand, "--version"])) {
        Some(_) => Ok(()),
        None => run(shell.command("rustup component add").arg(component)),
    }
}

/// Checks an empty crate, which also notices a library left by an older compiler.
fn builds_for(shell: &Shell, target: &str) -> bool {
    let mut rustc = shell.command("rustc - --crate-type lib --emit metadata=- --target");
    ask(rustc.arg(target)).is_some()
}

fn debian_links(shell: &Shell) -> PathBuf {
    shell.tools.join("debian")
}

/// The links are put on `PATH` instead of `/usr/bin`, which would hide the user's other programs.
fn with_debian(shell: &Shell) -> Shell {
    let mut debian = shell.clone();
    debian.put_first_on_path(debian_links(shell));
    debian
}

fn use_debian_if_ready(shell: &mut Shell) -> bool {
    let debian = with_debian(shell);
    let ready = debian_links(shell).join("rustc").exists() && builds_for(&debian, WASM);
    if ready {
        *shell = debian;
    }
    ready
}

fn link_debian_programs(shell: &Shell) -> Result {
    fs::create_dir_all(debian_links(shell))?;
    let programs = DEBIAN_PROGRAMS.map(|program| format!("/usr/bin/{program}"));
    run(shell
        .command("ln -sf")
        .args(programs)
        .arg(debian_links(shell)))
}

/// Returns a folder that holds the compiled library and nothing else.
fn build_standard_library(debian: &Shell) -> Result<PathBuf> {
    let folder = debian.tools.join("wasm-std");
    empty_folder(&folder)?;
    let libraries = folder.join("lib");
    fs::create_dir_all(&libraries)?;
    let manifest = "[package]\nname = \"empty\"\nedition = \"2024\"\n[lib]\npath = \"empty.rs\"\n[workspace]\n";
    fs::write(folder.join("Cargo.toml"), manifest)?;
    fs::write(folder.join("empty.rs"), "")?;
    run(debian
        .command(
            "cargo build --release -Zbuild-std=std,panic_abort,test --target-dir target --target",
        )
        .arg(WASM)
        .env("RUSTC_BOOTSTRAP", "1")
        .current_dir(&folder))?;

    for file in files_in(&folder.join(format!("target/{WASM}/release/deps")))? {
        let name = file.file_name().unwrap_or_default();
        let is_library = has_extension(&file, "rlib") || has_extension(&file, "rmeta");
        if is_library && !name.to_string_lossy().starts_with("libempty-") {
            fs::rename(&file, libraries.join(name))?;
        }
    }
    fs::remove_dir_all(folder.join("target"))?;
    Ok(libraries)
}

fn install_standard_library(debian: &Shell, libraries: &Path) -> Result {
    let sysroot =
        ask(&mut debian.command("rustc --print sysroot")).ok_or("Debian's rustc does not run")?;
    let target = format!("{sysroot}/lib/rustlib/{WASM}");
    if !tools::is_root(debian) {
        return Err(format!(
            "the standard library for Wasm is built. Run these commands, then try again:\n  \
             sudo mkdir -p {target}\n  sudo cp -r '{}' {target}",
            libraries.display()
        )
        .into());
    }
    eprintln!("Changing the system: copying the standard library for Wasm to {target}.");
    fs::create_dir_all(&target)?;
    run(debian.command("cp -r").arg(libraries).arg(target))
}
