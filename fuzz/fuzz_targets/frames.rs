//! Decodes any bytes in both modes, by the standard schemas and by each construct's. The value's JSON reads back.

#![no_main]

use eppgen::rules::Rules;
use eppgen::{Catalog, EncodeOptions, Mode, Rule};
use eppgen_constructs::CONSTRUCTS;

fn check(catalog: &Catalog, bytes: &[u8]) {
    match (catalog.decode(bytes, Mode::Strict), catalog.decode(bytes, Mode::Lenient)) {
        (Ok(strict), lenient) => {
            assert_eq!(Ok(&strict), lenient.as_ref());
            let json = serde_json::to_value(&strict.value).unwrap();
            assert_eq!(catalog.deserialize_element(&json).unwrap(), strict.value, "{json}");
            if let Some(frame) = strict.value.downcast_ref() {
                drop(Rules::all().check(frame));
            }
            let written = strict.value.to_xml().unwrap();
            assert_eq!(catalog.decode(written.as_bytes(), Mode::Strict), Ok(strict), "{written}");
        }
        (Err(error), Ok(lenient)) => {
            assert!(!error.to_string().contains("does not fit the generated types"), "{error}");
            assert!(!lenient.deviations.is_empty(), "{error}");
            if let Ok(json) = serde_json::to_value(&lenient.value) {
                catalog.deserialize_element_lenient(&json).unwrap_or_else(|error| panic!("{error} in {json}"));
            }
            if let Ok(written) = lenient.value.to_xml_with(&EncodeOptions::new(Mode::Lenient)) {
                let again = catalog.decode(written.as_bytes(), Mode::Strict).err();
                assert!(again.as_ref().is_none_or(|error| error.rule() != Rule::WellFormed), "{again:?} in {written}");
            }
        }
        (Err(_), Err(error)) => {
            assert!(matches!(error.rule(), Rule::WellFormed | Rule::Encoding | Rule::Limit), "{error}")
        }
    }
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    check(eppgen::catalog(), bytes);
    eppgen::catalog().redact(bytes);
    if bytes.windows(5).any(|window| window == b"urn:t") {
        CONSTRUCTS.iter().for_each(|construct| check((construct.catalog)(), bytes));
    }
});
