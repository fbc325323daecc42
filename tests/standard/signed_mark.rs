//! A signed mark (RFC 7848 §2.3) goes out byte for byte as it was given.

use eppgen::epp::Epp;
use eppgen::{EncodeOptions, Mode, Request, domain, launch, smd};

use crate::Outcome;

/// Spelled in every way that a writer would change.
const SIGNED: &str = concat!(
    "<s:signedMark  id = '_m&#x31;'\r\n\txmlns:s=\"urn:ietf:params:xml:ns:signedMark-1.0\" >\r\n",
    "\t<s:id> 7-1 </s:id><!-- issued once -->\r\n",
    "  <s:issuerInfo issuerID=\"2\"><s:org>Marks &#38; <![CDATA[<Seals>]]></s:org>",
    "<s:email>marks&#64;validator.example</s:email></s:issuerInfo>\n",
    "<s:notBefore>2026-01-01T00:00:00.000Z</s:notBefore><s:notAfter>2027-01-01T00:00:00+00:00</s:notAfter >",
    "<mark xmlns='urn:ietf:params:xml:ns:mark-1.0'></mark>\r",
    "<Signature xmlns=\"http://www.w3.org/2000/09/xmldsig#\"><SignedInfo>",
    "<CanonicalizationMethod Algorithm=\"http://www.w3.org/2001/10/xml-exc-c14n#\" />",
    "<SignatureMethod Algorithm=\"http://www.w3.org/2001/04/xmldsig-more#rsa-sha256\"></SignatureMethod>",
    "<Reference URI=\"#_m1\" Id=\"r1\"><DigestMethod Algorithm=\"http://www.w3.org/2001/04/xmlenc#sha256\"/>",
    "<DigestValue>ZGln\r\nZXN0</DigestValue></Reference></SignedInfo>",
    "<SignatureValue>c2ln&#13;\nbmVk</SignatureValue></Signature>\r\n",
    "</s:signedMark\t>",
);

fn sunrise(marks: launch::Marks) -> Outcome<Request<domain::Create>> {
    Ok(crate::launch::create()?.extend(launch::Create::new("sunrise".parse()?).with_marks(marks)))
}

fn signed_sunrise() -> Outcome<Request<domain::Create>> {
    sunrise(launch::Marks::SignedMark(vec![smd::SignedMark::from_xml(SIGNED)?.into()]))
}

#[test]
fn its_values_can_be_read() -> Outcome {
    let signed = smd::SignedMark::from_xml(SIGNED)?;
    assert_eq!(signed.id, "7-1");
    assert_eq!(signed.issuer_info.org, "Marks & <Seals>");
    assert_eq!(signed.signature.signature_value.value.as_bytes(), b"signed");
    Ok(())
}

#[test]
fn it_is_written_as_given() -> Outcome {
    let signed = smd::SignedMark::from_xml(&format!("<?xml version=\"1.0\"?>\r\n{SIGNED}\r\n"))?;
    assert_eq!(signed.source(), SIGNED);
    assert!(signed.to_xml()?.ends_with(&format!("?>{SIGNED}")));
    Ok(())
}

#[test]
fn no_option_changes_it_within_a_create() -> Outcome {
    let (request, plain) = (signed_sunrise()?, EncodeOptions::new(Mode::Strict));
    assert!(request.to_xml()?.contains(&format!("</launch:phase>{SIGNED}</launch:create>")));
    for options in [plain.clone().with_indent(), plain.with_schema_location(), EncodeOptions::new(Mode::Lenient)] {
        assert!(request.to_xml_with(&options)?.contains(SIGNED), "{options:?}");
    }
    Ok(())
}

#[test]
fn it_survives_a_proxy_that_decodes_the_frame() -> Outcome {
    assert!(Epp::from_xml(&signed_sunrise()?.to_xml()?)?.to_xml()?.contains(SIGNED));
    Ok(())
}

#[test]
fn it_survives_json() -> Outcome {
    let json = serde_json::to_string(signed_sunrise()?.frame())?;
    assert!(
        serde_json::from_str::<Epp>(&json)?.to_xml()?.contains(&format!("</launch:phase>{SIGNED}</launch:create>"))
    );
    let alone = serde_json::to_string(&smd::SignedMark::from_xml(SIGNED)?)?;
    assert_eq!(serde_json::from_str::<smd::SignedMark>(&alone)?.source(), SIGNED);
    Ok(())
}

#[test]
fn an_encoded_one_is_plain_text() -> Outcome {
    let xml = sunrise(launch::Marks::EncodedSignedMark(vec!["PHNtZDo+".parse()?]))?.to_xml()?;
    let element = r#"<smd:encodedSignedMark xmlns:smd="urn:ietf:params:xml:ns:signedMark-1.0">PHNtZDo+</smd:"#;
    assert!(xml.contains(element), "{xml}");
    Ok(())
}
