//! Tables that are loaded at run time behave as the compiled ones.

use eppgen::{Catalog, Mode};
use eppgen_build::{Config, Fill};
use eppgen_constructs::{CONSTRUCTS, behave_alike, declared, load, round_trip};

fn outline(catalog: &Catalog) -> Vec<String> {
    let schemas = catalog.schemas().map(|schema| {
        let elements: Vec<_> = schema.elements().collect();
        format!("{} {} {} {elements:?}", schema.namespace(), schema.prefix(), schema.is_object())
    });
    let mut schemas: Vec<String> = schemas.collect();
    schemas.sort();
    schemas
}

#[test]
fn on_every_construct() {
    for construct in CONSTRUCTS {
        let (compiled, loaded) = ((construct.catalog)(), construct.loaded());
        assert_eq!(outline(loaded), outline(compiled));
        for frame in construct.frames() {
            let xml = frame.xml.as_bytes();
            behave_alike(compiled, loaded, xml).unwrap_or_else(|difference| panic!("{}\n{difference}", frame.xml));
            assert_eq!(round_trip(loaded, xml).is_ok(), frame.breaks.is_none(), "{}", frame.xml);
        }
    }
}

#[test]
fn on_a_sample_of_every_standard_element() {
    let loaded = load(&Config::standard());
    let samples = Config::standard().samples(&[Fill::Fullest, Fill::Random(1)]).unwrap();
    // Without a feature, the compiled catalog lacks its schema.
    let is_compiled = |xml: &&str| eppgen::catalog().decode(xml.as_bytes(), Mode::Strict).is_ok();
    let samples: Vec<&str> = samples.iter().filter_map(|sample| sample.xml().ok()).filter(is_compiled).collect();
    assert!(samples.len() > 80);
    for xml in samples {
        behave_alike(eppgen::catalog(), loaded, xml.as_bytes()).unwrap_or_else(|difference| panic!("{difference}"));
    }
}

#[test]
fn another_schemas_tables_do_not_behave_alike() {
    let [sequence, all] = ["sequence", "all"].map(|name| CONSTRUCTS.iter().find(|case| case.name == name).unwrap());
    let xml = declared("<point><y>2</y><x>1</x></point>");
    assert!(behave_alike((all.catalog)(), sequence.loaded(), xml.as_bytes()).is_err());
}

#[test]
fn debug_hides_a_secret() {
    let create = r#"<create xmlns="urn:ietf:params:xml:ns:domain-1.0"><name>one.example</name>
        <authInfo><pw>2fooBAR</pw></authInfo></create>"#;
    let shown = format!("{:?}", load(&Config::standard()).decode(create.as_bytes(), Mode::Strict).unwrap());
    assert!(shown.contains("one.example") && !shown.contains("2fooBAR"), "{shown}");
}
