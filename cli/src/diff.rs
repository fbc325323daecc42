//! `eppgen diff`

use std::fs;
use std::path::{Path, PathBuf};

use eppgen::{__load, Mode};
use eppgen_build::{Change, Comparison, Config, Effect};

use crate::outcome::{Failure, Outcome, counted, say};
use crate::schemas;

/// List what changed between two versions of schemas, and what each change breaks
#[derive(clap::Args)]
#[command(after_help = "Examples:
  eppgen diff fee-0.11.xsd fee-0.12.xsd
  eppgen diff released/ schemas/ --witnesses broken

Exit codes: 0 every valid frame stays valid, 1 some do not, or that cannot be decided, 2 misuse.")]
pub struct Args {
    /// The earlier version: an XSD file, a specification, or a folder of them
    old: PathBuf,
    /// The later version
    new: PathBuf,
    /// For each change that breaks old frames, write a document that OLD accepts and NEW refuses
    #[arg(long, value_name = "DIR")]
    witnesses: Option<PathBuf>,
}

/// Says whether a document is valid.
fn validator(config: &Config) -> Result<impl Fn(&str) -> bool + Sync, Failure> {
    let catalog = __load::catalog(&config.tables()?, __load::without_features);
    Ok(move |xml: &str| catalog.decode(xml.as_bytes(), Mode::Strict).is_ok())
}

pub fn run(args: &Args) -> Outcome {
    let config = |path| schemas::config(std::slice::from_ref(path), &[]);
    let (old, new) = (config(&args.old)?, config(&args.new)?);
    let Comparison { paired, changes } = old.compare(&new, [&validator(&old)?, &validator(&new)?])?;
    if let Some(folder) = &args.witnesses {
        fs::create_dir_all(folder).map_err(|error| Failure::io("create", folder, &error))?;
    }
    for (old, new) in &paired {
        say(format_args!("{old} is compared with {new} as if they were one namespace.\n"))?;
    }
    let mut broken = 0;
    for Change { place, what, old_frames, new_frames, rust } in &changes {
        say(format_args!("{place}: {what}"))?;
        let mut verdict = in_words(old_frames, "stay valid", "become invalid");
        if let Effect::Invalid(witness) = old_frames {
            broken += 1;
            if let Some(folder) = &args.witnesses {
                verdict += &format!(", as {} does", write(folder, broken, place, witness)?.display());
            }
        }
        say(format_args!("  old frames: {verdict}"))?;
        say(format_args!("  new frames: {}", in_words(new_frames, "pass the old code", "fail with the old code")))?;
        let names = if rust.is_empty() { "no name changes".into() } else { rust.join("\n              ") };
        say(format_args!("  Rust:       {names}\n"))?;
    }
    let undecided = changes.iter().filter(|change| change.old_frames == Effect::Undecided).count();
    let all = counted(changes.len(), "change");
    say(match (broken, undecided) {
        _ if changes.is_empty() => "No changes.".into(),
        (0, 0) => format!("{all}; old frames stay valid."),
        (_, 0) => format!("{all}; old frames become invalid by {broken}."),
        (0, _) => format!("{all}; cannot decide {undecided}."),
        _ => format!("{all}; old frames become invalid by {broken}; cannot decide {undecided}."),
    })?;
    if broken + undecided == 0 { Ok(()) } else { Err(Failure::Invalid(String::new())) }
}

fn in_words(effect: &Effect, valid: &str, invalid: &str) -> String {
    match effect {
        Effect::Valid => valid.into(),
        Effect::ValidUnlessNamed => format!("{valid}, unless they name the type in an xsi:type"),
        Effect::ValidUnlessStray => format!("{valid}, unless they have it where a standard schema lets anything stand"),
        Effect::Indirect => "see the changes that follow from this one".into(),
        Effect::Undecided => format!("cannot decide: found neither a proof that they {valid} nor one that does not"),
        Effect::Invalid(_) => invalid.into(),
    }
}

fn write(folder: &Path, number: usize, place: &str, witness: &str) -> Result<PathBuf, Failure> {
    let words: Vec<&str> = place.split(|c: char| !c.is_ascii_alphanumeric()).filter(|word| !word.is_empty()).collect();
    let path = folder.join(format!("{number:02}-{:.80}.xml", words.join("-")));
    fs::write(&path, witness).map_err(|error| Failure::io("write", &path, &error))?;
    Ok(path)
}
