//! XML 1.0's own rules, and those of Namespaces in XML.

use eppgen::{Mode, Rule};

use crate::frames::*;

fn hello(content: &str) -> String {
    format!("{EPP}<hello>{content}</hello></epp>")
}

#[test]
fn faults_that_leave_the_structure_clear_are_refused_strictly_and_listed_leniently() {
    let inside = [
        "a & b",
        "&nbsp;",
        "&#0;",
        "&#xFFFF;",
        "]]>",
        "<!-- a -- b -->",
        "<?xml x?>",
        "<a b='<'/>",
        "<a b='1'c='2'/>",
        "<p:a/>",
        "<a p:b=''/>",
        "<1a/>",
        "<a:b:c/>",
        "<a xmlns:p=''/>",
        "\u{1}",
    ];
    let around = [
        format!(" <?xml version='1.0'?>{}", hello("")),
        format!("<?xml version='2'?>{}", hello("")),
        hello("") + "x",
        hello("") + "\0",
    ];
    for frame in inside.map(hello).into_iter().chain(around) {
        assert_eq!(strict(&frame).expect_err(&frame).rule(), Rule::WellFormed, "{frame}");
        assert!(rules(&lenient(&frame).deviations).contains(&Rule::WellFormed), "{frame}");
    }
}

#[test]
fn faults_that_do_not_are_refused_in_both_modes() {
    let inside = [
        "<a>",
        "</a>",
        "<a></b>",
        "a < b",
        "<a b/>",
        "<a b=1/>",
        "<a b='1' b='2'/>",
        "<a xmlns:p='u' xmlns:q='u' p:b='' q:b=''/>",
        "<![CDATA[",
        "<!--",
        "<!x>",
    ];
    let whole =
        [String::new(), "text".into(), hello("") + &hello(""), hello("").replace("</epp>", ""), hello("") + "<"];
    for frame in inside.map(hello).into_iter().chain(whole) {
        for mode in [Mode::Strict, Mode::Lenient] {
            let error = eppgen::catalog().decode(frame.as_bytes(), mode).expect_err(&frame);
            assert_eq!((error.rule(), error.line()), (Rule::WellFormed, Some(1)), "{frame}");
        }
    }
}

#[test]
fn what_only_looks_wrong_is_accepted() {
    for content in [
        "a > b",
        "]]",
        "<![CDATA[<&]]]]>",
        "<a b = '>\"' ></a >",
        "<é·/>",
        "&#x10FFFF;",
        "<?xml-style x?>",
        "<!---->",
        "<a xml:lang='en'/>",
    ] {
        let frame = strict(hello(content)).expect(content);
        assert_eq!(strict(frame.to_xml().unwrap()), Ok(frame));
    }
}
