//! Exercise links: reading never panics, and an exercise that is read comes back from its own link.
#![no_main]

use tickmatch::internals::project::exercise::Exercise;

libfuzzer_sys::fuzz_target!(|text: &str| {
    let read = Exercise::unpack(text.trim()).unwrap_or_else(|| Exercise::read(text));
    if let Ok(exercise) = read
        && let Ok(fragment) = exercise.pack()
    {
        assert_eq!(Exercise::unpack(&fragment), Some(Ok(exercise)));
    }
});
