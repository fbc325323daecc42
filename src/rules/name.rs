//! The syntax of domain and host names.

use super::{Check, Violation, punycode};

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
    syntax_problem(name).map_or(Ok(()), |problem| Err(Violation::new(Check::NameSyntax, problem)))
}

/// Checks that each label of a name that begins with `xn--` stands for an internationalized one (RFC 5890 §2.3.2.1).
///
/// It must be Punycode for some text that is not ASCII, and has no capital, control character, space, private character
/// or misplaced hyphen. Which other characters are allowed is left to the registry's own tables.
///
/// ```
/// use eppgen::rules::check_a_labels;
///
/// assert!(check_a_labels("xn--bcher-kva.example").is_ok());
/// assert!(check_a_labels("xn--bcher-kv.example").is_err());
/// ```
pub fn check_a_labels(name: &str) -> Result<(), Violation> {
    a_label_problem(name).map_or(Ok(()), |problem| Err(Violation::new(Check::ALabel, problem)))
}

pub(super) fn syntax_problem(name: &str) -> Option<String> {
    problem(name).map(|problem| format!("{name:?} is not a host or domain name: {problem} (RFC 5731 §2.1)"))
}

pub(super) fn a_label_problem(name: &str) -> Option<String> {
    name.split('.').find_map(|label| {
        let (_, encoded) = label.split_at_checked(4).filter(|(prefix, _)| prefix.eq_ignore_ascii_case("xn--"))?;
        let encoded = Some(encoded).filter(|text| text.is_ascii() && label.len() <= MAX_LABEL);
        let problem = match encoded.and_then(|text| punycode::decode(&text.to_ascii_lowercase())).as_deref() {
            None => "what follows xn-- is not Punycode".into(),
            Some(text) if text.iter().all(char::is_ascii) => "it stands for plain ASCII".into(),
            Some(['-', ..] | [.., '-'] | [_, _, '-', '-', ..]) => "it stands for text with a misplaced hyphen".into(),
            Some(text) => {
                format!("it stands for text with U+{:04X}", u32::from(*text.iter().find(|c| is_barred(**c))?))
            }
        };
        Some(format!("{label:?} is not an internationalized label: {problem} (RFC 5890 §2.3.2.1)"))
    })
}

/// The characters that no version of IDNA allows, as far as the standard library knows them.
fn is_barred(c: char) -> bool {
    // Cherokee is the one script that folds to its capitals.
    let is_capital = c.to_lowercase().ne([c]) && !matches!(c, '\u{13A0}'..='\u{13F5}');
    let is_private = matches!(c, '\u{E000}'..='\u{F8FF}' | '\u{F0000}'..);
    let is_noncharacter = matches!(c, '\u{FDD0}'..='\u{FDEF}') || u32::from(c) & 0xFFFE == 0xFFFE;
    c.is_control() || c.is_whitespace() || is_capital || is_private || is_noncharacter
}

/// A NAPTR record's replacement need not be a host's name, as in `_sip._udp.one.example`, and `.` stands for none.
pub(super) fn replacement_problem(name: &str, has_regex: bool) -> Option<String> {
    if name == "." {
        return None;
    }
    match problem(&name.strip_suffix('.').unwrap_or(name).replace('_', "x")) {
        Some(problem) => Some(format!("{name:?} is not a domain name: {problem} (RFC 4114 §2.2.6)")),
        None => has_regex.then(|| "a NAPTR record has regex or repl, not both (RFC 3403 §4.1)".into()),
    }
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
