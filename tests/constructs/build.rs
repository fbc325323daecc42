//! Generates a module for each folder of cases/.

#[path = "src/config.rs"]
mod config;

use std::error::Error;
use std::fmt::Write;
use std::path::Path;
use std::{env, fs};

use eppgen_build::Config;

fn main() -> Result<(), Box<dyn Error>> {
    let out = env::var("OUT_DIR")?;
    let mut names: Vec<String> = fs::read_dir("cases")?
        .map(|entry| Ok(entry?.file_name().to_string_lossy().into()))
        .collect::<std::io::Result<_>>()?;
    names.sort();
    let (mut modules, mut table) = (String::new(), String::new());
    for name in names {
        config::config(&Path::new("cases").join(&name)).build()?.write_to(Path::new(&out).join(&name))?;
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
