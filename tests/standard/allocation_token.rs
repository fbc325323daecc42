//! Allocation tokens (RFC 8495).

use eppgen::allocation_token::{self, AllocationToken};
use eppgen::domain;

use crate::Outcome;
use crate::envelope::{assert_command, read};

const TOKEN: &str =
    "<extension><allocationToken:allocationToken>won-at-auction</allocationToken:allocationToken></extension>";

#[test]
fn a_token_extends_a_create_or_a_transfer() -> Outcome {
    let token: AllocationToken = "won-at-auction".parse()?;
    assert_command(
        domain::Create::new("oak.example".parse()?, domain::AuthInfo::password("ac0rn")?).extend(token.clone()),
        &format!(
            "<create><domain:create>
               <domain:name>oak.example</domain:name>
               <domain:authInfo><domain:pw>ac0rn</domain:pw></domain:authInfo>
             </domain:create></create>
             {TOKEN}"
        ),
    )?;
    assert_command(
        domain::Transfer::new("oak.example".parse()?).request().extend(token),
        &format!(
            r#"<transfer op="request">
                 <domain:transfer><domain:name>oak.example</domain:name></domain:transfer>
               </transfer>
               {TOKEN}"#
        ),
    )
}

#[test]
fn info_is_answered_with_the_token_as_a_secret() -> Outcome {
    assert_command(
        domain::Info::new("oak.example".parse()?).extend(allocation_token::Info::new()),
        "<info><domain:info><domain:name>oak.example</domain:name></domain:info></info>
         <extension><allocationToken:info/></extension>",
    )?;
    let token: AllocationToken = read(TOKEN)?;
    assert_eq!(token, "won-at-auction");
    assert!(!format!("{token:?}").contains("auction"));
    Ok(())
}
