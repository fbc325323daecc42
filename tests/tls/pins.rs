//! What a pinned certificate does not let through.

use eppgen::client::ErrorKind;

use crate::pki::{Ca, Pair, expired, future, self_signed, version_1};
use crate::registry::{Offer, Registry, VERSIONS, assert_lasting, login};

#[test]
fn a_server_must_have_the_key_of_the_pinned_certificate() {
    let copied = Pair { key: self_signed(|_| {}).key, ..self_signed(|_| {}) };
    for offer in VERSIONS {
        let registry = Registry::start(offer, &copied, None);
        assert_lasting(registry.builder().pin_certificate(&copied.cert), &["BadSignature"]);
    }
}

#[test]
fn a_pinned_certificate_must_be_in_date() {
    for (own, words) in [(self_signed(expired), "expired at 2001-02-03"), (self_signed(future), "from 3001-02-03")] {
        let registry = Registry::start(Offer::Tls13, &own, None);
        assert_lasting(registry.builder().pin_certificate(&own.cert), &[words]);
    }
}

#[test]
fn a_pinned_ca_does_not_vouch_for_what_it_signed() {
    let ca = Ca::new("ca.example");
    let registry = Registry::start(Offer::Tls13, &ca.issue("127.0.0.1", |_| {}), None);
    assert_lasting(registry.builder().pin_certificate(&ca.cert), &["is not a pinned one"]);
}

#[test]
fn another_certificate_is_named_by_the_fingerprint_that_openssl_gives() {
    let registry = Registry::start(Offer::Tls13, &version_1(), None);
    let fingerprint = include_str!("files/v1.sha256").trim();
    assert_lasting(registry.builder().pin_certificate(self_signed(|_| {}).cert), &[fingerprint]);
}

#[test]
fn pins_go_with_no_setting_that_they_would_void() {
    let own = self_signed(|_| {});
    let registry = Registry::start(Offer::Tls13, &own, None);
    let pinned = registry.builder().pin_certificate(&own.cert);
    for builder in [pinned.clone().root_certificates(&own.cert), pinned.clone().plain_tcp(), pinned.pin_certificate("")]
    {
        assert_eq!(login(builder).unwrap_err().kind(), ErrorKind::Invalid);
    }
}
