//! The registry grace period (RFC 3915).

use eppgen::rgp::{self, StatusValue};
use eppgen::{Rule, domain};

use crate::Outcome;
use crate::envelope::{assert_command, assert_extension};

const UPDATE: &str =
    "<update><domain:update><domain:name>alder.example</domain:name><domain:chg/></domain:update></update>";

fn restore(restore: rgp::Restore) -> Outcome<eppgen::Request<domain::Update>> {
    Ok(domain::Update::new("alder.example".parse()?).with_chg(domain::Chg::new()).extend(rgp::Update::new(restore)))
}

fn report(statements: &[&str]) -> Outcome<rgp::Restore> {
    let report = rgp::Report::new(
        rgp::ReportData::new("Holder <owner-1>"),
        rgp::ReportData::new("Unchanged"),
        "2026-05-01T10:00:00Z".parse()?,
        "2026-05-09T16:45:00Z".parse()?,
        rgp::ReportText::new("Supprimé par erreur").with_lang("fr".parse()?),
        statements.iter().copied().map(rgp::ReportText::new),
    );
    Ok(rgp::Restore::new("report".parse()?).with_report(report.with_other(rgp::ReportData::new("Ticket 88"))))
}

#[test]
fn restore_request_extends_an_empty_update() -> Outcome {
    assert_command(
        restore(rgp::Restore::new("request".parse()?))?,
        &format!(r#"{UPDATE}<extension><rgp:update><rgp:restore op="request"/></rgp:update></extension>"#),
    )
}

#[test]
fn restore_report_has_every_part_in_order() -> Outcome {
    assert_command(
        restore(report(&["Restored for the holder.", "This report is true."])?)?,
        &format!(
            r#"{UPDATE}
               <extension><rgp:update><rgp:restore op="report"><rgp:report>
                 <rgp:preData>Holder &lt;owner-1&gt;</rgp:preData>
                 <rgp:postData>Unchanged</rgp:postData>
                 <rgp:delTime>2026-05-01T10:00:00Z</rgp:delTime>
                 <rgp:resTime>2026-05-09T16:45:00Z</rgp:resTime>
                 <rgp:resReason lang="fr">Supprimé par erreur</rgp:resReason>
                 <rgp:statement>Restored for the holder.</rgp:statement>
                 <rgp:statement>This report is true.</rgp:statement>
                 <rgp:other>Ticket 88</rgp:other>
               </rgp:report></rgp:restore></rgp:update></extension>"#
        ),
    )
}

#[test]
fn report_with_three_statements_is_not_written() -> Outcome {
    let error = restore(report(&["One", "Two", "Three"])?)?.to_xml().unwrap_err();
    assert_eq!((error.rule(), error.path()), (Rule::Count, "epp/command/extension/rgp:update/restore/report"));
    Ok(())
}

#[test]
fn info_reply_lists_the_periods() -> Outcome {
    assert_extension(
        rgp::InfData::new([StatusValue::AddPeriod, StatusValue::RenewPeriod].map(rgp::Status::new)),
        r#"<rgp:infData><rgp:rgpStatus s="addPeriod"/><rgp:rgpStatus s="renewPeriod"/></rgp:infData>"#,
    )
}

#[test]
fn update_reply_says_that_the_restore_is_pending() -> Outcome {
    assert_extension(
        rgp::UpData::new([rgp::Status::new(StatusValue::PendingRestore)]),
        r#"<rgp:upData><rgp:rgpStatus s="pendingRestore"/></rgp:upData>"#,
    )
}

#[test]
fn the_short_ways_to_a_restore_build_the_same_commands() -> Outcome {
    let requested = restore(rgp::Restore::new("request".parse()?))?;
    assert_eq!(domain::Update::restore_request("alder.example".parse()?), requested);
    let reported = report(&["This report is true."])?;
    let short = domain::Update::restore_report("alder.example".parse()?, reported.report.clone().ok_or("no report")?);
    assert_eq!(short, restore(reported)?);
    Ok(())
}
