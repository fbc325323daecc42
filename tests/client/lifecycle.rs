//! A session from login to logout: keepalive, reconnecting and passwords (RFC 5730 §2.9.1).

use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

use eppgen::client::ErrorKind::{Invalid, NotSent, OutcomeUnknown, Rejected};
use eppgen::{Client, domain};

use crate::script::{Heard, Step, check, create};
use crate::server::{Server, assert_error, login};

/// A server that ends the session at a delete, and leaves each login to `at_login`.
async fn fickle(at_login: impl Fn(&Heard) -> Vec<Step> + Send + Sync + 'static) -> Server {
    Server::start(move |heard| match heard.verb.as_str() {
        "delete" => heard.answer(2500),
        "login" => at_login(heard),
        _ => heard.usual(),
    })
    .await
}

async fn lose_connection(client: &Client) {
    assert_error(
        &client.send(domain::Delete::new("end.example".parse().unwrap())).await.unwrap_err(),
        Rejected,
        "2500",
    );
}

#[tokio::test]
async fn logout_ends_the_session_for_every_clone() {
    let server = Server::start(Heard::usual).await;
    let client = server.client().await;
    assert_eq!(client.hello().await.unwrap().typed().unwrap().sv_id, "Scripted registry");
    client.clone().logout().await.unwrap();
    let error = client.send(check("one.example")).await.unwrap_err();
    assert_error(&error, NotSent, "logged out");
    assert!(!error.can_retry());
    client.logout().await.unwrap();
    server.until("closed", 1).await;
    assert_eq!([server.count("hello"), server.count("logout"), server.count("connect")], [1, 1, 1]);
}

#[tokio::test]
async fn an_idle_client_says_hello_until_it_is_dropped() {
    let server = Server::start(Heard::usual).await;
    let client = login(server.builder().keepalive(Duration::from_millis(10))).await;
    server.until("hello", 3).await;
    assert_eq!(client.send(create("one.example")).await.unwrap().data().unwrap().name, "one.example");
    drop(client);
    server.until("closed", 1).await;
    assert_eq!(server.count("connect"), 1);
}

#[tokio::test]
async fn a_rejected_hello_keeps_the_connection() {
    let server = Server::start(|heard| if heard.verb == "hello" { heard.answer(2000) } else { heard.usual() }).await;
    let client = server.client().await;
    assert_error(&client.hello().await.unwrap_err(), Rejected, "2000");
    client.send(check("one.example")).await.unwrap();
    assert_eq!(server.count("connect"), 1);
}

#[tokio::test]
async fn a_failed_keepalive_leaves_reconnecting_to_the_next_command() {
    let server = Server::start(|heard| if heard.is("hello", 0) { vec![Step::Close] } else { heard.usual() }).await;
    let client = login(server.builder().keepalive(Duration::from_millis(5))).await;
    server.until("dropped", 1).await;
    tokio::time::sleep(Duration::from_millis(50)).await;
    assert_eq!(server.count("connect"), 1);
    client.send(create("one.example")).await.unwrap();
    server.until("hello", 2).await;
}

#[tokio::test]
async fn attempts_to_reconnect_are_spaced_ever_wider() {
    let times = Arc::new(Mutex::new(Vec::new()));
    let noted = Arc::clone(&times);
    let server = fickle(move |heard| {
        noted.lock().unwrap().push(Instant::now());
        heard.answer(if (1..=4).contains(&heard.nth) { 2502 } else { 1000 })
    })
    .await;
    let client = login(server.builder().backoff(Duration::from_millis(20), Duration::from_secs(5))).await;
    lose_connection(&client).await;
    let error = client.send(create("one.example")).await.unwrap_err();
    assert_error(&error, NotSent, "cannot log in: 2502");
    assert!(error.can_retry());
    assert_eq!((error.code(), server.count("login"), server.count("create")), (None, 4, 0));

    client.send(create("one.example")).await.unwrap();
    let gaps: Vec<_> = times.lock().unwrap()[1..].windows(2).map(|pair| (pair[1] - pair[0]).as_millis()).collect();
    assert!(gaps.len() == 4 && gaps.iter().zip([20, 40, 80, 160]).all(|(gap, least)| *gap >= least), "{gaps:?}");
}

