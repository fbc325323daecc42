//! DNSSEC (RFC 5910).

use eppgen::domain;
use eppgen::sec_dns::{self, DsDataOrKeyData as Data};

use crate::Outcome;
use crate::envelope::{assert_command, assert_extension};

const DS: &str = "
    <secDNS:dsData>
      <secDNS:keyTag>40211</secDNS:keyTag>
      <secDNS:alg>13</secDNS:alg>
      <secDNS:digestType>2</secDNS:digestType>
      <secDNS:digest>00C0FFEE</secDNS:digest>
    </secDNS:dsData>";

const KEY: &str = "
    <secDNS:keyData>
      <secDNS:flags>257</secDNS:flags>
      <secDNS:protocol>3</secDNS:protocol>
      <secDNS:alg>13</secDNS:alg>
      <secDNS:pubKey>a2V5</secDNS:pubKey>
    </secDNS:keyData>";

fn ds() -> sec_dns::DsData {
    sec_dns::DsData::new(40211, 13, 2, vec![0x00, 0xC0, 0xFF, 0xEE].into())
}

fn key() -> Outcome<sec_dns::KeyData> {
    Ok(sec_dns::KeyData::new(257, 3, 13, sec_dns::Key::new(b"key".to_vec().into())?))
}

#[test]
fn create_writes_a_digest_in_hexadecimal() -> Outcome {
    let signed = sec_dns::Create::new(Data::DsData(vec![ds()])).with_max_sig_life(86400.try_into()?);
    assert_command(
        domain::Create::new("alder.example".parse()?, domain::AuthInfo::password("tr33-bark")?).extend(signed),
        &format!(
            "<create><domain:create>
               <domain:name>alder.example</domain:name>
               <domain:authInfo><domain:pw>tr33-bark</domain:pw></domain:authInfo>
             </domain:create></create>
             <extension><secDNS:create><secDNS:maxSigLife>86400</secDNS:maxSigLife>{DS}</secDNS:create></extension>"
        ),
    )
}

#[test]
fn update_removes_before_it_adds() -> Outcome {
    let rollover = sec_dns::Update::new()
        .with_add(sec_dns::DsOrKey::new(Data::KeyData(vec![key()?])))
        .with_chg(sec_dns::Chg::new().with_max_sig_life(3600.try_into()?))
        .with_rem(sec_dns::Rem::All(true))
        .with_urgent(true);
    assert_command(
        domain::Update::new("alder.example".parse()?).extend(rollover),
        &format!(
            r#"<update><domain:update><domain:name>alder.example</domain:name></domain:update></update>
               <extension><secDNS:update urgent="1">
                 <secDNS:rem><secDNS:all>true</secDNS:all></secDNS:rem>
                 <secDNS:add>{KEY}</secDNS:add>
                 <secDNS:chg><secDNS:maxSigLife>3600</secDNS:maxSigLife></secDNS:chg>
               </secDNS:update></extension>"#
        ),
    )
}

#[test]
fn info_reply_can_give_the_key_within_its_digest() -> Outcome {
    let with_key = DS.replace("</secDNS:dsData>", &format!("{KEY}</secDNS:dsData>"));
    assert_extension(
        sec_dns::InfData::new(Data::DsData(vec![ds().with_key_data(key()?)])),
        &format!("<secDNS:infData>{with_key}</secDNS:infData>"),
    )
}
