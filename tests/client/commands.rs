//! What goes out for each kind of command.

use std::error::Error;

use eppgen::client::ErrorKind::{Invalid, OutcomeUnknown};
use eppgen::rules::{Check, Rules};
use eppgen::{Client, Mode, Request, Tree, contact, domain, e164, epp, eppcom, host, rgp, sec_dns};

use crate::script::{Heard, IETF, check, create, epp as frame};
use crate::server::{Server, assert_error, login};

type Outcome = Result<(), Box<dyn Error>>;

#[tokio::test]
async fn a_create_takes_any_number_of_extensions() -> Outcome {
    fn assert_shareable<T: Clone + Send + Sync + 'static>() {}
    assert_shareable::<(Client, eppgen::client::Error, eppgen::client::Reply<domain::CreData>)>();

    let server = Server::start(Heard::usual).await;
    let client = server.client().await;
    let naptr = e164::Naptr::new(10, 100, "E2U+sip".parse()?);
    let dnssec = sec_dns::Create::from_xml(&format!(
        r#"<create xmlns="{IETF}secDNS-1.1"><dsData><keyTag>1</keyTag><alg>13</alg><digestType>2</digestType><digest>AB</digest></dsData></create>"#
    ))?;
    let create = create("one.example").with_period(domain::Period::years(2)?);
    let reply = client.send(create.extend(e164::Create::new([naptr])).extend(dnssec)).await?;
    assert_eq!(reply.data()?.ex_date, Some("2028-01-02T03:04:05Z".parse()?));
    let grace: Option<&rgp::InfData> = reply.extension();
    assert_eq!(grace, None);

    let epp::Epp::Command(sent) = epp::Epp::from_xml(&server.heard("create")[0].xml)? else { panic!("not a command") };
    let extensions = sent.extension.unwrap().any;
    assert!(matches!(&extensions[..], [a, b] if a.is_named::<e164::Create>() && b.is_named::<sec_dns::Create>()));
    Ok(())
}

