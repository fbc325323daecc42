//! A folder of schemas that a test writes.

use std::fs;

use eppgen_build::{Config, Output};
use tempfile::TempDir;

/// A schema for `urn:t`, whose body begins on line 2.
pub fn schema(body: &str) -> String {
    schema_of("t", "urn:t", body)
}

pub fn schema_of(prefix: &str, namespace: &str, body: &str) -> String {
    let declarations =
        format!(r#"xmlns="http://www.w3.org/2001/XMLSchema" xmlns:{prefix}="{namespace}" xmlns:other="urn:other""#);
    format!(
        "<schema {declarations} targetNamespace=\"{namespace}\" elementFormDefault=\"qualified\">\n{body}\n</schema>\n"
    )
}

pub struct Folder(pub TempDir);

impl Folder {
    pub fn with<T: AsRef<[u8]>>(files: impl IntoIterator<Item = (&'static str, T)>) -> Self {
        let folder = tempfile::Builder::new().prefix("with space ").tempdir().unwrap();
        for (name, content) in files {
            let path = folder.path().join(name);
            fs::create_dir_all(path.parent().unwrap()).unwrap();
            fs::write(path, content).unwrap();
        }
        Self(folder)
    }

    pub fn of(body: &str) -> Self {
        Self::with([("t.xsd", schema(body))])
    }

    pub fn config(&self) -> Config {
        Config::new().schemas(self.0.path())
    }

    pub fn build(&self) -> Output {
        self.config().build().unwrap()
    }

    /// The error, with paths from the folder on.
    pub fn error(&self) -> String {
        self.config().build().unwrap_err().to_string().replace(&self.0.path().join("").display().to_string(), "")
    }
}

pub fn names(output: &Output) -> Vec<&str> {
    output.files().map(|(name, _)| name).collect()
}

pub fn file<'a>(output: &'a Output, name: &str) -> &'a str {
    output.files().find(|(known, _)| *known == name).unwrap_or_else(|| panic!("no {name} in {:?}", names(output))).1
}
