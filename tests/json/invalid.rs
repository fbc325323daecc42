//! A value that breaks its schema serializes, and comes back only leniently.

use eppgen::{AnyElement, EncodeOptions, Mode, Rule, Tree, contact, domain, epp, fee};
use serde_json::{json, to_value};

use crate::Outcome;
use crate::refusals::refusal;

fn lenient(name: &str, content: &str) -> Outcome<AnyElement> {
    let xml = format!(r#"<{name} xmlns="{}">{content}</{name}>"#, domain::NAMESPACE);
    let decoded = eppgen::catalog().decode(xml.as_bytes(), Mode::Lenient)?;
    assert!(!decoded.deviations.is_empty());
    Ok(decoded.value)
}

#[test]
fn a_value_outside_its_facets_is_written_as_it_is() -> Outcome {
    let json = to_value(lenient("infData", r#"<name>a</name><roid>bad</roid><status s="frozen"/><clID>x</clID>"#)?)?;
    let status = json!([{"value": "", "s": "frozen"}]);
    assert_eq!(
        json["value"],
        json!({"name": "a", "roid": "bad", "status": status, "contact": [], "host": [], "clID": "x"})
    );
    assert!(refusal::<AnyElement>(json).starts_with("domain:infData/roid: "));
    assert_eq!(to_value(["1002", "OK"].map(|code| epp::ResultCode::Unlisted(code.into())))?, json!([1002, "OK"]));
    Ok(())
}

#[test]
fn an_element_that_stayed_untyped_is_a_tree() -> Outcome {
    let json = to_value(lenient("renew", "<name>a</name>")?)?;
    assert_eq!(json["content"][0]["content"], json!(["a"]));
    assert!(refusal::<AnyElement>(json).ends_with("expected curExpDate"));
    Ok(())
}

#[test]
fn a_list_is_written_whatever_its_length() -> Outcome {
    assert_eq!(to_value(domain::Check::new([]))?, json!({"name": []}));
    let line: contact::OptPostalLine = "Lane".parse()?;
    let address = contact::Addr::new("A".parse()?, "GB".parse()?).with_street(vec![line; 4]);
    assert_eq!(to_value(address)?, json!({"street": ["Lane", "Lane", "Lane", "Lane"], "city": "A", "cc": "GB"}));
    Ok(())
}

#[test]
fn an_element_that_its_wildcard_keeps_out_is_written() -> Outcome {
    let json = to_value(epp::ExtAny::new([Tree::new("", "bare").into()]))?;
    assert_eq!(json, json!({"any": [{"namespace": "", "name": "bare"}]}));
    assert!(refusal::<epp::ExtAny>(json).contains("is not expected here"));
    Ok(())
}

#[test]
fn only_what_xml_cannot_carry_fails_to_serialize() -> Outcome {
    let error = to_value("1".parse::<fee::Fee>()?.with_description("\u{1}".into())).unwrap_err();
    assert_eq!(error.to_string(), r#"@description: "\u{1}" holds U+0001, which XML cannot carry"#);
    Ok(())
}

#[test]
fn a_reply_with_deviations_comes_back_leniently_with_those_that_it_still_has() -> Outcome {
    let content = r#"<name>a</name><roid>bad</roid><status s="frozen"/><extra/><clID>x</clID>"#;
    let frame =
        epp::Epp::Extension(epp::ExtAny::new([lenient("infData", content)?, lenient("renew", "<name>a</name>")?]));
    let back = eppgen::catalog().deserialize_lenient::<epp::Epp, _>(to_value(&frame)?)?;
    assert_eq!(back.value, frame);
    let paths: Vec<_> = back.deviations.iter().map(|found| found.path.trim_start_matches("epp/extension/")).collect();
    assert_eq!(paths, ["domain:infData/roid", "domain:infData/status/@s", "domain:infData/clID", "domain:renew"]);
    Ok(())
}

#[test]
fn a_name_that_xml_forbids_comes_back_leniently_and_is_never_written() -> Outcome {
    for element in ["<contact:>x</contact:>", "<1b/>", "<a:b:c/>", "<b :c='1'/>", "<b u:c='1' v:c='2' u:xmlns='3'/>"] {
        let xml = format!("<value xmlns='urn:example'>{element}</value>");
        let value = eppgen::catalog().decode(xml.as_bytes(), Mode::Lenient)?.value;
        let json = to_value(&value)?;
        let back = eppgen::catalog().deserialize_element_lenient(&json)?;
        assert_eq!(back.value, value);
        assert!(back.deviations.iter().any(|deviation| deviation.rule == Rule::WellFormed), "{element}");
        assert!(back.value.to_xml_with(&EncodeOptions::new(Mode::Lenient)).is_err(), "{element}");
        assert!(eppgen::catalog().deserialize_element(&json).is_err(), "{element}");
    }
    for name in ["a><b", "a b='1'", "!--", "p:a", ""] {
        let error = eppgen::catalog().deserialize_element_lenient(json!({"namespace": "", "name": name})).unwrap_err();
        assert!(error.to_string().contains("is not a valid name"), "{error}");
    }
    Ok(())
}

#[test]
fn leniency_neither_makes_up_a_required_part_nor_changes_a_value_silently() {
    let refusal = |json: serde_json::Value| {
        eppgen::catalog().deserialize_lenient::<domain::Renew, _>(json).unwrap_err().to_string()
    };
    assert!(refusal(json!({"name": "a"})).ends_with("expected curExpDate"));
    assert!(refusal(json!({"name": "a ", "curExpDate": "2027-01-01"})).contains("a space at an end"));
    assert!(refusal(json!({"name": "a", "curExpDate": "2027-01-01", "other": 1})).contains("other"));
}
