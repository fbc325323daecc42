//! The time to live of a domain's or a host's records.

use eppgen::ttl::{self, CommandTtl, TtlOrNull};
use eppgen::{Rule, domain};

use crate::Outcome;
use crate::envelope::{assert_command, read};

#[test]
fn update_sets_one_ttl_and_returns_another_to_the_default() -> Outcome {
    let ttls = [CommandTtl::new("900".parse()?, "NS".parse()?), CommandTtl::new("".parse()?, "DS".parse()?)];
    assert_command(
        domain::Update::new("oak.example".parse()?).extend(ttl::Update::new(ttls)),
        r#"<update><domain:update><domain:name>oak.example</domain:name></domain:update></update>
           <extension><ttl:update><ttl:ttl for="NS">900</ttl:ttl><ttl:ttl for="DS"/></ttl:update></extension>"#,
    )
}

#[test]
fn a_record_type_is_given_once() -> Outcome {
    let ns = CommandTtl::new("900".parse()?, "NS".parse()?);
    assert_eq!(ttl::Create::new([ns.clone(), ns]).validate().unwrap_err().rule(), Rule::Unique);
    Ok(())
}

#[test]
fn info_reply_gives_the_policy() -> Outcome {
    let policy: ttl::InfData = read(
        r#"<extension><ttl:infData>
             <ttl:ttl for="NS" min="60" default="7200" max="604800">900</ttl:ttl>
           </ttl:infData></extension>"#,
    )?;
    let ns = &policy.ttl[0];
    assert_eq!(ns.value, TtlOrNull::TtlValue(900.try_into()?));
    assert_eq!(
        [&ns.min, &ns.default, &ns.max].map(|ttl| ttl.as_ref().map(|ttl| ttl.get())),
        [60, 7200, 604_800].map(Some)
    );
    Ok(())
}

#[test]
fn a_ttl_is_seconds_or_the_servers_default() -> Outcome {
    assert_eq!([TtlOrNull::seconds(900)?, TtlOrNull::server_default()], ["900".parse()?, "".parse()?]);
    assert_eq!((TtlOrNull::seconds(0)?.as_seconds(), TtlOrNull::server_default().as_seconds()), (Some(0), None));
    assert_eq!(TtlOrNull::seconds(1 << 31).unwrap_err().rule(), Rule::Range);
    Ok(())
}

#[test]
fn a_ttl_that_breaks_the_schema_is_not_the_servers_default() -> Outcome {
    let read = |text: &str| -> Outcome<_> {
        let xml = format!(r#"<infData xmlns="{}"><ttl for="NS">{text}</ttl></infData>"#, ttl::NAMESPACE);
        let decoded = eppgen::catalog().decode(xml.as_bytes(), eppgen::Mode::Lenient)?.value;
        let value = &decoded.downcast_ref::<ttl::InfData>().ok_or("untyped")?.ttl[0].value;
        Ok((value.as_seconds(), value.is_server_default()))
    };
    assert_eq!(
        [read("3000000000")?, read("1h")?, read("")?],
        [(Some(3_000_000_000), false), (None, false), (None, true)]
    );
    Ok(())
}
