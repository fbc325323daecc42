//! A registry's copies of the standard schemas, and patches to them.

use eppgen_build::{Config, Patch};

use crate::folder::*;

const HOST: &str = include_str!("../../../schemas/host-1.0.xsd");

#[test]
fn a_copy_with_the_same_grammar_means_the_runtimes_module() {
    let respelled = HOST.replace("xmlns:host=", "xmlns:h=").replace("\"host:", "\"h:").replace("(RFC", "(see RFC");
    let output = Folder::with([("host.xsd", respelled)]).build();
    assert_eq!(names(&output), ["mod.rs"]);
    assert!(
        file(&output, "mod.rs").contains("pub use ::eppgen::{contact, domain, e164, epp, eppcom, host, rgp, sec_dns};")
    );
}

#[test]
fn an_altered_copy_replaces_it_along_with_what_imports_it() {
    let output = Folder::with([("host.xsd", HOST.replace("maxOccurs=\"7\"", "maxOccurs=\"8\""))]).build();
    assert_eq!(names(&output), ["domain.rs", "host.rs", "mod.rs"]);
    assert!(file(&output, "mod.rs").contains("pub use ::eppgen::{contact, e164, epp, eppcom, rgp, sec_dns};"));
    assert!(file(&output, "host.rs").contains("wire::command!(Check, Check, ChkData);"));
    assert_eq!(output.notes().count(), 2);
}

#[test]
fn a_patch_needs_no_copy() {
    let patches = [
        Patch::enumeration_value("domain:contactAttrType", "onsite"),
        Patch::optional("domain:trnDataType/acDate"),
        Patch::max_inclusive("domain:pLimitType", 120),
    ];
    let output = patches.into_iter().fold(Config::new(), Config::patch).build().unwrap();
    assert_eq!(names(&output), ["domain.rs", "mod.rs"]);
    for expected in [r#"("onsite", Self::Onsite)"#, "pub ac_date: Option<xsd::DateTime>", r#"MaxInclusive("120")"#] {
        assert!(file(&output, "domain.rs").contains(expected), "{expected}");
    }
}

#[test]
fn a_patch_that_names_nothing_is_an_error() {
    let error = |patch| Config::new().patch(patch).build().unwrap_err().to_string();
    assert!(error(Patch::max_length("epp:pwTpye", 64)).contains("did you mean `pwType`?"));
    assert!(error(Patch::max_length("nope:pwType", 64)).contains("does not name exactly one schema"));
    assert!(error(Patch::enumeration_value("epp:pwType", "x")).contains("does not name an enumeration"));
}
