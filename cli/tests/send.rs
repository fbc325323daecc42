//! `eppgen send`, against the sandbox.

use std::fs;
use std::process::{Command, Stdio};

use eppgen::{Request, domain};
use eppgen_sandbox::{Sandbox, Settings};
use tempfile::TempDir;

const HELLO: &str = r#"<epp xmlns="urn:ietf:params:xml:ns:epp-1.0"><hello/></epp>"#;
const IDENTITY: &str = include_str!("../../tests/client/keys/sec1.pem");

struct Desk {
    sandbox: Sandbox,
    folder: TempDir,
}

struct Run {
    code: Option<i32>,
    out: String,
    err: String,
}

impl Desk {
    fn new(settings: Settings) -> Self {
        let (sandbox, folder) = (Sandbox::start_with(settings).unwrap(), TempDir::new().unwrap());
        let name = || "one.example".parse().unwrap();
        let create = domain::Create::new(name(), domain::AuthInfo::password("2fooBAR").unwrap());
        for (file, text) in [
            ("create.xml", &*Request::from(create).with_cl_trid("order-1".parse().unwrap()).to_xml().unwrap()),
            ("check.xml", &Request::from(domain::Check::new([name()])).to_xml().unwrap()),
            ("hello.xml", HELLO),
            ("empty.xml", ""),
            ("ca.pem", sandbox.certificate_pem().unwrap_or("")),
            ("client.pem", IDENTITY),
        ] {
            fs::write(folder.path().join(file), text).unwrap();
        }
        Self { sandbox, folder }
    }

    fn send_as(&self, password: Option<&str>, args: &str) -> Run {
        let mut command = Command::new(env!("CARGO_BIN_EXE_eppgen"));
        command
            .args(["send", "--server", &self.sandbox.address().to_string(), "--user", "ClientX"])
            .args(args.split(' '));
        command.env_remove("EPPGEN_PASSWORD").envs(password.map(|password| ("EPPGEN_PASSWORD", password)));
        let output = command.current_dir(&self.folder).stdin(Stdio::null()).output().unwrap();
        let text = |bytes| String::from_utf8(bytes).unwrap();
        Run { code: output.status.code(), out: text(output.stdout), err: text(output.stderr) }
    }

    fn send(&self, args: &str) -> Run {
        self.send_as(Some("foo-BAR2"), args)
    }
}

impl Run {
    /// Expects the exit code, the result code of each reply, and words on standard error.
    #[track_caller]
    fn expect(&self, code: i32, results: &[&str], words: &str) {
        let printed: Vec<_> = self.out.split("<result code=\"").skip(1).map(|rest| &rest[..4]).collect();
        assert_eq!((self.code, &printed[..]), (Some(code), results), "{}", self.err);
        assert!(self.err.contains(words) && self.err.is_empty() == words.is_empty(), "{}", self.err);
    }
}

#[test]
fn each_frame_is_sent_and_each_reply_printed() {
    let run = Desk::new(Settings::new()).send("--ca ca.pem create.xml hello.xml check.xml");
    run.expect(0, &["1000", "1000"], "");
    assert!(["<clTRID>order-1<", "<greeting>", "chkData"].iter().all(|part| run.out.contains(part)), "{}", run.out);
}

#[test]
fn a_rejection_is_printed_and_stops_the_rest_only_if_asked_to() {
    let desk = Desk::new(Settings::new().with_plain_tcp());
    desk.send("--plain create.xml create.xml check.xml").expect(1, &["1000", "2302", "1000"], "create.xml: rejected");
    desk.send("--plain --stop-on-rejection create.xml check.xml").expect(1, &["2302"], "not sent: 1");
}

#[test]
fn nothing_is_sent_unless_every_file_can_be() {
    let desk = Desk::new(Settings::new().with_plain_tcp());
    desk.send("--plain create.xml absent.xml").expect(2, &[], "cannot read absent.xml");
    desk.send("--plain create.xml empty.xml").expect(2, &[], "empty.xml is empty");
    desk.send("--plain --max-frame 100 create.xml").expect(2, &[], "larger than the limit");
    desk.send("--plain create.xml").expect(0, &["1000"], "");
}

#[test]
fn the_password_is_never_an_argument_and_never_printed() {
    let desk = Desk::new(Settings::new().with_plain_tcp());
    desk.send_as(None, "--plain check.xml").expect(2, &[], "set EPPGEN_PASSWORD");
    desk.send_as(None, "--plain --password foo-BAR2 check.xml").expect(2, &[], "unexpected argument");
    let refused = desk.send_as(Some("wrong-guess"), "--plain check.xml");
    refused.expect(1, &[], "2200");
    assert!(!refused.err.contains("wrong-guess"));
}

#[test]
fn both_sides_certificates_are_checked() {
    let desk = Desk::new(Settings::new().with_client_ca(IDENTITY));
    desk.send("--cert client.pem check.xml").expect(2, &[], "certificate");
    desk.send("--ca ca.pem check.xml").expect(2, &[], "cannot connect");
    Desk::new(Settings::new().with_plain_tcp()).send("--pin client.pem check.xml").expect(2, &[], "add --plain");
    desk.send("--cert ca.pem check.xml").expect(2, &[], "--ca the server's certificate");
    desk.send("--ca ca.pem --cert client.pem --server-name other.example check.xml").expect(
        2,
        &[],
        "not valid for name",
    );
    desk.send("--ca ca.pem --cert client.pem --key client.pem check.xml").expect(0, &["1000"], "");
}

#[test]
fn a_lost_reply_stops_the_rest() {
    let desk = Desk::new(Settings::new().with_plain_tcp());
    // One for the login, and one for the create.
    desk.sandbox.delay_next_reply(std::time::Duration::ZERO);
    desk.sandbox.drop_next_reply();
    let run = desk.send("--plain create.xml check.xml");
    run.expect(2, &[], "create.xml: outcome unknown");
    assert!(run.err.contains("order-1") && run.err.contains("not sent: 1"), "{}", run.err);
}

#[test]
fn an_unknown_outcome_can_have_an_exit_code_of_its_own() {
    let desk = Desk::new(Settings::new().with_plain_tcp());
    desk.send("--plain --detailed-exit-codes absent.xml").expect(2, &[], "cannot read");
    desk.sandbox.delay_next_reply(std::time::Duration::ZERO);
    desk.sandbox.drop_next_reply();
    desk.send("--plain --detailed-exit-codes create.xml").expect(3, &[], "outcome unknown");
}
