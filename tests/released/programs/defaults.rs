//! Prints what a program with feature `full` gets unasked: the rules that are on, and the services of its login.

use std::error::Error;

use eppgen::rules::{Check, Rules};
use eppgen::{Client, Limits, framing};
use tokio::net::TcpListener;

const EPP: &str = r#"<epp xmlns="urn:ietf:params:xml:ns:epp-1.0">"#;

/// Services that have no schema (RFC 9038, RFC 9154), which a client might ask for all the same.
const SIGNALS: [&str; 2] =
    ["urn:ietf:params:xml:ns:epp:unhandled-namespaces-1.0", "urn:ietf:params:xml:ns:epp:secure-authinfo-transfer-1.0"];

/// Offers every namespace that the client knows.
fn greeting() -> String {
    let schemas = |objects| eppgen::catalog().schemas().filter(move |schema| schema.is_object() == objects);
    let objects: String = schemas(true).map(|schema| format!("<objURI>{}</objURI>", schema.namespace())).collect();
    let extensions = schemas(false).map(|schema| schema.namespace()).chain(SIGNALS);
    let extensions: String = extensions.map(|uri| format!("<extURI>{uri}</extURI>")).collect();
    format!(
        "{EPP}<greeting><svID>Registry</svID><svDate>2026-01-02T03:04:05Z</svDate><svcMenu><version>1.0</version>\
         <lang>en</lang>{objects}<svcExtension>{extensions}</svcExtension></svcMenu><dcp><access><all/></access>\
         <statement><purpose><prov/></purpose><recipient><ours/></recipient><retention><stated/></retention>\
         </statement></dcp></greeting></epp>"
    )
}

async fn hear_login(listener: TcpListener) -> Result<String, Box<dyn Error>> {
    let (mut stream, _) = listener.accept().await?;
    framing::write(&mut stream, greeting().as_bytes()).await?;
    Ok(String::from_utf8(framing::read(&mut stream, &Limits::new()).await?.ok_or("no login came")?)?)
}

#[tokio::main(flavor = "current_thread")]
async fn main() -> Result<(), Box<dyn Error>> {
    for check in include!(concat!(env!("INPUTS"), "/checks.rs")) {
        if Rules::default().contains(check) {
            println!("rule {check:?}");
        }
    }
    let listener = TcpListener::bind("127.0.0.1:0").await?;
    tokio::spawn(Client::builder(listener.local_addr()?).plain_tcp().login("ClientX", "foo-BAR2"));
    let login = hear_login(listener).await?;
    for tag in ["objURI", "extURI"] {
        for rest in login.split(&format!("<{tag}>")).skip(1) {
            println!("{tag} {}", rest.split('<').next().unwrap_or(rest));
        }
    }
    Ok(())
}
