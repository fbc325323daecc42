//! The text of a document being written, with the prefixes in scope.

use std::borrow::Cow;
use std::fmt::{Display, Write};

use crate::wire::chars::check_text;
use crate::wire::content::Written;
use crate::wire::error::{Error, Rule};
use crate::wire::markup::{Context, push_escaped};
use crate::wire::model::{Name, XML_NAMESPACE};
use crate::wire::options::EncodeOptions;
use crate::wire::tape::XSI;

type Text = Cow<'static, str>;

/// The typed element being written: its namespace, and the prefix that stands for it.
#[derive(Clone, Copy)]
struct Current {
    uri: &'static str,
    prefix: &'static str,
}

/// What closing an element restores.
pub(super) struct Open {
    outer: Option<Current>,
    prefix: &'static str,
    bindings: usize,
    indenting: bool,
    /// Where its `<` stands.
    start: usize,
}

pub(super) struct Output<'a> {
    options: &'a EncodeOptions,
    text: String,
    /// Prefix and URI, the innermost last.
    bindings: Vec<(Text, Text)>,
    /// The first of the bindings that the open start tag declares or relies on.
    own_bindings: usize,
    /// Set while the prefix of the parent is known to hold, which spares its children a search.
    current: Option<Current>,
    /// The prefix of the element whose start tag is open.
    tag_prefix: Text,
    /// Whether the last start tag still lacks its `>`.
    in_tag: bool,
    tag_start: usize,
    /// Whether the element just closed was replaced by its source.
    replaced: bool,
    indenting: bool,
    depth: usize,
}

/// Whether `text` can be copied as it is, in text and in attributes.
#[inline]
fn is_plain(text: &str) -> bool {
    static SPECIAL: [bool; 256] = {
        let mut table = [false; 256];
        let mut byte = 0;
        while byte < 256 {
            table[byte] = matches!(byte as u8, 0..0x20 | b'"' | b'&' | b'<' | b'>' | 0xEF);
            byte += 1;
        }
        table
    };
    !text.bytes().fold(false, |seen, byte| seen | SPECIAL[usize::from(byte)])
}

impl<'a> Output<'a> {
    pub fn new(options: &'a EncodeOptions, prolog: &str) -> Self {
        let mut text = String::with_capacity(1000);
        text.push_str(prolog);
        Self {
            options,
            text,
            bindings: Vec::new(),
            own_bindings: 0,
            current: None,
            tag_prefix: Cow::Borrowed(""),
            in_tag: false,
            tag_start: 0,
            replaced: false,
            indenting: options.indent,
            depth: 0,
        }
    }

    pub fn finish(self) -> String {
        self.text
    }

    fn bound(&self, prefix: &str) -> Option<&str> {
        match self.bindings.iter().rev().find(|(bound, _)| bound == prefix) {
            Some((_, uri)) => Some(uri),
            None if prefix.is_empty() => Some(""),
            None => (prefix == XML_NAMESPACE.prefix).then_some(XML_NAMESPACE.uri),
        }
    }

