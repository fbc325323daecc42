//! Builds a command with a registry's own extension, and reads the reply to it.

mod schema {
    eppgen::include_schemas!();
}

use eppgen::{Mode, Request, domain, epp};
use schema::acme;

type Result<T> = std::result::Result<T, Box<dyn std::error::Error>>;

const REPLY: &str = r#"<epp xmlns="urn:ietf:params:xml:ns:epp-1.0"><response>
  <result code="1000"><msg>Registered</msg></result>
  <extension><creData xmlns="urn:example:acme-1.0"><price>120.00</price></creData></extension>
  <trID><svTRID>S-1</svTRID></trID>
</response></epp>"#;

fn command(voucher: &str) -> Result<Request<domain::Create>> {
    let create = domain::Create::new("one.example".parse()?, domain::AuthInfo::password("2fooBAR")?);
    Ok(create.extend(acme::Create::new(acme::Tier::Premium).with_voucher(voucher.parse()?)))
}

fn price(reply: &str) -> Result<String> {
    let decoded = schema::catalog().decode(reply.as_bytes(), Mode::Strict)?;
    let Some(epp::Epp::Response(response)) = decoded.value.downcast_ref() else { return Err("not a reply".into()) };
    let mut extensions = response.extension.iter().flat_map(|extension| &extension.any);
    let data: &acme::CreData = extensions.find_map(|element| element.downcast_ref()).ok_or("no price")?;
    Ok(format!("{} {}", data.price, data.currency()))
}

fn main() -> Result<()> {
    println!("{}", command("SALE-2030")?.to_xml()?);
    println!("price: {}", price(REPLY)?);
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_command_carries_the_extension() {
        let expected = r#"<extension><acme:create xmlns:acme="urn:example:acme-1.0"><acme:tier>premium</acme:tier><acme:voucher>SALE-2030</acme:voucher></acme:create></extension>"#;
        assert!(command("SALE-2030").unwrap().to_xml().unwrap().contains(expected));
    }

    #[test]
    fn a_voucher_outside_its_pattern_is_refused() {
        let error = command("sale").unwrap_err();
        assert_eq!(error.to_string(), r#""sale" does not match the pattern [A-Z]{4}-[0-9]{4}"#);
    }

    #[test]
    fn the_price_keeps_its_scale_and_gets_the_default_currency() {
        assert_eq!(price(REPLY).unwrap(), "120.00 EUR");
    }
}
