//! `eppgen completions`

use clap_complete::Shell;

use crate::outcome::{Outcome, say};

/// Print a script that completes eppgen's arguments in a shell
#[derive(clap::Args)]
#[command(after_help = "Examples:
  eppgen completions bash > ~/.local/share/bash-completion/completions/eppgen
  eppgen completions fish > ~/.config/fish/completions/eppgen.fish")]
pub struct Args {
    /// The shell
    shell: Shell,
}

pub fn run(args: &Args, mut command: clap::Command) -> Outcome {
    // clap_complete panics when it cannot write, so it does not get standard output itself.
    let mut script = Vec::new();
    clap_complete::generate(args.shell, &mut command, "eppgen", &mut script);
    say(String::from_utf8_lossy(&script).trim_end())
}
