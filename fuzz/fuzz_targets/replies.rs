//! Answers a client's commands with any bytes: as a frame, or as an HTTP response if they begin like one.

#![no_main]

use std::io;
use std::sync::Arc;

use eppgen::domain::{self, ContactType, Period};
use eppgen::everyday::{Billable, Wanted};
use eppgen::{Client, framing};
use tokio::io::{AsyncReadExt, AsyncWriteExt, DuplexStream};

const GREETING: &str = r#"<epp xmlns="urn:ietf:params:xml:ns:epp-1.0"><greeting><svcMenu>
    <objURI>urn:ietf:params:xml:ns:domain-1.0</objURI>
    <svcExtension><extURI>urn:ietf:params:xml:ns:epp:fee-1.0</extURI></svcExtension></svcMenu></greeting></epp>"#;

async fn serve(mut stream: DuplexStream, answer: Arc<[u8]>, is_http: bool) -> io::Result<()> {
    let wrap = |frame: &[u8]| match is_http {
        true => [format!("HTTP/1.1 200 OK\r\nContent-Length: {}\r\n\r\n", frame.len()).as_bytes(), frame].concat(),
        false => framing::pack(frame).unwrap_or_default(),
    };
    let (greeting, answer) = (wrap(GREETING.as_bytes()), if is_http { answer.to_vec() } else { wrap(&answer) });
    if !is_http {
        stream.write_all(&greeting).await?;
    }
    let mut heard = Vec::new();
    while stream.read_buf(&mut heard).await? > 0 {
        if heard.ends_with(b"</epp>") {
            let is_hello = heard.ends_with(b"<hello/></epp>");
            stream.write_all(if is_hello { &greeting } else { &answer }).await?;
            heard.clear();
        }
    }
    Ok(())
}

async fn ask(answer: Arc<[u8]>) -> Result<(), Box<dyn std::error::Error>> {
    let is_http = answer.starts_with(b"HTTP");
    let builder = Client::builder(if is_http { "http://epp.example/" } else { "epp.example" }).connector(move || {
        let (near, far) = tokio::io::duplex(1 << 20);
        tokio::spawn(serve(far, Arc::clone(&answer), is_http));
        async { Ok(near) }
    });
    let client = builder.connect_without_login().await?;

    let names = ["example.com", "example.net"];
    let quotes = client.prices(names, Billable::Create, Period::years(1)?).await;
    assert!(quotes.iter().map(|(name, _)| name).eq(&names));
    for (name, quote) in quotes {
        match quote.map(|quote| quote.price) {
            Ok(Ok(price)) => drop(price.agree(domain::Create::new(name.parse()?, domain::AuthInfo::unset()))?),
            other => drop(format!("{other:?}")),
        }
    }
    let info = client.send(domain::Info::new("example.com".parse()?)).await;
    let wanted = Wanted::new().with_name_servers([]).with_contacts(ContactType::Tech, []).with_client_statuses([]);
    let update = info.and_then(|info| wanted.with_ds_records([]).with_naptr_records([]).update_from(&info));
    drop(format!("{update:?} {:?}", client.poll().await.map_err(|error| error.to_string())));
    Ok(())
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let runtime = tokio::runtime::Builder::new_current_thread().enable_time().start_paused(true).build().unwrap();
    runtime.block_on(ask(bytes.into())).unwrap();
});
