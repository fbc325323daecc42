//! Says `<hello>` on a connection that has been idle, lest the server or a firewall drop it (RFC 5734 §2).

use std::sync::Weak;
use std::time::Duration;

use tokio::sync::Mutex;
use tokio::task::AbortHandle;
use tracing::Instrument;

use super::session::Session;

/// Stops the task when dropped.
pub(super) struct Keepalive(AbortHandle);

impl Keepalive {
    pub fn start(session: Weak<Mutex<Session>>, interval: Duration) -> Self {
        Self(tokio::spawn(run(session, interval)).abort_handle())
    }
}

impl Drop for Keepalive {
    fn drop(&mut self) {
        self.0.abort();
    }
}

async fn run(session: Weak<Mutex<Session>>, interval: Duration) {
    let mut pause = interval;
    loop {
        tokio::time::sleep(pause).await;
        let Some(session) = session.upgrade() else { return };
        let mut session = session.lock().await;
        if session.idle_for().is_some_and(|idle| idle >= interval) && session.is_connected().await {
            // A failure closes the connection, and the next command opens another.
            let _ = session.hello().instrument(tracing::debug_span!("epp_keepalive")).await;
        }
        pause = interval.saturating_sub(session.idle_for().unwrap_or_default());
    }
}
