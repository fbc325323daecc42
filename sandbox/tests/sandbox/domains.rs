//! RFC 5731: domains, apart from their transfer.

use eppgen_sandbox::{DAY, Object};

use crate::peer::*;

const ONE: &str = "one.example";

/// RFC 5731 §3.1.1.
#[test]
fn check_answers_each_name_in_order() {
    let (_sandbox, mut x, mut y) = start();
    x.register(ONE, "");
    let others = ["two.test", "one.org", "a.b.com", "-a.com", "com"].map(|name| format!("<name>{name}</name>"));
    let reply = y.domain("check", "ONE.example", &others.concat()).is(1000);
    assert_eq!(reply.all("name")[..2], ["ONE.example", "two.test"]);
    assert_eq!(reply.has("name@avail", ["0", "1", "0", "0", "0", "0"]).all("reason").len(), 5);
}

/// RFC 5731 §2.1, §3.2.1.
#[test]
fn a_name_is_well_formed_in_a_zone_and_free() {
    let (_sandbox, mut x, mut y) = start();
    for name in ["one.example.", "a_b.example", "-a.example", "a..example", "bücher.example"] {
        x.domain("create", name, AUTH).is(2005).has("name", [name]);
    }
    for name in ["one.org", "example", "a.b.example", "onecom"] {
        x.domain("create", name, AUTH).is(2306);
    }
    x.domain("create", "One.Example", AUTH).is(1000).has("name", [ONE]);
    y.domain("create", "ONE.EXAMPLE", AUTH).is(2302);
}

#[test]
fn the_zones_are_a_setting() {
    let (_sandbox, mut x, _) = start_with(settings().with_zones(["uk", "CO.uk"]));
    x.register("one.uk", "");
    x.register("one.co.uk", "");
    x.domain("create", "co.uk", AUTH).is(2306);
    x.domain("create", ONE, AUTH).is(2306);
}

/// 2303 in RFC 5730 §3.
#[test]
fn a_domain_must_exist() {
    let (_sandbox, mut x, _) = start();
    x.domain("info", ONE, "").is(2303);
    x.domain("update", ONE, "<chg/>").is(2303);
    x.domain("delete", ONE, "").is(2303);
    x.renew(ONE, "2031-01-10", "").is(2303);
    x.transfer("request", ONE, AUTH).is(2303);
}

