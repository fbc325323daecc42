//! Hosts (RFC 5732).

use std::net::IpAddr;

use eppgen::epp;
use eppgen::host::{self, StatusValue};

use crate::Outcome;
use crate::envelope::{assert_command, assert_data};

fn address(text: &str) -> Outcome<host::Addr> {
    Ok(text.parse::<IpAddr>()?.into())
}

#[test]
fn check_lists_its_names() -> Outcome {
    assert_command(
        host::Check::new(["ns1.alder.example".parse()?, "ns2.alder.example".parse()?]),
        "<check><host:check>
           <host:name>ns1.alder.example</host:name>
           <host:name>ns2.alder.example</host:name>
         </host:check></check>",
    )
}

#[test]
fn check_reply_says_why_a_name_is_taken() -> Outcome {
    let taken = host::Cd::new(host::CheckName::new("ns1.alder.example".parse()?, false)).with_reason("Exists".parse()?);
    assert_data(
        host::ChkData::new([taken]),
        r#"<host:chkData><host:cd>
             <host:name avail="0">ns1.alder.example</host:name>
             <host:reason>Exists</host:reason>
           </host:cd></host:chkData>"#,
    )
}

#[test]
fn info_and_delete_take_only_a_name() -> Outcome {
    assert_command(
        host::Info::new("ns1.alder.example".parse()?),
        "<info><host:info><host:name>ns1.alder.example</host:name></host:info></info>",
    )?;
    assert_command(
        host::Delete::new("ns1.alder.example".parse()?),
        "<delete><host:delete><host:name>ns1.alder.example</host:name></host:delete></delete>",
    )
}

#[test]
fn info_reply_has_every_part_in_order() -> Outcome {
    let data = host::InfData::new(
        "ns1.alder.example".parse()?,
        "H3-WOOD".parse()?,
        [host::Status::new(StatusValue::Linked), host::Status::new(StatusValue::Ok)],
        "reg-north".parse()?,
        "reg-south".parse()?,
        "2024-03-01T08:00:00Z".parse()?,
    )
    .with_addr([address("192.0.2.7")?])
    .with_up_id("reg-north".parse()?)
    .with_up_date("2025-06-01T09:00:00Z".parse()?)
    .with_tr_date("2025-05-20T10:30:00Z".parse()?);
    assert_data(
        data,
        r#"<host:infData>
             <host:name>ns1.alder.example</host:name>
             <host:roid>H3-WOOD</host:roid>
             <host:status s="linked"/>
             <host:status s="ok"/>
             <host:addr ip="v4">192.0.2.7</host:addr>
             <host:clID>reg-north</host:clID>
             <host:crID>reg-south</host:crID>
             <host:crDate>2024-03-01T08:00:00Z</host:crDate>
             <host:upID>reg-north</host:upID>
             <host:upDate>2025-06-01T09:00:00Z</host:upDate>
             <host:trDate>2025-05-20T10:30:00Z</host:trDate>
           </host:infData>"#,
    )
}

#[test]
fn create_marks_each_address_with_its_version() -> Outcome {
    assert_command(
        host::Create::new("ns1.alder.example".parse()?).with_addr([address("192.0.2.7")?, address("2001:db8::7")?]),
        r#"<create><host:create>
             <host:name>ns1.alder.example</host:name>
             <host:addr ip="v4">192.0.2.7</host:addr>
             <host:addr ip="v6">2001:db8::7</host:addr>
           </host:create></create>"#,
    )
}

#[test]
fn create_reply_has_the_date() -> Outcome {
    assert_data(
        host::CreData::new("ns1.alder.example".parse()?, "2026-03-01T12:00:00Z".parse()?),
        "<host:creData>
           <host:name>ns1.alder.example</host:name>
           <host:crDate>2026-03-01T12:00:00Z</host:crDate>
         </host:creData>",
    )
}

#[test]
fn update_adds_removes_and_renames() -> Outcome {
    let update = host::Update::new("ns1.alder.example".parse()?)
        .with_add(host::AddRem::new().with_status([host::Status::new(StatusValue::ClientDeleteProhibited)]))
        .with_rem(host::AddRem::new().with_addr([address("2001:db8::7")?]))
        .with_chg(host::Chg::new("dns.alder.example".parse()?));
    assert_command(
        update,
        r#"<update><host:update>
             <host:name>ns1.alder.example</host:name>
             <host:add><host:status s="clientDeleteProhibited"/></host:add>
             <host:rem><host:addr ip="v6">2001:db8::7</host:addr></host:rem>
             <host:chg><host:name>dns.alder.example</host:name></host:chg>
           </host:update></update>"#,
    )
}

#[test]
fn pending_action_notice_can_report_a_refusal() -> Outcome {
    let name = host::PaName::new("ns1.alder.example".parse()?, false);
    assert_data(
        host::PanData::new(name, epp::TrId::new("SV-77".parse()?), "2026-03-02T07:00:00Z".parse()?),
        r#"<host:panData>
             <host:name paResult="0">ns1.alder.example</host:name>
             <host:paTRID><svTRID>SV-77</svTRID></host:paTRID>
             <host:paDate>2026-03-02T07:00:00Z</host:paDate>
           </host:panData>"#,
    )
}
