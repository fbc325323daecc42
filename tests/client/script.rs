//! What a scripted server hears, and what it can do about it.

use std::sync::Arc;
use std::time::Duration;

use eppgen::{domain, framing};
use tokio::sync::Semaphore;

pub const IETF: &str = "urn:ietf:params:xml:ns:";

/// A frame from the client, or a new connection.
#[derive(Clone, Debug)]
pub struct Heard {
    /// Such as `create`; `connect` for a new connection, and `closed` when the client ends one.
    pub verb: String,
    /// How many of this verb came before.
    pub nth: usize,
    pub xml: String,
}

pub enum Step {
    Write(Vec<u8>),
    Pause(Duration),
    /// Waits for the test to add a permit.
    Await(Arc<Semaphore>),
    /// Closes the socket without TLS's close_notify.
    Close,
}

pub fn packed(xml: impl AsRef<[u8]>) -> Vec<u8> {
    framing::pack(xml.as_ref()).unwrap()
}

pub fn say(xml: impl AsRef<[u8]>) -> Vec<Step> {
    vec![Step::Write(packed(xml))]
}

pub fn then_close(mut steps: Vec<Step>) -> Vec<Step> {
    steps.push(Step::Close);
    steps
}

pub fn epp(content: &str) -> String {
    format!(r#"<?xml version="1.0" encoding="UTF-8"?><epp xmlns="{IETF}epp-1.0">{content}</epp>"#)
}

pub fn result(code: u16) -> String {
    format!(r#"<result code="{code}"><msg>Code {code}</msg></result>"#)
}

/// A greeting. A name without a colon is one of the IETF's.
pub fn greeting(objects: &[&str], extensions: &[&str]) -> String {
    let list = |tag: &str, uris: &[&str]| -> String {
        let prefix = |uri: &str| if uri.starts_with("urn:") || uri.starts_with("http") { "" } else { IETF };
        uris.iter().map(|uri| format!("<{tag}>{}{uri}</{tag}>", prefix(uri))).collect()
    };
    let extensions = match list("extURI", extensions) {
        none if none.is_empty() => none,
        some => format!("<svcExtension>{some}</svcExtension>"),
    };
    epp(&format!(
        "<greeting><svID>Scripted registry</svID><svDate>2026-01-02T03:04:05Z</svDate>\
         <svcMenu><version>1.0</version><lang>fr</lang><lang>en</lang>{}{extensions}</svcMenu>\
         <dcp><access><all/></access><statement><purpose><prov/></purpose><recipient><ours/></recipient>\
         <retention><stated/></retention></statement></dcp></greeting>",
        list("objURI", objects)
    ))
}

pub fn usual_greeting() -> String {
    greeting(&["domain-1.0", "host-1.0", "contact-1.0"], &["rgp-1.0", "e164epp-1.0", "secDNS-1.1"])
}

/// A domain element, whose children have no prefix.
pub fn domain_data(name: &str, content: &str) -> String {
    format!(r#"<resData><{name} xmlns="{IETF}domain-1.0">{content}</{name}></resData>"#)
}

pub fn check(name: &str) -> domain::Check {
    domain::Check::new([name.parse().unwrap()])
}

pub fn create(name: &str) -> domain::Create {
    domain::Create::new(name.parse().unwrap(), domain::AuthInfo::password("2fooBAR").unwrap())
}

impl Heard {
    /// The text of each element that is written as `<tag>`.
    pub fn all(&self, tag: &str) -> Vec<&str> {
        self.xml.split(&format!("<{tag}>")).skip(1).filter_map(|rest| rest.split('<').next()).collect()
    }

    pub fn text(&self, tag: &str) -> &str {
        self.all(tag).first().unwrap_or(&"")
    }

    pub fn is(&self, verb: &str, nth: usize) -> bool {
        self.verb == verb && self.nth == nth
    }

    /// A response that echoes the clTRID.
    pub fn response(&self, content: &str) -> String {
        let echo: String = self.all("clTRID").iter().map(|id| format!("<clTRID>{id}</clTRID>")).collect();
        epp(&format!("<response>{content}<trID>{echo}<svTRID>S-1</svTRID></trID></response>"))
    }

    pub fn answer(&self, code: u16) -> Vec<Step> {
        say(self.response(&result(code)))
    }

    /// What a registry that agrees to everything would send.
    pub fn usual_frame(&self) -> String {
        let name = self.text("domain:name");
        let data = match self.verb.as_str() {
            "connect" | "hello" => return usual_greeting(),
            "logout" => return self.response(&result(1500)),
            "check" if !name.is_empty() => {
                domain_data("chkData", &format!(r#"<cd><name avail="1">{name}</name></cd>"#))
            }
            "create" if !name.is_empty() => domain_data(
                "creData",
                &format!(
                    "<name>{name}</name><crDate>2026-01-02T03:04:05Z</crDate><exDate>2028-01-02T03:04:05Z</exDate>"
                ),
            ),
            _ => String::new(),
        };
        self.response(&(result(1000) + &data))
    }

    pub fn usual(&self) -> Vec<Step> {
        say(self.usual_frame())
    }
}
