//! Schemas and examples come out of the texts that they are published in.

use std::collections::BTreeMap;
use std::fs;
use std::path::PathBuf;

use eppgen_build::{Config, Specification};
use tempfile::TempDir;

const SCHEMA: &str = r#"<?xml version="1.0" encoding="UTF-8"?>
<schema xmlns="http://www.w3.org/2001/XMLSchema"
  targetNamespace="urn:example:tag-1.0">
  <element name="create"
    type="token"/>
</schema>
"#;

const PAGE_BREAK: &str =
    "\n\nWriter          Standards Track          [Page 3]\n\u{C}\nRFC 9999     Tags     May 2030\n\n\n";

fn folder(files: &[(&str, &str)]) -> TempDir {
    let folder = TempDir::new().unwrap();
    files.iter().for_each(|(name, text)| fs::write(folder.path().join(name), text).unwrap());
    folder
}

fn with_file<T>(name: &str, text: &str, work: impl FnOnce(PathBuf) -> T) -> T {
    work(folder(&[(name, text)]).path().join(name))
}

fn grammars(name: &str, text: &str) -> BTreeMap<String, String> {
    with_file(name, text, |path| Config::new().schemas(path).grammars().unwrap())
}

fn error(text: &str) -> String {
    with_file("draft.txt", text, |path| Config::new().schemas(path).build().unwrap_err().to_string())
}

fn read(text: &str) -> Specification {
    with_file("draft.txt", text, |path| Specification::read(path).unwrap())
}

/// The schema with `gap` in the middle of a tag.
fn broken_by(gap: &str) -> String {
    SCHEMA.replace("    type=", &format!("{gap}    type="))
}

#[test]
fn every_way_of_printing_a_schema_gives_its_grammar_and_its_text() {
    let indented: String = SCHEMA.lines().map(|line| format!("   {line}\n")).collect();
    let draft_break = "Writer     Expires 1 May 2030     [Page 3]\n\u{C}Internet-Draft     Tags     November 2029\n";
    let folded =
        format!("== NOTE: '\\' line wrapping per RFC 8792 ==\n{}", SCHEMA.replace("\"token", "\"to\\\n   ken"));
    for text in [
        format!("The BEGIN and END tags are not part of the\n<schema> itself.\n\n   BEGIN\n{indented}   END\nMore."),
        format!("<CODE BEGINS>\n{SCHEMA}<CODE ENDS>"),
        format!("Text\nBEGIN\n{}END\n", broken_by(PAGE_BREAK)),
        format!("Text\nBEGIN\n{}END\n", broken_by(PAGE_BREAK)).replace('\n', "\r\n"),
        format!("Text\nBEGIN\n{}END\n", broken_by(&PAGE_BREAK.replace('\u{C}', ""))),
        format!("Text\nBEGIN\n{}END\n", broken_by(draft_break)),
        format!("# Syntax\nBEGIN\n\n```xml\n{}END\n```\n", broken_by("```\n\n```\n")),
        format!("# Syntax\n\n~~~ xml\n{SCHEMA}~~~\nMore."),
        format!("Text\n<CODE BEGINS>\n{folded}<CODE ENDS>\n"),
    ] {
        assert_eq!(grammars("draft.txt", &text), grammars("tag.xsd", SCHEMA), "{text}");
        let found: Vec<_> =
            read(&text).schemas().map(|one| (one.file_name().to_owned(), one.text().to_owned())).collect();
        assert_eq!(found, [("tag-1.0.xsd".into(), SCHEMA.into())], "{text}");
    }
}

#[test]
fn one_text_may_hold_several_schemas_and_other_code() {
    let other = SCHEMA.replace("tag-1.0", "label-1.0");
    let text = format!("A\nBEGIN\n{SCHEMA}END\n<CODE BEGINS>\ntag = 1*ALPHA\n<CODE ENDS>\nBEGIN\n{other}END\n");
    assert_eq!(
        grammars("rfc9999", &text).into_keys().collect::<Vec<_>>(),
        ["urn:example:label-1.0", "urn:example:tag-1.0"]
    );
    assert!(read(&text).warnings().any(|warning| warning.contains("draft.txt:10:1: there is no schema between")));
}

#[test]
fn a_file_name_from_the_text_has_no_folder() {
    let text = format!("A\n<CODE BEGINS> file \"../up/tags.xsd\"\n{SCHEMA}<CODE ENDS>\n").repeat(2);
    assert_eq!(read(&text).schemas().map(|schema| schema.file_name()).collect::<Vec<_>>(), ["tags.xsd", "tags-2.xsd"]);
}

#[test]
fn a_namespace_that_the_typesetter_broke_is_joined_with_a_warning() {
    let text = format!("A\nBEGIN\n{}END\n", SCHEMA.replace("example:tag", "example:\n      tag"));
    assert_eq!(grammars("draft.txt", &text), grammars("tag.xsd", SCHEMA));
    assert!(read(&text).warnings().any(|warning| warning.contains("draft.txt:5:3: `targetNamespace` is broken")));
}

#[test]
fn an_error_points_at_the_line_and_column_of_the_original() {
    let text = format!("Text\nBEGIN\n{}END\n", broken_by(PAGE_BREAK).replace("token", "tokn"));
    let line = text.lines().position(|line| line.contains("tokn")).unwrap() + 1;
    assert!(error(&text).contains(&format!("draft.txt:{line}:11")), "{}", error(&text));
}

