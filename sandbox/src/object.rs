//! How a test names an object in the registry.

use std::fmt;

/// An object in the registry.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub enum Object {
    /// A domain, by its name.
    Domain(String),
    /// A host, by its name. Where each client has its own external hosts, all of that name.
    Host(String),
    /// A contact, by its id.
    Contact(String),
}

impl Object {
    /// The domain of this name.
    pub fn domain(name: impl AsRef<str>) -> Self {
        Self::Domain(name.as_ref().into())
    }

    /// The host of this name.
    pub fn host(name: impl AsRef<str>) -> Self {
        Self::Host(name.as_ref().into())
    }

    /// The contact with this id.
    pub fn contact(id: impl AsRef<str>) -> Self {
        Self::Contact(id.as_ref().into())
    }
}

impl fmt::Display for Object {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Domain(name) => write!(f, "the domain {name}"),
            Self::Host(name) => write!(f, "the host {name}"),
            Self::Contact(id) => write!(f, "the contact {id}"),
        }
    }
}
