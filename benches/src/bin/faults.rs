//! Gives eppgen and its peers a domain info reply with one fault at a time, and prints what each makes of it.

use eppgen::{Mode, domain, epp};
use eppgen_benches::peers::{instant_epp_reply, payload};

const REPLY: &str = include_str!("../../frames/domain-info-response.xml");

/// Each breaks RFC 5731's schema, by putting its third text for its second.
const FAULTS: [(&str, &str, &str); 10] = [
    ("a roid against its pattern", "D7730142-OAK", "7730142"),
    ("an id that is too short", "c-4410", "c"),
    ("an id that is too long", "c-4410", "c-4410-4410-4410-4410"),
    ("an unknown status", r#"s="ok""#, r#"s="frozen""#),
    ("an unknown type of contact", r#"type="tech""#, r#"type="zone""#),
    ("a time without its T", "2031-06-11T", "2031-06-11 "),
    ("an unknown element", "<domain:crID>", "<domain:note>x</domain:note><domain:crID>"),
    ("an unknown attribute", "<domain:name>", r#"<domain:name idn="no">"#),
    ("an element out of order", "<domain:trDate>", "<domain:host>ns.oak.example</domain:host><domain:trDate>"),
    ("a missing clID", "<domain:clID>Agent-1</domain:clID>", ""),
];

fn verdicts(frame: &str) -> [&'static str; 4] {
    let word = |is_read| if is_read { "reads" } else { "refuses" };
    let lenient = eppgen::catalog().decode(frame.as_bytes(), Mode::Lenient).unwrap();
    let Some(epp::Epp::Response(reply)) = lenient.value.downcast_ref() else { panic!("the envelope is lost") };
    let is_typed = reply.res_data.iter().any(|data| data.any[0].downcast_ref::<domain::InfData>().is_some());
    [
        word(eppgen::catalog().decode(frame.as_bytes(), Mode::Strict).is_ok()),
        match (is_typed, lenient.deviations.is_empty()) {
            (true, true) => "reads",
            (true, false) => "reads, reports",
            (false, _) => "tree, reports",
        },
        word(instant_epp_reply::<instant_epp::domain::InfoData>(frame).is_some()),
        word(xsd_parser_peer::decode_info(payload(frame))),
    ]
}

fn main() {
    let row = |title: &str, cells: [&str; 4]| println!("{title:28}{}", cells.map(|cell| format!("{cell:17}")).concat());
    assert_eq!(verdicts(REPLY), ["reads"; 4]);
    row("", ["eppgen, strict", "eppgen, lenient", "instant-epp", "xsd-parser"]);
    for (title, right, wrong) in FAULTS {
        assert!(REPLY.contains(right), "{right}");
        row(title, verdicts(&REPLY.replace(right, wrong)));
    }
}
