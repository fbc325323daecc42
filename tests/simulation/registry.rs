//! A registry at the far end of a pipe, which misbehaves by a seed and keeps the truth. It uses none of eppgen's code.

use std::collections::HashMap;
use std::io;
use std::sync::{Arc, Mutex, MutexGuard};
use std::time::Duration;

use fastrand::Rng;
use tokio::io::{AsyncReadExt, AsyncWriteExt, DuplexStream, ReadHalf, WriteHalf};
use tokio::sync::mpsc;
use tokio::time::{Instant, sleep, sleep_until};

const EPP: &str = r#"<epp xmlns="urn:ietf:params:xml:ns:epp-1.0">"#;
const DOMAIN: &str = "urn:ietf:params:xml:ns:domain-1.0";
/// One way. A frame to the registry takes up to half as long again.
pub const LATENCY: Duration = Duration::from_millis(10);

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Echo {
    Always,
    Never,
    NotInErrors,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Fault {
    CutBefore,
    CutAfter,
    CutInReply,
    /// Before the command is carried out.
    Stall(Duration),
    StrayBefore(Stray),
    StrayAfter(Stray),
    Reject(u16),
    /// From here on, the session's every command gets 2002.
    Forget,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Stray {
    Code(u16),
    LastReply,
    HalfOfLastReply,
    Text,
}

type Script = Box<dyn FnMut(&str, &mut Rng) -> Option<Fault> + Send>;

pub struct Arrival {
    pub at: Instant,
    pub verb: String,
    pub name: String,
    pub connection: usize,
}

pub struct State {
    pub echo: Echo,
    /// The code for a hello, where it gets no greeting. With 0 it gets nothing.
    pub hello_code: Option<u16>,
    /// How many sessions there may be, and the code for one more.
    pub session_limit: (usize, u16),
    pub password: String,
    pub is_expired: bool,
    /// Picks a fault for a frame by its verb, or for `connect`.
    pub script: Script,
    pub arrivals: Vec<Arrival>,
    /// The code that each name's command came to, whether or not that reached the client.
    pub codes: HashMap<String, u16>,
    /// Each login's password, new password and code.
    pub logins: Vec<(String, String, u16)>,
    pub most_connections: usize,
    pub most_in_flight: usize,
    pub sessions: usize,
    connections: usize,
    ever_connected: usize,
    rng: Rng,
}

#[derive(Clone)]
pub struct Registry(Arc<Mutex<State>>);

fn text<'a>(xml: &'a str, tag: &str) -> &'a str {
    xml.split_once(&format!("<{tag}>")).and_then(|(_, rest)| rest.split('<').next()).unwrap_or("")
}

fn verb(xml: &str) -> &str {
    xml.split_once("<command><").map_or("hello", |(_, rest)| rest.split([' ', '/', '>']).next().unwrap())
}

fn packed(xml: &str) -> Vec<u8> {
    [&(xml.len() as u32 + 4).to_be_bytes(), xml.as_bytes()].concat()
}

fn greeting() -> String {
    format!(
        "{EPP}<greeting><svID>Simulated</svID><svDate>2030-01-01T00:00:00Z</svDate><svcMenu><version>1.0</version>\
         <lang>en</lang><objURI>{DOMAIN}</objURI></svcMenu><dcp><access><all/></access><statement><purpose/>\
         <recipient/><retention><none/></retention></statement></dcp></greeting></epp>"
    )
}

/// The message is the name that the command was about.
fn response(code: u16, name: &str, id: &str) -> String {
    let id = if id.is_empty() { String::new() } else { format!("<clTRID>{id}</clTRID>") };
    format!(
        r#"{EPP}<response><result code="{code}"><msg>{name}</msg></result><trID>{id}<svTRID>S-1</svTRID></trID></response></epp>"#
    )
}

impl State {
    pub fn times(&self, verb: &str) -> Vec<Instant> {
        self.arrivals.iter().filter(|arrival| arrival.verb == verb).map(|arrival| arrival.at).collect()
    }

