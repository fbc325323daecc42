//! Offline review: §3.3 of RFC 5731, 5732 and 5733.

use eppgen_sandbox::{DAY, Error, Object};

use crate::peer::*;

const ONE: &str = "one.example";
const HOST: &str = "ns.example.net";

#[test]
fn a_create_waits_and_its_client_is_told_the_verdict() {
    let (sandbox, mut x, mut y) = start_with(settings().with_review());
    let reply = x.domain("create", ONE, AUTH).is(1001).has("name", [ONE]);
    x.info(ONE).has("status@s", ["pendingCreate", "inactive"]);
    y.domain("create", ONE, AUTH).is(2302);
    x.poll().is(1300);
    sandbox.advance(DAY);
    sandbox.approve(&Object::domain(ONE)).unwrap();
    let message = x.take_message().has("name@paResult", ["1"]).has("paDate", ["2030-01-11T12:00:00Z"]);
    assert_eq!(message.all("svTRID")[0], reply.one("svTRID"));
    message.has("clTRID", ["TEST-1", "TEST-1"]);
    x.info(ONE).has("status@s", ["inactive"]);

    y.domain("create", "two.example", AUTH).is(1001);
    sandbox.deny(&Object::domain("two.example")).unwrap();
    y.take_message().has("name@paResult", ["0"]);
    y.domain("info", "two.example", "").is(2303);
}

#[test]
fn a_transform_takes_effect_only_when_approved() {
    type Send = fn(&mut Peer) -> Reply;
    let cases: [(Send, &str, &str, &str); 3] = [
        (|x| x.domain("update", ONE, &format!("<chg>{WRONG_AUTH}</chg>")), "pendingUpdate", "pw", "2foobar"),
        (|x| x.renew(ONE, "2031-01-10", ""), "pendingRenew", "exDate", "2032-01-10T12:00:00Z"),
        (|x| x.domain("delete", ONE, ""), "pendingDelete", "rgpStatus@s", "redemptionPeriod"),
    ];
    for (send, pending, path, changed) in cases {
        let (sandbox, mut x, mut y) = start();
        x.register(ONE, "");
        let before = x.info(ONE).one(path);
        sandbox.set_review(true);
        send(&mut x).is(1001);
        x.info(ONE).has("status@s", [pending, "inactive"]).has(path, [&before]);
        // RFC 5731 §2.3: pending statuses are never combined.
        x.domain("update", ONE, "<chg/>").is(2304);
        y.transfer("request", ONE, AUTH).is(2304);
        sandbox.deny(&Object::domain(ONE)).unwrap();
        x.take_message().has("name@paResult", ["0"]);
        x.info(ONE).has("status@s", ["inactive"]).has(path, [&before]).lacks("upDate");

        send(&mut x).is(1001);
        sandbox.approve(&Object::domain(ONE)).unwrap();
        x.take_message().has("name@paResult", ["1"]);
        x.info(ONE).has(path, [changed]);
    }
}

#[test]
fn hosts_and_contacts_are_reviewed_too() {
    type Send = fn(&mut Peer, &str, &str) -> Reply;
    let cases: [(Object, &str, Send); 2] = [
        (Object::host(HOST), "name@paResult", |x, verb, rest| x.host(verb, HOST, rest)),
        (Object::contact("desk"), "id@paResult", |x, verb, rest| match verb {
            "create" => x.new_contact("desk"),
            _ => x.contact(verb, "desk", rest),
        }),
    ];
    for (object, verdict, send) in cases {
        let (sandbox, mut x, _) = start_with(settings().with_review());
        let lock = status("add", "clientUpdateProhibited");
        for (verb, rest, waiting) in [
            ("create", "", &["pendingCreate"][..]),
            ("update", &lock, &["pendingUpdate"]),
            ("delete", "", &["clientUpdateProhibited", "pendingDelete"]),
        ] {
            send(&mut x, verb, rest).is(1001);
            assert_eq!(send(&mut x, "info", "").all("status@s"), waiting);
            sandbox.approve(&object).unwrap();
            x.take_message().has(verdict, ["1"]);
        }
        send(&mut x, "info", "").is(2303);
    }
}

