//! A value is written so that it is read as the same value.

use eppgen::{Mode, Rule};
use eppgen_constructs::spelling::t::{FlagOrCount, Limit, Size};
use eppgen_constructs::{CONSTRUCTS, behave_alike, declared, spelling};

/// Returns what is written for a frame, which comes back equal from XML and from JSON, compiled or loaded.
#[track_caller]
fn written(xml: &str) -> String {
    let catalog = spelling::catalog();
    let value = catalog.decode(xml.as_bytes(), Mode::Strict).unwrap().value;
    let written = value.to_xml().unwrap();
    assert_eq!(catalog.decode(written.as_bytes(), Mode::Strict).unwrap().value, value, "{written}");
    assert_eq!(catalog.deserialize_element(serde_json::to_value(&value).unwrap()).unwrap(), value);
    let loaded = CONSTRUCTS.iter().find(|case| case.name == "spelling").unwrap().loaded();
    assert_eq!(behave_alike(catalog, loaded, xml.as_bytes()), Ok(()));
    written
}

#[test]
fn a_union_keeps_its_member() {
    for (given, expected) in [("+1", ">01<"), ("-0", ">00<"), ("1", ">true<"), ("007", ">7<")] {
        assert!(written(&declared(&format!("<limit>{given}</limit>"))).contains(expected), "{given}");
    }
    assert!(written(&declared("<size>5.</size>")).contains(">5.0<"));
    assert!(Limit::new(FlagOrCount::Int(1)).to_xml().unwrap().contains(">01<"));
}

#[test]
fn a_member_that_no_spelling_keeps_is_refused() {
    let error = Size::Token("5".parse().unwrap()).to_xml().unwrap_err();
    assert_eq!(error.rule(), Rule::Type);
    assert!(error.to_string().contains("5 would be read as an earlier member of the union"), "{error}");
}

#[test]
fn a_qname_whose_prefix_the_element_needs_takes_another() {
    let xml = written(r#"<codes xmlns="urn:t" xmlns:t="urn:app" xmlns:u="urn:u" first="t:A">u:B t:C D</codes>"#);
    assert!(xml.contains(r#"xmlns:ns1="urn:app" first="ns1:A""#) && xml.contains(">u:B ns1:C D<"), "{xml}");
}

#[test]
fn a_restricted_integer_is_refused_by_its_own_range() {
    for text in ["x", "-1", "99999999999"] {
        let error = spelling::catalog().decode(declared(&format!("<day>{text}</day>")).as_bytes(), Mode::Strict);
        assert!(error.unwrap_err().to_string().ends_with("is not a whole number from 1 to 31"));
    }
}
