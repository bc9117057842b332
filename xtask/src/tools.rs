//! Installing tools from crates.io, npm and Debian. Whatever is there already is left alone.

use crate::shell::{Result, Shell, ask, run};
use std::path::PathBuf;
use std::{env, fs};

/// A program from crates.io.
pub struct Tool {
    package: &'static str,
    program: &'static str,
    version: &'static str,
    flags: &'static str,
}

pub const TRUNK: Tool = Tool {
    package: "trunk",
    program: "trunk",
    version: "0.21.14",
    // Its release profile takes many times as long to build.
    flags: "--debug --config profile.dev.debug=false",
};

/// Its version must be that of the `wasm-bindgen` crate.
pub const WASM_BINDGEN: Tool = Tool {
    package: "wasm-bindgen-cli",
    program: "wasm-bindgen",
    version: "0.2.129",
    flags: "",
};

pub const WASM_PACK: Tool = Tool {
    package: "wasm-pack",
    program: "wasm-pack",
    version: "0.15.1",
    flags: "",
};

impl Tool {
    pub fn install(&self, shell: &Shell) -> Result {
        let Tool {
            package,
            program,
            version,
            flags,
        } = self;
        let found = ask(&mut shell.command(&format!("{program} --version")));
        if found.is_some_and(|text| text.split_whitespace().any(|word| word == *version)) {
            return Ok(());
        }
        let folder = shell.tools.display();
        eprintln!("Installing {package} {version} in {folder}. This takes a few minutes, once.");
        let line = format!("cargo install {package}@{version} --locked --force {flags} --root");
        run(shell.command(&line).arg(&shell.tools))
    }
}

pub fn is_root(shell: &Shell) -> bool {
    ask(&mut shell.command("id -u")).is_some_and(|id| id == "0")
}

/// Installs Debian packages, or says how to. `what` names them for other systems.
pub fn apt(shell: &Shell, what: &str, packages: &str) -> Result {
    let install = format!("apt-get install --yes --no-install-recommends {packages}");
    if shell.find("apt-get").is_none() {
        return Err(format!("{what} is missing: install it, and put it on PATH").into());
    } else if !is_root(shell) {
        return Err(format!(
            "{what} is missing. Run these commands, then try again:\n  sudo apt-get update\n  sudo {install}"
        )
        .into());
    }
    eprintln!("{what} is missing. Changing the system: installing the packages {packages}.");
    // One unreachable source fails the update, though the others may have all that is needed.
    if let Err(error) = run(&mut shell.command("apt-get update")) {
        eprintln!("warning: {error}");
    }
    run(shell
        .command(&install)
        .env("DEBIAN_FRONTEND", "noninteractive"))
}

pub fn graphviz(shell: &Shell) -> Result {
    match shell.find("dot") {
        Some(_) => Ok(()),
        None => apt(shell, "Graphviz", "graphviz"),
    }
}

pub fn has_node(shell: &Shell) -> bool {
    shell.find("node").is_some() && shell.find("npm").is_some()
}

pub fn node(shell: &Shell) -> Result {
    if has_node(shell) {
        return Ok(());
    }
    apt(shell, "Node.js with npm", "nodejs npm")
}

/// Node.js, and the packages of `package-lock.json`.
pub fn node_modules(shell: &Shell) -> Result {
    node(shell)?;
    let lock = fs::read(shell.root.join("package-lock.json"))?;
    let installed = shell.root.join("node_modules/.installed-lock.json");
    if fs::read(&installed).is_ok_and(|installed| installed == lock) {
        return Ok(());
    }
    run(&mut shell.command("npm ci --include=dev --ignore-scripts --no-audit --no-fund"))?;
    Ok(fs::write(installed, lock)?)
}

/// Playwright and Chromium, whose path is exported as `CHROMIUM`.
pub fn browser(shell: &mut Shell) -> Result {
    node_modules(shell)?;
    if chromium(shell).is_none() {
        apt(shell, "Chromium", "chromium fonts-dejavu-core")?;
    }
    let path = chromium(shell).ok_or("Chromium is not on PATH: set CHROMIUM to its path")?;
    shell.export("CHROMIUM", path);
    Ok(())
}

fn chromium(shell: &Shell) -> Option<PathBuf> {
    let chosen = env::var_os("CHROMIUM").filter(|path| !path.is_empty());
    chosen.map(PathBuf::from).or_else(|| {
        ["chromium", "google-chrome", "chromium-browser"]
            .into_iter()
            .find_map(|name| shell.find(name))
    })
}

#[cfg(test)]
mod tests {
    #[test]
    fn wasm_bindgen_has_the_version_of_its_crate() {
        let version = super::WASM_BINDGEN.version;
        let entry = format!("name = \"wasm-bindgen\"\nversion = \"{version}\"");
        let lock = include_str!("../../Cargo.lock").replace('\r', "");
        assert!(lock.contains(&entry));
    }
}
