//! Building the page: Cargo compiles it, wasm-bindgen binds it, and `index.html` lists the rest.

use crate::index_html::{Assets, Site, assemble};
use crate::shell::{Result, Shell, empty_folder, run};
use crate::toolchain::{self, WASM};
use crate::wasm_opt;
use std::env::consts::EXE_SUFFIX;
use std::path::PathBuf;
use std::{fs, thread};

/// The header and the trailer that gzip puts round a deflated file.
const GZIP_FRAME_BYTES: usize = 18;

/// What a build is for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Purpose {
    /// Quick to build, and with the names of functions for stack traces.
    Serve,
    /// Small to download.
    Publish,
}

impl Purpose {
    /// The profile in `Cargo.toml`.
    fn profile(self) -> &'static str {
        match self {
            Purpose::Serve => "serve",
            Purpose::Publish => "page",
        }
    }
}

/// Writes `dist/`, and returns its gzipped size in bytes.
pub fn publish(shell: &mut Shell) -> Result<usize> {
    toolchain::wasm(shell)?;
    let site = build(shell, Purpose::Publish)?;
    let dist = shell.root.join("dist");
    empty_folder(&dist)?;
    let mut bytes = 0;
    for (name, content) in site {
        bytes += miniz_oxide::deflate::compress_to_vec(&content, 6).len() + GZIP_FRAME_BYTES;
        fs::write(dist.join(name), content)?;
    }
    eprintln!("dist/ is {} kB gzipped.", bytes.div_ceil(1000));
    Ok(bytes)
}

/// The files of the page. The shell's Rust must be one that builds for Wasm.
pub fn build(shell: &Shell, purpose: Purpose) -> Result<Site> {
    let build = Build {
        shell,
        purpose,
        target: shell.target_folder()?,
    };
    build.compile()?;
    assemble(&build)
}

struct Build<'a> {
    shell: &'a Shell,
    purpose: Purpose,
    /// Cargo's target folder.
    target: PathBuf,
}

impl Build<'_> {
    /// Compiles the page and `xtask/bindgen` side by side, so that no core waits for a long crate.
    fn compile(&self) -> Result {
        let line =
            "cargo build --quiet --locked --manifest-path xtask/bindgen/Cargo.toml --target-dir";
        let mut bindgen = self.shell.command(line);
        bindgen.arg(self.target.join("bindgen"));
        let profile = self.purpose.profile();
        let line = format!(
            "cargo build --package tickmatch-www --bins --target {WASM} --profile {profile}"
        );
        thread::scope(|scope| {
            let bindgen = scope.spawn(|| run(&mut bindgen).map_err(|error| error.to_string()));
            run(&mut self.shell.command(&line))?;
            Ok(bindgen
                .join()
                .map_err(|_| "building xtask/bindgen panicked")??)
        })
    }
}

impl Assets for Build<'_> {
    fn file(&self, path: &str) -> Result<Vec<u8>> {
        Ok(fs::read(self.shell.root.join(path)).map_err(|error| format!("{path}: {error}"))?)
    }

    fn binary(&self, name: &str) -> Result<(Vec<u8>, Vec<u8>)> {
        let compiled = self.target.join(WASM).join(self.purpose.profile());
        let bound = compiled.join("bound").join(name);
        empty_folder(&bound)?;
        let is_published = self.purpose == Purpose::Publish;
        let program = self
            .target
            .join(format!("bindgen/debug/bindgen{EXE_SUFFIX}"));
        run(std::process::Command::new(program)
            .args([&compiled.join(format!("{name}.wasm")), &bound]))?;
        if bound.join("snippets").exists() {
            return Err("xtask does not copy wasm-bindgen's JavaScript snippets".into());
        } else if is_published {
            wasm_opt::shrink(self.shell, &bound)?;
        }
        let read = |ending: &str| fs::read(bound.join(format!("{name}{ending}")));
        Ok((read(".js")?, read("_bg.wasm")?))
    }
}
