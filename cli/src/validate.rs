//! `eppgen validate`

mod report;

use std::collections::VecDeque;
use std::path::PathBuf;

use eppgen::rules::Rules;
use eppgen::{Catalog, DecodeOptions, Mode};

use self::report::{Report, Verdict};
use crate::frames::{self, CatalogArgs, LimitArgs};
use crate::outcome::Outcome;

/// Check frames against the standard schemas, and any others
///
/// Exits with 0 if all are valid, 1 if one is not, and 2 if one cannot be read or a schema is wrong.
#[derive(clap::Args)]
#[command(after_help = "Examples:
  eppgen validate create.xml reply.xml
  eppgen validate --lenient - < reply.xml
  eppgen validate --schema acme/xsd --json logs/")]
pub struct Args {
    /// Files with one frame each, or folders of .xml files; - is standard input
    #[arg(required = true, value_name = "FRAME")]
    frames: Vec<PathBuf>,
    /// List all of a frame's deviations, not only the first
    #[arg(long)]
    lenient: bool,
    /// Also hold commands to the rules of the RFCs' prose, as the client does
    #[arg(long)]
    rules: bool,
    /// As --rules, with the rules that are off by default too
    #[arg(long)]
    all_rules: bool,
    /// Print a line of JSON for each frame, valid or not
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    catalog: CatalogArgs,
    #[command(flatten)]
    limits: LimitArgs,
}

struct Validation {
    catalog: &'static Catalog,
    options: DecodeOptions,
    rules: Rules,
}

impl Validation {
    fn verdict(&self, frame: &[u8]) -> Verdict {
        match self.catalog.decode_with(frame, &self.options) {
            Ok(decoded) => Verdict {
                violation: frames::violation(&decoded.value, self.rules, self.catalog),
                deviations: decoded.deviations,
            },
            Err(error) => Verdict { deviations: vec![error.deviation().clone()], violation: None },
        }
    }
}

pub fn run(args: &Args) -> Outcome {
    let (catalog, limits) = (args.catalog.catalog()?, args.limits.limits());
    let options = DecodeOptions::new(if args.lenient { Mode::Lenient } else { Mode::Strict }).with_limits(limits);
    let rules = match (args.all_rules, args.rules) {
        (true, _) => Rules::all(),
        (_, true) => Rules::default(),
        _ => Rules::none(),
    };
    let (validation, mut report) = (Validation { catalog, options, rules }, Report::new(catalog, args.json));
    let mut paths: VecDeque<PathBuf> = args.frames.iter().cloned().collect();
    while let Some(path) = paths.pop_front() {
        match frames::read(&path, &limits) {
            Ok(frame) => report.frame(&path, &frame, &validation.verdict(&frame))?,
            // Most paths are frames, so only one that does not read as a file is asked whether it is a folder.
            Err(_) if path.is_dir() => match frames::in_folder(&path) {
                Ok(places) => places.iter().rev().for_each(|place| paths.push_front(path.join(place))),
                Err(failure) => report.unreadable(&path, failure)?,
            },
            Err(failure) => report.unreadable(&path, failure)?,
        }
    }
    report.finish()
}
