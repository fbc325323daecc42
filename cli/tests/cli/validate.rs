//! `eppgen validate`

use std::fs::File;

use crate::scratch::{Scratch, finish};

const VALID: &str = r#"<epp xmlns="urn:ietf:params:xml:ns:epp-1.0"><command>
<poll op="req" msgID="1"/>
<clTRID>ABC-1</clTRID></command></epp>"#;

fn frames() -> Scratch {
    Scratch::with(&[("valid.xml", VALID), ("invalid.xml", &VALID.replace("req", "peek").replace("ABC-1", "A"))])
}

#[test]
fn the_exit_code_is_that_of_the_worst_frame() {
    let scratch = frames();
    assert_eq!(scratch.run("validate valid.xml").gives(0, &[]).out, "valid.xml: valid\n");
    scratch
        .run("validate invalid.xml valid.xml")
        .gives(1, &["invalid.xml: epp/command/poll", "line 2", "valid.xml: valid"]);
    scratch.run("validate missing.xml invalid.xml valid.xml").gives(2, &["cannot read missing.xml", "peek"]);
    scratch.run("validate").gives(2, &["<FRAME>"]);
}

#[test]
fn a_dash_is_standard_input() {
    let scratch = frames();
    let from = |name| finish(scratch.command("validate -").stdin(File::open(scratch.path(name)).unwrap()));
    from("valid.xml").gives(0, &["<stdin>: valid"]);
    from("invalid.xml").gives(1, &["<stdin>: "]);
    scratch.run("validate -").gives(1, &["<stdin>: "]);
}

#[test]
fn lenient_lists_every_deviation_and_strict_the_first() {
    let scratch = frames();
    assert_eq!(scratch.run("validate invalid.xml").gives(1, &["peek"]).err.lines().count(), 1);
    assert_eq!(scratch.run("validate --lenient invalid.xml").gives(1, &["peek", "clTRID"]).err.lines().count(), 2);
    scratch.run("validate --lenient valid.xml").gives(0, &[]);
}

#[test]
fn each_limit_refuses_what_is_past_it_and_no_less() {
    let scratch = frames();
    for (option, enough) in [("frame", VALID.len()), ("depth", 3), ("attributes", 2), ("namespaces", 1)] {
        scratch.run(&format!("validate valid.xml --max-{option} {enough}")).gives(0, &[]);
        scratch.run(&format!("validate valid.xml --max-{option} {}", enough - 1)).gives(1, &["limit"]);
    }
    let capped = scratch.run("validate --lenient --max-deviations 1 invalid.xml").gives(1, &["peek", "more"]);
    assert!(!capped.err.contains("clTRID"), "{capped:?}");
}

#[test]
fn a_huge_file_is_refused_by_the_default_limit() {
    let scratch = frames();
    File::create(scratch.path("huge.xml")).unwrap().set_len(200 << 20).unwrap();
    scratch.run("validate huge.xml").gives(1, &["limit of 16777216 bytes"]);
}

#[test]
fn rules_refuses_what_the_client_would_not_send() {
    let delete =
        r#"<delete><delete xmlns="urn:ietf:params:xml:ns:domain-1.0"><name>one.example.</name></delete></delete>"#;
    let scratch = Scratch::with(&[("dot.xml", &VALID.replace(r#"<poll op="req" msgID="1"/>"#, delete))]);
    scratch.run("validate dot.xml").gives(0, &[]);
    scratch
        .run("validate --rules dot.xml")
        .gives(1, &["dot.xml: epp/command/delete/domain:delete/name", "trailing dot"]);
}
