//! The client and the sandbox together, over TLS.

use std::time::Duration;

use eppgen::client::ErrorKind::{NotSent, OutcomeUnknown, Rejected};
use eppgen::client::Identity;
use eppgen::{Client, Limits};
use eppgen_sandbox::{Sandbox, Settings};
use tokio::io::{AsyncReadExt, AsyncWriteExt};
use tokio::net::TcpStream;
use tokio::task::JoinSet;

use crate::pki::{Ca, Pair, expired};
use crate::server::{assert_error, check, create, login};

fn start(settings: Settings) -> Sandbox {
    Sandbox::start_with(settings.with_http()).unwrap()
}

#[tokio::test]
async fn a_session_runs_in_each_style() {
    let (tls, plain) = (start(Settings::new()), start(Settings::new().with_plain_tcp()));
    let draft = plain.client().http_greeting_by_get().http_media_type("application/epp+xml");
    for (sandbox, builder) in [(&tls, tls.client()), (&plain, draft)] {
        let client = login(builder).await.unwrap();
        assert_eq!(client.send(create()).await.unwrap().data().unwrap().name, "one.example");
        assert_error(client.send(create()).await, Rejected, "2302");
        assert_eq!(sandbox.open_sessions("ClientX").unwrap(), 1);
        client.logout().await.unwrap();
        assert_eq!(sandbox.open_sessions("ClientX").unwrap(), 0);
    }
    assert_error(login(tls.client().http_media_type("text/plain")).await, NotSent, "415");
}

#[tokio::test]
async fn each_session_has_its_own_cookies() {
    let sandbox = start(Settings::new());
    let client = login(sandbox.client().sessions(3)).await.unwrap();
    // The sandbox refuses a second login in one session.
    for _ in 0..100 {
        let mut checks = JoinSet::new();
        for client in vec![client.clone(); 6] {
            checks.spawn(async move { client.send(check()).await.unwrap() });
        }
        checks.join_all().await;
        if client.snapshot().sessions == 3 {
            break;
        }
    }
    assert_eq!(sandbox.open_sessions("ClientX").unwrap(), 3);
    client.logout().await.unwrap();
    assert_eq!(sandbox.open_sessions("ClientX").unwrap(), 0);
}

#[tokio::test]
async fn a_lost_reply_costs_no_second_session() {
    let sandbox = start(Settings::new().with_session_limit(1));
    let client = login(sandbox.client()).await.unwrap();
    sandbox.drop_next_reply();
    assert_error(client.send(create()).await, OutcomeUnknown, "closed");
    assert!(!client.send(check()).await.unwrap().data().unwrap().cd[0].name.avail);
}

#[tokio::test]
async fn an_idle_session_expires_and_the_client_gets_another() {
    let sandbox = start(Settings::new().with_idle_timeout(Duration::from_secs(2)));
    let client = login(sandbox.client().keepalive(None)).await.unwrap();
    for _ in 0..600 {
        if sandbox.open_sessions("ClientX").unwrap() > 0 {
            tokio::time::sleep(Duration::from_millis(100)).await;
        }
    }
    tokio::time::sleep(Duration::from_millis(100)).await;
    assert_error(client.send(check()).await, Rejected, "2002");
    client.send(check()).await.unwrap();
}

#[tokio::test]
async fn certificates_count_as_over_tcp() {
    let ca = Ca::new("ca.example");
    let identity = |Pair { cert, key }| Identity::new(cert, key).unwrap();
    let (good, old) = (identity(ca.issue("client.example", |_| {})), identity(ca.issue("client.example", expired)));
    let sandbox = start(Settings::new().with_client_ca(&ca.cert));
    let pinned = Client::builder(format!("https://localhost:{}", sandbox.address().port()))
        .pin_certificate(sandbox.certificate_pem().unwrap());
    assert!(!assert_error(login(pinned.clone()).await, NotSent, "requires a client certificate").can_retry());

    let client = login(pinned.use_identity(good.clone())).await.unwrap();
    client.use_identity(old).unwrap();
    // The next command needs a new connection.
    tokio::time::sleep(Duration::from_millis(2100)).await;
    assert!(!assert_error(client.send(create()).await, NotSent, "client certificate expired").can_retry());
    client.use_identity(good).unwrap();
    client.send(create()).await.unwrap();
    assert_eq!(sandbox.open_sessions("ClientX").unwrap(), 1);
}

#[tokio::test]
async fn the_sandbox_answers_what_no_client_of_ours_would_send() {
    let sandbox = start(Settings::new().with_plain_tcp().with_limits(Limits::new().with_frame_bytes(500)));
    let login = "<epp xmlns='urn:ietf:params:xml:ns:epp-1.0'><command><login><clID>ClientX</clID><pw>foo-BAR2</pw>\
        <options><version>1.0</version><lang>en</lang></options>\
        <svcs><objURI>urn:ietf:params:xml:ns:domain-1.0</objURI></svcs></login></command></epp>";
    for (method, body, status, words) in [
        ("POST", login, "200", r#"code="2002""#),
        ("POST", "<epp", "200", r#"code="2001""#),
        ("POST", &" ".repeat(501), "200", "limit of 500"),
        ("PUT", "", "405", "allow: GET, POST"),
    ] {
        let (mut stream, mut response) = (TcpStream::connect(sandbox.address()).await.unwrap(), String::new());
        let headers = "Connection: close\r\nCookie: session=wrong\r\nContent-Type: text/xml; charset=UTF-8";
        let request = format!("{method} / HTTP/1.1\r\n{headers}\r\nContent-Length: {}\r\n\r\n{body}", body.len());
        stream.write_all(request.as_bytes()).await.unwrap();
        stream.read_to_string(&mut response).await.unwrap();
        assert!(response.starts_with(&format!("HTTP/1.1 {status}")) && response.contains(words), "{response}");
    }
}
