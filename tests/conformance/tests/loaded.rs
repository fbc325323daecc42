//! `--schema` gives what the compiled code gives: verdicts, messages, deviations, redaction, XML and JSON.

use eppgen_conformance::{all_sets, assert_none, behave_alike};

#[test]
fn on_every_frame_of_the_corpus() {
    let mut failures = Vec::new();
    for set in all_sets() {
        let (loaded, frames) = (set.loaded(), [set.frames("valid"), set.frames("invalid")].concat());
        println!("{}: {} frames", set.name, frames.len());
        assert!(!frames.is_empty());
        for (name, frame) in frames {
            failures.extend(behave_alike((set.catalog)(), loaded, &frame).err().map(|how| format!("{name}\n{how}")));
        }
    }
    assert_none(&failures);
}
