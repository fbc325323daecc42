//! A loopback registry that agrees to everything, behind the TLS of `crate::library`.

use std::io::{self, Read, Write};
use std::net::{SocketAddr, TcpListener, TcpStream};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::thread;
use std::time::Duration;

use eppgen::client::{Builder, Error, ErrorKind, blocking};
use eppgen::{Client, framing};

use crate::library::Acceptor;
use crate::pki::Pair;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Offer {
    Tls12,
    Tls13,
    /// Only what rustls cannot agree to.
    NoSharedCipher,
}

pub const VERSIONS: [Offer; 2] = [Offer::Tls12, Offer::Tls13];

pub struct Registry {
    pub address: SocketAddr,
    stopped: Arc<AtomicBool>,
}

impl Registry {
    /// With `client_ca`, it demands a certificate from that CA.
    pub fn start(offer: Offer, own: &Pair, client_ca: Option<&str>) -> Self {
        let (listener, acceptor) = (TcpListener::bind("127.0.0.1:0").unwrap(), Acceptor::new(offer, own, client_ca));
        let registry = Self { address: listener.local_addr().unwrap(), stopped: Arc::default() };
        let stopped = Arc::clone(&registry.stopped);
        thread::spawn(move || {
            for stream in listener.incoming().flatten().take_while(|_| !stopped.load(Ordering::SeqCst)) {
                let acceptor = acceptor.clone();
                stream.set_read_timeout(Some(Duration::from_secs(60))).unwrap();
                thread::spawn(move || serve(acceptor.accept(stream)?));
            }
        });
        registry
    }

    pub fn builder(&self) -> Builder {
        Client::builder(self.address).backoff(Duration::from_millis(1), Duration::from_millis(1))
    }
}

impl Drop for Registry {
    fn drop(&mut self) {
        self.stopped.store(true, Ordering::SeqCst);
        let _ = TcpStream::connect(self.address);
    }
}

const GREETING: &str = "<greeting><svID>Registry</svID><svDate>2026-01-02T03:04:05Z</svDate><svcMenu>\
    <version>1.0</version><lang>en</lang><objURI>urn:ietf:params:xml:ns:domain-1.0</objURI></svcMenu></greeting>";

/// An `ack` ends the connection.
fn serve(mut stream: impl Read + Write) -> io::Result<()> {
    let (mut content, mut is_last) = (GREETING.to_owned(), false);
    loop {
        let frame = format!(r#"<epp xmlns="urn:ietf:params:xml:ns:epp-1.0">{content}</epp>"#);
        stream.write_all(&framing::pack(frame.as_bytes()).unwrap())?;
        stream.flush()?;
        if is_last {
            return Ok(());
        }
        let mut length = [0; 4];
        stream.read_exact(&mut length)?;
        let mut command = String::new();
        (&mut stream).take(u64::from(u32::from_be_bytes(length)) - 4).read_to_string(&mut command)?;
        is_last = command.contains(r#"op="ack""#);
        let code = if is_last { 2500 } else { 1000 };
        content = match command.split(['<', '>']).skip_while(|part| *part != "clTRID").nth(1) {
            Some(id) => format!(
                r#"<response><result code="{code}"><msg>So</msg></result><trID><clTRID>{id}</clTRID><svTRID>S-1</svTRID></trID></response>"#
            ),
            None => GREETING.to_owned(),
        };
    }
}

pub fn login(builder: Builder) -> Result<blocking::Client, Error> {
    builder.login_blocking("ClientX", "foo-BAR2")
}

/// Has the registry close the session, and opens the next.
pub fn reconnect(client: &blocking::Client) -> Result<(), Error> {
    assert_eq!(client.ack("1").unwrap_err().kind(), ErrorKind::Rejected);
    client.hello().map(drop)
}

/// Expects no session, for a reason that waiting cannot mend.
#[track_caller]
pub fn assert_lasting(builder: Builder, words: &[&str]) {
    let error = login(builder).unwrap_err();
    assert!(error.kind() == ErrorKind::NotSent && !error.can_retry(), "{error}");
    assert!(words.iter().all(|word| error.to_string().contains(word)), "wanted {words:?}, got: {error}");
}
