//! Each kind of fault that lenient mode gets past, beyond the recorded ones.

use eppgen::domain::{ChkData, InfData, Ns};
use eppgen::epp::ResultCode;
use eppgen::{EncodeOptions, Mode, Rule, e164};

use crate::frames::*;

fn read(children: &str) -> (InfData, Vec<eppgen::Deviation>) {
    let decoded = lenient(info(children));
    (data::<InfData>(&decoded.value).clone(), decoded.deviations)
}

#[test]
fn dates_are_read_in_every_spelling_that_leaves_no_doubt() {
    for (spelled, meant) in [
        ("2027-01-02 10:00:00 UTC", "2027-01-02T10:00:00Z"),
        ("2027-01-02t10:00:00,5z", "2027-01-02T10:00:00.5Z"),
        ("2027-01-02T10:00:00+0200", "2027-01-02T10:00:00+02:00"),
        ("2027-01-02 10:00-05", "2027-01-02T10:00:00-05:00"),
        ("20270102T100000Z", "2027-01-02T10:00:00Z"),
        ("2027/01/02", "2027-01-02T00:00:00"),
    ] {
        let (info, deviations) = read(&format!("{REQUIRED}<exDate>{spelled}</exDate>"));
        assert_eq!((info.ex_date.unwrap().to_string(), deviations[0].text.as_deref()), (meant.into(), Some(spelled)));
    }
}

#[test]
fn a_date_that_could_mean_two_things_is_absent_and_its_text_is_kept() {
    for spelled in ["01/02/2027", "0000-00-00T00:00:00Z", "2027-01-02 10:00:00 CST", "never"] {
        let (info, deviations) = read(&format!("{REQUIRED}<exDate>{spelled}</exDate>"));
        assert_eq!((info.ex_date, deviations[0].text.as_deref()), (None, Some(spelled)));
    }
}

#[test]
fn of_a_repeated_child_the_first_is_read_and_the_deviation_holds_the_other() {
    let (info, deviations) = read(&format!("{REQUIRED}<clID>Other</clID>"));
    assert_eq!((info.cl_id.as_str(), deviations[0].element.as_ref().unwrap().text()), ("Registrar1", "Other".into()));
}

