//! Contacts (RFC 5733).

use eppgen::contact::{self, AuthInfo, StatusValue};
use eppgen::eppcom::TrStatus;
use eppgen::{AnyContent, epp};

use crate::Outcome;
use crate::envelope::{assert_command, assert_data};

const POSTAL_INFO: &str = r#"
    <contact:postalInfo type="loc">
      <contact:name>Hostmaster</contact:name>
      <contact:org>Sägewerk &amp; Söhne</contact:org>
      <contact:addr>
        <contact:street>Am Wald 1</contact:street>
        <contact:city>Musterstadt</contact:city>
        <contact:pc>12345</contact:pc>
        <contact:cc>DE</contact:cc>
      </contact:addr>
    </contact:postalInfo>"#;

fn postal_info() -> Outcome<contact::PostalInfo> {
    let address = contact::Addr::new("Musterstadt".parse()?, "DE".parse()?)
        .with_street(["Am Wald 1".parse()?])
        .with_pc("12345".parse()?);
    Ok(contact::PostalInfo::new("Hostmaster".parse()?, address, "loc".parse()?).with_org("Sägewerk & Söhne".parse()?))
}

#[test]
fn check_is_answered_for_each_id() -> Outcome {
    assert_command(
        contact::Check::new(["ops-1".parse()?]),
        "<check><contact:check><contact:id>ops-1</contact:id></contact:check></check>",
    )?;
    assert_data(
        contact::ChkData::new([contact::Cd::new(contact::CheckId::new("ops-1".parse()?, true))]),
        r#"<contact:chkData><contact:cd><contact:id avail="1">ops-1</contact:id></contact:cd></contact:chkData>"#,
    )
}

#[test]
fn info_is_answered_with_the_contact() -> Outcome {
    assert_command(
        contact::Info::new("ops-1".parse()?).with_auth_info(AuthInfo::password("l3af")?),
        "<info><contact:info>
           <contact:id>ops-1</contact:id>
           <contact:authInfo><contact:pw>l3af</contact:pw></contact:authInfo>
         </contact:info></info>",
    )?;
    let data = contact::InfData::new(
        "ops-1".parse()?,
        "C9-WOOD".parse()?,
        [contact::Status::new(StatusValue::Ok)],
        [postal_info()?],
        "ops@alder.example".parse()?,
        "reg-north".parse()?,
        "reg-south".parse()?,
        "2024-03-01T08:00:00Z".parse()?,
    );
    assert_data(
        data,
        &format!(
            r#"<contact:infData>
                 <contact:id>ops-1</contact:id>
                 <contact:roid>C9-WOOD</contact:roid>
                 <contact:status s="ok"/>
                 {POSTAL_INFO}
                 <contact:email>ops@alder.example</contact:email>
                 <contact:clID>reg-north</contact:clID>
                 <contact:crID>reg-south</contact:crID>
                 <contact:crDate>2024-03-01T08:00:00Z</contact:crDate>
               </contact:infData>"#
        ),
    )
}

#[test]
fn create_says_what_not_to_disclose() -> Outcome {
    let hidden =
        contact::Disclose::new(false).with_addr([contact::IntLoc::new("loc".parse()?)]).with_voice(AnyContent::new());
    let (email, password) = ("ops@alder.example".parse()?, AuthInfo::password("l3af")?);
    let create = contact::Create::new("ops-1".parse()?, [postal_info()?], email, password)
        .with_voice(contact::E164::new("+44.1632960001".parse()?).with_x("12".parse()?))
        .with_fax("+44.1632960002".parse()?)
        .with_disclose(hidden);
    assert_command(
        create,
        &format!(
            r#"<create><contact:create>
                 <contact:id>ops-1</contact:id>
                 {POSTAL_INFO}
                 <contact:voice x="12">+44.1632960001</contact:voice>
                 <contact:fax>+44.1632960002</contact:fax>
                 <contact:email>ops@alder.example</contact:email>
                 <contact:authInfo><contact:pw>l3af</contact:pw></contact:authInfo>
                 <contact:disclose flag="0"><contact:addr type="loc"/><contact:voice/></contact:disclose>
               </contact:create></create>"#
        ),
    )?;
    assert_data(
        contact::CreData::new("ops-1".parse()?, "2026-03-01T12:00:00Z".parse()?),
        "<contact:creData>
           <contact:id>ops-1</contact:id>
           <contact:crDate>2026-03-01T12:00:00Z</contact:crDate>
         </contact:creData>",
    )
}

#[test]
fn delete_takes_only_an_id() -> Outcome {
    assert_command(
        contact::Delete::new("ops-1".parse()?),
        "<delete><contact:delete><contact:id>ops-1</contact:id></contact:delete></delete>",
    )
}

#[test]
fn transfer_is_answered_with_its_state() -> Outcome {
    assert_command(
        contact::Transfer::new("ops-1".parse()?).approve(),
        r#"<transfer op="approve"><contact:transfer><contact:id>ops-1</contact:id></contact:transfer></transfer>"#,
    )?;
    let data = contact::TrnData::new(
        "ops-1".parse()?,
        TrStatus::ClientApproved,
        "reg-south".parse()?,
        "2026-04-01T00:00:00Z".parse()?,
        "reg-north".parse()?,
        "2026-04-02T00:00:00Z".parse()?,
    );
    assert_data(
        data,
        "<contact:trnData>
           <contact:id>ops-1</contact:id>
           <contact:trStatus>clientApproved</contact:trStatus>
           <contact:reID>reg-south</contact:reID>
           <contact:reDate>2026-04-01T00:00:00Z</contact:reDate>
           <contact:acID>reg-north</contact:acID>
           <contact:acDate>2026-04-02T00:00:00Z</contact:acDate>
         </contact:trnData>",
    )
}

#[test]
fn update_clears_a_field_with_an_empty_element() -> Outcome {
    let chg = contact::Chg::new()
        .with_postal_info([contact::ChgPostalInfo::new("int".parse()?).with_org("".parse()?)])
        .with_fax("".parse()?);
    let update = contact::Update::new("ops-1".parse()?)
        .with_add(contact::AddRem::new([contact::Status::new(StatusValue::ClientDeleteProhibited)]))
        .with_chg(chg);
    assert_command(
        update,
        r#"<update><contact:update>
             <contact:id>ops-1</contact:id>
             <contact:add><contact:status s="clientDeleteProhibited"/></contact:add>
             <contact:chg>
               <contact:postalInfo type="int"><contact:org/></contact:postalInfo>
               <contact:fax/>
             </contact:chg>
           </contact:update></update>"#,
    )
}

#[test]
fn pending_action_notice_names_its_transaction() -> Outcome {
    let id = contact::PaClId::new("ops-1".parse()?, true);
    assert_data(
        contact::PanData::new(id, epp::TrId::new("SV-77".parse()?), "2026-03-02T07:00:00Z".parse()?),
        r#"<contact:panData>
             <contact:id paResult="1">ops-1</contact:id>
             <contact:paTRID><svTRID>SV-77</svTRID></contact:paTRID>
             <contact:paDate>2026-03-02T07:00:00Z</contact:paDate>
           </contact:panData>"#,
    )
}
