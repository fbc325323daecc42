//! `eppgen validate`

mod report;

use std::path::{Path, PathBuf};
use std::sync::mpsc;
use std::thread;

use eppgen::rules::Rules;
use eppgen::{Catalog, DecodeOptions, Limits, Mode};

use self::report::{Report, Verdict};
use crate::frames::{self, CatalogArgs, LimitArgs};
use crate::outcome::{Failure, Outcome};

/// How many frames a thread checks before it hands their verdicts on.
const BATCH: usize = 64;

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
    limits: Limits,
    rules: Rules,
}

impl Validation {
    fn verdict(&self, path: &Path) -> Result<Verdict, Failure> {
        let frame = frames::read(path, &self.limits)?;
        let (deviations, violation) = match self.catalog.decode_with(&frame, &self.options) {
            Ok(decoded) => (decoded.deviations, frames::violation(&decoded.value, self.rules, self.catalog)),
            Err(error) => (vec![error.deviation().clone()], None),
        };
        let frame = if deviations.is_empty() { Vec::new() } else { frame };
        Ok(Verdict { frame, deviations, violation })
    }

    /// Reports on `paths` in order. A few threads take batches of them in turn, and keep little ahead of the report.
    fn run(&self, paths: &[PathBuf], report: &mut Report) -> Outcome {
        let batches = || paths.chunks(BATCH);
        let threads = thread::available_parallelism().map_or(1, usize::from).min(batches().len()).min(4);
        if threads < 2 {
            return paths.iter().try_for_each(|path| self.report(path, self.verdict(path), report));
        }
        thread::scope(|scope| {
            let start = |first| {
                let (sender, receiver) = mpsc::sync_channel::<Vec<_>>(1);
                let verdicts = |batch: &[PathBuf]| batch.iter().map(|path| self.verdict(path)).collect();
                let work = move || {
                    batches().skip(first).step_by(threads).try_for_each(|batch| sender.send(verdicts(batch)).ok())
                };
                // As much as the main thread has, for a frame as deep as --max-depth allows.
                thread::Builder::new().stack_size(8 << 20).spawn_scoped(scope, work).map(|_| receiver)
            };
            let receivers: Vec<_> = (0..threads)
                .map(start)
                .collect::<Result<_, _>>()
                .map_err(|error| Failure::Misuse(format!("error: cannot start a thread: {error}")))?;
            let verdicts = receivers.iter().cycle().map_while(|receiver| receiver.recv().ok()).flatten();
            paths.iter().zip(verdicts).try_for_each(|(path, verdict)| self.report(path, verdict, report))
        })
    }

    fn report(&self, path: &Path, verdict: Result<Verdict, Failure>, report: &mut Report) -> Outcome {
        match verdict {
            Ok(verdict) => report.frame(path, &verdict),
            // Most paths are frames, so only one that does not read as a file is asked whether it is a folder.
            Err(_) if path.is_dir() => match frames::in_folder(path) {
                Ok(places) => self.run(&places.iter().map(|place| path.join(place)).collect::<Vec<_>>(), report),
                Err(failure) => report.unreadable(path, failure),
            },
            Err(failure) => report.unreadable(path, failure),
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
    let mut report = Report::new(catalog, args.json);
    Validation { catalog, options, limits, rules }.run(&args.frames, &mut report)?;
    report.finish()
}
