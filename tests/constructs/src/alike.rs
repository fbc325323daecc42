//! Holds a catalog that was loaded at run time to the compiled one.

use eppgen::{AnyElement, Catalog, Decoded, EncodeOptions, Mode};
use eppgen_build::Config;

/// The catalog that the code generated with `config` would have.
pub fn load(config: &Config) -> &'static Catalog {
    eppgen::__load::catalog(&config.tables().expect("the schemas generate"), eppgen::catalog)
}

/// Says the first thing that two catalogs do differently with a frame.
pub fn behave_alike(compiled: &Catalog, loaded: &Catalog, frame: &[u8]) -> Result<(), String> {
    let [expected, found] = [compiled, loaded].map(|catalog| behaviour(catalog, frame));
    match expected.iter().zip(&found).find(|(expected, found)| expected != found) {
        Some((expected, found)) => Err(format!("compiled: {expected}\n  loaded: {found}")),
        None => Ok(()),
    }
}

/// All that a user can see of a frame. Each line says what the next is about.
fn behaviour(catalog: &Catalog, frame: &[u8]) -> Vec<String> {
    let mut seen = vec![catalog.redact(frame), format!("{:?}", catalog.decode(frame, Mode::Strict).map(drop))];
    let decoded = catalog.decode(frame, Mode::Lenient);
    seen.push(format!("{:?}", decoded.as_ref().map(outline)));
    let Ok(Decoded { value, .. }) = decoded else { return seen };
    let json = serde_json::to_string(&value);
    seen.push(format!("{json:?}"));
    let Ok(json) = json else { return seen };
    let text = || serde_json::Deserializer::from_str(&json);
    let strictly = catalog.deserialize_element(&mut text());
    seen.push(format!("{:?}", strictly.map(|back| (back == value, written(&back)))));
    seen.push(format!("{:?}", catalog.deserialize_element_lenient(&mut text()).as_ref().map(outline)));
    seen
}

fn outline(decoded: &Decoded<AnyElement>) -> String {
    format!("{:?} {}", decoded.deviations, written(&decoded.value))
}

fn written(value: &AnyElement) -> String {
    let options = [EncodeOptions::new(Mode::Strict).with_utc_only(), EncodeOptions::new(Mode::Lenient).with_indent()];
    format!("typed: {}, {:?}", value.as_tree().is_none(), options.map(|options| value.to_xml_with(&options)))
}
