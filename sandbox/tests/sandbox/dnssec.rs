//! RFC 5910.

use eppgen_sandbox::DnssecInterface;

use crate::peer::*;

const ONE: &str = "one.example";
const KEY: &str = "<keyData><flags>257</flags><protocol>3</protocol><alg>13</alg><pubKey>AQIDBA==</pubKey></keyData>";

fn ds(tag: u16, digest: &str) -> String {
    format!("<dsData><keyTag>{tag}</keyTag><alg>13</alg><digestType>2</digestType><digest>{digest}</digest></dsData>")
}

fn create(peer: &mut Peer, data: &str) -> Reply {
    peer.extended("create", ONE, AUTH, &element("secDNS-1.1", "create", data))
}

fn update(peer: &mut Peer, change: &str) -> Reply {
    peer.extended("update", ONE, "", &element("secDNS-1.1", r#"update urgent="true""#, change))
}

/// RFC 5910 §5.1.2, §5.2.1, §5.2.5.
#[test]
fn ds_data_is_created_changed_and_shown() {
    let (_sandbox, mut x, mut y) = start();
    let with_key = ds(1, "ABCD").replace("</dsData>", &format!("{KEY}</dsData>"));
    create(&mut x, &format!("<maxSigLife>600</maxSigLife>{with_key}")).is(1000);
    y.info(ONE).has("keyTag", ["1"]).has("pubKey", ["AQIDBA=="]).has("maxSigLife", ["600"]);
    update(&mut y, "<rem><all>true</all></rem>").is(2201);
    update(&mut x, "").is(2003);
    // All four fields name the record, and its key does not.
    update(&mut x, &format!("<rem>{}</rem>", ds(1, "ABCE"))).is(2306);
    update(&mut x, &format!("<rem>{}</rem><add>{}</add>", ds(1, "abcd"), ds(2, "1234"))).is(1000);
    update(&mut x, "<rem><all>false</all></rem><chg><maxSigLife>900</maxSigLife></chg>").is(1000);
    x.info(ONE).has("keyTag", ["2"]).has("maxSigLife", ["900"]);
    update(&mut x, "<rem><all>true</all></rem>").is(1000);
    assert!(!x.info(ONE).xml.contains("secDNS"));
}

/// RFC 5910 §5.2.5.
#[test]
fn removal_comes_before_addition() {
    let (_sandbox, mut x, _) = start();
    create(&mut x, KEY).is(1000);
    update(&mut x, &format!("<add>{KEY}</add>")).is(2306);
    update(&mut x, &format!("<rem>{KEY}</rem><add>{KEY}</add>")).is(1000);
    x.info(ONE).has("flags", ["257"]);
}

/// RFC 5910 §4.
#[test]
fn a_domain_uses_one_interface_at_a_time() {
    let (_sandbox, mut x, _) = start();
    create(&mut x, &ds(1, "ABCD")).is(1000);
    update(&mut x, &format!("<add>{KEY}</add>")).is(2306);
    update(&mut x, &format!("<rem>{}</rem><add>{KEY}</add>", ds(1, "ABCD"))).is(2306);
    update(&mut x, &format!("<rem><all>1</all></rem><add>{KEY}</add>")).is(1000);
    x.info(ONE).lacks("dsData").has("pubKey", ["AQIDBA=="]);
}

/// RFC 5910 §4.
#[test]
fn an_unsupported_interface_gets_2306() {
    let ds = ds(1, "ABCD");
    for (interface, own, other) in [(DnssecInterface::DsData, &*ds, KEY), (DnssecInterface::KeyData, KEY, &*ds)] {
        let (_sandbox, mut x, _) = start_with(settings().with_dnssec_interface(interface));
        create(&mut x, other).is(2306);
        create(&mut x, own).is(1000);
    }
}
