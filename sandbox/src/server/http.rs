//! Carries frames in HTTP bodies, with a session for each cookie.
//!
//! It serves the deployed registries' style, in which a POSTed `<hello>` gets the greeting and the type is
//! `text/xml`, and that of draft-loffredo-regext-epp-over-http-05, with a GET and `application/epp+xml`.

use std::collections::HashMap;
use std::io;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use http_body_util::{BodyExt, Full, LengthLimitError, Limited};
use hyper::body::{self, Bytes};
use hyper::header::{ALLOW, CACHE_CONTROL, CONTENT_TYPE, COOKIE, SET_COOKIE};
use hyper::server::conn::http1;
use hyper::service::service_fn;
use hyper::{HeaderMap, Method, Request, StatusCode};
use hyper_util::rt::{TokioIo, TokioTimer};
use tokio::io::{AsyncRead, AsyncWrite};
use tokio::sync::{mpsc, oneshot};
use tokio::task::spawn_blocking;
use tokio::time::{sleep, timeout};

use super::shared::{Fault, Reply, Shared};
use super::tls::provider;
use crate::registry::{Incoming, Session};

const DEPLOYED: &str = "text/xml";
const DRAFT: &str = "application/epp+xml";
const COOKIE_NAME: &str = "session";

type Response = hyper::Response<Full<Bytes>>;
/// The way to a session's task, which answers its frames one at a time.
type Inbox = mpsc::UnboundedSender<(Incoming, oneshot::Sender<Reply>)>;

/// The sessions, by their cookies.
#[derive(Default)]
pub(super) struct Sessions(Mutex<HashMap<String, Inbox>>);

impl Sessions {
    fn all(&self) -> MutexGuard<'_, HashMap<String, Inbox>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

pub(super) async fn serve(stream: impl AsyncRead + AsyncWrite + Unpin, shared: Arc<Shared>) -> io::Result<()> {
    let mut server = http1::Builder::new();
    // hyper adds the time to the present, unchecked.
    server.timer(TokioTimer::new()).header_read_timeout(shared.settings.idle_timeout.min(crate::DAY));
    let service = service_fn(|request| respond(Arc::clone(&shared), request));
    server.serve_connection(TokioIo::new(stream), service).await.map_err(io::Error::other)
}

/// The status is 200 for whatever has an answer in EPP. An error closes the connection without a response.
async fn respond(shared: Arc<Shared>, request: Request<body::Incoming>) -> io::Result<Response> {
    let (head, body) = request.into_parts();
    let (incoming, media_type) = match (head.method, media_type(&head.headers)) {
        (Method::GET, _) => (Incoming::Hello, DRAFT),
        (Method::POST, Some(media_type)) => (read(&shared, body).await?, media_type),
        (Method::POST, None) => {
            return refuse(StatusCode::UNSUPPORTED_MEDIA_TYPE, "send text/xml or application/epp+xml");
        }
        _ => return refuse(StatusCode::METHOD_NOT_ALLOWED, "POST a frame, or GET the greeting"),
    };
    let mut response = hyper::Response::builder()
        .header(CONTENT_TYPE, format!("{media_type}; charset=UTF-8"))
        .header(CACHE_CONTROL, "no-store");
    let known = cookie(&head.headers).and_then(|cookie| shared.http.all().get(cookie).cloned());
    let inbox = match (known, &incoming) {
        (None, Incoming::Hello) => {
            let (cookie, inbox) = begin(&shared)?;
            let secure = if shared.settings.plain { "" } else { "; Secure" };
            response = response.header(SET_COOKIE, format!("{COOKIE_NAME}={cookie}; Path=/; HttpOnly{secure}"));
            Some(inbox)
        }
        (known, _) => known,
    };
    let reply = match inbox {
        Some(inbox) => {
            let (replier, reply) = oneshot::channel();
            let _ = inbox.send((incoming, replier));
            reply.await.map_err(io::Error::other)?
        }
        None => shared.answer(&mut Session::default(), incoming.without_session()),
    };
    match reply.fault {
        Some(Fault::Drop) => return Err(io::ErrorKind::ConnectionAborted.into()),
        Some(Fault::Delay(wait)) => sleep(wait).await,
        None => {}
    }
    response.body(reply.xml.into()).map_err(io::Error::other)
}

fn refuse(status: StatusCode, advice: &str) -> io::Result<Response> {
    let response = hyper::Response::builder().status(status).header(ALLOW, "GET, POST");
    response.header(CONTENT_TYPE, "text/plain").body(format!("{advice}\n").into()).map_err(io::Error::other)
}

fn media_type(headers: &HeaderMap) -> Option<&'static str> {
    let given = headers.get(CONTENT_TYPE)?.to_str().ok()?.split(';').next()?.trim();
    [DEPLOYED, DRAFT].into_iter().find(|known| known.eq_ignore_ascii_case(given))
}

fn cookie(headers: &HeaderMap) -> Option<&str> {
    let mut pairs = headers.get_all(COOKIE).iter().flat_map(|all| all.to_str().unwrap_or_default().split(';'));
    pairs.find_map(|pair| pair.trim().strip_prefix(COOKIE_NAME)?.strip_prefix('='))
}

/// Decodes on another thread, so that a large frame holds up no other connection.
async fn read(shared: &Arc<Shared>, body: body::Incoming) -> io::Result<Incoming> {
    let (limit, shared) = (shared.settings.limits.frame_bytes, Arc::clone(shared));
    match timeout(shared.settings.idle_timeout, Limited::new(body, limit).collect()).await? {
        Ok(frame) => Ok(spawn_blocking(move || Incoming::read(&frame.to_bytes(), &shared.settings)).await?),
        Err(error) if error.is::<LengthLimitError>() => {
            Ok(Incoming::unframed(format_args!("the frame is larger than the limit of {limit} bytes")))
        }
        Err(error) => Err(io::Error::other(error)),
    }
}

/// A new session, which lasts until the registry ends it or it has been idle for too long.
fn begin(shared: &Arc<Shared>) -> io::Result<(String, Inbox)> {
    let mut secret = [0; 16];
    provider().secure_random.fill(&mut secret).map_err(|_| io::Error::other("there are no random numbers"))?;
    let cookie = format!("{:032x}", u128::from_be_bytes(secret));
    let (inbox, mut frames): (Inbox, _) = mpsc::unbounded_channel();
    shared.http.all().insert(cookie.clone(), inbox.clone());
    let (shared, key) = (Arc::clone(shared), cookie.clone());
    tokio::spawn(async move {
        let mut session = Session::default();
        while !session.has_ended()
            && let Ok(Some((incoming, replier))) = timeout(shared.settings.idle_timeout, frames.recv()).await
        {
            let _ = replier.send(shared.answer(&mut session, incoming));
        }
        shared.http.all().remove(&key);
    });
    Ok((cookie, inbox))
}
