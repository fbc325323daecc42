//! Compiles any text as a pattern, and walks its automaton for a sample.

#![no_main]

use eppgen_build::{Config, Fill};

libfuzzer_sys::fuzz_target!(|pattern: &str| {
    let escaped = pattern.replace('&', "&amp;").replace('<', "&lt;").replace('"', "&quot;");
    let restriction = format!(r#"<restriction base="string"><pattern value="{escaped}"/></restriction>"#);
    let schema = format!(
        r#"<schema xmlns="http://www.w3.org/2001/XMLSchema"><element name="a"><simpleType>{restriction}</simpleType></element></schema>"#
    );
    let file = tempfile::NamedTempFile::with_suffix(".xsd").unwrap();
    std::fs::write(&file, schema).unwrap();
    let config = Config::new().schemas(&file);
    match config.build() {
        Ok(_) => drop(config.sample("a", Fill::Smallest)),
        Err(error) => assert!(!error.to_string().contains("a bug in eppgen"), "{error}"),
    }
});
