//! Takes a registry's address apart.

use std::net::Ipv6Addr;

use crate::client::error::Error;

/// RFC 5734 §7.
const EPP_PORT: u16 = 700;

/// An address that begins with `https://` or `http://`.
pub(super) struct Url<'a> {
    pub is_secure: bool,
    /// The host and any port.
    pub authority: &'a str,
    /// With any query.
    #[cfg_attr(not(feature = "https"), expect(dead_code))]
    pub path: &'a str,
}

impl<'a> Url<'a> {
    pub fn of(address: &'a str) -> Option<Self> {
        let (scheme, rest) = address.split_once("://")?;
        let is_secure = scheme.eq_ignore_ascii_case("https");
        let (authority, path) = rest.split_at(rest.find(['/', '?', '#']).unwrap_or(rest.len()));
        (is_secure || scheme.eq_ignore_ascii_case("http")).then_some(Self { is_secure, authority, path })
    }
}

pub(super) fn host_and_port(address: &str) -> Result<(&str, u16), Error> {
    let found = match Url::of(address) {
        Some(url) if url.authority.contains('@') => {
            return Err(Error::invalid("the address has a user name; send credentials in the login or in a header"));
        }
        Some(url) => split(url.authority, if url.is_secure { 443 } else { 80 }),
        None => split(address, EPP_PORT),
    };
    found.ok_or_else(|| {
        Error::invalid(format_args!("the address {address:?} is not HOST:PORT, [IPv6]:PORT or https://HOST:PORT/PATH"))
    })
}

fn split(address: &str, default_port: u16) -> Option<(&str, u16)> {
    let (host, port) = match address.rsplit_once(':') {
        Some((host, port)) if !address.ends_with(']') => (host, port.parse().ok()),
        _ => (address, Some(default_port)),
    };
    let host = match host.strip_prefix('[').and_then(|host| host.strip_suffix(']')) {
        Some(inside) => inside.parse::<Ipv6Addr>().is_ok().then_some(inside),
        None => (!host.is_empty() && !host.contains([':', '/'])).then_some(host),
    };
    host.zip(port)
}
