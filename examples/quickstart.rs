//! A first session, over TLS with a sandbox registry that runs inside the program.

use std::error::Error;
use std::net::Ipv4Addr;

use eppgen::eppcom::Label;
use eppgen::everyday::Wanted;
use eppgen::rules::Rules;
use eppgen::{Client, domain, e164, host, rgp, xsd};
use eppgen_sandbox::{Sandbox, Settings};

#[tokio::main]
async fn main() -> Result<(), Box<dyn Error>> {
    let sandbox = Sandbox::start_with(Settings::new().with_strict_rules())?;
    let client = Client::builder(sandbox.address())
        .root_certificates(sandbox.certificate_pem().ok_or("the sandbox has no certificate")?)
        .rules(Rules::all())
        .login("ClientX", "foo-BAR2")
        .await?;
    println!("logged in over TLS to {} at {}", client.greeting().server_id(), sandbox.address());

    register(&client).await?;
    publish_a_number(&client).await?;
    delete_and_restore(&client).await?;

    client.logout().await?;
    println!("logged out");
    Ok(())
}

async fn register(client: &Client) -> Result<(), Box<dyn Error>> {
    let name: Label = "one.example".parse()?;
    for (name, answer) in client.availability([&name]).await {
        println!("checked {name}: available is {}", answer?.available);
    }

    let create = domain::Create::new(name.clone(), domain::AuthInfo::random()?).with_period(domain::Period::years(2)?);
    let reply = client.send(create).await?;
    println!("registered {name} until {}", reply.data()?.ex_date.ok_or("no expiry date")?);

    // A host under the domain comes after the domain, and needs an address for glue.
    let (inside, outside): (Label, Label) = ("ns1.one.example".parse()?, "ns2.example.net".parse()?);
    client.send(host::Create::new(inside.clone()).with_addr([Ipv4Addr::new(192, 0, 2, 1).into()])).await?;
    client.send(host::Create::new(outside.clone())).await?;
    println!("created the hosts {inside} and {outside}");

    let info = client.send(domain::Info::new(name.clone().into())).await?;
    if let Some(update) = Wanted::new().with_name_servers([inside, outside]).update_from(&info)? {
        client.send(update).await?;
    }
    println!("delegated {name} to them: {}", statuses(client, &name).await?);
    Ok(())
}

async fn publish_a_number(client: &Client) -> Result<(), Box<dyn Error>> {
    let name = Label::from_phone_number("+44 1632 960083")?;
    let sip = e164::Naptr::new(10, 100, "E2U+sip".parse()?)
        .with_flags("u".parse()?)
        .with_regex("!^.*$!sip:desk@one.example!".parse()?);
    let create = domain::Create::new(name.clone(), domain::AuthInfo::random()?);
    client.send(create.extend(e164::Create::new([sip]))).await?;
    println!("registered the ENUM name {name}");

    let mail = e164::Naptr::new(10, 200, "E2U+email:mailto".parse()?)
        .with_flags("u".parse()?)
        .with_regex("!^.*$!mailto:desk@one.example!".parse()?);
    let add = e164::Update::new().with_add(e164::AddRem::new([mail]));
    client.send(domain::Update::new(name.clone()).extend(add)).await?;

    let reply = client.send(domain::Info::new(name.into())).await?;
    for naptr in &reply.extension::<e164::InfData>().ok_or("no NAPTR records")?.naptr {
        println!("added NAPTR {} {} {}", naptr.order, naptr.pref, naptr.svc);
    }
    Ok(())
}

async fn delete_and_restore(client: &Client) -> Result<(), Box<dyn Error>> {
    let name: Label = "two.example".parse()?;
    let servers = ["ns1.one.example".parse()?, "ns2.example.net".parse()?];
    client.send(domain::Create::new(name.clone(), domain::AuthInfo::random()?).with_name_servers(servers)).await?;
    println!("registered {name} on the same hosts: {}", statuses(client, &name).await?);

    let deleted = xsd::DateTime::now();
    client.send(domain::Delete::new(name.clone())).await?;
    println!("deleted {name}: {}", statuses(client, &name).await?);

    let requested = xsd::DateTime::now();
    client.send(domain::Update::restore_request(name.clone())).await?;
    println!("asked to restore it: {}", statuses(client, &name).await?);

    let data = "two.example, on ns1.one.example and ns2.example.net";
    let statements = ["It is not restored for our own use or sale.".into(), "This report is true.".into()];
    let report = rgp::Report::new(data.into(), data.into(), deleted, requested, "A mistake.".into(), statements);
    client.send(domain::Update::restore_report(name.clone(), report)).await?;
    println!("restored it with a report: {}", statuses(client, &name).await?);
    Ok(())
}

/// The domain's statuses, and then those of its grace periods.
async fn statuses(client: &Client, name: &Label) -> Result<String, Box<dyn Error>> {
    let reply = client.send(domain::Info::new(name.clone().into())).await?;
    let mut statuses: Vec<&str> = reply.data()?.status.iter().map(|status| status.s.as_str()).collect();
    if let Some(grace) = reply.extension::<rgp::InfData>() {
        statuses.extend(grace.rgp_status.iter().map(|status| status.s.as_str()));
    }
    Ok(statuses.join(", "))
}
