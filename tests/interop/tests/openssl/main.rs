//! The handshakes of tests/tls with OpenSSL as the server, and the example of `connector`.

#[path = "../../examples/openssl_connector.rs"]
#[expect(dead_code, reason = "its main")]
mod example;
#[path = "../../../tls/handshakes.rs"]
mod handshakes;
mod library;
#[path = "../../../tls/pki.rs"]
mod pki;
#[path = "../../../tls/registry.rs"]
mod registry;

use std::fs;

use self::pki::{Ca, Pair};
use self::registry::{Offer, Registry, assert_lasting, login, reconnect};

#[test]
fn the_example_reaches_a_server_that_rustls_cannot() {
    let (ca, folder) = (Ca::new("ca.example"), env!("CARGO_TARGET_TMPDIR"));
    let Pair { cert, key } = ca.issue("client.example", |_| {});
    let (ca_file, identity) = (format!("{folder}/ca.pem"), format!("{folder}/identity.pem"));
    fs::write(&ca_file, &ca.cert).and_then(|()| fs::write(&identity, cert + &key)).unwrap();
    let start = |name| Registry::start(Offer::NoSharedCipher, &ca.issue(name, |_| {}), Some(&ca.cert));
    let builder =
        |to: &Registry| example::through_openssl("127.0.0.1", to.address.port(), &ca_file, &identity).unwrap();

    let registry = start("127.0.0.1");
    assert_lasting(registry.builder().root_certificates(&ca.cert), &["shares no cipher"]);
    reconnect(&login(builder(&registry)).unwrap()).unwrap();

    let error = login(builder(&start("other.example"))).unwrap_err();
    assert!(error.to_string().contains("certificate verify failed"), "{error}");
}
