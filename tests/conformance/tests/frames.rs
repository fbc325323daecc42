//! The corpus frames get libxml2's verdict, and the valid ones make the round trip.

use eppgen::{Catalog, Mode};
use eppgen_conformance::{MUTANTS, SETS, Set, Xmllint, all_sets, assert_none, round_trip};

/// Returns how many frames were valid, and how many invalid.
fn check(set: &Set, catalog: &Catalog, wanted: impl Fn(&[u8]) -> bool) -> (usize, usize) {
    let frames = |verdict| set.frames(verdict).into_iter().filter(|(_, frame)| wanted(frame)).collect::<Vec<_>>();
    let (valid, invalid) = (frames("valid"), frames("invalid"));
    let (mut failures, mut names, mut written) = (Vec::new(), Vec::new(), Vec::new());
    for (name, frame) in &valid {
        match round_trip(catalog, frame) {
            Ok(xml) => {
                names.push(name);
                written.push(xml);
            }
            Err(problem) => failures.push(format!("{name}: {problem}")),
        }
    }
    let verdicts = names.iter().zip(set.xmllint().judge(&written));
    failures.extend(
        verdicts.filter_map(|(name, verdict)| {
            Some(format!("{name}: xmllint refuses what was written: {}", verdict.err()?))
        }),
    );
    for (name, frame) in &invalid {
        match (catalog.decode(frame, Mode::Strict), catalog.decode(frame, Mode::Lenient)) {
            (Err(error), Ok(lenient))
                if !error.path().is_empty() && error.line().is_some() && !lenient.deviations.is_empty() => {}
            (strict, lenient) => failures.push(format!(
                "{name}: {:?}, and leniently {:?}",
                strict.err(),
                lenient.map(|read| read.deviations)
            )),
        }
    }
    assert_none(&failures);
    println!("{}: {} valid frames written back, {} invalid ones refused", set.name, valid.len(), invalid.len());
    (valid.len(), invalid.len())
}

#[test]
fn every_set_through_its_own_catalog() {
    for set in all_sets() {
        assert!(check(set, (set.catalog)(), |_| true).0 > 0, "{} has no valid frames", set.name);
    }
}

#[test]
fn the_rfc_examples_and_their_mutants_through_the_standard_catalog() {
    // RFC 4310's version of the DNSSEC extension is not among the standard schemas.
    let is_standard = |frame: &[u8]| !String::from_utf8_lossy(frame).contains("secDNS-1.0");
    for set in SETS.iter().filter(|set| set.name == "ietf").chain([&MUTANTS]) {
        let (valid, invalid) = check(set, eppgen::catalog(), is_standard);
        assert!(valid > 0 && invalid > 0);
    }
}

#[test]
fn the_draft_of_rgp_through_its_catalog() {
    let set = SETS.iter().find(|set| set.name == "rgp-draft").unwrap();
    assert!(check(set, eppgen::rgp_draft::catalog(), |_| true).0 > 0);
}

#[test]
fn the_constructs_verdicts_are_xmllints() {
    let mut failures = Vec::new();
    // That one's schema is patched.
    for construct in eppgen_constructs::CONSTRUCTS.iter().filter(|construct| construct.name != "settings") {
        let (frames, xmllint) = (construct.frames(), Xmllint::new(&construct.folder()));
        let verdicts = xmllint.judge(&frames.iter().map(|frame| &frame.xml).collect::<Vec<_>>());
        let differing =
            frames.iter().zip(verdicts).filter(|(frame, verdict)| frame.breaks.is_some() != verdict.is_err());
        failures.extend(differing.map(|(frame, verdict)| format!("{}: {verdict:?}", frame.xml)));

        let written: Vec<String> =
            frames.iter().filter_map(|frame| round_trip((construct.catalog)(), frame.xml.as_bytes()).ok()).collect();
        failures.extend(
            written
                .iter()
                .zip(xmllint.judge(&written))
                .filter_map(|(xml, verdict)| Some(format!("{xml}: {}", verdict.err()?))),
        );
    }
    assert_none(&failures);
}
