//! What a run says beside its code.

use eppgen_build::{Config, Fill};

use crate::folder::*;

fn driver(imports: &str) -> String {
    schema_of("all", "urn:all", imports)
}

#[test]
fn files_that_only_import_give_one_note_and_no_warning() {
    let lost =
        "<import namespace='urn:lost' schemaLocation='lost.xsd'/><import namespace='urn:u' schemaLocation='t.xsd'/>";
    let own = schema("<element name='a'/>");
    let output = Folder::with([("all-1.xsd", driver(lost)), ("all-2.xsd", driver(lost)), ("t.xsd", own)]).build();
    assert_eq!(output.warnings().collect::<Vec<_>>(), [""; 0]);
    let notes: Vec<&str> = output.notes().collect();
    assert_eq!(notes.len(), 2, "{notes:?}");
    assert!(
        notes
            .iter()
            .any(|note| note.ends_with("all-1.xsd and all-2.xsd declare nothing of their own, so they get no module"))
    );
    assert!(notes.iter().any(|note| note.starts_with("`urn:lost` and `urn:u` have no schema")), "{notes:?}");
}

#[test]
fn a_schema_that_declares_something_is_warned_once_of_a_lost_import() {
    let import = "<import namespace='urn:lost' schemaLocation='u.xsd'/>";
    let files = [("all.xsd", driver(import)), ("t.xsd", schema(&format!("{import}<element name='a'/>")))];
    let output =
        Folder::with(files.into_iter().chain([("u.xsd", schema_of("u", "urn:u", "<element name='b'/>"))])).build();
    assert!(matches!(output.warnings().collect::<Vec<_>>()[..], [only] if only.contains("t.xsd:2:")));
}

#[test]
fn what_such_a_file_imports_counts_as_given() {
    let all = driver("<import namespace='urn:t' schemaLocation='t.xsd'/>");
    let folder = Folder::with([("all.xsd", all), ("t.xsd", schema("<element name='a' type='int'/>"))]);
    let samples = Config::new().schemas(folder.0.path().join("all.xsd")).samples(&[Fill::Smallest]).unwrap();
    assert_eq!(samples.iter().map(|sample| sample.element()).collect::<Vec<_>>(), ["{urn:t}a"]);
}

#[test]
fn schemas_that_are_all_built_in_are_named() {
    let host = ("host.xsd", include_str!("../../../schemas/host-1.0.xsd").to_owned());
    let ttl = ("ttl.xsd", include_str!("../../../schemas/ttl-1.0.xsd").to_owned());
    let output = Folder::with([host.clone(), ttl]).build();
    let expected = "all the given schemas are built in: eppgen::host, eppgen::ttl (feature `ttl`)";
    assert_eq!(output.notes().collect::<Vec<_>>(), [expected]);
    assert_eq!(Folder::with([host, ("t.xsd", schema("<element name='a'/>"))]).build().notes().count(), 0);
}

#[test]
fn each_damaged_specification_in_a_folder_is_named() {
    let cut = format!("A draft\nBEGIN\n{}", schema_of("u", "urn:u", "").replace("</schema>", ""));
    let damaged = [("cut.txt", cut), ("tagless.txt", "The schema follows.\nBEGIN\nA label.\nEND\n".into())];
    let others = [("README.md", "The schema is in t.xsd.".into()), ("t.xsd", schema("<element name='a'/>"))];
    let output = Folder::with(damaged.clone().into_iter().chain(others)).build();
    let notes: Vec<&str> = output.notes().collect();
    assert!(matches!(notes[..], [only] if only.contains("cut.txt and tagless.txt are skipped")), "{notes:?}");
    assert!(Folder::with(damaged).error().contains("cut.txt, tagless.txt"));
}
