//! What generated code calls, under the name `wire`. It is not for any other use.
//!
//! Users commit generated code, so what is here can be added to but not changed.

pub use crate::wire::catalog::{Entry, NamedType, catalog_of, entry, named, schema};
pub use crate::wire::decode::from_xml;
pub use crate::wire::element::content::{Content, Global, Written};
pub use crate::wire::grammar::{
    AttributeUse, Constraints, Identity, LOCAL, Model, Name, Namespace, Part, Step, Unique, Wildcard, XS, any,
    attribute, group, model_of, nested, reference,
};
#[cfg(feature = "serde")]
pub use crate::wire::json::stored as json;
pub use crate::wire::read::Reader;
pub use crate::wire::secret::Redacted;
pub use crate::wire::simple::enumeration::{Enumeration, listed_key, text_of, unlisted_text, variant};
pub use crate::wire::simple::facets::{Base, Facet, Restricted, allows_word, recheck, restrict, salvage};
pub use crate::wire::simple::pattern::{Automaton, Pattern};
pub use crate::wire::simple::respell::{check_union, union_text};
pub use crate::wire::simple::union::{Member, Union, Way, first_member};
pub use crate::wire::simple::{Need, Scalar, Scope, Simple, Spelling, literal, parse_value};
pub use crate::wire::write::{Writer, to_xml};
pub use crate::wire::xsd::sealed::Text;
pub use crate::{
    __command as command, __element as element, __enumeration as enumeration, __extends_any as extends_any,
    __from_text as from_text, __from_value as from_value, __redacted as redacted, __serde as serde,
    __text_type as text_type, __union_type as union_type, __value_type as value_type, __wrapper as wrapper,
};
