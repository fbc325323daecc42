//! The server's side of TLS, by rustls.

use std::io::{self, Read, Write};
use std::net::TcpStream;
use std::sync::Arc;

use eppgen::client::rustls::crypto::ring;
use eppgen::client::rustls::pki_types::pem::PemObject;
use eppgen::client::rustls::pki_types::{CertificateDer, PrivateKeyDer};
use eppgen::client::rustls::server::WebPkiClientVerifier;
use eppgen::client::rustls::sign::{CertifiedKey, SingleCertAndKey};
use eppgen::client::rustls::{RootCertStore, ServerConfig, ServerConnection, StreamOwned, version};

use crate::pki::Pair;
use crate::registry::Offer;

#[derive(Clone)]
pub struct Acceptor(Arc<ServerConfig>);

pub fn der(pem: &str) -> CertificateDer<'static> {
    CertificateDer::from_pem_slice(pem.as_bytes()).unwrap()
}

impl Acceptor {
    pub fn new(offer: Offer, own: &Pair, client_ca: Option<&str>) -> Self {
        #[allow(deprecated, reason = "the tests need no post-quantum key exchange")]
        let mut provider = ring::default_provider();
        if offer == Offer::NoSharedCipher {
            // The certificate is not RSA's.
            provider.cipher_suites = vec![ring::cipher_suite::TLS_ECDHE_RSA_WITH_AES_128_GCM_SHA256];
        }
        let key = provider.key_provider.load_private_key(PrivateKeyDer::from_pem_slice(own.key.as_bytes()).unwrap());
        let own = SingleCertAndKey::from(CertifiedKey::new(vec![der(&own.cert)], key.unwrap()));
        let provider = Arc::new(provider);
        let verifier = client_ca.map_or_else(WebPkiClientVerifier::no_client_auth, |ca| {
            let mut roots = RootCertStore::empty();
            roots.add(der(ca)).unwrap();
            WebPkiClientVerifier::builder_with_provider(roots.into(), Arc::clone(&provider)).build().unwrap()
        });
        let version = if offer == Offer::Tls13 { &version::TLS13 } else { &version::TLS12 };
        let builder = ServerConfig::builder_with_provider(provider).with_protocol_versions(&[version]).unwrap();
        Self(builder.with_client_cert_verifier(verifier).with_cert_resolver(Arc::new(own)).into())
    }

    pub fn accept(self, stream: TcpStream) -> io::Result<impl Read + Write> {
        Ok(StreamOwned::new(ServerConnection::new(self.0).map_err(io::Error::other)?, stream))
    }
}
