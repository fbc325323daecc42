//! Elements for which there is no type.

use eppgen::epp::Epp;
use eppgen::{AnyContent, AnyElement, Attribute, Mixed, Mode, Tree, domain};
use serde_core::de::DeserializeSeed;
use serde_json::json;

use crate::refusals::refusal;
use crate::shape::assert_shape;
use crate::{Outcome, frame};

fn delete() -> Outcome<domain::Delete> {
    Ok(domain::Delete::new("oak.example".parse()?))
}

#[test]
fn an_unknown_extension_comes_back_with_every_character() -> Outcome {
    let tier = "<x:tier xmlns:x=\"urn:x\" xmlns:k=\"urn:k\" z=\"&#10;\" x:a=\"k:gold\"> one&#13;\n<b xmlns=\"\"/>k:two </x:tier>";
    let xml = frame(&format!("<extension>{tier}</extension>"));
    let frame: Epp = eppgen::catalog().decode(xml.as_bytes(), Mode::Lenient)?.value.downcast().unwrap();
    let tree = json!({
        "namespace": "urn:x",
        "prefix": "x",
        "name": "tier",
        "xmlns": {"k": "urn:k"},
        "attributes": [
            {"name": "z", "value": "\n"},
            {"namespace": "urn:x", "prefix": "x", "name": "a", "value": "k:gold", "valueNamespace": "urn:k"},
        ],
        "content": [" one\r\n", {"namespace": "", "name": "b"}, "k:two "],
    });
    let expected = json!({"extension": {"any": [tree]}});
    assert!(serde_json::from_value::<Epp>(expected.clone())?.to_xml()?.contains(tier));
    assert_shape(frame, expected)
}

#[test]
fn a_tree_can_hold_a_typed_element() -> Outcome {
    let typed = json!({"namespace": domain::NAMESPACE, "name": "delete", "value": {"name": "oak.example"}});
    let (tree, expected) = (
        Tree::new("urn:x", "batch").with_child(delete()?),
        json!({"namespace": "urn:x", "name": "batch", "content": [typed]}),
    );
    assert_shape(tree.clone(), expected.clone())?;
    assert_shape(AnyElement::from(tree), expected)?;
    assert_eq!(DeserializeSeed::deserialize(eppgen::catalog(), typed)?, delete()?.into());
    Ok(())
}

#[test]
fn a_tree_that_the_catalog_knows_is_checked_and_typed() -> Outcome {
    let tree = AnyElement::from(delete()?).to_tree()?;
    let json = serde_json::to_value(&tree)?;
    assert_eq!(serde_json::from_value::<Tree>(json.clone())?, tree);
    assert_eq!(serde_json::from_value::<AnyElement>(json)?, delete()?.into());
    assert!(
        refusal::<AnyElement>(json!({"namespace": domain::NAMESPACE, "name": "delete"})).ends_with("expected name")
    );
    Ok(())
}

#[test]
fn an_unknown_name_in_a_known_namespace_is_refused() {
    for element in [
        json!({"namespace": domain::NAMESPACE, "name": "remove"}),
        json!({"namespace": domain::NAMESPACE, "name": "remove", "value": {}}),
    ] {
        assert!(refusal::<Epp>(json!({"extension": {"any": [element]}})).contains("has no global element"));
    }
}

#[test]
fn an_unknown_extension_does_not_excuse_another_fault() {
    let unknown = json!({"namespace": "urn:x", "name": "a"});
    let error = refusal::<Epp>(json!({"response": {
        "result": [{"msg": {"value": "Done"}, "code": 1000}],
        "extension": {"any": [unknown]},
    }}));
    assert!(error.ends_with("expected trID"), "{error}");
}

#[test]
fn names_cannot_bring_markup_into_a_frame() {
    for (key, value) in [
        ("name", json!("a/><b")),
        ("prefix", json!("x y")),
        ("xmlns", json!({"p=\"u\" q": "urn:y"})),
        ("xmlns", json!({"p": ""})),
        ("attributes", json!([{"name": "a=\"1\" b", "value": ""}])),
        ("attributes", json!([{"name": "xmlns", "value": "urn:y"}])),
        ("attributes", json!([{"name": "a", "value": ""}, {"name": "a", "value": ""}])),
    ] {
        let mut tree = json!({"namespace": "urn:x", "name": "a"});
        tree[key] = value;
        assert!(serde_json::from_value::<Tree>(tree.clone()).is_err(), "{tree}");
        assert!(serde_json::from_value::<Epp>(json!({"extension": {"any": [tree]}})).is_err(), "{tree}");
    }
}

#[test]
fn a_deserialized_tree_still_hides_its_secrets() -> Outcome {
    let tree: Tree = serde_json::from_value(json!({"namespace": "urn:x", "name": "authCode", "content": ["ac0rn"]}))?;
    assert!(!format!("{tree:?}").contains("ac0rn"));
    Ok(())
}

#[test]
fn the_parts_of_a_tree_stand_alone_too() -> Outcome {
    let (attribute, json) = (Attribute::new("", "a", "1"), json!({"name": "a", "value": "1"}));
    let content = AnyContent { attributes: [attribute.clone()].into_iter().collect(), nodes: Mixed::from("text") };
    assert_shape(attribute, json.clone())?;
    assert_shape(content.attributes.clone(), json!([json]))?;
    assert_shape(content.nodes[0].clone(), json!("text"))?;
    assert_shape(content.nodes.clone(), json!(["text"]))?;
    assert_shape(content, json!({"content": ["text"], "attributes": [json]}))
}
