//! A password shows in no `Debug`, error, deviation or log line.

use eppgen::{Mode, domain, epp};

use crate::frames::*;

fn assert_hidden(frame: &str) {
    let catalog = eppgen::catalog();
    let mut shown = vec![catalog.redact(frame.as_bytes())];
    for mode in [Mode::Strict, Mode::Lenient] {
        let decoded = catalog.decode(frame.as_bytes(), mode);
        shown.push(format!("{decoded:#?}"));
        if let Ok(decoded) = decoded {
            shown.extend(decoded.deviations.iter().map(ToString::to_string));
            shown.push(format!("{:?} {:?}", decoded.value.to_tree(), decoded.value.validate()));
        }
    }
    assert!(frame.contains("hush") && shown.iter().all(|text| !text.contains("hush")), "{shown:#?}");
}

#[test]
fn in_typed_values_and_whatever_is_wrong_around_them() {
    for auth_info in [
        "<pw>hush</pw>",
        "<pw>hush</pw><pw>hush</pw>",
        "hush<pw/>",
        "<pw key='hush'>hush<b>hush</b></pw>",
        "<ext><k:key xmlns:k='urn:example:key'>hush</k:key></ext>",
        "<pw>a&hush;</pw>",
        "<pw>a<hush</pw>",
        "<pw>a<hush>b</pw>",
        "<pw><![CDATA[</pw></authInfo>hush]]></pw>",
    ] {
        assert_hidden(&info(&format!("{REQUIRED}<authInfo>{auth_info}</authInfo>")));
        assert_hidden(&info(&format!("<authInfo>{auth_info}</authInfo>")));
    }
}

#[test]
fn in_a_login_that_is_too_short_or_cut_off() {
    let services = "<options><version>1.0</version><lang>en</lang></options><svcs><objURI>urn:a</objURI></svcs>";
    let login = format!(
        "{EPP}<command><login><clID>ClientX</clID><pw>hush</pw><newPW>hush-hush</newPW>{services}</login></command></epp>"
    );
    assert_hidden(&login);
    assert_hidden(&login[..login.find("</pw>").unwrap()]);
}

#[test]
fn in_elements_that_no_schema_declares() {
    assert_hidden(&reply(
        r#"<x:a xmlns:x="urn:example:x" password="hush"><x:authInfo><x:code>hush</x:code></x:authInfo></x:a>"#,
    ));
}

#[test]
fn in_the_errors_of_constructors() {
    assert_eq!(
        "hush".parse::<epp::Pw>().unwrap_err().to_string(),
        "[redacted] is shorter than the minimum length of 6 characters"
    );
    assert!(
        domain::AuthInfo::password("hush\n").unwrap_err().to_string().starts_with("[redacted] has a tab or line break")
    );
}

#[test]
fn a_log_line_keeps_everything_else() {
    let frame = info(&format!("{REQUIRED}<authInfo><pw>hush</pw></authInfo>"));
    assert_eq!(eppgen::catalog().redact(frame.as_bytes()), frame.replace("<pw>hush</pw>", "[redacted]"));
}
