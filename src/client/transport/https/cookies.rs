//! One session's cookies (RFC 6265). Every request goes to the same address, so their domains and paths do not
//! matter. They are secrets, and have no `Debug`.

use hyper::HeaderMap;
use hyper::header::{HeaderValue, SET_COOKIE};
use jiff::Timestamp;
use jiff::fmt::rfc2822::DateTimeParser;

/// The least that a client must hold (RFC 6265 §6.1). Beyond them the oldest is forgotten, or a long one ignored.
const MOST: usize = 50;
const LONGEST: usize = 4096;

/// Each is `name=value`.
#[derive(Default)]
pub struct Cookies(Vec<Vec<u8>>);

fn split(pair: &[u8]) -> Option<(&[u8], &[u8])> {
    let at = pair.iter().position(|&byte| byte == b'=')?;
    Some((pair[..at].trim_ascii(), pair[at + 1..].trim_ascii()))
}

impl Cookies {
    pub fn keep(&mut self, headers: &HeaderMap) {
        for header in headers.get_all(SET_COOKIE) {
            let mut parts = header.as_bytes().split(|&byte| byte == b';');
            let Some((name, value)) = parts.next().filter(|pair| pair.len() <= LONGEST).and_then(split) else {
                continue;
            };
            self.0.retain(|kept| split(kept).is_none_or(|(kept, _)| kept != name));
            if !name.is_empty() && !is_withdrawn(parts.filter_map(split).collect()) {
                self.0.push([name, b"=", value].concat());
            }
        }
        self.0.drain(..self.0.len().saturating_sub(MOST));
    }

    pub fn header(&self) -> Option<HeaderValue> {
        let mut header = HeaderValue::from_bytes(&self.0.join(&b"; "[..])).ok().filter(|header| !header.is_empty())?;
        header.set_sensitive(true);
        Some(header)
    }
}

/// Whether a cookie comes expired, which is how a server removes one. Later, it is for the server to judge its age.
fn is_withdrawn(attributes: Vec<(&[u8], &[u8])>) -> bool {
    let attribute = |wanted: &str| {
        let (_, value) = attributes.iter().rfind(|(name, _)| name.eq_ignore_ascii_case(wanted.as_bytes()))?;
        str::from_utf8(value).ok()
    };
    let by_age = attribute("Max-Age").and_then(|age| age.parse::<i64>().ok()).map(|age| age <= 0);
    let by_date = || {
        // Netscape's form has hyphens in the date.
        let date = DateTimeParser::new().relaxed_weekday(true).parse_timestamp(attribute("Expires")?.replace('-', " "));
        Some(date.ok()? <= Timestamp::now())
    };
    by_age.or_else(by_date).unwrap_or(false)
}
