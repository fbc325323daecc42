//! What a test can set and do, and what it is told when it cannot.

use std::net::TcpStream;
use std::time::Duration;

use eppgen_sandbox::{DAY, Error, Object, Prices, Sandbox, Settings};

use crate::peer::*;

#[test]
fn an_unusable_setting_is_named() {
    for (settings, words) in [
        (settings().with_zones(["a..b"]), "a..b"),
        (settings().with_account("Z", "baz-QUX2"), "the id of"),
        (settings().with_account("ClientZ", "tiny"), "the password of"),
        (settings().with_prices(Prices::new().with_renew((-1).into())), "-1"),
        (settings().with_host_attributes().with_per_client_hosts(), "per client"),
        (settings().with_session_limit_code(eppgen::epp::ResultCode::Success), "1000"),
        (settings().with_client_ca("x"), "need TLS"),
        (Settings::new().with_client_ca("x"), "PEM"),
    ] {
        let error = Sandbox::start_with(settings).unwrap_err();
        assert!(matches!(&error, Error::Setting(text) if text.contains(words) && !text.contains("tiny")), "{error}");
    }
    assert!(!format!("{:?}", Settings::new()).contains("foo-BAR2"));
}

#[test]
fn it_listens_on_loopback_until_dropped() {
    let (sandbox, mut x, _) = start();
    assert!(sandbox.address().ip().is_loopback());
    let taken = Sandbox::start_with(settings().with_address(sandbox.address())).unwrap_err();
    assert!(taken.to_string().contains(&sandbox.address().to_string()), "{taken}");
    TcpStream::connect(sandbox.address()).unwrap();
    drop(sandbox);
    assert!(x.is_closed());
}

/// RFC 5731 §2.3: the forbidden combinations bind the operator too.
#[test]
fn the_operator_sets_only_statuses_that_fit() {
    let (sandbox, mut x, _) = start();
    let (domain, host) = (Object::domain("ONE.example"), Object::host("ns.example.net"));
    assert!(matches!(sandbox.add_status(&domain, "serverHold"), Err(Error::NoSuchObject(_))));
    x.register("one.example", "");
    x.host("create", "ns.example.net", "").is(1000);
    x.domain("delete", "one.example", "").is(1001);
    for (object, status) in
        [(&domain, "ok"), (&domain, "clientHold"), (&domain, "serverDeleteProhibited"), (&host, "serverHold")]
    {
        assert!(matches!(sandbox.add_status(object, status), Err(Error::Status(_))), "{status}");
    }
    assert!(matches!(sandbox.approve(&domain), Err(Error::NothingToReview(_))));
}

#[test]
fn the_clock_stops_short_of_what_cannot_be_written() {
    let (sandbox, mut x, _) = start();
    x.register("one.example", "");
    sandbox.advance(Duration::MAX);
    assert_eq!(sandbox.now().to_string(), "9000-01-01T00:00:00Z");
    x.info("one.example").has("exDate", ["9000-01-10T12:00:00Z"]);
}

#[test]
fn a_dropped_reply_leaves_its_command_done() {
    let (sandbox, mut x, mut y) = start();
    sandbox.drop_next_reply();
    x.send_raw(HELLO).one("svID");
    x.write(frame(&command("domain", "create", &format!("<name>one.example</name>{AUTH}"))));
    assert!(x.is_closed());
    y.info("one.example").has("clID", ["ClientX"]);
}

#[test]
fn a_delayed_reply_holds_up_only_its_own_connection() {
    let (sandbox, mut x, mut y) = start();
    sandbox.delay_next_reply(Duration::from_millis(1));
    x.poll().is(1300);
    sandbox.delay_next_reply(Duration::from_secs(3600));
    x.write(frame(&command("domain", "create", &format!("<name>one.example</name>{AUTH}"))));
    x.stream.set_read_timeout(Some(Duration::from_millis(300))).unwrap();
    // The operator's calls take no reply, so they can wait for the command without using up the delay.
    let created = || sandbox.remove_status(&Object::domain("one.example"), "serverHold").is_ok();
    assert!((0..400).any(|_| read_frame(&mut x.stream).is_none() && created()));
    y.info("one.example");
    assert!(read_frame(&mut x.stream).is_none());
}

/// RFC 5731 §3.1.2: upDate is of the latest modification, and upID of the latest by a client.
#[test]
fn what_the_registry_changes_has_its_date() {
    let (sandbox, mut x, mut y) = start();
    x.register("one.example", "");
    x.host("create", "ns.one.example", "<addr>192.0.2.1</addr>").is(1000);
    x.new_contact("desk").is(1000);
    let objects = [Object::domain("one.example"), Object::host("ns.one.example"), Object::contact("desk")];
    let infos =
        |x: &mut Peer| [x.info("one.example"), x.host("info", "ns.one.example", ""), x.contact("info", "desk", "")];
    // The second changes nothing.
    for (on, date) in [(true, "2030-01-11"), (true, "2030-01-11"), (false, "2030-01-13")] {
        sandbox.advance(DAY);
        let set = if on { Sandbox::add_status } else { Sandbox::remove_status };
        objects.iter().for_each(|object| set(&sandbox, object, "serverDeleteProhibited").unwrap());
        for info in infos(&mut x) {
            info.has("upDate", [&format!("{date}T12:00:00Z")]).lacks("upID");
        }
    }
    sandbox.advance(363 * DAY);
    x.info("one.example").has("upDate", ["2031-01-10T12:00:00Z"]);
    y.transfer("request", "one.example", AUTH).is(1001);
    x.transfer("approve", "one.example", "").is(1000);
    y.info("one.example").has("upDate", ["2031-01-11T12:00:00Z"]);
}
