//! Sets up TLS with a new self-signed certificate.

use std::error::Error as StdError;
use std::io;
use std::sync::Arc;

use rcgen::{CertificateParams, DnType, KeyPair};
use tokio_rustls::TlsAcceptor;
use tokio_rustls::rustls::crypto::{CryptoProvider, ring};
use tokio_rustls::rustls::pki_types::pem::PemObject;
use tokio_rustls::rustls::pki_types::{CertificateDer, PrivatePkcs8KeyDer};
use tokio_rustls::rustls::server::WebPkiClientVerifier;
use tokio_rustls::rustls::server::danger::ClientCertVerifier;
use tokio_rustls::rustls::{RootCertStore, ServerConfig};

use crate::{Error, Settings};

type Fallible<T> = Result<T, Box<dyn StdError + Send + Sync>>;

#[allow(deprecated, reason = "ring has no post-quantum key exchange, which test data does not need")]
pub(super) fn provider() -> CryptoProvider {
    ring::default_provider()
}

/// The acceptor and its certificate in PEM, or `None` for plain TCP.
pub(super) fn acceptor(settings: &Settings) -> Result<Option<(TlsAcceptor, String)>, Error> {
    let provider = Arc::new(provider());
    let verifier = match (&settings.client_ca, settings.plain) {
        (None, true) => return Ok(None),
        (None, false) => WebPkiClientVerifier::no_client_auth(),
        (Some(_), true) => return Err(Error::Setting("client certificates need TLS, but plain TCP is set".into())),
        (Some(pem), false) => verifier(pem, &provider)
            .map_err(|error| Error::Setting(format!("the client CA is not a certificate in PEM: {error}")))?,
    };
    self_signed(settings, provider, verifier).map(Some).map_err(|error| Error::Start(io::Error::other(error)))
}

fn verifier(pem: &[u8], provider: &Arc<CryptoProvider>) -> Fallible<Arc<dyn ClientCertVerifier>> {
    let mut roots = RootCertStore::empty();
    for certificate in CertificateDer::pem_slice_iter(pem) {
        roots.add(certificate?)?;
    }
    Ok(WebPkiClientVerifier::builder_with_provider(Arc::new(roots), Arc::clone(provider)).build()?)
}

fn self_signed(
    settings: &Settings,
    provider: Arc<CryptoProvider>,
    verifier: Arc<dyn ClientCertVerifier>,
) -> Fallible<(TlsAcceptor, String)> {
    let mut names = ["localhost", "127.0.0.1", "::1"].map(String::from).to_vec();
    let listened = settings.address.ip();
    if !listened.is_unspecified() && !names.contains(&listened.to_string()) {
        names.push(listened.to_string());
    }
    let mut parameters = CertificateParams::new(names)?;
    parameters.distinguished_name.push(DnType::CommonName, "eppgen sandbox");
    let key = KeyPair::generate()?;
    let certificate = parameters.self_signed(&key)?;
    let config = ServerConfig::builder_with_provider(provider)
        .with_safe_default_protocol_versions()?
        .with_client_cert_verifier(verifier)
        .with_single_cert(vec![certificate.der().clone()], PrivatePkcs8KeyDer::from(key.serialize_der()).into())?;
    Ok((Arc::new(config).into(), certificate.pem()))
}
