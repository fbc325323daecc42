//! The registry grace period of draft-hollenbeck-epp-rgp-01.

use eppgen::rgp_draft::{self as rgp, StatusValue};
use eppgen::{Mode, Request, Rule, domain};

use crate::Outcome;
use crate::envelope::{assert_extension, assert_frame};

fn restore(restore: rgp::Restore) -> Outcome<Request<domain::Renew>> {
    Ok(domain::Renew::new("alder.example".parse()?, "2026-04-30".parse()?).extend(rgp::Renew::new(restore)))
}

#[track_caller]
fn assert_restore(value: rgp::Restore, xml: &str) -> Outcome {
    let body = format!(
        "<command>
           <renew><domain:renew>
             <domain:name>alder.example</domain:name>
             <domain:curExpDate>2026-04-30</domain:curExpDate>
           </domain:renew></renew>
           <extension><rgp:renew>{xml}</rgp:renew></extension>
         </command>"
    );
    assert_frame(rgp::catalog(), restore(value)?.into_frame(), &body)
}

#[test]
fn restore_request_extends_a_renew() -> Outcome {
    assert_restore(rgp::Restore::new("request".parse()?), r#"<rgp:restore op="request"/>"#)
}

#[test]
fn restore_report_speaks_of_whois() -> Outcome {
    let report = rgp::Report::new(
        rgp::ReportData::new("Before"),
        rgp::ReportData::new("After"),
        "2026-05-01T10:00:00Z".parse()?,
        "2026-05-09T16:45:00Z".parse()?,
        rgp::ReportText::new("A mistake"),
        [rgp::ReportText::new("This report is true.")],
    );
    assert_restore(
        rgp::Restore::new("report".parse()?).with_report(report),
        r#"<rgp:restore op="report"><rgp:report>
             <rgp:preWhois>Before</rgp:preWhois>
             <rgp:postWhois>After</rgp:postWhois>
             <rgp:delTime>2026-05-01T10:00:00Z</rgp:delTime>
             <rgp:resTime>2026-05-09T16:45:00Z</rgp:resTime>
             <rgp:resReason>A mistake</rgp:resReason>
             <rgp:statement>This report is true.</rgp:statement>
           </rgp:report></rgp:restore>"#,
    )
}

#[test]
fn replies_have_one_status() -> Outcome {
    assert_extension(
        rgp::InfData::new(rgp::Status::new(StatusValue::RedemptionPeriod)),
        r#"<rgp:infData><rgp:rgpStatus s="redemptionPeriod"/></rgp:infData>"#,
    )?;
    assert_extension(
        rgp::RenData::new(rgp::Status::new(StatusValue::PendingRestore)),
        r#"<rgp:renData><rgp:rgpStatus s="pendingRestore"/></rgp:renData>"#,
    )
}

#[test]
fn the_standard_catalog_does_not_take_the_draft() -> Outcome {
    let xml = restore(rgp::Restore::new("request".parse()?))?.to_xml()?;
    assert_eq!(eppgen::catalog().decode(xml.as_bytes(), Mode::Strict).unwrap_err().rule(), Rule::UnknownElement);
    Ok(())
}
