//! What only a strict sandbox refuses. The codes are those of RFC 5730 §3 for each kind of fault.

use crate::grace::{REPORT, REQUEST};
use crate::peer::*;

const ONE: &str = "one.example";
const NUMBER: &str = "4.4.e164.arpa";

fn naptr(fields: &str) -> String {
    format!("<naptr><order>1</order><pref>1</pref><svc>E2U+sip</svc>{fields}</naptr>")
}

fn create_number(x: &mut Peer, fields: &str) -> Reply {
    x.extended("create", NUMBER, AUTH, &element("e164epp-1.0", "create", &naptr(fields)))
}

fn add_ds(x: &mut Peer, alg: u8, bytes: usize) -> Reply {
    let digest = format!("<digestType>2</digestType><digest>{}</digest>", "AB".repeat(bytes));
    let add = format!("<add><dsData><keyTag>1</keyTag><alg>{alg}</alg>{digest}</dsData></add>");
    x.extended("update", ONE, "", &element("secDNS-1.1", "update", &add))
}

#[test]
fn what_the_documents_forbid_is_refused_only_when_strict() {
    type Send = fn(&mut Peer) -> Reply;
    let cases: [(Send, u16, &str); 13] = [
        (
            |x| x.contact("update", "desk", &format!("<chg>{}</chg>", postal("int", "A").replace("NO", "XX"))),
            2004,
            "3166",
        ),
        (|x| x.domain("create", NUMBER, AUTH), 2003, "e164:create"),
        (|x| x.domain("create", "4.4.e164.example", AUTH), 2003, "NAPTR"),
        (|x| create_number(x, "<repl>sip:desk@one.example</repl>"), 2005, "not a domain name"),
        (|x| create_number(x, "<regex>!a!b!</regex><repl>one.example</repl>"), 2005, "not both"),
        (
            |x| {
                create_number(x, "").is(1000);
                x.extended(
                    "update",
                    NUMBER,
                    "",
                    &element("e164epp-1.0", "update", &format!("<rem>{}</rem>", naptr(""))),
                )
            },
            2003,
            "NAPTR",
        ),
        (|x| x.host("create", "ns.one.example", "<addr>127.0.0.1</addr>"), 2306, "loopback"),
        (|x| x.domain("create", "xn--a.example", AUTH), 2005, "xn--a"),
        (|x| x.host("create", "xn--zz.example.net", ""), 2005, "Punycode"),
        (|x| add_ds(x, 99, 32), 2004, "IANA"),
        (|x| add_ds(x, 13, 20), 2005, "20 bytes"),
        (|x| add_ds(x, 13, 32), 1000, ""),
        (
            |x| {
                x.domain("delete", ONE, "").is(1001);
                x.extended("update", ONE, "<chg/>", &element("rgp-1.0", "update", REQUEST)).is(1000);
                let report = REPORT.replace("<statement>This is true.</statement>", "");
                x.extended("update", ONE, "<chg/>", &element("rgp-1.0", "update", &report))
            },
            2003,
            "two statements",
        ),
    ];
    for (send, code, words) in cases {
        let run = |settings: eppgen_sandbox::Settings| {
            let (_sandbox, mut x, _) = start_with(settings.with_zones(["example", "e164.arpa", "e164.example"]));
            x.register(ONE, "");
            x.new_contact("desk").is(1000);
            send(&mut x)
        };
        run(settings()).is(1000);
        let reply = run(settings().with_strict_rules()).is(code);
        assert!(reply.xml.contains(words), "{}", reply.xml);
    }
}

/// RFC 5731 §3.1.1, RFC 5732 §3.1.1.
#[test]
fn a_false_label_is_not_available() {
    let (_sandbox, mut x, _) = start_with(settings().with_strict_rules());
    x.domain("check", "xn--a.example", "<name>xn--bcher-kva.example</name>").has("name@avail", ["0", "1"]);
    x.host("check", "xn--a.example.net", "<name>xn--bcher-kva.example.net</name>").has("name@avail", ["0", "1"]);
}
