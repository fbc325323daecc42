//! `eppgen generate`

use crate::scratch::{LOCKER, Scratch, draft};

#[test]
fn it_writes_a_file_for_each_namespace_and_then_leaves_them_alone() {
    let scratch = Scratch::with(&[("xsd/locker.xsd", LOCKER)]);
    assert_eq!(scratch.run("generate xsd --out code").gives(0, &[]).out, "code: 2 files, 2 changed\n");
    assert_eq!(scratch.list("code"), ["locker.rs", "mod.rs"]);
    scratch.run("generate xsd --out code").gives(0, &["0 changed"]);
}

#[test]
fn without_paths_it_writes_the_standard_schemas() {
    let scratch = Scratch::with(&[]);
    scratch.run("generate --out code").gives(0, &[]);
    assert!(scratch.read("code/domain.rs").contains("pub struct Create"));
}

#[test]
fn check_fails_when_the_folder_is_stale_and_writes_nothing() {
    let scratch = Scratch::with(&[("locker.xsd", LOCKER)]);
    scratch.run("generate locker.xsd --out code --check").gives(1, &["code is stale"]);
    assert!(!scratch.path("code").exists());
    scratch.run("generate locker.xsd --out code").gives(0, &[]);
    scratch.run("generate locker.xsd --out code --check").gives(0, &["up to date"]);
    scratch.run("generate locker.xsd --out code --check --object locker").gives(1, &["stale:", "locker.rs"]);
}

#[test]
fn a_specification_does_for_an_xsd() {
    let scratch = Scratch::with(&[("draft.txt", &draft(&[]))]);
    scratch.run("generate draft.txt --out code").gives(0, &[]);
    assert!(scratch.read("code/locker.rs").contains("pub struct CreData"));
}

#[test]
fn a_wrong_schema_is_1_and_misuse_is_2() {
    let scratch = Scratch::with(&[("locker.xsd", &LOCKER.replace("\"dateTime", "\"datetime"))]);
    scratch.run("generate locker.xsd --out code").gives(1, &["locker.xsd:25:", "dateTime"]);
    scratch.run("generate missing.xsd --out code").gives(2, &["cannot read missing.xsd"]);
    scratch.run("generate locker.xsd").gives(2, &["--out"]);
    assert!(!scratch.path("code").exists());
}