/// RFC 5731 §2.4, §2.5, §3.2.1.
#[test]
fn a_period_is_years_or_months_up_to_a_maximum() {
    let (_sandbox, mut x, _) = start();
    let mut create = |name, period: &str| x.domain("create", name, &format!("{period}{AUTH}"));
    create("a.example", "").has("crDate", ["2030-01-10T12:00:00Z"]).has("exDate", ["2031-01-10T12:00:00Z"]);
    create("b.example", r#"<period unit="m">18</period>"#).has("exDate", ["2031-07-10T12:00:00Z"]);
    create("c.example", r#"<period unit="y">10</period>"#).has("exDate", ["2040-01-10T12:00:00Z"]);
    create("d.example", r#"<period unit="y">11</period>"#).is(2306).has("period", ["11"]);
}

#[test]
fn a_leap_day_expires_on_the_last_of_february() {
    let (_sandbox, mut x, _) = start_with(settings().with_clock_at("2032-02-29T00:00:00Z".parse().unwrap()));
    x.domain("create", ONE, AUTH).has("exDate", ["2033-02-28T00:00:00Z"]);
}

/// RFC 5731 §3.2.3.
#[test]
fn a_renew_cannot_be_repeated_by_accident() {
    let (_sandbox, mut x, _) = start();
    x.register(ONE, "");
    x.renew(ONE, "2031-01-10", r#"<period unit="y">2</period>"#).is(1000).has("exDate", ["2033-01-10T12:00:00Z"]);
    x.renew(ONE, "2031-01-10", r#"<period unit="y">2</period>"#).is(2306).because("2033-01-10");
    x.renew(ONE, "2033-01-10", r#"<period unit="y">8</period>"#).is(2306);
    x.renew(ONE, "2033-01-11+13:00", "").is(1000);
    x.info(ONE).has("exDate", ["2034-01-10T12:00:00Z"]);
}

/// RFC 5731 §3.2.
#[test]
fn only_the_sponsor_transforms() {
    let (_sandbox, mut x, mut y) = start();
    x.register(ONE, "");
    y.domain("update", ONE, &status("add", "clientHold")).is(2201);
    y.renew(ONE, "2031-01-10", "").is(2201);
    y.domain("delete", ONE, "").is(2201);
    x.info(ONE).lacks("upDate");
}

/// RFC 5731 §3.1.2.
#[test]
fn others_see_everything_only_with_auth_info() {
    let (_sandbox, mut x, mut y) = start();
    x.new_contact("desk").is(1000);
    x.register(ONE, r#"<registrant>desk</registrant><contact type="tech">desk</contact>"#);
    x.info(ONE).has("pw", ["2fooBAR"]).has("registrant", ["desk"]).has("contact@type", ["tech"]);
    x.domain("info", ONE, WRONG_AUTH).is(1000).has("pw", ["2fooBAR"]);
    y.info(ONE).has("clID", ["ClientX"]).lacks("authInfo").lacks("registrant").lacks("contact");
    y.domain("info", ONE, WRONG_AUTH).is(2202);
    y.domain("info", ONE, AUTH).has("pw", ["2fooBAR"]).has("registrant", ["desk"]).has("crID", ["ClientX"]);
}

/// RFC 5731 §3.1.2.
#[test]
fn a_contacts_auth_info_counts_if_and_only_if_it_has_the_roid() {
    let (_sandbox, mut x, mut y) = start();
    let [own, stranger] = ["desk", "other"].map(|id| {
        x.new_contact(id).is(1000);
        x.contact("info", id, "").one("roid")
    });
    x.register(ONE, "<registrant>desk</registrant>");
    let auth = |roid: &str, password| format!(r#"<authInfo><pw roid="{roid}">{password}</pw></authInfo>"#);
    y.domain("info", ONE, &auth(&own, "contact-PW")).is(1000).has("registrant", ["desk"]);
    y.domain("info", ONE, &auth(&stranger, "contact-PW")).is(2202);
    y.domain("info", ONE, &auth(&own, "2fooBAR")).is(2202);
    y.domain("info", ONE, "<authInfo><pw>contact-PW</pw></authInfo>").is(2202);
    y.transfer("request", ONE, &auth(&own, "contact-PW")).is(1001);
}

/// RFC 5731 §3.2.5.
#[test]
fn auth_info_is_changed_or_removed() {
    let (_sandbox, mut x, mut y) = start();
    x.register(ONE, "");
    x.domain("update", ONE, "<chg><authInfo><pw>a &amp; &lt;b&gt;</pw></authInfo></chg>").is(1000).lacks("resData");
    x.info(ONE).has("pw", ["a & <b>"]);
    y.domain("info", ONE, AUTH).is(2202);
    for removal in ["<pw/>", "<null/>"] {
        x.domain("update", ONE, &format!("<chg><authInfo>{removal}</authInfo></chg>")).is(1000);
        y.transfer("request", ONE, "<authInfo><pw/></authInfo>").is(2202);
    }
    x.info(ONE).lacks("authInfo");
}

/// RFC 5731 §3.1.2.
#[test]
fn dates_of_change_appear_only_after_a_change() {
    let (sandbox, mut x, _) = start();
    x.register(ONE, "");
    x.info(ONE).lacks("upID").lacks("upDate").lacks("trDate");
    sandbox.advance(DAY);
    x.domain("update", ONE, &status("add", "clientHold")).is(1000);
    x.info(ONE).has("upID", ["ClientX"]).has("upDate", ["2030-01-11T12:00:00Z"]).lacks("trDate");
}

/// RFC 5731 §3.1.2.
#[test]
fn the_hosts_attribute_filters_hosts() {
    let (_sandbox, mut x, _) = start();
    x.host("create", "ns.example.net", "").is(1000);
    x.register(ONE, &ns(&["ns.example.net"]));
    x.register("someone.example", "");
    for host in ["ns.one.example", "ns.someone.example"] {
        x.host("create", host, "<addr>192.0.2.1</addr>").is(1000);
    }
    let mut info = |hosts| x.send(&command("domain", "info", &format!("<name {hosts}>{ONE}</name>")));
    info("").has("hostObj", ["ns.example.net"]).has("host", ["ns.one.example"]);
    info(r#"hosts="all""#).has("hostObj", ["ns.example.net"]).has("host", ["ns.one.example"]);
    info(r#"hosts="del""#).has("hostObj", ["ns.example.net"]).lacks("host");
    info(r#"hosts="sub""#).lacks("ns").has("host", ["ns.one.example"]);
    info(r#"hosts="none""#).lacks("ns").lacks("host");
}

/// RFC 5731 §2.3.
#[test]
fn the_server_keeps_ok_and_inactive() {
    let (_sandbox, mut x, _) = start();
    x.host("create", "ns.example.net", "").is(1000);
    x.register(ONE, "");
    x.info(ONE).has("status@s", ["inactive"]);
    x.domain("update", ONE, &format!("<add>{}</add>", ns(&["ns.example.net"]))).is(1000);
    x.info(ONE).has("status@s", ["ok"]);
    x.domain("update", ONE, r#"<add><status s="clientHold" lang="de">Unbezahlt</status></add>"#).is(1000);
    x.info(ONE).has("status@s", ["clientHold"]).has("status", ["Unbezahlt"]).has("status@lang", ["de"]);
    // §3.2.5: the text need not match.
    x.domain("update", ONE, &status("rem", "clientHold")).is(1000);
    x.info(ONE).has("status@s", ["ok"]);
    x.domain("update", ONE, &format!("<rem>{}</rem>", ns(&["NS.example.net"]))).is(1000);
    x.info(ONE).has("status@s", ["inactive"]);
}

/// RFC 5731 §2.3.
#[test]
fn a_client_cannot_touch_the_servers_statuses() {
    let (sandbox, mut x, _) = start();
    x.register(ONE, "");
    sandbox.add_status(&Object::domain(ONE), "serverHold").unwrap();
    for name in ["ok", "inactive", "pendingDelete", "serverHold", "serverUpdateProhibited"] {
        x.domain("update", ONE, &status("add", name)).is(2306);
        x.domain("update", ONE, &status("rem", name)).is(2306);
    }
    x.info(ONE).has("status@s", ["serverHold", "inactive"]);
}

/// RFC 5731 §2.3.
#[test]
fn each_prohibition_stops_its_command_until_it_is_lifted() {
    for setter in ["client", "server"] {
        for (action, code) in [("Delete", 1001), ("Renew", 1000), ("Transfer", 1001), ("Update", 1000)] {
            let (sandbox, mut x, mut y) = start();
            let prohibition = format!("{setter}{action}Prohibited");
            x.register(ONE, "");
            for (part, expected) in [("add", 2304), ("rem", code)] {
                match (setter, part) {
                    ("client", _) => drop(x.domain("update", ONE, &status(part, &prohibition)).is(1000)),
                    (_, "add") => sandbox.add_status(&Object::domain(ONE), &prohibition).unwrap(),
                    _ => sandbox.remove_status(&Object::domain(ONE), &prohibition).unwrap(),
                }
                match action {
                    "Delete" => x.domain("delete", ONE, ""),
                    "Renew" => x.renew(ONE, "2031-01-10", ""),
                    "Transfer" => y.transfer("request", ONE, AUTH),
                    _ => x.domain("update", ONE, &status("add", "clientHold")),
                }
                .is(expected);
            }
        }
    }
}

/// RFC 5731 §2.3, and the example in §3.2.5.
#[test]
fn only_the_clients_own_update_prohibition_can_be_lifted_by_an_update() {
    let (sandbox, mut x, _) = start();
    x.register(ONE, "");
    x.domain("update", ONE, &status("add", "clientUpdateProhibited")).is(1000);
    let change = status("add", "clientHold") + &status("rem", "clientUpdateProhibited");
    sandbox.add_status(&Object::domain(ONE), "serverUpdateProhibited").unwrap();
    x.domain("update", ONE, &change).is(2304);
    x.domain("update", ONE, &status("rem", "serverUpdateProhibited")).is(2304);
    sandbox.remove_status(&Object::domain(ONE), "serverUpdateProhibited").unwrap();
    x.domain("update", ONE, &change).is(1000);
}

/// RFC 5731 §3.2.5.
#[test]
fn an_update_says_what_to_change() {
    let (_sandbox, mut x, _) = start();
    x.register(ONE, "");
    x.domain("update", ONE, "").is(2003);
    x.domain("update", ONE, &status("rem", "clientHold")).is(2306);
    x.domain("update", ONE, &status("add", "clientHold")).is(1000);
    x.domain("update", ONE, &status("add", "clientHold")).is(2306);
}

/// RFC 5731 §3.2.1, §3.2.5.
#[test]
fn hosts_and_contacts_must_exist_if_named() {
    let (_sandbox, mut x, _) = start();
    let tech = r#"<contact type="tech">desk</contact>"#;
    for named in [&ns(&["ns.example.net"]), "<registrant>desk</registrant>", tech] {
        x.domain("create", ONE, &format!("{named}{AUTH}")).is(2303);
    }
    x.register(ONE, "");
    let change = format!("<add>{tech}</add><chg><registrant>desk</registrant></chg>");
    x.domain("update", ONE, &format!("<add>{}</add>", ns(&["ns.example.net"]))).is(2303);
    x.domain("update", ONE, &format!("<add>{tech}</add>")).is(2303);
    x.new_contact("desk").is(1000);
    x.domain("update", ONE, &change).is(1000);
    x.info(ONE).has("registrant", ["desk"]).has("contact", ["desk"]);
    x.domain("update", ONE, &format!("<rem>{tech}</rem><chg><registrant/></chg>")).is(1000);
    x.info(ONE).lacks("registrant").lacks("contact");
}

/// RFC 5731 §3.2.2.
#[test]
fn a_domain_with_subordinate_hosts_is_not_deleted() {
    let (_sandbox, mut x, _) = start();
    x.register(ONE, "");
    x.host("create", "a.ns.one.example", "<addr>192.0.2.1</addr>").is(1000);
    x.domain("delete", ONE, "").is(2305).because("a.ns.one.example");
    x.host("delete", "a.ns.one.example", "").is(1000);
    x.domain("delete", ONE, "").is(1001).lacks("resData");
}

fn host_attr(name: &str, addresses: &str) -> String {
    format!("<ns><hostAttr><hostName>{name}</hostName>{addresses}</hostAttr></ns>")
}

/// RFC 5731 §1.1.
#[test]
fn a_registry_with_host_objects_takes_no_host_attributes() {
    let (_sandbox, mut x, _) = start();
    x.domain("create", ONE, &(host_attr("ns.example.net", "") + AUTH)).is(2306).because("hostObj");
}

/// RFC 5731 §1.1, §3.2.5.
#[test]
fn a_registry_with_host_attributes_has_no_host_objects() {
    let (_sandbox, mut x, _) = start_with(settings().with_host_attributes());
    assert_eq!(x.greeting.all("objURI"), ["domain-1.0", "contact-1.0"].map(urn));
    x.host("create", "ns.example.net", "").is(2307);
    x.domain("create", ONE, &(ns(&["ns.example.net"]) + AUTH)).is(2306).because("hostAttr");
    x.domain("create", ONE, &(host_attr("ns.one.example", "") + AUTH)).is(2003);
    x.domain("create", ONE, &(host_attr("ns.one.example", "<hostAddr>2001:db8::1</hostAddr>") + AUTH)).is(2005);
    x.register(ONE, &host_attr("ns.one.example", "<hostAddr>192.0.2.1</hostAddr>"));
    x.info(ONE).has("hostName", ["ns.one.example"]).has("hostAddr", ["192.0.2.1"]).has("status@s", ["ok"]);
    let (add, rem) = (host_attr("ns.example.net", ""), host_attr("ns.one.example", ""));
    x.domain("update", ONE, &format!("<add>{add}</add><rem>{rem}</rem>")).is(1000);
    x.info(ONE).has("hostName", ["ns.example.net"]).lacks("hostAddr");
}
