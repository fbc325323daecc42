//! Generated types through serde.

/// `Serialize` and `Deserialize` for a module's types, which only feature `serde` gives.
#[doc(hidden)]
#[macro_export]
macro_rules! __serde {
    ($($name:ident),*) => {};
}
