//! A client that sends XML as it is written, so that the tests owe nothing to eppgen's own.

use std::io::{Read, Write};
use std::net::TcpStream;
use std::time::Duration;

use eppgen::{AnyElement, Mode, Tree};
use eppgen_sandbox::{Sandbox, Settings};

use crate::transcript::{self, Dialect};

pub const AUTH: &str = "<authInfo><pw>2fooBAR</pw></authInfo>";
pub const WRONG_AUTH: &str = "<authInfo><pw>2foobar</pw></authInfo>";
pub const HELLO: &str = r#"<epp xmlns="urn:ietf:params:xml:ns:epp-1.0"><hello/></epp>"#;
pub const OBJECTS: [&str; 3] = ["domain-1.0", "host-1.0", "contact-1.0"];
pub const EXTENSIONS: [&str; 4] = ["secDNS-1.1", "e164epp-1.0", "rgp-1.0", "epp:fee-1.0"];

/// Plain TCP, with the clock standing at noon on 10 January 2030.
pub fn settings() -> Settings {
    Settings::new().with_plain_tcp().with_clock_at("2030-01-10T12:00:00Z".parse().unwrap())
}

/// A sandbox, and sessions of ClientX and ClientY with all that it offers.
pub fn start_with(settings: Settings) -> (Sandbox, Peer, Peer) {
    let sandbox = Sandbox::start_with(settings).unwrap();
    let (x, y) = (Peer::logged_in(&sandbox, "ClientX", "foo-BAR2"), Peer::logged_in(&sandbox, "ClientY", "bar-FOO2"));
    (sandbox, x, y)
}

pub fn start() -> (Sandbox, Peer, Peer) {
    start_with(settings())
}

pub fn urn(name: &str) -> String {
    format!("urn:ietf:params:xml:ns:{name}")
}

