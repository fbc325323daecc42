//! RFC 5730: sessions, services, result codes and the poll queue.

use eppgen_sandbox::Sandbox;

use crate::peer::*;

const ONE: &str = "<name>one.example</name>";

fn newcomer() -> (Sandbox, Peer) {
    let sandbox = Sandbox::start_with(settings()).unwrap();
    let peer = Peer::connect(&sandbox);
    (sandbox, peer)
}

fn usual_login() -> String {
    login("ClientX", "foo-BAR2", &OBJECTS, &[])
}

/// RFC 5730 §2, §2.3, §2.4.
#[test]
fn a_connection_and_a_hello_get_the_greeting() {
    let (_sandbox, mut peer) = newcomer();
    assert_eq!(peer.greeting.all("objURI"), OBJECTS.map(urn));
    assert_eq!(peer.greeting.all("extURI"), EXTENSIONS.map(urn));
    peer.send_raw(HELLO).has("svDate", ["2030-01-10T12:00:00Z"]).has("version", ["1.0"]).has("lang", ["en"]);
    peer.send(&usual_login()).is(1000);
    assert_eq!(peer.send_raw(HELLO).xml, peer.greeting.xml);
}

/// RFC 5730 §2.3, §2.9.1.2.
#[test]
fn hello_and_logout_must_be_empty() {
    let (_sandbox, mut x, _) = start();
    x.send_raw(HELLO.replace("<hello/>", "<hello><a/></hello>")).is(2001);
    x.send("<logout><a/></logout>").is(2001);
}

/// RFC 5730 §2.9.1.1, §2.9.1.2.
#[test]
fn login_comes_first_and_once() {
    let (_sandbox, mut peer) = newcomer();
    peer.domain("check", "one.example", "").is(2002);
    peer.poll().is(2002);
    peer.send("<logout/>").is(2002);
    peer.send(&usual_login()).is(1000).lacks("resData");
    peer.send(&login("ClientY", "bar-FOO2", &OBJECTS, &[])).is(2002);
    peer.register("one.example", "");
    peer.info("one.example").has("clID", ["ClientX"]);
}

/// RFC 5730 §2.9.1.2, RFC 5734 §2.
#[test]
fn logout_closes_the_connection() {
    let (_sandbox, mut x, _) = start();
    x.send("<logout/>").is(1500).lacks("resData").has("msg", ["Command completed successfully; ending session"]);
    assert!(x.is_closed());
}

/// RFC 5730 §2.9.1.1, and 2200 and 2501 in §3.
#[test]
fn failed_logins_are_limited() {
    let (_sandbox, mut peer) = newcomer();
    for (id, password) in [("ClientX", "foo-bar2"), ("ClientX", "bar-FOO2"), ("Nobody", "foo-BAR2")] {
        peer.send(&login(id, password, &OBJECTS, &[])).is(2200);
    }
    peer.send(&login("ClientX", "once-more", &OBJECTS, &[])).is(2501);
    assert!(peer.is_closed());
}

/// RFC 5730 §2.9.1.1, §2.6.
#[test]
fn a_new_password_holds_only_if_the_login_succeeds() {
    let (sandbox, mut peer) = newcomer();
    let changing = usual_login().replace("</pw>", "</pw><newPW>new-PW-3</newPW>");
    peer.send(&changing.replace(">en<", ">fr<")).is(2102);
    peer.send(&changing).is(1000);
    let mut later = Peer::connect(&sandbox);
    later.send(&usual_login()).is(2200);
    later.send(&login("ClientX", "new-PW-3", &OBJECTS, &[])).is(1000);
}

