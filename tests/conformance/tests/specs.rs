//! The RFCs' texts give the schemas and the examples that were published with them.

use std::fs;
use std::path::PathBuf;

use eppgen_build::{Config, Specification};
use eppgen_conformance::{SETS, corpus, files, same_document};

/// Each RFC with the counts of its schemas and of its whole example frames.
const RFCS: [(&str, usize, usize); 8] = [
    ("rfc3915", 1, 5),
    ("rfc4114", 1, 3),
    ("rfc4310", 1, 8),
    ("rfc5730", 2, 34),
    ("rfc5731", 1, 20),
    ("rfc5732", 1, 12),
    ("rfc5733", 1, 16),
    ("rfc5910", 1, 12),
];

fn text_of(rfc: &str) -> PathBuf {
    corpus().join(format!("../rfc/{rfc}.txt"))
}

#[test]
fn each_text_has_the_grammar_of_its_published_files_before_and_after_extraction() {
    let published = Config::new().schemas(corpus().join("ietf/schemas")).grammars().unwrap();
    for (rfc, count, _) in RFCS {
        let folder = tempfile::tempdir().unwrap();
        for schema in Specification::read(text_of(rfc)).unwrap().schemas() {
            assert!(corpus().join("ietf/schemas").join(schema.file_name()).is_file(), "{}", schema.file_name());
            fs::write(folder.path().join(schema.file_name()), schema.text()).unwrap();
        }
        for path in [text_of(rfc), folder.path().into()] {
            let grammars = Config::new().schemas(path).grammars().unwrap();
            assert_eq!(grammars.len(), count, "{rfc}");
            grammars.iter().for_each(|(namespace, grammar)| assert_eq!(grammar, &published[namespace], "{rfc}"));
        }
    }
}

#[test]
fn the_only_other_text_has_no_schema_and_says_so() {
    let mut others = files(&corpus().join("../rfc"));
    others.retain(|path| path.is_file() && !RFCS.iter().any(|(rfc, ..)| *path == text_of(rfc)));
    assert_eq!(others, [text_of("rfc5734")]);
    let error = Config::new().schemas(&others[0]).build().unwrap_err().to_string();
    assert!(error.contains("there is no schema in"), "{error}");
}

#[test]
fn every_example_is_found_and_among_them_is_each_corpus_frame_of_that_rfc() {
    let ietf = SETS.iter().find(|set| set.name == "ietf").unwrap();
    let published = [ietf.frames("valid"), ietf.frames("invalid")].concat();
    // The corpus keeps the RFC's indentation within text.
    let squeezed = |text: &str| text.split_ascii_whitespace().collect::<Vec<_>>().join(" ");
    for (rfc, _, count) in RFCS {
        let specification = Specification::read(text_of(rfc)).unwrap();
        assert_eq!(specification.frames().filter(|frame| frame.damage().is_none()).count(), count, "{rfc}");
        let of_rfc: Vec<_> = published.iter().filter(|(name, _)| name.contains(rfc)).collect();
        assert!(!of_rfc.is_empty(), "{rfc}");
        for (name, frame) in of_rfc {
            let frame = squeezed(str::from_utf8(frame).unwrap());
            assert!(specification.frames().any(|own| same_document(&frame, &squeezed(own.text())).is_ok()), "{name}");
        }
    }
}
