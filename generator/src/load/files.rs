//! Finds and reads schema files, each once.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::io::Read;
use std::path::{Path, PathBuf};

use super::bounds::MAX_BYTES;
use super::document::Document;
use super::encoding;
use crate::diagnostic::{Diagnostics, Span};

#[derive(Default)]
pub(super) struct Files {
    /// By canonical path. A file that could not be read has no documents.
    read: BTreeMap<PathBuf, Vec<Document>>,
    folders: BTreeSet<PathBuf>,
    pub inputs: BTreeSet<PathBuf>,
}

/// The same file has the same identity, whichever way leads to it.
fn identity(path: &Path) -> PathBuf {
    path.canonicalize().unwrap_or_else(|_| path.into())
}

impl Files {
    /// The documents of a file or folder that the user gave.
    pub fn given(&mut self, path: &Path, diagnostics: &mut Diagnostics) -> Vec<Document> {
        if !path.is_dir() {
            return self.file(path, diagnostics);
        }
        let mut paths = Vec::new();
        let is_new = !self.folders.contains(&identity(path));
        self.walk(path, &mut paths, diagnostics);
        if is_new && paths.is_empty() {
            diagnostics.error(None, format!("there is no .xsd file in {}", path.display()));
        }
        paths.iter().flat_map(|path| self.file(path, diagnostics)).collect()
    }

    fn walk(&mut self, folder: &Path, found: &mut Vec<PathBuf>, diagnostics: &mut Diagnostics) {
        if !self.folders.insert(identity(folder)) {
            return;
        }
        self.inputs.insert(folder.into());
        let entries = fs::read_dir(folder).and_then(|entries| entries.map(|entry| Ok(entry?.path())).collect());
        let paths: BTreeSet<PathBuf> = entries.unwrap_or_else(|error| {
            diagnostics.error(None, format!("cannot read {}: {error}", folder.display()));
            BTreeSet::new()
        });
        // Hidden files are those of editors, and the `._name.xsd` that macOS adds to archives.
        for path in paths
            .into_iter()
            .filter(|path| !path.file_name().is_some_and(|name| name.as_encoded_bytes().starts_with(b".")))
        {
            if path.is_dir() {
                self.walk(&path, found, diagnostics);
            } else if path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("xsd")) {
                found.push(path);
            }
        }
    }

    pub fn file(&mut self, path: &Path, diagnostics: &mut Diagnostics) -> Vec<Document> {
        let entry = self.read.entry(identity(path));
        let documents = entry.or_insert_with(|| {
            self.inputs.insert(path.into());
            text(path, diagnostics)
                .and_then(|text| Document::read(path.display().to_string(), &text, Some(path.into()), diagnostics))
                .into_iter()
                .collect()
        });
        documents.clone()
    }
}

fn text(path: &Path, diagnostics: &mut Diagnostics) -> Option<String> {
    let mut bytes = Vec::new();
    let message = match fs::File::open(path).and_then(|file| file.take(MAX_BYTES as u64 + 1).read_to_end(&mut bytes)) {
        Err(error) => format!("cannot read {}: {error}", path.display()),
        Ok(len) if len > MAX_BYTES => format!("{} is larger than the limit of {MAX_BYTES} bytes", path.display()),
        Ok(_) => {
            let misread = match encoding::decode(&bytes) {
                Ok(text) => return Some(text),
                Err(misread) => misread,
            };
            let source = diagnostics.add_source(path.display().to_string(), misread.text, false);
            diagnostics.error(Span { source, start: misread.offset, end: misread.offset + 1 }, misread.message);
            return None;
        }
    };
    diagnostics.error(None, message);
    None
}

/// The file that a `schemaLocation` in `from` means. Of a URL, only the file's name counts.
pub(super) fn locate(from: &Document, location: &str) -> Option<PathBuf> {
    let folder = from.path.as_ref()?.parent()?;
    let location = location.replace('\\', "/");
    let location = location.strip_prefix("file://").unwrap_or(&location);
    let name = location.rsplit('/').next().unwrap_or(location);
    let spellings = [location.to_owned(), percent_decoded(location), name.to_owned(), percent_decoded(name)];
    // A location that begins with two slashes names a host, which Windows would go and ask.
    spellings
        .iter()
        .filter(|spelling| !spelling.starts_with("//"))
        .map(|spelling| folder.join(spelling))
        .find(|path| path.is_file())
}

fn percent_decoded(text: &str) -> String {
    let mut pieces = text.split('%');
    let mut bytes = pieces.next().unwrap_or("").as_bytes().to_vec();
    for piece in pieces {
        match piece.get(..2).and_then(|digits| u8::from_str_radix(digits, 16).ok()) {
            Some(byte) => bytes.extend([byte].iter().chain(&piece.as_bytes()[2..])),
            None => bytes.extend(b"%".iter().chain(piece.as_bytes())),
        }
    }
    String::from_utf8_lossy(&bytes).into_owned()
}
