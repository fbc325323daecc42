//! The names and roles of modules.

use eppgen_build::Output;

use crate::folder::*;

const ELEMENT: &str = "<element name='a' type='int'/>";

fn generated(schemas: &[(&'static str, &str, &str)]) -> Folder {
    Folder::with(schemas.iter().map(|&(file, prefix, uri)| (file, schema_of(prefix, uri, ELEMENT))))
}

fn has_alias(output: &Output, name: &str, alias: &str) -> bool {
    file(output, "mod.rs").contains(&format!("pub use self::{name} as {alias};"))
}

#[test]
fn a_prefix_that_clashes_or_is_short_gives_way_to_the_stem() {
    let folder = generated(&[
        ("a.xsd", "domain", "http://registry.example/epp/domain-nom-ext-1.2"),
        ("b.xsd", "n", "http://registry.example/epp/std-notifications-1.2"),
        ("c.xsd", "domain", "http://other.example/epp/domain-1.4"),
        ("d.xsd", "rel", "urn:example:related-1.0"),
    ]);
    let output = folder.build();
    assert_eq!(names(&output), ["domain_1_2.rs", "domain_1_4.rs", "mod.rs", "n.rs", "rel.rs"]);
    assert!(file(&output, "mod.rs").contains("pub mod std_notifications {\n    include!(\"n.rs\");"));
    assert!(has_alias(&output, "domain_nom_ext", "domain_1_2") && has_alias(&output, "std_notifications", "n"));
    assert_eq!(file(&output, "mod.rs").matches("#[doc(hidden)]").count(), 2);
    for name in ["domain_1_2", "domain_nom_ext"] {
        assert!(file(&folder.config().object(name).build().unwrap(), "domain_1_2.rs").contains(".object()"));
    }
}

#[test]
fn versions_of_one_stem_stay_apart() {
    let output = generated(&[("a.xsd", "n", "urn:example:notes-1.1"), ("b.xsd", "n", "urn:example:notes-1.2")]).build();
    assert!(has_alias(&output, "notes_1_1", "n_1_1") && has_alias(&output, "notes_1_2", "n_1_2"));
}

#[test]
fn a_stem_takes_no_name_that_a_prefix_or_a_setting_gives() {
    let folder = generated(&[("a.xsd", "n", "urn:example:notes-1.1"), ("b.xsd", "other_one", "urn:example:b")]);
    let output = folder.config().rename_module("other_one", "notes").build().unwrap();
    assert!(has_alias(&output, "notes_1_1", "n"));
    let renamed = folder.config().rename_module("n", "mine").build().unwrap();
    assert!(names(&renamed).contains(&"mine.rs") && !file(&renamed, "mod.rs").contains("pub use self"));
    let output = generated(&[("a.xsd", "n", "urn:example:notes-1.1"), ("b.xsd", "notes", "urn:example:b")]).build();
    assert!(has_alias(&output, "notes_1_1", "n"));
}

#[test]
fn a_variant_that_is_named_for_a_module_keeps_the_prefix() {
    let choice = "<import namespace='urn:other'/><element name='b'><complexType><choice>\
        <element ref='other:a'/><element ref='n:a'/></choice></complexType></element>";
    let notes = schema_of("n", "urn:example:notes-1.1", &format!("{choice}{ELEMENT}"));
    let output = Folder::with([("a.xsd", notes), ("b.xsd", schema_of("oth", "urn:other", ELEMENT))]).build();
    assert!(file(&output, "n.rs").contains("    NA(A),"), "{}", file(&output, "n.rs"));
}

/// Whether a schema has an object's shape. Each element is its name and its children's, which are tokens.
fn is_object(elements: &[&str]) -> bool {
    let element = |words: &&str| {
        let (name, children) = words.split_once(' ').unwrap_or((words, ""));
        let children: String =
            children.split_whitespace().map(|name| format!("<element name='{name}' type='token'/>")).collect();
        format!("<element name='{name}'><complexType><sequence>{children}</sequence></complexType></element>")
    };
    let output = Folder::of(&elements.iter().map(element).collect::<String>()).build();
    assert!(!file(&output, "t.rs").contains("wire::command!"), "the shape binds nothing");
    output.modules()[0].is_undeclared_object
}

#[test]
fn an_objects_commands_say_what_they_are_about() {
    assert!(is_object(&["info id", "create id colour", "infData id colour"]));
    assert!(is_object(&["info number", "create number", "infData number roid"]));
    assert!(is_object(&["info code", "delete code", "infData code"]));
    assert!(is_object(&["check name", "chkData cd"]));
    assert!(is_object(&["info", "infData balance"]));

    assert!(!is_object(&["create colour", "update colour", "infData colour"]));
    assert!(!is_object(&["info phase ticket", "delete phase ticket", "infData phase"]));
    assert!(!is_object(&["info", "create ttl", "infData ttl"]));
    assert!(!is_object(&["create name number", "infData name number"]));
    assert!(!is_object(&["pollData name"]));
}
