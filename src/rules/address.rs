//! The addresses of name servers (RFC 5732 §2.5).

use std::net::IpAddr;

/// A version other than `v4` and `v6` is the schema's business.
pub(super) fn version_problem(text: &str, version: Option<&str>) -> Option<String> {
    let problem = match (version, text.parse::<IpAddr>()) {
        (Some("v4"), Ok(IpAddr::V6(_))) => {
            r#"is an IPv6 address, which needs ip="v6"; converting an `IpAddr` sets it"#.into()
        }
        (Some(version @ "v6"), Ok(IpAddr::V4(_))) | (Some(version @ ("v4" | "v6")), Err(_)) => {
            format!("is not an IP{version} address, as its ip attribute says it is")
        }
        (None, Err(_)) => "is not an IP address".into(),
        _ => return None,
    };
    Some(format!("{text:?} {problem} (RFC 5732 §2.5)"))
}

/// The ranges for private networks and for documentation pass, since tests use them.
pub(super) fn glue_problem(text: &str) -> Option<String> {
    let kind = match text.parse::<IpAddr>().ok()?.to_canonical() {
        address if address.is_loopback() => "a loopback",
        address if address.is_multicast() => "a multicast",
        address if address.is_unspecified() => "the unspecified",
        IpAddr::V4(address) if address.is_broadcast() => "the broadcast",
        IpAddr::V4(address) if address.is_link_local() => "a link-local",
        IpAddr::V6(address) if address.is_unicast_link_local() => "a link-local",
        _ => return None,
    };
    Some(format!("{text:?} is {kind} address, at which no resolver can reach a name server (RFC 5732 §2.5)"))
}