pub fn frame(command: &str) -> String {
    format!(r#"<epp xmlns="{}"><command>{command}<clTRID>TEST-1</clTRID></command></epp>"#, urn("epp-1.0"))
}

/// An element in the namespace `urn(schema)`. `tag` may have attributes.
pub fn element(schema: &str, tag: &str, content: &str) -> String {
    format!(r#"<{tag} xmlns="{}">{content}</{}>"#, urn(schema), tag.split(' ').next().unwrap())
}

pub fn command(object: &str, verb: &str, content: &str) -> String {
    let name = verb.split(' ').next().unwrap();
    format!("<{verb}>{}</{name}>", element(&format!("{object}-1.0"), name, content))
}

pub fn login(id: &str, password: &str, objects: &[&str], extensions: &[&str]) -> String {
    let list = |tag: &str, uris: &[&str]| uris.iter().map(|uri| format!("<{tag}>{}</{tag}>", urn(uri))).collect();
    let (objects, mut extensions): (String, String) = (list("objURI", objects), list("extURI", extensions));
    if !extensions.is_empty() {
        extensions = format!("<svcExtension>{extensions}</svcExtension>");
    }
    let options = "<options><version>1.0</version><lang>en</lang></options>";
    format!("<login><clID>{id}</clID><pw>{password}</pw>{options}<svcs>{objects}{extensions}</svcs></login>")
}

pub fn status(part: &str, status: &str) -> String {
    format!(r#"<{part}><status s="{status}"/></{part}>"#)
}

pub fn ns(hosts: &[&str]) -> String {
    format!("<ns>{}</ns>", hosts.iter().map(|host| format!("<hostObj>{host}</hostObj>")).collect::<String>())
}

pub fn postal(form: &str, name: &str) -> String {
    format!(r#"<postalInfo type="{form}"><name>{name}</name><addr><city>Oslo</city><cc>NO</cc></addr></postalInfo>"#)
}

pub struct Peer {
    pub stream: TcpStream,
    pub greeting: Reply,
    pub dialect: Dialect,
}

impl Peer {
    pub fn connect(sandbox: &Sandbox) -> Self {
        let mut stream = TcpStream::connect(sandbox.address()).unwrap();
        stream.set_nodelay(true).unwrap();
        stream.set_read_timeout(Some(Duration::from_secs(120))).unwrap();
        let greeting = Reply::of(&read_frame(&mut stream).unwrap(), Dialect::Rfc);
        Self { stream, greeting, dialect: Dialect::Rfc }
    }

    pub fn logged_in(sandbox: &Sandbox, id: &str, password: &str) -> Self {
        let mut peer = Self::connect(sandbox);
        let offered = peer.greeting.all("objURI");
        let objects: Vec<&str> = OBJECTS.into_iter().filter(|name| offered.contains(&urn(name))).collect();
        peer.send(&login(id, password, &objects, &EXTENSIONS)).is(1000);
        peer
    }

    pub fn write(&mut self, frame: impl AsRef<[u8]>) {
        write_frame(&mut self.stream, frame.as_ref());
    }

    pub fn read(&mut self) -> Reply {
        Reply::of(&read_frame(&mut self.stream).expect("the connection is closed"), self.dialect)
    }

    pub fn is_closed(&mut self) -> bool {
        matches!(self.stream.read(&mut [0]), Ok(0))
    }

    /// For a frame that is not meant to be valid, which is kept from xmllint.
    pub fn send_raw(&mut self, frame: impl AsRef<[u8]>) -> Reply {
        self.write(frame);
        self.read()
    }

    pub fn send(&mut self, command: &str) -> Reply {
        let frame = frame(command);
        transcript::save(self.dialect, "client", frame.as_bytes());
        self.send_raw(frame)
    }

    pub fn domain(&mut self, verb: &str, name: &str, rest: &str) -> Reply {
        self.send(&command("domain", verb, &format!("<name>{name}</name>{rest}")))
    }

    pub fn extended(&mut self, verb: &str, name: &str, rest: &str, extension: &str) -> Reply {
        let command = command("domain", verb, &format!("<name>{name}</name>{rest}"));
        self.send(&format!("{command}<extension>{extension}</extension>"))
    }

    pub fn host(&mut self, verb: &str, name: &str, rest: &str) -> Reply {
        self.send(&command("host", verb, &format!("<name>{name}</name>{rest}")))
    }

    pub fn contact(&mut self, verb: &str, id: &str, rest: &str) -> Reply {
        self.send(&command("contact", verb, &format!("<id>{id}</id>{rest}")))
    }

    pub fn transfer(&mut self, op: &str, name: &str, rest: &str) -> Reply {
        self.domain(&format!(r#"transfer op="{op}""#), name, rest)
    }

    pub fn renew(&mut self, name: &str, date: &str, period: &str) -> Reply {
        self.domain("renew", name, &format!("<curExpDate>{date}</curExpDate>{period}"))
    }

    #[track_caller]
    pub fn register(&mut self, name: &str, rest: &str) {
        self.domain("create", name, &format!("{rest}{AUTH}")).is(1000);
    }

    pub fn new_contact(&mut self, id: &str) -> Reply {
        let rest = "<email>desk@one.example</email><authInfo><pw>contact-PW</pw></authInfo>";
        self.contact("create", id, &format!("{}{rest}", postal("int", "Front Desk")))
    }

    #[track_caller]
    pub fn info(&mut self, name: &str) -> Reply {
        self.domain("info", name, "").is(1000)
    }

    pub fn poll(&mut self) -> Reply {
        self.send(r#"<poll op="req"/>"#)
    }

    pub fn ack(&mut self, id: &str) -> Reply {
        self.send(&format!(r#"<poll op="ack" msgID="{id}"/>"#))
    }

    /// Reads and acknowledges the first message.
    #[track_caller]
    pub fn take_message(&mut self) -> Reply {
        let message = self.poll().is(1301);
        self.ack(&message.one("msgQ@id")).is(1000);
        message
    }
}

pub fn write_frame(stream: &mut TcpStream, xml: &[u8]) {
    stream.write_all(&[&u32::try_from(xml.len() + 4).unwrap().to_be_bytes(), xml].concat()).unwrap();
}

pub fn read_frame(stream: &mut TcpStream) -> Option<Vec<u8>> {
    let mut header = [0; 4];
    stream.read_exact(&mut header).ok()?;
    let mut xml = vec![0; u32::from_be_bytes(header) as usize - 4];
    stream.read_exact(&mut xml).ok().map(|()| xml)
}

/// A frame from the sandbox, which has been found valid.
pub struct Reply {
    pub xml: String,
    root: Tree,
}

impl Reply {
    fn of(frame: &[u8], dialect: Dialect) -> Self {
        transcript::save(dialect, "server", frame);
        let catalog = match dialect {
            Dialect::Rfc => eppgen::catalog(),
            Dialect::RgpDraft => eppgen::rgp_draft::catalog(),
        };
        let root = catalog.decode(frame, Mode::Strict).unwrap().value.to_tree().unwrap();
        Self { xml: String::from_utf8(frame.into()).unwrap(), root }
    }

    /// The text of each `name` at any depth, or with `name@attribute` that attribute of each.
    pub fn all(&self, path: &str) -> Vec<String> {
        fn gather(tree: &Tree, name: &str, attribute: Option<&str>, found: &mut Vec<String>) {
            if tree.name() == name {
                found
                    .extend(attribute.map_or(Some(tree.text()), |attribute| tree.attribute(attribute).map(Into::into)));
            }
            tree.elements().filter_map(AnyElement::as_tree).for_each(|child| gather(child, name, attribute, found));
        }
        let (name, attribute) = path.split_once('@').map_or((path, None), |(name, attribute)| (name, Some(attribute)));
        let mut found = Vec::new();
        gather(&self.root, name, attribute, &mut found);
        found
    }

    #[track_caller]
    pub fn one(&self, path: &str) -> String {
        let [found] = &self.all(path)[..] else { panic!("not exactly one {path} in {}", self.xml) };
        found.clone()
    }

    #[track_caller]
    pub fn is(self, code: u16) -> Self {
        self.has("result@code", [code.to_string().as_str()])
    }

    #[track_caller]
    pub fn has<const N: usize>(self, path: &str, expected: [&str; N]) -> Self {
        assert_eq!(self.all(path), expected, "{path} in {}", self.xml);
        self
    }

    #[track_caller]
    pub fn lacks(self, path: &str) -> Self {
        self.has(path, [])
    }

    #[track_caller]
    pub fn because(self, words: &str) -> Self {
        assert!(self.one("reason").contains(words), "no {words:?} in {}", self.xml);
        self
    }
}
