//! Files as people have them.

use eppgen_build::Config;

use crate::folder::*;

const BODY: &str = "<!-- Größe -->\n<simpleType name='a'><restriction base='token'><enumeration value='é&amp;'/></restriction></simpleType>";

fn declared(encoding: &str) -> String {
    format!("<?xml version='1.0' encoding='{encoding}'?>\n{}", schema(BODY))
}

fn latin1(text: &str) -> Vec<u8> {
    text.chars().map(|c| u8::try_from(c).unwrap()).collect()
}

#[test]
fn however_it_is_saved_a_schema_gives_the_same_code() {
    let clean = Folder::of(BODY).build();
    assert!(file(&clean, "t.rs").contains("/// Größe\n") && file(&clean, "t.rs").contains(r#"("é&", Self::"#));
    let utf16 =
        |unit: fn(u16) -> [u8; 2]| format!("\u{FEFF}{}", declared("UTF-16")).encode_utf16().flat_map(unit).collect();
    let doctype =
        "<!DOCTYPE schema SYSTEM 'https://example.net/XMLSchema.dtd' [<!ENTITY ns 'urn:t'><!ENTITY e 'é'>]>\n";
    for bytes in [
        format!("\u{FEFF}{}", declared("UTF-8")).into_bytes(),
        declared("UTF-8").replace('\n', "\r\n").into_bytes(),
        utf16(u16::to_le_bytes),
        utf16(u16::to_be_bytes),
        latin1(&declared("ISO-8859-1")),
        latin1(&declared("windows-1252")),
        (doctype.to_owned() + &schema(BODY).replace("urn:t", "&ns;").replace('é', "&e;")).into_bytes(),
    ] {
        assert_eq!(file(&Folder::with([("t.xsd", bytes)]).build(), "t.rs"), file(&clean, "t.rs"));
    }
}

#[test]
fn a_mislabelled_file_is_blamed_on_its_encoding() {
    for bytes in [
        latin1(&declared("UTF-8")),
        declared("ISO-8859-1").into_bytes(),
        declared("UTF-16").into_bytes(),
        declared("Klingon").into_bytes(),
    ] {
        let error = Folder::with([("t.xsd", bytes)]).error();
        assert!(error.lines().next().unwrap().contains("encoding") && error.contains("t.xsd:"), "{error}");
    }
}

#[test]
fn entities_are_bounded_and_never_fetched() {
    let laughs: String = (1..30).map(|n| format!("<!ENTITY e{n} '&e{0};&e{0};&e{0};'>", n - 1)).collect();
    let with = |entities: &str| {
        format!(
            "<!DOCTYPE schema [{entities}]>{}",
            schema("<annotation><documentation>&e29;</documentation></annotation>")
        )
    };
    assert!(Folder::with([("t.xsd", with(&format!("<!ENTITY e0 'ha'>{laughs}")))]).error().contains("past the limit"));
    let folder = Folder::with([("t.xsd", with("<!ENTITY e29 SYSTEM 'beside.txt'>")), ("beside.txt", "text".into())]);
    assert!(folder.error().contains("external entities are never fetched"));
}

#[test]
fn an_import_goes_by_namespace_whatever_its_location_says() {
    for location in ["https://example.net/nowhere.xsd", "../gone.xsd", "C:\\schemas\\x.xsd"] {
        let importer = schema(&format!(
            "<import namespace='urn:other' schemaLocation='{location}'/><element name='a' type='other:b'/>"
        ));
        let folder = Folder::with([
            ("t.xsd", importer),
            ("deep/er/Other File.XSD", schema_of("o", "urn:other", "<complexType name='b'/>")),
        ]);
        assert_eq!(names(&folder.build()), ["mod.rs", "o.rs", "t.rs"]);
    }
}

#[test]
fn a_location_on_disk_is_followed_and_counts_as_an_input() {
    let importer = schema(
        "<import namespace='urn:other' schemaLocation='../lib/the%20other.xsd'/><element name='a' type='other:b'/>",
    );
    let folder = Folder::with([
        ("own/t.xsd", importer),
        ("lib/the other.xsd", schema_of("o", "urn:other", "<complexType name='b'/>")),
    ]);
    let output = Config::new().schemas(folder.0.path().join("own")).build().unwrap();
    let inputs: Vec<_> = output.inputs().map(|path| path.file_name().unwrap()).collect();
    assert_eq!(inputs, ["own", "the other.xsd", "t.xsd"]);
}

#[test]
fn a_schema_that_only_imports_is_skipped_with_a_note() {
    let all = schema_of("all", "urn:all", "<import namespace='urn:t' schemaLocation='t.xsd'/>");
    let output = Folder::with([("all.xsd", all), ("t.xsd", schema("<element name='a'/>"))]).build();
    assert_eq!(names(&output), ["mod.rs", "t.rs"]);
    assert!(output.notes().any(|note| note.contains("all.xsd declares nothing")));
}

#[test]
fn two_files_for_one_namespace_must_say_the_same() {
    let with_second = |body| Folder::with([("one.xsd", schema("<element name='a'/>")), ("two.xsd", schema(body))]);
    assert_eq!(names(&with_second("<!-- again --><element name='a' nillable='false'/>").build()), ["mod.rs", "t.rs"]);
    assert!(
        with_second("<element name='b'/>")
            .error()
            .contains("one.xsd and two.xsd are different schemas for one namespace")
    );
}

#[test]
fn namespaces_with_one_prefix_get_modules_that_tell_them_apart() {
    let files = [
        ("a.xsd", "urn:x:fee-0.6"),
        ("b.xsd", "urn:x:fee-0.11"),
        ("c.xsd", "http://one.example/idn-1.0"),
        ("d.xsd", "http://two.example/idn-1.0"),
    ];
    let schemas = files.map(|(name, uri)| {
        (name, schema_of(if uri.contains("fee") { "fee" } else { "idn" }, uri, "<element name='a'/>"))
    });
    let others = [
        ("e.xsd", schema_of("domain", "urn:x:domain-2.1", "<element name='a'/>")),
        ("f.xsd", schema_of("type", "urn:f", "<element name='a'/>")),
    ];
    let output = Folder::with(schemas.into_iter().chain(others)).build();
    assert_eq!(
        names(&output),
        ["domain_2_1.rs", "fee_0_11.rs", "fee_0_6.rs", "mod.rs", "one_idn_1_0.rs", "two_idn_1_0.rs", "type.rs"]
    );
}