#[test]
fn a_list_that_is_too_long_or_scattered_is_read_whole() {
    let (info, deviations) = read(&format!(r#"{}{REQUIRED}<status s="inactive"/>"#, r#"<status s="ok"/>"#.repeat(11)));
    assert_eq!((info.status.len(), info.status[11].s.as_str()), (12, "inactive"));
    assert!(rules(&deviations).contains(&Rule::Count) && rules(&deviations).contains(&Rule::Order));
}

#[test]
fn of_two_alternatives_the_first_is_read() {
    let ns = "<ns><hostObj>a.example</hostObj><hostAttr><hostName>b.example</hostName></hostAttr><hostObj>c.example</hostObj></ns>";
    let (info, deviations) = read(&REQUIRED.replace("<clID>", &format!("{ns}<clID>")));
    assert_eq!(info.ns, Some(Ns::HostObj(vec!["a.example".parse().unwrap(), "c.example".parse().unwrap()])));
    assert_eq!(deviations[0].element.as_ref().unwrap().name(), "hostAttr");
}

#[test]
fn an_empty_optional_element_counts_as_absent() {
    let (info, deviations) = read(&format!("{REQUIRED}<authInfo> </authInfo>"));
    assert_eq!((info.auth_info, rules(&deviations)), (None, vec![Rule::MissingElement]));
}

#[test]
fn stray_text_and_attributes_are_kept_in_their_deviations() {
    let (info, deviations) = read(&format!("note{}", REQUIRED.replace("<name>", r#"<name idn="yes">"#)));
    assert_eq!(info.name, "one.example");
    let texts: Vec<_> =
        deviations.iter().map(|deviation| (deviation.rule, deviation.text.as_deref().unwrap())).collect();
    assert_eq!(texts, [(Rule::UnexpectedText, "note"), (Rule::UnexpectedAttribute, "yes")]);
}

#[test]
fn an_answer_without_its_verdict_is_never_guessed_at() {
    let check = |avail: &str| {
        reply(&format!(
            r#"<chkData xmlns="urn:ietf:params:xml:ns:domain-1.0"><cd><name{avail}>a.example</name></cd></chkData>"#
        ))
    };
    assert!(data::<ChkData>(&lenient(check(r#" avail="TRUE""#)).value).cd[0].name.avail);
    for unreadable in ["", r#" avail="perhaps""#] {
        assert!(payload(&lenient(check(unreadable)).value).as_tree().is_some());
    }
}

#[test]
fn a_missing_part_leaves_only_the_nearest_element_under_a_wildcard_untyped() {
    let naptr = r#"<infData xmlns="urn:ietf:params:xml:ns:e164epp-1.0"><naptr><order>1</order><svc>E2U+sip</svc></naptr></infData>"#;
    let frame = lenient(info(REQUIRED).replace("<trID>", &format!("<extension>{naptr}</extension><trID>"))).value;
    assert_eq!(data::<InfData>(&frame).name, "one.example");
    let extension = &response(&frame).extension.as_ref().unwrap().any[0];
    assert!(extension.is_named::<e164::InfData>() && extension.as_tree().is_some());
}

#[test]
fn a_payload_is_typed_even_within_an_untyped_envelope() {
    let frame = lenient(info(REQUIRED).replace("<trID><svTRID>S-1</svTRID></trID>", "")).value;
    let holder = frame.as_tree().unwrap().child("response").unwrap().child("resData").unwrap();
    assert!(holder.elements().next().unwrap().downcast_ref::<InfData>().is_some());
}

#[test]
fn a_private_result_code_is_kept() {
    let frame = lenient(info(REQUIRED).replace("1000", "2309")).value;
    let code = &response(&frame).result[0].code;
    assert_eq!((code, code.number(), code.is_success()), (&ResultCode::Unlisted("2309".into()), Some(2309), false));
}

#[test]
fn what_only_lenient_mode_read_only_lenient_mode_writes() {
    for (name, kept) in [("odd-roid", ">90125<"), ("unknown-status", "quarantined"), ("missing-required", "Registrar2")]
    {
        let frame = lenient(quirk(name)).value;
        assert!(frame.to_xml().is_err(), "{name}");
        assert!(frame.to_xml_with(&EncodeOptions::new(Mode::Lenient)).unwrap().contains(kept));
    }
}

#[test]
fn a_control_character_is_replaced_when_written_as_a_reference_too() {
    let (info, deviations) = read(&REQUIRED.replace("Registrar1", "a&#1;b&#x1B;c&#x;"));
    assert_eq!(info.cl_id, "a\u{FFFD}b\u{FFFD}c&#x;");
    assert!(deviations[0].message().contains("cannot carry"), "{deviations:?}");
}

#[test]
fn in_any_order_of_children_the_first_deviation_is_where_strict_mode_stops() {
    let mut children = [
        "<name>one.example</name>",
        "<roid>D1-EX</roid>",
        r#"<status s="clientHold"/>"#,
        r#"<status s="clientRenewProhibited"/>"#,
        "<registrant>abc123</registrant>",
        "<clID>ClientX</clID>",
        "<crID>x</crID>",
    ];
    let mut rng = fastrand::Rng::with_seed(5731);
    for round in 0..600 {
        children.swap(rng.usize(round % 7..7), rng.usize(..7));
        if round % 4 == 0 {
            children.sort_by_key(|child| ["<n", "<ro", "<s", "<re", "<cl"].map(|start| !child.starts_with(start)));
        }
        let frame = info(&children.join(["\n", ""][round % 2]));
        let (error, first) = (strict(&frame).unwrap_err(), lenient(&frame).deviations.remove(0));
        assert_eq!((first.path.as_str(), first.line), (error.path(), error.line()), "{frame}");
    }
}

#[test]
fn a_list_that_comes_too_late_is_one_deviation_at_its_first_item() {
    let late = r#"<registrant>abc123</registrant><status s="clientHold"/><status s="inactive"/><clID>"#;
    let (info, deviations) = read(&REQUIRED.replace("<clID>", late));
    assert_eq!((info.status.len(), rules(&deviations)), (2, vec![Rule::Order]));
    assert!(deviations[0].to_string().ends_with("/status (line 1): is out of order; it belongs before registrant"));
}
