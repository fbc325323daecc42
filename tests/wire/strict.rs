//! What strict mode says, and the settings of an encode.

use eppgen::epp::Epp;
use eppgen::{DecodeOptions, EncodeOptions, Mode, Request, Rule, domain};

use crate::frames::*;

fn create() -> domain::Create {
    domain::Create::new("one.example".parse().unwrap(), domain::AuthInfo::password("2fooBAR").unwrap())
}

#[test]
fn an_error_says_where_what_was_found_and_what_was_wanted() {
    let request = Request::from(create().with_period(domain::Period::years(2).unwrap()));
    let frame = request.to_xml_with(&EncodeOptions::new(Mode::Strict).with_indent()).unwrap().replace(">2<", ">100<");
    let error = Epp::from_xml(&frame).unwrap_err();
    assert_eq!(error.to_string(), "epp/command/create/domain:create/period (line 7): 100 is above the maximum 99");
    assert_eq!(error.rule(), Rule::Range);
}

#[test]
fn an_encode_names_the_same_path() {
    let contact = |id: &str| domain::Contact::new(eppgen::eppcom::ClId::new_unchecked(id));
    let error = Request::from(create().with_contact([contact("fine"), contact("x")])).to_xml().unwrap_err();
    assert_eq!((error.path(), error.line()), ("epp/command/create/domain:create/contact[2]", None));
}

#[test]
fn names_match_by_namespace_and_never_by_prefix() {
    let frame = |uri: &str| {
        reply(&format!(r#"<host:renData xmlns:host="{uri}"><host:name>a.example</host:name></host:renData>"#))
    };
    assert_eq!(data::<domain::RenData>(&strict(frame(domain::NAMESPACE)).unwrap()).name, "a.example");
    assert_eq!(strict(frame("urn:ietf:params:xml:ns:domain-2.0")).unwrap_err().rule(), Rule::UnknownNamespace);
}

#[test]
fn from_xml_wants_its_own_element() {
    let error = domain::Delete::from_xml(&create().to_xml().unwrap()).unwrap_err();
    assert!(
        error.to_string().contains("the root is create in") && error.to_string().contains("expected delete"),
        "{error}"
    );
}

#[test]
fn aliases_apply_in_both_directions() {
    const OWN: &str = "https://epp.example/schema/epp-own-1.0.xsd";
    let request = Request::from(create());
    let xml = request
        .to_xml_with(&EncodeOptions::new(Mode::Strict).with_alias(eppgen::epp::NAMESPACE, OWN).with_schema_location())
        .unwrap();
    assert!(xml.contains(&format!(r#"<epp xmlns="{OWN}""#)) && !xml.contains(eppgen::epp::NAMESPACE), "{xml}");
    assert!(xml.contains(r#"xsi:schemaLocation="urn:ietf:params:xml:ns:domain-1.0 domain-1.0.xsd""#), "{xml}");
    assert!(strict(&xml).is_err());
    let options = DecodeOptions::new(Mode::Strict).with_alias(eppgen::epp::NAMESPACE, OWN);
    assert_eq!(
        eppgen::catalog().decode_with(xml.as_bytes(), &options).unwrap().value.downcast_ref(),
        Some(request.frame())
    );
}

#[test]
fn a_frame_longer_than_the_writers_first_buffer_comes_back_the_same() {
    for count in 1..120 {
        let check = Request::from(domain::Check::new(
            (0..count).map(|number| format!("{number:0count$}.example").parse().unwrap()),
        ));
        assert_eq!(&Epp::from_xml(&check.to_xml().unwrap()).unwrap(), check.frame());
    }
}

#[test]
fn errors_can_cross_threads() {
    fn accepts<E: std::error::Error + Send + Sync + 'static>(error: E) -> String {
        std::thread::spawn(move || error.to_string()).join().unwrap()
    }
    assert_eq!(accepts(strict("").unwrap_err()), "line 1: not well-formed: the frame has no element");
    assert_eq!(accepts(domain::Period::years(0).unwrap_err()), "0 is below the minimum 1");
}
