//! Launch phases (RFC 8334), with the marks of RFC 7848.

use eppgen::{domain, launch, mark};

use crate::Outcome;
use crate::envelope::{assert_command, read};

const CREATE: &str = "
    <create><domain:create>
      <domain:name>oak.example</domain:name>
      <domain:authInfo><domain:pw>ac0rn</domain:pw></domain:authInfo>
    </domain:create></create>";

const MARK: &str = r#"
    <mark:mark><mark:trademark>
      <mark:id>7-1</mark:id>
      <mark:markName>Oak</mark:markName>
      <mark:holder entitlement="owner">
        <mark:org>Example Timber</mark:org>
        <mark:addr>
          <mark:street>1 Example Road</mark:street><mark:city>Exampleton</mark:city><mark:cc>GB</mark:cc>
        </mark:addr>
      </mark:holder>
      <mark:jurisdiction>GB</mark:jurisdiction>
      <mark:class>19</mark:class>
      <mark:label>oak</mark:label>
      <mark:goodsAndServices>Planks</mark:goodsAndServices>
      <mark:regNum>4711</mark:regNum>
      <mark:regDate>2020-01-15T00:00:00Z</mark:regDate>
    </mark:trademark></mark:mark>"#;

pub fn create() -> Outcome<domain::Create> {
    Ok(domain::Create::new("oak.example".parse()?, domain::AuthInfo::password("ac0rn")?))
}

fn oak() -> Outcome<mark::Mark> {
    let address = mark::Addr::new(["1 Example Road".parse()?], "Exampleton".parse()?, "GB".parse()?);
    let holder = mark::Holder::new(address).with_org("Example Timber".parse()?).with_entitlement("owner".parse()?);
    let trademark = mark::Trademark::new(
        "7-1".parse()?,
        "Oak".parse()?,
        [holder],
        "GB".parse()?,
        "Planks".parse()?,
        "4711".parse()?,
        "2020-01-15T00:00:00Z".parse()?,
    );
    Ok(mark::Mark::new().with_trademark([trademark.with_class([19]).with_label(["oak".parse()?])]))
}

#[test]
fn claims_check_is_answered_with_a_claim_key() -> Outcome {
    assert_command(
        domain::Check::new(["oak.example".parse()?]).extend(launch::Check::new().with_phase("claims".parse()?)),
        "<check><domain:check><domain:name>oak.example</domain:name></domain:check></check>
         <extension><launch:check><launch:phase>claims</launch:phase></launch:check></extension>",
    )?;
    let claims: launch::ChkData = read(
        r#"<extension><launch:chkData><launch:cd>
             <launch:name exists="1">oak.example</launch:name>
             <launch:claimKey validatorID="tmch">2026/4/oak</launch:claimKey>
           </launch:cd></launch:chkData></extension>"#,
    )?;
    assert!(claims.cd[0].name.exists);
    assert_eq!(claims.cd[0].claim_key[0].value, "2026/4/oak");
    Ok(())
}

#[test]
fn claims_create_carries_the_accepted_notice() -> Outcome {
    let notice =
        launch::CreateNotice::new("n-19".parse()?, "2026-04-03T00:00:00Z".parse()?, "2026-04-01T09:30:00Z".parse()?);
    assert_command(
        create()?.extend(launch::Create::new("claims".parse()?).with_notice([notice])),
        &format!(
            "{CREATE}
             <extension><launch:create>
               <launch:phase>claims</launch:phase>
               <launch:notice>
                 <launch:noticeID>n-19</launch:noticeID>
                 <launch:notAfter>2026-04-03T00:00:00Z</launch:notAfter>
                 <launch:acceptedDate>2026-04-01T09:30:00Z</launch:acceptedDate>
               </launch:notice>
             </launch:create></extension>"
        ),
    )
}

#[test]
fn sunrise_create_carries_a_code_with_its_mark() -> Outcome {
    let proof =
        launch::CodeMark::new().with_code("c0de".parse()?).with_abstract_mark(launch::AbstractMark::Mark(oak()?));
    let application = launch::Create::new("sunrise".parse()?)
        .with_type("application".parse()?)
        .with_marks(launch::Marks::CodeMark(vec![proof]));
    assert_command(
        create()?.extend(application),
        &format!(
            r#"{CREATE}
               <extension><launch:create type="application">
                 <launch:phase>sunrise</launch:phase>
                 <launch:codeMark><launch:code>c0de</launch:code>{MARK}</launch:codeMark>
               </launch:create></extension>"#
        ),
    )
}

#[test]
fn info_reply_has_the_application_and_its_mark() -> Outcome {
    let application: launch::InfData = read(&format!(
        r#"<extension><launch:infData>
             <launch:phase>sunrise</launch:phase>
             <launch:applicationID>app-5</launch:applicationID>
             <launch:status s="pendingAllocation"/>
             {MARK}
           </launch:infData></extension>"#
    ))?;
    assert_eq!(application.application_id, Some("app-5".parse()?));
    assert_eq!(application.status.map(|status| status.s), Some(launch::StatusValue::PendingAllocation));
    assert_eq!(application.abstract_mark, [launch::AbstractMark::Mark(oak()?)]);
    Ok(())
}
