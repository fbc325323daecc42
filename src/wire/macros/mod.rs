//! The impls that are the same for every type of a kind, so that generated code need not spell them.

mod complex;
mod simple;