    fn on_wire<'u>(&self, uri: &'u str) -> &'u str
    where
        'a: 'u,
    {
        self.options.aliases.iter().find(|alias| alias.in_schema == uri).map_or(uri, |alias| &alias.on_wire)
    }

    fn push_declaration(&mut self, prefix: &str, uri: &str) {
        self.text.push_str(if prefix.is_empty() { " xmlns" } else { " xmlns:" });
        self.text.push_str(prefix);
        self.text.push_str("=\"");
        self.escape(self.on_wire(uri), Context::Attribute);
        self.text.push('"');
    }

    fn declare(&mut self, prefix: Text, uri: Text) {
        self.push_declaration(&prefix, &uri);
        self.bindings.push((prefix, uri));
    }

    #[inline]
    fn escape(&mut self, text: &str, context: Context) {
        if is_plain(text) { self.text.push_str(text) } else { push_escaped(&mut self.text, text, context) }
    }

    #[inline]
    fn push_checked(&mut self, text: &str, context: Context) -> Written {
        if is_plain(text) {
            self.text.push_str(text);
        } else {
            check_text(text)?;
            push_escaped(&mut self.text, text, context);
        }
        Ok(())
    }

    #[inline]
    fn push_name(&mut self, prefix: &str, local: &str) {
        if !prefix.is_empty() {
            self.text.push_str(prefix);
            self.text.push(':');
        }
        self.text.push_str(local);
    }

    #[inline]
    fn close_tag(&mut self) {
        if self.in_tag {
            self.text.push('>');
            self.in_tag = false;
        }
    }

    #[cold]
    fn new_line(&mut self) {
        self.text.push('\n');
        self.text.extend(std::iter::repeat_n("  ", self.depth));
    }

    /// Keeps white space out of the open element, where it would be content.
    pub fn stop_indenting(&mut self) {
        self.indenting = false;
    }

    #[inline]
    fn start(&mut self, prefix: &str, local: &str, typed_prefix: &'static str) -> Open {
        self.close_tag();
        if self.indenting {
            self.new_line();
        }
        (self.tag_start, self.own_bindings) = (self.text.len(), self.bindings.len());
        self.text.push('<');
        self.push_name(prefix, local);
        (self.in_tag, self.depth) = (true, self.depth + 1);
        Open {
            outer: self.current,
            prefix: typed_prefix,
            bindings: self.own_bindings,
            indenting: self.indenting,
            start: self.tag_start,
        }
    }

    #[inline]
    pub fn end(&mut self, prefix: &str, local: &str, open: Open) {
        self.depth -= 1;
        if self.in_tag {
            self.text.push_str("/>");
            self.in_tag = false;
        } else if self.replaced {
            self.replaced = false;
        } else {
            if self.indenting && self.tag_start != open.start {
                self.new_line();
            }
            self.text.push_str("</");
            self.push_name(prefix, local);
            self.text.push('>');
        }
        if self.bindings.len() > open.bindings {
            self.bindings.truncate(open.bindings);
        }
        (self.current, self.indenting) = (open.outer, open.indenting);
    }

    #[inline]
    pub fn typed_start(&mut self, name: &Name) -> Open {
        let uri = name.namespace.uri;
        match self.current {
            Some(current) if std::ptr::eq(current.uri, uri) || current.uri == uri => {
                self.tag_prefix = Cow::Borrowed(current.prefix);
                self.start(current.prefix, name.local, current.prefix)
            }
            _ => self.typed_start_elsewhere(name),
        }
    }

    fn typed_start_elsewhere(&mut self, name: &Name) -> Open {
        let (own_prefix, uri) = (name.namespace.prefix, name.namespace.uri);
        // `<epp:epp>` would be right, but `<epp>` is what everyone writes and some servers need.
        let unprefixed = self.bound("") == Some(uri) || (self.depth == 0 && own_prefix == name.local);
        let prefix = if unprefixed { "" } else { own_prefix };
        let open = self.start(prefix, name.local, prefix);
        self.tag_prefix = Cow::Borrowed(prefix);
        if self.bound(prefix) != Some(uri) {
            self.declare(prefix.into(), uri.into());
            if self.options.schema_location && !uri.is_empty() {
                self.schema_location(uri);
            }
        }
        self.current = Some(Current { uri, prefix });
        open
    }

    #[inline]
    pub fn typed_end(&mut self, name: &Name, open: Open) {
        self.end(open.prefix, name.local, open);
    }

    #[cold]
    fn schema_location(&mut self, uri: &str) {
        let uri = self.on_wire(uri);
        let stem = uri.trim_end_matches(['/', '#']).rsplit([':', '/']).next().unwrap_or(uri);
        let prefix = self.attribute_prefix("xsi", XSI);
        self.attribute_name(&prefix, "schemaLocation");
        self.escape(&format!("{uri} {}.xsd", stem.trim_end_matches(".xsd")), Context::Attribute);
        self.text.push('"');
    }

    /// Opens an untyped element, with the prefix that it had.
    pub fn untyped_start(&mut self, prefix: &str, uri: &str, local: &str) -> Open {
        let open = self.start(prefix, local, "");
        (self.current, self.tag_prefix) = (None, prefix.to_owned().into());
        if self.bound(prefix) != Some(uri) {
            self.declare(prefix.to_owned().into(), uri.to_owned().into());
        }
        open
    }

    /// Makes `prefix` stand for `uri` on the open start tag, as a QName in its content needs.
    pub fn bind_for_value(&mut self, prefix: &str, uri: &str) -> Written {
        if self.bound(prefix) != Some(uri) {
            if self.tag_prefix == prefix || self.bindings[self.own_bindings..].iter().any(|(own, _)| own == prefix) {
                let message =
                    format!("a QName needs the prefix {prefix:?} for {uri:?}, but its element uses it otherwise");
                return Err(Error::new(Rule::WellFormed, message));
            }
            check_text(uri)?;
            self.push_declaration(prefix, uri);
        }
        self.bindings.push((prefix.to_owned().into(), uri.to_owned().into()));
        Ok(())
    }

    /// A prefix for `uri`, declared if need be. It is `wanted`, unless that means something else.
    fn attribute_prefix(&mut self, wanted: &str, uri: &str) -> String {
        let wanted = if uri == XML_NAMESPACE.uri { XML_NAMESPACE.prefix } else { wanted };
        let mut candidates = std::iter::once(wanted.to_owned()).chain((1..).map(|n| format!("ns{n}")));
        let usable = |prefix: &String| !prefix.is_empty() && self.bound(prefix).is_none_or(|bound| bound == uri);
        let prefix = candidates.find(usable).unwrap_or_default();
        if self.bound(&prefix).is_none() {
            self.push_declaration(&prefix, uri);
        }
        self.bindings.push((prefix.clone().into(), uri.to_owned().into()));
        prefix
    }

    #[inline]
    fn attribute_name(&mut self, prefix: &str, local: &str) {
        self.text.push(' ');
        self.push_name(prefix, local);
        self.text.push_str("=\"");
    }

    #[inline]
    pub fn attribute(&mut self, wanted_prefix: &str, uri: &str, local: &str, value: &str) -> Written {
        if uri.is_empty() {
            self.attribute_name("", local);
        } else {
            let prefix = self.attribute_prefix(wanted_prefix, uri);
            self.attribute_name(&prefix, local);
        }
        self.push_checked(value, Context::Attribute)?;
        self.text.push('"');
        Ok(())
    }

    pub fn typed_attribute(&mut self, name: &Name, value: &str) -> Written {
        self.attribute(name.namespace.prefix, name.namespace.uri, name.local, value)
    }

    pub fn instance_type(&mut self, name: &Name) -> Written {
        let value = if name.namespace.uri.is_empty() {
            self.bind_for_value("", "")?;
            name.local.to_owned()
        } else {
            format!("{}:{}", self.attribute_prefix(name.namespace.prefix, name.namespace.uri), name.local)
        };
        self.attribute("xsi", XSI, "type", &value)
    }

    pub fn text(&mut self, text: &str) -> Written {
        if !text.is_empty() {
            self.close_tag();
        }
        self.push_checked(text, Context::Text)
    }

    pub fn display(&mut self, value: &dyn Display) -> Written {
        let mut text = compact_str::CompactString::default();
        // Writing to a string cannot fail.
        let _ = write!(text, "{value}");
        self.text(&text)
    }

    /// Replaces the element just opened by `source`, which is all of it. The declarations that it
    /// took from its old surroundings go into its start tag, unless they hold here too.
    pub fn replace<'p>(&mut self, source: &str, inherited: impl Iterator<Item = (&'p str, &'p str)>) {
        self.text.truncate(self.tag_start);
        self.bindings.truncate(self.own_bindings);
        let (name, rest) = source.split_at(source.find([' ', '\t', '\r', '\n', '/', '>']).unwrap_or(0));
        self.text.push_str(name);
        for (prefix, uri) in inherited {
            if self.bound(prefix) != Some(uri) {
                self.push_declaration(prefix, uri);
            }
        }
        self.text.push_str(rest);
        (self.in_tag, self.replaced) = (false, true);
    }
}
