//! A schema file as a light tree that knows where everything stands.

use std::path::PathBuf;

use super::{bounds, comment, syntax};
use crate::diagnostic::{Diagnostics, Span};
use crate::name::{QName, XML, XSD, is_ncname};

/// An element of XSD's own vocabulary. Annotations are folded into `doc`.
#[derive(Debug, Clone)]
pub(crate) struct Node {
    pub kind: String,
    pub span: Span,
    pub attrs: Vec<Attr>,
    pub children: Vec<Node>,
    /// Its documentation, or else the comment above it.
    pub doc: Option<String>,
}

#[derive(Debug, Clone)]
pub(crate) struct Attr {
    pub name: String,
    pub value: String,
    pub span: Span,
    pub value_span: Span,
    /// The words of the value as QNames, if they all are ones whose prefixes are declared.
    pub names: Option<Vec<QName>>,
}

impl Node {
    pub fn attr(&self, name: &str) -> Option<&Attr> {
        self.attrs.iter().find(|attr| attr.name == name)
    }

    pub fn value(&self, name: &str) -> Option<&str> {
        self.attr(name).map(|attr| attr.value.as_str())
    }

    /// Where the attribute's value stands, or else the element.
    pub fn span_of(&self, name: &str) -> Span {
        self.attr(name).map_or(self.span, |attr| attr.value_span)
    }

    pub fn set(&mut self, name: &str, value: &str) {
        self.attrs.retain(|attr| attr.name != name);
        self.attrs.push(Attr {
            name: name.into(),
            value: value.into(),
            span: self.span,
            value_span: self.span,
            names: None,
        });
    }

    pub fn children_of<'a>(&'a self, kind: &'a str) -> impl Iterator<Item = &'a Node> {
        self.children.iter().filter(move |child| child.kind == kind)
    }

    fn adopt(&mut self, namespace: &str) {
        let references = self.attrs.iter_mut().filter(|attr| syntax::is_reference(&attr.name));
        for name in references.flat_map(|attr| attr.names.iter_mut().flatten()).filter(|name| name.namespace.is_empty())
        {
            name.namespace = namespace.into();
        }
        self.children.iter_mut().for_each(|child| child.adopt(namespace));
    }
}

#[derive(Debug, Clone)]
pub(crate) struct Document {
    pub root: Node,
    /// The target namespace, which is empty for none.
    pub namespace: String,
    /// The prefix that it declares for that.
    pub prefix: Option<String>,
    /// Where it is on disk, unless it is embedded.
    pub path: Option<PathBuf>,
}

impl Document {
    /// Reports what is wrong with the text as XML or as XSD, and returns what is left without that.
    pub(super) fn read(name: String, text: &str, path: Option<PathBuf>, diagnostics: &mut Diagnostics) -> Option<Self> {
        let source = diagnostics.add_source(name, text.into(), path.is_none());
        let at = |start: usize| Span { source, start, end: start + 1 };
        if let Err((offset, message)) = bounds::check(text) {
            diagnostics.error(at(offset), message);
            return None;
        }
        let options = roxmltree::ParsingOptions { allow_dtd: true, ..Default::default() };
        let xml = match roxmltree::Document::parse_with_options(text, options) {
            Ok(xml) => xml,
            Err(error) => {
                not_well_formed(&error, text, source, diagnostics);
                return None;
            }
        };
        let element = xml.root_element();
        let mut reader = Reader { source, text, diagnostics };
        if !element.has_tag_name((XSD, "schema")) {
            let (name, namespace) =
                (element.tag_name().name(), element.tag_name().namespace().unwrap_or("no namespace"));
            let span = reader.name_span(element);
            let error =
                diagnostics.error(span, format!("this is not an XML schema: its root is `{name}` in {namespace}"));
            error.help(format!("a schema's root is `schema` in {XSD}"));
            return None;
        }
        let mut root = reader.node(element);
        root.doc = root.doc.filter(|_| element.children().any(|child| child.has_tag_name((XSD, "annotation"))));
        syntax::check(&mut root, diagnostics);
        let namespace = root.value("targetNamespace").unwrap_or("").to_owned();
        let declared =
            element.namespaces().filter(|declared| declared.uri() == namespace).find_map(|declared| declared.name());
        let prefix = if namespace == XML { Some("xml") } else { declared }.map(String::from);
        Some(Self { root, namespace, prefix, path })
    }

    /// Whether it declares nothing and includes nothing.
    pub fn only_imports(&self) -> bool {
        self.root.children.iter().all(|child| child.kind == "import")
    }

    /// A copy with only its `import` and `include` elements.
    pub(super) fn imports_only(&self) -> Self {
        let children = self.root.children_of("import").chain(self.root.children_of("include")).cloned().collect();
        let root = Node { kind: self.root.kind.clone(), span: self.root.span, attrs: Vec::new(), children, doc: None };
        Self { root, namespace: self.namespace.clone(), prefix: None, path: self.path.clone() }
    }

    /// A document without a namespace, as it is when `namespace` includes it.
    pub(super) fn adopted(mut self, namespace: &str) -> Self {
        self.root.adopt(namespace);
        Self { namespace: namespace.into(), ..self }
    }

    /// The file's name without its folder.
    pub fn file_name(&self) -> Option<String> {
        Some(self.path.as_ref()?.file_name()?.to_string_lossy().into_owned())
    }
}