#[tokio::test]
async fn a_command_does_not_wait_out_a_pause_longer_than_the_connect_deadline() {
    let server = fickle(|heard| heard.answer(if heard.nth == 0 { 1000 } else { 2400 })).await;
    let client = login(server.builder().backoff(Duration::MAX, Duration::MAX)).await;
    lose_connection(&client).await;
    for _ in 0..3 {
        assert_error(&client.send(create("one.example")).await.unwrap_err(), NotSent, "2400");
    }
    assert_eq!(server.count("login"), 2);
}

#[tokio::test]
async fn reconnecting_can_be_turned_off() {
    let server = fickle(Heard::usual).await;
    let client = login(server.builder().reconnect_attempts(0)).await;
    lose_connection(&client).await;
    assert_error(&client.hello().await.unwrap_err(), NotSent, "turned off");
}

#[tokio::test]
async fn a_refused_password_is_not_tried_again() {
    for code in [2200, 2501] {
        let accepts = |heard: &Heard| heard.nth == 0 || heard.text("pw") == "rotated";
        let server = fickle(move |heard| heard.answer(if accepts(heard) { 1000 } else { code })).await;
        let client = server.client().await;
        lose_connection(&client).await;
        for _ in 0..3 {
            let error = client.send(create("one.example")).await.unwrap_err();
            assert!(error.kind() == NotSent && error.is_password_refused() && !error.can_retry(), "{error}");
        }
        assert_eq!((server.count("connect"), server.count("create")), (2, 0));

        client.use_password("rotated").await;
        client.send(create("one.example")).await.unwrap();
        assert_eq!(server.passwords(), ["foo-BAR2", "foo-BAR2", "rotated"]);
    }
}

#[tokio::test]
async fn after_a_change_the_new_password_is_used() {
    let server = fickle(Heard::usual).await;
    let client = login(server.builder().new_password("second-pw")).await;
    lose_connection(&client).await;
    client.change_password("third-pw").await.unwrap();
    lose_connection(&client).await;
    client.hello().await.unwrap();
    assert_eq!(server.passwords(), ["foo-BAR2", "second-pw", "third-pw"]);
    let changes: Vec<_> = server.heard("login").iter().map(|login| login.text("newPW").to_owned()).collect();
    assert_eq!(changes, ["second-pw", "third-pw", ""]);
}

#[tokio::test]
async fn a_failed_change_keeps_the_old_password() {
    let server = fickle(|heard| heard.answer(if heard.text("newPW").is_empty() { 1000 } else { 2306 })).await;
    let client = server.client().await;
    assert_error(&client.change_password("short").await.unwrap_err(), Invalid, "newPW");
    assert_eq!(server.count("logout"), 0);
    assert_error(&client.change_password("guessable").await.unwrap_err(), Rejected, "2306");
    client.hello().await.unwrap();
    assert_eq!(server.passwords(), ["foo-BAR2"; 3]);
}

#[tokio::test]
async fn after_an_unconfirmed_change_both_passwords_are_tried_once() {
    let cases = [("second-pw", &["second-pw", "second-pw"][..]), ("foo-BAR2", &["second-pw", "foo-BAR2", "foo-BAR2"])];
    for (valid, tried) in cases {
        let server = fickle(move |heard| match heard.nth {
            1 => vec![Step::Close],
            nth => heard.answer(if nth == 0 || heard.text("pw") == valid { 1000 } else { 2200 }),
        })
        .await;
        let client = server.client().await;
        assert_error(&client.change_password("second-pw").await.unwrap_err(), OutcomeUnknown, "either password");
        lose_connection(&client).await;
        client.hello().await.unwrap();
        assert_eq!(server.passwords()[2..], *tried);
        assert_eq!(server.heard("login").iter().filter(|login| login.xml.contains("newPW")).count(), 1);
    }
}
