//! The flags that say which schemas frames are held to.

use std::io::{self, IsTerminal};
use std::path::PathBuf;

use eppgen::{__load, Catalog};

use crate::outcome::{Failure, complain};
use crate::schemas;

#[derive(clap::Args)]
pub struct SchemaArgs {
    /// An XSD file, a specification or a folder of them, over the standard schemas; may be repeated
    #[arg(long, value_name = "PATH")]
    schema: Vec<PathBuf>,
}

impl SchemaArgs {
    pub fn is_given(&self) -> bool {
        !self.schema.is_empty()
    }

    /// The namespaces of those that are shaped as objects. If one is wrong there are none, and `catalog` says why.
    pub fn likely_objects(&self) -> Vec<String> {
        let run =
            schemas::config(&self.schema, &[]).ok().filter(|_| self.is_given()).and_then(|config| config.build().ok());
        let modules = run.iter().flat_map(|run| run.modules());
        modules.filter(|module| module.is_undeclared_object).map(|module| module.namespace.clone()).collect()
    }

    /// The given schemas over the standard ones. `objects` name those that define objects.
    pub fn catalog(&self, rgp_draft: bool, objects: &[String]) -> Result<&'static Catalog, Failure> {
        let base = if rgp_draft { eppgen::rgp_draft::catalog } else { eppgen::catalog };
        if !self.is_given() {
            return Ok(base());
        }
        // Exit code 1 is a verdict on a frame, and none has been looked at.
        let tables =
            schemas::config(&self.schema, objects)?.tables().map_err(|error| Failure::Misuse(error.to_string()))?;
        // A script reads standard error as the frames' faults.
        if io::stderr().is_terminal() {
            tables.warnings.iter().for_each(|warning| complain(format_args!("warning: {warning}")));
        }
        Ok(__load::catalog(&tables, base))
    }
}

#[derive(clap::Args)]
pub struct CatalogArgs {
    #[command(flatten)]
    pub schemas: SchemaArgs,
    /// Use the 2003 draft of RGP in place of RFC 3915
    #[arg(long)]
    rgp_draft: bool,
}

impl CatalogArgs {
    pub fn catalog(&self) -> Result<&'static Catalog, Failure> {
        self.schemas.catalog(self.rgp_draft, &[])
    }

    /// Whether any flag asks for other schemas than the standard ones.
    pub fn is_given(&self) -> bool {
        self.rgp_draft || self.schemas.is_given()
    }
}
