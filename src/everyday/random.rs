//! Authorization information that nobody can guess (RFC 9154 §4.1).

use ring::rand::{SecureRandom, SystemRandom};

use crate::client::Error;
use crate::{contact, domain};

/// As many as divide 256, so that each is equally likely. None needs escaping in XML.
const ALPHABET: &[u8; 64] = b"ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789-!";

/// Six bits each make 144, of which the demand for every kind of character takes one.
const LENGTH: usize = 24;

fn password() -> Result<String, Error> {
    let source = SystemRandom::new();
    // Registries test strength by these (RFC 9154 §5.2).
    let kinds = [char::is_ascii_uppercase, char::is_ascii_lowercase, char::is_ascii_digit, char::is_ascii_punctuation];
    loop {
        let mut bytes = [0; LENGTH];
        source.fill(&mut bytes).map_err(|_| Error::not_sent("the operating system gives no random bytes"))?;
        let characters = bytes.map(|byte| char::from(ALPHABET[usize::from(byte) % ALPHABET.len()]));
        if kinds.iter().all(|kind| characters.iter().any(kind)) {
            return Ok(characters.iter().collect());
        }
    }
}

macro_rules! random {
    ($($name:ty),+) => {$(
        impl $name {
            /// A password from the operating system's random source, with more than the 128 bits that RFC 9154 asks
            /// for. Its 24 characters include a capital, a small letter, a digit, and `-` or `!`.
            pub fn random() -> Result<Self, Error> {
                Ok(Self::password(&password()?)?)
            }
        }
    )+};
}

random!(domain::AuthInfo, domain::AuthInfoChg, contact::AuthInfo);
