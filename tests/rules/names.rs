//! RFC 5731 §2.1 and RFC 5732 §2.1, which refer to RFC 952 and RFC 1123 §2.1.

use eppgen::rules::check_name;

fn of_length(length: usize) -> String {
    format!("{0}.{0}.{0}.{1}", "a".repeat(63), "b".repeat(length - 192))
}

#[test]
fn letters_digits_and_inner_hyphens_make_a_name() {
    for name in
        ["example", "A-1.Example", "3com.example", "xn--bcher-kva.xn--p1ai", "4.3.2.1.e164.arpa", &of_length(253)]
    {
        assert_eq!(check_name(name), Ok(()));
    }
}

#[test]
fn anything_else_is_refused_with_its_cause() {
    for (name, cause) in [
        ("one.example.", "trailing dot"),
        ("", "empty"),
        (".example", "empty"),
        ("one..example", "empty"),
        ("-one.example", "hyphen"),
        ("one.example-", "hyphen"),
        ("_dmarc.example", "only letters"),
        ("one two.example", "only letters"),
        ("bücher.example", "xn--"),
        ("192.0.2.1", "number"),
        (&format!("{}.example", "a".repeat(64)), "63"),
        (&of_length(254), "253"),
    ] {
        let violation = check_name(name).unwrap_err();
        assert!(violation.message().contains(cause), "{violation}");
    }
}
