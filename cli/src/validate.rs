//! `eppgen validate`

use std::path::PathBuf;

use eppgen::{DecodeOptions, Mode};

use crate::frames::{self, LimitArgs};
use crate::outcome::{Failure, Outcome, complain, say};

/// Check frames against the standard schemas
///
/// Exits with 0 if all are valid, 1 if one is not, and 2 if one cannot be read.
#[derive(clap::Args)]
#[command(after_help = "Examples:\n  eppgen validate create.xml reply.xml\n  eppgen validate --lenient - < reply.xml")]
pub struct Args {
    /// Files with one frame each; - is standard input
    #[arg(required = true, value_name = "FRAME")]
    frames: Vec<PathBuf>,
    /// List all of a frame's deviations, not only the first
    #[arg(long)]
    lenient: bool,
    /// Use the 2003 draft of RGP in place of RFC 3915
    #[arg(long)]
    rgp_draft: bool,
    #[command(flatten)]
    limits: LimitArgs,
}

pub fn run(args: &Args) -> Outcome {
    let limits = args.limits.limits();
    let options = DecodeOptions::new(if args.lenient { Mode::Lenient } else { Mode::Strict }).with_limits(limits);
    let catalog = if args.rgp_draft { eppgen::rgp_draft::catalog() } else { eppgen::catalog() };
    let mut outcome = Ok(());
    for path in &args.frames {
        let name = frames::name(path);
        let deviations = match frames::read(path, &limits).map(|bytes| catalog.decode_with(&bytes, &options)) {
            Ok(Ok(decoded)) => decoded.deviations,
            Ok(Err(error)) => vec![error.deviation().clone()],
            Err(Failure::Misuse(message) | Failure::Invalid(message)) => {
                complain(message);
                outcome = Err(Failure::Misuse(String::new()));
                continue;
            }
        };
        if deviations.is_empty() {
            say(format_args!("{name}: valid"))?;
        } else {
            deviations.iter().for_each(|deviation| complain(format_args!("{name}: {deviation}")));
            outcome = outcome.and(Err(Failure::Invalid(String::new())));
        }
    }
    outcome
}
