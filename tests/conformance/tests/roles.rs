//! `eppgen new` tells each corpus set's objects from its extensions, by their shape alone.

use std::collections::{BTreeMap, BTreeSet};

use eppgen_build::Config;
use eppgen_conformance::{SETS, assert_none};

const EPP: &str = "urn:ietf:params:xml:ns:epp-1.0";

/// The objects that no frame of the corpus uses, by the ends of their namespaces. They are
/// model-labelled, from the schemas' documentation and commands. Any other unused schema is no object.
const UNUSED_OBJECTS: &[&str] = &[
    "/domain-1.4",
    "/keyset-1.3",
    "/defReg-1.0",
    "/emailFwd-1.0",
    "/nameWatch-1.0",
    "/promotion-info-1.0",
    "/registry-1.0",
    ":finance-1.1",
    ":keyrelay-1.0",
    ":maintenance-1.0",
    ":org-1.0",
];

/// Whether a namespace is an object, by each greeting, login, command and response that shows it.
fn shown_by_frames() -> BTreeMap<String, BTreeSet<bool>> {
    let mut shown = BTreeMap::<_, BTreeSet<_>>::new();
    for (_, bytes) in SETS.iter().flat_map(|set| ["valid", "invalid"].map(|verdict| set.frames(verdict))).flatten() {
        let text = String::from_utf8_lossy(&bytes);
        let Ok(document) = roxmltree::Document::parse(&text) else { continue };
        for node in document.descendants().filter(|node| node.tag_name().namespace() == Some(EPP)) {
            let children = node.children().filter_map(|child| child.tag_name().namespace());
            let (uris, is_object): (Vec<&str>, bool) = match node.tag_name().name() {
                "objURI" => (node.text().into_iter().collect(), true),
                "extURI" => (node.text().into_iter().collect(), false),
                "check" | "info" | "create" | "update" | "delete" | "renew" | "transfer" => (children.collect(), true),
                "extension" => (children.collect(), false),
                _ => continue,
            };
            for uri in uris.into_iter().map(str::trim) {
                shown.entry(uri.to_owned()).or_default().insert(is_object);
            }
        }
    }
    shown
}

#[test]
fn objects_are_those_that_the_frames_use_as_objects() {
    let shown = shown_by_frames();
    let (mut failures, mut judged) = (Vec::new(), BTreeSet::new());
    for set in SETS {
        let output = Config::new().schemas(set.schemas()).build().unwrap();
        for module in output.modules().iter().filter(|module| !module.is_built_in) {
            let uri = &module.namespace;
            let labelled = BTreeSet::from([UNUSED_OBJECTS.iter().any(|end| uri.ends_with(end))]);
            let is_object = module.is_undeclared_object || module.role == "object";
            if *shown.get(uri).unwrap_or(&labelled) != BTreeSet::from([is_object]) {
                failures.push(format!(
                    "{}: {uri} is taken for {}",
                    set.name,
                    if is_object { "an object" } else { "none" }
                ));
            }
            judged.insert((uri.clone(), is_object));
        }
    }
    assert_none(&failures);
    let count = |is_object| judged.iter().filter(|(uri, role)| *role == is_object && shown.contains_key(uri)).count();
    println!("{} namespaces; the frames show {} objects and {} extensions", judged.len(), count(true), count(false));
    assert!(count(true) >= 10 && count(false) >= 10, "the frames were not read");
}
