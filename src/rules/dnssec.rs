//! The numbers that IANA has registered for DS records and keys (RFC 5910 §4.1, §4.2).

const ZONE_KEY: u16 = 256;
const REVOKE: u16 = 128;
const SECURE_ENTRY_POINT: u16 = 1;

/// Each digest type, with the bytes in its digest: SHA-1, SHA-256, GOST R 34.11-94, SHA-384, GOST R 34.11-2012 and SM3.
const DIGESTS: [(u16, usize); 6] = [(1, 20), (2, 32), (3, 32), (4, 48), (5, 32), (6, 32)];

fn digest_length(digest_type: u16) -> Option<usize> {
    DIGESTS.iter().find(|(known, _)| *known == digest_type).map(|(_, bytes)| *bytes)
}

/// Text that is no number is the schema's business.
pub(super) fn number_problem(field: &str, text: &str) -> Option<String> {
    let number: u16 = text.parse().ok()?;
    let problem = match field {
        "alg" if !matches!(number, 1..=3 | 5..=8 | 10 | 12..=18 | 23 | 252..=254) => {
            "is not among IANA's DNS security algorithm numbers (RFC 4034 §A.1)"
        }
        "digestType" if digest_length(number).is_none() => "is not among IANA's DS digest types (RFC 4034 §A.2)",
        "protocol" if number != 3 => "is not 3, the only protocol of a key (RFC 4034 §2.1.2)",
        "flags" if number & !(REVOKE | SECURE_ENTRY_POINT) != ZONE_KEY => {
            "is not the flags of a zone key, such as 257 or 256 (RFC 4034 §2.1.1, §5.2)"
        }
        _ => return None,
    };
    Some(format!("{number} {problem}"))
}

pub(super) fn digest_problem(digest_type: &str, hex: &str) -> Option<String> {
    let (wanted, found) = (digest_length(digest_type.parse().ok()?)?, hex.len() / 2);
    (found != wanted)
        .then(|| format!("the digest has {found} bytes, but one of type {digest_type} has {wanted} (RFC 4034 §5.1.4)"))
}
