//! Each frame in tests/quirks, as the client gives it.

use eppgen::client::ErrorKind::{BadReply, NotSent, Rejected};
use eppgen::client::{Client, Error, Reply};
use eppgen::{Command, Element, Node, Request, domain, rgp, xsd};

use crate::script::check;
use crate::server::{Server, assert_error, refusal};

fn quirk(name: &str) -> String {
    std::fs::read_to_string(format!("{}/tests/quirks/{name}.xml", env!("CARGO_MANIFEST_DIR"))).unwrap()
}

async fn serving(verb: &'static str, name: &str) -> (Server, Client) {
    let frame = quirk(name);
    let server = Server::answering(verb, move |heard| frame.replace("C-1", heard.text("clTRID"))).await;
    let client = server.client().await;
    (server, client)
}

/// Sends `request` to a server that answers with the quirk, whose first deviation must mention `cause`.
async fn answer<C: Command>(name: &str, cause: Option<&str>, request: Request<C>) -> Result<Reply<C::Reply>, Error> {
    let (server, client) = serving(C::NAME, name).await;
    let outcome = client.send(request).await;
    let deviations = outcome.as_ref().map_or_else(|error| error.reply().unwrap().deviations(), Reply::deviations);
    match cause {
        Some(cause) => assert!(deviations[0].to_string().contains(cause), "{deviations:?}"),
        None => assert_eq!(deviations, []),
    }
    client.hello().await.unwrap();
    assert_eq!(server.count("connect"), 1);
    outcome
}

async fn info_reply(name: &str, cause: Option<&str>) -> Reply<domain::InfData> {
    answer(name, cause, domain::Info::new(domain::InfoName::new("one.example".parse().unwrap())).into()).await.unwrap()
}

async fn info(name: &str, cause: Option<&str>) -> domain::InfData {
    info_reply(name, cause).await.into_data().unwrap()
}

async fn checked(name: &str, cause: Option<&str>) -> Vec<domain::Cd> {
    answer(name, cause, check("one.example").into()).await.unwrap().data().unwrap().cd.clone()
}

fn time(text: &str) -> Option<xsd::DateTime> {
    Some(text.parse().unwrap())
}

#[tokio::test]
async fn no_prefixes() {
    let names = checked("no-prefixes", None).await;
    let answers: Vec<_> = names.iter().map(|cd| (cd.name.value.as_str(), cd.name.avail)).collect();
    assert_eq!(answers, [("one.example", true), ("two.example", false)]);
}

#[tokio::test]
async fn date_without_zone() {
    let domain = info("date-without-zone", None).await;
    let (created, expires) = (domain.cr_date.unwrap(), domain.ex_date.unwrap());
    assert_eq!((created.offset(), expires.offset()), (None, None));
    assert_eq!(created.timestamp().to_string(), "2021-03-04T05:06:07.123Z");
    assert_eq!(expires.timestamp().to_string(), "0001-01-01T00:00:00Z");
}

#[tokio::test]
async fn date_with_offset() {
    let (server, client) = serving("info", "date-with-offset").await;
    let reply = client.send(domain::Info::new(domain::InfoName::new("one.example".parse().unwrap()))).await.unwrap();
    let domain = reply.data().unwrap();
    let expires = domain.ex_date.as_ref().unwrap();
    assert_eq!(
        (&*expires.timestamp().to_string(), expires.offset().unwrap().seconds()),
        ("2026-12-31T22:30:00Z", 7200)
    );
    client.send(domain::Renew::new(domain.name.clone(), expires.date())).await.unwrap();
    assert_eq!(server.heard("renew")[0].text("domain:curExpDate"), "2027-01-01");
}

#[tokio::test]
async fn split_password() {
    assert_eq!(info("split-password", None).await.auth_info.unwrap().as_password(), Some("a&b<cé"));
}

#[tokio::test]
async fn markup_in_message() {
    let (_server, client) = serving("poll", "markup-in-message").await;
    let message = client.poll().await.unwrap().unwrap();
    let [Node::Text(before), Node::Element(why), Node::Text(after)] = &message.content().unwrap()[..] else {
        panic!("{message:?}")
    };
    assert_eq!(
        [message.id(), before, &why.as_tree().unwrap().text(), after],
        ["m-7", "Locked ", "court order", " today"]
    );
    assert_eq!(message.reply().deviations(), []);
}

#[tokio::test]
async fn unhandled_namespace() {
    let reply = info_reply("unhandled-namespace", None).await;
    assert_eq!(reply.extension::<rgp::InfData>().unwrap().rgp_status[0].s, rgp::StatusValue::RedemptionPeriod);
}

