//! Asks what some names cost, and registers the first free one at that price, with DNSSEC.

use std::error::Error;

use eppgen::eppcom::Label;
use eppgen::rules::Rules;
use eppgen::{domain, fee, sec_dns};
use eppgen_sandbox::{Sandbox, Settings};

#[tokio::main]
async fn main() -> Result<(), Box<dyn Error>> {
    let sandbox = Sandbox::start_with(Settings::new().with_strict_rules())?;
    let rival = sandbox.client().rules(Rules::all()).login("ClientY", "bar-FOO2").await?;
    rival.send(domain::Create::new("shop.com".parse()?, domain::AuthInfo::password("2barFOO")?)).await?;

    let client = sandbox.client().rules(Rules::all()).login("ClientX", "foo-BAR2").await?;
    let names: [Label; 3] = ["shop.com".parse()?, "shop.org".parse()?, "shop.example".parse()?];
    let period = domain::Period::years(2)?;
    let question = fee::Command::new(fee::CommandName::Create).with_period(period.clone());
    let reply = client.send(domain::Check::new(names).extend(fee::Check::new([question]))).await?;
    let prices: &fee::ChkData = reply.extension().ok_or("the registry gave no prices")?;

    let mut choice = None;
    for answer in &reply.data()?.cd {
        let name = &answer.name.value;
        let priced = prices.cd.iter().find(|priced| priced.obj_id.value == *name && priced.avail());
        match priced.and_then(|priced| priced.command.first()?.total()) {
            Some(price) if answer.name.avail => {
                println!("{name}: {price} {} for two years", prices.currency);
                choice.get_or_insert((name.clone(), price));
            }
            _ => println!("{name}: {}", answer.reason.as_ref().map_or("no price", |reason| reason.value.as_str())),
        }
    }
    let (name, price) = choice.ok_or("no name is free")?;

    // With the fee in the command, the registry refuses it rather than charge more.
    let agreed = fee::Create::agreeing_to(price, prices.currency.clone())?;
    let digest = "5d1a7c0e93b4f6281c4e8a07d2b95f36e0a1c7d4482f9b63a5e07c1d8f3b2a96".parse()?;
    let ds = sec_dns::DsData::new(31406, 13, 2, digest);
    let create = domain::Create::new(name.clone(), domain::AuthInfo::password("2fooBAR")?)
        .with_period(period)
        .extend(agreed)
        .extend(sec_dns::Create::new(sec_dns::DsDataOrKeyData::DsData(vec![ds])));
    let reply = client.send(create).await?;
    let receipt: &fee::CreData = reply.extension().ok_or("the registry reported no fee")?;
    let charged = receipt.total().unwrap_or_default();
    println!("registered {name} for {charged} {}", prices.currency);

    let reply = client.send(domain::Info::new(name.into())).await?;
    let signed: &sec_dns::InfData = reply.extension().ok_or("the domain has no DNSSEC data")?;
    if let sec_dns::DsDataOrKeyData::DsData(records) = &signed.ds_data_or_key_data {
        records.iter().for_each(|ds| println!("DS {} {} {} {}", ds.key_tag, ds.alg, ds.digest_type, ds.digest));
    }
    Ok(client.logout().await?)
}
