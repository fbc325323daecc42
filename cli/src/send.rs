//! `eppgen send`

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use eppgen::client::{self, ErrorKind, blocking};
use eppgen::epp::Epp;
use eppgen::{Limits, Mode};

use crate::connection::ConnectionArgs;
use crate::frames;
use crate::outcome::{Failure, Outcome, complain};

/// Log in to a registry, send frames and print the replies
///
/// The password is taken from EPPGEN_PASSWORD, or else asked for. Frames go out byte for byte and
/// unchecked, and replies are printed as they came, auth info included.
///
/// Exits with 0 if all succeed and with 1 if the registry rejects one, or the login. It stops with 2
/// at a frame that cannot be sent or gets no reply.
#[derive(clap::Args)]
#[command(
    after_help = "Example:\n  eppgen send --server epp.example.net:700 --user ClientX --cert me.pem --key me.key check.xml"
)]
pub struct Args {
    /// Files with one frame each; - is standard input
    #[arg(required = true, value_name = "FRAME")]
    frames: Vec<PathBuf>,
    /// Send no more frames after one is rejected
    #[arg(long)]
    stop_on_rejection: bool,
    #[command(flatten)]
    connection: ConnectionArgs,
}

fn misuse(message: impl std::fmt::Display) -> Failure {
    Failure::Misuse(format!("error: {message}"))
}

fn read(path: &Path, limits: &Limits) -> Result<(String, Vec<u8>), Failure> {
    let (name, frame) = (frames::name(path), frames::read(path, limits)?);
    match frame.len() {
        0 => Err(misuse(format_args!("{name} is empty"))),
        len if len > limits.frame_bytes => {
            Err(misuse(format_args!("{name} is larger than the limit of {} bytes", limits.frame_bytes)))
        }
        _ => Ok((name, frame)),
    }
}

/// A frame that nobody can see the reply to is not followed by another, so a closed pipe is a failure here.
fn print(reply: &[u8]) -> Outcome {
    let mut out = io::stdout().lock();
    let written = out.write_all(reply).and_then(|()| if reply.ends_with(b"\n") { Ok(()) } else { writeln!(out) });
    written.map_err(|error| misuse(format_args!("cannot write the reply: {error}")))
}

fn exchange(client: &blocking::Client, frame: Vec<u8>) -> Result<Vec<u8>, client::Error> {
    let decoded = eppgen::catalog().decode(&frame, Mode::Lenient);
    if decoded.is_ok_and(|decoded| matches!(decoded.value.downcast_ref(), Some(Epp::Hello(_)))) {
        return client.hello().map(|greeting| greeting.raw().to_vec());
    }
    client.send_raw(frame).map(|reply| reply.raw().to_vec())
}

fn send_all(client: &blocking::Client, frames: Vec<(String, Vec<u8>)>, stop_on_rejection: bool) -> Outcome {
    let (mut outcome, mut left) = (Ok(()), frames.len());
    for (name, frame) in frames {
        left -= 1;
        let error = match exchange(client, frame) {
            Ok(reply) => {
                print(&reply)?;
                continue;
            }
            Err(error) => error,
        };
        complain(format_args!("{name}: {error}"));
        error.raw().map_or(Ok(()), print)?;
        let unsent = if left == 0 { String::new() } else { format!("frames after it that were not sent: {left}") };
        match error.kind() {
            ErrorKind::Rejected if stop_on_rejection => return Err(Failure::Invalid(unsent)),
            ErrorKind::Rejected => outcome = Err(Failure::Invalid(String::new())),
            _ => return Err(Failure::Misuse(unsent)),
        }
    }
    outcome
}

pub fn run(args: &Args) -> Outcome {
    // All are read first, so that a wrong name does not leave a batch half done.
    let limits = args.connection.limits();
    let frames = args.frames.iter().map(|path| read(path, &limits)).collect::<Result<_, _>>()?;
    let client = args.connection.login()?;
    let outcome = send_all(&client, frames, args.stop_on_rejection);
    if let Err(error) = client.logout() {
        complain(format_args!("warning: logout: {error}"));
    }
    outcome
}
