//! Puts a test's XML in an `<epp>` frame, and holds built values to it.

use eppgen::epp::{self, Epp};
use eppgen::{AnyElement, Catalog, Command, Element, Mode, Request};

use crate::Outcome;

/// The namespaces as the RFCs register them, so that no test needs to declare one.
const ROOT: &str = r#"<epp xmlns="urn:ietf:params:xml:ns:epp-1.0"
    xmlns:allocationToken="urn:ietf:params:xml:ns:allocationToken-1.0"
    xmlns:changePoll="urn:ietf:params:xml:ns:changePoll-1.0"
    xmlns:contact="urn:ietf:params:xml:ns:contact-1.0"
    xmlns:domain="urn:ietf:params:xml:ns:domain-1.0"
    xmlns:e164="urn:ietf:params:xml:ns:e164epp-1.0"
    xmlns:e164val="urn:ietf:params:xml:ns:e164val-1.0"
    xmlns:fee="urn:ietf:params:xml:ns:epp:fee-1.0"
    xmlns:host="urn:ietf:params:xml:ns:host-1.0"
    xmlns:launch="urn:ietf:params:xml:ns:launch-1.0"
    xmlns:loginSec="urn:ietf:params:xml:ns:epp:loginSec-1.0"
    xmlns:maint="urn:ietf:params:xml:ns:epp:maintenance-1.0"
    xmlns:mark="urn:ietf:params:xml:ns:mark-1.0"
    xmlns:org="urn:ietf:params:xml:ns:epp:org-1.0"
    xmlns:orgext="urn:ietf:params:xml:ns:epp:orgext-1.0"
    xmlns:rgp="urn:ietf:params:xml:ns:rgp-1.0"
    xmlns:secDNS="urn:ietf:params:xml:ns:secDNS-1.1"
    xmlns:smd="urn:ietf:params:xml:ns:signedMark-1.0"
    xmlns:ttl="urn:ietf:params:xml:ns:epp:ttl-1.0">"#;

fn response(body: &str) -> String {
    format!(
        r#"<response><result code="1000"><msg>Done</msg></result>{body}<trID><svTRID>SV-1</svTRID></trID></response>"#
    )
}

/// What a frame's root holds, less namespace declarations.
fn undeclared(frame: &str) -> String {
    let mut pieces = frame.split(" xmlns");
    let start = pieces.next().unwrap_or_default().to_owned();
    let bare = pieces.fold(start, |bare, piece| bare + piece.splitn(3, '"').nth(2).unwrap());
    bare.split_once("<epp>").unwrap().1.strip_suffix("</epp>").unwrap().to_owned()
}

/// `frame` is written as `body`, and both texts decode to it, which holds their namespaces together.
#[track_caller]
pub fn assert_frame(catalog: &Catalog, frame: Epp, body: &str) -> Outcome {
    let body: String = body.lines().map(str::trim).collect();
    let (written, frame) = (frame.to_xml()?, AnyElement::from(frame));
    assert_eq!(undeclared(&written), body);
    for text in [written, format!("{ROOT}{body}</epp>")] {
        assert_eq!(catalog.decode(text.as_bytes(), Mode::Strict)?.value, frame);
    }
    Ok(())
}

/// The request is a `<command>` that holds `body`.
#[track_caller]
pub fn assert_command<C: Command>(request: impl Into<Request<C>>, body: &str) -> Outcome {
    assert_frame(eppgen::catalog(), request.into().into_frame(), &format!("<command>{body}</command>"))
}

fn success() -> Outcome<epp::Response> {
    let result = epp::CommandResult::new("Done".parse()?, epp::ResultCode::Success);
    Ok(epp::Response::new([result], epp::TrId::new("SV-1".parse()?)))
}

/// A reply with `data` has a `<resData>` that holds `body`.
#[track_caller]
pub fn assert_data<T: Element>(data: T, body: &str) -> Outcome {
    let reply = success()?.with_res_data(epp::ExtAny::new([data.into()]));
    assert_frame(T::catalog(), Epp::Response(reply), &response(&format!("<resData>{body}</resData>")))
}

/// A reply with `extension` has an `<extension>` that holds `body`.
#[track_caller]
pub fn assert_extension<T: Element>(extension: T, body: &str) -> Outcome {
    let reply = success()?.with_extension(epp::ExtAny::new([extension.into()]));
    assert_frame(T::catalog(), Epp::Response(reply), &response(&format!("<extension>{body}</extension>")))
}

/// The `T` in a reply whose `<resData>` or `<extension>` is `body`.
pub fn read<T: Element>(body: &str) -> Outcome<T> {
    let Epp::Response(reply) = Epp::from_xml(&format!("{ROOT}{}</epp>", response(body)))? else {
        return Err("not a response".into());
    };
    let mut elements = reply.res_data.into_iter().chain(reply.extension).flat_map(|holder| holder.any);
    Ok(elements.find_map(|element| element.downcast().ok()).ok_or("the reply lacks the element")?)
}
