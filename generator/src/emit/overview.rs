//! Lists the modules that a crate gets, each with its namespace and role.

use eppgen_schemas::Home;

use super::docs;
use crate::shape::code::{Module, Place};

/// One module of an [`Output`](crate::Output). It serves the `eppgen` command, and may change in any release.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Listed {
    /// The module's name.
    pub name: String,
    /// Its namespace.
    pub namespace: String,
    /// What the generated code takes it for, in words.
    pub role: &'static str,
    /// Whether it is the `eppgen` crate's own.
    pub is_built_in: bool,
    /// Whether it has the shape of an object, and no setting says that it is one.
    pub is_undeclared_object: bool,
}

fn role(uri: &str, is_object: bool, is_shared: bool) -> &'static str {
    match uri {
        "urn:ietf:params:xml:ns:epp-1.0" => "envelope",
        _ if is_object => "object",
        _ if is_shared => "shared types",
        _ => "extension",
    }
}

/// The run's own modules, then those of the runtime that stand beside them.
pub(crate) fn list(modules: &[Module]) -> Vec<Listed> {
    let loaded = modules.iter().map(|module| Listed {
        name: module.name.clone(),
        namespace: module.uri.clone(),
        role: role(&module.uri, module.is_object, module.is_shared),
        is_built_in: module.place == Place::Runtime,
        is_undeclared_object: module.is_shaped_as_object && !module.is_object,
    });
    let beside = eppgen_schemas::ALL.iter().filter(|schema| {
        schema.home == Home::Runtime
            && modules.iter().all(|module| module.uri != schema.namespace && module.name != schema.module)
    });
    let beside = beside.map(|schema| Listed {
        name: schema.module.into(),
        namespace: schema.namespace.into(),
        role: role(schema.namespace, schema.object, schema.module == "eppcom"),
        is_built_in: true,
        is_undeclared_object: false,
    });
    let mut all: Vec<Listed> = loaded.chain(beside).collect();
    all.sort_by_key(|listed| (listed.is_built_in, listed.name.clone()));
    all
}

impl Listed {
    /// The heads of the columns that [`cells`](Self::cells) fills.
    pub const HEADS: [&str; 3] = ["module", "namespace", "role"];

    /// A row of a table, as plain text.
    pub fn cells(&self) -> [String; 3] {
        let role = if self.is_built_in { format!("{}, built in", self.role) } else { self.role.into() };
        [self.name.clone(), docs::visible(&self.namespace), role]
    }
}

/// The table for a crate's front page, as Markdown.
pub(crate) fn front_page(modules: &[Listed]) -> String {
    let row = |listed: &Listed| {
        let [name, namespace, role] = listed.cells();
        let namespace = docs::code(&namespace).replace('\0', " ").replace('|', "\\|");
        format!("| `{name}` | {namespace} | {role} |\n")
    };
    format!("| {} |\n|---|---|---|\n{}", Listed::HEADS.join(" | "), modules.iter().map(row).collect::<String>())
}
