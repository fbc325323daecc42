//! Logs in through OpenSSL, to a registry whose TLS rustls cannot speak: CBC, say, or RSA key exchange.
//!
//! Usage: `EPPGEN_PASSWORD=… openssl_connector HOST PORT CLIENT_ID CA.pem IDENTITY.pem`

use std::error::Error;
use std::pin::Pin;
use std::{env, io};

use eppgen::Client;
use eppgen::client::Builder;
use openssl::ssl::{SslConnector, SslFiletype, SslMethod};
use tokio::net::TcpStream;
use tokio_openssl::SslStream;

/// `identity` is a file with the client's certificate and key.
pub fn through_openssl(host: &str, port: u16, ca: &str, identity: &str) -> io::Result<Builder> {
    let mut tls = SslConnector::builder(SslMethod::tls_client())?;
    tls.set_ca_file(ca)?;
    tls.set_certificate_chain_file(identity)?;
    tls.set_private_key_file(identity, SslFiletype::PEM)?;
    let (tls, host) = (tls.build(), host.to_owned());

    // The client calls this for each connection that it needs.
    Ok(Client::builder(format!("{host}:{port}")).connector(move || {
        let (tls, host) = (tls.clone(), host.clone());
        async move {
            let tcp = TcpStream::connect((&*host, port)).await?;
            tcp.set_nodelay(true)?;
            // OpenSSL verifies the server's certificate, and that it is for `host`.
            let mut stream = SslStream::new(tls.configure()?.into_ssl(&host)?, tcp)?;
            Pin::new(&mut stream).connect().await.map_err(io::Error::other)?;
            Ok(stream)
        }
    }))
}

#[tokio::main(flavor = "current_thread")]
async fn main() -> Result<(), Box<dyn Error>> {
    let [_, host, port, client_id, ca, identity] = &env::args().collect::<Vec<_>>()[..] else {
        return Err("give HOST PORT CLIENT_ID CA.pem IDENTITY.pem".into());
    };
    let builder = through_openssl(host, port.parse()?, ca, identity)?;
    let client = builder.login(client_id, &env::var("EPPGEN_PASSWORD")?).await?;
    println!("logged in to {}", client.greeting().server_id());
    Ok(client.logout().await?)
}
