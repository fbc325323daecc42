//! Gathers the documents of a run: those given, what they include and import, and the standard ones.

mod bounds;
mod comment;
mod document;
mod encoding;
mod files;
mod grammar;
mod patching;
mod syntax;
mod vocabulary;

use std::collections::{BTreeMap, BTreeSet};
use std::path::PathBuf;

use eppgen_schemas::{Home, Schema};

pub(crate) use self::document::{Document, Node};
use self::files::Files;
pub(crate) use self::grammar::grammar;
pub(crate) use self::syntax::is_reference;
use crate::config::{Config, Target};
use crate::diagnostic::Diagnostics;

/// Whose code a run generates.
#[derive(Clone, Copy)]
pub(crate) enum Run {
    /// A user's crate, on top of the runtime.
    Consumer,
    /// The runtime itself.
    Standard,
    /// One of the runtime's schemas that replaces another.
    Alternative(&'static Schema),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Origin {
    Given,
    Imported,
}

/// A target namespace with all the documents that make it up.
pub(crate) struct Namespace {
    pub uri: String,
    /// The one that includes the others comes first.
    pub documents: Vec<Document>,
    pub origin: Origin,
    /// The standard schema for this namespace, whose settings apply even to an altered copy.
    pub standard: Option<&'static Schema>,
    /// Whether the runtime's module stands for it.
    pub in_runtime: bool,
}

impl Namespace {
    pub fn prefix(&self) -> Option<&str> {
        self.documents.iter().find_map(|document| document.prefix.as_deref())
    }

    /// The file to name as its source.
    pub fn file_name(&self) -> String {
        let own = self.documents.first().and_then(Document::file_name);
        own.or(self.standard.map(|standard| standard.file.into())).unwrap_or_default()
    }

    fn imports(&self) -> impl Iterator<Item = &str> {
        self.documents.iter().flat_map(|document| document.root.children_of("import")).map(imported)
    }
}

pub(crate) struct Loaded {
    /// In the order of their URIs.
    pub namespaces: Vec<Namespace>,
    pub inputs: BTreeSet<PathBuf>,
}

pub(crate) fn imported(import: &Node) -> &str {
    import.value("namespace").unwrap_or("")
}

fn standard_for(uri: &str) -> Option<&'static Schema> {
    eppgen_schemas::ALL.iter().find(|schema| schema.namespace == uri)
}

struct Loader<'a> {
    files: Files,
    namespaces: BTreeMap<String, Namespace>,
    /// The documents whose imports are still to follow.
    pending: Vec<Document>,
    /// The files that only import. Such a file is a list of a registry's schemas, often of more than it publishes.
    lists: Vec<Document>,
    diagnostics: &'a mut Diagnostics,
}

pub(crate) fn load(config: &Config, run: Run, diagnostics: &mut Diagnostics) -> Loaded {
    let (namespaces, pending, lists) = Default::default();
    let mut loader = Loader { files: Files::default(), namespaces, pending, lists, diagnostics };
    match run {
        Run::Consumer if config.paths.is_empty() && config.patches.is_empty() => {
            loader
                .diagnostics
                .error(None, "no schemas were given")
                .help("call `.schemas(path)` with a file or a folder");
        }
        Run::Consumer => {}
        Run::Alternative(schema) => loader.add_standard(schema, Origin::Given),
        Run::Standard => {
            let own =
                eppgen_schemas::ALL.iter().filter(|schema| matches!(schema.home, Home::Runtime | Home::Feature(_)));
            own.for_each(|schema| loader.add_standard(schema, Origin::Given));
        }
    }
    let given = config.paths.iter().flat_map(|path| loader.files.given(path, loader.diagnostics)).collect();
    loader.add_given(given);
    loader.follow_imports();
    loader.give_listed();
    loader.patch(config);
    match run {
        Run::Standard => loader.namespaces.values_mut().for_each(|namespace| namespace.in_runtime = false),
        _ => loader.spread_alterations(),
    }
    if matches!(run, Run::Consumer) && config.patches.is_empty() {
        loader.note_if_built_in();
    }
    Loaded { namespaces: loader.namespaces.into_values().collect(), inputs: loader.files.inputs }
}

