//! A private copy of a standard type has its shortcuts, and converts to and from it.

use std::net::{IpAddr, Ipv6Addr};

use eppgen::shortcuts::*;
use eppgen::{Rule, Tree, domain, eppcom, host};
use eppgen_constructs::copies::t;

#[test]
fn a_period_has_the_limits_of_its_own_schema() {
    let long = t::Term::months(120).unwrap();
    assert_eq!(long, t::Term::new(t::Length::new(120).unwrap(), t::Unit::M));
    assert_eq!(long.in_months(), Some(120));
    assert_eq!(t::Term::new(long.value, t::Unit::D).in_months(), None);
    assert_eq!(t::Term::months(1).unwrap_err(), t::Length::new(1).unwrap_err());
    assert_eq!(t::Term::years(2).unwrap_err().rule(), Rule::Enumeration);
}

#[test]
fn a_password_is_kept_whole_and_never_quoted() {
    assert_eq!(t::AuthInfo::password(" 2foo<BAR").unwrap(), t::AuthInfo::Pw(" 2foo<BAR".parse().unwrap()));
    assert_eq!(t::Key::password("2fooBAR-2").unwrap().as_password(), Some("2fooBAR-2"));
    for refused in ["hush", " hush-hush", "hush\nhush"] {
        let error = t::Key::password(refused).unwrap_err().to_string();
        assert!(error.starts_with("[redacted]") && !error.contains("hush"), "{error}");
    }
}

#[test]
fn addresses_and_numbers() {
    let address = t::Addr::from_ip(Ipv6Addr::LOCALHOST).unwrap();
    assert_eq!((address.value.as_str(), address.ip().as_str()), ("::1", "v6"));
    assert_eq!(address.to_ip(), Ok(IpAddr::V6(Ipv6Addr::LOCALHOST)));
    assert_eq!("::1".parse::<t::Addr>().unwrap().to_ip().unwrap_err().rule(), Rule::Type);
    let name = t::Label::from_phone_number("+44 16").unwrap();
    assert_eq!((name.as_str(), name.to_phone_number().as_deref()), ("6.1.4.4.e164.arpa", Some("+4416")));
    assert_eq!(t::Label::from_phone_number("+44 1632 960083").unwrap_err().rule(), Rule::Length);
}

#[test]
fn fees_add_up_and_are_agreed_to() {
    let amount = |text: &str| text.parse::<eppgen::xsd::Decimal>().unwrap();
    let data = t::CreData::new().with_fee([amount("5.00"), amount("2.25")]).with_credit([amount("-1.50")]);
    assert_eq!(data.total(), Some(amount("5.75")));
    assert_eq!((t::CreData::new().total(), data.with_credit([amount("1")]).total()), (None, None));
    assert_eq!(
        t::Create::agreeing_to(amount("5.75"), "EUR"),
        Ok(t::Create::new("EUR".parse().unwrap(), amount("5.75")))
    );
}

#[test]
fn an_element_with_no_content_has_new() {
    assert!(t::Info::new().to_xml().unwrap().ends_with(r#"<t:info xmlns:t="urn:t"/>"#));
}

#[test]
fn values_convert_both_ways_across_namespaces() {
    let address = host::Addr::from(Ipv6Addr::LOCALHOST);
    let standard = domain::HostAttr::new("ns1.example".parse().unwrap()).with_host_addr([address]);
    let own =
        t::Glue::new("ns1.example".parse().unwrap()).with_host_addr(t::Addr::from_ip(Ipv6Addr::LOCALHOST).unwrap());
    assert_eq!((standard.convert(), own.convert()), (Ok(own.clone()), Ok(standard.clone())));

    let key = Tree::new("urn:example:key", "k:key").with_text("7");
    let other = domain::AuthInfo::Ext(eppcom::ExtAuthInfo::new(key.into()));
    assert_eq!(other.convert::<t::AuthInfo>().unwrap().convert(), Ok(other));
}

#[test]
fn what_does_not_fit_is_an_error_with_its_place() {
    let addresses = [Ipv6Addr::LOCALHOST; 2].map(host::Addr::from);
    let two = domain::HostAttr::new("ns1.example".parse().unwrap()).with_host_addr(addresses);
    let error = two.convert::<t::Glue>().unwrap_err();
    assert!(error.to_string().contains("hostAddr"), "{error}");
    assert_eq!(t::Term::months(120).unwrap().convert::<domain::Period>().unwrap_err().rule(), Rule::Range);
    assert_eq!(domain::Period::years(2).unwrap().convert::<t::Term>().unwrap_err().path(), "@unit");
    let short = domain::AuthInfo::password("hush").unwrap().convert::<t::Key>().unwrap_err();
    assert!(short.rule() == Rule::Length && !short.to_string().contains("hush"), "{short}");
}

/// A program that includes the generated code, and has written the same things for itself.
mod own {
    include!(concat!(env!("OUT_DIR"), "/copies/mod.rs"));

    impl t::Term {
        pub fn months(_: u8) -> &'static str {
            "mine"
        }
    }

    impl t::Info {
        pub fn new() -> Self {
            Self(eppgen::AnyContent { nodes: "mine".into(), ..Default::default() })
        }
    }

    impl Default for t::Info {
        fn default() -> Self {
            Self::new()
        }
    }

    impl From<t::Term> for domain::Period {
        fn from(_: t::Term) -> Self {
            Self::years(9).unwrap()
        }
    }
}

#[test]
fn a_programs_own_methods_and_conversions_come_first() {
    assert_eq!((own::t::Term::months(2), own::t::Info::new().nodes.text().as_str()), ("mine", "mine"));
    assert_eq!(domain::Period::from(<own::t::Term as PeriodLike>::months(2).unwrap()).in_months(), Some(108));
}
