//! The corpus frames go to JSON and back.

use std::error::Error;

use eppgen::{AnyElement, Catalog, Mode};
use eppgen_conformance::{SETS, Set, all_sets, assert_none, same_document};

/// The value, by way of JSON whose keys are sorted, and so not in the order of the schemas.
fn through_json(element: &AnyElement, catalog: &Catalog) -> Result<AnyElement, serde_json::Error> {
    let json: serde_json::Value = serde_json::from_str(&serde_json::to_string(element)?)?;
    catalog.deserialize_element(json)
}

fn round_trip(frame: &[u8], catalog: &Catalog) -> Result<String, Box<dyn Error>> {
    let element = catalog.decode(frame, Mode::Lenient)?.value;
    let back = through_json(&element, catalog)?;
    let xml = back.to_xml()?;
    if back != element {
        return Err(format!("another value came back: {xml}").into());
    }
    same_document(&String::from_utf8_lossy(frame), &xml)?;
    Ok(xml)
}

fn check(set: &Set, catalog: &Catalog) {
    let (mut failures, mut names, mut written) = (Vec::new(), Vec::new(), Vec::new());
    for (name, frame) in set.frames("valid") {
        match round_trip(&frame, catalog) {
            Ok(xml) => {
                names.push(name);
                written.push(xml);
            }
            Err(problem) => failures.push(format!("{name}: {problem}")),
        }
    }
    let verdicts = names.iter().zip(set.xmllint().judge(&written));
    failures.extend(verdicts.filter_map(|(name, verdict)| Some(format!("{name}: xmllint: {}", verdict.err()?))));
    assert_none(&failures);
    assert!(!written.is_empty(), "{} has no valid frames", set.name);
    println!("{}: {} valid frames came back from JSON", set.name, written.len());
}

#[test]
fn every_valid_frame_comes_back_through_its_sets_catalog() {
    all_sets().for_each(|set| check(set, (set.catalog)()));
}

#[test]
fn the_rfc_examples_come_back_through_the_standard_catalog_which_lacks_some_of_their_schemas() {
    check(SETS.iter().find(|set| set.name == "ietf").expect("the ietf set"), eppgen::catalog());
}

#[test]
fn what_lenient_decoding_reads_comes_back_leniently_and_strictly_only_if_it_is_valid() {
    let (mut failures, mut count) = (Vec::new(), 0);
    for set in all_sets() {
        let catalog = (set.catalog)();
        for (name, frame) in set.frames("invalid") {
            let Ok(decoded) = catalog.decode(&frame, Mode::Lenient) else { continue };
            count += 1;
            match serde_json::to_value(&decoded.value).and_then(|json| catalog.deserialize_element_lenient(json)) {
                Ok(back) if back.value == decoded.value => {}
                Ok(back) => failures.push(format!("{name}: another value came back: {:?}", back.value)),
                Err(error) => failures.push(format!("{name}: did not come back: {error}")),
            }
            if let Ok(back) = through_json(&decoded.value, catalog) {
                failures.extend(back.validate().err().map(|error| format!("{name}: came back invalid: {error}")));
            }
        }
    }
    assert_none(&failures);
    assert!(count > 0);
    println!("{count} invalid frames came back from JSON");
}
