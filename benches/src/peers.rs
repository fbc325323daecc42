//! What it takes to give the peers a frame.

use instant_epp::common::NoExtension;
use instant_epp::response::Response;
use instant_xml::{FromXml, FromXmlOwned, ToXml};

pub const EPP: &str = eppgen::epp::NAMESPACE;

/// instant-epp keeps its envelope types private, so this stands in for them.
#[derive(FromXml, ToXml)]
#[xml(rename = "epp", ns(EPP))]
pub struct Envelope<T> {
    pub body: T,
}

pub fn instant_epp_reply<T: FromXmlOwned>(frame: &str) -> Option<Envelope<Response<T, NoExtension>>> {
    instant_xml::from_str(frame).ok()
}

/// The `domain:` element of a frame, since xsd-parser's code does not decode what wildcards hold.
pub fn payload(frame: &str) -> &str {
    let end = frame.rfind("</domain:").unwrap();
    &frame[frame.find("<domain:").unwrap()..=end + frame[end..].find('>').unwrap()]
}
