//! Published versions of one schema, each against the next.

use eppgen_conformance::{assert_none, corpus, files};

use crate::{Tally, Version, read};

fn each_with_the_next(set: &str, stem: &str) {
    let version = |path: &std::path::Path| -> Option<Vec<u32>> {
        path.file_stem()?.to_str()?.strip_prefix(stem)?.split('.').map(|number| number.parse().ok()).collect()
    };
    let mut paths = files(&corpus().join(set).join("schemas"));
    paths.retain(|path| version(path).is_some());
    paths.sort_by_key(|path| version(path));
    let versions: Vec<Version> = paths.iter().map(|path| Version::of(path, &read(path)).unwrap()).collect();
    let (mut tally, mut failures) = (Tally::default(), Vec::new());
    for (pair, path) in versions.windows(2).zip(&paths[1..]) {
        let label = path.file_name().unwrap().to_string_lossy();
        let comparison = tally.check(&label, [&pair[0], &pair[1]], &pair[0].samples(), &mut failures);
        assert!(!comparison.paired.is_empty(), "{label}");
    }
    println!("{stem}*: {tally:?}");
    assert_none(&failures);
    assert!(tally.comparisons > 0 && tally.undecided == 0);
}

#[test]
fn punktum() {
    each_with_the_next("punktum", "dkhm-");
    each_with_the_next("punktum", "dkhm-domain-");
}

#[test]
fn the_fee_drafts() {
    each_with_the_next("fees", "fee-");
}
