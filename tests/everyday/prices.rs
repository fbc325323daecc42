//! Asking for a price and agreeing to it. The sandbox holds each command to its version's schema.

use eppgen::client::{ErrorKind, Reply};
use eppgen::domain::{self, AuthInfo, Period};
use eppgen::epp::ResultCode;
use eppgen::everyday::{Billable, FeeVersion, NoPrice};
use eppgen::xsd::Decimal;
use eppgen::{Request, Tree};
use eppgen_sandbox::{DAY, Prices, Sandbox, Settings};

use crate::{Outcome, create, info, log_in, name};

fn registry(versions: impl IntoIterator<Item = FeeVersion>, gold: i64) -> Sandbox {
    let prices = Prices::new().with_renew(Decimal::new(1250, 2)).with_premium("Gold.example", gold.into());
    Sandbox::start_with(Settings::new().with_strict_rules().with_prices(prices).with_fee_versions(versions)).unwrap()
}

/// The fee that a reply reports in this version.
fn charged<T>(reply: &Reply<T>, version: FeeVersion) -> Option<String> {
    assert_eq!(reply.deviations(), []);
    let report = reply.extensions().iter().find(|extension| extension.namespace() == version.namespace())?;
    report.to_tree().unwrap().child("fee").map(Tree::text)
}

#[tokio::test]
async fn every_version_quotes_standard_premium_and_unpriced_names() -> Outcome {
    for &version in FeeVersion::ALL {
        let sandbox = registry([version], 500);
        let client = log_in(&sandbox).await;
        assert_eq!(client.fee_version(), Some(version));
        let names = ["one.example", "GOLD.example", "one.nowhere"].map(name);
        let asking =
            tokio::spawn(async move { client.prices(names, Billable::Create, Period::years(2).unwrap()).await });
        let quotes = asking.await?.into_iter().map(|(_, quote)| quote).collect::<Result<Vec<_>, _>>()?;
        for (quote, total, class) in [(&quotes[0], "20.00 USD", "standard"), (&quotes[1], "1000.00 USD", "premium")] {
            let price = quote.price.clone()?;
            assert_eq!((quote.available, &*price.to_string(), price.class()), (true, total, Some(class)), "{version}");
            assert_eq!(price.period(), Some(&Period::years(2)?));
        }
        match &quotes[2].price {
            Err(NoPrice::Missing) => assert!(version < FeeVersion::V0_11),
            Err(NoPrice::Declined { reason: Some(_), .. }) => assert!(version >= FeeVersion::V0_11),
            other => panic!("{version}: {other:?}"),
        }
    }
    Ok(())
}

#[tokio::test]
async fn every_version_agrees_to_a_create_a_renew_a_transfer_and_a_restore() -> Outcome {
    for &version in FeeVersion::ALL {
        let sandbox = registry([version], 500);
        let (client, gold) = (log_in(&sandbox).await, || name("gold.example"));
        let unagreed = client.send(create("gold.example")).await.unwrap_err();
        assert_eq!(unagreed.code(), Some(ResultCode::RequiredParameterMissing));

        let price = client.price(gold(), Billable::Create, Period::years(2)?).await?;
        let reply = client.send(price.agree(create("gold.example"))?).await?;
        assert_eq!(charged(&reply, version).as_deref(), Some("1000.00"), "{version}");

        let renew = domain::Renew::from_info(client.send(info("gold.example")).await?.data()?)?;
        let price = client.price(gold(), Billable::Renew, None).await?;
        assert_eq!(charged(&client.send(price.agree(renew.clone())?).await?, version).as_deref(), Some("500.00"));
        assert!(client.send(price.agree(renew)?).await.is_err(), "it renewed twice");

        sandbox.advance(100 * DAY);
        let rival = sandbox.client().pin_extension(version.namespace()).login("ClientY", "bar-FOO2").await?;
        let transfer = domain::Transfer::new(gold()).with_auth_info(AuthInfo::password("2fooBAR")?).request();
        let price = rival.price(gold(), Billable::Transfer, Period::years(1)?).await?;
        assert!(rival.send(price.agree(transfer)?).await?.is_pending());

        client.send(create("one.example")).await?;
        let refund = client.send(domain::Delete::new(name("one.example"))).await?;
        assert!(refund.extensions().iter().any(|extension| extension.namespace() == version.namespace()));
        let price = client.price(name("one.example"), Billable::Restore, Period::years(3)?).await?;
        assert_eq!(price.period(), None);
        let reply = client.send(price.agree(domain::Update::restore_request(name("one.example")))?).await?;
        assert_eq!(charged(&reply, version).as_deref(), Some("40.00"));
    }
    Ok(())
}

#[tokio::test]
async fn a_price_that_has_risen_is_refused_in_every_version() -> Outcome {
    for &version in FeeVersion::ALL {
        let (before, after) = (registry([version], 500), registry([version], 501));
        let price = log_in(&before).await.price(name("gold.example"), Billable::Create, None).await?;
        let error = log_in(&after).await.send(price.agree(create("gold.example"))?).await.unwrap_err();
        assert_eq!(error.code(), Some(ResultCode::ParameterValueRangeError), "{version}");
    }
    Ok(())
}

