//! What the standard types look like. Users store this, so none of it may change.

use std::collections::BTreeMap;
use std::fmt::Debug;

use eppgen::epp::{self, Epp};
use eppgen::{domain, eppcom, fee, login_sec, xsd};
use serde_core::Serialize;
use serde_core::de::DeserializeOwned;
use serde_json::{Value, json};

use crate::{Outcome, frame};

#[track_caller]
pub fn assert_shape<T: Serialize + DeserializeOwned + PartialEq + Debug>(value: T, expected: Value) -> Outcome {
    assert_eq!(serde_json::to_value(&value)?, expected);
    assert_eq!(serde_json::from_value::<T>(expected)?, value);
    assert_eq!(serde_json::from_str::<T>(&serde_json::to_string(&value)?)?, value);
    Ok(())
}

#[test]
fn the_example_in_the_manual_is_true() -> Outcome {
    let manual = include_str!("../../docs/json.md");
    let block = |language| manual.split(&format!("```{language}\n")).nth(1).and_then(|rest| rest.split("```").next());
    let (xml, json) = block("xml").zip(block("json")).ok_or("the manual has no example")?;
    assert_shape(Epp::from_xml(xml)?, serde_json::from_str(json)?)
}

#[test]
fn keys_are_written_in_the_order_of_the_schema_and_read_in_any() -> Outcome {
    let renew =
        domain::Renew::new("oak.example".parse()?, "2030-01-31".parse()?).with_period(domain::Period::years(2)?);
    assert_eq!(
        serde_json::to_string(&renew)?,
        r#"{"name":"oak.example","curExpDate":"2030-01-31","period":{"value":2,"unit":"y"}}"#
    );
    let backwards = r#"{"period":{"unit":"y","value":2},"curExpDate":"2030-01-31","name":"oak.example"}"#;
    assert_eq!(serde_json::from_str::<domain::Renew>(backwards)?, renew);
    Ok(())
}

#[test]
fn an_empty_list_is_written_and_need_not_be_given() -> Outcome {
    assert_shape(domain::AddRem::new(), json!({"contact": [], "status": []}))?;
    assert_eq!(serde_json::from_value::<domain::AddRem>(json!({}))?, domain::AddRem::new());
    Ok(())
}

#[test]
fn a_reply_has_its_code_as_a_number() -> Outcome {
    let reply = frame(
        r#"<response>
             <result code="2306"><msg>Policy</msg><value><d:name>oak.example</d:name></value></result>
             <msgQ count="9007199254740993" id="12"><msg lang="fr">Bonjour</msg></msgQ>
             <trID><svTRID>SV-1</svTRID></trID>
           </response>"#,
    );
    let name = json!({"namespace": domain::NAMESPACE, "prefix": "d", "name": "name", "content": ["oak.example"]});
    let expected = json!({"response": {
        "result": [{"msg": {"value": "Policy"}, "choice": [{"value": {"content": [name]}}], "code": 2306}],
        "msgQ": {"msg": {"content": ["Bonjour"], "lang": "fr"}, "count": "9007199254740993", "id": "12"},
        "trID": {"svTRID": "SV-1"},
    }});
    assert_shape(Epp::from_xml(&reply)?, expected)?;
    assert_shape(Epp::from_xml(&frame("<hello/>"))?, json!({"hello": {}}))
}

#[test]
fn an_amount_is_a_string_with_its_scale() -> Outcome {
    assert_shape("10.50".parse::<fee::Fee>()?.with_refundable(true), json!({"value": "10.50", "refundable": true}))
}

#[test]
fn an_attribute_gives_way_to_the_text() -> Outcome {
    let event =
        login_sec::Event::new("stat".parse()?, "warning".parse()?).with_text("Many".parse()?).with_value("31".parse()?);
    assert_shape(event, json!({"value": "Many", "type": "stat", "level": "warning", "@value": "31"}))
}

#[test]
fn alternatives_share_the_keys_of_like_elements() -> Outcome {
    let both = login_sec::TechAndOs::new("Rust".parse()?).with_os("Linux".parse()?);
    assert_shape(login_sec::UserAgent::Tech(both), json!({"tech": "Rust", "os": "Linux"}))?;
    assert_shape(login_sec::UserAgent::Os("Linux".parse()?), json!({"os": "Linux"}))
}

#[test]
fn a_type_has_the_same_shape_alone_as_within_another() -> Outcome {
    assert_shape(domain::AuthInfo::password("a\"<&>\\é")?, json!({"pw": {"value": "a\"<&>\\é"}}))?;
    assert_shape(epp::Verb::Poll(epp::Poll::new(epp::PollOp::Req)), json!({"poll": {"op": "req"}}))?;
    assert_shape(epp::ResultCode::ObjectExists, json!(2302))?;
    assert_shape(BTreeMap::from([("oak.example".parse::<eppcom::Label>()?, 1)]), json!({"oak.example": 1}))
}

#[test]
fn the_built_in_types_are_spelled_as_in_xsd() -> Outcome {
    assert_shape("2030-01-31T12:00:00.5+02:00".parse::<xsd::DateTime>()?, json!("2030-01-31T12:00:00.5+02:00"))?;
    assert_shape("P1DT2H".parse::<xsd::Duration>()?, json!("P1DT2H"))?;
    assert_shape(xsd::HexBinary::from(vec![0xAB, 1]), json!("AB01"))?;
    assert_shape(xsd::Base64Binary::from(b"key".to_vec()), json!("a2V5"))?;
    assert_shape(xsd::QName::new("urn:example", "a")?, json!("{urn:example}a"))?;
    assert_shape(xsd::List::from(vec![1_u64, u64::MAX]), json!([1, "18446744073709551615"]))?;
    assert_shape([xsd::Defaulted::Empty, xsd::Defaulted::Value(true)], json!(["", true]))?;
    assert_shape("007".parse::<xsd::Spelled<u8>>()?, json!("007"))
}
