//! The flags for EPP over HTTPS, against the sandbox.

use std::fs;
use std::process::{Command, Stdio};

use eppgen_sandbox::{Sandbox, Settings};
use tempfile::TempDir;

const POLL: &str = r#"<epp xmlns="urn:ietf:params:xml:ns:epp-1.0"><command><poll op="req"/></command></epp>"#;

#[test]
fn an_https_address_selects_http_and_flags_adjust_it() {
    let (sandbox, folder) = (Sandbox::start_with(Settings::new().with_http()).unwrap(), TempDir::new().unwrap());
    let certificate = sandbox.certificate_pem().unwrap();
    for (name, text) in [("poll.xml", POLL), ("ca.pem", certificate), ("headers", "X-A: 1\n\nCookie: a=b\n")] {
        fs::write(folder.path().join(name), text).unwrap();
    }
    for (flags, code, words) in [
        ("--user ClientX", 0, r#"code="1300""#),
        ("--user ClientX --greeting-by-get --media-type application/epp+xml --header X-A:1", 0, r#"code="1300""#),
        ("--user ClientX --media-type text/plain", 2, "status 415"),
        ("--user ClientX --header X-A", 2, "wants NAME: VALUE"),
        ("--user ClientX --header @headers", 2, "header cookie is the client's own"),
        // The sandbox does want a login.
        ("--no-login", 1, r#"code="2002""#),
    ] {
        let mut command = Command::new(env!("CARGO_BIN_EXE_eppgen"));
        command.args(["send", "poll.xml", "--ca", "ca.pem", "--server", &format!("https://{}/epp", sandbox.address())]);
        command.args(flags.split(' ')).env("EPPGEN_PASSWORD", "foo-BAR2").current_dir(&folder);
        let output = command.stdin(Stdio::null()).output().unwrap();
        let said = String::from_utf8([output.stdout, output.stderr].concat()).unwrap();
        assert!(output.status.code() == Some(code) && said.contains(words), "{flags}: {said}");
    }
    assert_eq!(sandbox.open_sessions("ClientX").unwrap(), 0);
}