#[tokio::test]
async fn long_reason() {
    let answer = checked("long-reason", Some("reason")).await.remove(0);
    assert!(!answer.name.avail);
    assert_eq!(answer.reason.unwrap().value, "Reserved by the registry under the naming rules for public bodies");
}

#[tokio::test]
async fn short_client_id() {
    assert_eq!(info("short-client-id", Some("clID")).await.cl_id, "42");
}

#[tokio::test]
async fn odd_roid() {
    assert_eq!(info("odd-roid", Some("roid")).await.roid, "90125");
}

#[tokio::test]
async fn unknown_contact_type() {
    let contact = info("unknown-contact-type", Some("onsite")).await.contact.remove(0);
    assert_eq!(
        (contact.value.as_str(), contact.r#type),
        ("c100", Some(domain::ContactType::Unlisted("onsite".into())))
    );
}

#[tokio::test]
async fn unknown_status() {
    let statuses: Vec<_> =
        info("unknown-status", Some("quarantined")).await.status.into_iter().map(|status| status.s).collect();
    assert_eq!(statuses, [domain::StatusValue::Unlisted("quarantined".into()), domain::StatusValue::ClientHold]);
}

#[tokio::test]
async fn empty_date() {
    let domain = info("empty-date", Some("upDate")).await;
    assert_eq!((domain.up_date, domain.ex_date), (None, time("2027-01-01T00:00:00Z")));
}

#[tokio::test]
async fn space_in_date() {
    assert_eq!(info("space-in-date", Some("exDate")).await.ex_date, time("2027-01-01T10:00:00"));
}

#[tokio::test]
async fn empty_contact() {
    let domain = info("empty-contact", Some("contact")).await;
    assert_eq!(
        [domain.name.as_str(), domain.roid.as_str(), domain.cl_id.as_str()],
        ["one.example", "D1-EX", "Registrar1"]
    );
}

#[tokio::test]
async fn private_child() {
    let reply = info_reply("private-child", Some("registryLock")).await;
    let domain = reply.data().unwrap();
    assert_eq!((domain.cl_id.as_str(), &domain.ex_date), ("Registrar1", &time("2027-01-01T00:00:00Z")));
    assert_eq!(reply.deviations()[0].element.as_ref().unwrap().text(), "1");
}

#[tokio::test]
async fn out_of_order() {
    let domain = info("out-of-order", Some("Date")).await;
    assert_eq!((domain.cr_date, domain.ex_date), (time("2020-01-01T00:00:00Z"), time("2027-01-01T00:00:00Z")));
}

#[tokio::test]
async fn unknown_extension() {
    let reply = info_reply("unknown-extension", Some("urn:example:private-1.0")).await;
    assert_eq!(reply.data().unwrap().name, "one.example");
    assert_eq!(reply.extension::<rgp::InfData>().unwrap().rgp_status[0].s, rgp::StatusValue::AddPeriod);
    assert_eq!(reply.extensions()[0].as_tree().unwrap().child("tier").unwrap().text(), "gold");
}

#[tokio::test]
async fn missing_required() {
    let query = domain::Transfer::new("one.example".parse().unwrap()).query();
    let reply = answer("missing-required", Some("acDate"), query).await.unwrap();
    assert!(reply.is_pending() && reply.cl_trid().is_some() && reply.sv_trid() == Some("S-1"));
    assert_eq!(reply.res_data()[0].as_tree().unwrap().child("acID").unwrap().text(), "Registrar2");
    assert_error(&reply.data().unwrap_err(), BadReply, "acDate");
}

#[tokio::test]
async fn greeting_without_dcp() {
    let (server, client) = serving("connect", "greeting-without-dcp").await;
    assert_eq!(server.heard("login")[0].all("objURI"), [domain::Check::NAMESPACE]);
    assert_eq!((client.greeting().server_id(), client.greeting().typed()), ("Example registry", None));
    assert!(client.greeting().deviations().iter().any(|deviation| deviation.to_string().contains("dcp")));
    client.send(check("one.example")).await.unwrap();
    assert_error(&refusal(server.builder().strict_replies()).await, NotSent, "cannot read a greeting");
}

#[tokio::test]
async fn undeclared_prefix() {
    let error = answer("undeclared-prefix", Some("prefix"), check("one.example").into()).await.unwrap_err();
    assert_error(&error, Rejected, "2003 Parameter missing");
}

#[tokio::test]
async fn broken_name_in_value() {
    let error = answer("broken-name-in-value", Some("contact:"), check("one.example").into()).await.unwrap_err();
    assert_error(&error, Rejected, "2005 Bad value");
}

#[tokio::test]
async fn control_character() {
    let answer = checked("control-character", Some("U+00")).await.remove(0);
    assert!(!answer.name.avail);
    assert_eq!(answer.reason.unwrap().value, "In\u{FFFD}use");
}
