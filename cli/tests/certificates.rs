//! The flags for certificates, against the sandbox.

use std::fs;
use std::process::{Command, Stdio};

use eppgen_sandbox::{Sandbox, Settings};
use tempfile::TempDir;

const FILES: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../tests/tls/files");

/// Expects `eppgen send` to say these words and exit with 2, or with none to succeed. `SERVER` in the flags is the
/// sandbox's certificate.
#[track_caller]
fn expect(flags: &str, passphrase: Option<&str>, words: &str) {
    let sandbox = Sandbox::start_with(Settings::new().with_client_ca(fs::read(format!("{FILES}/root.pem")).unwrap()));
    let (sandbox, folder) = (sandbox.unwrap(), TempDir::new().unwrap());
    let (server, hello) = (folder.path().join("server.pem"), folder.path().join("hello.xml"));
    fs::write(&server, sandbox.certificate_pem().unwrap()).unwrap();
    fs::write(&hello, r#"<epp xmlns="urn:ietf:params:xml:ns:epp-1.0"><hello/></epp>"#).unwrap();

    let mut command = Command::new(env!("CARGO_BIN_EXE_eppgen"));
    command.args(["send", "--server", &sandbox.address().to_string(), "--user", "ClientX"]).arg(hello);
    command.args(flags.split(' ').map(|flag| flag.replace("SERVER", server.to_str().unwrap())));
    command.env("EPPGEN_PASSWORD", "foo-BAR2").env_remove("EPPGEN_KEY_PASSWORD");
    command.envs(passphrase.map(|passphrase| ("EPPGEN_KEY_PASSWORD", passphrase)));
    let output = command.current_dir(FILES).stdin(Stdio::null()).output().unwrap();
    let said = String::from_utf8(output.stderr).unwrap();
    assert_eq!(output.status.code(), Some(if words.is_empty() { 0 } else { 2 }), "{said}");
    assert!(said.contains(words) && passphrase.is_none_or(|passphrase| !said.contains(passphrase)), "{said}");
}

#[test]
fn a_passphrase_comes_from_the_environment_if_one_is_needed() {
    for flags in ["--ca SERVER --pkcs12 3des.p12", "--ca SERVER --cert chain.pem --key aes.key"] {
        expect(flags, Some("sésame"), "");
        expect(flags, Some("a-guess"), "is wrong");
        expect(flags, None, "set EPPGEN_KEY_PASSWORD");
    }
    expect("--ca SERVER --pkcs12 open.p12", None, "");
}

#[test]
fn any_of_several_pins_will_do() {
    expect("--pin v1.pem --pin SERVER --server-name other.example --pkcs12 open.p12", None, "");
    expect("--pin v1.pem --pkcs12 open.p12", None, "is not a pinned one");
}

#[test]
fn advice_names_the_flags() {
    expect("--ca root.pem --pkcs12 open.p12", None, "--pin pins a certificate");
    expect("--ca SERVER", None, "--cert and --key, or --pkcs12");
    expect("--ca SERVER --cert aes.p12", None, "give it with --pkcs12");
}
