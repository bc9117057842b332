//! Project files and links: reading never panics, and what is read is written back whole.
#![no_main]

use tickmatch::internals::project::{Project, link};

fn check(text: &str) {
    if let Ok(project) = Project::read(text) {
        _ = project.parse_automaton();
        assert_eq!(Project::read(&project.write()), Ok(project));
    }
}

libfuzzer_sys::fuzz_target!(|text: &str| {
    check(text);
    if let Some(Ok(unpacked)) = link::unpack(text.trim()) {
        check(&unpacked);
    }
});
