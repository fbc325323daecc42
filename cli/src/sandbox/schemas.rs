//! Has the sandbox offer the schemas of `--schema`.

use eppgen_sandbox::Settings;

use super::Args;
use crate::outcome::{Failure, complain};

/// Returns the settings, and a line for each service that they have gained.
pub fn offer(args: &Args, mut settings: Settings) -> Result<(Settings, Vec<String>), Failure> {
    let objects = if args.object.is_empty() { args.schemas.likely_objects() } else { args.object.clone() };
    let catalog = args.schemas.catalog(args.rgp_draft, &objects)?;
    let mut added = Vec::new();
    for schema in catalog.schemas() {
        let uri = schema.namespace();
        let is_standard = [eppgen::catalog(), eppgen::rgp_draft::catalog()]
            .iter()
            .any(|standard| standard.schema(uri).is_some_and(|compiled| std::ptr::eq(compiled, schema)));
        if is_standard || uri.is_empty() || schema.elements().next().is_none() {
            continue;
        }
        match settings.with_schema(schema, catalog) {
            Ok(with_it) => {
                settings = with_it;
                added.push(format!("{}: {uri}", if schema.is_object() { "object" } else { "extension" }));
            }
            Err(reason) => complain(format_args!("note: the given schema for {uri} is not used: {reason}")),
        }
    }
    Ok((settings, added))
}
