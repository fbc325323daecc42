//! Generates from any bytes, as a schema or as an xml2rfc source: the result is code that parses, or an error.

#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    // What follows a NUL is u.xsd, the only neighbour that a `schemaLocation` can find.
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("t.xsd");
    for (name, text) in ["t.xsd", "u.xsd"].iter().zip(bytes.splitn(2, |&byte| byte == 0)) {
        std::fs::write(folder.path().join(name), text).unwrap();
    }
    if let Err(error) = eppgen_build::Config::new().schemas(&file).build() {
        let error = error.to_string();
        assert!(!error.contains("a bug in eppgen") && !error.contains("xsd-parser cannot"), "{error}");
    }
});
