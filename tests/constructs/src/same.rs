//! Compares two documents by another parser than ours, and without their schemas.

use std::collections::BTreeMap;

use roxmltree::{Document, Node};

const XSI: &str = "http://www.w3.org/2001/XMLSchema-instance";

/// Whether both have the same elements, attributes and values, or else the first difference.
pub fn same_document(one: &str, other: &str) -> Result<(), String> {
    let parse = |text| Document::parse(text).map_err(|error| error.to_string());
    same_element(parse(one)?.root_element(), parse(other)?.root_element())
}

/// A value without what XSD lets a writer choose: white space, `1` or `true`, idle zeros and signs.
fn canonical(text: &str) -> String {
    let text = text.split_ascii_whitespace().collect::<Vec<_>>().join(" ");
    let is_base64 = text.len() >= 8 && text.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"+/= ".contains(&byte));
    match (text.as_str(), text.parse::<i128>(), text.parse::<f64>()) {
        ("true", ..) => "1".into(),
        ("false", ..) => "0".into(),
        (_, Ok(integer), _) => integer.to_string(),
        (_, _, Ok(number)) if number.is_finite() => number.to_string(),
        _ if text.bytes().all(|byte| byte.is_ascii_hexdigit()) && text != text.to_lowercase() => text.to_uppercase(),
        _ if is_base64 => text.replace(' ', ""),
        _ => text.replace("+00:00", "Z").replace("-00:00", "Z"),
    }
}

fn attributes<'a>(node: Node<'a, '_>) -> BTreeMap<(Option<&'a str>, &'a str), String> {
    let value = |attribute: roxmltree::Attribute<'a, '_>| match (attribute.namespace(), attribute.name()) {
        (Some(XSI), "schemaLocation") => None,
        // A simple value is kept as its declared type.
        (Some(XSI), "type") if !node.children().any(|child| child.is_element()) => None,
        (Some(XSI), "type") => {
            let (prefix, local) = attribute
                .value()
                .split_once(':')
                .map_or((None, attribute.value()), |(prefix, local)| (Some(prefix), local));
            Some(format!("{:?} {local}", node.lookup_namespace_uri(prefix)))
        }
        _ => Some(canonical(attribute.value())),
    };
    node.attributes()
        .filter_map(|attribute| Some(((attribute.namespace(), attribute.name()), value(attribute)?)))
        .collect()
}

/// The children, and the text before, between and after them.
fn content<'a, 'i>(node: Node<'a, 'i>) -> (Vec<Node<'a, 'i>>, Vec<String>) {
    let (mut children, mut texts) = (Vec::new(), vec![String::new()]);
    for child in node.children() {
        if child.is_element() {
            children.push(child);
            texts.push(String::new());
        } else if child.is_text() {
            texts[children.len()].extend(child.text());
        }
    }
    (children, texts.iter().map(|text| canonical(text)).collect())
}

fn same_element(one: Node<'_, '_>, other: Node<'_, '_>) -> Result<(), String> {
    let [name, other_name] =
        [one, other].map(|node| format!("{{{}}}{}", node.tag_name().namespace().unwrap_or(""), node.tag_name().name()));
    let ((mut children, texts), (mut other_children, other_texts)) = (content(one), content(other));
    if name != other_name || attributes(one) != attributes(other) || texts != other_texts {
        return Err(format!(
            "{name} {:?} {texts:?} became {other_name} {:?} {other_texts:?}",
            attributes(one),
            attributes(other)
        ));
    }
    // An `all` group, which has each name once, is written in the schema's order.
    let names: std::collections::BTreeSet<_> = children.iter().map(|child| child.tag_name().name()).collect();
    if names.len() == children.len() && texts.iter().all(String::is_empty) {
        children.sort_by_key(|child| child.tag_name().name());
        other_children.sort_by_key(|child| child.tag_name().name());
    }
    children.into_iter().zip(other_children).try_for_each(|(one, other)| same_element(one, other))
}

#[cfg(test)]
mod tests {
    use super::same_document;

    #[test]
    fn it_tells_what_differs_from_what_is_only_spelled_otherwise() {
        let original = r#"<a xmlns="urn:a" on="1"><b> x  y</b><b>007</b></a>"#;
        assert_eq!(
            same_document(original, r#"<p:a xmlns:p="urn:a" on="true"><p:b>x y</p:b><p:b>7</p:b></p:a>"#),
            Ok(())
        );
        for (from, to) in [("urn:a", "urn:b"), (r#" on="1""#, ""), ("007", "8"), ("<b>007</b>", ""), ("x  y", "xy")] {
            assert!(same_document(original, &original.replace(from, to)).is_err(), "{from}");
        }
    }
}
