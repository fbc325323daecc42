//! What each element of XSD 1.0 may have, where it stands.

/// A run of children: their kinds, whether one is required, and whether there may be many.
pub(super) struct Slot {
    pub kinds: &'static [&'static str],
    pub required: bool,
    pub many: bool,
}

pub(super) struct Rules {
    /// Besides `id`.
    pub attributes: &'static [&'static str],
    pub required: &'static [&'static str],
    /// In order.
    pub children: &'static [Slot],
}

const fn one(kinds: &'static [&'static str]) -> Slot {
    Slot { kinds, required: true, many: false }
}

const fn optional(kinds: &'static [&'static str]) -> Slot {
    Slot { kinds, required: false, many: false }
}

const fn many(kinds: &'static [&'static str]) -> Slot {
    Slot { kinds, required: false, many: true }
}

#[rustfmt::skip]
pub(super) const FACETS: &[&str] = &[
    "length", "minLength", "maxLength", "pattern", "enumeration", "whiteSpace", "minInclusive", "minExclusive",
    "maxInclusive", "maxExclusive", "totalDigits", "fractionDigits",
];

#[rustfmt::skip]
pub(super) const XSD_1_1: &[&str] = &[
    "override", "defaultOpenContent", "openContent", "assert", "assertion", "alternative", "explicitTimezone",
    "defaultAttributes", "defaultAttributesApply", "xpathDefaultNamespace", "notNamespace", "notQName", "inheritable",
];

const SIMPLE_TYPE: Slot = optional(&["simpleType"]);
const GROUP: Slot = optional(&["sequence", "choice", "all", "group"]);
const ATTRIBUTES: Slot = many(&["attribute", "attributeGroup"]);
const ANY_ATTRIBUTE: Slot = optional(&["anyAttribute"]);
const ELEMENT: &[Slot] = &[optional(&["simpleType", "complexType"]), many(&["unique", "key", "keyref"])];
const SIMPLE: &[Slot] = &[one(&["restriction", "list", "union"])];
const COMPLEX: &[Slot] =
    &[optional(&["sequence", "choice", "all", "group", "simpleContent", "complexContent"]), ATTRIBUTES, ANY_ATTRIBUTE];
const DERIVATION: &[Slot] = &[one(&["restriction", "extension"])];
const PARTICLES: &[Slot] = &[many(&["element", "sequence", "choice", "group", "any"])];
const IDENTITY: &[Slot] = &[one(&["selector"]), Slot { kinds: &["field"], required: true, many: true }];
const SCHEMA: &[Slot] = &[
    many(&["import", "include", "redefine"]),
    many(&["element", "complexType", "simpleType", "attribute", "group", "attributeGroup", "notation"]),
];

/// The rules for an element of `kind` in one of `parent`, where it is allowed.
#[rustfmt::skip]
pub(super) fn rules(kind: &str, parent: &str) -> Rules {
    let parent = if parent == "redefine" { "schema" } else { parent };
    let (attributes, required, children): (&[&str], &[&str], &[Slot]) = match (kind, parent) {
        ("schema", _) => (
            &["targetNamespace", "elementFormDefault", "attributeFormDefault", "blockDefault", "finalDefault", "version"],
            &[], SCHEMA,
        ),
        ("import", _) => (&["namespace", "schemaLocation"], &[], &[]),
        ("include", _) => (&["schemaLocation"], &["schemaLocation"], &[]),
        ("redefine", _) => (
            &["schemaLocation"], &["schemaLocation"],
            const { &[many(&["simpleType", "complexType", "group", "attributeGroup"])] },
        ),
        ("notation", _) => (&["name", "public", "system"], &["name"], &[]),
        ("element", "schema") => (
            &["name", "type", "substitutionGroup", "default", "fixed", "nillable", "abstract", "block", "final"],
            &["name"], ELEMENT,
        ),
        ("element", _) => (
            &["name", "ref", "type", "minOccurs", "maxOccurs", "default", "fixed", "nillable", "block", "form"],
            &[], ELEMENT,
        ),
        ("attribute", "schema") => (&["name", "type", "default", "fixed"], &["name"], &[SIMPLE_TYPE]),
        ("attribute", _) => (&["name", "ref", "type", "use", "default", "fixed", "form"], &[], &[SIMPLE_TYPE]),
        ("simpleType", "schema") => (&["name", "final"], &["name"], SIMPLE),
        ("simpleType", _) => (&[], &[], SIMPLE),
        ("complexType", "schema") => (&["name", "mixed", "abstract", "block", "final"], &["name"], COMPLEX),
        ("complexType", _) => (&["mixed"], &[], COMPLEX),
        ("simpleContent", _) => (&[], &[], DERIVATION),
        ("complexContent", _) => (&["mixed"], &[], DERIVATION),
        ("restriction", "simpleType") => (&["base"], &[], const { &[SIMPLE_TYPE, many(FACETS)] }),
        ("restriction", "simpleContent") => (&["base"], &["base"], const { &[SIMPLE_TYPE, many(FACETS), ATTRIBUTES, ANY_ATTRIBUTE] }),
        ("extension", "simpleContent") => (&["base"], &["base"], &[ATTRIBUTES, ANY_ATTRIBUTE]),
        ("restriction" | "extension", _) => (&["base"], &["base"], &[GROUP, ATTRIBUTES, ANY_ATTRIBUTE]),
        ("list", _) => (&["itemType"], &[], &[SIMPLE_TYPE]),
        ("union", _) => (&["memberTypes"], &[], const { &[many(&["simpleType"])] }),
        ("group", "schema") => (&["name"], &["name"], const { &[one(&["sequence", "choice", "all"])] }),
        ("group", _) => (&["ref", "minOccurs", "maxOccurs"], &["ref"], &[]),
        ("attributeGroup", "schema") => (&["name"], &["name"], &[ATTRIBUTES, ANY_ATTRIBUTE]),
        ("attributeGroup", _) => (&["ref"], &["ref"], &[]),
        ("sequence" | "choice", "group") => (&[], &[], PARTICLES),
        ("sequence" | "choice", _) => (&["minOccurs", "maxOccurs"], &[], PARTICLES),
        ("all", "group") => (&[], &[], const { &[many(&["element"])] }),
        ("all", _) => (&["minOccurs", "maxOccurs"], &[], const { &[many(&["element"])] }),
        ("any", _) => (&["namespace", "processContents", "minOccurs", "maxOccurs"], &[], &[]),
        ("anyAttribute", _) => (&["namespace", "processContents"], &[], &[]),
        ("unique" | "key", _) => (&["name"], &["name"], IDENTITY),
        ("keyref", _) => (&["name", "refer"], &["name", "refer"], IDENTITY),
        ("selector" | "field", _) => (&["xpath"], &["xpath"], &[]),
        ("pattern" | "enumeration", _) => (&["value"], &["value"], &[]),
        _ => (&["value", "fixed"], &["value"], &[]),
    };
    Rules { attributes, required, children }
}

/// The words that `attribute`, which is `block`, `final` or a default for one, can have on an element of `kind`.
pub(super) fn derivations(kind: &str, attribute: &str) -> &'static [&'static str] {
    match (kind, attribute) {
        ("element", "block") | (_, "blockDefault") => &["extension", "restriction", "substitution"],
        ("simpleType", _) => &["restriction", "list", "union"],
        (_, "finalDefault") => &["extension", "restriction", "list", "union"],
        _ => &["extension", "restriction"],
    }
}
