//! An in-memory EPP registry for tests and first steps.
