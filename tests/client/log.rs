//! The log has each command's outcome.

use std::cell::RefCell;
use std::io;
use std::time::Duration;

use eppgen::Request;
use tracing::Level;

use crate::script::{Step, create, then_close};
use crate::server::Server;

thread_local! {
    static LOG: RefCell<Vec<u8>> = RefCell::default();
}

/// The subscriber is global, since a scoped one misses callsites that another test's thread met first.
struct ThisThread;

impl io::Write for ThisThread {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        LOG.with_borrow_mut(|log| log.write(bytes))
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

pub fn start() {
    let _ = tracing_subscriber::fmt().with_max_level(Level::TRACE).with_writer(|| ThisThread).try_init();
    take();
}

/// What this thread has logged.
pub fn take() -> String {
    String::from_utf8(LOG.take()).unwrap()
}

#[tokio::test]
async fn an_outcome_that_no_one_sees_or_knows_is_a_warning() {
    start();
    let server = Server::start(|heard| match heard.text("clTRID") {
        "dropped" => [Step::Pause(Duration::from_millis(50))].into_iter().chain(heard.answer(2302)).collect(),
        "cut-off" => then_close(Vec::new()),
        _ => heard.usual(),
    })
    .await;
    let client = server.client().await;
    let send = |id: &str| client.send(Request::from(create("one.example")).with_cl_trid(id.parse().unwrap()));
    send("awaited").await.unwrap();
    let heard = async {
        while server.heard("create").len() < 2 {
            tokio::task::yield_now().await;
        }
    };
    tokio::select! {
        biased;
        () = heard => {}
        _ = send("dropped") => panic!("too soon"),
    }
    send("cut-off").await.unwrap_err();

    let log = take();
    for words in [
        ["DEBUG", "sending", "awaited", "create"],
        ["DEBUG", "answered", "awaited", "code=1000"],
        ["WARN", "after its caller stopped waiting", "dropped", "code=2302"],
        ["WARN", "no reply", "cut-off", "create"],
    ] {
        assert!(log.lines().any(|line| words.iter().all(|word| line.contains(word))), "{words:?} are not in {log}");
    }
}
