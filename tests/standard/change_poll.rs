//! Notices of changes that the sponsor did not make (RFC 8590).

use eppgen::change_poll::{ChangeData, State};

use crate::Outcome;
use crate::envelope::{assert_extension, read};

#[test]
fn a_notice_is_of_the_state_after_unless_it_says_otherwise() -> Outcome {
    let change: ChangeData = read(
        r#"<extension><changePoll:changeData>
             <changePoll:operation op="purge">delete</changePoll:operation>
             <changePoll:date>2026-07-01T06:00:00Z</changePoll:date>
             <changePoll:svTRID>SV-9</changePoll:svTRID>
             <changePoll:who>Disputes desk</changePoll:who>
             <changePoll:caseId type="udrp">case-12</changePoll:caseId>
           </changePoll:changeData></extension>"#,
    )?;
    assert_eq!(change.state(), State::After);
    assert_eq!((change.operation.value.as_str(), change.operation.op), ("delete", Some("purge".parse()?)));
    assert!(change.case_id.is_some_and(|case| case.value == "case-12" && case.r#type == "udrp"));
    Ok(())
}

#[test]
fn a_server_can_build_a_notice() -> Outcome {
    let change =
        ChangeData::new("autoRenew".parse()?, "2026-07-01T06:00:00Z".parse()?, "SV-9".parse()?, "Batch".parse()?);
    assert_extension(
        change.with_reason("Expired".parse()?).with_state(State::Before),
        r#"<changePoll:changeData state="before">
             <changePoll:operation>autoRenew</changePoll:operation>
             <changePoll:date>2026-07-01T06:00:00Z</changePoll:date>
             <changePoll:svTRID>SV-9</changePoll:svTRID>
             <changePoll:who>Batch</changePoll:who>
             <changePoll:reason>Expired</changePoll:reason>
           </changePoll:changeData>"#,
    )
}
