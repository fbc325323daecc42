//! Elements as values: the traits of generated types, and the runtime's own types that stand in them.

pub(crate) mod any;
pub(crate) mod command;
pub(crate) mod content;
pub(crate) mod mixed;
pub(crate) mod nillable;
pub(crate) mod tree;
pub(crate) mod verbatim;
