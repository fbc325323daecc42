//! A loopback server that follows a script, keeps what it hears, and stops when it is dropped.

use std::io;
use std::net::SocketAddr;
use std::sync::{Arc, LazyLock, Mutex};
use std::time::Duration;

use eppgen::client::rustls::crypto::CryptoProvider;
use eppgen::client::rustls::pki_types::pem::PemObject;
use eppgen::client::rustls::pki_types::{CertificateDer, PrivateKeyDer};
use eppgen::client::rustls::server::WebPkiClientVerifier;
use eppgen::client::rustls::{RootCertStore, ServerConfig, crypto};
use eppgen::client::{Builder, Client};
use eppgen::{Limits, framing};
use rcgen::{CertificateParams, KeyPair};
use tokio::io::{AsyncRead, AsyncWrite, AsyncWriteExt};
use tokio::net::TcpListener;
use tokio::task::JoinSet;
use tokio_rustls::TlsAcceptor;

use crate::script::{Heard, Step, say};

/// A self-signed certificate and its key, as PEM.
#[derive(Clone)]
pub struct Identity {
    pub cert: String,
    pub key: String,
}

impl Identity {
    pub fn new(name: &str, expires: i32) -> Self {
        let (mut params, key) = (CertificateParams::new([name.to_owned()]).unwrap(), KeyPair::generate().unwrap());
        params.not_after = rcgen::date_time_ymd(expires, 1, 1);
        params.distinguished_name.push(rcgen::DnType::CommonName, name);
        Self { cert: params.self_signed(&key).unwrap().pem(), key: key.serialize_pem() }
    }

    /// A server's TLS, which demands the certificate `client` if there is one.
    pub fn acceptor(&self, client: Option<&str>) -> TlsAcceptor {
        let verifier = client.map_or_else(WebPkiClientVerifier::no_client_auth, |client| {
            WebPkiClientVerifier::builder_with_provider(roots(client).into(), provider()).build().unwrap()
        });
        let builder = ServerConfig::builder_with_provider(provider()).with_safe_default_protocol_versions().unwrap();
        let chain = vec![CertificateDer::from_pem_slice(self.cert.as_bytes()).unwrap()];
        let key = PrivateKeyDer::from_pem_slice(self.key.as_bytes()).unwrap();
        Arc::new(builder.with_client_cert_verifier(verifier).with_single_cert(chain, key).unwrap()).into()
    }
}

#[allow(deprecated, reason = "ring builds fast, and the tests need no post-quantum key exchange")]
pub fn provider() -> Arc<CryptoProvider> {
    crypto::ring::default_provider().into()
}

pub fn roots(pem: &str) -> RootCertStore {
    let mut roots = RootCertStore::empty();
    roots.add(CertificateDer::from_pem_slice(pem.as_bytes()).unwrap()).unwrap();
    roots
}

pub static IDENTITY: LazyLock<Identity> = LazyLock::new(|| Identity::new("127.0.0.1", 4000));

type Script = Box<dyn Fn(&Heard) -> Vec<Step> + Send + Sync>;

pub struct Stage {
    script: Script,
    heard: Mutex<Vec<Heard>>,
}

impl Stage {
    fn note(&self, verb: &str, xml: String) -> Heard {
        let mut all = self.heard.lock().unwrap();
        let heard = Heard { verb: verb.into(), nth: all.iter().filter(|heard| heard.verb == verb).count(), xml };
        all.push(heard.clone());
        heard
    }

    pub async fn serve(&self, mut stream: impl AsyncRead + AsyncWrite + Unpin) -> io::Result<()> {
        let mut heard = self.note("connect", String::new());
        loop {
            for step in (self.script)(&heard) {
                match step {
                    Step::Write(bytes) => {
                        stream.write_all(&bytes).await?;
                        stream.flush().await?;
                    }
                    Step::Pause(time) => tokio::time::sleep(time).await,
                    Step::Await(gate) => gate.acquire().await.unwrap().forget(),
                    Step::Close => {
                        drop(stream);
                        self.note("dropped", String::new());
                        return Ok(());
                    }
                }
            }
            let Ok(Some(frame)) = framing::read(&mut stream, &Limits::new()).await else {
                self.note("closed", String::new());
                return Ok(());
            };
            let xml = String::from_utf8_lossy(&frame).into_owned();
            let verb =
                xml.split_once("<command><").map_or("hello", |(_, rest)| rest.split([' ', '/', '>']).next().unwrap());
            heard = self.note(verb, xml.clone());
        }
    }
}

