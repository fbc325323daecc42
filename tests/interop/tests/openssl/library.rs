//! The server's side of TLS, by OpenSSL. It has no session id context, as in a server whose author set none.

use std::io::{self, Read, Write};
use std::net::TcpStream;

use openssl::pkey::PKey;
use openssl::ssl::{SslAcceptor, SslMethod, SslVerifyMode, SslVersion};
use openssl::x509::X509;

use crate::pki::Pair;
use crate::registry::Offer;

#[derive(Clone)]
pub struct Acceptor(SslAcceptor);

impl Acceptor {
    pub fn new(offer: Offer, own: &Pair, client_ca: Option<&str>) -> Self {
        let mut tls = SslAcceptor::mozilla_intermediate_v5(SslMethod::tls_server()).unwrap();
        let version = if offer == Offer::Tls13 { SslVersion::TLS1_3 } else { SslVersion::TLS1_2 };
        tls.set_max_proto_version(Some(version)).unwrap();
        if offer == Offer::NoSharedCipher {
            tls.set_cipher_list("ECDHE-ECDSA-AES128-SHA").unwrap();
        }
        tls.set_certificate(&X509::from_pem(own.cert.as_bytes()).unwrap()).unwrap();
        tls.set_private_key(&PKey::private_key_from_pem(own.key.as_bytes()).unwrap()).unwrap();
        if let Some(ca) = client_ca {
            tls.cert_store_mut().add_cert(X509::from_pem(ca.as_bytes()).unwrap()).unwrap();
            tls.set_verify(SslVerifyMode::PEER | SslVerifyMode::FAIL_IF_NO_PEER_CERT);
        }
        Self(tls.build())
    }

    pub fn accept(self, stream: TcpStream) -> io::Result<impl Read + Write> {
        self.0.accept(stream).map_err(io::Error::other)
    }
}
