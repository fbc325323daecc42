//! Rewrites the workspace's generated/ from schemas/. It builds without the runtime, so it works
//! even when generated/ does not compile.

fn main() -> Result<(), eppgen_build::Error> {
    let output = eppgen_build::Config::standard().build()?;
    let changed = output.write_to(concat!(env!("CARGO_MANIFEST_DIR"), "/../generated"))?;
    println!("generated/: {} of {} files changed", changed.len(), output.files().count());
    Ok(())
}
