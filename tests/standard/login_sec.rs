//! Login security (RFC 8807).

use eppgen::epp::{self, Epp};
use eppgen::login_sec::{LoginSec, LoginSecData, UserAgent};

use crate::Outcome;
use crate::envelope::{assert_frame, read};

#[test]
fn login_carries_a_long_password_in_its_extension() -> Outcome {
    let options = epp::CredsOptions::new(epp::Version::V1_0, "en".parse()?);
    let services = epp::LoginSvc::new([eppgen::domain::NAMESPACE.parse()?]);
    let login = epp::Login::new("reg-north".parse()?, "[LOGIN-SECURITY]".parse()?, options, services);
    let security = LoginSec::new()
        .with_user_agent(UserAgent::of(Some("shop 2.1".parse()?), None, Some("Linux".parse()?)).ok_or("no part")?)
        .with_pw("a passphrase of many short words".parse()?);
    assert!(!format!("{security:?}").contains("passphrase"));
    assert_frame(
        eppgen::catalog(),
        Epp::Command(epp::Command::new(epp::Verb::Login(login)).with_extension(epp::ExtAny::new([security.into()]))),
        "<command>
           <login>
             <clID>reg-north</clID>
             <pw>[LOGIN-SECURITY]</pw>
             <options><version>1.0</version><lang>en</lang></options>
             <svcs><objURI>urn:ietf:params:xml:ns:domain-1.0</objURI></svcs>
           </login>
           <extension><loginSec:loginSec>
             <loginSec:userAgent>
               <loginSec:app>shop 2.1</loginSec:app><loginSec:os>Linux</loginSec:os>
             </loginSec:userAgent>
             <loginSec:pw>a passphrase of many short words</loginSec:pw>
           </loginSec:loginSec></extension>
         </command>",
    )
}

#[test]
fn login_reply_lists_security_events() -> Outcome {
    let events: LoginSecData = read(
        r#"<extension><loginSec:loginSecData>
             <loginSec:event type="certificate" level="warning" exDate="2026-08-01T00:00:00Z"/>
             <loginSec:event type="stat" name="failedLogins" level="error" value="31" duration="PT1H"/>
           </loginSec:loginSecData></extension>"#,
    )?;
    let [expiry, failures] = &events.event[..] else { panic!("{events:?}") };
    assert_eq!((expiry.r#type.as_str(), expiry.ex_date), ("certificate", Some("2026-08-01T00:00:00Z".parse()?)));
    assert_eq!((failures.level.as_str(), failures.duration), ("error", Some("PT1H".parse()?)));
    Ok(())
}
