//! Both sides prove who they are (RFC 5734 §9).

use eppgen::Client;
use eppgen::client::ErrorKind::{Invalid, NotSent};
use eppgen::client::rustls::ClientConfig;

use crate::script::Heard;
use crate::server::{IDENTITY, Identity, Server, assert_error, login, provider, refusal, roots};

/// Expects no session with a server that has `identity`, from a client that trusts `trusted`.
async fn assert_distrusted(identity: &Identity, trusted: &Identity, words: &str) {
    let server = Server::with_tls(Some(identity.acceptor(None)), Heard::usual).await;
    let error = refusal(Client::builder(server.address).root_certificates(&trusted.cert)).await;
    assert_error(&error, NotSent, words);
    assert!(!error.can_retry());
    assert_eq!(server.count("connect"), 0);
}

#[tokio::test]
async fn an_untrusted_certificate_is_refused() {
    assert_distrusted(&IDENTITY, &Identity::new("other.example", 4000), "UnknownIssuer").await;
}

#[tokio::test]
async fn the_platform_does_not_trust_a_self_signed_certificate() {
    let server = Server::start(Heard::usual).await;
    assert_error(&refusal(Client::builder(server.address)).await, NotSent, "certificate");
    assert_eq!(server.count("connect"), 0);
}

#[tokio::test]
async fn a_misnamed_certificate_is_refused() {
    let misnamed = Identity::new("other.example", 4000);
    assert_distrusted(&misnamed, &misnamed, "not valid for name").await;
}

#[tokio::test]
async fn an_expired_certificate_is_refused() {
    let expired = Identity::new("127.0.0.1", 2001);
    assert_distrusted(&expired, &expired, "expired").await;
}

#[tokio::test]
async fn the_name_may_differ_from_the_address() {
    let identity = Identity::new("epp.example", 4000);
    let server = Server::with_tls(Some(identity.acceptor(None)), Heard::usual).await;
    login(Client::builder(server.address).root_certificates(&identity.cert).server_name("epp.example")).await;
    assert_eq!(server.count("login"), 1);
}

#[tokio::test]
async fn a_client_key_may_be_pkcs8_pkcs1_or_sec1() {
    let Identity { cert, key } = Identity::new("client.example", 4000);
    let (pkcs8, pkcs1, sec1) = (cert + &key, include_str!("keys/pkcs1.pem"), include_str!("keys/sec1.pem"));
    for (pem, label) in [(&*pkcs8, "BEGIN PRIVATE"), (pkcs1, "BEGIN RSA PRIVATE"), (sec1, "BEGIN EC PRIVATE")] {
        assert!(pem.contains(label));
        let server = Server::with_tls(Some(IDENTITY.acceptor(Some(pem))), Heard::usual).await;
        assert_eq!(refusal(server.builder()).await.kind(), NotSent);
        login(server.builder().identity(pem, pem)).await;
        assert_eq!(server.count("connect"), 1);
    }
}

#[tokio::test]
async fn unusable_pem_is_named_before_connecting() {
    let server = Server::start(Heard::usual).await;
    let (own, other) = (Identity::new("a.example", 4000), Identity::new("b.example", 4000));
    let encrypted = own.key.replace("PRIVATE", "ENCRYPTED PRIVATE");
    for (cert, key, words) in [
        ("client.pem", &*own.key, "no BEGIN CERTIFICATE"),
        (&own.cert[..100], &own.key, "damaged"),
        (&own.cert, &own.cert, "PKCS#8, PKCS#1 or SEC1"),
        (&own.cert, &encrypted, "encrypted"),
        (&own.cert, &other.key, "does not belong"),
    ] {
        assert_error(&refusal(server.builder().identity(cert, key)).await, Invalid, words);
    }
    assert_error(&refusal(server.builder().root_certificates("")).await, Invalid, "root certificate has no");
    assert_eq!(server.count("connect"), 0);
}

#[tokio::test]
async fn a_rustls_config_replaces_the_pem_settings() {
    let server = Server::start(Heard::usual).await;
    let versions = ClientConfig::builder_with_provider(provider()).with_safe_default_protocol_versions().unwrap();
    let config = versions.with_root_certificates(roots(&IDENTITY.cert)).with_no_client_auth();
    assert_error(&refusal(server.builder().tls_config(config.clone())).await, Invalid, "one or the other");
    login(Client::builder(server.address).tls_config(config)).await;
}
