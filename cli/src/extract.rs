//! `eppgen extract`

use std::fs;
use std::path::PathBuf;

use eppgen_build::{Excerpt, Specification};

use crate::outcome::{Failure, Outcome, complain, counted, say};
use crate::schemas;

/// Write the schemas and example frames of an RFC or a draft as files
///
/// Nothing is written if a schema is damaged. An example that is damaged is left out with a warning.
#[derive(clap::Args)]
#[command(after_help = "Examples:
  eppgen extract rfc5910.txt --out secdns
  eppgen extract draft.md --out draft --keep-damaged")]
pub struct Args {
    /// The specification, as plain text, Markdown or xml2rfc source
    #[arg(value_name = "SPEC")]
    specification: PathBuf,
    /// The folder to write to
    #[arg(long, value_name = "DIR")]
    out: PathBuf,
    /// Write damaged schemas and examples too, to be mended in an editor
    #[arg(long)]
    keep_damaged: bool,
    /// Replace files of the same names that differ
    #[arg(long)]
    force: bool,
}

/// An excerpt's damage, as a warning.
fn warning(excerpt: &Excerpt) -> Option<String> {
    Some(excerpt.damage()?.to_string().replacen("error", "warning", 1))
}

pub fn run(args: &Args) -> Outcome {
    schemas::require(&args.specification)?;
    let specification = Specification::read(&args.specification)?;
    let damage: Vec<String> = specification.schemas().filter_map(Excerpt::damage).map(ToString::to_string).collect();
    if !damage.is_empty() && !args.keep_damaged {
        let advice = "note: nothing was written; --keep-damaged writes the files as they are";
        return Err(Failure::Invalid(format!("{}\n{advice}", damage.join("\n\n"))));
    }
    let all = || specification.schemas().chain(specification.frames());
    specification.warnings().for_each(|warning| complain(format_args!("warning: {warning}")));
    all().filter_map(warning).for_each(complain);

    let is_kept = |excerpt: &&Excerpt| args.keep_damaged || excerpt.damage().is_none();
    let files: Vec<_> = all().filter(is_kept).map(|kept| (args.out.join(kept.file_name()), kept.text())).collect();
    let differs = |(path, text): &&(PathBuf, &str)| fs::read(path).is_ok_and(|old| old != text.as_bytes());
    if let Some((path, _)) = files.iter().find(differs).filter(|_| !args.force) {
        return Err(Failure::Misuse(format!("error: {} exists and differs; --force replaces it", path.display())));
    }
    fs::create_dir_all(&args.out).map_err(|error| Failure::io("create", &args.out, &error))?;
    for (path, text) in &files {
        fs::write(path, text).map_err(|error| Failure::io("write", path, &error))?;
    }
    let (schemas, frames) = (specification.schemas().count(), specification.frames().filter(is_kept).count());
    let left_out = match specification.frames().count() - frames {
        0 => String::new(),
        count => format!("; {} left out", counted(count, "damaged example")),
    };
    say(format_args!("{}: {}, {}{left_out}", args.out.display(), counted(schemas, "schema"), counted(frames, "frame")))
}
