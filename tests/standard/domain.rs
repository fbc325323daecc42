//! Domain names (RFC 5731).

use std::net::Ipv4Addr;

use eppgen::domain::{self, AuthInfo, Period, StatusValue};
use eppgen::eppcom::TrStatus;
use eppgen::{AnyContent, Rule, epp};

use crate::Outcome;
use crate::envelope::{assert_command, assert_data};

fn tech(id: &str) -> Outcome<domain::Contact> {
    Ok(domain::Contact::new(id.parse()?).with_type("tech".parse()?))
}

#[test]
fn check_lists_its_names() -> Outcome {
    assert_command(
        domain::Check::new(["alder.example".parse()?, "birch.example".parse()?]),
        "<check><domain:check>
           <domain:name>alder.example</domain:name>
           <domain:name>birch.example</domain:name>
         </domain:check></check>",
    )
}

#[test]
fn check_without_names_is_not_written() {
    assert_eq!(domain::Check::new([]).to_xml().unwrap_err().rule(), Rule::Count);
}

#[test]
fn check_reply_says_why_a_name_is_taken() -> Outcome {
    let free = domain::Cd::new(domain::CheckName::new("alder.example".parse()?, true));
    let taken =
        domain::Cd::new(domain::CheckName::new("birch.example".parse()?, false)).with_reason("Reserved".parse()?);
    assert_data(
        domain::ChkData::new([free, taken]),
        r#"<domain:chkData>
             <domain:cd><domain:name avail="1">alder.example</domain:name></domain:cd>
             <domain:cd>
               <domain:name avail="0">birch.example</domain:name>
               <domain:reason>Reserved</domain:reason>
             </domain:cd>
           </domain:chkData>"#,
    )
}

#[test]
fn info_picks_hosts_and_gives_a_password() -> Outcome {
    let name = domain::InfoName::new("alder.example".parse()?).with_hosts(domain::Hosts::Del);
    assert_command(
        domain::Info::new(name).with_auth_info(AuthInfo::password("tr33<&>")?),
        r#"<info><domain:info>
             <domain:name hosts="del">alder.example</domain:name>
             <domain:authInfo><domain:pw>tr33&lt;&amp;&gt;</domain:pw></domain:authInfo>
           </domain:info></info>"#,
    )
}

#[test]
fn info_sends_no_default_that_was_not_set() -> Outcome {
    let info = domain::Info::new("alder.example".parse()?);
    assert_eq!(info.name.hosts(), domain::Hosts::All);
    assert_command(info, "<info><domain:info><domain:name>alder.example</domain:name></domain:info></info>")
}

#[test]
fn info_reply_has_every_part_in_order() -> Outcome {
    let data = domain::InfData::new("alder.example".parse()?, "D17-WOOD".parse()?, "reg-north".parse()?)
        .with_status([domain::Status::new(StatusValue::ClientHold).with_value("Unpaid".parse()?)])
        .with_registrant("owner-1".parse()?)
        .with_contact([tech("ops-1")?])
        .with_ns(domain::Ns::HostObj(vec!["ns1.alder.example".parse()?]))
        .with_host(["ns1.alder.example".parse()?])
        .with_cr_id("reg-south".parse()?)
        .with_cr_date("2024-02-29T08:15:00Z".parse()?)
        .with_up_id("reg-north".parse()?)
        .with_up_date("2025-06-01T09:00:00Z".parse()?)
        .with_ex_date("2028-02-29T08:15:00Z".parse()?)
        .with_tr_date("2025-05-20T10:30:00Z".parse()?)
        .with_auth_info(AuthInfo::password("tr33-bark")?);
    assert_data(
        data,
        r#"<domain:infData>
             <domain:name>alder.example</domain:name>
             <domain:roid>D17-WOOD</domain:roid>
             <domain:status s="clientHold">Unpaid</domain:status>
             <domain:registrant>owner-1</domain:registrant>
             <domain:contact type="tech">ops-1</domain:contact>
             <domain:ns><domain:hostObj>ns1.alder.example</domain:hostObj></domain:ns>
             <domain:host>ns1.alder.example</domain:host>
             <domain:clID>reg-north</domain:clID>
             <domain:crID>reg-south</domain:crID>
             <domain:crDate>2024-02-29T08:15:00Z</domain:crDate>
             <domain:upID>reg-north</domain:upID>
             <domain:upDate>2025-06-01T09:00:00Z</domain:upDate>
             <domain:exDate>2028-02-29T08:15:00Z</domain:exDate>
             <domain:trDate>2025-05-20T10:30:00Z</domain:trDate>
             <domain:authInfo><domain:pw>tr33-bark</domain:pw></domain:authInfo>
           </domain:infData>"#,
    )
}

