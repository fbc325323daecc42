//! Everything that generated code stands on: reading, writing, the built-in types and the catalog.
//!
//! `xml` scans a frame onto a tape, from which `read` builds typed values. When that fails, the
//! `validator` walks the same tape with the tables of `grammar` to say why, and to plan a lenient reading.

pub(crate) mod catalog;
pub(crate) mod decode;
pub(crate) mod element;
pub(crate) mod error;
pub(crate) mod grammar;
#[cfg(feature = "serde")]
pub(crate) mod json;
#[cfg(feature = "__load")]
pub mod load;
mod macros;
pub(crate) mod options;
pub(crate) mod read;
pub(crate) mod secret;
pub(crate) mod simple;
mod validator;
pub(crate) mod write;
pub(crate) mod xml;
pub mod xsd;
