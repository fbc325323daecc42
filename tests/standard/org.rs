//! Organizations (RFC 8543).

use eppgen::org;

use crate::Outcome;
use crate::envelope::{assert_command, read};

#[test]
fn create_gives_a_role_and_a_contact() -> Outcome {
    let create = org::Create::new("shop-1".parse()?, [org::Role::new("reseller".parse()?)])
        .with_parent_id("reg-north".parse()?)
        .with_postal_info([org::PostalInfo::new("Example Shop".parse()?, "int".parse()?)])
        .with_url("https://shop.example/".parse()?)
        .with_contact([org::Contact::new("ops-1".parse()?, "abuse".parse()?)]);
    assert_command(
        create,
        r#"<create><org:create>
             <org:id>shop-1</org:id>
             <org:role><org:type>reseller</org:type></org:role>
             <org:parentId>reg-north</org:parentId>
             <org:postalInfo type="int"><org:name>Example Shop</org:name></org:postalInfo>
             <org:url>https://shop.example/</org:url>
             <org:contact type="abuse">ops-1</org:contact>
           </org:create></create>"#,
    )
}

#[test]
fn info_is_answered_with_roles_and_statuses() -> Outcome {
    assert_command(org::Info::new("shop-1".parse()?), "<info><org:info><org:id>shop-1</org:id></org:info></info>")?;
    let shop: org::InfData = read(
        "<resData><org:infData>
           <org:id>shop-1</org:id>
           <org:roid>O4-WOOD</org:roid>
           <org:role><org:type>reseller</org:type><org:status>linked</org:status><org:roleID>77</org:roleID></org:role>
           <org:status>hold</org:status>
           <org:crID>reg-north</org:crID>
           <org:crDate>2026-03-01T12:00:00Z</org:crDate>
         </org:infData></resData>",
    )?;
    assert_eq!(shop.status, [org::StatusValue::Hold]);
    assert_eq!(shop.role[0].status, [org::RoleStatus::Linked]);
    assert_eq!(shop.role[0].role_id, Some("77".parse()?));
    Ok(())
}
