//! The generator on folders of schemas, right and wrong.

mod copies;
mod errors;
mod files;
mod folder;
mod modules;
mod notes;
mod output;
mod rustdoc;
mod settings;
