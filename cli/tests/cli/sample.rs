//! `eppgen sample`

use crate::scratch::{LOCKER, Scratch};

#[test]
fn each_fill_of_a_standard_element_validates() {
    let scratch = Scratch::with(&[]);
    for arguments in ["epp", "epp --fullest", "contact:infData --fullest", "domain:update --seed 3"] {
        scratch.write("sample.xml", &scratch.run(&format!("sample --element {arguments}")).gives(0, &[]).out);
        scratch.run("validate sample.xml").gives(0, &[]);
    }
}

#[test]
fn the_default_is_the_smallest() {
    let scratch = Scratch::with(&[("locker.xsd", LOCKER)]);
    let sample =
        |fill: &str| scratch.run(&format!("sample locker.xsd --element create {fill}")).gives(0, &["<locker:id>L"]).out;
    assert_eq!(sample(""), sample("--smallest"));
    assert!(!sample("").contains("<locker:domain>") && sample("--fullest").contains("<locker:domain>"));
}

#[test]
fn a_random_sample_tells_the_seed_that_gives_it_again() {
    let scratch = Scratch::with(&[("locker.xsd", LOCKER)]);
    let first = scratch.run("sample locker.xsd --element creData --random").gives(0, &["note: --seed "]);
    let seed = first.err.split(' ').nth(2).unwrap();
    assert_eq!(scratch.run(&format!("sample locker.xsd --element creData --seed {seed}")).out, first.out);
}

#[test]
fn an_unknown_element_is_answered_with_those_there_are() {
    let scratch = Scratch::with(&[("locker.xsd", LOCKER)]);
    scratch.run("sample locker.xsd --element open").gives(1, &["locker:create, locker:creData, locker:delete"]);
    scratch.run("sample locker.xsd --element create --fullest --seed 1").gives(2, &["cannot be used with"]);
}