impl Loader<'_> {
    fn embedded(&mut self, schema: &Schema) -> Vec<Document> {
        Document::read(format!("<eppgen>/{}", schema.file), schema.text, None, self.diagnostics).into_iter().collect()
    }

    fn insert(&mut self, namespace: Namespace) {
        self.pending.extend(namespace.documents.iter().map(Document::imports_only));
        self.namespaces.insert(namespace.uri.clone(), namespace);
    }

    fn add_standard(&mut self, schema: &'static Schema, origin: Origin) {
        let (uri, documents) = (schema.namespace.into(), self.embedded(schema));
        self.insert(Namespace {
            uri,
            documents,
            origin,
            standard: Some(schema),
            in_runtime: schema.home == Home::Runtime,
        });
    }

    /// Adds a namespace from disk. A copy of a standard schema gives way to ours, which has the documentation.
    fn add(&mut self, documents: Vec<Document>, origin: Origin) {
        let uri = documents[0].namespace.clone();
        let standard = standard_for(&uri);
        if let Some(standard) = standard {
            let name = self.diagnostics.source_name(documents[0].root.span.source).to_owned();
            if grammar(&self.embedded(standard)) == grammar(&documents) {
                self.pending.extend(documents.iter().map(Document::imports_only));
                return self.add_standard(standard, origin);
            }
            let of_one = format!("differs from the standard {}, and replaces it", standard.file);
            self.diagnostics.note_on(name, of_one, "differ from the standard schemas, and replace them");
        }
        self.lists.extend(documents.iter().filter(|document| document.only_imports()).cloned());
        self.insert(Namespace { uri, documents, origin, standard, in_runtime: false });
    }

    /// `first`, and everything that it includes.
    fn with_includes(&mut self, first: Document) -> Vec<Document> {
        let mut documents = vec![first];
        let mut next = 0;
        while let Some(including) = documents.get(next).map(Document::imports_only) {
            next += 1;
            for include in including.root.children_of("include") {
                let (location, span) =
                    (include.value("schemaLocation").unwrap_or(""), include.span_of("schemaLocation"));
                let Some(path) = files::locate(&including, location) else {
                    let error = self.diagnostics.error(span, format!("cannot find the included file `{location}`"));
                    error.help("put it beside this file: nothing is fetched from a network");
                    continue;
                };
                for document in self.files.file(&path, self.diagnostics) {
                    if !document.namespace.is_empty() && document.namespace != including.namespace {
                        let message = format!("`{location}` is for another namespace, {}", document.namespace);
                        self.diagnostics.error(span, message).help("use `import` for it");
                    } else if !documents.iter().any(|known| known.root.span == document.root.span) {
                        documents.push(document.adopted(&including.namespace));
                    }
                }
            }
        }
        documents
    }

    fn add_given(&mut self, given: Vec<Document>) {
        let mut wholes: Vec<Vec<Document>> = Vec::new();
        for document in given {
            if document.only_imports() {
                self.diagnostics.note_on(
                    self.diagnostics.source_name(document.root.span.source).to_owned(),
                    "declares nothing of its own, so it gets no module",
                    "declare nothing of their own, so they get no module",
                );
                self.lists.push(document.clone());
                self.pending.push(document);
                continue;
            }
            let is_part_of =
                |whole: &[Document], part: &Document| whole.iter().any(|known| known.root.span == part.root.span);
            if !wholes.iter().any(|whole| is_part_of(whole, &document)) {
                let whole = self.with_includes(document);
                wholes.retain(|earlier| !is_part_of(&whole, &earlier[0]));
                wholes.push(whole);
            }
        }
        let mut by_namespace: BTreeMap<String, Vec<Document>> = BTreeMap::new();
        for whole in wholes {
            let Some(first) = by_namespace.get(&whole[0].namespace) else {
                by_namespace.insert(whole[0].namespace.clone(), whole);
                continue;
            };
            if grammar(first) != grammar(&whole) {
                let [one, other] = [&first[0], &whole[0]].map(|document| document.root.span_of("targetNamespace"));
                let names = [one, other].map(|span| self.diagnostics.source_name(span.source)).join(" and ");
                let message = format!("{names} are different schemas for one namespace, `{}`", whole[0].namespace);
                let error = self.diagnostics.error(other, message).related(one, "the other one");
                error.help("keep one of them, or make one `include` the other");
            }
        }
        by_namespace.into_values().for_each(|whole| self.add(whole, Origin::Given));
    }

    /// Files come before the standard set, even if another document imports the namespace without a location.
    fn follow_imports(&mut self) {
        let mut wanted = Vec::new();
        while let Some(document) = self.pending.pop() {
            for import in document.root.children_of("import") {
                if !self.namespaces.contains_key(imported(import))
                    && let Err(other) = self.import_from_disk(&document, import)
                {
                    wanted.push((import.clone(), other));
                }
            }
            while self.pending.is_empty()
                && let Some((import, other)) = wanted.pop()
            {
                let uri = imported(&import);
                if let Some(standard) = standard_for(uri).filter(|_| !self.namespaces.contains_key(uri)) {
                    self.add_standard(standard, Origin::Imported);
                }
                self.report_import(&import, other);
            }
        }
    }

    /// Says what is amiss with an import that led to no file, or to one for the namespace `other`.
    fn report_import(&mut self, import: &Node, other: Option<String>) {
        let uri = imported(import);
        let is_lost = !self.namespaces.contains_key(uri) && uri != crate::name::XSD;
        if self.lists.iter().any(|list| list.root.span.source == import.span.source) {
            if is_lost {
                self.diagnostics.note_on(
                    format!("`{uri}`"),
                    "has no schema, though a file that only imports names it",
                    "have no schema, though files that only import name them",
                );
            }
        } else if let Some(other) = other {
            let message = format!("this file is for the namespace `{other}`, not `{uri}`");
            self.diagnostics.warning(import.span_of("schemaLocation"), message).help("it is not imported");
        } else if is_lost {
            let warning =
                self.diagnostics.warning(import.span, format!("no schema was found for the imported `{uri}`"));
            warning.help("its elements will not be known");
        }
    }

    /// Fails with the namespace that the file has instead, if there is a file.
    fn import_from_disk(&mut self, importing: &Document, import: &Node) -> Result<(), Option<String>> {
        let path =
            import.value("schemaLocation").and_then(|location| files::locate(importing, location)).ok_or(None)?;
        let documents = self.files.file(&path, self.diagnostics);
        if let Some(document) = documents.iter().find(|document| document.namespace == imported(import)) {
            let whole = self.with_includes(document.clone());
            self.add(whole, Origin::Imported);
            return Ok(());
        }
        Err(documents.first().map(|other| other.namespace.clone()))
    }

    /// To give a list of files is to give those files.
    fn give_listed(&mut self) {
        for list in &self.lists {
            if self.namespaces.get(&list.namespace).is_some_and(|own| own.origin == Origin::Imported) {
                continue;
            }
            for import in list.root.children_of("import") {
                let path = import.value("schemaLocation").and_then(|location| files::locate(list, location));
                if let Some(namespace) = path.and(self.namespaces.get_mut(imported(import))) {
                    namespace.origin = Origin::Given;
                }
            }
        }
    }

    /// Says so if the runtime has a module for every schema, since the user may then need no generator.
    fn note_if_built_in(&mut self) {
        let module = |namespace: &Namespace| {
            let standard = namespace.standard.filter(|_| namespace.documents.iter().all(|own| own.path.is_none()))?;
            match standard.home {
                Home::Runtime if namespace.in_runtime => Some(format!("eppgen::{}", standard.module)),
                Home::Feature(feature) => Some(format!("eppgen::{} (feature `{feature}`)", standard.module)),
                _ => None,
            }
        };
        let given = self.namespaces.values().filter(|namespace| namespace.origin == Origin::Given);
        let mut modules: Vec<String> = given.filter_map(module).collect();
        if !modules.is_empty() && self.namespaces.values().all(|namespace| module(namespace).is_some()) {
            modules.sort();
            self.diagnostics.note(format!("all the given schemas are built in: {}", modules.join(", ")));
        }
    }

    fn patch(&mut self, config: &Config) {
        for patch in &config.patches {
            let target = Target::parse(&patch.target);
            let has_name =
                |namespace: &&Namespace| namespace.uri == target.schema || namespace.prefix() == Some(target.schema);
            let spelled = heck::ToSnakeCase::to_snake_case(target.schema);
            let standard =
                eppgen_schemas::ALL.iter().find(|schema| schema.module == spelled || schema.namespace == target.schema);
            let named: Vec<String> =
                self.namespaces.values().filter(has_name).map(|namespace| namespace.uri.clone()).collect();
            let uri = match (&named[..], standard) {
                ([uri], _) => uri.clone(),
                (_, Some(standard)) => {
                    if !self.namespaces.contains_key(standard.namespace) {
                        self.add_standard(standard, Origin::Imported);
                    }
                    standard.namespace.into()
                }
                _ => {
                    let error = self
                        .diagnostics
                        .error(None, format!("the patch for `{}` does not name exactly one schema", patch.target));
                    error.help(
                        "begin it with the schema's prefix, or with its namespace in braces: `{urn:example}name`",
                    );
                    continue;
                }
            };
            if let Some(namespace) = self.namespaces.get_mut(&uri) {
                namespace.in_runtime = false;
                patching::apply(patch, target.name, target.member, &mut namespace.documents, self.diagnostics);
            }
        }
        self.follow_imports();
    }

    /// The runtime's module for a schema that imports an altered one has the wrong types in it.
    fn spread_alterations(&mut self) {
        let is_replaced = |namespace: &Namespace| {
            !namespace.in_runtime && standard_for(&namespace.uri).is_some_and(|s| s.home == Home::Runtime)
        };
        if !self.namespaces.values().any(is_replaced) {
            return;
        }
        for schema in eppgen_schemas::ALL.iter().filter(|schema| schema.home == Home::Runtime) {
            if !self.namespaces.contains_key(schema.namespace) {
                self.add_standard(schema, Origin::Imported);
            }
        }
        loop {
            let imports_replaced = |namespace: &Namespace| {
                namespace.imports().any(|uri| self.namespaces.get(uri).is_some_and(is_replaced))
            };
            let next = self.namespaces.values().find(|namespace| namespace.in_runtime && imports_replaced(namespace));
            let Some(namespace) =
                next.map(|namespace| namespace.uri.clone()).and_then(|uri| self.namespaces.get_mut(&uri))
            else {
                return;
            };
            namespace.in_runtime = false;
            self.diagnostics.note_on(
                namespace.file_name(),
                "imports an altered schema, so it is generated again",
                "import an altered schema, so they are generated again",
            );
        }
    }
}
