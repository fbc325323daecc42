//! Runs the stages in order: load, parse, resolve, shape, emit.

use std::collections::BTreeMap;

use eppgen_schemas::Home;

use crate::config::Config;
use crate::diagnostic::Diagnostics;
use crate::error::Error;
use crate::load::{self, Loaded, Namespace, Origin, Run};
use crate::output::Output;
use crate::resolve::model::Model;
use crate::{emit, parse, resolve, shape};

/// Runs `work` with a stack that the deepest schema within the limits fits, whatever the caller's is.
pub(crate) fn on_own_thread<T: Send>(work: impl FnOnce() -> Result<T, Error> + Send) -> Result<T, Error> {
    std::thread::scope(|scope| {
        let thread = std::thread::Builder::new().name("eppgen".into()).stack_size(256 << 20).spawn_scoped(scope, work);
        let thread = thread.map_err(|error| Error::new(format_args!("cannot start a thread: {error}")))?;
        thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
    })
}

/// The schemas of a run and what they mean. Any errors are in `diagnostics`.
pub(crate) fn analyze(config: &Config, run: Run, diagnostics: &mut Diagnostics) -> (Loaded, Model) {
    let loaded = load::load(config, run, diagnostics);
    let parsed = parse::parse(&loaded, diagnostics);
    let model = resolve::resolve(&loaded, &parsed, diagnostics);
    (loaded, model)
}

/// The schemas of the catalog that a run generates: its own, over those that are always in the runtime.
pub(crate) fn analyze_catalog(config: &Config) -> Result<(Loaded, Model), Error> {
    let mut diagnostics = Diagnostics::default();
    let mut loaded = load::load(config, kind_of_run(config), &mut diagnostics);
    let mut added = load::load(&Config::new(), Run::Standard, &mut diagnostics).namespaces;
    added.retain(|namespace| {
        namespace.standard.is_some_and(|schema| schema.home == Home::Runtime)
            && loaded.namespaces.iter().all(|own| own.uri != namespace.uri)
    });
    loaded.namespaces.extend(added.into_iter().map(|namespace| Namespace { origin: Origin::Imported, ..namespace }));
    loaded.namespaces.sort_by(|one, other| one.uri.cmp(&other.uri));
    let parsed = parse::parse(&loaded, &mut diagnostics);
    let model = resolve::resolve(&loaded, &parsed, &mut diagnostics);
    diagnostics.check()?;
    Ok((loaded, model))
}

fn kind_of_run(config: &Config) -> Run {
    if config.standard { Run::Standard } else { Run::Consumer }
}

fn run(config: &Config, run: Run) -> Result<Output, Error> {
    let mut diagnostics = Diagnostics::default();
    let (loaded, model) = analyze(config, run, &mut diagnostics);
    diagnostics.check()?;
    let modules = shape::shape(config, &loaded, &model, &mut diagnostics);
    diagnostics.check()?;
    let files = emit::emit(&modules, run)?;
    Ok(Output { files, inputs: loaded.inputs, warnings: diagnostics.warnings(), notes: diagnostics.notes() })
}

pub(crate) fn generate(config: &Config) -> Result<Output, Error> {
    if !config.standard {
        return run(config, Run::Consumer);
    }
    let mut output = run(config, Run::Standard)?;
    for schema in eppgen_schemas::ALL.iter().filter(|schema| matches!(schema.home, Home::Alternative(_))) {
        let own = run(&Config::new(), Run::Alternative(schema))?;
        output.files.extend(own.files.into_iter().map(|(name, text)| (format!("{}/{name}", schema.module), text)));
    }
    Ok(output)
}

pub(crate) fn grammars(config: &Config) -> Result<BTreeMap<String, String>, Error> {
    let mut diagnostics = Diagnostics::default();
    let loaded = load::load(config, kind_of_run(config), &mut diagnostics);
    diagnostics.check()?;
    let given = loaded.namespaces.iter().filter(|namespace| namespace.origin == Origin::Given);
    Ok(given.map(|namespace| (namespace.uri.clone(), load::grammar(&namespace.documents))).collect())
}
