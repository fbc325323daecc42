//! What a registrar meets in a handshake, under each version of TLS.

use std::time::Duration;

use eppgen::client::{Builder, Identity};
use rcgen::ExtendedKeyUsagePurpose::ServerAuth;

use crate::pki::{Ca, Pair, as_ca, expired, future, self_signed, version_1};
use crate::registry::{Offer, Registry, VERSIONS, assert_lasting, login, reconnect};

/// Runs `test` with a client that trusts `root`, of a registry that presents `own`.
fn with_server(own: &Pair, root: &str, test: impl Fn(Builder)) {
    for offer in VERSIONS {
        let registry = Registry::start(offer, own, None);
        test(registry.builder().root_certificates(root));
    }
}

/// Runs `test` with a client of a registry that demands a certificate from the CA.
fn with_client_ca(test: impl Fn(Builder, &Ca)) {
    let ca = Ca::new("ca.example");
    for offer in VERSIONS {
        let registry = Registry::start(offer, &ca.issue("127.0.0.1", |_| {}), Some(&ca.cert));
        test(registry.builder().root_certificates(&ca.cert), &ca);
    }
}

fn presenting(builder: Builder, pair: Pair) -> Builder {
    builder.identity(pair.cert, pair.key)
}

#[test]
fn a_client_with_a_certificate_can_reconnect() {
    with_client_ca(|builder, ca| {
        let client = login(presenting(builder.reconnect_attempts(1), ca.issue("client.example", |_| {}))).unwrap();
        reconnect(&client).unwrap();
    });
}

#[test]
fn a_running_client_can_be_given_a_new_identity() {
    with_client_ca(|builder, ca| {
        let identity = |pair: Pair| Identity::new(pair.cert, pair.key).unwrap();
        // Only the new identity can end so long a pause.
        let builder = builder.backoff(Duration::from_secs(3600), Duration::from_secs(3600));
        let client = login(presenting(builder, ca.issue("client.example", |_| {}))).unwrap();
        client.use_identity(identity(ca.issue("client.example", expired))).unwrap();
        client.hello().unwrap();
        let error = reconnect(&client).unwrap_err();
        assert!(error.to_string().contains("client certificate expired") && !error.can_retry(), "{error}");
        client.use_identity(identity(ca.issue("client.example", |_| {}))).unwrap();
        client.hello().unwrap();
    });
}

#[test]
fn a_client_certificate_that_is_out_of_date_is_named_with_its_date() {
    with_client_ca(|builder, ca| {
        let (old, early) = (ca.issue("client.example", expired), ca.issue("client.example", future));
        assert_lasting(presenting(builder.clone(), old), &["client certificate expired at 2001-02-03", "get a new"]);
        assert_lasting(presenting(builder, early), &["client certificate is valid only from 3001-02-03"]);
    });
}

#[test]
fn a_certificate_for_servers_only_is_named() {
    with_client_ca(|builder, ca| {
        let pair = ca.issue("client.example", |params| params.extended_key_usages = vec![ServerAuth]);
        assert_lasting(presenting(builder, pair), &["not meant for client authentication", "clientAuth"]);
    });
}

#[test]
fn a_client_certificate_of_another_ca_is_named() {
    with_client_ca(|builder, _| {
        let pair = Ca::new("other.example").issue("client.example", |_| {});
        assert_lasting(presenting(builder, pair), &["does not know the CA of the client certificate"]);
    });
}

#[test]
fn a_missing_client_certificate_is_not_taken_for_a_missing_cipher() {
    with_client_ca(|builder, _| assert_lasting(builder, &["requires a client certificate"]));
}

#[test]
fn no_shared_cipher_is_named() {
    let ca = Ca::new("ca.example");
    let registry = Registry::start(Offer::NoSharedCipher, &ca.issue("127.0.0.1", |_| {}), Some(&ca.cert));
    // Our own certificate is not what is wrong yet.
    let builder = presenting(registry.builder().root_certificates(&ca.cert), ca.issue("client.example", expired));
    assert_lasting(builder, &["shares no cipher", "another TLS library"]);
}

#[test]
fn each_fault_of_the_servers_certificate_has_its_advice() {
    let ca = Ca::new("ca.example");
    for (own, words) in [
        (ca.issue("127.0.0.1", expired), ["server's certificate expired at 2001-02-03", "must renew"]),
        (ca.issue("127.0.0.1", future), ["valid only from 3001-02-03", "clock"]),
        (ca.issue("epp.example", |_| {}), ["epp.example", "as the server name"]),
        (ca.issue("127.0.0.1", |params| params.subject_alt_names.clear()), ["no subjectAltName", "pin it"]),
        (Ca::new("other.example").issue("127.0.0.1", |_| {}), ["no trusted CA", "as root certificates"]),
    ] {
        with_server(&own, &ca.cert, |builder| assert_lasting(builder, &words));
    }
}

#[test]
fn a_self_signed_certificate_that_cannot_be_a_root_is_to_be_pinned() {
    for (own, words) in [(self_signed(as_ca), ["marked as a CA", "pin it"]), (version_1(), ["through a CA", "pin it"])]
    {
        with_server(&own, &own.cert, |builder| assert_lasting(builder, &words));
    }
}

#[test]
fn a_pinned_certificate_needs_no_ca_name_or_extension() {
    let nameless_ca = self_signed(|params| {
        as_ca(params);
        params.subject_alt_names.clear();
    });
    let other = self_signed(|_| {}).cert;
    for own in [nameless_ca, version_1(), Ca::new("ca.example").issue("epp.example", |_| {})] {
        for offer in VERSIONS {
            let registry = Registry::start(offer, &own, None);
            login(registry.builder().pin_certificate(&other).pin_certificate(&own.cert)).unwrap();
            assert_lasting(registry.builder().pin_certificate(&other), &["is not a pinned one"]);
        }
    }
}
