//! Reads any bytes as a PKCS#12 file, a certificate and a key. The passphrase is that of tests/tls/files.

#![no_main]

use eppgen::client::Identity;

const PASSPHRASE: &str = "sésame";
const CHAIN: &[u8] = include_bytes!("../../tests/tls/files/chain.pem");
const KEY: &[u8] = include_bytes!("../../tests/tls/files/client.key");

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let readings = [
        Identity::from_pkcs12(bytes, PASSPHRASE),
        Identity::with_passphrase(CHAIN, bytes, PASSPHRASE),
        Identity::new(bytes, KEY),
    ];
    for error in readings.into_iter().filter_map(Result::err) {
        assert!(!error.to_string().contains(PASSPHRASE), "{error}");
    }
});
