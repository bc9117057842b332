//! Installing tools from crates.io, npm and Debian. Whatever is there already is left alone.

use crate::shell::{Result, Shell, ask, run};
use std::{env, fs};

/// A program from crates.io.
pub struct Tool {
    package: &'static str,
    program: &'static str,
    version: &'static str,
    flags: &'static str,
    /// Flags for the C compiler, to try once more with if the build fails.
    fallback_c_flags: Option<&'static str>,
}

pub const TRUNK: Tool = Tool {
    package: "trunk",
    program: "trunk",
    version: "0.21.14",
    // Its release profile takes many times as long to build.
    flags: "--debug --config profile.dev.debug=false",
    // Its locked libdeflate asks for the `evex512` feature, which GCC 16 has dropped, unless this
    // macro says that the feature is on already.
    fallback_c_flags: Some("-D__EVEX512__"),
};

/// Its version must be that of the `wasm-bindgen` crate.
pub const WASM_BINDGEN: Tool = Tool {
    package: "wasm-bindgen-cli",
    program: "wasm-bindgen",
    version: "0.2.129",
    flags: "",
    fallback_c_flags: None,
};

pub const WASM_PACK: Tool = Tool {
    package: "wasm-pack",
    program: "wasm-pack",
    version: "0.15.1",
    flags: "",
    fallback_c_flags: None,
};

impl Tool {
    pub fn install(&self, shell: &Shell) -> Result {
        let Tool {
            package,
            program,
            version,
            flags,
            fallback_c_flags,
        } = self;
        let found = ask(&mut shell.command(&format!("{program} --version")));
        if found.is_some_and(|text| text.split_whitespace().any(|word| word == *version)) {
            return Ok(());
        }
        let folder = shell.tools.display();
        eprintln!("Installing {package} {version} in {folder}. This takes a few minutes, once.");
        let line = format!("cargo install {package}@{version} --locked --force {flags} --root");
        let mut install = shell.command(&line);
        match (run(install.arg(&shell.tools)), fallback_c_flags) {
            (Err(error), Some(c_flags)) => {
                eprintln!("warning: {error}. Trying again with CFLAGS={c_flags}.");
                run(install.env("CFLAGS", c_flags))
            }
            (outcome, _) => outcome,
        }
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

/// Playwright, and on Linux a browser. Elsewhere `tests/browser/chromium.js` finds the user's Chrome.
pub fn browser(shell: &Shell) -> Result {
    node_modules(shell)?;
    let is_chosen = env::var_os("CHROMIUM").is_some_and(|path| !path.is_empty());
    let names = ["chromium", "chromium-browser", "google-chrome"];
    if !cfg!(target_os = "linux")
        || is_chosen
        || names.iter().any(|name| shell.find(name).is_some())
    {
        return Ok(());
    }
    apt(shell, "Chromium", "chromium fonts-dejavu-core")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_part_of_wasm_bindgen_has_one_version() {
        for (name, lock) in [
            ("wasm-bindgen", include_str!("../../Cargo.lock")),
            (
                "wasm-bindgen-cli-support",
                include_str!("../bindgen/Cargo.lock"),
            ),
        ] {
            let entry = format!("name = \"{name}\"\nversion = \"{}\"", WASM_BINDGEN.version);
            assert!(lock.contains(&entry), "{name}");
        }
    }
}
