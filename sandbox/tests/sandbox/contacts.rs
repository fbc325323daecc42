//! RFC 5733.

use eppgen_sandbox::{DAY, Object};

use crate::peer::*;

const OWN_AUTH: &str = "<authInfo><pw>contact-PW</pw></authInfo>";

/// RFC 5733 §3.1.1, §3.1.2, §3.2.1, §3.2.2.
#[test]
fn a_contact_is_created_read_and_deleted() {
    let (_sandbox, mut x, mut y) = start();
    x.new_contact("desk").is(1000).has("id", ["desk"]).has("crDate", ["2030-01-10T12:00:00Z"]);
    y.new_contact("desk").is(2302);
    y.contact("check", "desk", "<id>other</id>").has("id@avail", ["0", "1"]);
    let info = x.contact("info", "desk", "").has("name", ["Front Desk"]).has("status@s", ["ok"]);
    info.has("pw", ["contact-PW"]).lacks("upID").lacks("upDate").lacks("trDate");
    x.contact("delete", "desk", "").is(1000).lacks("resData");
    x.contact("info", "desk", "").is(2303);
}

/// RFC 5733 §3.1.2, §3.2.
#[test]
fn others_need_the_auth_info_and_never_get_it_back() {
    let (_sandbox, mut x, mut y) = start();
    x.new_contact("desk").is(1000);
    y.contact("info", "desk", "").is(2201);
    y.contact("info", "desk", WRONG_AUTH).is(2202);
    y.contact("info", "desk", OWN_AUTH).is(1000).has("email", ["desk@one.example"]).lacks("authInfo");
    y.contact("update", "desk", &status("add", "clientDeleteProhibited")).is(2201);
    y.contact("delete", "desk", "").is(2201);
}

/// RFC 5733 §2.4.3, §2.6, §2.9, §3.2.1.
#[test]
fn the_data_meets_the_prose() {
    let (_sandbox, mut x, _) = start();
    let mut create = |postal: &str, email: &str, rest: &str| {
        x.contact("create", "desk", &format!("{postal}<email>{email}</email>{AUTH}{rest}"))
    };
    let plain = postal("int", "Desk");
    create(&postal("int", "Skrivebord på kontoret"), "a@b.example", "").is(2005).because("ASCII");
    create(&plain.repeat(2), "a@b.example", "").is(2005);
    create(&plain.replace("NO", "47"), "a@b.example", "").is(2005);
    for email in ["desk", "@b.example", "a b@b.example", "a@b..example"] {
        create(&plain, email, "").is(2005).has("email", [email]);
    }
    create(&plain, "a@b.example", r#"<disclose flag="0"/>"#).is(2003);
    let both = plain + &postal("loc", "Skrivebord på kontoret");
    create(&both, r#""a b"@b.example"#, r#"<disclose flag="0"><voice/></disclose>"#).is(1000);
    x.contact("info", "desk", "").has("postalInfo@type", ["int", "loc"]).has("disclose@flag", ["0"]);
}

/// RFC 5733 §3.2.5.
#[test]
fn an_update_changes_only_what_it_names() {
    let (_sandbox, mut x, _) = start();
    x.new_contact("desk").is(1000);
    x.contact("update", "desk", "").is(2003);
    let mut change = |chg: &str| x.contact("update", "desk", &format!("<chg>{chg}</chg>"));
    change("").is(2003);
    change(r#"<postalInfo type="loc"><name>Bord</name></postalInfo>"#).is(2003);
    change(r#"<postalInfo type="int"><org>Økonomi</org></postalInfo>"#).is(2005);
    change(r#"<postalInfo type="int"><org>Accounts</org></postalInfo><voice x="7">+47.12345678</voice>"#).is(1000);
    change(&format!("<fax>+47.87654321</fax><email>new@one.example</email>{AUTH}")).is(1000).lacks("resData");
    let info = x.contact("info", "desk", "").has("name", ["Front Desk"]).has("org", ["Accounts"]).has("voice@x", ["7"]);
    info.has("email", ["new@one.example"]).has("pw", ["2fooBAR"]).has("upID", ["ClientX"]);
    x.contact("update", "desk", r#"<chg><postalInfo type="int"><org/></postalInfo><voice/></chg>"#).is(1000);
    x.contact("info", "desk", "").lacks("org").lacks("voice").has("fax", ["+47.87654321"]);
}

/// RFC 5733 §2.2, §3.2.2.
#[test]
fn statuses_and_links_protect_a_contact() {
    let (sandbox, mut x, mut y) = start();
    x.new_contact("desk").is(1000);
    y.register("one.example", "<registrant>desk</registrant>");
    x.contact("info", "desk", "").has("status@s", ["ok", "linked"]);
    x.contact("delete", "desk", "").is(2305);
    x.contact("update", "desk", &status("add", "serverDeleteProhibited")).is(2306);
    x.contact("update", "desk", &status("add", "clientDeleteProhibited")).is(1000);
    x.contact("delete", "desk", "").is(2304);
    sandbox.add_status(&Object::contact("desk"), "serverTransferProhibited").unwrap();
    y.contact(r#"transfer op="request""#, "desk", OWN_AUTH).is(2304);
    x.contact("update", "desk", &status("add", "clientUpdateProhibited")).is(1000);
    x.contact("update", "desk", &status("rem", "clientDeleteProhibited")).is(2304);
    x.contact("update", "desk", &status("rem", "clientUpdateProhibited")).is(1000);
    x.contact("info", "desk", "").has("status@s", ["clientDeleteProhibited", "serverTransferProhibited", "linked"]);
}

/// RFC 5733 §3.1.3, §3.2.4.
#[test]
fn a_contact_is_transferred_as_a_domain_is() {
    let (sandbox, mut x, mut y) = start();
    let transfer = |peer: &mut Peer, op: &str, rest| peer.contact(&format!(r#"transfer op="{op}""#), "desk", rest);
    x.new_contact("desk").is(1000);
    transfer(&mut y, "request", "").is(2003);
    transfer(&mut y, "request", WRONG_AUTH).is(2202);
    transfer(&mut y, "request", OWN_AUTH).is(1001);
    x.take_message().has("id", ["desk"]).has("trStatus", ["pending"]);
    x.contact("info", "desk", "").has("status@s", ["pendingTransfer"]);
    transfer(&mut x, "approve", "").has("trStatus", ["clientApproved"]);
    y.contact("info", "desk", "").has("clID", ["ClientY"]).has("trDate", ["2030-01-10T12:00:00Z"]);
    transfer(&mut x, "request", OWN_AUTH).is(1001);
    sandbox.advance(5 * DAY);
    transfer(&mut y, "query", "").has("trStatus", ["serverApproved"]);
    x.contact("info", "desk", "").has("clID", ["ClientX"]);
}
