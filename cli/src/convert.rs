//! `eppgen convert`

use crate::outcome::{Failure, Outcome};

#[derive(clap::Args)]
pub struct Args {}

pub fn run(_: &Args) -> Outcome {
    Err(Failure::Misuse("error: this command is not written yet".into()))
}
