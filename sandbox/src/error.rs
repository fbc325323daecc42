//! Why the sandbox did not start, or did not do what a test asked.

use std::{fmt, io};

use crate::Object;

/// Why the sandbox did not start, or did not do what a test asked.
#[non_exhaustive]
pub enum Error {
    /// A setting has a value that cannot be used. The text says which, and why.
    Setting(String),
    /// The address could not be listened on, or the server could not be set up.
    Start(io::Error),
    /// The registry has no such object.
    NoSuchObject(Object),
    /// No command on the object is waiting for review.
    NothingToReview(Object),
    /// The command was denied after all, because it is no longer possible. The text says why.
    NoLongerPossible(String),
    /// The status cannot be added or removed. The text says why.
    Status(String),
    /// The message cannot be queued. The text says why.
    Message(String),
    /// The registry has no account with this id.
    NoSuchAccount(String),
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Setting(problem) | Self::Status(problem) => f.write_str(problem),
            Self::Message(why) => write!(f, "the message cannot be queued: {why}"),
            Self::Start(error) => write!(f, "the sandbox cannot start: {error}"),
            Self::NoSuchObject(object) => write!(f, "{object} does not exist"),
            Self::NoSuchAccount(id) => write!(f, "there is no account {id:?}"),
            Self::NothingToReview(object) => write!(f, "no command on {object} is waiting for review"),
            Self::NoLongerPossible(why) => write!(f, "the command is denied, as it is no longer possible: {why}"),
        }
    }
}

// `?` in `main` prints `Debug`.
impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl std::error::Error for Error {}
