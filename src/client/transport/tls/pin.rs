//! Trusts a server for presenting a known certificate, in place of a path and a name (RFC 5734 §9).

use std::fmt;
use std::sync::Arc;

use super::x509::{Certificate, public_key};
use crate::client::rustls::client::danger::{HandshakeSignatureValid, ServerCertVerified, ServerCertVerifier};
use crate::client::rustls::crypto::{WebPkiSupportedAlgorithms, ring, verify_tls13_signature_with_raw_key};
use crate::client::rustls::pki_types::{CertificateDer, ServerName, UnixTime};
use crate::client::rustls::{CertificateError, DigitallySignedStruct, Error, OtherError, SignatureScheme};

#[derive(Debug)]
pub struct Pins {
    pub certificates: Vec<CertificateDer<'static>>,
    pub algorithms: WebPkiSupportedAlgorithms,
}

/// The fingerprint of a certificate that is none of the pinned ones.
pub struct NotPinned(String);

impl NotPinned {
    fn new(certificate: &[u8]) -> Self {
        // rustls gives out its hash functions only as parts of cipher suites.
        let suite = ring::cipher_suite::TLS13_AES_128_GCM_SHA256.tls13();
        let digest = suite.map(|suite| suite.common.hash_provider.hash(certificate));
        let bytes = digest.iter().flat_map(|digest| digest.as_ref());
        Self(bytes.map(|byte| format!("{byte:02X}")).collect::<Vec<_>>().join(":"))
    }
}

impl fmt::Display for NotPinned {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "the server's certificate, with the SHA-256 fingerprint {}, is not a pinned one", self.0)
    }
}

// rustls prints this before the advice, which has the fingerprint.
impl fmt::Debug for NotPinned {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("NotPinned")
    }
}

impl std::error::Error for NotPinned {}

fn read(certificate: &[u8]) -> Result<Certificate<'_>, CertificateError> {
    Certificate::read(certificate).ok_or(CertificateError::BadEncoding)
}

impl ServerCertVerifier for Pins {
    fn verify_server_cert(
        &self,
        presented: &CertificateDer<'_>,
        _intermediates: &[CertificateDer<'_>],
        _name: &ServerName<'_>,
        _ocsp: &[u8],
        time: UnixTime,
    ) -> Result<ServerCertVerified, Error> {
        if !self.certificates.contains(presented) {
            return Err(CertificateError::Other(OtherError(Arc::new(NotPinned::new(presented)))).into());
        }
        // The RFC waives the name, but not the period of validity.
        let certificate = read(presented)?;
        let [not_before, not_after] = [certificate.not_before, certificate.not_after]
            .map(|bound| UnixTime::since_unix_epoch(bound.as_duration().try_into().unwrap_or_default()));
        if time < not_before {
            Err(CertificateError::NotValidYetContext { time, not_before }.into())
        } else if time > not_after {
            Err(CertificateError::ExpiredContext { time, not_after }.into())
        } else {
            Ok(ServerCertVerified::assertion())
        }
    }

    /// rustls's own function for this takes only a certificate of version 3.
    fn verify_tls12_signature(
        &self,
        message: &[u8],
        certificate: &CertificateDer<'_>,
        signed: &DigitallySignedStruct,
    ) -> Result<HandshakeSignatureValid, Error> {
        let (key_type, key) = public_key(read(certificate)?.key_info).ok_or(CertificateError::BadEncoding)?;
        let of_scheme = self.algorithms.mapping.iter().filter(|(scheme, _)| *scheme == signed.scheme);
        let algorithm = of_scheme.flat_map(|(_, all)| *all).find(|one| *one.public_key_alg_id() == *key_type);
        match algorithm.map(|algorithm| algorithm.verify_signature(key, message, signed.signature())) {
            Some(Ok(())) => Ok(HandshakeSignatureValid::assertion()),
            _ => Err(CertificateError::BadSignature.into()),
        }
    }

    fn verify_tls13_signature(
        &self,
        message: &[u8],
        certificate: &CertificateDer<'_>,
        signed: &DigitallySignedStruct,
    ) -> Result<HandshakeSignatureValid, Error> {
        verify_tls13_signature_with_raw_key(message, &read(certificate)?.key_info.into(), signed, &self.algorithms)
    }

    fn supported_verify_schemes(&self) -> Vec<SignatureScheme> {
        self.algorithms.supported_schemes()
    }
}
