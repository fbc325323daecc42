//! xmllint accepts a sample of every global element, and the generated code writes it back.

use std::path::Path;

use eppgen::Catalog;
use eppgen_build::{Config, Fill};
use eppgen_conformance::{SETS, Xmllint, assert_none, round_trip};
use eppgen_constructs::CONSTRUCTS;

/// `EPPGEN_SEEDS` asks for more random samples than the usual three.
fn fills() -> Vec<Fill> {
    let seeds = std::env::var("EPPGEN_SEEDS").map_or(3, |count| count.parse().unwrap());
    [Fill::Smallest, Fill::Fullest].into_iter().chain((0..seeds).map(Fill::Random)).collect()
}

/// The failures, and how many elements were sampled.
fn check(schemas: &Path, catalog: Option<&Catalog>) -> (Vec<String>, usize) {
    let samples = Config::new().schemas(schemas).samples(&fills()).unwrap();
    let (mut failures, mut documents) = (Vec::new(), Vec::new());
    for sample in &samples {
        let xml = match sample.xml() {
            Ok(xml) => xml,
            Err(error) => {
                failures.push(error.to_string());
                continue;
            }
        };
        documents.push(xml.to_owned());
        match catalog.map(|catalog| round_trip(catalog, xml.as_bytes())) {
            Some(Ok(written)) => documents.push(written),
            Some(Err(problem)) => failures.push(format!("{}: {problem}\n{xml}", sample.file_name())),
            None => {}
        }
    }
    let verdicts = documents.iter().zip(Xmllint::new(schemas).judge(&documents));
    failures.extend(verdicts.filter_map(|(xml, verdict)| Some(format!("xmllint: {}\n{xml}", verdict.err()?))));
    (failures, samples.len() / fills().len())
}

/// Counted without the generator.
fn global_elements(schemas: &Path) -> usize {
    let mut names = std::collections::BTreeSet::new();
    for path in
        eppgen_conformance::files(schemas).iter().filter(|path| path.extension().is_some_and(|end| end == "xsd"))
    {
        let text = String::from_utf8_lossy(&std::fs::read(path).unwrap()).into_owned();
        let options = roxmltree::ParsingOptions { allow_dtd: true, ..Default::default() };
        let schema = roxmltree::Document::parse_with_options(&text, options).unwrap();
        let namespace = schema.root_element().attribute("targetNamespace");
        let elements = schema.root_element().children().filter(|child| child.tag_name().name() == "element");
        let concrete = elements.filter(|element| element.attribute("abstract") != Some("true"));
        names.extend(concrete.map(|element| format!("{namespace:?} {:?}", element.attribute("name"))));
    }
    names.len()
}

#[test]
fn every_global_element_of_every_set() {
    let mut all = Vec::new();
    for set in SETS {
        let (failures, elements) = check(&set.schemas(), Some((set.catalog)()));
        assert_eq!(elements, global_elements(&set.schemas()), "{}", set.name);
        println!("{}: {elements} elements, {} samples of each", set.name, fills().len());
        all.extend(failures);
    }
    assert_none(&all);
}

#[test]
fn every_construct_of_xsd() {
    // The first has a patched schema. The second has the keys that samples do not honour, as docs/cli.md says.
    let constructs = CONSTRUCTS.iter().filter(|construct| !["settings", "references"].contains(&construct.name));
    let mut failures: Vec<_> = constructs.flat_map(|case| check(&case.folder(), Some((case.catalog)())).0).collect();
    failures.extend(check(&Path::new(env!("CARGO_MANIFEST_DIR")).join("../../generator/tests/sample/hard"), None).0);
    assert_none(&failures);
}
