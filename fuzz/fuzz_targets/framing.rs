//! Takes frames off any stream of bytes: each must pack to the bytes that it came from.

#![no_main]

use eppgen::Limits;
use eppgen::framing::{pack, unpack};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let limits = Limits::new().with_frame_bytes(300);
    let mut stream = bytes;
    while let Ok(Some((xml, rest))) = unpack(stream, &limits) {
        let taken = &stream[..stream.len() - rest.len()];
        assert!(!xml.is_empty() && xml.len() <= limits.frame_bytes);
        assert_eq!(pack(xml).unwrap(), taken);
        assert!(matches!(unpack(&taken[..taken.len() - 1], &limits), Ok(None)));
        stream = rest;
    }
});
