//! xsd-parser's generated code, on a frame's payload alone: it does not decode what wildcards hold.

use std::hint::black_box;

use xsd_parser_types::quick_xml::{DeserializeSync, SerializeSync, SliceReader, Writer};

#[allow(warnings, clippy::all)]
pub mod generated {
    include!(concat!(env!("OUT_DIR"), "/generated.rs"));
}

use generated::domain;

/// Whether it is taken.
pub fn decode_info(payload: &str) -> bool {
    black_box(domain::InfData::deserialize(&mut SliceReader::new(payload))).is_ok()
}

pub fn decode_check(payload: &str) {
    black_box(domain::ChkData::deserialize(&mut SliceReader::new(payload)).unwrap());
}

/// Decodes the payload once, and returns what encodes it.
pub fn create_encoder(payload: &str) -> impl Fn() + use<> {
    let create = domain::Create::deserialize(&mut SliceReader::new(payload)).unwrap();
    move || {
        let mut writer = Writer::new(Vec::new());
        black_box(&create).serialize("domain:create", &mut writer).unwrap();
        black_box(writer.into_inner());
    }
}
