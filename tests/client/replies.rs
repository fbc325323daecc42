//! What can be had from a reply, sound or broken (RFC 5730 §2.6).

use eppgen::client::ErrorKind::{BadReply, Rejected};
use eppgen::client::{Builder, Error, Reply};
use eppgen::epp::ResultCode;
use eppgen::{Limits, Request, Rule, domain, fee, rgp, rgp_draft};

use crate::script::{IETF, check, create, domain_data, epp, result, say};
use crate::server::{Server, assert_error, login};

const IDS: &str = "<trID><clTRID>C-1</clTRID><svTRID>S-1</svTRID></trID>";
const CREATED: &str = "<name>one.example</name><crDate>2026-01-02T03:04:05Z</crDate>";

/// What a create gives when `frame` is its answer. The session must go on afterwards.
async fn answered_with(frame: Vec<u8>, adjust: fn(Builder) -> Builder) -> Result<Reply<domain::CreData>, Error> {
    let server = Server::start(move |heard| if heard.verb == "create" { say(&frame) } else { heard.usual() }).await;
    let client = login(adjust(server.builder())).await;
    let outcome = client.send(Request::from(create("one.example")).with_cl_trid("C-1".parse().unwrap())).await;
    client.send(check("two.example")).await.unwrap();
    assert_eq!(server.count("connect"), 1);
    outcome
}

fn response(content: &str) -> Vec<u8> {
    epp(&format!("<response>{content}</response>")).into()
}

async fn answered(content: &str) -> Result<Reply<domain::CreData>, Error> {
    answered_with(response(content), |builder| builder).await
}

