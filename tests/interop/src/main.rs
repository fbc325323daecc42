//! Takes a contact, a domain and a host through their lives with instant-epp.
//!
//! Usage: `SSL_CERT_FILE=certificate.pem eppgen-interop PORT`

use std::error::Error;
use std::net::IpAddr;
use std::time::Duration;

use instant_epp::client::RustlsConnector;
use instant_epp::contact::{self, Address, InfoType, PostalInfo};
use instant_epp::domain::update::DomainAdd;
use instant_epp::domain::{self, HostInfo, HostObj, NameServers, Period, PeriodLength};
use instant_epp::host::update::HostChangeInfo;
use instant_epp::login::Login;
use instant_epp::logout::Logout;
use instant_epp::response::ResultCode;
use instant_epp::{EppClient, host};

type Client = EppClient<RustlsConnector>;
type Outcome = Result<(), Box<dyn Error>>;

const ID: &str = "instant-1";
const CONTACT: &str = "instant";
const DOMAIN: &str = "instant.example";
const HOSTS: [&str; 2] = ["ns1.instant.example", "ns2.instant.example"];

#[tokio::main(flavor = "current_thread")]
async fn main() -> Outcome {
    let port = std::env::args().nth(1).ok_or("give the sandbox's port")?.parse()?;
    let mut client =
        Client::connect("sandbox".into(), ("127.0.0.1".into(), port), None, Duration::from_secs(60)).await?;
    assert!(client.greeting()?.service_id.contains("sandbox"));
    client.transact(&Login::new("ClientX", "foo-BAR2", None, None), ID).await?;
    contacts(&mut client).await?;
    domains(&mut client).await?;
    client.transact(&Logout, ID).await?;
    println!("instant-epp: login, check, create, info, update and delete passed");
    Ok(())
}

async fn contacts(client: &mut Client) -> Outcome {
    let check = contact::ContactCheck { contact_ids: &[CONTACT] };
    assert!(client.transact(&check, ID).await?.res_data().ok_or("no data")?.list[0].id.available);
    let address = Address::new(&["1 Main Street"], "Oslo", None, None, "NO".parse()?);
    let postal = PostalInfo::new(InfoType::International, "Front Desk", None, address);
    client.transact(&contact::ContactCreate::new(CONTACT, "desk@one.example", postal, None, "2fooBAR"), ID).await?;

    let lock = [contact::Status::ClientTransferProhibited];
    let mut update = contact::ContactUpdate::new(CONTACT);
    update.add(&lock);
    client.transact(&update, ID).await?;
    let info = client.transact(&contact::ContactInfo::new(CONTACT, "2fooBAR"), ID).await?;
    assert_eq!(info.res_data().ok_or("no data")?.statuses, lock);
    client.transact(&contact::ContactDelete::new(CONTACT), ID).await?;
    Ok(())
}

async fn domains(client: &mut Client) -> Outcome {
    let check = domain::DomainCheck { domains: &[DOMAIN] };
    assert!(client.transact(&check, ID).await?.res_data().ok_or("no data")?.list[0].name.available);
    let create = domain::DomainCreate::new(DOMAIN, Period::Years(PeriodLength::new(2)?), None, None, "2fooBAR", None);
    client.transact(&create, ID).await?;
    assert!(!client.transact(&check, ID).await?.res_data().ok_or("no data")?.list[0].name.available);
    let again = client.transact(&create, ID).await;
    assert!(
        matches!(again, Err(instant_epp::Error::Command(status)) if status.result.code == ResultCode::ObjectExists)
    );

    hosts(client).await?;

    client.transact(&host::HostCreate::new("ns.instant.example.net", None), ID).await?;
    let servers = vec![HostInfo::Obj(HostObj { name: "ns.instant.example.net".into() })];
    let mut update = domain::DomainUpdate::new(DOMAIN);
    let ns = Some(NameServers { ns: servers.clone().into() });
    update.add(DomainAdd { ns, contacts: None, statuses: Some(&[domain::Status::ClientHold]) });
    client.transact(&update, ID).await?;
    let info = domain::DomainInfo::new(DOMAIN, None);
    let reply = client.transact(&info, ID).await?;
    let data = reply.res_data().ok_or("no data")?;
    assert_eq!(data.statuses, Some(vec![domain::Status::ClientHold]));
    assert_eq!(data.ns.as_ref().ok_or("no name servers")?.ns, servers);

    client.transact(&domain::DomainDelete::new(DOMAIN), ID).await?;
    let reply = client.transact(&info, ID).await?;
    assert_eq!(reply.res_data().ok_or("no data")?.statuses, Some(vec![domain::Status::PendingDelete]));
    Ok(())
}

async fn hosts(client: &mut Client) -> Outcome {
    let check = host::HostCheck { hosts: &HOSTS };
    assert!(client.transact(&check, ID).await?.res_data().ok_or("no data")?.list[0].name.available);
    let addresses: [IpAddr; 2] = ["192.0.2.1".parse()?, "2001:db8::1".parse()?];
    client.transact(&host::HostCreate::new(HOSTS[0], Some(&addresses)), ID).await?;
    let mut update = host::HostUpdate::new(HOSTS[0]);
    update.info(HostChangeInfo { name: HOSTS[1] });
    client.transact(&update, ID).await?;
    let info = client.transact(&host::HostInfo::new(HOSTS[1]), ID).await?;
    assert_eq!(info.res_data().ok_or("no data")?.addresses, addresses);
    client.transact(&host::HostDelete::new(HOSTS[1]), ID).await?;
    Ok(())
}
