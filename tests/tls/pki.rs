//! Certificates that are made for one test.

use rcgen::{BasicConstraints, CertificateParams, DnType, IsCa, Issuer, KeyPair, date_time_ymd};

/// A certificate and its key, as PEM.
#[derive(Clone)]
pub struct Pair {
    pub cert: String,
    pub key: String,
}

pub struct Ca {
    pub cert: String,
    issuer: Issuer<'static, KeyPair>,
}

fn params(name: &str, adjust: impl FnOnce(&mut CertificateParams)) -> CertificateParams {
    let mut params = CertificateParams::new([name.to_owned()]).unwrap();
    params.distinguished_name.push(DnType::CommonName, name);
    adjust(&mut params);
    params
}

pub fn expired(params: &mut CertificateParams) {
    params.not_after = date_time_ymd(2001, 2, 3);
}

pub fn future(params: &mut CertificateParams) {
    params.not_before = date_time_ymd(3001, 2, 3);
}

pub fn as_ca(params: &mut CertificateParams) {
    params.is_ca = IsCa::Ca(BasicConstraints::Unconstrained);
}

pub fn self_signed(adjust: impl FnOnce(&mut CertificateParams)) -> Pair {
    let key = KeyPair::generate().unwrap();
    Pair { cert: params("127.0.0.1", adjust).self_signed(&key).unwrap().pem(), key: key.serialize_pem() }
}

pub fn version_1() -> Pair {
    Pair { cert: include_str!("files/v1.pem").into(), key: include_str!("files/v1.key").into() }
}

impl Ca {
    pub fn new(name: &str) -> Self {
        let (params, key) = (params(name, as_ca), KeyPair::generate().unwrap());
        Self { cert: params.self_signed(&key).unwrap().pem(), issuer: Issuer::new(params, key) }
    }

    pub fn issue(&self, name: &str, adjust: impl FnOnce(&mut CertificateParams)) -> Pair {
        let key = KeyPair::generate().unwrap();
        Pair { cert: params(name, adjust).signed_by(&key, &self.issuer).unwrap().pem(), key: key.serialize_pem() }
    }
}
