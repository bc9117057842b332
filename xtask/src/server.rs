//! A small HTTP server for a page under development.
//!
//! It answers from memory, so no request can reach the disk, and a new build replaces the old one
//! at a stroke. A script that it adds to the page asks each second which build is current, and
//! reloads the page when that has changed.

use crate::index_html::{Site, hash};
use std::io::{self, BufRead, BufReader, Read, Write};
use std::net::{SocketAddr, TcpListener, TcpStream};
use std::sync::{Arc, Mutex, PoisonError};
use std::thread;
use std::time::Duration;

/// The file that names the current build.
const BUILD_FILE: &str = ".tickmatch/build";
/// What is shown until the first build is done.
const WAITING: &str = "<!doctype html><title>Tickmatch</title><meta http-equiv=refresh content=2>\
    <p>The page is being built, and will appear here. The terminal shows the progress.";
/// The most that is read of a request.
const REQUEST_BYTES: u64 = 64 << 10;

#[derive(Clone)]
pub struct Server {
    address: SocketAddr,
    site: Arc<Mutex<Arc<Site>>>,
}

impl Server {
    /// Serves from other threads until the process ends.
    pub fn start(address: SocketAddr) -> io::Result<Server> {
        let listener = TcpListener::bind(address)?;
        let server = Server {
            address: listener.local_addr()?,
            site: Arc::default(),
        };
        let shared = server.clone();
        thread::spawn(move || {
            for stream in listener.incoming().flatten() {
                let server = shared.clone();
                // A browser that hangs up is nothing to report.
                thread::spawn(move || server.answer(&stream));
            }
        });
        Ok(server)
    }

    pub fn address(&self) -> SocketAddr {
        self.address
    }

    pub fn has_site(&self) -> bool {
        !self.site().is_empty()
    }

    pub fn replace(&self, mut site: Site) {
        let build = hash(&site);
        if let Some(page) = site.get_mut("index.html") {
            page.extend(reload_script(&build).bytes());
        }
        site.insert(BUILD_FILE.to_owned(), build.into_bytes());
        *self.site.lock().unwrap_or_else(PoisonError::into_inner) = Arc::new(site);
    }

    fn site(&self) -> Arc<Site> {
        Arc::clone(&self.site.lock().unwrap_or_else(PoisonError::into_inner))
    }

    fn answer(&self, mut stream: &TcpStream) -> io::Result<()> {
        stream.set_read_timeout(Some(Duration::from_secs(60)))?;
        let head = BufReader::new(stream.take(REQUEST_BYTES)).lines();
        let head = head.take_while(|line| !line.as_ref().is_ok_and(String::is_empty));
        let head: Vec<String> = head.collect::<io::Result<_>>()?;
        let mut words = head.first().map_or("", String::as_str).split([' ', '?']);
        let method = words.next().unwrap_or_default();
        let name = match words.next().unwrap_or_default().trim_start_matches('/') {
            "" => "index.html",
            name => name,
        };
        let site = self.site();
        let (status, kind, body): (_, _, &[u8]) = match site.get(name) {
            _ if !matches!(method, "GET" | "HEAD") => ("501 Not Implemented", "text/plain", b""),
            Some(content) => ("200 OK", media_type(name), content),
            None if site.is_empty() => ("503 Service Unavailable", "text/html", WAITING.as_bytes()),
            None => ("404 Not Found", "text/plain", b"There is no such file.\n"),
        };
        let length = body.len();
        let head = format!(
            "HTTP/1.1 {status}\r\nContent-Type: {kind}\r\nContent-Length: {length}\r\n\
             Cache-Control: no-cache\r\nConnection: close\r\n\r\n"
        );
        stream.write_all(head.as_bytes())?;
        stream.write_all(if method == "HEAD" { b"" } else { body })
    }
}

fn media_type(name: &str) -> &'static str {
    match name.rsplit('.').next() {
        Some("css") => "text/css",
        Some("html") => "text/html",
        Some("js") => "text/javascript",
        Some("png") => "image/png",
        Some("svg") => "image/svg+xml",
        Some("wasm") => "application/wasm",
        _ => "text/plain",
    }
}

fn reload_script(build: &str) -> String {
    format!(
        r#"<script>
  setInterval(async () => {{
    const answer = document.hidden ? null : await fetch("/{BUILD_FILE}").catch(() => null);
    if (answer?.ok && (await answer.text()) !== "{build}") location.reload();
  }}, 1000);
</script>
"#
    )
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn serves_the_latest_build_and_nothing_else() {
        let server = Server::start(([127, 0, 0, 1], 0).into()).unwrap();
        let get = |path: &str| {
            let mut stream = TcpStream::connect(server.address()).unwrap();
            write!(stream, "GET {path} HTTP/1.1\r\nHost: localhost\r\n\r\n").unwrap();
            io::read_to_string(stream).unwrap()
        };
        assert!(get("/").starts_with("HTTP/1.1 503"));

        let site = |text: &str| {
            Site::from(["index.html", "a.wasm"].map(|name| (name.to_owned(), text.into())))
        };
        server.replace(site("first"));
        let module = get("/a.wasm?build=1");
        assert!(module.contains("application/wasm") && module.ends_with("\r\n\r\nfirst"));
        assert!(get("/../Cargo.toml").starts_with("HTTP/1.1 404"));

        let stale = get("/?embed");
        server.replace(site("second"));
        let answer = get(&format!("/{BUILD_FILE}"));
        let build = answer.lines().last().unwrap();
        assert!(get("/").contains(build) && !stale.contains(build));
    }
}
