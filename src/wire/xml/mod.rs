//! XML as text, with no regard to any schema.

pub(crate) mod chars;
pub(crate) mod encoding;
pub(crate) mod markup;
pub(crate) mod scan;
pub(crate) mod tape;
