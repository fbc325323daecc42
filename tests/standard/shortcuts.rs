//! The traits that serve copies give what the standard types' own methods give.

use eppgen::epp::ResultCode;
use eppgen::shortcuts::{DomainUpdateLike, ResultCodeLike, TtlLike, UserAgentLike};
use eppgen::{domain, login_sec, ttl};

use crate::Outcome;

#[test]
fn a_restore_is_an_empty_change_with_its_extension() -> Outcome {
    let request = <domain::Update as DomainUpdateLike>::restore_request("one.example".parse()?)?;
    let xml = request.to_xml()?;
    assert!(xml.contains("<domain:chg/>") && xml.contains(r#"<rgp:restore op="request"/>"#), "{xml}");
    assert_eq!(request, domain::Update::restore_request("one.example".parse()?));
    Ok(())
}

#[test]
fn a_result_code_is_read_by_its_digits() {
    fn facts(code: &impl ResultCodeLike) -> (Option<u16>, Option<&str>, bool, bool) {
        (code.number(), code.text(), code.is_success(), code.ends_session())
    }
    assert_eq!(facts(&ResultCode::ObjectExists), (Some(2302), Some("Object exists"), false, false));
    assert_eq!(facts(&ResultCode::Unlisted("2599".into())), (Some(2599), None, false, true));
}

#[test]
fn a_time_to_live_is_seconds_or_nothing() -> Outcome {
    let (hour, unset): (ttl::TtlOrNull, ttl::TtlOrNull) = (TtlLike::seconds(3600)?, TtlLike::server_default()?);
    assert_eq!((&hour, &unset), (&ttl::TtlOrNull::seconds(3600)?, &ttl::TtlOrNull::server_default()));
    assert_eq!([&hour, &unset].map(TtlLike::as_seconds), [Some(3600), None]);
    assert_eq!([&hour, &unset].map(TtlLike::is_server_default), [false, true]);
    Ok(())
}

#[test]
fn a_user_agent_has_any_of_its_parts_but_not_none() {
    for given in 0..8 {
        let [app, tech, os] = [1, 2, 4].map(|bit| (given & bit != 0).then(|| format!("part {bit}").parse().unwrap()));
        let expected = login_sec::UserAgent::of(Option::clone(&app), tech.clone(), os.clone());
        assert_eq!(UserAgentLike::of(app, tech, os), expected);
    }
}
