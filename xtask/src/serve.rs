//! `cargo xtask serve`: builds the page, serves it, and builds it again whenever a source changes.

use crate::page::{self, Purpose};
use crate::server::Server;
use crate::shell::{Result, Shell, files_in};
use crate::toolchain;
use std::net::{Ipv4Addr, SocketAddr};
use std::path::{Path, PathBuf};
use std::thread::sleep;
use std::time::{Duration, Instant, SystemTime};

pub const OPTIONS: &str = "--port N, --address IP and --release";

/// The files and folders that the page is built from.
const SOURCES: [&str; 5] = ["Cargo.toml", "index.html", "examples", "src", "www"];
/// How often they are looked at.
const POLL: Duration = Duration::from_millis(400);

pub fn serve(shell: &mut Shell, arguments: &[String]) -> Result {
    let (address, purpose) = options(arguments)?;
    let server = Server::start(address).map_err(|error| {
        format!("cannot listen on {address}: {error}. Choose another with --port")
    })?;
    eprintln!("[1/2] Making sure that Rust can build for the browser.");
    toolchain::wasm(shell)?;
    eprintln!(
        "[2/2] Compiling the page, and wasm-bindgen beside it. The first time takes about three minutes on two cores."
    );
    loop {
        let (built_from, began) = (sources(&shell.root), Instant::now());
        match page::build(shell, purpose) {
            Ok(site) => {
                server.replace(site);
                let (seconds, address) = (began.elapsed().as_secs(), server.address());
                eprintln!("Built in {seconds} s. Serving at http://{address}/ until Ctrl-C.");
            }
            // With nothing to serve, a script that waits for the page must hear of the failure.
            Err(error) if !server.has_site() => return Err(error),
            Err(error) => eprintln!("error: {error}. The last good build is still served."),
        }
        while sources(&shell.root) == built_from {
            sleep(POLL);
        }
        eprintln!("A source has changed. Rebuilding.");
    }
}

fn options(arguments: &[String]) -> Result<(SocketAddr, Purpose)> {
    let (mut address, mut purpose) = (
        SocketAddr::from((Ipv4Addr::LOCALHOST, 8080)),
        Purpose::Serve,
    );
    let mut words = arguments
        .iter()
        .flat_map(|word| word.splitn(2, '='))
        .peekable();
    while let Some(option) = words.next() {
        match option {
            "--port" | "-p" => {
                let port = words.next().and_then(|port| port.parse().ok());
                address.set_port(port.ok_or("--port takes a number up to 65535")?);
            }
            "--address" | "-a" => {
                let ip = words.next().and_then(|ip| ip.parse().ok());
                address.set_ip(ip.ok_or("--address takes an IP address")?);
            }
            "--release" => {
                purpose = match words.next_if(|word| ["true", "false"].contains(word)) {
                    Some("false") => Purpose::Serve,
                    _ => Purpose::Publish,
                };
            }
            _ => {
                return Err(
                    format!("`{option}` is not an option of serve, which has {OPTIONS}").into(),
                );
            }
        }
    }
    Ok((address, purpose))
}

/// Each source with the time of its last change. Editors' hidden and backup files are left out.
fn sources(root: &Path) -> Vec<(PathBuf, Option<SystemTime>)> {
    let files = SOURCES.into_iter().flat_map(|source| {
        let path = root.join(source);
        files_in(&path).unwrap_or_else(|_| vec![path])
    });
    let is_source = |file: &PathBuf| {
        let name = file.file_name().unwrap_or_default().to_string_lossy();
        !name.starts_with(['.', '#']) && !name.ends_with('~')
    };
    let stamped = |file: PathBuf| {
        let changed = file.metadata().and_then(|about| about.modified()).ok();
        (file, changed)
    };
    files.filter(is_source).map(stamped).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn options_are_read_as_trunk_spells_them() {
        let read = |line: &str| {
            let words: Vec<String> = line.split_whitespace().map(String::from).collect();
            let (address, purpose) = options(&words).ok()?;
            Some(format!("{address} {}", purpose == Purpose::Publish))
        };
        assert_eq!(read("").unwrap(), "127.0.0.1:8080 false");
        assert_eq!(
            read("--release --port 9000").unwrap(),
            "127.0.0.1:9000 true"
        );
        assert_eq!(
            read("--address=::1 --release=false -p 1").unwrap(),
            "[::1]:1 false"
        );
        assert_eq!(
            [read("--port"), read("--port 70000"), read("--proxy")],
            [None, None, None]
        );
    }
}
