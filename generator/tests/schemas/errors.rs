//! What a mistake in a schema is answered with.

use crate::folder::*;

#[test]
fn all_errors_of_a_run_come_together() {
    let one = schema(
        "<element name='a' tpye='token'/>\n<element name='b' type='t:nmeType'/>\n<simpleType name='nameType'><restriction base='int'><maxLength value='1'/></restriction></simpleType>",
    );
    let error =
        Folder::with([("one.xsd", one), ("two.xsd", schema_of("u", "urn:u", "<element name='c' type='other:x'/>"))])
            .error();
    for expected in [
        "one.xsd:2:19",
        "did you mean `type`?",
        "one.xsd:3:25",
        "did you mean `nameType`?",
        "one.xsd:4:",
        "two.xsd:2:",
        "no schema for the namespace `urn:other`",
    ] {
        assert!(error.contains(expected), "{expected} in {error}");
    }
}

#[test]
fn question_mark_in_build_rs_prints_the_same_message() {
    let error = Folder::of("<elemnt/>").config().build().unwrap_err();
    assert!(format!("{error:?}").ends_with(&format!("\n\n{error}")));
}

#[test]
fn what_is_left_out_or_wrong_is_named_with_its_line() {
    let simple = |base: &str, facets: &str| {
        format!("<simpleType name='a'><restriction base='{base}'>{facets}</restriction></simpleType>")
    };
    for (body, expected) in [
        ("<complexType name='a'><assert test='1'/></complexType>".into(), "`assert` is XSD 1.1"),
        ("<element name='a' type='dateTimeStamp'/>".into(), "it is XSD 1.1"),
        ("<include schemaLocation='https://example.net/gone.xsd'/>".into(), "cannot find the included file"),
        ("<element name='a' type='int' default='x'/>".into(), "the default value `x` is not a valid int"),
        ("<element name='a' type='a'/><complexType name='a'/>".into(), "write `t:a`"),
        ("<element name='a' substitutionGroup='t:a'/>".into(), "its own substitution group"),
        ("<attributeGroup name='a'><attributeGroup ref='t:a'/></attributeGroup>".into(), "holds itself"),
        ("<attribute name='a' type='t:a'/><complexType name='a'/>".into(), "a simple type is needed here"),
        (
            "<element name='a' xmlns:e='urn:ietf:params:xml:ns:eppcom-1.0' type='e:labelType'/>".into(),
            "add <import namespace=",
        ),
        (simple("decimal", &format!("<maxInclusive value='{}.99'/>", "9".repeat(30))), "limit of 28 digits"),
        (simple("integer", &format!("<maxInclusive value='{}'/>", "9".repeat(40))), "limit of 128 bits"),
        (simple("gYear", "<maxInclusive value='10000'/>"), "limit of four digits"),
        (simple("byte", "<maxInclusive value='10000'/>"), "is not a valid byte"),
        (simple("int", "<enumeration value='x'/>"), "`x` is not a valid int"),
        (simple("date", "<minInclusive value='2023-02-29'/>"), "is not a valid date"),
        (
            simple("token", "<minLength value='3'/><maxLength value='2'/>"),
            "minLength is 3, which is above maxLength, 2",
        ),
        (simple("token", "<whiteSpace value='preserve'/>"), "wider than the base type's"),
    ] {
        let error = Folder::of(&body).error();
        assert!(error.contains(expected) && error.contains("t.xsd:2:"), "{error}");
    }
}

#[test]
fn a_pattern_with_the_anchors_of_other_dialects_gets_a_warning() {
    let warnings = |pattern: &str| {
        let body = format!(
            "<simpleType name='a'><restriction base='token'><pattern value='{pattern}'/></restriction></simpleType>"
        );
        Folder::of(&body).build().warnings().collect::<String>()
    };
    assert!(warnings("^[A-Z]{4}$").contains("`^` and `$` are plain characters"));
    assert_eq!(warnings("[^a][0-9]+$"), "");
}

#[test]
fn a_missing_target_namespace_is_named() {
    let text =
        schema("<element name='a' type='t:b'/><complexType name='b'/>").replace("targetNamespace", "xmlns:unused");
    let error = Folder::with([("t.xsd", text)]).error();
    assert!(error.contains("add targetNamespace="), "{error}");
}

#[test]
fn schemas_that_would_take_for_ever_are_refused() {
    let chain = |count: usize, link: fn(usize) -> String| (1..=count).rev().map(link).collect::<String>();
    let doubling = chain(60, |n| {
        format!("<group name='g{n}'><sequence><group ref='t:g{0}'/><group ref='t:g{0}'/></sequence></group>", n - 1)
    });
    let deriving = chain(5000, |n| format!("<simpleType name='s{n}'><restriction base='t:s{}'/></simpleType>", n - 1));
    for (body, expected) in [
        (
            format!(
                "{doubling}<group name='g0'><sequence><element name='a'/></sequence></group><complexType name='c'><group ref='t:g60'/></complexType>"
            ),
            "more than 5000 parts",
        ),
        (format!("{deriving}<simpleType name='s0'><restriction base='int'/></simpleType>"), "more than 250 deep"),
        (
            format!(
                "<complexType name='c'>{}{}</complexType>",
                "<sequence>".repeat(100_000),
                "</sequence>".repeat(100_000)
            ),
            "deeper than the limit",
        ),
        (
            "<simpleType name='s'><restriction base='token'><pattern value='(a{999}){999}'/></restriction></simpleType>"
                .into(),
            "too large",
        ),
    ] {
        assert!(Folder::of(&body).error().contains(expected), "{expected}");
    }
}

#[test]
fn the_deepest_schema_within_the_limits_generates() {
    let body =
        "<element name='a'><complexType><sequence>".repeat(66) + &"</sequence></complexType></element>".repeat(66);
    assert!(file(&Folder::of(&body).build(), "t.rs").matches("pub struct").count() == 66);
}

#[test]
fn what_stands_outside_the_root_element_is_named() {
    let whole = schema("<element name='a'/>");
    for (text, expected) in [
        (
            format!("<!-- From the registry. -->\n<?xml version='1.0'?>\n{whole}"),
            "nothing may come before the XML declaration",
        ),
        (format!("\n<?xml version='1.0'?>\n{whole}"), "nothing may come before the XML declaration"),
        (format!("{whole}Footer of a web page"), "there is text after `</schema>`"),
        (format!("{whole}{whole}"), "there is markup after `</schema>`"),
        (format!("Title of a web page\n{whole}"), "there is text before the root element"),
    ] {
        let error = Folder::with([("t.xsd", text)]).error();
        assert!(error.contains(expected), "{error}");
    }
}

#[test]
fn an_escape_of_another_dialect_gets_a_warning() {
    for escape in [r"\/", r"\u0041"] {
        let body = format!(
            "<simpleType name='a'><restriction base='token'><pattern value='{escape}'/></restriction></simpleType>"
        );
        assert!(Folder::of(&body).build().warnings().any(|warning| warning.contains("is not an escape in XSD")));
    }
}
