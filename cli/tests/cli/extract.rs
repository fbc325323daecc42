//! `eppgen extract`

use crate::scratch::{CREATE, LOCKER, Scratch, draft};

#[test]
fn it_writes_the_schemas_and_the_examples() {
    let scratch = Scratch::with(&[("draft.txt", &draft(&[CREATE]))]);
    assert_eq!(scratch.run("extract draft.txt --out parts").gives(0, &[]).out, "parts: 1 schema, 1 frame\n");
    assert_eq!(scratch.read("parts/locker-1.0.xsd"), LOCKER);
    assert_eq!(scratch.read("parts/draft-01-command-create.xml"), CREATE);
}

#[test]
fn an_edited_file_is_replaced_only_by_force() {
    let scratch = Scratch::with(&[("draft.txt", &draft(&[])), ("parts/locker-1.0.xsd", "mine")]);
    scratch.run("extract draft.txt --out parts").gives(2, &["exists and differs"]);
    assert_eq!(scratch.read("parts/locker-1.0.xsd"), "mine");
    scratch.run("extract draft.txt --out parts --force").gives(0, &[]);
    scratch.run("extract draft.txt --out parts").gives(0, &[]);
    assert_eq!(scratch.read("parts/locker-1.0.xsd"), LOCKER);
}

#[test]
fn a_damaged_example_is_left_out_with_its_line() {
    let scratch = Scratch::with(&[("draft.txt", &draft(&[&CREATE.replace("</id>", "</di>")]))]);
    scratch.run("extract draft.txt --out parts").gives(0, &["draft.txt:6:", "1 damaged example left out"]);
    assert_eq!(scratch.list("parts"), ["locker-1.0.xsd"]);
}

#[test]
fn a_damaged_schema_is_written_only_on_request() {
    let scratch = Scratch::with(&[("draft.txt", &draft(&[]).replace("</restriction>", ""))]);
    scratch.run("extract draft.txt --out parts").gives(1, &["draft.txt:46:", "not well-formed"]);
    assert!(!scratch.path("parts").exists());
    scratch.run("extract draft.txt --out parts --keep-damaged").gives(0, &["warning: not well-formed", "1 schema"]);
}

#[test]
fn what_is_no_specification_is_an_error() {
    let scratch = Scratch::with(&[("notes.txt", "Nothing here."), ("locker.xsd", LOCKER)]);
    scratch.run("extract notes.txt --out parts").gives(1, &["there is no schema in notes.txt"]);
    scratch.run("extract locker.xsd --out parts").gives(1, &["not the text of a specification"]);
    scratch.run("extract missing.txt --out parts").gives(2, &["cannot read missing.txt"]);
}
