//! The verdicts are those of frames.txt, which the conformance checks hold to xmllint.

use eppgen::Mode;
use eppgen_constructs::{CONSTRUCTS, round_trip};

#[test]
fn valid_frames_make_the_round_trip() {
    let mut failures = Vec::new();
    for construct in CONSTRUCTS {
        let valid: Vec<_> = construct.frames().into_iter().filter(|frame| frame.breaks.is_none()).collect();
        assert!(!valid.is_empty(), "{} has no valid frame", construct.name);
        for frame in valid {
            failures.extend(
                round_trip((construct.catalog)(), frame.xml.as_bytes())
                    .err()
                    .map(|problem| format!("{}: {problem}", construct.name)),
            );
        }
    }
    assert!(failures.is_empty(), "{}", failures.join("\n"));
}

#[test]
fn invalid_frames_are_refused_for_their_rule_and_read_leniently() {
    let mut failures = Vec::new();
    for construct in CONSTRUCTS {
        for frame in construct.frames() {
            let Some(rule) = frame.breaks else { continue };
            let decode = |mode| (construct.catalog)().decode(frame.xml.as_bytes(), mode);
            match (decode(Mode::Strict), decode(Mode::Lenient)) {
                (Err(error), Ok(lenient))
                    if format!("{:?}", error.rule()) == rule
                        && !error.path().is_empty()
                        && !lenient.deviations.is_empty() => {}
                (strict, lenient) => {
                    failures.push(format!("{}: wanted {rule}, got {strict:?} and {lenient:?}", construct.name))
                }
            }
        }
    }
    assert!(failures.is_empty(), "{}", failures.join("\n"));
}
