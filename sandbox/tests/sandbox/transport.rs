//! RFC 5734, the limits, and many connections at once.

use std::io::Write;
use std::net::TcpStream;
use std::sync::Barrier;
use std::thread;
use std::time::Duration;

use eppgen::Limits;
use eppgen_sandbox::{Sandbox, Settings};

use crate::peer::*;

fn create(name: &str) -> String {
    frame(&command("domain", "create", &format!("<name>{name}</name>{AUTH}")))
}

/// RFC 5734 §3.
#[test]
fn pipelined_commands_are_answered_in_order() {
    let (_sandbox, mut x, _) = start();
    for frame in [create("one.example"), "<".into(), create("one.example"), frame("<logout/>")] {
        x.write(frame);
    }
    for code in [1000, 2001, 2302, 1500] {
        x.read().is(code);
    }
}

/// RFC 5734 §4.
#[test]
fn a_length_that_cannot_be_honoured_is_refused_before_the_frame_arrives() {
    for (length, words) in [(0, "header"), (4, "header"), (200_000_000, "limit of 16777216"), (u32::MAX, "limit")] {
        let (_sandbox, mut x, _) = start();
        x.stream.write_all(&length.to_be_bytes()).unwrap();
        x.read().is(2500).because(words);
        assert!(x.is_closed());
    }
}

#[test]
fn the_limits_are_a_setting() {
    let limits = Limits::new().with_frame_bytes(2000).with_depth(8).with_attributes(2).with_namespaces(2);
    let (_sandbox, mut x, _) = start_with(settings().with_limits(limits));
    let hello = |inside: &str| HELLO.replace("<hello/>", inside);
    x.send_raw(hello(&("<a>".repeat(9) + &"</a>".repeat(9)))).is(2001).because("limit of 8");
    x.send_raw(hello(r#"<hello a="" b="" c=""/>"#)).is(2001).because("limit of 2");
    x.send_raw(hello(r#"<hello xmlns:a="a:a" xmlns:b="b:b" xmlns:c="c:c"/>"#)).is(2001).because("limit of 2");
    x.send_raw(format!("{HELLO:2000}")).one("svID");
    x.send_raw(format!("{HELLO:2001}")).is(2500).because("limit of 2000");
}

#[test]
fn a_large_check_is_answered() {
    let (_sandbox, mut x, _) = start();
    let names: String = (1..5000).map(|n| format!("<name>n{n}.example</name>")).collect();
    assert_eq!(x.domain("check", "n0.example", &names).all("name@avail").len(), 5000);
    x.poll().is(1300);
}

#[test]
fn an_idle_connection_is_closed() {
    let sandbox = Sandbox::start_with(settings().with_idle_timeout(Duration::from_millis(200))).unwrap();
    assert!(Peer::connect(&sandbox).is_closed());
}

#[test]
fn a_stalled_or_garbled_handshake_holds_up_no_other() {
    let sandbox = Sandbox::start().unwrap();
    let _silent = TcpStream::connect(sandbox.address()).unwrap();
    let mut garbled = TcpStream::connect(sandbox.address()).unwrap();
    write_frame(&mut garbled, HELLO.as_bytes());
    sandbox.client().login_blocking("ClientX", "foo-BAR2").unwrap().logout().unwrap();
}

/// RFC 5734 §9.
#[test]
fn client_certificates_can_be_required() {
    let [known, unknown] = ["known", "unknown"].map(|name| rcgen::generate_simple_self_signed([name.into()]).unwrap());
    let sandbox = Sandbox::start_with(Settings::new().with_client_ca(known.cert.pem())).unwrap();
    let login = |builder: eppgen::client::Builder| builder.login_blocking("ClientX", "foo-BAR2");
    assert!(login(sandbox.client()).is_err());
    assert!(login(sandbox.client().identity(unknown.cert.pem(), unknown.signing_key.serialize_pem())).is_err());
    login(sandbox.client().identity(known.cert.pem(), known.signing_key.serialize_pem())).unwrap();
}

/// Connections that stop inside a header, stop inside a frame, send noise, and never read.
fn troublemakers(sandbox: &Sandbox) -> [Peer; 4] {
    let mut peers = [(); 4].map(|()| Peer::connect(sandbox));
    peers[0].stream.write_all(&[0, 0]).unwrap();
    peers[1].stream.write_all(b"\0\0\x10\0<epp").unwrap();
    peers[2].stream.write_all(b"GET / HTTP/1.1\r\n\r\n").unwrap();
    peers[3].stream.set_write_timeout(Some(Duration::from_millis(100))).unwrap();
    let hello = eppgen::framing::pack(HELLO.as_bytes()).unwrap();
    // Far more greetings than the socket's buffers hold. This write may itself stall.
    let _ = peers[3].stream.write_all(&hello.repeat(10_000));
    peers
}

#[test]
fn of_100_connections_racing_for_1000_names_one_wins_each() {
    const RACERS: usize = 100;
    const NAMES: usize = 1000;
    let accounts = (0..RACERS).fold(settings(), |settings, n| settings.with_account(format!("Racer{n}"), "foo-BAR2"));
    let (sandbox, mut x, _) = start_with(accounts);
    let _troublemakers = troublemakers(&sandbox);
    let racers: Vec<_> = (0..RACERS).map(|n| Peer::logged_in(&sandbox, &format!("Racer{n}"), "foo-BAR2")).collect();
    let frames: Vec<String> = (0..NAMES).map(|name| create(&format!("n{name}.example"))).collect();
    let start = Barrier::new(RACERS);
    let race = |mut peer: Peer| {
        start.wait();
        let won = |name: &usize| {
            peer.write(&frames[*name]);
            let reply = String::from_utf8(read_frame(&mut peer.stream).unwrap()).unwrap();
            let won = reply.contains(r#"code="1000""#);
            assert!(won || reply.contains(r#"code="2302""#), "{reply}");
            won
        };
        (0..NAMES).filter(won).collect::<Vec<_>>()
    };
    let mut winners = vec![Vec::new(); NAMES];
    thread::scope(|scope| {
        let running: Vec<_> = racers.into_iter().map(|peer| scope.spawn(|| race(peer))).collect();
        for (racer, thread) in running.into_iter().enumerate() {
            thread.join().unwrap().into_iter().for_each(|name| winners[name].push(format!("Racer{racer}")));
        }
    });
    for (name, winners) in winners.iter().enumerate() {
        assert_eq!(*winners, [x.info(&format!("n{name}.example")).one("clID")]);
    }
}
