//! Reads any bytes as a frame's JSON. What is taken strictly is written back, and reads equal.

#![no_main]

use serde_json::Deserializer;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let catalog = eppgen::catalog();
    let lenient = catalog.deserialize_element_lenient(&mut Deserializer::from_slice(bytes));
    if let Ok(value) = catalog.deserialize_element(&mut Deserializer::from_slice(bytes)) {
        lenient.unwrap();
        value.to_xml().unwrap();
        assert_eq!(catalog.deserialize_element(serde_json::to_value(&value).unwrap()).unwrap(), value);
    }
});
