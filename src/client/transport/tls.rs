//! The TLS configuration, from PEM text and the platform's roots (RFC 5734 §9).

use std::sync::Arc;

use crate::client::error::{Error, ErrorKind};
use crate::client::rustls::crypto::{CryptoProvider, ring};
use crate::client::rustls::pki_types::pem::PemObject;
use crate::client::rustls::pki_types::{CertificateDer, PrivateKeyDer};
use crate::client::rustls::sign::{CertifiedKey, SingleCertAndKey};
use crate::client::rustls::{self, ClientConfig, InconsistentKeys, RootCertStore};

/// A client's certificate chain and key, as PEM.
#[derive(Clone)]
pub(in crate::client) struct Identity {
    pub chain: Vec<u8>,
    pub key: Vec<u8>,
}

/// Trusts `roots`, or the platform's if there are none.
pub(super) async fn config(roots: &[Vec<u8>], identity: Option<&Identity>) -> Result<ClientConfig, Error> {
    #[allow(deprecated, reason = "ring has no post-quantum key exchange; tls_config takes a provider that has")]
    let provider = Arc::new(ring::default_provider());
    let identity = identity.map(|identity| certified_key(identity, &provider)).transpose()?;
    let roots = if roots.is_empty() { platform_roots().await? } else { given_roots(roots)? };
    let versions = ClientConfig::builder_with_provider(provider).with_safe_default_protocol_versions();
    let verifying = versions.map_err(Error::invalid)?.with_root_certificates(roots);
    Ok(match identity {
        Some(key) => verifying.with_client_cert_resolver(Arc::new(SingleCertAndKey::from(key))),
        None => verifying.with_no_client_auth(),
    })
}

/// The parser's errors quote their input, which may hold a key, so they are not passed on.
fn certificates(pem: &[u8], what: &str) -> Result<Vec<CertificateDer<'static>>, Error> {
    match CertificateDer::pem_slice_iter(pem).collect::<Result<Vec<_>, _>>() {
        Ok(found) if found.is_empty() => {
            Err(Error::invalid(format_args!("{what} has no BEGIN CERTIFICATE section; give the text of a PEM file")))
        }
        Ok(found) => Ok(found),
        Err(_) => Err(Error::invalid(format_args!("{what} has a damaged PEM section"))),
    }
}

fn given_roots(pems: &[Vec<u8>]) -> Result<RootCertStore, Error> {
    let mut store = RootCertStore::empty();
    for pem in pems {
        for root in certificates(pem, "the root certificate")? {
            store.add(root).map_err(|error| Error::invalid(format_args!("a root certificate is unusable: {error}")))?;
        }
    }
    Ok(store)
}

async fn platform_roots() -> Result<RootCertStore, Error> {
    let found = tokio::task::spawn_blocking(rustls_native_certs::load_native_certs).await.unwrap_or_default();
    let mut store = RootCertStore::empty();
    store.add_parsable_certificates(found.certs);
    if store.is_empty() {
        let cause = found.errors.first().map(|error| format!(" ({error})")).unwrap_or_default();
        let message = format!("this system has no root certificates{cause}; give the registry's own");
        return Err(Error::new(ErrorKind::NotSent, message));
    }
    Ok(store)
}

fn certified_key(identity: &Identity, provider: &CryptoProvider) -> Result<CertifiedKey, Error> {
    let chain = certificates(&identity.chain, "the client certificate")?;
    let key = PrivateKeyDer::from_pem_slice(&identity.key).map_err(|_| {
        Error::invalid(match String::from_utf8_lossy(&identity.key).contains("ENCRYPTED") {
            true => "the client key is encrypted; decrypt it first, as `openssl pkey` does",
            false => "the client key is not the PEM text of a PKCS#8, PKCS#1 or SEC1 key",
        })
    })?;
    let key = provider.key_provider.load_private_key(key);
    let key = key.map_err(|error| Error::invalid(format_args!("the client key is unusable: {error}")))?;
    let certified = CertifiedKey::new(chain, key);
    // Any other failure is for the registry to judge: some issue X.509 v1 certificates, which rustls cannot parse.
    match certified.keys_match() {
        Err(rustls::Error::InconsistentKeys(InconsistentKeys::KeyMismatch)) => {
            Err(Error::invalid("the client key does not belong to the first client certificate"))
        }
        _ => Ok(certified),
    }
}
