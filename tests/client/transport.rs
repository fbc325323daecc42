//! Frames on the stream (RFC 5734 §4).

use std::io;
use std::pin::Pin;
use std::sync::Arc;
use std::task::{Context, Poll};
use std::time::Duration;

use eppgen::client::ErrorKind::{Invalid, NotSent, OutcomeUnknown};
use eppgen::framing::{self, LengthError};
use eppgen::{Client, Limits, Request, domain};
use tokio::io::AsyncWrite;
use tokio::net::TcpStream;

use crate::script::{Heard, Step, check, create, packed};
use crate::server::{Server, assert_error, login, refusal};

const MOMENT: Duration = Duration::from_millis(1);

fn in_pieces(bytes: &[u8], size: usize) -> Vec<Step> {
    bytes.chunks(size).flat_map(|piece| [Step::Write(piece.to_vec()), Step::Pause(MOMENT)]).collect()
}

#[tokio::test]
async fn a_reply_may_be_split_at_every_byte() {
    let server = Server::start(|heard| {
        let bytes = packed(heard.usual_frame().replace("Code", "Réussi €"));
        let (first, second) = bytes.split_at(if heard.verb == "check" { heard.nth.min(bytes.len()) } else { 0 });
        vec![Step::Write(first.to_vec()), Step::Pause(MOMENT), Step::Write(second.to_vec())]
    })
    .await;
    let client = server.client().await;
    for split in 0.. {
        let reply =
            client.send(Request::from(check("one.example")).with_cl_trid("C-1".parse().unwrap())).await.unwrap();
        assert_eq!(
            (reply.message(), reply.data().unwrap().cd[0].name.value.as_str()),
            ("Réussi € 1000", "one.example")
        );
        if split == reply.raw().len() + 4 {
            break;
        }
    }
    assert!(server.count("check") > 300);
    assert_eq!(server.count("connect"), 1);
}

#[tokio::test]
async fn a_greeting_may_come_in_pieces_of_any_size() {
    for size in [1, 3, 500] {
        let server = Server::start(move |heard| in_pieces(&packed(heard.usual_frame()), size)).await;
        assert_eq!(server.client().await.greeting().server_id(), "Scripted registry");
    }
}

