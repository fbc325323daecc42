//! `eppgen convert`

use std::io::Write;
use std::process::{Command, Stdio};

use serde_json::{Value, json};

struct Run {
    code: Option<i32>,
    out: String,
    err: String,
}

fn convert(args: &[&str], input: impl AsRef<[u8]>) -> Run {
    let mut command = Command::new(env!("CARGO_BIN_EXE_eppgen"));
    command.arg("convert").args(args).stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    let mut child = command.spawn().unwrap();
    // A command that is misused exits without reading.
    let _ = child.stdin.take().unwrap().write_all(input.as_ref());
    let output = child.wait_with_output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    Run { code: output.status.code(), out: text(output.stdout), err: text(output.stderr) }
}

fn poll(op: &str, extension: &str) -> String {
    format!(r#"<epp xmlns="urn:ietf:params:xml:ns:epp-1.0"><command><poll op="{op}"/>{extension}</command></epp>"#)
}

#[track_caller]
fn assert_refused(args: &[&str], input: &str, code: i32, message: &str) {
    let run = convert(args, input);
    assert_eq!((run.code, run.out.as_str()), (Some(code), ""), "{}", run.err);
    assert!(run.err.contains(message), "{}", run.err);
}

#[test]
fn a_frame_goes_to_json_and_back() {
    let there = convert(&["-"], poll("req", ""));
    assert_eq!((there.code, there.err.as_str()), (Some(0), ""));
    assert_eq!(serde_json::from_str::<Value>(&there.out).unwrap(), json!({"command": {"poll": {"op": "req"}}}));
    for args in [&["-"][..], &["--to", "xml", "-"]] {
        let back = convert(args, format!("\u{FEFF}\n{}", there.out));
        assert!(back.out.lines().map(str::trim).collect::<String>().ends_with(&poll("req", "")), "{}", back.out);
    }
}

#[test]
fn another_root_says_which_element_it_is() {
    let there = convert(&["-"], r#"<info xmlns="urn:ietf:params:xml:ns:host-1.0"><name>ns.example</name></info>"#);
    let expected =
        json!({"namespace": "urn:ietf:params:xml:ns:host-1.0", "name": "info", "value": {"name": "ns.example"}});
    assert_eq!(serde_json::from_str::<Value>(&there.out).unwrap(), expected);
    assert!(convert(&["-"], &there.out).out.contains("<host:name>ns.example</host:name>"));
}

#[test]
fn an_unknown_namespace_passes_with_a_note() {
    let tier = r#"<x:tier xmlns:x="urn:example:tier" until="2030"> gold </x:tier>"#;
    let there = convert(&["-"], poll("req", &format!("<extension>{tier}</extension>")));
    let back = convert(&["-"], &there.out);
    assert!(back.out.contains(tier), "{}", back.err);
    for run in [there, back] {
        assert_eq!(run.code, Some(0));
        assert!(run.err.contains("note: epp/command/extension/x:tier") && run.err.contains("urn:example:tier"));
    }
}

#[test]
fn the_draft_of_rgp_is_known_only_when_asked_for() {
    let renew =
        r#"<extension><renew xmlns="urn:ietf:params:xml:ns:rgp-1.0"><restore op="request"/></renew></extension>"#;
    assert_refused(&["-"], &poll("req", renew), 1, "has no global element renew");
    let there = convert(&["--rgp-draft", "-"], poll("req", renew));
    assert!(convert(&["--rgp-draft", "-"], &there.out).out.contains("<rgp:restore"));
}

#[test]
fn invalid_input_exits_with_1_and_names_its_place() {
    assert_refused(&["-"], &poll("peek", ""), 1, "<stdin>: epp/command/poll/@op (line 1): \"peek\"");
    assert_refused(&["-"], r#"{"command": {"poll": {"op": "peek"}}}"#, 1, "<stdin>: epp/command/poll/@op: \"peek\"");
    assert_refused(&["-"], r#"{"hello": {}, "hello": {}}"#, 1, "given twice");
    assert_refused(&["-"], r#"{"hello": {}} {}"#, 1, "trailing characters at line 1");
    assert_refused(&["-"], r#"<epp xmlns="urn:example:epp"/>"#, 1, "no schema for the namespace urn:example:epp");
    assert_refused(&["-"], r#"{"namespace": "urn:example:epp", "name": "epp"}"#, 1, "no schema declares");
    assert_refused(&["-"], "// a note\n{}", 1, "neither XML");
    assert_refused(&["-"], "", 1, "not well-formed");
    assert_refused(&["--to", "json", "-"], "{}", 1, "JSON already");
    assert_refused(&["--to", "xml", "-"], &poll("req", ""), 1, "not a JSON object");
    assert_refused(&["--max-frame", "8", "-"], r#"{"hello": {}}"#, 1, "limit of 8 bytes");
}

#[test]
fn misuse_exits_with_2() {
    assert_refused(&["no-such-frame.xml"], "", 2, "cannot read no-such-frame.xml");
}

#[test]
fn lenient_converts_an_invalid_frame_and_lists_its_deviations() {
    let run = convert(&["--lenient", "-"], poll("peek", ""));
    assert_eq!(run.code, Some(0));
    assert!(run.out.contains(r#""op": "peek""#) && run.err.contains("epp/command/poll/@op"));
    let back = convert(&["--lenient", "-"], &run.out);
    assert!(back.code == Some(0) && back.out.contains(r#"op="peek""#) && back.err.contains("epp/command/poll/@op"));
}

#[test]
fn json_may_be_utf16_with_a_byte_order_mark() {
    let json = "\u{FEFF}{\"command\": {\"poll\": {\"op\": \"ack\", \"msgID\": \"é1\"}}}";
    for unit in [u16::to_le_bytes, u16::to_be_bytes] {
        let bytes: Vec<u8> = json.encode_utf16().flat_map(unit).collect();
        assert!(convert(&["-"], &bytes).out.contains(r#"msgID="é1""#));
        assert!(convert(&["-"], &bytes[..bytes.len() - 1]).err.contains("UTF-16"));
    }
}

#[test]
fn an_unknown_element_passes_through_with_a_type_of_its_own_schema() {
    let typed = r#"<extension><x:a xmlns:x="urn:x" xmlns:i="http://www.w3.org/2001/XMLSchema-instance"><x:b i:type="x:t"/></x:a></extension>"#;
    let back = convert(&["-"], convert(&["-"], poll("req", typed)).out);
    assert!(back.code == Some(0) && back.out.contains(r#"type="x:t""#), "{}", back.err);
}
