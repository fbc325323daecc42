//! Runs a release's generator on a folder of schemas.

fn main() -> Result<(), eppgen_build::Error> {
    let [_, schemas, out] = &std::env::args().collect::<Vec<_>>()[..] else { panic!("give SCHEMAS and OUT") };
    eppgen_build::Config::new().schemas(schemas).build()?.write_to(out).map(drop)
}
