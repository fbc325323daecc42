//! XML as text, with no regard to any schema.

pub(crate) mod chars;
pub(crate) mod encoding;
#[cfg(feature = "encodings")]
mod legacy;
pub(crate) mod markup;
pub(crate) mod scan;
pub(crate) mod tape;
