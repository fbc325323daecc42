//! NAPTR records of telephone numbers (RFC 4114).

use eppgen::eppcom::Label;
use eppgen::{Rule, domain, e164};

use crate::Outcome;
use crate::envelope::{assert_command, assert_extension};

const NAME: &str = "<domain:name>1.0.0.0.6.9.2.3.6.1.4.4.e164.arpa</domain:name>";

const SIP: &str = r"
    <e164:naptr>
      <e164:order>20</e164:order>
      <e164:pref>5</e164:pref>
      <e164:flags>u</e164:flags>
      <e164:svc>E2U+sip</e164:svc>
      <e164:regex>!^\+44(\d+)$!sip:\1@alder.example?a=1&amp;b=2!</e164:regex>
    </e164:naptr>";

fn name() -> Outcome<Label> {
    Ok(Label::from_phone_number("+44 1632 960001")?)
}

fn sip() -> Outcome<e164::Naptr> {
    Ok(e164::Naptr::new(20, 5, "E2U+sip".parse()?)
        .with_flags("u".parse()?)
        .with_regex(r"!^\+44(\d+)$!sip:\1@alder.example?a=1&b=2!".parse()?))
}

#[test]
fn create_keeps_the_backslashes_of_a_regex() -> Outcome {
    assert_command(
        domain::Create::new(name()?, domain::AuthInfo::password("r1ng")?).extend(e164::Create::new([sip()?])),
        &format!(
            "<create><domain:create>
               {NAME}
               <domain:authInfo><domain:pw>r1ng</domain:pw></domain:authInfo>
             </domain:create></create>
             <extension><e164:create>{SIP}</e164:create></extension>"
        ),
    )
}

#[test]
fn update_adds_and_removes_records() -> Outcome {
    let delegation = e164::Naptr::new(30, 0, "E2U+sip".parse()?).with_repl("enum.alder.example".parse()?);
    let records = e164::Update::new().with_add(e164::AddRem::new([delegation])).with_rem(e164::AddRem::new([sip()?]));
    assert_command(
        domain::Update::new(name()?).extend(records),
        &format!(
            "<update><domain:update>{NAME}</domain:update></update>
             <extension><e164:update>
               <e164:add><e164:naptr>
                 <e164:order>30</e164:order>
                 <e164:pref>0</e164:pref>
                 <e164:svc>E2U+sip</e164:svc>
                 <e164:repl>enum.alder.example</e164:repl>
               </e164:naptr></e164:add>
               <e164:rem>{SIP}</e164:rem>
             </e164:update></extension>"
        ),
    )
}

#[test]
fn info_reply_lists_the_records() -> Outcome {
    assert_extension(e164::InfData::new([sip()?, sip()?]), &format!("<e164:infData>{SIP}{SIP}</e164:infData>"))
}

#[test]
fn a_flag_is_a_letter_or_a_digit() {
    assert_eq!("?".parse::<e164::Flags>().unwrap_err().rule(), Rule::Pattern);
}
