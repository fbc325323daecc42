//! Restores a deleted domain in its redemption period: the request, and then the report (RFC 3915).

use std::error::Error;

use eppgen::eppcom::Label;
use eppgen::everyday::Billable;
use eppgen::rules::Rules;
use eppgen::{Client, domain, rgp};
use eppgen_sandbox::{DAY, Sandbox, Settings};

#[tokio::main]
async fn main() -> Result<(), Box<dyn Error>> {
    let sandbox = Sandbox::start_with(Settings::new().with_strict_rules())?;
    let client = sandbox.client().rules(Rules::all()).login("ClientX", "foo-BAR2").await?;
    let name: Label = "one.example".parse()?;
    client.send(domain::Create::new(name.clone(), domain::AuthInfo::random()?)).await?;
    sandbox.advance(100 * DAY);

    // The report must give the registration data from before the delete, so keep it.
    let before = describe(&client, &name).await?;
    let deleted = sandbox.now();
    client.send(domain::Delete::new(name.clone())).await?;
    sandbox.advance(10 * DAY);
    println!("ten days after the delete: {}", describe(&client, &name).await?);

    let requested = sandbox.now();
    let price = client.price(&name, Billable::Restore, None).await?;
    println!("the request costs {price}");
    client.send(price.agree(domain::Update::restore_request(name.clone()))?).await?;
    let after = describe(&client, &name).await?;
    println!("after the request: {after}");

    let report = rgp::Report::new(
        before.as_str().into(),
        after.as_str().into(),
        deleted.into(),
        requested.into(),
        "The registrant deleted it by mistake.".into(),
        [
            "We have not restored the name to use or sell it, for ourselves or for anyone else.".into(),
            "This report is true, as far as we know.".into(),
        ],
    );
    client.send(domain::Update::restore_report(name.clone(), report)).await?;
    println!("after the report: {}", describe(&client, &name).await?);
    Ok(client.logout().await?)
}

async fn describe(client: &Client, name: &Label) -> Result<String, eppgen::client::Error> {
    let reply = client.send(domain::Info::new(name.clone().into())).await?;
    let data = reply.data()?;
    let grace = reply.extension::<rgp::InfData>().into_iter().flat_map(|grace| &grace.rgp_status);
    let statuses: Vec<&str> =
        data.status.iter().map(|status| status.s.as_str()).chain(grace.map(|g| g.s.as_str())).collect();
    Ok(format!("{name} of {} is {}", data.cl_id, statuses.join(", ")))
}
