//! Generates from any bytes: the result is code that parses, or an error.

#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    // In a folder of its own, so that a `schemaLocation` finds no neighbour.
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("t.xsd");
    std::fs::write(&file, bytes).unwrap();
    if let Err(error) = eppgen_build::Config::new().schemas(&file).build() {
        let error = error.to_string();
        assert!(!error.contains("a bug in eppgen") && !error.contains("xsd-parser cannot"), "{error}");
    }
});
