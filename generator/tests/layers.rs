//! A module of the generator imports only those before it.

use std::fs;
use std::path::{Path, PathBuf};

/// From the bottom up. A module that is not listed is a tool on top of them all, which none may import.
const ORDER: &[&str] = &[
    "error",
    "stack",
    "name",
    "diagnostic",
    "config",
    "pattern",
    "spec",
    "load",
    "parse",
    "resolve",
    "shape",
    "tables",
    "emit",
    "output",
    "pipeline",
    "sample",
];

fn rank(module: &str) -> usize {
    ORDER.iter().position(|listed| *listed == module).unwrap_or(ORDER.len())
}

fn files_in(path: PathBuf) -> Vec<PathBuf> {
    match fs::read_dir(&path) {
        Ok(entries) => entries.flat_map(|entry| files_in(entry.unwrap().path())).collect(),
        Err(_) => vec![path],
    }
}

/// The first segment of each path that begins with `crate::`, outside comments and generated tokens.
fn imports(source: &str) -> Vec<&str> {
    let code = source.lines().filter(|line| !line.trim_start().starts_with("//") && !line.contains("quote!"));
    let paths = code.flat_map(|line| line.split("crate::").skip(1));
    let listed = paths.flat_map(|path| match path.strip_prefix('{') {
        Some(group) => group.split(',').map(str::trim).collect(),
        None => vec![path],
    });
    listed.filter_map(|path| path.split(|c: char| !c.is_alphanumeric() && c != '_').next()).collect()
}

#[test]
fn a_stage_imports_only_earlier_stages() {
    let src = Path::new(env!("CARGO_MANIFEST_DIR")).join("src");
    let (mut upward, mut downward) = (Vec::new(), 0);
    for file in files_in(src.clone()) {
        let name = file.strip_prefix(&src).unwrap();
        let module = name.iter().next().unwrap().to_str().unwrap().trim_end_matches(".rs");
        for imported in imports(&fs::read_to_string(&file).unwrap()) {
            if rank(imported) > rank(module) {
                upward.push(format!("{} imports {imported}", name.display()));
            } else {
                downward += 1;
            }
        }
    }
    assert!(upward.is_empty(), "{upward:#?}");
    assert!(downward > ORDER.len(), "the imports were not found");
}
