//! RFC 5732, RFC 3732 before it, and the 2002 draft.

use eppgen_sandbox::Object;

use crate::peer::*;

const INSIDE: &str = "ns.one.example";
const OUTSIDE: &str = "ns.example.net";
const GLUE: &str = "<addr>192.0.2.1</addr>";

fn rename(name: &str) -> String {
    format!("<chg><name>{name}</name></chg>")
}

/// RFC 5732 §2.1, §3.1.1, §3.1.2, §3.2.1, §3.2.2.
#[test]
fn a_host_is_created_read_and_deleted() {
    let (_sandbox, mut x, mut y) = start();
    x.host("create", "ns_1.example.net", "").is(2005);
    x.host("create", "localhost", "").is(2306);
    x.host("create", "NS.example.net", "").is(1000).has("name", [OUTSIDE]).has("crDate", ["2030-01-10T12:00:00Z"]);
    y.host("create", OUTSIDE, "").is(2302);
    y.host("check", OUTSIDE, "<name>b.example.net</name><name>-</name>").has("name@avail", ["0", "1", "0"]);
    let info = y.host("info", OUTSIDE, "").has("clID", ["ClientX"]).has("status@s", ["ok"]);
    info.lacks("upID").lacks("upDate").lacks("trDate");
    x.host("delete", OUTSIDE, "").is(1000).lacks("resData");
    x.host("info", OUTSIDE, "").is(2303);
}

/// RFC 5732 §1.1, §3.2.1.
#[test]
fn the_superordinate_domain_comes_first_and_is_the_clients() {
    let (_sandbox, mut x, mut y) = start();
    x.host("create", INSIDE, GLUE).is(2303).because("superordinate");
    x.register("one.example", "");
    y.host("create", INSIDE, GLUE).is(2201);
    x.host("create", INSIDE, GLUE).is(1000);
    x.register("two.example", "");
    x.domain("delete", "two.example", "").is(1001);
    x.host("create", "ns.two.example", GLUE).is(2304);
}

