//! A loopback server that answers every command, login included, with one reply and the command's own clTRID.

use std::io::{self, BufReader, Read, Write};
use std::net::{SocketAddr, TcpListener, TcpStream};
use std::sync::mpsc;
use std::thread;
use std::time::{Duration, Instant};

use crate::frame;

const GREETING: &str = r#"<epp xmlns="urn:ietf:params:xml:ns:epp-1.0"><greeting>
<svID>Canned</svID><svDate>2030-01-01T00:00:00Z</svDate>
<svcMenu><version>1.0</version><lang>en</lang><objURI>urn:ietf:params:xml:ns:domain-1.0</objURI></svcMenu>
<dcp><access><all/></access><statement><purpose/><recipient/><retention><none/></retention></statement></dcp>
</greeting></epp>"#;

fn between<'a>(text: &'a str, open: &str, close: &str) -> &'a str {
    text.split_once(open).and_then(|(_, rest)| rest.split_once(close)).unwrap().0
}

/// Gives `send` the greeting, and then each reply.
fn answer(stream: TcpStream, mut send: impl FnMut(Vec<u8>) -> io::Result<()>) -> io::Result<()> {
    let reply = frame("domain-info-response.xml");
    let (before, after) = reply.split_once(between(&reply, "<clTRID>", "</clTRID>")).unwrap();
    let (mut reader, mut xml) = (BufReader::new(stream), GREETING.to_owned());
    loop {
        send(eppgen::framing::pack(xml.as_bytes()).unwrap())?;
        let mut header = [0; 4];
        reader.read_exact(&mut header)?;
        let mut command = vec![0; u32::from_be_bytes(header) as usize - 4];
        reader.read_exact(&mut command)?;
        xml = [before, between(str::from_utf8(&command).unwrap(), "<clTRID>", "</clTRID>"), after].concat();
    }
}

fn serve(stream: TcpStream, round_trip: Duration) -> io::Result<()> {
    stream.set_nodelay(true)?;
    let mut writer = stream.try_clone()?;
    if round_trip.is_zero() {
        return answer(stream, |bytes| writer.write_all(&bytes));
    }
    // The delay is the network's, so one reply's does not hold up the next.
    let (underway, due) = mpsc::channel::<(Instant, Vec<u8>)>();
    thread::spawn(move || {
        due.iter().try_for_each(|(at, bytes)| {
            thread::sleep(at.saturating_duration_since(Instant::now()));
            writer.write_all(&bytes)
        })
    });
    answer(stream, |bytes| underway.send((Instant::now() + round_trip, bytes)).map_err(io::Error::other))
}

/// Serves so many connections, each on a thread that inherits the caller's choice of cores.
pub fn start(connections: usize, round_trip: Duration) -> SocketAddr {
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let address = listener.local_addr().unwrap();
    thread::spawn(move || {
        for stream in listener.incoming().take(connections) {
            thread::spawn(move || serve(stream?, round_trip));
        }
    });
    address
}
