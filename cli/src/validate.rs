//! `eppgen validate`

use std::path::PathBuf;

use eppgen::rules::Rules;
use eppgen::{DecodeOptions, Mode};

use crate::frames::{self, CatalogArgs, LimitArgs};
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
    /// Also hold commands to the rules of the RFCs' prose, as the client does
    #[arg(long)]
    rules: bool,
    #[command(flatten)]
    catalog: CatalogArgs,
    #[command(flatten)]
    limits: LimitArgs,
}

pub fn run(args: &Args) -> Outcome {
    let limits = args.limits.limits();
    let options = DecodeOptions::new(if args.lenient { Mode::Lenient } else { Mode::Strict }).with_limits(limits);
    let catalog = args.catalog.catalog();
    let mut outcome = Ok(());
    for path in &args.frames {
        let name = frames::name(path);
        let faults = match frames::read(path, &limits).map(|bytes| catalog.decode_with(&bytes, &options)) {
            Ok(Ok(decoded)) => {
                let frame = decoded.value.downcast_ref().filter(|_| args.rules);
                let violation = frame.and_then(|frame| Rules::default().check(frame).err());
                decoded.deviations.iter().map(ToString::to_string).chain(violation.map(|v| v.to_string())).collect()
            }
            Ok(Err(error)) => vec![error.to_string()],
            Err(Failure::Misuse(message) | Failure::Invalid(message)) => {
                complain(message);
                outcome = Err(Failure::Misuse(String::new()));
                continue;
            }
        };
        if faults.is_empty() {
            say(format_args!("{name}: valid"))?;
        } else {
            faults.iter().for_each(|fault| complain(format_args!("{name}: {fault}")));
            outcome = outcome.and(Err(Failure::Invalid(String::new())));
        }
    }
    outcome
}
