//! Deserializing refuses what a decode would, and says where.

use std::fmt::Debug;

use eppgen::epp::{self, Epp};
use eppgen::{AnyElement, Tree, contact, domain, eppcom, ttl};
use serde_core::de::DeserializeOwned;
use serde_json::{Value, json};

#[track_caller]
pub fn refusal<T: DeserializeOwned + Debug>(json: Value) -> String {
    serde_json::from_value::<T>(json).unwrap_err().to_string()
}

/// Why a create with this one key changed is refused.
fn create_with(key: &str, value: Value) -> String {
    let mut create = json!({"name": "oak.example", "authInfo": {"pw": {"value": "ac0rn"}}});
    create[key] = value;
    refusal::<Epp>(
        json!({"command": {"create": {"any": {"namespace": domain::NAMESPACE, "name": "create", "value": create}}}}),
    )
}

#[test]
fn a_facet_is_held_to_in_the_words_of_a_decode() {
    assert_eq!(
        create_with("period", json!({"value": 100, "unit": "y"})),
        "epp/command/create/domain:create/period: 100 is above the maximum 99"
    );
    assert!(
        create_with("contact", json!([{"value": "ops-1"}, {"value": "ops-2", "type": "boss"}]))
            .starts_with(r#"epp/command/create/domain:create/contact[2]/@type: "boss" "#)
    );
    assert_eq!(refusal::<domain::PeriodValue>(json!(0)), "0 is below the minimum 1");
    assert!(refusal::<contact::Addr>(json!({"city": "A", "cc": "GBR"})).starts_with(r#"cc: "GBR" "#));
}

#[test]
fn counts_choices_and_uniqueness_are_held_to() {
    assert!(refusal::<domain::Check>(json!({"name": []})).ends_with("a required element is missing; expected name"));
    assert!(
        refusal::<contact::Addr>(json!({"street": ["1", "2", "3", "4"], "city": "A", "cc": "GB"})).contains("maximum")
    );
    assert!(refusal::<domain::Period>(json!({"value": 1})).ends_with("the required attribute unit is missing"));
    assert_eq!(refusal::<domain::Period>(json!({"unit": "y"})), r#"the key "value" is missing"#);
    assert!(refusal::<Epp>(json!({})).contains("expected greeting"));
    assert!(refusal::<epp::Verb>(json!({"logout": {}, "poll": {"op": "req"}})).contains("is not expected here"));
    let ns = json!({"value": "60", "for": "NS"});
    assert!(refusal::<ttl::Create>(json!({"ttl": [ns, ns]})).starts_with("ttl:create/ttl[2]"));
}

#[test]
fn an_unknown_or_repeated_key_is_named_with_its_place() {
    assert_eq!(
        create_with("period", json!({"value": 1, "units": "y"})),
        r#"epp/command/create/domain:create/period: "units" is not a key here; expected value or unit"#
    );
    let twice = serde_json::from_str::<domain::Delete>(r#"{"name": "a.example", "name": "b.example"}"#);
    assert!(twice.unwrap_err().to_string().starts_with(r#"domain:delete: the key "name" is given twice"#));
}

#[test]
fn no_kind_of_value_is_taken_for_another() {
    for (key, value, problem) in [
        ("name", json!(7), "name: found a number; expected a string"),
        ("registrant", Value::Null, "registrant: found null; expected a string"),
        ("contact", json!({"value": "ops-1"}), "contact: found an object; expected an array"),
        ("period", json!(2), "period: found a number; expected an object with value or unit"),
    ] {
        assert_eq!(create_with(key, value), format!("epp/command/create/domain:create/{problem}"));
    }
    assert_eq!(refusal::<eppgen::fee::Balance>(json!(0.1)), "found a floating-point number; expected a string");
}

#[test]
fn text_is_refused_rather_than_changed() {
    assert!(refusal::<eppcom::Label>(json!("oak.example ")).contains("a space at an end"));
    assert!(refusal::<eppcom::Label>(json!("oak\u{0}")).contains("U+0000"));
}

#[test]
fn no_error_shows_a_secret() {
    let tree = json!({"namespace": "urn:example", "name": "password", "content": ["ac0rn\u{0}"]});
    for error in [
        create_with("authInfo", json!({"pw": {"value": "ac0rn\t"}})),
        create_with("authInfo", json!({"pw": "ac0rn"})),
        create_with("authInfo", json!({"ac0rn": {}})),
        refusal::<epp::Pw>(json!("ac0rn")),
        refusal::<eppcom::PwAuthInfo>(json!({"value": "ac0rn\n"})),
        refusal::<eppgen::allocation_token::AllocationToken>(json!(" ac0rn")),
        refusal::<Tree>(tree.clone()),
        refusal::<AnyElement>(tree),
    ] {
        assert!(!error.contains("ac0rn"), "{error}");
    }
}

#[test]
fn depth_is_bounded_even_where_the_parser_sets_no_bound() {
    let nested = |depth| {
        let element =
            |content| Value::from_iter([("namespace", json!("")), ("name", json!("a")), ("content", content)]);
        (0..depth).fold(json!("text"), |inner, _| element(Value::Array(vec![inner])))
    };
    assert!(serde_json::from_value::<AnyElement>(nested(128)).is_ok());
    assert!(refusal::<AnyElement>(nested(190)).contains("limit of 128"));
    assert_eq!(refusal::<AnyElement>(nested(300)), "values nest deeper than the limit of 384");
}
