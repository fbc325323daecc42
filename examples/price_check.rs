//! Asks what some names cost, registers the cheapest free one at that price with DNSSEC, and renews it.

use std::error::Error;

use eppgen::domain::{self, AuthInfo, Period};
use eppgen::eppcom::Label;
use eppgen::everyday::{Billable, FeeVersion};
use eppgen::rules::Rules;
use eppgen::{fee_drafts, sec_dns};
use eppgen_sandbox::{Prices, Sandbox, Settings};

#[tokio::main]
async fn main() -> Result<(), Box<dyn Error>> {
    // This registry speaks only a draft of the fee extension. Nothing below depends on which.
    let settings = Settings::new().with_strict_rules().with_fee_versions([FeeVersion::V0_11]);
    let sandbox = Sandbox::start_with(settings.with_prices(Prices::new().with_premium("shop.example", 900.into())))?;
    let rival = sandbox.client().rules(Rules::all()).login("ClientY", "bar-FOO2").await?;
    rival.send(domain::Create::new("shop.com".parse()?, AuthInfo::random()?)).await?;

    let client =
        sandbox.client().catalog(fee_drafts::catalog()).rules(Rules::all()).login("ClientX", "foo-BAR2").await?;
    let names = ["shop.com".parse()?, "shop.example".parse()?, Label::from_unicode("bücher.example")?];
    let mut offers = Vec::new();
    for (name, quote) in client.prices(names, Billable::Create, Period::years(2)?).await {
        let quote = quote?;
        match quote.price {
            _ if !quote.available => println!("{name}: {}", quote.reason.as_deref().unwrap_or("taken")),
            Ok(price) => {
                println!("{}: {price} for two years", name.to_unicode()?);
                offers.push((name, price));
            }
            Err(why) => println!("{name}: {why}"),
        }
    }
    let (name, price) = offers.into_iter().min_by_key(|(_, price)| price.total()).ok_or("no name is free")?;

    // With the price in the command, the registry refuses it rather than charge more.
    let digest = "5d1a7c0e93b4f6281c4e8a07d2b95f36e0a1c7d4482f9b63a5e07c1d8f3b2a96".parse()?;
    let ds = sec_dns::DsDataOrKeyData::DsData(vec![sec_dns::DsData::new(31406, 13, 2, digest)]);
    let create = domain::Create::new(name.clone(), AuthInfo::random()?).extend(sec_dns::Create::new(ds));
    client.send(price.agree(create)?).await?;
    println!("registered {name} for {price}");

    let info = client.send(domain::Info::new(name.clone().into())).await?;
    let price = client.price(name, Billable::Renew, Period::years(1)?).await?;
    let reply = client.send(price.agree(domain::Renew::from_info(info.data()?)?)?).await?;
    println!("renewed it for {price}, until {}", reply.data()?.ex_date.ok_or("no expiry date")?);
    Ok(client.logout().await?)
}
