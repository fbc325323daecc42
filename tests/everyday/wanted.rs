//! From any state to any other in one update, with nothing in it that could be left out.

use std::collections::BTreeSet;
use std::net::IpAddr;

use eppgen::client::{ErrorKind, Reply};
use eppgen::domain::{self, ContactType, HostAttr, Ns, StatusValue};
use eppgen::everyday::Wanted;
use eppgen::sec_dns::{self, DsDataOrKeyData};
use eppgen::{contact, e164, host};
use eppgen_sandbox::{Sandbox, Settings};
use fastrand::Rng;

use crate::{Outcome, create, info, log_in, name};

const DOMAIN: &str = "3.8.0.0.6.9.2.3.6.1.4.4.e164.arpa";
const STATUSES: [&str; 4] =
    ["clientHold", "clientDeleteProhibited", "clientRenewProhibited", "clientTransferProhibited"];

/// A domain as a set of facts such as `("ns", 2)`, each number standing for one of four values.
type Facts = BTreeSet<(&'static str, usize)>;

fn in_any_case(text: &str, rng: &mut Rng) -> String {
    text.chars().map(|c| if rng.bool() { c.to_ascii_uppercase() } else { c }).collect()
}

fn ds(n: usize) -> sec_dns::DsData {
    sec_dns::DsData::new(7, 13, 2, format!("{n:064}").parse().unwrap())
}

fn want(wanted: Wanted, part: &str, picks: &[usize], has_attributes: bool, rng: &mut Rng) -> Wanted {
    let picks = picks.iter().copied();
    let mut server = |n: usize| name(&in_any_case(&format!("ns{n}.example.net"), rng));
    let id = |n: usize| format!("person{n}").parse().unwrap();
    match part {
        "ns" if has_attributes => wanted.with_host_attributes(picks.map(|n| HostAttr::new(server(n)))),
        "ns" => wanted.with_name_servers(picks.map(server)),
        "admin" | "tech" => wanted.with_contacts(part.parse().unwrap(), picks.map(id)),
        "status" => wanted.with_client_statuses(picks.map(|n| STATUSES[n].parse().unwrap())),
        "ds" => wanted.with_ds_records(picks.map(ds)),
        _ => wanted.with_naptr_records(picks.map(|n| {
            e164::Naptr::new(10, n as u16, "E2U+sip".parse().unwrap())
                .with_flags(in_any_case("u", rng).parse().unwrap())
                .with_regex("!^.*$!sip:desk@one.example!".parse().unwrap())
        })),
    }
}

fn facts(reply: &Reply<domain::InfData>) -> Facts {
    let digit = |text: &str| text.chars().filter_map(|c| c.to_digit(10)).next_back().unwrap() as usize;
    let (data, mut facts) = (reply.data().unwrap(), Facts::new());
    match &data.ns {
        Some(Ns::HostObj(names)) => facts.extend(names.iter().map(|name| ("ns", digit(name.as_str())))),
        Some(Ns::HostAttr(servers)) => facts.extend(servers.iter().map(|ns| ("ns", digit(ns.host_name.as_str())))),
        None => {}
    }
    let role = |contact: &domain::Contact| if contact.r#type == Some(ContactType::Admin) { "admin" } else { "tech" };
    facts.extend(data.contact.iter().map(|contact| (role(contact), digit(contact.value.as_str()))));
    facts.extend(
        data.status.iter().filter_map(|s| Some(("status", STATUSES.iter().position(|own| *own == s.s.as_str())?))),
    );
    if let Some(sec_dns::InfData { ds_data_or_key_data: DsDataOrKeyData::DsData(records), .. }) = reply.extension() {
        facts.extend(records.iter().map(|ds| ("ds", digit(&ds.digest.to_string()))));
    }
    let records = reply.extension::<e164::InfData>().into_iter().flat_map(|data| &data.naptr);
    facts.extend(records.map(|naptr| ("naptr", naptr.pref.into())));
    facts
}

fn person(n: usize) -> Outcome<contact::Create> {
    let address = contact::Addr::new("Dulles".parse()?, "US".parse()?);
    let postal = contact::PostalInfo::new("Pat Doe".parse()?, address, contact::PostalInfoType::Int);
    Ok(contact::Create::new(
        format!("person{n}").parse()?,
        [postal],
        "pat@one.example".parse()?,
        contact::AuthInfo::random()?,
    ))
}

#[tokio::test]
async fn the_wanted_state_results_from_the_smallest_update() -> Outcome {
    for has_attributes in [false, true] {
        let settings = if has_attributes { Settings::new().with_host_attributes() } else { Settings::new() };
        let (sandbox, mut rng) = (Sandbox::start_with(settings)?, Rng::with_seed(has_attributes.into()));
        // The default rules let an ENUM name be without records.
        let client = sandbox.client().login("ClientX", "foo-BAR2").await?;
        for n in 0..4 {
            client.send(person(n)?).await?;
            if !has_attributes {
                client.send(host::Create::new(name(&format!("ns{n}.example.net")))).await?;
            }
        }
        client.send(create(DOMAIN)).await?;
        let mut before = client.send(info(DOMAIN)).await?;
        for round in 0..150 {
            let (mut wanted, mut expected) = (Wanted::new(), facts(&before));
            for part in ["ns", "admin", "tech", "status", "ds", "naptr"] {
                if rng.bool() {
                    let picks: Vec<usize> = (0..rng.usize(..5)).map(|_| rng.usize(..4)).collect();
                    wanted = want(wanted, part, &picks, has_attributes, &mut rng);
                    expected.retain(|(own, _)| *own != part);
                    expected.extend(picks.iter().map(|&n| (part, n)));
                }
            }
            let changes = expected.symmetric_difference(&facts(&before)).count();
            let update = wanted.update_from(&before)?;
            assert_eq!(update.is_some(), changes > 0, "round {round}");
            if let Some(update) = update {
                let items = [":hostObj>", ":hostAttr>", ":dsData>", ":naptr>"].map(|tag| (tag, 2));
                let items = items.into_iter().chain([("<domain:contact ", 1), ("<domain:status ", 1)]);
                let xml = update.to_xml()?;
                assert_eq!(items.map(|(tag, times)| xml.matches(tag).count() / times).sum::<usize>(), changes, "{xml}");
                client.send(update).await?;
            }
            before = client.send(info(DOMAIN)).await?;
            assert_eq!(facts(&before), expected, "round {round}");
            assert_eq!(wanted.update_from(&before)?, None);
        }
    }
    Ok(())
}

#[tokio::test]
async fn glue_stays_unless_it_is_given_and_compares_by_value() -> Outcome {
    let sandbox = Sandbox::start_with(Settings::new().with_host_attributes())?;
    let client = log_in(&sandbox).await;
    let glued = |text: &str| {
        let address = host::Addr::new(text.parse().unwrap()).with_ip(host::Ip::V6);
        HostAttr::new(name("ns1.one.example")).with_host_addr([address])
    };
    client.send(create("one.example").with_ns(Ns::HostAttr(vec![glued("2001:db8::1")]))).await?;
    let before = client.send(info("one.example")).await?;
    assert_eq!(Wanted::new().with_host_attributes([glued("2001:DB8:0::1")]).update_from(&before)?, None);

    let other = HostAttr::new(name("ns.example.net"));
    let by_name = Wanted::new().with_name_servers([name("NS1.one.example"), other.host_name.clone()]);
    let moved = Wanted::new().with_host_attributes([glued("2001:db8::2")]);
    for (wanted, expected) in [(by_name, vec![glued("2001:db8::1"), other]), (moved, vec![glued("2001:db8::2")])] {
        client.send(wanted.update_from(&client.send(info("one.example")).await?)?.ok_or("no update")?).await?;
        assert_eq!(client.send(info("one.example")).await?.data()?.ns, Some(Ns::HostAttr(expected)));
    }
    Ok(())
}

#[tokio::test]
async fn keys_give_way_to_ds_records_and_a_servers_status_cannot_be_wanted() -> Outcome {
    let sandbox = Sandbox::start()?;
    let client = log_in(&sandbox).await;
    client.send(person(0)?).await?;
    let key = sec_dns::KeyData::new(257, 3, 13, "AQPJ////4Q==".parse()?);
    client.send(create("one.example").extend(sec_dns::Create::new(DsDataOrKeyData::KeyData(vec![key])))).await?;
    let before = client.send(info("one.example")).await?;
    let refused = Wanted::new().with_client_statuses([StatusValue::ServerHold]).update_from(&before);
    assert_eq!(refused.unwrap_err().kind(), ErrorKind::Invalid);

    let wanted = Wanted::new().with_ds_records([ds(1)]).with_registrant("person0".parse()?);
    client.send(wanted.update_from(&before)?.ok_or("no update")?).await?;
    let after = client.send(info("one.example")).await?;
    assert_eq!((facts(&after), &after.data()?.registrant), ([("ds", 1)].into(), &Some("person0".parse()?)));
    assert_eq!(wanted.update_from(&after)?, None);
    Ok(())
}

#[tokio::test]
async fn a_host_gets_the_wanted_addresses() -> Outcome {
    let (sandbox, mut rng) = (Sandbox::start()?, Rng::with_seed(5732));
    let client = log_in(&sandbox).await;
    let all = ["192.0.2.1", "192.0.2.2", "2001:db8::1", "2001:db8::2"].map(|text| text.parse::<IpAddr>().unwrap());
    let spelled = host::Addr::new("2001:DB8:0:0::1".parse()?).with_ip(host::Ip::V6);
    client.send(create("one.example")).await?;
    client.send(host::Create::new(name("ns.one.example")).with_addr([spelled.clone()])).await?;
    let now = async || client.send(host::Info::new(name("ns.one.example"))).await.unwrap().into_data().unwrap();
    let addresses =
        |data: &host::InfData| data.addr.iter().map(|a| a.try_into().unwrap()).collect::<BTreeSet<IpAddr>>();
    assert_eq!(host::Update::to_addresses(&now().await.with_addr([spelled]), [all[2]]), None);
    for _ in 0..60 {
        let wanted: Vec<IpAddr> = (0..rng.usize(1..5)).map(|_| all[rng.usize(..4)]).collect();
        let (before, expected) = (now().await, wanted.iter().copied().collect());
        let update = host::Update::to_addresses(&before, wanted);
        let items: usize = update.iter().flat_map(|u| u.add.iter().chain(&u.rem)).map(|part| part.addr.len()).sum();
        assert_eq!((items, update.is_some()), (addresses(&before).symmetric_difference(&expected).count(), items > 0));
        if let Some(update) = update {
            client.send(update).await?;
        }
        assert_eq!(addresses(&now().await), expected);
    }
    Ok(())
}

#[tokio::test]
async fn records_that_the_session_cannot_see_are_not_taken_for_absent() -> Outcome {
    let sandbox = Sandbox::start()?;
    let client = sandbox.client().without_service(sec_dns::NAMESPACE).login("ClientX", "foo-BAR2").await?;
    client.send(create("one.example").with_name_servers([])).await?;
    let reply = client.send(info("one.example")).await?;
    let error = Wanted::new().with_ds_records([]).update_from(&reply).unwrap_err();
    assert!(error.kind() == ErrorKind::Invalid && error.to_string().contains(sec_dns::NAMESPACE), "{error}");
    assert_eq!(Wanted::new().with_naptr_records([]).with_name_servers([]).update_from(&reply)?, None);
    Ok(())
}
