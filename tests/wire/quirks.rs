//! Replies that break the schemas as real registries do.

use eppgen::domain::{self, ChkData, ContactType, InfData, StatusValue};
use eppgen::epp::{ResultCode, ValueOrExtValue};
use eppgen::jiff::civil::date;
use eppgen::{AnyElement, Deviation, Node, Rule, rgp};

use crate::frames::{data, lenient, payload, quirk, response, rules, strict};

fn valid(name: &str) -> AnyElement {
    let decoded = lenient(quirk(name));
    assert_eq!((&decoded.deviations[..], strict(quirk(name)).as_ref()), (&[][..], Ok(&decoded.value)));
    decoded.value
}

/// Strict mode refuses the frame at `path`, and lenient mode names the same place and `rule`.
fn invalid(name: &str, path: &str, rule: Rule) -> (AnyElement, Deviation) {
    let error = strict(quirk(name)).unwrap_err();
    assert!(error.path().ends_with(path) && error.line().is_some(), "{error}");
    let mut decoded = lenient(quirk(name));
    assert_eq!(rules(&decoded.deviations), [rule]);
    assert!(decoded.deviations[0].path.ends_with(path), "{}", decoded.deviations[0]);
    (decoded.value, decoded.deviations.remove(0))
}

#[test]
fn no_prefixes() {
    let frame = valid("no-prefixes");
    let answers: Vec<_> = data::<ChkData>(&frame).cd.iter().map(|cd| (cd.name.value.as_str(), cd.name.avail)).collect();
    assert_eq!(answers, [("one.example", true), ("two.example", false)]);
}

#[test]
fn date_without_zone() {
    let frame = valid("date-without-zone");
    let InfData { cr_date: Some(created), ex_date: Some(expires), .. } = data(&frame) else { panic!() };
    assert_eq!((created.offset(), expires.offset()), (None, None));
    assert_eq!(created.timestamp().to_string(), "2021-03-04T05:06:07.123Z");
    assert_eq!(expires.timestamp().to_string(), "0001-01-01T00:00:00Z");
}

#[test]
fn date_with_offset() {
    let frame = valid("date-with-offset");
    let InfData { name, ex_date: Some(expires), .. } = data(&frame) else { panic!() };
    assert_eq!(expires.timestamp().to_string(), "2026-12-31T22:30:00Z");
    assert_eq!(expires.to_string(), "2027-01-01T00:30:00+02:00");
    let renew = domain::Renew::new(name.clone(), expires.date());
    assert!(renew.to_xml().unwrap().contains("<domain:curExpDate>2027-01-01</domain:curExpDate>"));
}

#[test]
fn split_password() {
    assert_eq!(data::<InfData>(&valid("split-password")).auth_info.as_ref().unwrap().as_password(), Some("a&b<cé"));
}

#[test]
fn markup_in_message() {
    let frame = valid("markup-in-message");
    let queue = response(&frame).msg_q.as_ref().unwrap();
    let [Node::Text(before), Node::Element(why), Node::Text(after)] = &queue.msg.as_ref().unwrap().content[..] else {
        panic!()
    };
    assert_eq!((queue.id.as_str(), &**before, &**after), ("m-7", "Locked ", " today"));
    assert_eq!((why.name(), why.as_tree().unwrap().text()), ("why", "court order".into()));
}

#[test]
fn unhandled_namespace() {
    let frame = valid("unhandled-namespace");
    let [ValueOrExtValue::ExtValue(held)] = &response(&frame).result[0].value_or_ext_value[..] else { panic!() };
    let grace: rgp::InfData = held.value.content.elements().next().unwrap().decode().unwrap();
    assert_eq!(grace.rgp_status[0].s, rgp::StatusValue::RedemptionPeriod);
}

#[test]
fn long_reason() {
    let (frame, _) = invalid("long-reason", "cd/reason", Rule::Length);
    let answer = &data::<ChkData>(&frame).cd[0];
    assert!(!answer.name.avail);
    assert_eq!(
        answer.reason.as_ref().unwrap().value,
        "Reserved by the registry under the naming rules for public bodies"
    );
}

#[test]
fn short_client_id() {
    assert_eq!(data::<InfData>(&invalid("short-client-id", "clID", Rule::Length).0).cl_id, "42");
}

#[test]
fn odd_roid() {
    assert_eq!(data::<InfData>(&invalid("odd-roid", "roid", Rule::Pattern).0).roid, "90125");
}

