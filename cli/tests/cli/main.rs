//! Runs the `eppgen` command as its users do.

mod extract;
mod generate;
mod new;
mod sample;
mod schema;
mod scratch;
mod terminal;
mod validate;
