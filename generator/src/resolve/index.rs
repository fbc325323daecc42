//! Finds top-level components by name.

use std::collections::BTreeMap;

use xsd_parser::models::schema::{self, xs};

use super::model::{Element, ElementId, GlobalElement, TypeId, TypeRef};
use super::{Resolver, Scope, State, TypeSource, builtin};
use crate::diagnostic::Span;
use crate::load::imported;
use crate::name::{QName, XML, XSD};

/// XSD's symbol spaces: one name can mean something else in each.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Kind {
    Type,
    Element,
    Attribute,
    Group,
    AttributeGroup,
    Notation,
}

impl Kind {
    const ALL: [Self; 5] = [Self::Type, Self::Element, Self::Attribute, Self::Group, Self::AttributeGroup];

    fn word(self) -> &'static str {
        ["type", "element", "attribute", "group", "attribute group", "notation"][self as usize]
    }
}

#[derive(Clone, Copy)]
pub(super) enum Definition<'a> {
    Type(TypeId),
    Element(ElementId),
    Attribute(Scope<'a>, &'a xs::AttributeInnerType),
    Group(Scope<'a>, &'a xs::GroupType),
    AttributeGroup(Scope<'a>, &'a xs::AttributeGroupType),
    /// A notation only names a format.
    Notation,
}

pub(super) type Index<'a> = BTreeMap<(Kind, QName), (Definition<'a>, Span)>;

impl<'a> Resolver<'a> {
    /// Indexes every top-level component, and returns them in the order of their documents.
    pub(super) fn declare_all(&mut self) -> Vec<(Definition<'a>, Span)> {
        let mut declared = Vec::new();
        for (namespace, document, schemas) in &self.parsed.documents {
            for (_, info) in schemas.schemas() {
                let scope = Scope { namespace: *namespace, document, schema: &info.schema };
                declared.extend(info.schema.content.iter().filter_map(|component| self.declare(scope, component)));
            }
        }
        declared
    }

    fn declare(&mut self, scope: Scope<'a>, component: &'a xs::SchemaContent) -> Option<(Definition<'a>, Span)> {
        use xs::SchemaContent as Top;
        let (kind, id) = match component {
            Top::SimpleType(simple) => (Kind::Type, &simple.id),
            Top::ComplexType(complex) => (Kind::Type, &complex.id),
            Top::Element(element) => (Kind::Element, &element.id),
            Top::Attribute(attribute) => (Kind::Attribute, &attribute.inner.id),
            Top::Group(group) => (Kind::Group, &group.id),
            Top::AttributeGroup(group) => (Kind::AttributeGroup, &group.id),
            Top::Notation(notation) => (Kind::Notation, &notation.id),
            _ => return None,
        };
        let node = self.site(id);
        let (name, span) = (scope.name(node.value("name")?), node.span_of("name"));
        if let Some((_, first)) = self.index.get(&(kind, name.clone())) {
            let message = format!("the {} `{}` is defined twice", kind.word(), name.local);
            self.diagnostics
                .fault_or_error(kind != Kind::Notation, span, message)
                .related(*first, "first defined here");
            return None;
        }
        let definition = match component {
            Top::SimpleType(simple) => Definition::Type(self.declare_type(scope, TypeSource::Simple(simple), &[])),
            Top::ComplexType(complex) => Definition::Type(self.declare_type(scope, TypeSource::Complex(complex), &[])),
            Top::Attribute(attribute) => Definition::Attribute(scope, &attribute.inner),
            Top::Group(group) => Definition::Group(scope, group),
            Top::AttributeGroup(group) => Definition::AttributeGroup(scope, group),
            Top::Element(source) => {
                let element = Element {
                    name: name.clone(),
                    ty: TypeRef::Any,
                    declared: TypeRef::Any,
                    nillable: false,
                    default: None,
                    blocks: Vec::new(),
                    unique: Vec::new(),
                    value: None,
                    fixed: None,
                    identities: Vec::new(),
                };
                let (namespace, is_abstract, doc) = (scope.namespace, source.abstract_, node.doc.clone());
                self.model.elements.push(GlobalElement { namespace, element, is_abstract, head: None, span, doc });
                self.elements.push(State::Waiting((scope, source)));
                self.element_finals.push(scope.ruled_out(node, "final"));
                Definition::Element(self.elements.len() - 1)
            }
            _ => Definition::Notation,
        };
        self.index.insert((kind, name), (definition, span));
        Some((definition, span))
    }