#[test]
fn damage_is_reported_where_it_is() {
    for (text, place, cause) in [
        (format!("A\nBEGIN\n{}END\n", SCHEMA.replace("\"/>", "\">")), ":8:", "not well-formed"),
        (format!("A\nBEGIN\n{}END\n", SCHEMA.replace("</schema>\n", "")), ":7:", "before its root element is closed"),
        (format!("A\nBEGIN\n{}", SCHEMA.replace("</schema>\n", "")), ":4:", "has no end"),
        ("A\n  <element name=\"create\"/>\n</schema>\nEND\n".into(), ":3:", "start tag is missing"),
        ("The schema:\n\nBEGIN\nTags, version 1.0\nEND\n".into(), ":3:", "its XML is missing"),
        ("Only prose.\n".into(), "", "there is no schema in"),
    ] {
        let error = error(&text);
        assert!(error.contains(&format!("draft.txt{place}")) && error.contains(cause), "{error}");
    }
}

#[test]
fn examples_come_out_whole_across_pages_and_apart_from_each_other() {
    let text = format!(
        "Examples\n   C:<epp xmlns=\"urn:x\">\n   C:  <command><info/>\n{PAGE_BREAK}   C:  </command>\n   C:</epp>\n\
         \x20  S: <epp xmlns=\"urn:x\"><response/></epp>\n\nA part:\n   S:<extension/>\n\nA slip:\n   C:<epp>\n   C:<a></b>\n   C:</epp>\n"
    );
    let specification = read(&text);
    let frames: Vec<_> = specification.frames().collect();
    let names: Vec<_> = frames.iter().map(|frame| frame.file_name()).collect();
    assert_eq!(names, ["draft-01-command-info.xml", "draft-02-response.xml", "draft-03-a.xml"]);
    assert_eq!(frames[0].text(), "<epp xmlns=\"urn:x\">\n  <command><info/>\n  </command>\n</epp>\n");
    assert!(frames[..2].iter().all(|frame| frame.damage().is_none()));
    assert!(frames[2].damage().unwrap().to_string().contains("draft.txt:20:"));
    assert!(
        specification.warnings().any(|warning| warning.contains("draft.txt:16:4: this example is not a whole frame"))
    );
}

#[test]
fn a_folder_may_hold_specifications_and_other_texts() {
    let other = SCHEMA.replace("tag-1.0", "label-1.0");
    let folder = folder(&[
        ("tag.xsd", SCHEMA),
        ("older.txt", &format!("A\nBEGIN\n{}END\n", SCHEMA.replace("token", "string"))),
        ("label.txt", &format!("A\nBEGIN\n{other}END\n")),
        ("README.md", "Like so:\n```\n<schema xmlns=\"...\">\n...\n</schema>\n```\n"),
    ]);
    fs::write(folder.path().join("LICENCE.txt"), b"\xA9 2030").unwrap();
    let config = Config::new().schemas(folder.path());
    let mut expected = grammars("tag.xsd", SCHEMA);
    expected.extend(grammars("label.xsd", &other));
    assert_eq!(config.grammars().unwrap(), expected);
    assert_eq!(config.build().unwrap().notes().filter(|note| note.contains("is not used")).count(), 2);
}

#[test]
fn a_page_header_is_taken_out_however_far_it_is_indented() {
    for header in
        ["                  tags            January 2030", "   Internet-Draft   Tags   1 May 2030", "      May 2030"]
    {
        let page_break = format!("\n\nWriter     Expires July 1, 2030     [Page 1]\n\n{header}\n\n\n");
        let text = format!("BEGIN\n{}END\n", SCHEMA.replace("  <element", &format!("{page_break}  <element")));
        assert_eq!(read(&text).schemas().next().unwrap().text(), SCHEMA, "{header}");
    }
}

#[test]
fn an_xml2rfc_source_gives_what_its_artwork_and_sourcecode_hold() {
    let frame = "<epp xmlns='urn:ietf:params:xml:ns:epp-1.0'><hello/></epp>";
    let escaped = SCHEMA.replace('<', "&lt;").replace("urn:example", "&urn;");
    for code in [
        format!("<artwork><![CDATA[\nBEGIN\n{SCHEMA}END\n]]></artwork>"),
        format!("<sourcecode type='xml'>\n\n{escaped}</sourcecode>"),
    ] {
        let source = format!(
            "<?xml version='1.0'?>\n<!DOCTYPE rfc [<!ENTITY urn 'urn:example'><!ENTITY more SYSTEM 'more.xml'>]>\n\
             <rfc><t>The &lt;schema&gt;&nbsp;follows.</t><!-- <artwork>BEGIN</artwork> -->\n{code}\n\
             <artwork><![CDATA[C:{frame}]]></artwork><sourcecode><![CDATA[{frame}]]></sourcecode>\n\
             <artwork>&more;</artwork>&more;</rfc>"
        );
        assert_eq!(grammars("draft.xml", &source), grammars("tag.xsd", SCHEMA));
        let found = with_file("draft.xml", &source, |path| Specification::read(path).unwrap());
        assert_eq!(found.schemas().map(|schema| (schema.line(), schema.text())).collect::<Vec<_>>(), [(6, SCHEMA)]);
        assert_eq!(found.frames().map(|frame| frame.text().trim()).collect::<Vec<_>>(), [frame; 2]);
        assert!(matches!(found.warnings().collect::<Vec<_>>()[..], [only] if only.contains("never read")));
    }
}
