//! Code that a release generated, on today's runtime: valid frames make the round trip, and invalid ones are refused.

use std::path::Path;
use std::{env, fs};

use eppgen::{Catalog, Mode};
use eppgen_constructs::round_trip;

#[allow(warnings, reason = "it is the release's code, and only an error in it is a break")]
mod released {
    use eppgen_constructs::Construct;

    include!(concat!(env!("INPUTS"), "/committed.rs"));
}

fn check(name: &str, catalog: &Catalog, frame: &[u8], is_valid: bool) {
    let problem = if is_valid {
        round_trip(catalog, frame).err()
    } else {
        catalog.decode(frame, Mode::Strict).ok().map(|_| "it is invalid, and was accepted".into())
    };
    if let Some(problem) = problem {
        println!("{name}\t{}", problem.escape_debug());
    }
}

fn check_set(corpus: &Path, set: &str, catalog: &Catalog, wanted: impl Fn(&str) -> bool) {
    let mut count = 0;
    for verdict in ["valid", "invalid"] {
        for entry in fs::read_dir(corpus.join(set).join(verdict)).into_iter().flatten().map(Result::unwrap) {
            let frame = fs::read(entry.path()).unwrap();
            if wanted(&String::from_utf8_lossy(&frame)) {
                check(&format!("{set}/{verdict}/{}", entry.file_name().display()), catalog, &frame, verdict == "valid");
                count += 1;
            }
        }
    }
    assert!(count > 0, "{set} has no frames");
    eprintln!("{set}: {count} frames");
}

fn main() {
    let [_, corpus, altered] = &env::args().collect::<Vec<_>>()[..] else { panic!("give CORPUS and SET") };
    let corpus = Path::new(corpus);
    // RFC 4310's version of the DNSSEC extension is not among the standard schemas.
    check_set(corpus, "ietf", released::standard::catalog(), |frame| !frame.contains("secDNS-1.0"));
    check_set(corpus, "rgp-draft", released::rgp_draft::catalog(), |_| true);
    check_set(corpus, altered, released::altered::catalog(), |_| true);
    for construct in released::CONSTRUCTS {
        for (line, frame) in (1..).zip(construct.frames()) {
            let name = format!("{}:{line}", construct.name);
            check(&name, (construct.catalog)(), frame.xml.as_bytes(), frame.breaks.is_none());
        }
    }
}
