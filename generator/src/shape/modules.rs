//! Names each namespace's module, and says where it is.

use eppgen_schemas::Home;

use super::code::{Module, Place};
use super::ident::{self, Names};
use super::settings::Settings;
use crate::config::{Config, Setting};
use crate::diagnostic::Diagnostics;
use crate::load::{Loaded, Namespace};

/// What generated code itself uses, or what would hide a primitive type or be no file's name.
#[rustfmt::skip]
const RESERVED: &[&str] = &[
    "wire", "xsd", "std", "core", "fmt", "mod", "rustfmt", "clippy", "bool", "str", "usize", "u8", "u16", "u32", "u64",
    "u128", "i8", "i16", "i32", "i64", "i128", "con", "nul", "aux", "prn",
];

/// The last part of a URI, as a name and the version that ends it.
fn tail(uri: &str) -> (&str, &str) {
    let mut parts = uri.trim_end_matches(".xsd").rsplit([':', '/', '#']).filter(|part| !part.is_empty());
    let last = parts.next().unwrap_or("");
    let name = last.trim_end_matches(|c: char| c.is_ascii_digit() || c == '.');
    match name.strip_suffix(['-', '_']) {
        Some(stem) => (stem, &last[name.len()..]),
        None if name.is_empty() || name == "v" => (parts.next().unwrap_or(""), last),
        None => (last, ""),
    }
}

/// The schema's own prefix, or else one made from its URI or file name.
fn prefix(namespace: &Namespace) -> String {
    let file = namespace.file_name();
    let source = if namespace.uri.is_empty() { file.as_str() } else { &namespace.uri };
    let made = || Some(ident::snake(tail(source).0)).filter(|made| !made.starts_with("xml")).unwrap_or("ns".into());
    namespace.prefix().map_or_else(made, String::from)
}

/// Ever longer names for a module that must be told from `others`.
fn candidates(namespace: &Namespace, others: &[Namespace]) -> Vec<String> {
    let (own, (stem, version)) = (prefix(namespace), tail(&namespace.uri));
    let rivals: Vec<&Namespace> =
        others.iter().filter(|other| other.uri != namespace.uri && tail(&other.uri).0 == stem).collect();
    let mut words = namespace.uri.split(|c: char| !c.is_ascii_alphanumeric());
    let telling = words.find(|word| rivals.iter().all(|rival| !rival.uri.contains(word))).unwrap_or("");
    let names = [
        own.clone(),
        format!("{own} {version}"),
        format!("{stem} {version}"),
        format!("{telling} {stem} {version}"),
        format!("{own} schema"),
    ];
    names.iter().map(|name| ident::snake(name)).collect()
}

/// The modules' names before any setting.
pub(super) fn default_names(loaded: &Loaded) -> Vec<String> {
    let mut names = Names::reserving(RESERVED);
    // The runtime's modules are in every consumer's, whether its schemas import them or not.
    for schema in eppgen_schemas::ALL.iter().filter(|schema| schema.home == Home::Runtime) {
        names.claim(schema.module);
    }
    let own = |namespace: &Namespace| match namespace.standard {
        Some(standard) if matches!(standard.home, Home::Runtime | Home::Alternative(_)) => Some(standard.module),
        _ => None,
    };
    let others = loaded.namespaces.iter().filter(|namespace| own(namespace).is_none());
    let peers: Vec<_> = others.map(|namespace| candidates(namespace, &loaded.namespaces)).collect();
    let mut chosen = names.distinct(&peers).into_iter();
    loaded
        .namespaces
        .iter()
        .filter_map(|namespace| own(namespace).map(String::from).or_else(|| chosen.next()))
        .collect()
}

/// An empty module for each namespace, in their order.
pub(super) fn modules(
    config: &Config,
    loaded: &Loaded,
    names: Vec<String>,
    settings: &Settings,
    diagnostics: &mut Diagnostics,
) -> Vec<Module> {
    let mut taken = Names::reserving(RESERVED);
    let module = |(index, (namespace, default)): (usize, (&Namespace, String))| {
        let renamed = settings
            .last(index, "", |setting| if let Setting::Module(name) = setting { Some(name.clone()) } else { None });
        let external = settings
            .last(index, "", |setting| if let Setting::Extern(path) = setting { Some(path.clone()) } else { None });
        let place = match (external, namespace.standard.map(|standard| standard.home)) {
            (Some(path), _) => Place::Extern(path),
            _ if namespace.in_runtime => Place::Runtime,
            (_, Some(Home::Feature(feature))) if config.standard => Place::Here(Some(feature)),
            _ => Place::Here(None),
        };
        let name = renamed.unwrap_or(default);
        if !taken.claim(&name) {
            diagnostics.error(
                None,
                format!("the module for `{}` cannot be called `{name}`, as that name is taken", namespace.uri),
            );
        }
        Module {
            name,
            uri: namespace.uri.clone(),
            prefix: if namespace.uri.is_empty() { String::new() } else { prefix(namespace) },
            file_name: namespace.file_name(),
            doc: namespace.documents.first().and_then(|document| document.root.doc.clone()),
            place,
            is_object: settings.has(index, "", |setting| matches!(setting, Setting::Object)),
            items: Vec::new(),
            attributes: Vec::new(),
            secrets: Vec::new(),
        }
    };
    loaded.namespaces.iter().zip(names).enumerate().map(module).collect()
}