#[tokio::test]
async fn a_reply_larger_than_any_buffer_is_read_whole() {
    let server = Server::answering("check", |heard| {
        heard.usual_frame().replace("<cd>", &(r#"<cd><name avail="0">x.example</name></cd>"#.repeat(5000) + "<cd>"))
    })
    .await;
    assert_eq!(server.client().await.send(check("one.example")).await.unwrap().data().unwrap().cd.len(), 5001);
}

#[tokio::test]
async fn a_bad_length_is_refused_without_waiting_for_its_bytes() {
    for (length, words) in [(0u32, "header alone"), (4, "header alone"), (2005, "limit of 2000"), (u32::MAX, "limit")] {
        let script = move |heard: &Heard| match heard.is("create", 0) {
            true => vec![Step::Write(length.to_be_bytes().into())],
            false => heard.usual(),
        };
        let server = Server::start(script).await;
        let client = login(server.builder().limits(Limits::new().with_frame_bytes(2000))).await;
        assert_error(&client.send(create("one.example")).await.unwrap_err(), OutcomeUnknown, words);
        client.send(check("one.example")).await.unwrap();
        assert_eq!(server.count("connect"), 2);
    }
}

#[test]
fn the_length_counts_bytes_and_itself() {
    let limits = Limits::new().with_frame_bytes(3);
    assert_eq!(framing::pack("€".as_bytes()).unwrap(), [0, 0, 0, 7, 0xE2, 0x82, 0xAC]);
    assert_eq!(framing::xml_len([0, 0, 0, 5], &limits), Ok(1));
    assert_eq!(framing::xml_len([0, 0, 0, 7], &limits), Ok(3));
    assert!(matches!(framing::xml_len([0, 0, 0, 8], &limits), Err(LengthError::TooLong { length: 8, limit: 3, .. })));
    assert!(matches!(framing::pack(b""), Err(LengthError::TooShort { length: 4, .. })));
    assert_eq!(framing::unpack(b"\0\0\0\x06a", &limits), Ok(None));
    assert_eq!(framing::unpack(b"\0\0\0\x06abc", &limits), Ok(Some((&b"ab"[..], &b"c"[..]))));
}

#[derive(Default)]
struct Writes(Vec<Vec<u8>>);

impl AsyncWrite for Writes {
    fn poll_write(mut self: Pin<&mut Self>, _: &mut Context<'_>, bytes: &[u8]) -> Poll<io::Result<usize>> {
        self.0.push(bytes.to_vec());
        Poll::Ready(Ok(bytes.len()))
    }

    fn poll_flush(self: Pin<&mut Self>, _: &mut Context<'_>) -> Poll<io::Result<()>> {
        Poll::Ready(Ok(()))
    }

    fn poll_shutdown(self: Pin<&mut Self>, _: &mut Context<'_>) -> Poll<io::Result<()>> {
        Poll::Ready(Ok(()))
    }
}

#[tokio::test]
async fn a_frame_is_one_write() {
    let mut writes = Writes::default();
    framing::write(&mut writes, b"<epp/>").await.unwrap();
    assert_eq!(writes.0, [b"\0\0\0\x0a<epp/>"]);
}

#[tokio::test]
async fn plain_tcp_is_used_only_when_asked_for() {
    let server = Server::with_tls(None, Heard::usual).await;
    let error = refusal(server.builder()).await;
    assert_error(&error, NotSent, "cannot connect");
    assert!(error.can_retry());
    assert_eq!(server.count("login"), 0);
    assert_error(&refusal(server.builder().plain_tcp()).await, Invalid, "leaves TLS out");
    login(Client::builder(server.address).plain_tcp()).await.send(check("one.example")).await.unwrap();
}

/// A client whose streams are pipes to `server`'s script, with room for 64 bytes.
fn piped(server: &Server) -> eppgen::client::Builder {
    let stage = Arc::clone(&server.stage);
    Client::builder("a pipe").connector(move || {
        let ((near, far), stage) = (tokio::io::duplex(64), Arc::clone(&stage));
        tokio::spawn(async move { stage.serve(far).await });
        async { Ok(near) }
    })
}

#[tokio::test]
async fn a_connector_may_give_any_stream() {
    let server = Server::start(Heard::usual).await;
    let reply = login(piped(&server)).await.send(create("one.example")).await.unwrap();
    assert_eq!(reply.data().unwrap().name, "one.example");
}

#[tokio::test]
async fn a_server_that_stops_reading_meets_the_write_deadline() {
    let server = Server::start(|heard| {
        heard.usual().into_iter().chain((heard.verb == "login").then_some(Step::Pause(Duration::MAX))).collect()
    })
    .await;
    let client = login(piped(&server).write_timeout(Duration::from_secs(1))).await;
    let error = client.send(domain::Delete::new("one.example".parse().unwrap())).await.unwrap_err();
    assert_error(&error, OutcomeUnknown, "writing took more than 1s");
}

#[tokio::test]
async fn tls_may_run_over_the_users_stream() {
    let server = Server::start(Heard::usual).await;
    let (address, roots) = (server.address, &crate::server::IDENTITY.cert);
    login(Client::builder("127.0.0.1").root_certificates(roots).tls_over(move || TcpStream::connect(address))).await;
    assert_eq!(server.count("login"), 1);
}

#[tokio::test]
async fn a_malformed_address_is_named() {
    for address in ["", ":700", "127.0.0.1:", "127.0.0.1:70000", "::1", "[::1", "epp://127.0.0.1:700"] {
        assert_error(&refusal(Client::builder(address).plain_tcp()).await, Invalid, "is not HOST:PORT");
    }
}