#[test]
fn unknown_contact_type() {
    let (frame, _) = invalid("unknown-contact-type", "contact/@type", Rule::Enumeration);
    let contact = &data::<InfData>(&frame).contact[0];
    assert_eq!((contact.value.as_str(), &contact.r#type), ("c100", &Some(ContactType::Unlisted("onsite".into()))));
}

#[test]
fn unknown_status() {
    let (frame, _) = invalid("unknown-status", "status/@s", Rule::Enumeration);
    let statuses: Vec<_> = data::<InfData>(&frame).status.iter().map(|status| status.s.clone()).collect();
    assert_eq!(statuses, [StatusValue::Unlisted("quarantined".into()), StatusValue::ClientHold]);
}

#[test]
fn empty_date() {
    let (frame, _) = invalid("empty-date", "upDate", Rule::Type);
    let InfData { up_date, ex_date, .. } = data(&frame);
    assert_eq!((*up_date, ex_date.unwrap().to_string()), (None, "2027-01-01T00:00:00Z".into()));
}

#[test]
fn space_in_date() {
    let expires = data::<InfData>(&invalid("space-in-date", "exDate", Rule::Type).0).ex_date.unwrap();
    assert_eq!((expires.civil(), expires.offset()), (date(2027, 1, 1).at(10, 0, 0, 0), None));
}

#[test]
fn empty_contact() {
    assert_eq!(data::<InfData>(&invalid("empty-contact", "contact", Rule::Length).0).cl_id, "Registrar1");
}

#[test]
fn private_child() {
    let (frame, deviation) = invalid("private-child", "registryLock", Rule::UnexpectedElement);
    let (info, held) = (data::<InfData>(&frame), deviation.element.unwrap());
    assert!(info.cl_id == "Registrar1" && info.ex_date.is_some());
    assert_eq!((held.name(), held.text()), ("registryLock", "1".into()));
}

#[test]
fn out_of_order() {
    let (frame, _) = invalid("out-of-order", "crDate", Rule::Order);
    let InfData { cr_date, ex_date, .. } = data(&frame);
    assert_eq!([cr_date, ex_date].map(|date| date.unwrap().civil().year()), [2020, 2027]);
}

#[test]
fn unknown_extension() {
    let (frame, _) = invalid("unknown-extension", "x:infData", Rule::UnknownNamespace);
    assert_eq!(data::<InfData>(&frame).name, "one.example");
    let [private, grace] = &response(&frame).extension.as_ref().unwrap().any[..] else { panic!() };
    assert_eq!(private.as_tree().unwrap().child("tier").unwrap().text(), "gold");
    assert_eq!(grace.downcast_ref::<rgp::InfData>().unwrap().rgp_status[0].s, rgp::StatusValue::AddPeriod);
}

#[test]
fn missing_required() {
    let (frame, deviation) = invalid("missing-required", "domain:trnData", Rule::MissingElement);
    assert!(deviation.to_string().contains("acDate"));
    let reply = response(&frame);
    assert_eq!(reply.result[0].code, ResultCode::ActionPending);
    assert_eq!((reply.tr_id.cl_trid.as_ref().unwrap().as_str(), reply.tr_id.sv_trid.as_str()), ("C-1", "S-1"));
    assert_eq!(payload(&frame).as_tree().unwrap().child("acID").unwrap().text(), "Registrar2");
}

#[test]
fn greeting_without_dcp() {
    assert!(strict(quirk("greeting-without-dcp")).unwrap_err().path().starts_with("epp/greeting"));
    let decoded = lenient(quirk("greeting-without-dcp"));
    let causes = format!("{:?}", decoded.deviations);
    assert!(causes.contains("expected dcp") && causes.contains("expected version"), "{causes}");
    let menu = decoded.value.as_tree().unwrap().child("greeting").unwrap().child("svcMenu").unwrap();
    assert_eq!(menu.child("objURI").unwrap().text(), domain::NAMESPACE);
}

#[test]
fn undeclared_prefix() {
    let (frame, _) = invalid("undeclared-prefix", "epp:poll", Rule::WellFormed);
    let result = &response(&frame).result[0];
    assert_eq!((result.code.number(), result.msg.value.as_str()), (Some(2003), "Parameter missing"));
}

#[test]
fn broken_name_in_value() {
    let (frame, _) = invalid("broken-name-in-value", "result/value", Rule::WellFormed);
    let result = &response(&frame).result[0];
    assert_eq!((result.code.number(), result.msg.value.as_str()), (Some(2005), "Bad value"));
}

#[test]
fn control_character() {
    let (frame, _) = invalid("control-character", "cd/reason", Rule::WellFormed);
    let answer = &data::<ChkData>(&frame).cd[0];
    assert_eq!((answer.name.avail, answer.reason.as_ref().unwrap().value.as_str()), (false, "In\u{FFFD}use"));
}
