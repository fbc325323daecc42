//! What the journal and a snapshot say.

use std::io;
use std::sync::{Arc, Mutex};

use eppgen::client::ErrorKind::NotSent;
use eppgen::{Request, domain};
use futures_util::FutureExt;
use tokio::time::sleep;

use crate::registry::{Fault, LATENCY};
use crate::{SECOND, delete, delete_all, start};

#[tokio::test(start_paused = true)]
async fn the_journal_has_the_outcome_of_a_command_whose_future_was_dropped() {
    let lines = Arc::new(Mutex::new(Vec::new()));
    let written = Arc::clone(&lines);
    let (_, client) = start(|builder| {
        builder.journal(move |entry| {
            written.lock().unwrap().push(entry.to_string());
            Ok(())
        })
    })
    .await;
    let send = |id: &str| {
        client
            .send(Request::from(domain::Delete::new("one.example".parse().unwrap())).with_cl_trid(id.parse().unwrap()))
    };
    tokio::select! {
        biased;
        _ = send("order-1") => panic!("too soon"),
        _ = send("order-2") => panic!("too soon"),
        () = sleep(LATENCY) => {}
    }
    drop(client);
    sleep(SECOND).await;
    let expected = ["order-1: sending", "order-2: not sent: its caller stopped waiting", "order-1: 1000"];
    assert_eq!(*lines.lock().unwrap(), expected.map(|line| format!("delete one.example {line}")));
}

#[tokio::test(start_paused = true)]
async fn a_command_that_the_journal_cannot_take_is_not_sent() {
    let (registry, client) = start(|builder| {
        builder.journal(|entry| match String::from_utf8_lossy(entry.frame()) {
            frame if frame.contains("n0.example") => Err(io::Error::other("the disk is full")),
            frame if frame.contains("n1.example") => panic!("a fault in the hook"),
            _ => Ok(()),
        })
    })
    .await;
    let outcomes = delete_all(&client, 0..3).await;
    for (outcome, words) in outcomes.iter().zip(["the disk is full", "panicked"]) {
        let error = outcome.as_ref().unwrap_err();
        assert!(error.kind() == NotSent && error.to_string().contains(words), "{error}");
    }
    assert!(outcomes[2].is_ok());
    assert_eq!((registry.count("delete"), registry.count("login")), (1, 1));
}

#[tokio::test(start_paused = true)]
async fn a_snapshot_counts_what_waits_and_how_the_rest_went() {
    let (registry, client) = start(|builder| builder.pipeline(2)).await;
    let (_, midway) = tokio::join!(delete_all(&client, 0..5), sleep(LATENCY).map(|()| client.snapshot()));
    assert_eq!((midway.sessions, midway.in_flight, midway.queued), (1, 2, 3));

    for fault in [Fault::Reject(2303), Fault::Reject(2400), Fault::CutAfter] {
        registry.once("delete", fault);
        delete(&client, 9).await.unwrap_err();
    }
    client.send(domain::Check::new([])).await.unwrap_err();
    assert!(delete(&client, 9).now_or_never().is_none());
    let end = client.snapshot();
    assert_eq!([end.succeeded, end.rejected, end.outcome_unknown, end.invalid, end.not_sent], [5, 2, 1, 1, 1]);
    assert_eq!((end.sessions, end.in_flight, end.queued), (0, 0, 0));
}
