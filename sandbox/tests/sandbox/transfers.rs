//! The transfer of a domain: RFC 5730 §2.9.2.4 and §2.9.3.4, RFC 5731 §3.1.3 and §3.2.4.

use std::time::Duration;

use eppgen_sandbox::{DAY, Sandbox};

use crate::peer::*;

const ONE: &str = "one.example";

/// ClientY has requested ClientX's domain, and ClientX has read the notice.
fn requested() -> (Sandbox, Peer, Peer) {
    let (sandbox, mut x, mut y) = start_with(settings().with_account("ClientZ", "baz-QUX2"));
    x.register(ONE, "");
    let reply = y.transfer("request", ONE, &format!(r#"<period unit="y">2</period>{AUTH}"#)).is(1001);
    for data in [reply, x.take_message()] {
        data.has("trStatus", ["pending"])
            .has("reID", ["ClientY"])
            .has("reDate", ["2030-01-10T12:00:00Z"])
            .has("acID", ["ClientX"])
            .has("acDate", ["2030-01-15T12:00:00Z"])
            .has("exDate", ["2033-01-10T12:00:00Z"]);
    }
    (sandbox, x, y)
}

/// RFC 5731 §2.3: all clients involved are told when the action completes.
#[track_caller]
fn both_are_told(parties: [&mut Peer; 2], status: &str, date: &str) {
    for peer in parties {
        peer.take_message().has("trStatus", [status]).has("acDate", [date]).has("qDate", [date]);
        peer.poll().is(1300);
        peer.transfer("query", ONE, "").is(1000).has("trStatus", [status]);
    }
}

#[test]
fn an_approval_changes_the_sponsor_and_adds_the_period() {
    let (sandbox, mut x, mut y) = requested();
    x.info(ONE).has("status@s", ["pendingTransfer", "inactive"]).has("exDate", ["2031-01-10T12:00:00Z"]);
    sandbox.advance(DAY);
    // RFC 5731 §3.2.4: a period is ignored except in a request.
    x.transfer("approve", ONE, r#"<period unit="y">99</period>"#).is(1000).has("exDate", ["2033-01-10T12:00:00Z"]);
    both_are_told([&mut x, &mut y], "clientApproved", "2030-01-11T12:00:00Z");
    let info = y.info(ONE).has("clID", ["ClientY"]).has("crID", ["ClientX"]).has("status@s", ["inactive"]);
    info.has("trDate", ["2030-01-11T12:00:00Z"]).has("exDate", ["2033-01-10T12:00:00Z"]);
    x.domain("delete", ONE, "").is(2201);
}

#[test]
fn a_rejection_or_cancellation_changes_nothing() {
    for (op, status, actor) in [("reject", "clientRejected", "ClientX"), ("cancel", "clientCancelled", "ClientY")] {
        let (sandbox, mut x, mut y) = requested();
        let peer = if op == "reject" { &mut x } else { &mut y };
        peer.transfer(op, ONE, "").is(1000).has("acID", [actor]).lacks("exDate");
        sandbox.advance(6 * DAY);
        both_are_told([&mut x, &mut y], status, "2030-01-10T12:00:00Z");
        x.info(ONE).has("clID", ["ClientX"]).has("exDate", ["2031-01-10T12:00:00Z"]).lacks("trDate");
        y.transfer("request", ONE, AUTH).is(1001);
    }
}

#[test]
fn the_registry_approves_when_the_time_is_up() {
    let (sandbox, mut x, mut y) = requested();
    sandbox.advance(5 * DAY - Duration::from_secs(1));
    y.transfer("query", ONE, "").has("trStatus", ["pending"]);
    sandbox.advance(30 * DAY);
    both_are_told([&mut x, &mut y], "serverApproved", "2030-01-15T12:00:00Z");
    y.info(ONE).has("clID", ["ClientY"]);
    y.transfer("cancel", ONE, "").is(2301);
}

/// RFC 5730 §2.9.3.4, and 2106, 2202 and 2301 in §3.
#[test]
fn a_request_needs_another_client_and_the_auth_info() {
    let (_sandbox, mut x, mut y) = start();
    x.register(ONE, "");
    x.transfer("request", ONE, AUTH).is(2106);
    y.transfer("request", ONE, "").is(2003);
    y.transfer("request", ONE, WRONG_AUTH).is(2202);
    y.transfer("request", ONE, &format!(r#"<period unit="y">10</period>{AUTH}"#)).is(2306);
    for op in ["query", "approve", "reject", "cancel"] {
        x.transfer(op, ONE, "").is(2301);
    }
    x.poll().is(1300);
}

#[test]
fn without_a_period_a_year_is_added_if_there_is_room() {
    let (_sandbox, mut x, mut y) = start();
    x.register(ONE, "");
    x.register("two.example", r#"<period unit="y">10</period>"#);
    y.transfer("request", ONE, AUTH).has("exDate", ["2032-01-10T12:00:00Z"]);
    y.transfer("request", "two.example", AUTH).is(1001).lacks("exDate");
}

/// RFC 5730 §2.9.2.4, §2.9.3.4, and 2300 in §3.
#[test]
fn each_operation_belongs_to_one_party() {
    let (sandbox, mut x, mut y) = requested();
    let mut z = Peer::logged_in(&sandbox, "ClientZ", "baz-QUX2");
    y.transfer("approve", ONE, AUTH).is(2201);
    y.transfer("reject", ONE, "").is(2201);
    x.transfer("cancel", ONE, "").is(2201);
    z.transfer("query", ONE, "").is(2201);
    z.transfer("query", ONE, WRONG_AUTH).is(2202);
    z.transfer("query", ONE, AUTH).is(1000);
    y.transfer("request", ONE, AUTH).is(2300);
    z.transfer("request", ONE, AUTH).is(2300);
}

/// RFC 5731 §2.3: pendingTransfer goes with no other pending status, and no transfer prohibition.
#[test]
fn nothing_else_happens_during_a_transfer() {
    let (_sandbox, mut x, _) = requested();
    x.domain("update", ONE, &status("add", "clientTransferProhibited")).is(2304);
    x.renew(ONE, "2031-01-10", "").is(2304);
    x.domain("delete", ONE, "").is(2304);
    x.host("create", "ns.one.example", "<addr>192.0.2.1</addr>").is(2304);
}

/// RFC 5731 §3.2.4, RFC 5732 §2.3 and §3.1.2.
#[test]
fn subordinate_hosts_go_with_their_domain() {
    let (_sandbox, mut x, mut y) = start();
    x.host("create", "ns.example.net", "").is(1000);
    x.register(ONE, &ns(&["ns.example.net"]));
    x.host("create", "ns.one.example", "<addr>192.0.2.1</addr>").is(1000);
    y.transfer("request", ONE, AUTH).is(1001);
    x.host("info", "ns.one.example", "").has("status@s", ["pendingTransfer"]).lacks("trDate");
    x.host("delete", "ns.one.example", "").is(2304);
    x.transfer("approve", ONE, "").is(1000);
    let info = y.host("info", "ns.one.example", "").has("clID", ["ClientY"]).has("status@s", ["ok"]);
    info.has("trDate", ["2030-01-10T12:00:00Z"]);
    y.host("info", "ns.example.net", "").has("clID", ["ClientX"]).lacks("trDate");
}
