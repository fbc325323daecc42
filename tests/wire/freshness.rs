//! generated/ is what the generator makes of schemas/.

use std::path::Path;

fn assert_fresh(folder: &Path) {
    let stale = eppgen_build::Config::standard().build().unwrap().stale_in(folder).unwrap();
    assert!(stale.is_empty(), "{stale:?} are stale; run `cargo run -p eppgen-build --example refresh`");
}

#[test]
fn the_committed_code_is_fresh() {
    assert_fresh(&Path::new(env!("CARGO_MANIFEST_DIR")).join("generated"));
}

#[cfg(feature = "regenerate")]
#[test]
fn the_code_that_build_rs_generated_is_the_committed_code() {
    assert_fresh(&Path::new(env!("OUT_DIR")).join("eppgen"));
}