fn not_well_formed(error: &roxmltree::Error, text: &str, source: usize, diagnostics: &mut Diagnostics) {
    use roxmltree::Error::{NoRootNode, UnclosedRootNode, UnexpectedEndOfStream, UnknownEntityReference};
    let position = error.pos();
    let line_start: usize = text.split_inclusive('\n').take(position.row as usize - 1).map(str::len).sum();
    let column: usize = text[line_start..].chars().take(position.col as usize - 1).map(char::len_utf8).sum();
    let last = text.trim_end().len().saturating_sub(1);
    let start =
        if matches!(error, UnclosedRootNode | UnexpectedEndOfStream | NoRootNode) { last } else { line_start + column };
    let message = match error {
        _ if text.trim().is_empty() => "the file is empty".into(),
        UnclosedRootNode | UnexpectedEndOfStream => {
            "not well-formed XML: the file ends before its root element is closed".into()
        }
        _ => format!("not well-formed XML: {}", error.to_string().replace(&format!(" at {position}"), "")),
    };
    let diagnostic = diagnostics.error(Span { source, start, end: start + 1 }, message);
    if matches!(error, UnknownEntityReference(..)) {
        diagnostic.help("declare it with its text in the file's own DOCTYPE: external entities are never fetched");
    }
}

struct Reader<'a> {
    source: usize,
    text: &'a str,
    diagnostics: &'a mut Diagnostics,
}

type XmlNode<'a> = roxmltree::Node<'a, 'a>;

impl Reader<'_> {
    fn span(&self, range: std::ops::Range<usize>) -> Span {
        Span { source: self.source, start: range.start, end: range.end }
    }

    fn name_span(&self, element: XmlNode<'_>) -> Span {
        let start = element.range().start + 1;
        let len = self.text.get(start..).and_then(|tag| tag.find([' ', '\t', '\n', '/', '>'])).unwrap_or(0);
        self.span(start..start + len)
    }

    fn node(&mut self, element: XmlNode<'_>) -> Node {
        // Attributes of other namespaces are annotations too.
        let attrs = element.attributes().filter(|attr| attr.namespace().is_none_or(|namespace| namespace == XSD));
        let attrs = attrs.map(|attr| Attr {
            name: attr.namespace().map_or(attr.name().into(), |_| self.text[attr.range_qname()].into()),
            value: attr.value().into(),
            span: self.span(attr.range_qname()),
            value_span: self.span(attr.range_value()),
            names: attr.value().split_ascii_whitespace().map(|word| qname(element, word)).collect(),
        });
        let (kind, span) = (element.tag_name().name().into(), self.name_span(element));
        let mut node = Node { kind, span, attrs: attrs.collect(), children: Vec::new(), doc: None };
        let mut paragraphs = Vec::new();
        for child in element.children() {
            if child.has_tag_name((XSD, "annotation")) {
                paragraphs.extend(self.documentation(child));
            } else if child.tag_name().namespace() == Some(XSD) {
                node.children.push(self.node(child));
            } else if child.is_element() {
                let message = format!("`{}` is not in the namespace of XSD", child.tag_name().name());
                self.diagnostics
                    .error(self.name_span(child), message)
                    .help(format!("give it the prefix that stands for {XSD}"));
            } else if let Some(text) = child.text().filter(|text| child.is_text() && !text.trim_ascii().is_empty()) {
                let start = child.range().start + text.len() - text.trim_ascii_start().len();
                self.diagnostics.error(self.span(start..start + 1), format!("text is not allowed in `{}`", node.kind));
            }
        }
        node.doc =
            Some(paragraphs.join("\n\n")).filter(|doc| !doc.trim().is_empty()).or_else(|| self.comment_above(element));
        node
    }

    fn documentation(&mut self, annotation: XmlNode<'_>) -> Vec<String> {
        let mut paragraphs = Vec::new();
        for child in annotation.children().filter(|child| child.is_element() && !child.has_tag_name((XSD, "appinfo"))) {
            if child.has_tag_name((XSD, "documentation")) {
                paragraphs.push(child.descendants().filter(XmlNode::is_text).filter_map(|text| text.text()).collect());
            } else {
                let name = child.tag_name().name();
                let error =
                    self.diagnostics.error(self.name_span(child), format!("`{name}` is not allowed in `annotation`"));
                error.suggest(name, ["documentation", "appinfo"]);
            }
        }
        paragraphs
    }

    fn comment_above(&self, element: XmlNode<'_>) -> Option<String> {
        let comment = element.prev_siblings().skip(1).find(|sibling| !sibling.is_text()).filter(XmlNode::is_comment)?;
        // One that shares its line with what comes before is about that.
        let before = self.text.get(..comment.range().start)?.trim_end_matches([' ', '\t']);
        let is_top_level = element.parent_element().is_some_and(|parent| parent.has_tag_name((XSD, "schema")));
        comment::description(
            comment.text().filter(|_| before.ends_with('\n'))?,
            element.tag_name().name(),
            is_top_level,
        )
    }
}

fn qname(element: XmlNode<'_>, word: &str) -> Option<QName> {
    let word = word.strip_prefix("./").unwrap_or(word);
    let (namespace, local) = match word.split_once(':') {
        Some(("xml", local)) => (XML, local),
        Some((prefix, local)) => (element.lookup_namespace_uri(Some(prefix))?, local),
        None => (element.default_namespace().unwrap_or(""), word),
    };
    is_ncname(local).then(|| QName::new(namespace, local))
}
