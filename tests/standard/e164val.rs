//! The validation of telephone numbers (RFC 5076), whose content each registry defines.

use eppgen::e164val::{self, ValidationInfo};
use eppgen::eppcom::Label;
use eppgen::{Tree, domain, mark};

use crate::Outcome;
use crate::envelope::read;

#[test]
fn renew_carries_a_validation_in_the_registrys_own_format() -> Outcome {
    let method = ValidationInfo::new(Tree::new("urn:example:validation", "v:method").with_text("callback").into());
    let renew = domain::Renew::new(Label::from_phone_number("+44 1632 960001")?, "2027-01-31".parse()?);
    let xml = renew.extend(e164val::Renew::new([e164val::Add::new(method, "val-2".parse()?)])).to_xml()?;
    let extension = concat!(
        r#"<extension><e164val:renew xmlns:e164val="urn:ietf:params:xml:ns:e164val-1.0"><e164val:add id="val-2">"#,
        r#"<e164val:validationInfo><v:method xmlns:v="urn:example:validation">callback</v:method>"#,
        "</e164val:validationInfo></e164val:add></e164val:renew></extension>",
    );
    assert!(xml.contains(extension), "{xml}");
    Ok(())
}

#[test]
fn info_reply_has_typed_content_if_the_catalog_knows_it() -> Outcome {
    let validations: e164val::InfData = read(
        r#"<extension><e164val:infData>
             <e164val:inf id="val-2"><e164val:validationInfo><mark:mark/></e164val:validationInfo></e164val:inf>
           </e164val:infData></extension>"#,
    )?;
    assert_eq!(validations.inf[0].id, "val-2");
    assert_eq!(validations.inf[0].validation_info.any.downcast_ref(), Some(&mark::Mark::new()));
    Ok(())
}
