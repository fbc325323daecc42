//! What the login says (RFC 5730 §2.9.1.1, RFC 8807).

use eppgen::client::Builder;
use eppgen::client::ErrorKind::{Invalid, NotSent, Rejected};
use eppgen::{Element, Mode, Tree, domain, host, login_sec, rgp};

use crate::script::{Heard, IETF, check, greeting, result, say};
use crate::server::{Server, assert_error, login, refusal};

const LONG: &str = "correct horse <battery> & staple";
const LONG_AS_XML: &str = "correct horse &lt;battery&gt; &amp; staple";

/// The objects and the extensions that a login asks for, without the IETF's prefix.
async fn asked(adjust: impl FnOnce(Builder) -> Builder) -> [String; 2] {
    let objects = ["epp-1.0", "domain-1.0", "urn:example:widget-1.0", "host-1.0", "domain-1.0"];
    let server = Server::greeting(greeting(&objects, &["secDNS-1.0", "secDNS-1.1", "secDNS-2.0", "rgp-1.0"])).await;
    login(adjust(server.builder())).await;
    ["objURI", "extURI"].map(|tag| server.heard("login")[0].all(tag).join(" ").replace(IETF, ""))
}

#[tokio::test]
async fn login_is_valid_and_asks_for_what_greeting_and_catalog_share() {
    assert_eq!(asked(|builder| builder).await, ["domain-1.0 host-1.0", "secDNS-1.1 rgp-1.0"]);
    let server = Server::start(Heard::usual).await;
    server.client().await;
    let sent = &server.heard("login")[0];
    eppgen::catalog().decode(sent.xml.as_bytes(), Mode::Strict).unwrap();
    assert_eq!(["clID", "pw", "version", "lang"].map(|tag| sent.text(tag)), ["ClientX", "foo-BAR2", "1.0", "en"]);
}

#[tokio::test]
async fn the_list_can_be_set_pinned_added_to_and_cut() {
    let old = format!("{IETF}secDNS-1.0");
    assert_eq!(asked(|builder| builder.services(&[host::Info::NAMESPACE], &[])).await, ["host-1.0", ""]);
    assert_eq!(asked(|builder| builder.pin_extension(&old)).await[1], "rgp-1.0 secDNS-1.0");
    assert_eq!(asked(|builder| builder.add_extension(&old)).await[1], "secDNS-1.1 rgp-1.0 secDNS-1.0");
    assert_eq!(asked(|builder| builder.add_object("urn:x")).await[0], "domain-1.0 host-1.0 urn:x");
    assert_eq!(asked(|builder| builder.without_service(rgp::Update::NAMESPACE)).await[1], "secDNS-1.1");
}

#[tokio::test]
async fn a_login_that_cannot_be_right_is_not_sent() {
    let server = Server::greeting(greeting(&["urn:example:widget-1.0"], &[])).await;
    assert_error(&refusal(server.builder()).await, Invalid, "no object service");
    assert_error(&refusal(server.builder().pin_extension("urn:x-1.0")).await, Invalid, "urn:x-1.0 is pinned");
    assert_eq!(server.count("login"), 0);
}

#[tokio::test]
async fn a_service_that_was_not_negotiated_is_refused_with_the_reason() {
    let server = Server::greeting(greeting(&["domain-1.0"], &["rgp-1.0", "urn:example:tier-1.0"])).await;
    let client = login(server.builder().without_service(rgp::Update::NAMESPACE)).await;
    let error = client.send(host::Info::new("ns1.example".parse().unwrap())).await.unwrap_err();
    assert_error(&error, Invalid, "host-1.0 was not negotiated at login: the greeting does not offer it");

    let update = domain::Update::new("one.example".parse().unwrap());
    let restore = update.extend(rgp::Update::new(rgp::Restore::new(rgp::RestoreOp::Request)));
    assert_error(&client.send(restore).await.unwrap_err(), Invalid, "rgp-1.0 was not negotiated");
    let tiered =
        eppgen::Request::from(check("one.example")).extend_unchecked(Tree::new("urn:example:tier-1.0", "tier"));
    assert_error(&client.send(tiered).await.unwrap_err(), Invalid, "catalog lacks it");
    assert_eq!(server.count("info") + server.count("update") + server.count("check"), 0);
}

#[tokio::test]
async fn the_language_is_english_or_the_servers_or_the_users() {
    let server = Server::greeting(greeting(&["domain-1.0"], &[]).replace("<lang>en</lang>", "")).await;
    server.client().await;
    login(server.builder().language("de")).await;
    assert_eq!(server.heard("login").iter().map(|login| login.text("lang")).collect::<Vec<_>>(), ["fr", "de"]);
}

#[tokio::test]
async fn a_refused_login_is_tried_once() {
    let server = Server::answering("login", |heard| heard.response(&result(2200))).await;
    let error = refusal(server.builder()).await;
    assert_error(&error, Rejected, "2200");
    assert!(error.is_password_refused() && server.count("login") == 1);
}

