//! Fees (RFC 8748).

use eppgen::xsd::Decimal;
use eppgen::{Rule, domain, fee};

use crate::Outcome;
use crate::envelope::{assert_command, read};

#[test]
fn check_asks_the_price_of_each_command() -> Outcome {
    let create = fee::Command::new("create".parse()?).with_period(domain::Period::years(2)?);
    let prices = fee::Check::new([create, fee::Command::new("restore".parse()?)]).with_currency("EUR".parse()?);
    assert_command(
        domain::Check::new(["oak.example".parse()?]).extend(prices),
        r#"<check><domain:check><domain:name>oak.example</domain:name></domain:check></check>
           <extension><fee:check>
             <fee:currency>EUR</fee:currency>
             <fee:command name="create"><fee:period unit="y">2</fee:period></fee:command>
             <fee:command name="restore"/>
           </fee:check></extension>"#,
    )
}

#[test]
fn quoted_fees_add_up_exactly() -> Outcome {
    let prices: fee::ChkData = read(
        r#"<extension><fee:chkData>
             <fee:currency>EUR</fee:currency>
             <fee:cd>
               <fee:objID>oak.example</fee:objID>
               <fee:class>premium</fee:class>
               <fee:command name="create">
                 <fee:fee refundable="1" grace-period="P5D">0.10</fee:fee>
                 <fee:fee description="Levy">0.20</fee:fee>
               </fee:command>
             </fee:cd>
           </fee:chkData></extension>"#,
    )?;
    let (quote, fees) = (&prices.cd[0], &prices.cd[0].command[0].fee);
    assert_eq!(prices.currency, "EUR");
    assert!(quote.avail() && quote.obj_id.value == "oak.example");
    assert_eq!((fees[0].refundable, fees[0].grace_period), (Some(true), Some("P5D".parse()?)));
    assert_eq!(fees.iter().map(|fee| fee.value.get()).sum::<Decimal>().to_string(), "0.30");
    Ok(())
}

#[test]
fn create_agrees_to_an_amount_with_all_its_digits() -> Outcome {
    let agreed = fee::Create::new(["90071992547409.930".parse()?]).with_currency("KWD".parse()?);
    assert_command(
        domain::Create::new("oak.example".parse()?, domain::AuthInfo::password("ac0rn")?).extend(agreed),
        "<create><domain:create>
           <domain:name>oak.example</domain:name>
           <domain:authInfo><domain:pw>ac0rn</domain:pw></domain:authInfo>
         </domain:create></create>
         <extension><fee:create>
           <fee:currency>KWD</fee:currency>
           <fee:fee>90071992547409.930</fee:fee>
         </fee:create></extension>",
    )
}

#[test]
fn create_reply_can_have_a_credit_and_a_negative_balance() -> Outcome {
    let charged: fee::CreData = read(
        "<extension><fee:creData>
           <fee:fee>120.00</fee:fee><fee:credit>-20.5</fee:credit><fee:balance>-99.50</fee:balance>
         </fee:creData></extension>",
    )?;
    assert_eq!(charged.fee[0].value.get() + charged.credit[0].value.get(), Decimal::new(9950, 2));
    assert_eq!(charged.balance.map(|balance| balance.to_string()).as_deref(), Some("-99.50"));
    Ok(())
}

#[test]
fn an_amount_is_refused_rather_than_rounded() {
    let refusal = |amount: &str| amount.parse::<fee::Fee>().unwrap_err().rule();
    assert_eq!(refusal("1.00000000000000000000000000000001"), Rule::Digits);
    assert_eq!(refusal("-0.01"), Rule::Range);
    assert_eq!(refusal("1e2"), Rule::Type);
}

#[test]
fn a_total_is_the_fees_less_the_credits_if_there_is_one() -> Outcome {
    let renewal = fee::RenData::new().with_fee(["10.10".parse()?, "0.20".parse()?]).with_credit(["-3".parse()?]);
    assert_eq!(renewal.total().map(|total| total.to_string()).as_deref(), Some("7.30"));
    assert_eq!(fee::DelData::new().with_credit(["-5".parse()?]).total(), Some(Decimal::from(-5)));
    assert_eq!(fee::CommandData::new("create".parse()?).with_fee(["0".parse()?]).total(), Some(Decimal::ZERO));
    assert_eq!(fee::UpdData::new().total(), None);
    assert_eq!(fee::CreData::new().with_fee([Decimal::MAX.to_string().parse()?, "1".parse()?]).total(), None);
    Ok(())
}

#[test]
fn a_damaged_amount_gives_no_total_rather_than_a_wrong_one() -> Outcome {
    let total = |content: &str| -> Outcome<_> {
        let xml = format!(r#"<creData xmlns="{}">{content}</creData>"#, fee::NAMESPACE);
        let decoded = eppgen::catalog().decode(xml.as_bytes(), eppgen::Mode::Lenient)?;
        Ok(decoded.value.downcast_ref().map(fee::CreData::total))
    };
    assert_eq!(total("<fee>10</fee><fee>2,500.00</fee>")?, None, "it stays untyped");
    assert_eq!(total(r#"<fee>10</fee><fee description="premium"/>"#)?, None);
    assert_eq!(total("<fee>10</fee><fee>0.0000000000000000000000000001</fee>")?, Some(None));
    assert_eq!(total("<fee>1.5</fee><credit>-1.5</credit>")?, Some(Some(Decimal::ZERO)));
    assert_eq!(total("<fee>10</fee><credit>3</credit>")?, Some(None));
    assert_eq!(total("<fee>-10</fee>")?, Some(None));
    assert_eq!(total("<fee>10</fee><fee/>")?, Some(Some(Decimal::TEN)));
    Ok(())
}

#[test]
fn a_command_agrees_to_an_amount() -> Outcome {
    let agreed = fee::Renew::agreeing_to("8.50".parse()?, "EUR".parse()?)?;
    assert!(agreed.to_xml()?.contains("<fee:currency>EUR</fee:currency><fee:fee>8.50</fee:fee>"));
    assert_eq!(fee::Create::agreeing_to(-Decimal::ONE, "EUR".parse()?).unwrap_err().rule(), Rule::Range);
    Ok(())
}
