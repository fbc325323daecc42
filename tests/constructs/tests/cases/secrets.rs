//! A command that is named after a secret shows its object, and hides its values.

use eppgen::Mode;
use eppgen_constructs::declared;
use eppgen_constructs::secrets::{catalog, t};

/// The frame as a log line, as a value and as a tree.
fn shown(xml: &str) -> [String; 3] {
    let frame = declared(xml);
    let value = catalog().decode(frame.as_bytes(), Mode::Strict).unwrap().value;
    [catalog().redact(frame.as_bytes()), format!("{value:?}"), format!("{:?}", value.to_tree().unwrap())]
}

#[test]
fn the_object_is_shown_in_values_logs_and_errors() {
    for text in shown("<sendAuthInfo><name>one.example</name></sendAuthInfo>") {
        assert!(text.contains("one.example"), "{text}");
    }
    let read = t::SendAuthInfo::from_xml(&declared("<sendAuthInfo><name>too-long.example</name></sendAuthInfo>"));
    let send = t::SendAuthInfo::new(t::Name::new_unchecked("too-long.example"));
    let framed = eppgen::epp::Epp::Extension(eppgen::epp::ExtAny::new([send.into()]));
    for error in [read.unwrap_err(), framed.validate().unwrap_err()] {
        assert!(error.to_string().contains("too-long.example"), "{error}");
    }
}

#[test]
fn its_other_values_are_hidden_unless_a_setting_shows_them() {
    let change =
        "<changePassword><id>seen</id><oldPw>hush</oldPw><new>hush</new><showPw>plain</showPw></changePassword>";
    for text in shown(change) {
        assert!(text.contains("seen") && text.contains("plain") && !text.contains("hush"), "{text}");
    }
}

#[test]
fn what_names_no_object_is_hidden_whole() {
    for text in shown("<transferAuthInfo><code>hush</code></transferAuthInfo>") {
        assert!(!text.contains("hush"), "{text}");
    }
}

#[test]
fn a_prefix_is_no_secret() {
    let frame = r#"<authInfo:info xmlns:authInfo="urn:example:authInfo-1.1"/>"#;
    assert_eq!(catalog().redact(frame.as_bytes()), frame);
}
