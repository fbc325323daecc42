//! `eppgen new`. The crates themselves are built and tested by .ci/new-crates.

use crate::scratch::{CREATE, LOCKER, Scratch, draft};

const INVALID: &str = include_str!("locker/frames/invalid.xml");
const UNKNOWN: &str = include_str!("locker/frames/unknown.xml");

#[test]
fn a_schema_alone_gets_samples_and_snapshots_of_its_code() {
    let scratch = Scratch::with(&[("locker.xsd", LOCKER)]);
    let ran = scratch.run("new my-lockers --schema locker.xsd --object locker");
    assert_eq!(ran.gives(0, &["1 schema and 6 samples, using eppgen from the path"]).out.lines().count(), 1);
    assert_eq!(scratch.read("my-lockers/schemas/locker.xsd"), LOCKER);
    assert!(scratch.read("my-lockers/build.rs").contains(r#".object("locker")"#));
    assert!(scratch.read("my-lockers/tests/round_trip.rs").contains("my_lockers::catalog()"));
    scratch.run("generate locker.xsd --object locker --out code").gives(0, &[]);
    assert!(
        scratch.read("my-lockers/tests/snapshots/generated__locker.snap").ends_with(&scratch.read("code/locker.rs"))
    );
}

#[test]
fn a_specification_gives_its_schema_its_valid_examples_and_its_object() {
    let scratch = Scratch::with(&[("draft.txt", &draft(&[CREATE, INVALID, UNKNOWN, &CREATE.replace("</id>", "")]))]);
    let parts = [
        "left out the example at draft.txt:12: on its line 4, `id` has a value that does not match the pattern L[0-9]+",
        "\"urn:example:shelf-1.0\", whose schema was not given",
        "draft.txt:30: ",
        "1 example frame",
    ];
    scratch.run("new lockers --schema draft.txt").gives(0, &parts);
    assert_eq!(scratch.read("lockers/schemas/locker-1.0.xsd"), LOCKER);
    assert_eq!(scratch.list("lockers/tests/frames"), ["draft-01-command-create.xml"]);
    assert!(scratch.read("lockers/build.rs").contains(r#".object("urn:example:locker-1.0")"#));
}

/// A schema with an `info` and an `infData` of this type.
fn query(name: &str, ty: &str) -> String {
    let open = format!(r#"<schema xmlns="http://www.w3.org/2001/XMLSchema" targetNamespace="urn:example:{name}-1.0">"#);
    format!(r#"{open}<element name="info" type="{ty}"/><element name="infData" type="{ty}"/></schema>"#)
}

#[test]
fn objects_are_told_by_their_shape_and_listed_with_every_module() {
    let scratch = Scratch::with(&[("xsd/locker.xsd", LOCKER), ("xsd/widget.xsd", &query("widget", "token"))]);
    let chosen = "by the shape of their commands: urn:example:locker-1.0, urn:example:widget-1.0";
    let ran = scratch.run("new both --schema xsd").gives(0, &[chosen]);
    let rows: Vec<Vec<&str>> = ran.err.lines().map(|row| row.split_whitespace().collect()).collect();
    assert_eq!(rows[..2], [["module", "namespace", "role"], ["locker", "urn:example:locker-1.0", "object"]]);
    assert!(rows.contains(&vec!["domain", "urn:ietf:params:xml:ns:domain-1.0", "object,", "built", "in"]));
    assert!(scratch.read("both/build.rs").contains(r#".object("urn:example:widget-1.0")"#));
    scratch.run("new one --schema xsd --object locker").gives(0, &["lacks urn:example:widget-1.0 as an object"]);
    assert!(!scratch.read("one/build.rs").contains("widget"));
}

#[test]
fn frames_count_for_more_than_shape() {
    let extension = r#"<extension><info xmlns="urn:example:flag-1.0"/></extension>"#;
    let frame = format!(r#"<epp xmlns="urn:ietf:params:xml:ns:epp-1.0"><command><logout/>{extension}</command></epp>"#);
    let scratch = Scratch::with(&[("flag.xsd", &query("flag", "anyType")), ("frames/a.xml", &frame)]);
    scratch.run("new alone --schema flag.xsd").gives(0, &["urn:example:flag-1.0 as an object"]);
    scratch.run("new shown --schema flag.xsd --frames frames").gives(0, &["the schemas count as extensions"]);
}

#[test]
fn a_file_that_only_imports_does_for_what_it_imports() {
    let import = r#"<import namespace="urn:example:widget-1.0" schemaLocation="widget.xsd"/>"#;
    let all =
        format!(r#"<schema xmlns="http://www.w3.org/2001/XMLSchema" targetNamespace="urn:all">{import}</schema>"#);
    let scratch = Scratch::with(&[("all.xsd", &all), ("widget.xsd", &query("widget", "token"))]);
    for name in ["all", "widget"] {
        let parts = ["4 samples", "urn:example:widget-1.0 as an object"];
        scratch.run(&format!("new {name} --schema {name}.xsd")).gives(0, &parts);
    }
    assert_eq!(scratch.read("all/build.rs"), scratch.read("widget/build.rs"));
}

#[test]
fn given_frames_come_first_unless_none_is_valid() {
    let scratch =
        Scratch::with(&[("draft.txt", &draft(&[CREATE])), ("all/good/a.xml", CREATE), ("all/bad/b.xml", INVALID)]);
    scratch.run("new one --schema draft.txt --frames all").gives(0, &["b.xml: on its line 4", "and 1 frame"]);
    assert_eq!(scratch.list("one/tests/frames"), ["good"]);
    scratch.run("new two --schema draft.txt --frames all/bad").gives(0, &["no frame in all/bad is valid", "1 example"]);
}

#[test]
fn what_a_schema_includes_comes_along() {
    let open = r#"<schema xmlns="http://www.w3.org/2001/XMLSchema""#;
    let scratch = Scratch::with(&[
        (
            "xsd/main/a.xml",
            &format!(r#"{open} targetNamespace="urn:a"><include schemaLocation="../parts/b.xsd"/></schema>"#),
        ),
        ("xsd/parts/b.xsd", &format!(r#"{open}><element name="b" type="int"/></schema>"#)),
    ]);
    scratch.run("new a --schema xsd/main/a.xml").gives(0, &["2 schemas and 2 samples"]);
    assert_eq!([scratch.list("a/schemas/main"), scratch.list("a/schemas/parts")], [["a.xml.xsd"], ["b.xsd"]]);
}

#[test]
fn the_dependencies_can_point_at_a_git_url() {
    let scratch = Scratch::with(&[("locker.xsd", LOCKER)]);
    let ran = scratch.run("new lockers --schema locker.xsd --git https://git.example/eppgen --rev v1");
    ran.gives(0, &["from the git repository https://git.example/eppgen at v1"]);
    assert_eq!(
        scratch.read("lockers/Cargo.toml").matches(r#"git = "https://git.example/eppgen", rev = "v1""#).count(),
        2
    );
}

#[test]
fn a_refusal_leaves_everything_as_it_was() {
    let scratch = Scratch::with(&[("locker.xsd", LOCKER), ("wrong.xsd", "<schema"), ("used/notes", "mine")]);
    scratch.run("new used --schema locker.xsd").gives(2, &["used is not empty"]);
    scratch.run("new lockers --schema wrong.xsd").gives(1, &["wrong.xsd:1:"]);
    scratch.run("new lockers --schema locker.xsd --object shelf").gives(1, &["`shelf` names no schema"]);
    scratch.run("new lockers --schema locker.xsd --frames used").gives(2, &["no .xml file in used"]);
    scratch.run("new lockers --schema locker.xsd --path used").gives(2, &["neither a checkout"]);
    scratch.run("new 5910 --schema locker.xsd").gives(2, &["--name"]);
    scratch.run("new eppgen-build --schema locker.xsd").gives(2, &["--name"]);
    assert_eq!(scratch.list(""), ["locker.xsd", "used", "wrong.xsd"]);
    assert_eq!(scratch.list("used"), ["notes"]);
}
