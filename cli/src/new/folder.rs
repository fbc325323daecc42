//! The new crate's folder, which is left as it was found unless all of it gets written.

use std::fs;
use std::path::{Path, PathBuf};

use crate::outcome::{Failure, Outcome};

pub struct Folder {
    path: PathBuf,
    existed: bool,
    is_kept: bool,
}

impl Folder {
    pub fn create(path: &Path) -> Result<Self, Failure> {
        let existed = path.exists();
        fs::create_dir_all(path).map_err(|error| Failure::io("create", path, &error))?;
        let mut entries = fs::read_dir(path).map_err(|error| Failure::io("read", path, &error))?;
        if entries.any(|entry| !entry.is_ok_and(|entry| entry.file_name() == ".git")) {
            return Err(Failure::Misuse(format!("error: {} is not empty; choose a new folder", path.display())));
        }
        Ok(Self { path: path.into(), existed, is_kept: false })
    }

    pub fn write(&self, relative: impl AsRef<Path>, contents: impl AsRef<[u8]>) -> Outcome {
        let path = self.path.join(relative);
        let written = fs::create_dir_all(path.parent().unwrap_or(&self.path)).and_then(|()| fs::write(&path, contents));
        written.map_err(|error| Failure::io("write", &path, &error))
    }

    pub fn keep(mut self) {
        self.is_kept = true;
    }
}

impl Drop for Folder {
    fn drop(&mut self) {
        if self.is_kept {
            return;
        }
        // The failure that led here is the one to report.
        for entry in
            fs::read_dir(&self.path).into_iter().flatten().flatten().filter(|entry| entry.file_name() != ".git")
        {
            let _ = fs::remove_file(entry.path()).or_else(|_| fs::remove_dir_all(entry.path()));
        }
        if !self.existed {
            let _ = fs::remove_dir(&self.path);
        }
    }
}
