//! RFC 3915, and its 2003 draft.

use std::time::Duration;

use eppgen_sandbox::{DAY, Object, Sandbox, Timer};

use crate::peer::*;
use crate::transcript::Dialect;

const ONE: &str = "one.example";
const SECOND: Duration = Duration::from_secs(1);
pub const REQUEST: &str = r#"<restore op="request"/>"#;
pub const REPORT: &str = r#"<restore op="report"><report><preData>Before</preData><postData>After</postData>
    <delTime>2030-01-10T12:00:00Z</delTime><resTime>2030-01-10T12:00:00Z</resTime><resReason>A slip</resReason>
    <statement>Not for our own use.</statement><statement>This is true.</statement></report></restore>"#;

fn restore(peer: &mut Peer, step: &str) -> Reply {
    peer.extended("update", ONE, "<chg/>", &element("rgp-1.0", "update", step))
}

fn deleted() -> (Sandbox, Peer, Peer) {
    let (sandbox, mut x, y) = start();
    x.register(ONE, "");
    x.domain("delete", ONE, "").is(1001);
    (sandbox, x, y)
}

/// The deleted domain stays in `phase` for exactly `length`.
#[track_caller]
fn lasts(sandbox: &Sandbox, peer: &mut Peer, phase: &str, length: Duration) {
    for step in [length - SECOND, SECOND] {
        peer.info(ONE).has("status@s", ["pendingDelete"]).has("rgpStatus@s", [phase]);
        sandbox.advance(step);
    }
}

/// RFC 3915 §3.1, §4.1.2.
#[test]
fn each_billable_event_opens_its_grace_period() {
    let (sandbox, mut x, mut y) = start();
    x.register(ONE, "");
    x.info(ONE).has("rgpStatus@s", ["addPeriod"]);
    sandbox.advance(4 * DAY);
    x.renew(ONE, "2031-01-10", "").is(1000);
    x.info(ONE).has("rgpStatus@s", ["renewPeriod", "addPeriod"]);
    sandbox.advance(DAY);
    x.info(ONE).has("rgpStatus@s", ["renewPeriod"]);
    y.transfer("request", ONE, AUTH).is(1001);
    x.transfer("approve", ONE, "").is(1000);
    y.info(ONE).has("rgpStatus@s", ["transferPeriod"]);
    sandbox.advance(5 * DAY);
    y.info(ONE).lacks("extension");
}

/// RFC 3915 §3.1.
#[test]
fn an_expired_domain_is_renewed_each_year() {
    let (sandbox, mut x, _) = start();
    x.register(ONE, "");
    sandbox.advance((2 * 365 + 44) * DAY);
    x.info(ONE).has("rgpStatus@s", ["autoRenewPeriod"]).has("exDate", ["2033-01-10T12:00:00Z"]);
    x.take_message().has("qDate", ["2031-01-10T12:00:00Z"]).has("exDate", ["2032-01-10T12:00:00Z"]);
    x.take_message().has("exDate", ["2033-01-10T12:00:00Z"]);
    sandbox.advance(DAY);
    x.info(ONE).lacks("rgpStatus");
}

/// RFC 3915 §2, steps 2, 3 and 8 to 11.
#[test]
fn a_deleted_domain_is_purged_in_the_end() {
    let (sandbox, mut x, mut y) = deleted();
    y.domain("create", ONE, AUTH).is(2302);
    lasts(&sandbox, &mut x, "redemptionPeriod", 30 * DAY);
    restore(&mut x, REQUEST).is(2304);
    y.domain("check", ONE, "").has("name@avail", ["0"]);
    lasts(&sandbox, &mut x, "pendingDelete", 5 * DAY);
    x.domain("info", ONE, "").is(2303);
    // RFC 5731 §2.3: the client is told when the pending action completes.
    x.take_message().has("name@paResult", ["1"]).has("paDate", ["2030-02-14T12:00:00Z"]);
    y.register(ONE, "");
}

