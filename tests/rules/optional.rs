//! The rules that are off by default.

use eppgen::rules::{Check, Rules, check_a_labels};

use crate::commands::{NAME, SECRET, assert_breaks, assert_passes, command, element, extended, report, restore};

#[track_caller]
fn assert_verdict(command: &str, fits: bool, check: Check, path: &str) {
    assert!(!Rules::default().contains(check) && Rules::all().contains(check));
    if fits { assert_passes(command) } else { assert_breaks(command, check, path) }
}

/// A domain's create and update that add `data` by the extension `schema`, and an update that removes it.
fn create_add_remove(schema: &str, data: &str) -> [String; 3] {
    let extension = |verb, content: &str| element(schema, verb, content).replace("secDNS-1.0", "secDNS-1.1");
    let update =
        |list| extended(&command("domain", "update", NAME), &extension("update", &format!("<{list}>{data}</{list}>")));
    [
        extended(&command("domain", "create", &format!("{NAME}{SECRET}")), &extension("create", data)),
        update("add"),
        update("rem"),
    ]
}

#[test]
fn a_country_is_in_iso_3166_1_rfc5733_2_4_3() {
    for (code, fits) in
        [("AD", true), ("GB", true), ("SS", true), ("ZW", true), ("UK", false), ("XX", false), ("no", false)]
    {
        let postal =
            format!(r#"<postalInfo type="int"><name>A</name><addr><city>B</city><cc>{code}</cc></addr></postalInfo>"#);
        for command in [
            command("contact", "create", &format!("<id>abc</id>{postal}<email>a@b.example</email>{SECRET}")),
            command("contact", "update", &format!("<id>abc</id><chg>{postal}</chg>")),
        ] {
            assert_verdict(&command, fits, Check::CountryCode, "postalInfo/addr/cc");
        }
    }
}

/// The true ones are what Python's punycode codec makes of bücher, faß, рф, 中国, भारत, ᏣᎳᎩ and مصر.
#[test]
fn an_xn_label_stands_for_an_internationalized_one_rfc5890_2_3_2_1() {
    for label in ["bcher-kva", "BCHER-KVA", "fa-hia", "p1ai", "fiqs8s", "h2brj9c", "f9dt7l", "wgbh1c"] {
        assert_eq!(check_a_labels(&format!("www.xn--{label}.example")), Ok(()));
    }
    for (label, why) in [
        ("bcher-kv", "not Punycode"),
        ("-tda", "not Punycode"),
        ("99999999999a", "not Punycode"),
        ("ü", "not Punycode"),
        ("", "plain ASCII"),
        ("abc-", "plain ASCII"),
        ("a", "U+0080"),
        ("bcher-2pa", "U+00DC"),
        ("--eha", "hyphen"),
    ] {
        let violation = check_a_labels(&format!("XN--{label}.example")).unwrap_err();
        assert!(violation.message().contains(why), "{violation}");
    }
}

#[test]
fn only_a_new_name_is_held_to_its_xn_labels() {
    let (name, server) = ("<name>xn--a.example</name>", "<ns><hostObj>xn--a.example</hostObj></ns>");
    for (command, fits) in [
        (command("domain", "create", &format!("{name}{SECRET}")), false),
        (command("domain", "create", &format!("{NAME}{server}{SECRET}")), false),
        (command("domain", "update", &format!("{NAME}<add>{server}</add>")), false),
        (command("host", "create", name), false),
        (command("host", "update", &format!("{NAME}<chg>{name}</chg>")), false),
        (command("host", "update", &format!("{name}<chg>{NAME}</chg>")), true),
        (command("domain", "update", &format!("{name}<rem>{server}</rem>")), true),
        (command("domain", "check", name), true),
        (command("domain", "delete", name), true),
    ] {
        assert_verdict(&command, fits, Check::ALabel, "");
    }
}

#[test]
fn glue_is_an_address_that_a_resolver_can_reach_rfc5732_2_5() {
    let reachable = ["192.0.2.1", "10.0.0.1", "2001:db8::1"].map(|address| (address, true));
    let others = ["127.0.0.1", "127.8.9.1", "0.0.0.0", "169.254.0.1", "224.0.0.1", "255.255.255.255"];
    let others = others.into_iter().chain(["::1", "0::0", "fe80::1", "ff02::1", "::ffff:127.0.0.1"]);
    for (address, fits) in others.map(|address| (address, false)).chain(reachable) {
        let addr = |tag| format!(r#"<{tag} ip="v{}">{address}</{tag}>"#, if address.contains(':') { 6 } else { 4 });
        let server = format!("<ns><hostAttr><hostName>ns.one.example</hostName>{}</hostAttr></ns>", addr("hostAddr"));
        for command in [
            command("host", "create", &format!("{NAME}{}", addr("addr"))),
            command("host", "update", &format!("{NAME}<add>{}</add>", addr("addr"))),
            command("domain", "create", &format!("{NAME}{server}{SECRET}")),
        ] {
            assert_verdict(&command, fits, Check::GlueAddress, "ddr");
        }
        assert_passes(&command("host", "update", &format!("{NAME}<rem>{}</rem>", addr("addr"))));
    }
}

#[test]
fn an_enum_create_has_its_records_rfc4114_3_2_1() {
    let create = command("domain", "create", &format!("<name>4.4.E164.arpa</name>{SECRET}"));
    assert_verdict(&create, false, Check::E164Create, "domain:create/name");
    let naptr = "<naptr><order>1</order><pref>1</pref><svc>E2U+sip</svc></naptr>";
    assert_passes(&extended(&create, &element("e164epp", "create", naptr)));
}

#[test]
fn a_replacement_is_a_name_and_excludes_a_regex_rfc4114_2_2_6() {
    for (fields, fits) in [
        ("<repl>_sip._udp.one.example</repl>", true),
        ("<repl>one.example.</repl>", true),
        ("<regex>!a!b!</regex><repl>.</repl>", true),
        ("<regex>!a!b!</regex><repl>one.example</repl>", false),
        ("<repl>sip:desk@one.example</repl>", false),
        ("<repl>one..example</repl>", false),
    ] {
        let naptr = format!("<naptr><order>1</order><pref>1</pref><svc>E2U+sip</svc>{fields}</naptr>");
        let [create, add, remove] = create_add_remove("e164epp", &naptr);
        assert_verdict(&create, fits, Check::NaptrReplacement, "e164:create/naptr/repl");
        assert_verdict(&add, fits, Check::NaptrReplacement, "add/naptr/repl");
        assert_passes(&remove);
    }
}

#[test]
fn dnssec_data_has_registered_numbers_and_a_whole_digest_rfc4034() {
    let ds = |alg: u8, digest_type: u8, bytes: usize, key: &str| {
        let digest = format!("<digestType>{digest_type}</digestType><digest>{}</digest>", "AB".repeat(bytes));
        format!("<dsData><keyTag>99</keyTag><alg>{alg}</alg>{digest}{key}</dsData>")
    };
    let key = |flags: u16, protocol: u8, alg: u8| {
        format!(
            "<keyData><flags>{flags}</flags><protocol>{protocol}</protocol><alg>{alg}</alg><pubKey>AQID</pubKey></keyData>"
        )
    };
    for (data, wrong) in [
        (ds(5, 1, 20, ""), ""),
        (ds(13, 2, 32, &key(257, 3, 13)), ""),
        (ds(14, 4, 48, ""), ""),
        (key(256, 3, 253), ""),
        (ds(0, 2, 32, ""), "alg"),
        (ds(9, 2, 32, ""), "alg"),
        (ds(13, 0, 32, ""), "digestType"),
        (ds(13, 99, 32, ""), "digestType"),
        (ds(13, 2, 20, ""), "digest"),
        (ds(13, 2, 32, &key(257, 3, 99)), "keyData/alg"),
        (key(257, 2, 13), "protocol"),
        (key(1, 3, 13), "flags"),
        (key(257 + 512, 3, 13), "flags"),
    ] {
        let check = if wrong == "digest" { Check::DigestLength } else { Check::DnssecNumbers };
        let [create, add, remove] = create_add_remove("secDNS", &data);
        assert_verdict(&create, wrong.is_empty(), check, wrong);
        assert_verdict(&add, wrong.is_empty(), check, wrong);
        assert_passes(&remove);
    }
}

#[test]
fn a_report_has_two_statements_rfc3915_4_2_5() {
    let report = report("Data", "2026-01-02T03:04:05Z").replace("<statement>e</statement>", "");
    let update = extended(&command("domain", "update", NAME), &restore("update", "report", &report));
    assert_verdict(&update, false, Check::RestoreStatements, "restore/report");
}
