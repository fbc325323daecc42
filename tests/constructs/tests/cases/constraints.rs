//! What a user gets of counted groups, keys and `xsi:type` on a simple type.

use eppgen::{Mode, Rule};
use eppgen_constructs::{counted, declarations, declared, references};

#[test]
fn a_counted_choice_is_split_into_the_repeats_that_it_needs() {
    use counted::t::{KOrM, List};
    let list = List::from_xml(&declared("<list><k>1</k><k>2</k></list>")).unwrap();
    assert_eq!(list, List::new([KOrM::K(vec![1]), KOrM::K(vec![2])]));
}

#[test]
fn a_reference_that_leads_nowhere_is_not_written() {
    use references::t::{Book, Line, Page};
    let mut book = Book::from_xml(&declared(r#"<book><page><line n="1"/></page><see>1</see></book>"#)).unwrap();
    assert!(book.validate().is_ok());
    book.page_or_see_or_note.remove(0);
    let error = book.to_xml().unwrap_err();
    assert!(error.rule() == Rule::Unique && error.to_string().contains("is not among the values of lines"), "{error}");
    assert_eq!(Page::new([Line::new()]).to_xml().unwrap_err().rule(), Rule::Unique);
}

#[test]
fn a_repeated_key_does_not_show_a_secret() {
    let line = |n| format!(r#"<line n="{n}"><pw>hunter2</pw></line>"#);
    let frame = declared(&format!("<book><page>{}{}</page></book>", line(1), line(2)));
    let error = references::catalog().decode(frame.as_bytes(), Mode::Strict).unwrap_err();
    assert!(error.rule() == Rule::Unique && !format!("{error} {error:?}").contains("hunter2"), "{error}");
}

#[test]
fn an_element_stays_untyped_only_if_its_type_would_lose_something() {
    let is_typed = |child: &str| {
        let decoded = declarations::catalog().decode(declared(&format!("<e>{child}</e>")).as_bytes(), Mode::Strict);
        decoded.unwrap().value.downcast_ref::<declarations::t::E>().is_some()
    };
    assert!(is_typed(r#"<number xsi:type="t:weightType">5</number>"#));
    assert!(!is_typed(r#"<number xsi:type="t:weightType" unit="kg">5</number>"#));
    assert!(is_typed(r#"<either xsi:type="xs:byte">7</either>"#));
    assert!(!is_typed(r#"<either xsi:type="xs:NMTOKEN">7</either>"#));
}

/// XSD part 1, §3.3.4, clause 5.2.2.1, which libxml2 does not check.
#[test]
fn mixed_content_with_a_fixed_value_has_no_elements() {
    let error = declarations::t::E::from_xml(&declared("<e><motto>carpe diem<b/></motto></e>")).unwrap_err();
    assert!(error.to_string().contains("has an element, so it is not the fixed value"), "{error}");
}
