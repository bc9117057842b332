//! The manual's examples work, and its links lead somewhere.
#![cfg(unix)]

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;
use tickmatch::internals::pattern::dot;

fn pages() -> Vec<(PathBuf, String)> {
    let docs = fs::read_dir("docs")
        .unwrap()
        .map(|entry| entry.unwrap().path());
    let pages = docs
        .filter(|path| path.extension().is_some_and(|ending| ending == "md"))
        .chain(["./README.md".into()]);
    pages
        .map(|path| (path.clone(), fs::read_to_string(path).unwrap()))
        .collect()
}

/// Every fenced block with just this tag.
fn blocks(tag: &str) -> Vec<String> {
    let of_page = |text: &str| -> Vec<String> {
        text.split("```")
            .skip(1)
            .step_by(2)
            .filter_map(|block| Some(block.strip_prefix(tag)?.strip_prefix('\n')?.to_owned()))
            .collect()
    };
    let blocks: Vec<String> = pages().iter().flat_map(|(_, text)| of_page(text)).collect();
    assert!(!blocks.is_empty(), "no block is tagged {tag}");
    blocks
}

#[test]
fn commands_print_what_the_manual_shows() {
    let folder = Path::new(env!("CARGO_BIN_EXE_tickmatch")).parent().unwrap();
    let path = format!("{}:{}", folder.display(), std::env::var("PATH").unwrap());
    for block in blocks("console") {
        for example in format!("\n{block}").split("\n$ ").skip(1) {
            let (command, expected) = example.split_once('\n').unwrap_or((example, ""));
            let output = Command::new("sh")
                .args(["-c", command])
                .env("PATH", &path)
                .output()
                .unwrap();
            // The status is 1 where the example shows a requirement or a test failing, or a difference.
            let flags = ["--require", "--spec", "--test", "--compare"];
            let may_fail = flags.iter().any(|flag| command.contains(flag));
            assert!(
                output.status.success() || (may_fail && output.status.code() == Some(1)),
                "{command}: {}",
                String::from_utf8_lossy(&output.stderr)
            );
            assert_eq!(
                String::from_utf8_lossy(&output.stdout).trim_end(),
                expected.trim_end(),
                "{command}"
            );
        }
    }
}

#[test]
fn automata_are_read_without_complaint() {
    for block in blocks("dot") {
        assert_eq!(dot::parse(&block).unwrap().warnings, [], "{block}");
    }
}

#[test]
fn links_lead_to_files_and_headings() {
    for (page, text) in pages() {
        let prose: String = text.split('`').step_by(2).collect();
        for target in prose
            .split("](")
            .skip(1)
            .filter_map(|rest| Some(rest.split_once(')')?.0))
            .filter(|target| !target.contains("://"))
        {
            let (file, anchor) = target.split_once('#').unwrap_or((target, ""));
            let path = if file.is_empty() {
                page.clone()
            } else {
                page.with_file_name(file)
            };
            assert!(path.exists(), "{} links to {target}", page.display());
            if !anchor.is_empty() {
                let is_heading = |line: &str| {
                    line.starts_with('#')
                        && line
                            .trim_start_matches(['#', ' '])
                            .to_lowercase()
                            .replace(|c: char| c.is_ascii_punctuation() && c != '-', "")
                            .replace(' ', "-")
                            == anchor
                };
                assert!(
                    fs::read_to_string(path).unwrap().lines().any(is_heading),
                    "{} links to {target}",
                    page.display()
                );
            }
        }
    }
}
