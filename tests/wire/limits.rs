//! Each limit lets its own value through, and refuses one more in both modes.

use eppgen::{DecodeOptions, Limits, Mode, Rule};

use crate::frames::*;

fn assert_limit(limits: Limits, at: usize, frame: impl Fn(usize) -> String) {
    for mode in [Mode::Strict, Mode::Lenient] {
        let decode =
            |size| eppgen::catalog().decode_with(frame(size).as_bytes(), &DecodeOptions::new(mode).with_limits(limits));
        decode(at).unwrap().value.to_xml().unwrap();
        let error = decode(at + 1).unwrap_err();
        assert!(error.rule() == Rule::Limit && error.to_string().contains(&format!("limit of {at}")), "{error}");
    }
}

fn nested(depth: usize) -> String {
    format!("{EPP}<hello>{}{}</hello></epp>", "<a>".repeat(depth - 2), "</a>".repeat(depth - 2))
}

fn with_attributes(stem: &'static str) -> impl Fn(usize) -> String {
    move |count| {
        format!(
            "{EPP}<hello{}/></epp>",
            (0..count).map(|number| format!(" {stem}{number}='urn:a'")).collect::<String>()
        )
    }
}

#[test]
fn size() {
    let padded = |size: usize| format!("{EPP}<hello/></epp>{}", " ".repeat(size - EPP.len() - 14));
    assert_limit(Limits::new(), 16 << 20, padded);
    assert_limit(Limits::new().with_frame_bytes(100), 100, padded);
}

#[test]
fn depth() {
    assert_limit(Limits::new(), 128, nested);
    assert_limit(Limits::new().with_depth(4), 4, nested);
    assert_limit(Limits::new().with_depth(usize::MAX), 512, nested);
}

#[test]
fn attributes_and_namespace_declarations() {
    assert_limit(Limits::new(), 256, with_attributes("a"));
    assert_limit(Limits::new(), 256, with_attributes("xmlns:p"));
    assert_limit(Limits::new().with_attributes(1), 1, with_attributes("a"));
    assert_limit(Limits::new().with_namespaces(1), 1, with_attributes("xmlns:p"));
}

#[test]
fn a_doctype_is_refused() {
    let frame = format!("<!DOCTYPE epp [<!ENTITY e 'x'>]>{EPP}<hello>&e;</hello></epp>");
    for mode in [Mode::Strict, Mode::Lenient] {
        assert!(eppgen::catalog().decode(frame.as_bytes(), mode).unwrap_err().to_string().contains("DOCTYPE"));
    }
}

#[test]
fn deviations_beyond_the_cap_are_counted() {
    let deviations = lenient(info(&format!("{REQUIRED}{}", "<stray/>".repeat(150)))).deviations;
    assert_eq!((deviations.len(), deviations[100].to_string()), (101, "50 more deviations are not listed".into()));
}

/// With a second try at every level, this would take 2³⁰ steps.
#[test]
fn broken_elements_within_each_other_are_each_tried_once() {
    let open = r#"<update xmlns="urn:ietf:params:xml:ns:rgp-1.0"><restore op="report"><report><preData>"#;
    let frame = reply(&(open.repeat(30) + &"</preData></report></restore></update>".repeat(30)));
    assert_eq!(strict(&frame).unwrap_err().rule(), Rule::MissingElement);
    assert!(payload(&lenient(&frame).value).as_tree().is_some());
}

#[test]
fn a_large_frame_is_held_to_the_limits_and_then_read_whole() {
    let filler = format!("<b xmlns:p='urn:p' p:c='d'><p:e/>{}</b>", "x".repeat(1 << 20)).repeat(9);
    let frame = |depth| nested(depth).replace("<hello>", &format!("<hello>{filler}"));
    assert_limit(Limits::new().with_depth(5), 5, frame);
    assert_eq!(strict(frame(5)).unwrap().to_xml().unwrap().matches("<p:e/>").count(), 9);
}
