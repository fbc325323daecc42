//! Accepts connections on a thread of its own.

mod connection;
#[cfg(feature = "https")]
mod http;
mod shared;
mod tls;

use std::io;
use std::net::SocketAddr;
use std::sync::Arc;
use std::thread::{self, JoinHandle};
use std::time::Duration;

use tokio::io::{AsyncRead, AsyncWrite};
use tokio::net::{TcpListener, TcpStream};
use tokio::sync::oneshot;
use tokio::time::{sleep, timeout};
use tokio_rustls::TlsAcceptor;

pub(crate) use self::shared::Fault;
use self::shared::Shared;
use crate::registry::Registry;
use crate::{Error, Settings};

pub(crate) struct Server {
    pub(crate) address: SocketAddr,
    pub(crate) certificate: Option<String>,
    pub(crate) shared: Arc<Shared>,
    running: Option<(oneshot::Sender<()>, JoinHandle<()>)>,
}

impl Server {
    pub(crate) fn start(registry: Registry, settings: Settings) -> Result<Self, Error> {
        let (acceptor, certificate) = tls::acceptor(&settings)?.unzip();
        let listener = std::net::TcpListener::bind(settings.address).map_err(|error| {
            Error::Start(io::Error::new(error.kind(), format!("cannot listen on {}: {error}", settings.address)))
        })?;
        let address = listener.local_addr().map_err(Error::Start)?;
        let shared = Arc::new(Shared::new(registry, settings));
        let running = spawn(listener, acceptor, Arc::clone(&shared)).map_err(Error::Start)?;
        Ok(Self { address, certificate, shared, running: Some(running) })
    }
}

impl Drop for Server {
    fn drop(&mut self) {
        if let Some((stop, thread)) = self.running.take() {
            drop(stop);
            let _ = thread.join();
        }
    }
}

/// The runtime is made and dropped on the new thread, because the caller may be inside another.
fn spawn(
    listener: std::net::TcpListener,
    acceptor: Option<TlsAcceptor>,
    shared: Arc<Shared>,
) -> io::Result<(oneshot::Sender<()>, JoinHandle<()>)> {
    listener.set_nonblocking(true)?;
    let (stop, stopped) = oneshot::channel();
    let (report, started) = std::sync::mpsc::channel();
    let thread = thread::Builder::new().name("eppgen-sandbox".into()).spawn(move || {
        let served = tokio::runtime::Builder::new_current_thread().enable_all().build().and_then(|runtime| {
            runtime.block_on(async {
                tokio::spawn(accept(TcpListener::from_std(listener)?, acceptor, shared));
                let _ = report.send(Ok(()));
                let _ = stopped.await;
                Ok(())
            })
        });
        let _ = report.send(served);
    })?;
    started.recv().map_err(io::Error::other)??;
    Ok((stop, thread))
}

async fn accept(listener: TcpListener, acceptor: Option<TlsAcceptor>, shared: Arc<Shared>) {
    loop {
        match listener.accept().await {
            Ok((stream, _)) => drop(tokio::spawn(open(stream, acceptor.clone(), Arc::clone(&shared)))),
            // Most likely out of file descriptors, until some connection ends.
            Err(_) => sleep(Duration::from_millis(50)).await,
        }
    }
}

/// An error ends this connection, and is nobody else's concern.
async fn open(stream: TcpStream, acceptor: Option<TlsAcceptor>, shared: Arc<Shared>) -> io::Result<()> {
    stream.set_nodelay(true)?;
    match acceptor {
        None => serve(stream, shared).await,
        Some(acceptor) => {
            let stream = timeout(shared.settings.idle_timeout, acceptor.accept(stream)).await??;
            serve(stream, shared).await
        }
    }
}

async fn serve(stream: impl AsyncRead + AsyncWrite + Unpin, shared: Arc<Shared>) -> io::Result<()> {
    #[cfg(feature = "https")]
    if shared.settings.http {
        return http::serve(stream, shared).await;
    }
    connection::serve(stream, shared).await
}
