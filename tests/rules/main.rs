//! The rules that the RFCs state in prose. Each test names the section it takes them from.

mod commands;
mod names;
mod optional;
mod own;
mod statuses;