/// RFC 3915 §2, steps 4, 5 and 7, and §4.2.5.
#[test]
fn a_request_and_a_report_bring_back_the_earlier_state() {
    let (_sandbox, mut x, _) = start();
    x.host("create", "ns.example.net", "").is(1000);
    x.register(ONE, &ns(&["ns.example.net"]));
    x.domain("update", ONE, r#"<add><status s="clientHold"/><status s="clientUpdateProhibited"/></add>"#).is(1000);
    x.domain("delete", ONE, "").is(1001);
    x.host("delete", "ns.example.net", "").is(2305);
    restore(&mut x, REQUEST).is(1000).has("rgpStatus@s", ["pendingRestore"]).lacks("resData").one("upData");
    x.info(ONE).has("status@s", ["pendingDelete"]).has("rgpStatus@s", ["pendingRestore"]);
    restore(&mut x, REQUEST).is(2304);
    // The second is a correction.
    for _ in 0..2 {
        restore(&mut x, REPORT).is(1000).lacks("extension");
        let info = x.info(ONE).has("status@s", ["clientHold", "clientUpdateProhibited"]).lacks("rgpStatus");
        info.has("hostObj", ["ns.example.net"]).has("exDate", ["2031-01-10T12:00:00Z"]);
    }
}

/// RFC 3915 §2, step 6.
#[test]
fn without_a_report_redemption_resumes() {
    let (sandbox, mut x, _) = deleted();
    sandbox.advance(28 * DAY);
    restore(&mut x, REQUEST).is(1000);
    lasts(&sandbox, &mut x, "pendingRestore", 7 * DAY);
    restore(&mut x, REPORT).is(2304);
    lasts(&sandbox, &mut x, "redemptionPeriod", 2 * DAY);
    x.info(ONE).has("rgpStatus@s", ["pendingDelete"]);
}

#[test]
fn a_domain_that_expired_while_deleted_comes_back_renewed() {
    let (sandbox, mut x, _) = start_with(settings().with_timer(Timer::RedemptionPeriod, 400 * DAY));
    x.register(ONE, "");
    x.domain("delete", ONE, "").is(1001);
    sandbox.advance(399 * DAY);
    x.info(ONE).has("exDate", ["2031-01-10T12:00:00Z"]);
    restore(&mut x, REQUEST).is(1000);
    restore(&mut x, REPORT).is(1000);
    sandbox.advance(100 * DAY);
    x.info(ONE).has("exDate", ["2032-01-10T12:00:00Z"]).has("status@s", ["inactive"]);
}

/// RFC 3915 §3.1: the credit is for the cost of those years.
#[test]
fn a_restore_does_not_bring_back_the_years_that_the_delete_refunded() {
    type Prepare = fn(&Sandbox, &mut Peer) -> Reply;
    let cases: [(Prepare, &str, &str); 3] = [
        (|_, x| x.renew(ONE, "2032-01-10", r#"<period unit="y">5</period>"#), "-50.00", "2032-01-10T12:00:00Z"),
        (
            |sandbox, x| {
                sandbox.advance(725 * DAY);
                x.renew(ONE, "2033-01-10", r#"<period unit="y">3</period>"#).is(1000);
                sandbox.advance(6 * DAY);
                x.poll()
            },
            "-10.00",
            "2035-01-10T12:00:00Z",
        ),
        (
            |sandbox, x| {
                let renewed = x.renew(ONE, "2032-01-10", "");
                sandbox.set_review(true);
                renewed
            },
            "-10.00",
            "2032-01-10T12:00:00Z",
        ),
    ];
    for (prepare, credit, expires) in cases {
        let (sandbox, mut x, _) = start();
        x.register(ONE, r#"<period unit="y">2</period>"#);
        sandbox.advance(6 * DAY);
        prepare(&sandbox, &mut x);
        x.domain("delete", ONE, "").has("credit", [credit]);
        // A delete that is held for review outlasts the grace period in which it was sent.
        sandbox.advance(6 * DAY);
        let _ = sandbox.approve(&Object::domain(ONE));
        restore(&mut x, REQUEST).is(1000);
        restore(&mut x, REPORT).is(1000);
        x.info(ONE).has("exDate", [expires]);
    }
}

/// RFC 5731 §2.3, §3.2.
#[test]
fn a_deleted_domain_takes_only_its_sponsors_restore() {
    let (sandbox, mut x, mut y) = deleted();
    x.domain("delete", ONE, "").is(2304);
    x.domain("update", ONE, &status("add", "clientHold")).is(2304);
    x.renew(ONE, "2031-01-10", "").is(2304);
    y.transfer("request", ONE, AUTH).is(2304);
    restore(&mut y, REQUEST).is(2201);
    sandbox.add_status(&Object::domain(ONE), "serverUpdateProhibited").unwrap();
    restore(&mut x, REQUEST).is(2304);
}

#[test]
fn a_live_domain_is_not_restored() {
    let (_sandbox, mut x, _) = start();
    x.register(ONE, "");
    restore(&mut x, REQUEST).is(2304);
    restore(&mut x, REPORT).is(2304);
}

/// RFC 3915 §3.3, §4.2.5.
#[test]
fn a_restore_has_the_prescribed_form() {
    let (_sandbox, mut x, _) = deleted();
    let request = element("rgp-1.0", "update", REQUEST);
    x.extended("update", ONE, "", &request).is(2003);
    x.extended("update", ONE, &status("add", "clientHold"), &request).is(2306);
    x.extended("update", ONE, "<chg/>", &(element("secDNS-1.1", "update", "<chg/>") + &request)).is(2306);
    restore(&mut x, &REPORT.replace(r#"op="report""#, r#"op="request""#)).is(2306);
    x.extended("update", ONE, "<add/>", &request).is(1000);
    restore(&mut x, r#"<restore op="report"/>"#).is(2003);
    restore(&mut x, &REPORT.replace("Z<", "+01:00<")).is(2005);
    x.send_raw(frame(&format!(
        "{}<extension>{}</extension>",
        command("domain", "renew", &format!("<name>{ONE}</name><curExpDate>2031-01-10</curExpDate>")),
        element("rgp-1.0", "renew", REQUEST)
    )))
    .is(2103);
}

/// draft-hollenbeck-epp-rgp-01 §3.1, §4.2.3.
#[test]
fn the_draft_restores_by_renew() {
    let (_sandbox, mut x, _) = start_with(settings().with_rgp_draft());
    x.dialect = Dialect::RgpDraft;
    let renew = |peer: &mut Peer, date: &str, step: &str| {
        let rest = format!(r#"<curExpDate>{date}</curExpDate><period unit="y">2</period>"#);
        peer.extended("renew", ONE, &rest, &element("rgp-1.0", "renew", &step.replace("Data>", "Whois>")))
    };
    x.register(ONE, "");
    x.info(ONE).lacks("rgpStatus");
    x.domain("delete", ONE, "").is(1001);
    x.info(ONE).has("rgpStatus@s", ["redemptionPeriod"]);
    let update = command("domain", "update", &format!("<name>{ONE}</name><chg/>"));
    x.send_raw(frame(&format!("{update}<extension>{}</extension>", element("rgp-1.0", "update", REQUEST)))).is(2103);

    renew(&mut x, "2031-01-11", REQUEST).is(2306);
    let reply = renew(&mut x, "2031-01-10", REQUEST).is(1000).has("rgpStatus@s", ["pendingRestore"]);
    // The delete refunded the first year.
    reply.has("exDate", ["2032-01-10T12:00:00Z"]);
    renew(&mut x, "2031-01-11", REPORT).is(2306);
    for _ in 0..2 {
        renew(&mut x, "2031-01-10", REPORT).is(1000).lacks("extension").has("exDate", ["2032-01-10T12:00:00Z"]);
    }
    x.info(ONE).has("status@s", ["inactive"]).lacks("rgpStatus");
}

/// draft-hollenbeck-epp-rgp-01 §2, step 4.
#[test]
fn the_draft_restores_a_domain_that_has_no_room_for_another_year() {
    for period in ["", r#"<period unit="y">1</period>"#] {
        let (sandbox, mut x, _) = start_with(settings().with_rgp_draft());
        x.dialect = Dialect::RgpDraft;
        let renew = |peer: &mut Peer, period: &str, step: &str| {
            let rest = format!("<curExpDate>2040-01-10</curExpDate>{period}");
            peer.extended("renew", ONE, &rest, &element("rgp-1.0", "renew", &step.replace("Data>", "Whois>")))
        };
        x.register(ONE, r#"<period unit="y">10</period>"#);
        sandbox.advance(6 * DAY);
        x.domain("delete", ONE, "").is(1001);
        renew(&mut x, r#"<period unit="y">2</period>"#, REQUEST).is(2306);
        renew(&mut x, period, REQUEST).is(1000).has("exDate", ["2040-01-10T12:00:00Z"]).has("fee", ["40.00"]);
        renew(&mut x, period, REPORT).is(1000).has("exDate", ["2040-01-10T12:00:00Z"]);
    }
}
