//! Alterations to a schema that the user has no copy of.

/// One alteration, for [`Config::patch`](crate::Config::patch).
///
/// A type is named `schema:name` and an element `schema:type/element`, as in the XSD.
#[derive(Debug, Clone)]
pub struct Patch {
    pub(crate) target: String,
    pub(crate) change: Change,
}

#[derive(Debug, Clone)]
pub(crate) enum Change {
    Facet(&'static str, String),
    Enumeration(String),
    Occurs(&'static str, String),
}

impl Patch {
    fn new(target: &str, change: Change) -> Self {
        Self { target: target.into(), change }
    }

    /// Sets the `minLength` of a simple type.
    pub fn min_length(ty: &str, length: usize) -> Self {
        Self::new(ty, Change::Facet("minLength", length.to_string()))
    }

    /// Sets the `maxLength` of a simple type.
    pub fn max_length(ty: &str, length: usize) -> Self {
        Self::new(ty, Change::Facet("maxLength", length.to_string()))
    }

    /// Sets the `minInclusive` of a simple type.
    pub fn min_inclusive(ty: &str, value: impl ToString) -> Self {
        Self::new(ty, Change::Facet("minInclusive", value.to_string()))
    }

    /// Sets the `maxInclusive` of a simple type.
    pub fn max_inclusive(ty: &str, value: impl ToString) -> Self {
        Self::new(ty, Change::Facet("maxInclusive", value.to_string()))
    }

    /// Replaces the patterns of a simple type by one, in XSD's dialect.
    pub fn pattern(ty: &str, pattern: &str) -> Self {
        Self::new(ty, Change::Facet("pattern", pattern.into()))
    }

    /// Adds a value to an enumeration.
    pub fn enumeration_value(ty: &str, value: &str) -> Self {
        Self::new(ty, Change::Enumeration(value.into()))
    }

    /// Makes an element, or an attribute (`schema:type/@name`), optional.
    pub fn optional(member: &str) -> Self {
        Self::new(member, Change::Occurs("minOccurs", "0".into()))
    }

    /// Sets the `maxOccurs` of an element. `None` is unbounded.
    pub fn max_occurs(element: &str, max: Option<u32>) -> Self {
        Self::new(element, Change::Occurs("maxOccurs", max.map_or("unbounded".into(), |max| max.to_string())))
    }
}