#[tokio::test]
async fn every_domain_host_and_contact_command_goes_out_valid() -> Outcome {
    let server = Server::start(Heard::usual).await;
    let client = server.client().await;
    let (name, id): (eppcom::Label, eppcom::ClId) = ("one.example".parse()?, "c100".parse()?);
    let secret = contact::AuthInfo::password("2fooBAR")?;
    let address = contact::Addr::new("Tallinn".parse()?, "EE".parse()?);
    let postal = contact::PostalInfo::new("Example".parse()?, address, contact::PostalInfoType::Int);

    client.send(check("one.example")).await?;
    client.send(domain::Info::new(domain::InfoName::new(name.clone()))).await?;
    client.send(create("one.example")).await?;
    client
        .send(domain::Update::new(name.clone()).with_chg(domain::Chg::new().with_registrant("c100".parse()?)))
        .await?;
    client.send(domain::Renew::new(name.clone(), "2030-01-01".parse()?)).await?;
    client.send(domain::Delete::new(name.clone())).await?;
    client.send(host::Check::new([name.clone()])).await?;
    client.send(host::Info::new(name.clone())).await?;
    client.send(host::Create::new(name.clone())).await?;
    client.send(host::Update::new(name.clone()).with_chg(host::Chg::new("ns2.example".parse()?))).await?;
    client.send(host::Delete::new(name.clone())).await?;
    client.send(contact::Check::new([id.clone()])).await?;
    client.send(contact::Info::new(id.clone())).await?;
    client.send(contact::Create::new(id.clone(), [postal], "a@example.com".parse()?, secret.clone())).await?;
    client.send(contact::Update::new(id.clone()).with_chg(contact::Chg::new().with_auth_info(secret.clone()))).await?;
    client.send(contact::Delete::new(id.clone())).await?;
    client.send(contact::Transfer::new(id).with_auth_info(secret).request()).await?;
    let transfer = || domain::Transfer::new(name.clone());
    let request = transfer().with_auth_info(domain::AuthInfo::password("2fooBAR")?).request();
    for operation in [request, transfer().query(), transfer().approve(), transfer().reject(), transfer().cancel()] {
        client.send(operation).await?;
    }

    for (verb, count) in
        [("check", 3), ("info", 3), ("create", 3), ("update", 3), ("delete", 3), ("renew", 1), ("transfer", 6)]
    {
        assert_eq!(server.count(verb), count, "{verb}");
        for sent in server.heard(verb) {
            eppgen::catalog().decode(sent.xml.as_bytes(), Mode::Strict)?;
        }
    }
    for (sent, op) in server.heard("transfer")[1..].iter().zip(["request", "query", "approve", "reject", "cancel"]) {
        assert!(sent.xml.contains(&format!(r#"<transfer op="{op}">"#)), "{}", sent.xml);
    }
    Ok(())
}

#[tokio::test]
async fn ids_differ_between_clients_unless_the_user_gives_one() -> Outcome {
    let server = Server::start(Heard::usual).await;
    let (first, second) = (server.client().await, server.client().await);
    assert_ne!(first.send(check("a.example")).await?.cl_trid(), second.send(check("a.example")).await?.cl_trid());
    let reply = first.send(Request::from(check("a.example")).with_cl_trid("order <7> & co".parse()?)).await?;
    assert_eq!((reply.cl_trid(), reply.sv_trid()), (Some("order <7> & co"), Some("S-1")));
    Ok(())
}

#[tokio::test]
async fn a_raw_frame_goes_out_byte_for_byte_and_its_id_is_checked() -> Outcome {
    let server = Server::answering("check", |heard| heard.usual_frame().replace("raw-2", "raw-3")).await;
    let client = server.client().await;
    let raw =
        |id: &str| frame(&format!("<command><check>\r\n<domain:name>Any_thing.</domain:name></check>{id}</command>"));
    let reply = client.send_raw(raw("<clTRID> raw-1 </clTRID>")).await?;
    assert_eq!(reply.data_as::<domain::ChkData>().unwrap().cd[0].name.value, "Any_thing.");
    assert_eq!(server.heard("check")[0].xml, raw("<clTRID> raw-1 </clTRID>"));
    assert_eq!(client.send_raw(raw("")).await?.cl_trid(), None);
    assert_error(&client.send_raw(raw("<clTRID>raw-2</clTRID>")).await.unwrap_err(), OutcomeUnknown, "raw-3");
    assert_error(&client.send_raw("").await.unwrap_err(), Invalid, "length");
    assert_error(&client.send_raw(frame("<hello/>")).await.unwrap_err(), Invalid, "hello()");
    Ok(())
}

#[tokio::test]
async fn an_untyped_object_can_be_sent() -> Outcome {
    let server = Server::start(Heard::usual).await;
    let client = login(server.builder().add_object("urn:example:balance")).await;
    let info = epp::Verb::Info(epp::ObjectCommand::new(Tree::new("urn:example:balance", "b:info").into()));
    let reply = client.send_command(epp::Command::new(info)).await?;
    assert_eq!(reply.cl_trid(), Some(server.heard("info")[0].text("clTRID")));
    Ok(())
}

#[tokio::test]
async fn what_the_schemas_forbid_is_sent_only_by_name_and_still_escaped() -> Outcome {
    let server = Server::start(Heard::usual).await;
    let client = server.client().await;
    let info = contact::Info::new(eppcom::ClId::new_unchecked("a-contact-id-that-is-<long>"));
    assert_error(&client.send(info.clone()).await.unwrap_err(), Invalid, "epp/command/info/contact:info/id");
    assert_eq!(server.count("info"), 0);

    client.send(Request::from(info.clone()).lenient()).await?;
    login(server.builder().lenient_commands()).await.send(info).await?;
    let ids: Vec<_> = server.heard("info").iter().map(|sent| sent.text("contact:id").to_owned()).collect();
    assert_eq!(ids, ["a-contact-id-that-is-&lt;long&gt;"; 2]);
    Ok(())
}

#[tokio::test]
async fn a_broken_rule_stops_a_command_unless_it_is_waived() -> Outcome {
    let server = Server::start(Heard::usual).await;
    let client = server.client().await;
    let dotted = || Request::from(check("one.example."));
    for request in [dotted(), dotted().lenient(), dotted().without_check(Check::Utc)] {
        let error = client.send(request).await.unwrap_err();
        assert_error(&error, Invalid, "trailing dot");
        assert_eq!(error.violation().unwrap().check(), Check::NameSyntax);
    }
    assert_eq!(server.count("check"), 0);
    client.send(dotted().without_check(Check::NameSyntax)).await?;
    login(server.builder().rules(Rules::all().without(Check::NameSyntax))).await.send(dotted()).await?;
    assert_eq!(server.count("check"), 2);
    Ok(())
}

#[tokio::test]
async fn a_time_with_an_offset_is_sent_only_if_that_is_waived() -> Outcome {
    let server = Server::start(Heard::usual).await;
    let client = server.client().await;
    let (text, time) = (|| rgp::ReportText::new("text"), "2026-01-02T03:04:05+02:00".parse::<eppgen::xsd::DateTime>()?);
    let report = rgp::Report::new(
        rgp::ReportData::new("a"),
        rgp::ReportData::new("b"),
        time.to_utc(),
        time,
        text(),
        [text(), text()],
    );
    let restore = rgp::Update::new(rgp::Restore::new(rgp::RestoreOp::Report).with_report(report));
    let request = domain::Update::new("one.example".parse()?).extend(restore);
    let error = client.send(request.clone()).await.unwrap_err();
    assert_error(&error, Invalid, "resTime");
    assert_eq!(error.violation().unwrap().check(), Check::Utc);
    client.send(request.without_check(Check::Utc)).await?;
    assert_eq!(server.heard("update")[0].text("rgp:resTime"), "2026-01-02T03:04:05+02:00");
    Ok(())
}

#[tokio::test]
async fn schema_locations_are_sent_when_asked_for() -> Outcome {
    let server = Server::start(Heard::usual).await;
    server.client().await.send(check("one.example")).await?;
    login(server.builder().schema_location()).await.send(check("one.example")).await?;
    let counts =
        |verb| server.heard(verb).iter().map(|sent| sent.xml.matches(":schemaLocation=").count()).collect::<Vec<_>>();
    assert_eq!([counts("login"), counts("check")], [[0, 1], [0, 2]]);
    Ok(())
}
