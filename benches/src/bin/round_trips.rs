//! Sends domain info commands over one loopback connection to a server that gives a canned reply.

use std::hint::black_box;
use std::io::{BufReader, Read, Write};
use std::net::{SocketAddr, TcpListener, TcpStream};
use std::time::Duration;

use eppgen::{Client, Request, domain, epp};
use eppgen_benches::{frame, race};
use instant_epp::EppClient;
use instant_epp::connection::Connector;
use instant_epp::domain::DomainInfo;

const GREETING: &str = r#"<epp xmlns="urn:ietf:params:xml:ns:epp-1.0"><greeting>
<svID>Canned</svID><svDate>2030-01-01T00:00:00Z</svDate>
<svcMenu><version>1.0</version><lang>en</lang><objURI>urn:ietf:params:xml:ns:domain-1.0</objURI></svcMenu>
<dcp><access><all/></access><statement><purpose/><recipient/><retention><none/></retention></statement></dcp>
</greeting></epp>"#;

fn between<'a>(text: &'a str, open: &str, close: &str) -> &'a str {
    text.split_once(open).and_then(|(_, rest)| rest.split_once(close)).unwrap().0
}

/// Answers every command, login included, with `reply` and the command's own clTRID.
fn serve(mut stream: TcpStream, reply: &str) -> std::io::Result<()> {
    stream.set_nodelay(true)?;
    let (before, after) = reply.split_once(between(reply, "<clTRID>", "</clTRID>")).unwrap();
    let mut reader = BufReader::new(stream.try_clone()?);
    let mut xml = GREETING.to_owned();
    loop {
        stream.write_all(&eppgen::framing::pack(xml.as_bytes()).unwrap())?;
        let mut header = [0; 4];
        reader.read_exact(&mut header)?;
        let mut command = vec![0; u32::from_be_bytes(header) as usize - 4];
        reader.read_exact(&mut command)?;
        xml = [before, between(str::from_utf8(&command).unwrap(), "<clTRID>", "</clTRID>"), after].concat();
    }
}

struct Plain(SocketAddr);

#[async_trait::async_trait]
impl Connector for Plain {
    type Connection = tokio::net::TcpStream;

    async fn connect(&self, _: Duration) -> Result<Self::Connection, instant_epp::Error> {
        let stream = tokio::net::TcpStream::connect(self.0).await?;
        stream.set_nodelay(true)?;
        Ok(stream)
    }
}

fn main() {
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let address = listener.local_addr().unwrap();
    std::thread::spawn(move || {
        for stream in listener.incoming().take(2) {
            std::thread::spawn(|| serve(stream?, &frame("domain-info-response.xml")));
        }
    });

    let runtime = tokio::runtime::Builder::new_current_thread().enable_all().build().unwrap();
    let mut theirs =
        runtime.block_on(EppClient::new(Plain(address), "canned".into(), Duration::from_secs(60))).unwrap();
    let ours = runtime
        .block_on(async { Client::builder(address.to_string()).plain_tcp().login("ClientX", "foo-BAR2").await })
        .unwrap();
    let id: epp::TrIdString = "RUN-70211".parse().unwrap();
    let mut instant_epp = || {
        drop(black_box(runtime.block_on(theirs.transact(&DomainInfo::new("oak.example", None), id.as_str())).unwrap()))
    };
    let mut eppgen = || {
        let request = Request::from(domain::Info::new("oak.example".parse().unwrap())).with_cl_trid(id.clone());
        black_box(runtime.block_on(ours.send(request)).unwrap().data().unwrap());
    };
    let results = race(&mut [&mut instant_epp, &mut eppgen], 1001);
    for (name, (seconds, ratio)) in ["instant-epp", "eppgen"].into_iter().zip(results) {
        println!("{name:<12} {:>8.0} round trips a second, time ratio {ratio:.2}", 1.0 / seconds);
    }
}
