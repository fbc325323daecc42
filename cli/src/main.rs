//! The `eppgen` command.

mod convert;
mod frames;
mod generate;
mod outcome;
mod sandbox;
mod send;
mod validate;

use std::process::ExitCode;

use clap::{Parser, Subcommand};

/// Typed, validated EPP from XML schemas.
#[derive(Parser)]
#[command(name = "eppgen", version)]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    Generate(generate::Args),
    Validate(validate::Args),
    Convert(convert::Args),
    Send(send::Args),
    Sandbox(sandbox::Args),
}

fn main() -> ExitCode {
    outcome::exit(match Cli::parse().command {
        Command::Generate(args) => generate::run(&args),
        Command::Validate(args) => validate::run(&args),
        Command::Convert(args) => convert::run(&args),
        Command::Send(args) => send::run(&args),
        Command::Sandbox(args) => sandbox::run(&args),
    })
}