#[test]
fn nothing_comes_to_depend_on_what_may_be_denied() {
    let (sandbox, mut x, mut y) = start_with(settings().with_review());
    x.host("create", HOST, "").is(1001);
    x.domain("create", ONE, &(ns(&[HOST]) + AUTH)).is(2304);
    x.domain("create", ONE, AUTH).is(1001);
    x.host("create", "ns.one.example", "<addr>192.0.2.1</addr>").is(2304);
    sandbox.approve(&Object::domain(ONE)).unwrap();
    x.host("create", "ns.one.example", "<addr>192.0.2.1</addr>").is(1001);
    y.transfer("request", ONE, AUTH).is(2305);
}

#[test]
fn an_approval_that_has_become_impossible_is_a_denial() {
    let (sandbox, mut x, _) = start();
    x.register(ONE, "");
    x.host("create", HOST, "").is(1000);
    sandbox.set_review(true);
    x.domain("update", ONE, &format!("<add>{}</add>", ns(&[HOST]))).is(1001);
    sandbox.set_review(false);
    x.host("delete", HOST, "").is(1000);
    assert!(matches!(sandbox.approve(&Object::domain(ONE)), Err(Error::NoLongerPossible(why)) if why.contains(HOST)));
    x.take_message().has("name@paResult", ["0"]);
    x.info(ONE).has("status@s", ["inactive"]);
}

/// RFC 5731 §2.3, RFC 5732 §2.3, RFC 5733 §2.2.
#[test]
fn a_prohibition_that_is_being_removed_does_not_show_beside_pending_update() {
    type Send = fn(&mut Peer, &str, &str) -> Reply;
    let cases: [(Object, Send); 3] = [
        (Object::domain(ONE), |x, verb, rest| x.domain(verb, ONE, rest)),
        (Object::host(HOST), |x, verb, rest| x.host(verb, HOST, rest)),
        (Object::contact("desk"), |x, verb, rest| x.contact(verb, "desk", rest)),
    ];
    for (object, send) in cases {
        let (sandbox, mut x, _) = start();
        x.host("create", HOST, "").is(1000);
        x.host("create", "b.example.net", "").is(1000);
        x.register(ONE, &ns(&["b.example.net"]));
        x.new_contact("desk").is(1000);
        send(&mut x, "update", &status("add", "clientUpdateProhibited")).is(1000);
        sandbox.set_review(true);
        for (approved, after) in [(false, "clientUpdateProhibited"), (true, "ok")] {
            send(&mut x, "update", &status("rem", "clientUpdateProhibited")).is(1001);
            send(&mut x, "info", "").has("status@s", ["pendingUpdate"]);
            if approved { sandbox.approve(&object) } else { sandbox.deny(&object) }.unwrap();
            send(&mut x, "info", "").has("status@s", [after]);
        }
    }
}

/// RFC 5731 §3.2.1: a domain's host objects are known to the server.
#[test]
fn a_transferred_domain_keeps_its_host_when_the_new_sponsors_own_is_denied() {
    let (sandbox, mut x, mut y) = start_with(settings().with_per_client_hosts());
    x.host("create", HOST, "").is(1000);
    x.register(ONE, &ns(&[HOST]));
    sandbox.set_review(true);
    y.host("create", HOST, "").is(1001);
    y.transfer("request", ONE, AUTH).is(1001);
    x.transfer("approve", ONE, "").is(1000);
    sandbox.deny(&Object::host(HOST)).unwrap();
    y.info(ONE).has("hostObj", [HOST]);
    y.host("info", HOST, "").has("clID", ["ClientY"]).has("status@s", ["ok", "linked"]);
}