pub struct Server {
    pub address: SocketAddr,
    pub stage: Arc<Stage>,
    _task: JoinSet<()>,
}

impl Server {
    pub async fn start(script: impl Fn(&Heard) -> Vec<Step> + Send + Sync + 'static) -> Self {
        Self::with_tls(Some(IDENTITY.acceptor(None)), script).await
    }

    /// A server that agrees to everything, and has this greeting.
    pub async fn greeting(xml: String) -> Self {
        Self::start(move |heard| if heard.verb == "connect" { say(&xml) } else { heard.usual() }).await
    }

    /// A server that answers every `verb` with what `frame` makes, and agrees to all else.
    pub async fn answering(verb: &'static str, frame: impl Fn(&Heard) -> String + Send + Sync + 'static) -> Self {
        Self::start(move |heard| if heard.verb == verb { say(frame(heard)) } else { heard.usual() }).await
    }

    pub async fn with_tls(
        tls: Option<TlsAcceptor>,
        script: impl Fn(&Heard) -> Vec<Step> + Send + Sync + 'static,
    ) -> Self {
        let listener = TcpListener::bind("127.0.0.1:0").await.unwrap();
        let (address, mut task) = (listener.local_addr().unwrap(), JoinSet::new());
        let stage = Arc::new(Stage { script: Box::new(script), heard: Mutex::default() });
        let shared = Arc::clone(&stage);
        task.spawn(async move {
            let mut connections = JoinSet::new();
            while let Ok((stream, _)) = listener.accept().await {
                let (stage, tls) = (Arc::clone(&shared), tls.clone());
                connections.spawn(async move {
                    stream.set_nodelay(true)?;
                    match tls {
                        Some(tls) => stage.serve(tls.accept(stream).await?).await,
                        None => stage.serve(stream).await,
                    }
                });
            }
        });
        Self { address, stage, _task: task }
    }

    pub fn builder(&self) -> Builder {
        let pause = Duration::from_millis(1);
        Client::builder(self.address).root_certificates(&IDENTITY.cert).backoff(pause, pause)
    }

    pub async fn client(&self) -> Client {
        login(self.builder()).await
    }

    pub fn heard(&self, verb: &str) -> Vec<Heard> {
        self.stage.heard.lock().unwrap().iter().filter(|heard| heard.verb == verb).cloned().collect()
    }

    pub fn count(&self, verb: &str) -> usize {
        self.heard(verb).len()
    }

    /// The `<pw>` of each login.
    pub fn passwords(&self) -> Vec<String> {
        self.heard("login").iter().map(|login| login.text("pw").to_owned()).collect()
    }

    /// Waits until `verb` has been heard so often.
    pub async fn until(&self, verb: &str, count: usize) {
        for _ in 0..6000 {
            tokio::time::sleep(Duration::from_millis(5)).await;
            if self.count(verb) >= count {
                return tokio::time::sleep(Duration::from_millis(5)).await;
            }
        }
        panic!("{verb} was heard {} times, not {count}", self.count(verb));
    }
}

pub async fn login(builder: Builder) -> Client {
    builder.login("ClientX", "foo-BAR2").await.unwrap()
}

/// Why there is no session.
pub async fn refusal(builder: Builder) -> eppgen::client::Error {
    builder.login("ClientX", "foo-BAR2").await.unwrap_err()
}

#[track_caller]
pub fn assert_error(error: &eppgen::client::Error, kind: eppgen::client::ErrorKind, words: &str) {
    assert!(error.kind() == kind && error.to_string().contains(words), "wanted {kind:?} with {words:?}, got: {error}");
}
