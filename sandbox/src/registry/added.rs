//! The extensions that the settings add, which the sandbox offers and checks but knows nothing about.

use eppgen::{Deviation, Mode, Rule, epp};

use super::session::EXTENSIONS;
use crate::{Error, Settings};

const LOGIN_SECURITY: &str = "urn:ietf:params:xml:ns:epp:loginSec-1.0";

pub(super) fn check_settings(settings: &Settings) -> Result<(), Error> {
    settings.added_extensions.iter().try_for_each(|(uri, catalog)| {
        let problem = match catalog.schema(uri) {
            None => "its catalog has no schema for it",
            Some(schema) if schema.is_object() => "it is an object",
            Some(_) if EXTENSIONS.contains(&uri.as_str()) => "the sandbox has it already",
            Some(_) if uri == LOGIN_SECURITY => "the sandbox would not check the passwords in it",
            Some(_) => return Ok(()),
        };
        Err(Error::Setting(format!("the extension {uri:?} cannot be added: {problem}")))
    })
}

/// Gives the command's added extensions their types.
pub(super) fn decode(command: &mut epp::Command, settings: &Settings) -> Result<(), eppgen::Error> {
    for element in command.extension.iter_mut().flat_map(|extension| &mut extension.any) {
        if let Some(catalog) = settings.added_extensions.get(element.namespace()) {
            *element = catalog.decode_element(element, Mode::Strict)?.value;
        }
    }
    Ok(())
}

/// Whether all that is wrong is an extension's namespace. Unless it is an added one, it gets 2103.
pub(super) fn is_unknown_extension(deviation: &Deviation) -> bool {
    let step = deviation.path.strip_prefix("epp/command/extension/");
    deviation.rule == Rule::UnknownNamespace && step.is_some_and(|step| !step.contains('/'))
}
