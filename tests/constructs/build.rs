//! Generates a module for each folder of cases/.

use std::error::Error;
use std::fmt::Write;
use std::path::Path;
use std::{env, fs};

use eppgen_build::{Config, Patch, Verb};

fn with_settings(config: Config) -> Config {
    config
        .object("t")
        .rename_module("t", "vault")
        .rename_type("vault:idType", "Handle")
        .rename_field("t:create/@type", "kind")
        .rename_variant("t:kindType/x", "Extra")
        .derive("t:create", "Hash")
        .secret("t:pin")
        .secret("t:seed")
        .verbatim("t:signed")
        .command("t:lookup", Verb::Info, Some("creData"))
        .extends("t:hint", [Verb::Create, Verb::Renew])
        .patch(Patch::max_length("t:idType", 8))
        .patch(Patch::enumeration_value("t:kindType", "y"))
}

fn main() -> Result<(), Box<dyn Error>> {
    let out = env::var("OUT_DIR")?;
    let mut names: Vec<String> = fs::read_dir("cases")?
        .map(|entry| Ok(entry?.file_name().to_string_lossy().into()))
        .collect::<std::io::Result<_>>()?;
    names.sort();
    let (mut modules, mut table) = (String::new(), String::new());
    for name in names {
        let config = Config::new().schemas(Path::new("cases").join(&name));
        let config = if name == "settings" { with_settings(config) } else { config };
        config.build()?.write_to(Path::new(&out).join(&name))?;
        writeln!(modules, "pub mod {name} {{ include!(\"{name}/mod.rs\"); }}")?;
        writeln!(table, "Construct {{ name: {name:?}, catalog: {name}::catalog }},")?;
    }
    let elsewhere = Config::new().schemas("cases/substitution").extern_module("t", "crate::substitution::t");
    elsewhere.build()?.write_to(Path::new(&out).join("elsewhere"))?;
    writeln!(modules, "pub mod elsewhere {{ include!(\"elsewhere/mod.rs\"); }}")?;
    fs::write(Path::new(&out).join("cases.rs"), format!("{modules}pub const CONSTRUCTS: &[Construct] = &[{table}];"))?;
    println!("cargo::rerun-if-changed=cases");
    Ok(())
}
