//! A user's own copy of a schema that the runtime has apart.

use eppgen_build::Config;

#[test]
fn a_users_copy_of_a_draft_is_generated_as_their_own() {
    for (file, module) in [("fee-0.6.xsd", "fee.rs"), ("idn-1.0.xsd", "idn.rs")] {
        let output = Config::new().schemas(format!("{}/schemas/{file}", env!("CARGO_MANIFEST_DIR"))).build().unwrap();
        assert_eq!(output.files().map(|(name, _)| name).collect::<Vec<_>>(), [module, "mod.rs"]);
        assert!(output.files().all(|(_, text)| !text.contains("feature") && !text.contains("fee_drafts")));
    }
}
