//! The error of a run.

use std::fmt;
use std::path::Path;

/// Everything that was wrong in one run, each with its file, line and source line.
///
/// `Debug` prints the same as `Display`, so that `?` in build.rs gives a readable message.
#[derive(Clone)]
pub struct Error {
    pub(crate) reports: Vec<String>,
}

impl Error {
    pub(crate) fn new(message: impl fmt::Display) -> Self {
        Self { reports: vec![format!("error: {message}")] }
    }

    pub(crate) fn io(action: &str, path: &Path, error: &std::io::Error) -> Self {
        Self::new(format_args!("cannot {action} {}: {error}", path.display()))
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.reports.join("\n\n"))
    }
}

impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        // This follows the `Error: ` that `main` prints.
        write!(f, "eppgen could not generate code\n\n{self}")
    }
}

impl std::error::Error for Error {}
