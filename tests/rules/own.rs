//! The rules on a registry's own objects.

use eppgen::epp::Epp;
use eppgen::rules::{Check, OwnObjects, Rules, StandardObject, Violation};
use eppgen::{DecodeOptions, Mode};

use crate::commands::{NAME, element};

const OWN: &str = "urn:example:own-1.4";

/// The verdict on a frame's content, in which `OWN` declares the object's namespace. Without the setting it passes.
fn verdict(like: StandardObject, content: &str) -> Result<(), Violation> {
    let xml = element("epp", "epp", &content.replace("OWN", &format!(r#"xmlns="{OWN}""#)));
    let decoded = eppgen::catalog().decode_as::<Epp>(xml.as_bytes(), &DecodeOptions::new(Mode::Lenient)).unwrap();
    let frame: Epp = decoded.value.downcast().unwrap();
    assert_eq!(Rules::all().check(&frame), Ok(()));
    Rules::all().check_with(&frame, &OwnObjects::new().with(OWN, like))
}

#[test]
fn the_rules_that_fit_apply_and_no_others() {
    use StandardObject::{Contact, Domain, Host};
    let named = |rest: &str| format!("{NAME}{rest}");
    for (like, verb, content, broken) in [
        (Domain, "create", "<name>not a name!.</name>".into(), Some(Check::NameSyntax)),
        (Domain, "info", r#"<name xmlns="">a..b</name>"#.into(), Some(Check::NameSyntax)),
        (Domain, "create", "<name>xn--a.example</name>".into(), Some(Check::ALabel)),
        (Domain, "create", "<name>4.4.e164.arpa</name><nsset>NSSET-1</nsset>".into(), None),
        (Domain, "update", named(""), Some(Check::EmptyUpdate)),
        (Domain, "update", named("<autoRenew>1</autoRenew>"), None),
        (Domain, "update", named(r#"<add><status s="serverHold"/></add>"#), Some(Check::ClientStatus)),
        (Domain, "update", named(r#"<add><status s="registrantLock"/></add>"#), None),
        (Host, "create", named("<addr>2001:db8::1</addr>"), None),
        (Host, "create", named(r#"<addr ip="v4">2001:db8::1</addr>"#), Some(Check::AddressVersion)),
        (Host, "create", named("<addr>192.0.2</addr>"), Some(Check::AddressVersion)),
        (Contact, "create", "<name>Ø. Example</name>".into(), None),
        (Contact, "create", "<postalInfo><addr><cc>XX</cc></addr></postalInfo>".into(), Some(Check::CountryCode)),
    ] {
        let command = format!("<command><{verb}><{verb} OWN>{content}</{verb}></{verb}></command>");
        assert_eq!(verdict(like, &command).err().map(|violation| violation.check()), broken, "{command}");
    }
}

#[test]
fn an_object_is_found_within_a_top_level_extension() {
    let content = r#"<extension><command xmlns="urn:example:more"><send><send OWN><name>a..b</name></send></send></command></extension>"#;
    let violation = verdict(StandardObject::Domain, content).unwrap_err();
    assert_eq!((violation.check(), violation.path()), (Check::NameSyntax, "epp/extension/command/send/send/name"));
}