    fn fault(&mut self, verb: &str) -> Option<Fault> {
        (self.script)(verb, &mut self.rng)
    }

    fn log_in(&mut self, xml: &str) -> u16 {
        let (password, new) = (text(xml, "pw"), text(xml, "newPW"));
        if password != self.password || (self.is_expired && new.is_empty()) {
            return 2200;
        } else if self.sessions >= self.session_limit.0 {
            return self.session_limit.1;
        } else if !new.is_empty() {
            (self.password, self.is_expired) = (new.to_owned(), false);
        }
        self.sessions += 1;
        1000
    }
}

/// One connection's own state.
struct Session {
    registry: Registry,
    out: mpsc::UnboundedSender<(Instant, Vec<u8>)>,
    is_logged_in: bool,
    last_reply: String,
}

impl Session {
    fn send(&self, bytes: Vec<u8>) {
        let _ = self.out.send((Instant::now() + LATENCY, bytes));
    }

    fn send_stray(&self, stray: Stray) {
        self.send(packed(&match stray {
            Stray::Code(code) => response(code, "stray", ""),
            Stray::LastReply => self.last_reply.clone(),
            Stray::HalfOfLastReply => self.last_reply.split("<trID>").next().unwrap().to_owned(),
            Stray::Text => "Please wait".to_owned(),
        }));
    }

    fn end(&mut self) {
        self.registry.state().sessions -= usize::from(std::mem::take(&mut self.is_logged_in));
    }

    /// Carries a frame out, and gives its answer and its code.
    fn carry_out(&mut self, xml: &str, forced: Option<u16>) -> (String, u16) {
        let mut state = self.registry.state();
        let code = match (verb(xml), forced) {
            ("hello", _) => match state.hello_code {
                None => return (greeting(), 1000),
                Some(0) => return (String::new(), 1000),
                Some(code) => return (response(code, "", ""), code),
            },
            (_, Some(code)) => code,
            ("login", _) => state.log_in(xml),
            _ if !self.is_logged_in => 2002,
            ("logout", _) => 1500,
            ("poll", _) => 1300,
            _ => 1000,
        };
        if verb(xml) == "login" {
            self.is_logged_in = code == 1000;
            state.logins.push((text(xml, "pw").to_owned(), text(xml, "newPW").to_owned(), code));
        }
        let name = text(xml, "domain:name");
        state.codes.insert(name.to_owned(), code);
        let echoes = state.echo == Echo::Always || (state.echo == Echo::NotInErrors && code < 2000);
        self.last_reply = response(code, name, if echoes { text(xml, "clTRID") } else { "" });
        (self.last_reply.clone(), code)
    }

    /// Returns whether the connection goes on.
    async fn answer(&mut self, xml: &str) -> bool {
        let fault = self.registry.state().fault(verb(xml));
        match fault {
            Some(Fault::CutBefore) => return false,
            Some(Fault::Stall(time)) => sleep(time).await,
            Some(Fault::StrayBefore(stray)) => self.send_stray(stray),
            Some(Fault::Forget) => self.end(),
            _ => {}
        }
        let (reply, code) = self.carry_out(xml, if let Some(Fault::Reject(code)) = fault { Some(code) } else { None });
        match fault {
            Some(Fault::CutAfter) => {}
            Some(Fault::CutInReply) => self.send(packed(&reply)[..reply.len() / 2].to_vec()),
            _ if reply.is_empty() => {}
            _ => self.send(packed(&reply)),
        }
        if let Some(Fault::StrayAfter(stray)) = fault {
            self.send_stray(stray);
        }
        !matches!(fault, Some(Fault::CutAfter | Fault::CutInReply)) && !matches!(code, 1500 | 2500..)
    }
}

impl Registry {
    pub fn new(seed: u64) -> Self {
        Self(Arc::new(Mutex::new(State {
            echo: Echo::Always,
            hello_code: None,
            session_limit: (usize::MAX, 2502),
            password: "first-pw".to_owned(),
            is_expired: false,
            script: Box::new(|_, _| None),
            arrivals: Vec::new(),
            codes: HashMap::new(),
            logins: Vec::new(),
            most_connections: 0,
            most_in_flight: 0,
            sessions: 0,
            connections: 0,
            ever_connected: 0,
            rng: Rng::with_seed(seed),
        })))
    }

