//! RFC 4114.

use crate::peer::*;

const NUMBER: &str = "3.8.0.0.6.9.2.3.6.1.4.4.e164.arpa";

fn naptr(pref: u16, flag: &str) -> String {
    let rule = r"<svc>E2U+sip</svc><regex>!^\+44(.*)$!sip:\1@one.example!</regex>";
    format!("<naptr><order>10</order><pref>{pref}</pref><flags>{flag}</flags>{rule}</naptr>")
}

fn update(peer: &mut Peer, change: &str) -> Reply {
    peer.extended("update", NUMBER, "", &element("e164epp-1.0", "update", change))
}

/// RFC 4114 §2.2.5, §3.1.2, §3.2.1, §3.2.5.
#[test]
fn naptr_records_are_created_changed_and_shown() {
    let (_sandbox, mut x, mut y) = start();
    x.extended("create", NUMBER, AUTH, &element("e164epp-1.0", "create", &naptr(100, "u"))).is(1000);
    x.info(NUMBER).has("pref", ["100"]).has("regex", [r"!^\+44(.*)$!sip:\1@one.example!"]);
    update(&mut y, &format!("<add>{}</add>", naptr(200, "u"))).is(2201);
    update(&mut x, "").is(2003);
    update(&mut x, &format!("<add>{}</add><rem>{}</rem>", naptr(200, "u"), naptr(300, "u"))).is(2306);
    update(&mut x, &format!("<add>{}</add><rem>{}</rem>", naptr(200, "u"), naptr(100, "u"))).is(1000);
    x.info(NUMBER).has("pref", ["200"]);
}

/// RFC 4114 §2.2.3.
#[test]
fn the_case_of_a_flag_does_not_matter() {
    let (_sandbox, mut x, _) = start();
    x.register(NUMBER, "");
    update(&mut x, &format!("<add>{}</add>", naptr(100, "U"))).is(1000);
    x.info(NUMBER).has("flags", ["U"]);
    update(&mut x, &format!("<add>{}</add>", naptr(100, "u"))).is(2306);
    update(&mut x, &format!("<rem>{}</rem>", naptr(100, "u"))).is(1000);
    assert!(!x.info(NUMBER).xml.contains("e164epp"));
}

/// RFC 4114 §2.1.
#[test]
fn an_enum_name_is_a_number() {
    let (_sandbox, mut x, _) = start();
    for labels in ["44.", "a.4.", &"1.".repeat(16)] {
        x.domain("create", &format!("{labels}e164.arpa"), AUTH).is(2306);
    }
    x.register(&format!("{}e164.arpa", "1.".repeat(15)), "");
}

/// RFC 5731 §1.1.
#[test]
fn a_longer_number_does_not_take_a_shorter_ones_hosts() {
    let (_sandbox, mut x, mut y) = start();
    x.register("4.4.e164.arpa", "");
    x.host("create", "ns.1.4.4.e164.arpa", "<addr>192.0.2.1</addr>").is(1000);
    y.domain("check", "1.4.4.e164.arpa", "").has("name@avail", ["0"]);
    y.domain("create", "1.4.4.e164.arpa", AUTH).is(2305);
    y.register("2.4.4.e164.arpa", "");
}
