//! The syntax of domain and host names.

use super::{Check, Violation};

const MAX_LABEL: usize = 63;

/// The DNS allows 255 bytes, two more than the name's text.
const MAX_NAME: usize = 253;

/// Checks a domain or host name against RFC 952 and RFC 1123 §2.1, as RFC 5731 §2.1 and RFC 5732 §2.1 ask.
///
/// Labels have 1 to 63 letters, digits and hyphens, with no hyphen at either end. The name has at
/// most 253 characters and no trailing dot, and its last label is not a number.
///
/// ```
/// use eppgen::rules::check_name;
///
/// assert!(check_name("xn--bcher-kva.example").is_ok());
/// assert!(check_name("bücher.example").is_err());
/// ```
pub fn check_name(name: &str) -> Result<(), Violation> {
    let Some(problem) = problem(name) else { return Ok(()) };
    Err(Violation::new(Check::NameSyntax, format!("{name:?} is not a host or domain name: {problem} (RFC 5731 §2.1)")))
}

fn problem(name: &str) -> Option<&'static str> {
    if name.ends_with('.') {
        return Some("leave out the trailing dot");
    }
    let labels = || name.as_bytes().split(|&byte| byte == b'.');
    labels().find_map(label_problem).or_else(|| {
        let numeric = labels().next_back().is_some_and(|last| last.iter().all(u8::is_ascii_digit));
        let too_long = (name.len() > MAX_NAME).then_some("it has more than 253 characters");
        too_long.or(numeric.then_some("its last label is a number"))
    })
}

fn label_problem(label: &[u8]) -> Option<&'static str> {
    match label.iter().find(|&&byte| !byte.is_ascii_alphanumeric() && byte != b'-') {
        Some(0x80..) => Some("an internationalized label must be given as its xn-- form"),
        Some(_) => Some("a label may have only letters, digits and hyphens"),
        None => match label {
            [] => Some("a label is empty"),
            [b'-', ..] | [.., b'-'] => Some("a label begins or ends with a hyphen"),
            _ => (label.len() > MAX_LABEL).then_some("a label has more than 63 characters"),
        },
    }
}
