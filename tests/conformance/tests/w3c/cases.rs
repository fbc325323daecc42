//! The cases of the W3C XML Schema test suite that are beside the corpus. The build script uses this file too.

use std::path::{Path, PathBuf};

use eppgen_build::Config;

/// A schema, with the suite's verdicts on it and on its instances.
pub struct Case {
    pub schemas: Vec<PathBuf>,
    pub is_valid: bool,
    pub instances: Vec<(PathBuf, bool)>,
}

impl Case {
    pub fn config(&self) -> Config {
        self.schemas.iter().fold(Config::new(), Config::schemas)
    }
}

/// Reads cases.tsv, whose columns are the schema's files, an instance or nothing, and `valid` or `invalid`.
pub fn read(corpus: &Path) -> std::io::Result<Vec<Case>> {
    let folder = corpus.with_file_name("w3c");
    let mut cases = std::collections::BTreeMap::new();
    for line in std::fs::read_to_string(folder.join("cases.tsv"))?.lines().skip(1) {
        let [files, instance, verdict] = line.split('\t').collect::<Vec<_>>()[..] else {
            return Err(std::io::Error::other(format!("cases.tsv: {line:?} does not have three columns")));
        };
        let schemas = files.split(' ').map(|file| folder.join(file)).collect();
        let case = cases.entry(files.to_owned()).or_insert(Case { schemas, is_valid: true, instances: Vec::new() });
        match instance {
            "" => case.is_valid = verdict == "valid",
            _ => case.instances.push((folder.join(instance), verdict == "valid")),
        }
    }
    Ok(cases.into_values().collect())
}