#[test]
fn create_gives_name_servers_with_their_addresses() -> Outcome {
    let glue = domain::HostAttr::new("ns1.alder.example".parse()?).with_host_addr([Ipv4Addr::new(192, 0, 2, 7).into()]);
    let create = domain::Create::new("alder.example".parse()?, AuthInfo::password("tr33-bark")?)
        .with_period(Period::years(3)?)
        .with_ns(domain::Ns::HostAttr(vec![glue]))
        .with_registrant("owner-1".parse()?)
        .with_contact([tech("ops-1")?]);
    assert_command(
        create,
        r#"<create><domain:create>
             <domain:name>alder.example</domain:name>
             <domain:period unit="y">3</domain:period>
             <domain:ns><domain:hostAttr>
               <domain:hostName>ns1.alder.example</domain:hostName>
               <domain:hostAddr ip="v4">192.0.2.7</domain:hostAddr>
             </domain:hostAttr></domain:ns>
             <domain:registrant>owner-1</domain:registrant>
             <domain:contact type="tech">ops-1</domain:contact>
             <domain:authInfo><domain:pw>tr33-bark</domain:pw></domain:authInfo>
           </domain:create></create>"#,
    )
}

#[test]
fn create_reply_has_both_dates() -> Outcome {
    assert_data(
        domain::CreData::new("alder.example".parse()?, "2026-03-01T12:00:00Z".parse()?)
            .with_ex_date("2029-03-01T12:00:00Z".parse()?),
        "<domain:creData>
           <domain:name>alder.example</domain:name>
           <domain:crDate>2026-03-01T12:00:00Z</domain:crDate>
           <domain:exDate>2029-03-01T12:00:00Z</domain:exDate>
         </domain:creData>",
    )
}

#[test]
fn delete_ends_with_the_transaction_id() -> Outcome {
    assert_command(
        eppgen::Request::from(domain::Delete::new("alder.example".parse()?)).with_cl_trid("CL-42".parse()?),
        "<delete><domain:delete><domain:name>alder.example</domain:name></domain:delete></delete>
         <clTRID>CL-42</clTRID>",
    )
}

#[test]
fn renew_names_the_current_expiry() -> Outcome {
    assert_command(
        domain::Renew::new("alder.example".parse()?, "2029-03-01".parse()?).with_period(Period::months(18)?),
        r#"<renew><domain:renew>
             <domain:name>alder.example</domain:name>
             <domain:curExpDate>2029-03-01</domain:curExpDate>
             <domain:period unit="m">18</domain:period>
           </domain:renew></renew>"#,
    )
}

#[test]
fn renew_reply_has_the_new_expiry() -> Outcome {
    assert_data(
        domain::RenData::new("alder.example".parse()?).with_ex_date("2030-09-01T12:00:00Z".parse()?),
        "<domain:renData>
           <domain:name>alder.example</domain:name>
           <domain:exDate>2030-09-01T12:00:00Z</domain:exDate>
         </domain:renData>",
    )
}

#[test]
fn transfer_request_can_use_a_contacts_password() -> Outcome {
    let password = eppgen::eppcom::PwAuthInfo::new("l3af".parse()?).with_roid("C9-WOOD".parse()?);
    let transfer = domain::Transfer::new("alder.example".parse()?)
        .with_period(Period::years(1)?)
        .with_auth_info(AuthInfo::Pw(password));
    assert_command(
        transfer.request(),
        r#"<transfer op="request"><domain:transfer>
             <domain:name>alder.example</domain:name>
             <domain:period unit="y">1</domain:period>
             <domain:authInfo><domain:pw roid="C9-WOOD">l3af</domain:pw></domain:authInfo>
           </domain:transfer></transfer>"#,
    )
}

