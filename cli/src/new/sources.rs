//! Gathers the files for the new crate's schemas/ folder.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::{Path, PathBuf};

use eppgen_build::{Config, Output, Specification};

use crate::outcome::Failure;

pub struct Sources {
    /// By their path in schemas/.
    pub files: BTreeMap<PathBuf, Vec<u8>>,
    pub specifications: Vec<(PathBuf, Specification)>,
}

/// Every file that the run over `given` read, those that were only imported too. Of a
/// specification, its schemas, so that there is an XSD to edit.
pub fn gather(given: &[PathBuf], run: &Output) -> Result<Sources, Failure> {
    let (mut xsds, mut specifications) = (BTreeSet::new(), Vec::new());
    for path in run.inputs().filter(|path| path.is_file()) {
        match Specification::read(path) {
            Ok(specification) => specifications.push((path.to_owned(), specification)),
            Err(_) => drop(xsds.insert(whole(path)?)),
        }
    }
    let given = given.iter().map(|path| whole(path)).collect::<Result<Vec<_>, _>>()?;
    let mut files = BTreeMap::new();
    for (path, mut place) in xsds.iter().zip(places(&xsds, given.len() == 1)) {
        // In a folder, only this ending is read.
        if given.contains(path) && !place.extension().is_some_and(|ending| ending.eq_ignore_ascii_case("xsd")) {
            place.as_mut_os_string().push(".xsd");
        }
        files.insert(place, fs::read(path).map_err(|error| Failure::io("read", path, &error))?);
    }
    let mut namespaces = match xsds.is_empty() || specifications.is_empty() {
        true => BTreeSet::new(),
        false => xsds.iter().fold(Config::new(), Config::schemas).grammars()?.into_keys().collect(),
    };
    for schema in specifications.iter().flat_map(|(_, specification)| specification.schemas()) {
        if namespaces.insert(schema.namespace().into()) {
            let numbered = (2..).map(|number| Path::new(&number.to_string()).join(schema.file_name()));
            let place =
                [schema.file_name().into()].into_iter().chain(numbered).find(|place| !files.contains_key(place));
            files.extend(place.map(|place| (place, schema.text().into())));
        }
    }
    Ok(Sources { files, specifications })
}

/// The absolute path. A link keeps its own name, by which other schemas know it.
fn whole(path: &Path) -> Result<PathBuf, Failure> {
    let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
    let folder = folder.canonicalize().map_err(|error| Failure::io("read", folder, &error))?;
    Ok(folder.join(path.file_name().unwrap_or_default()))
}

/// Files from one place keep their layout. Those from several go side by side if their names
/// allow it, which is where an import is looked for too.
fn places(paths: &BTreeSet<PathBuf>, is_one_place: bool) -> Vec<PathBuf> {
    let names: Vec<PathBuf> = paths.iter().map(|path| path.file_name().unwrap_or_default().into()).collect();
    let distinct: BTreeSet<String> = names.iter().map(|name| name.to_string_lossy().to_lowercase()).collect();
    if !is_one_place && distinct.len() == names.len() {
        return names;
    }
    let mut folders = paths.first().into_iter().flat_map(|first| first.ancestors().skip(1));
    let shared = folders.find(|folder| paths.iter().all(|path| path.starts_with(folder))).unwrap_or(Path::new(""));
    // A hidden folder would be passed over.
    let visible = |part: &std::ffi::OsStr| part.to_string_lossy().trim_start_matches(['.', '/', '\\']).replace(':', "");
    paths.iter().map(|path| path.strip_prefix(shared).unwrap_or(path).iter().map(visible).collect()).collect()
}
