//! Frames to vary, and ways into what they decode to.

use std::fs;
use std::path::Path;

use eppgen::epp::{Epp, Response};
use eppgen::{AnyElement, Decoded, Deviation, Element, Error, Mode, Rule};

pub const EPP: &str = r#"<epp xmlns="urn:ietf:params:xml:ns:epp-1.0">"#;

/// The children that a `domain:infData` cannot do without.
pub const REQUIRED: &str = "<name>one.example</name><roid>D1-EX</roid><clID>Registrar1</clID>";

pub fn reply(data: &str) -> String {
    let result = r#"<result code="1000"><msg>Done</msg></result>"#;
    format!("{EPP}<response>{result}<resData>{data}</resData><trID><svTRID>S-1</svTRID></trID></response></epp>")
}

/// A reply whose `domain:infData` has these children.
pub fn info(children: &str) -> String {
    reply(&format!(r#"<infData xmlns="urn:ietf:params:xml:ns:domain-1.0">{children}</infData>"#))
}

pub fn quirk(name: &str) -> Vec<u8> {
    fs::read(Path::new(env!("CARGO_MANIFEST_DIR")).join(format!("tests/quirks/{name}.xml"))).unwrap()
}

pub fn strict(frame: impl AsRef<[u8]>) -> Result<AnyElement, Error> {
    eppgen::catalog().decode(frame.as_ref(), Mode::Strict).map(|decoded| decoded.value)
}

pub fn lenient(frame: impl AsRef<[u8]>) -> Decoded<AnyElement> {
    eppgen::catalog().decode(frame.as_ref(), Mode::Lenient).unwrap()
}

pub fn response(frame: &AnyElement) -> &Response {
    let Some(Epp::Response(response)) = frame.downcast_ref() else { panic!("not a typed reply: {frame:?}") };
    response
}

pub fn payload(frame: &AnyElement) -> &AnyElement {
    &response(frame).res_data.as_ref().unwrap().any[0]
}

pub fn data<T: Element>(frame: &AnyElement) -> &T {
    payload(frame).downcast_ref().unwrap_or_else(|| panic!("not typed: {frame:?}"))
}

pub fn rules(deviations: &[Deviation]) -> Vec<Rule> {
    deviations.iter().map(|deviation| deviation.rule).collect()
}