#[test]
fn each_other_transfer_operation_has_its_method() -> Outcome {
    let transfer = domain::Transfer::new("alder.example".parse()?);
    let object = "<domain:transfer><domain:name>alder.example</domain:name></domain:transfer>";
    for (request, op) in [
        (transfer.clone().query(), "query"),
        (transfer.clone().approve(), "approve"),
        (transfer.clone().reject(), "reject"),
        (transfer.cancel(), "cancel"),
    ] {
        assert_command(request, &format!(r#"<transfer op="{op}">{object}</transfer>"#))?;
    }
    Ok(())
}

#[test]
fn transfer_reply_names_both_registrars() -> Outcome {
    let data = domain::TrnData::new(
        "alder.example".parse()?,
        TrStatus::Pending,
        "reg-south".parse()?,
        "2026-04-01T00:00:00Z".parse()?,
        "reg-north".parse()?,
        "2026-04-06T00:00:00Z".parse()?,
    );
    assert_data(
        data.with_ex_date("2030-03-01T12:00:00Z".parse()?),
        "<domain:trnData>
           <domain:name>alder.example</domain:name>
           <domain:trStatus>pending</domain:trStatus>
           <domain:reID>reg-south</domain:reID>
           <domain:reDate>2026-04-01T00:00:00Z</domain:reDate>
           <domain:acID>reg-north</domain:acID>
           <domain:acDate>2026-04-06T00:00:00Z</domain:acDate>
           <domain:exDate>2030-03-01T12:00:00Z</domain:exDate>
         </domain:trnData>",
    )
}

#[test]
fn update_adds_removes_and_changes() -> Outcome {
    let add = domain::AddRem::new()
        .with_ns(domain::Ns::HostObj(vec!["ns2.birch.example".parse()?]))
        .with_status([domain::Status::new(StatusValue::ClientTransferProhibited)]);
    let chg = domain::Chg::new()
        .with_registrant("owner-2".parse()?)
        .with_auth_info(domain::AuthInfoChg::password("n3w-bark")?);
    let update = domain::Update::new("alder.example".parse()?)
        .with_add(add)
        .with_rem(domain::AddRem::new().with_contact([tech("ops-1")?]))
        .with_chg(chg);
    assert_command(
        update,
        r#"<update><domain:update>
             <domain:name>alder.example</domain:name>
             <domain:add>
               <domain:ns><domain:hostObj>ns2.birch.example</domain:hostObj></domain:ns>
               <domain:status s="clientTransferProhibited"/>
             </domain:add>
             <domain:rem><domain:contact type="tech">ops-1</domain:contact></domain:rem>
             <domain:chg>
               <domain:registrant>owner-2</domain:registrant>
               <domain:authInfo><domain:pw>n3w-bark</domain:pw></domain:authInfo>
             </domain:chg>
           </domain:update></update>"#,
    )
}

#[test]
fn update_clears_the_registrant_and_the_password() -> Outcome {
    let chg =
        domain::Chg::new().with_registrant("".parse()?).with_auth_info(domain::AuthInfoChg::Null(AnyContent::new()));
    assert_command(
        domain::Update::new("alder.example".parse()?).with_chg(chg),
        "<update><domain:update>
           <domain:name>alder.example</domain:name>
           <domain:chg><domain:registrant/><domain:authInfo><domain:null/></domain:authInfo></domain:chg>
         </domain:update></update>",
    )
}

#[test]
fn pending_action_notice_names_its_transaction() -> Outcome {
    let name = domain::PaName::new("alder.example".parse()?, true);
    let transaction = epp::TrId::new("SV-77".parse()?).with_cl_trid("CL-42".parse()?);
    assert_data(
        domain::PanData::new(name, transaction, "2026-03-02T07:00:00Z".parse()?),
        r#"<domain:panData>
             <domain:name paResult="1">alder.example</domain:name>
             <domain:paTRID><clTRID>CL-42</clTRID><svTRID>SV-77</svTRID></domain:paTRID>
             <domain:paDate>2026-03-02T07:00:00Z</domain:paDate>
           </domain:panData>"#,
    )
}
