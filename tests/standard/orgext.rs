//! The organizations of an object (RFC 8544).

use eppgen::{domain, orgext};

use crate::Outcome;
use crate::envelope::{assert_command, read};

#[test]
fn update_names_an_organization_by_its_role() -> Outcome {
    let reseller = orgext::OrgId { value: "shop-1".parse()?, role: "reseller".parse()? };
    let any_proxy = orgext::OrgId { value: "".parse()?, role: "privacyproxy".parse()? };
    let change = orgext::Update::new()
        .with_add(orgext::AddRemChg::new([reseller]))
        .with_rem(orgext::AddRemChg::new([any_proxy]));
    assert_command(
        domain::Update::new("oak.example".parse()?).extend(change),
        r#"<update><domain:update><domain:name>oak.example</domain:name></domain:update></update>
           <extension><orgext:update>
             <orgext:add><orgext:id role="reseller">shop-1</orgext:id></orgext:add>
             <orgext:rem><orgext:id role="privacyproxy"/></orgext:rem>
           </orgext:update></extension>"#,
    )
}

#[test]
fn info_reply_lists_the_organizations() -> Outcome {
    let linked: orgext::InfData = read(
        r#"<extension><orgext:infData><orgext:id role="reseller">shop-1</orgext:id></orgext:infData></extension>"#,
    )?;
    assert_eq!((linked.id[0].role.as_str(), linked.id[0].value.as_str()), ("reseller", "shop-1"));
    Ok(())
}
