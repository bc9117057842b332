//! Makes the page's files from `index.html`, as Trunk does.
//!
//! `index.html` names its assets in `<link data-trunk>` tags, so that both builders work from the one
//! list. Only the kinds of tag that the page needs are understood here, and any other is an error.

use crate::shell::Result;
use std::collections::BTreeMap;
use std::hash::{DefaultHasher, Hash, Hasher};

/// The files of a built page, by name.
pub type Site = BTreeMap<String, Vec<u8>>;

/// The attributes that a tag may have. The last two only set up Trunk.
const ATTRIBUTES: [&str; 6] = [
    "data-trunk",
    "rel",
    "href",
    "data-bin",
    "data-cargo-profile-release",
    "data-wasm-opt",
];

/// Where the assets come from.
pub trait Assets {
    /// A file, by its path from the root of the workspace.
    fn file(&self, path: &str) -> Result<Vec<u8>>;
    /// The JavaScript bindings and the Wasm module of the page's binary.
    fn binary(&self, name: &str) -> Result<(Vec<u8>, Vec<u8>)>;
}

pub fn assemble(assets: &impl Assets) -> Result<Site> {
    let source = String::from_utf8(assets.file("index.html")?)?;
    let (mut site, mut html, mut rest) = (Site::new(), String::new(), source.as_str());
    while let Some(mark) = rest.find("data-trunk") {
        let start = rest[..mark]
            .rfind('<')
            .ok_or("index.html has `data-trunk` outside a tag")?;
        let end = mark
            + rest[mark..]
                .find('>')
                .ok_or("index.html has a tag that never ends")?
            + 1;
        let tag = &rest[start..end];
        html += &rest[..start];
        html += &expand(tag, assets, &mut site).map_err(|error| format!("{tag}: {error}"))?;
        rest = &rest[end..];
    }
    site.insert("index.html".to_owned(), (html + rest).into_bytes());
    Ok(site)
}

/// Adds the files of one tag to the site, and returns the HTML that takes its place.
fn expand(tag: &str, assets: &impl Assets, site: &mut Site) -> Result<String> {
    let unsupported = || "xtask/src/index_html.rs does not know this kind of tag".into();
    let attributes = attributes(tag).ok_or_else(unsupported)?;
    let get = |name: &str| attributes.get(name).copied().unwrap_or_default();
    let name = get("href").rsplit('/').next().unwrap_or_default();
    let (stem, extension) = name.rsplit_once('.').unwrap_or((name, ""));
    let mut add = |name: String, content: Vec<u8>| {
        let address = format!("./{name}");
        site.insert(name, content);
        address
    };
    Ok(match get("rel") {
        kind @ ("icon" | "css") => {
            let content = assets.file(get("href"))?;
            let address = add(format!("{stem}-{}.{extension}", hash(&content)), content);
            let rel = if kind == "css" { "stylesheet" } else { kind };
            format!(r#"<link rel="{rel}" href="{address}" />"#)
        }
        "copy-file" => {
            add(name.to_owned(), assets.file(get("href"))?);
            String::new()
        }
        "inline" if extension == "js" => {
            format!(
                "<script>{}</script>",
                String::from_utf8(assets.file(get("href"))?)?
            )
        }
        "rust" => {
            let (script, module) = assets.binary(get("data-bin"))?;
            let stem = format!("{}-{}", get("data-bin"), hash(&(&script, &module)));
            start_script(
                &add(format!("{stem}.js"), script),
                &add(format!("{stem}_bg.wasm"), module),
            )
        }
        _ => return Err(unsupported()),
    })
}

/// The attributes of a `<link>`, if it has only known ones, with any values in double quotes.
fn attributes(tag: &str) -> Option<BTreeMap<&str, &str>> {
    let words = tag
        .strip_prefix("<link")?
        .trim_end_matches(['/', '>'])
        .split_whitespace();
    words
        .map(|word| {
            let (name, value) = word.split_once('=').unwrap_or((word, "\"\""));
            let value = value.strip_prefix('"')?.strip_suffix('"')?;
            ATTRIBUTES.contains(&name).then_some((name, value))
        })
        .collect()
}

/// Loads and starts the page, and then sends the event that Trunk's script does.
fn start_script(script: &str, module: &str) -> String {
    format!(
        r#"<link rel="modulepreload" href="{script}" crossorigin="anonymous" />
    <link rel="preload" href="{module}" crossorigin="anonymous" as="fetch" type="application/wasm" />
    <script type="module">
      import init from "{script}";
      const wasm = await init({{ module_or_path: "{module}" }});
      dispatchEvent(new CustomEvent("TrunkApplicationStarted", {{ detail: {{ wasm }} }}));
    </script>"#
    )
}

/// A name that changes whenever `content` does.
pub fn hash(content: &impl Hash) -> String {
    let mut hasher = DefaultHasher::new();
    content.hash(&mut hasher);
    format!("{:016x}", hasher.finish())
}

#[cfg(test)]
mod tests {
    use super::*;

    /// This `index.html`, with `content` in every other file.
    struct Fixed<'a> {
        html: &'a str,
        content: &'a str,
    }

    impl Assets for Fixed<'_> {
        fn file(&self, path: &str) -> Result<Vec<u8>> {
            Ok(if path == "index.html" {
                self.html
            } else {
                self.content
            }
            .into())
        }

        fn binary(&self, _: &str) -> Result<(Vec<u8>, Vec<u8>)> {
            Ok((Vec::new(), self.content.into()))
        }
    }

    #[test]
    fn the_page_links_to_files_whose_names_follow_their_content() {
        let html = include_str!("../../index.html");
        let [old, new] = ["old", "new"].map(|content| assemble(&Fixed { html, content }).unwrap());
        let page = String::from_utf8_lossy(&new["index.html"]);
        let links: Vec<&str> = (page.split("\"./").skip(1))
            .filter_map(|rest| rest.split('"').next())
            .collect();
        assert!(
            links.iter().any(|link| link.ends_with("_bg.wasm")),
            "{page}"
        );
        for link in links {
            assert!(new.contains_key(link) && !old.contains_key(link), "{link}");
        }
        assert!(new.contains_key("worker-loader.js") && !page.contains("data-trunk"));
    }

    #[test]
    fn a_tag_that_only_trunk_knows_is_an_error() {
        for html in [
            r#"<link data-trunk rel="scss" href="a.scss" />"#,
            r#"<link data-trunk rel="css" href="a.css" data-target-path="b" />"#,
            r#"<script data-trunk src="a.js"></script>"#,
        ] {
            let error = assemble(&Fixed { html, content: "" }).unwrap_err();
            assert!(error.to_string().contains("does not know"), "{error}");
        }
    }
}
