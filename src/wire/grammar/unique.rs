//! Identity constraints.

use super::Name;

/// Among an element's `child` elements, no two spell all of `fields` alike.
///
/// A field is `@attribute`, the local name of a child of theirs, or `.` for their own text.
pub struct Unique {
    pub(crate) child: Name,
    pub(crate) fields: &'static [&'static str],
}

impl Unique {
    pub const fn new(child: Name, fields: &'static [&'static str]) -> Self {
        Self { child, fields }
    }
}
