//! RFC 8748.

use eppgen::xsd::Decimal;
use eppgen_sandbox::{DAY, Prices};

use crate::grace::REQUEST;
use crate::peer::*;

const ONE: &str = "one.example";

fn fee(verb: &str, content: &str) -> String {
    element("epp:fee-1.0", verb, content)
}

/// RFC 8748 §3.2, §3.3, §3.4.2, §3.4.3, §5.1.1.
#[test]
fn a_check_quotes_each_command_for_each_name() {
    let prices = Prices::new().with_currency("EUR".parse().unwrap()).with_create(Decimal::new(85, 1));
    let (_sandbox, mut x, _) = start_with(settings().with_prices(prices));
    let commands = r#"<command name="create"><period unit="y">2</period></command>
        <command name="renew"><period unit="m">1</period></command>
        <command name="transfer"/><command name="restore"/><command name="update"/>"#;
    x.extended("check", ONE, "<name>one.org</name>", &fee("check", commands))
        .has("currency", ["EUR"])
        .has("objID", [ONE, "one.org"])
        .has("cd@avail", ["1", "0"])
        .has("period", ["2", "1", "1", "1"])
        .has("fee", ["17.00", "0.83", "10.00", "40.00"])
        .has("fee@refundable", ["1", "1", "1", "0"])
        .has("fee@grace-period", ["P5D"; 3]);
}

/// RFC 8748 §3.1, §3.2, §3.8, §3.9.
#[test]
fn a_check_for_what_is_not_sold_says_so() {
    let (_sandbox, mut x, _) = start();
    let mut check = |content: &str| x.extended("check", ONE, "", &fee("check", content));
    check(r#"<currency>EUR</currency><command name="create"/>"#).is(2004);
    check(r#"<command name="create" phase="sunrise"/>"#).is(2004);
    check(r#"<command name="create" subphase="early"/>"#).is(2003);
    check(r#"<command name="custom"/>"#).is(2003);
    check(r#"<command name="custom" customName="sync"/>"#).has("cd@avail", ["0"]).because("custom");
    check(r#"<command name="create"><period unit="y">11</period></command>"#).has("cd@avail", ["0"]).because("10");
    let many = format!("<name>{ONE}</name>").repeat(100);
    x.extended("check", ONE, &many, &fee("check", &r#"<command name="create"/>"#.repeat(100))).is(2306);
}

/// RFC 8748 §4, §5.2.
#[test]
fn a_given_fee_is_verified_and_the_real_one_reported() {
    let (_sandbox, mut x, mut y) = start();
    let renew = r#"<curExpDate>2031-01-10</curExpDate><period unit="y">3</period>"#;
    let restore = element("rgp-1.0", "update", REQUEST);
    let pay = |peer: &mut Peer, verb: &str, rest: &str, more: &str, price: &str, data: &str| {
        let name = verb.split(' ').next().unwrap();
        let mut offer = |content: String| peer.extended(verb, ONE, rest, &(fee(name, &content) + more));
        offer(format!("<fee>{price}</fee><credit>-0.01</credit>")).is(2004);
        offer(format!("<currency>EUR</currency><fee>{price}</fee>")).is(2004);
        offer(format!("<fee>{price}</fee><fee>1</fee>")).has("fee", [price]).has("currency", ["USD"]).one(data);
    };
    pay(&mut x, "create", AUTH, "", "10.00", "exDate");
    pay(&mut x, "renew", renew, "", "30.00", "exDate");
    pay(&mut y, r#"transfer op="request""#, AUTH, "", "10.00", "trStatus");
    y.transfer("cancel", ONE, "").is(1000);
    x.domain("delete", ONE, "").is(1001);
    pay(&mut x, "update", "<chg/>", &restore, "40.00", "updData");
}

/// RFC 8748 §5.2.1, §5.2.2, RFC 3915 §3.1.
#[test]
fn a_delete_in_a_grace_period_is_credited() {
    let (sandbox, mut x, _) = start();
    x.domain("create", ONE, AUTH).has("fee", ["10.00"]);
    x.register("two.example", "");
    x.domain("delete", ONE, "").has("credit", ["-10.00"]);
    sandbox.advance(5 * DAY);
    x.domain("delete", "two.example", "").is(1001).lacks("extension");
}