    /// The type that `name` refers to, which may not be resolved yet.
    pub(super) fn find_type(&mut self, scope: Scope<'a>, name: &schema::QName, at: Span) -> Option<TypeRef> {
        let QName { namespace, local } = self.parsed.name(name);
        if namespace == XSD {
            let list =
                builtin::LISTS.iter().find(|(list, _)| *list == local).and_then(|(_, item)| builtin::atomic(item));
            let found = builtin::atomic(&local).map(TypeRef::Builtin).or(list.map(TypeRef::BuiltinList));
            if found.is_some() || local == "anyType" {
                return found.or(Some(TypeRef::Any));
            }
        }
        match self.find(scope, Kind::Type, name, at)? {
            Definition::Type(id) => Some(TypeRef::Defined(id)),
            _ => None,
        }
    }

    pub(super) fn find(
        &mut self,
        scope: Scope<'a>,
        kind: Kind,
        name: &schema::QName,
        at: Span,
    ) -> Option<Definition<'a>> {
        let key = (kind, self.parsed.name(name));
        let Some(&(definition, _)) = self.index.get(&key) else {
            self.not_found(scope, kind, &key.1, at);
            return None;
        };
        self.check_imported(scope, &key.1.namespace, at);
        Some(definition)
    }

    /// Each file must import for itself the namespaces that it refers to.
    pub(super) fn check_imported(&mut self, scope: Scope<'a>, namespace: &str, at: Span) {
        let mut imports = scope.document.root.children.iter().filter(|child| child.kind == "import");
        if namespace != scope.document.namespace && !imports.any(|import| imported(import) == namespace) {
            let error = self.diagnostics.error(at, format!("the namespace `{namespace}` is not imported"));
            error.help(format!("add <import namespace=\"{namespace}\"/> at the top of the schema"));
        }
    }

    fn not_found(&mut self, scope: Scope<'a>, kind: Kind, name: &QName, at: Span) {
        let (word, QName { namespace, local }) = (kind.word(), name);
        let is_loaded = self.loaded.namespaces.iter().any(|loaded| loaded.uri == *namespace);
        let is_standard = namespace == XML || eppgen_schemas::ALL.iter().any(|schema| schema.namespace == namespace);
        let place = match namespace.as_str() {
            XSD => "among XSD's built-in ones".into(),
            "" => "in no namespace".into(),
            namespace => format!("in `{namespace}`"),
        };
        let error = self.diagnostics.error(at, format!("there is no {word} `{local}` {place}"));
        let other_kind = Kind::ALL.into_iter().find(|other| self.index.contains_key(&(*other, name.clone())));
        let is_builtin = kind == Kind::Type && builtin::atomic(local).is_some();
        let is_own = self.index.contains_key(&(kind, scope.name(local)));
        if is_own && scope.document.namespace.is_empty() {
            error.help(format!(
                "this schema has one, but in no namespace; add targetNamespace=\"{namespace}\" to `schema`"
            ));
        } else if is_own {
            error.help(format!(
                "this schema has one; write `{}:{local}`",
                scope.document.prefix.as_deref().unwrap_or("prefix")
            ));
        } else if namespace == XSD && builtin::XSD_1_1.contains(&local.as_str()) {
            error.help("it is XSD 1.1, which is not supported");
        } else if namespace == XSD {
            error.suggest(local, builtin::ATOMIC.iter().map(|builtin| builtin.name).chain(["anyType"]));
        } else if is_builtin {
            error.help(format!("for the built-in type, use the prefix that stands for {XSD}"));
        } else if let Some(other) = other_kind {
            error.help(format!(
                "`{local}` is the name of {} {}",
                if other.word().starts_with(['a', 'e']) { "an" } else { "a" },
                other.word()
            ));
        } else if !is_loaded && is_standard {
            error.help(format!("add <import namespace=\"{namespace}\"/> at the top of the schema"));
        } else if !is_loaded {
            error.help(format!(
                "no schema for the namespace `{namespace}` was given or found; add its file to the schemas"
            ));
        } else {
            let neighbours = self.index.keys().filter(|(other, known)| *other == kind && known.namespace == *namespace);
            error.suggest(local, neighbours.map(|(_, known)| known.local.as_str()));
        }
    }
}
