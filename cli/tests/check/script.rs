//! A registry that gives one reply to every check, written with none of eppgen's types.

use std::io::{self, Read, Write};
use std::net::{TcpListener, TcpStream};
use std::thread;
use std::time::Duration;

use crate::{Run, check};

fn send(stream: &mut TcpStream, body: &str) -> io::Result<()> {
    let frame = format!(r#"<epp xmlns="urn:ietf:params:xml:ns:epp-1.0">{body}</epp>"#);
    stream.write_all(&[&(frame.len() as u32 + 4).to_be_bytes(), frame.as_bytes()].concat())
}

fn serve(mut stream: TcpStream, fees: &str, code: u16, payload: &str) -> io::Result<()> {
    stream.set_read_timeout(Some(Duration::from_secs(60)))?;
    let menu = format!(
        "<objURI>urn:ietf:params:xml:ns:domain-1.0</objURI><svcExtension><extURI>{fees}</extURI></svcExtension>"
    );
    send(&mut stream, &format!("<greeting><svID>Script</svID><svcMenu><lang>en</lang>{menu}</svcMenu></greeting>"))?;
    loop {
        let mut length = [0; 4];
        stream.read_exact(&mut length)?;
        let mut frame = String::new();
        (&mut stream).take(u64::from(u32::from_be_bytes(length)) - 4).read_to_string(&mut frame)?;
        let id = frame.split("clTRID>").nth(1).unwrap().trim_end_matches("</");
        let (code, payload) = if frame.contains("<check") { (code, payload) } else { (1000, "") };
        let ids = format!("<trID><clTRID>{id}</clTRID><svTRID>S-1</svTRID></trID>");
        send(
            &mut stream,
            &format!(r#"<response><result code="{code}"><msg>So</msg></result>{payload}{ids}</response>"#),
        )?;
    }
}

/// Runs `eppgen check --json` at a registry that offers the extension `fees`.
pub fn play(fees: &str, code: u16, payload: &str, args: &str) -> Run {
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let (address, fees, payload) = (listener.local_addr().unwrap(), fees.to_owned(), payload.to_owned());
    thread::spawn(move || serve(listener.accept()?.0, &fees, code, &payload));
    check(address, &format!("--json {args}"))
}
