//! Everything that generated code stands on: reading, writing, the built-in types and the catalog.
//!
//! A frame is scanned onto a tape, from which the reader builds typed values. When that fails, the
//! audit walks the same tape with the types' tables to say why, and to plan a lenient reading.

pub(crate) mod any;
mod audit;
pub(crate) mod catalog;
mod chars;
pub(crate) mod command;
pub(crate) mod content;
pub(crate) mod decode;
pub(crate) mod encoding;
pub(crate) mod enumeration;
pub(crate) mod error;
pub(crate) mod facets;
#[cfg(feature = "serde")]
pub(crate) mod json;
mod macros;
mod markup;
pub(crate) mod mixed;
pub(crate) mod model;
pub(crate) mod nillable;
pub(crate) mod options;
pub(crate) mod pattern;
pub(crate) mod read;
mod scan;
pub(crate) mod secret;
pub(crate) mod simple;
mod tape;
pub(crate) mod tree;
pub(crate) mod union;
pub(crate) mod verbatim;
pub(crate) mod write;
pub mod xsd;