/// RFC 5732 §2.5, §3.2.1, §3.2.5.
#[test]
fn a_host_has_addresses_exactly_if_glue_is_needed() {
    let (_sandbox, mut x, _) = start();
    x.register("one.example", "");
    x.host("create", OUTSIDE, GLUE).is(2306);
    x.host("create", INSIDE, "").is(2003);
    for wrong in ["<addr>192.0.2.256</addr>", "<addr>2001:db8::1</addr>", r#"<addr ip="v6">192.0.2.1</addr>"#] {
        x.host("create", INSIDE, wrong).is(2005);
    }
    x.host("create", INSIDE, &format!(r#"{GLUE}<addr ip="v6">2001:DB8:0:0:0:0:0:1</addr>"#)).is(1000);
    x.host("info", INSIDE, "").has("addr", ["192.0.2.1", "2001:DB8:0:0:0:0:0:1"]).has("addr@ip", ["v4", "v6"]);
    x.host("update", INSIDE, r#"<rem><addr ip="v6">2001:db8::1</addr></rem>"#).is(1000).lacks("resData");
    x.host("update", INSIDE, &format!("<add>{GLUE}</add>")).is(2306);
    x.host("update", INSIDE, &format!("<rem>{GLUE}</rem>")).is(2003);
    x.host("update", INSIDE, "").is(2003);
    x.host("info", INSIDE, "").has("addr", ["192.0.2.1"]).has("upID", ["ClientX"]);
}

/// RFC 5732 §2.3, §3.2.2.
#[test]
fn a_linked_host_is_not_deleted() {
    let (_sandbox, mut x, mut y) = start();
    x.host("create", OUTSIDE, "").is(1000);
    y.register("one.example", &ns(&[OUTSIDE]));
    x.host("info", OUTSIDE, "").has("status@s", ["ok", "linked"]);
    x.host("delete", OUTSIDE, "").is(2305);
    y.domain("update", "one.example", &format!("<rem>{}</rem>", ns(&[OUTSIDE]))).is(1000);
    x.host("info", OUTSIDE, "").has("status@s", ["ok"]);
    x.host("delete", OUTSIDE, "").is(1000);
}

/// RFC 5732 §2.3, §3.2.
#[test]
fn the_sponsor_transforms_as_the_statuses_allow() {
    let (sandbox, mut x, mut y) = start();
    x.host("create", OUTSIDE, "").is(1000);
    y.host("update", OUTSIDE, &rename("b.example.net")).is(2201);
    y.host("delete", OUTSIDE, "").is(2201);
    x.host("update", OUTSIDE, &status("add", "linked")).is(2306);
    for (action, verb, rest) in [("Delete", "delete", String::new()), ("Update", "update", rename("b.example.net"))] {
        let (own, servers) = (format!("client{action}Prohibited"), format!("server{action}Prohibited"));
        x.host("update", OUTSIDE, &status("add", &own)).is(1000);
        x.host("info", OUTSIDE, "").has("status@s", [&own]);
        x.host(verb, OUTSIDE, &rest).is(2304);
        x.host("update", OUTSIDE, &status("rem", &own)).is(1000);
        sandbox.add_status(&Object::host(OUTSIDE), &servers).unwrap();
        x.host(verb, OUTSIDE, &rest).is(2304);
        sandbox.remove_status(&Object::host(OUTSIDE), &servers).unwrap();
    }
}

/// RFC 5732 §1.1, §3.2.5.
#[test]
fn domains_follow_a_renamed_host() {
    let (_sandbox, mut x, mut y) = start();
    x.register("one.example", "");
    x.register("two.example", "");
    x.host("create", INSIDE, GLUE).is(1000);
    x.host("create", OUTSIDE, "").is(1000);
    y.register("three.example", &ns(&[INSIDE]));
    let roid = x.host("info", INSIDE, "").one("roid");
    x.host("update", INSIDE, &rename(OUTSIDE)).is(2302);
    x.host("update", INSIDE, &rename("ns.four.example")).is(2303);
    x.host("update", INSIDE, &rename("ns.three.example")).is(2201);
    x.host("update", INSIDE, &rename("ns.two.example")).is(1000);
    x.host("info", INSIDE, "").is(2303);
    x.host("info", "ns.two.example", "").has("roid", [&roid]);
    x.info("one.example").lacks("host");
    x.info("two.example").has("host", ["ns.two.example"]);
    x.host("update", "ns.two.example", &rename("b.example.net")).is(2306);
    x.host("update", "ns.two.example", &format!("<rem>{GLUE}</rem>{}", rename("b.example.net"))).is(1000);
    y.info("three.example").has("hostObj", ["b.example.net"]);
}

/// RFC 5732 §3.2.5, RFC 3732 §3.2.5.
#[test]
fn an_external_host_that_another_client_uses_is_not_renamed() {
    let (_sandbox, mut x, mut y) = start();
    x.host("create", "a.example.net", "").is(1000);
    x.register("one.example", &ns(&["a.example.net"]));
    x.host("update", "a.example.net", &rename(OUTSIDE)).is(1000);
    y.register("two.example", &ns(&[OUTSIDE]));
    x.host("update", OUTSIDE, &rename("b.example.net")).is(2305);
}

/// draft-ietf-provreg-epp-host-05 §1.1.
#[test]
fn each_client_can_have_its_own_external_hosts() {
    let (_sandbox, mut x, mut y) = start_with(settings().with_per_client_hosts());
    x.host("create", OUTSIDE, "").is(1000);
    y.host("check", OUTSIDE, "").has("name@avail", ["1"]);
    y.host("info", OUTSIDE, "").is(2303);
    y.domain("create", "two.example", &(ns(&[OUTSIDE]) + AUTH)).is(2303);
    y.host("create", OUTSIDE, "").is(1000);
    y.register("two.example", &ns(&[OUTSIDE]));
    x.host("info", OUTSIDE, "").has("clID", ["ClientX"]).has("status@s", ["ok"]);
    x.register("one.example", &ns(&[OUTSIDE]));
    x.host("update", OUTSIDE, &rename("b.example.net")).is(1000);
    y.info("two.example").has("hostObj", [OUTSIDE]);

    x.host("create", INSIDE, GLUE).is(1000);
    y.host("info", INSIDE, "").has("clID", ["ClientX"]);

    y.transfer("request", "one.example", AUTH).is(1001);
    x.transfer("approve", "one.example", "").is(1000);
    y.host("info", "b.example.net", "").has("clID", ["ClientY"]).has("status@s", ["ok", "linked"]);
    x.host("delete", "b.example.net", "").is(1000);
}

/// RFC 5732 §3.1.1.
#[test]
fn a_name_is_available_exactly_if_it_can_be_created() {
    let (_sandbox, mut x, mut y) = start();
    x.register("one.example", "");
    y.register("two.example", "");
    x.register("three.example", "");
    x.domain("delete", "three.example", "").is(1001);
    for (name, code) in [
        ("localhost", 2306),
        ("e164.arpa", 2303),
        ("ns.two.example", 2201),
        ("ns.three.example", 2304),
        ("ns.four.example", 2303),
        (INSIDE, 1000),
        (INSIDE, 2302),
    ] {
        x.host("check", name, "").has("name@avail", [if code == 1000 { "1" } else { "0" }]);
        x.host("create", name, GLUE).is(code);
    }
}
