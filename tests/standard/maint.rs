//! Registry maintenance (RFC 9167).

use eppgen::{AnyContent, maint};

use crate::Outcome;
use crate::envelope::{assert_command, read};

#[test]
fn info_asks_for_the_list_or_for_one_event() -> Outcome {
    assert_command(maint::Info::List(AnyContent::new()), "<info><maint:info><maint:list/></maint:info></info>")?;
    assert_command(maint::Info::Id("m-31".parse()?), "<info><maint:info><maint:id>m-31</maint:id></maint:info></info>")
}

#[test]
fn info_reply_says_what_is_down_and_for_how_long() -> Outcome {
    let data: maint::InfData = read(
        r#"<resData><maint:infData><maint:item>
             <maint:id>m-31</maint:id>
             <maint:systems>
               <maint:system><maint:name>EPP</maint:name><maint:impact>full</maint:impact></maint:system>
             </maint:systems>
             <maint:environment type="production"/>
             <maint:start>2026-09-06T01:00:00Z</maint:start>
             <maint:end>2026-09-06T02:30:00Z</maint:end>
             <maint:reason>planned</maint:reason>
             <maint:intervention>
               <maint:connection>true</maint:connection><maint:implementation>false</maint:implementation>
             </maint:intervention>
             <maint:crDate>2026-08-01T00:00:00Z</maint:crDate>
           </maint:item></maint:infData></resData>"#,
    )?;
    let maint::InfData::Item(event) = data else { panic!("{data:?}") };
    assert_eq!(event.systems.system[0].impact, "full");
    assert_eq!(event.end.timestamp().duration_since(event.start.timestamp()).as_mins(), 90);
    assert_eq!(event.intervention, Some(maint::Intervention::new(true, false)));
    Ok(())
}
