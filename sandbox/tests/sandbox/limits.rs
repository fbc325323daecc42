//! Limits on an account's sessions and rate, and sessions that the registry has forgotten.

use std::time::Duration;

use eppgen::epp::ResultCode;
use eppgen_sandbox::{Error, Sandbox};

use crate::peer::*;

const MINUTE: Duration = Duration::from_secs(60);

fn log_in(sandbox: &Sandbox, password: &str) -> (Peer, Reply) {
    let mut peer = Peer::connect(sandbox);
    let reply = peer.send(&login("ClientX", password, &OBJECTS, &[]));
    (peer, reply)
}

/// RFC 5730 §3: 2502 answers a login, and the server closes the connection.
#[test]
fn a_login_past_the_session_limit_is_refused_until_one_ends() {
    let (sandbox, mut x, _y) = start_with(settings().with_session_limit(2));
    let _second = Peer::logged_in(&sandbox, "ClientX", "foo-BAR2");
    let (mut third, reply) = log_in(&sandbox, "foo-BAR2");
    reply.is(2502).because("the limit is 2");
    assert!(third.is_closed());
    log_in(&sandbox, "foo-BAR3").1.is(2200);
    assert_eq!((sandbox.open_sessions("ClientX").unwrap(), sandbox.open_sessions("ClientY").unwrap()), (2, 1));

    x.send("<logout/>").is(1500);
    let mut x = Peer::logged_in(&sandbox, "ClientX", "foo-BAR2");
    sandbox.drop_next_reply();
    x.write(frame(r#"<poll op="req"/>"#));
    assert!(x.is_closed());
    let _again = Peer::logged_in(&sandbox, "ClientX", "foo-BAR2");

    sandbox.set_session_limit(None);
    log_in(&sandbox, "foo-BAR2").1.is(1000);
}

#[test]
fn a_refused_login_changes_no_password() {
    let settings = settings().with_session_limit(1).with_session_limit_code(ResultCode::AuthenticationErrorClosing);
    let (sandbox, mut x, _) = start_with(settings);
    let change = login("ClientX", "foo-BAR2", &OBJECTS, &[]).replace("</pw>", "</pw><newPW>new-PASS2</newPW>");
    Peer::connect(&sandbox).send(&change).is(2501);
    x.send("<logout/>").is(1500);
    log_in(&sandbox, "foo-BAR2").1.is(1000);
}

#[test]
fn the_rate_limit_holds_in_any_window_over_all_of_an_accounts_sessions() {
    let (sandbox, mut x, mut y) = start_with(settings().with_rate_limit(4, MINUTE));
    sandbox.advance(MINUTE / 2);
    log_in(&sandbox, "foo-BAR3").1.is(2200);
    x.send_raw(HELLO).one("svID");
    x.send_raw(frame("<nothing/>")).is(2000);
    x.poll().is(1300);
    x.domain("create", "one.example", AUTH).is(2502).because("4 in 60s");
    assert!(x.is_closed());
    y.domain("info", "one.example", "").is(2303);

    // Only the first login has left the window.
    sandbox.advance(MINUTE / 2);
    log_in(&sandbox, "foo-BAR2").1.is(1000);
    log_in(&sandbox, "foo-BAR2").1.is(2502);
    sandbox.set_rate_limit(None);
    log_in(&sandbox, "foo-BAR2").1.is(1000);
}

#[test]
fn a_forgotten_session_answers_only_hello() {
    let (sandbox, mut x, mut y) = start_with(settings().with_session_limit(1));
    sandbox.forget_sessions("ClientX").unwrap();
    x.domain("create", "one.example", AUTH).is(2002).has("clTRID", ["TEST-1"]);
    x.send(&login("ClientX", "foo-BAR2", &OBJECTS, &[])).is(2002);
    x.send("<logout/>").is(2002);
    x.send_raw(HELLO).one("svID");
    y.domain("info", "one.example", "").is(2303);
    Peer::logged_in(&sandbox, "ClientX", "foo-BAR2").poll().is(1300);
    assert!(matches!(sandbox.forget_sessions("ClientZ"), Err(Error::NoSuchAccount(_))));
}

#[test]
fn a_session_can_be_forgotten_after_a_number_of_commands() {
    let (sandbox, mut x, _) = start_with(settings().with_forget_after(2));
    for code in [1300, 1300, 2002, 2002] {
        x.poll().is(code);
    }
    assert_eq!(sandbox.open_sessions("ClientX").unwrap(), 0);
}
