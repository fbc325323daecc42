//! With feature `regenerate`, runs the generator over the standard schemas.

#[cfg(feature = "regenerate")]
fn main() -> Result<(), eppgen_build::Error> {
    eppgen_build::Config::standard().generate()
}

#[cfg(not(feature = "regenerate"))]
fn main() {
    println!("cargo::rerun-if-changed=build.rs");
}