fn grace(status: &str) -> String {
    format!(r#"<infData xmlns="{IETF}rgp-1.0"><rgpStatus s="{status}"/></infData>"#)
}

#[tokio::test]
async fn a_reply_gives_all_of_its_parts() {
    let data = domain_data("creData", CREATED);
    let content = format!(
        r#"{}<msgQ count="5" id="m-1"/>{data}<extension>{}</extension>{IDS}"#,
        result(1001),
        grace("addPeriod")
    );
    let reply = answered(&content).await.unwrap();
    assert_eq!((reply.code(), reply.is_pending(), reply.message()), (ResultCode::ActionPending, true, "Code 1001"));
    assert_eq!((reply.cl_trid(), reply.sv_trid(), reply.queue().unwrap().count), (Some("C-1"), Some("S-1"), 5));
    assert_eq!(reply.data().unwrap().name, "one.example");
    assert_eq!(reply.extension::<rgp::InfData>().unwrap().rgp_status[0].s, rgp::StatusValue::AddPeriod);
    assert_eq!((reply.raw(), reply.deviations()), (&response(&content)[..], &[][..]));
}

#[tokio::test]
async fn a_rejection_gives_its_code_values_and_reasons() {
    let first = format!(
        r#"<result code="2004"><msg>Out of range</msg><value><period>77</period></value><extValue><value>{}</value><reason>At most 10 years</reason></extValue></result>"#,
        grace("addPeriod")
    );
    let error = answered(&format!("{first}{}{IDS}", result(2005))).await.unwrap_err();
    assert_error(&error, Rejected, "2004 Out of range; Code 2005; At most 10 years (clTRID C-1)");
    let reply = error.reply().unwrap();
    assert_eq!((error.code(), reply.results().len()), (Some(ResultCode::ParameterValueRangeError), 2));
    assert_eq!(reply.values().next().unwrap().content.elements().next().unwrap().as_tree().unwrap().text(), "77");
    // What a rejection quotes is the command's, and no extension of the reply.
    assert_eq!((reply.ext_values().count(), reply.extension::<rgp::InfData>()), (1, None));
}

#[tokio::test]
async fn a_code_that_rfc_5730_does_not_list_goes_by_its_first_digit() {
    assert_eq!(answered(&(result(1234) + IDS)).await.unwrap().code().number(), Some(1234));
    assert_error(&answered(&(result(2399) + IDS)).await.unwrap_err(), Rejected, "2399");
}

#[tokio::test]
async fn missing_data_is_an_error_that_still_tells_of_success() {
    let error = answered(&(result(1000) + IDS)).await.unwrap().data().unwrap_err();
    assert_error(&error, BadReply, "answered 1000, but its reply has no creData");
    assert_eq!((error.code(), error.cl_trid()), (Some(ResultCode::Success), Some("C-1")));
}

#[tokio::test]
async fn an_extension_can_be_had_as_a_type_that_the_catalog_lacks() {
    let reply =
        answered(&format!("{}<extension>{}</extension>{IDS}", result(1000), grace("pendingRestore"))).await.unwrap();
    for _ in 0..2 {
        assert_eq!(
            reply.extension::<rgp_draft::InfData>().unwrap().rgp_status.s,
            rgp_draft::StatusValue::PendingRestore
        );
        assert_eq!(reply.extension::<rgp::InfData>().unwrap().rgp_status.len(), 1);
        assert!(reply.data_as::<rgp_draft::InfData>().is_err());
    }
}

#[tokio::test]
async fn a_flaw_in_an_unhandled_namespace_is_listed() {
    let moved =
        format!("<extValue><value>{}</value><reason>not in login services</reason></extValue></result>", grace("odd"));
    let reply = answered(&(result(1000).replace("</result>", &moved) + IDS)).await.unwrap();
    assert_eq!(reply.extension::<rgp::InfData>().unwrap().rgp_status[0].s, "odd");
    assert_eq!(reply.deviations()[0].path, "epp/response/result/extValue/value/rgp:infData/rgpStatus/@s");
}

#[tokio::test]
async fn an_envelope_with_a_part_missing_still_gives_the_rest() {
    let (ok, data) = (result(1000), domain_data("creData", CREATED));
    for (content, message, ids) in [
        (format!("{ok}{data}"), "Code 1000", (None, None)),
        (format!("{ok}{data}<trID><clTRID>C-1</clTRID></trID>"), "Code 1000", (Some("C-1"), None)),
        (format!("{ok}{data}<trID><clTRID/><svTRID>S-1</svTRID></trID>"), "Code 1000", (None, Some("S-1"))),
        (format!(r#"<result code="1000"/>{data}{IDS}"#), "", (Some("C-1"), Some("S-1"))),
    ] {
        let reply = answered(&content).await.unwrap();
        assert_eq!((reply.code(), reply.message()), (ResultCode::Success, message), "{content}");
        assert_eq!((reply.cl_trid(), reply.sv_trid()), ids, "{content}");
        assert!(reply.data().is_ok() && !reply.deviations().is_empty(), "{content}");
    }
    let error = answered(&format!(r#"<result code="2302"/>{ok}{IDS}"#)).await.unwrap_err();
    assert_eq!(error.code(), Some(ResultCode::ObjectExists));
}

#[tokio::test]
async fn a_reply_that_is_not_xml_still_gives_code_message_and_ids() {
    let said = "<result code='1000'><msg>Fish &amp; <![CDATA[<chips>]]></msg></result>";
    let decoys =
        r#"<!-- <result code="2000"> --><paTRID><clTRID>old</clTRID></paTRID><x:trID><clTRID>x</clTRID></x:trID>"#;
    for (content, ids) in [
        (format!("{said}<resData><a><b></a></resData>{IDS}</response></epp>"), (Some("C-1"), Some("S-1"))),
        (format!("{said}<resData>1 < 2</resData>{IDS}{decoys}"), (Some("C-1"), Some("S-1"))),
        (format!("{said}<trID><clTRID>C-1</clTRID><svTRID>S-"), (Some("C-1"), None)),
        (format!("{said}<trID><clTRID>C-"), (None, None)),
        (format!("{said}<resData>{decoys}"), (None, None)),
    ] {
        let frame = format!(r#"<epp xmlns="{IETF}epp-1.0"><response>{content}"#);
        let reply = answered_with(frame.clone().into(), |builder| builder).await.unwrap();
        assert_eq!((reply.code(), reply.message()), (ResultCode::Success, "Fish & <chips>"), "{content}");
        assert_eq!(((reply.cl_trid(), reply.sv_trid()), reply.raw()), (ids, frame.as_bytes()), "{content}");
        assert_eq!(reply.deviations()[0].rule, Rule::WellFormed);
        assert_error(&reply.data().unwrap_err(), BadReply, "not well-formed");
    }
    let rejected = format!(r#"<e:epp><e:response><e:result code="2302"><e:msg>Taken</e:mesg></e:result>{IDS}"#);
    assert_error(&answered_with(rejected.into(), |builder| builder).await.unwrap_err(), Rejected, "2302 Taken");
}

#[tokio::test]
async fn a_broken_reply_in_utf_16_is_read_too() {
    let text = format!("<epp><response>{}<resData>{IDS}</response>", result(1000));
    for mark in ["", "\u{FEFF}"] {
        let frame = mark.encode_utf16().chain(text.encode_utf16()).flat_map(u16::to_be_bytes).collect();
        let reply = answered_with(frame, |builder| builder).await.unwrap();
        assert_eq!((reply.message(), reply.sv_trid()), ("Code 1000", Some("S-1")));
    }
}

#[tokio::test]
async fn a_reply_cut_at_any_byte_is_never_misread() {
    let whole =
        response(&format!("{}{}{IDS}", result(1000).replace("Code", "Réussi"), domain_data("creData", CREATED)));
    let (len, code_end) = (whole.len(), String::from_utf8_lossy(&whole).find(r#""1000""#).unwrap() + 6);
    let server =
        Server::start(move |heard| if heard.verb == "create" { say(&whole[..=heard.nth]) } else { heard.usual() })
            .await;
    let client = server.client().await;
    for cut in 1..=len {
        match client.send(Request::from(create("one.example")).with_cl_trid("C-1".parse().unwrap())).await {
            Ok(reply) => assert!(
                cut >= code_end && reply.code() == ResultCode::Success && reply.sv_trid().is_none_or(|id| id == "S-1")
            ),
            Err(error) => assert!(cut < code_end && error.code().is_none(), "{cut}: {error}"),
        }
        client.hello().await.unwrap();
    }
    assert_eq!(server.count("connect"), 1);
}

#[tokio::test]
async fn a_reply_past_a_limit_still_gives_its_code() {
    let deep = response(&format!("{}<resData>{}{}</resData>{IDS}", result(1000), "<a>".repeat(20), "</a>".repeat(20)));
    let reply = answered_with(deep, |builder| builder.limits(Limits::new().with_depth(10))).await.unwrap();
    assert_eq!((reply.deviations()[0].rule, reply.sv_trid()), (Rule::Limit, Some("S-1")));
}

#[tokio::test]
async fn strict_replies_refuse_a_deviation_and_keep_the_code() {
    let flawed = |code| response(&(result(code) + &domain_data("creData", &format!("{CREATED}<tier/>")) + IDS));
    let error = answered_with(flawed(1000), Builder::strict_replies).await.unwrap_err();
    assert_error(&error, BadReply, "tier");
    assert_eq!(error.reply().unwrap().data_as::<domain::CreData>().unwrap().name, "one.example");
    assert_error(&answered_with(flawed(2302), Builder::strict_replies).await.unwrap_err(), Rejected, "2302");
}

#[tokio::test]
async fn an_extension_that_cannot_be_read_is_told_from_none() {
    let with_fee = |fee: &str| {
        let extension = format!(r#"<extension><creData xmlns="{}">{fee}</creData></extension>"#, fee::NAMESPACE);
        result(1000) + &domain_data("creData", CREATED) + if fee.is_empty() { "<extra/>" } else { &extension } + IDS
    };
    assert_eq!(answered(&with_fee("")).await.unwrap().try_extension::<fee::CreData>().unwrap(), None);
    assert!(answered(&with_fee("<fee>5</fee>")).await.unwrap().try_extension::<fee::CreData>().unwrap().is_some());
    for damaged in ["<fee>2,500.00</fee>", "<fee>5</fe>"] {
        let reply = answered(&with_fee(damaged)).await.unwrap();
        assert_error(&reply.try_extension::<fee::CreData>().unwrap_err(), BadReply, "its creData cannot be read");
    }
}