/// RFC 5730 §2.9.1.1, and 2100, 2102, 2103 and 2307 in §3.
#[test]
fn a_login_asks_only_for_what_is_offered() {
    let (_sandbox, mut peer) = newcomer();
    peer.send_raw(frame(&usual_login().replace(">1.0<", ">2.0<"))).is(2100).has("clTRID", ["TEST-1"]);
    peer.send(&usual_login().replace(">en<", ">fr<")).is(2102);
    peer.send(&login("ClientX", "foo-BAR2", &["domain-1.0", "epp:org-1.0"], &[])).is(2307).because("org-1.0");
    peer.send(&login("ClientX", "foo-BAR2", &["rgp-1.0"], &[])).is(2307);
    peer.send(&login("ClientX", "foo-BAR2", &OBJECTS, &["launch-1.0"])).is(2103).because("launch-1.0");
    peer.send_raw(frame(&format!("{}<extension>{}</extension>", usual_login(), element("x", "y", "")))).is(2103);
    peer.poll().is(2002);
}

/// RFC 5730 §2.9.1.1.
#[test]
fn a_session_has_only_the_services_of_its_login() {
    let (_sandbox, mut peer) = newcomer();
    peer.send(&login("ClientX", "foo-BAR2", &["domain-1.0"], &[])).is(1000);
    peer.host("check", "ns1.example.net", "").is(2307).because("not named at login");
    peer.domain("create", "one.example", AUTH).is(1000).lacks("extension");
    peer.info("one.example").lacks("extension");
    let restore = element("rgp-1.0", "update", r#"<restore op="request"/>"#);
    peer.extended("update", "one.example", "<chg/>", &restore).is(2103).because("not named at login");
}

/// 2000, 2101, 2103 and 2307 in RFC 5730 §3.
#[test]
fn what_is_not_implemented_has_its_own_code() {
    let (_sandbox, mut x, _) = start();
    let (check, unknown) = (command("domain", "check", ONE), element("acme-1.0", "check", ""));
    x.send_raw(frame("<frobnicate/>")).is(2000).has("clTRID", ["TEST-1"]);
    x.send_raw(frame(&command("host", "renew", ONE))).is(2101);
    x.send_raw(frame(&command("host", r#"transfer op="query""#, ONE))).is(2101);
    x.send_raw(frame(&command("contact", "renew", "<id>desk</id>"))).is(2101);
    x.send_raw(frame(&command("acme", "check", ONE))).is(2307);
    x.send_raw(frame(&format!("{check}<extension>{unknown}</extension>"))).is(2103);
    x.send_raw(HELLO.replace("<hello/>", &format!("<extension>{unknown}</extension>"))).is(2103);
    x.send(&format!("{check}<extension>{}</extension>", element("secDNS-1.1", "update", ""))).is(2103);
    x.domain("create", "one.example", &format!("<authInfo><ext>{}</ext></authInfo>", element("host-1.0", "info", ONE)))
        .is(2102);
}

/// 2001 in RFC 5730 §3, §2.2, §2.6.
#[test]
fn an_invalid_frame_gets_a_reason_and_the_session_goes_on() {
    let (_sandbox, mut x, _) = start();
    let create = |rest: &str| frame(&command("domain", "create", &format!("{ONE}{rest}")));
    x.send_raw(create(&format!(r#"<period unit="y">100</period>{AUTH}"#))).is(2001).because("99");
    x.send_raw(create("")).is(2001).because("authInfo").has("clTRID", ["TEST-1"]);
    x.send_raw(create(&format!("{AUTH}<colour/>"))).is(2001).because("colour");
    x.send_raw(create(AUTH).replace("TEST-1", "T")).is(2001).lacks("clTRID");
    x.send_raw(create(AUTH).replace("</epp>", "")).is(2001);
    x.send_raw(format!("<!DOCTYPE epp>{}", create(AUTH))).is(2001).because("DOCTYPE");
    x.send_raw(create(AUTH).replace("epp-1.0", "epp-2.0")).is(2001);
    x.send_raw(element("domain-1.0", "check", ONE)).is(2001);
    x.send_raw(frame("")).is(2001);
    x.send_raw(frame(r#"<poll op="peek"/>"#)).is(2001);
    x.send_raw(frame(&create(AUTH))).is(2000);
    x.send_raw(b"\x00\xff\xfe<\x01").is(2001);
    x.send_raw(x.greeting.xml.clone()).is(2001);
    x.send(&format!("<delete>{}</delete>", element("domain-1.0", "check", ONE))).is(2001);
    x.domain("check", "one.example", "").is(1000).has("name@avail", ["1"]);
}

#[test]
fn a_refusal_does_not_repeat_a_password() {
    let (_sandbox, mut peer) = newcomer();
    let reply = peer.send_raw(frame(&login("ClientX", "far-too-long-for-the-schema", &OBJECTS, &[]))).is(2001);
    assert!(!reply.xml.contains("far-too-long"), "{}", reply.xml);
}

/// RFC 5730 §2.
#[test]
fn any_prefix_a_byte_order_mark_and_utf_16_are_accepted() {
    let (_sandbox, mut x, _) = start();
    let prefixed = format!(
        r#"<a:epp xmlns:a="{}" xmlns:host="{}"><a:command><a:check><host:check><host:name>one.example</host:name>
           </host:check></a:check></a:command></a:epp>"#,
        urn("epp-1.0"),
        urn("domain-1.0")
    );
    x.send_raw(&prefixed).is(1000).lacks("clTRID");
    x.send_raw(format!("\u{FEFF}{prefixed}")).is(1000);
    x.send_raw(format!("\u{FEFF}{prefixed}").encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>()).is(1000);
}

/// RFC 5730 §2.6, §2.8.
#[test]
fn transactions_and_objects_have_unique_ids() {
    let (_sandbox, mut x, mut y) = start();
    x.register("one.example", "");
    y.new_contact("desk").is(1000);
    y.host("create", "ns1.example.net", "").is(1000);
    let replies = [x.info("one.example"), y.contact("info", "desk", ""), x.host("info", "ns1.example.net", "")];
    for path in ["svTRID", "roid"] {
        let ids: std::collections::BTreeSet<_> = replies.iter().map(|reply| reply.one(path)).collect();
        assert_eq!(ids.len(), 3, "{ids:?}");
    }
}

/// RFC 5730 §2.6.
#[test]
fn a_command_applies_wholly_or_not_at_all() {
    let (_sandbox, mut x, _) = start();
    x.host("create", "ns1.example.net", "").is(1000);
    x.register("one.example", "");
    let add = format!(r#"<add>{}<status s="clientHold"/></add>"#, ns(&["ns1.example.net"]));
    x.domain("update", "one.example", &format!("{add}<chg><registrant>nobody</registrant></chg>")).is(2303);
    x.extended("update", "one.example", &add, &element("secDNS-1.1", "update", "")).is(2003);
    x.info("one.example").has("status@s", ["inactive"]).lacks("ns").lacks("upDate");
    x.host("info", "ns1.example.net", "").has("status@s", ["ok"]);
}

/// RFC 5730 §2.9.2.3, and msgQ in §2.6.
#[test]
fn each_client_has_a_queue_that_an_ack_shortens() {
    let (_sandbox, mut x, mut y) = start();
    x.poll().is(1300).lacks("msgQ");
    for name in ["one.example", "two.example"] {
        x.register(name, "");
        y.transfer("request", name, AUTH).is(1001);
    }
    let first = x.poll().is(1301).has("msgQ@count", ["2"]).has("qDate", ["2030-01-10T12:00:00Z"]);
    assert_eq!(first.all("msg").len(), 2);
    let id = first.has("name", ["one.example"]).one("msgQ@id");
    x.poll().has("msgQ@id", [&id]);

    y.poll().is(1300);
    y.ack(&id).is(2303);
    x.send(r#"<poll op="ack"/>"#).is(2003);
    let ack = x.ack(&id).is(1000).has("msgQ@count", ["1"]).has("msgQ@id", [&id]).lacks("qDate");
    assert_eq!(ack.all("msg").len(), 1);
    x.ack(&id).is(2303);

    let id = x.poll().is(1301).has("name", ["two.example"]).one("msgQ@id");
    x.ack(&id).is(1000).lacks("msgQ");
    x.poll().is(1300);
}