#[tokio::test]
async fn a_later_price_replaces_an_earlier_one() -> Outcome {
    let (before, after) = (registry([FeeVersion::V0_6], 500), registry([FeeVersion::V1_0], 501));
    let price = log_in(&before).await.price("gold.example", Billable::Create, None).await?;
    let (stale, client) = (price.agree(create("gold.example"))?, log_in(&after).await);
    let reply = client.send(client.price("gold.example", Billable::Create, None).await?.agree(stale)?).await?;
    assert_eq!(charged(&reply, FeeVersion::V1_0).as_deref(), Some("501.00"));
    Ok(())
}

#[tokio::test]
async fn joined_catalogs_log_in_for_the_schemas_of_both() -> Outcome {
    use eppgen::{fee_drafts, idn, rgp, rgp_draft};

    let settings = Settings::new().with_fee_versions([FeeVersion::V0_6]).with_extension(idn::NAMESPACE, idn::catalog());
    let (sandbox, both) = (Sandbox::start_with(settings)?, fee_drafts::catalog().and(idn::catalog()));
    let client = sandbox.client().catalog(both).strict_replies().login("ClientX", "foo-BAR2").await?;
    let price = client.price("one.example", Billable::Create, None).await?;
    client.send(price.agree(create("one.example").extend(idn::Data::new("de".parse()?)))?).await?;

    assert!(std::ptr::eq(both, fee_drafts::catalog().and(idn::catalog())));
    for joined in [both.and(rgp_draft::catalog()), rgp_draft::catalog().and(both).and(eppgen::catalog())] {
        assert!(joined.schema(rgp::NAMESPACE).unwrap().elements().any(|name| name == "renew"));
        assert_eq!(joined.schemas().count(), both.schemas().count());
    }
    Ok(())
}

#[test]
fn a_price_is_only_for_its_own_command_name_and_period() -> Outcome {
    let sandbox = Sandbox::start()?;
    let client = sandbox.client().login_blocking("ClientX", "foo-BAR2")?;
    let price = client.price(name("one.example"), Billable::Create, Period::years(1)?)?;
    assert!(price.agree(create("ONE.example").with_period(Period::months(12)?)).is_ok());
    let longer = price.agree(create("one.example").with_period(Period::years(2)?)).unwrap_err();
    assert!(longer.to_string().ends_with("a create of one.example for 1 year, but the command is for 2 years"));
    assert_eq!(price.agree(create("two.example")).unwrap_err().kind(), ErrorKind::Invalid);
    assert!(price.agree(domain::Renew::new(name("one.example"), "2030-01-01".parse()?)).is_err());

    let price = client.price(name("one.example"), Billable::Transfer, None)?;
    assert!(price.agree(domain::Transfer::new(name("one.example")).approve()).is_err());
    let price = client.price(name("one.example"), Billable::Restore, None)?;
    assert!(price.agree(domain::Update::new(name("one.example"))).is_err());

    let error = client.price(name("one.example"), Billable::Create, Period::years(99)?).unwrap_err();
    assert!(
        matches!((error.kind(), error.no_price()), (ErrorKind::NoPrice, Some(NoPrice::Declined { .. }))),
        "{error}"
    );
    assert_eq!(client.price("a b", Billable::Create, None).unwrap_err().kind(), ErrorKind::Invalid);
    Ok(())
}

#[tokio::test]
async fn only_their_own_catalog_brings_the_drafts_into_a_login() -> Outcome {
    let sandbox = registry([FeeVersion::V0_9, FeeVersion::V0_11, FeeVersion::V0_6], 500);
    assert_eq!(log_in(&sandbox).await.fee_version(), Some(FeeVersion::V0_11));

    let client = sandbox.client().login("ClientX", "foo-BAR2").await?;
    assert_eq!(client.fee_version(), None);
    let error = client.price(name("one.example"), Billable::Create, None).await.unwrap_err();
    assert!(error.to_string().contains("pin_extension urn:ietf:params:xml:ns:fee-0.11"), "{error}");
    assert!(eppgen::catalog().schema(eppgen::idn::NAMESPACE).is_none());
    Ok(())
}

#[tokio::test]
async fn the_sandbox_holds_a_draft_to_its_schema_and_prices_an_info() -> Outcome {
    use eppgen::fee_drafts::v0_6 as fee;

    let sandbox = registry([FeeVersion::V0_6], 500);
    let client = log_in(&sandbox).await;
    let empty = format!(r#"<extension><check xmlns="{}"/></extension></command>"#, fee::NAMESPACE);
    let frame = Request::from(domain::Check::new([name("one.example")])).to_xml()?.replace("</command>", &empty);
    assert_eq!(client.send_raw(frame).await.unwrap_err().code(), Some(ResultCode::CommandSyntaxError));

    client.send(create("one.example")).await?;
    let reply = client.send(info("one.example").extend(fee::Info::new("renew".parse()?))).await?;
    assert_eq!(charged(&reply, FeeVersion::V0_6).as_deref(), Some("12.50"));
    Ok(())
}