#[tokio::test]
async fn a_server_that_does_not_greet_is_not_told_the_password() {
    let server = Server::answering("connect", |heard| heard.response(&result(2502))).await;
    assert_error(&refusal(server.builder()).await, Rejected, "2502");
    let other = Server::greeting("220 mail.example ESMTP".into()).await;
    assert_error(&refusal(other.builder()).await, NotSent, "cannot read a greeting");
    assert_eq!(server.count("login") + other.count("login"), 0);
}

#[tokio::test]
async fn a_long_password_needs_login_security_or_leave() {
    let server = Server::start(Heard::usual).await;
    assert_error(&server.builder().login("ClientX", LONG).await.unwrap_err(), Invalid, "lenient_login");
    assert_eq!(server.count("login"), 0);
    let client = server.builder().lenient_login().login("X", LONG).await.unwrap();
    assert_eq!(server.passwords(), [LONG_AS_XML]);
    // The leave is for the login alone.
    assert_eq!(client.send(domain::Check::new([])).await.unwrap_err().kind(), Invalid);
}

#[tokio::test]
async fn login_security_carries_each_password_that_is_too_long() {
    const MARK: &str = "[LOGIN-SECURITY]";
    let server = Server::greeting(greeting(&["domain-1.0"], &["epp:loginSec-1.0"])).await;
    let agent = login_sec::LoginSec::new().with_user_agent(login_sec::UserAgent::Os("plan9".parse().unwrap()));
    let client = server.builder().login_extension(agent).login("ClientX", "sixteen-chars-éé").await.unwrap();
    client.change_password(LONG).await.unwrap();
    client.change_password("foo-BAR2").await.unwrap();

    let expected = [
        ["sixteen-chars-éé", "", "", ""],
        ["sixteen-chars-éé", MARK, "", LONG_AS_XML],
        [MARK, "foo-BAR2", LONG_AS_XML, ""],
    ];
    assert_eq!(server.count("login"), expected.len());
    for (sent, expected) in server.heard("login").iter().zip(expected) {
        eppgen::catalog().decode(sent.xml.as_bytes(), Mode::Strict).unwrap();
        assert_eq!(["pw", "newPW", "loginSec:pw", "loginSec:newPW"].map(|tag| sent.text(tag)), expected);
        assert_eq!(
            (sent.all("loginSec:os"), sent.all("extURI")),
            (vec!["plan9"], vec![login_sec::LoginSec::NAMESPACE])
        );
    }
}

#[tokio::test]
async fn the_reply_to_the_login_is_kept() {
    let event = format!(
        r#"<extension><loginSecData xmlns="{IETF}epp:loginSec-1.0"><event type="password" level="warning"/></loginSecData></extension>"#
    );
    let server = Server::answering("login", move |heard| heard.response(&(result(1000) + &event))).await;
    let reply = server.client().await.login_reply();
    assert_eq!(reply.extension::<login_sec::LoginSecData>().unwrap().event[0].level, login_sec::EventLevel::Warning);
}

#[tokio::test]
async fn aliases_hold_for_the_envelope_the_payload_and_the_lists_of_services() {
    const OWN: &str = "https://registry.example/schema/";
    let server = Server::start(|heard| say(heard.usual_frame().replace(IETF, OWN))).await;
    assert_error(&refusal(server.builder()).await, Invalid, "alias");
    let alias = |builder: Builder, name| builder.alias(&format!("{IETF}{name}"), &format!("{OWN}{name}"));
    let client = login(["epp-1.0", "domain-1.0"].into_iter().fold(server.builder().strict_replies(), alias)).await;
    assert_eq!(client.services().objects(), [domain::Check::NAMESPACE]);
    assert!(client.send(check("one.example")).await.unwrap().data().unwrap().cd[0].name.avail);
    client.hello().await.unwrap();
    client.logout().await.unwrap();
    assert_eq!(server.heard("login")[0].all("objURI"), [format!("{OWN}domain-1.0")]);
    for verb in ["login", "check", "hello", "logout"] {
        let sent = &server.heard(verb)[0].xml;
        assert!(sent.contains(OWN) && !sent.contains(IETF), "{sent}");
    }
}

#[tokio::test]
async fn a_login_has_one_security_element_whatever_type_the_callers_has() {
    let server = Server::greeting(greeting(&["domain-1.0"], &["epp:loginSec-1.0"])).await;
    let agent = login_sec::LoginSec::new().with_user_agent(login_sec::UserAgent::Os("plan9".parse().unwrap()));
    let untyped = eppgen::AnyElement::from(agent).to_tree().unwrap();
    server.builder().login_extension(untyped).login("ClientX", LONG).await.unwrap();
    let sent = &server.heard("login")[0];
    assert_eq!(sent.xml.matches("<loginSec:loginSec").count(), 1);
    assert_eq!((sent.text("loginSec:os"), sent.text("loginSec:pw")), ("plan9", LONG_AS_XML));
}
