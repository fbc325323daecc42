//! The corpus sets, each with the code that is generated from its schemas.

#![deny(warnings)]

mod xmllint;

use std::fs;
use std::path::{Path, PathBuf};

use eppgen::Catalog;
pub use eppgen_constructs::{behave_alike, load, round_trip, same_document};

pub use self::xmllint::Xmllint;

include!(concat!(env!("OUT_DIR"), "/sets.rs"));

/// ietf's frames with one edit each.
pub const MUTANTS: Set = Set { name: "mutants", schemas_of: "ietf", catalog: ietf::catalog };

pub struct Set {
    pub name: &'static str,
    schemas_of: &'static str,
    pub catalog: fn() -> &'static Catalog,
}

pub fn corpus() -> &'static Path {
    Path::new(env!("CORPUS"))
}

/// The files in a folder, in order. None if there is no such folder.
pub fn files(folder: &Path) -> Vec<PathBuf> {
    let mut files: Vec<PathBuf> =
        fs::read_dir(folder).into_iter().flatten().map(|entry| entry.unwrap().path()).collect();
    files.sort();
    files
}

/// Every set that has frames: [`SETS`] and [`MUTANTS`].
pub fn all_sets() -> impl Iterator<Item = &'static Set> {
    SETS.iter().chain([&MUTANTS])
}

/// Fails with the first few of `failures`, if there are any.
#[track_caller]
pub fn assert_none(failures: &[String]) {
    assert!(failures.is_empty(), "{} failures:\n{}", failures.len(), failures[..failures.len().min(25)].join("\n"));
}

impl Set {
    pub fn schemas(&self) -> PathBuf {
        corpus().join(self.schemas_of).join("schemas")
    }

    /// The catalog that is built at run time, with nothing compiled.
    pub fn loaded(&self) -> &'static Catalog {
        load(&eppgen_build::Config::new().schemas(self.schemas()))
    }

    pub fn xmllint(&self) -> Xmllint {
        Xmllint::new(&self.schemas())
    }

    /// The name and bytes of each frame in `valid` or `invalid`.
    pub fn frames(&self, verdict: &str) -> Vec<(String, Vec<u8>)> {
        let frame =
            |path: PathBuf| (format!("{}/{}", self.name, path.file_name().unwrap().display()), fs::read(path).unwrap());
        files(&corpus().join(self.name).join(verdict)).into_iter().map(frame).collect()
    }
}
