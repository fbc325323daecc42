//! Carries one session's frames between its stream and the registry (RFC 5734).

use std::io::{self, ErrorKind};
use std::sync::Arc;
use std::time::Duration;

use eppgen::framing;
use tokio::io::{AsyncRead, AsyncWrite, AsyncWriteExt, BufReader, copy_buf, sink};
use tokio::task::{spawn_blocking, yield_now};
use tokio::time::{sleep, timeout};

use super::shared::{Fault, Shared};
use crate::registry::{Incoming, Session};

/// A frame of more bytes than this is answered on another thread, so that it holds up no other connection.
const LARGE: usize = 32 << 10;

/// How long a closing connection goes on reading. Unread bytes would reset it and lose the last reply.
const LINGER: Duration = Duration::from_secs(10);

pub(super) async fn serve(mut stream: impl AsyncRead + AsyncWrite + Unpin, shared: Arc<Shared>) -> io::Result<()> {
    let (limits, patience) = (shared.settings.limits, shared.settings.idle_timeout);
    let mut session = Session::default();
    let mut reply = shared.answer(&mut session, Incoming::Hello);
    loop {
        match reply.fault {
            Some(Fault::Drop) => break,
            Some(Fault::Delay(wait)) => sleep(wait).await,
            None => {}
        }
        timeout(patience, framing::write(&mut stream, reply.xml.as_bytes())).await??;
        if session.has_ended() {
            break;
        }
        // A client that pipelines would otherwise keep the thread.
        yield_now().await;
        reply = match timeout(patience, framing::read(&mut stream, &limits)).await {
            Err(_) | Ok(Ok(None)) => break,
            Ok(Ok(Some(frame))) if frame.len() > LARGE => {
                let shared = Arc::clone(&shared);
                let work = move || (shared.answer(&mut session, Incoming::read(&frame, &shared.settings)), session);
                (reply, session) = spawn_blocking(work).await?;
                reply
            }
            Ok(Ok(Some(frame))) => shared.answer(&mut session, Incoming::read(&frame, &shared.settings)),
            Ok(Err(error)) if error.kind() == ErrorKind::InvalidData => {
                shared.answer(&mut session, Incoming::unframed(&error))
            }
            Ok(Err(error)) => return Err(error),
        };
    }
    // Its place among the account's sessions is free by the time that the client sees the close.
    drop(session);
    timeout(LINGER, stream.shutdown()).await??;
    let mut unread = BufReader::with_capacity(256 << 10, stream);
    timeout(LINGER, copy_buf(&mut unread, &mut sink())).await?.map(drop)
}
