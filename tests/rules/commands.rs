//! Each rule on whole commands, both typed and as trees.

use eppgen::epp::{Epp, Verb};
use eppgen::rules::{Check, Rules, Violation};
use eppgen::{Catalog, DecodeOptions, Mode, rgp_draft};

pub const NAME: &str = "<name>one.example</name>";
pub const SECRET: &str = "<authInfo><pw>2fooBAR</pw></authInfo>";

pub fn element(schema: &str, name: &str, content: &str) -> String {
    format!(r#"<{name} xmlns="urn:ietf:params:xml:ns:{schema}-1.0">{content}</{name}>"#)
}

pub fn command(schema: &str, verb: &str, content: &str) -> String {
    format!("<{verb}>{}</{verb}>", element(schema, verb, content))
}

pub fn extended(command: &str, extension: &str) -> String {
    format!("{command}<extension>{extension}</extension>")
}

/// The verdict on a command that is valid by the schemas. It must be the same once its object is untyped.
fn verdict(catalog: &Catalog, command: &str) -> Result<(), Violation> {
    let xml = element("epp", "epp", &format!("<command>{command}</command>"));
    let decoded = catalog.decode_as::<Epp>(xml.as_bytes(), &DecodeOptions::new(Mode::Strict)).unwrap();
    let mut frame: Epp = decoded.value.downcast().unwrap();
    let verdict = Rules::all().check(&frame);
    if let Err(violation) = &verdict {
        assert_eq!(Rules::all().without(violation.check()).check(&frame), Ok(()), "{command}");
        assert_eq!(Rules::none().with(violation.check()).check(&frame), verdict);
    }
    if let Epp::Command(command) = &mut frame
        && let Verb::Check(verb) | Verb::Info(verb) | Verb::Create(verb) | Verb::Renew(verb) | Verb::Delete(verb) =
            &mut command.verb
    {
        verb.any = verb.any.to_tree().unwrap().into();
    }
    assert_eq!(Rules::all().check(&frame), verdict);
    verdict
}

#[track_caller]
pub fn assert_passes(command: &str) {
    assert_eq!(verdict(eppgen::catalog(), command), Ok(()));
}

#[track_caller]
pub fn assert_breaks(command: &str, check: Check, path: &str) {
    let violation = verdict(eppgen::catalog(), command).unwrap_err();
    assert!(violation.check() == check && violation.path().ends_with(path), "{violation}");
}

#[test]
fn names_have_no_trailing_dot_wherever_they_stand_rfc5731_2_1_rfc5732_2_1() {
    let (own, by_object, by_attribute) = (
        "<name>NAME</name>",
        "<ns><hostObj>NAME</hostObj></ns>",
        "<ns><hostAttr><hostName>NAME</hostName></hostAttr></ns>",
    );
    let mut cases = vec![
        (command("domain", "create", &format!("{own}{SECRET}")), "epp/command/create/domain:create/name"),
        (command("domain", "create", &format!("{NAME}{by_object}{SECRET}")), "create/ns/hostObj"),
        (command("domain", "create", &format!("{NAME}{by_attribute}{SECRET}")), "create/ns/hostAttr/hostName"),
        (command("domain", "update", &format!("{NAME}<add>{by_object}</add>")), "update/add/ns/hostObj"),
        (command("domain", "update", &format!("{NAME}<rem>{by_attribute}</rem>")), "rem/ns/hostAttr/hostName"),
        (command("domain", "renew", &format!("{own}<curExpDate>2030-01-01</curExpDate>")), "renew/name"),
        (format!(r#"<transfer op="query">{}</transfer>"#, element("domain", "transfer", own)), "transfer/name"),
        (command("host", "create", own), "host:create/name"),
        (command("host", "update", &format!("{NAME}<chg>{own}</chg>")), "host:update/chg/name"),
    ];
    for schema in ["domain", "host"] {
        cases.push((command(schema, "check", &format!("{NAME}{own}")), ":check/name"));
        cases.extend(["info", "delete"].map(|verb| (command(schema, verb, own), "/name")));
    }
    for (command, path) in cases {
        assert_passes(&command.replace("NAME", "ns1.example"));
        assert_breaks(&command.replace("NAME", "ns1.example."), Check::NameSyntax, path);
    }
}

#[test]
fn a_contacts_name_is_no_host_name() {
    let change = r#"<id>c100</id><chg><postalInfo type="loc"><name>Ø. Example Jr.</name></postalInfo></chg>"#;
    assert_passes(&command("contact", "update", change));
}

#[test]
fn an_address_matches_its_ip_attribute_rfc5732_2_5() {
    for (attribute, address, fits) in [
        ("", "192.0.2.1", true),
        (r#" ip="v4""#, "192.0.2.1", true),
        (r#" ip="v6""#, "2001:DB8:0:0:8:800:200C:417A", true),
        (r#" ip="v6""#, "::FFFF:192.0.2.1", true),
        ("", "2001:db8::1", false),
        (r#" ip="v6""#, "192.0.2.1", false),
        (r#" ip="v4""#, "192.0.2.256", false),
    ] {
        let addr = |tag| format!("<{tag}{attribute}>{address}</{tag}>");
        let glue =
            format!("{NAME}<ns><hostAttr><hostName>ns1.example</hostName>{}</hostAttr></ns>{SECRET}", addr("hostAddr"));
        for command in [
            command("host", "create", &format!("{NAME}{}", addr("addr"))),
            command("host", "update", &format!("{NAME}<add>{}</add>", addr("addr"))),
            command("domain", "create", &glue),
        ] {
            if fits { assert_passes(&command) } else { assert_breaks(&command, Check::AddressVersion, "ddr") }
        }
    }
}

pub fn restore(verb: &str, op: &str, report: &str) -> String {
    element("rgp", verb, &format!(r#"<restore op="{op}">{report}</restore>"#))
}

pub fn report(data: &str, time: &str) -> String {
    format!(
        "<report><pre{data}>a</pre{data}><post{data}>b</post{data}><delTime>{time}</delTime><resTime>{time}</resTime>\
         <resReason>c</resReason><statement>d</statement><statement>e</statement></report>"
    )
}

#[test]
fn an_update_changes_something_or_is_extended_rfc5731_5732_5733_3_2_5() {
    for (schema, key) in [("domain", NAME), ("host", NAME), ("contact", "<id>c100</id>")] {
        let empty = command(schema, "update", key);
        assert_breaks(&empty, Check::EmptyUpdate, &format!("update/{schema}:update"));
        assert_passes(&extended(&empty, &restore("update", "request", "")));
    }
    // RFC 3915 §4.2.5 has the restore carry an empty <chg/>.
    assert_passes(&extended(&command("domain", "update", &format!("{NAME}<chg/>")), &restore("update", "request", "")));
}

#[test]
fn a_client_sets_only_client_statuses_rfc5731_2_3_rfc5732_2_3_rfc5733_2_2() {
    for (schema, key) in [("domain", NAME), ("host", NAME), ("contact", "<id>c100</id>")] {
        for list in ["add", "rem"] {
            let update =
                |status| command(schema, "update", &format!(r#"{key}<{list}><status s="{status}"/></{list}>"#));
            assert_passes(&update("clientUpdateProhibited"));
            for status in ["serverUpdateProhibited", "ok", "pendingDelete"] {
                assert_breaks(&update(status), Check::ClientStatus, &format!("{list}/status"));
            }
        }
    }
}

#[test]
fn a_transfer_request_has_auth_info_rfc5731_5733_3_2_4() {
    for (schema, key) in [("domain", NAME), ("contact", "<id>c100</id>")] {
        let transfer = |op, secret| {
            format!(r#"<transfer op="{op}">{}</transfer>"#, element(schema, "transfer", &format!("{key}{secret}")))
        };
        assert_breaks(&transfer("request", ""), Check::TransferAuthInfo, ":transfer");
        assert_passes(&transfer("request", SECRET));
        ["query", "approve", "reject", "cancel"].into_iter().for_each(|op| assert_passes(&transfer(op, "")));
    }
}

#[test]
fn a_restore_has_a_report_only_to_report_rfc3915_4_2_5_and_its_draft() {
    let renew = format!("{NAME}<curExpDate>2030-01-01</curExpDate>");
    for (catalog, verb, content, data) in
        [(eppgen::catalog(), "update", NAME, "Data"), (rgp_draft::catalog(), "renew", &renew, "Whois")]
    {
        let report = report(data, "2026-01-02T03:04:05Z");
        for (op, report, fits) in
            [("request", "", true), ("report", &report, true), ("request", &report, false), ("report", "", false)]
        {
            let verdict = verdict(catalog, &extended(&command("domain", verb, content), &restore(verb, op, report)));
            let broken = verdict.err().map(|violation| (violation.check(), violation.path().to_owned()));
            assert_eq!(
                broken,
                (!fits).then(|| (Check::RestoreReport, format!("epp/command/extension/rgp:{verb}/restore")))
            );
        }
    }
}

#[test]
fn an_e164_update_adds_or_removes_rfc4114_3_2_5() {
    let update = |content: &str| extended(&command("domain", "update", NAME), &element("e164epp", "update", content));
    assert_breaks(&update(""), Check::EmptyE164Update, "e164:update");
    for list in ["add", "rem"] {
        assert_passes(&update(&format!(
            "<{list}><naptr><order>1</order><pref>1</pref><svc>E2U+sip</svc></naptr></{list}>"
        )));
    }
}

#[test]
fn times_are_in_utc_rfc5730_5() {
    let reported =
        |time| extended(&command("domain", "update", NAME), &restore("update", "report", &report("Data", time)));
    assert_passes(&reported("2026-01-02T03:04:05Z"));
    for time in ["2026-01-02T03:04:05+02:00", "2026-01-02T03:04:05"] {
        assert_breaks(&reported(time), Check::Utc, "report/delTime");
    }
}

#[test]
fn a_dnssec_update_adds_removes_or_changes_rfc5910_5_2_5() {
    let update = |content: &str| {
        let extension = element("secDNS", "update", content).replace("1.0", "1.1");
        extended(&command("domain", "update", NAME), &extension)
    };
    assert_breaks(&update(""), Check::EmptyDnssecUpdate, "secDNS:update");
    assert_passes(&update("<rem><all>true</all></rem>"));
}

#[test]
fn international_postal_information_is_ascii_rfc5733_3_2_1() {
    let postal = |form: &str, city: &str| {
        format!(r#"<postalInfo type="{form}"><name>A</name><addr><city>{city}</city><cc>DE</cc></addr></postalInfo>"#)
    };
    let create =
        |postal| command("contact", "create", &format!("<id>abc</id>{postal}<email>a@b.example</email>{SECRET}"));
    assert_breaks(&create(postal("int", "Köln")), Check::AsciiPostalInfo, "contact:create/postalInfo/addr/city");
    assert_passes(&create(postal("int", "Cologne") + &postal("loc", "Köln")));
    let update = command("contact", "update", &format!("<id>abc</id><chg>{}</chg>", postal("int", "Köln")));
    assert_breaks(&update, Check::AsciiPostalInfo, "chg/postalInfo/addr/city");
}