    pub fn state(&self) -> MutexGuard<'_, State> {
        self.0.lock().unwrap()
    }

    pub fn count(&self, verb: &str) -> usize {
        self.state().times(verb).len()
    }

    /// Has every frame of this verb meet this fault, and no other frame any.
    pub fn always(&self, verb: &'static str, fault: Fault) {
        self.state().script = Box::new(move |own, _| (own == verb).then_some(fault));
    }

    /// Has the next frame of this verb meet this fault, and no other frame any.
    pub fn once(&self, verb: &'static str, fault: Fault) {
        let mut fault = Some(fault);
        self.state().script = Box::new(move |own, _| fault.take_if(|_| own == verb));
    }

    pub fn behave(&self) {
        self.state().script = Box::new(|_, _| None);
    }

    pub async fn connect(self) -> io::Result<DuplexStream> {
        sleep(2 * LATENCY).await;
        let fault = self.state().fault("connect");
        match fault {
            Some(Fault::CutBefore) => return Err(io::ErrorKind::ConnectionRefused.into()),
            Some(Fault::Stall(time)) => sleep(time).await,
            _ => {}
        }
        let (near, far) = tokio::io::duplex(1024);
        let (reader, writer) = tokio::io::split(far);
        let ((out, outbound), (inward, inbound)) = (mpsc::unbounded_channel(), mpsc::unbounded_channel());
        let session =
            Session { registry: self.clone(), out, is_logged_in: false, last_reply: response(1000, "stray", "") };
        tokio::spawn(self.receive(reader, inward));
        tokio::spawn(deliver(writer, outbound));
        tokio::spawn(serve(session, inbound));
        Ok(near)
    }

    /// Notes each frame with the time at which it will arrive, until the client closes the connection.
    async fn receive(self, mut reader: ReadHalf<DuplexStream>, inward: mpsc::UnboundedSender<(Instant, String)>) {
        let connection = {
            let mut state = self.state();
            (state.connections, state.ever_connected) = (state.connections + 1, state.ever_connected + 1);
            state.most_connections = state.most_connections.max(state.connections);
            state.ever_connected
        };
        let mut at = Instant::now();
        while let Ok(length) = reader.read_u32().await {
            let mut frame = vec![0; length as usize - 4];
            if reader.read_exact(&mut frame).await.is_err() {
                break;
            }
            let (xml, mut state) = (String::from_utf8(frame).unwrap(), self.state());
            at = at.max(Instant::now() + LATENCY + Duration::from_millis(state.rng.u64(0..=5)));
            let (verb, name) = (verb(&xml).to_owned(), text(&xml, "domain:name").to_owned());
            state.arrivals.push(Arrival { at, verb, name, connection });
            let is_waiting = |own: &&Arrival| {
                own.connection == connection && !own.name.is_empty() && !state.codes.contains_key(&own.name)
            };
            state.most_in_flight =
                state.most_in_flight.max(state.arrivals.iter().rev().take(500).filter(is_waiting).count());
            let _ = inward.send((at, xml));
        }
        self.state().connections -= 1;
    }
}

async fn serve(mut session: Session, mut inbound: mpsc::UnboundedReceiver<(Instant, String)>) {
    session.send(packed(&greeting()));
    while let Some((at, xml)) = inbound.recv().await {
        sleep_until(at).await;
        if !session.answer(&xml).await {
            break;
        }
    }
    session.end();
}

async fn deliver(mut writer: WriteHalf<DuplexStream>, mut outbound: mpsc::UnboundedReceiver<(Instant, Vec<u8>)>) {
    while let Some((at, bytes)) = outbound.recv().await {
        sleep_until(at).await;
        let _ = writer.write_all(&bytes).await;
    }
    sleep(LATENCY).await;
    let _ = writer.shutdown().await;
}
