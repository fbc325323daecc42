//! Runs xsd-parser's generator on copies of our schemas, with the import locations that it needs.

use std::error::Error;
use std::path::PathBuf;
use std::{env, fs};

use xsd_parser::config::{Config, GeneratorFlags, OptimizerFlags, Schema};

const NAMES: [&str; 6] = ["epp", "eppcom", "domain", "host", "rgp", "e164epp"];

fn main() -> Result<(), Box<dyn Error>> {
    println!("cargo::rerun-if-changed=../../schemas");
    let out = PathBuf::from(env::var("OUT_DIR")?);
    let mut config = Config::default().with_quick_xml().with_any_type_support().with_mixed_type_support();
    // As compact as it can be made while it still checks facets, as ours does.
    config = config.with_generator_flags(GeneratorFlags::USE_MODULES | GeneratorFlags::FLATTEN_CONTENT);
    config = config.set_optimizer_flags(
        OptimizerFlags::all() - OptimizerFlags::USE_UNRESTRICTED_BASE_TYPE - OptimizerFlags::REMOVE_DUPLICATES,
    );
    for name in NAMES {
        let located = |text: String, other| {
            let import = format!(r#"<import namespace="urn:ietf:params:xml:ns:{other}-1.0""#);
            text.replace(&import, &format!(r#"{import} schemaLocation="{other}.xsd""#))
        };
        let copy = out.join(format!("{name}.xsd"));
        fs::write(
            &copy,
            NAMES.into_iter().fold(fs::read_to_string(format!("../../schemas/{name}-1.0.xsd"))?, located),
        )?;
        config = config.with_schema(Schema::File(copy));
    }
    let code = syn::parse2(xsd_parser::generate(config)?)?;
    Ok(fs::write(out.join("generated.rs"), prettyplease::unparse(&code))?)
}
